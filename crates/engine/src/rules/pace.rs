//! Weight comes aboard in step with volume, so that both run out together and the load ends up in balance.
//! This only steers, for the sake of the rules that are listed before it.

use super::interface::{HoldRule, Rule, Steering};
use super::questions::{Prospect, Setting};
use super::terms::Terms;
use crate::instance::Forecast;
use loadwright_model::{Request, X};

/// The penalty for running the whole weight ahead of the pace, or behind it.
const PENALTY: f32 = 12.0;

pub struct Pace;

pub struct PaceOfHold {
    volume: f32,
    weight: f32,
    /// Above 0, heavy cargo goes toward the cab.
    tilt: f32,
}

impl Rule for Pace {
    type InHold = PaceOfHold;

    fn new(_: &Request) -> Option<Self> {
        Some(Self)
    }

    fn in_hold(&self, Setting { hold, forecast, .. }: &Setting, terms: &mut Terms) -> Option<PaceOfHold> {
        let Forecast { volume, weight, length, is_heavy, .. } = **forecast;
        // How far forward the weight has to come, where sliding the load is not enough.
        let forward =
            (-terms.slide.1).max(0.0) - (terms.slide.0 - (f64::from(hold.size[X]) - length)).max(0.0);
        // A tilt of 1 brings the centre of gravity forward by a sixth of the load's length; a little is added to be safe.
        let tilt = (7.0 * forward / length).clamp(-1.0, 1.0) as f32;
        let binds = weight > 0.0 && (tilt != 0.0 || is_heavy);
        binds.then_some(PaceOfHold { volume: volume as f32, weight: weight as f32, tilt })
    }
}

impl HoldRule for PaceOfHold {
    type State = ();
    type Survey = ();
}

impl Steering for PaceOfHold {
    fn penalty(&self, (): &(), (): &(), Prospect { stow, block, .. }: &Prospect) -> f32 {
        let done = ((stow.volume + block.volume) as f32 / self.volume).min(1.0);
        let due = done + self.tilt * done * (1.0 - done);
        PENALTY * ((stow.weight + block.weight) as f32 / self.weight - due).abs()
    }
}
