//! No new piece lies too far behind the cargo that goes in before it.

use crate::handling::reach;
use crate::space::Bar;
use crate::{Findings, Hold};
use loadwright_model::Rule;

/// A piece that is `barred` has been reported, and is left out. The list is empty where none is.
pub fn check(hold: &Hold, barred: &[Option<Bar>], findings: &mut Findings) {
    let Some(most) = hold.request.constraints.max_reach else { return };
    for (step, reach) in reach::longer_than(hold, most) {
        if barred.get(step).is_none_or(Option::is_none) {
            findings.add(Rule::MaxReach, Some(step), || {
                let lengths = [reach, most, hold.request.constraints.lane_width];
                let [reach, most, lane] = lengths.map(|length| hold.words().length(length));
                format!(
                    "{} takes a reach of {reach} past other cargo, over the limit of {most}. \
                     Load it earlier, or leave a lane {lane} wide to it.",
                    hold.name(step)
                )
            });
        }
    }
}
