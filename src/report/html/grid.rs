//! Finds the rows, walls and blocks in a run of pieces, so that thousands of cartons draw as a few boxes.

use serde::Serialize;

use crate::api::v1;
use crate::model::{Cuboid, MAX_LENGTH, Scale, X, Y, Z};
use crate::report::place;

/// Pieces of one size that follow each other in the loading order, and fill a box.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    /// In a scale that holds the pieces' exact places, since rounded ones are not evenly spaced.
    first: Cuboid,
    scale: Scale,
    /// The first repeats the piece, the second that row, and the third that wall.
    pub repeats: Vec<Repeat>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Repeat {
    pub axis: usize,
    pub count: u32,
    /// Toward the origin.
    pub backward: bool,
}

impl Grid {
    /// Splits pieces into grids, and keeps their order.
    pub fn split<'a>(pieces: impl Iterator<Item = &'a v1::Placement> + Clone) -> Vec<Self> {
        let exact: Vec<_> = pieces.clone().map(v1::Placement::place_nm).collect();
        let holds_all = |scale: &Scale| {
            exact
                .as_flattened()
                .as_flattened()
                .iter()
                .all(|&nm| scale.holds(nm) && nm <= scale.nm(MAX_LENGTH))
        };
        let Some(scale) = Scale::ALL.into_iter().find(holds_all) else {
            return Self::split_places(&pieces.map(place).collect::<Vec<_>>(), Scale::MM);
        };
        let scaled = exact.iter().map(|place| place.map(|figures| figures.map(|nm| scale.at_most_nm(nm))));
        Self::split_places(&scaled.map(|[at, size]| Cuboid { at, size }).collect::<Vec<_>>(), scale)
    }

    fn split_places(mut places: &[Cuboid], scale: Scale) -> Vec<Self> {
        let mut grids = Vec::new();
        while let Some(&first) = places.first() {
            let mut grid = Self { first, scale, repeats: Vec::new() };
            while let Some(repeat) = grid.next_repeat(places) {
                grid.repeats.push(repeat);
            }
            places = &places[grid.pieces()..];
            grids.push(grid);
        }
        grids
    }

    pub fn pieces(&self) -> usize {
        self.repeats.iter().map(|repeat| repeat.count as usize).product()
    }

    /// Pieces along each axis.
    pub fn counts(&self) -> [u32; 3] {
        [X, Y, Z].map(|axis| {
            self.repeats.iter().find(|repeat| repeat.axis == axis).map_or(1, |repeat| repeat.count)
        })
    }

    /// In whole millimetres, to draw it.
    pub fn outline(&self) -> Cuboid {
        self.scale.in_whole_mm(self.bounds())
    }

    /// The extents of one piece, in millimetres.
    pub fn piece(&self) -> [f64; 3] {
        self.first.size.map(|length| self.scale.mm(length))
    }

    /// Along an axis, where the piece with this index starts, in millimetres. Past the last, where the grid ends.
    pub fn edge(&self, axis: usize, index: u32) -> f64 {
        self.scale.mm(self.bounds().at[axis] + index * self.first.size[axis])
    }

    pub fn is_in_whole_mm(&self) -> bool {
        self.scale == Scale::MM
    }

    fn bounds(&self) -> Cuboid {
        let mut outline = self.first;
        for &Repeat { axis, count, backward } in &self.repeats {
            let added = (count - 1) * self.first.size[axis];
            outline.size[axis] += added;
            outline.at[axis] -= if backward { added } else { 0 };
        }
        outline
    }

    /// How the pieces after this grid, which starts `places`, copy it along an axis that it does not span yet.
    fn next_repeat(&self, places: &[Cuboid]) -> Option<Repeat> {
        let (own, later) = places.split_at(self.pieces());
        let next = later.first()?;
        let axis = [X, Y, Z].into_iter().find(|&axis| next.at[axis] != self.first.at[axis])?;
        let backward = next.at[axis] < self.first.at[axis];
        let moved = |mut place: Cuboid, times: u32| {
            let (from, by) = (place.at[axis], times.checked_mul(place.size[axis])?);
            place.at[axis] = if backward { from.checked_sub(by) } else { from.checked_add(by) }?;
            Some(place)
        };
        let is_copy = |&(times, copy): &(u32, &[Cuboid])| {
            own.iter().zip(copy).all(|(&place, &copied)| moved(place, times) == Some(copied))
        };
        let count = (1..).zip(later.chunks_exact(own.len())).take_while(is_copy).last()?.0 + 1;
        (self.counts()[axis] == 1).then_some(Repeat { axis, count, backward })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn piece([x, y, z]: [u32; 3]) -> Cuboid {
        Cuboid { at: [x * 60, y * 40, z * 30], size: [60, 40, 30] }
    }

    #[test]
    fn a_block_and_a_part_wall_are_three_grids() {
        let wall = |x| (0..3).flat_map(move |z| (0..4).rev().map(move |y| piece([x, y, z])));
        let places: Vec<_> = (0..3).flat_map(wall).take(24 + 10).collect();
        let grids = Grid::split_places(&places, Scale::MM);
        assert_eq!(grids.iter().map(Grid::counts).collect::<Vec<_>>(), [[2, 4, 3], [1, 4, 2], [1, 2, 1]]);
        assert_eq!(grids[2].outline(), Cuboid { at: [120, 80, 60], size: [60, 80, 30] });
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

        #[test]
        fn each_grid_is_filled_by_its_own_pieces(cells in prop::collection::vec([0..3_u32, 0..2_u32, 0..2_u32], 0..60)) {
            let places: Vec<_> = cells.into_iter().map(piece).collect();
            let mut rest = &places[..];
            for grid in Grid::split_places(&places, Scale::MM) {
                let mut own = rest.split_off(..grid.pieces()).unwrap().to_vec();
                own.sort();
                own.dedup();
                prop_assert!(own.iter().all(|place| place.overlaps(&grid.outline())));
                prop_assert_eq!(own.iter().map(Cuboid::volume).sum::<u64>(), grid.outline().volume());
            }
            prop_assert!(rest.is_empty());
        }
    }
}
