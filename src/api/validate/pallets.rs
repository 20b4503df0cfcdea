//! The decks at hand, and the pallets that the caller has built.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Display;
use std::sync::Arc;

use super::places::Frame;
use super::vehicles::MAX_COST;
use super::{Ids, Validator};
use crate::api::exact::{agrees, mm_rounded_up, nm, size_nm};
use crate::api::invalid::Path;
use crate::api::presets::spell_out_for;
use crate::api::{Invalid, quoted, v1};
use crate::check::{Checker, Meter, measure_pallet};
use crate::model::{BuiltPallet, Deck, MAX_LENGTH, MAX_MM, MAX_PALLET_G, Mixing, Request, Size, Z};

pub const MAX_DECKS: usize = 64;
/// Each two of them may need a separation of their own.
const MAX_MIXES_OF_CLASSES: usize = 256;
const MIN_SUPPORT_PERCENT: u32 = 75;

impl Validator<'_> {
    /// `usual_cost` is each deck's where none has its own.
    pub fn decks(&mut self, wire: &[v1::Pallet], items: &[v1::Item], usual_cost: f64) -> Vec<Deck> {
        let list = Path::Root.field("pallets");
        let first_with_cost = wire.iter().position(|pallet| pallet.cost.is_some());
        let (mut ids, mut decks) = (Ids::new(), Vec::new());
        for (index, given) in wire.iter().enumerate() {
            let path = list.index(index);
            let id = self.unique_id(
                &list,
                index,
                if given.id.is_empty() { &given.preset } else { &given.id },
                &mut ids,
            );
            if let (None, Some(first)) = (given.cost, first_with_cost) {
                self.fault(
                    path.field("cost"),
                    format_args!("is required, because {} has one", list.index(first)),
                );
            }
            let whole = spell_out_for(given, items).unwrap_or_else(|unknown| {
                self.fault(path.field("preset"), unknown);
                v1::Pallet { length_mm: 1, width_mm: 1, max_height_mm: 1, ..v1::Pallet::default() }
            });
            decks.push(self.deck(&path, id, &whole, usual_cost));
        }
        self.deck_ids = ids;
        decks
    }

    fn deck(&mut self, path: &Path, id: String, wire: &v1::Pallet, usual_cost: f64) -> Deck {
        let whole = [
            ("length_mm", wire.length_mm),
            ("width_mm", wire.width_mm),
            ("deck_height_mm", wire.deck_height_mm),
        ];
        self.exact_size(path, wire.exact_size, &whole);
        let length = self.length(path.field("length_mm"), wire.length_mm);
        let width = self.length(path.field("width_mm"), wire.width_mm);
        let height = self.within(path.field("deck_height_mm"), wire.deck_height_mm, 0..=MAX_MM - 1);
        let support = wire.min_support_percent.unwrap_or(MIN_SUPPORT_PERCENT);
        let top = self.within(path.field("max_height_mm"), wire.max_height_mm, height + 1..=MAX_MM);
        let overhang =
            self.within(path.field("overhang_mm"), wire.overhang_mm, 0..=(MAX_MM - length.max(width)) / 2);
        let scale = self.scale;
        let size = size_nm([length, width, height], wire.exact_size).map(|nm| scale.at_least_nm(nm));
        Deck {
            id,
            size,
            weight_g: self.within(path.field("weight_g"), wire.weight_g, 0..=MAX_PALLET_G),
            max_height: scale.at_most(top).max(size[Z] + 1),
            max_load_g: self.grams(path.field("max_load_g"), wire.max_load_g),
            overhang: scale.at_most(overhang),
            margin_nm: nm(overhang.into()) - scale.nm(scale.at_most(overhang)),
            count: wire.count,
            cost: wire
                .cost
                .map_or(usual_cost, |cost| self.within(path.field("cost"), cost, 0.0..=MAX_COST) + 0.0),
            min_support_percent: self.within(path.field("min_support_percent"), support, 0..=100),
            max_top_load_g: self.within(
                path.field("max_top_load_g"),
                wire.max_top_load_g.unwrap_or(0),
                0..=MAX_PALLET_G,
            ),
            mixing: self.mixing(path.field("mixing"), wire.mixing),
            interlock: wire.interlock.unwrap_or(true),
        }
    }

    fn mixing(&mut self, path: Path, number: i32) -> Mixing {
        match v1::Mixing::try_from(number) {
            Ok(v1::Mixing::Unspecified | v1::Mixing::Remainders) => Mixing::Remainders,
            Ok(v1::Mixing::None) => Mixing::None,
            Ok(v1::Mixing::Any) => Mixing::Any,
            Err(_) => {
                self.fault(
                    path,
                    format_args!("must be MIXING_REMAINDERS, MIXING_NONE or MIXING_ANY, not {number}"),
                );
                Mixing::default()
            }
        }
    }

    pub fn allowed_decks(&mut self, list: &Path, ids: &[String]) -> Vec<usize> {
        let known = ids.iter().enumerate().filter_map(|(index, id)| self.deck_index(list.index(index), id));
        known.collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn deck_index(&mut self, path: impl Display, id: &str) -> Option<usize> {
        let index = self.deck_ids.get(id).copied();
        if index.is_none() {
            self.fault(path, format_args!("no pallet has the id {}", quoted(id)));
        }
        index
    }

    /// Adds them to the request, so that loads can name them. They may break any rule.
    /// One of the `hinted` that names what the request no longer has is left out.
    pub fn built_pallets(
        &mut self,
        wire: &[v1::BuiltPallet],
        hinted: &HashSet<&String>,
        request: &mut Request,
    ) -> Result<(), Invalid> {
        if wire.is_empty() {
            return Ok(());
        }
        let list = Path::Root.field("built_pallets");
        let cartons = wire.iter().map(|pallet| pallet.placements.len()).sum();
        let (mut ids, mut indexes, mut pallets) = (Ids::new(), Vec::new(), Vec::new());
        if self.at_most(list, cartons, self.limits.pieces, "placements") {
            for (index, given) in wire.iter().enumerate() {
                if hinted.contains(&given.id) && self.is_outdated(given) {
                    continue;
                }
                indexes.push(index);
                let (path, id) = (list.index(index), self.unique_id(&list, index, &given.id, &mut ids));
                if let Some(item) = self.item_ids.get(&id).copied() {
                    self.fault(
                        path.field("id"),
                        format_args!("{} is also the id of order.items[{item}]", quoted(&id)),
                    );
                }
                pallets.extend(self.built_pallet(&path, given, request).map(|pallet| (id, Arc::new(pallet))));
            }
        }
        let mixes = request.mixes_of_classes(pallets.iter().map(|(_, pallet)| &**pallet));
        let mixes: BTreeSet<_> = mixes.into_iter().filter(|mix| mix.len() > 1).collect();
        self.at_most(list, mixes.len(), MAX_MIXES_OF_CLASSES, "different mixes of separated classes");
        // Loads would name pallets that are missing, and what followed from that would only mislead.
        if self.faults.count() > 0 {
            return Err(self.faults.clone());
        }
        self.item_ids.extend(pallets.iter().map(|(id, _)| id.clone()).zip(request.items.len()..));
        request.add_pallets(pallets);

        let (checker, meter) = (Checker::new(&*request), Meter::new(self.limits.comparisons));
        let spends_the_rest = |&index: &usize| {
            checker.rehearse_pallet(index, &meter);
            meter.is_spent()
        };
        if let Some(index) = (0..indexes.len()).find(spends_the_rest).map(|place| indexes[place]) {
            let limit = self.limits.comparisons;
            let description = format_args!(
                "judging the pallets up to here reaches the limit of {limit} comparisons between pieces"
            );
            self.fault(list.index(index).field("placements"), description);
        }
        Ok(())
    }

    /// A stated size that is left out, or is a rounding of the measured one, stands for that.
    fn built_size(&mut self, path: &Path, stated_mm: Size, measured: Size) -> Size {
        let scale = self.scale;
        let is_meant =
            |axis: usize| stated_mm[axis] == 0 || agrees(stated_mm[axis], scale.nm(measured[axis]));
        let mm =
            |axis| if is_meant(axis) { mm_rounded_up(scale.nm(measured[axis])) } else { stated_mm[axis] };
        let mm = self.size(path, std::array::from_fn(mm));
        std::array::from_fn(|axis| {
            if is_meant(axis) { measured[axis].clamp(1, MAX_LENGTH) } else { scale.at_least(mm[axis]) }
        })
    }

    fn built_pallet(
        &mut self,
        path: &Path,
        wire: &v1::BuiltPallet,
        request: &Request,
    ) -> Option<BuiltPallet> {
        let deck = self.deck_index(path.field("pallet_id"), &wire.pallet_id);
        let most = u32::try_from(self.limits.pieces).unwrap_or(u32::MAX);
        self.within(path.field("quantity"), wire.quantity, 0..=most);
        let steps = path.field("placements");
        if wire.placements.is_empty() {
            self.fault(steps, "is empty; leave out a pallet that has no cartons");
        }
        let frame = deck.map(|deck| Frame::of_deck(&request.decks[deck], self.scale));
        let placements = self.placements(&steps, wire.placements.iter().enumerate(), request, frame.as_ref());
        let (size, weight_g) = measure_pallet(request, &request.decks[deck?], &placements);
        let stated = [wire.length_mm, wire.width_mm, wire.height_mm];
        let weight_g = if wire.weight_g == 0 { weight_g } else { wire.weight_g };
        Some(BuiltPallet {
            deck: deck?,
            contents: BuiltPallet::contents_of(&placements),
            placements,
            size: self.built_size(path, stated, size),
            weight_g: self.within(path.field("weight_g"), weight_g, 0..=MAX_PALLET_G),
            max_top_load_g: self.within(path.field("max_top_load_g"), wire.max_top_load_g, 0..=MAX_PALLET_G),
        })
    }
}
