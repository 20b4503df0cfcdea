//! Two algorithms on one problem, each with its share of the work.

use super::{Job, Solver};
use crate::objective::LoadRank;

/// A search over single pieces, beside one over blocks.
pub struct Turns {
    solvers: [Box<dyn Solver>; 2],
    /// That of the first.
    share: f64,
    /// The work of each; `None` once it has nothing left to try.
    spent: [Option<u64>; 2],
    /// Whose batch is under way.
    owner: usize,
}

impl Turns {
    pub fn new(singles: impl Solver + 'static, share: f64, blocks: impl Solver + 'static) -> Self {
        Self { solvers: [Box::new(singles), Box::new(blocks)], share, spent: [Some(0); 2], owner: 0 }
    }
}

impl Solver for Turns {
    fn batch(&mut self, work_left: u64, best: LoadRank) -> Vec<Box<dyn Job>> {
        let allowed;
        (self.owner, allowed) = match self.spent {
            [None, None] => return Vec::new(),
            [Some(_), None] => (0, 1.0),
            [None, Some(_)] => (1, 1.0),
            [Some(own), Some(other)] if (own as f64 + 1.0) / ((own + other) as f64) < self.share => (0, 1.0),
            _ => (1, 1.0 - self.share),
        };
        let jobs = self.solvers[self.owner].batch((work_left as f64 * allowed) as u64, best);
        if jobs.is_empty() {
            self.spent[self.owner] = None;
            return self.batch(work_left, best);
        }
        jobs
    }

    fn absorb(&mut self, job: Box<dyn Job>, work: u64) {
        self.spent[self.owner].iter_mut().for_each(|spent| *spent += work);
        self.solvers[self.owner].absorb(job, work);
    }
}
