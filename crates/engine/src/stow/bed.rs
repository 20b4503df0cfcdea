//! The grids that a block would touch from above and from below, for the rules on what may rest on what.

use super::{Scene, Stow};
use crate::geometry::{Grid, Region};
use loadwright_model::Z;

/// Around one free room.
#[derive(Default)]
pub struct Bed {
    /// Level with its floor.
    pub under: Vec<Grid>,
    /// Those that hang over it.
    over: Vec<Grid>,
    tolerance: i32,
}

/// Whether the box of one grid stands on that of another, or within the tolerance over it.
pub fn stands_on(upper: &Grid, lower: &Grid, tolerance: i32) -> bool {
    let lower = lower.region();
    (0..=tolerance).contains(&(upper.at[Z] - lower.hi[Z])) && lower.shades(&upper.region())
}

impl Bed {
    pub fn gather(&mut self, scene: Scene, stow: &Stow, room: &Region) {
        self.under.clear();
        self.over.clear();
        self.tolerance = scene.cargo.order.tolerance;
        let lowest = room.lo[Z] - self.tolerance;
        let is_near = |region: &Region| region.hi[Z] >= lowest && region.shades(room);
        let blocks =
            (scene.hold.obstacles..stow.regions.len()).filter(|&index| is_near(&stow.regions[index]));
        for grid in blocks.flat_map(|index| stow.placed(index).grids(scene.blocks)) {
            match grid.region() {
                region if !is_near(&region) => {}
                region if region.hi[Z] <= room.lo[Z] => self.under.push(grid),
                _ => self.over.push(grid),
            }
        }
    }

    /// Whether `may_rest(upper, lower)` holds wherever one of these grids would touch the cargo around it.
    pub fn agrees(
        &self,
        mut grids: impl Iterator<Item = Grid>,
        may_rest: impl Fn(&Grid, &Grid) -> bool,
    ) -> bool {
        let agrees =
            |upper: &Grid, lower: &Grid| may_rest(upper, lower) || !stands_on(upper, lower, self.tolerance);
        self.under.is_empty() && self.over.is_empty()
            || grids.all(|grid| {
                self.under.iter().all(|lower| agrees(&grid, lower))
                    && self.over.iter().all(|upper| agrees(upper, &grid))
            })
    }

    /// Whether cargo that is there already would come to rest on one of these grids.
    pub fn would_rest_on(&self, mut grids: impl Iterator<Item = Grid>) -> bool {
        !self.over.is_empty()
            && grids.any(|grid| self.over.iter().any(|upper| stands_on(upper, &grid, self.tolerance)))
    }

    /// Of one survey, trial or placing.
    pub fn work(blocks: u64, pieces: u64) -> u64 {
        if pieces == 0 { 30 + 3 * blocks } else { 20 + pieces.min(100) }
    }
}
