//! No metre of the hold's length carries too much weight.
//!
//! Cargo that would use up a metre's allowance in less room than its share is steered to spread out.

use super::berth::{Berth, NEEDS_BEAMS};
use super::densest::Densest;
use super::interface::{BlockRule, HoldRule, PalletRule, Positioning, Rule, Steering, VehicleRule};
use super::questions::{Prospect, Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::{PlacedBlock, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Grid, Region, Stretch, heaviest_metre};
use crate::instance::Order;
use crate::maths::ln;
use crate::stow::{EXACT, Scene, Stow};
use loadwright_model::{Deck, Reason, Request, Vehicle, X, Y, Z};

/// The penalty for the logarithm of how many times its share of the allowance a block takes, by its width.
const CROWDING: f32 = 0.5;

pub struct LineLoad {
    metre: i32,
}

pub struct LineOfHold {
    /// In grams.
    most: f64,
    metre: i32,
    width: f32,
}

impl Rule for LineLoad {
    type InHold = LineOfHold;

    fn new(request: &Request) -> Option<Self> {
        let cargo = Densest::first(request.ordered().map(|item| (item, item.quantity)));
        let rule = Self { metre: request.scale().metre().cast_signed() };
        let binds = |vehicle| {
            grams_in_a_metre(request, vehicle).is_some_and(|most| rule.may_bind(&cargo, vehicle, most))
        };
        request.vehicles.iter().any(binds).then_some(rule)
    }

    fn in_hold(
        &self,
        Setting { vehicle, hold, cargo, .. }: &Setting,
        terms: &mut Terms,
    ) -> Option<LineOfHold> {
        let most = grams_in_a_metre(&cargo.order.request, vehicle)
            .filter(|&most| self.may_bind(&Densest::first(cargo.items()), vehicle, most))?;
        (terms.refuses_places, terms.minds_ends) = (true, true);
        Some(LineOfHold { most, metre: self.metre, width: hold.size[Y] as f32 })
    }

    fn reads_weights(&self) -> bool {
        true
    }
}

impl VehicleRule for LineLoad {
    /// The default limit leaves more than the payload.
    fn most_weight(&self, vehicle: &Vehicle) -> u64 {
        let metres = vehicle.size[X].div_ceil(self.metre.unsigned_abs());
        vehicle.max_line_load_kg_m.map_or(u64::MAX, |most| (most * 1000.0 * EXACT * f64::from(metres)) as u64)
    }
}

impl HoldRule for LineOfHold {
    type State = Vec<Stretch>;
    /// Those within a metre of the room.
    type Survey = Vec<Stretch>;

    const REASON: Explanation = explanation(
        Reason::LineLoad,
        "Wherever there is room for it, a metre of the hold would carry too much. \
         Add a vehicle, or review its `max_line_load_kg_m`.",
    );

    fn survey(&self, all: &Vec<Stretch>, near: &mut Vec<Stretch>, _: Scene, _: &Stow, room: &Region) {
        near.clear();
        near.extend(
            all.iter().filter(|stretch| stretch.meets(&(room.lo[X] - self.metre..room.hi[X] + self.metre))),
        );
    }

    fn allows(&self, _: &mut Vec<Stretch>, near: &Vec<Stretch>, trial: &Trial) -> bool {
        self.bears_at(near, trial, 0)
    }

    fn place(&self, all: &mut Vec<Stretch>, scene: Scene, _: &mut Stow, placed: &PlacedBlock) {
        all.extend(stretches(&scene.cargo.order, placed.grids(scene.blocks)));
    }

    fn work(&self, all: &Vec<Stretch>, _: u64, pieces: u64) -> u64 {
        if pieces == 0 { 20 + all.len() as u64 } else { 300 + 20 * all.len().min(30) as u64 }
    }
}

impl BlockRule for LineOfHold {
    fn accepts(&mut self, Proposal { order, grids, .. }: Proposal) -> bool {
        self.bears(stretches(order, grids.iter().copied()))
    }
}

impl Steering for LineOfHold {
    fn penalty(&self, _: &Vec<Stretch>, _: &Vec<Stretch>, Prospect { block, .. }: &Prospect) -> f32 {
        let own = Stretch::of(&Region::new([0; 3], block.size), block.weight);
        let share = (own.grams / f64::from(own.to) * f64::from(self.metre) / self.most) as f32;
        CROWDING * ln((share * self.width / block.size[Y] as f32).max(1.0))
    }
}

impl Positioning for LineOfHold {
    fn moves(&self) -> Moves {
        Moves::BACK
    }

    fn setback(&self, _: &Vec<Stretch>, near: &Vec<Stretch>, trial: &Trial) -> i32 {
        let end = near.iter().map(|stretch| stretch.to).max().unwrap_or(0);
        let (mut refused, mut allowed) = (0, end + self.metre - trial.placed.region.lo[X]);
        if self.bears_at(near, trial, 0) {
            return 0;
        }
        while allowed - refused > 1 {
            let by = refused.midpoint(allowed);
            *if self.bears_at(near, trial, by) { &mut allowed } else { &mut refused } = by;
        }
        allowed
    }
}

impl LineOfHold {
    /// With the block this much nearer the door.
    fn bears_at(&self, near: &[Stretch], trial: &Trial, by: i32) -> bool {
        let Region { lo, hi } = trial.placed.region;
        let range = lo[X] + by - self.metre..hi[X] + by + self.metre;
        let own = stretches(&trial.scene.cargo.order, trial.grids().map(|grid| grid.moved([by, 0, 0])));
        self.bears(near.iter().copied().filter(|stretch| stretch.meets(&range)).chain(own))
    }

    fn bears(&self, stretches: impl Iterator<Item = Stretch> + Clone) -> bool {
        stretches.clone().map(|stretch| stretch.in_a_metre(self.metre)).sum::<f64>() <= self.most
            || heaviest_metre(stretches, self.metre) <= self.most
    }
}

pub fn grams_in_a_metre(request: &Request, vehicle: &Vehicle) -> Option<f64> {
    Some(request.constraints.defaults.line_load_kg_m(vehicle, request.scale())? * 1000.0 * EXACT)
}

impl LineLoad {
    /// Whether a metre of the hold, filled solid, could be over the limit.
    fn may_bind(&self, cargo: &Densest, vehicle: &Vehicle, most: f64) -> bool {
        cargo.grams_in(f64::from(vehicle.size[Y]) * f64::from(vehicle.size[Z]) * f64::from(self.metre)) > most
    }
}

fn stretches(
    order: &Order,
    grids: impl Iterator<Item = Grid> + Clone,
) -> impl Iterator<Item = Stretch> + Clone {
    grids.map(|grid| Stretch::of(&grid.region(), order.kind_of(&grid).weight * u64::from(grid.pieces())))
}

impl PalletRule for LineLoad {
    fn limit(request: &Request, deck: &Deck, berths: &mut Vec<Berth>) {
        Berth::prefer(berths, NEEDS_BEAMS, |berth| {
            let metres =
                f64::from(deck.size[usize::from(berth.is_turned)]) / f64::from(request.scale().metre());
            let grams =
                (grams_in_a_metre(request, &request.vehicles[berth.vehicle])? * metres.max(1.0)) as u64;
            (grams < berth.grams).then_some(Berth { grams, ..berth })
        });
    }
}
