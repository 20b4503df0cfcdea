//! By default, a piece that takes a machine to lift rests on no piece of another family under half its weight.

use std::cmp::Ordering;

use super::interface::{BlockRule, HoldRule, Rule};
use super::questions::{Setting, Trial};
use super::terms::Terms;
use crate::block::Proposal;
use crate::explanation::{Explanation, explanation};
use crate::geometry::{Grid, Region};
use crate::instance::{Order, Pose};
use crate::stow::{Bed, Scene, Stow, stands_on};
use loadwright_model::defaults::heaviest_on_top_g;
use loadwright_model::{Item, Reason, Request, Z};

pub struct HeavyOnLight;

fn may_rest(order: &Order, upper: &Grid, lower: &Grid) -> bool {
    HeavyOnLight.may_rest_on(order, order.pose(upper.pose), order.pose(lower.pose))
}

/// Whether some of these items is too heavy for another.
fn may_bind<'a>(items: impl Iterator<Item = &'a Item> + Clone) -> bool {
    items
        .clone()
        .filter_map(heaviest_on_top_g)
        .min()
        .is_some_and(|most| items.into_iter().any(|it| it.weight() > most))
}

impl Rule for HeavyOnLight {
    type InHold = Self;

    fn new(request: &Request) -> Option<Self> {
        (request.constraints.defaults.are_on() && may_bind(request.ordered())).then_some(Self)
    }

    fn in_hold(&self, Setting { cargo, .. }: &Setting, terms: &mut Terms) -> Option<Self> {
        if !may_bind(cargo.items().map(|(item, _)| item)) {
            return None;
        }
        (terms.refuses_places, terms.minds_piles) = (true, true);
        Some(Self)
    }

    fn reads_weights(&self) -> bool {
        true
    }

    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        (heaviest_on_top_g(a), a.stack_code).cmp(&(heaviest_on_top_g(b), b.stack_code))
    }

    fn may_rest_on(&self, order: &Order, upper: &Pose, lower: &Pose) -> bool {
        let most = heaviest_on_top_g(order.item_in(lower));
        upper.family == lower.family || most.is_none_or(|most| order.item_in(upper).weight() <= most)
    }
}

impl HoldRule for HeavyOnLight {
    type State = ();
    type Survey = Bed;

    const REASON: Explanation = explanation(
        Reason::Stacking,
        "The room that is left is on top of cargo under half its weight. \
         Add a vehicle, or give that cargo its `max_top_load_g`.",
    );

    fn survey(&self, (): &(), bed: &mut Bed, scene: Scene, stow: &Stow, room: &Region) {
        bed.gather(scene, stow, room);
    }

    fn allows(&self, (): &mut (), bed: &Bed, trial: &Trial) -> bool {
        bed.agrees(trial.grids(), |upper, lower| may_rest(&trial.scene.cargo.order, upper, lower))
    }

    fn work(&self, (): &(), blocks: u64, pieces: u64) -> u64 {
        Bed::work(blocks, pieces)
    }
}

impl BlockRule for HeavyOnLight {
    fn accepts(&mut self, Proposal { order, grids, .. }: Proposal) -> bool {
        let mut raised = grids.iter().filter(|upper| upper.at[Z] > 0);
        raised.all(|upper| {
            grids
                .iter()
                .all(|lower| !stands_on(upper, lower, order.tolerance) || may_rest(order, upper, lower))
        })
    }
}
