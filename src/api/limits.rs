use std::time::Duration;

use serde::Deserialize;

use crate::model::Options;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(1);

/// The largest request that is accepted.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    /// Lines in an order.
    pub item_types: usize,
    /// Pieces in an order, and placements in a list of loads.
    pub pieces: usize,
    /// In one call of `FitOrders`.
    pub orders: usize,
    /// Types of vehicle.
    pub vehicles: usize,
    /// Obstacles in one vehicle.
    pub obstacles: usize,
    /// Entries in `loaded`, and in the loads to check.
    pub loads: usize,
    /// Of one piece's place with others', to judge a list of loads. Loads to check get as many again for each
    /// 25,000 pieces.
    pub comparisons: u64,
    /// Different stops in an order.
    pub stops: usize,
    /// Bytes in one id, name or label.
    pub text_bytes: usize,
    #[serde(with = "humantime_serde")]
    pub time_limit: Duration,
    pub effort: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            item_types: 20_000,
            pieces: 250_000,
            orders: 10_000,
            vehicles: 1_000,
            obstacles: 64,
            loads: 250_000,
            comparisons: 100_000_000,
            stops: 1_000,
            text_bytes: 1_024,
            time_limit: Duration::from_secs(300),
            effort: 300_000,
        }
    }
}

impl Limits {
    /// For a search on the user's own machine, which may take as long as they like.
    pub fn local() -> Self {
        Self {
            time_limit: Duration::from_secs(7 * 24 * 3600),
            effort: u32::MAX,
            orders: 1_000_000,
            ..Self::default()
        }
    }

    pub fn comparisons_for(&self, pieces: usize) -> u64 {
        self.comparisons.saturating_mul(1 + (pieces / 25_000) as u64)
    }

    /// How long a search with these options may run.
    pub fn time_limit_for(&self, options: &Options) -> Duration {
        if options.replay.is_some() {
            return self.time_limit;
        }
        let unset = if options.effort.is_some() { self.time_limit } else { DEFAULT_TIME_LIMIT };
        options.time_limit.unwrap_or(unset).min(self.time_limit)
    }
}
