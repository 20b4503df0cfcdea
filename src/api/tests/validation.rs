use std::time::Duration;

use serde_json::{Value, json};
use tonic::{Code, Status};
use tonic_types::StatusExt;

use super::{edited, fields, validated, wire};
use crate::api::{Limits, from_json, v1, validate_check, validate_pack};
use crate::model::{Access, STAYS_ABOARD, Side, TopLimit};

fn assert_refused(edits: &[(&str, Value)], field: &str) {
    let invalid = validated(edits).expect_err(&format!("{edits:?} was accepted"));
    assert_eq!(fields(&invalid), [field], "{edits:?}: {invalid}");
}

fn piece(item: &str, x: u32) -> Value {
    json!({"itemId": item, "xMm": x, "lengthMm": 600, "widthMm": 400, "heightMm": 300})
}

fn aboard(pieces: &[Value]) -> (&'static str, Value) {
    ("/loaded", json!([{"vehicleId": "van", "placements": pieces}]))
}

fn obstacle([x, y, z]: [u32; 3], [length, width, height]: [u32; 3]) -> Value {
    json!({"xMm": x, "yMm": y, "zMm": z, "lengthMm": length, "widthMm": width, "heightMm": height})
}

#[test]
fn unset_fields_mean_what_the_schema_says() {
    let request = validated(&[]).unwrap();
    let (item, van) = (&request.items[1], &request.vehicles[0]);
    assert_eq!((item.quantity, item.stop, item.vertical_sides), (1, STAYS_ABOARD, [false, false, true]));
    assert_eq!((van.count, van.cost, van.access), (None, 1.0, Access::REAR));
    assert_eq!(request.constraints.min_support_percent, 100);
}

#[test]
fn zero_differs_from_unset() {
    let zeros = ["/order/items/0/quantity", "/vehicles/0/count", "/constraints/minSupportPercent"];
    let request = validated(&zeros.map(|pointer| (pointer, json!(0)))).unwrap();
    assert_eq!((request.items[0].quantity, request.vehicles[0].count), (0, Some(0)));
    assert_eq!(request.constraints.min_support_percent, 0);
}

#[test]
fn a_bad_item_is_named_by_its_path() {
    let twice = json!([{"verticalSide": "SIDE_WIDTH"}, {"verticalSide": "SIDE_WIDTH"}]);
    for (key, value, field) in [
        ("id", json!(""), "id"),
        ("id", json!("a"), "id"),
        ("name", json!("n".repeat(1025)), "name"),
        ("labels", json!({"note": "n".repeat(1025)}), "labels"),
        ("widthMm", json!(0), "width_mm"),
        ("heightMm", json!(100_001), "height_mm"),
        ("quantity", json!(u32::MAX), "quantity"),
        ("verticalSides", json!([3, 7]), "vertical_sides[1]"),
        ("verticalSides", json!(["SIDE_UNSPECIFIED"]), "vertical_sides[0]"),
        ("maxTopLoadG", json!(u64::MAX), "max_top_load_g"),
        ("maxTopPressureKgM2", json!("NaN"), "max_top_pressure_kg_m2"),
        ("maxTopPressureKgM2", json!(-1), "max_top_pressure_kg_m2"),
        ("sideLimits", json!([{}]), "side_limits[0].vertical_side"),
        ("sideLimits", twice, "side_limits[1].vertical_side"),
        ("maxStack", json!(0), "max_stack"),
        ("stop", json!(0), "stop"),
        ("vehicleIds", json!(["van", "lorry"]), "vehicle_ids[1]"),
    ] {
        assert_refused(&[(&format!("/order/items/1/{key}"), value)], &format!("order.items[1].{field}"));
    }
}

