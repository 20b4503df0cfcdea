//! Packing, fitting, checking and rendering for an admitted call, whichever protocol it came by.

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::Semaphore;
use tonic::Status;
use tracing::info_span;

use super::call::Call;
use super::footprint::Footprint;
use super::lifecycle::shutting_down;
use super::profiles::Profiles;
use super::refusal::refuse;
use crate::api::{self, Invalid, Limits, v1};
use crate::check::Pause;
use crate::model::{Plan, Request, StopReason};
use crate::pool::{Failure, FitJob, Heap, Job, Packing, is_small_batch, is_small_order};
use crate::render::Rendering;
use crate::settings::Settings;
use crate::telemetry::{Metrics, Refused, describe_batch, describe_order, describe_plan, describe_request};

/// Encoding a plan of this size takes about a millisecond.
const LARGE_PLAN: u64 = 2_000;

pub struct Planning {
    limits: Arc<Limits>,
    profiles: Profiles,
    deadline_margin: Duration,
    workers: usize,
    pub metrics: Arc<Metrics>,
    /// A chore cannot be interrupted, so the large ones leave a worker free to meet deadlines.
    large_chores: Arc<Semaphore>,
}

pub struct Started {
    pub request: Arc<Request>,
    pub packing: Packing,
    pub heap: Arc<Heap>,
    /// The earlier of the time limit and the deadline.
    pub due: Instant,
}

impl Planning {
    pub fn new(settings: &Settings, profiles: Profiles, metrics: Arc<Metrics>) -> Self {
        Self {
            limits: Arc::new(settings.limits.clone()),
            profiles,
            deadline_margin: settings.server.deadline_margin,
            workers: settings.pool.workers(),
            metrics,
            large_chores: Arc::new(Semaphore::new((settings.pool.workers() - 1).max(1))),
        }
    }

    pub async fn pack(
        &self,
        call: Call,
        wire: v1::PackOrderRequest,
    ) -> Result<v1::PackOrderResponse, Status> {
        let Started { request, packing, due, .. } = self.start(&call, wire, false).await?;
        let packed = packing.ended().await?;
        call.memory.settle(Footprint::of_answer(&request, &packed.plan, call.is_grpc));
        let plan = packed.plan.clone();
        let encode = move || v1::PackOrderResponse { plan: Some(api::plan_to_wire(&request, &plan)) };
        let answer = if is_large(&packed.plan) { call.ticket.run(encode).await? } else { encode() };
        self.metrics.plans.searched(&packed, due.elapsed());
        Ok(answer)
    }

    pub async fn start(
        &self,
        call: &Call,
        wire: v1::PackOrderRequest,
        watched: bool,
    ) -> Result<Started, Status> {
        describe_order(wire.order.as_ref());
        let limits = self.limits.clone();
        let call = &call.clone().with_fleet(&wire.vehicles);
        let validate = move || info_span!("validate").in_scope(|| api::validate_pack(&wire, &limits));
        let request = Arc::new(self.read(call, validate).await?);
        describe_request(&request);
        let profile = request.options.profile.as_deref().map(|name| self.profiles.find(name)).transpose()?;
        self.keep_seat(call, is_small_order(&request))?;
        let heap = self.claim_to_search(call, Footprint::of_search(&request, call.is_grpc))?;

        let (arrival, time_limit) = (call.timing.arrival, self.limits.time_limit_for(&request.options));
        let deadline = call.timing.answer_by(self.deadline_margin, request.likely_pieces());
        let due = deadline.into_iter().fold(arrival + time_limit, Instant::min);
        let job = Job { request: request.clone(), profile, arrival, time_limit, deadline, watched };
        Ok(Started { request, packing: call.ticket.counting(heap.clone()).pack(job), heap, due })
    }

    pub async fn fit(&self, call: Call, wire: v1::FitOrdersRequest) -> Result<v1::FitOrdersResponse, Status> {
        let (call, limits) = (call.with_fleet(wire.vehicle.as_slice()), self.limits.clone());
        let validate = move || info_span!("validate").in_scope(|| api::validate_fit(&wire, &limits));
        let orders = Arc::new(self.read(&call, validate).await?);
        describe_batch(&orders);
        let (options, pieces) = (&orders.shared.options, orders.pieces_in_answer());
        let profile = options.profile.as_deref().map(|name| self.profiles.find(name)).transpose()?;
        self.keep_seat(&call, is_small_batch(&orders))?;
        let heap = self.claim_to_search(&call, Footprint::of_fitting(&orders, self.workers, call.is_grpc))?;

        let (arrival, deadline) = (call.timing.arrival, call.timing.answer_by(self.deadline_margin, pieces));
        let time =
            deadline.iter().map(|&at| at - arrival).fold(self.limits.time_limit_for(options), Duration::min);
        let job = FitJob { orders: orders.clone(), profile, arrival, time };
        let fitted = call.ticket.counting(heap).fit(job).ended().await?;
        // An optimiser would take the orders that were cut short for hard ones. Another replica can answer them.
        if fitted.cut_short == Some(StopReason::Shutdown) {
            return Err(shutting_down());
        }
        self.metrics.fits.answered(&fitted);
        let is_large = pieces + orders.orders.len() as u64 > LARGE_PLAN;
        let encode = move || api::fits_to_wire(&orders, fitted.fits);
        Ok(if is_large { call.ticket.run(encode).await? } else { encode() })
    }

