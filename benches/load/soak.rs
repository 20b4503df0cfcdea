//! Small, large, cancelled and stalled calls together, from twice as many callers as the pool admits.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use loadwright::v1::{CheckPlanRequest, PackOrderRequest};
use tokio::task::{JoinSet, spawn_blocking};
use tokio::time::{sleep, timeout};
use tonic::{Code, Request, Status};
use tonic_types::StatusExt;

use crate::harness::{Client, Server, is_sound, orders, to_check, was_never_sent};
use crate::report::{Report, milliseconds, percentile};
use crate::watch::{observe, report_memory};

const STALL_TIMEOUT: Duration = Duration::from_secs(5);
const DEADLINE: Duration = Duration::from_secs(2);
const LARGE_DEADLINE: Duration = Duration::from_secs(5);
/// Past every deadline, so that the server has to keep those.
const TIME_LIMIT: Duration = Duration::from_secs(60);
/// These two kinds hold a seat only for moments, so they come on top of the others.
const SMALL_CALLERS: u64 = 4;
const STALLED_CALLERS: u64 = 4;
const BETWEEN_SMALL_CALLS: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Small,
    Container,
    Large,
    LargeCheck,
    Cancelled,
    Stalled,
}

enum Outcome {
    Answered(Duration),
    /// By the caller, as it meant to.
    Abandoned,
    Refused(Duration),
    /// The client dropped it at a GOAWAY, so the server never saw it.
    Unsent,
    Failed(String),
}

#[derive(Clone)]
struct Caller {
    kind: Kind,
    server: Arc<Server>,
    large_check: Arc<CheckPlanRequest>,
    end: Instant,
}

pub async fn run(lasting: Duration, report: &mut Report) {
    let stall_timeout = format!("{STALL_TIMEOUT:?}");
    let settings = [("pool.workers", ""), ("server.stall_timeout", &stall_timeout)];
    let server = Arc::new(Server::start(&settings));
    let metric = async |name| server.metric(name, "").await;
    let callers =
        2 * (metric("loadwright_pool_workers").await + metric("loadwright_queue_capacity").await) as u64;
    println!(
        "A soak of {lasting:?}: {callers} callers, {SMALL_CALLERS} with small orders and {STALLED_CALLERS} who never read"
    );

    let large = orders::large(0, DEADLINE);
    let large_check = Arc::new(to_check(&large, &server.pack(large.clone()).await.unwrap()));
    let end = Instant::now() + lasting;
    let caller = |kind| Caller { kind, server: server.clone(), large_check: large_check.clone(), end };
    let kinds = (0..callers).map(kind_of).chain((0..STALLED_CALLERS).map(|_| Kind::Stalled));
    let heavy: JoinSet<_> = kinds.zip(0..).map(|(kind, id)| caller(kind).keep_calling(id)).collect();
    let small = call_apart(caller(Kind::Small));
    let (mut health, megabytes) = observe(&server, end).await;
    let mut outcomes: Vec<_> = heavy.join_all().await.into_iter().flatten().collect();
    outcomes.extend(small.join().unwrap());

    report_calls(&outcomes, report);
    report.note("health check, 99th percentile", milliseconds(percentile(&mut health, 99)));
    let abandoned =
        outcomes.iter().filter(|call| matches!(call, (Kind::Stalled, Outcome::Abandoned))).count();
    let dropped = metric("loadwright_stalled_callers_total").await;
    report.target(
        "stalled callers dropped",
        dropped,
        &format!("all {abandoned}"),
        dropped == abandoned as f64,
    );
    report.note("refusals for memory", server.metric("loadwright_refusals_total", "memory_full").await);
    report_memory(&megabytes, 2.0 * metric("loadwright_memory_budget_bytes").await / 1e6, report);
    sleep(Duration::from_secs(1)).await;
    let held = metric("loadwright_memory_claimed_bytes").await + metric("loadwright_pool_calls").await;
    report.target("seats and bytes held afterwards", held, "none", held == 0.0);
}

fn kind_of(caller: u64) -> Kind {
    match caller % 16 {
        0 => Kind::Large,
        1 => Kind::LargeCheck,
        2..6 => Kind::Cancelled,
        _ => Kind::Container,
    }
}

/// On a thread of their own, so that their times hold none of the other callers' decoding.
fn call_apart(caller: Caller) -> thread::JoinHandle<Vec<(Kind, Outcome)>> {
    thread::spawn(move || {
        tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
            let callers: JoinSet<_> = (0..SMALL_CALLERS).map(|id| caller.clone().keep_calling(id)).collect();
            callers.join_all().await.into_iter().flatten().collect()
        })
    })
}

