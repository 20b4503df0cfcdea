//! The weights of one round, and the places that it chooses among.

use fastrand::Rng;

/// Narrower rounds have no room for moves that seldom win.
const WIDE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    /// For each pose, so many that are furthest in.
    Deepest(usize),
    /// All that touch a neighbour, hang over as far as they may, or are flush with an edge below.
    Snug,
    /// Those on the floor that leave a gap too, for a later piece to bridge.
    Loose,
}

impl Choice {
    pub fn wider(self) -> Option<Self> {
        [Self::Snug, Self::Loose].into_iter().find(|&wider| wider > self)
    }
}

/// A load's promise is in shares of the hold's volume.
#[derive(Clone, Copy)]
pub struct TourWeights {
    pub choice: Choice,
    /// How many moves are weighed for each state that is kept.
    pub weighed: usize,
    /// For the volume that is still to come, and for that of the pieces that could stand nowhere yet.
    pub waiting: f32,
    pub stranded: f32,
    /// How much room is worth where pieces fit it but could not stand, and where only the least piece can use it.
    pub unsupported: f32,
    pub niche: f32,
    /// For room that reaches down to the floor.
    pub floor: f32,
    /// For each piece, by how near the door it is; and for a place that is not its deepest.
    pub depth: f32,
    pub second_choice: f32,
    /// For each better child of the same parent.
    pub sibling: f32,
    pub seed: u64,
}

impl TourWeights {
    pub const PLAIN: Self = Self {
        choice: Choice::Deepest(4),
        weighed: 3,
        waiting: 1.2,
        stranded: 1.0,
        unsupported: 0.2,
        niche: 0.5,
        floor: 0.3,
        depth: 0.03,
        second_choice: 0.003,
        sibling: 0.02,
        seed: 0,
    };

    pub fn drawn(random: &mut Rng, width: usize) -> Self {
        let (plain, seed) = (Self::PLAIN, random.u64(..));
        let (choice, weighed) = match random.u8(..7) {
            _ if width < WIDE => (plain.choice, plain.weighed),
            0 => (Choice::Loose, 4),
            1 => (Choice::Snug, 6),
            2 | 3 => (Choice::Deepest(3), 8),
            4 | 5 => (Choice::Deepest(usize::MAX), 8),
            _ => (plain.choice, 8),
        };
        let mut near = |weight: f32, spread: f32| (weight + spread * (2.0 * random.f32() - 1.0)).max(0.0);
        Self {
            choice,
            weighed,
            waiting: near(plain.waiting, 0.4),
            stranded: near(plain.stranded, 0.5),
            unsupported: near(plain.unsupported, 0.3),
            niche: near(plain.niche, 0.3),
            floor: near(plain.floor, 0.2),
            depth: near(plain.depth, 0.03),
            second_choice: near(plain.second_choice, 0.006),
            sibling: near(plain.sibling, 0.01),
            seed,
        }
    }
}
