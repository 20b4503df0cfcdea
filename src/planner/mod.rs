//! Search, check, figures: the one way in for gRPC, HTTP, the command line and `tune`.

mod batch;
mod fallback;
mod fitting;
mod proof_words;
mod publisher;
mod sieve;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

pub use batch::Batch;
pub use fallback::Drafts;
pub use publisher::{Publisher, Rejected};

use crate::check::Checker;
use crate::engine::Search;
use crate::engine::{Job, Profile};
use crate::model::{Plan, Request, StopReason};

/// A debug build checks every draft of an order of up to so many pieces.
const AUDITED_PIECES: u64 = 150;

/// Starts the search for a request. It judges the pieces aboard, so call it on a worker.
pub fn search(request: Arc<Request>, profile: Option<Arc<Profile>>) -> Search {
    let mut flawed = Vec::new();
    if !request.loaded.is_empty() {
        let checker = Checker::new(&*request);
        flawed.extend((0..request.loaded.len()).map(|index| checker.is_flawed(index)));
    }
    Search::new(Job { request, flawed, sieves: sieve::for_request }, profile)
}

/// Plans on the calling thread until the search ends by itself, or `time_limit` passes.
pub fn solve(
    request: Arc<Request>,
    profile: Option<Arc<Profile>>,
    time_limit: Option<Duration>,
) -> Result<Plan, Rejected> {
    let is_small = request.pieces() <= AUDITED_PIECES;
    let (start, mut publisher) = (Instant::now(), Publisher::new(Arc::clone(&request)));
    let (mut search, mut drafts) = (search(request, profile), Drafts::default());
    let (mut revision, mut time_to_check) = (0, Duration::ZERO);
    let stopped = loop {
        if let Some(reason) = search.finished() {
            break reason;
        }
        if std::mem::replace(&mut revision, search.revision()) != search.revision() {
            let draft = drafts.add(search.draft(), search.has_whole_plan());
            time_to_check = publisher.time_needed(draft);
            if cfg!(debug_assertions)
                && is_small
                && let Err(rejected) = publisher.publish(draft, None)
            {
                panic!("{rejected}");
            }
        }
        if let Some(limit) = time_limit {
            let (used, allowed) = (start.elapsed(), limit.saturating_sub(time_to_check));
            if used >= allowed {
                break StopReason::TimeLimit;
            }
            search.pace(used.div_duration_f32(allowed));
        }
        // No slice is lent out here, so a search that offers none has ended.
        let Some(mut slice) = search.take() else { break search.finished().unwrap_or(StopReason::Exhausted) };
        slice.run();
        search.give(slice);
    };
    drafts.last_plan(&search.draft(), stopped, |draft, reason| {
        publisher.publish(draft, Some(reason)).inspect_err(|rejected| {
            tracing::error!(violations = rejected.violations.len(), "{rejected}");
            debug_assert!(false, "{rejected}");
        })
    })
}
