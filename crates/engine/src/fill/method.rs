//! Which algorithm fills a problem, and with what weights.

use std::sync::Arc;

use super::subproblem::{Construction, Purpose, Subproblem};
use crate::block::Recipe;
use crate::hold::Problem;
use crate::profile::Profile;
use crate::rules::Rulebook;
use crate::solver::beam::{Beam, BeamWeights};
use crate::solver::layers::{LayerWeights, Layers};
use crate::solver::rows::Rows;
use crate::solver::stevedore::Stevedore;
use crate::solver::tour::Tour;
use crate::solver::{Solver, Turns};
use loadwright_model::{Algorithm, Load};

pub enum Method {
    Beam(BeamWeights),
    /// The same, in turns with the search for tours, which gets this share of the work.
    Tour {
        weights: BeamWeights,
        rulebook: Arc<Rulebook>,
        share: f64,
        seed: u64,
    },
    /// The beam search in turns with the stevedore.
    Round {
        weights: BeamWeights,
        seed: u64,
    },
    Layers {
        weights: LayerWeights,
        seed: u64,
    },
    Stevedore {
        to_mend: Option<Arc<Load>>,
        seed: u64,
    },
    Rows,
}

impl Method {
    /// With no algorithm named it is the beam search, whose loads are the denser.
    pub fn new(
        problem: &Problem,
        profile: &Profile,
        subproblem: &Subproblem,
        budget: u64,
        work: &mut u64,
    ) -> Self {
        let seed = subproblem.seed;
        match (&subproblem.purpose, problem.cargo.order.request.options.algorithm) {
            (Purpose::Handling { construction: Construction::Rows, .. }, _) => Self::Rows,
            (Purpose::Handling { construction: Construction::Pieces, .. }, _) => {
                Self::Stevedore { to_mend: None, seed }
            }
            (Purpose::Handling { construction: Construction::Mend(load), .. }, _) => {
                Self::Stevedore { to_mend: Some(Arc::clone(load)), seed }
            }
            (Purpose::Cargo | Purpose::Shorten(_), Some(Algorithm::Layers)) => {
                Self::Layers { weights: profile.layer_weights(problem), seed }
            }
            (Purpose::Cargo, _)
                if let Some(share) = Tour::share(problem, &subproblem.rulebook, budget, work) =>
            {
                let (weights, rulebook) = (profile.beam_weights(problem), Arc::clone(&subproblem.rulebook));
                Self::Tour { weights, rulebook, share, seed }
            }
            (Purpose::Cargo, _) if Stevedore::suits(problem) => {
                Self::Round { weights: profile.beam_weights(problem), seed }
            }
            _ => Self::Beam(profile.beam_weights(problem)),
        }
    }

    pub fn recipe(&self, budget: u64) -> Recipe {
        match self {
            Self::Beam(weights) | Self::Round { weights, .. } => Beam::recipe(weights, budget),
            Self::Tour { weights, share, .. } => {
                Beam::recipe(weights, (budget as f64 * (1.0 - share)) as u64)
            }
            Self::Layers { .. } => Layers::recipe(budget),
            Self::Stevedore { .. } | Self::Rows => Recipe::PLAIN,
        }
    }

    pub fn start(self, problem: Arc<Problem>, work: &mut u64) -> Box<dyn Solver> {
        match self {
            Self::Beam(weights) => Box::new(Beam::new(problem, weights, work)),
            Self::Tour { weights, rulebook, share, seed } => {
                let blocks = Beam::new(Arc::clone(&problem), weights, work);
                match Tour::new(problem, &rulebook, seed, work) {
                    Some(tour) => Box::new(Turns::new(tour, share, blocks)),
                    None => Box::new(blocks),
                }
            }
            Self::Round { weights, seed } => {
                let blocks = Beam::new(Arc::clone(&problem), weights, work);
                Box::new(Turns::new(Stevedore::new(problem, None, seed, work), 0.5, blocks))
            }
            Self::Layers { weights, seed } => Box::new(Layers::new(problem, weights, seed, work)),
            Self::Stevedore { to_mend, seed } => Box::new(Stevedore::new(problem, to_mend, seed, work)),
            Self::Rows => Box::new(Rows::new(problem, work)),
        }
    }
}
