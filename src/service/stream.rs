//! Sends a search's plans as events, at the reader's pace.
//!
//! The search never waits for this task. It keeps only its latest plan, so a slow reader skips revisions.

use std::sync::Arc;
use std::time::Instant;

use tokio::sync::mpsc;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;
use tonic::Status;
use tonic::codegen::BoxStream;
use tracing::Instrument;

use super::aside::aside_if;
use super::call::Call;
use super::footprint::Footprint;
use super::memory::Claim;
use super::planning::{Started, is_large};
use crate::api::Events;
use crate::api::v1::StreamPackOrderResponse;
use crate::model::Plan;
use crate::pool::Progress;
use crate::telemetry::Metrics;

pub type EventStream = BoxStream<StreamPackOrderResponse>;

pub fn follow(started: Started, call: &Call, metrics: Arc<Metrics>) -> EventStream {
    let (reader, events) = mpsc::channel(1);
    let (memory, is_grpc) = (call.memory.clone(), call.is_grpc);
    let relay = Relay { metrics, memory, is_grpc, events: Events::new(started.request.clone()), reader };
    let relay = tokio::spawn(relay.run(started, call.timing.arrival).in_current_span());
    // However the task ends, a stream without its last event must not end with OK.
    let ending = tokio_stream::once(relay).then(|relay| async {
        relay.await.unwrap_or_else(|_| Err(Status::internal("the stream failed; please report this request")))
    });
    Box::pin(ReceiverStream::new(events).map(Ok).chain(ending.filter_map(|ending| ending.err().map(Err))))
}

struct Relay {
    metrics: Arc<Metrics>,
    memory: Claim,
    is_grpc: bool,
    events: Events,
    reader: mpsc::Sender<StreamPackOrderResponse>,
}

impl Relay {
    /// Returning drops the search, which cancels it.
    async fn run(mut self, started: Started, arrival: Instant) -> Result<(), Status> {
        let Started { request, mut packing, heap, due } = started;
        let mut shown = None;
        let accepted = self.events.accepted(due - arrival);
        self.send(accepted).await?;
        loop {
            let progress = tokio::select! {
                progress = packing.changed() => progress,
                () = self.reader.closed() => return Ok(()),
            };
            match progress {
                Progress::Searching(None) => {}
                Progress::Searching(Some(plan)) => {
                    self.show(&plan).await?;
                    // Each plan outlives its events, so that its loads are freed where that is counted.
                    heap.free(shown.replace(plan));
                }
                Progress::Ended(result) => {
                    let packed = result?;
                    self.memory.settle(Footprint::of_answer(&request, &packed.plan, self.is_grpc));
                    self.metrics.plans.searched(&packed, packed.ready_at - due);
                    return self.show(&packed.plan).await;
                }
            }
        }
    }

    async fn show(&mut self, plan: &Plan) -> Result<(), Status> {
        for event in aside_if(is_large(plan), || self.events.update(plan)) {
            self.send(event).await?;
        }
        Ok(())
    }

    async fn send(&self, event: StreamPackOrderResponse) -> Result<(), Status> {
        self.reader.send(event).await.map_err(|_| Status::cancelled("the caller has gone"))
    }
}
