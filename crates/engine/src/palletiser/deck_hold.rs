//! A deck as a hold. The builders of pallets choose places, and the rules of any hold judge them here.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::batch::Lot;
use super::site::{Carton, Site};
use super::stack::{Stack, spot_of, top_of};
use crate::block::{BlockId, PlacedBlock};
use crate::context::Context;
use crate::geometry::{Grid, Region};
use crate::hold::{Problem, Survey};
use crate::instance::{Aim, Booking, Offer, Unit, merged};
use crate::pattern::Rect;
use crate::rules::DECK_TOP;
use crate::stow::Role;
use loadwright_model::{Placement, Request, X, Y, Z};

/// Each item, and its number of cartons.
pub type Stock = Vec<(u32, u32)>;

pub struct DeckHold {
    pub site: Site,
    problem: Problem,
    survey: Survey,
    /// The block of one carton, by its pose. `None` where the rules refuse even that.
    singles: FxHashMap<u32, Option<BlockId>>,
}

impl DeckHold {
    pub fn new(site: Site, stock: &[(u32, u32)], work: &mut u64) -> Self {
        let mut counts = BTreeMap::<u32, u32>::new();
        for &(item, count) in stock {
            *counts.entry(site.rulebook.order.item_kinds[item as usize]).or_default() += count;
        }
        let offers = counts.into_iter().map(|(kind, count)| Offer { kind, count, worth: 1.0 }).collect();
        let problem = Problem::empty(
            &site.rulebook,
            &Booking::new(Unit { vehicle: 0, aboard: None }, offers, Aim::Volume),
        );
        *work += 3000 + 400 * stock.len() as u64;
        Self { site, problem, survey: Survey::default(), singles: FxHashMap::default() }
    }

    pub fn empty(&self) -> Stack {
        Stack { stowage: self.problem.start.clone(), ..Stack::default() }
    }

    /// Whether anything but support can keep a carton from a free place.
    pub fn has_limits(&self) -> bool {
        self.problem.terms().refuses_places
    }

    /// Whether the rules allow a carton at a place that is free.
    pub fn bears(
        &mut self,
        stack: &mut Stack,
        carton: &Carton,
        spot: Rect,
        bottom: i32,
        work: &mut u64,
    ) -> bool {
        self.single(carton, spot, bottom).is_some_and(|placed| self.allows(stack, &placed, work))
    }

    /// Adds a carton that it bears.
    pub fn put(&mut self, stack: &mut Stack, carton: &Carton, spot: Rect, bottom: i32, work: &mut u64) {
        debug_assert!(
            self.bears(stack, carton, spot, bottom, &mut 0),
            "a place was offered that the rules refuse"
        );
        if let Some(placed) = self.single(carton, spot, bottom) {
            stack.stowage.place(&self.problem, &placed, Role::Cargo, work);
            stack.note(&self.site, carton, spot, bottom);
        }
    }

    /// Adds the first cartons of a pallet, as they were built.
    pub fn rebuild(&mut self, stack: &mut Stack, cartons: &[Placement], work: &mut u64) -> Option<()> {
        for placed in cartons {
            let (spot, height) = (spot_of(placed), placed.place.size[Z].cast_signed());
            let whole =
                self.site.cartons(placed.item).find(|it| (it.base, it.height) == (spot.size(), height))?;
            let mut ways = [Some(whole), self.site.sunk(&whole)].into_iter().flatten();
            let way = ways.find(|way| self.bears(stack, way, spot, top_of(placed) - way.height, work))?;
            (top_of(placed) <= self.site.roof_for(&way)).then_some(())?;
            self.put(stack, &way, spot, top_of(placed) - way.height, work);
        }
        Some(())
    }

    /// Adds as many of these layers as go, each on the one before and the first at `bottom`. Says how many.
    pub async fn lay(
        &mut self,
        cx: &mut Context,
        stack: &mut Stack,
        carton: &Carton,
        layers: &[&[Rect]],
        mut bottom: i32,
    ) -> usize {
        let (upper, mut laid, mut stride) = (self.site.sunk(carton), 0, usize::MAX);
        while let Some(&layer) = layers.get(laid) {
            // Layers that stand in columns go in as one block. Where cartons nest, the first may sink or not.
            let alike = layers[laid..].iter().take_while(|other| std::ptr::eq(**other, layer)).count();
            let (ways, count) = match (laid, upper) {
                (0, Some(sunk)) => (vec![*carton, sunk], 1),
                (_, sunk) => (vec![sunk.unwrap_or(*carton)], alike.min(stride)),
            };
            let count = count.min(self.most_layers(stack, &ways[ways.len() - 1], layer.len(), bottom));
            match ways.iter().find(|way| self.lay_columns(stack, way, layer, bottom, count, cx.work())) {
                Some(way) => (laid, bottom) = (laid + count, bottom + way.height * count as i32),
                None if count > 1 => stride = count / 2,
                None => break,
            }
            cx.checkpoint().await;
        }
        laid
    }

