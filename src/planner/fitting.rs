//! Whether all of one order goes in one vehicle: the quick proofs, then a search for a load and one for a proof in turns.

use std::sync::Arc;

use super::proof_words::explain;
use super::publisher::{Publisher, Rejected};
use crate::engine::Search;
use crate::engine::{Inquiry, MILLISECOND, Profile, Proof, SLICE};
use crate::model::{Fit, FitVerdict, Request};

/// The search for a proof gets one part of the effort, for this many of the search for a load.
const LOAD_TO_PROOF: u64 = 10;
/// Past this many pieces, starting a search or checking its load is a step of its own.
const SMALL_ORDER: u64 = 200;
/// A debug build tries this long to rule out each load that it finds.
const AUDIT: u64 = 2 * MILLISECOND;

pub struct Fitting {
    request: Arc<Request>,
    profile: Option<Arc<Profile>>,
    inquiry: Inquiry,
    /// `None` until the quick proofs have failed.
    search: Option<Search>,
}

impl Fitting {
    pub fn new(request: Request, profile: Option<Arc<Profile>>) -> Self {
        let request = Arc::new(request);
        Self { inquiry: Inquiry::of_order(Arc::clone(&request)), request, profile, search: None }
    }

    /// Does about a slice of work, and gives the answer once there is one.
    pub fn step(&mut self) -> Option<Result<Fit, Rejected>> {
        if let Some(proof) = &self.inquiry.proof {
            let message = explain(&self.request, proof);
            return Some(Ok(Fit { verdict: FitVerdict::Cannot, message, load: None }));
        }
        let is_small = self.request.pieces() <= SMALL_ORDER;
        if self.search.is_none() && !is_small {
            self.search = Some(super::search(Arc::clone(&self.request), self.profile.clone()));
            return None;
        }
        let search =
            self.search.get_or_insert_with(|| super::search(Arc::clone(&self.request), self.profile.clone()));
        let (effort, allowed) =
            (u64::from(search.effort()), self.request.options.effort.map_or(0, u64::from));
        // A search that has ended early leaves its effort to the proof.
        let has_ended = search.finished().is_some();
        let unused = if has_ended { allowed.saturating_sub(effort) } else { 0 };
        let for_proof = MILLISECOND * effort / LOAD_TO_PROOF + MILLISECOND * unused;
        if has_ended && let Some(fit) = self.with_load() {
            return Some(fit);
        }
        if self.inquiry.is_open() && self.inquiry.work < for_proof {
            self.inquiry.pursue(SLICE.min(for_proof - self.inquiry.work).max(SLICE / 4));
            return None;
        }
        let search = self.search.as_mut()?;
        let Some(mut slice) = search.take() else {
            return Some(Ok(not_found(format!(
                "An effort of {allowed} found neither a load nor a proof that there is none."
            ))));
        };
        slice.run();
        search.give(slice);
        (is_small && search.finished().is_some()).then(|| self.with_load())?
    }

    /// `None` unless the best plan so far takes every piece.
    pub fn with_load(&self) -> Option<Result<Fit, Rejected>> {
        let draft = self.search.as_ref()?.draft();
        let pieces = self.request.pieces();
        if draft.cargo().map(|(_, count)| u64::from(count)).sum::<u64>() < pieces {
            return None;
        }
        let plan = match Publisher::new(Arc::clone(&self.request)).publish(&draft, None) {
            Ok(plan) => plan,
            Err(rejected) => return Some(Err(rejected)),
        };
        let message = match pieces {
            0 => "There is nothing to load.".to_owned(),
            1 => "The piece fits.".to_owned(),
            _ => format!("All {pieces} pieces fit."),
        };
        debug_assert_eq!(self.proof_within(AUDIT), None, "a load is ruled out");
        let load = plan.loads.first().cloned();
        (plan.summary.unplaced_pieces == 0).then_some(Ok(Fit { verdict: FitVerdict::Fits, message, load }))
    }

    fn proof_within(&self, work: u64) -> Option<Proof> {
        let mut inquiry = Inquiry::of_order(Arc::clone(&self.request));
        inquiry.pursue(work);
        inquiry.proof
    }
}

pub fn not_found(message: impl Into<String>) -> Fit {
    Fit { verdict: FitVerdict::NotFound, message: message.into(), load: None }
}
