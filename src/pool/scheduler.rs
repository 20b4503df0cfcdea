//! Which work each worker does next.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::due::{Due, Pressure};
use super::entry::Entry;
use super::heap::counted;
use super::ticket::{Seat, Terms};
use super::{Refusal, Usage};

/// About how long a turn takes.
pub(super) const TURN: Duration = Duration::from_millis(1);
/// When no worker has begun a turn for this long, all of them are in long ones.
const HELD_UP: Duration = Duration::from_millis(3);
/// Past service fades over this time. Otherwise a run of new calls would starve a long search for good.
const MEMORY: Duration = Duration::from_millis(500);

/// Something that several workers may take turns at, at the same time.
pub(super) trait Work: Send + Sync {
    fn turn(&self, pressure: Pressure) -> Turn;

    /// Tells the caller that no answer will come.
    fn abandon(&self);

    /// Whether each of its turns is sure to be short.
    fn is_light(&self) -> bool {
        false
    }

    fn takes_one_hand(&self) -> bool {
        false
    }
}

pub(super) enum Turn {
    Worked(Due),
    /// There is more to do, and no time by which to stop.
    Paused,
    /// Nothing to do until another worker's turn ends, or the time is due.
    Stalled(Option<Due>),
    Done,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct WorkId(u64);

#[derive(Default)]
struct State {
    entries: Vec<Entry>,
    next_id: u64,
    usage: Usage,
    drain_by: Option<Instant>,
    faded_at: Option<Instant>,
    turn_began: Option<Instant>,
    /// Whether the stand-in looks in now and then.
    is_watched: bool,
    closed: bool,
}

pub(super) struct Scheduler {
    state: Mutex<State>,
    wake: Condvar,
    wake_stand_in: Condvar,
}

impl Scheduler {
    pub fn new(workers: usize, queue_capacity: usize) -> Self {
        let usage = Usage { workers, queue_capacity, ..Usage::default() };
        Self {
            state: Mutex::new(State { usage, ..State::default() }),
            wake: Condvar::new(),
            wake_stand_in: Condvar::new(),
        }
    }

    pub fn admit(&self, seat: Seat) -> Result<(), Refusal> {
        let usage = &mut self.state.lock().usage;
        let (taken, seats) = match seat {
            Seat::InQueue => {
                (usage.calls - usage.small_calls, usage.workers.saturating_add(usage.queue_capacity))
            }
            Seat::Kept => (usage.small_calls, usage.queue_capacity / 2),
        };
        if taken >= seats {
            return Err(Refusal);
        }
        usage.calls += 1;
        usage.small_calls += usize::from(seat == Seat::Kept);
        Ok(())
    }

    pub fn release(&self, seat: Seat) {
        let usage = &mut self.state.lock().usage;
        usage.calls -= 1;
        usage.small_calls -= usize::from(seat == Seat::Kept);
    }

    pub fn usage(&self) -> Usage {
        self.state.lock().usage
    }

    pub fn count_rejected_plan(&self) {
        self.state.lock().usage.plans_rejected += 1;
    }

    pub fn add(&self, work: Arc<dyn Work>) -> WorkId {
        self.add_on(Terms::default(), work)
    }

    pub fn add_on(&self, terms: Terms, work: Arc<dyn Work>) -> WorkId {
        let mut state = self.state.lock();
        let id = WorkId(state.next_id);
        state.next_id += 1;
        if state.closed {
            drop(state);
            work.abandon();
            return id;
        }
        state.entries.push(Entry::new(id, work, terms));
        self.wake.notify_one();
        if !state.is_watched && state.entries.len() > 1 {
            self.wake_stand_in.notify_one();
        }
        id
    }

    /// Gives this work the next turn, because its caller has stopped or cancelled it.
    pub fn hurry(&self, id: WorkId) {
        if let Some(entry) = self.state.lock().entries.iter_mut().find(|entry| entry.id == id) {
            entry.urgent = true;
            self.wake.notify_one();
        }
    }

    pub fn drain(&self, latest: Instant) {
        self.state.lock().drain_by = Some(latest);
        self.wake.notify_all();
    }

    pub fn close(&self) {
        let entries = {
            let mut state = self.state.lock();
            state.closed = true;
            std::mem::take(&mut state.entries)
        };
        self.wake.notify_all();
        self.wake_stand_in.notify_all();
        entries.iter().for_each(|entry| entry.work.abandon());
    }

