//! Shows that a fleet which leaves cargo behind can take no more.
//!
//! A better plan leaves a set of pieces that is worth less. So each such set is listed, and what would ride is ruled out.
//! None can stand for another, since one more piece may be the support that the rest lacks.

use super::incumbent::Incumbent;

/// It gives up after this many steps, or this many sets that weight and volume do not rule out.
const MOST_STEPS: u32 = 20_000;
const MOST_ASKED: u32 = 16;
const MOST_KINDS: usize = 64;

struct Listing<'a> {
    incumbent: &'a Incumbent,
    fleet: Vec<u32>,
    /// The kinds that can go, with the highest priority first.
    kinds: Vec<usize>,
    /// For each kind, the pieces that would ride.
    riding: Vec<u32>,
    /// For each priority, the volume that the best plan leaves, and that of the set at hand.
    to_beat: Vec<u128>,
    left: Vec<u128>,
    steps: u32,
    asked: u32,
}

/// Whether no plan carries more than the best, with every vehicle that is at hand.
pub fn takes_no_more(incumbent: &Incumbent) -> bool {
    let (order, can_go) = (&*incumbent.order, &incumbent.dispatch.can_go);
    let fleet: Option<Vec<u32>> = incumbent.vehicles().iter().map(|vehicle| vehicle.count).collect();
    let Some(fleet) = fleet.filter(|_| order.aboard.is_empty() && order.kinds.len() <= MOST_KINDS) else {
        return false;
    };
    let mut kinds: Vec<usize> = (0..order.kinds.len()).filter(|&kind| can_go[kind]).collect();
    kinds.sort_by_key(|&kind| order.kinds[kind].priority);
    let (mut to_beat, mut riding, mut excess) =
        (vec![0; order.priorities], vec![0; order.kinds.len()], [0.0; 2]);
    for (&index, kind) in kinds.iter().map(|index| (index, &order.kinds[*index])) {
        to_beat[kind.priority as usize] +=
            u128::from(kind.own_volume) * u128::from(incumbent.best.left[index]);
        riding[index] = kind.count;
        excess =
            [0, 1].map(|measure| excess[measure] + size(incumbent, index)[measure] * f64::from(kind.count));
    }
    for (&count, capacity) in fleet.iter().zip(&incumbent.dispatch.capacity) {
        // The margin is for rounding, where the sums are too large to be exact.
        excess = [0, 1].map(|measure| excess[measure] - capacity[measure] * f64::from(count) * (1.0 + 1e-12));
    }
    if order.has_pickups {
        // Room is used again, so the totals rule nothing out.
        excess = [f64::NEG_INFINITY; 2];
    }
    // The commonest case, and one whose answer the bounds remember.
    if excess.iter().all(|&excess| excess <= 0.0) && incumbent.bounds.may_carry(incumbent, &riding, &fleet) {
        return false;
    }
    let left = vec![0; order.priorities];
    Listing { incumbent, fleet, kinds, riding, to_beat, left, steps: 0, asked: 0 }.rules_out(0, excess)
}

/// One piece's volume and weight.
fn size(incumbent: &Incumbent, kind: usize) -> [f64; 2] {
    let kind = &incumbent.order.kinds[kind];
    [kind.volume as f64, kind.weight as f64]
}

impl Listing<'_> {
    /// Every set that leaves what is chosen for the kinds before this place. `excess` is over the fleet's capacity.
    fn rules_out(&mut self, place: usize, excess: [f64; 2]) -> bool {
        let kinds = &self.incumbent.order.kinds;
        let Some(&index) = self.kinds.get(place) else {
            if excess[0] > 0.0 || excess[1] > 0.0 {
                return true;
            }
            self.asked += 1;
            return self.asked <= MOST_ASKED
                && !self.incumbent.bounds.may_carry(self.incumbent, &self.riding, &self.fleet);
        };
        let (kind, each) = (&kinds[index], size(self.incumbent, index));
        let (priority, volume) = (kind.priority as usize, u128::from(kind.own_volume));
        (0..=self.may_leave(index)).rev().all(|count| {
            self.steps += 1 + self.to_beat.len() as u32 / 4;
            self.riding[index] -= count;
            self.left[priority] += volume * u128::from(count);
            let excess = [0, 1].map(|measure| excess[measure] - each[measure] * f64::from(count));
            let is_ruled_out = self.steps <= MOST_STEPS && self.rules_out(place + 1, excess);
            self.riding[index] += count;
            self.left[priority] -= volume * u128::from(count);
            is_ruled_out
        })
    }

    /// How many more pieces of a kind can stay behind, in a plan that is still the better one.
    fn may_leave(&self, index: usize) -> u32 {
        let kind = &self.incumbent.order.kinds[index];
        let priority = kind.priority as usize;
        if self.left[..priority] < self.to_beat[..priority] {
            return self.riding[index];
        }
        // An equal volume is better only where a lower priority then does better.
        let has_to_be_less = self.left[priority + 1..] >= self.to_beat[priority + 1..];
        let volume = (self.to_beat[priority] - self.left[priority]).saturating_sub(has_to_be_less.into());
        (volume / u128::from(kind.own_volume)).min(self.riding[index].into()) as u32
    }
}
