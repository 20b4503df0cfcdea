//! Lying cylinders in each other's grooves. A deck has no walls, so each layer has one less than the layer under it.

use super::deck_hold::DeckHold;
use super::site::Carton;
use super::stack::Stack;
use crate::pattern::{Lattice, Rect};
use loadwright_model::{X, Y};

/// Each is compared with all before it.
const MOST_CYLINDERS: usize = 1000;

/// Of up to `most` pieces in this carton, in the middle of the deck. It is empty for any other form than a lying cylinder.
pub fn pyramid(deck: &mut DeckHold, carton: &Carton, most: usize, work: &mut u64) -> Stack {
    let (site, mut stack) = (&deck.site, deck.empty());
    let Some(across) = carton.form.rolls_along() else { return stack };
    let (floor, diameter, along) = (site.surface.size(), carton.height, 1 - across);
    let in_line = (floor[along] / carton.base[along]).max(1);
    let Some(lattice) = Lattice::honeycomb(diameter, floor[across] / diameter).filter(Lattice::is_grooved)
    else {
        return stack;
    };
    let spot = |aside: i32, place: i32| {
        let mut lo = [aside; 2];
        lo[along] = place * carton.base[along];
        Rect::new(lo, carton.base)
    };
    let whole = Rect::around([spot(0, 0), spot(floor[across] / diameter * diameter - diameter, in_line - 1)]);
    let shift = whole.way_to_middle_of(&site.surface);
    let rows = lattice.pyramid(lattice.rows_within(site.roof_for(carton)));
    let places = rows.flat_map(|at| (0..in_line).map(move |place| (spot(at[Y], place).moved(shift), at[X])));
    let is_on_deck = |(spot, _): &(Rect, i32)| {
        site.bounds.contains(spot) && site.supports(site.surface.shared_area(spot), spot)
    };
    let places: Vec<(Rect, i32)> = places.take(most.min(MOST_CYLINDERS)).take_while(is_on_deck).collect();
    // The most that the rules allow, by bisection from all of them.
    let (mut allowed, mut refused, mut count) = (0, places.len() + 1, places.len());
    while count > allowed {
        let mut tried = deck.empty();
        if deck.lay_in_grooves(&mut tried, carton, &places[..count], work) {
            (allowed, stack) = (count, tried);
        } else {
            refused = count;
        }
        count = allowed.midpoint(refused);
    }
    stack
}
