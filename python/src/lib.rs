//! `loadwright._native`: messages between Python's plain data and protobuf, and the calls on them.

mod errors;
mod from_python;
mod rpc;
mod signals;
mod to_python;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::errors::read_status;
    #[pymodule_export]
    use super::from_python::to_json;
    #[pymodule_export]
    use super::rpc::{call, decode, encode};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
