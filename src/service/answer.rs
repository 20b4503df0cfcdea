//! A response on its way out. A call, and its claim to memory, last until its body has gone.

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum::body::Body;
use axum::response::Response;
use bytes::Bytes;
use http::{HeaderMap, StatusCode};
use http_body::{Body as _, Frame, SizeHint};
use tonic::Status;

use super::aside::aside_if;
use super::footprint::Footprint;
use super::memory::Claim;
use super::route::Route;
use super::stall::Outbox;
use crate::telemetry::Observed;

/// A caller has `stall_timeout` to read each of these.
const PARCEL_BYTES: usize = 64 << 10;

struct Answer {
    route: Route,
    /// `None` once it has ended.
    body: Option<Body>,
    /// What is left of the body's last frame.
    rest: Bytes,
    trailers: Option<HeaderMap>,
    handed_over: usize,
    is_compressed: bool,
    outcome: Option<(Status, StatusCode)>,
    outbox: Outbox,
    claim: Claim,
    observed: Observed,
}

pub fn send(
    mut response: Response,
    route: Route,
    is_compressed: bool,
    claim: Claim,
    observed: Observed,
) -> Response {
    observed.label(response.headers_mut());
    let outcome = status_in_head(&response).map(|status| (status, response.status()));
    response.map(|body| {
        Body::new(Answer {
            route,
            body: Some(body),
            rest: Bytes::new(),
            trailers: None,
            handed_over: 0,
            is_compressed,
            outcome,
            outbox: Outbox::of_this_task(),
            claim,
            observed,
        })
    })
}

impl Answer {
    /// Fills `rest`, unless the body has ended.
    fn poll_body(&mut self, context: &mut Context<'_>) -> Poll<Result<(), axum::Error>> {
        while let Some(body) = self.body.as_mut().filter(|_| self.rest.is_empty()) {
            // Messages are encoded and compressed as the body is polled.
            let is_long = self.is_compressed || self.claim.is_large();
            let frame = ready!(aside_if(is_long, || Pin::new(body).poll_frame(context))).transpose()?;
            match frame.map(Frame::into_data) {
                Some(Ok(data)) => self.take(data),
                Some(Err(last)) => self.end(last.into_trailers().ok()),
                None => self.end(None),
            }
        }
        Poll::Ready(Ok(()))
    }

    fn take(&mut self, data: Bytes) {
        if !self.route.is_stream {
            self.claim.settle(Footprint::bytes_held(data.len()));
        }
        self.rest = data;
    }

    fn end(&mut self, trailers: Option<HeaderMap>) {
        if let Some(status) = trailers.as_ref().and_then(Status::from_header_map) {
            self.outcome = Some((status, StatusCode::OK));
        }
        (self.body, self.trailers) = (None, trailers.filter(|_| self.route.is_grpc()));
    }

    /// Once HTTP/2 has the end of a stream, what it has not sent can no longer be dropped.
    fn holds_back_the_end(&self) -> bool {
        self.handed_over > PARCEL_BYTES
    }
}

impl http_body::Body for Answer {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let answer = self.get_mut();
        ready!(answer.poll_body(context))?;
        if !answer.rest.is_empty() {
            let parcel = answer.rest.split_to(answer.rest.len().min(PARCEL_BYTES));
            answer.handed_over += parcel.len();
            return Poll::Ready(Some(Ok(Frame::data(answer.outbox.post(parcel, answer.claim.clone())))));
        }
        if answer.holds_back_the_end() {
            ready!(answer.outbox.poll_empty(context));
        }
        Poll::Ready(answer.trailers.take().map(|trailers| Ok(Frame::trailers(trailers))))
    }

    fn is_end_stream(&self) -> bool {
        let is_spent = self.rest.is_empty() && self.body.as_ref().is_none_or(Body::is_end_stream);
        is_spent && self.trailers.is_none() && !self.holds_back_the_end()
    }

    fn size_hint(&self) -> SizeHint {
        let to_come = self.body.as_ref().map_or(Some(0), |body| body.size_hint().exact());
        to_come.map_or_else(SizeHint::new, |bytes| SizeHint::with_exact(bytes + self.rest.len() as u64))
    }
}

impl Drop for Answer {
    fn drop(&mut self) {
        self.observed.note_claim(self.claim.peak());
        let has_gone = self.rest.is_empty() && !self.outbox.is_given_up();
        if let Some((status, http_status)) = self.outcome.take().filter(|_| has_gone) {
            self.observed.end(status, http_status);
        }
    }
}

/// `None` for an answer whose status is still to come.
pub fn status_in_head(response: &Response) -> Option<Status> {
    let noted = || response.extensions().get::<Status>().cloned();
    let bare = || {
        response.status().is_client_error().then(|| Status::invalid_argument(response.status().to_string()))
    };
    noted().or_else(|| Status::from_header_map(response.headers())).or_else(bare)
}
