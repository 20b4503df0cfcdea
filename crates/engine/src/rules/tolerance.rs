//! A top that is within the support tolerance below a base counts as touching it, and so bears weight.
//!
//! The rules on what rests on what follow only what really touches. So where one of them is in force, no piece comes that near
//! to another without resting on it.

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
use loadwright_model::{Reason, Request, Z};

#[derive(Clone, Copy)]
pub struct Tolerance(i32);

impl Tolerance {
    fn parts_too_little(self, a: &Region, b: &Region) -> bool {
        (1..=self.0).contains(&(a.lo[Z] - b.hi[Z]).max(b.lo[Z] - a.hi[Z])) && a.shades(b)
    }
}

impl Rule for Tolerance {
    type InHold = Self;

    fn new(request: &Request) -> Option<Self> {
        let tolerance = request.constraints.support_tolerance_mm.cast_signed();
        let minds_contacts = || {
            Stacking::new(request).is_some()
                || FloorLoad::new(request).is_some()
                || StackAlike::new(request).is_some()
                || HeavyOnLight::new(request).is_some()
                || MaxLayers::new(request).is_some()
                || RoundSupport::new(request).is_some()
        };
        (tolerance > 0 && minds_contacts()).then_some(Self(tolerance))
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
