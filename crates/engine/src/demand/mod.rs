//! Cargo that is wanted only together with other cargo: groups and kits. They say what a load may consist of, not where.

mod groups;
mod kits;
mod rations;

use std::cmp::Ordering;

pub use self::kits::lacks_parts;

use self::groups::{Groups, GroupsInHold, Progress};
use self::kits::Kits;
use self::rations::{KitsOfHold, Tally};
use crate::block::{Block, BlockId, GridLimits, Join, PlacedBlock, Proposal};
use crate::explanation::{Explanation, Finding};
use crate::instance::{Cargo, Hold, Kind, Order, Pose, Ties, Unit};
use crate::stow::{Scene, Stow};
use loadwright_model::{Item, Request};

pub struct Demand {
    groups: Option<Groups>,
    kits: Option<Kits>,
}

/// The same for the cargo of one hold.
pub struct HoldDemand {
    groups: Option<GroupsInHold>,
    kits: Option<KitsOfHold>,
}

/// How far a load under way has come with each group and kit.
#[derive(Clone, Default)]
pub struct Fulfilment {
    groups: Progress,
    kits: Tally,
}

impl Demand {
    pub fn new(request: &Request) -> Self {
        Self { groups: Groups::new(request), kits: Kits::new(request) }
    }

    pub fn in_hold(&self, hold: &Hold, cargo: &Cargo) -> HoldDemand {
        let kits = self.kits.as_ref().and_then(|kits| KitsOfHold::new(kits, hold, cargo));
        HoldDemand { groups: GroupsInHold::new(hold, cargo), kits }
    }

    /// The only loads aboard that the item may join, where it may not go in an empty vehicle.
    pub fn tied_to(&self, item: &Item) -> Option<&[usize]> {
        self.groups.as_ref()?.tied_to(item)
    }

    /// Whether the item is free to go in this unit, as far as what is aboard already has a say.
    pub fn lets_join(&self, item: &Item, unit: Unit) -> bool {
        self.tied_to(item).is_none_or(|loads| unit.aboard.is_some_and(|load| loads.contains(&load)))
    }

    /// Whether this load aboard has part of a kit, and gains none of the rest in these kinds.
    pub fn is_owed(&self, order: &Order, aboard: usize, cargo: &[(u32, u32)]) -> bool {
        self.kits.as_ref().is_some_and(|kits| kits.is_owed(order, aboard, cargo))
    }

    /// A truer reason for pieces that stay behind than the one that a single piece of them would get.
    pub fn explain(&self, order: &Order, kind: &Kind, finding: Finding) -> Option<Explanation> {
        let by_group = self.groups.as_ref().and_then(|groups| groups.explain(order, kind, finding));
        by_group.or_else(|| self.kits.as_ref()?.explain(kind, finding))
    }
}

impl Ties for Demand {
    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        let by_kit = || self.kits.as_ref().map_or(Ordering::Equal, |kits| kits.shares(a).cmp(kits.shares(b)));
        a.group.cmp(&b.group).then_with(by_kit)
    }

    fn kit(&self, item: &Item) -> Option<usize> {
        Some(self.kits.as_ref()?.shares(item).first()?.kit)
    }

    fn surplus(&self, item: &Item) -> u32 {
        self.kits.as_ref().map_or(0, |kits| kits.surplus(item))
    }

    fn bundle<'a>(&self, item: &'a Item) -> Option<&'a str> {
        self.groups.as_ref()?.bundle(item)
    }
}

impl HoldDemand {
    /// Whether any piece can go without the others.
    pub fn is_free(&self) -> bool {
        self.groups.is_none() && self.kits.is_none()
    }

    pub fn limit_grid(&self, pose: &Pose, limits: &mut GridLimits) {
        self.kits.iter().for_each(|kits| kits.limit_grid(pose, limits));
    }

    pub fn may_join(&self, join: Join) -> bool {
        self.kits.as_ref().is_none_or(|kits| kits.may_join(join))
    }

    pub fn note(&mut self, proposal: Proposal) {
        self.kits.iter_mut().for_each(|kits| kits.note(proposal));
    }

    /// Whether the block leaves room and payload for the groups that are under way.
    #[inline]
    pub fn admits(&self, so_far: &Fulfilment, stow: &Stow, block: &Block) -> bool {
        self.groups.as_ref().is_none_or(|groups| groups.admits(&so_far.groups, stow, block))
    }

    pub fn place(&self, so_far: &mut Fulfilment, scene: Scene, stow: &mut Stow, placed: &PlacedBlock) {
        self.groups.iter().for_each(|groups| groups.place(&mut so_far.groups, scene, stow, placed));
        self.kits.iter().for_each(|kits| kits.place(&mut so_far.kits, stow, placed));
    }

    /// Of one survey, or of trying or placing so many pieces.
    #[inline]
    pub fn work(&self, pieces: u32) -> u64 {
        10 * u64::from(self.groups.is_some()) + self.kits.as_ref().map_or(0, |kits| kits.work(pieces))
    }

    /// How well a block could wait, in steps of priority.
    #[inline]
    pub fn leisure(&self, so_far: &Fulfilment, id: BlockId, block: &Block) -> f32 {
        self.groups.as_ref().map_or(0.0, |_| so_far.groups.leisure(block))
            + self.kits.as_ref().map_or(0.0, |kits| kits.leisure(&so_far.kits, id))
    }

    /// Takes out of stock what is past so many of each kit. Empty rations are the largest that are worth a try.
    pub fn ration(&self, so_far: &mut Fulfilment, stow: &mut Stow, rations: &[u32]) {
        self.kits.iter().for_each(|kits| kits.ration(&mut so_far.kits, stow, rations));
    }

    /// For another try, after so many `tries` at a load that breaks a kit.
    pub fn smaller_rations(&self, so_far: &Fulfilment, tries: usize) -> Option<Vec<u32>> {
        self.kits.as_ref()?.smaller_rations(&so_far.kits, tries)
    }

    /// The groups that are not whole, in ascending order, each with the share of it that is aboard.
    pub fn lacking(&self, so_far: &Fulfilment) -> Vec<(u32, f32)> {
        self.groups.as_ref().map_or_else(Vec::new, |groups| groups.lacking(&so_far.groups))
    }

    pub fn audit(&self, so_far: &Fulfilment, scene: Scene, stow: &Stow) {
        self.groups.iter().for_each(|groups| groups.audit(&so_far.groups, scene, stow));
    }
}

impl Fulfilment {
    /// Whether a load may consist of the stow's first `blocks` regions.
    pub fn may_end(&self, blocks: usize) -> bool {
        [&self.groups.broken_at, &self.kits.broken_at].iter().all(|at| at.binary_search(&blocks).is_err())
    }
}
