//! A job: passes one after another, each of which lays part of the last good load anew with other weights.

use std::sync::Arc;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::catalogue::Catalogue;
use super::pass::Pass;
use super::tactic::Tactic;
use super::unload::{Remainder, draw_parts};
use crate::block::PlacedBlock;
use crate::geometry::Region;
use crate::maths::ln;
use crate::solver::{Job, Tally};

/// After this many bundles have been left behind one by one, all that are not whole are.
const BUNDLES_TRIED: usize = 3;
/// At first, a pass that loses this share of a mean piece is still built on about one time in three.
const LENIENCE: f32 = 0.3;

/// A load that passes start from.
#[derive(Clone, Default)]
pub struct Attempt {
    pub placed_blocks: Vec<PlacedBlock>,
    /// Of the part that meets every rule.
    pub value: f64,
}

pub struct Orders {
    pub tactic: Tactic,
    /// `None` for the first pass, which takes the weights as they are.
    pub start: Option<Attempt>,
    /// No pass begins after this much work.
    pub work: u64,
    /// Of the whole search, from 0 to 1.
    pub progress: f32,
    pub seed: u64,
}

pub struct Shift {
    catalogue: Arc<Catalogue>,
    orders: Orders,
    random: Rng,
    pub attempt: Attempt,
    pub passes: u64,
    /// That of the pass under way.
    tactic: Option<Tactic>,
    pass: Pass,
    remainder: Remainder,
    /// The bundles that the pass under way leaves behind.
    withdrawn: Vec<u32>,
    /// How often it has been rationed, and to what.
    rations: (usize, Vec<u32>),
}

impl Shift {
    pub fn new(catalogue: Arc<Catalogue>, orders: Orders) -> Self {
        Self {
            catalogue,
            random: Rng::with_seed(orders.seed),
            attempt: orders.start.clone().unwrap_or_default(),
            orders,
            passes: 0,
            tactic: None,
            pass: Pass::default(),
            remainder: Remainder::default(),
            withdrawn: Vec::new(),
            rations: (0, Vec::new()),
        }
    }

    fn begin_pass(&mut self) -> Tactic {
        let (catalogue, random, placed_blocks) =
            (&*self.catalogue, &mut self.random, &self.attempt.placed_blocks);
        let parts = draw_parts(catalogue, placed_blocks, self.orders.progress, random);
        let is_unwanted = |placed: &PlacedBlock| parts.iter().any(|part| part.overlaps(&placed.region));
        self.remainder.unload(placed_blocks, is_unwanted);
        self.remainder.open_ground(catalogue);
        if random.u8(..10) == 0 {
            self.remainder.open_all();
        }
        self.withdrawn.clear();
        self.rations = (0, Vec::new());
        self.pass.begin(catalogue, &self.remainder);
        let tactic = match self.orders.start {
            Some(_) => self.orders.tactic.varied(catalogue, self.orders.progress, random),
            None => self.orders.tactic,
        };
        // Cargo that is held back for its stop would otherwise find its part of the hold taken.
        if catalogue.problem.rules.moves.pins && self.orders.start.is_some() {
            self.pass.stowage.set_soft_rules(
                &catalogue.problem,
                catalogue.problem.cargo.stops() > 1 && random.u8(..4) > 0,
            );
        }
        tactic
    }

    fn end_pass(&mut self, tally: &mut Tally) {
        let (catalogue, stowage) = (&*self.catalogue, &self.pass.stowage);
        let value = tally.consider(&catalogue.problem, stowage);
        // A slightly worse load is taken too, the more so early on, since the way to a better one may lead through it.
        let piece = catalogue.mean_worth * f64::from(LENIENCE * (1.0 - self.orders.progress));
        if value >= self.attempt.value + piece * f64::from(ln(self.random.f32().max(1e-6))) {
            self.attempt.value = value;
            self.attempt.placed_blocks.clear();
            self.attempt.placed_blocks.extend(self.pass.placed_blocks(catalogue));
        }
        self.passes += 1;
        if stowage.is_whole() || !(self.cut_rations() || self.leave_a_bundle_behind()) {
            self.tactic = None;
        }
    }

