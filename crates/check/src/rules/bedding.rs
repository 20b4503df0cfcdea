//! The beams under a piece lie on the floor, inside the hold, with nothing else on them.

use crate::{Findings, Hold};
use loadwright_model::{Cuboid, Rule, X, Y, Z};

pub fn check(hold: &Hold, findings: &mut Findings) {
    let bedded = hold.steps().filter(|&step| hold.placements[step].bedding > 0);
    let Some(tree) = bedded.clone().next().map(|_| hold.tree()) else { return };
    for step in bedded.take_while(|_| !hold.meter.is_spent()) {
        let (place, jut) = (hold.place(step), hold.placements[step].bedding_overhang());
        let start = place.at[X].saturating_sub(jut);
        let beams =
            Cuboid { at: [start, place.at[Y], 0], size: [place.end(X) + jut - start, place.size[Y], 1] };
        let mut last_on_them = None;
        tree.pieces_in(beams, |other| {
            hold.meter.spend(1);
            last_on_them = last_on_them.max((other != step).then_some(other));
        });
        let fault = if place.at[Z] > 0 {
            Some((step, "are not on the floor".to_owned()))
        } else if place.at[X] < jut || beams.end(X) > hold.vehicle.size[X] {
            Some((step, "do not lie inside the hold".to_owned()))
        } else if let Some(obstacle) = hold.obstacles.any_piece_in(beams) {
            Some((step, format!("run into obstacle {obstacle}")))
        } else {
            last_on_them.map(|other| (step.max(other), format!("have {} on them", hold.name(other))))
        };
        if let Some((at, fault)) = fault.filter(|fault| fault.0 >= hold.aboard) {
            findings.add(Rule::Bedding, Some(at), || format!("The beams under {} {fault}.", hold.name(step)));
        }
    }
}