#[test]
fn a_bad_vehicle_is_named_by_its_path() {
    let (front, rear) = (json!({"xMm": -500}), json!({"xMm": 2000}));
    let greedy = |x| json!({"xMm": x, "minSharePercent": 60});
    let laden = json!({"xMm": 2000, "emptyLoadG": 2});
    let overloaded = json!({"xMm": 2000, "emptyLoadG": 2, "maxLoadG": 1});
    for (key, value, field) in [
        ("id", json!(""), "id"),
        ("preset", json!("40ft-hq"), "preset"),
        ("lengthMm", json!(0), "length_mm"),
        ("cost", json!("Infinity"), "cost"),
        ("cost", json!(-1), "cost"),
        ("maxFloorLoadKgM2", json!(-1), "max_floor_load_kg_m2"),
        ("maxLineLoadKgM", json!("NaN"), "max_line_load_kg_m"),
        ("access", json!([9]), "access[0]"),
        ("door", json!({"widthMm": 1000}), "door.height_mm"),
        ("obstacles", json!([obstacle([2900, 0, 0], [101, 10, 10])]), "obstacles[0]"),
        ("obstacles", json!([obstacle([0; 3], [10, 0, 10])]), "obstacles[0].width_mm"),
        ("chassis", json!({"front": front}), "chassis.rear"),
        ("chassis", json!({"front": front, "rear": front}), "chassis.rear.x_mm"),
        ("chassis", json!({"front": front, "rear": overloaded}), "chassis.rear.max_load_g"),
        ("chassis", json!({"front": front, "rear": laden, "maxGrossG": 1}), "chassis.max_gross_g"),
        (
            "chassis",
            json!({"front": front, "rear": rear, "tractor": {"steer": front, "drive": laden, "maxLoadG": 1}}),
            "chassis.tractor.max_load_g",
        ),
        ("chassis", json!({"front": greedy(0), "rear": greedy(1)}), "chassis"),
        (
            "chassis",
            json!({"front": front, "rear": rear, "tractor": {"steer": rear, "drive": front}}),
            "chassis.tractor.drive.x_mm",
        ),
    ] {
        assert_refused(&[(&format!("/vehicles/0/{key}"), value)], &format!("vehicles[0].{field}"));
    }
}

#[test]
fn bad_rules_and_options_are_named_by_their_paths() {
    for (pointer, value, field) in [
        ("/order", Value::Null, "order"),
        ("/vehicles", json!([]), "vehicles"),
        ("/vehicles", json!([{"preset": "20ft"}, {"preset": "20ft"}]), "vehicles[1].id"),
        ("/vehicles", json!([{"preset": "20ft"}, {"preset": "40ft", "cost": 2}]), "vehicles[0].cost"),
        ("/constraints/minSupportPercent", json!(101), "constraints.min_support_percent"),
        ("/constraints/maxCogHeightPercent", json!("NaN"), "constraints.max_cog_height_percent"),
        ("/constraints/separations", json!([{"first": "food"}]), "constraints.separations[0].second"),
        (
            "/constraints/separations",
            json!([{"first": "x", "second": "x"}]),
            "constraints.separations[0].second",
        ),
        ("/options/timeLimit", json!("0s"), "options.time_limit"),
        ("/options/timeLimit", json!("-0.5s"), "options.time_limit"),
        ("/options/timeLimit", json!("301s"), "options.time_limit"),
        ("/options/effort", json!(300_001), "options.effort"),
        ("/options/algorithm", json!(3), "options.algorithm"),
        ("/options/arrangement", json!(5), "options.arrangement"),
        ("/constraints/maxReachMm", json!(100_001), "constraints.max_reach_mm"),
        ("/constraints/laneWidthMm", json!(100_001), "constraints.lane_width_mm"),
    ] {
        assert_refused(&[(pointer, value)], field);
    }
}

#[test]
fn no_duration_on_the_wire_overflows() {
    for (seconds, nanos) in [(i64::MAX, i32::MAX), (i64::MIN, i32::MIN), (1, -1), (0, 1_000_000_000)] {
        let mut request = wire(&[]).unwrap();
        request.options.as_mut().unwrap().time_limit = Some(v1::Duration { seconds, nanos });
        assert_eq!(fields(&validate_pack(&request, &Limits::default()).unwrap_err()), ["options.time_limit"]);
    }
}

#[test]
fn weights_are_required_by_each_limit_that_needs_them() {
    let weightless = ("/order/items/1/weightG", Value::Null);
    let chassis = json!({"front": {}, "rear": {"xMm": 2000, "maxLoadG": 1}});
    for limit in [
        ("/vehicles/0/maxPayloadG", json!(1)),
        ("/vehicles/0/preset", json!("20ft")),
        ("/vehicles/0/chassis", chassis),
        ("/vehicles/0/maxFloorLoadKgM2", json!(500)),
        ("/vehicles/0/maxLineLoadKgM", json!(500)),
        ("/order/items/0/maxTopLoadG", json!(1)),
        ("/order/items/0/maxTopPressureKgM2", json!(0.5)),
        ("/constraints/maxCogOffsetWidthPercent", json!(5)),
    ] {
        assert_refused(&[weightless.clone(), limit], "order.items[1].weight_g");
    }
    assert!(validated(&[weightless, ("/order/items/0/maxTopLoadG", json!(0))]).is_ok());
}

