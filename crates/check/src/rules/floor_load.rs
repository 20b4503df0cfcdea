//! No piece presses on the floor harder than the floor bears.

use super::ROUNDING;
use crate::space::Contacts;

use crate::{Findings, Hold};
use loadwright_model::{Rule, Z};

pub fn check(hold: &Hold, contacts: &[Contacts], findings: &mut Findings) {
    let Some(most) = hold.vehicle.max_floor_load_kg_m2 else { return };
    for (step, Contacts { burden, .. }) in contacts.iter().enumerate() {
        let place = hold.place(step);
        if place.at[Z] > 0 || (step < hold.aboard && !burden.has_new_cargo) {
            continue;
        }
        let grams = hold.item(step).weight() as f64 + burden.weight_g;
        let kg_m2 = hold.request.scale().kg_m2(grams / hold.solid(step).base_area());
        if kg_m2 > most * (1.0 + ROUNDING) {
            findings.add(Rule::FloorLoad, Some(step), || {
                let remedy = if burden.pile > 0 { "Put less on it" } else { "Give it a wider base" };
                let [pressure, most] = [kg_m2, most].map(|kg_m2| hold.words().pressure(kg_m2));
                format!(
                    "{} presses on the floor with {pressure}, over the limit of {most}. {remedy}.",
                    hold.name(step)
                )
            });
        }
    }
}
