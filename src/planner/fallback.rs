//! Older drafts, in case the checker stops the last.

use super::Rejected;
use crate::engine::Draft;
use crate::model::{Plan, StopReason};

#[derive(Default)]
pub struct Drafts {
    latest: Option<Draft>,
    previous: Option<Draft>,
    first_whole: Option<Draft>,
}

impl Drafts {
    /// Only the one that a watcher holds, who is never sent a plan that ranks below it.
    pub fn shown(draft: Draft) -> Self {
        Self { previous: Some(draft), ..Self::default() }
    }

    pub fn add(&mut self, draft: Draft, is_whole: bool) -> &Draft {
        if is_whole && self.first_whole.is_none() {
            self.first_whole = Some(draft.clone());
        }
        self.previous = self.latest.take();
        self.latest.insert(draft)
    }

    pub fn latest(&self) -> Option<&Draft> {
        self.latest.as_ref()
    }

    /// The first that `publish` passes, from the best on.
    pub fn last_plan(
        self,
        best: &Draft,
        reason: StopReason,
        mut publish: impl FnMut(&Draft, StopReason) -> Result<Plan, Rejected>,
    ) -> Result<Plan, Rejected> {
        publish(best, reason).or_else(|rejected| {
            // Only the draft that was stopped was the best possible.
            let reason = if reason == StopReason::BestPossible { StopReason::Exhausted } else { reason };
            let mut older = [self.previous, self.first_whole].into_iter().flatten();
            older.find_map(|draft| publish(&draft, reason).ok()).ok_or(rejected)
        })
    }
}
