//! A top that is within the support tolerance below a base counts as touching it, and so bears weight.
//!
//! The rules on what rests on what follow such contacts between boxes, unless some are so thin that a base could be that
//! near to several tops in one column. Where they cannot, no piece comes that near to another without resting on it.

use super::floor_load::FloorLoad;
use super::heavy_on_light::HeavyOnLight;
use super::interface::{BlockRule, HoldRule, Rule};
use super::max_layers::MaxLayers;
use super::questions::{Setting, Trial};
use super::round_support::RoundSupport;
use super::stack_alike::StackAlike;
use super::stacking::Stacking;
use super::terms::Terms;
use crate::block::Proposal;
use crate::explanation::{Explanation, explanation};
use crate::geometry::Region;
use loadwright_model::{Constraints, Item, Reason, Request, Shape, X, Y, Z};

#[derive(Clone, Copy)]
pub struct Tolerance(i32);

impl Tolerance {
    pub(super) fn where_contacts_count(request: &Request) -> Option<Self> {
        let Constraints { support_tolerance: tolerance, min_support_percent, .. } = request.constraints;
        let is_thin = |item: &Item| {
            let heights = [item.size[X], item.size[Y], item.size[Z] - item.nesting]
                .into_iter()
                .zip(item.vertical_sides);
            heights.into_iter().any(|(height, may_be_up)| may_be_up && height <= tolerance)
        };
        let is_beyond_them = |item: &Item| item.shape != Shape::Box || is_thin(item);
        let may_be_aboard = !request.loaded.is_empty()
            && request.ordered().any(|it| it.size.iter().any(|&mm| mm <= tolerance));
        (tolerance > 0
            && (min_support_percent == 0 || may_be_aboard || request.ordered().any(is_beyond_them)))
        .then_some(Self(tolerance.cast_signed()))
    }

    fn parts_too_little(self, a: &Region, b: &Region) -> bool {
        (1..=self.0).contains(&(a.lo[Z] - b.hi[Z]).max(b.lo[Z] - a.hi[Z])) && a.shades(b)
    }
}

impl Rule for Tolerance {
    type InHold = Self;

    fn new(request: &Request) -> Option<Self> {
        let minds_contacts = || {
            Stacking::new(request).is_some()
                || FloorLoad::new(request).is_some()
                || StackAlike::new(request).is_some()
                || HeavyOnLight::new(request).is_some()
                || MaxLayers::new(request).is_some()
                || RoundSupport::new(request).is_some()
        };
        Self::where_contacts_count(request).filter(|_| minds_contacts())
    }

    fn in_hold(&self, _: &Setting, terms: &mut Terms) -> Option<Self> {
        terms.refuses_places = true;
        Some(*self)
    }
}

impl HoldRule for Tolerance {
    type State = ();
    type Survey = ();

    const REASON: Explanation = explanation(
        Reason::Stacking,
        "In the room that is left, it would lean on cargo within the support tolerance. Add a vehicle.",
    );

    fn allows(&self, (): &mut (), (): &(), trial: &Trial) -> bool {
        let (stow, own) = (trial.stow, &trial.placed.region);
        let is_near = |other: &Region| {
            (own.lo[Z] - other.hi[Z]).max(other.lo[Z] - own.hi[Z]) <= self.0 && other.shades(own)
        };
        let near =
            (trial.scene.hold.obstacles..stow.regions.len()).filter(|&index| is_near(&stow.regions[index]));
        let mut others = near.flat_map(|index| stow.placed(index).grids(trial.scene.blocks));
        !others.any(|other| trial.grids().any(|grid| self.parts_too_little(&grid.region(), &other.region())))
    }

    fn work(&self, (): &(), blocks: u64, _: u64) -> u64 {
        10 + 2 * blocks
    }
}

impl BlockRule for Tolerance {
    fn accepts(&mut self, Proposal { grids, .. }: Proposal) -> bool {
        let regions = || grids.iter().map(|grid| grid.region());
        !regions().any(|a| regions().any(|b| self.parts_too_little(&a, &b)))
    }
}
