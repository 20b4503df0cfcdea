//! Build sheets.

use serde_json::json;

use super::paper::{A4, print};
use super::tour::HOSTILE;
use crate::browser::Browser;
use crate::support::{Desk, assert_has, placement};

/// Two full pallets of water, and a mixed one.
fn order() -> Desk {
    let line = |id: &str, [length, width, height]: [u32; 3], quantity: u32| json!({"id": id, "lengthMm": length, "widthMm": width, "heightMm": height, "weightG": 5000, "quantity": quantity, "palletIds": ["eur"]});
    let items = [line("water", [400, 200, 400], 110), line(HOSTILE, [300, 250, 180], 3)];
    let request =
        json!({"order": {"items": items}, "pallets": [{"preset": "eur"}], "options": {"effort": 30}});
    let desk = Desk::new();
    desk.write("r.json", request);
    desk
}

#[test]
fn a_pallet_opens_from_its_truck_and_prints_once_for_each_kind() {
    let desk = order();
    desk.run("pack r.json --vehicle 40ft-hc --html p.html").ok();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    browser.click(".steps .opens-pallet[href='#load-1']");
    assert_has(
        &browser.text(".build.shown"),
        &["Pallet P1", "2 pallets", "48 × water", "Layers 1, 3", "Vehicle 1: 2 pallets"],
    );
    browser.click("#summary-2");
    assert_has(&browser.text(".build.shown"), &[HOSTILE, "Along"]);
    browser.keys("#search", "water");
    assert_has(
        &browser.text("#found"),
        &["Pallet P1: 48 pieces each, step", "→ Vehicle 1: 2 pallets, step", "Pallet P2: 14 pieces"],
    );
    assert_eq!(browser.errors(), json!([]));

    let Some(pages) = print(&desk, &browser, A4) else { return };
    let sheets: Vec<_> = pages.iter().filter(|page| page.contains("Layer")).collect();
    assert_eq!(sheets.len(), 2);
    assert_has(sheets[0], &["PalletP1:eur", "Layers2,4"]);
}

#[test]
fn a_broken_pallet_shows_where_there_is_no_vehicle() {
    let desk = order();
    let mut answer = desk.run("pack r.json --format json").json();
    answer["plan"]["builtPallets"][0]["weightG"] = json!("1");
    assert_has(
        &desk.write("a.json", answer).run("draw r.json a.json --html p.html").ok().err,
        &["breaks rules"],
    );
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    assert_has(&browser.text("#verdict"), &["Do not load: 1 violation.", "on 3 pallets"]);
    assert_has(&browser.text("#violations"), &["Pallet P1: It weighs 265 kg"]);
    assert_eq!((browser.eval("$$('.build').length"), browser.errors()), (json!(2), json!([])));
}

/// A pallet in a truck, with an upright carton and a second one on its side at `x`.
fn two_cartons(x: u32) -> Desk {
    let kettle = json!({
        "id": "kettle", "lengthMm": 400, "widthMm": 300, "heightMm": 200, "weightG": 5000, "quantity": 2,
        "verticalSides": ["SIDE_WIDTH", "SIDE_HEIGHT"], "palletIds": ["eur"],
    });
    let mut tipped = placement("kettle", [x, 0, 0], [400, 200, 300]);
    tipped["verticalSide"] = json!("SIDE_WIDTH");
    let cartons = [placement("kettle", [0; 3], [400, 300, 200]), tipped];
    let load = json!({"vehicleId": "20ft", "placements": [placement("P1", [0; 3], [1200, 800, 444])]});
    let pallet = json!({"id": "P1", "palletId": "eur", "quantity": 1, "placements": cartons});
    let desk = Desk::new();
    desk.write("r.json", json!({"order": {"items": [kettle]}, "vehicles": [{"preset": "20ft"}], "pallets": [{"preset": "eur"}]}));
    desk.write("a.json", json!({"plan": {"loads": [load], "builtPallets": [pallet]}}));
    desk.run("draw r.json a.json --html p.html").ok();
    desk
}

#[test]
fn cartons_have_steps_with_their_pose_and_size_and_ticks() {
    let desk = two_cartons(400);
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    browser.click("#summary-1");
    browser.click("#forward");
    browser.click("#done");
    assert_has(
        &browser.text("#step"),
        &["Step 1.2", "On its side", "400 mm along the deck", "400 × 200 × 300 mm"],
    );
    assert_has(&browser.text(".shown .layers"), &["1 × kettle on its side"]);
    assert_has(&browser.text(".shown tr[data-part='1']"), &["on its side", "400 × 200 × 300"]);
    assert_eq!((browser.text("#progress-1"), browser.errors()), ("1 of 2 pieces done".to_owned(), json!([])));
}

#[test]
fn cartons_that_overlap_are_linked_and_mark_their_vehicle() {
    let desk = two_cartons(300);
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    assert_has(
        &browser.text("#violations"),
        &["Pallet P1:", "(step 1.2, piece 2) overlaps \"kettle\" (step 1.1, piece 1)"],
    );
    assert_has(&browser.text("#summary-0"), &["⚠ Pallet P1"]);
    assert_has(&browser.text(".shown .notice"), &["Do not load", "It carries Pallet P1"]);
    browser.click("#violations a");
    assert_has(&browser.text(".shown h2"), &["Pallet P1"]);
    assert_has(&browser.text("#details"), &["Go to step 1.1", "Go to step 1.2"]);
    assert_eq!(browser.errors(), json!([]));
}
