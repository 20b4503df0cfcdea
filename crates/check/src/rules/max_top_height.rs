//! Some pieces stay low.

use crate::{Findings, Hold};
use loadwright_model::{Rule, Z};

pub fn check(hold: &Hold, findings: &mut Findings) {
    for step in hold.new_steps() {
        let top = hold.place(step).end(Z);
        if let Some(most) = hold.item(step).max_top_height.filter(|&most| top > most) {
            findings.add(Rule::MaxTopHeight, Some(step), || {
                format!("{} reaches {} higher than it may.", hold.name(step), hold.words().length(top - most))
            });
        }
    }
}
