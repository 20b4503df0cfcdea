//! When a search has to stop.

use std::time::{Duration, Instant};

use super::Usage;
use super::ticket::Seat;
use crate::model::StopReason;

/// The share of its time that a search keeps when the queue is full.
const LEAST_SHARE: f32 = 0.25;
/// What a full queue leaves of the default time limit. A small order may be hard, and must not keep its seat.
const IN_A_KEPT_SEAT: Duration = Duration::from_millis(250);

/// What the state of the whole pool asks of each search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pressure {
    /// Of its time, that a search may use.
    pub share: f32,
    /// The most that is left to a search that loses any of its time.
    pub most: Duration,
    pub drain_by: Option<Instant>,
}

impl Pressure {
    /// Searches keep all their time while the queue is short, and then lose it as the queue fills.
    pub fn new(usage: &Usage, drain_by: Option<Instant>) -> Self {
        let calm = usage.workers.min(usage.queue_capacity / 4);
        let excess = usage.queue_depth().saturating_sub(calm) as f32;
        let room = (usage.queue_capacity - calm).max(1) as f32;
        Self { share: 1.0 - (1.0 - LEAST_SHARE) * (excess / room).min(1.0), most: Duration::MAX, drain_by }
    }

    pub fn in_seat(self, seat: Seat) -> Self {
        if seat == Seat::Kept { Self { most: IN_A_KEPT_SEAT, ..self } } else { self }
    }
}

/// One search's own claim to time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Due {
    pub arrival: Instant,
    pub at: Instant,
    /// The time after `at` that its answer needs from an idle pool.
    pub reserve: Duration,
    pub reason: StopReason,
    pub has_whole_plan: bool,
    pub fixed_effort: bool,
}

impl Due {
    /// When to stop, and what the summary then says.
    pub fn under(&self, pressure: Pressure) -> (Instant, StopReason) {
        // Checking and encoding take longer in a busy pool, in proportion as a search gets less.
        let delay = self.reserve.mul_f32(1.0 / pressure.share - 1.0);
        let at = self.arrival + (self.at - self.arrival).saturating_sub(delay);
        let cut = match pressure.drain_by {
            Some(_) if self.has_whole_plan => (self.arrival, StopReason::Shutdown),
            Some(latest) => (latest, StopReason::Shutdown),
            None if pressure.share < 1.0 && self.has_whole_plan && !self.fixed_effort => {
                let left = (self.at - self.arrival).mul_f32(pressure.share).min(pressure.most);
                (self.arrival + left, StopReason::Busy)
            }
            None => return (at, self.reason),
        };
        if cut.0 < at { cut } else { (at, self.reason) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pressure(calls: usize) -> Pressure {
        Pressure::new(&Usage { workers: 2, queue_capacity: 10, calls, ..Usage::default() }, None)
    }

    fn due() -> Due {
        let arrival = Instant::now();
        let at = arrival + Duration::from_secs(8);
        Due {
            arrival,
            at,
            reserve: Duration::ZERO,
            reason: StopReason::TimeLimit,
            has_whole_plan: true,
            fixed_effort: false,
        }
    }

    #[test]
    fn searches_shorten_as_the_queue_fills() {
        let due = due();
        let seconds = |calls| (due.under(pressure(calls)).0 - due.arrival).as_secs_f32().round();
        assert_eq!([1, 4, 8, 12].map(seconds), [8.0, 8.0, 5.0, 2.0]);
        assert_eq!(due.under(pressure(4)).1, StopReason::TimeLimit);
        assert_eq!(due.under(pressure(5)).1, StopReason::Busy);
    }

    #[test]
    fn a_kept_seat_is_brief_only_while_the_pool_is_busy() {
        let due = due();
        let kept = |calls| due.under(pressure(calls).in_seat(Seat::Kept));
        assert_eq!(kept(12), (due.arrival + IN_A_KEPT_SEAT, StopReason::Busy));
        assert_eq!(kept(1), (due.at, StopReason::TimeLimit));
    }

    #[test]
    fn load_spares_a_fixed_effort_and_a_first_pass() {
        for due in [Due { fixed_effort: true, ..due() }, Due { has_whole_plan: false, ..due() }] {
            assert_eq!(due.under(pressure(12)), (due.at, StopReason::TimeLimit));
        }
    }

    #[test]
    fn a_busy_pool_keeps_more_time_for_the_answer() {
        let due = Due { has_whole_plan: false, reserve: Duration::from_secs(1), ..due() };
        let seconds = |calls| (due.under(pressure(calls)).0 - due.arrival).as_secs_f32().round();
        assert_eq!([4, 12].map(seconds), [8.0, 5.0]);
    }

    #[test]
    fn a_drain_waits_only_for_a_first_pass() {
        let due = due();
        let latest = due.arrival + Duration::from_secs(3);
        let draining = Pressure { drain_by: Some(latest), ..pressure(1) };
        assert_eq!(due.under(draining), (due.arrival, StopReason::Shutdown));
        assert_eq!(Due { has_whole_plan: false, ..due }.under(draining), (latest, StopReason::Shutdown));
    }
}
