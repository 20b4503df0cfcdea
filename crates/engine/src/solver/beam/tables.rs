//! All that the beam search works out once for a problem, and every rollout then reads.

use std::sync::Arc;

use super::catalogue::Catalogue;
use super::ranker::{self, Net};
use super::weights::BeamWeights;
use crate::geometry::{Mm3, Waste};
use crate::hold::Problem;
use loadwright_model::{X, Y, Z};

pub struct Tables {
    pub problem: Arc<Problem>,
    /// The first has the profile's weights.
    pub styles: Vec<Scoring>,
    pub waste: [Waste; 3],
    /// The shortest side that any piece has along each axis.
    pub least: Mm3,
    /// The side of a cube of the mean piece's volume.
    pub side: f32,
    pub ranker: Option<Arc<Net>>,
    /// All the cargo that there is for each stop.
    pub volume_by_stop: Vec<f32>,
}

/// One way to score blocks.
pub struct Scoring {
    pub weights: BeamWeights,
    pub catalogue: Catalogue,
}

impl Tables {
    pub fn new(problem: Arc<Problem>, weights: BeamWeights, work: &mut u64) -> Self {
        let cargo = &problem.cargo;
        let waste = [(X, weights.narrow), (Y, weights.narrow), (Z, weights.shallow)].map(|(axis, share)| {
            Waste::new(cargo.pitches(axis), problem.hold.size[axis], cargo.order.request.scale())
                .and_narrow(cargo.pitches(axis), share)
        });
        // Where no two pieces are alike, a pile narrows with each piece, and footprints matter more than volume.
        let is_one_offs =
            problem.terms().overhang_percent < 100 && (cargo.pieces as usize) < 2 * cargo.lots.len();
        let all = [weights].into_iter().chain(is_one_offs.then(|| weights.for_piles()));
        let styles: Vec<Scoring> =
            all.map(|weights| Scoring { catalogue: Catalogue::new(&problem, &weights), weights }).collect();
        let for_each_style = 3000 + 150 * problem.blocks.offered().len() + 200 * cargo.lots.len();
        *work += (styles.len() * for_each_style) as u64 + waste.iter().map(Waste::work).sum::<u64>();
        let side = libm::cbrt(cargo.offered_volume() / f64::from(cargo.pieces.max(1))) as f32;
        let ranker = ranker::suited_to(&problem);
        Self {
            side,
            ranker,
            styles,
            waste,
            least: cargo.least,
            volume_by_stop: cargo.volume_by_stop(1.0),
            problem,
        }
    }
}
