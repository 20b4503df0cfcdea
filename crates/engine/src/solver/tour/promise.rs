//! How likely a load under way is to take the rest: the room that is left, by how much of the waiting cargo can use it.

use super::envelope::Envelope;
use super::pieces::{Pieces, Set};
use super::weights::TourWeights;
use loadwright_model::{X, Y, Z};

/// Spaces overlap, so room is counted in cells of the hold's cross-section. Only this many heights are told apart.
const LEVELS: usize = 12;

#[derive(Default)]
pub struct Scale {
    /// Where the spaces begin and end across the hold, and the heights of their floors.
    edges: Vec<i32>,
    levels: Vec<i32>,
    /// For each strip between two edges and each level, the worth of the best space so far.
    cells: Vec<[f32; LEVELS]>,
}

impl Scale {
    /// Higher is better. Every space is taken to reach the door and the roof.
    pub fn promise(&mut self, pieces: &Pieces, style: &TourWeights, envelope: &mut Envelope) -> f32 {
        let Envelope { spaces, waiting, .. } = envelope;
        let volume_of = |set: Set| -> f32 {
            waiting
                .iter()
                .map(|lot| if lot.poses & set != 0 { lot.volume * lot.count as f32 } else { 0.0 })
                .sum()
        };
        let (all, walls) = (volume_of(Set::MAX), &pieces.walls);
        let appeal = |set: Set| match set {
            0 => 0.0,
            _ => style.niche + (1.0 - style.niche) * (volume_of(set) / all).sqrt(),
        };
        self.edges.clear();
        self.levels.clear();
        for space in &*spaces {
            insert(&mut self.edges, space.room.lo[Y]);
            insert(&mut self.edges, space.room.hi[Y]);
            insert(&mut self.levels, space.room.lo[Z]);
        }
        self.edges.sort_unstable();
        self.levels.sort_unstable();
        let levels: [i32; LEVELS] =
            std::array::from_fn(|level| *self.levels.get(level).unwrap_or(&walls.hi[Z]));
        self.cells.clear();
        self.cells.resize(self.edges.len(), [0.0; LEVELS]);

        // From the cab to the door, a cell's worth only rises.
        spaces.sort_by_key(|space| space.room.lo[X]);
        let mut areas = [0.0; LEVELS];
        for space in &*spaces {
            let fitting = appeal(space.fitting);
            let standing = if space.standing == space.fitting { fitting } else { appeal(space.standing) };
            let worth = style.unsupported * fitting + (1.0 - style.unsupported) * standing;
            let worths: [f32; LEVELS] =
                std::array::from_fn(|level| if levels[level] >= space.room.lo[Z] { worth } else { 0.0 });
            let length = (walls.hi[X] - space.room.lo[X]) as f32;
            for (cells, edges) in self.cells.iter_mut().zip(self.edges.windows(2)) {
                if (edges[0] >= space.room.lo[Y]) & (edges[1] <= space.room.hi[Y]) {
                    let area = length * (edges[1] - edges[0]) as f32;
                    for level in 0..LEVELS {
                        let best = if worths[level] > cells[level] { worths[level] } else { cells[level] };
                        areas[level] += (best - cells[level]) * area;
                        cells[level] = best;
                    }
                }
            }
        }
        let height = |level: usize| (levels.get(level + 1).unwrap_or(&walls.hi[Z]) - levels[level]) as f32;
        let room = (0..LEVELS).map(|level| areas[level] * height(level)).sum::<f32>() / walls.hi[Z] as f32;
        let floor = if levels[0] == 0 { areas[0] } else { 0.0 };
        let stranded = all - volume_of(spaces.iter().fold(0, |set, space| set | space.standing));
        (room + style.floor * floor) / walls.footprint() as f32
            - style.waiting * all
            - style.stranded * stranded
    }
}

/// Adds a value to a short list that lacks it. It takes no branch, since that would be a guess.
#[inline]
fn insert(list: &mut Vec<i32>, value: i32) {
    let (length, is_new) = (list.len(), list.iter().fold(true, |is_new, &other| is_new & (other != value)));
    list.push(value);
    list.truncate(length + usize::from(is_new));
}
