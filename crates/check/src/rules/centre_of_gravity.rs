//! At departure, the cargo's centre of gravity is near the middle and low enough.

use super::CENTRE_ROUNDING;
use crate::words::rounded;
use crate::{Findings, Hold, percent};
use loadwright_model::{Figures, Rule, X, Y, Z};

pub fn check(hold: &Hold, figures: &Figures, findings: &mut Findings) {
    let Some(centre) = figures.centre_of_gravity else { return };
    let constraints = &hold.request.constraints;
    let limits = [
        (
            X,
            constraints.max_cog_offset_length_percent,
            "length",
            ["ahead of the middle", "behind the middle"],
        ),
        (Y, constraints.max_cog_offset_width_percent, "width", ["left of the middle", "right of the middle"]),
        (Z, constraints.max_cog_height_percent, "height", ["above the floor"; 2]),
    ];
    for (axis, limit, dimension, directions) in limits {
        let size = f64::from(hold.vehicle.size[axis]);
        let offset = if axis == Z { centre[Z] } else { centre[axis] - size / 2.0 };
        let share = percent(offset.abs(), size);
        if let Some(limit) = limit.filter(|&limit| share > limit + CENTRE_ROUNDING) {
            findings.add(Rule::CentreOfGravity, None, || {
                format!(
                    "The centre of gravity is {} {}: {}% of the hold's {dimension}, and the limit is {limit}%.",
                    hold.words().rough_length(offset.abs()),
                    directions[usize::from(offset > 0.0)],
                    rounded(share)
                )
            });
        }
    }
}
