//! Long work that cannot be kept as a value between turns, such as judging one huge load.
//!
//! It runs on a thread of its own, but only while a worker waits for it. So it takes turns as a search does.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use parking_lot::{Condvar, Mutex};
use tokio::sync::oneshot;
use tracing::Span;

use super::due::Pressure;
use super::scheduler::{TURN, Turn, Work};
use super::{Failure, Heap, Ticket};

/// Passes between a worker and the errand's thread.
#[derive(Default)]
struct Baton {
    state: Mutex<State>,
    passed: Condvar,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Resting,
    RunningUntil(Instant),
    Done,
    Panicked,
    /// Nobody wants the result.
    Dropped,
}

/// An errand's hold on its worker.
#[derive(Clone)]
pub struct Pace {
    baton: Arc<Baton>,
    heap: Option<Arc<Heap>>,
}

impl Pace {
    /// Call it often. Once the turn is over it waits for the next, and it is false if the caller has gone.
    pub fn goes_on(&self) -> bool {
        self.heap.iter().for_each(|heap| heap.count_this_thread());
        let mut state = self.baton.state.lock();
        if matches!(*state, State::RunningUntil(end) if end <= Instant::now()) {
            *state = State::Resting;
            self.baton.passed.notify_all();
        }
        self.baton.passed.wait_while(&mut state, |state| *state == State::Resting);
        *state != State::Dropped
    }
}

impl Baton {
    /// The first ending stands.
    fn end(&self, ending: State) {
        let mut state = self.state.lock();
        if matches!(*state, State::Resting | State::RunningUntil(_)) {
            *state = ending;
        }
        self.passed.notify_all();
    }
}

impl Work for Baton {
    fn turn(&self, _: Pressure) -> Turn {
        let mut state = self.state.lock();
        if *state == State::Resting {
            *state = State::RunningUntil(Instant::now() + TURN);
        }
        self.passed.notify_all();
        self.passed.wait_while(&mut state, |state| matches!(state, State::RunningUntil(_)));
        match *state {
            State::Resting => Turn::Paused,
            // The pool counts it, and the hook has logged it already.
            State::Panicked => panic::resume_unwind(Box::new(())),
            _ => Turn::Done,
        }
    }

    fn abandon(&self) {
        self.end(State::Dropped);
    }

    fn takes_one_hand(&self) -> bool {
        true
    }
}

struct Waiting(Arc<Baton>);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

impl Ticket {
    /// Runs `errand` in turns with all other work. Dropping the future tells it to stop.
    pub async fn run_in_turns<T: Send + 'static>(
        &self,
        errand: impl FnOnce(Pace) -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let (answer, answered) = oneshot::channel();
        let pace = Pace { baton: Arc::default(), heap: self.heap.clone() };
        let (waiting, ticket, span) = (Waiting(pace.baton.clone()), self.clone(), Span::current());
        let run = move || {
            let work = || pace.goes_on().then(|| span.in_scope(|| errand(pace.clone())));
            let result = panic::catch_unwind(AssertUnwindSafe(work));
            pace.baton.end(if result.is_ok() { State::Done } else { State::Panicked });
            // Before the answer, so that a caller who comes straight back finds the seat free.
            drop((ticket, span));
            if let Ok(Some(result)) = result {
                let _ = answer.send(result);
            }
        };
        thread::Builder::new().name("errand".into()).spawn(run).map_err(|_| Failure::Crashed)?;
        self.scheduler().add(waiting.0.clone());
        answered.await.map_err(|_| Failure::Crashed)
    }
}
