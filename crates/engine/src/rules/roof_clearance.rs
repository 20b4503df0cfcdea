//! There is room to lift each piece. The search sees a lower hold, with lower doors.

use super::berth::Berth;
use super::door::some_door_passes;
use super::interface::{PalletRule, Rule, VehicleRule};
use super::questions::Setting;
use super::terms::Terms;
use super::wall_clearance::WithinRoom;
use crate::explanation::{Explanation, explanation};
use crate::instance::{Hold, Order, Pose};
use loadwright_model::{Deck, Reason, Request, Vehicle, Z};

pub struct RoofClearance(i32);

impl Rule for RoofClearance {
    type InHold = WithinRoom;

    fn new(request: &Request) -> Option<Self> {
        Some(Self(request.constraints.roof_clearance.cast_signed())).filter(|rule| rule.0 > 0)
    }

    fn in_hold(&self, _: &Setting, _: &mut Terms) -> Option<WithinRoom> {
        Some(WithinRoom { reaches_walls: true })
    }
}

impl VehicleRule for RoofClearance {
    const NEVER: Explanation = explanation(
        Reason::RoofClearance,
        "It leaves too little room to lift it, under the roof or at the door. Ask for less, or add a higher vehicle.",
    );

    fn shape_hold(&self, vehicle: &Vehicle, hold: &mut Hold) {
        let mut room = hold.walls();
        room.hi[Z] -= self.0;
        hold.confine(vehicle, &room);
        hold.entrances.rear[1] -= self.0;
        hold.entrances.side_doors.iter_mut().for_each(|(_, door)| door.hi[Z] -= self.0);
    }

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        let (vehicle, mut lifted) = (&order.request.vehicles[vehicle], pose.size);
        lifted[Z] += self.0;
        lifted[Z].unsigned_abs() <= vehicle.size[Z] && some_door_passes(vehicle, lifted)
    }
}

impl PalletRule for RoofClearance {
    const NO_BERTH: Explanation = explanation(
        Reason::RoofClearance,
        "On a pallet, it leaves too little room to lift it, under the roof or at the door.",
    );

    fn limit(request: &Request, _: &Deck, berths: &mut Vec<Berth>) {
        let Some(Self(lift)) = Self::new(request) else { return };
        for berth in berths {
            berth.stacked_to -= lift;
            (berth.room.hi[Z], berth.door[2]) =
                (berth.room.hi[Z].min(berth.stacked_to), berth.door[2] - lift);
        }
    }
}
