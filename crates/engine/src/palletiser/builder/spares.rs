//! The builder's tasks for topping up: full pallets, of which the vehicles may take more than the batch has.

use super::Builder;
use crate::palletiser::batch::Lot;
use crate::palletiser::company::kit_of;
use crate::palletiser::top_up::{share_to_top_up, spare_pallets};
use loadwright_model::Request;

/// The palletised lines that top up, in order of id. Of a kit's, only those among `firsts` count.
pub fn lines_to_top_up(request: &Request, firsts: &[u32]) -> Vec<u32> {
    let item = |index: u32| &request.items[index as usize];
    let is_alone = |&index: &u32| !item(index).decks.is_empty() && kit_of(item(index)).is_none();
    let mut lines: Vec<u32> =
        (0..request.lines() as u32).filter(is_alone).chain(firsts.iter().copied()).collect();
    lines.retain(|&index| item(index).top_up > Some(0) && !request.vehicles.is_empty());
    lines.sort_by_key(|&index| &item(index).id);
    lines
}

impl Builder<'_, '_> {
    pub(super) async fn spare_pallet(&mut self, item: u32) {
        let most = (share_to_top_up(self.tools.request) / 2).max(1);
        self.best_pile(item, most).await.into_iter().for_each(|lot| self.add_spare(lot));
    }

    pub(super) fn add_spare(&mut self, lot: Lot) {
        let most = lot.built.contents.iter().map(|&(_, count)| count as usize).max().unwrap_or(0);
        let spare = spare_pallets(self.tools.request, most, self.spare[lot.built.deck]);
        let is_short = |&(item, _): &(u32, u32)| self.batch.left.iter().any(|left| left.item == item);
        if spare == 0 || lot.built.contents.iter().any(is_short) {
            return;
        }
        match self.batch.lots.iter_mut().find(|other| other.built == lot.built && other.layered.is_none()) {
            Some(same) => same.spare = spare,
            None => self.batch.lots.push(Lot { quantity: 0, spare, ..lot }),
        }
    }
}
