//! A pallet of one item: whole layers, then a part layer in the middle.

use std::cmp::Reverse;
use std::sync::Arc;

use super::batch::Lot;
use super::courses::{Course, centred};
use super::deck_hold::DeckHold;
use super::pyramid::pyramid;
use super::site::{Carton, Site};
use super::stack::Stack;
use super::tools::Tools;
use crate::context::Context;
use crate::pattern::{Mm2, Rect, in_grid};
use loadwright_model::{X, Y};

/// What to pile up.
#[derive(Clone, Copy)]
pub struct Pile {
    pub item: u32,
    pub most: u32,
    /// Leaves out a part layer that would lie on whole ones, so that the top is level.
    pub is_level: bool,
}

/// A way to lie, and its layers.
type Layers = (Carton, Arc<Course>);

impl Pile {
    /// A pallet that is kept for this item. `None` where no carton goes.
    pub async fn build(self, tools: &mut Tools<'_>, site: &Site) -> Option<Lot> {
        let mut deck = DeckHold::new(site.clone(), &[(self.item, self.most)], tools.cx.work());
        let stack = self.stack(tools, &mut deck).await;
        tools.finish(&deck, &stack, None)
    }

    /// With as many cartons as go, and then as low as it can be.
    pub async fn stack(self, tools: &mut Tools<'_>, deck: &mut DeckHold) -> Stack {
        let (site, weight) = (&deck.site.clone(), tools.request.items[self.item as usize].weight());
        let most = u64::from(self.most).min(site.load_g.checked_div(weight).unwrap_or(u64::MAX)) as usize;
        let cartons: Vec<Carton> = site.cartons(self.item).filter(|_| most > 0).collect();
        let mut sides: Vec<Layers> = Vec::new();
        for turns in cartons.chunk_by(|a, b| a.height == b.height) {
            let few = turns
                .iter()
                .filter_map(|carton| huddle(site, carton.base, most))
                .min_by_key(|layer| girth(layer));
            let course = match few {
                Some(first) => Arc::new(Course { first, second: None }),
                None => tools.course(site, &turns[0]).await,
            };
            sides.push((turns[0], course));
        }
        // Cylinders lie better in grooves than squarely, so a pyramid is the one to beat.
        let merit = |stack: &Stack| (stack.cartons.len(), Reverse(stack.height));
        let pyramids = cartons.iter().rev().map(|carton| pyramid(deck, carton, most, tools.cx.work()));
        let mut best = pyramids.max_by_key(merit).unwrap_or_else(|| deck.empty());
        let alone = sides.iter().map(|side| (usize::MAX, vec![(side, usize::MAX)]));
        let pairs = sides
            .iter()
            .flat_map(|lower| sides.iter().filter_map(move |upper| on_each_other(site, lower, upper)));
        let plans: Vec<_> = alone.chain(pairs).collect();
        for (promised, plan) in plans {
            // Crossed layers come first, so columns are built only where they hold more.
            let may_cross =
                plan.iter().any(|((carton, course), _)| carton.may_cross && course.second.is_some());
            for crosses in [true, false].into_iter().filter(|&crosses| may_cross || !crosses) {
                if plan.len() == 1 || promised.min(most) > best.cartons.len() {
                    let stack = self.stack_up(tools.cx, deck, &plan, most, crosses).await;
                    let is_all = stack.cartons.len() == most;
                    best = if merit(&stack) > merit(&best) { stack } else { best };
                    if is_all {
                        break;
                    }
                }
            }
        }
        best
    }

    /// Each entry of the plan gives at most so many layers.
    async fn stack_up(
        self,
        cx: &mut Context,
        deck: &mut DeckHold,
        plan: &[(&Layers, usize)],
        most: usize,
        crosses: bool,
    ) -> Stack {
        let mut stack = deck.empty();
        for &((carton, course), layers) in plan {
            let (left, each, crosses) =
                (most - stack.cartons.len(), course.first.len(), crosses && carton.may_cross);
            let (whole, bottom) =
                (Vec::from_iter(course.layers(crosses).take(layers.min(left / each))), stack.height);
            let has_room =
                deck.lay(cx, &mut stack, carton, &whole, bottom).await == whole.len() && whole.len() < layers;
            let wants_part = has_room && left % each > 0 && (!self.is_level || stack.cartons.is_empty());
            if let Some(layer) = course.layers(crosses).nth(whole.len() % 2).filter(|_| wants_part) {
                let (part, bottom) = (middle_of(&deck.site, layer, left % each), stack.height);
                let (moved, may_move) =
                    (centred(&deck.site, part.clone()), carton.may_cross || stack.cartons.is_empty());
                if !may_move || deck.lay(cx, &mut stack, carton, &[&moved], bottom).await == 0 {
                    deck.lay(cx, &mut stack, carton, &[&part], bottom).await;
                }
            }
        }
        stack
    }
}

/// The most cartons that fit under the roof with layers of one side on those of another, and the plan for that.
fn on_each_other<'a>(
    site: &Site,
    lower: &'a Layers,
    upper: &'a Layers,
) -> Option<(usize, Vec<(&'a Layers, usize)>)> {
    let cartons = |layers: i32| {
        let above = (site.roof_for(&upper.0) - layers * lower.0.height) / upper.0.height;
        layers as usize * lower.1.first.len() + above as usize * upper.1.first.len()
    };
    let layers = (1..=site.roof_for(&lower.0) / lower.0.height).max_by_key(|&layers| cartons(layers))?;
    (lower.0.height != upper.0.height)
        .then(|| (cartons(layers), vec![(lower, layers as usize), (upper, usize::MAX)]))
}

/// Too few cartons for a layer, close together in the middle of the deck. `None` where plain rows do not hold them.
fn huddle(site: &Site, base: Mm2, count: usize) -> Option<Vec<Rect>> {
    let floor = site.surface.size();
    if in_grid(floor, base) < count as u64 {
        return None;
    }
    let count = count as i32;
    let rows = |abreast: i32| (count + abreast - 1) / abreast;
    let fitting = (1..=count.min(floor[Y] / base[Y])).filter(|&abreast| rows(abreast) * base[X] <= floor[X]);
    let abreast = fitting.min_by_key(|&abreast| rows(abreast) * base[X] + abreast * base[Y])?;
    let spot = |index: i32| {
        let row = index / abreast;
        let missing = ((row + 1) * abreast - count).max(0);
        Rect::new([row * base[X], index % abreast * base[Y] + missing * base[Y] / 2], base)
    };
    Some(centred(site, (0..count).map(spot).collect()))
}

fn girth(layer: &[Rect]) -> i32 {
    Rect::around(layer.iter().copied()).size().iter().sum()
}

/// The cartons of a layer that are nearest to the middle of the deck.
fn middle_of(site: &Site, layer: &[Rect], count: usize) -> Vec<Rect> {
    let mut part = layer.to_vec();
    part.sort_by_key(|spot| {
        spot.way_to_middle_of(&site.surface).map(|mm| i64::from(mm).pow(2)).iter().sum::<i64>()
    });
    part.truncate(count);
    part.sort_unstable();
    part
}
