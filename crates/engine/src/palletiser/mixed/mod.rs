//! A pallet of several items: whole layers low, and single cartons on them by a beam search.

mod beam;
mod moves;
mod state;
mod supply;
mod weights;

use std::collections::BTreeSet;

use self::beam::beam;
use self::supply::Supply;
use super::batch::Lot;
use super::deck_hold::{DeckHold, Stock};
use super::pile::Pile;
use super::site::{Carton, Site};
use super::stack::Stack;
use super::tools::Tools;
use loadwright_model::{Item, Placement, Request, Z};

/// A layer covers at least this much of the deck, or its cartons go singly.
const LAYER_PERCENT: i64 = 78;
/// A layer is not put under single cartons that are this many times as dense.
const DENSER: f64 = 2.0;
/// The search aims at a height at which the cartons fill this much of the room.
const AIM: f64 = 0.82;

/// The building of one pallet.
pub struct MixedPallet {
    deck: DeckHold,
    /// What is not on the stack.
    pub stock: Stock,
    pub stack: Stack,
    /// How many of the first cartons are in whole layers.
    layered: usize,
    /// Whether a wider beam would have tried more.
    pub was_narrow: bool,
    pub has_layers: bool,
    /// No single carton goes lower.
    floor: i32,
}

impl MixedPallet {
    pub fn new(site: Site, stock: Stock, work: &mut u64) -> Self {
        let deck = DeckHold::new(site, &stock, work);
        Self { stack: deck.empty(), deck, stock, layered: 0, was_narrow: false, has_layers: true, floor: 0 }
    }

    /// Goes on from the first cartons of an earlier pallet. They are part of the stock.
    pub fn keep(&mut self, kept: &[Placement], layered: usize, work: &mut u64) {
        self.deck.rebuild(&mut self.stack, kept, work);
        self.take_from_stock(0);
        self.floor = kept.last().map_or(0, |last| last.place.at[Z].cast_signed() - self.deck.site.tolerance);
        (self.layered, self.has_layers) = (layered.min(self.stack.cartons.len()), false);
    }

    /// `random` varies the search. `None` where no carton goes, and where the deadline passes first.
    pub async fn build(
        &mut self,
        tools: &mut Tools<'_>,
        width: usize,
        mut random: Option<&mut fastrand::Rng>,
    ) -> Option<Lot> {
        let request = tools.request;
        if let ([(item, most)], true) = (&self.stock[..], self.stack.cartons.is_empty()) {
            self.stack =
                Pile { item: *item, most: *most, is_level: false }.stack(tools, &mut self.deck).await;
            self.take_from_stock(0);
            return tools.finish(&self.deck, &self.stack, Some(self.stack.cartons.len()));
        }
        // Priorities count only where cartons may stay behind for want of a deck. Each turn takes all from there up.
        let is_scarce = request.decks[self.deck.site.deck].count.is_some();
        let priority = |&(item, _): &(u32, u32)| {
            if is_scarce { request.items[item as usize].priority } else { i32::MIN }
        };
        let turns: BTreeSet<i32> = self.stock.iter().map(priority).collect();
        if self.has_layers {
            for (lot, carton) in
                layer_order(request, &self.deck.site, &self.stock, *turns.last()?).into_iter().rev()
            {
                self.lay(tools, lot, &carton).await;
            }
        }
        for turn in turns.into_iter().rev() {
            let stock: Stock =
                self.stock.iter().copied().filter(|lot| lot.1 > 0 && priority(lot) >= turn).collect();
            let (site, from) = (&self.deck.site, self.stack.cartons.len());
            let mut supply = Supply::new(request, site.clone(), &stock, random.as_deref_mut());
            let height = (self.stack.volume as f64 + volume_of(request, &stock)) / site.bounds.area() as f64;
            (supply.floor, supply.aim) = (self.floor, ((height / AIM) as i32).min(site.roof));
            supply.weight_g += self.stack.weight_g as f32;
            *tools.cx.work() += 5000 + 600 * stock.len() as u64 + 30 * from as u64;
            let (stack, was_narrow) =
                beam(tools.cx, &mut self.deck, &supply, self.stack.clone(), width).await?;
            (self.stack, self.was_narrow) = (stack, self.was_narrow || was_narrow);
            self.take_from_stock(from);
        }
        tools.finish(&self.deck, &self.stack, Some(self.layered))
    }

