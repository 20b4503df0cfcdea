//! Each piece rests on enough of its base.

use super::interface::{BlockRule, HoldRule, Rule};
use super::questions::{Setting, Trial};
use super::terms::Terms;
use crate::block::Join;
use crate::explanation::{Explanation, OBSTACLES, explanation};
use crate::geometry::{Grid, Region};
use crate::instance::{Order, Pose};
use crate::stow::{Scene, Stow};
use loadwright_model::{Form, Reason, Request, X, Y, Z};

/// A grid with more columns than this needs full support: judging each would take too long.
const MOST_FEET: u32 = 1024;

/// The search offers places where up to this much of a base leans on tops within the tolerance.
const LEANING_PERCENT: i64 = 50;

#[derive(Clone, Copy)]
pub struct Support {
    pub percent: i64,
    /// Tops this far below a base count too.
    tolerance: i32,
}

impl Rule for Support {
    type InHold = Self;

    fn new(request: &Request) -> Option<Self> {
        let percent = request.constraints.min_support_percent.into();
        (percent > 0).then_some(Self { percent, tolerance: 0 })
    }

    fn in_hold(&self, setting: &Setting, terms: &mut Terms) -> Option<Self> {
        let tolerance = setting.cargo.order.tolerance;
        terms.overhang_percent = (100 - self.percent).max(if tolerance > 0 { LEANING_PERCENT } else { 0 });
        Some(Self { tolerance, ..*self })
    }
}

impl Support {
    /// A cylinder in a groove touches no top. One part in a hundred is for the error in the area of a disc.
    pub(super) fn least_support(&self, order: &Order, pose: &Pose) -> i64 {
        let share = match pose.form {
            Form::Box => 1.0,
            _ if order.item_in(pose).may_roll() => 0.0,
            disc => 0.99 * disc.base_share(),
        };
        (f64::from(pose.size[X]) * f64::from(pose.size[Y]) * share) as i64 * self.percent / 100
    }
}

impl HoldRule for Support {
    type State = ();
    /// The tops within the tolerance below the room.
    type Survey = Vec<Region>;

    const REASON: Explanation = explanation(
        Reason::Support,
        "The room that is left has no level base that is large enough for it. Ask for less support, or add a vehicle.",
    );
    const ALONE: Explanation = OBSTACLES;

    fn survey(&self, (): &(), near: &mut Vec<Region>, scene: Scene, stow: &Stow, room: &Region) {
        near.clear();
        if self.tolerance > 0 {
            let is_near = |region: &Region| {
                (1..=self.tolerance).contains(&(room.lo[Z] - region.hi[Z])) && region.shades(room)
            };
            let blocks =
                (scene.hold.obstacles..stow.regions.len()).filter(|&index| is_near(&stow.regions[index]));
            let grids = blocks.flat_map(|index| stow.placed(index).grids(scene.blocks));
            near.extend(grids.map(|grid| grid.region()).filter(is_near));
        }
    }

    fn allows(&self, (): &mut (), near: &Vec<Region>, trial: &Trial) -> bool {
        let Some(tops) = trial.tops else { return true };
        let (block, percent) = (&trial.placed.region, self.percent);
        let on =
            |tops: &[Region], base: &Region| tops.iter().map(|top| top.shared_footprint(base)).sum::<i64>();
        // Each piece has to touch something before the tops near it count.
        let held = |base: &Region| match on(tops, base) {
            0 => 0,
            touched => touched + on(near, base),
        };
        let is_carried = |grid: Grid| {
            let region = grid.region();
            let (held_in_all, base) = (held(&region), region.footprint());
            if on(tops, &region) == base || held_in_all * 100 < base * percent || grid.columns() == 1 {
                return held_in_all * 100 >= base * percent;
            }
            grid.columns() <= MOST_FEET
                && grid.feet().all(|foot| held(&foot) * 100 >= foot.footprint() * percent)
        };
        on(tops, block) == block.footprint()
            || trial.grids().filter(|grid| grid.at[Z] == block.lo[Z]).all(is_carried)
    }

    fn work(&self, (): &(), blocks: u64, _: u64) -> u64 {
        if self.tolerance > 0 { 10 + blocks / 4 } else { 0 }
    }
}

impl BlockRule for Support {
    fn may_join(&self, Join { blocks, pair: [lower, upper], axis }: Join) -> bool {
        axis != Z || [X, Y].into_iter().all(|axis| blocks[upper].size[axis] <= blocks[lower].top[axis])
    }
}