    /// A worker's whole life.
    pub fn work(&self) {
        let mut state = self.state.lock();
        while !state.closed {
            let pressure = Pressure::new(&state.usage, state.drain_by);
            let now = Instant::now();
            if let Some(index) = state.next(pressure, now, |_| true) {
                state.turn_began = Some(now);
                state.usage.busy_workers += 1;
                let took = self.take_turn(&mut state, index, pressure);
                state.usage.busy_workers -= 1;
                state.usage.busy_time += took;
            } else if let Some(at) = state.entries.iter().filter_map(|entry| entry.due_at(pressure)).min() {
                self.wake.wait_until(&mut state, at);
            } else {
                self.wake.wait(&mut state);
            }
        }
    }

    /// The whole life of the thread that serves small calls while every worker is in a long turn.
    pub fn stand_in(&self) {
        let mut state = self.state.lock();
        while !state.closed {
            let (pressure, now) = (Pressure::new(&state.usage, state.drain_by), Instant::now());
            let is_held_up = state.usage.busy_workers == state.usage.workers
                && state.turn_began.is_some_and(|began| now - began >= HELD_UP);
            if is_held_up
                && let Some(index) = state.next(pressure, now, |entry| entry.needs_stand_in(pressure, now))
            {
                self.take_turn(&mut state, index, pressure);
                // A worker may have come free meanwhile, and found nothing to do.
                self.wake.notify_one();
                continue;
            }
            // Only other work can hold work up.
            state.is_watched = state.entries.len() > 1;
            if state.is_watched {
                self.wake_stand_in.wait_for(&mut state, HELD_UP);
            } else {
                self.wake_stand_in.wait(&mut state);
            }
        }
    }

    /// Gives the time that the turn took.
    fn take_turn(&self, state: &mut MutexGuard<'_, State>, index: usize, pressure: Pressure) -> Duration {
        let entry = &mut state.entries[index];
        let (id, work, changes) = (entry.id, entry.work.clone(), entry.begin_turn());
        let (pressure, heap) = (pressure.in_seat(entry.terms.seat), entry.terms.heap.clone());

        let (turn, took) = MutexGuard::unlocked(state, || {
            // There may be enough here for another worker, which in turn wakes the next.
            self.wake.notify_one();
            let started = Instant::now();
            let (turn, bytes) = counted(|| panic::catch_unwind(AssertUnwindSafe(|| work.turn(pressure))));
            // What the last turn leaves is the answer, which the call sees to.
            if let Some(heap) = heap.filter(|_| !matches!(turn, Ok(Turn::Done))) {
                heap.add(bytes);
            }
            (turn.ok(), started.elapsed())
        });

        state.usage.panics += u64::from(turn.is_none());
        let index = state.entries.iter().position(|entry| entry.id == id);
        match (&turn, index) {
            (Some(Turn::Worked(due)), Some(index)) => state.entries[index].worked(Some(*due), took),
            (Some(Turn::Paused), Some(index)) => state.entries[index].worked(None, took),
            (Some(Turn::Stalled(due)), Some(index)) => state.entries[index].stall(*due, changes),
            (_, index) => {
                let entry = index.map(|index| state.entries.remove(index));
                // Dropping work may free a seat, which takes the lock.
                MutexGuard::unlocked(state, move || {
                    if turn.is_none() {
                        work.abandon();
                    }
                    drop((entry, work));
                });
            }
        }
        took
    }
}

impl State {
    fn next(&mut self, pressure: Pressure, now: Instant, suits: impl Fn(&Entry) -> bool) -> Option<usize> {
        self.fade(now);
        let suited = self.entries.iter().enumerate().filter(|(_, entry)| suits(entry));
        let ranked = suited.filter_map(|(index, entry)| Some((entry.rank(pressure, now)?, index)));
        ranked.min().map(|(_, index)| index)
    }

    fn fade(&mut self, now: Instant) {
        let since = self.faded_at.replace(now).unwrap_or(now);
        let kept = (-(now - since).div_duration_f32(MEMORY)).exp();
        self.entries.iter_mut().for_each(|entry| entry.served *= kept);
    }
}