#[test]
fn a_cancelled_line_needs_no_weight_and_asks_for_none() {
    let (cancelled, weightless) = (("/order/items/0/quantity", json!(0)), Value::Null);
    let payload = ("/vehicles/0/maxPayloadG", json!(1));
    validated(&[cancelled.clone(), ("/order/items/0/weightG", weightless.clone()), payload]).unwrap();
    let top_load = ("/order/items/0/maxTopLoadG", json!(1));
    validated(&[cancelled, top_load, ("/order/items/1/weightG", weightless)]).unwrap();
}

#[test]
fn a_cancelled_lines_stop_counts_only_in_loads_that_hold_it() {
    let cancelled = ("/order/items/0/quantity", json!(0));
    let request = wire(&[cancelled, ("/order/items/0/stop", json!(1))]).unwrap();
    let limits = Limits { stops: 0, ..Limits::default() };
    validate_pack(&request, &limits).unwrap();

    let loads = wire(&[aboard(&[piece("a", 0)])]).unwrap().loaded;
    let v1::PackOrderRequest { order, vehicles, .. } = request;
    let asked = v1::CheckPlanRequest { order, vehicles, loads, ..Default::default() };
    assert_eq!(fields(&crate::api::validate_check(&asked, &limits).err().unwrap()), ["loads"]);
}

#[test]
fn the_handling_fields_reach_the_model() {
    use crate::model::Arrangement::{Any, Compact, Low, Shortest};

    let unset = validated(&[]).unwrap();
    assert_eq!((unset.constraints.max_reach, unset.constraints.lane_width), (None, 600));
    assert_eq!(unset.options.arrangement, Compact);
    for (name, arrangement) in [("COMPACT", Compact), ("SHORTEST", Shortest), ("LOW", Low), ("ANY", Any)] {
        let request = validated(&[("/options/arrangement", json!(format!("ARRANGEMENT_{name}")))]);
        assert_eq!(request.unwrap().options.arrangement, arrangement);
    }
    let request = validated(&[
        ("/constraints", json!({"maxReachMm": 0, "laneWidthMm": 1200})),
        ("/vehicles", json!([{"preset": "20ft", "maxFloorLoadKgM2": 2000.5, "maxLineLoadKgM": 4500}])),
    ])
    .unwrap();
    assert_eq!((request.constraints.max_reach, request.constraints.lane_width), (Some(0), 1200));
    let vehicle = &request.vehicles[0];
    assert_eq!([vehicle.max_floor_load_kg_m2, vehicle.max_line_load_kg_m], [Some(2000.5), Some(4500.0)]);
}

#[test]
fn a_side_limit_replaces_only_what_it_sets() {
    let request = validated(&[
        ("/order/items/0/maxTopLoadG", json!(5000)),
        ("/order/items/0/maxTopPressureKgM2", json!(80)),
        ("/order/items/0/sideLimits", json!([{"verticalSide": "SIDE_WIDTH", "maxTopLoadG": 0}])),
    ]);
    let limit = |load_g| TopLimit { load_g: Some(load_g), pressure_kg_m2: Some(80.0) };
    assert_eq!(request.unwrap().items[0].top_limits, [limit(5000), limit(0), limit(5000)]);
}

#[test]
fn pieces_aboard_must_be_real() {
    let first = piece("a", 0);
    assert_refused(&[aboard(&[first.clone(), piece("a", 599)])], "loaded[0].placements[1]");
    assert_refused(&[aboard(&[piece("a", 2401)])], "loaded[0].placements[0]");
    assert_refused(&[aboard(&[piece("a", u32::MAX)])], "loaded[0].placements[0].x_mm");
    assert_refused(&[aboard(&[piece("c", 0)])], "loaded[0].placements[0].item_id");
    assert_refused(
        &[aboard(&[0, 600, 1200, 1800].map(|x| piece("a", x)))],
        "loaded[0].placements[3].item_id",
    );
    assert_refused(
        &[("/loaded", json!([{"vehicleId": "bus", "placements": [first]}]))],
        "loaded[0].vehicle_id",
    );
    let arch = ("/vehicles/0/obstacles", json!([obstacle([500, 0, 0], [200; 3])]));
    assert_refused(&[arch, aboard(&[first])], "loaded[0].placements[0]");
}

