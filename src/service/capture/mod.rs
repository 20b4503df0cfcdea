//! Saves the requests of slow and failed calls, for `loadwright replay`.

mod folder;
mod saved;

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use bytes::Bytes;
use tonic::Code;
use tracing::{info, warn};

use self::folder::Folder;
pub use self::saved::SavedCall;
use self::saved::{Head, Why};
use super::footprint::Footprint;
use super::memory::Claim;
use super::route::Route;
use super::timing::Timing;
use crate::settings;
use crate::telemetry::{Ended, Endpoint, Observed};

/// Past its time limit. The alert for late answers has the same threshold.
const LATE: Duration = Duration::from_millis(100);
/// For a slow disk. Further ones are not saved, so that no call waits.
const MOST_WAITING: usize = 16;
const FLUSH_TIMEOUT: Duration = Duration::from_secs(1);

pub struct Capture {
    slower_than: Duration,
    queue: SyncSender<Job>,
}

enum Job {
    /// The claim keeps the request in the memory budget until it is written.
    Save { name: String, call: Box<SavedCall>, _claim: Claim },
    /// Dropped once all before it are written.
    Flush { _done: SyncSender<()> },
}

impl Capture {
    pub fn start(settings: &settings::Capture) -> Result<Option<Self>> {
        let Some(path) = &settings.folder else { return Ok(None) };
        let folder = Folder::open(path, settings.folder_bytes)
            .with_context(|| format!("capture.folder: cannot write in {}", path.display()))?;
        let (queue, jobs) = mpsc::sync_channel(MOST_WAITING);
        thread::Builder::new().name("capture".into()).spawn(move || write_out(&folder, jobs))?;
        Ok(Some(Self { slower_than: settings.slower_than, queue }))
    }

    /// Keeps an admitted call's request until it has ended, and then saves it if there is cause.
    pub fn watch(&self, observed: &mut Observed, route: Route, timing: Timing, body: Bytes, claim: Claim) {
        let (Endpoint::Grpc { method: Some(call) } | Endpoint::Http { route: Some(call) }) = route.endpoint
        else {
            return;
        };
        claim.keep(Footprint::bytes_held(body.len()));
        let (slower_than, queue) = (self.slower_than, self.queue.clone());
        observed.when_ended(move |ended| {
            let Some(why) = why(ended, slower_than) else { return };
            let time = humantime::format_rfc3339_millis(SystemTime::now()).to_string();
            let name =
                format!("{}-{}-{}", time.replace(['-', ':'], ""), ended.ids.trace_id(), ended.ids.span_id());
            let head = Head {
                release: env!("CARGO_PKG_VERSION").to_owned(),
                time,
                call: call.to_owned(),
                why,
                code: ended.code_name().to_owned(),
                took: ended.took,
                timeout: timing.timeout,
                bytes: body.len(),
                replay_token: ended.replay_token.clone(),
            };
            let call = Box::new(SavedCall { head, body });
            if queue.try_send(Job::Save { name, call, _claim: claim }).is_err() {
                warn!("the request was not saved, because capture.folder is written too slowly");
            }
        });
    }

    /// Waits a moment for the last calls to be written.
    pub fn flush(&self) {
        let (done, is_done) = mpsc::sync_channel(0);
        let queue = self.queue.clone();
        thread::spawn(move || queue.send(Job::Flush { _done: done }).is_ok());
        let _ = is_done.recv_timeout(FLUSH_TIMEOUT);
    }
}

/// A refusal is no failure: a bad request's line says all, and a full server's has nothing to do with the request.
fn why(ended: &Ended, slower_than: Duration) -> Option<Why> {
    let causes = [
        (Why::Failed, matches!(ended.code, Code::Internal | Code::Unknown | Code::DeadlineExceeded)),
        (Why::Bug, ended.has_logged_error),
        (Why::Late, ended.overrun > LATE),
        (Why::Slow, ended.took > slower_than),
    ];
    causes.into_iter().find_map(|(why, holds)| holds.then_some(why))
}

fn write_out(folder: &Folder, jobs: Receiver<Job>) {
    for job in jobs {
        let Job::Save { name, call, .. } = &job else { continue };
        match call.parts().and_then(|(head, body)| folder.add(name, &[&head, body])) {
            Ok(path) => info!(file = %path.display(), why = call.head.why.name(), "saved a request"),
            Err(error) => warn!(name, %error, "cannot save a request"),
        }
    }
}

#[cfg(test)]
mod tests {
    use opentelemetry::trace::SpanContext;

    use super::*;

    #[test]
    fn only_a_call_that_went_wrong_is_saved() {
        let saved = |code, has_logged_error, overrun_ms, took_s| {
            let (overrun, took) = (Duration::from_millis(overrun_ms), Duration::from_secs(took_s));
            why(
                &Ended { ids: SpanContext::NONE, code, took, overrun, has_logged_error, replay_token: None },
                Duration::from_secs(10),
            )
        };
        for code in
            [Code::Ok, Code::Cancelled, Code::InvalidArgument, Code::ResourceExhausted, Code::Unavailable]
        {
            assert_eq!(saved(code, false, 100, 10), None);
        }
        assert_eq!(saved(Code::Internal, true, 0, 0), Some(Why::Failed));
        assert_eq!(saved(Code::Ok, true, 0, 0), Some(Why::Bug));
        assert_eq!(saved(Code::Ok, false, 101, 1), Some(Why::Late));
        assert_eq!(saved(Code::Cancelled, false, 0, 11), Some(Why::Slow));
    }
}
