//! `ReadList`.

use std::io::{Cursor, Write};

use loadwright::Replay;
use loadwright::v1::{
    ColumnMapping, ListOptions, PackOrderRequest, ReadListRequest, ReadListResponse, RowRange, WeightUnit,
};
use prost::Message;
use serde_json::json;
use tonic::{Code, Status};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::harness::{Server, orders};
use crate::limits::faulty_fields;
use crate::streams::open;

fn request(content: impl AsRef<[u8]>) -> ReadListRequest {
    ReadListRequest { content: content.as_ref().to_vec(), options: None }
}

async fn read(server: &Server, request: &ReadListRequest) -> Result<ReadListResponse, Status> {
    Ok(server.client().read_list(request.clone()).await?.into_inner())
}

#[tokio::test]
async fn every_way_in_reads_a_workbook_into_an_order_to_pack() {
    let (server, request) = (Server::start(&[]), request(include_bytes!("../../examples/packing-list.xlsx")));
    let answer = read(&server, &request).await.unwrap();
    assert_eq!(server.post("/v1/read", &[], &request).await.json(), json!(answer));
    assert_eq!(loadwright::read_list(&request).unwrap(), answer);

    let ignored = answer.columns.iter().find(|column| column.field.is_empty()).unwrap();
    assert_eq!((&*answer.sheet, &*ignored.letter, &*ignored.title), ("Packing list", "J", "HS code"));
    assert_eq!((answer.first_rows.len(), &*answer.first_rows[0].cells[9]), (11, "HS code"));
    assert_eq!(answer.item_rows[0], answer.first_rows[1].number);
    let summary =
        server.pack(PackOrderRequest { order: answer.order, ..orders::small(1) }).await.unwrap().summary;
    assert_eq!(summary.map(|summary| summary.placed_pieces + summary.unplaced_pieces), Some(310));
    server.until_no_memory_is_claimed().await;
}

#[tokio::test]
async fn a_list_in_inches_is_exact_from_its_reading_to_its_page() {
    let server = Server::start(&[]);
    let mut request = request("SKU,Qty,Size (in),Weight (kg)\nA,32,12.25x10x15 1/64,4");
    request.options = Some(ListOptions { pallet_ids: vec!["gma".into()], ..ListOptions::default() });
    let list = read(&server, &request).await.unwrap();
    assert_eq!(list.weight_unit(), WeightUnit::Kilogram);
    let mut body = json!({
        "order": list.order,
        "vehicles": [{"preset": "us-53ft"}],
        "pallets": [{"preset": "gma", "overhangMm": 13, "maxHeightMm": 906}],
        "options": {"effort": 20, "weightUnit": "WEIGHT_UNIT_KILOGRAM"},
    });
    let asked: PackOrderRequest = serde_json::from_value(body.clone()).unwrap();
    let plan = server.pack(asked.clone()).await.unwrap();
    let size = plan.built_pallets[0].exact_size.unwrap();
    assert_eq!((plan.summary.unwrap().pallets, [size.length, size.height]), (1, [1244.6, 905.668_75]));

    let (mut events, mut replay) = (open(server.client(), asked).await, Replay::default());
    while let Some(event) = events.message().await.unwrap() {
        replay.apply(event).unwrap();
    }
    assert_eq!((&replay.plan().loads, &replay.plan().built_pallets), (&plan.loads, &plan.built_pallets));
    assert_eq!(server.post("/v1/pack", &[], &body).await.json()["plan"]["loads"], json!(plan.loads));

    body["plan"] = json!(plan);
    let page = server.post("/v1/render", &[], &body).await.json();
    assert!(
        ["49 × 40 × 35.7 in", "150 kg"]
            .iter()
            .all(|figure| page["content"].as_str().unwrap().contains(figure))
    );
}

#[tokio::test]
async fn the_choices_of_each_refusal_lead_to_the_order() {
    let server = Server::start(&[]);
    let mut request = request("SKU;Size;Weight (kg);Qty;Keep dry\nA;120x80x95;1,200;2;yes\nTotal;;;3");
    for (row, column, label) in [
        (1, "E", "Leave column E out"),
        (2, "B", "Sizes are in cm"),
        (2, "C", "Numbers are written as 1,234.5"),
        (3, "D", "Leave row 3 out"),
    ] {
        let answer = read(&server, &request).await.unwrap();
        assert!(!json!(answer).to_string().contains("--"));
        assert_eq!((answer.order, answer.columns.len(), answer.first_rows.len()), (None, 5, 3));
        let refusal = answer.refusal.unwrap();
        assert_eq!((refusal.row, &*refusal.column), (row, column));
        let choice = refusal.choices.into_iter().find(|choice| choice.label == label).unwrap();
        request.options.get_or_insert_default().merge(&*choice.options.unwrap().encode_to_vec()).unwrap();
    }
    let item = &read(&server, &request).await.unwrap().order.unwrap().items[0];
    assert_eq!((item.length_mm, item.weight_g, item.quantity), (1200, Some(1_200_000), Some(2)));
}

