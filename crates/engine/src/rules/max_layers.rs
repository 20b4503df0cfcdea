//! An unbroken pile of one family is no taller than any piece in it allows, counted from that piece.
//!
//! A block that ends its family's pile is steered to go high, unless other cargo is there to go on top.

use std::cmp::Ordering;

use super::families;
use super::interface::{BlockRule, HoldRule, Rule, Steering};
use super::questions::{Prospect, Setting, Trial};
use super::terms::Terms;
use crate::block::{GridLimits, Notes, PlacedBlock, Proposal};
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Grid, Region};
use crate::instance::{Kind, Order, Pose};
use crate::stow::{ANY_NUMBER, Role, Scene, Stow};
use loadwright_model::{Family, Item, Reason, Request, X, Y, Z};

pub struct MaxLayers;

pub struct LayerLimits {
    /// For each block, the height that its own family can still add on its top, and the volume of all other families.
    tops: Notes<Option<(f32, f32)>>,
    /// Each family on offer, with its volume.
    offered: Vec<(Family, f32)>,
}

/// A grid, and the layers of its family that may still go on it. Below 0 it is past a limit, and takes nothing at all.
#[derive(Clone, Copy)]
pub struct Tier {
    /// With the support tolerance over it.
    region: Region,
    family: Family,
    spare: i32,
}

pub fn is_limited(item: &Item) -> bool {
    item.max_layers.is_some()
}

fn most_layers(order: &Order, pose: &Pose) -> i32 {
    order.item_in(pose).max_layers.map_or(ANY_NUMBER, |most| most.min(ANY_NUMBER as u32).cast_signed())
}

impl Tier {
    /// On whichever of these it rests on.
    fn new<'a>(order: &Order, grid: &Grid, others: impl Iterator<Item = &'a Self>) -> Self {
        let (pose, mut region) = (order.pose(grid.pose), grid.region());
        let under =
            others.filter(|other| other.carries(&region) && (other.family == pose.family || other.spare < 0));
        let most = under.map(|other| other.spare).fold(most_layers(order, pose), i32::min);
        region.hi[Z] += order.tolerance;
        Self { region, family: pose.family, spare: (most - grid.counts[Z]).max(-1) }
    }

    /// On its top, or in a groove that it makes.
    fn carries(&self, region: &Region) -> bool {
        (self.region.lo[Z] + 1..=self.region.hi[Z]).contains(&region.lo[Z]) && self.region.shades(region)
    }
}

/// Adds grids that come [`lowest_first`], and says whether all limits hold.
fn pile_up(order: &Order, tiers: &mut Vec<Tier>, grids: &[Grid]) -> bool {
    grids.iter().fold(true, |holds, grid| {
        let tier = Tier::new(order, grid, tiers.iter().filter(|_| grid.at[Z] > 0));
        tiers.push(tier);
        holds && tier.spare >= 0
    })
}

/// Rows in each other's grooves do not come in that order.
fn lowest_first(grids: impl Iterator<Item = Grid>) -> Vec<Grid> {
    let mut grids: Vec<Grid> = grids.collect();
    grids.sort_by_key(|grid| grid.at[Z]);
    grids
}

impl Rule for MaxLayers {
    type InHold = LayerLimits;

    fn new(request: &Request) -> Option<Self> {
        request.ordered().any(is_limited).then_some(Self)
    }

    fn in_hold(&self, Setting { cargo, .. }: &Setting, terms: &mut Terms) -> Option<LayerLimits> {
        cargo.poses().find(|pose| cargo.order.item_in(pose).max_layers.is_some())?;
        (terms.refuses_places, terms.minds_piles) = (true, true);
        let lot = |(kind, count): (&Kind, u32)| {
            (cargo.order.pose(kind.poses.start).family, kind.volume as f32 * count as f32)
        };
        Some(LayerLimits { tops: Notes::default(), offered: cargo.offered().map(lot).collect() })
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        a.max_layers.cmp(&b.max_layers).then_with(|| families::compare(a, b, is_limited))
    }
}

impl HoldRule for LayerLimits {
    type State = Vec<Tier>;
    /// Those that are level with the room's floor, or hang over it.
    type Survey = Vec<Tier>;

    const REASON: Explanation = explanation(
        Reason::Stacking,
        "The room that is left is on top of its own family, which has all the layers that it allows. Add a vehicle.",
    );

    fn survey(&self, tiers: &Vec<Tier>, near: &mut Vec<Tier>, _: Scene, _: &Stow, room: &Region) {
        near.clear();
        near.extend(tiers.iter().filter(|tier| tier.region.hi[Z] >= room.lo[Z] && tier.region.shades(room)));
    }

    fn allows(&self, _: &mut Vec<Tier>, near: &Vec<Tier>, trial: &Trial) -> bool {
        if near.is_empty() {
            return true;
        }
        let mut tiers = near.clone();
        let holds = pile_up(&trial.scene.cargo.order, &mut tiers, &lowest_first(trial.grids()));
        // One that slips under its own family would lengthen a pile from below.
        let slips_under =
            |own: &Tier| near.iter().any(|other| other.family == own.family && own.carries(&other.region));
        holds && !tiers[near.len()..].iter().any(slips_under)
    }

    fn place(&self, tiers: &mut Vec<Tier>, scene: Scene, stow: &mut Stow, placed: &PlacedBlock) {
        let holds = pile_up(&scene.cargo.order, tiers, &lowest_first(placed.grids(scene.blocks)));
        // Nothing new may weigh on a pile that was too tall when it came aboard, by whatever path.
        if stow.stowed.last().is_some_and(|stowed| stowed.role == Role::Aboard)
            && (!holds || tiers[0].spare < 0)
        {
            tiers.iter_mut().for_each(|tier| tier.spare = -1);
        }
    }

    fn work(&self, tiers: &Vec<Tier>, _: u64, pieces: u64) -> u64 {
        30 + 2 * tiers.len() as u64 + 2 * pieces.min(100)
    }
}

impl BlockRule for LayerLimits {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {
        limits.layers = limits.layers.min(most_layers(order, pose));
    }

    fn accepts(&mut self, Proposal { order, id, block, grids }: Proposal) -> bool {
        let (mut tiers, grids) = (Vec::with_capacity(grids.len()), &lowest_first(grids.iter().copied()));
        let holds = pile_up(order, &mut tiers, grids);
        let tops = tiers.iter().zip(grids).filter(|(_, grid)| grid.region().hi[Z] == block.size[Z]);
        let top = tops.min_by_key(|(tier, _)| tier.spare).filter(|(tier, _)| tier.spare < ANY_NUMBER / 2);
        let room = |(tier, grid): (&Tier, &Grid)| {
            let others = self.offered.iter().filter(|lot| lot.0 != tier.family).map(|lot| lot.1).sum();
            (tier.spare as f32 * grid.piece[Z] as f32, others)
        };
        self.tops.set(id, top.map(room));
        holds
    }
}

impl Steering for LayerLimits {
    fn penalty(&self, _: &Vec<Tier>, _: &Vec<Tier>, prospect: &Prospect) -> f32 {
        let Some((by_kin, others)) = self.tops[prospect.id] else { return 0.0 };
        let size = prospect.block.size;
        families::for_closed_top(prospect, by_kin + others / (size[X] as f32 * size[Y] as f32))
    }
}
