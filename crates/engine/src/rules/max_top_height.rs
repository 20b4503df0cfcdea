//! Some pieces stay low. They are steered to go in first, so that other cargo ends up on top of them.

use std::cmp::Ordering;

use super::interface::{BlockRule, HoldRule, Rule, Steering, VehicleRule};
use super::questions::{Prospect, Setting, Trial};
use super::terms::Terms;
use crate::block::{GridLimits, Notes, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::Grid;
use crate::instance::{Kind, Order, Pose};
use loadwright_model::{Item, Reason, Request, Z};

/// The share of a tactic's urgency that a block loses where it could have waited.
const LEISURE: f32 = 0.3;

pub struct MaxTopHeight;

pub struct LowBlocks {
    roof: i32,
    /// Among the limits of the cargo on offer.
    lowest: i32,
    blocks: Notes<Height>,
}

#[derive(Clone, Copy, Default)]
struct Height {
    /// The highest that the block may stand.
    floor: i32,
    /// The highest limit among its pieces that would take the room of those with the lowest.
    limit: i32,
}

pub fn limit(item: &Item) -> i32 {
    item.max_top_height.map_or(i32::MAX, u32::cast_signed)
}

impl Rule for MaxTopHeight {
    type InHold = LowBlocks;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(|item| item.max_top_height.is_some()).then_some(Self)
    }

    fn in_hold(&self, Setting { hold, cargo, .. }: &Setting, terms: &mut Terms) -> Option<LowBlocks> {
        let of_lot = |(kind, _): (&Kind, u32)| limit(cargo.order.item_of(kind));
        let lowest = cargo.offered().map(of_lot).min().filter(|&lowest| lowest < hold.room.hi[Z])?;
        (terms.refuses_places, terms.has_urgent_cargo, terms.minds_piles) = (true, true, true);
        Some(LowBlocks { roof: hold.room.hi[Z], lowest, blocks: Notes::default() })
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        limit(a).cmp(&limit(b))
    }
}

impl VehicleRule for MaxTopHeight {
    const NEVER: Explanation = explanation(
        Reason::MaxTopHeight,
        "Even on the floor, its top is higher than it may be. Raise that limit, or let it lie another way.",
    );

    fn takes(&self, order: &Order, pose: &Pose, _: usize) -> bool {
        pose.size[Z] <= limit(order.item_in(pose))
    }
}

impl HoldRule for LowBlocks {
    type State = ();
    type Survey = ();

    const REASON: Explanation = explanation(
        Reason::MaxTopHeight,
        "The room that is left is too high up for it. Add a vehicle, or raise its limit.",
    );

    fn allows(&self, (): &mut (), (): &(), Trial { placed, .. }: &Trial) -> bool {
        placed.region.lo[Z] <= self.blocks[placed.block].floor
    }
}

impl BlockRule for LowBlocks {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {
        let limit = limit(order.item_in(pose));
        let sunk =
            order.poses_of(&order.kinds[pose.kind as usize]).iter().filter(|other| other.side == pose.side);
        let nesting = sunk.map(|other| other.sunk).max().unwrap_or(0);
        (limits.size[Z], limits.layers) =
            (limits.size[Z].min(limit), limits.layers.min(limit / (pose.whole().size[Z] - nesting)));
    }

    fn accepts(&mut self, Proposal { order, id, grids, .. }: Proposal) -> bool {
        let of_grid = |grid: &Grid| limit(order.item_in(order.pose(grid.pose)));
        let floor = grids.iter().map(|grid| of_grid(grid) - grid.region().hi[Z]).min().unwrap_or(0);
        let low = grids.iter().filter(|grid| grid.at[Z] < self.lowest).map(of_grid);
        let limit = low.fold(self.lowest, i32::max).min(self.roof);
        self.blocks.set(id, Height { floor, limit });
        floor >= 0
    }
}

impl Steering for LowBlocks {
    /// The higher that a block may go, the longer it can wait.
    fn penalty(&self, (): &(), (): &(), Prospect { outlook, id, .. }: &Prospect) -> f32 {
        let Height { floor, limit } = self.blocks[*id];
        if outlook.floor > floor {
            return f32::INFINITY;
        }
        LEISURE * outlook.urgency * (limit - self.lowest) as f32 / (self.roof - self.lowest) as f32
    }
}
