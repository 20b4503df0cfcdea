//! A piece with no limit on its top carries no more than its own weight suggests.

use super::Breach;
use crate::Hold;
use crate::rules::ROUNDING;
use crate::space::Contacts;
use crate::words::quoted;
use loadwright_model::WarningKind;
use loadwright_model::defaults::top_load_g;

pub const MOST_ITEMS: usize = 100;

/// The worst piece of each item. Those under new cargo come first.
pub fn find(hold: &Hold, contacts: &[Contacts]) -> Vec<Breach> {
    let (item, burden) = (|step: usize| hold.placements[step].item, |step: usize| contacts[step].burden);
    let is_crushed = |&step: &usize| {
        let carried = burden(step).weight_g;
        carried > 0.0
            && top_load_g(hold.item(step), hold.request.scale())
                .is_some_and(|most| carried > most as f64 * (1.0 + ROUNDING))
    };
    let mut crushed: Vec<usize> = hold.steps().filter(is_crushed).collect();
    crushed.sort_by_key(|&step| (item(step), !burden(step).has_new_cargo, -(burden(step).weight_g as i64)));
    crushed.dedup_by_key(|step| item(*step));
    crushed.sort_by_key(|&step| !burden(step).has_new_cargo);
    let breach = |step: usize| {
        let message = format!(
            "{} weighs {} and carries {}. Put less on it, or give it its `max_top_load_g`.",
            quoted(&hold.item(step).id),
            hold.words().weight(hold.item(step).weight() as f64),
            hold.words().weight(burden(step).weight_g)
        );
        Breach {
            is_new: burden(step).has_new_cargo,
            ..Breach::at(WarningKind::HeavyTopLoad, hold, step, message)
        }
    };
    crushed.into_iter().take(MOST_ITEMS).map(breach).collect()
}
