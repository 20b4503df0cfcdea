//! One budget for all calls, and callers who never read.

use std::time::Duration;

use loadwright::v1::{Item, ListVehiclePresetsRequest};
use prost::Message;
use tokio::io::AsyncReadExt;
use tokio::net::TcpStream;
use tokio::time::sleep;
use tonic::Code;
use tonic::codec::CompressionEncoding::Gzip;
use tonic_types::StatusExt;
use tower::ServiceExt;

use crate::harness::{Client, Reply, Server, orders};

const LEAST_BUDGET: (&str, &str) = ("server.memory_bytes", "33554432");
const CLAIMED: &str = "loadwright_memory_claimed_bytes";
const ANSWERED: &str = "http_server_request_duration_seconds_count";

/// Returns once the answer has begun.
async fn ask_and_never_read(server: &Server) -> TcpStream {
    let socket = server.send("POST /v1/pack", &[], &serde_json::to_vec(&orders::huge()).unwrap()).await;
    socket.peek(&mut [0]).await.unwrap();
    socket
}

#[tokio::test]
async fn an_unread_answer_counts_against_large_calls_and_small_ones_pass() {
    let server = Server::start(&[LEAST_BUDGET]);
    let unread = ask_and_never_read(&server).await;
    assert!((16e6..20e6).contains(&server.metric(CLAIMED, "").await));
    server.until_calls(0).await;

    let refused = server.pack(orders::huge()).await.unwrap_err();
    assert!(refused.code() == Code::ResourceExhausted && refused.get_details_retry_info().is_some());
    assert_eq!(server.post("/v1/pack/stream", &[], &orders::huge()).await.status, 429);
    let mut wordy = orders::small(1);
    orders::lines(&mut wordy)[0].name = "x".repeat(2_000_000);
    for mut client in [server.client(), server.client().send_compressed(Gzip)] {
        assert_eq!(client.pack_order(wordy.clone()).await.unwrap_err().code(), Code::ResourceExhausted);
    }
    assert_eq!(server.metric("loadwright_refusals_total", "memory_full").await, 4.0);
    server.pack(orders::small(1)).await.unwrap();

    assert_eq!(Reply::read(unread).await.json()["plan"]["summary"]["placedPieces"], 16_000);
    server.until_no_memory_is_claimed().await;
    server.pack(orders::huge()).await.unwrap();
}

#[tokio::test]
async fn orders_that_top_up_or_pass_their_fleet_claim_for_what_it_takes() {
    let server = Server::start(&[LEAST_BUDGET]);
    let _unread = ask_and_never_read(&server).await;
    let mut plenty = orders::small(1);
    orders::options(&mut plenty).effort = Some(1);
    let mut topping_up = plenty.clone();
    orders::lines(&mut plenty).iter_mut().for_each(|line| line.quantity = Some(40_000));
    let line = orders::lines(&mut topping_up)[0].clone();
    *orders::lines(&mut topping_up) =
        (0..300).map(|id| Item { id: id.to_string(), top_up: true, ..line.clone() }).collect();
    for request in [plenty, topping_up] {
        server.pack(request).await.unwrap();
    }
}

#[tokio::test]
async fn a_claim_grows_with_its_search_and_is_logged() {
    let server = Server::start(&[]);
    server.pack(orders::small(1)).await.unwrap();
    let line = server.until_logged_as_json("claimed_bytes").await;
    let at_first = line["claimed_bytes"].as_f64().unwrap();

    let searching = tokio::spawn(server.pack(orders::hard_tour()));
    server.until_metric(CLAIMED, "", 4 * at_first as u32).await;
    searching.abort();
    server.until_no_memory_is_claimed().await;
}

#[tokio::test]
async fn a_json_caller_who_never_reads_is_dropped_with_its_answer() {
    let server = Server::start(&[("server.stall_timeout", "500ms")]);
    let _unread = ask_and_never_read(&server).await;
    server.until_no_memory_is_claimed().await;
    assert_eq!(server.metric("loadwright_stalled_callers_total", "").await, 1.0);
    server.until_metric(ANSWERED, "499", 1).await;
}

#[tokio::test]
async fn a_caller_who_reads_slowly_gets_it_all() {
    let server = Server::start(&[("server.stall_timeout", "1s")]);
    let mut slow = ask_and_never_read(&server).await;
    for _ in 0..8 {
        slow.read_exact(&mut vec![0; 2 << 20]).await.unwrap();
        sleep(Duration::from_millis(200)).await;
    }
    let mut rest = String::new();
    slow.read_to_string(&mut rest).await.unwrap();
    assert!(rest.ends_with("}}") && rest.contains("\"summary\""));
    server.until_metric(ANSWERED, "200", 1).await;
}

#[tokio::test]
async fn an_unread_grpc_answer_costs_its_stream_and_not_the_connection() {
    let server = Server::start(&[("server.stall_timeout", "500ms")]);
    let channel = server.endpoint().initial_stream_window_size(16 << 10).connect_lazy();
    let mut beside = crate::streams::open(Client::new(channel.clone()), orders::endless()).await;
    let reading = tokio::spawn(async move { while beside.message().await.unwrap().is_some() {} });

    let message = orders::huge().encode_to_vec();
    let framed = [&[0], &(message.len() as u32).to_be_bytes()[..], &message].concat();
    let request = http::Request::post("/loadwright.v1.PackingService/PackOrder")
        .header("content-type", "application/grpc");
    let request = request.body(tonic::body::Body::new(axum::body::Body::from(framed))).unwrap();
    let _unread = channel.clone().oneshot(request).await.unwrap();
    server.until_metric("loadwright_stalled_callers_total", "", 1).await;
    server.until_metric("rpc_server_call_duration_seconds_count", "CANCELLED", 1).await;

    Client::new(channel).list_vehicle_presets(ListVehiclePresetsRequest {}).await.unwrap();
    assert!(!reading.is_finished());
    reading.abort();
    server.until_no_memory_is_claimed().await;
}
