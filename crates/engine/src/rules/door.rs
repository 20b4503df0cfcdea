//! Where only the rear opens, a piece passes its door, or else a side door.

use super::berth::Berth;
use super::interface::{Nothing, PalletRule, Rule, VehicleRule};
use crate::explanation::{Explanation, explanation};
use crate::geometry::Mm3;
use crate::instance::{Order, Pose};
use loadwright_model::{Access, Deck, Reason, Request, Vehicle, X, Y, Z};

pub struct RearDoor;

impl Rule for RearDoor {
    type InHold = Nothing;

    fn new(request: &Request) -> Option<Self> {
        request.vehicles.iter().any(|vehicle| vehicle.door.is_some()).then_some(Self)
    }
}

impl VehicleRule for RearDoor {
    const NEVER: Explanation = explanation(
        Reason::Door,
        "It fits the hold but not the door. Use a vehicle that opens at the side or the top.",
    );

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        some_door_passes(&order.request.vehicles[vehicle], pose.size)
    }
}

/// Its width and height, where it binds.
pub fn rear_door(vehicle: &Vehicle) -> Option<[i32; 2]> {
    let door = vehicle.door.filter(|_| vehicle.access == Access::REAR)?;
    Some([door.width, door.height].map(u32::cast_signed))
}

pub fn some_door_passes(vehicle: &Vehicle, piece: Mm3) -> bool {
    let mut side_doors = vehicle.openings.iter().map(|door| [door.length, door.height].map(u32::cast_signed));
    rear_door(vehicle).is_none_or(|[width, height]| piece[X].min(piece[Y]) <= width && piece[Z] <= height)
        || side_doors.any(|[length, height]| piece[X] <= length && piece[Z] <= height)
}

impl PalletRule for RearDoor {
    const NO_BERTH: Explanation = explanation(
        Reason::Door,
        "On a pallet, it fits the hold but not the door. Use a vehicle that opens at the side.",
    );

    fn limit(request: &Request, _: &Deck, berths: &mut Vec<Berth>) {
        for berth in berths.iter_mut().filter(|berth| !berth.is_by_side_door) {
            if let Some([width, height]) = rear_door(&request.vehicles[berth.vehicle]) {
                berth.door = [i32::MAX, width, height];
            }
        }
    }
}
