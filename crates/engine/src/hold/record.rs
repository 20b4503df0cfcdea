//! The best finished load so far.

use super::layout::Layout;
use super::problem::Problem;
use super::stowage::Stowage;
use super::trim::trim;
use crate::geometry::{Grid, Region};
use crate::objective::{Handling, Judge, LoadRank};
use crate::stow::{Blame, Step};

/// The trouble of leaving any cargo behind, and of leaving it all.
const ANY_LEFT: f64 = 0.1;
const ALL_LEFT: f64 = 8.0;

/// The best load that a task has come across, if any beats the one that it was given to beat.
#[derive(Default)]
pub struct Record {
    pub rank: LoadRank,
    pub layout: Option<Layout>,
    is_judged: bool,
}

impl Record {
    pub fn to_beat(rank: LoadRank) -> Self {
        Self { rank, layout: None, is_judged: false }
    }

    /// Finishes the load, keeps it if it is the best yet, and returns its value.
    pub fn consider(&mut self, problem: &Problem, stowage: &Stowage, work: &mut u64) -> f64 {
        if problem.judge.is_some() {
            return problem.cargo.offered_volume() / (1.0 + self.trouble(problem, stowage, work));
        }
        let mut most = stowage.regions.len();
        while let Some(trim) = trim(problem, stowage, most, work) {
            if trim.rank <= self.rank {
                return trim.rank.cargo.value;
            }
            stowage.audit(problem);
            if let Some(layout) =
                Layout::new(problem, stowage, &trim.steps(problem, stowage), trim.rank.soft, work)
            {
                *self = Self { rank: trim.rank, layout: Some(layout), is_judged: false };
                return trim.rank.cargo.value;
            }
            // A shorter load may have a loading order.
            most = trim.blocks - 1 - (trim.blocks - problem.start.regions.len()) / 16;
        }
        0.0
    }

    /// Whether the load is all that a problem with no judge can ask for.
    pub fn takes_all(&self) -> bool {
        self.layout.is_some() && self.rank.cargo.is_all && !self.is_judged
    }

    /// The same for a problem with a judge, where only a load that takes everything is kept. Returns how far from
    /// perfect it is, to guide the search.
    pub fn trouble(&mut self, problem: &Problem, stowage: &Stowage, work: &mut u64) -> f64 {
        let (Some(judge), Some(trim)) = (&problem.judge, trim(problem, stowage, stowage.regions.len(), work))
        else {
            return f64::MAX;
        };
        let (steps, order) = (trim.steps(problem, stowage), &problem.cargo.order);
        let handling = measure(judge, problem, &steps, &mut |_| {}, work);
        let rank = LoadRank { soft: judge.soft_goals(&handling), ..trim.rank };
        let mut trouble = judge.trouble(&handling);
        if !rank.cargo.is_all {
            let volume =
                |step: &Step| order.kind_of(&step.grid).volume as f64 * f64::from(step.grid.pieces());
            let left = 1.0 - steps.iter().map(volume).sum::<f64>() / problem.cargo.offered_volume();
            trouble += ANY_LEFT + ALL_LEFT * left;
        } else if rank > self.rank {
            stowage.audit(problem);
            match Layout::new(problem, stowage, &steps, rank.soft, work) {
                Some(layout) => *self = Self { rank, layout: Some(layout), is_judged: true },
                None => trouble += ALL_LEFT,
            }
        }
        trouble
    }
}

/// Where the judge finds fault with a load.
pub fn faulty_places(problem: &Problem, stowage: &Stowage, work: &mut u64) -> Vec<Region> {
    let mut places = Vec::new();
    if let (Some(judge), Some(trim)) = (&problem.judge, trim(problem, stowage, stowage.regions.len(), work)) {
        measure(judge, problem, &trim.steps(problem, stowage), &mut |place| places.push(*place), work);
    }
    places
}

fn measure(judge: &Judge, problem: &Problem, steps: &[Step], blame: Blame, work: &mut u64) -> Handling {
    let grams = |grid: &Grid| problem.cargo.order.kind_of(grid).weight as f64;
    judge.measure((&problem.cargo.order, steps), grams, problem.terms().is_in_reach, blame, work)
}
