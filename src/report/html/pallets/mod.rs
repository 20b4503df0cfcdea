//! One build sheet for each kind of pallet: the finished pallet, and its layers from above.

mod cylinder;
mod drawing;
mod layers;

use std::collections::HashMap;
use std::ops::Range;

use self::drawing::{Drawing, Face};
use super::palette::COLOURS;
use super::sheet::{Figure, Sheet};
use crate::api::v1;
use crate::model::{Cuboid, X, Y, Z};

use crate::report::pallets::contents;
use crate::report::words::{counted, grouped};
use crate::report::{Report, exact_place, form, place};

pub struct BuildSheets<'a> {
    pub all: Vec<BuildSheet<'a>>,
    /// By the pallet's id.
    indexes: HashMap<&'a str, usize>,
}

pub struct BuildSheet<'a> {
    report: &'a Report<'a>,
    pub pallet: &'a v1::BuiltPallet,
    /// In the frame of the cartons, so its top is at 0.
    deck: Cuboid,

    /// How far each carton has sunk into another.
    depths: Vec<u32>,
    /// Each item and its number of cartons. Its place here gives its colour and its letter.
    contents: Vec<(&'a str, u32)>,
    places: HashMap<&'a str, usize>,
    /// The sheets of the vehicles that carry it, with how many of it each of those vehicles holds.
    pub rides: Vec<(usize, usize)>,
}

/// An item on one pallet.
pub struct Line<'a> {
    pub item: &'a v1::Item,
    pub mark: String,
    pub colour: &'static str,
    pub count: u32,
}

/// Cartons that go on together, and the later layers that look the same from above.
pub struct Layer<'a> {
    pub title: String,
    pub drawing: Drawing,
    pub lines: Vec<Line<'a>>,
    /// Each carton's line and corner, where the drawing alone does not tell.
    pub corners: Vec<(Line<'a>, [f64; 3])>,
}

impl<'a> BuildSheets<'a> {
    pub fn new(report: &'a Report<'a>, sheets: &[Sheet]) -> Self {
        let pallets = &report.plan.built_pallets;
        let indexes: HashMap<_, _> =
            pallets.iter().enumerate().map(|(index, it)| (it.id.as_str(), index)).collect();
        let mut all: Vec<_> = pallets.iter().map(|pallet| BuildSheet::new(report, pallet)).collect();
        for (number, sheet) in sheets.iter().enumerate().filter(|_| !pallets.is_empty()) {
            for part in &sheet.parts {
                let Some(&index) = indexes.get(part.item.id.as_str()) else { continue };
                match all[index].rides.last_mut() {
                    Some((last, count)) if *last == number => *count += part.grid.pieces(),
                    _ => all[index].rides.push((number, part.grid.pieces())),
                }
            }
        }
        Self { all, indexes }
    }

    pub fn index_of(&self, id: &str) -> Option<usize> {
        self.indexes.get(id).copied()
    }
}

impl<'a> BuildSheet<'a> {
    fn new(report: &'a Report<'a>, pallet: &'a v1::BuiltPallet) -> Self {
        let deck = report.decks.get(&pallet.pallet_id).cloned().unwrap_or_default();
        let contents = contents(&pallet.placements);
        Self {
            report,
            pallet,
            deck: Cuboid {
                at: [deck.overhang_mm, deck.overhang_mm, 0],
                size: [deck.length_mm, deck.width_mm, deck.deck_height_mm],
            },

            depths: report.depths(&pallet.placements),
            places: contents.iter().enumerate().map(|(place, &(id, _))| (id, place)).collect(),
            contents,
            rides: Vec::new(),
        }
    }

