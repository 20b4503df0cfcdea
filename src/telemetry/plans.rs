//! How good the plans are, and how promptly they come.

use std::time::Duration;

use opentelemetry::metrics::{Counter, Histogram};

use super::facts::{describe_plan, note};
use super::instruments::Instruments;
use super::labels::Label;
use crate::api::{replay_token, summary_to_wire, v1};
use crate::model::{Plan, StopReason};
use crate::pool::Packed;

const OVERRUN: &[f64] = &[0.0, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0];
const FILL: &[f64] = &[0.1, 0.25, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.92, 0.94, 0.96, 0.98, 1.0];
const VEHICLES: &[f64] = &[0.0, 1.0, 2.0, 3.0, 5.0, 10.0, 25.0];

pub struct PlanMetrics {
    overrun: Histogram<f64>,
    first_plan: Histogram<f64>,
    queue_wait: Histogram<f64>,
    searches: Counter<u64>,
    shortened: Counter<u64>,
    fill: Histogram<f64>,
    over_bound: Histogram<f64>,
    placed: Counter<u64>,
    unplaced: Counter<u64>,
    warnings: Counter<u64>,
    stop_reason: Label,
    unplaced_reason: Label,
    warning_kind: Label,
}

impl PlanMetrics {
    pub(super) fn new(make: &Instruments) -> Self {
        let stop_reason = Label::new("stop_reason", "StopReason");
        let unplaced_reason = Label::new("reason", "UnplacedReason");
        let warning_kind = Label::new("kind", "WarningKind");
        Self {
            overrun: make.histogram(
                "loadwright.search.overrun",
                "s",
                OVERRUN,
                "How late each plan was ready.",
            ),
            first_plan: make
                .seconds("loadwright.search.first_plan", "From a call's arrival to its first plan."),
            queue_wait: make.seconds("loadwright.queue.wait", "How long a search waited for its first turn."),
            searches: make.counter_by("loadwright.searches", stop_reason.all(), "Searches that gave a plan."),
            shortened: make.counter("loadwright.searches.shortened", "Searches that load cut short."),
            fill: make.histogram(
                "loadwright.plan.fill",
                "1",
                FILL,
                "The share of its holds that a plan fills.",
            ),
            over_bound: make.histogram(
                "loadwright.plan.vehicles_over_bound",
                "{vehicle}",
                VEHICLES,
                "A plan's vehicles, less their lower bound.",
            ),
            placed: make.counter("loadwright.plan.placed_pieces", "Pieces that plans load."),
            unplaced: make.counter_by(
                "loadwright.plan.unplaced_pieces",
                unplaced_reason.all(),
                "Pieces that plans leave behind.",
            ),
            warnings: make.counter_by("loadwright.plan.warnings", warning_kind.all(), "Warnings in plans."),
            stop_reason,
            unplaced_reason,
            warning_kind,
        }
    }

    /// Counts a search, and notes its plan for the current call.
    pub fn searched(&self, packed: &Packed, overrun: Duration) {
        let summary = &packed.plan.summary;
        let stop_reason =
            summary.stop_reason.map_or(&[][..], |why| self.stop_reason.of(v1::StopReason::of(why)));
        self.overrun.record(overrun.as_secs_f64(), &[]);
        self.queue_wait.record(packed.queue_wait.as_secs_f64(), &[]);
        if let Some(first_plan) = packed.first_plan {
            self.first_plan.record(first_plan.as_secs_f64(), &[]);
        }
        self.count_quality(&packed.plan);
        self.searches.add(1, stop_reason);
        self.shortened.add(u64::from(summary.stop_reason == Some(StopReason::Busy)), &[]);

        describe_plan(&summary_to_wire(summary));
        let stop_reason = stop_reason.first().map(|label| label.value.clone());
        let token = Some(replay_token::of(&packed.plan));
        note(|facts| (facts.stop_reason, facts.replay_token, facts.overrun) = (stop_reason, token, overrun));
    }

    fn count_quality(&self, Plan { summary, unplaced, warnings, .. }: &Plan) {
        if summary.vehicles > 0 {
            self.fill.record(summary.volume_percent / 100.0, &[]);
            self.over_bound.record(summary.vehicles.saturating_sub(summary.vehicles_lower_bound).into(), &[]);
        }
        self.placed.add(summary.placed_pieces, &[]);
        for left in unplaced {
            self.unplaced
                .add(left.quantity.into(), self.unplaced_reason.of(v1::UnplacedReason::of(left.reason)));
        }
        for warning in warnings {
            self.warnings.add(1, self.warning_kind.of(v1::WarningKind::of(warning.kind)));
        }
    }
}
