//! What a stevedore cares about. Costs are in mean pieces of wasted volume.

use fastrand::Rng;

use super::cost::Consignment;
use loadwright_model::{Arrangement, X, Y, Z};

/// The share of the room under its roof that such a load fills.
pub const FILL: f32 = 0.65;

#[derive(Clone, Copy, Debug)]
pub struct PlacingWeights {
    /// The height to build to, and the cost of each mean side above it.
    pub roof: f32,
    pub over_roof: f32,
    /// For each mean side toward the door, and upward.
    pub advance: f32,
    pub climb: f32,
    /// For the room that is lost ahead of a piece, beside it, and over the surface that it stands on.
    pub gap: f32,
    pub sliver: f32,
    pub ledge: f32,
    /// For the room over a top that is too small for other pieces.
    pub narrowing: f32,
    /// For each side that nothing holds, and for standing on end.
    pub unheld: f32,
    pub on_end: f32,
    /// For a piece that would fall, or is out of reach.
    pub fault: f32,
    /// What is gained by a large piece, and by one that lines up with its like.
    pub large: f32,
    pub alike: f32,
}

impl PlacingWeights {
    pub fn plain(consignment: &Consignment) -> Self {
        let problem = &consignment.problem;
        let size = problem.hold.size.map(|mm| mm as f32);
        let flat = (consignment.volume / (FILL * size[X] * size[Y])).min(size[Z]);
        let roof = match problem.judge.as_ref().map(|judge| judge.arrangement) {
            Some(Arrangement::Low) => flat,
            Some(Arrangement::Shortest) => size[Z],
            _ => flat.max(1.6 * consignment.side).min(size[Z]),
        };
        let usual = Self {
            roof,
            over_roof: 8.0,
            advance: 2.0,
            climb: 0.1,
            gap: 1.0,
            sliver: 2.0,
            ledge: 1.5,
            narrowing: 1.5,
            unheld: 0.5,
            on_end: 0.7,
            fault: 1.0,
            large: 2.0,
            alike: 0.1,
        };
        // With no choice of piece, there is no sense in waiting for a better fit.
        let has_choice = problem.cargo.pieces as usize > 4 * problem.cargo.stops();
        let for_a_round = Self {
            advance: 1.5,
            gap: 0.4,
            sliver: 0.25,
            ledge: 0.1,
            narrowing: 0.25,
            unheld: 0.1,
            on_end: 0.4,
            fault: 3.0,
            large: 0.1,
            ..usual
        };
        if has_choice { usual } else { for_a_round }
    }

    /// For pieces that go back into a finished load.
    pub fn mending(consignment: &Consignment) -> Self {
        Self {
            over_roof: 1.0,
            advance: 0.05,
            climb: 1.0,
            gap: 0.8,
            sliver: 0.1,
            ledge: 0.1,
            narrowing: 0.1,
            unheld: 0.4,
            on_end: 0.8,
            fault: 0.5,
            ..Self::plain(consignment)
        }
    }

    pub fn varied(mut self, random: &mut Rng) -> Self {
        let mut vary = |weight: &mut f32, by: f32| {
            let factor = 1.0 + by * random.f32();
            *weight *= if random.bool() { factor } else { 1.0 / factor };
        };
        let Self { roof, advance, climb, gap, sliver, ledge, narrowing, unheld, on_end, large, .. } =
            &mut self;
        vary(roof, 0.25);
        [advance, climb, gap, sliver, ledge, narrowing, unheld, on_end, large]
            .into_iter()
            .for_each(|weight| vary(weight, 0.5));
        self
    }
}
