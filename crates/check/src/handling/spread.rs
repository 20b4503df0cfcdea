//! How the weight lies along the hold.

use crate::words::Words;
use loadwright_model::{Placement, Request, X};

/// Weights are summed in whole fractions of a gram, so that what a piece adds is taken off again exactly.
const PARTS_OF_A_GRAM: i128 = 1 << 60;

pub struct Metre {
    pub from: u32,
    pub weight_g: f64,
}

impl Metre {
    /// Where it is, as a message says it.
    pub fn name(&self, words: Words) -> String {
        format!("The metre that starts {} from the cab end", words.length(self.from))
    }
}

/// The metre of the hold's length with the most weight in it, each piece's own spread evenly along it, or along its beams.
pub fn heaviest_metre(request: &Request, pieces: &[Placement]) -> Metre {
    // Lengths here are in half units, since beams are centred under their piece.
    let metre = 2 * i64::from(request.scale().metre());
    // As the metre slides toward the door, its weight changes at a rate that only these places alter.
    let mut turns = Vec::new();
    let span = |Placement { place, bedding, .. }: &Placement| {
        let [middle, half] = [place.at[X] + place.end(X), place.size[X].max(*bedding)].map(i64::from);
        (middle - half, middle + half)
    };
    for wall in pieces.chunk_by(|a, b| span(a) == span(b)) {
        let (start, end) = span(&wall[0]);
        let grams: u64 = wall.iter().map(|piece| request.items[piece.item as usize].weight()).sum();
        let rate = i128::from(grams) * PARTS_OF_A_GRAM / i128::from(end - start);
        turns.extend([(start - metre, rate), (end - metre, -rate), (start, -rate), (end, rate)]);
    }
    turns.sort_unstable_by_key(|turn| turn.0);

    let (mut at, mut rate, mut weight) = (-metre, 0, 0);
    let (mut from, mut most) = (0, 0);
    for (next, change) in turns {
        weight += rate * i128::from(next - at);
        (at, rate) = (next, rate + change);
        if weight > most {
            (from, most) = (at, weight);
        }
    }
    Metre { from: (from.max(0) / 2) as u32, weight_g: most as f64 / PARTS_OF_A_GRAM as f64 }
}
