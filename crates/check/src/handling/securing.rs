//! Finds cargo that would slide or topple on the road.

use super::rows::{Face, Rows};
use crate::Hold;
use crate::space::{Bounds, Heading};
use loadwright_model::handling::{FORWARD_G, SIDEWAYS_AND_BACK_G};
use loadwright_model::{X, Y, Z};

/// A pile falls once it is this many times as high as one that just starts to tip. Its neighbours
/// rub against it, and it slides as well. The figure is fitted to a physics engine: see `docs/rules.md`.
const MARGIN: f64 = 1.15;

pub struct Unsecured {
    pub step: usize,
    pub heading: Heading,
    pub danger: Danger,
}

pub enum Danger {
    /// This far.
    Slides(u32),
    Topples,
}

/// The worst piece for the first heading that has one. Braking is hardest, so forward comes first.
pub fn unsecured(hold: &Hold) -> Option<Unsecured> {
    let lengthwise = Rows::along(X, hold);
    let sideways = || {
        let rows = Rows::along(Y, hold);
        toward(&rows, Heading::LEFT).or_else(|| toward(&rows, Heading::RIGHT))
    };
    toward(&lengthwise, Heading::FORWARD).or_else(sideways).or_else(|| toward(&lengthwise, Heading::BACK))
}

fn toward(rows: &Rows, heading: Heading) -> Option<Unsecured> {
    // What is stopped by its grip is stopped by its whole face too.
    let (by_grip, most) = (rows.travels(heading, Face::Grip), rows.hold.most_travel());
    let unheld: Vec<_> = (0..by_grip.len()).filter(|&row| by_grip[row] > most).collect();
    if unheld.is_empty() {
        return None;
    }
    let slides = || {
        let (row, travel) =
            rows.travels(heading, Face::Whole).into_iter().enumerate().max_by_key(|row| row.1)?;
        (travel > most).then_some((row, Danger::Slides(travel)))
    };
    let topples = || {
        let highest = toppling(rows, heading, unheld).max_by_key(|&row| rows.rows[row].bounds.high[Z]);
        Some((highest?, Danger::Topples))
    };
    let (row, danger) = (heading != Heading::BACK).then(slides).flatten().or_else(topples)?;
    Some(Unsecured { step: rows.rows[row].leading_step(heading), heading, danger })
}

/// The rows whose leading piece is too high up in a pile that nothing holds.
///
/// A pile of even density tips about a piece's edge once its height from there, times the acceleration
/// in g, passes that piece's depth. So each piece sets a ceiling for itself and for all that stands on it.
fn toppling(rows: &Rows, heading: Heading, mut unheld: Vec<usize>) -> impl Iterator<Item = usize> {
    let g = if heading == Heading::FORWARD { FORWARD_G } else { SIDEWAYS_AND_BACK_G };
    unheld.sort_by_key(|&row| rows.rows[row].bounds.low[Z]);
    let mut ceilings = vec![u32::MAX; rows.rows.len()];
    unheld.into_iter().take_while(|_| !rows.hold.meter.is_spent()).filter(move |&index| {
        let row = &rows.rows[index];
        let own = row.bounds.low[Z] + (MARGIN * f64::from(row.pitch) / g) as u32;
        let under = bearer(rows, row.leading_step(heading)).and_then(|under| ceilings.get(under));
        ceilings[index] = own.min(under.copied().unwrap_or(u32::MAX));
        row.bounds.high[Z] > ceilings[index]
    })
}

/// The row or the obstacle under the middle of a piece's base.
fn bearer(rows: &Rows, step: usize) -> Option<usize> {
    let place = rows.hold.body(step);
    let [x, y] = [X, Y].map(|axis| place.at[axis] + place.size[axis] / 2);
    let low = [x, y, place.at[Z].checked_sub(1)?];
    rows.tree.least(&Bounds { low, high: low.map(|mm| mm + 1) }, 1, |_| 0, rows.hold.meter).1
}