    /// Goes on without the blocks that are past smaller rations, and says whether there are such rations.
    fn cut_rations(&mut self) -> bool {
        let (catalogue, problem) = (&*self.catalogue, &*self.catalogue.problem);
        let tries = self.rations.0 + 1;
        let Some(rations) = self.pass.stowage.smaller_rations(problem, tries) else { return false };
        let placed_blocks: Vec<PlacedBlock> = self.pass.placed_blocks(catalogue).collect();
        self.pass.stowage.copy_from(problem, &problem.start);
        self.pass.stowage.ration(problem, &rations);
        let mut stock = self.pass.stowage.stock.clone();
        let is_past = |placed: &&PlacedBlock| {
            let needs = problem.blocks.needs(placed.block);
            let is_in_stock = needs.iter().all(|need| stock[need.lot as usize] >= need.count);
            needs.iter().filter(|_| is_in_stock).for_each(|need| stock[need.lot as usize] -= need.count);
            !is_in_stock
        };
        let past: FxHashSet<Region> =
            placed_blocks.iter().filter(is_past).map(|placed| placed.region).collect();
        self.rations = (tries, rations);
        self.go_on_without(&placed_blocks, |placed| past.contains(&placed.region));
        true
    }

    fn go_on_without(&mut self, placed_blocks: &[PlacedBlock], is_unwanted: impl Fn(&PlacedBlock) -> bool) {
        let catalogue = &*self.catalogue;
        self.remainder.unload(placed_blocks, is_unwanted);
        self.remainder.open_ground(catalogue);
        self.remainder.open_all();
        self.pass.begin(catalogue, &self.remainder);
        self.pass.stowage.withdraw(&catalogue.problem.cargo, &self.withdrawn);
        self.pass.stowage.ration(&catalogue.problem, &self.rations.1);
    }

    /// Goes on without the half-loaded bundle that has come least far, and says whether there was one.
    fn leave_a_bundle_behind(&mut self) -> bool {
        let (catalogue, before) = (&Arc::clone(&self.catalogue), self.withdrawn.len());
        let (problem, withdrawn) = (&*catalogue.problem, &mut self.withdrawn);
        let mut lacking = self.pass.stowage.lacking(problem);
        lacking.retain(|(bundle, _)| withdrawn.binary_search(bundle).is_err());
        if before < BUNDLES_TRIED {
            lacking.retain(|&(_, share)| share > 0.0);
            lacking.sort_by(|a, b| a.1.total_cmp(&b.1));
            lacking.truncate(1);
        }
        withdrawn.extend(lacking.iter().map(|&(bundle, _)| bundle));
        withdrawn.sort_unstable();
        let withdrawn = withdrawn.clone();
        let is_withdrawn =
            |bundle: Option<u32>| bundle.is_some_and(|bundle| withdrawn.binary_search(&bundle).is_ok());
        let placed_blocks: Vec<PlacedBlock> = self.pass.placed_blocks(catalogue).collect();
        self.go_on_without(&placed_blocks, |placed| is_withdrawn(problem.blocks[placed.block].bundle));
        withdrawn.len() > before
    }
}

impl Job for Shift {
    fn step(&mut self, tally: &mut Tally) -> bool {
        match &self.tactic {
            Some(tactic) if self.pass.step(&self.catalogue, tactic, &mut tally.work) => return true,
            Some(_) => self.end_pass(tally),
            None if self.passes > 0 && tally.work >= self.orders.work => return false,
            None => self.tactic = Some(self.begin_pass()),
        }
        // Half of what it takes to unload a part and to start again.
        let (blocks, catalogue) =
            (self.pass.stowage.regions.len() + self.attempt.placed_blocks.len(), &self.catalogue);
        tally.work += (300 + 8 * blocks + catalogue.labels.len() + catalogue.problem.cargo.lots.len()) as u64;
        true
    }
}
