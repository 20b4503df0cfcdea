//! Some pieces rest on no other family, and carry no other.
//!
//! Their blocks are steered to stand no wider than the rest of the family can build up to the roof.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::families;
use super::interface::{BlockRule, HoldRule, Rule, Steering};
use super::questions::{Prospect, Setting, Trial};
use super::terms::Terms;
use crate::block::{GridLimits, Join, Notes, PlacedBlock, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Grid, Region};
use crate::instance::{Order, Pose};
use crate::stow::{Bed, Scene, Stow, stands_on};
use loadwright_model::{Family, Item, Reason, Request, X, Y, Z};

pub struct StackAlike;

pub struct Families {
    /// Each family on offer, by its place in the next list.
    numbers: FxHashMap<Family, usize>,
    /// The volume on offer of each.
    volumes: Vec<f32>,
    /// For each block, the family that alone may go on its top, and the block's own volume of that.
    tops: Notes<Option<(usize, f32)>>,
}

pub fn keeps_to_family(item: &Item) -> bool {
    item.stack_alike
}

fn may_rest(order: &Order, upper: &Grid, lower: &Grid) -> bool {
    StackAlike.may_rest_on(order, order.pose(upper.pose), order.pose(lower.pose))
}

impl Rule for StackAlike {
    type InHold = Families;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(keeps_to_family).then_some(Self)
    }

    fn in_hold(&self, Setting { cargo, .. }: &Setting, terms: &mut Terms) -> Option<Families> {
        cargo.poses().find(|pose| cargo.order.item_in(pose).stack_alike)?;
        (terms.refuses_places, terms.minds_piles) = (true, true);
        let (mut numbers, mut volumes) = (FxHashMap::default(), Vec::new());
        for (kind, count) in cargo.offered() {
            let number = *numbers.entry(cargo.order.pose(kind.poses.start).family).or_insert(volumes.len());
            volumes.resize(numbers.len(), 0.0);
            volumes[number] += kind.volume as f32 * count as f32;
        }
        Some(Families { numbers, volumes, tops: Notes::default() })
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.stack_alike.cmp(&b.stack_alike).then_with(|| families::compare(a, b, keeps_to_family))
    }

    fn may_rest_on(&self, order: &Order, upper: &Pose, lower: &Pose) -> bool {
        upper.family == lower.family || ![upper, lower].iter().any(|pose| order.item_in(pose).stack_alike)
    }
}

impl Families {
    fn number(&self, order: &Order, grid: &Grid) -> Option<usize> {
        self.numbers.get(&order.pose(grid.pose).family).copied()
    }
}

impl HoldRule for Families {
    /// The volume of each family that is still in stock.
    type State = Vec<f32>;
    type Survey = Bed;

    const REASON: Explanation = explanation(
        Reason::Stacking,
        "The room that is left is on top of another family, and one of the two stacks only with its own. Add a vehicle.",
    );

    fn start(&self, left: &mut Vec<f32>) {
        left.clone_from(&self.volumes);
    }

    fn survey(&self, _: &Vec<f32>, bed: &mut Bed, scene: Scene, stow: &Stow, room: &Region) {
        bed.gather(scene, stow, room);
    }

    fn allows(&self, _: &mut Vec<f32>, bed: &Bed, trial: &Trial) -> bool {
        bed.agrees(trial.grids(), |upper, lower| may_rest(&trial.scene.cargo.order, upper, lower))
    }

    fn place(&self, left: &mut Vec<f32>, scene: Scene, _: &mut Stow, placed: &PlacedBlock) {
        for need in scene.blocks.needs(placed.block) {
            let kind = scene.cargo.kind(need.lot as usize);
            left[self.numbers[&scene.cargo.order.pose(kind.poses.start).family]] -=
                kind.volume as f32 * need.count as f32;
        }
    }

    fn work(&self, _: &Vec<f32>, blocks: u64, pieces: u64) -> u64 {
        Bed::work(blocks, pieces)
    }
}

impl BlockRule for Families {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {
        limits.keeps_to_family = order.item_in(pose).stack_alike;
    }

    /// Spares most of the blocks that [`Self::accepts`] would refuse.
    fn may_join(&self, Join { pair: [lower, upper], axis, .. }: Join) -> bool {
        axis != Z || self.tops[lower].zip(self.tops[upper]).is_none_or(|(lower, upper)| lower.0 == upper.0)
    }

    fn accepts(&mut self, Proposal { order, id, block, grids }: Proposal) -> bool {
        let closes = |grid: &&Grid| {
            grid.region().hi[Z] == block.size[Z] && order.item_in(order.pose(grid.pose)).stack_alike
        };
        let family = grids.iter().find(closes).and_then(|grid| self.number(order, grid));
        let own = grids.iter().filter(|grid| self.number(order, grid) == family);
        let volume = own.map(|grid| order.kind_of(grid).volume as f32 * grid.pieces() as f32).sum();
        self.tops.set(id, family.map(|family| (family, volume)));
        grids.iter().all(|grid| order.pose(grid.pose).family == order.pose(grids[0].pose).family)
            || grids.iter().all(|upper| {
                grids
                    .iter()
                    .all(|lower| may_rest(order, upper, lower) || !stands_on(upper, lower, order.tolerance))
            })
    }
}

impl Steering for Families {
    fn penalty(&self, left: &Vec<f32>, _: &Bed, prospect: &Prospect) -> f32 {
        let Some((family, own)) = self.tops[prospect.id] else { return 0.0 };
        let size = prospect.block.size;
        families::for_closed_top(prospect, (left[family] - own) / (size[X] as f32 * size[Y] as f32))
    }
}