    /// As many whole layers of one item as there are cartons and room for.
    async fn lay(&mut self, tools: &mut Tools<'_>, lot: usize, carton: &Carton) {
        let (course, from) = (tools.course(&self.deck.site, carton).await, self.stack.cartons.len());
        if carton.area() * course.first.len() as i64 * 100 < self.deck.site.surface.area() * LAYER_PERCENT {
            return;
        }
        // Either pattern may be the one that the layer below holds up.
        for skipped in [0, 1] {
            let layers = course
                .layers(carton.may_cross)
                .skip(skipped)
                .take(self.stock[lot].1 as usize / course.first.len());
            let (layers, bottom) = (Vec::from_iter(layers), self.stack.height);
            if self.deck.lay(tools.cx, &mut self.stack, carton, &layers, bottom).await > 0 {
                break;
            }
        }
        self.take_from_stock(from);
        (self.layered, self.floor) = (self.stack.cartons.len(), self.stack.height);
    }

    fn take_from_stock(&mut self, from: usize) {
        for run in self.stack.cartons[from..].chunk_by(|a, b| a.item == b.item) {
            let lot = self.stock.iter_mut().find(|(item, _)| *item == run[0].item);
            lot.into_iter().for_each(|(_, left)| *left -= run.len() as u32);
        }
    }
}

pub fn volume_of(request: &Request, stock: &[(u32, u32)]) -> f64 {
    stock.iter().map(|&(item, count)| request.items[item as usize].volume() as f64 * f64::from(count)).sum()
}

/// The items that have enough cartons for a layer, with the one that belongs lowest last.
fn layer_order(request: &Request, site: &Site, stock: &[(u32, u32)], priority: i32) -> Vec<(usize, Carton)> {
    let item = |lot: usize| -> &Item { &request.items[stock[lot].0 as usize] };
    let lots = (0..stock.len()).filter(|&lot| item(lot).priority >= priority);
    let cartons = lots.filter_map(|lot| Some((lot, site.cartons(stock[lot].0).next()?)));
    let covers = |&(lot, carton): &(usize, Carton)| {
        carton.area() * i64::from(stock[lot].1) * 100 >= site.surface.area() * LAYER_PERCENT
    };
    let (mut layers, singles): (Vec<_>, Vec<_>) = cartons.partition(covers);
    // Where one pallet may take it all, the single cartons end up on the layers.
    if volume_of(request, stock) <= site.volume() {
        let order = &site.rulebook.order;
        let crushes = |upper: &Carton, lower: &Carton| {
            !site.rulebook.may_rest_on(order.pose(upper.pose), order.pose(lower.pose))
                || site.roof_for(upper) < site.roof_for(lower)
                || upper.density() > DENSER * lower.density()
                || upper.density() * f64::from(upper.height) >= lower.capacity.strength
        };
        layers.retain(|(_, layer)| !singles.iter().any(|(_, single)| crushes(single, layer)));
    }
    layers.sort_by(|(_, a), (_, b)| {
        let sturdier =
            a.capacity.strength.total_cmp(&b.capacity.strength).then(a.capacity.pile.cmp(&b.capacity.pile));
        (b.capacity.rank, b.capacity.strength == 0.0, site.roof_for(b))
            .cmp(&(a.capacity.rank, a.capacity.strength == 0.0, site.roof_for(a)))
            .then(sturdier)
            .then(a.density().total_cmp(&b.density()))
            .then(b.item.cmp(&a.item))
    });
    layers
}
