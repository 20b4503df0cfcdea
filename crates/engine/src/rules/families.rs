//! What the rules on families share: telling items apart, and steering piles that only their own family can finish.

use std::cmp::Ordering;

use super::questions::Prospect;
use crate::maths::ln;
use loadwright_model::{Item, Z};

/// How much of a block's score rides on the share of its column that cargo can still fill.
const OPEN_TOP: f32 = 1.5;

/// For a rule whose field is set where `minds` says so. Such an item with no stack code is like no other.
pub fn compare(a: &Item, b: &Item, minds: fn(&Item) -> bool) -> Ordering {
    let own = |item: &Item| item.stack_code.is_none() && minds(item);
    let by_id = if own(a) && own(b) { a.id.cmp(&b.id) } else { Ordering::Equal };
    (a.stack_code, own(a)).cmp(&(b.stack_code, own(b))).then(by_id)
}

/// The penalty for a block whose top only this height of cargo is left for.
pub fn for_closed_top(Prospect { block, clear_height, .. }: &Prospect, carried: f32) -> f32 {
    let (height, clear) = (block.size[Z] as f32, (*clear_height).max(0) as f32);
    -OPEN_TOP * ln((height + carried.clamp(0.0, clear)) / (height + clear))
}
