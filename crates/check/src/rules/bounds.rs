//! Every piece is inside the hold.

use crate::{Findings, Hold};
use loadwright_model::{Rule, X, Y, Z};

pub fn check(hold: &Hold, findings: &mut Findings) {
    let walls = [(X, "rear door"), (Y, "right wall"), (Z, "roof")];
    for step in hold.new_steps() {
        let beyond = |axis: usize| hold.place(step).end(axis).saturating_sub(hold.vehicle.size[axis]);
        if let Some(&(axis, wall)) = walls.iter().find(|&&(axis, _)| beyond(axis) > 0) {
            findings.add(Rule::Bounds, Some(step), || {
                format!(
                    "{} reaches {} past the {wall} of {}.",
                    hold.name(step),
                    hold.words().length(beyond(axis)),
                    hold.vehicle_name()
                )
            });
        }
    }
}
