//! Where the picture is seen from, and the names in it.

use serde_json::json;

use crate::browser::Browser;
use crate::browser::key::RIGHT;
use crate::support::{Desk, assert_has};

#[test]
fn a_trailer_that_loads_from_the_right_is_drawn_from_there_and_stays_in_view() {
    let crates = json!({"id": "crate", "name": "Pumps", "lengthMm": 3400, "widthMm": 2400, "heightMm": 2600, "quantity": 4});
    let zone = json!({"id": "chilled", "lengthMm": 4000, "widthMm": 2400, "heightMm": 2700});
    let trailer = json!({"id": "t", "lengthMm": 13600, "widthMm": 2400, "heightMm": 2700, "access": ["ACCESS_RIGHT"], "zones": [zone]});
    let desk = Desk::new();
    desk.write("r.json", json!({"order": {"items": [crates]}, "vehicles": [trailer]}));
    desk.run("pack r.json --effort 5 --html p.html").ok();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    assert_has(&browser.text(".wall h3"), &["From the right"]);
    let [cab, _, door, _] = browser.ends();
    assert!(door < cab, "{door} {cab}");
    assert_eq!(browser.text(".pin.zone"), "chilled");
    browser.mouse("#canvas", &[[30.0, 0.0]], false);
    assert_has(&browser.text(".tip"), &["crate Pumps", "step 1"]);

    browser.click("#from-door");
    let half = ["clientWidth", "clientHeight"]
        .map(|side| browser.eval(&format!("$('#canvas').{side} / 2")).as_f64().unwrap());
    for _ in 0..4 {
        browser.keys("#canvas", &RIGHT.repeat(3));
        let ends = browser.ends();
        assert!((0..4).all(|index| ends[index].abs() < half[index % 2]), "{ends:?}");
    }
    assert_eq!(browser.errors(), json!([]));
}
