//! Python runs a signal's handler only when it is asked to, so a long call asks now and then.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use loadwright::embedding::Pause;
use pyo3::prelude::*;

/// Asking takes the interpreter's lock, which a busy thread may keep for 5 ms.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

/// Runs `work` without the lock. What a handler raises, as `KeyboardInterrupt`, stops it and replaces its result.
pub fn heed<T>(work: impl FnOnce(Pause) -> T) -> PyResult<T> {
    let (raised, looked) = (Rc::new(OnceCell::new()), Cell::new(Instant::now()));
    let seen = raised.clone();
    let result = work(Rc::new(move || {
        if seen.get().is_none() && looked.get().elapsed() >= BETWEEN_LOOKS {
            if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
                let _ = seen.set(error);
            }
            looked.set(Instant::now());
        }
        seen.get().is_none()
    }));
    raised.get().map_or(Ok(result), |error| Err(Python::attach(|py| error.clone_ref(py))))
}
