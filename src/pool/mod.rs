//! The threads that search, check and encode, and the bounded admission to them.
//!
//! Work runs in turns of about a millisecond, and the least-served call goes next. So a lone call has
//! every worker, a small order passes long searches, and a deadline or a cancellation is seen at once.
//! A few steps of a huge order take far longer. While those hold every worker, a stand-in serves small calls.

mod checking;
mod chore;
mod due;
mod entry;
mod errand;
mod fitting;
mod heap;
mod packing;
mod scheduler;
mod searching;
mod small;
#[cfg(test)]
mod tests;
mod ticket;

use std::io;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

pub use fitting::{FitJob, Fitted};
pub use heap::Heap;
pub use packing::{Job, Packed, Packing, Progress};
use scheduler::Scheduler;
pub use small::{is_small_batch, is_small_order};
use ticket::Seat;
pub use ticket::Ticket;

/// The `tracing` target of the events that mark each better plan. They suit a trace, and would flood a log.
pub const PROGRESS: &str = "loadwright::progress";

/// One worker for each core that this process may use, which follows a container's CPU limit.
pub fn default_workers() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Dropping the pool fails the work that is still in it.
pub struct Pool {
    scheduler: Arc<Scheduler>,
    threads: Vec<JoinHandle<()>>,
}

impl Pool {
    /// Admits `workers + queue` calls at a time, and half of `queue` more that are small.
    pub fn new(workers: usize, queue: usize) -> io::Result<Self> {
        let workers = workers.max(1);
        let mut pool = Self { scheduler: Arc::new(Scheduler::new(workers, queue)), threads: Vec::new() };
        for index in 0..workers {
            let scheduler = pool.scheduler.clone();
            let thread = thread::Builder::new().name(format!("packer-{index}"));
            pool.threads.push(thread.spawn(move || scheduler.work())?);
        }
        let scheduler = pool.scheduler.clone();
        pool.threads
            .push(thread::Builder::new().name("stand-in".into()).spawn(move || scheduler.stand_in())?);
        Ok(pool)
    }

    pub fn admit(&self) -> Result<Ticket, Refusal> {
        self.seat(Seat::InQueue)
    }

    /// The same for a call that may prove small, which gets one of the kept seats if the queue is full.
    pub fn admit_small(&self) -> Result<Ticket, Refusal> {
        self.admit().or_else(|Refusal| self.seat(Seat::Kept))
    }

    fn seat(&self, seat: Seat) -> Result<Ticket, Refusal> {
        self.scheduler.admit(seat)?;
        Ok(Ticket::new(self.scheduler.clone(), seat))
    }

    /// Ends each search, running or still to come, once it has a whole plan and at `latest` otherwise.
    pub fn drain(&self, latest: Instant) {
        self.scheduler.drain(latest);
    }

    pub fn usage(&self) -> Usage {
        self.scheduler.usage()
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.scheduler.close();
        for thread in self.threads.drain(..) {
            // Workers catch their work's panics, so there is nothing to pass on.
            let _ = thread.join();
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("every worker is busy and the queue is full")]
pub struct Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("the checker stopped every plan that the search found; please report this request")]
    Rejected,
    #[error("the planner failed; please report this request")]
    Crashed,
}

/// The pool at one moment, and its totals since it started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub workers: usize,
    pub busy_workers: usize,
    pub calls: usize,
    /// Those of `calls` that are in the seats kept for small ones.
    pub small_calls: usize,
    pub queue_capacity: usize,
    pub busy_time: Duration,
    pub plans_rejected: u64,
    pub panics: u64,
}

impl Usage {
    /// The calls beyond one for each worker, but for those in kept seats.
    pub fn queue_depth(&self) -> usize {
        (self.calls - self.small_calls).saturating_sub(self.workers)
    }
}
