//! The messages and the gRPC client of `loadwright.v1`, generated from `proto/`.
//!
//! Compatible releases add fields to these structs and values to these enums. So end each struct
//! literal with `..Default::default()`, each struct pattern with `..` and each `match` with a wildcard;
//! code that names every field or value is outside the promise of compatibility.

pub use generated::*;
pub use pbjson_types::Duration;

#[allow(clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/loadwright.v1.rs"));
    include!(concat!(env!("OUT_DIR"), "/loadwright.v1.serde.rs"));
}

impl From<StreamPackOrderRequest> for PackOrderRequest {
    fn from(request: StreamPackOrderRequest) -> Self {
        let StreamPackOrderRequest {
            order,
            vehicles,
            constraints,
            options,
            loaded,
            pallets,
            built_pallets,
            previous,
            pinned,
        } = request;
        Self { order, vehicles, constraints, options, loaded, pallets, built_pallets, previous, pinned }
    }
}

impl From<PackOrderRequest> for StreamPackOrderRequest {
    fn from(request: PackOrderRequest) -> Self {
        let PackOrderRequest {
            order,
            vehicles,
            constraints,
            options,
            loaded,
            pallets,
            built_pallets,
            previous,
            pinned,
        } = request;
        Self { order, vehicles, constraints, options, loaded, pallets, built_pallets, previous, pinned }
    }
}
