//! Nothing presses on a piece harder than it bears.

use super::ROUNDING;
use super::top_load::nothing_on_top;

use crate::{Findings, Hold};
use loadwright_model::Rule;

/// Judges a piece that has cargo on it.
pub fn check(hold: &Hold, step: usize, kg_m2: f64, findings: &mut Findings) {
    let Some(most) = hold.top_limit(step).pressure_kg_m2 else { return };
    if most == 0.0 {
        findings.add(Rule::TopPressure, Some(step), || nothing_on_top(hold, step));
    } else if kg_m2 > most * (1.0 + ROUNDING) {
        findings.add(Rule::TopPressure, Some(step), || {
            let [pressure, most] = [kg_m2, most].map(|kg_m2| hold.words().pressure(kg_m2));
            format!("Cargo presses on {} with {pressure}, over its limit of {most}.", hold.name(step))
        });
    }
}
