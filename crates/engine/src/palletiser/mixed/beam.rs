//! A beam search that sets one carton after another on the lowest top that takes one.
//!
//! Stacks with as many cartons compete. One is better for wasting less room, and for having used up the
//! cartons that belong low.

use rustc_hash::FxHashSet;

use super::moves::{Move, Moves};
use super::state::State;
use super::supply::Supply;
use crate::context::Context;
use crate::palletiser::deck_hold::DeckHold;
use crate::palletiser::stack::Stack;

/// The fullest and then the lowest stack that takes no more, and whether the width ever left a move out. `None` where
/// the deadline passes first.
pub async fn beam(
    cx: &mut Context,
    deck: &mut DeckHold,
    supply: &Supply,
    start: Stack,
    width: usize,
) -> Option<(Stack, bool)> {
    let (mut states, mut finder, mut was_narrow) =
        (vec![State::new(supply, start.clone())], Moves::default(), false);
    let (mut best, mut best_cost, mut moves) = (start, f32::INFINITY, Vec::<(usize, Move)>::new());
    while !states.is_empty() {
        for (parent, state) in states.iter_mut().enumerate() {
            let found = finder.of(deck, supply, state, width, cx.work());
            moves.extend(found.iter().map(|&found| (parent, found)));
            if found.is_empty() {
                let cost = state.final_cost(supply);
                if (state.stack.volume, -cost) > (best.volume, -best_cost) {
                    (best, best_cost) = (state.stack.clone(), cost);
                }
            }
            cx.checkpoint().await;
        }
        (!cx.is_late()).then_some(())?;
        moves.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
        *cx.work() += 60 * moves.len() as u64;
        let mut seen = FxHashSet::default();
        moves.retain(|(parent, found)| seen.insert(states[*parent].likeness_after(found)));
        was_narrow |= moves.len() >= width;
        moves.truncate(width);
        let mut children = vec![0_u32; states.len()];
        moves.iter().for_each(|&(parent, _)| children[parent] += 1);
        let child = |(parent, found): (usize, Move)| {
            children[parent] -= 1;
            let parent = if children[parent] == 0 {
                std::mem::take(&mut states[parent])
            } else {
                states[parent].copy(cx.work())
            };
            parent.after(deck, supply, &found, cx.work())
        };
        states = moves.drain(..).map(child).collect();
    }
    Some((best, was_narrow))
}
