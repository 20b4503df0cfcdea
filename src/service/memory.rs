//! One budget for the requests, the searches and the unsent answers of all calls.
//!
//! Large calls may fill three quarters of it, so that small ones still pass. A large call that is the
//! only one always gets in: otherwise a request within every limit could be refused for ever.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::footprint::Footprint;

pub struct Memory {
    budget: usize,
    claimed: Mutex<Claimed>,
}

#[derive(Clone, Copy, Default)]
struct Claimed {
    small: usize,
    large: usize,
}

/// One call's part of the budget. It is free again once every clone is gone.
#[derive(Clone)]
pub struct Claim(Arc<Held>);

struct Held {
    memory: Arc<Memory>,
    footprint: Mutex<Footprint>,
    kept: OnceLock<Footprint>,
    peak: AtomicUsize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Full;

impl Memory {
    pub fn new(budget: usize) -> Arc<Self> {
        Arc::new(Self { budget, claimed: Mutex::default() })
    }

    /// An empty one.
    pub fn claim(self: &Arc<Self>) -> Claim {
        let (footprint, kept, peak) = Default::default();
        Claim(Arc::new(Held { memory: self.clone(), footprint, kept, peak }))
    }

    pub fn claimed(&self) -> usize {
        let Claimed { small, large } = *self.claimed.lock();
        small + large
    }

    fn has_room(&self, others: Claimed, wanted: Footprint) -> bool {
        let (kept_for_small, total) = (self.budget / 4, others.small + others.large + wanted.bytes());
        if wanted.is_large() {
            total <= self.budget - kept_for_small || others.large == 0
        } else {
            total <= self.budget || others.small + wanted.bytes() <= kept_for_small
        }
    }
}

impl Claimed {
    fn class_of(&mut self, footprint: Footprint) -> &mut usize {
        if footprint.is_large() { &mut self.large } else { &mut self.small }
    }
}

impl Claim {
    pub fn grow(&self, more: Footprint) -> Result<(), Full> {
        let memory = &self.0.memory;
        self.0.replace(|others, held| Some(held + more).filter(|&wanted| memory.has_room(others, wanted)))
    }

    /// Corrects the estimate. A call that has come this far is not refused, whatever it turns out to need.
    pub fn settle(&self, footprint: Footprint) {
        let kept = self.0.kept.get().copied().unwrap_or_default();
        let _ = self.0.replace(|_, _| Some(footprint + kept));
    }

    /// Raises the claim to what a search turns out to hold. That refuses other calls, and never this one.
    pub fn cover(&self, bytes: usize) {
        let _ = self.0.replace(|_, held| Some(held.at_least(bytes)));
    }

    /// This much of what is claimed stays so, however the rest is settled.
    pub fn keep(&self, part: Footprint) {
        let _ = self.0.kept.set(part);
    }

    pub fn bytes(&self) -> usize {
        self.0.footprint.lock().bytes()
    }

    /// The most that it has been.
    pub fn peak(&self) -> usize {
        self.0.peak.load(Relaxed)
    }

    pub fn is_large(&self) -> bool {
        self.0.footprint.lock().is_large()
    }
}

impl Held {
    fn replace(&self, choose: impl FnOnce(Claimed, Footprint) -> Option<Footprint>) -> Result<(), Full> {
        let (mut held, mut claimed) = (self.footprint.lock(), self.memory.claimed.lock());
        let mut others = *claimed;
        *others.class_of(*held) -= held.bytes();
        *held = choose(others, *held).ok_or(Full)?;
        *claimed = others;
        *claimed.class_of(*held) += held.bytes();
        self.peak.fetch_max(held.bytes(), Relaxed);
        Ok(())
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        let _ = self.replace(|_, _| Some(Footprint::default()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MIB: usize = 1 << 20;

    fn claim(memory: &Arc<Memory>, bytes: usize) -> Result<Claim, Full> {
        let claim = memory.claim();
        claim.grow(Footprint::bytes_held(bytes)).map(|()| claim)
    }

    #[test]
    fn large_calls_leave_a_quarter_to_small_ones() {
        let memory = Memory::new(100 * MIB);
        let large: Vec<_> = (0..9).map_while(|_| claim(&memory, 25 * MIB).ok()).collect();
        let small: Vec<_> = (0..99).map_while(|_| claim(&memory, MIB).ok()).collect();
        assert_eq!((large.len(), small.len(), memory.claimed()), (3, 25, 100 * MIB));
        drop((large, small));
        assert_eq!(memory.claimed(), 0);
    }

    #[test]
    fn a_lone_call_may_pass_the_budget_and_small_ones_still_get_in() {
        let memory = Memory::new(100 * MIB);
        let lone = claim(&memory, 300 * MIB).unwrap();
        assert!(claim(&memory, 2 * MIB).is_err() && claim(&memory, MIB).is_ok());
        lone.settle(Footprint::bytes_held(30 * MIB));
        assert!(claim(&memory, 45 * MIB).is_ok());
    }

    #[test]
    fn what_is_kept_outlasts_settling() {
        let memory = Memory::new(100 * MIB);
        let call = claim(&memory, 9 * MIB).unwrap();
        call.keep(Footprint::bytes_held(3 * MIB));
        call.settle(Footprint::bytes_held(MIB));
        assert_eq!(memory.claimed(), 4 * MIB);
        drop(call);
        assert_eq!(memory.claimed(), 0);
    }

    #[test]
    fn a_search_that_outgrows_its_claim_keeps_others_out() {
        let memory = Memory::new(100 * MIB);
        let (_first, search) = (claim(&memory, 60 * MIB).unwrap(), claim(&memory, MIB).unwrap());
        [12, 4].into_iter().for_each(|held| search.cover(held * MIB));
        assert!(claim(&memory, 4 * MIB).is_err() && !search.is_large());
        search.settle(Footprint::bytes_held(MIB));
        assert_eq!((memory.claimed(), search.peak()), (61 * MIB, 12 * MIB));
    }

    #[test]
    fn a_refusal_leaves_the_claim_as_it_was() {
        let memory = Memory::new(100 * MIB);
        let (_first, second) = (claim(&memory, 70 * MIB).unwrap(), claim(&memory, MIB).unwrap());
        assert_eq!(second.grow(Footprint::bytes_held(9 * MIB)), Err(Full));
        assert_eq!(memory.claimed(), 71 * MIB);
    }
}
