//! The server. A call passes `connections`, then the `gate`, then `grpc` or `json`, and reaches the pool
//! through `planning`.

mod admin;
mod answer;
mod app;
mod aside;
mod call;
mod capture;
mod connections;
mod cors;
mod cut_off;
mod footprint;
mod gate;
mod grpc;
mod health;
mod host;
mod json;
mod lifecycle;
mod linger;
mod memory;
mod planning;
mod profiles;
mod reading;
mod reflection;
mod refusal;
mod replay;
mod route;
mod router;
mod rpcs;
mod secret;
mod stall;
mod stream;
mod timing;
mod tls;
mod tokens;
mod upload;

use std::net::SocketAddr;
use std::sync::Arc;

use anyhow::{Context, Result};
use tokio::runtime;
use tracing::{info, warn};

pub use self::app::APP;
use self::capture::Capture;
pub use self::capture::SavedCall;
use self::connections::{Listener, Room};
use self::gate::Gate;
use self::lifecycle::{Lifecycle, Signals};
use self::memory::Memory;
use self::planning::Planning;
use self::profiles::Profiles;
pub use self::replay::replay;
use crate::pool::Pool;
use crate::settings::Settings;
use crate::telemetry::{Export, Logging, Metrics, Telemetry};

/// Serves until a signal says to stop. It takes over the process's logging and signals.
pub fn serve(settings: Settings) -> Result<()> {
    serve_and(settings, |_| {})
}

/// The same, and `listening` is told the main port's address.
pub fn serve_and(settings: Settings, listening: impl FnOnce(SocketAddr)) -> Result<()> {
    let logging = Logging::start(&settings.log);
    let (workers, queue) = (settings.pool.workers(), settings.pool.queue());
    let pool = Arc::new(Pool::new(workers, queue).context("cannot start the workers")?);
    // These threads only move bytes, and the cores are the workers'.
    let threads = (workers / 4).max(2);
    let runtime = runtime::Builder::new_multi_thread().worker_threads(threads).enable_all().build()?;
    let telemetry = runtime.block_on(async { Telemetry::start(&logging, Export::AsVariablesSay) })?;
    telemetry.metrics.watch_pool(&pool);

    runtime.block_on(run(&settings, &pool, &telemetry.metrics, listening))?;
    telemetry.flush();
    runtime.shutdown_background();
    info!("stopped");
    Ok(())
}

async fn run(
    settings: &Settings,
    pool: &Arc<Pool>,
    metrics: &Arc<Metrics>,
    listening: impl FnOnce(SocketAddr),
) -> Result<()> {
    let signals = Signals::new()?;
    let reload = secret::Reload { interval: settings.server.reload_interval, metrics: metrics.clone() };
    let tls = tls::load(&settings.tls, &reload)?;
    let tokens = tokens::load(&settings.auth, &reload)?;
    let profiles = Profiles::load(settings.profiles.folder.as_deref())?;
    let capture = Capture::start(&settings.capture)?.map(Arc::new);
    let is_open = tokens.is_none() && settings.tls.client_ca_file.is_none();
    if is_open && !settings.server.listen.ip().is_loopback() {
        warn!("anyone who can reach this server may call it: set auth.tokens_file or tls.client_ca_file");
    }

    let (max_connections, memory_bytes) =
        (host::room_for_connections(settings.server.max_connections)?, host::memory_budget(settings));
    let memory = Memory::new(memory_bytes);
    let watched = memory.clone();
    metrics.watch_memory(memory_bytes, move || watched.claimed());

    let lifecycle = Arc::new(Lifecycle::new());
    let planning = Planning::new(settings, profiles, metrics.clone());
    let gate = Gate::new(
        settings,
        tokens,
        capture.clone(),
        memory,
        pool.clone(),
        lifecycle.clone(),
        metrics.clone(),
    );
    let app = app::router(&settings.app)?;
    let routes = router::with_pages(app, planning, gate, &lifecycle, settings.server.message_bytes)?;
    let routes = cors::around(routes, &settings.cors)?;

    let bind = |address, room, tls| Listener::bind(address, room, settings, tls, metrics.clone());
    let calls =
        bind(settings.server.listen, Room::Queue(max_connections), tls).await.context("server.listen")?;
    let admin = bind(settings.admin.listen, Room::Evict(host::ADMIN_CONNECTIONS), None)
        .await
        .context("admin.listen")?;
    let (version, workers, queue) =
        (env!("CARGO_PKG_VERSION"), settings.pool.workers(), settings.pool.queue());
    let (grpc, admin_port) = (calls.address()?, admin.address()?);
    info!(%grpc, admin = %admin_port, workers, queue, max_connections, memory_bytes, version, "listening");

    tokio::spawn(admin.serve(admin::router(metrics.clone(), lifecycle.clone()), Default::default()));
    let serving = tokio::spawn(calls.serve(routes, lifecycle.closing()));
    listening(grpc);
    lifecycle.run(signals, &settings.shutdown, pool, serving).await;
    capture.inspect(|capture| capture.flush());
    Ok(())
}
