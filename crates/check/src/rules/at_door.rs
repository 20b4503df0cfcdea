//! No other cargo of its ride lies above a piece that rides at the door, or bars its way out.

use std::collections::BTreeSet;

use crate::findings::Findings;
use crate::hold::Hold;
use crate::space::Bar;
use loadwright_model::Rule;

pub fn check(hold: &Hold, findings: &mut Findings) {
    let ride = |step: usize| (hold.item(step).pickup, hold.item(step).stop);
    let rides: BTreeSet<_> = hold.steps().filter(|&step| hold.item(step).at_door).map(ride).collect();
    let Some(tree) = rides.first().map(|_| hold.tree()) else { return };
    for own in rides {
        let asks = |step: usize| u32::from(ride(step) == own && hold.item(step).at_door);
        let may_bar = |step: usize| step >= hold.aboard && ride(step) == own && !hold.item(step).at_door;
        let bars = tree.bars(
            |step| hold.sides(step),
            asks,
            |step| if may_bar(step) { 0 } else { u32::MAX },
            hold.meter,
        );
        for (step, bar) in bars.into_iter().enumerate() {
            let Some(Bar::Above(other) | Bar::InTheWay(other)) = bar else { continue };
            findings.add(Rule::StopAccess, Some(step), || {
                format!(
                    "{} rides at the door, but {} has to come off before it.",
                    hold.name(step),
                    hold.name(other as usize)
                )
            });
        }
    }
}
