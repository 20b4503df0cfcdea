//! Makes a problem's blocks and stows what is in its hold from the start, a little at a time.

use super::problem::Problem;
use super::stowage::Stowage;
use crate::block::{BlockId, Maker, PlacedBlock, Recipe};
use crate::stow::Role;

pub struct Preparation {
    problem: Problem,
    /// `None` once the blocks are made.
    maker: Option<Maker>,
    start: Stowage,
    stowed: usize,
}

impl Preparation {
    pub fn new(mut problem: Problem, recipe: Recipe) -> Self {
        let maker = Some(problem.with_materials(|materials| Maker::new(materials, recipe)));
        Self { start: std::mem::take(&mut problem.start), problem, maker, stowed: 0 }
    }

    /// Does a little more, and says whether there is more to do.
    pub fn step(&mut self, work: &mut u64) -> bool {
        if let Some(maker) = &mut self.maker {
            if !self.problem.with_materials(|materials| maker.step(materials, work)) {
                self.problem.blocks = self.maker.take().map(Maker::finish).unwrap_or_default();
            }
            return true;
        }
        let cargo = &self.problem.cargo;
        let Some(grid) = cargo.fixed.get(self.stowed) else { return false };
        let placed =
            PlacedBlock { block: self.stowed as BlockId, region: grid.region(), mirrored: [false; 2] };
        let role = match self.stowed < cargo.aboard {
            true if cargo.is_pinned => Role::Pinned,
            true => Role::Aboard,
            false => Role::Cargo,
        };
        self.start.place(&self.problem, &placed, role, work);
        self.stowed += 1;
        true
    }

    pub fn finish(mut self) -> Problem {
        self.problem.rules.start(&mut self.start.states);
        self.start.ration(&self.problem, &[]);
        Problem { start: self.start, ..self.problem }
    }
}