#[test]
fn unknown_headings_are_settled_by_columns_or_by_words() {
    let mut request = request("Kód;Rozměry (cm);Počet\nA;60x40x40;3");
    let answer = loadwright::read_list(&request).unwrap();
    assert_eq!(answer.refusal.unwrap().missing_fields, ["length", "width", "height", "dimensions"]);
    assert_eq!(answer.first_rows[1].cells, ["A", "60x40x40", "3"]);

    request.options = Some(ListOptions {
        columns: vec![ColumnMapping { field: "dimensions".into(), column: "B".into() }],
        words: [("quantity".into(), "počet, množství".into())].into(),
        any_side_up: true,
        pallet_ids: vec!["eur".into()],
        ..ListOptions::default()
    });
    let answer = loadwright::read_list(&request).unwrap();
    let item = &answer.order.unwrap().items[0];
    assert_eq!((item.quantity, item.vertical_sides.len(), &*item.pallet_ids[0]), (Some(3), 3, "eur"));
    assert_eq!((&*answer.columns[1].field, &*answer.columns[1].unit), ("dimensions", "cm"));
    assert!(answer.warnings[0].message.starts_with("No weights"));
}

#[tokio::test]
async fn a_bad_option_names_its_field() {
    let server = Server::start(&[]);
    for (options, field) in [
        (json!({ "lengthUnit": "kg" }), "options.length_unit"),
        (json!({ "encoding": "klingon" }), "options.encoding"),
        (json!({ "decimalMark": 7 }), "options.decimal_mark"),
        (json!({ "columns": [{ "field": "colour", "column": "A" }] }), "options.columns[0].field"),
        (json!({ "columns": [{ "field": "id" }] }), "options.columns[0].column"),
        (json!({ "skipRows": [{ "first": 3, "last": 2 }] }), "options.skip_rows[0]"),
        (json!({ "skipRows": vec![RowRange { first: 1, last: 0 }; 257] }), "options.skip_rows"),
        (json!({ "words": { "colour": "barva" } }), "options.words"),
    ] {
        let reply = server.post("/v1/read", &[], &json!({ "options": options })).await;
        assert_eq!(
            (reply.status, &reply.json()["details"][0]["fieldViolations"][0]["field"]),
            (400, &json!(field))
        );
    }
}

#[tokio::test]
async fn content_is_base64_of_any_kind() {
    let server = Server::start(&[]);
    let first_cell = async |content: &str| {
        let answer = server.post("/v1/read", &[], &json!({ "content": content })).await.json();
        answer["firstRows"][0]["cells"][0].as_str().map(str::to_owned)
    };
    for content in ["Pz8/Pz8+YQ==", "Pz8_Pz8-YQ", "Pz8/\r\nPz8+YQ==\n"] {
        assert_eq!(first_cell(content).await.as_deref(), Some("?????>a"), "{content}");
    }
    assert!(
        server.post("/v1/read", &[], &json!({ "content": "SKU,Qty" })).await.body.contains("must be base64")
    );
}

/// 3 GiB in some 3 MB.
fn huge_archive() -> Vec<u8> {
    let mut seed = ZipWriter::new(Cursor::new(Vec::new()));
    seed.start_file("part", SimpleFileOptions::default()).unwrap();
    seed.write_all(&vec![b' '; 1 << 20]).unwrap();
    let mut seed: ZipArchive<_> = seed.finish_into_readable().unwrap();
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..3 << 10 {
        let name = format!("xl/worksheets/sheet{index}.xml");
        archive.raw_copy_file_rename(seed.by_index_raw(0).unwrap(), name).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[tokio::test]
async fn a_zip_that_unpacks_to_gigabytes_is_refused() {
    let server = Server::start(&[]);
    let status = read(&server, &request(huge_archive())).await.unwrap_err();
    assert_eq!(faulty_fields(&status), ["content"]);
    assert!(status.message().contains("unpacks to more than the limit of 128 MiB"), "{status}");
    server.until_no_memory_is_claimed().await;
}

#[tokio::test]
async fn a_long_list_waits_for_memory_and_a_short_one_passes() {
    let server = Server::start(&[("server.memory_bytes", "33554432")]);
    let list = |rows: usize| request(format!("Size (cm),kg\n{}", "60x40x40,9\n".repeat(rows)));
    let unread = server.send("POST /v1/pack", &[], &serde_json::to_vec(&orders::huge()).unwrap()).await;
    unread.peek(&mut [0]).await.unwrap();
    server.until_calls(0).await;

    assert_eq!(read(&server, &list(5000)).await.unwrap_err().code(), Code::ResourceExhausted);
    assert_eq!(read(&server, &list(20)).await.unwrap().item_rows.len(), 20);
    drop(unread);
    server.until_no_memory_is_claimed().await;
    assert_eq!(read(&server, &list(5000)).await.unwrap().item_rows.len(), 5000);
    assert_eq!(server.post("/v1/read", &["Loadwright-Timeout: 1ms"], &list(5000)).await.status, 504);
}
