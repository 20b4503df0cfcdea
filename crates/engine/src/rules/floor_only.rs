//! Some pieces stand only on the floor.

use std::cmp::Ordering;

use super::interface::{BlockRule, HoldRule, Rule, Steering};
use super::questions::{Prospect, Setting, Trial};
use super::terms::Terms;
use crate::block::{GridLimits, Join, Notes, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::instance::{Order, Pose};
use loadwright_model::{Item, Reason, Request, Z};

pub struct FloorOnly;

/// Whether each block has such a piece.
pub struct FloorOnlyBlocks(Notes<bool>);

impl Rule for FloorOnly {
    type InHold = FloorOnlyBlocks;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(|item| item.floor_only).then_some(Self)
    }

    fn in_hold(&self, Setting { cargo, .. }: &Setting, terms: &mut Terms) -> Option<FloorOnlyBlocks> {
        cargo.offered().find(|(kind, _)| cargo.order.item_of(kind).floor_only)?;
        (terms.refuses_places, terms.has_urgent_cargo) = (true, true);
        Some(FloorOnlyBlocks(Notes::default()))
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.floor_only.cmp(&b.floor_only)
    }
}

impl FloorOnly {
    pub(super) fn may_be_raised(&self, order: &Order, pose: &Pose) -> bool {
        !order.item_in(pose).floor_only || pose.sunk > 0
    }
}

impl HoldRule for FloorOnlyBlocks {
    type State = ();
    type Survey = ();

    const REASON: Explanation = explanation(
        Reason::Stacking,
        "It must stand on the floor, and the room that is left is higher up. Add a vehicle.",
    );
    const ALONE: Explanation = explanation(
        Reason::Obstacles,
        "It must stand on the floor, and no place was found for it there between the obstacles. Add another type of vehicle.",
    );

    fn allows(&self, (): &mut (), (): &(), Trial { placed, .. }: &Trial) -> bool {
        placed.region.lo[Z] == 0 || !self.0[placed.block]
    }
}

impl BlockRule for FloorOnlyBlocks {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {
        if order.item_in(pose).floor_only {
            limits.layers = 1;
        }
    }

    fn may_join(&self, Join { pair: [_, upper], axis, .. }: Join) -> bool {
        axis != Z || !self.0[upper]
    }

    fn accepts(&mut self, Proposal { order, id, grids, .. }: Proposal) -> bool {
        let mut grounded = grids.iter().filter(|grid| order.item_in(order.pose(grid.pose)).floor_only);
        self.0.set(id, grounded.clone().next().is_some());
        grounded.all(|grid| grid.at[Z] == 0)
    }
}

impl Steering for FloorOnlyBlocks {
    /// Other cargo can wait for a place higher up.
    fn penalty(&self, (): &(), (): &(), Prospect { outlook, id, .. }: &Prospect) -> f32 {
        match (self.0[*id], outlook.floor) {
            (true, 0) => 0.0,
            (true, _) => f32::INFINITY,
            (false, _) => 0.3 * outlook.urgency,
        }
    }
}
