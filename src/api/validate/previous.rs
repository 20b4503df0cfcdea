//! The loads of an earlier plan. The order may have changed since, so a name that is unknown now is no fault.

use std::collections::HashSet;

use super::Validator;
use super::places::Frame;
use crate::api::invalid::Path;
use crate::api::v1;
use crate::check::Checker;
use crate::model::{Load, Placement, Request};

/// The ids that `previous` names, and no load that is aboard or pinned does.
pub fn only_hinted<'a>(previous: &'a [v1::Load], fixed: [&[v1::Load]; 2]) -> HashSet<&'a String> {
    let runs = previous.iter().flat_map(|load| load.placements.chunk_by(|a, b| a.item_id == b.item_id));
    let mut ids: HashSet<&String> = runs.map(|run| &run[0].item_id).collect();
    if !ids.is_empty() {
        fixed
            .into_iter()
            .flatten()
            .flat_map(|load| &load.placements)
            .for_each(|piece| _ = ids.remove(&piece.item_id));
    }
    ids
}

impl Validator<'_> {
    pub fn is_outdated(&self, pallet: &v1::BuiltPallet) -> bool {
        !self.deck_ids.contains_key(&pallet.pallet_id)
            || self.item_ids.contains_key(&pallet.id)
            || pallet.placements.iter().any(|carton| !self.item_ids.contains_key(&carton.item_id))
    }

    /// Without the vehicles and the items that the request lacks, and the pallets that break a rule.
    pub fn previous(&mut self, wire: &[v1::Load], request: &Request) -> Vec<Load> {
        let (list, pieces) =
            (Path::Root.field("previous"), wire.iter().map(|load| load.placements.len()).sum());
        if wire.is_empty()
            || !self.at_most(list, wire.len(), self.limits.loads, "loads")
            || !self.at_most(list, pieces, self.limits.pieces, "placements")
        {
            return Vec::new();
        }
        let (mut loads, frames) = (Vec::new(), Frame::of_holds(request));
        for (index, load) in wire.iter().enumerate() {
            let Some(&vehicle) = self.vehicle_ids.get(&load.vehicle_id) else { continue };
            let known = load
                .placements
                .iter()
                .enumerate()
                .filter(|(_, piece)| self.item_ids.contains_key(&piece.item_id));
            let (known, entry) = (Vec::from_iter(known), list.index(index));
            let frame = frames.get(vehicle);
            let placements = self.placements(&entry.field("placements"), known.into_iter(), request, frame);
            loads.push(Load { vehicle, placements });
        }
        if self.faults.count() == 0 && !request.built.is_empty() {
            let checker = Checker::for_own_plans(request);
            let is_sound = |piece: &Placement| {
                (piece.item as usize)
                    .checked_sub(request.lines())
                    .is_none_or(|pallet| checker.is_sound_pallet(pallet))
            };
            loads.iter_mut().for_each(|load| load.placements.retain(is_sound));
        }
        loads
    }
}