    /// Adds cartons that lie in each other's grooves, from the deck up, if the rules allow them all.
    pub fn lay_in_grooves(
        &mut self,
        stack: &mut Stack,
        carton: &Carton,
        places: &[(Rect, i32)],
        work: &mut u64,
    ) -> bool {
        let grids = places.iter().filter_map(|(spot, bottom)| self.grid(carton, spot, *bottom, 1)).collect();
        let is_laid = self.add(stack, grids, work);
        places
            .iter()
            .filter(|_| is_laid)
            .for_each(|&(spot, bottom)| stack.note(&self.site, carton, spot, bottom));
        is_laid
    }

    /// The stack has a carton.
    pub fn finish(&self, request: &Request, stack: &Stack, layered: Option<usize>, work: &mut u64) -> Lot {
        let most = if stack.is_level(&self.site) { request.decks[self.site.deck].max_top_load_g } else { 0 };
        let on_top = if most > 0 { most.min(stack.stowage.most_on_top(&self.problem)) } else { 0 };
        *work += 2000 + 100 * stack.cartons.len() as u64;
        Lot::new(request, self.site.clone(), stack.finish(request, &self.site, on_top), layered)
    }

    /// By the roof and the deck's load.
    fn most_layers(&self, stack: &Stack, carton: &Carton, cartons: usize, bottom: i32) -> usize {
        let by_weight = (self.site.load_g - stack.weight_g).checked_div(carton.weight_g * cartons as u64);
        let by_height = (self.site.roof_for(carton) - bottom).max(0) / carton.height;
        by_weight.unwrap_or(u64::MAX).min(by_height.unsigned_abs().into()) as usize
    }

    fn lay_columns(
        &mut self,
        stack: &mut Stack,
        carton: &Carton,
        layer: &[Rect],
        bottom: i32,
        count: usize,
        work: &mut u64,
    ) -> bool {
        let (frame, count) = (Rect::around(layer.iter().copied()), count as i32);
        let grids: Option<Vec<Grid>> =
            layer.iter().map(|spot| self.grid(carton, spot, bottom, count)).collect();
        // Each carton of a grid that hangs over is judged by itself, so such grids are kept to rows.
        let axes: &[usize] = if self.site.surface.contains(&frame) { &[Y, X] } else { &[Y] };
        *work += 60 * layer.len() as u64;
        let is_laid = count > 0
            && self.site.bounds.contains(&frame)
            && bottom + count * carton.height <= self.site.roof_for(carton)
            && grids.is_some_and(|grids| self.add(stack, merged(grids, axes), work));
        for bottom in (0..count).filter(|_| is_laid).map(|index| bottom + index * carton.height) {
            layer.iter().for_each(|&spot| stack.note(&self.site, carton, spot, bottom));
            *work += 20 * layer.len() as u64;
        }
        is_laid
    }

    /// A column of cartons, in the hold's frame. Its spot says whether they are turned.
    fn grid(&self, carton: &Carton, spot: &Rect, bottom: i32, layers: i32) -> Option<Grid> {
        let (order, piece) = (&self.site.rulebook.order, [spot.size()[X], spot.size()[Y], carton.height]);
        let own = order.pose(carton.pose);
        let is_it = |&pose: &u32| (order.pose(pose).size, order.pose(pose).sunk) == (piece, own.sunk);
        let pose = order.kinds[own.kind as usize].poses.clone().find(is_it)?;
        Some(Grid { pose, piece, counts: [1, 1, layers], at: [spot.lo[X], spot.lo[Y], bottom + DECK_TOP] })
    }

    /// Stows grids of one kind as one block, if the rules allow it.
    fn add(&mut self, stack: &mut Stack, mut grids: Vec<Grid>, work: &mut u64) -> bool {
        let region = grids.iter().fold(Region::NOTHING, |all, grid| all.around(&grid.region()));
        grids.iter_mut().for_each(|grid| *grid = grid.moved(region.lo.map(|mm| -mm)));
        *work += 1000 + (grids.len() * (100 + 8 * grids.len())) as u64;
        let placed =
            self.problem.add_block(&grids).map(|block| PlacedBlock { block, region, mirrored: [false; 2] });
        let placed = placed.filter(|placed| self.allows(stack, placed, work));
        placed.inspect(|placed| stack.stowage.place(&self.problem, placed, Role::Cargo, work)).is_some()
    }

    fn single(&mut self, carton: &Carton, spot: Rect, bottom: i32) -> Option<PlacedBlock> {
        let piece = [carton.base[X], carton.base[Y], carton.height];
        let make =
            || self.problem.add_block(&[Grid { pose: carton.pose, piece, counts: [1; 3], at: [0; 3] }]);
        let block = (*self.singles.entry(carton.pose).or_insert_with(make))?;
        let region = Region::new([spot.lo[X], spot.lo[Y], bottom + DECK_TOP], piece);
        Some(PlacedBlock { block, region, mirrored: [false; 2] })
    }

    fn allows(&mut self, stack: &mut Stack, placed: &PlacedBlock, work: &mut u64) -> bool {
        self.survey.gather(&self.problem, &stack.stowage, &placed.region, false);
        let allows = self.survey.allows(&self.problem, &mut stack.stowage, placed);
        *work += self.survey.take_work();
        allows
    }
}
