//! How one pass sets about the hold.

use fastrand::Rng;

use super::catalogue::Catalogue;
use super::unload::BUILDING;
use super::weights::LayerWeights;
use crate::geometry::Region;
use crate::hold::Problem;
use crate::maths::{pick, scatter};
use crate::solver::weights::Weights;
use loadwright_model::{X, Y, Z};

/// The share of its range within which a pass may move each weight.
const VARIATION: f32 = 0.3;
/// The most that chance adds to a score, in most passes and in a wild one.
const NOISE: f32 = 2.0;
const WILD_NOISE: f32 = 40.0;
/// The first pass takes the first.
const URGENCY: [f32; 4] = [1000.0, 8.0, 1.5, 0.0];

#[derive(Clone, Copy)]
pub struct Tactic {
    pub weights: LayerWeights,
    /// New cargo stays inside these.
    pub walls: Region,
    /// How hard priorities, and what the rules call urgent push to the front of the queue.
    pub urgency: f32,
    /// Whether an early stop's cargo waits for that of later stops, even where nothing else fits.
    pub holds_back: bool,
    /// How much of the overhang that the support limit allows is used: at both ends, and on both sides.
    pub overhang: Option<[[f32; 2]; 2]>,
    /// Where the load goes up wall by wall: how deep a layer on the floor is at most, in lengths of the longest piece.
    wall_depth: Option<f32>,
    /// The most that chance adds to a score.
    noise: f32,
    is_wild: bool,
    seed: u64,
}

impl Tactic {
    /// The weights as they are, and no chance.
    pub fn plain(weights: LayerWeights, problem: &Problem) -> Self {
        let (walls, holds_back) = (problem.hold.room, problem.cargo.stops() > 1);
        Self {
            weights,
            walls,
            holds_back,
            urgency: URGENCY[0],
            overhang: None,
            // An earlier stop's cargo is out of reach on top of a long layer.
            wall_depth: (holds_back && problem.terms().goes_wall_by_wall).then_some(1.0),
            noise: 0.0,
            is_wild: false,
            seed: 0,
        }
    }

    /// Other weights near these, and other answers to the rules.
    pub fn varied(&self, catalogue: &Catalogue, progress: f32, random: &mut Rng) -> Self {
        let problem = &*catalogue.problem;
        let mut row = self.weights.to_row();
        let reach = VARIATION * random.f32();
        for (weight, &(_, least, most)) in row.iter_mut().zip(LayerWeights::RANGES) {
            *weight = (*weight + reach * (most - least) * (random.f32() - 0.5)).clamp(least, most);
        }
        // Now and then chance alone decides, so that no load is out of reach.
        let is_wild = random.u8(..16) == 0;
        let noise = if is_wild { WILD_NOISE } else { NOISE } * random.f32();
        let (weights, seed) = (LayerWeights::from_row(&row), random.u64(..));
        let mut varied = Self { weights, noise, is_wild, seed, urgency: URGENCY[pick(random, 4)], ..*self };
        varied.holds_back = self.holds_back && random.bool();
        varied.wall_depth = self.wall_depth.map(|_| 1.0 + 2.0 * random.f32() * random.f32());
        // Overhang slows a pass down, and gains most once the load stands.
        if problem.terms().overhang_percent > 0 && random.f32() < if progress < BUILDING { 0.1 } else { 0.85 }
        {
            varied.overhang = Some(draw_overhang(problem.terms().overhang_percent, random));
        }
        if problem.rules.minds_place && random.bool() {
            varied.draw_in_walls(catalogue, random);
        }
        varied
    }

    /// The clearing whose turn it is: as a rule the one nearest the cab, and the largest of those.
    pub fn next_clearing(&self, clearings: &[Region]) -> Option<Region> {
        let clearings = clearings.iter().copied();
        if self.is_wild {
            return clearings.min_by_key(|clearing| scatter(self.seed ^ clearing.footprint().unsigned_abs()));
        }
        clearings.min_by_key(|clearing| (clearing.lo[X], -clearing.footprint()))
    }

    /// The `x` that a layer which starts in this clearing does not pass.
    pub fn end_of_layer(&self, catalogue: &Catalogue, clearing: &Region) -> i32 {
        let depth = self.wall_depth.filter(|_| clearing.lo[Z] == 0);
        depth.map_or(i32::MAX, |depth| clearing.lo[X] + (depth * catalogue.greatest[X] as f32) as i32)
    }

    /// The same for the same `subject` throughout a pass.
    pub fn chance(&self, subject: u64) -> f32 {
        self.noise * (scatter(self.seed ^ subject) >> 40) as f32 / (1 << 24) as f32
    }

    /// A load that cannot slide into balance is built further back, away from one wall, or lower.
    fn draw_in_walls(&mut self, catalogue: &Catalogue, random: &mut Rng) {
        let problem = &*catalogue.problem;
        let spare = (1.0 - catalogue.problem.forecast.volume / problem.hold.free_volume as f64).max(0.1);
        let axis = [X, X, Y, Z][pick(random, 4)];
        let room = (self.walls.length(axis) - catalogue.least[axis]).max(0);
        let by = (f64::from(room) * spare.sqrt() * random.f64()) as i32;
        if axis == Z {
            self.walls.hi[Z] -= by;
        } else if problem.hold.has_fixtures() {
            self.walls.lo[axis] += by;
        }
    }
}

/// A short reach bridges the gaps between piles. A long one mostly roofs over room that is still of use.
fn draw_overhang(overhang_percent: i64, random: &mut Rng) -> [[f32; 2]; 2] {
    let most = if random.u8(..8) == 0 { 2.0 } else { 40.0 / overhang_percent.max(30) as f32 };
    let side = |likelihood: f32| if random.f32() < likelihood { (most * random.f32()).min(1.0) } else { 0.0 };
    let [ahead, behind, left, right] = [0.7, 0.5, 0.7, 0.7].map(side);
    [[ahead, behind], [left, right]]
}
