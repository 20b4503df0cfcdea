//! A batch of orders to fit. Each turn goes to one order, so a lone batch has every worker, and ranks as one search.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::oneshot;
use tracing::{Span, error, info_span};

use super::due::{Due, Pressure};
use super::scheduler::{Scheduler, TURN, Turn, Work, WorkId};
use super::searching::{LIGHT_OBSTACLES, LIGHT_PIECES, LONGEST_LIMIT};
use super::{Failure, Ticket};
use crate::engine::Profile;
use crate::model::{Fit, Orders, StopReason};
use crate::planner::{Batch, Rejected};

/// Writing an order's answer as JSON, and each placement in it.
const ENCODING_A_FIT: Duration = Duration::from_micros(2);
const ENCODING_A_PIECE: Duration = Duration::from_micros(1);

pub struct FitJob {
    pub orders: Arc<Orders>,
    pub profile: Option<Arc<Profile>>,
    pub arrival: Instant,
    /// From `arrival` until the answer has to leave.
    pub time: Duration,
}

pub struct Fitted {
    pub fits: Vec<Fit>,
    /// Why some orders did not get all their effort, where they did not.
    pub cut_short: Option<StopReason>,
}

struct Fitting {
    due: Due,
    is_light: bool,
    /// `None` once it has ended.
    run: Mutex<Option<Run>>,
}

struct Run {
    batch: Batch,
    answer: oneshot::Sender<Result<Fitted, Failure>>,
    span: Span,
    ticket: Ticket,
}

/// A batch at work. Dropping it cancels the batch.
pub struct Awaited {
    fitting: Arc<Fitting>,
    answer: oneshot::Receiver<Result<Fitted, Failure>>,
    scheduler: Arc<Scheduler>,
    id: WorkId,
}

impl Ticket {
    pub fn fit(&self, FitJob { orders, profile, arrival, time }: FitJob) -> Awaited {
        let encoding = ENCODING_A_FIT.mul_f64(orders.orders.len() as f64)
            + ENCODING_A_PIECE.mul_f64(orders.pieces_in_answer() as f64);
        let reserve = encoding.min(time / 2);
        let at = arrival + time.min(LONGEST_LIMIT).saturating_sub(reserve + TURN.min(time / 4));
        // It has an answer at any moment, so it gets no head start over other calls.
        let due = Due {
            arrival,
            at,
            reserve,
            reason: StopReason::TimeLimit,
            has_whole_plan: true,
            fixed_effort: true,
        };
        let is_light = orders.shared.vehicles[0].obstacles.len() <= LIGHT_OBSTACLES
            && orders.orders.iter().all(|order| Orders::pieces_in(order) <= LIGHT_PIECES);
        let (sender, answer) = oneshot::channel();
        let batch = Batch::new(orders, profile, time);
        let run = Run { batch, answer: sender, span: info_span!("fit"), ticket: self.clone() };
        let fitting = Arc::new(Fitting { due, is_light, run: Mutex::new(Some(run)) });
        let scheduler = self.scheduler().clone();
        Awaited { id: self.add_search(fitting.clone()), fitting, answer, scheduler }
    }
}

impl Awaited {
    pub async fn ended(mut self) -> Result<Fitted, Failure> {
        (&mut self.answer).await.unwrap_or(Err(Failure::Crashed))
    }

    /// The same outside a runtime.
    pub fn wait(mut self) -> Result<Fitted, Failure> {
        std::mem::replace(&mut self.answer, oneshot::channel().1)
            .blocking_recv()
            .unwrap_or(Err(Failure::Crashed))
    }

    /// Blocks until the batch ends, or gives `None` after `patience` at most.
    pub fn wait_for(&mut self, patience: Duration) -> Option<Result<Fitted, Failure>> {
        let waker = Waker::from(Arc::new(Unpark(thread::current())));
        let Poll::Ready(ended) = Pin::new(&mut self.answer).poll(&mut Context::from_waker(&waker)) else {
            thread::park_timeout(patience);
            return None;
        };
        Some(ended.unwrap_or(Err(Failure::Crashed)))
    }
}

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

impl Drop for Awaited {
    fn drop(&mut self) {
        self.fitting.abandon();
        self.scheduler.hurry(self.id);
    }
}

impl Work for Fitting {
    fn turn(&self, pressure: Pressure) -> Turn {
        let mut guard = self.run.lock();
        let (at, reason) = self.due.under(pressure);
        if let Some(run) = guard.take_if(|run| run.batch.is_done() || Instant::now() >= at) {
            drop(guard);
            return run.end(Ok(reason));
        }
        let Some(run) = &mut *guard else { return Turn::Done };
        let Some(mut share) = run.batch.take() else { return Turn::Stalled(Some(self.due)) };
        drop(guard);
        share.run();

        let mut guard = self.run.lock();
        let Some(given) = guard.as_mut().map(|run| run.batch.give(share)) else { return Turn::Done };
        match guard.take_if(|run| run.batch.is_done() || given.is_err()) {
            Some(run) => run.end(given.map(|()| reason)),
            None => Turn::Worked(self.due),
        }
    }

    fn abandon(&self) {
        let run = self.run.lock().take();
        drop(run);
    }

    fn is_light(&self) -> bool {
        self.is_light
    }
}

impl Run {
    /// The reason counts only where the batch is not done.
    fn end(self, outcome: Result<StopReason, Rejected>) -> Turn {
        let Self { batch, answer, span, ticket } = self;
        let fitted = outcome.and_then(|reason| {
            let cut_short = (!batch.is_done()).then_some(reason);
            Ok(Fitted { fits: batch.finish()?, cut_short })
        });
        let fitted = fitted.map_err(|rejected| {
            ticket.scheduler().count_rejected_plan();
            error!(parent: &span, first = ?rejected.violations.first(), "the checker stopped a load");
            Failure::Rejected
        });
        // Before the answer, so that a caller who comes straight back finds the seat free.
        drop((span, ticket));
        let _ = answer.send(fitted);
        Turn::Done
    }
}
