//! Some pieces lie wholly in one of the zones that they name.

use crate::words::quoted;
use crate::{Findings, Hold};
use loadwright_model::{Rule, X, Y, Z};

pub fn check(hold: &Hold, findings: &mut Findings) {
    for step in hold.new_steps().filter(|&step| !hold.item(step).zones.is_empty()) {
        let (place, named) = (hold.place(step), &hold.item(step).zones);
        let own = hold.vehicle.zones.iter().filter(|zone| named.binary_search(&zone.number).is_ok());
        let outside = own.map(|zone| {
            let beyond = |axis: usize| {
                let before = zone.place.at[axis].saturating_sub(place.at[axis]);
                before.max(place.end(axis).saturating_sub(zone.place.end(axis)))
            };
            (beyond(X).max(beyond(Y)).max(beyond(Z)), &zone.id)
        });
        let nearest = outside.min();
        if nearest.is_none_or(|(beyond, _)| beyond > 0) {
            findings.add(Rule::ZoneIds, Some(step), || match nearest {
                Some((beyond, id)) => format!(
                    "{} reaches {} out of zone {}.",
                    hold.name(step),
                    hold.words().length(beyond),
                    quoted(id)
                ),
                None => format!("{} has none of the zones for {}.", hold.vehicle_name(), hold.name(step)),
            });
        }
    }
}
