//! Orders that each take memory in another way.

use std::ops::Range;

use loadwright::v1::{
    ExactSize, Item, LengthUnit, Order, PackOrderRequest, Pallet, Shape, Side, SolveOptions, Vehicle,
};

use crate::harness::orders::{hard_tour, options};

const BOXES: Range<u32> = 400..1100;
const CARTONS: Range<u32> = 150..450;
const TINY: Range<u32> = 50..100;

pub fn container(effort: u32) -> PackOrderRequest {
    order(lines(30, 9, BOXES), Some(1), effort)
}

pub fn parcels(effort: u32) -> PackOrderRequest {
    order(lines(2_000, 1, CARTONS), Some(1), effort)
}

pub fn cartons(effort: u32) -> PackOrderRequest {
    order(lines(100, 400, CARTONS), None, effort)
}

pub fn of_every_kind(effort: u32) -> Vec<(&'static str, PackOrderRequest)> {
    let (in_one, in_many) = (|items| order(items, Some(1), effort), |items| order(items, None, effort));
    let top_up = |items| each(items, |item, _| item.top_up = true);
    let on_pallets = |items| {
        let items = each(items, |item, _| item.pallet_ids = vec!["eur".into()]);
        let deck = Pallet { preset: "eur".into(), max_height_mm: 1700, ..Pallet::default() };
        PackOrderRequest { pallets: vec![deck], ..in_many(items) }
    };
    let pickups =
        |item: &mut Item, line: u32| (item.stop, item.pickup_stop) = (Some(line % 4 + 3), Some(line % 3));
    let drum = |item: &mut Item, _| (item.width_mm, item.shape) = (item.length_mm, Shape::Cylinder.into());
    let in_inches = |item: &mut Item, _| {
        let (unit, [length, width, height]) = (LengthUnit::Inch.into(), [4.5, 3.25, 2.0]);
        item.exact_size = Some(ExactSize { unit, length, width, height, ..ExactSize::default() });
        (item.length_mm, item.width_mm, item.height_mm) = (0, 0, 0);
    };
    let mut tour = hard_tour();
    options(&mut tour).effort = Some(effort);
    vec![
        ("one piece", in_one(lines(1, 1, BOXES))),
        ("20 pieces that fit", in_one(lines(5, 4, BOXES))),
        ("20 pieces that nearly fit", tour),
        ("a container", container(effort)),
        ("six stops", in_one(each(lines(30, 6, BOXES), |item, line| item.stop = Some(line % 6 + 1)))),
        ("pickups", in_one(each(lines(30, 4, BOXES), pickups))),
        ("drums", in_one(each(lines(5, 80, 300..700), drum))),
        ("a fleet", in_many(lines(30, 60, BOXES))),
        ("thousands of loads", in_many(lines(10, 1_000, 1500..2200))),
        ("2,000 lines", parcels(effort)),
        ("20,000 lines", in_many(lines(20_000, 1, CARTONS))),
        ("long names", in_one(each(lines(2_000, 1, CARTONS), |item, _| item.name = "x".repeat(1_000)))),
        ("long ids", in_many(each(lines(5, 2_000, TINY), |item, _| item.id += &"x".repeat(1_000)))),
        ("40,000 cartons", cartons(effort)),
        ("100,000 cartons of one type", in_many(lines(1, 100_000, TINY))),
        ("40,000 cartons in inches", in_many(each(lines(1, 40_000, TINY), in_inches))),
        ("90,000 boxes for one container", in_one(lines(30, 3_000, BOXES))),
        ("100,000 pieces that are too large", in_many(lines(1, 100_000, 7000..8000))),
        ("one line that tops up", in_one(top_up(lines(1, 10, CARTONS)))),
        ("300 lines that top up", in_one(top_up(lines(300, 1, CARTONS)))),
        ("tiny pieces that top up", in_one(top_up(lines(3, 1, TINY)))),
        ("a fleet that tops up", in_many(top_up(lines(10, 800, CARTONS)))),
        ("mixed pallets", on_pallets(lines(100, 4, CARTONS))),
        ("50,000 cartons on pallets", on_pallets(lines(50, 1_000, CARTONS))),
        ("pallets alone", PackOrderRequest { vehicles: Vec::new(), ..on_pallets(lines(20, 3, CARTONS)) }),
    ]
}

fn lines(types: u32, quantity: u32, sides: Range<u32>) -> Vec<Item> {
    let mut random = fastrand::Rng::with_seed(types.into());
    let line = |index| Item {
        id: format!("box-{index}"),
        length_mm: random.u32(sides.clone()),
        width_mm: random.u32(sides.clone()),
        height_mm: random.u32(sides.clone()),
        weight_g: Some(random.u32(500..1_500)),
        quantity: Some(quantity),
        vertical_sides: vec![Side::Width.into(), Side::Height.into()],
        ..Item::default()
    };
    (0..types).map(line).collect()
}

fn each(mut items: Vec<Item>, change: impl Fn(&mut Item, u32)) -> Vec<Item> {
    items.iter_mut().zip(0..).for_each(|(item, line)| change(item, line));
    items
}

fn order(items: Vec<Item>, count: Option<u32>, effort: u32) -> PackOrderRequest {
    PackOrderRequest {
        order: Some(Order { items, ..Order::default() }),
        vehicles: vec![Vehicle { preset: "20ft".into(), count, ..Vehicle::default() }],
        options: Some(SolveOptions { effort: Some(effort), ..SolveOptions::default() }),
        ..PackOrderRequest::default()
    }
}
