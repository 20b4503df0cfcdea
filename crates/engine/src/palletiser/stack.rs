//! The cartons on one deck so far.

use std::sync::Arc;

use super::site::{Carton, Site};
use crate::geometry::signed;
use crate::hold::Stowage;
use crate::pattern::{Mm2, Rect};
use loadwright_model::{BuiltPallet, Cuboid, LEVEL_PERCENT, Placement, Request, X, Y, Z};

/// In building order: no carton is under an earlier one. Heights are from the deck's surface.
#[derive(Clone, Default)]
pub struct Stack {
    pub cartons: Vec<Placement>,
    pub height: i32,
    pub volume: i64,
    pub weight_g: u64,
    /// Of the weight about the middle of the deck, in gram-millimetres.
    pub moment: [f32; 2],
    /// The same cartons, as the rules see them.
    pub stowage: Stowage,
}

pub fn spot_of(carton: &Placement) -> Rect {
    let (at, size) = (signed(carton.place.at), signed(carton.place.size));
    Rect::new([at[X], at[Y]], [size[X], size[Y]])
}

pub fn top_of(carton: &Placement) -> i32 {
    carton.place.end(Z).cast_signed()
}

impl Stack {
    /// Lists a carton that its stowage has.
    pub fn note(&mut self, site: &Site, carton: &Carton, spot: Rect, bottom: i32) {
        let (top, sunk) = (bottom + carton.height, site.rulebook.order.pose(carton.pose).sunk);
        let (at, size) =
            ([spot.lo[X], spot.lo[Y], bottom - sunk], [spot.size()[X], spot.size()[Y], carton.height + sunk]);
        let side = if spot.size() == carton.base {
            carton.side
        } else {
            site.rulebook.order.vertical_side(carton.item, size)
        };
        let place = Cuboid { at: at.map(i32::unsigned_abs), size: size.map(i32::unsigned_abs) };
        self.cartons.push(Placement::new(carton.item, place, side));
        (self.moment, self.height) = (self.moment_with(site, carton, &spot), self.height.max(top));
        (self.volume, self.weight_g) = (self.volume + carton.volume(), self.weight_g + carton.weight_g);
    }

    pub fn moment_with(&self, site: &Site, carton: &Carton, spot: &Rect) -> [f32; 2] {
        let off = spot.way_to_middle_of(&site.surface);
        [X, Y].map(|axis| self.moment[axis] + carton.weight_g as f32 * off[axis] as f32)
    }

    pub fn is_level(&self, site: &Site) -> bool {
        let highest = self.cartons.iter().filter(|carton| top_of(carton) == self.height);
        highest.map(|carton| spot_of(carton).area()).sum::<i64>() * 100
            >= site.surface.area() * LEVEL_PERCENT.cast_signed()
    }

    /// It has at least one carton.
    pub fn finish(&self, request: &Request, site: &Site, max_top_load_g: u64) -> Arc<BuiltPallet> {
        let (deck, outline) = (&request.decks[site.deck], Rect::around(self.cartons.iter().map(spot_of)));
        let (shift, mut placements) = (self.way_to_middle(request, site, &outline), self.cartons.clone());
        for carton in &mut placements {
            [X, Y].into_iter().for_each(|axis| {
                carton.place.at[axis] = carton.place.at[axis].saturating_add_signed(shift[axis])
            });
        }
        let outline = Rect::around([outline.moved(shift), site.surface]).size().map(i32::unsigned_abs);
        Arc::new(BuiltPallet {
            deck: site.deck,
            contents: BuiltPallet::contents_of(&placements),
            placements,
            size: [outline[X], outline[Y], deck.size[Z] + self.height.unsigned_abs()],
            weight_g: deck.weight_g + self.weight_g,
            max_top_load_g,
        })
    }

    /// The move that brings the weight nearest to the middle of the deck, and adds no overhang.
    fn way_to_middle(&self, request: &Request, site: &Site, outline: &Rect) -> Mm2 {
        let weight = |carton: &Placement| match self.weight_g {
            0 => carton.place.volume() as f64,
            _ => request.items[carton.item as usize].weight() as f64,
        };
        let total: f64 = self.cartons.iter().map(weight).sum();
        [X, Y].map(|axis| {
            let moment =
                |carton| weight(carton) * f64::from(spot_of(carton).way_to_middle_of(&site.surface)[axis]);
            let wanted = (self.cartons.iter().map(moment).sum::<f64>() / total) as i32;
            let (back, on) =
                (site.surface.lo[axis] - outline.lo[axis], site.surface.hi[axis] - outline.hi[axis]);
            wanted.clamp(back.min(0), on.max(0))
        })
    }
}
