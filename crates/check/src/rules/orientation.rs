//! A piece has its item's sizes, and stands in a way that the item allows.

use crate::{Findings, Hold};
use loadwright_model::{Rule, Side};

pub fn check(hold: &Hold, findings: &mut Findings) {
    for step in hold.new_steps() {
        let (item, side, placed) =
            (hold.item(step), hold.placements[step].vertical_side, hold.place(step).size);
        let [length, width, height] = item.size;
        let (side_name, unturned) = match side {
            Side::Length => ("length", [width, height, length]),
            Side::Width => ("width", [length, height, width]),
            Side::Height => ("height", [length, width, height]),
        };
        let is_turned = placed == [unturned[1], unturned[0], unturned[2]];
        if item.vertical_sides[side as usize] && (placed == unturned || (is_turned && !item.no_turn)) {
            continue;
        }
        findings.add(Rule::Orientation, Some(step), || {
            let (name, words) = (hold.name(step), hold.words());
            if !item.vertical_sides[side as usize] {
                format!("{name} may not stand with its {side_name} vertical.")
            } else if is_turned {
                format!("{name} may not be turned. Place it as {}.", words.sizes(unturned))
            } else {
                format!(
                    "{name} is placed as {}, but is {} with its {side_name} vertical.",
                    words.sizes(placed),
                    words.sizes(unturned)
                )
            }
        });
    }
}
