//! Enough of each piece's base rests on something that bears it.

use crate::space::Contacts;
use crate::{Findings, Hold};
use loadwright_model::Rule;

/// Where there are discs, whose areas no whole numbers give, this share of a base may be missing.
const ROUND_SLACK: f64 = 1e-3;

pub fn check(hold: &Hold, contacts: &[Contacts], findings: &mut Findings) {
    let least = hold.request.constraints.min_support_percent;
    let slack = if hold.bodies.forms.is_empty() { 0.0 } else { ROUND_SLACK };
    for step in hold.new_steps() {
        let (base, supported) = (hold.solid(step).base_area(), contacts[step].supported_area);
        if supported * 100.0 * (1.0 + slack) < base * f64::from(least) {
            findings.add(Rule::Support, Some(step), || {
                // Rounded down, so that a near miss does not read as enough.
                let share = (supported * 1000.0 / base).floor() / 10.0;
                format!("{} has {share}% of its base supported, and needs {least}%.", hold.name(step))
            });
        }
    }
}
