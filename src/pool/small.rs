//! Which calls are small enough for the seats that are kept beyond a full queue.

use crate::model::{Options, Orders, Request};

/// An order of this many has a whole plan within milliseconds.
const MOST_PIECES: u64 = 100;
/// Load cuts any other search short, but never one with an effort.
const MOST_EFFORT: u64 = 50;

pub fn is_small_order(request: &Request) -> bool {
    // Nor does load cut a replay short, and its token may stand for any effort.
    request.options.replay.is_none()
        && request.likely_pieces() <= MOST_PIECES
        && effort(&request.options) <= MOST_EFFORT
}

pub fn is_small_batch(Orders { orders, shared, .. }: &Orders) -> bool {
    orders.iter().map(|order| Orders::pieces_in(order)).sum::<u64>() <= MOST_PIECES
        && orders.len() as u64 * effort(&shared.options) <= MOST_EFFORT
}

fn effort(options: &Options) -> u64 {
    options.effort.map_or(0, u64::from)
}
