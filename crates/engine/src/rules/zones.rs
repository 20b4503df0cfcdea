//! Some pieces lie wholly in one of the zones that they name.
//!
//! They are steered to go in first, at the nearest corner of a zone. As a wish, other cargo keeps out of a zone for as
//! long as cargo is waiting for it.

use std::cmp::Ordering;

use super::berth::Berth;
use super::interface::{BlockRule, HoldRule, PalletRule, Positioning, Rule, Steering, VehicleRule};
use super::questions::{Prospect, Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::{GridLimits, Join, Notes, PlacedBlock, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Region, Span, Ways, fits};
use crate::instance::{Order, Pose};
use crate::stow::{Scene, Stow};
use loadwright_model::{Deck, Item, Reason, Request, Vehicle, X, Y, Z};

/// The share of a tactic's urgency that other cargo loses, in a room where a zone's own could go.
const LEISURE: f32 = 0.3;

pub struct Zones;

/// A bit for each of a vehicle's zones.
type Set = u64;

pub struct ZonesOfHold {
    /// Each zone's number, and the part of it that cargo may take.
    zones: Vec<(usize, Region)>,
    /// The lots that name any.
    lots: Vec<(usize, Set)>,
    /// Empty for a block that may lie anywhere.
    blocks: Notes<Set>,
}

/// The zones as they bear on one room.
#[derive(Default)]
pub struct Claims {
    room: Region,
    /// Those that reach into it, with cargo still waiting for them.
    wanted: Set,
}

fn zones_of<'a>(vehicle: &'a Vehicle, item: &'a Item) -> impl Iterator<Item = Region> {
    let named = vehicle.zones.iter().filter(|zone| item.zones.binary_search(&zone.number).is_ok());
    named.map(|zone| zone.place.into())
}

impl Rule for Zones {
    type InHold = ZonesOfHold;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(|item| !item.zones.is_empty()).then_some(Self)
    }

    fn in_hold(&self, setting: &Setting, terms: &mut Terms) -> Option<ZonesOfHold> {
        let Setting { vehicle, hold, cargo, .. } = setting;
        let mut kinds = cargo.offered().chain(cargo.at_start());
        kinds.find(|(kind, _)| !cargo.order.item_of(kind).zones.is_empty())?;
        (terms.refuses_places, terms.minds_ends) = (true, true);
        terms.has_urgent_cargo = true;
        let zones = vehicle.zones.iter().map(|zone| (zone.number, hold.room.within(&zone.place.into())));
        let mut rule = ZonesOfHold { zones: zones.collect(), lots: Vec::new(), blocks: Notes::default() };
        let sets = cargo.offered().map(|(kind, _)| rule.set_of(cargo.order.item_of(kind)));
        rule.lots = sets.enumerate().filter(|&(_, set)| set != 0).collect();
        Some(rule)
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.zones.cmp(&b.zones)
    }
}

impl VehicleRule for Zones {
    const NEVER: Explanation = explanation(
        Reason::ZoneIds,
        "No vehicle that may carry it has a zone for it that is large enough. Add one, or allow another zone.",
    );

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        let item = order.item_in(pose);
        item.zones.is_empty()
            || zones_of(&order.request.vehicles[vehicle], item).any(|zone| fits(pose.size, zone.size()))
    }
}

impl ZonesOfHold {
    fn set_of(&self, item: &Item) -> Set {
        let named =
            (0..).zip(&self.zones).filter(|(_, (number, _))| item.zones.binary_search(number).is_ok());
        named.map(|(bit, _)| 1 << bit).sum()
    }

    fn each(&self, set: Set) -> impl Iterator<Item = Region> {
        (0..).zip(&self.zones).filter(move |(bit, _)| set >> bit & 1 == 1).map(|(_, zone)| zone.1)
    }
}

impl HoldRule for ZonesOfHold {
    /// Whether other cargo keeps out.
    type State = bool;
    type Survey = Claims;

    const REASON: Explanation = explanation(
        Reason::ZoneIds,
        "No room is left for it in its zones. Add a vehicle, or allow another zone.",
    );
    const ALONE: Explanation = explanation(
        Reason::ZoneIds,
        "Even an empty vehicle has no place in its zones that it can get to. Look at the bulkheads and the side doors.",
    );

