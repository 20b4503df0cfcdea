//! By default, a piece passes beside or over each obstacle on its way in, as it stands or turned about the vertical.

use super::interface::{HoldRule, Positioning, Rule, VehicleRule};
use super::questions::{Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::PlacedBlock;
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Region, Span, Strait, Ways, signed};
use crate::instance::{Hold, Order, Pose};
use crate::stow::Scene;
use loadwright_model::{Item, Reason, Request, Side, Vehicle, X};

/// For each vehicle, the straits that some piece of the order may not pass.
pub struct PastObstacles(Vec<Vec<Strait>>);

pub struct Straits;

/// The girth of each way that the item may stand.
fn girths(item: &Item) -> impl Iterator<Item = [i32; 2]> {
    let (size, sides) = (signed(item.size), Side::ALL.map(|side| side as usize));
    let standing = sides.into_iter().filter(|&side| item.vertical_sides[side]);
    standing.map(move |side| [size[(side + 1) % 3].min(size[(side + 2) % 3]), size[side]])
}

fn straits(vehicle: &Vehicle, girths: &[[i32; 2]]) -> Vec<Strait> {
    let (walls, open) = (Region::new([0; 3], signed(vehicle.size)), Ways::of(vehicle.access));
    let has_door = |way: Ways| {
        vehicle.openings.iter().any(|door| way == if door.is_left { Ways::LEFT } else { Ways::RIGHT })
    };
    let ways = Ways::LEVEL.into_iter().filter(|&way| open.has(way) || has_door(way));
    let solid = || vehicle.obstacles.iter().filter(|it| it.is_solid).map(|it| Region::from(it.place));
    let all = ways.flat_map(|way| Strait::all(way, &walls, solid()));
    all.filter(|strait| !girths.iter().all(|&girth| strait.takes(girth))).collect()
}

impl Rule for PastObstacles {
    type InHold = Straits;

    fn new(request: &Request) -> Option<Self> {
        request.constraints.defaults.give(request.vehicles.iter().find(|it| !it.obstacles.is_empty()))?;
        // Whatever takes the widest piece of each height takes the rest.
        let mut girths: Vec<[i32; 2]> = request.ordered().flat_map(girths).collect();
        girths.sort_unstable_by(|a, b| b.cmp(a));
        girths.dedup_by(|narrower, wider| narrower[1] <= wider[1]);
        let all: Vec<_> = request.vehicles.iter().map(|vehicle| straits(vehicle, &girths)).collect();
        all.iter().any(|straits| !straits.is_empty()).then_some(Self(all))
    }

    fn in_hold(&self, Setting { hold, .. }: &Setting, terms: &mut Terms) -> Option<Straits> {
        hold.entrances.straits.first()?;
        terms.refuses_places = true;
        Some(Straits)
    }
}

impl VehicleRule for PastObstacles {
    const NEVER: Explanation = explanation(
        Reason::Obstacles,
        "It passes neither between the obstacles, such as wheel arches, nor over them, and has no room short of them. \
         Use a vehicle that opens at the side or the top, or set `only_stated_rules`.",
    );

    fn shape_hold(&self, _: &Vehicle, hold: &mut Hold) {
        hold.entrances.straits.clone_from(&self.0[hold.unit.vehicle]);
    }

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        let (body, [length, width, height]) = (&order.request.vehicles[vehicle], pose.size);
        let at_the_door = Region::new([body.size[X].cast_signed() - length, 0, 0], pose.size);
        let mut straits = self.0[vehicle].iter().filter(|strait| strait.is_exact);
        !body.opens_only_at_rear()
            || !straits.any(|strait| strait.bars(&at_the_door, [length.min(width), height]))
    }
}

impl HoldRule for Straits {
    type State = ();
    type Survey = ();

    const REASON: Explanation = explanation(
        Reason::Obstacles,
        "The room that is left is beyond obstacles, such as wheel arches, that it cannot pass. \
         Add a vehicle, or set `only_stated_rules`.",
    );

    /// Whatever has no way even without the straits is refused by another rule.
    fn allows(&self, (): &mut (), (): &(), trial: &Trial) -> bool {
        let (hold, place) = (trial.scene.hold, &trial.placed.region);
        trial.ways() != Ways::NONE
            || hold.entrances.ways_in(hold.ways, place, trial.block.girth) == Ways::NONE
    }
}

impl Positioning for Straits {
    fn moves(&self) -> Moves {
        Moves::PINNED
    }

    fn narrow(&self, (): &(), (): &(), trial: &Trial, mut room: Region) -> Option<Region> {
        if trial.ways() == Ways::NONE && trial.scene.hold.entrances.partitions.is_empty() {
            room.lo[X] = room.lo[X].max(first_x(trial.scene, Ways::REAR, trial.block.girth));
        }
        Some(room)
    }

    /// It stays on the near side of each that it cannot pass.
    fn play(&self, scene: Scene, placed: &PlacedBlock, way: Ways) -> [Span; 2] {
        let back = f64::from(way.view(&placed.region).lo[X])
            - f64::from(first_x(scene, way, scene.blocks[placed.block].girth));
        let mut spans = [Span::ANY; 2];
        spans[way.axis()] =
            if way == Ways::LEFT { Span(f64::NEG_INFINITY, back) } else { Span(-back, f64::INFINITY) };
        spans
    }
}

/// The furthest that a piece gets from one side, as that side sees it.
fn first_x(scene: Scene, way: Ways, girth: [i32; 2]) -> i32 {
    let barring = scene.hold.entrances.straits.iter().filter(|it| it.way == way && !it.takes(girth));
    barring.map(|strait| strait.end).max().unwrap_or(i32::MIN)
}
