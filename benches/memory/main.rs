//! What each kind of call claims from the memory budget, against what it uses: `cargo bench --bench memory`.
//!
//! It runs itself as the server, with an allocator that also keeps the whole process's peak. It fails where a
//! claim is off by over three times. Every order has an effort, so a busy machine gives the same figures.

#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/service/harness/mod.rs"]
mod harness;
mod orders;
#[allow(dead_code, reason = "the load benchmark uses the rest")]
#[path = "../load/report.rs"]
mod report;

use std::io::{BufRead, BufReader, Lines, Write, stdin};
use std::process::{ChildStdout, Command, ExitCode, Stdio};
use std::time::Duration;
use std::{env, thread};

use alloc_metrics::MetricAlloc;
use harness::{Server, to_check, until};
use loadwright::v1::{
    FitOrdersRequest, Format, PackOrderRequest, ReadListRequest, RenderPlanRequest, StreamPackOrderRequest,
};
use peak_alloc::PeakAlloc;
use report::Report;
use serde_json::Value;
use tokio::time::sleep;

#[global_allocator]
static ALLOCATOR: MetricAlloc<PeakAlloc> = MetricAlloc::new(PeakAlloc);

const MOST_RATIO: f64 = 3.0;
const EFFORT: u32 = 1_000;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if arguments == ["serve"] {
        thread::spawn(tell_peaks);
        return loadwright::run_command_line();
    }
    // Cargo leaves this flag out when it runs every target as a test.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    compare(arguments.iter().find_map(|effort| effort.parse().ok()).unwrap_or(EFFORT))
}

/// Answers each line with the most that the heap has grown by since the line before.
fn tell_peaks() {
    let mut before = 0;
    for _ in stdin().lines() {
        println!("{}", PeakAlloc.peak_usage() - before);
        PeakAlloc.reset_peak_usage();
        before = PeakAlloc.current_usage().min(PeakAlloc.peak_usage());
    }
}

#[tokio::main]
async fn compare(effort: u32) -> ExitCode {
    let mut scales = Scales::new();
    let mut client = scales.server.client();
    // The first call of each protocol sets up what all later ones share.
    client.pack_order(harness::orders::small(0)).await.unwrap();
    scales.server.post("/v1/pack", &[], &harness::orders::small(0)).await;

    println!("MiB claimed and used, at an effort of {effort}");
    for (kind, request) in orders::of_every_kind(effort) {
        scales.weigh(kind, async |_| client.pack_order(request).await.unwrap()).await;
    }
    other_calls(&mut scales, "a container", orders::container(effort)).await;
    other_calls(&mut scales, "2,000 lines", orders::parcels(effort)).await;
    other_calls(&mut scales, "40,000 cartons", orders::cartons(effort)).await;
    let PackOrderRequest { order, vehicles, .. } = harness::orders::hard_tour();
    for count in [1, 100] {
        let (orders, vehicle) = (vec![order.clone().unwrap(); count], vehicles.first().cloned());
        let request = FitOrdersRequest { orders, vehicle, ..Default::default() };
        scales
            .weigh(&format!("tours to fit: {count}"), async |_| client.fit_orders(request).await.unwrap())
            .await;
    }
    let rows = (0..10_000).map(|row| format!("box {row},2,600,400,300,9\n"));
    let list =
        "SKU,Qty,Length (mm),Width (mm),Height (mm),Weight (kg)\n".to_owned() + &String::from_iter(rows);
    let request = ReadListRequest { content: list.into_bytes(), ..Default::default() };
    scales.weigh("a list of 10,000 rows", async |_| client.read_list(request).await.unwrap()).await;
    scales.report.exit_code()
}

async fn other_calls(scales: &mut Scales, kind: &str, request: PackOrderRequest) {
    let mut client = scales.server.client();
    let in_json = async |server: &Server| server.post("/v1/pack", &[], &request).await;
    let answer = scales.weigh(&format!("{kind}, in JSON"), in_json).await.json();
    let plan = loadwright::from_json(answer["plan"].to_string().as_bytes()).unwrap();
    let streamed = async |_: &Server| {
        let call = client.stream_pack_order(StreamPackOrderRequest::from(request.clone()));
        let mut events = call.await.unwrap().into_inner();
        while events.message().await.unwrap().is_some() {}
    };
    scales.weigh(&format!("{kind}, as a stream"), streamed).await;
    let check = to_check(&request, &plan);
    scales
        .weigh(&format!("{kind}, checked"), async |_| client.check_plan(check.clone()).await.unwrap())
        .await;
    scales
        .weigh(&format!("{kind}, checked in JSON"), async |it| it.post("/v1/check", &[], &check).await)
        .await;
    for (document, format) in [("page", Format::Html), ("table", Format::Csv), ("workbook", Format::Xlsx)] {
        let PackOrderRequest { order, vehicles, .. } = request.clone();
        let (plan, format) = (Some(plan.clone()), format.into());
        let request = RenderPlanRequest { order, vehicles, plan, format, ..Default::default() };
        let rendered = async |_: &Server| client.render_plan(request).await.unwrap();
        scales.weigh(&format!("{kind}, as a {document}"), rendered).await;
    }
}

struct Scales {
    server: Server,
    peaks: Lines<BufReader<ChildStdout>>,
    report: Report,
}

impl Scales {
    fn new() -> Self {
        let usual = harness::command(&[("pool.workers", "2")]);
        let mut serve = Command::new(env::current_exe().unwrap());
        serve
            .arg("serve")
            .env_clear()
            .envs(usual.get_envs().filter_map(|(name, value)| Some((name, value?))));
        serve.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut server = Server::spawn(serve, Default::default());
        let peaks = BufReader::new(server.process.stdout.take().unwrap()).lines();
        Self { server, peaks, report: Report::default() }
    }

    async fn weigh<T>(&mut self, what: &str, call: impl AsyncFnOnce(&Server) -> T) -> T {
        self.server.until_no_memory_is_claimed().await;
        // The call before frees the last of its memory after its claim.
        sleep(Duration::from_millis(200)).await;
        let calls = self.claims().len();
        self.peak();
        let answer = call(&self.server).await;
        until("the call's line", async || self.claims().len() > calls).await;

        let [claimed, used] = [self.claims()[calls], self.peak()].map(|bytes| bytes / f64::from(1 << 20));
        let (ratio, figures) = (claimed / used, format!("{claimed:7.2} {used:7.2} {:5.1} x", claimed / used));
        self.report.target(what, figures, "within 3 x", ratio.max(ratio.recip()) <= MOST_RATIO);
        answer
    }

    fn claims(&self) -> Vec<f64> {
        let claim = |line: String| serde_json::from_str::<Value>(&line).ok()?["claimed_bytes"].as_f64();
        self.server.log().into_iter().filter_map(claim).collect()
    }

    fn peak(&mut self) -> f64 {
        writeln!(self.server.process.stdin.as_mut().unwrap()).unwrap();
        self.peaks.next().unwrap().unwrap().parse().unwrap()
    }
}
