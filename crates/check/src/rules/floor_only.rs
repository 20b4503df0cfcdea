//! Some pieces stand only on the floor.

use crate::{Findings, Hold};
use loadwright_model::{Rule, Z};

pub fn check(hold: &Hold, findings: &mut Findings) {
    for step in hold.new_steps() {
        let height = hold.place(step).at[Z];
        if height > 0 && hold.item(step).floor_only {
            findings.add(Rule::FloorOnly, Some(step), || {
                format!(
                    "{} must stand on the floor, but is {} above it.",
                    hold.name(step),
                    hold.words().length(height)
                )
            });
        }
    }
}
