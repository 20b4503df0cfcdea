//! A search as the workers see it. Each turn starts it, runs a slice, shows a plan or ends it.

use std::mem;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};
use tracing::{Span, info, info_span};

use super::checking::Checking;
use super::due::{Due, Pressure};
use super::packing::{Board, Job, Packed};
use super::scheduler::{TURN, Turn, Work};
use super::{Failure, Ticket};
use crate::engine::Search;
use crate::model::StopReason;
use crate::planner::{self, Drafts};

/// After showing a plan, search this many times as long as the check took before showing the next.
const SEARCH_PER_CHECK: u32 = 30;
const LEAST_GAP_BETWEEN_PLANS: Duration = Duration::from_millis(10);
/// Checking a plan of this many takes a turn or two.
pub(super) const LIGHT_PIECES: u64 = 2_000;
pub(super) const LIGHT_OBSTACLES: usize = 256;
/// Keeps the arithmetic on instants from overflowing.
pub(super) const LONGEST_LIMIT: Duration = Duration::from_secs(365 * 24 * 3600);

pub(super) struct Searching {
    job: Job,
    is_light: bool,
    /// The earlier of the time limit and the deadline.
    end: (Instant, StopReason),
    phase: Mutex<Phase>,
    interrupted: AtomicBool,
    cancelled: AtomicBool,
    pub board: Board,
}

enum Phase {
    Queued { ticket: Ticket, since: Instant, call: Span, queue: Span },
    Starting,
    Running(Box<Run>),
    Ended,
}

struct Run {
    search: Search,
    /// `None` while a worker checks a plan.
    checking: Option<Checking>,
    drafts: Drafts,
    revision: u64,
    /// To keep before the end, for checking and encoding the latest draft.
    reserve: Duration,
    time_used: f32,
    shown_revision: u64,
    shown_whole: bool,
    next_showing: Instant,
    queue_wait: Duration,
    first_plan: Option<Duration>,
    span: Span,
    ticket: Ticket,
}

impl Searching {
    pub fn new(job: Job, ticket: Ticket) -> Self {
        let limit = job.arrival + job.time_limit.min(LONGEST_LIMIT);
        let end = match job.deadline {
            Some(deadline) if deadline < limit => (deadline, StopReason::Deadline),
            _ => (limit, StopReason::TimeLimit),
        };
        let queued = Phase::Queued {
            ticket,
            since: Instant::now(),
            call: Span::current(),
            queue: info_span!("queue"),
        };
        let (interrupted, cancelled) = (AtomicBool::new(false), AtomicBool::new(false));
        let obstacles: usize = job.request.vehicles.iter().map(|vehicle| vehicle.obstacles.len()).sum();
        let is_light = job.request.likely_pieces() <= LIGHT_PIECES && obstacles <= LIGHT_OBSTACLES;
        Self { job, is_light, end, phase: Mutex::new(queued), interrupted, cancelled, board: Board::new() }
    }

