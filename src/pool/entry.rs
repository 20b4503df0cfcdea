//! One piece of work in the pool, and its claim to the next turn.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::due::{Due, Pressure};
use super::scheduler::{TURN, Work, WorkId};
use super::ticket::Terms;

/// A search's first pass is charged at a quarter, so that a large order gets a whole plan under load.
const FIRST_PASS_DISCOUNT: u32 = 4;
/// For this much work, a first pass also goes before the searches that have a whole plan.
const HEAD_START: Duration = Duration::from_secs(1);
/// No work gives way before it has had this much, which is all that a small order needs.
const LEAST_SERVICE: Duration = Duration::from_millis(10);
/// Work is served in the order of arrival until it has had this much, or a run of new calls would keep it waiting.
const IN_ARRIVAL_ORDER: Duration = Duration::from_millis(4);
/// Light work that has had this much is no small call.
const SMALL_CALL: Duration = Duration::from_millis(25);

pub(super) struct Entry {
    pub id: WorkId,
    pub work: Arc<dyn Work>,
    pub terms: Terms,
    /// Seconds of workers' time lately.
    pub served: f32,
    served_in_all: Duration,
    /// What is left of it. A whole plan ends it.
    head_start: Duration,
    due: Option<Due>,
    /// Workers in a turn at it now.
    hands: usize,
    /// Counts whatever may have made new work, so that a stall seen before then is ignored.
    changes: u64,
    stalled: bool,
    pub urgent: bool,
}

impl Entry {
    pub fn new(id: WorkId, work: Arc<dyn Work>, terms: Terms) -> Self {
        Self {
            id,
            work,
            terms,
            served: 0.0,
            served_in_all: Duration::ZERO,
            head_start: HEAD_START,
            due: None,
            hands: 0,
            changes: 0,
            stalled: false,
            urgent: false,
        }
    }

    pub fn due_at(&self, pressure: Pressure) -> Option<Instant> {
        self.due.map(|due| due.under(pressure.in_seat(self.terms.seat)).0)
    }

    /// The lowest goes next. `None` where it has no use for a turn.
    pub fn rank(&self, pressure: Pressure, now: Instant) -> Option<impl Ord + use<>> {
        let is_pressing = self.is_pressing(pressure, now);
        let is_taken = self.hands > 0 && self.work.takes_one_hand();
        (is_pressing || !(self.stalled || is_taken))
            .then(|| (!is_pressing, self.gives_way(), self.turns_served(), self.hands))
    }

    /// The stand-in is one thread too many, so it gives only the turns that cannot wait.
    pub fn needs_stand_in(&self, pressure: Pressure, now: Instant) -> bool {
        self.hands == 0
            && self.work.is_light()
            && (self.served_in_all < SMALL_CALL || self.is_pressing(pressure, now))
    }

    fn is_pressing(&self, pressure: Pressure, now: Instant) -> bool {
        self.urgent || self.due_at(pressure).is_some_and(|at| at <= now)
    }

    /// In whole turns, so that faded service comes to equal none, and the older work wins the tie.
    fn turns_served(&self) -> u32 {
        if self.served_in_all < IN_ARRIVAL_ORDER {
            return 0;
        }
        (self.served / TURN.as_secs_f32()) as u32
    }

    /// Not once its service has faded, so that a run of first passes never stops it for good.
    fn gives_way(&self) -> bool {
        self.head_start.is_zero() && self.turns_served() > 0 && self.served_in_all >= LEAST_SERVICE
    }

    /// Gives what [`Self::stall`] needs.
    pub fn begin_turn(&mut self) -> u64 {
        self.hands += 1;
        self.urgent = false;
        self.due = None;
        self.changes
    }

    /// Work that is never due has no answer until it is done, like a first pass.
    pub fn worked(&mut self, due: Option<Due>, took: Duration) {
        let has_whole_plan = due.is_some_and(|due| due.has_whole_plan);
        self.head_start = if has_whole_plan { Duration::ZERO } else { self.head_start.saturating_sub(took) };
        self.served += if has_whole_plan { took } else { took / FIRST_PASS_DISCOUNT }.as_secs_f32();
        self.served_in_all += took;
        self.due = due;
        self.hands -= 1;
        self.changes += 1;
        self.stalled = false;
    }

    pub fn stall(&mut self, due: Option<Due>, changes_seen: u64) {
        self.hands -= 1;
        if self.changes == changes_seen {
            self.due = due;
            self.stalled = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::scheduler::Turn;
    use super::*;
    use crate::model::StopReason;

    struct Idle;

    impl Work for Idle {
        fn turn(&self, _: Pressure) -> Turn {
            Turn::Done
        }

        fn abandon(&self) {}
    }

    /// After one turn of this length. Without a plan to speak of, it is a check.
    fn gives_way_after(millis: u64, has_whole_plan: Option<bool>) -> bool {
        let (at, reserve, reason) = (Instant::now(), Duration::ZERO, StopReason::TimeLimit);
        let due =
            |has_whole_plan| Due { arrival: at, at, reserve, reason, has_whole_plan, fixed_effort: false };
        let mut entry = Entry::new(WorkId::default(), Arc::new(Idle), Terms::default());
        entry.begin_turn();
        entry.worked(has_whole_plan.map(due), Duration::from_millis(millis));
        entry.gives_way()
    }

    #[test]
    fn neither_a_small_order_nor_work_without_an_answer_gives_way() {
        assert_eq!([3, 30].map(|millis| gives_way_after(millis, Some(true))), [false, true]);
        for has_whole_plan in [Some(false), None] {
            assert_eq!([30, 1000].map(|millis| gives_way_after(millis, has_whole_plan)), [false, true]);
        }
    }
}
