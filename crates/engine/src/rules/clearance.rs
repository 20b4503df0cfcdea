//! Some pieces keep a gap to every piece beside them.
//!
//! Their blocks are columns with that gap between them, and the algorithms keep it free around each block. What is
//! left to do here is to move a block off the neighbours that want less of a gap than it does.

use std::cmp::Ordering;

use super::interface::{BlockRule, HoldRule, Positioning, Rule};
use super::questions::{Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::{GridLimits, Join, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::Region;
use crate::instance::{Order, Pose};
use crate::stow::{Scene, Stow};
use loadwright_model::{Item, Reason, Request, Z};

/// Each column is a grid of its own, which every other rule has to look at.
const MOST_COLUMNS: i32 = 48;

pub struct Clearance;

pub struct Gaps {
    /// Of any cargo that the hold could come to have.
    widest: i32,
}

impl Rule for Clearance {
    type InHold = Gaps;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(|item| item.clearance > 0).then_some(Self)
    }

    fn in_hold(&self, Setting { cargo, .. }: &Setting, terms: &mut Terms) -> Option<Gaps> {
        let gaps = cargo.offered().chain(cargo.at_start()).map(|(kind, _)| kind.gap);
        let widest = gaps.max().filter(|&widest| widest > 0)?;
        terms.refuses_places = true;
        Some(Gaps { widest })
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.clearance.cmp(&b.clearance)
    }
}

impl Clearance {
    pub(super) fn gap(&self, item: &Item) -> i32 {
        item.clearance.cast_signed()
    }
}

impl HoldRule for Gaps {
    type State = ();
    /// The cargo near the room, each with its own gap.
    type Survey = Vec<(Region, i32)>;

    const REASON: Explanation = explanation(
        Reason::Clearance,
        "The room that is left is too near other cargo. Add a vehicle, or ask for less clearance.",
    );

    fn survey(&self, (): &(), near: &mut Self::Survey, scene: Scene, stow: &Stow, room: &Region) {
        let halo = room.with_gap(self.widest);
        let cargo = stow.cargo(scene.hold).filter(|(region, _)| region.overlaps(&halo));
        near.clear();
        near.extend(cargo.map(|(region, stowed)| (*region, scene.blocks[stowed.block].gap)));
    }

    fn allows(&self, (): &mut (), near: &Self::Survey, trial: &Trial) -> bool {
        kept_free(near, trial).all(|halo| !halo.overlaps(&trial.placed.region))
    }

    fn work(&self, (): &(), blocks: u64, pieces: u64) -> u64 {
        if pieces == 0 { 20 + 2 * blocks } else { 40 }
    }
}

impl BlockRule for Gaps {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {
        if order.kinds[pose.kind as usize].gap > 0 {
            limits.columns = limits.columns.min(MOST_COLUMNS);
        }
    }

    fn may_join(&self, Join { blocks, pair: [first, second], axis }: Join) -> bool {
        blocks[first].gap == blocks[second].gap && (axis == Z || blocks[first].gap == 0)
    }

    fn accepts(&mut self, Proposal { block, grids, .. }: Proposal) -> bool {
        block.gap == 0 || grids.iter().filter(|grid| grid.at[Z] == 0).count() <= MOST_COLUMNS as usize
    }
}

impl Positioning for Gaps {
    fn moves(&self) -> Moves {
        Moves::ASIDE
    }

    fn narrow(&self, (): &(), near: &Self::Survey, trial: &Trial, room: Region) -> Option<Region> {
        let place = &trial.placed.region;
        let mut too_near = kept_free(near, trial).filter(|halo| halo.overlaps(place));
        too_near.try_fold(room, |room, halo| place.nearest(room.parts_beside(&halo)))
    }
}

/// Each neighbour with the gap that this block has to leave it.
fn kept_free(near: &[(Region, i32)], trial: &Trial) -> impl Iterator<Item = Region> {
    let own = trial.block.gap;
    near.iter().map(move |(region, gap)| region.with_gap(own.max(*gap)))
}