    pub async fn check(
        &self,
        call: Call,
        wire: v1::CheckPlanRequest,
    ) -> Result<v1::CheckPlanResponse, Status> {
        let (call, limits) = (call.with_fleet(&wire.vehicles), self.limits.clone());
        self.in_turns(&call, move |pause| judge(&wire, "loads", &limits, pause)).await
    }

    pub async fn render(
        &self,
        call: Call,
        wire: v1::RenderPlanRequest,
    ) -> Result<v1::RenderPlanResponse, Status> {
        self.claim(&call, Footprint::of_document(&wire))?;
        let (mut call, limits) = (call.with_fleet(&wire.vehicles), self.limits.clone());
        // A page is long, however short its request.
        call.is_large |= call.memory.is_large();
        let work = move |pause: Option<Pause>| {
            let judged = Rendering::judged(wire, |wire, list| judge(wire, list, &limits, pause.clone()))?;
            info_span!("render").in_scope(|| judged.write(pause))
        };
        self.in_turns(&call, work).await
    }

    /// Runs work whose length follows the request's, and which has no answer until it is done.
    async fn in_turns<T: Send + 'static>(
        &self,
        call: &Call,
        work: impl FnOnce(Option<Pause>) -> Result<T, Invalid> + Send + 'static,
    ) -> Result<T, Status> {
        self.keep_seat(call, !call.is_large)?;
        let done = async {
            if call.is_large {
                // Its estimate is for the same bytes, so the larger of the two counts.
                let memory = call.memory.clone();
                let ticket = call.ticket.counting(Arc::new(Heap::new(move |bytes| memory.cover(bytes))));
                ticket.run_in_turns(|pace| work(Some(Rc::new(move || pace.goes_on())))).await
            } else {
                call.ticket.run_light(|| work(None)).await
            }
        };
        Ok(call.timing.before_expiry(done).await???)
    }

    /// Parses or validates a request: here if it is small, and otherwise on a worker.
    pub async fn read<T: Send + 'static>(
        &self,
        call: &Call,
        read: impl FnOnce() -> Result<T, Invalid> + Send + 'static,
    ) -> Result<T, Status> {
        self.keep_seat(call, !call.is_large)?;
        if !call.is_large {
            return Ok(read()?);
        }
        let turn = self.large_chores.clone().acquire_owned().await.ok();
        let read = move || {
            let _turn = turn;
            read()
        };
        Ok(call.ticket.run(read).await??)
    }

    /// The gate knows only a request's bytes, so a call may have got a seat that is not for its like.
    pub fn keep_seat(&self, call: &Call, is_small: bool) -> Result<(), Status> {
        if call.ticket.is_for_small_calls() && !is_small {
            return Err(refuse(&self.metrics, Refused::QueueFull));
        }
        Ok(())
    }

    /// Claims the estimate now, and more once the search holds more.
    fn claim_to_search(&self, call: &Call, estimate: Footprint) -> Result<Arc<Heap>, Status> {
        let (memory, for_request) = (call.memory.clone(), call.memory.bytes());
        self.claim(call, estimate)?;
        Ok(Arc::new(Heap::new(move |bytes| memory.cover(for_request + bytes))))
    }

    fn claim(&self, call: &Call, more: Footprint) -> Result<(), Status> {
        call.memory.grow(more).map_err(|_| refuse(&self.metrics, Refused::MemoryFull))
    }
}

fn judge(
    wire: &v1::CheckPlanRequest,
    list: &'static str,
    limits: &Limits,
    pause: Option<Pause>,
) -> Result<v1::CheckPlanResponse, Invalid> {
    describe_order(wire.order.as_ref());
    let loads = info_span!("validate").in_scope(|| api::validate_loads(wire, list, limits, pause))?;
    describe_request(&loads.request);
    let verdict = info_span!("check").in_scope(|| loads.judge())?;
    verdict.summary.iter().for_each(describe_plan);
    Ok(verdict)
}

pub fn is_large(plan: &Plan) -> bool {
    plan.summary.placed_pieces + plan.unplaced.len() as u64 > LARGE_PLAN
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        Self::internal(failure.to_string())
    }
}
