//! A figure against its limit.

use std::cmp::Ordering;

use super::Language;
use crate::api::v1;
use crate::report::Measures;

/// From this share of a limit on, a scale's error or a shifted piece can pass it.
const NEAR_PERCENT: f64 = 90.0;
/// The error in a share that is worked out in floating point.
const NOISE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Fine,
    Near,
    Broken,
}

#[derive(Clone)]
pub struct Gauge {
    /// A key of the language.
    pub name: &'static str,
    /// `11,000 kg of 11,500 kg`.
    pub figure: String,
    pub note: String,
    /// Of the limit, where there is one.
    pub percent: Option<f64>,
    pub level: Level,
    /// How near it is to its most load or to its least share, in percent.
    pub strain: f64,
    /// Whether its level comes from a least share, and not from a most load.
    is_light: bool,
}

impl Level {
    fn of(percent: f64, is_broken: bool) -> Self {
        match percent {
            _ if is_broken => Self::Broken,
            NEAR_PERCENT.. => Self::Near,
            _ => Self::Fine,
        }
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::Fine => "fine",
            Self::Near => "near",
            Self::Broken => "broken",
        }
    }
}

impl Gauge {
    fn new(name: &'static str, figure: String, percent: Option<f64>, level: Level) -> Self {
        Self {
            name,
            figure,
            note: String::new(),
            percent,
            level,
            strain: percent.unwrap_or(0.0),
            is_light: false,
        }
    }

    /// A full hold is no danger.
    pub fn of_fill(volume: String, percent: f64) -> Self {
        Self::new("full", volume, Some(percent), Level::Fine)
    }

    pub fn of_payload(weight: String, payload: Option<(String, f64)>, words: &Language) -> Self {
        let Some((payload, percent)) = payload else { return Self::new("weight", weight, None, Level::Fine) };
        Self::new(
            "payload",
            words.say("share", &[&weight, &payload]),
            Some(percent),
            Level::of(percent, percent > 100.0 + 1e-12),
        )
    }

    pub fn of_axle(name: &'static str, axle: &v1::AxleLoad, measures: &Measures, words: &Language) -> Self {
        let percent = axle.max_load_g.map(|limit| 100.0 * axle.load_g as f64 / limit.max(1) as f64);
        let is_over = axle.max_load_g.is_some_and(|limit| i128::from(axle.load_g) > i128::from(limit));
        let heavy = Level::of(percent.unwrap_or(0.0), is_over);
        let least = axle.min_share_percent.unwrap_or(0.0);
        let lightness = 100.0 * least / axle.share_percent.max(NOISE);
        let light =
            Level::of(lightness, axle.min_share_percent.is_some() && axle.share_percent < least - NOISE);
        let load = words.figure(measures.weight(axle.load_g as f64));
        let limit = axle.max_load_g.map(|limit| words.figure(measures.weight(limit as f64)));
        let least =
            axle.min_share_percent.map(|least| words.say("least", &[&words.figure(format!("{least}%"))]));
        let share = words.say("of-gross", &[&words.figure(format!("{:.1}%", axle.share_percent))]);
        Self {
            name,
            figure: limit.map(|limit| words.say("share", &[&load, &limit])).unwrap_or(load),
            note: least.map(|least| format!("{share}, {least}")).unwrap_or(share),
            strain: if light > heavy { lightness } else { percent.unwrap_or(0.0) },
            percent,
            level: heavy.max(light),
            is_light: light > heavy,
        }
    }

    /// The key of the level in words, so that it shows without colour.
    pub fn mark(&self) -> &'static str {
        match (self.level, self.is_light) {
            (Level::Fine, _) => "",
            (Level::Near, false) => "near-limit",
            (Level::Near, true) => "nearly-light",
            (Level::Broken, false) => "over-limit",
            (Level::Broken, true) => "too-light",
        }
    }

    /// The figure or the note, whichever explains the level.
    pub fn reason(&self) -> &str {
        if self.is_light { &self.note } else { &self.figure }
    }

    pub fn cmp_strain(&self, other: &Self) -> Ordering {
        self.level.cmp(&other.level).then(self.strain.total_cmp(&other.strain))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axle_is_marked_by_its_load_and_by_its_share() {
        let mark = |(load_g, share_percent)| {
            let (max_load_g, min_share_percent) = (Some(1000), Some(25.0));
            let axle =
                v1::AxleLoad { load_g, max_load_g, share_percent, min_share_percent, ..Default::default() };
            Gauge::of_axle("", &axle, &Measures::default(), &Language::all()[0]).mark()
        };
        assert_eq!(
            [(899, 28.0), (940, 28.0), (1000, 40.0), (1001, 40.0), (500, 25.0), (950, 24.9)].map(mark),
            ["", "near-limit", "near-limit", "over-limit", "nearly-light", "too-light"]
        );
    }
}
