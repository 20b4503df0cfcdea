//! Where one pallet is built, and the ways in which a carton can lie there.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::geometry::{fits, signed};
use crate::pattern::{Mm2, Rect};
use crate::rules::{Berth, Capacity, DECK_TOP, Rulebook};
use loadwright_model::{Form, MAX_PALLET_G, Request, Side, X, Y, Z};

/// A deck, and what may be built on it. Its frame is that of the cartons' placements.
#[derive(Clone)]
pub struct Site {
    /// An index into the request's decks, and that deck's rules.
    pub deck: usize,
    pub rulebook: Arc<Rulebook>,
    pub surface: Rect,
    /// What cartons may cover.
    pub bounds: Rect,
    /// Above the deck's surface.
    pub roof: i32,
    pub load_g: u64,
    pub support_percent: i64,
    pub tolerance: i32,
    /// A place that takes any pallet within these limits. `None` where there are no vehicles.
    pub berth: Option<Berth>,
}

/// One way for an item's cartons to lie.
#[derive(Clone, Copy, Debug)]
pub struct Carton {
    pub item: u32,
    /// An index into the poses of the deck's rulebook.
    pub pose: u32,
    pub side: Side,
    pub base: Mm2,
    /// Of the part that shows.
    pub height: i32,
    pub weight_g: u64,
    pub form: Form,
    /// Whether its layers may cross. Nests and cylinders stand in columns.
    pub may_cross: bool,
    pub capacity: Capacity,
}

impl Site {
    /// With the deck's own limits and no others.
    pub fn new(request: &Request, index: usize) -> Self {
        let (deck, rulebook) = (&request.decks[index], Rulebook::for_deck(request, index));
        let (room, size) = (signed(deck.room()), signed(deck.size));
        Self {
            deck: index,
            surface: Rect::new([deck.overhang.cast_signed(); 2], [size[X], size[Y]]),
            bounds: Rect::new([0; 2], [room[X], room[Y]]),
            roof: room[Z],
            load_g: deck.max_load_g.unwrap_or(u64::MAX).min(MAX_PALLET_G - deck.weight_g),
            support_percent: rulebook.support_percent(),
            tolerance: rulebook.order.tolerance,
            berth: None,
            rulebook: Arc::new(rulebook),
        }
    }

    /// What is left of it in a berth, if the deck itself goes there.
    pub fn within(&self, request: &Request, berth: &Berth) -> Option<Self> {
        let deck = &request.decks[self.deck];
        let size = berth.size(deck);
        fits(signed(deck.size), size).then_some(())?;
        Some(Self {
            roof: self.roof.min(size[Z] - deck.size[Z].cast_signed()),
            load_g: self.load_g.min(berth.grams.checked_sub(deck.weight_g)?),
            berth: Some(*berth),
            ..self.clone().narrowed([size[X], size[Y]])
        })
    }

    /// Cuts the overhang down, evenly on both sides, until deck and cargo are within `size` or none is left.
    pub fn narrowed(self, size: Mm2) -> Self {
        let size = [X, Y].map(|axis| size[axis].clamp(self.surface.size()[axis], self.bounds.size()[axis]));
        let bounds = Rect::new([0; 2], size);
        Self { bounds: bounds.moved(bounds.way_to_middle_of(&self.surface)), ..self }
    }

    pub fn volume(&self) -> f64 {
        self.bounds.area() as f64 * f64::from(self.roof)
    }

    pub fn roof_for(&self, carton: &Carton) -> i32 {
        self.roof.min(carton.capacity.ceiling - DECK_TOP)
    }

    /// Whether a place with so much under it is worth showing to the rules.
    pub fn supports(&self, held: i64, spot: &Rect) -> bool {
        held > 0 && held * 100 >= spot.area() * self.support_percent
    }

    /// The ways in which one can stand alone in the middle of the deck: upright first, and then lengthwise.
    pub fn cartons(&self, item: u32) -> impl Iterator<Item = Carton> + use<> {
        let mut all: Vec<Carton> = self.any_cartons(item).filter(|carton| self.holds(carton)).collect();
        all.sort_by_key(|carton| (Reverse(carton.side), Reverse(carton.base)));
        all.into_iter()
    }

    /// The same, whether they can or not.
    pub fn any_cartons(&self, item: u32) -> impl Iterator<Item = Carton> {
        let order = &self.rulebook.order;
        let is_wanted = order.request.items[item as usize].quantity > 0;
        let poses = is_wanted.then(|| order.kinds[order.item_kinds[item as usize] as usize].poses.clone());
        poses
            .into_iter()
            .flatten()
            .filter(|&pose| order.pose(pose).sunk == 0)
            .map(move |pose| self.carton(item, pose))
    }

    pub fn holds(&self, carton: &Carton) -> bool {
        let spot = Rect::new([0; 2], carton.base);
        let spot = spot.moved(spot.way_to_middle_of(&self.surface));
        self.bounds.contains(&spot)
            && self.supports(spot.shared_area(&self.surface), &spot)
            && carton.height <= self.roof_for(carton)
            && carton.weight_g <= self.load_g
    }

    /// The same carton, sunk into one of its family, where it nests.
    pub fn sunk(&self, carton: &Carton) -> Option<Carton> {
        Some(self.carton(carton.item, self.rulebook.order.sunk_pose(carton.pose)?))
    }

    pub fn takes(&self, request: &Request, item: u32) -> bool {
        self.berth.is_none_or(|berth| berth.suits(&request.items[item as usize]))
            && self.any_cartons(item).any(|carton| self.holds(&carton))
    }

    fn carton(&self, item: u32, index: u32) -> Carton {
        let order = &self.rulebook.order;
        let (pose, own) = (order.pose(index), &order.request.items[item as usize]);
        Carton {
            item,
            pose: index,
            side: order.vertical_side(item, pose.whole().size),
            base: [pose.size[X], pose.size[Y]],
            height: pose.size[Z],
            weight_g: own.weight(),
            form: pose.form,
            may_cross: pose.form == Form::Box && !(own.nests() && pose.side == Side::Height),
            capacity: self.rulebook.capacity(pose),
        }
    }
}

impl Carton {
    pub fn area(&self) -> i64 {
        i64::from(self.base[X]) * i64::from(self.base[Y])
    }

    pub fn volume(&self) -> i64 {
        self.area() * i64::from(self.height)
    }

    /// Grams in a cubic millimetre.
    pub fn density(&self) -> f64 {
        self.weight_g as f64 / self.volume() as f64
    }
}
