//! No horizontal path runs through a bulkhead, so what lies behind one needs another way in.

use super::berth::Berth;
use super::interface::{HoldRule, PalletRule, Positioning, Rule, VehicleRule};
use super::questions::{Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::PlacedBlock;
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Region, Span, Ways};
use crate::instance::Hold;
use crate::stow::Scene;
use loadwright_model::{Access, Deck, Reason, Request, Vehicle, X, Y, Z};

pub struct Bulkheads;

impl Rule for Bulkheads {
    type InHold = Self;

    fn new(request: &Request) -> Option<Self> {
        request.vehicles.iter().any(|vehicle| !vehicle.bulkheads.is_empty()).then_some(Self)
    }

    fn in_hold(&self, Setting { hold, .. }: &Setting, terms: &mut Terms) -> Option<Self> {
        hold.entrances.partitions.first()?;
        terms.refuses_places = true;
        Some(Self)
    }
}

impl VehicleRule for Bulkheads {
    fn shape_hold(&self, vehicle: &Vehicle, hold: &mut Hold) {
        hold.entrances.partitions = vehicle.bulkheads.iter().map(|&place| place.into()).collect();
    }
}

impl HoldRule for Bulkheads {
    type State = ();
    type Survey = ();

    const REASON: Explanation = explanation(
        Reason::BlocksPath,
        "The room that is left is behind a bulkhead, where it has no way in. Add a vehicle, or a side door there.",
    );

    fn allows(&self, (): &mut (), (): &(), trial: &Trial) -> bool {
        let hold = trial.scene.hold;
        hold.entrances.ways_in(hold.ways, &trial.placed.region, trial.block.girth) != Ways::NONE
    }
}

impl Positioning for Bulkheads {
    fn moves(&self) -> Moves {
        Moves::PINNED
    }

    /// Where no side door helps, it goes past the edge of a bulkhead that shuts only part of the hold.
    fn narrow(&self, (): &(), (): &(), trial: &Trial, room: Region) -> Option<Region> {
        let (hold, place) = (trial.scene.hold, trial.placed.region);
        let has_way = |part: &Region| {
            place.moved_into(part).is_some_and(|moved| hold.ways_of(&moved, trial.block.girth) != Ways::NONE)
        };
        let parts = hold.entrances.partitions.iter().flat_map(|wall| room.parts_beside(wall));
        if has_way(&room) { Some(room) } else { place.nearest(parts.filter(has_way)) }
    }

    /// It stays on its own side of each.
    fn play(&self, scene: Scene, placed: &PlacedBlock, _: Ways) -> [Span; 2] {
        let place = &placed.region;
        let walls = || scene.hold.entrances.partitions.iter().filter(|wall| wall.crosses(place, Z));
        [X, Y].map(|axis| {
            walls().filter(|wall| !wall.crosses(place, axis)).fold(Span::ANY, |span, wall| {
                span.and(match wall.lo[axis] - place.hi[axis] {
                    ahead @ 0.. => Span(f64::NEG_INFINITY, ahead.into()),
                    _ => Span((wall.hi[axis] - place.lo[axis]).into(), f64::INFINITY),
                })
            })
        })
    }
}

impl PalletRule for Bulkheads {
    const NO_BERTH: Explanation = explanation(
        Reason::Door,
        "On a pallet, it passes no side door of the room behind the bulkhead. Use a larger door.",
    );

    fn limit(request: &Request, _: &Deck, berths: &mut Vec<Berth>) {
        berths.retain(|Berth { vehicle, room, is_by_side_door, .. }| {
            let vehicle = &request.vehicles[*vehicle];
            let shuts =
                |wall: Region| wall.lo[X] >= room.hi[X] && wall.within(room).length(Y) == room.length(Y);
            let needs_no_side_door = vehicle.access != Access::REAR || vehicle.openings.is_empty();
            *is_by_side_door
                || needs_no_side_door
                || !vehicle.bulkheads.iter().any(|&wall| shuts(wall.into()))
        });
    }
}
