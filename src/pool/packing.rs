//! A search as its caller sees it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};
use tokio::sync::watch;

use super::scheduler::{Scheduler, WorkId};
use super::searching::Searching;
use super::{Failure, Ticket};
use crate::engine::Profile;
use crate::model::{Plan, Request};

pub struct Job {
    pub request: Arc<Request>,
    pub profile: Option<Arc<Profile>>,
    pub arrival: Instant,
    /// Counted from `arrival`. Checking and encoding the plan fit inside it.
    pub time_limit: Duration,
    /// When the answer has to leave, whatever the time limit.
    pub deadline: Option<Instant>,
    /// Whether anyone looks at the plans on the way. If not, only the last one is checked.
    pub watched: bool,
}

#[derive(Clone, Debug)]
pub struct Packed {
    pub plan: Arc<Plan>,
    /// From joining the pool to the first turn on a worker.
    pub queue_wait: Duration,
    /// From arrival to the search's first load, if it found one.
    pub first_plan: Option<Duration>,
    pub ready_at: Instant,
}

#[derive(Clone, Debug)]
pub enum Progress {
    Searching(Option<Arc<Plan>>),
    Ended(Result<Packed, Failure>),
}

/// Holds only the latest progress, so no worker ever waits for a reader.
pub(super) struct Board {
    progress: watch::Sender<Progress>,
    ended: Mutex<Option<Result<Packed, Failure>>>,
    ending: Condvar,
}

impl Board {
    pub fn new() -> Self {
        let progress = watch::Sender::new(Progress::Searching(None));
        Self { progress, ended: Mutex::new(None), ending: Condvar::new() }
    }

    pub fn show(&self, plan: Plan) {
        let ended = self.ended.lock();
        if ended.is_none() {
            self.progress.send_replace(Progress::Searching(Some(Arc::new(plan))));
        }
    }

    /// The first result stands.
    pub fn end(&self, result: Result<Packed, Failure>) {
        let mut ended = self.ended.lock();
        if ended.is_none() {
            *ended = Some(result.clone());
            self.progress.send_replace(Progress::Ended(result));
            self.ending.notify_all();
        }
    }
}

impl Ticket {
    /// Starts a search, whose spans are children of the current one.
    pub fn pack(&self, job: Job) -> Packing {
        let searching = Arc::new(Searching::new(job, self.clone()));
        let progress = searching.board.progress.subscribe();
        let scheduler = self.scheduler().clone();
        let id = self.add_search(searching.clone());
        Packing { searching, progress, scheduler, id }
    }
}

/// A running search. Dropping it cancels the search.
pub struct Packing {
    searching: Arc<Searching>,
    progress: watch::Receiver<Progress>,
    scheduler: Arc<Scheduler>,
    id: WorkId,
}

impl Packing {
    /// Blocks until the search ends, or gives `None` after `patience`.
    pub fn wait(&self, patience: Duration) -> Option<Result<Packed, Failure>> {
        let board = &self.searching.board;
        let mut ended = board.ended.lock();
        board.ending.wait_while_for(&mut ended, |ended| ended.is_none(), patience);
        ended.clone()
    }

    /// The best checked plan so far.
    pub fn latest(&self) -> Option<Arc<Plan>> {
        match &*self.progress.borrow() {
            Progress::Searching(plan) => plan.clone(),
            Progress::Ended(result) => result.as_ref().ok().map(|packed| packed.plan.clone()),
        }
    }

    /// Waits for progress that this caller has not seen, and skips to the latest. None follows the end.
    pub async fn changed(&mut self) -> Progress {
        match self.progress.changed().await {
            Ok(()) => self.progress.borrow_and_update().clone(),
            Err(_) => Progress::Ended(Err(Failure::Crashed)),
        }
    }

    pub async fn ended(mut self) -> Result<Packed, Failure> {
        loop {
            if let Progress::Ended(result) = self.changed().await {
                return result;
            }
        }
    }

    /// Ends the search with the best plan so far.
    pub fn interrupt(&self) {
        self.searching.interrupt();
        self.scheduler.hurry(self.id);
    }
}

impl Drop for Packing {
    fn drop(&mut self) {
        self.searching.cancel();
        self.scheduler.hurry(self.id);
    }
}
