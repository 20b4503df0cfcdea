//! One call's span, duration and log line, by the RPC and HTTP semantic conventions.

use std::sync::Arc;
use std::time::{Duration, Instant};

use http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode};
use opentelemetry::trace::{SpanContext, TraceContextExt};
use opentelemetry::{KeyValue, Value, trace};
use tonic::{Code, Status};
use tracing::{Span, info, info_span, warn};
use tracing_opentelemetry::OpenTelemetrySpanExt;

use super::Metrics;
use super::facts::{Facts, SharedFacts};
use super::propagation::PROPAGATION;

pub const TRACE_ID: HeaderName = HeaderName::from_static("x-trace-id");
pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
const MOST_REQUEST_ID_BYTES: usize = 256;

/// HTTP's status for `CANCELLED`, by `google.rpc.Code`. Proxies report a caller who has gone with it too.
pub const CLIENT_CLOSED_REQUEST: u16 = 499;

/// What was called. The names are ours and never the caller's, so the number of series is bounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endpoint {
    Grpc { method: Option<&'static str> },
    Http { route: Option<&'static str> },
}

/// Reports its call when it is dropped. A call that has not ended by then was given up by its caller.
pub struct Observed {
    endpoint: Endpoint,
    name: String,
    attributes: Vec<KeyValue>,
    span: Span,
    ids: SpanContext,
    request_id: Option<String>,
    facts: SharedFacts,
    metrics: Arc<Metrics>,
    arrival: Instant,
    deadline: Option<Instant>,
    ending: Option<(Status, StatusCode)>,
    follower: Option<Follower>,
}

type Follower = Box<dyn FnOnce(&Ended) + Send>;

/// How a call went.
pub struct Ended {
    pub ids: SpanContext,
    pub code: Code,
    pub took: Duration,
    /// Past its search's time limit.
    pub overrun: Duration,
    pub has_logged_error: bool,
    pub replay_token: Option<String>,
}

impl Ended {
    pub fn code_name(&self) -> &'static str {
        code_name(self.code)
    }
}

impl Observed {
    pub fn start<B>(
        metrics: Arc<Metrics>,
        endpoint: Endpoint,
        request: &http::Request<B>,
        scheme: &'static str,
    ) -> Self {
        let arrival = Instant::now();
        let (name, attributes) = identify(endpoint, request.method(), scheme);
        let span = info_span!(parent: None, "call", otel.name = name, otel.kind = "server");
        // This fails only where nothing subscribes.
        let _ = span.set_parent(PROPAGATION.caller(request.headers()));
        let (ids, facts) = (span.context().span().span_context().clone(), Facts::hung_on(&span));
        let request_id = request.headers().get(REQUEST_ID).and_then(|id| id.to_str().ok());
        let request_id = request_id.filter(|id| id.len() <= MOST_REQUEST_ID_BYTES).map(str::to_owned);
        Self {
            endpoint,
            name,
            attributes,
            span,
            ids,
            request_id,
            facts,
            metrics,
            arrival,
            deadline: None,
            ending: None,
            follower: None,
        }
    }

    /// Gives the caller what leads from an answer to its line in the log.
    pub fn label(&self, answer: &mut HeaderMap) {
        let ids = [(TRACE_ID, Some(self.ids.trace_id().to_string())), (REQUEST_ID, self.request_id.clone())];
        answer
            .extend(ids.into_iter().filter_map(|(name, id)| Some((name, HeaderValue::try_from(id?).ok()?))));
    }

    pub fn expect_by(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
    }

    pub fn note_claim(&self, bytes: usize) {
        self.facts.lock().claimed_bytes = Some(bytes as u64).filter(|_| bytes > 0);
    }

    pub fn when_ended(&mut self, follower: impl FnOnce(&Ended) + Send + 'static) {
        self.follower = Some(Box::new(follower));
    }

    pub fn span(&self) -> &Span {
        &self.span
    }

    pub fn end(&mut self, status: Status, http_status: StatusCode) {
        self.ending.get_or_insert((status, http_status));
    }

    fn log(&self, status: &Status, seconds: f64, facts: &Facts) {
        let stop_reason = facts.stop_reason.as_ref().map(Value::as_str);
        macro_rules! log_line {
            ($level:ident, $message:literal) => {
                $level!(
                    call = self.name.as_str(),
                    code = code_name(status.code()),
                    ms = (seconds * 1e4).round() / 10.0,
                    error = Some(status.message()).filter(|message| !message.is_empty()),
                    request_id = self.request_id.as_deref(),
                    order = facts.order.as_deref(),
                    orders = facts.orders,
                    item_types = facts.item_types,
                    pieces = facts.pieces,
                    fits = facts.fits,
                    vehicles = facts.vehicles,
                    pallets = facts.pallets,
                    fill = facts.fill.map(|fill| (fill * 1e3).round() / 1e3),
                    unplaced = facts.unplaced,
                    stop_reason = stop_reason.as_deref(),
                    replay_token = facts.replay_token.as_deref(),
                    claimed_bytes = facts.claimed_bytes,
                    $message
                )
            };
        }
        if is_server_error(status.code()) {
            log_line!(warn, "call failed")
        } else {
            log_line!(info, "call ended")
        }
    }