#[test]
fn pieces_aboard_may_break_other_rules() {
    let floating = json!({"itemId": "a", "zMm": 700, "lengthMm": 300, "widthMm": 600, "heightMm": 400});
    let request = validated(&[aboard(&[piece("a", 0), piece("a", 600), floating])]).unwrap();
    let sides: Vec<_> = request.loaded[0].placements.iter().map(|piece| piece.vertical_side).collect();
    assert_eq!(sides, [Side::Height, Side::Height, Side::Width]);
}

#[test]
fn loads_to_check_may_overlap_but_name_known_items() {
    let checked = |pieces: &[Value]| {
        let mut request = edited(&[("/loads", aboard(pieces).1)]);
        request.as_object_mut().unwrap().remove("options");
        validate_check(&from_json(request.to_string().as_bytes()).unwrap(), &Limits::default())
            .map(|checked| checked.loads)
    };
    assert_eq!(checked(&[piece("a", 2900), piece("a", 2900)]).unwrap()[0].placements.len(), 2);
    assert_eq!(fields(&checked(&[piece("c", 0)]).unwrap_err()), ["loads[0].placements[0].item_id"]);
}

#[test]
fn obstacles_that_overlap_are_cut_apart() {
    let crossing = json!([obstacle([0, 100, 0], [300, 100, 100]), obstacle([100, 0, 0], [100, 300, 200])]);
    let request = validated(&[("/vehicles/0/obstacles", crossing)]).unwrap();
    let parts: Vec<_> = request.vehicles[0].obstacles.iter().map(|part| part.place).collect();
    assert_eq!(parts.iter().map(|part| part.volume()).sum::<u64>(), 3_000_000 + 6_000_000 - 1_000_000);
    for (index, part) in parts.iter().enumerate() {
        assert!(!parts[..index].iter().any(|other| other.overlaps(part)));
    }
}

/// 21 slabs across each axis, which all cross.
fn lattice() -> Vec<Value> {
    let slab = |index: u32| {
        let (mut at, mut size) = ([0; 3], [1000; 3]);
        (at[index as usize / 21], size[index as usize / 21]) = (10 + index % 21 * 40, 10);
        obstacle(at, size)
    };
    (0..63).map(slab).collect()
}

#[test]
fn obstacles_within_their_limit_may_all_cross() {
    let request = validated(&[("/vehicles/0/obstacles", json!(lattice()))]).unwrap();
    let volume: u64 = request.vehicles[0].obstacles.iter().map(|part| part.place.volume()).sum();
    assert_eq!(volume, 1000_u64.pow(3) - 790_u64.pow(3));
}

#[test]
fn the_parts_of_a_whole_fleets_obstacles_have_a_limit() {
    let vehicle = |id: u32| json!({"id": id.to_string(), "preset": "20ft", "obstacles": lattice()});
    let invalid = validated(&[("/vehicles", json!(Vec::from_iter((0..30).map(vehicle))))]).unwrap_err();
    assert_eq!(fields(&invalid), ["vehicles[24].obstacles"]);
}

#[test]
fn separations_and_labels_have_fixed_limits() {
    let separations =
        |count| ("/constraints/separations", json!(vec![json!({"first": "a", "second": "b"}); count]));
    let labels =
        |count: u32| ("/order/items/0/labels", (0..count).map(|key| (key.to_string(), "")).collect());
    assert!(validated(&[separations(10_000), labels(64)]).is_ok());
    assert_refused(&[separations(10_001)], "constraints.separations");
    assert_refused(&[labels(65)], "order.items[0].labels");
}

