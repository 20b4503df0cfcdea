//! Which cartons may share a pallet.

use super::site::Site;
use crate::rules::passed_on;
use loadwright_model::{Item, Mixing, Request};

/// The items that are meant for one pallet.
pub struct Company<'a> {
    request: &'a Request,
    site: &'a Site,
    /// There is at least one.
    members: Vec<u32>,
    keeps_apart: bool,
}

pub fn kit_of(item: &Item) -> Option<usize> {
    Some(item.kit_shares.first()?.kit)
}

impl<'a> Company<'a> {
    pub fn new(request: &'a Request, site: &'a Site, first: u32, keeps_apart: bool) -> Self {
        Self { request, site, members: vec![first], keeps_apart }
    }

    /// Takes the item in, if it may join those so far.
    pub fn admit(&mut self, index: u32) -> bool {
        let request = self.request;
        let [item, first] = [index, self.members[0]].map(|index| &request.items[index as usize]);
        let may_join = (item.ride(), item.at_door, &item.group)
            == (first.ride(), first.at_door, &first.group)
            && (request.decks[self.site.deck].mixing != Mixing::None || index == self.members[0])
            && (!self.keeps_apart || passed_on(item) == passed_on(first))
            && (request.vehicles.is_empty() || kit_of(item) == kit_of(first))
            && self.site.takes(request, index)
            && self.members.iter().all(|&other| self.site.rulebook.may_share_pallet(request, [index, other]));
        if may_join && !self.members.contains(&index) {
            self.members.push(index);
        }
        may_join
    }
}
