//! Cargo keeps away from all four walls.

use crate::{Findings, Hold};
use loadwright_model::{Rule, X, Y};

/// A piece that leaves the hold is reported for that.
pub fn check(hold: &Hold, findings: &mut Findings) {
    let least = hold.request.constraints.wall_clearance;
    for step in hold.new_steps().filter(|&step| least > 0 && hold.is_inside(step)) {
        let place = hold.place(step);
        let beyond = |axis: usize| hold.vehicle.size[axis] - place.end(axis);
        let gaps = [
            (place.at[X], "cab wall"),
            (beyond(X), "rear door"),
            (place.at[Y], "left wall"),
            (beyond(Y), "right wall"),
        ];
        if let Some((gap, wall)) = gaps.into_iter().min().filter(|&(gap, _)| gap < least) {
            findings.add(Rule::WallClearance, Some(step), || {
                let [gap, least] = [gap, least].map(|length| hold.words().length(length));
                format!("{} is {gap} from the {wall}, and needs {least}.", hold.name(step))
            });
        }
    }
}
