//! Blocks lie flat, stand against cargo that is as high, and step down toward the end of the load.
//! This only steers, and only where a load is arranged.

use super::interface::{BlockRule, HoldRule, Rule, Steering};
use super::questions::{Outlook, Prospect, Setting};
use super::terms::Terms;
use crate::block::{Notes, Proposal};
use crate::geometry::{Region, wedge_height};
use crate::maths::ln;
use crate::stow::{Scene, Stow};
use loadwright_model::handling::{SIDEWAYS_AND_BACK_G, TRAVEL_MM};
use loadwright_model::{Request, X, Y, Z};

/// The penalties for the logarithm of a piece's height over its base, for the share of a block's face that nothing
/// holds, for being too high for the cargo left to hold, and for light cargo low down.
const ON_END: f32 = 1.0;
const UNBRACED: f32 = 3.0;
const UNBUTTRESSED: f32 = 4.0;
const LIGHT: f32 = 0.3;

pub struct Steadiness;

pub struct SteadinessInHold {
    /// For each block, the logarithm of how much higher its pieces are than narrow.
    on_end: Notes<f32>,
    most_travel: i32,
    width: i32,
    height: f32,
    volume: f64,
    density: f32,
}

#[derive(Default)]
pub struct Braces {
    /// What is right ahead of the room and above its floor, the headboard too.
    ahead: Vec<Region>,
    room: Region,
}

impl Rule for Steadiness {
    type InHold = SteadinessInHold;

    /// No request asks for it: see [`super::Rulebook::for_arranging`].
    fn new(_: &Request) -> Option<Self> {
        None
    }

    fn in_hold(
        &self,
        Setting { hold, cargo, forecast, .. }: &Setting,
        terms: &mut Terms,
    ) -> Option<SteadinessInHold> {
        terms.minds_ends = true;
        let aboard: f64 = cargo.at_start().map(|(kind, count)| kind.volume as f64 * f64::from(count)).sum();
        Some(SteadinessInHold {
            on_end: Notes::default(),
            most_travel: cargo.order.request.scale().at_most(TRAVEL_MM).cast_signed(),
            width: hold.size[Y],
            height: hold.size[Z] as f32,
            volume: cargo.offered_volume() + aboard,
            density: (forecast.weight / forecast.volume) as f32,
        })
    }

    fn reads_weights(&self) -> bool {
        true
    }
}

impl HoldRule for SteadinessInHold {
    type State = ();
    type Survey = Braces;

    fn survey(&self, (): &(), braces: &mut Braces, scene: Scene, stow: &Stow, room: &Region) {
        let faces = room.lo[X] - self.most_travel..=room.lo[X];
        let headboard =
            Region { lo: [-1, 0, 0], hi: [scene.hold.room.lo[X], self.width, scene.hold.size[Z]] };
        let is_brace =
            |other: &&Region| faces.contains(&other.hi[X]) & other.crosses(room, Y) & other.crosses(room, Z);
        braces.room = *room;
        braces.ahead.clear();
        braces.ahead.extend(stow.regions.iter().chain([&headboard]).filter(is_brace));
    }

    fn work(&self, (): &(), blocks: u64, pieces: u64) -> u64 {
        if pieces == 0 { 400 + blocks } else { 0 }
    }
}

impl BlockRule for SteadinessInHold {
    fn accepts(&mut self, Proposal { id, grids, .. }: Proposal) -> bool {
        let slender = grids.iter().map(|grid| grid.piece[Z] as f32 / grid.piece[X].min(grid.piece[Y]) as f32);
        self.on_end.set(id, ln(slender.fold(1.0, f32::max)));
        true
    }
}

impl Steering for SteadinessInHold {
    fn penalty(&self, (): &(), braces: &Braces, Prospect { outlook, stow, id, block, .. }: &Prospect) -> f32 {
        let Outlook { floor, is_at_right, care, .. } = **outlook;
        let [_, width, height] = block.size;
        let left = if is_at_right { braces.room.hi[Y] - width } else { braces.room.lo[Y] };
        // A piece is held once its lower half is.
        let face = Region::new([0, left, floor], [0, width, height]);
        let held = |other: &Region| {
            let shared = other.within(&face);
            shared.length(Y).max(0) as f32 * shared.length(Z).max(0) as f32
        };
        let unheld = 1.0 - braces.ahead.iter().map(held).sum::<f32>() / (width as f32 * height as f32);
        let free_standing = (f64::from(block.foot[X]) / SIDEWAYS_AND_BACK_G) as f32;
        let buttress = wedge_height(self.volume - (stow.volume + block.volume) as f64, self.width);
        let too_high = ((floor + height) as f32 - free_standing - buttress) / free_standing;
        let lightness = self.density * block.volume as f32 / block.weight.max(1) as f32;
        care * (ON_END * self.on_end[*id]
            + UNBRACED * (unheld - 0.25).max(0.0)
            + UNBUTTRESSED * too_high.clamp(0.0, 1.0)
            + LIGHT * ln(lightness.clamp(1.0, 20.0)) * (1.0 - floor as f32 / self.height))
    }
}
