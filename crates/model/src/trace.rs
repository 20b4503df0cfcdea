//! All that chance had to do with where a search stood.

use std::sync::Arc;

use super::StopReason;

/// How many parts of the time were gone after so many ticks of work.
pub type Reading = (u64, u64);

/// With it, the same request gets to the same plan on any machine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The request's [`super::Request::checksum`].
    pub checksum: u32,
    /// How many times the best plan had changed.
    pub changes: u64,
    pub effort: u32,
    /// In order of work.
    pub readings: Arc<Vec<Reading>>,
    pub stop_reason: Option<StopReason>,
}
