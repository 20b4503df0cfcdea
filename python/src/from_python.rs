//! Plain data as proto3 JSON, so that the service's own reader judges every field.
//!
//! `json.dumps` is slower, knows nothing of NumPy's numbers, and does not say where a bad value is.

use base64::prelude::{BASE64_STANDARD, Engine};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDelta, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString};

use crate::errors;

/// Deeper than any message, so only data that holds itself gets there.
const MOST_DEPTH: usize = 16;
/// A list that is shared many times over is small in Python, and would be written out each time.
const MOST_BYTES: usize = 1 << 30;

#[pyfunction]
pub fn to_json(value: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    let mut writer = Writer { json: Vec::with_capacity(4 << 10) };
    match writer.value(value, 0) {
        Ok(()) => Ok(writer.json),
        Err(Unfit::Raised(error)) => Err(error),
        Err(Unfit::Value { path, why }) => Err(errors::invalid(path.trim_start_matches('.'), why)),
    }
}

enum Unfit {
    Value {
        path: String,
        why: String,
    },
    /// By the value's own code.
    Raised(PyErr),
}

impl Unfit {
    fn because(why: impl Into<String>) -> Self {
        Self::Value { path: String::new(), why: why.into() }
    }

    fn within(mut self, step: String) -> Self {
        if let Self::Value { path, .. } = &mut self {
            path.insert_str(0, &step);
        }
        self
    }
}

impl From<PyErr> for Unfit {
    fn from(error: PyErr) -> Self {
        Self::Raised(error)
    }
}

struct Writer {
    json: Vec<u8>,
}

impl Writer {
    fn value(&mut self, value: &Bound<'_, PyAny>, depth: usize) -> Result<(), Unfit> {
        if depth > MOST_DEPTH {
            return Err(Unfit::because("is nested too deeply, or holds itself"));
        } else if self.json.len() > MOST_BYTES {
            return Err(Unfit::because(format!("the request is over the limit of {MOST_BYTES} bytes")));
        }
        if let Ok(text) = value.cast::<PyString>() {
            self.text(text.to_str().map_err(|_| Unfit::because("is not valid Unicode"))?)
        } else if let Ok(truth) = value.cast::<PyBool>() {
            self.word(if truth.is_true() { "true" } else { "false" })
        } else if value.is_instance_of::<PyInt>() {
            let number: i128 = value.extract().map_err(|_| Unfit::because("is too large a number"))?;
            serde_json::to_writer(&mut self.json, &number).map_err(|error| Unfit::because(error.to_string()))
        } else if let Ok(dict) = value.cast::<PyDict>() {
            // A copy, since the values' own code or another thread may change it meanwhile.
            self.object(Vec::from_iter(dict), depth)
        } else if let Ok(list) = value.cast::<PyList>() {
            self.list(list.iter().map(Ok), depth)
        } else if let Ok(number) = value.cast::<PyFloat>() {
            self.fraction(number.value())
        } else if value.is_none() {
            self.word("null")
        } else {
            self.rarer(value, depth)
        }
    }

    fn rarer(&mut self, value: &Bound<'_, PyAny>, depth: usize) -> Result<(), Unfit> {
        if let Ok(bytes) = value.cast::<PyBytes>() {
            self.text(&BASE64_STANDARD.encode(bytes.as_bytes()))
        } else if value.is_instance_of::<PyDelta>() {
            self.text(&format!("{:.6}s", value.call_method0("total_seconds")?.extract::<f64>()?))
        } else if let Ok(mapping) = value.cast::<PyMapping>() {
            self.object(mapping.items()?.extract()?, depth)
        } else if value.hasattr("tolist")? {
            // NumPy's arrays and scalars.
            self.value(&value.call_method0("tolist")?, depth + 1)
        } else if value.hasattr("__float__")? {
            self.fraction(value.extract()?)
        } else if value.len().is_ok() {
            self.list(value.try_iter()?, depth)
        } else {
            Err(Unfit::because(format!("must be plain data, not {}", value.get_type().name()?)))
        }
    }

    fn object(
        &mut self,
        entries: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>,
        depth: usize,
    ) -> Result<(), Unfit> {
        self.json.push(b'{');
        for (index, (key, value)) in entries.iter().enumerate() {
            let name = key.cast::<PyString>().ok().and_then(|key| key.to_str().ok());
            let name = name.ok_or_else(|| Unfit::because("has a key that is not text"))?;
            self.json.extend((index > 0).then_some(b','));
            self.text(name)?;
            self.json.push(b':');
            self.value(value, depth + 1).map_err(|it| it.within(format!(".{:.64}", name.escape_debug())))?;
        }
        self.word("}")
    }

    fn list<'py>(
        &mut self,
        entries: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
        depth: usize,
    ) -> Result<(), Unfit> {
        self.json.push(b'[');
        for (index, entry) in entries.enumerate() {
            self.json.extend((index > 0).then_some(b','));
            self.value(&entry?, depth + 1).map_err(|unfit| unfit.within(format!("[{index}]")))?;
        }
        self.word("]")
    }

    /// An empty cell in a data frame is NaN. As JSON's `null` it would drop a weight or a limit in silence.
    fn fraction(&mut self, number: f64) -> Result<(), Unfit> {
        if !number.is_finite() {
            return Err(Unfit::because(format!("is {number}; give a value, or None to leave it unset")));
        }
        self.word(&format!("{number:?}"))
    }

    fn text(&mut self, text: &str) -> Result<(), Unfit> {
        serde_json::to_writer(&mut self.json, text).map_err(|error| Unfit::because(error.to_string()))
    }

    fn word(&mut self, word: &str) -> Result<(), Unfit> {
        self.json.extend_from_slice(word.as_bytes());
        Ok(())
    }
}
