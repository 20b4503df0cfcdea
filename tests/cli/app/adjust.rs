//! Moving pieces by mouse, finger and keyboard.

use serde_json::{Value, json};

use super::{App, until_idle};
use crate::browser::key::{ENTER, RIGHT};
use crate::support::{assert_has, placement};

/// A van of 4 by 2 m, with a box on a crate at the cab, and a fragile vase further back.
pub fn van() -> Value {
    let item = |id: &str, [length, width, height]: [u32; 3], quantity: u32| json!({"id": id, "lengthMm": length, "widthMm": width, "heightMm": height, "weightG": 9000, "quantity": quantity});
    let (large, small) = ([1000, 1000, 500], [1000, 600, 500]);
    let mut items = [item("crate", large, 1), item("box", small, 1), item("vase", large, 1)];
    items[2]["maxTopLoadG"] = json!(0);
    let pieces = [
        placement("crate", [0; 3], large),
        placement("box", [0, 0, 500], small),
        placement("vase", [2000, 0, 0], large),
    ];
    json!({
        "order": {"items": items},
        "vehicles": [{"id": "van", "lengthMm": 4000, "widthMm": 2000, "heightMm": 2000}],
        "options": {"effort": 20},
        "plan": {"loads": [{"vehicleId": "van", "placements": pieces}]},
    })
}

/// From above, the pixels of these points of the van's floor.
fn from_above<const N: usize>(app: &App, points: [[f64; 2]; N]) -> [[f64; 2]; N] {
    app.browser.click("#from-top");
    let [cab, _, door, _] = app.browser.ends();
    let scale = (door - cab) / 4000.0;
    points.map(|[x, y]| [(x - 2000.0) * scale, (1000.0 - y) * scale])
}

fn drag(app: &App, from: [f64; 2], to: [f64; 2]) {
    app.browser.mouse("#canvas", &from_above(app, [from, [(from[0] + to[0]) / 2.0, from[1]], to]), true);
    until_idle(&app.browser);
}

#[test]
fn a_dragged_piece_snaps_settles_and_is_refused_with_the_reason() {
    let Some(app) = App::with(van()) else { return };
    let (browser, at_first) = (&app.browser, app.places());
    drag(&app, [500.0, 300.0], [2500.0, 300.0]);
    assert_has(&browser.text("#toast"), &["Refused", "\"vase\""]);
    assert_eq!(app.places(), at_first);

    // It is let go 30 mm off each neighbour.
    drag(&app, [500.0, 300.0], [530.0, 1330.0]);
    assert_eq!(app.places(), [["box 0 1000 0", "crate 0 0 0", "vase 2000 0 0"]]);
    app.press("#undo");

    // What stood on it comes down.
    drag(&app, [500.0, 800.0], [3500.0, 1800.0]);
    assert_eq!(app.places(), [["box 0 0 0", "crate 3000 1000 0", "vase 2000 0 0"]]);
    app.press("#undo");

    browser.click("#reach-stack");
    drag(&app, [500.0, 800.0], [1480.0, 800.0]);
    assert_eq!(app.places(), [["box 1000 0 500", "crate 1000 0 0", "vase 2000 0 0"]]);
    app.press("#send [value='0']");
    assert_eq!(app.places().iter().map(Vec::len).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(app.errors(), json!([]));
}

#[test]
fn the_keyboard_and_a_finger_move_pieces_too() {
    let Some(app) = App::with(van()) else { return };
    let browser = &app.browser;
    browser.click("#from-top");
    browser.keys("#canvas", &format!("nn{RIGHT}{ENTER}"));
    until_idle(browser);
    assert_eq!(app.places(), [["box 1000 0 0", "crate 0 0 0", "vase 2000 0 0"]]);
    browser.keys("#canvas", "r");
    until_idle(browser);
    assert_has(&browser.text("#chosen"), &["box", "600 × 1000 × 500 mm"]);

    browser.screen(820, 1180, true);
    let path = from_above(&app, [[2500.0, 500.0], [3000.0, 1000.0], [3520.0, 1520.0]]);
    browser.touch("#canvas", &[&path[..1]]);
    browser.touch("#canvas", &[&path]);
    until_idle(browser);
    assert_eq!(app.places()[0][2], "vase 3000 1000 0");

    app.press("#take-off");
    app.press("#bring-0 [value='0']");
    assert_has(&browser.text("#summary"), &["Pieces 3", "All loaded"]);
    assert_eq!((browser.eval("document.documentElement.scrollWidth"), app.errors()), (json!(820), json!([])));
}
