use std::time::Duration;

use loadwright::Replay;
use loadwright::v1::{
    CheckPlanRequest, FitOrdersRequest, ListVehiclePresetsRequest, Load, Placement, Plan, ReadListRequest,
    StopReason, StreamPackOrderRequest,
};
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
use tonic::{Code, Request};
use tonic_types::StatusExt;

use crate::harness::{Server, is_sound, orders, stop_reason, to_check};
use crate::streams::{self, Events};

/// Endless searches, which end when the list is dropped.
async fn occupy(server: &Server, calls: usize) -> Vec<Events> {
    let mut running = Vec::new();
    for _ in 0..calls {
        running.push(streams::open(server.client(), orders::endless()).await);
    }
    running
}

#[tokio::test]
async fn a_full_queue_refuses_every_kind_of_call_and_says_when_to_retry() {
    let server = Server::start(&[("pool.queue", "1")]);
    let running = occupy(&server, 2).await;
    let (mut client, request) = (server.client(), orders::small(1));
    for status in [
        client.pack_order(request.clone()).await.unwrap_err(),
        client.stream_pack_order(StreamPackOrderRequest::from(request.clone())).await.unwrap_err(),
        client.check_plan(to_check(&request, &Plan::default())).await.unwrap_err(),
    ] {
        assert_eq!(status.code(), Code::ResourceExhausted);
        let delay = status.get_details_retry_info().unwrap().retry_delay.unwrap().as_millis();
        assert!((250..750).contains(&delay));
        assert_eq!(status.metadata().get("grpc-retry-pushback-ms").unwrap(), &delay.to_string());
    }
    let reply = server.post("/v1/pack", &[], &request).await;
    assert!(reply.status == 429 && reply.head.contains("retry-after: 1"));
    assert_eq!(reply.json()["details"][0]["@type"], "type.googleapis.com/google.rpc.RetryInfo");
    assert_eq!(server.metric("loadwright_refusals_total", "queue_full").await, 4.0);
    assert_eq!(server.metric("loadwright_queue_depth", "").await, 1.0);
    client.list_vehicle_presets(ListVehiclePresetsRequest {}).await.unwrap();

    drop(running);
    server.until_calls(0).await;
    client.pack_order(request).await.unwrap();
}

#[tokio::test]
async fn a_full_queue_keeps_room_for_small_calls_alone() {
    let server = Server::start(&[("pool.queue", "2")]);
    let _running = occupy(&server, 3).await;
    let (mut client, small) = (server.client(), orders::small(1));
    let plan = server.pack(small.clone()).await.unwrap();
    assert!(is_sound(&small, &plan));
    assert_eq!(server.post("/v1/pack", &[], &small).await.status, 200);
    client.check_plan(to_check(&small, &plan)).await.unwrap();
    let tours = |count| FitOrdersRequest {
        orders: vec![small.order.clone().unwrap(); count],
        vehicle: small.vehicles.first().cloned(),
        ..FitOrdersRequest::default()
    };
    client.fit_orders(tours(1)).await.unwrap();
    assert_eq!(server.metric("loadwright_refusals_total", "").await, 0.0);

    let (mut laborious, mut replayed, mut wordy) = (small.clone(), small.clone(), small.clone());
    orders::options(&mut replayed).replay_token = plan.replay_token;
    orders::options(&mut laborious).effort = Some(1_000);
    orders::lines(&mut wordy)[0].name = "x".repeat(40_000);
    for request in [orders::endless(), laborious, replayed, wordy] {
        assert_eq!(server.pack(request).await.unwrap_err().code(), Code::ResourceExhausted);
    }
    assert_eq!(client.fit_orders(tours(9)).await.unwrap_err().code(), Code::ResourceExhausted);
    let list = ReadListRequest { content: b"a,b".into(), ..ReadListRequest::default() };
    assert_eq!(client.read_list(list).await.unwrap_err().code(), Code::ResourceExhausted);
    assert_eq!(server.metric("loadwright_refusals_total", "queue_full").await, 6.0);
}

#[tokio::test]
async fn a_small_order_that_proves_hard_does_not_keep_its_seat() {
    let server = Server::start(&[("pool.queue", "2")]);
    let _running = occupy(&server, 3).await;
    let hard = orders::hard_tour();
    let plan = server.pack(hard.clone()).await.unwrap();
    assert!(stop_reason(&plan) == StopReason::Busy && is_sound(&hard, &plan));
}

