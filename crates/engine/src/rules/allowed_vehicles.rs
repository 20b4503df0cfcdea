//! Some cargo rides only in the vehicles that it names.

use std::cmp::Ordering;

use super::berth::Berth;
use super::interface::{Nothing, PalletRule, Rule, VehicleRule};
use crate::explanation::{Explanation, NO_VEHICLE};
use crate::instance::{Order, Pose};
use loadwright_model::{Item, Request};

pub struct AllowedVehicles;

impl Rule for AllowedVehicles {
    type InHold = Nothing;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(|item| !item.vehicles.is_empty()).then_some(Self)
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.vehicles.cmp(&b.vehicles)
    }
}

impl VehicleRule for AllowedVehicles {
    const NEVER: Explanation = NO_VEHICLE;

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        let allowed = &order.item_in(pose).vehicles;
        allowed.is_empty() || allowed.contains(&vehicle)
    }
}

impl PalletRule for AllowedVehicles {
    const NO_BERTH: Explanation = NO_VEHICLE;

    fn suits(item: &Item, berth: &Berth) -> bool {
        item.may_ride_in(berth.vehicle)
    }
}