    pub fn interrupt(&self) {
        self.interrupted.store(true, Relaxed);
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    fn due(&self, run: &Run) -> Due {
        let arrival = self.job.arrival;
        // A replay ends for the reason that the first search did.
        let is_replay = self.job.request.options.replay.is_some();
        let (at, reason) = match run.search.finished().filter(|_| is_replay || !run.is_out_of_time()) {
            Some(reason) => (arrival, reason),
            None if self.interrupted.load(Relaxed) => (arrival, StopReason::Interrupted),
            // A turn that starts just before the time is due still has to end.
            None => (arrival + (self.end.0 - arrival).saturating_sub(run.reserve + TURN), self.end.1),
        };
        let fixed_effort = self.job.request.options.effort.is_some() || is_replay;
        let (reserve, has_whole_plan) = (run.reserve, run.search.has_whole_plan());
        Due { arrival, at, reserve, reason, has_whole_plan, fixed_effort }
    }

    fn start(&self, ticket: Ticket, queue_wait: Duration, call: Span) -> Box<Run> {
        let Job { request, profile, .. } = &self.job;
        let span = info_span!(parent: &call, "search");
        Box::new(Run {
            search: planner::search(request.clone(), profile.clone()),
            checking: Some(Checking::new(request.clone(), ticket.scheduler().clone(), call)),
            drafts: Drafts::default(),
            revision: 0,
            reserve: Duration::ZERO,
            time_used: 0.0,
            shown_revision: 0,
            shown_whole: false,
            next_showing: self.job.arrival,
            queue_wait,
            first_plan: None,
            span,
            ticket,
        })
    }

    fn advance(&self, mut phase: MutexGuard<'_, Phase>, pressure: Pressure) -> Turn {
        let Phase::Running(run) = &mut *phase else { return Turn::Done };
        let (now, due) = (Instant::now(), self.due(run));
        let (at, reason) = due.under(pressure);
        if now >= at || run.is_out_of_time() {
            let Some(checking) = run.checking.take() else { return Turn::Stalled(None) };
            if let Phase::Running(run) = mem::replace(&mut *phase, Phase::Ended) {
                drop(phase);
                self.finish(*run, checking, reason);
            }
            return Turn::Done;
        }
        if self.job.watched
            && run.has_plan_to_show(now, at)
            && let Some(mut checking) = run.checking.take()
        {
            (run.shown_revision, run.shown_whole) = (run.revision, due.has_whole_plan);
            let draft = run.search.draft();
            drop(phase);
            if let Some(plan) = checking.on_the_way(draft) {
                self.board.show(plan);
            }
            let next_showing = now + (now.elapsed() * SEARCH_PER_CHECK).max(LEAST_GAP_BETWEEN_PLANS);
            return self.resume(|run| {
                (run.checking, run.next_showing) = (Some(checking), next_showing);
                run.keep_time();
            });
        }
        run.time_used = run.time_used.max((now - due.arrival).div_duration_f32(at - due.arrival));
        run.search.pace(run.time_used);
        let Some(mut slice) = run.search.take() else {
            // Asking for work may itself end the search.
            return Turn::Stalled(Some(self.due(run)));
        };
        drop(phase);
        slice.run();
        self.resume(|run| run.search.give(slice))
    }

    /// Brings a turn's result back, unless the search has ended meanwhile.
    fn resume(&self, bring_back: impl FnOnce(&mut Run)) -> Turn {
        let Phase::Running(run) = &mut *self.phase.lock() else { return Turn::Done };
        bring_back(run);
        run.note_progress(self.job.arrival);
        Turn::Worked(self.due(run))
    }

    fn finish(&self, run: Run, checking: Checking, reason: StopReason) {
        let Run { search, drafts, span, ticket, queue_wait, first_plan, .. } = run;
        drop(span);
        let plan = checking.last(&search.draft(), drafts, reason);
        // Before the answer, so that a caller who comes straight back finds the seat free.
        drop(ticket);
        self.board.end(plan.map(|plan| Packed {
            plan: plan.into(),
            queue_wait,
            first_plan,
            ready_at: Instant::now(),
        }));
    }
}

impl Work for Searching {
    fn turn(&self, pressure: Pressure) -> Turn {
        let mut phase = self.phase.lock();
        if self.cancelled.load(Relaxed) {
            *phase = Phase::Ended;
        }
        match *phase {
            Phase::Running(_) => self.advance(phase, pressure),
            Phase::Starting => Turn::Stalled(None),
            Phase::Ended => Turn::Done,
            Phase::Queued { .. } => {
                if let Phase::Queued { ticket, since, call, queue } =
                    mem::replace(&mut *phase, Phase::Starting)
                {
                    drop(queue);
                    let run = MutexGuard::unlocked(&mut phase, || self.start(ticket, since.elapsed(), call));
                    if matches!(*phase, Phase::Starting) {
                        *phase = Phase::Running(run);
                    }
                }
                drop(phase);
                self.resume(|_| ())
            }
        }
    }

    fn abandon(&self) {
        *self.phase.lock() = Phase::Ended;
        self.board.end(Err(Failure::Crashed));
    }

    fn is_light(&self) -> bool {
        self.is_light
    }
}

impl Run {
    /// A search may find that just before the pool does, which knows what limited its time.
    fn is_out_of_time(&self) -> bool {
        self.search.finished() == Some(StopReason::TimeLimit)
    }

    fn note_progress(&mut self, arrival: Instant) {
        let revision = self.search.revision();
        if revision == self.revision {
            return;
        }
        self.revision = revision;
        self.first_plan.get_or_insert_with(|| arrival.elapsed());
        let draft = self.search.draft();
        let (vehicles, effort) = (draft.loads.len(), draft.trace.effort);
        info!(target: crate::pool::PROGRESS, parent: &self.span, revision, vehicles, effort, "better plan");
        self.drafts.add(draft, self.search.has_whole_plan());
        self.keep_time();
    }

    fn keep_time(&mut self) {
        if let (Some(checking), Some(draft)) = (&self.checking, self.drafts.latest()) {
            self.reserve = checking.time_needed(draft);
        }
    }

    /// The first plan and the first whole plan go out at once. None does if it would hold up the last.
    fn has_plan_to_show(&self, now: Instant, due: Instant) -> bool {
        let first_whole = !self.shown_whole && self.search.has_whole_plan();
        self.revision > self.shown_revision
            && (now >= self.next_showing || first_whole)
            && now + self.reserve < due
    }
}
