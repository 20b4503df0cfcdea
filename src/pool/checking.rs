//! Has a search's drafts checked.

use std::sync::Arc;
use std::time::Duration;

use tracing::{Span, error, info_span};

use super::Failure;
use super::scheduler::Scheduler;
use crate::engine::Draft;
use crate::model::{Plan, Request, StopReason};
use crate::planner::{Drafts, Publisher, Rejected};

/// Writing one placement as JSON and handing it over, with room for a slow machine.
const ENCODING_A_PIECE: Duration = Duration::from_nanos(1_000);
/// Each placement repeats its item's id.
const ENCODING_A_BYTE_OF_ID: Duration = Duration::from_nanos(3);
const ENCODING_A_LOAD: Duration = Duration::from_nanos(4_000);

pub(super) struct Checking {
    publisher: Publisher,
    encoding_a_piece: Duration,
    /// The draft behind the last plan that a watcher was shown.
    shown: Option<Draft>,
    scheduler: Arc<Scheduler>,
    parent: Span,
}

impl Checking {
    pub fn new(request: Arc<Request>, scheduler: Arc<Scheduler>, parent: Span) -> Self {
        let id_bytes: f64 = request
            .items
            .iter()
            .map(|item| item.id.len() as f64 * f64::from(request.likely_pieces_of(item)))
            .sum();
        let encoding_a_piece = ENCODING_A_PIECE
            + ENCODING_A_BYTE_OF_ID.mul_f64(id_bytes / request.likely_pieces().max(1) as f64);
        Self { publisher: Publisher::new(request), encoding_a_piece, shown: None, scheduler, parent }
    }

    /// The time from stopping the search at this draft to the answer's leaving.
    pub fn time_needed(&self, draft: &Draft) -> Duration {
        let pieces = draft.loads.iter().map(|load| load.pieces()).sum::<usize>() + draft.cartons();
        self.publisher.time_needed(draft)
            + self.encoding_a_piece.mul_f64(pieces as f64)
            + ENCODING_A_LOAD.mul_f64(draft.loads.len() as f64)
    }

    pub fn on_the_way(&mut self, draft: Draft) -> Option<Plan> {
        let plan = self.publish(&draft, None).ok()?;
        self.shown = Some(draft);
        Some(plan)
    }

    pub fn last(mut self, best: &Draft, older: Drafts, reason: StopReason) -> Result<Plan, Failure> {
        let older = self.shown.take().map_or(older, Drafts::shown);
        older
            .last_plan(best, reason, |draft, reason| self.publish(draft, Some(reason)))
            .or(Err(Failure::Rejected))
    }

    fn publish(&mut self, draft: &Draft, stopped: Option<StopReason>) -> Result<Plan, Rejected> {
        let _span = info_span!(parent: &self.parent, "check", last = stopped.is_some()).entered();
        self.publisher.publish(draft, stopped).inspect_err(|rejected| {
            self.scheduler.count_rejected_plan();
            let (violations, first) = (rejected.violations.len(), rejected.violations.first());
            error!(violations, ?first, "the checker stopped a plan");
        })
    }
}
