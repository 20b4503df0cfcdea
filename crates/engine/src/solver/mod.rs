//! The algorithms that fill one hold, and what the driver in `fill` needs of them.

pub mod beam;
pub mod layers;
pub mod rows;
mod singles;
pub mod stevedore;
pub mod tour;
mod turns;
mod weights;

use std::any::Any;

pub use self::turns::Turns;
pub(crate) use self::weights::weights;
pub use self::weights::{Range, Weights};
use crate::geometry::Region;
use crate::hold::{Problem, Record, Stowage};
use crate::objective::LoadRank;

/// An algorithm at work on one problem. It hands out batches of independent jobs, and gets them back in order.
pub trait Solver: Send {
    /// The next jobs; none where there is nothing left to try. The first batch always runs, and is a quick
    /// pass. `work_left` is what may be spent from here on, and `best` the load to beat.
    fn batch(&mut self, work_left: u64, best: LoadRank) -> Vec<Box<dyn Job>>;

    /// Takes back a job that has ended, with the work that it took.
    fn absorb(&mut self, job: Box<dyn Job>, work: u64);

    /// Starts again, with new cargo kept within these walls. Only the algorithms that a request can name are asked.
    fn confine(&mut self, _walls: Region) {}
}

/// Work that any thread can do. The driver decides when it pauses, and ends it once a load takes all the cargo.
pub trait Job: Any + Send {
    /// Does far less than a [`crate::work::SLICE`] of work, and says whether there is more to do.
    fn step(&mut self, tally: &mut Tally) -> bool;
}

/// What a job has to show.
#[derive(Default)]
pub struct Tally {
    pub work: u64,
    pub record: Record,
}

impl Tally {
    /// Finishes the load, keeps it if it is the best yet, and returns its value.
    pub fn consider(&mut self, problem: &Problem, stowage: &Stowage) -> f64 {
        self.record.consider(problem, stowage, &mut self.work)
    }
}
