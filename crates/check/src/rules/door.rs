//! Where the rear is the only open side, each piece passes its door.

use crate::{Findings, Hold};
use loadwright_model::{Access, Door, Rule};

/// The rear door, for a piece that has no other way in.
pub fn binding(hold: &Hold, step: usize) -> Option<Door> {
    hold.vehicle
        .door
        .filter(|_| hold.vehicle.access == Access::REAR && hold.side_doors(step).next().is_none())
}

pub fn check(hold: &Hold, findings: &mut Findings) {
    for step in hold.new_steps() {
        let Some(Door { width: door_width, height: door_height }) = binding(hold, step) else { continue };
        let [length, width, height] = hold.place(step).size;
        let width = width.min(length);
        if width > door_width || height > door_height {
            findings.add(Rule::Door, Some(step), || {
                let [width, height, door_width, door_height] =
                    [width, height, door_width, door_height].map(|length| hold.words().length(length));
                format!(
                    "{} is {width} wide and {height} high as placed, \
                     but the door is {door_width} wide and {door_height} high.",
                    hold.name(step)
                )
            });
        }
    }
}
