//! There is room to lift each piece: under the roof, and under the top of the rear door.

use super::door;
use crate::{Findings, Hold};
use loadwright_model::{Rule, Z};

/// A piece that does not pass at all is reported for that.
pub fn check(hold: &Hold, findings: &mut Findings) {
    let least = hold.request.constraints.roof_clearance;
    for step in hold.new_steps().filter(|_| least > 0) {
        let place = hold.place(step);
        let under_door = door::binding(hold, step).and_then(|door| door.height.checked_sub(place.size[Z]));
        let gaps = [
            (hold.vehicle.size[Z].checked_sub(place.end(Z)), "the roof"),
            (under_door, "the top of the door"),
        ];
        let gaps = gaps.into_iter().filter_map(|(gap, above)| Some((gap?, above)));
        if let Some((gap, above)) = gaps.min().filter(|&(gap, _)| gap < least) {
            findings.add(Rule::RoofClearance, Some(step), || {
                let [gap, least] = [gap, least].map(|length| hold.words().length(length));
                format!("{} has {gap} under {above}, and needs {least} to be lifted.", hold.name(step))
            });
        }
    }
}
