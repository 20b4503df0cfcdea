//! Planning the rest around pinned pieces.

use serde_json::json;

use super::adjust::van;
use super::{App, cell, until_idle};
use crate::browser::key::SELECT_ALL;

#[test]
fn a_pinned_piece_and_what_it_rests_on_stay_through_a_new_plan_and_a_saved_file() {
    let Some(app) = App::with(van()) else { return };
    let browser = &app.browser;
    browser.keys("#canvas", "2n");
    browser.keys("#place-0", &format!("{SELECT_ALL}700\t"));
    until_idle(browser);
    browser.keys("#canvas", "1");
    browser.eval("$$('#contents button').find((line) => line.innerText.includes('box')).click()");
    browser.click("#pin");
    assert_eq!([browser.text("#pins h2"), browser.text("#plan-load")], ["Pinned 2", "Plan the rest"]);

    app.press("#plan-load");
    assert_eq!((browser.text("#toast"), browser.eval("$('#adjust').hidden")), (String::new(), json!(false)));
    assert_eq!(app.places()[0][..2], ["box 700 0 500", "crate 700 0 0"]);

    // A late change to the order leaves them too, and the new piece asks for the door.
    browser.click("#tab-plan");
    browser.keys(&cell(2, "quantity"), &format!("{SELECT_ALL}2"));
    browser.click("tr:nth-child(3) .item-rules");
    browser.click(&cell(2, "atDoor"));
    browser.click("#form-done");
    browser.click("#tab-adjust");
    app.press("#update");
    let places = app.places().remove(0);
    assert!(places.len() == 4 && places[..2] == ["box 700 0 500", "crate 700 0 0"], "{places:?}");
    assert_eq!(app.saved()["plan"]["loads"][0]["placements"][3]["itemId"], "vase");

    app.desk.write("kept.json", app.saved());
    browser.click("#unpin");
    app.open("kept.json");
    assert_eq!((browser.text("#pins h2"), app.errors()), ("Pinned 2".to_owned(), json!([])));

    // A crate of another size is no longer the one that was pinned. The line that Enter adds is no cargo.
    browser.click("#tab-plan");
    browser.keys(&cell(0, "lengthMm"), &format!("{SELECT_ALL}650"));
    browser.keys(&cell(2, "quantity"), "\n");
    app.press("#plan-load");
    assert!(browser.text("#toast").contains("pins are gone"), "{}", browser.text("#toast"));
    assert_eq!((app.places().concat().len(), browser.text("#plan-load")), (4, "Plan again".to_owned()));
}
