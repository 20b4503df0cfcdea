//! Work is counted, not timed, so that an `effort` gives the same plan on any machine.
//!
//! Under a time limit, progress is still worked out from the work. It is set by the time only where the two have
//! drifted apart, and those few readings are enough to run the very same search again.

use std::sync::Arc;

use loadwright_model::{Options, Reading};

/// The work that one core does in about a millisecond: one unit of `effort`.
pub const MILLISECOND: u64 = 1_000_000;
/// The work after which a task hands its thread back.
pub const SLICE: u64 = MILLISECOND / 2;

/// The share of the time over which the expected speed counts as much as the measured one.
const TRUST: f64 = 0.01;
/// The time is read at most once in so much work, and to so many parts of the limit.
const TICK: u64 = MILLISECOND / 10;
const PARTS: f64 = 1024.0;
/// The drift that calls for a reading: at either end of the search, and for each share of it from there.
const DRIFT: (f64, f64) = (0.002, 0.04);
/// After this many readings it takes twice the drift.
const USUAL_READINGS: f64 = 12.0;

/// How far a search has come toward its effort or its time limit.
pub struct Clock {
    pub work: u64,
    /// Work that counts as effort, but takes nothing from the rest of the search.
    aside: u64,
    /// The effort, or what one core would do in the time limit.
    expected: u64,
    pub is_counted: bool,
    pub readings: Arc<Vec<Reading>>,
    /// The readings of an earlier search that are yet to come, last first.
    replayed: Option<Vec<Reading>>,
    next_tick: u64,
    /// The work and the progress at the last reading, and the work in the whole search at the speed up to there.
    anchor: (u64, f64),
    whole: f64,
}

impl Clock {
    pub fn new(options: &Options) -> Self {
        let limit = options.time_limit.map_or(1e3, |limit| limit.as_secs_f64() * 1e3);
        let expected = ((options.effort.map_or(limit, f64::from) * MILLISECOND as f64) as u64).max(1);
        Self {
            work: 0,
            aside: 0,
            expected,
            is_counted: options.effort.is_some(),
            readings: Arc::default(),
            replayed: options.replay.as_ref().map(|trace| trace.readings.iter().rev().copied().collect()),
            next_tick: 0,
            anchor: (0, 0.0),
            whole: expected as f64,
        }
    }

    /// Takes the share of the time that is gone, if it is due to be looked at.
    pub fn read(&mut self, time_used: &mut Option<f32>) {
        let tick = self.work / TICK;
        if self.is_counted || tick < self.next_tick {
            return;
        }
        self.next_tick = tick + 1;
        let parts = match &mut self.replayed {
            Some(readings) => readings.pop_if(|reading| reading.0 <= tick).map(|reading| reading.1),
            None => time_used
                .take()
                .map(f64::from)
                .filter(|&now| self.has_drifted(now))
                .map(|now| (now * PARTS) as u64),
        };
        let Some(parts) = parts else { return };
        Arc::make_mut(&mut self.readings).push((tick, parts));
        let start = if self.readings[0].0 == 0 { self.readings[0].1 } else { 0 };
        let measured = parts.saturating_sub(start) as f64 / PARTS;
        self.anchor = (self.work, parts as f64 / PARTS);
        self.whole = (self.work as f64 + self.expected as f64 * TRUST) / (measured + TRUST);
    }

    fn has_drifted(&self, now: f64) -> bool {
        let patience = 1.0 + libm::pow(self.readings.len() as f64 / USUAL_READINGS, 2.0);
        (self.progress() - now).abs() > patience * (DRIFT.0 + DRIFT.1 * now.min(1.0 - now).max(0.0))
    }

    /// With an effort, the search goes on just as it would have without the work since `start`. Time passes all the same.
    pub fn set_aside(&mut self, start: u64) {
        if self.is_counted {
            self.aside += std::mem::replace(&mut self.work, start) - start;
        }
    }

    /// With what is set aside.
    pub fn all_work(&self) -> u64 {
        self.work + self.aside
    }

    pub fn effort(&self) -> u32 {
        u32::try_from(self.all_work() / MILLISECOND).unwrap_or(u32::MAX)
    }

    /// From 0 at the start to 1 at the limit.
    pub fn progress(&self) -> f64 {
        self.anchor.1 + self.share_of(self.work - self.anchor.0)
    }

    /// The work that fits in a share of the whole search, at the speed seen so far.
    pub fn work_in(&self, share: f64) -> u64 {
        (self.whole * share) as u64
    }

    /// The share of the whole search that this work takes.
    pub fn share_of(&self, work: u64) -> f64 {
        work as f64 / self.whole
    }

    pub fn work_until(&self, progress: f64) -> u64 {
        self.work_in(progress - self.progress())
    }
}
