//! One call's place in the pool.

use std::sync::Arc;

use super::heap::Heap;
use super::scheduler::{Scheduler, Work, WorkId};

/// The place is free again once the ticket and the call's work are gone.
#[derive(Clone)]
pub struct Ticket {
    taken: Arc<Taken>,
    pub(super) heap: Option<Arc<Heap>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Seat {
    #[default]
    InQueue,
    /// Beyond the queue, for a small call that finds it full.
    Kept,
}

/// What the scheduler knows of the call that some work is for. It holds no seat.
#[derive(Default)]
pub(super) struct Terms {
    pub seat: Seat,
    pub heap: Option<Arc<Heap>>,
}

struct Taken(Arc<Scheduler>, Seat);

impl Drop for Taken {
    fn drop(&mut self) {
        self.0.release(self.1);
    }
}

impl Ticket {
    pub(super) fn new(scheduler: Arc<Scheduler>, seat: Seat) -> Self {
        Self { taken: Arc::new(Taken(scheduler, seat)), heap: None }
    }

    /// Whether the seat is one of those kept for small calls. Any other call has to give it up at once.
    pub fn is_for_small_calls(&self) -> bool {
        self.taken.1 == Seat::Kept
    }

    /// The same seat, whose searches and errands are counted in `heap`.
    pub fn counting(&self, heap: Arc<Heap>) -> Self {
        Self { taken: self.taken.clone(), heap: Some(heap) }
    }

    pub(super) fn scheduler(&self) -> &Arc<Scheduler> {
        &self.taken.0
    }

    pub(super) fn add_search(&self, work: Arc<dyn Work>) -> WorkId {
        self.scheduler().add_on(Terms { seat: self.taken.1, heap: self.heap.clone() }, work)
    }
}