impl Caller {
    async fn keep_calling(self, id: u64) -> Vec<(Kind, Outcome)> {
        let (mut client, mut outcomes) = (self.server.client(), Vec::new());
        while Instant::now() < self.end {
            let outcome = self.call(&mut client, (id << 32) + outcomes.len() as u64).await;
            let outcome = outcome.unwrap_or_else(refused_or_failed);
            match outcome {
                _ if self.kind == Kind::Small => sleep(BETWEEN_SMALL_CALLS).await,
                Outcome::Refused(delay) => sleep(delay).await,
                _ => {}
            }
            outcomes.push((self.kind, outcome));
        }
        outcomes
    }

    async fn call(&self, client: &mut Client, seed: u64) -> Result<Outcome, Status> {
        match self.kind {
            Kind::Small => pack(client, orders::small(seed), DEADLINE).await,
            Kind::Container => pack(client, orders::container(seed, TIME_LIMIT), DEADLINE).await,
            Kind::Large => pack(client, orders::large(seed, TIME_LIMIT), LARGE_DEADLINE).await,
            Kind::LargeCheck => {
                let (request, sent) =
                    (with_deadline((*self.large_check).clone(), LARGE_DEADLINE), Instant::now());
                let is_sound = client.check_plan(request).await?.into_inner().violations.is_empty();
                Ok(if is_sound {
                    Outcome::Answered(sent.elapsed())
                } else {
                    Outcome::Failed("a sound plan failed its check".into())
                })
            }
            Kind::Cancelled => {
                let patience = Duration::from_millis(fastrand::Rng::with_seed(seed).u64(1..500));
                timeout(patience, pack(client, orders::endless(), TIME_LIMIT))
                    .await
                    .unwrap_or(Ok(Outcome::Abandoned))
            }
            Kind::Stalled => Ok(self.never_read().await),
        }
    }

    async fn never_read(&self) -> Outcome {
        let socket =
            self.server.send("POST /v1/pack", &[], &serde_json::to_vec(&orders::huge()).unwrap()).await;
        let mut head = [0; "HTTP/1.1 200".len()];
        socket.peek(&mut head).await.unwrap();
        match &head {
            b"HTTP/1.1 200" => {
                sleep(STALL_TIMEOUT + Duration::from_secs(2)).await;
                Outcome::Abandoned
            }
            b"HTTP/1.1 429" => Outcome::Refused(Duration::from_secs(1)),
            other => Outcome::Failed(String::from_utf8_lossy(other).into()),
        }
    }
}

/// An answer that misses its deadline is an error, since the client then ends the call.
async fn pack(client: &mut Client, order: PackOrderRequest, deadline: Duration) -> Result<Outcome, Status> {
    let (request, sent) = (with_deadline(order.clone(), deadline), Instant::now());
    let plan = client.pack_order(request).await?.into_inner().plan.unwrap();
    let took = sent.elapsed();
    let is_sound = spawn_blocking(move || is_sound(&order, &plan)).await.unwrap();
    Ok(if is_sound { Outcome::Answered(took) } else { Outcome::Failed("an empty or invalid plan".into()) })
}

fn with_deadline<M>(message: M, deadline: Duration) -> Request<M> {
    let mut request = Request::new(message);
    request.set_timeout(deadline);
    request
}

fn refused_or_failed(status: Status) -> Outcome {
    match status.get_details_retry_info().and_then(|retry| retry.retry_delay) {
        Some(delay) if status.code() == Code::ResourceExhausted => Outcome::Refused(delay),
        _ if was_never_sent(&status) => Outcome::Unsent,
        _ => Outcome::Failed(status.to_string()),
    }
}

fn report_calls(outcomes: &[(Kind, Outcome)], report: &mut Report) {
    let (mut faults, mut unsent) = (Vec::new(), 0);
    for kind in [Kind::Container, Kind::Large, Kind::LargeCheck, Kind::Cancelled, Kind::Stalled, Kind::Small]
    {
        let (mut times, mut abandoned, mut refused) = (Vec::new(), 0, 0);
        for (_, outcome) in outcomes.iter().filter(|(of, _)| *of == kind) {
            match outcome {
                Outcome::Answered(took) => times.push(*took),
                Outcome::Abandoned => abandoned += 1,
                Outcome::Refused(_) => refused += 1,
                Outcome::Unsent => unsent += 1,
                Outcome::Failed(fault) => faults.push(format!("{kind:?}: {fault}")),
            }
        }
        let accepted = times.len() + abandoned;
        report.target(
            &format!("{kind:?}: accepted, of {}", accepted + refused),
            accepted,
            "some",
            accepted > 0,
        );
        if kind == Kind::Small {
            let percent = 100.0 * accepted as f64 / (accepted + refused) as f64;
            report.target("Small: share accepted", format!("{percent:.2}%"), "at least 99%", percent >= 99.0);
            report.note("Small: median", milliseconds(percentile(&mut times, 50)));
            report.under("Small: 99th percentile", percentile(&mut times, 99), 50);
        } else if !times.is_empty() {
            report.note(&format!("{kind:?}: slowest"), milliseconds(percentile(&mut times, 100)));
        }
    }
    report.note("dropped unsent by tonic at a GOAWAY", unsent);
    report.none("accepted calls lost or late", &faults);
}
