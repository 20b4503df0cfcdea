//! A piece sinks into an upright one of its family with the same footprint, and into nothing else.
//!
//! To the search, a sunk piece is a pose of its own: the lower box of the part that shows. A piece that can sink does.

use std::cmp::Ordering;

use super::families;
use super::interface::{BlockRule, HoldRule, Rule};
use super::questions::{Setting, Trial};
use super::terms::Terms;
use crate::block::Proposal;
use crate::geometry::{Grid, Region};
use crate::instance::Order;
use crate::stow::{Bed, Scene, Stow};
use loadwright_model::{Item, Request, Side, Z};

pub struct Nesting;

/// Whether a grid is sunk just where the grids under it take it in.
fn is_seated(order: &Order, grid: &Grid, others: &[Grid]) -> bool {
    let pose = order.pose(grid.pose);
    let depth = order.item_in(pose).nesting.cast_signed();
    if depth == 0 || pose.side != Side::Height {
        return true;
    }
    let takes_it = |lower: &&Grid| {
        let nest = order.pose(lower.pose);
        (nest.family, nest.side, lower.region().hi[Z]) == (pose.family, Side::Height, grid.at[Z])
            && lower.is_plumb_with(grid)
            && depth < nest.whole().size[Z]
    };
    let region = grid.region();
    let in_nests: i64 =
        others.iter().filter(takes_it).map(|lower| lower.region().shared_footprint(&region)).sum();
    in_nests == if pose.sunk > 0 { region.footprint() } else { 0 }
}

impl Rule for Nesting {
    type InHold = Self;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(Item::nests).then_some(Self)
    }

    fn in_hold(&self, Setting { cargo, .. }: &Setting, terms: &mut Terms) -> Option<Self> {
        cargo.offered().find(|(kind, _)| cargo.order.item_of(kind).nests())?;
        (terms.refuses_places, terms.minds_piles) = (true, true);
        Some(Self)
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.nesting.cmp(&b.nesting).then_with(|| families::compare(a, b, Item::nests))
    }

    fn compare_sides(&self, a: (&Item, Side), b: (&Item, Side)) -> Ordering {
        let may_nest =
            |(item, side): (&Item, Side)| side == Side::Height && (item.nests() || item.stack_code.is_some());
        may_nest(a).cmp(&may_nest(b))
    }
}

impl HoldRule for Nesting {
    type State = ();
    type Survey = Bed;

    fn survey(&self, (): &(), bed: &mut Bed, scene: Scene, stow: &Stow, room: &Region) {
        bed.gather(scene, stow, room);
    }

    fn allows(&self, (): &mut (), bed: &Bed, trial: &Trial) -> bool {
        let mut lowest = trial.grids().filter(|grid| grid.at[Z] == trial.placed.region.lo[Z]);
        lowest.all(|grid| is_seated(&trial.scene.cargo.order, &grid, &bed.under))
    }

    fn work(&self, (): &(), blocks: u64, pieces: u64) -> u64 {
        Bed::work(blocks, pieces)
    }
}

impl BlockRule for Nesting {
    fn accepts(&mut self, Proposal { order, grids, .. }: Proposal) -> bool {
        grids.iter().all(|grid| grid.at[Z] == 0 || is_seated(order, grid, grids))
    }
}
