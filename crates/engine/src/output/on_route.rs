//! Why cargo stayed behind where there are pickups. Each load is looked into as it stands when that cargo would go in.

use std::sync::Arc;

use super::call::{Call, Use};
use super::load::DraftLoad;
use super::reasons::Diagnosis;
use crate::explanation::{Explanation, Finding, NO_ROOM, explanation};
use crate::hold::Layout;
use crate::instance::{Kind, Unit};
use crate::rules::{Manifest, Rulebook};
use crate::work::MILLISECOND;
use loadwright_model::{DEPOT, Placement, Reason, Ride, tally};

/// Only this many loads, the emptiest, are looked into, and with this much work in all, since the answer is due.
const MOST_LOADS: usize = 8;
const MOST_WORK: u64 = 8 * MILLISECOND;
/// Of probing one load, beside making its call.
const WORK_PER_PROBE: u64 = MILLISECOND / 10;

const PASSED: Explanation = explanation(
    Reason::PickupStop,
    "Cargo from a later stop is aboard, so the vehicle has passed the place where this one waits. Add a vehicle.",
);
const NEEDED_LATER: Explanation = explanation(
    Reason::PickupStop,
    "There is room where it comes aboard, but cargo that is collected while it rides needs that room. Add a vehicle.",
);

pub struct OnRoute<'a> {
    rulebook: &'a Rulebook,
    /// Each with all its pieces, and how many of those the request has aboard.
    loads: Vec<(Unit, Vec<Placement>, usize)>,
    work: u64,
}

impl<'a> OnRoute<'a> {
    pub fn new(rulebook: &'a Rulebook, loads: &[Arc<DraftLoad>]) -> Self {
        let mut loads: Vec<&DraftLoad> = loads.iter().map(|load| &**load).collect();
        loads.sort_by(|a, b| a.fullness().total_cmp(&b.fullness()));
        let whole = |load: &DraftLoad| {
            let pieces = load.expand().placements;
            let aboard = pieces.len() - load.pieces();
            (load.layout.unit, pieces, aboard)
        };
        Self { rulebook, loads: loads.into_iter().take(MOST_LOADS).map(whole).collect(), work: 0 }
    }

    /// The first reason that says more than that the hold is full.
    pub fn nearest_miss(&mut self, kind: &Kind) -> (Finding, Explanation) {
        let (mut finding, mut best) = (Finding::NoPlace, NO_ROOM);
        for load in 0..self.loads.len() {
            if self.work < MOST_WORK && self.rulebook.may_carry(kind, self.loads[load].0.vehicle) {
                let (own, explanation) = self.miss_in(load, kind);
                finding = if own == Finding::MayGoAlone { own } else { finding };
                best = if best == NO_ROOM || best == PASSED { explanation } else { best };
            }
        }
        (finding, best)
    }

    fn miss_in(&mut self, load: usize, kind: &Kind) -> (Finding, Explanation) {
        let (order, (unit, pieces, aboard)) = (&*self.rulebook.order, &self.loads[load]);
        let ride = |piece: &Placement| order.request.items[piece.item as usize].ride();
        if pieces[..*aboard].iter().any(|piece| ride(piece).pickup > kind.pickup) {
            return (Finding::NoPlace, PASSED);
        }
        let [start, end] = [kind.pickup, kind.pickup + 1]
            .map(|pickup| aboard + pieces[*aboard..].partition_point(|piece| ride(piece).pickup < pickup));
        let mut later: Vec<u32> = pieces[end..].iter().map(|piece| ride(piece).pickup).collect();
        later.retain(|&pickup| pickup < kind.stop);
        later.dedup();
        self.work += WORK_PER_PROBE + 10 * (pieces.len() * (1 + later.len())) as u64;
        for &stop in [kind.pickup].iter().chain(&later) {
            let manifest = self.manifest(*unit, pieces, |ride| ride.leaves(stop));
            if let Some(objection) = self.rulebook.turns_away(&manifest, kind) {
                return (Finding::NoPlace, dated(stop, objection.explanation));
            }
        }

        let (item, mut cargo) = (kind.items[0].0, tally(&pieces[start..end]));
        cargo.push((item, 1));
        let call = Call::new(order, *unit, &pieces[..start], &cargo, Use::Look);
        let layout = Layout::of_stage(call.order(), call.unit, call.own_pieces(&pieces[start..end]));
        let own_kind = call.order().item_kinds[call.own_item(item) as usize];
        let mut diagnosis = Diagnosis::new(&call.rulebook, &[&layout], true);
        let (allowed, miss) = (diagnosis.work_left(), diagnosis.nearest_miss(own_kind as usize));
        self.work += call.work + allowed - diagnosis.work_left();
        match miss {
            (Finding::MayGoAlone, (Reason::TimeRanOut, _)) if !later.is_empty() => {
                (Finding::MayGoAlone, NEEDED_LATER)
            }
            (finding, explanation) if explanation == NO_ROOM => (finding, explanation),
            (finding, explanation) => (finding, dated(kind.pickup, explanation)),
        }
    }

    fn manifest(&self, unit: Unit, pieces: &[Placement], is_aboard: impl Fn(Ride) -> bool) -> Manifest {
        let order = &self.rulebook.order;
        let kinds = pieces.iter().map(|piece| order.item_kinds[piece.item as usize]);
        let mut kinds: Vec<u32> =
            kinds.filter(|&kind| is_aboard(order.kinds[kind as usize].ride())).collect();
        let weight = kinds.iter().map(|&kind| order.kinds[kind as usize].weight).sum();
        kinds.sort_unstable();
        kinds.dedup();
        Manifest { vehicle: unit.vehicle, kinds, weight }
    }
}

fn dated(stop: u32, (reason, message): Explanation) -> Explanation {
    (reason, if stop == DEPOT { message } else { format!("At stop {stop}: {message}").into() })
}
