//! A piece that passes the line load by itself stands on beams, which spread its weight along the floor.
//!
//! To the search that is a pose of its own, as long as the beams. They use up the line load, so they have their
//! stretch of the hold to themselves.

use super::interface::{BlockRule, HoldRule, Positioning, Rule, VehicleRule};
use super::line_load::grams_in_a_metre;
use super::questions::{Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::{GridLimits, Notes, PlacedBlock, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Region, Span, Stretch, Ways};
use crate::instance::{Order, Pose};
use crate::stow::Scene;
use loadwright_model::{Item, Reason, Request, Vehicle, X, Y, Z};

/// Beams stick out by a multiple of this, so that they come in round lengths.
const GRAIN_MM: u32 = 5;

pub struct Bedding;

/// Whether each block is a piece on beams.
pub struct BeddedBlocks {
    is_bedded: Notes<bool>,
    /// In a hold with no fixtures, such a piece stands on the centre line: half of this `y`.
    twice_the_middle: Option<i32>,
}

impl BeddedBlocks {
    /// The `y` at which a block has to start.
    fn start(&self, placed: &PlacedBlock) -> Option<i32> {
        Some((self.twice_the_middle.filter(|_| self.is_bedded[placed.block])? - placed.region.length(Y)) / 2)
    }
}

/// The beams that a piece of this length and weight needs in a vehicle; 0 for none.
fn beams(request: &Request, vehicle: &Vehicle, length: i32, grams: u64) -> i32 {
    let alone = Stretch { from: 0, to: length, grams: grams as f64 };
    let [metre, grain] = [request.scale().metre(), request.scale().at_least(GRAIN_MM)].map(u32::cast_signed);
    let most = grams_in_a_metre(request, vehicle).filter(|&most| alone.in_a_metre(metre) > most);
    most.map_or(0, |most| {
        // Longer than any hold is as good as any length.
        let needed =
            (alone.grams * f64::from(metre) / most).min(f64::from(2 * vehicle.size[X] + length as u32));
        length + 2 * grain * ((needed - f64::from(length)) / f64::from(2 * grain)).ceil() as i32
    })
}

/// The different beams that the request's vehicles call for.
pub fn beams_for(request: &Request, item: &Item, length: i32) -> Vec<i32> {
    let all = request.vehicles.iter().map(|vehicle| beams(request, vehicle, length, item.weight()));
    let mut all: Vec<i32> = all.filter(|&beams| beams > 0).collect();
    all.sort_unstable();
    all.dedup();
    all
}

impl Rule for Bedding {
    type InHold = BeddedBlocks;

    fn new(request: &Request) -> Option<Self> {
        let heaviest = request.ordered().map(Item::weight).max()? as f64;
        let mut limits = request.vehicles.iter().filter_map(|vehicle| grams_in_a_metre(request, vehicle));
        let mut aboard = request.loaded.iter().flat_map(|load| &load.placements);
        (limits.any(|most| heaviest > most) || aboard.any(|piece| piece.bedding > 0)).then_some(Self)
    }

    fn in_hold(
        &self,
        Setting { vehicle, hold, cargo, .. }: &Setting,
        terms: &mut Terms,
    ) -> Option<BeddedBlocks> {
        cargo.poses().find(|pose| pose.beams > 0)?;
        terms.refuses_places = true;
        let is_plain = !hold.has_fixtures()
            && cargo.fixed.is_empty()
            && vehicle.zones.is_empty()
            && vehicle.openings.is_empty();
        Some(BeddedBlocks { is_bedded: Notes::default(), twice_the_middle: is_plain.then_some(hold.size[Y]) })
    }

    fn reads_weights(&self) -> bool {
        true
    }
}

impl VehicleRule for Bedding {
    const NEVER: Explanation = explanation(
        Reason::LineLoad,
        "Even on beams as long as the hold, it puts more weight in a metre than any vehicle that it fits can carry.",
    );

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        let (request, grams) = (&*order.request, order.kinds[pose.kind as usize].weight);
        let vehicle = &request.vehicles[vehicle];
        pose.beams == beams(request, vehicle, pose.length, grams)
            && pose.beams.unsigned_abs() <= vehicle.size[X]
    }
}

impl HoldRule for BeddedBlocks {
    type State = ();
    type Survey = ();

    const REASON: Explanation = explanation(
        Reason::LineLoad,
        "A piece that is too heavy for one metre stands on beams, and those need a stretch of the floor to themselves. \
         Add a vehicle, or give its `max_line_load_kg_m`.",
    );

    fn allows(&self, (): &mut (), (): &(), Trial { scene, stow, placed, .. }: &Trial) -> bool {
        let (own, is_bedded) = (&placed.region, self.is_bedded[placed.block]);
        let mut abreast = stow.cargo(scene.hold).filter(|(other, _)| other.crosses(own, X));
        self.start(placed).is_none_or(|start| own.lo[Y] == start)
            && !(is_bedded && own.lo[Z] > 0)
            && abreast.all(|(_, other)| !is_bedded && !self.is_bedded[other.block])
    }

    fn work(&self, (): &(), blocks: u64, _: u64) -> u64 {
        10 + blocks
    }
}

impl BlockRule for BeddedBlocks {
    fn limit_grid(&self, _: &Order, pose: &Pose, limits: &mut GridLimits) {
        if pose.beams > 0 {
            (limits.pieces, limits.columns, limits.layers) = (1, 1, 1);
        }
    }

    fn accepts(&mut self, Proposal { order, id, block, grids }: Proposal) -> bool {
        self.is_bedded.set(id, grids.iter().any(|grid| order.pose(grid.pose).beams > 0));
        !self.is_bedded[id] || block.pieces == 1
    }
}

impl Positioning for BeddedBlocks {
    fn moves(&self) -> Moves {
        if self.twice_the_middle.is_some() { Moves::PINNED } else { Moves::NONE }
    }

    fn narrow(&self, (): &(), (): &(), Trial { placed, .. }: &Trial, mut room: Region) -> Option<Region> {
        if let Some(start) = self.start(placed) {
            (room.lo[Y], room.hi[Y]) =
                (room.lo[Y].max(start), room.hi[Y].min(start + placed.region.length(Y)));
        }
        Some(room)
    }

    fn play(&self, _: Scene, placed: &PlacedBlock, _: Ways) -> [Span; 2] {
        [Span::ANY, self.start(placed).map_or(Span::ANY, |_| Span(0.0, 0.0))]
    }
}