    pub fn figures(&self) -> Vec<Figure> {
        let (pallet, measures) = (self.pallet, self.report.measures);
        let figure = |name, value: String, note: &str| Figure { name, value, note: note.to_owned() };
        let stop = self.report.item(&pallet.id).stop;
        let pickup = self.report.item(&pallet.id).pickup_stop.filter(|&stop| stop > 0);
        let carries = if pallet.max_top_load_g > 0 {
            measures.weight(pallet.max_top_load_g as f64)
        } else {
            "Nothing".to_owned()
        };
        let figures = [
            Some(figure("Build", counted(pallet.quantity, "pallet"), &format!("on {}", pallet.pallet_id))),
            Some(figure("Cartons", grouped(pallet.placements.len() as u64), "on each")),
            Some(figure("Size", self.report.pallet_size(pallet), "with the deck")),
            (pallet.weight_g > 0)
                .then(|| figure("Weight", measures.weight(pallet.weight_g as f64), "with the deck")),
            Some(figure("May carry", carries, "on its top")),
            pickup.map(|stop| figure("Collected at", format!("stop {stop}"), "")),
            stop.map(|stop| figure("Stop", stop.to_string(), "")),
        ];
        figures.into_iter().flatten().collect()
    }

    /// For each sheet that has it, that sheet's index and `2 in Vehicle 1`.
    pub fn rides_in(&self, sheets: &[Sheet]) -> Vec<(usize, String)> {
        let words = |&(index, count): &(usize, usize)| {
            let each = if sheets[index].copies > 1 { "each of " } else { "" };
            (index, format!("{count} in {each}{}", sheets[index].name))
        };
        self.rides.iter().map(words).collect()
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'a>> {
        self.contents.iter().map(|&(id, count)| self.line(id, count))
    }

    pub fn picture(&self) -> Option<Drawing> {
        Drawing::from_a_corner(&self.deck, &self.faces(0..self.pallet.placements.len()))
    }

    pub fn layers(&self) -> Vec<Layer<'a>> {
        let cartons = &self.pallet.placements;
        let layer = |alike: layers::Alike| {
            let own = &cartons[alike.steps.clone()];
            let is_plain = own.iter().all(|it| (it.z_mm, &it.item_id) == (own[0].z_mm, &own[0].item_id));
            // A whole layer hides what is under it, and may stand for others that lie on something else.
            let below = self.faces(if alike.numbers.len() > 1 { 0..0 } else { alike.below });
            let corner = |(number, carton): (u32, &'a v1::Placement)| {
                let from_deck = |axis: usize| exact_place(carton)[0][axis] - f64::from(self.deck.at[axis]);
                (
                    self.line(&carton.item_id, number),
                    [X, Y, Z].map(|axis| self.report.measures.rough_length(from_deck(axis))),
                )
            };
            Layer {
                title: layers::title(&alike.numbers),
                drawing: Drawing::from_above(&self.deck, &below, &self.faces(alike.steps)),
                lines: contents(own).into_iter().map(|(id, count)| self.line(id, count)).collect(),
                corners: (1..).zip(own).filter(|_| !is_plain).map(corner).collect(),
            }
        };
        layers::of(cartons).into_iter().map(layer).collect()
    }

    fn faces(&self, steps: Range<usize>) -> Vec<Face> {
        let face = |step: usize| {
            let (carton, sunk) = (&self.pallet.placements[step], self.depths[step]);
            let (Line { item, mark, colour, .. }, mut place) = (self.line(&carton.item_id, 0), place(carton));
            (place.at[Z], place.size[Z]) = (place.at[Z].saturating_add(sunk), place.size[Z] - sunk);
            Face { place, form: form(item, carton), colour, mark }
        };
        steps.map(face).collect()
    }

    fn line(&self, id: &str, count: u32) -> Line<'a> {
        let place = self.places.get(id).copied().unwrap_or(0);
        // A to Z, then AA, so that a grey print tells the items apart too.
        let letters = std::iter::successors(Some(place), |rest| (rest / 26).checked_sub(1));
        let mut mark: Vec<char> = letters.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        mark.reverse();
        let mark = mark.into_iter().filter(|_| self.contents.len() > 1).collect();
        Line { item: self.report.item(id), mark, colour: COLOURS[place % COLOURS.len()], count }
    }
}
