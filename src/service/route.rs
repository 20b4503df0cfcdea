//! What a request asks for, and so what the gate asks of it.

use axum::extract::Request;
use axum::response::Response;
use http::header::{ALLOW, CONTENT_TYPE};
use http::{HeaderValue, Method, StatusCode};
use tonic::Status;

use super::app::APP;
use super::json::{self, OPENAPI};
use super::rpcs::RPCS;
use crate::telemetry::Endpoint;

pub const REFLECTION: &str = "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo";
pub const OLD_REFLECTION: &str = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
const WATCH: &str = "/grpc.health.v1.Health/Watch";

/// gRPC's own services.
const STANDARD: [(&str, Kind); 5] = [
    (REFLECTION, Kind::Light),
    (OLD_REFLECTION, Kind::Light),
    ("/grpc.health.v1.Health/Check", Kind::Health),
    ("/grpc.health.v1.Health/List", Kind::Health),
    (WATCH, Kind::Health),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Needs a token and a seat in the pool.
    Planning,
    /// Needs a token.
    Light,
    /// Needs a token, and asks a browser's user for one.
    Page,
    /// Open to all, and too frequent to log.
    Health,
}

#[derive(Clone, Copy)]
pub struct Route {
    pub kind: Kind,
    pub endpoint: Endpoint,
    pub is_stream: bool,
    /// A stream that never ends by itself.
    pub is_endless: bool,
}

impl Route {
    pub fn of(request: &Request) -> Self {
        let path = request.uri().path();
        let grpc = |path: &'static str| Endpoint::Grpc { method: Some(&path[1..]) };
        if let Some(rpc) = RPCS.iter().find(|rpc| rpc.grpc_path == path || rpc.json_path == path) {
            let json = Endpoint::Http { route: Some(&rpc.json_path) };
            return Self {
                kind: if rpc.is_lookup() { Kind::Light } else { Kind::Planning },
                endpoint: if rpc.grpc_path == path { grpc(&rpc.grpc_path) } else { json },
                is_stream: rpc.method.is_server_streaming(),
                is_endless: false,
            };
        }
        let (kind, endpoint) = match STANDARD.into_iter().find(|(known, _)| *known == path) {
            Some((path, kind)) => (kind, grpc(path)),
            None if path == OPENAPI => (Kind::Light, Endpoint::Http { route: Some(OPENAPI) }),
            None if path == APP => (Kind::Page, Endpoint::Http { route: Some(APP) }),
            None if speaks_grpc(request) => (Kind::Light, Endpoint::Grpc { method: None }),
            None => (Kind::Light, Endpoint::Http { route: None }),
        };
        let is_endless = matches!(path, REFLECTION | OLD_REFLECTION | WATCH);
        Self { kind, endpoint, is_stream: is_endless, is_endless }
    }

    pub fn is_grpc(self) -> bool {
        matches!(self.endpoint, Endpoint::Grpc { .. })
    }

    /// The error in this route's own protocol.
    pub fn refusal(self, status: Status) -> Response {
        if self.is_grpc() { status.into_http() } else { json::error(status) }
    }

    /// gRPC's errors come with HTTP 200, which a client that speaks no gRPC would take for success.
    pub fn refuse_other_protocols(self, request: &Request) -> Option<Response> {
        let Endpoint::Grpc { method: Some(method) } = self.endpoint else { return None };
        let (code, allowed) = match (speaks_grpc(request), request.method()) {
            (true, &Method::POST) => return None,
            (true, _) => (StatusCode::METHOD_NOT_ALLOWED, Some((ALLOW, HeaderValue::from_static("POST")))),
            (false, _) => (StatusCode::UNSUPPORTED_MEDIA_TYPE, None),
        };
        let rpc = RPCS.iter().find(|rpc| rpc.grpc_path[1..] == *method);
        let hint = rpc.map(|rpc| format!("; for JSON, use {} {}", rpc.http_method(), rpc.json_path));
        let message = format!("this route takes a POST of application/grpc{}", hint.unwrap_or_default());
        let mut response = json::error(Status::invalid_argument(message));
        *response.status_mut() = code;
        response.headers_mut().extend(allowed);
        Some(response)
    }
}

fn speaks_grpc(request: &Request) -> bool {
    let content =
        request.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default();
    let content = content.split(';').next().unwrap_or_default().trim().to_lowercase();
    content == "application/grpc" || content.starts_with("application/grpc+proto")
}
