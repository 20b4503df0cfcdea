//! Failures as the package's exceptions.

use loadwright::embedding::Error;
use prost::Message;
use pyo3::prelude::*;
use tonic_types::RpcStatusExt;

mod python {
    pyo3::import_exception!(loadwright._errors, Error);
    pyo3::import_exception!(loadwright._errors, InvalidRequest);
}

/// A field's path, and what is wrong with it.
type Fault = (String, String);

pub fn raise(error: Error) -> PyErr {
    let Error::Invalid(invalid) = &error else { return python::Error::new_err(error.to_string()) };
    let faults = invalid.faults().iter().map(|fault| (fault.field.clone(), fault.description.clone()));
    python::InvalidRequest::new_err((error.to_string(), Vec::from_iter(faults)))
}

pub fn invalid(field: &str, description: String) -> PyErr {
    let message = if field.is_empty() { description.clone() } else { format!("{field}: {description}") };
    python::InvalidRequest::new_err((message, vec![(field.to_owned(), description)]))
}

/// The faults in a `google.rpc.Status`, and the seconds after which it says to try again.
#[pyfunction]
pub fn read_status(details: &[u8]) -> (Vec<Fault>, Option<f64>) {
    let status = tonic_types::Status::decode(details).unwrap_or_default();
    let faults = status.get_details_bad_request().into_iter().flat_map(|bad| bad.field_violations);
    let delay = status.get_details_retry_info().and_then(|retry| retry.retry_delay);
    (faults.map(|fault| (fault.field, fault.description)).collect(), delay.map(|delay| delay.as_secs_f64()))
}