#[test]
fn each_limit_admits_its_own_value_and_no_more() {
    let request = wire(&[
        ("/order/items/0/stop", json!(7)),
        ("/vehicles/0/obstacles", json!([obstacle([2000, 0, 0], [10; 3])])),
        ("/options", json!({"timeLimit": "2s", "effort": 9})),
        aboard(&[piece("a", 0)]),
    ])
    .unwrap();
    let exact = Limits {
        orders: 0,
        item_types: 2,
        pieces: 4,
        vehicles: 1,
        obstacles: 1,
        loads: 1,
        comparisons: 100,
        stops: 1,
        text_bytes: 3,
        time_limit: Duration::from_secs(2),
        effort: 9,
    };
    assert!(validate_pack(&request, &exact).is_ok());
    let less = || exact.clone();
    for (limits, field) in [
        (Limits { item_types: 1, ..less() }, "order.items"),
        (Limits { pieces: 3, ..less() }, "order.items[1].quantity"),
        (Limits { vehicles: 0, ..less() }, "vehicles"),
        (Limits { obstacles: 0, ..less() }, "vehicles[0].obstacles"),
        (Limits { loads: 0, ..less() }, "loaded"),
        (Limits { stops: 0, ..less() }, "order.items"),
        (Limits { text_bytes: 2, ..less() }, "vehicles[0].id"),
        (Limits { time_limit: Duration::from_millis(1999), ..less() }, "options.time_limit"),
        (Limits { effort: 8, ..less() }, "options.effort"),
    ] {
        assert_eq!(fields(&validate_pack(&request, &limits).unwrap_err()), [field]);
    }
}

#[test]
fn an_effort_lifts_the_default_time_limit() {
    let seconds = |options| {
        Limits::default().time_limit_for(&validated(&[("/options", options)]).unwrap().options).as_secs()
    };
    assert_eq!(seconds(json!({})), 1);
    assert_eq!(seconds(json!({"effort": 10})), 300);
    assert_eq!(seconds(json!({"effort": 10, "timeLimit": "4s"})), 4);
}

#[test]
fn thousands_of_faults_fit_a_trailer() {
    for item in [json!({}), json!({"id": "\u{1f69a}\n".repeat(500)})] {
        let status = Status::from(validated(&[("/order/items", json!(vec![item; 5000]))]).unwrap_err());
        assert_eq!(status.code(), Code::InvalidArgument);
        assert!(status.message().ends_with("more)"));
        assert_eq!(status.get_details_bad_request().unwrap().field_violations[0].field, "order.items[0].id");
        let mut trailers = http::HeaderMap::new();
        status.add_header(&mut trailers).unwrap();
        assert!(trailers.values().map(http::HeaderValue::len).sum::<usize>() < 7000);
    }
}

#[test]
fn ragged_crossing_planks_pass_the_limit_on_comparisons_and_even_ones_do_not() {
    const PLANKS: u32 = 1000;
    let plank = |[x, y, z]: [u32; 3], length: u32, width: u32| json!({"itemId": "a", "xMm": x, "yMm": y, "zMm": z, "lengthMm": length, "widthMm": width, "heightMm": 1});
    let limits = Limits { comparisons: 200_000, ..Limits::default() };
    for (list, raggedness) in [("loads", 1), ("loads", 500), ("loaded", 1), ("loaded", 500)] {
        let start = |index: u32| index * 7919 % raggedness;
        let length = |index: u32| PLANKS + 1 - raggedness - start(index * 31) / 2;
        let along = (0..PLANKS).map(|y| plank([start(y), y, 0], length(y), 1));
        let across = (0..PLANKS).map(|x| plank([x, start(x), 1], 1, length(x)));
        let load = json!({"vehicleId": "van", "placements": along.chain(across).collect::<Vec<_>>()});
        let mut request = edited(&[("/order/items/0/quantity", json!(2 * PLANKS))]);
        request.as_object_mut().unwrap().remove("options");
        request[list] = json!([load]);
        let json = request.to_string();
        let packed = (list == "loaded")
            .then(|| validate_pack(&from_json(json.as_bytes()).unwrap(), &limits).map(drop));
        request["loads"] = json!([load]);
        let checked = validate_check(&from_json(request.to_string().as_bytes()).unwrap(), &limits);
        let checked = checked.and_then(|loads| loads.judge()).map(drop);
        assert!(packed.is_none_or(|packed| packed == checked));
        match checked {
            Ok(()) => assert_eq!(raggedness, 1),
            Err(invalid) => {
                assert_eq!((raggedness, fields(&invalid)), (500, vec![&*format!("{list}[0].placements")]));
                assert!(invalid.to_string().contains("limit of 200000 comparisons"));
            }
        }
    }
}
