//! Chooses the pallets. Each batch gets a short search for its vehicles, and the best one's search goes on.

use rustc_hash::FxHashSet;

use super::batch::Batch;
use super::builder::build;
use super::courses::Courses;
use super::policy::Policy;
use super::polish::Polish;
use super::sites::Sites;
use super::tools::Tools;
use super::variations::{Contender, VARIATIONS};
use crate::candidate::Candidate;
use crate::context::Context;
use crate::output::Shipment;
use crate::work::MILLISECOND;
use loadwright_model::Request;

/// The points in the search's progress at which it stops trying policies, and stops polishing.
const WITH_VEHICLES: [f64; 2] = [0.27, 0.37];
const ALONE: [f64; 2] = [0.6, 1.0];
/// A first batch that is not built by this share of the time is cut short.
const HURRY: f64 = 0.5;
/// After its first whole plan, a batch's search gets this share of all the work, and so much at most.
const TRIAL: (f64, u64) = (0.02, 40 * MILLISECOND);
/// That first plan is given up this long after the polishing should end.
const GRACE: f64 = 0.1;
/// Last of all come batches that keep the previous plan's pallets, but for so many of each changed ride.
const REOPENED: [usize; 4] = [0, 1, 2, 4];

/// Starts the search for the vehicles of some pallets.
type NewCandidate<'a> = &'a (dyn Fn(Shipment) -> Candidate + Sync);

struct Choice<'a> {
    tools: Tools<'a>,
    new_candidate: NewCandidate<'a>,
    tried: FxHashSet<u64>,
}

/// The search that has come furthest. The board shows its plan.
pub async fn choose(
    cx: &mut Context,
    request: &Request,
    new_candidate: NewCandidate<'_>,
) -> Option<Candidate> {
    let tools = Tools { request, cx, sites: Sites::default(), courses: Courses::default() };
    let (mut choice, policy) =
        (Choice { tools, new_candidate, tried: FxHashSet::default() }, Policy::default());
    choice.tools.cx.deadline = if request.options.effort.is_some() { f64::INFINITY } else { HURRY };
    let first = build(&mut choice.tools, policy).await;
    let mut leader = choice.trial(policy, first, f64::INFINITY).await?;

    // With `append_only`, the pallets are chosen well within the first vehicle's share of the time.
    let awaited = if request.options.append_only { leader.draft.loads.len() as f64 } else { 1.0 };
    let [varied_by, polished_by] = if request.vehicles.is_empty() {
        ALONE
    } else {
        WITH_VEHICLES.map(|end| end / (awaited / 2.0).max(1.0))
    };
    for variation in VARIATIONS {
        for policy in variation(request, &leader) {
            choice.try_policy(&mut leader, policy, [varied_by, polished_by + GRACE]).await;
        }
    }
    if choice.tools.courses.may_gain() && (leader.batch.pallets() > 1 || !leader.batch.left.is_empty()) {
        let policy = leader.policy;
        choice.tools.courses.is_thorough = true;
        choice.try_policy(&mut leader, policy, [varied_by, polished_by + GRACE]).await;
        choice.tools.courses.is_thorough = false;
    }
    choice.polish(&mut leader, polished_by).await;
    for reopened in REOPENED.into_iter().filter(|_| !request.previous.is_empty() && !request.built.is_empty())
    {
        // Once they win, fewer of them would be no better.
        if leader.policy.keeps_all_but.is_none() {
            let policy = Policy { keeps_all_but: Some(reopened), ..leader.policy };
            choice.try_policy(&mut leader, policy, [f64::INFINITY; 2]).await;
        }
    }
    choice.tools.cx.board.show(leader.draft);
    Some(leader.candidate)
}

impl Choice<'_> {
    /// The batch has to be built by the first of these points, and loaded by the second.
    async fn try_policy(&mut self, leader: &mut Contender, policy: Policy, [built_by, loaded_by]: [f64; 2]) {
        self.tools.cx.deadline = built_by;
        if !self.tools.cx.is_late() {
            let batch = build(&mut self.tools, policy).await;
            if !batch.is_hurried {
                self.challenge(leader, policy, batch, loaded_by).await;
            }
        }
    }

    async fn polish(&mut self, leader: &mut Contender, ends: f64) {
        let (request, policy) = (self.tools.request, leader.policy);
        let mut polish = Polish::new(request, leader.batch.clone(), policy.keeps_apart);
        while polish.improve(&mut self.tools, ends).await {
            // With no vehicles to search, a batch is a plan at once.
            if request.vehicles.is_empty() {
                self.challenge(leader, policy, polish.best.clone(), f64::INFINITY).await;
            }
        }
        self.challenge(leader, policy, polish.best, ends + GRACE).await;
    }

    async fn challenge(&mut self, leader: &mut Contender, policy: Policy, batch: Batch, loaded_by: f64) {
        if let Some(trial) =
            self.trial(policy, batch, loaded_by).await.filter(|it| it.draft.rank > leader.draft.rank)
        {
            *leader = trial;
        }
    }

    /// `None` for a batch like one that was tried, and where no whole plan is found in time.
    async fn trial(&mut self, policy: Policy, batch: Batch, loaded_by: f64) -> Option<Contender> {
        let Tools { request, cx, .. } = &mut self.tools;
        self.tried.insert(batch.likeness()).then_some(())?;
        *cx.work() += 30_000 + 2000 * (request.items.len() + batch.lots.len()) as u64;
        let mut candidate = (self.new_candidate)(batch.shipment(request));
        candidate.first_plan(cx, loaded_by).await;
        candidate.fleet.incumbent.is_whole.then_some(())?;
        let ends = cx.clock.progress() + cx.clock.share_of(TRIAL.1).min(TRIAL.0);
        candidate.improve(cx, &|_, _| ends).await;
        Some(Contender { policy, batch, draft: candidate.draft(), candidate })
    }
}
