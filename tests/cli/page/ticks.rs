//! What is done: for each vehicle, in every tab, and at the end.

use serde_json::json;

use super::tour::{block, draw, item, tour};
use crate::browser::Browser;
use crate::support::assert_has;

const TICKS: &str = "$$('.tick input').map((box) => box.checked)";

#[test]
fn a_double_tap_ticks_one_step_and_a_second_tab_erases_nothing() {
    let desk = tour();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    browser.click("#forward");
    browser.eval("[$('#done').click(), $('#done').click()]");
    assert_eq!(browser.eval(TICKS), json!([true, false, false, false]));
    browser.click("#forward");
    assert_has(&browser.text("#step"), &["Not loaded yet: step 2"]);

    let first = browser.second_tab();
    browser.click(".shown tr[data-part='1'] input");
    browser.turn_to(&first);
    browser.until("$('#step').innerText.includes('The load is complete')", true);

    // The other two vehicles are loaded alike.
    browser.click("#summary-1");
    browser.click(".shown .tick input");
    browser.post("/refresh", json!({}));
    assert_eq!(browser.eval(TICKS), json!([true, true, true, false]));
    assert_eq!([browser.text("#progress-1"), browser.text("#progress-2")], ["✓ Done", ""]);
    assert_eq!(browser.errors(), json!([]));
}

#[test]
fn hundreds_of_vehicles_that_share_a_sheet_still_have_their_own_ticks() {
    let size = [1000; 3];
    let desk = draw("SO-1", &[item("a", size, 300, 1)], &vec![block("a", 0, size, [1; 3]); 300]);
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    assert_eq!(browser.text(".shown h2"), "Vehicles 1–300: 7.5t-box, each loaded alike");
    browser.click(".tick input");
    browser.click("#copy :nth-child(2)");
    assert_eq!(browser.eval(TICKS), json!([false]));
    browser.click("#copy :nth-child(1)");
    assert_eq!(browser.eval(TICKS), json!([true]));
}
