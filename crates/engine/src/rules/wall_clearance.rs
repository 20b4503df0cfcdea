//! Cargo keeps away from all four walls. The search sees a smaller hold.

use super::berth::Berth;
use super::interface::{BlockRule, HoldRule, PalletRule, Rule, VehicleRule};
use super::questions::{Setting, Trial};
use super::terms::Terms;
use crate::block::GridLimits;
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Region, fits, signed};
use crate::instance::{Hold, Order, Pose};
use loadwright_model::{Deck, Reason, Request, Vehicle};

#[derive(Clone, Copy)]
pub struct WallClearance(i32);

impl WallClearance {
    fn room(self, vehicle: &Vehicle) -> Region {
        Region::new([0; 3], signed(vehicle.size)).with_gap(-self.0)
    }
}

impl Rule for WallClearance {
    type InHold = WithinRoom;

    fn new(request: &Request) -> Option<Self> {
        Some(Self(request.constraints.wall_clearance.cast_signed())).filter(|rule| rule.0 > 0)
    }

    fn in_hold(&self, _: &Setting, _: &mut Terms) -> Option<WithinRoom> {
        Some(WithinRoom { reaches_walls: false })
    }
}

impl VehicleRule for WallClearance {
    const NEVER: Explanation = explanation(
        Reason::WallClearance,
        "It fits the hold, but not that far from the walls. Ask for less clearance, or add a larger vehicle.",
    );

    fn shape_hold(&self, vehicle: &Vehicle, hold: &mut Hold) {
        hold.confine(vehicle, &self.room(vehicle));
    }

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        fits(pose.size, self.room(&order.request.vehicles[vehicle]).size())
    }
}

/// Holds to the hold's room an algorithm that looks past it.
pub struct WithinRoom {
    pub reaches_walls: bool,
}

impl HoldRule for WithinRoom {
    type State = ();
    type Survey = ();

    fn allows(&self, (): &mut (), (): &(), trial: &Trial) -> bool {
        trial.scene.hold.room.contains(&trial.placed.region)
    }

    fn work(&self, (): &(), _: u64, _: u64) -> u64 {
        2
    }
}

impl BlockRule for WithinRoom {
    fn limit_grid(&self, _: &Order, _: &Pose, limits: &mut GridLimits) {
        limits.leans_on_walls &= self.reaches_walls;
    }
}

impl PalletRule for WallClearance {
    const NO_BERTH: Explanation =
        explanation(Reason::WallClearance, "On a pallet, it fits the hold, but not that far from the walls.");

    fn limit(request: &Request, _: &Deck, berths: &mut Vec<Berth>) {
        if let Some(rule) = Self::new(request) {
            berths.iter_mut().for_each(|berth| {
                berth.room = berth.room.within(&rule.room(&request.vehicles[berth.vehicle]))
            });
        }
    }
}