    fn given_up(&self) -> Status {
        // The caller's clock started before ours.
        const TRAVEL: Duration = Duration::from_millis(10);
        if std::thread::panicking() {
            Status::internal("panic")
        } else if self.deadline.is_some_and(|deadline| Instant::now() + TRAVEL >= deadline) {
            Status::deadline_exceeded("")
        } else {
            Status::cancelled("")
        }
    }
}

impl Drop for Observed {
    fn drop(&mut self) {
        let took = self.arrival.elapsed();
        let seconds = took.as_secs_f64();
        let (status, http_status) = self.ending.take().unzip();
        let status = status.unwrap_or_else(|| self.given_up());
        let (code, is_our_fault) = (code_name(status.code()), is_server_error(status.code()));

        let (duration, outcome) = match self.endpoint {
            Endpoint::Grpc { .. } => {
                (&self.metrics.rpc_duration, KeyValue::new("rpc.response.status_code", code))
            }
            Endpoint::Http { .. } => {
                let number = i64::from(http_status.map_or(CLIENT_CLOSED_REQUEST, |status| status.as_u16()));
                (&self.metrics.http_duration, KeyValue::new("http.response.status_code", number))
            }
        };
        self.attributes.push(outcome);
        self.attributes.extend(is_our_fault.then(|| KeyValue::new("error.type", code)));
        duration.record(seconds, &self.attributes);
        let facts = self.facts.lock().clone();
        let request_id = self.request_id.clone().map(|id| KeyValue::new("loadwright.request.id", id));
        for KeyValue { key, value, .. } in
            self.attributes.drain(..).chain(facts.attributes()).chain(request_id)
        {
            self.span.set_attribute(key, value);
        }
        if is_our_fault {
            self.span.set_status(trace::Status::error(status.message().to_owned()));
        }
        let _entered = self.span.enter();
        self.log(&status, seconds, &facts);
        if let Some(follower) = self.follower.take() {
            let Facts { overrun, has_logged_error, replay_token, .. } = facts;
            follower(&Ended {
                ids: self.ids.clone(),
                code: status.code(),
                took,
                overrun,
                has_logged_error,
                replay_token,
            });
        }
    }
}

/// The span's name, and the attributes that are known from the start.
fn identify(endpoint: Endpoint, method: &Method, scheme: &'static str) -> (String, Vec<KeyValue>) {
    const OTHER: &str = "_OTHER";
    match endpoint {
        Endpoint::Grpc { method } => (
            method.unwrap_or("grpc").to_owned(),
            vec![
                KeyValue::new("rpc.system.name", "grpc"),
                KeyValue::new("rpc.method", method.unwrap_or(OTHER)),
            ],
        ),
        Endpoint::Http { route } => {
            let known = ["POST", "GET", "HEAD", "PUT", "PATCH", "DELETE", "OPTIONS"];
            let method = known.into_iter().find(|known| *known == method.as_str());
            let mut attributes = vec![
                KeyValue::new("http.request.method", method.unwrap_or(OTHER)),
                KeyValue::new("url.scheme", scheme),
            ];
            attributes.extend(route.map(|route| KeyValue::new("http.route", route)));
            let method = method.unwrap_or("HTTP");
            (route.map_or_else(|| method.to_owned(), |route| format!("{method} {route}")), attributes)
        }
    }
}

fn is_server_error(code: Code) -> bool {
    use Code::*;
    matches!(code, Unknown | DeadlineExceeded | Unimplemented | Internal | Unavailable | DataLoss)
}

fn code_name(code: Code) -> &'static str {
    match code {
        Code::Ok => "OK",
        Code::Cancelled => "CANCELLED",
        Code::Unknown => "UNKNOWN",
        Code::InvalidArgument => "INVALID_ARGUMENT",
        Code::DeadlineExceeded => "DEADLINE_EXCEEDED",
        Code::NotFound => "NOT_FOUND",
        Code::AlreadyExists => "ALREADY_EXISTS",
        Code::PermissionDenied => "PERMISSION_DENIED",
        Code::ResourceExhausted => "RESOURCE_EXHAUSTED",
        Code::FailedPrecondition => "FAILED_PRECONDITION",
        Code::Aborted => "ABORTED",
        Code::OutOfRange => "OUT_OF_RANGE",
        Code::Unimplemented => "UNIMPLEMENTED",
        Code::Internal => "INTERNAL",
        Code::Unavailable => "UNAVAILABLE",
        Code::DataLoss => "DATA_LOSS",
        Code::Unauthenticated => "UNAUTHENTICATED",
    }
}
