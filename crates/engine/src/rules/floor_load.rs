//! No piece presses on the floor harder than the floor bears, with all that it carries.

use super::berth::Berth;
use super::interface::{BlockRule, HoldRule, PalletRule, Rule};
use super::questions::{Setting, Trial};
use super::terms::Terms;
use crate::block::{Notes, PlacedBlock, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Grid, Region};
use crate::instance::{Kind, Order, Pose};
use crate::stow::{ANY_NUMBER, Bearing, EXACT, Ground, Piles, Scene, Step, Stow};
use loadwright_model::{Deck, GROOVE_PLAY_MM, Item, Reason, Request, Y, Z};

/// Where pieces overhang, a pile seldom presses more than this many times as hard as a plumb one.
const OVERHANG_FACTOR: f64 = 2.0;

pub struct FloorLoad;

pub struct FloorOfHold {
    /// In grams on a square millimetre.
    most: f64,
    /// Whether each placement is judged. Where the limit is far off, only finished loads are.
    is_near: bool,
    /// Whether each block may stand on the floor.
    may_stand: Notes<bool>,
    /// For the block that is being accepted.
    piles: Piles,
}

impl Rule for FloorLoad {
    type InHold = FloorOfHold;

    /// It is in force where all the cargo, on the smallest face of any piece, would be over some limit.
    fn new(request: &Request) -> Option<Self> {
        let weight: f64 = request.ordered().map(|item| item.weight() as f64 * f64::from(item.quantity)).sum();
        let face = |item: &Item| item.volume() / u64::from(item.size.into_iter().max().unwrap_or(1));
        let pressure = weight / request.ordered().map(face).min()? as f64;
        let mut limits = request.vehicles.iter().filter_map(|vehicle| vehicle.max_floor_load_kg_m2);
        limits.any(|most| pressure > request.scale().pressure(most)).then_some(Self)
    }

    fn in_hold(
        &self,
        Setting { vehicle, hold, cargo, .. }: &Setting,
        terms: &mut Terms,
    ) -> Option<FloorOfHold> {
        let most = cargo.order.request.scale().pressure(vehicle.max_floor_load_kg_m2?) * EXACT;
        let density = |(kind, _): (&Kind, u32)| kind.weight as f64 / kind.volume as f64;
        let densest = cargo.offered().chain(cargo.at_start()).map(density).fold(0.0, f64::max);
        let factor = if terms.overhang_percent > 0 { OVERHANG_FACTOR } else { 1.0 };
        let is_near = factor * densest * f64::from(hold.size[Z]) > most || hold.unit.aboard.is_some();
        terms.refuses_places |= is_near;
        Some(FloorOfHold { most, is_near, may_stand: Notes::default(), piles: Piles::default() })
    }

    fn reads_weights(&self) -> bool {
        true
    }
}

impl HoldRule for FloorOfHold {
    type State = Piles;
    type Survey = Ground;

    const REASON: Explanation = explanation(
        Reason::FloorLoad,
        "Wherever there is room for it, the floor would bear too much. Add a vehicle, or one with a stronger floor.",
    );
    const ALONE: Explanation = explanation(
        Reason::FloorLoad,
        "It would press on the floor too hard. Put it on a wider base, or add a vehicle with a stronger floor.",
    );

    fn start(&self, piles: &mut Piles) {
        piles.close_overloaded();
    }

    fn survey(&self, piles: &Piles, ground: &mut Ground, scene: Scene, _: &Stow, room: &Region) {
        ground.gather(piles, scene, room);
    }

    fn allows(&self, piles: &mut Piles, ground: &Ground, trial: &Trial) -> bool {
        let (region, grids) =
            (&trial.placed.region, with_bearings(&trial.scene.cargo.order, self.most, trial.grids()));
        !self.is_near
            || (region.lo[Z] > 0 || self.may_stand[trial.placed.block])
                && piles.bear(ground, trial.block, region, grids)
    }

    fn place(&self, piles: &mut Piles, scene: Scene, _: &mut Stow, placed: &PlacedBlock) {
        if self.is_near {
            let grids = with_bearings(&scene.cargo.order, self.most, placed.grids(scene.blocks));
            piles.put(scene, &placed.region, grids);
        }
    }

    fn work(&self, piles: &Piles, _: u64, pieces: u64) -> u64 {
        if self.is_near { piles.work(pieces) } else { 0 }
    }

    fn audit(&self, piles: &Piles, scene: Scene, _: &Stow) {
        piles.audit(scene);
    }

    fn passes(&self, scene: Scene, steps: &[Step], work: &mut u64) -> bool {
        let grids = || steps.iter().map(|step| step.grid);
        if self.is_near {
            return true;
        }
        *work += grids().map(|grid| (30 + steps.len() as u64) * u64::from(grid.columns())).sum::<u64>();
        Piles::default().start_with(
            with_bearings(&scene.cargo.order, self.most, grids()),
            steps.len(),
            scene.cargo.order.tolerance,
        )
    }
}

impl BlockRule for FloorOfHold {
    fn accepts(&mut self, Proposal { order, id, grids, .. }: Proposal) -> bool {
        if self.is_near {
            let bearings = with_bearings(order, self.most, grids.iter().copied());
            self.may_stand.set(id, self.piles.start_with(bearings, grids.len(), order.tolerance));
        }
        // A single piece may yet lie on a wider one.
        !self.is_near || self.may_stand[id] || grids.len() == 1 && grids[0].pieces() == 1
    }
}

/// A piece on the floor carries what its base has to spare. Higher up, this rule sets no limit.
fn with_bearings(
    order: &Order,
    most: f64,
    grids: impl Iterator<Item = Grid>,
) -> impl Iterator<Item = (Grid, Bearing)> {
    grids.map(move |grid| {
        let pose @ &Pose { form, kind, length, side, .. } = order.pose(grid.pose);
        let (item, weight) = (order.item_in(pose), order.kind_of(&grid).weight as f64);
        // Beams spread its weight along the hold, and leave the pressure under it as it is.
        let own_form = item.shape.form(item.size[Z], side, length.unsigned_abs());
        let base = f64::from(length) * f64::from(grid.piece[Y]) * own_form.base_share();
        let load = if grid.at[Z] == 0 { most * base - weight } else { f64::INFINITY };
        let groove_play = order.request.scale().at_most(GROOVE_PLAY_MM).cast_signed();
        (
            grid,
            Bearing {
                weight,
                load,
                pressure: f64::INFINITY,
                pieces: ANY_NUMBER,
                rank: 0,
                form,
                kind,
                groove_play,
            },
        )
    })
}

impl PalletRule for FloorLoad {
    const NO_BERTH: Explanation = explanation(
        Reason::FloorLoad,
        "With its deck, one carton presses on the floor harder than any vehicle bears.",
    );

    fn limit(request: &Request, deck: &Deck, berths: &mut Vec<Berth>) {
        for berth in berths {
            if let Some(most) = request.vehicles[berth.vehicle].max_floor_load_kg_m2 {
                let mm2 = deck.area() as f64 * request.scale().mm_per_unit().powi(2);
                berth.grams = berth.grams.min((most * mm2 / 1000.0) as u64);
            }
        }
    }
}
