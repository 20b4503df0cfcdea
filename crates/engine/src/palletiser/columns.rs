//! A mixed pallet in one quick pass: each item's cartons in a block of columns, and the blocks side by side in rows.
//!
//! It serves where there are too many cartons to set one by one, or no time to.

use std::cmp::Reverse;

use super::batch::Lot;
use super::deck_hold::DeckHold;
use super::site::{Carton, Site};
use super::tools::Tools;
use crate::pattern::{Mm2, Rect, grid};
use loadwright_model::{X, Y};

/// A block is at most this many times as high as its narrow side, where it has the cartons to be wider.
const SLENDER: i32 = 4;

/// With as much of this stock as goes.
pub async fn in_columns(tools: &mut Tools<'_>, site: &Site, stock: &[(u32, u32)]) -> Option<Lot> {
    let block = |&(item, count): &(u32, u32)| {
        let carton =
            site.cartons(item).find(|it| site.surface.contains(&Rect::new(site.surface.lo, it.base)))?;
        Some((footprint(site, &carton, count), carton, count as usize))
    };
    let mut blocks: Vec<_> = stock.iter().filter_map(block).collect();
    blocks.sort_by_key(|(size, ..)| Reverse(size[X]));
    let mut deck = DeckHold::new(site.clone(), stock, tools.cx.work());
    let (mut stack, mut rows) = (deck.empty(), Vec::new());
    for (size, carton, count) in blocks {
        let Some(at) = claim(&mut rows, &site.surface, size) else { continue };
        let layer: Vec<Rect> = grid(at, size, carton.base).collect();
        let layers: Vec<&[Rect]> =
            (0..count).step_by(layer.len()).map(|laid| &layer[..layer.len().min(count - laid)]).collect();
        deck.lay(tools.cx, &mut stack, &carton, &layers, 0).await;
    }
    tools.finish(&deck, &stack, Some(0))
}

/// The least floor on which so many cartons stand under the roof, and not too slender.
fn footprint(site: &Site, carton: &Carton, count: u32) -> Mm2 {
    let (deck, mut size) = (site.surface.size(), carton.base);
    loop {
        let columns = (size[X] / carton.base[X]).unsigned_abs() * (size[Y] / carton.base[Y]).unsigned_abs();
        let height = i64::from(count.div_ceil(columns)) * i64::from(carton.height);
        let highest = site.roof_for(carton).min(SLENDER * size[X].min(size[Y])).max(carton.height);
        let may_grow = |&axis: &usize| size[axis] + carton.base[axis] <= deck[axis];
        match [X, Y].into_iter().filter(may_grow).min_by_key(|&axis| size[axis]) {
            Some(axis) if height > i64::from(highest) => size[axis] += carton.base[axis],
            _ => return size,
        }
    }
}

/// A corner for a block, in the first row with room or in a new one. `rows` has what is free of each.
fn claim(rows: &mut Vec<Rect>, deck: &Rect, size: Mm2) -> Option<Mm2> {
    let has_room = |row: &Rect| row.contains(&Rect::new(row.lo, size));
    if !rows.iter().any(has_room) {
        let start = rows.last().map_or(deck.lo[X], |row| row.hi[X]);
        rows.extend(
            Some(Rect::new([start, deck.lo[Y]], [size[X], deck.size()[Y]])).filter(|row| deck.contains(row)),
        );
    }
    let row = rows.iter_mut().find(|row| has_room(row))?;
    let at = row.lo;
    row.lo[Y] += size[Y];
    Some(at)
}
