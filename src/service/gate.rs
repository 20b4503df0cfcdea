//! What every call passes, gRPC or JSON: the token, the size limit, and admission to memory and the pool.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use http_body_util::Limited;
use tonic::Status;
use tracing::Instrument;

use super::answer;
use super::app;
use super::aside::aside_if;
use super::call::Call;
use super::capture::Capture;
use super::cut_off::cut_off;
use super::lifecycle::Lifecycle;
use super::memory::{Claim, Memory};
use super::refusal::{is_about_size, refuse};
use super::route::{Kind, Route};
use super::secret::Secret;
use super::timing::Timing;
use super::tokens::Tokens;
use super::upload::{Unread, Uploads, discard};
use crate::api::Invalid;
use crate::pool::Pool;
use crate::settings::Settings;
use crate::telemetry::{Metrics, Observed, Refused};

/// Decoding and validating this much takes about a millisecond.
const LARGE_BYTES: usize = 32 << 10;
/// All that a call without a seat may send.
const LIGHT_BYTES: usize = 1 << 20;

pub struct Gate {
    tokens: Option<Secret<Tokens>>,
    capture: Option<Arc<Capture>>,
    uploads: Uploads,
    memory: Arc<Memory>,
    pool: Arc<Pool>,
    lifecycle: Arc<Lifecycle>,
    metrics: Arc<Metrics>,
    scheme: &'static str,
}

pub async fn pass(State(gate): State<Arc<Gate>>, mut request: Request, next: Next) -> Response {
    let (route, timing) = (Route::of(&request), Timing::starting_now(request.headers()));
    let misdirected = route.refuse_other_protocols(&request);
    if route.kind == Kind::Health && misdirected.is_none() {
        return gate.forward(route, request, next).await;
    }
    if !timing.is_compressed {
        // Most clients offer gzip unasked. It costs search time, so only those who send it get it.
        request.headers_mut().remove("grpc-accept-encoding");
    }
    let mut observed = Observed::start(gate.metrics.clone(), route.endpoint, &request, gate.scheme);
    let (span, claim) = (observed.span().clone(), gate.memory.claim());
    let head = match misdirected {
        Some(refusal) => Err(refusal),
        None => {
            span.in_scope(|| gate.read_head(route, timing, &request)).map_err(|status| route.refusal(status))
        }
    };
    let response = match head {
        Ok(timing) => {
            observed.expect_by(timing.deadline());
            let served =
                gate.serve(route, timing, &claim, &mut observed, request, next).instrument(span).await;
            served.unwrap_or_else(|status| route.refusal(status))
        }
        Err(refusal) if route.kind == Kind::Page => {
            app::asking_for_token(refusal, gate.forward(route, request, next).await)
        }
        Err(refusal) => {
            if route.kind == Kind::Planning {
                discard(request.into_body()).await;
            }
            refusal
        }
    };
    answer::send(response, route, timing.is_compressed, claim, observed)
}

impl Gate {
    pub fn new(
        settings: &Settings,
        tokens: Option<Secret<Tokens>>,
        capture: Option<Arc<Capture>>,
        memory: Arc<Memory>,
        pool: Arc<Pool>,
        lifecycle: Arc<Lifecycle>,
        metrics: Arc<Metrics>,
    ) -> Self {
        let uploads =
            Uploads { message_bytes: settings.server.message_bytes, patience: settings.server.stall_timeout };
        let scheme = if settings.tls.certificate_file.is_some() { "https" } else { "http" };
        Self { tokens, capture, uploads, memory, pool, lifecycle, metrics, scheme }
    }

    fn read_head(&self, route: Route, timing: Timing, request: &Request) -> Result<Timing, Status> {
        if self.tokens.as_ref().is_some_and(|tokens| !tokens.current().admit(request.headers())) {
            return Err(refuse(&self.metrics, Refused::Unauthenticated));
        }
        Ok(timing.with_timeout(request.headers(), route.is_grpc())?)
    }

    async fn serve(
        &self,
        route: Route,
        timing: Timing,
        claim: &Claim,
        observed: &mut Observed,
        request: Request,
        next: Next,
    ) -> Result<Response, Status> {
        if route.kind != Kind::Planning {
            return Ok(self.forward(route, request, next).await);
        }
        let (head, mut body) = request.into_parts();
        let bytes = match self.uploads.read(&mut body, route.is_grpc(), claim).await {
            Ok(bytes) => bytes,
            Err(unread) => {
                claim.settle(Default::default());
                discard(body).await;
                return Err(self.explain(unread));
            }
        };
        if !self.lifecycle.has_time_to_search() {
            return Err(refuse(&self.metrics, Refused::Draining));
        }
        let is_large = bytes.len() > LARGE_BYTES || timing.is_compressed;
        let ticket = if is_large { self.pool.admit() } else { self.pool.admit_small() };
        let ticket = ticket.map_err(|_| refuse(&self.metrics, Refused::QueueFull))?;
        if let Some(capture) = &self.capture {
            capture.watch(observed, route, timing, bytes.clone(), claim.clone());
        }
        let mut request = Request::from_parts(head, bytes.into());
        let is_grpc = route.is_grpc();
        request.extensions_mut().insert(Call { ticket, memory: claim.clone(), timing, is_grpc, is_large });

        // tonic decodes the message inside this future.
        let mut response = pin!(next.run(request));
        let response = poll_fn(|context| aside_if(is_large, || response.as_mut().poll(context))).await;
        if answer::status_in_head(&response).as_ref().is_some_and(is_about_size) {
            return Err(self.explain(Unread::TooLarge));
        }
        Ok(response)
    }

    /// For calls that need no seat.
    async fn forward(&self, route: Route, request: Request, next: Next) -> Response {
        // A stream stays open until both of its directions have ended.
        let end = |body| if route.is_endless { cut_off(body, self.lifecycle.closing()) } else { body };
        next.run(request.map(|body| end(Body::new(Limited::new(body, LIGHT_BYTES))))).await.map(end)
    }

    fn explain(&self, unread: Unread) -> Status {
        match unread {
            Unread::TooLarge => {
                let most = self.uploads.message_bytes;
                Invalid::at("", format_args!("the request is over this server's limit of {most} bytes"))
                    .into()
            }
            Unread::NoMemory => refuse(&self.metrics, Refused::MemoryFull),
            Unread::Stalled => Status::cancelled("the request took too long to arrive"),
            Unread::Broken => Status::cancelled("the request broke off"),
        }
    }
}
