//! Handles a load piece by piece, as a person would. It suits rounds of many stops and odd parcels, where blocks
//! are of no help, and it takes the last faults out of any load.
//!
//! It either builds a load in loading order, in several styles, or mends the one that it is given.

mod build;
mod cost;
mod front;
mod hand;
mod mend;
mod weights;

use std::any::Any;
use std::sync::Arc;

use fastrand::Rng;

use self::build::Build;
use self::cost::Consignment;
use self::mend::Mend;
use self::weights::PlacingWeights;
use super::{Job, Solver};
use crate::hold::Problem;
use crate::objective::LoadRank;
use loadwright_model::Load;

/// A round has at most this many pieces for each stop.
const PIECES_PER_STOP: usize = 4;
/// Piece by piece, a load is seldom fuller than this.
const FULLEST: f64 = 0.7;

pub struct Stevedore {
    consignment: Option<Arc<Consignment>>,
    random: Rng,
    to_mend: Option<Arc<Load>>,
    /// The style whose load had the greatest value, that value, and the work that it took.
    best: Option<(PlacingWeights, f64, u64)>,
}

impl Stevedore {
    /// Whether it is a round of many stops under a limit on reach. Blocks leave its parcels in thin, ragged walls, on which
    /// the next stop's are out of reach.
    pub fn suits(problem: &Problem) -> bool {
        let cargo = &problem.cargo;
        problem.terms().is_in_reach
            && cargo.has_many_stops()
            && cargo.pieces as usize <= PIECES_PER_STOP * cargo.stops()
            && cargo.offered_volume() <= FULLEST * problem.hold.free_volume as f64
    }

    pub fn new(problem: Arc<Problem>, to_mend: Option<Arc<Load>>, seed: u64, work: &mut u64) -> Self {
        Self {
            consignment: Consignment::new(problem, work).map(Arc::new),
            random: Rng::with_seed(seed),
            to_mend,
            best: None,
        }
    }
}

impl Solver for Stevedore {
    fn batch(&mut self, work_left: u64, _: LoadRank) -> Vec<Box<dyn Job>> {
        if let Some(load) = self.to_mend.take() {
            let mend = |consignment| Mend::new(consignment, &load, work_left, self.random.fork());
            return self
                .consignment
                .take()
                .and_then(mend)
                .map(|mend| Box::new(mend) as Box<dyn Job>)
                .into_iter()
                .collect();
        }
        let Some(consignment) = &self.consignment else { return Vec::new() };
        let styles = match self.best {
            None => vec![PlacingWeights::plain(consignment)],
            Some((style, _, work)) => {
                (0..(work_left / work).min(2)).map(|_| style.varied(&mut self.random)).collect()
            }
        };
        styles
            .into_iter()
            .map(|style| Box::new(Build::new(Arc::clone(consignment), style)) as Box<dyn Job>)
            .collect()
    }

    fn absorb(&mut self, job: Box<dyn Job>, work: u64) {
        if let Ok(build) = (job as Box<dyn Any>).downcast::<Build>()
            && self.best.is_none_or(|(_, value, _)| build.value > value)
        {
            self.best = Some((build.style, build.value, work));
        }
    }
}
