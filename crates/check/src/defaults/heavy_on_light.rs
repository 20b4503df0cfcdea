//! A piece that takes a machine to lift rests on no piece of another family under half its weight.

use super::Breach;
use crate::Hold;
use crate::space::Contacts;
use crate::words::quoted;
use loadwright_model::WarningKind;

/// The last such piece.
pub fn find(hold: &Hold, contacts: &[Contacts]) -> Option<Breach> {
    let (step, under) = hold.steps().rev().find_map(|step| Some((step, contacts[step].on_too_light?)))?;
    let [upper, lower] = [step, under as usize].map(|step| hold.item(step));
    let message = format!(
        "{} weighs {} and rests on {}, which weighs {}. Put it lower, or give that its `max_top_load_g`.",
        hold.name_by_place(step),
        hold.words().weight(upper.weight() as f64),
        quoted(&lower.id),
        hold.words().weight(lower.weight() as f64)
    );
    Some(Breach::at(WarningKind::HeavyOnLight, hold, step, message))
}
