//! The limits on topping up, which hold for all loads together.

use std::collections::BTreeMap;

use crate::output::DraftLoad;
use loadwright_model::Request;

/// What the loads so far have left of the limits on topping up.
pub struct Allowance<'a> {
    request: &'a Request,
    pieces: u32,
    taken: BTreeMap<u32, u32>,
}

impl<'a> Allowance<'a> {
    pub fn new(request: &'a Request) -> Self {
        Self { request, pieces: request.most_topped_up(), taken: BTreeMap::new() }
    }

    /// Books what `topped` has more of than `load`, unless that is too much. A plan that has gained loads since
    /// they were topped up could otherwise pass the limits.
    pub fn take(&mut self, load: &DraftLoad, topped: &DraftLoad) -> bool {
        let Some(pieces) = self.pieces.checked_sub((topped.pieces() - load.pieces()) as u32) else {
            return false;
        };
        let mut more = BTreeMap::<u32, u32>::new();
        topped.cargo().into_iter().for_each(|(item, count)| *more.entry(item).or_default() += count);
        load.cargo().into_iter().for_each(|(item, count)| *more.entry(item).or_default() -= count);
        more.iter_mut().for_each(|(item, count)| *count += self.taken.get(item).unwrap_or(&0));
        let is_within =
            more.iter().all(|(&item, &count)| count <= self.request.items[item as usize].top_up.unwrap_or(0));
        if is_within {
            self.pieces = pieces;
            self.taken.extend(more);
        }
        is_within
    }
}
