//! Each RPC by its name in the schema: its request encoded, its answer decoded, and the call made in this process.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use loadwright::embedding::{Error, Host};
use loadwright::{Invalid, from_json, pallet_presets, presets, v1};
use prost::{Message, Name};
use prost_reflect::{DescriptorPool, DynamicMessage, MethodDescriptor};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::{errors, from_python, signals, to_python};

static METHODS: LazyLock<Vec<MethodDescriptor>> = LazyLock::new(|| {
    let descriptors = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));
    let schema = DescriptorPool::decode(&descriptors[..]).expect("the build wrote these descriptors");
    schema.services().flat_map(|service| Vec::from_iter(service.methods())).collect()
});

/// Makes the call with the interpreter's lock released.
#[pyfunction]
pub fn call<'py>(
    rpc: &str,
    request: &Bound<'py, PyAny>,
    threads: Option<NonZeroUsize>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, json) = (request.py(), from_python::to_json(request)?);
    let answer = py.detach(|| signals::heed(|goes_on| answer(&Host { threads, goes_on }, rpc, &json)))?;
    decode(py, rpc, &answer.map_err(errors::raise)?)
}

fn answer(host: &Host, rpc: &str, json: &[u8]) -> Result<Vec<u8>, Error> {
    Ok(match rpc {
        "PackOrder" => host.pack(&from_json(json)?)?.encode_to_vec(),
        "FitOrders" => host.fit(&from_json(json)?)?.encode_to_vec(),
        "CheckPlan" => host.check(&from_json(json)?)?.encode_to_vec(),
        "RenderPlan" => host.render(from_json(json)?)?.encode_to_vec(),
        "ReadList" => host.read_list(&from_json(json)?)?.encode_to_vec(),
        "ListVehiclePresets" => v1::ListVehiclePresetsResponse { vehicles: presets() }.encode_to_vec(),
        "ListPalletPresets" => v1::ListPalletPresetsResponse { pallets: pallet_presets() }.encode_to_vec(),
        _ => return Err(Error::Failed(format!("{rpc} needs a server"))),
    })
}

#[pyfunction]
pub fn encode(rpc: &str, request: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    fn binary<M: Message + Name + Default>(json: &[u8]) -> Result<Vec<u8>, Invalid> {
        Ok(from_json::<M>(json)?.encode_to_vec())
    }
    let binary = match rpc {
        "PackOrder" => binary::<v1::PackOrderRequest>,
        "StreamPackOrder" => binary::<v1::StreamPackOrderRequest>,
        "FitOrders" => binary::<v1::FitOrdersRequest>,
        "CheckPlan" => binary::<v1::CheckPlanRequest>,
        "RenderPlan" => binary::<v1::RenderPlanRequest>,
        "ReadList" => binary::<v1::ReadListRequest>,
        "ListVehiclePresets" => binary::<v1::ListVehiclePresetsRequest>,
        "ListPalletPresets" => binary::<v1::ListPalletPresetsRequest>,
        _ => return Err(unknown(rpc)),
    };
    binary(&from_python::to_json(request)?).map_err(|invalid| errors::raise(invalid.into()))
}

#[pyfunction]
pub fn decode<'py>(py: Python<'py>, rpc: &str, answer: &[u8]) -> PyResult<Bound<'py, PyDict>> {
    let method = METHODS.iter().find(|method| method.name() == rpc).ok_or_else(|| unknown(rpc))?;
    let answer = DynamicMessage::decode(method.output(), answer)
        .map_err(|error| errors::raise(Error::Failed(format!("the answer cannot be read: {error}"))))?;
    to_python::dict(py, &answer)
}

fn unknown(rpc: &str) -> PyErr {
    PyValueError::new_err(format!("no RPC is called {rpc}"))
}
