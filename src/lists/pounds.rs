//! Limits in grams for weights that are no whole grams.
//!
//! Each piece rounds up, so 45 pallets of 1,000 lb would pass a payload of 45,000 lb by 29 g.

use super::PackingList;
use super::unit::round_up;
use crate::api::exact::measures;
use crate::api::{spell_out, spell_out_pallet, v1};

/// An ounce is a whole number of these.
const PARTS_PER_GRAM: u128 = 8_000_000;

impl PackingList {
    /// What to answer in, where that is not the unit that goes with the list's sizes.
    pub fn weight_unit(&self) -> v1::WeightUnit {
        let usual = measures(None, &self.items).pounds;
        let pounds = self.exact.iter().all(|exact| exact.weight.map_or(usual, |(_, unit)| unit.is_imperial));
        match pounds {
            _ if pounds == usual || self.items.is_empty() => v1::WeightUnit::Unspecified,
            true => v1::WeightUnit::Pound,
            false => v1::WeightUnit::Kilogram,
        }
    }

    /// Lets vehicles and decks take the pieces that they truly do.
    pub fn ease_payloads(&self, vehicles: &mut [v1::Vehicle], decks: &mut [v1::Pallet]) {
        let Some(weights) = self.weights() else { return };
        let eased = |limit: Option<u64>| {
            limit.map(|grams| weights.limit(grams)).filter(|&grams| Some(grams) != limit)
        };
        for vehicle in vehicles {
            let limit = spell_out(vehicle).ok().and_then(|whole| whole.max_payload_g);
            vehicle.max_payload_g = eased(limit).or(vehicle.max_payload_g);
        }
        for deck in decks {
            let limit = spell_out_pallet(deck).ok().and_then(|whole| whole.max_load_g);
            deck.max_load_g = eased(limit).or(deck.max_load_g);
        }
    }

    /// The same for what each piece carries.
    pub(super) fn ease_top_loads(&mut self) {
        let Some(weights) = self.weights() else { return };
        for item in &mut self.items {
            let on_sides = item.side_limits.iter_mut().map(|side| &mut side.max_top_load_g);
            on_sides
                .chain([&mut item.max_top_load_g])
                .flatten()
                .for_each(|grams| *grams = weights.limit(*grams));
        }
    }

    fn weights(&self) -> Option<Weights> {
        let pieces = self.exact.iter().zip(&self.items);
        Weights::new(pieces.filter_map(|(exact, item)| Some((exact.weight?.0, item.quantity()))))
    }
}

/// In parts of a gram.
struct Weights {
    /// The largest weight that measures every piece.
    grain: u128,
    /// Rounded and true, for the piece that rounding adds least to, and the one that it adds most to.
    least: (u128, u128),
    most: (u128, u128),
    /// Rounded and true, for the whole order.
    total: (u128, u128),
}

impl Weights {
    /// From each piece's grams and count. `None` where nothing is rounded.
    fn new(pieces: impl Iterator<Item = (f64, u32)>) -> Option<Self> {
        let parts = |grams: f64| (grams * PARTS_PER_GRAM as f64).round() as u128;
        let pieces = pieces.map(|(grams, count)| ((parts(round_up(grams)), parts(grams)), u128::from(count)));
        let pieces: Vec<_> = pieces.filter(|&((_, exact), count)| exact * count > 0).collect();
        let weights = pieces.iter().map(|piece| piece.0);
        let by_growth = |a: &(u128, u128), b: &(u128, u128)| (a.0 * b.1).cmp(&(b.0 * a.1));
        let total = pieces
            .iter()
            .fold((0, 0), |sum, (weight, count)| (sum.0 + weight.0 * count, sum.1 + weight.1 * count));
        Some(Self {
            grain: weights.clone().map(|weight| weight.1 as u64).reduce(gcd)?.into(),
            least: weights.clone().min_by(by_growth)?,
            most: weights.max_by(by_growth)?,
            total,
        })
        .filter(|_| total.0 > total.1)
    }

    /// What takes every load that the limit truly takes, as far as it takes none that the limit does not.
    fn limit(&self, grams: u64) -> u64 {
        // The limit has lost its own part of a gram. A pile that it cannot bear at all stays so.
        let Some(limit) = u32::try_from(grams).ok().filter(|&grams| grams > 0) else { return grams };
        let limit = (u128::from(limit) + 1) * PARTS_PER_GRAM - 1;
        let heaviest = limit / self.grain * self.grain;
        let needed = (heaviest * self.most.0 / self.most.1)
            .min(heaviest + self.total.0 - self.total.1)
            .min(self.total.0);
        let lightest_over = ((heaviest + self.grain) * self.least.0).div_ceil(self.least.1);
        let safe = if self.total.1 <= limit { needed } else { lightest_over - 1 };
        grams.max((needed.min(safe) / PARTS_PER_GRAM).try_into().unwrap_or(grams))
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const POUND: f64 = 453.592_37;

    #[test]
    fn a_limit_in_pounds_takes_just_so_many() {
        for pieces in [&[(1000.0, 45)][..], &[(1.0, 45_000)], &[(1000.0, 20), (500.0, 49), (12.5, 40)]] {
            let weights =
                Weights::new(pieces.iter().map(|&(pounds, count)| (pounds * POUND, 2 * count))).unwrap();
            let grams = |&(pounds, count): &(f64, u32)| round_up(pounds * POUND) as u64 * u64::from(count);
            let load: u64 = pieces.iter().map(grams).sum();
            let limit = |pounds: f64| weights.limit((pounds * POUND) as u64);
            assert!(load <= limit(45_000.0) && load > limit(44_999.9), "{pieces:?}");
        }
    }

    #[test]
    fn whole_grams_need_nothing() {
        assert!(Weights::new([(12_250.0, 4), (0.0, 1)].into_iter()).is_none());
    }
}
