//! What a rule can do. Each has the first trait, and only those of the others that it needs.
#![expect(unused_variables, reason = "the names say what a rule is given")]

use std::cmp::Ordering;

use super::berth::Berth;
use super::questions::{Manifest, Outlook, Prospect, Setting, Trial};
use super::terms::{Moves, Terms};
use crate::block::{GridLimits, Join, PlacedBlock, Proposal};
use crate::explanation::{Explanation, NO_ROOM};
use crate::geometry::{Mass, Region, Span, Ways};
use crate::instance::{Hold, Kind, Order, Pose};
use crate::stow::{Scene, Step, Stow};
use loadwright_model::{Deck, Item, Request, Side, Vehicle};

/// What a rule reads of an order.
pub trait Rule: Sized {
    /// [`Nothing`] where it has no say in how a hold is filled.
    type InHold: HoldRule;

    /// `None` where the request does not use it.
    fn new(request: &Request) -> Option<Self>;

    /// `None` where this hold and its cargo give it nothing to do. `terms` are those of the rules listed before it.
    fn in_hold(&self, setting: &Setting, terms: &mut Terms) -> Option<Self::InHold> {
        None
    }

    /// Items that differ only in weight are one kind, unless some rule says this.
    fn reads_weights(&self) -> bool {
        false
    }

    /// Equal where it treats both alike.
    fn compare(&self, a: &Item, b: &Item) -> Ordering {
        Ordering::Equal
    }

    /// The same for items that stand on these sides. The better side to stand on is the greater.
    fn compare_sides(&self, a: (&Item, Side), b: (&Item, Side)) -> Ordering {
        Ordering::Equal
    }

    /// For proofs and for looking ahead: `false` only where no valid load has one piece touch the other's top.
    fn may_rest_on(&self, order: &Order, upper: &Pose, lower: &Pose) -> bool {
        true
    }
}

/// Which cargo may ride in which vehicle.
pub trait VehicleRule {
    /// For a piece that [`Self::takes`] keeps out of every vehicle.
    const NEVER: Explanation = NO_ROOM;

    /// Takes room from an empty hold, or changes its entrances. The rules listed before it have done so.
    fn shape_hold(&self, vehicle: &Vehicle, hold: &mut Hold) {}

    /// In grams.
    fn most_weight(&self, vehicle: &Vehicle) -> u64 {
        u64::MAX
    }

    /// Whether this type of vehicle may carry a piece that lies this way.
    fn takes(&self, order: &Order, pose: &Pose, vehicle: usize) -> bool {
        true
    }

    /// Why a finished load cannot take this piece too, wherever it would go.
    fn turns_away(&self, order: &Order, manifest: &Manifest, kind: &Kind) -> Option<Explanation> {
        None
    }
}

/// How large a pallet a vehicle takes. Pallets are built before any rulebook has seen them, so it has no `self`.
pub trait PalletRule {
    /// For a carton whose pallet it leaves no berth.
    const NO_BERTH: Explanation = NO_ROOM;

    /// Narrows the berths that the rules listed before it have left, or adds others.
    fn limit(request: &Request, deck: &Deck, berths: &mut Vec<Berth>) {}

    fn suits(item: &Item, berth: &Berth) -> bool {
        true
    }
}

/// What may go where in one hold.
pub trait HoldRule {
    /// Its part of a load under way, which the search copies often.
    type State: Clone + Default;
    /// What it gathers once around a free room, so that many blocks can be tried there cheaply.
    type Survey: Default;

    /// For a piece that it allows nowhere.
    const REASON: Explanation = NO_ROOM;
    /// The same in a hold with no cargo, where neither that nor a further vehicle of the type is of any help.
    const ALONE: Explanation = Self::REASON;

    /// Readies the state once all cargo that is in the hold from the start is placed.
    fn start(&self, state: &mut Self::State) {}

    fn survey(
        &self,
        state: &Self::State,
        survey: &mut Self::Survey,
        scene: Scene,
        stow: &Stow,
        room: &Region,
    ) {
    }

    /// Judges a place in the surveyed room. The state ends up as it was.
    fn allows(&self, state: &mut Self::State, survey: &Self::Survey, trial: &Trial) -> bool {
        true
    }

    /// Notes the stow's last block. Pieces that were aboard already may break any rule.
    fn place(&self, state: &mut Self::State, scene: Scene, stow: &mut Stow, placed: &PlacedBlock) {}

    /// Has the last word on a finished load that would be the best so far. The steps are in loading order.
    fn passes(&self, scene: Scene, steps: &[Step], work: &mut u64) -> bool {
        true
    }

    /// The work of one survey, trial or placing, with this many blocks in the hold and pieces in the block at hand.
    fn work(&self, state: &Self::State, blocks: u64, pieces: u64) -> u64 {
        10
    }

    /// Panics where the state differs from a fresh rebuild. Only debug builds ask.
    fn audit(&self, state: &Self::State, scene: Scene, stow: &Stow) {}
}

/// What a block may be made of.
pub trait BlockRule {
    fn limit_grid(&self, order: &Order, pose: &Pose, limits: &mut GridLimits) {}

    fn may_join(&self, join: Join) -> bool {
        true
    }

    /// Whether a block breaks no rule by itself. This is the place to take [`crate::block::Notes`].
    fn accepts(&mut self, proposal: Proposal) -> bool {
        true
    }
}

/// Which blocks the search should prefer, for the trouble that the others will cause.
pub trait Steering: HoldRule {
    /// `false` where its penalties are not worth asking for in this hold.
    fn steers(&self) -> bool {
        true
    }

    /// Readies the survey for [`Self::penalty`].
    fn look_ahead(&self, state: &Self::State, survey: &mut Self::Survey, stow: &Stow, outlook: &Outlook) {}

    /// What a block should lose in the logarithm of its score. Never below 0.
    fn penalty(&self, state: &Self::State, survey: &Self::Survey, prospect: &Prospect) -> f32;
}

/// Where else a block that it refuses could go.
pub trait Positioning: HoldRule {
    fn moves(&self) -> Moves;

    /// How far toward the door the block would have to stand. 0 where that would not help.
    fn setback(&self, state: &Self::State, survey: &Self::Survey, trial: &Trial) -> i32 {
        0
    }

    /// The part of the surveyed `room` that it has to keep to, as near to where it is tried as can be. `None` where no
    /// part would do.
    fn narrow(
        &self,
        state: &Self::State,
        survey: &Self::Survey,
        trial: &Trial,
        room: Region,
    ) -> Option<Region> {
        Some(room)
    }

    /// How far it may then move along the hold and across it. It has the `way` in.
    fn play(&self, scene: Scene, placed: &PlacedBlock, way: Ways) -> [Span; 2] {
        [Span::ANY; 2]
    }
}

/// Whether a load balances.
pub trait Balance: HoldRule {
    /// How far the cargo of one leg may move along the hold and across it.
    fn slide(&self, mass: &Mass, is_departure: bool) -> [Span; 2];
}

/// The hold's part of a rule that has none.
pub enum Nothing {}

impl HoldRule for Nothing {
    type State = ();
    type Survey = ();
}
