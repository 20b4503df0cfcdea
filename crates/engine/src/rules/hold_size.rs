//! A piece fits between the walls.

use super::interface::{Nothing, PalletRule, Rule, VehicleRule};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{fits, signed};
use crate::instance::{Order, Pose};
use loadwright_model::{Reason, Request};

pub struct HoldSize;

impl Rule for HoldSize {
    type InHold = Nothing;

    fn new(_: &Request) -> Option<Self> {
        Some(Self)
    }
}

impl VehicleRule for HoldSize {
    const NEVER: Explanation = explanation(
        Reason::TooLarge,
        "It is larger than every hold that may carry it. Add a larger vehicle, or let it lie another way.",
    );

    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        fits(pose.size, signed(order.request.vehicles[vehicle].size))
    }
}

impl PalletRule for HoldSize {
    const NO_BERTH: Explanation = explanation(
        Reason::TooLarge,
        "On a pallet, it is larger than every hold that may carry it. Add a larger vehicle.",
    );
}
