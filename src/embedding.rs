//! The calls in this process, for a host such as Python: on several threads, and given up when the host says so.
//!
//! It is for this workspace's own bindings, and outside the promise of compatibility.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::api::{self, Invalid, Limits, v1};
pub use crate::check::Pause;
use crate::engine::Profile;
use crate::in_process::built_in_profile;
use crate::lists::{self, Capacity, Meter};
use crate::model::{Fit, Options};
use crate::planner::{Batch, Rejected};
use crate::pool::{Failure, FitJob, Job, Pool, Ticket, default_workers};
use crate::render::Rendering;

/// How long the calling thread waits for the workers before it asks the host again.
const GLANCE: Duration = Duration::from_millis(20);
/// Starting a thread takes about as long as fitting an easy order.
const ORDERS_FOR_A_THREAD: usize = 4;

pub struct Host {
    /// Unset is one for each core.
    pub threads: Option<NonZeroUsize>,
    /// Called often, on the calling thread. Once it is false the call ends soon, and its result means nothing.
    pub goes_on: Pause,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error("{0}")]
    Failed(String),
}

impl Host {
    pub fn pack(&self, wire: &v1::PackOrderRequest) -> Result<v1::PackOrderResponse, Error> {
        let (arrival, limits) = (Instant::now(), Limits::local());
        let request = Arc::new(api::validate_pack(wire, &limits)?);
        let (profile, time_limit) = (profile(&request.options)?, limits.time_limit_for(&request.options));
        let job =
            Job { request: request.clone(), profile, arrival, time_limit, deadline: None, watched: false };
        let (_pool, ticket) = own_pool(self.threads())?;
        let packing = ticket.pack(job);
        let packed = self.wait(|| packing.wait(GLANCE))?;
        Ok(v1::PackOrderResponse { plan: Some(api::plan_to_wire(&request, &packed.plan)) })
    }

    pub fn fit(&self, wire: &v1::FitOrdersRequest) -> Result<v1::FitOrdersResponse, Error> {
        let (arrival, limits) = (Instant::now(), Limits::local());
        let orders = Arc::new(api::validate_fit(wire, &limits)?);
        let options = &orders.shared.options;
        let (profile, time) = (profile(options)?, limits.time_limit_for(options));
        // Counting the cores reads files, which a call with few orders has no time for.
        let threads = match orders.orders.len() / ORDERS_FOR_A_THREAD {
            0 | 1 => 1,
            useful => useful.min(self.threads()),
        };
        let fits = if threads == 1 {
            self.fit_here(Batch::new(orders.clone(), profile, time), arrival + time)
                .map_err(|_| Failure::Rejected)?
        } else {
            let (_pool, ticket) = own_pool(threads)?;
            let mut fitting = ticket.fit(FitJob { orders: orders.clone(), profile, arrival, time });
            self.wait(|| fitting.wait_for(GLANCE))?.fits
        };
        Ok(api::fits_to_wire(&orders, fits))
    }

    pub fn check(&self, wire: &v1::CheckPlanRequest) -> Result<v1::CheckPlanResponse, Error> {
        Ok(self.judge(wire, "loads")?)
    }

    pub fn render(&self, wire: v1::RenderPlanRequest) -> Result<v1::RenderPlanResponse, Error> {
        Ok(Rendering::judged(wire, |wire, list| self.judge(wire, list))?.write(Some(self.goes_on.clone()))?)
    }

    pub fn read_list(&self, wire: &v1::ReadListRequest) -> Result<v1::ReadListResponse, Error> {
        Ok(lists::answer(wire, &Meter::new(Capacity::LOCAL, &|_| (self.goes_on)()))?)
    }

    fn threads(&self) -> usize {
        self.threads.map_or_else(default_workers, usize::from)
    }

    fn judge(
        &self,
        wire: &v1::CheckPlanRequest,
        list: &'static str,
    ) -> Result<v1::CheckPlanResponse, Invalid> {
        api::validate_loads(wire, list, &Limits::local(), Some(self.goes_on.clone()))?.judge()
    }

    fn fit_here(&self, mut batch: Batch, until: Instant) -> Result<Vec<Fit>, Rejected> {
        while (self.goes_on)()
            && Instant::now() < until
            && let Some(mut share) = batch.take()
        {
            share.run();
            batch.give(share)?;
        }
        batch.finish()
    }

    fn wait<T>(&self, mut ended: impl FnMut() -> Option<Result<T, Failure>>) -> Result<T, Error> {
        while (self.goes_on)() {
            if let Some(result) = ended() {
                return Ok(result?);
            }
        }
        Err(Error::Failed("the call was given up".into()))
    }
}

/// No thread outlives its call, so the host may fork between calls.
fn own_pool(threads: usize) -> Result<(Pool, Ticket), Error> {
    let pool =
        Pool::new(threads, 0).map_err(|error| Error::Failed(format!("cannot start a thread: {error}")))?;
    let ticket = pool.admit().map_err(|refusal| Error::Failed(refusal.to_string()))?;
    Ok((pool, ticket))
}

fn profile(options: &Options) -> Result<Option<Arc<Profile>>, Invalid> {
    options.profile.as_deref().map(|name| built_in_profile(name).map(Arc::new)).transpose()
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure.to_string())
    }
}
