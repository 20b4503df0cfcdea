//! Pieces that keep their places while the rest is planned around them, and cargo that rides at the door.

use loadwright::v1::*;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::drawn::*;
use crate::plans::*;
use crate::requests::*;

fn pinning(mut asked: PackOrderRequest, pieces: &[(&str, [u32; 3])]) -> PackOrderRequest {
    let placements = pieces.iter().map(|&(id, at)| upright(asked.item(id), at)).collect();
    asked.pinned.push(Load { vehicle_id: asked.vehicles[0].id.clone(), placements, ..Load::default() });
    asked
}

fn crate_and_cartons() -> PackOrderRequest {
    let items = [item("crate", [1100, 1000, 900], 1), item("carton", [580, 390, 390], 200)];
    request(items, [truck([5898, 2350, 2392])])
}

fn step_of(load: &Load, piece: &Placement) -> Option<usize> {
    let place = |it: &Placement| ([it.x_mm, it.y_mm, it.z_mm], [it.length_mm, it.width_mm, it.height_mm]);
    load.placements.iter().position(|it| it.item_id == piece.item_id && place(it) == place(piece))
}

#[test]
fn a_crate_at_the_door_bars_nothing_that_can_go_in_before_it() {
    let asked = pinning(crate_and_cartons(), &[("crate", [4700, 600, 0])]);
    for plan in plans(&asked) {
        assert_eq!(placed_and_vehicles(&plan), (201, 1));
        assert!(step_of(&plan.loads[0], &asked.pinned[0].placements[0]).unwrap() > 100);
    }
}

#[test]
fn a_previous_plan_keeps_its_places_behind_a_pinned_piece() {
    let asked = pinning(crate_and_cartons(), &[("crate", [4700, 600, 0])]);
    let first = plan(&asked);
    let changed = PackOrderRequest { previous: first.loads.clone(), ..asked };
    let changed =
        changed.with_items(|items| items[1].quantity = Some(201)).with_options(|options| options.seed = 5);
    let again = plan(&changed.with_effort(100));
    assert_eq!(placed_and_vehicles(&again), (202, 1));
    assert!(pieces(&first).all(|piece| step_of(&again.loads[0], piece).is_some()));
}

#[test]
fn pinned_pieces_may_be_listed_in_any_order() {
    let asked = pinning(crate_and_cartons(), &[("carton", [4700, 600, 900]), ("crate", [4700, 600, 0])]);
    expect(&asked, |plan| (placed(plan), plan.loads[0].violations.len()), (201, 0));
}

#[test]
fn what_cannot_be_pinned_is_refused_by_its_field() {
    let pin = |pieces: &[(&str, [u32; 3])]| pinning(crate_and_cartons(), pieces);
    assert_refused(&pin(&[("crate", [0, 0, 0]), ("carton", [2000, 0, 390])]), "pinned[0].placements[1]");
    assert_refused(&pin(&[("crate", [0, 0, 0]), ("carton", [500, 0, 0])]), "pinned[0].placements[1]");
    let twice = pin(&[("crate", [3000, 0, 0])]).with_aboard(&[("crate", [0, 0, 0])]);
    assert_refused(&twice, "pinned[0].placements[0].item_id");
    let collected = pin(&[("crate", [0, 0, 0])]).with_items(|items| items[0].pickup_stop = Some(1));
    assert_refused(&collected, "pinned[0].placements[0]");
}

#[test]
fn a_pinned_piece_that_breaks_a_rule_comes_back_with_its_violation() {
    let asked = pinning(crate_and_cartons(), &[("crate", [0, 0, 0]), ("carton", [0, 0, 900])]);
    let asked = asked.with_items(|items| items[0].max_stack = Some(1));
    expect(
        &asked,
        |plan| plan.loads[0].violations.iter().map(Violation::rule).collect::<Vec<_>>(),
        [Rule::MaxStack],
    );
}

#[test]
fn cargo_at_the_door_goes_in_last_of_its_stop() {
    let at_door = |item: Item| Item { at_door: true, ..item };
    let items = [
        at_door(for_stop(2, item("jack", [1200, 1000, 1000], 1))),
        for_stop(2, cubes("late", 2)),
        for_stop(1, cubes("early", 1)),
    ];
    let asked = request(items, [truck([5000, 1000, 1000])]);
    let ids = |plan: &Plan| pieces(plan).map(|piece| piece.item_id.clone()).collect::<Vec<_>>();
    expect(&asked, ids, ["late", "late", "jack", "early"]);
    let rules = |at: [u32; 2]| faults(&asked, &[("jack", [at[0], 0, 0]), ("late", [at[1], 0, 0])]);
    assert_eq!(rules([0, 1200]), [(Rule::StopAccess, Some(0))]);
}

#[test]
fn a_pallet_rides_at_the_door_for_its_cartons() {
    let items =
        [Item { at_door: true, ..item("papers", [600, 400, 400], 12) }, item("stock", [600, 400, 300], 30)];
    for plan in plans(&on_pallets(request(items, [truck([6000, 1250, 2000])]))) {
        let last = &plan.loads[0].placements.last().unwrap().item_id;
        let pallet = plan.built_pallets.iter().find(|pallet| pallet.id == *last).unwrap();
        assert!(placed(&plan) == 42 && pallet.placements.iter().all(|carton| carton.item_id == "papers"));
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn pinned_pieces_come_back_where_they_were(
        Drawn(asked) in prop_oneof![any_request().boxed(), crossed(shaped(palletised_request().boxed()).boxed()).boxed()],
        (cut, every, has_previous) in (any::<Index>(), 1..4_usize, any::<bool>()),
        at_door: [bool; 3],
    ) {
        let mut asked = asked.with_effort(3).with_items(|items| {
            items.iter_mut().zip(at_door).for_each(|(item, at_door)| item.at_door = at_door && every == 1);
        });
        let first = plan(&asked);
        let Some(load) = first.loads.first().filter(|_| asked.loaded.is_empty()) else { return Ok(()) };
        let late = &load.placements[cut.index(load.placements.len())..];
        let placements = late.iter().filter(|piece| piece.z_mm == 0).step_by(every).cloned().collect();
        asked.pinned.push(Load { vehicle_id: load.vehicle_id.clone(), placements, ..Load::default() });
        asked.built_pallets.clone_from(&first.built_pallets);
        asked.previous = if has_previous { first.loads.clone() } else { Vec::new() };
        if !asked.pinned[0].placements.is_empty() && asked.items().iter().all(|item| item.pickup_stop() == 0) {
            let again = plan(&asked.clone().with_options(|options| options.seed += 1));
            prop_assert!(asked.pinned[0].placements.iter().all(|piece| step_of(&again.loads[0], piece).is_some()));
        }
    }
}
