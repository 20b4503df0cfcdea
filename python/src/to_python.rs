//! A message as plain data. Unlike proto3 JSON it keeps zeros, and its 64-bit numbers are numbers.

use prost_reflect::{DynamicMessage, Kind, ReflectMessage, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};

const DURATION: &str = "google.protobuf.Duration";

/// Only a field that can be unset, and is, has no key.
pub fn dict<'py>(py: Python<'py>, message: &DynamicMessage) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    for field in message.descriptor().fields() {
        if !field.supports_presence() || message.has_field(&field) {
            // Interned, so that all placements share their keys.
            let key = PyString::intern(py, field.name());
            dict.set_item(key, plain(py, &message.get_field(&field), &field.kind())?)?;
        }
    }
    Ok(dict)
}

fn plain<'py>(py: Python<'py>, value: &Value, kind: &Kind) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::I32(number) => number.into_bound_py_any(py),
        Value::I64(number) => number.into_bound_py_any(py),
        Value::U32(number) => number.into_bound_py_any(py),
        Value::U64(number) => number.into_bound_py_any(py),
        Value::F32(number) => number.into_bound_py_any(py),
        Value::F64(number) => number.into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Bytes(bytes) => Ok(PyBytes::new(py, bytes).into_any()),
        Value::EnumNumber(number) => match kind.as_enum().and_then(|values| values.get_value(*number)) {
            Some(known) => Ok(PyString::intern(py, known.name()).into_any()),
            // From a later release. As digits it is still text, and is read back as the same value.
            None => number.to_string().into_bound_py_any(py),
        },
        Value::Message(time) if time.descriptor().full_name() == DURATION => {
            let time = time.transcode_to::<loadwright::v1::Duration>().unwrap_or_default();
            serde_json::json!(time).as_str().into_bound_py_any(py)
        }
        Value::Message(message) => Ok(dict(py, message)?.into_any()),
        Value::List(entries) => {
            let entries = entries.iter().map(|entry| plain(py, entry, kind));
            Ok(PyList::new(py, entries.collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        Value::Map(entries) => {
            let held = kind.as_message().map_or(Kind::String, |entry| entry.map_entry_value_field().kind());
            let (dict, mut entries) = (PyDict::new(py), Vec::from_iter(entries));
            entries.sort_by_key(|(key, _)| *key);
            for (key, value) in entries {
                dict.set_item(plain(py, &key.clone().into(), &Kind::String)?, plain(py, value, &held)?)?;
            }
            Ok(dict.into_any())
        }
    }
}
