//! The largest pallets that the vehicles take, so that none is built that no vehicle can.

use super::interface::PalletRule;
use super::list::with_rules;
use super::rulebook::Objection;
use crate::geometry::{Mm3, Region, signed};
use crate::instance::at_hand;
use loadwright_model::{Deck, Item, Request, X, Y, Z};

/// A place for a pallet in one type of vehicle, with one way in.
#[derive(Clone, Copy, Debug)]
pub struct Berth {
    pub vehicle: usize,
    /// The deck's length is then across the hold.
    pub is_turned: bool,
    pub room: Region,
    /// The number of the zone that the room is in.
    pub zone: Option<usize>,
    pub is_by_side_door: bool,
    /// What its door passes: along the hold, on the pallet's narrow side, and in height.
    pub door: Mm3,
    /// With the deck.
    pub grams: u64,
    /// The highest that a pallet on another may reach.
    pub stacked_to: i32,
    /// Berths with less of this are used first.
    pub drawback: u8,
}

/// The drawbacks, least first. A top-heavy pallet needs low ones to make up for it, one that passes the line load takes
/// beams, and what passes only a side door has only the floor behind that door.
pub const TOP_HEAVY: u8 = 1;
pub const NEEDS_BEAMS: u8 = 2;
pub const BY_SIDE_DOOR: u8 = 4;

macro_rules! each_pallet_rule {
    ($rule:ident $body:block; $($file:ident: $name:ident),*) => {
        $({
            type $rule = super::$file::$name;
            $body
        })*
    };
}

impl Berth {
    /// Those that the rules leave for a deck.
    pub fn all(request: &Request, deck: &Deck) -> Vec<Self> {
        let mut berths = Self::whole_holds(request);
        with_rules!(PalletRule, each_pallet_rule!(R { R::limit(request, deck, &mut berths) }));
        berths
    }

    /// Why no berth is left for a pallet of this item, where none is. `takes` says whether one is large enough.
    pub fn bar(
        request: &Request,
        deck: &Deck,
        item: &Item,
        takes: impl Fn(&Self) -> bool,
    ) -> Option<Objection> {
        let (mut berths, mut closeness) = (Self::whole_holds(request), 0);
        with_rules!(
            PalletRule,
            each_pallet_rule!(R {
                R::limit(request, deck, &mut berths);
                berths.retain(|berth| R::suits(item, berth));
                closeness += 1;
                if !berths.iter().any(&takes) && (closeness > 1 || berths.is_empty()) {
                    return Some(Objection { closeness, explanation: R::NO_BERTH });
                }
            })
        );
        None
    }

    pub fn suits(&self, item: &Item) -> bool {
        let mut suits = !(self.is_turned && item.no_turn);
        with_rules!(PalletRule, each_pallet_rule!(R { suits = suits && R::suits(item, self) }));
        suits
    }

    /// The most that deck and cargo may measure, along the deck's own sides.
    pub fn size(&self, deck: &Deck) -> Mm3 {
        let (room, mut size) = (self.room.size(), [0; 3]);
        size[usize::from(self.is_turned)] = room[X].min(self.door[0]);
        size[usize::from(!self.is_turned)] = room[Y];
        size[Z] = room[Z].min(self.door[2]);
        let narrow = if deck.size[X] < deck.size[Y] { X } else { Y };
        size[narrow] = size[narrow].min(self.door[1]);
        size
    }

    /// Where `limit` changes a berth, adds the changed one as the better choice.
    pub(super) fn prefer(berths: &mut Vec<Self>, drawback: u8, limit: impl Fn(Self) -> Option<Self>) {
        for index in 0..berths.len() {
            if let Some(better) = limit(berths[index]) {
                berths[index].drawback += drawback;
                berths.push(better);
            }
        }
    }

    fn whole_holds(request: &Request) -> Vec<Self> {
        let whole = |(vehicle, is_turned): (usize, bool)| {
            let room = Region::new([0; 3], signed(request.vehicles[vehicle].size));
            let (door, grams, stacked_to) = ([i32::MAX; 3], u64::MAX, room.hi[Z]);
            Self {
                vehicle,
                is_turned,
                room,
                zone: None,
                is_by_side_door: false,
                door,
                grams,
                stacked_to,
                drawback: 0,
            }
        };
        at_hand(request).flat_map(|vehicle| [(vehicle, false), (vehicle, true)]).map(whole).collect()
    }
}

pub(super) use each_pallet_rule;
