//! What the main port serves.

use std::sync::Arc;

use anyhow::Result;
use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use axum::{Router, middleware};
use http::Uri;
use tonic::Status;
use tonic::codec::CompressionEncoding::Gzip;
use tonic::service::Routes;
use tonic_reflection::pb::v1::server_reflection_server::ServerReflectionServer;
use tower::ServiceExt;

use super::gate::{self, Gate};
use super::grpc::Packing;
use super::health::{Health, HealthServer};
use super::json::{self, OPENAPI};
use super::lifecycle::Lifecycle;
use super::planning::Planning;
use super::reflection::Reflection;
use super::route::{OLD_REFLECTION, REFLECTION, Route};
use super::rpcs::RPCS;
use crate::api::server::PackingServiceServer;

/// A request for health or reflection carries only a name.
const NAME_BYTES: usize = 4 << 10;

pub fn router(planning: Planning, gate: Gate, lifecycle: &Lifecycle, message_bytes: usize) -> Result<Router> {
    with_pages(Router::new(), planning, gate, lifecycle, message_bytes)
}

/// The same, and `pages` behind the gate too.
pub fn with_pages(
    pages: Router,
    planning: Planning,
    gate: Gate,
    lifecycle: &Lifecycle,
    message_bytes: usize,
) -> Result<Router> {
    let service = Packing(Arc::new(planning));
    let packing = PackingServiceServer::new(service.clone())
        .accept_compressed(Gzip)
        .send_compressed(Gzip)
        .max_decoding_message_size(message_bytes);
    let health = HealthServer::new(Health { is_ready: lifecycle.readiness() })
        .accept_compressed(Gzip)
        .max_decoding_message_size(NAME_BYTES);
    let reflection = ServerReflectionServer::new(Reflection::new()?)
        .accept_compressed(Gzip)
        .max_decoding_message_size(NAME_BYTES);
    // The two versions differ only in name.
    let old_reflection =
        ServiceExt::<Request<Body>>::map_request(reflection.clone(), |mut request: Request| {
            *request.uri_mut() = Uri::from_static(REFLECTION);
            request
        });

    let web = json::router(service).merge(pages);
    let routes = Routes::from(web).add_service(packing).add_service(health).add_service(reflection);
    let routes = routes.into_axum_router().route_service(OLD_REFLECTION, old_reflection).fallback(unknown);
    Ok(routes.layer(middleware::from_fn_with_state(Arc::new(gate), gate::pass)).with_state(()))
}

async fn unknown(request: Request) -> Response {
    let route = Route::of(&request);
    route.refusal(if route.is_grpc() {
        Status::unimplemented("this server has no such service")
    } else {
        let routes: Vec<_> =
            RPCS.iter().map(|rpc| format!("{} {}", rpc.http_method(), rpc.json_path)).collect();
        Status::not_found(format!("this port serves gRPC, {} and GET {OPENAPI}", routes.join(", ")))
    })
}
