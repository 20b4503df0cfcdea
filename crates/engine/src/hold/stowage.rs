//! A load under way, with each rule's state. It is all that an algorithm changes.

use std::ops::Deref;

use super::problem::Problem;
use crate::block::{BlockId, PlacedBlock};
use crate::demand::Fulfilment;
use crate::instance::Cargo;
use crate::rules::States;
use crate::stow::{Role, Stow};

#[derive(Clone, Default)]
pub struct Stowage {
    pub(super) stow: Stow,
    pub(super) states: States,
    pub(super) fulfilment: Fulfilment,
}

impl Deref for Stowage {
    type Target = Stow;

    fn deref(&self) -> &Stow {
        &self.stow
    }
}

impl Stowage {
    pub(super) fn new(stow: Stow) -> Self {
        Self { stow, ..Self::default() }
    }

    /// Like `clone_from`: it reuses this stowage's memory.
    pub fn copy_from(&mut self, problem: &Problem, other: &Self) {
        self.stow.copy_from(&other.stow);
        problem.rules.copy_states(&mut self.states, &other.states);
        if !problem.demand.is_free() {
            self.fulfilment.clone_from(&other.fulfilment);
        }
    }

    /// Whether the block may come aboard at all. One that may not never may again.
    #[inline]
    pub fn admits(&self, problem: &Problem, id: BlockId) -> bool {
        self.is_let_aboard(problem, id) && self.has_in_stock(problem.blocks.needs(id))
    }

    /// The same, for a block that is known to be in stock.
    #[inline]
    pub fn is_let_aboard(&self, problem: &Problem, id: BlockId) -> bool {
        let block = &problem.blocks[id];
        problem.rules.admits(&self.stow, block) && problem.demand.admits(&self.fulfilment, &self.stow, block)
    }

    /// Adds a block that [`Self::admits`] and a [`super::Survey`] have passed.
    pub fn place(&mut self, problem: &Problem, placed: &PlacedBlock, role: Role, work: &mut u64) {
        self.stow.add(problem.scene(), placed, role);
        problem.rules.place(&mut self.states, problem.scene(), &mut self.stow, placed);
        problem.demand.place(&mut self.fulfilment, problem.scene(), &mut self.stow, placed);
        *work += 30 + self.work(problem, problem.blocks[placed.block].pieces);
    }

    /// Of trying or placing so many pieces; with none, of one survey.
    #[inline]
    pub(super) fn work(&self, problem: &Problem, pieces: u32) -> u64 {
        problem.rules.work(&self.states, &self.stow, pieces) + problem.demand.work(pieces)
    }

    /// Holds what is added from here on to the rules' wishes, or lets it off.
    pub fn set_soft_rules(&mut self, problem: &Problem, are_on: bool) {
        problem.rules.set_soft_rules(&mut self.states, are_on);
    }

    /// Takes these bundles out of stock. They are in ascending order.
    pub fn withdraw(&mut self, cargo: &Cargo, bundles: &[u32]) {
        self.stow.withdraw(|lot| {
            cargo.lots[lot].bundle.is_some_and(|bundle| bundles.binary_search(&bundle).is_ok())
        });
    }

    /// Cuts the stock down to these rations. Empty ones are the largest that are worth a try.
    pub fn ration(&mut self, problem: &Problem, rations: &[u32]) {
        problem.demand.ration(&mut self.fulfilment, &mut self.stow, rations);
    }

    /// For another try at a load that is not whole, after this many.
    pub fn smaller_rations(&self, problem: &Problem, tries: usize) -> Option<Vec<u32>> {
        problem.demand.smaller_rations(&self.fulfilment, tries)
    }

    /// Whether no bundle or kit is left half loaded.
    pub fn is_whole(&self) -> bool {
        self.fulfilment.may_end(self.regions.len())
    }

    /// The bundles that are not whole, in ascending order, each with the share of it that is aboard.
    pub fn lacking(&self, problem: &Problem) -> Vec<(u32, f32)> {
        problem.demand.lacking(&self.fulfilment)
    }

    /// The grams that a rigid lid on its highest tops may weigh. It is a deck's.
    pub fn most_on_top(&self, problem: &Problem) -> u64 {
        problem.rules.most_on_top(&self.states, problem.scene(), &self.stow)
    }

    /// In a debug build, panics where anything that was kept up to date differs from a fresh rebuild.
    pub fn audit(&self, problem: &Problem) {
        if cfg!(debug_assertions) {
            self.stow.audit(problem.scene());
            problem.rules.audit(&self.states, problem.scene(), &self.stow);
            problem.demand.audit(&self.fulfilment, problem.scene(), &self.stow);
        }
    }
}
