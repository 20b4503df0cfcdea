//! What a call turned out to be about, for its log line and its span.
//!
//! The facts hang on the call's span, so any code that runs within it can add to them, on any thread.

use std::sync::Arc;
use std::time::Duration;

use opentelemetry::{KeyValue, Value};
use parking_lot::Mutex;
use tracing::{Event, Level, Span, Subscriber};
use tracing_subscriber::layer::Context;
use tracing_subscriber::registry::{LookupSpan, SpanRef};
use tracing_subscriber::{Layer, Registry};

use crate::api::v1;
use crate::model::{Orders, Request};

/// Of an order's id, which is noted before it is validated.
const MOST_ID_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub(super) struct Facts {
    pub order: Option<String>,
    pub item_types: Option<u64>,
    pub pieces: Option<u64>,
    /// In a batch of `FitOrders`.
    pub orders: Option<u64>,
    pub fits: Option<u64>,
    pub vehicles: Option<u64>,
    pub pallets: Option<u64>,
    pub fill: Option<f64>,
    pub unplaced: Option<u64>,
    pub stop_reason: Option<Value>,
    pub replay_token: Option<String>,
    /// The most of the memory budget that it held.
    pub claimed_bytes: Option<u64>,
    /// How long after its time limit the plan was ready.
    pub overrun: Duration,
    /// Such as a panic, or a plan that the checker stopped. The call may have had an answer all the same.
    pub has_logged_error: bool,
}

pub(super) type SharedFacts = Arc<Mutex<Facts>>;

impl Facts {
    pub fn hung_on(call: &Span) -> SharedFacts {
        let facts = SharedFacts::default();
        in_registry(call, |span| span.extensions_mut().insert(facts.clone()));
        facts
    }

    pub fn attributes(&self) -> impl Iterator<Item = KeyValue> {
        let count = |count: Option<u64>| count.map(|count| Value::I64(count as i64));
        let known = [
            ("loadwright.order.id", self.order.clone().map(Value::from)),
            ("loadwright.order.item_types", count(self.item_types)),
            ("loadwright.order.pieces", count(self.pieces)),
            ("loadwright.plan.vehicles", count(self.vehicles)),
            ("loadwright.plan.pallets", count(self.pallets)),
            ("loadwright.plan.fill", self.fill.map(Value::from)),
            ("loadwright.plan.unplaced_pieces", count(self.unplaced)),
            ("loadwright.plan.stop_reason", self.stop_reason.clone()),
        ];
        known.into_iter().filter_map(|(key, value)| Some(KeyValue::new(key, value?)))
    }
}

/// Call it before validating, so that a refused order can be found by its id too.
pub fn describe_order(order: Option<&v1::Order>) {
    let id = order.map(|order| &order.id[..order.id.floor_char_boundary(MOST_ID_BYTES)]);
    note(|facts| facts.order = id.filter(|id| !id.is_empty()).map(str::to_owned));
}

pub fn describe_request(request: &Request) {
    note(|facts| {
        (facts.item_types, facts.pieces) = (Some(request.items.len() as u64), Some(request.pieces()))
    });
}

pub fn describe_batch(Orders { orders, .. }: &Orders) {
    let pieces = orders.iter().map(|order| Orders::pieces_in(order)).sum();
    note(|facts| (facts.orders, facts.pieces) = (Some(orders.len() as u64), Some(pieces)));
}

pub fn describe_plan(summary: &v1::Summary) {
    note(|facts| {
        facts.vehicles = Some(summary.vehicles.into());
        facts.pallets = Some(summary.pallets.into()).filter(|&pallets| pallets > 0);
        facts.fill = Some(summary.volume_percent / 100.0);
        facts.unplaced = Some(summary.unplaced_pieces.into());
    });
}

/// Outside a call it does nothing.
pub(super) fn note(change: impl FnOnce(&mut Facts)) {
    in_registry(&Span::current(), |span| note_within(&span, change));
}

fn in_registry(span: &Span, visit: impl FnOnce(SpanRef<Registry>)) {
    span.with_subscriber(|(id, subscriber)| subscriber.downcast_ref::<Registry>()?.span(id).map(visit));
}

fn note_within<'a, R: LookupSpan<'a>>(span: &SpanRef<'a, R>, change: impl FnOnce(&mut Facts)) {
    if let Some(facts) = span.scope().find_map(|span| span.extensions().get::<SharedFacts>().cloned()) {
        change(&mut facts.lock());
    }
}

/// Sets `has_logged_error`.
pub(super) struct NoteErrors;

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for NoteErrors {
    fn on_event(&self, event: &Event, context: Context<S>) {
        if let Some(span) = context.event_span(event).filter(|_| *event.metadata().level() == Level::ERROR) {
            note_within(&span, |facts| facts.has_logged_error = true);
        }
    }
}

#[cfg(test)]
mod tests {
    use tracing::{error, info_span, warn};
    use tracing_subscriber::layer::SubscriberExt;

    use super::*;

    #[test]
    fn an_error_deep_in_a_call_is_noted_on_that_call_alone() {
        let _subscribed = tracing::subscriber::set_default(Registry::default().with(NoteErrors));
        let calls = [info_span!("call"), info_span!("call"), info_span!("call")];
        let facts = calls.each_ref().map(Facts::hung_on);
        info_span!(parent: &calls[0], "check").in_scope(|| error!("the checker stopped a plan"));
        error!(parent: &calls[1], "the checker stopped a load");
        calls[2].in_scope(|| warn!("nothing much"));
        assert_eq!(facts.map(|facts| facts.lock().has_logged_error), [true, true, false]);
    }
}
