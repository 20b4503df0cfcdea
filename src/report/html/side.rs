//! The side that a load goes in from, so that its walls are drawn as the loader sees them.

use super::steps::Part;
use super::view::Eye;
use crate::api::v1::{self, Access};
use crate::model::{Cuboid, X, Z};

/// A part is compared with so many before it.
const MOST_LOOKED_BACK: usize = 200;

/// Of the sides that open, the one from which most parts have a straight way in. In a tie it is the rear.
pub fn loading_side(vehicle: &v1::Vehicle, parts: &[Part]) -> Eye {
    let opens =
        |side| vehicle.access().any(|own| own == side) || side == Access::Rear && vehicle.access.is_empty();
    let doors = |side| vehicle.openings.iter().filter(move |door| door.access() == side);
    let sides = [
        (Access::Rear, Eye::Door),
        (Access::Left, Eye::Left),
        (Access::Right, Eye::Right),
        (Access::Top, Eye::Above),
    ];
    let mut sides: Vec<_> =
        sides.into_iter().filter(|&(side, _)| opens(side) || doors(side).count() > 0).collect();
    // Every part has a way in from the top, though few loads go in there while there is a door.
    if sides.len() > 1 {
        sides.retain(|&(side, _)| side != Access::Top);
    }
    let outlines: Vec<_> = parts.iter().map(|part| part.grid.outline()).collect();
    let barred = |&(side, eye): &(Access, Eye)| {
        let is_barred = |&(index, part): &(usize, &Part)| {
            let (place, [length, width, height]) = (&outlines[index], part.grid.piece().map(|mm| mm as u32));
            let passes = match side {
                Access::Rear => {
                    vehicle.door.is_none_or(|it| height <= it.height_mm && length.min(width) <= it.width_mm)
                }
                _ => opens(side) || doors(side).any(|door| is_within(door, place)),
            };
            let is_in_the_way = |other: &Cuboid| {
                eye.nearness(other) > eye.nearness(place)
                    && eye.axes().iter().all(|&axis| other.shared(place, axis) > 0)
            };
            !passes || outlines[index.saturating_sub(MOST_LOOKED_BACK)..index].iter().any(is_in_the_way)
        };
        if sides.len() > 1 { parts.iter().enumerate().filter(is_barred).count() } else { 0 }
    };
    sides.iter().copied().min_by_key(barred).map_or(Eye::Door, |(_, eye)| eye)
}

fn is_within(door: &v1::Opening, place: &Cuboid) -> bool {
    door.x_mm <= place.at[X]
        && place.end(X) <= door.x_mm.saturating_add(door.length_mm)
        && place.end(Z) <= door.height_mm
}
