//! Cuts a pallet's building order into layers, in each of which no carton hides another from above.

use std::collections::HashMap;
use std::ops::Range;

use crate::api::v1;
use crate::model::{X, Y};
use crate::report::place;

/// A layer of cartons at different heights ends after this many, so that its drawing stays clear.
const MOST_UNEVEN: usize = 16;

/// Layers that look the same from above.
pub struct Alike {
    /// From 1.
    pub numbers: Vec<usize>,
    /// Of the first one's cartons, and of the two layers before it.
    pub steps: Range<usize>,
    pub below: Range<usize>,
}

pub fn of(cartons: &[v1::Placement]) -> Vec<Alike> {
    let (mut all, mut known) = (Vec::<Alike>::new(), HashMap::new());
    let mut starts = vec![0];
    while let Some(&start) = starts.last().filter(|&&start| start < cartons.len()) {
        let (rest, number) = (&cartons[start..], starts.len());
        let level = rest.iter().take_while(|it| it.z_mm == rest[0].z_mm).count();
        let covers = |upper: &v1::Placement, lower| {
            [X, Y].iter().all(|&axis| place(upper).shared(&place(lower), axis) > 0)
        };
        let joins = |&next: &usize| !rest[..next].iter().any(|earlier| covers(&rest[next], earlier));
        let count = level + (level..rest.len().min(MOST_UNEVEN)).take_while(joins).count();

        let look = rest[..count].iter().map(|it| {
            (&it.item_id, it.vertical_side, [it.x_mm, it.y_mm, it.length_mm, it.width_mm, it.height_mm])
        });
        let is_plain = count == level && rest[..count].iter().all(|it| it.item_id == rest[0].item_id);
        let index =
            if is_plain { *known.entry(look.collect::<Vec<_>>()).or_insert(all.len()) } else { all.len() };
        if index == all.len() {
            all.push(Alike {
                numbers: Vec::new(),
                steps: start..start + count,
                below: starts[number.saturating_sub(3)]..start,
            });
        }
        all[index].numbers.push(number);
        starts.push(start + count);
    }
    all
}

/// `4`, `1, 3, 5` or `2, 4, 6 … 40`.
pub fn list(numbers: &[usize]) -> String {
    let list = |numbers: &[usize]| numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    match numbers {
        [first, second, .., last]
            if numbers.len() > 6 && numbers.windows(2).all(|it| it[1] - it[0] == second - first) =>
        {
            format!("{} … {last}", list(&numbers[..3]))
        }
        _ => list(numbers),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn carton([x_mm, z_mm]: [u32; 2]) -> v1::Placement {
        v1::Placement { x_mm, z_mm, length_mm: 100, width_mm: 100, height_mm: 100, ..Default::default() }
    }

    #[test]
    fn a_layer_ends_where_a_carton_would_hide_another() {
        let cartons =
            [[0, 0], [100, 0], [50, 100], [0, 200], [100, 200], [0, 300], [100, 305], [0, 400]].map(carton);
        let layers: Vec<_> = of(&cartons).into_iter().map(|it| (list(&it.numbers), it.steps)).collect();
        let expected = [("1, 3", 0..2), ("2", 2..3), ("4", 5..7), ("5", 7..8)];
        assert_eq!(layers, expected.map(|(title, steps)| (title.to_owned(), steps)));
    }
}
