//! The best order in which to load pieces whose places are given.
//!
//! It is found backward, by unloading. Taking a piece out only ever frees others and shortens their reach, so
//! whichever free piece goes first, the hold empties if any order could empty it.

mod remaining;
mod unloading;

use std::ops::Deref;

use rustc_hash::FxHashMap;

use super::{Checker, Meter};
use loadwright_model::{Load, Placement, Request, Z};

impl<R: Deref<Target = Request>> Checker<R> {
    /// For a plan's load number `index`. The result means nothing if the meter is then spent.
    pub fn resequence(&self, index: usize, load: &mut Load, meter: &Meter) {
        let given = self
            .request
            .loaded
            .get(index)
            .filter(|given| given.vehicle == load.vehicle && !self.request.is_pinned(index));
        let (mut ordered, mut waiting) =
            split_off(given.map_or(&[], |given| &given.placements), &load.placements);
        let ride = |piece: &Placement| self.request.items[piece.item as usize].ride();
        // A piece is known to have sunk into another only where that one is listed before it.
        waiting.sort_by_key(|piece| (ride(piece).pickup, piece.place.at[Z]));
        for call in
            waiting.chunk_by(|a, b| ride(a).pickup == ride(b).pickup).take_while(|_| !meter.is_spent())
        {
            let is_in_hold = |piece: &&Placement| ride(piece).leaves(ride(&call[0]).pickup);
            let pieces: Vec<Placement> = ordered.iter().filter(is_in_hold).chain(call).copied().collect();
            meter.spend(ordered.len() as u64 / 4 + 8 * pieces.len() as u64);
            let hold = self.hold(load.vehicle, &pieces, pieces.len() - call.len(), meter);
            ordered.extend(unloading::order(&hold).into_iter().rev().map(|step| pieces[step]));
        }
        load.placements = ordered;
    }
}

/// Those of the pieces that are aboard, in the order in which they went in; and the rest.
fn split_off(aboard: &[Placement], pieces: &[Placement]) -> (Vec<Placement>, Vec<Placement>) {
    let mut is_listed: FxHashMap<Placement, bool> = aboard.iter().map(|&piece| (piece, false)).collect();
    let is_new =
        |piece: &&Placement| is_listed.get_mut(*piece).is_none_or(|listed| std::mem::replace(listed, true));
    let new = pieces.iter().filter(is_new).copied().collect();
    (aboard.iter().filter(|piece| is_listed[*piece]).copied().collect(), new)
}
