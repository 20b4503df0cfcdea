//! A stack under way, with the tops that cartons may still go on.

use super::moves::Move;
use super::supply::Supply;
use super::weights::LEVEL_TOP;
use crate::maths::scatter;
use crate::palletiser::deck_hold::DeckHold;
use crate::palletiser::stack::{Stack, spot_of, top_of};
use crate::pattern::Rect;
use loadwright_model::{X, Y};

/// A carton's top, or the deck's.
#[derive(Clone, Copy)]
pub struct Top {
    pub spot: Rect,
    pub z: i32,
    /// Until it is found to take no more.
    pub is_open: bool,
}

#[derive(Clone, Default)]
pub struct State {
    pub stack: Stack,
    /// Those that may still bear a carton or be in its way, lowest first.
    pub tops: Vec<Top>,
    /// The cartons left of each lot.
    pub stock: Vec<u32>,
    /// The sum of its cartons' worth.
    pub worth: f32,
    /// How badly its last cartons fit. Older ones fade, as their faults turn into waste.
    pub misfit: f32,
    hash: u64,
}

impl State {
    pub fn new(supply: &Supply, stack: Stack) -> Self {
        let deck = Top { spot: supply.site.surface, z: 0, is_open: true };
        let tops = stack.cartons.iter().map(|carton| Top {
            spot: spot_of(carton),
            z: top_of(carton),
            is_open: true,
        });
        let mut tops: Vec<Top> = tops.chain([deck]).collect();
        tops.sort_by_key(|top| top.z);
        let mut state = Self { stack, tops, stock: supply.counts.clone(), ..Self::default() };
        state.rise_to(supply, supply.floor);
        state
    }

    pub fn copy(&self, work: &mut u64) -> Self {
        *work += 400 + 10 * self.stack.cartons.len() as u64;
        self.clone()
    }

    pub fn after(mut self, deck: &mut DeckHold, supply: &Supply, found: &Move, work: &mut u64) -> Self {
        let way = &supply.ways[found.way];
        self.hash = self.likeness_after(found);
        deck.put(&mut self.stack, &way.carton, found.spot, found.bottom, work);
        self.stock[way.lot] -= 1;
        (self.worth, self.misfit) = (self.worth + way.worth, found.misfit);
        self.rise_to(supply, found.level - supply.site.tolerance);
        let z = found.bottom + way.carton.height;
        self.tops
            .insert(self.tops.partition_point(|top| top.z <= z), Top { spot: found.spot, z, is_open: true });
        *work += 150 + 4 * self.tops.len() as u64;
        self
    }

    /// The same for stacks that have the same cartons at the same places.
    pub fn likeness_after(&self, found: &Move) -> u64 {
        let place = [found.spot.lo[X], found.spot.lo[Y], found.bottom].map(|mm| u64::from(mm.unsigned_abs()));
        self.hash.wrapping_add(scatter(place.iter().fold(found.way as u64, |all, part| all << 17 ^ part)))
    }

    /// The empty room below `level`, as a height over the whole deck.
    pub fn waste_below(&self, supply: &Supply, level: i32) -> f32 {
        let above = self.tops.iter().rev().take_while(|top| top.z > level);
        let above: i64 = above.map(|top| top.spot.area() * i64::from(top.z - level)).sum();
        level as f32 - (self.stack.volume - above) as f32 / supply.area
    }

    /// Among finished stacks with as much on them, in millimetres of height.
    pub fn final_cost(&self, supply: &Supply) -> f32 {
        let bonus = if supply.wants_level_top && self.stack.is_level(&supply.site) {
            LEVEL_TOP * supply.mm
        } else {
            0.0
        };
        self.stack.height as f32 + supply.cost_of(self.stack.moment) - bonus
    }

    /// Gives up the tops below `level`.
    fn rise_to(&mut self, supply: &Supply, level: i32) {
        self.tops.drain(..self.tops.partition_point(|top| top.z < level - supply.site.tolerance));
        self.tops.iter_mut().take_while(|top| top.z < level).for_each(|top| top.is_open = false);
    }
}
