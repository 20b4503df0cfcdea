//! The builder's work for kits: pallets of whole ones, and no pallet for cartons that complete none.

use std::cmp::Reverse;

use super::Builder;
use crate::demand::lacks_parts;
use crate::palletiser::batch::Lot;
use crate::palletiser::kit_pallets::kit_pallets;
use crate::palletiser::top_up::share_to_top_up;
use loadwright_model::{Reason, Request, Unplaced};

/// The lines of each kit, in order of id. There are none where no vehicle has to carry whole ones.
pub fn lines_of_kits(request: &Request) -> Vec<Vec<u32>> {
    if request.vehicles.is_empty() {
        return Vec::new();
    }
    let mut kits: Vec<Vec<u32>> = request.kits.iter().map(|kit| vec![0; kit.parts.len()]).collect();
    for (index, item) in (0..).zip(&request.items[..request.lines()]) {
        item.kit_shares.iter().for_each(|share| kits[share.kit][share.part] = index);
    }
    kits
}

impl Builder<'_, '_> {
    /// Pallets for the whole kits that wait.
    pub(super) async fn kits(&mut self, kit: usize) {
        let (request, parts) = (self.tools.request, self.parts_of(kit));
        let quantity = |item: u32| request.items[item as usize].quantity;
        let ordered = parts.iter().map(|&(item, per_kit)| quantity(item) / per_kit).min().unwrap_or(0);
        let on_decks = || parts.iter().filter(|part| !request.items[part.0 as usize].decks.is_empty());
        on_decks()
            .for_each(|&(item, per_kit)| self.leave_surplus(kit, item, quantity(item) - ordered * per_kit));
        while !self.policy.parts_kits {
            let most =
                on_decks().map(|&(item, per_kit)| self.waiting[item as usize] / per_kit).min().unwrap_or(0);
            let lots = self.kit_pallets(&parts, most).await;
            if lots.is_empty() || lots.iter().any(|lot| (self.spare[lot.built.deck] as usize) < lots.len()) {
                break;
            } else if lots.iter().all(|lot| lot.built.deck == lots[0].built.deck) {
                self.add(&lots);
            } else {
                lots.chunks(1).for_each(|lot| self.add(lot));
            }
        }
    }

    /// Pallets of whole kits, of which any number may top the vehicles up.
    pub(super) async fn spare_kits(&mut self, kit: usize) {
        let (request, parts) = (self.tools.request, self.parts_of(kit));
        let share = |item: u32| request.items[item as usize].top_up.map_or(0, |_| share_to_top_up(request));
        let most = parts.iter().map(|&(item, per_kit)| share(item) / per_kit).min().unwrap_or(0);
        self.kit_pallets(&parts, most).await.into_iter().for_each(|lot| self.add_spare(lot));
    }

    /// Each line, with its pieces in one kit.
    fn parts_of(&self, kit: usize) -> Vec<(u32, u32)> {
        let per_kit = self.tools.request.kits[kit].parts.iter().map(|part| part.per_kit);
        self.kits[kit].iter().copied().zip(per_kit).collect()
    }

    /// For up to `most` kits. There are none where its cartons have to be palletised as any others.
    async fn kit_pallets(&mut self, parts: &[(u32, u32)], most: u32) -> Vec<Lot> {
        let request = self.tools.request;
        let part = |&(item, per_kit): &(u32, u32)| {
            let mut decks = self.decks_for(item);
            decks.sort_by_key(|&deck| (Some(deck) != self.policy.deck, Reverse(request.decks[deck].area())));
            Some((
                item,
                per_kit,
                decks.into_iter().find_map(|deck| self.tools.site(&self.policy, deck, item))?,
            ))
        };
        let on_decks = parts.iter().filter(|part| !request.items[part.0 as usize].decks.is_empty());
        match on_decks.map(part).collect::<Option<Vec<_>>>().filter(|_| most > 0) {
            Some(sited) => kit_pallets(self.tools, &sited, sited.len() == parts.len(), most).await,
            None => Vec::new(),
        }
    }

    /// Cartons that no kit needs get no pallet.
    fn leave_surplus(&mut self, kit: usize, item: u32, surplus: u32) {
        let (quantity, name) = (surplus.min(self.waiting[item as usize]), &self.tools.request.kits[kit].name);
        if quantity > 0 {
            self.waiting[item as usize] -= quantity;
            self.batch.left.push(Unplaced {
                item,
                quantity,
                reason: Reason::Kit,
                message: lacks_parts(name),
            });
        }
    }
}
