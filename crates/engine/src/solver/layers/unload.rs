//! What a later pass takes out of a load, in order to lay that part anew.

use fastrand::Rng;

use super::catalogue::Catalogue;
use crate::block::PlacedBlock;
use crate::geometry::Region;
use crate::maths::pick;
use loadwright_model::{X, Y, Z};

/// For this share of the search, passes rebuild the load from some point to the door. Later ones mend it here and there.
pub const BUILDING: f32 = 0.5;

/// A load with some of its blocks taken out.
#[derive(Default)]
pub struct Remainder {
    pub kept: Vec<PlacedBlock>,
    /// The heights at which there may be room now.
    pub heights: Vec<i32>,
    /// Where there may be room now.
    pub bounds: Region,
    taken: Vec<Region>,
}

impl Remainder {
    /// Takes out the unwanted blocks, and all that lies over them.
    pub fn unload(&mut self, placed_blocks: &[PlacedBlock], is_unwanted: impl Fn(&PlacedBlock) -> bool) {
        self.kept.clear();
        self.heights.clear();
        self.taken.clear();
        let mut bounds = Region::NOTHING;
        for placed in placed_blocks {
            let region = &placed.region;
            let is_under = |taken: &Region| taken.shades(region) & (taken.hi[Z] <= region.lo[Z]);
            let is_near = bounds.shades(region);
            if is_unwanted(placed) || is_near && self.taken.iter().any(is_under) {
                bounds = bounds.around(region);
                self.taken.push(*region);
            } else {
                self.kept.push(*placed);
            }
        }
        self.bounds = bounds;
        let kept_tops = self.kept.iter().map(|placed| &placed.region).filter(|region| region.shades(&bounds));
        let uncovered = kept_tops.filter(|region| {
            self.taken.iter().any(|taken| taken.shades(region) & (taken.lo[Z] == region.hi[Z]))
        });
        self.heights.extend(uncovered.map(|region| region.hi[Z]));
    }

    /// Adds the floor and the tops of what was there from the start.
    pub fn open_ground(&mut self, catalogue: &Catalogue) {
        let start = &catalogue.problem.start.regions;
        self.heights.extend(start.iter().map(|region| region.hi[Z]));
        if self.kept.is_empty() {
            self.bounds = catalogue.problem.hold.walls();
        }
        if self.kept.is_empty()
            || catalogue.problem.rules.steers
            || self.taken.iter().any(|taken| taken.lo[Z] == 0)
        {
            self.heights.push(0);
        }
    }

    /// Adds every other surface, since the cargo that came out may fit there.
    pub fn open_all(&mut self) {
        self.heights.extend(self.kept.iter().map(|placed| placed.region.hi[Z]).chain([0]));
    }
}

/// Up to three parts of the hold to clear. `progress` runs from 0 to 1 over the search.
pub fn draw_parts(
    catalogue: &Catalogue,
    placed_blocks: &[PlacedBlock],
    progress: f32,
    random: &mut Rng,
) -> [Region; 3] {
    let hold = catalogue.problem.hold.walls();
    let mut parts = [Region::NOTHING; 3];
    if placed_blocks.is_empty() {
        return parts;
    }
    if progress < BUILDING || random.u8(..20) == 0 {
        // The load grows from the cab, so its far end is settled last.
        let end = placed_blocks.iter().map(|placed| placed.region.hi[X]).max().unwrap_or(0) as f32;
        let share =
            if progress < BUILDING { progress / BUILDING + 0.3 * (random.f32() - 0.5) } else { random.f32() };
        parts[0] = Region { lo: [(end * share.min(0.99)) as i32, 0, 0], ..hold };
        return parts;
    }
    for part in parts.iter_mut().take(1 + pick(random, 3)) {
        let reach = [X, Y].map(|_| (1.5 * random.f32() * random.f32() / catalogue.scale) as i32);
        *part = placed_blocks[pick(random, placed_blocks.len())].region.grown([reach[X], reach[Y], 0]);
        part.lo[Z] = part.hi[Z] - 1;
        part.hi[Z] = hold.hi[Z];
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_comes_out_with_all_that_it_carries() {
        let placed =
            |block, at, size| PlacedBlock { block, region: Region::new(at, size), mirrored: [false; 2] };
        let placed_blocks = [
            placed(0, [0, 0, 0], [4, 1, 1]),
            placed(1, [0, 0, 1], [2, 1, 1]),
            placed(2, [2, 0, 1], [2, 1, 1]),
            placed(3, [1, 0, 2], [2, 1, 1]),
            placed(4, [2, 0, 3], [1, 1, 1]),
        ];
        let mut remainder = Remainder::default();
        remainder.unload(&placed_blocks, |placed| placed.block == 1);
        assert_eq!(
            (remainder.kept, remainder.heights),
            (vec![placed_blocks[0], placed_blocks[2]], vec![1, 2])
        );
    }
}