#[tokio::test]
async fn a_small_order_passes_long_searches() {
    let server = Server::start(&[]);
    let _running = occupy(&server, 4).await;
    let mut request = orders::small(1);
    request.options = orders::endless().options;
    assert_eq!(stop_reason(&server.pack(request).await.unwrap()), StopReason::BestPossible);
    server.until_calls(4).await;
}

#[tokio::test]
async fn small_orders_are_answered_while_a_large_one_is_planned() {
    let server = Server::start(&[]);
    let large = orders::large(1, Duration::from_secs(3));
    let planning = tokio::spawn(server.pack(large.clone()));
    while !planning.is_finished() {
        assert!(is_sound(&orders::small(1), &server.pack(orders::small(1)).await.unwrap()));
    }
    assert!(is_sound(&large, &planning.await.unwrap().unwrap()));
    server.until_no_memory_is_claimed().await;
}

/// Two layers of thin planks that cross with ragged ends: the comparisons grow with the square of `planks`.
fn intricate_check(planks: u32) -> CheckPlanRequest {
    let mut random = fastrand::Rng::with_seed(1);
    let mut plank = |index: u32| {
        let (start, length, row) =
            (random.u32(..planks / 4), random.u32(planks / 2..planks * 3 / 4), index / 2);
        let [x_mm, y_mm, z_mm, length_mm, width_mm] =
            if index.is_multiple_of(2) { [start, row, 0, length, 1] } else { [row, start, 1, 1, length] };
        Placement {
            item_id: "box-0".into(),
            x_mm,
            y_mm,
            z_mm,
            length_mm,
            width_mm,
            height_mm: 1,
            ..Placement::default()
        }
    };
    let load = Load {
        vehicle_id: "box".into(),
        placements: (0..2 * planks).map(&mut plank).collect(),
        ..Load::default()
    };
    to_check(&orders::small(1), &Plan { loads: vec![load], ..Plan::default() })
}

#[tokio::test]
async fn a_long_check_shares_its_worker_and_stops_with_its_caller() {
    let server = Server::start(&[("limits.comparisons", "1000000000000")]);
    let mut client = server.client();
    let checking = tokio::spawn(async move { client.check_plan(intricate_check(100_000)).await });
    server.until_calls(1).await;
    // Too large for the stand-in, so only the worker can plan it.
    assert!(is_sound(&orders::bulky(), &server.pack(orders::bulky()).await.unwrap()));
    assert!(!checking.is_finished());
    checking.abort();
    server.until_calls(0).await;
}

#[tokio::test]
async fn a_check_ends_at_its_limit_on_comparisons() {
    let server = Server::start(&[("limits.comparisons", "1000000")]);
    let status = server.client().check_plan(intricate_check(10_000)).await.unwrap_err();
    assert_eq!(crate::limits::faulty_fields(&status), ["loads[0].placements"]);
}

#[tokio::test]
async fn load_shortens_a_search_unless_its_effort_is_fixed() {
    let server = Server::start(&[("pool.queue", "3")]);
    let _running = occupy(&server, 2).await;
    let elastic = orders::container(2, Duration::from_secs(4));
    let mut fixed = elastic.clone();
    orders::options(&mut fixed).effort = Some(100_000);
    let (short, whole) = tokio::try_join!(server.pack(elastic.clone()), server.pack(fixed)).unwrap();
    assert_eq!((stop_reason(&short), stop_reason(&whole)), (StopReason::Busy, StopReason::TimeLimit));
    assert!(is_sound(&elastic, &short));
    assert_eq!(server.metric("loadwright_searches_shortened_total", "").await, 1.0);
}

#[tokio::test]
async fn a_deadline_is_met_among_searches_that_never_end() {
    let server = Server::start(&[("pool.queue", "100")]);
    let _running = occupy(&server, 3).await;
    let mut request = orders::endless();
    orders::options(&mut request).effort = Some(100_000);
    let mut call = Request::new(StreamPackOrderRequest::from(request.clone()));
    call.set_timeout(Duration::from_secs(3));
    let events = server.client().stream_pack_order(call).await.unwrap().into_inner();
    let plan = streams::finish(events, Replay::default()).await.unwrap();
    assert!(stop_reason(&plan) == StopReason::Deadline && is_sound(&request, &plan));
}

#[tokio::test]
async fn a_slow_sender_holds_no_seat() {
    let server = Server::start(&[("pool.queue", "0")]);
    let mut slow = TcpStream::connect(server.address).await.unwrap();
    slow.write_all(b"POST /v1/pack HTTP/1.1\r\nhost: test\r\ncontent-length: 99\r\n\r\n{").await.unwrap();
    server.pack(orders::small(1)).await.unwrap();
    server.pack(orders::small(2)).await.unwrap();
}