    fn survey(&self, _: &bool, claims: &mut Claims, _: Scene, stow: &Stow, room: &Region) {
        let waiting =
            self.lots.iter().filter(|&&(lot, _)| stow.stock[lot] > 0).fold(0, |all, lot| all | lot.1);
        let near = (0..).zip(&self.zones).filter(|(_, (_, zone))| zone.overlaps(room));
        *claims = Claims { room: *room, wanted: waiting & near.map(|(bit, _)| 1 << bit).sum::<Set>() };
    }

    fn allows(&self, keeps_out: &mut bool, claims: &Claims, Trial { placed, .. }: &Trial) -> bool {
        match self.blocks[placed.block] {
            0 => !*keeps_out || self.each(claims.wanted).all(|zone| !zone.overlaps(&placed.region)),
            own => self.each(own).any(|zone| zone.contains(&placed.region)),
        }
    }

    fn work(&self, _: &bool, _: u64, pieces: u64) -> u64 {
        (10 + 4 * self.zones.len() + if pieces == 0 { self.lots.len() } else { 0 }) as u64
    }
}

impl BlockRule for ZonesOfHold {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {
        let set = self.set_of(order.item_in(pose));
        for axis in [X, Y, Z] {
            let longest = self.each(set).map(|zone| zone.length(axis).max(0)).max();
            limits.size[axis] = limits.size[axis].min(longest.unwrap_or(i32::MAX));
        }
    }

    fn may_join(&self, Join { pair: [first, second], .. }: Join) -> bool {
        self.blocks[first] == self.blocks[second]
    }

    fn accepts(&mut self, Proposal { order, id, block, grids }: Proposal) -> bool {
        let set = self.set_of(order.item_in(order.pose(grids[0].pose)));
        self.blocks.set(id, set);
        // A piece that sinks into another reaches below its block, and so could leave a raised zone.
        let sinks = || grids.iter().any(|grid| order.pose(grid.pose).sunk > grid.at[Z]);
        let may_leave = self.each(set).any(|zone| zone.lo[Z] > 0) && sinks();
        set == 0 || !may_leave && self.each(set).any(|zone| fits(block.size, zone.size()))
    }
}

impl Steering for ZonesOfHold {
    fn penalty(&self, _: &bool, claims: &Claims, Prospect { outlook, id, block, .. }: &Prospect) -> f32 {
        let has_room =
            |zone: Region| zone.lo[Z] <= outlook.floor && fits(block.size, zone.within(&claims.room).size());
        match self.blocks[*id] {
            0 if claims.wanted == 0 => 0.0,
            0 => LEISURE * outlook.urgency,
            own if self.each(own).any(has_room) => 0.0,
            _ => f32::INFINITY,
        }
    }
}

impl Positioning for ZonesOfHold {
    fn moves(&self) -> Moves {
        Moves::PINNED
    }

    fn narrow(&self, &keeps_out: &bool, claims: &Claims, trial: &Trial, room: Region) -> Option<Region> {
        let place = &trial.placed.region;
        match self.blocks[trial.placed.block] {
            0 => (self.each(claims.wanted).filter(|zone| keeps_out && zone.overlaps(place)))
                .try_fold(room, |room, zone| place.nearest(room.parts_beside(&zone))),
            own => place.nearest(self.each(own).map(|zone| zone.within(&room))),
        }
    }

    fn play(&self, _: Scene, placed: &PlacedBlock, _: Ways) -> [Span; 2] {
        let zone = self.each(self.blocks[placed.block]).find(|zone| zone.contains(&placed.region));
        [X, Y].map(|axis| zone.map_or(Span::ANY, |zone| Span::of_play(&placed.region, &zone, axis)))
    }
}

impl PalletRule for Zones {
    const NO_BERTH: Explanation =
        explanation(Reason::ZoneIds, "No vehicle that may carry it has a zone for it that takes its pallet.");

    fn limit(request: &Request, _: &Deck, berths: &mut Vec<Berth>) {
        let in_zones = |berth: Berth| {
            let zones = request.vehicles[berth.vehicle].zones.iter();
            zones.map(move |zone| Berth { room: zone.place.into(), zone: Some(zone.number), ..berth })
        };
        berths.extend(berths.clone().into_iter().flat_map(in_zones));
    }

    fn suits(item: &Item, berth: &Berth) -> bool {
        item.zones.is_empty() || berth.zone.is_some_and(|zone| item.zones.contains(&zone))
    }
}

/// By default, what needs one zone shares no pallet with what needs another, or none.
pub fn may_share_pallet(request: &Request, a: &Item, b: &Item) -> bool {
    a.zones == b.zones || !request.constraints.defaults.are_on()
}
