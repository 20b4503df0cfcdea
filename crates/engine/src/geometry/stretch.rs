//! How weight lies along a hold.

use std::ops::Range;

use super::region::Region;
use loadwright_model::X;

/// Weight that is spread evenly over a part of the hold's length.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub from: i32,
    pub to: i32,
    pub grams: f64,
}

impl Stretch {
    pub fn of(region: &Region, grams: u64) -> Self {
        Self { from: region.lo[X], to: region.hi[X], grams: grams as f64 }
    }

    pub fn meets(&self, range: &Range<i32>) -> bool {
        self.from < range.end && range.start < self.to
    }

    /// The most that it adds to any metre.
    pub fn in_a_metre(&self, metre: i32) -> f64 {
        self.grams * (f64::from(metre) / f64::from(self.to - self.from)).min(1.0)
    }
}

/// The most grams in any one metre.
pub fn heaviest_metre(stretches: impl Iterator<Item = Stretch>, metre: i32) -> f64 {
    let mut turns = Vec::with_capacity(4 * stretches.size_hint().1.unwrap_or(0));
    for Stretch { from, to, grams } in stretches {
        let rate = grams / f64::from(to - from);
        turns.extend([(from - metre, rate), (to - metre, -rate), (from, -rate), (to, rate)]);
    }
    turns.sort_by_key(|turn| turn.0);
    let (mut at, mut rate, mut grams, mut most) = (-metre, 0.0, 0.0, 0.0f64);
    for (next, change) in turns {
        grams += rate * f64::from(next - at);
        (at, rate, most) = (next, rate + change, most.max(grams));
    }
    most
}
