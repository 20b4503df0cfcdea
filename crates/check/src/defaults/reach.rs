//! No new piece goes in further behind other cargo than a person can reach.

use super::Breach;
use crate::Hold;
use crate::handling::reach::longer_than;
use loadwright_model::WarningKind;
use loadwright_model::defaults::reach;

/// The worst piece.
pub fn find(hold: &Hold) -> Option<Breach> {
    let (most, words) = (reach(&hold.request.constraints)?, hold.words());
    let far = longer_than(hold, most);
    let &(step, longest) = far.iter().rev().max_by_key(|far| far.1)?;
    let others = match far.len() {
        1 => String::new(),
        all => format!(" It is the worst of {all} pieces past {}.", words.rough_length(most.into())),
    };
    let message = format!(
        "{} takes a reach of {} past other cargo.{others} Load it earlier, or set `max_reach_mm`.",
        hold.name_by_place(step),
        words.length(longest)
    );
    Some(Breach::at(WarningKind::OutOfReach, hold, step, message))
}
