//! A load as a dock works through it: each run of one item is a step, in as many parts as it has grids.

use std::cmp::Ordering;

use super::grid::Grid;
use super::palette::Colours;
use crate::api::v1;
use crate::model::{Cuboid, Form, X, Y, Z};
use crate::report::{Report, bedding, form};

/// How wide a beam is drawn.
const BEAM_MM: u32 = 200;

#[derive(Clone)]
pub struct Part<'a> {
    /// `3`, or `3.1` in a step of several parts.
    pub number: String,
    /// Its place among the load's parts, and that of its first piece among the placements.
    pub index: usize,
    pub first_piece: usize,
    /// The pieces of the whole step, on its first part.
    pub opens_step: Option<usize>,
    pub item: &'a v1::Item,
    pub colours: Colours,
    pub vertical_side: v1::Side,
    pub form: Form,
    /// How far it has sunk into the part under it.
    pub sunk: u32,
    pub was_aboard: bool,
    /// The length of the beams under each piece, and that in words.
    bedding: Option<(u32, String)>,
    pub grid: Grid,
}

/// They come in grey, for the palette to paint.
pub fn parts<'a>(report: &Report<'a>, load: &v1::Load, aboard: usize) -> Vec<Part<'a>> {
    let (old, new) = load.placements.split_at(aboard.min(load.placements.len()));
    let runs = [(old, true), (new, false)].into_iter().flat_map(|(pieces, was_aboard)| {
        pieces.chunk_by(|a, b| a.item_id == b.item_id).map(move |run| (run, was_aboard))
    });
    let (mut parts, mut pieces) = (Vec::new(), 0);
    let depths = report.depths(&load.placements);
    for (step, (run, was_aboard)) in (1_usize..).zip(runs) {
        let item = report.item(&run[0].item_id);
        let grids = grids(run, &depths[pieces..]);
        let is_whole = grids.len() == 1;
        for (part, grid) in (1_usize..).zip(grids) {
            let (first_piece, first) = (pieces, &load.placements[pieces]);
            pieces += grid.pieces();
            parts.push(Part {
                number: if is_whole { step.to_string() } else { format!("{step}.{part}") },
                index: parts.len(),
                first_piece,
                opens_step: (part == 1).then_some(run.len()),
                item,
                colours: Colours::GREYED,
                vertical_side: first.vertical_side(),
                form: form(item, first),
                sunk: depths[first_piece],
                was_aboard,
                bedding: bedding(first, report.measures).map(|words| (first.bedding_length_mm, words)),
                grid,
            });
        }
    }
    parts
}

fn grids(run: &[v1::Placement], depths: &[u32]) -> Vec<Grid> {
    let pieces: Vec<_> = run.iter().zip(depths).collect();
    let seat =
        |(piece, depth): &(&v1::Placement, &u32)| (piece.vertical_side, **depth, piece.bedding_length_mm);
    let alike = pieces.chunk_by(|a, b| seat(a) == seat(b));
    alike.flat_map(|pieces| Grid::split(pieces.iter().map(|piece| piece.0))).collect()
}

/// The part that holds one of the load's placements.
pub fn part_of<'a>(parts: &'a [Part<'a>], piece: usize) -> Option<&'a Part<'a>> {
    parts.get(parts.partition_point(|part| part.first_piece + part.grid.pieces() <= piece))
}

impl Part<'_> {
    /// What the dock should know beside the sizes.
    pub fn remark(&self) -> String {
        let pose = if self.was_aboard { Some("aboard already") } else { self.unusual() };
        Vec::from_iter(pose.into_iter().chain(self.bedding.as_ref().map(|beams| &*beams.1))).join(", ")
    }

    /// One under each side, as they are drawn.
    pub fn beams(&self) -> impl Iterator<Item = Cuboid> + use<> {
        let outline = self.grid.outline();
        let jut = self.bedding.as_ref().map(|beams| beams.0.saturating_sub(self.grid.piece()[X] as u32) / 2);
        let width = BEAM_MM.min(outline.size[Y] / 3);
        jut.into_iter().flat_map(move |jut| {
            let size = [outline.size[X] + 2 * jut, width, BEAM_MM / 2];
            [width / 2, outline.size[Y] - width - width / 2].map(|inset| Cuboid {
                at: [outline.at[X].saturating_sub(jut), outline.at[Y] + inset, 0],
                size,
            })
        })
    }

    /// Its outline, less what has sunk into the part under it.
    pub fn visible(&self) -> Cuboid {
        let mut outline = self.grid.outline();
        (outline.at[Z], outline.size[Z]) =
            (outline.at[Z].saturating_add(self.sunk), outline.size[Z].saturating_sub(self.sunk));
        outline
    }

    /// How each piece stands: `upright, lengthwise`.
    pub fn pose(&self) -> String {
        let [along, across, _] = self.grid.piece();
        let heading = match along.total_cmp(&across) {
            _ if self.form != Form::Box => "",
            Ordering::Greater => ", lengthwise",
            Ordering::Less => ", crosswise",
            Ordering::Equal => "",
        };
        let aboard = if self.was_aboard { "aboard already, " } else { "" };
        let usual = if self.form == Form::Standing { "standing on its end" } else { "upright" };
        let beams = self.bedding.as_ref().map(|beams| format!(", {}", beams.1)).unwrap_or_default();
        format!("{aboard}{}{heading}{beams}", self.unusual().unwrap_or(usual))
    }

    fn unusual(&self) -> Option<&'static str> {
        match (self.form, self.vertical_side) {
            _ if self.sunk > 0 => Some("nested"),
            (Form::Along, _) => Some("lying lengthwise"),
            (Form::Across, _) => Some("lying crosswise"),
            (_, v1::Side::Length) => Some("on end"),
            (_, v1::Side::Width) => Some("on its side"),
            (_, v1::Side::Height | v1::Side::Unspecified) => None,
        }
    }
}
