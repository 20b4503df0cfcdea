//! From a call that went wrong to the same call on an engineer's desk.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use loadwright::v1::{PackOrderRequest, PackOrderResponse, StopReason};
use loadwright::{Replay, from_json};
use serde_json::{Value, json};
use tonic::Request;
use tonic::codec::CompressionEncoding::Gzip;

use crate::harness::{Files, Server, orders, stop_reason, to_check};
use crate::start_up::refusal;

fn saving(files: &Files, settings: &[(&str, &str)]) -> (Server, PathBuf) {
    let folder = files.0.path().join("calls");
    (Server::start(&[&[("capture.folder", folder.to_str().unwrap())], settings].concat()), folder)
}

/// As the runbook finds it.
async fn saved(server: &Server, trace: &str) -> PathBuf {
    server.until_logged_as_json(&format!("-{trace}-")).await["file"].as_str().unwrap().into()
}

fn replay(file: &Path, flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_loadwright"))
        .env_clear()
        .arg("replay")
        .arg(file)
        .args(flags)
        .output()
        .unwrap()
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

fn repeatable() -> PackOrderRequest {
    let mut request = orders::endless();
    (orders::options(&mut request).effort, orders::options(&mut request).seed) = (Some(5), u64::MAX);
    request
}

#[tokio::test]
async fn a_slow_call_is_saved_for_its_owner_alone_and_replays_to_its_plan() {
    let files = Files::new();
    let tokens = files.write("tokens", "sesame");
    let (server, folder) = saving(&files, &[("capture.slower_than", "0s"), ("auth.tokens_file", &tokens)]);
    for mut client in [server.client(), server.client().send_compressed(Gzip)] {
        let mut request = Request::new(repeatable());
        request.metadata_mut().insert("authorization", "Bearer sesame".parse().unwrap());
        let answer = client.pack_order(request).await.unwrap();
        let file = saved(&server, answer.metadata().get("x-trace-id").unwrap().to_str().unwrap()).await;
        assert_eq!(
            [&folder, &file].map(|path| path.metadata().unwrap().permissions().mode() & 0o777),
            [0o700, 0o600]
        );
        assert!(!String::from_utf8_lossy(&fs::read(&file).unwrap()).contains("sesame"));

        let again = replay(&file, &[]);
        assert!(again.status.success() && said(&again).contains("call ended"), "{}", said(&again));
        assert_eq!(from_json::<PackOrderResponse>(&again.stdout).unwrap(), answer.into_inner());
        assert_eq!(
            from_json::<PackOrderRequest>(&replay(&file, &["--print-request"]).stdout).unwrap(),
            repeatable()
        );
    }
    // A stranger fills no disk.
    assert_eq!(server.post("/v1/pack", &[], &repeatable()).await.status, 401);
    let mut server = server;
    server.signal("TERM");
    server.exit().await;
    assert_eq!(fs::read_dir(folder).unwrap().count(), 2);
}

#[tokio::test]
async fn each_kind_of_call_replays_to_its_answer() {
    let files = Files::new();
    let (server, _) = saving(&files, &[("capture.slower_than", "0s")]);
    let plan = server.pack(repeatable()).await.unwrap();
    let mut render = json!(repeatable());
    render["plan"] = json!(plan);
    let fit = json!({"orders": [orders::small(1).order], "vehicle": {"preset": "20ft"}});
    for (route, request) in
        [("/v1/check", json!(to_check(&repeatable(), &plan))), ("/v1/fit", fit), ("/v1/render", render)]
    {
        let reply = server.post(route, &[], &request).await;
        let again = replay(&saved(&server, reply.header("x-trace-id").unwrap()).await, &[]);
        assert!(
            again.status.success() && serde_json::from_slice::<Value>(&again.stdout).unwrap() == reply.json()
        );
    }

    let reply = server.post("/v1/pack/stream", &[], &repeatable()).await;
    let (again, mut events) =
        (replay(&saved(&server, reply.header("x-trace-id").unwrap()).await, &[]), Replay::default());
    for line in String::from_utf8(again.stdout).unwrap().lines() {
        events.apply(from_json(line.as_bytes()).unwrap()).unwrap();
    }
    assert_eq!(events.into_plan().loads, plan.loads);
}

#[tokio::test]
async fn a_failed_call_is_saved_and_fails_again_and_a_good_or_a_refused_one_is_not() {
    let files = Files::new();
    let (mut server, folder) = saving(&files, &[("capture.slower_than", "1h")]);
    let check = to_check(&orders::bulky(), &server.pack(orders::bulky()).await.unwrap());
    assert_eq!(server.post("/v1/pack", &[], &json!({})).await.status, 400);
    assert_eq!(server.post("/v1/check", &["Loadwright-Timeout: 1ms"], &check).await.status, 504);
    server.signal("TERM");
    server.exit().await;

    let kept: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(kept.len(), 1);
    let again = replay(&kept[0], &[]);
    assert!(said(&again).contains("(failed): /v1/check ended with DEADLINE_EXCEEDED"), "{}", said(&again));
    assert_eq!(again.status.code(), Some(3));
}

#[tokio::test]
async fn a_replay_has_the_calls_deadline_and_the_settings_that_it_is_given() {
    let files = Files::new();
    let (server, _) = saving(&files, &[("capture.slower_than", "0s")]);
    let reply = server.post("/v1/pack", &["grpc-timeout: 300m"], &orders::endless()).await;
    let file = saved(&server, reply.header("x-trace-id").unwrap()).await;
    server.until_no_memory_is_claimed().await;
    let again: PackOrderResponse = from_json(&replay(&file, &[]).stdout).unwrap();
    assert_eq!(stop_reason(&again.plan.unwrap()), StopReason::Deadline);

    let first: PackOrderResponse = from_json(reply.body.as_ref()).unwrap();
    let same: PackOrderResponse = from_json(&replay(&file, &["--same-plan"]).stdout).unwrap();
    assert!(same == first);

    // A deadline that is far off changes nothing of a replay, not even why it stopped.
    let mut timed = orders::endless();
    orders::options(&mut timed).time_limit = Some(std::time::Duration::from_millis(100).into());
    let first = server.client().pack_order(timed.clone()).await.unwrap().into_inner();
    orders::options(&mut timed).replay_token.clone_from(&first.plan.as_ref().unwrap().replay_token);
    let again = server.post("/v1/pack", &["grpc-timeout: 60S"], &timed).await;
    assert!(from_json::<PackOrderResponse>(again.body.as_ref()).unwrap() == first);

    let refused = replay(&file, &["--config", &files.write("small.toml", "[limits]\npieces = 5")]);
    assert!(
        refused.status.code() == Some(2) && said(&refused).contains("the limit is 5"),
        "{}",
        said(&refused)
    );
}

#[test]
fn a_file_that_is_no_whole_call_is_refused() {
    let files = Files::new();
    let file = |call: &str, bytes: usize, body: &str| {
        let head = json!({
            "release": "9", "time": "", "call": call, "why": "slow", "code": "OK", "took": "1s", "timeout": null,
            "bytes": bytes,
        });
        format!("{head}\n{body}")
    };
    let grpc = "loadwright.v1.PackingService/PackOrder";
    for (text, fault) in [
        (String::new(), "no call that a server saved"),
        (json!(orders::small(1)).to_string(), "no call that a server saved"),
        (file("/v1/pack", 9, "{}"), "should have 9"),
        (file("/v1/teleport", 2, "{}"), "has no call"),
        (file(grpc, 2, "{}"), "no gRPC message"),
        (file(grpc, 7, "\0\0\0\0\x02\x78\x01"), "field number 15"),
    ] {
        let refused = replay(files.write("bad.call", &text).as_ref(), &[]);
        assert!(refused.status.code() == Some(2) && said(&refused).contains(fault), "{}", said(&refused));
    }
}

#[test]
fn a_folder_that_cannot_be_written_stops_start_up() {
    let files = Files::new();
    assert!(refusal(&[("capture.folder", &files.write("a-file", ""))]).contains("capture.folder"));
}
