//! No piece runs into another, or into an obstacle.

use crate::space::{Reach, Tree};

use crate::{Findings, Hold};
use loadwright_model::{Cuboid, Rule, X, Y, Z};

/// Gives, for each new piece, an earlier one that it overlaps.
pub fn check(hold: &Hold, tree: &Tree, findings: &mut Findings) -> Vec<Option<u32>> {
    let overlaps = tree.hits(Reach::InPlace, |step| hold.turn_if_new(step), |step| step as u32, hold.meter);
    for (step, other) in overlaps.iter().enumerate() {
        if let Some(other) = other.map(|other| other as usize) {
            if hold.solid(step).gap_to(&hold.solid(other)).is_none() {
                report(hold, step, hold.place(other), || hold.name(other), findings);
                continue;
            }
            findings.add(Rule::Overlap, Some(step), || {
                let depth = -hold.solid(step).gap_to(&hold.solid(other)).unwrap_or(0.0);
                format!(
                    "{} overlaps {} by {}.",
                    hold.name(step),
                    hold.name(other),
                    hold.words().length(depth)
                )
            });
        }
    }
    overlaps
}

pub fn check_obstacles(hold: &Hold, findings: &mut Findings) {
    for step in hold.new_steps() {
        if let Some(index) = hold.obstacles.any_piece_in(hold.place(step)) {
            let name = || format!("obstacle {index} of {}", hold.vehicle_name());
            report(hold, step, hold.vehicle.obstacles[index].place, name, findings);
        }
    }
}

fn report(hold: &Hold, step: usize, other: Cuboid, name: impl Fn() -> String, findings: &mut Findings) {
    findings.add(Rule::Overlap, Some(step), || {
        let shared = [X, Y, Z].map(|axis| hold.place(step).shared(&other, axis));
        let hint = match hold.item(step).nesting {
            0 => String::new(),
            depth => format!(
                " It nests by just {}, upright, in its own family and footprint.",
                hold.words().length(depth)
            ),
        };
        format!("{} overlaps {} by {}.{hint}", hold.name(step), name(), hold.words().sizes(shared))
    });
}
