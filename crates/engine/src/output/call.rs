//! A vehicle as its doors open somewhere on the route, and the cargo that waits there, as an order of its own.
//!
//! What is still in the hold is aboard already, so every rule judges a pickup as it would a late order line.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::allotment::Allotment;
use super::load::DraftLoad;
use super::ways_out::keep_clear;
use crate::fill::{Budget, Purpose, Subproblem};
use crate::hold::Layout;
use crate::instance::{Aim, Booking, Offer, Order, Unit};
use crate::rules::Rulebook;
use loadwright_model::{Excerpt, Placement, Request};

/// What a call is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// To judge or to arrange cargo that has its places.
    Look,
    /// To find places. What cannot go without the rest of its bundle does not.
    Fill,
    /// The same, for a fill that may see only a part of each bundle.
    FillInPart,
}

/// Pieces and items are given and returned as the whole order numbers them.
pub struct Call {
    pub rulebook: Arc<Rulebook>,
    pub unit: Unit,
    items: Vec<u32>,
    /// Of making it.
    pub work: u64,
}

impl Call {
    /// `earlier` went in before, and some of it may be off by now. `cargo` pairs items with their pieces that wait.
    pub fn new(order: &Order, unit: Unit, earlier: &[Placement], cargo: &[(u32, u32)], to: Use) -> Self {
        let whole: &Request = &order.request;
        let here = cargo.iter().map(|&(item, _)| whole.items[item as usize].pickup).min().unwrap_or(0);
        let stays = |piece: &&Placement| whole.items[piece.item as usize].stop > here;
        let aboard: Vec<Placement> = earlier.iter().filter(stays).copied().collect();
        let work = 3000 + 5 * earlier.len() as u64 + 250 * aboard.len() as u64;
        let mut excerpt = Excerpt::around(whole, unit.vehicle, aboard, cargo);
        let is_bundled = |item: u32| {
            to == Use::Fill && order.kinds[order.item_kinds[item as usize] as usize].bundle.is_some()
        };
        excerpt.reopen(whole, is_bundled);
        let Excerpt { mut request, items } = excerpt;
        if to != Use::Look {
            request.pinned.extend(unit.aboard.map(|load| whole.is_pinned(load)));
            let stops = cargo.iter().map(|&(item, _)| whole.items[item as usize].stop);
            keep_clear(&mut request, stops.min().unwrap_or(0));
        }
        let is_flawed = unit.aboard.is_some_and(|load| order.aboard[load].flawed);
        Self {
            unit: Unit { vehicle: 0, aboard: (!request.loaded.is_empty()).then_some(0) },
            rulebook: Arc::new(Rulebook::new(Arc::new(request), &[is_flawed])),
            work: work + 1200 * items.len() as u64,
            items,
        }
    }

    pub fn order(&self) -> &Arc<Order> {
        &self.rulebook.order
    }

    /// All that waits. `worth` is that of one piece of an item.
    pub fn offers(&self, worth: impl Fn(u32) -> f64) -> Vec<Offer> {
        let kinds = (0..).zip(&self.order().kinds).filter(|(_, kind)| kind.count > 0);
        let offers = kinds.map(|(index, kind)| {
            let waiting = kind.items.iter().filter(|&&(_, count)| count > 0);
            let worth = waiting.map(|&(item, _)| worth(self.items[item as usize])).fold(0.0, f64::max);
            Offer { kind: index, count: kind.count, worth }
        });
        offers.collect()
    }

    pub fn booking(&self, offers: Vec<Offer>) -> Booking {
        Booking::new(self.unit, offers, Aim::Share)
    }

    pub fn subproblem(&self, booking: Booking, work: u64, seed: u64) -> Subproblem {
        let (rulebook, budget) = (Arc::clone(&self.rulebook), Budget::Work(work));
        Subproblem { rulebook, booking, purpose: Purpose::Cargo, budget, seed }
    }

    /// An item of the cargo that waits, as this call numbers it.
    pub fn own_item(&self, item: u32) -> u32 {
        self.items.partition_point(|&other| other < item) as u32
    }

    /// The same for pieces of that cargo.
    pub fn own_pieces(&self, pieces: &[Placement]) -> Vec<Placement> {
        pieces.iter().map(|piece| Placement { item: self.own_item(piece.item), ..*piece }).collect()
    }

    /// The pieces that a load of this call adds, in loading order.
    pub fn pieces_of(&self, layout: &Arc<Layout>) -> Vec<Placement> {
        let items = Allotment::new(self.order()).take(&layout.cargo);
        self.pieces_in(&DraftLoad {
            order: Arc::clone(self.order()),
            layout: Arc::clone(layout),
            items,
            origin: None,
        })
    }

    pub fn pieces_in(&self, load: &DraftLoad) -> Vec<Placement> {
        let (mut pieces, request) = (load.expand().placements, &self.order().request);
        if let Some(pinned) = request.loaded.first().filter(|_| request.is_pinned(0)) {
            let pinned: FxHashSet<_> = pinned.placements.iter().collect();
            pieces.retain(|piece| !pinned.contains(piece));
        }
        let new = &pieces[pieces.len() - load.pieces()..];
        new.iter().map(|piece| Placement { item: self.items[piece.item as usize], ..*piece }).collect()
    }
}
