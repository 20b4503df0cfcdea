//! A piece that takes a machine to lift has room for that under the roof, unless it stands on the floor.

use super::Breach;
use crate::Hold;
use loadwright_model::defaults::{BY_HAND_G, lifted_top};
use loadwright_model::{WarningKind, Z};

/// The last such piece.
pub fn find(hold: &Hold) -> Option<Breach> {
    let highest = lifted_top(&hold.request.constraints, hold.vehicle)?;
    let step = hold.steps().rev().find(|&step| {
        let place = hold.place(step);
        place.at[Z] > 0 && place.end(Z) > highest && hold.item(step).weight() > BY_HAND_G
    })?;
    let message = format!(
        "{} weighs {} and has {} under the roof, too little to lift it in. Put it lower, or set `roof_clearance_mm`.",
        hold.name_by_place(step),
        hold.words().weight(hold.item(step).weight() as f64),
        hold.words().length(hold.vehicle.size[Z].saturating_sub(hold.place(step).end(Z)))
    );
    Some(Breach::at(WarningKind::RoomToLift, hold, step, message))
}
