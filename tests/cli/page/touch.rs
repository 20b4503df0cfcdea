//! Fingers on a tablet and on a phone.

use serde_json::json;

use super::tour::{HOSTILE, many_lines, tour};
use crate::browser::Browser;
use crate::support::assert_has;

#[test]
fn a_tap_gives_that_piece_and_its_own_place() {
    let desk = tour();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    browser.screen(820, 1180, true);
    browser.click("#from-door");
    let [left, _, right, _] = browser.ends();
    // From the hold's middle, which is 1200 mm from the left wall and 1130 mm up.
    let tap = |[y, z]: [f64; 2]| {
        let scale = (right - left) / 2400.0;
        browser.touch("#canvas", &[&[[(y - 1200.0) * scale, (1130.0 - z) * scale]]]);
        browser.text("#details")
    };
    let place =
        "3000 mm from the cab end 1800 mm from the left wall, against the right 1000 mm above the floor";
    assert_has(&tap([2100.0, 1500.0]), &[HOSTILE, "Piece 29,", place, "1000 × 600 × 1000 mm", "<i>: &amp;"]);
    assert_has(
        &tap([200.0, 150.0]),
        &["Piece 41,", "4500 mm from the cab end Against the left wall On the floor"],
    );
    assert_eq!(tap([200.0, 2150.0]), "");
    assert_eq!(browser.errors(), json!([]));
}

#[test]
fn a_pinch_zooms_without_turning_and_the_view_stays_across_steps() {
    let desk = tour();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    browser.screen(820, 1180, true);
    let span = |[x0, y0, x1, y1]: [f64; 4]| [x1 - x0, y1 - y0];
    let home = browser.ends();
    browser.touch(
        "#canvas",
        &[&[[-50.0, 0.0], [-75.0, 0.0], [-100.0, 0.0]], &[[50.0, 0.0], [75.0, 0.0], [100.0, 0.0]]],
    );
    let zoomed = browser.ends();
    for (before, after) in span(home).into_iter().zip(span(zoomed)) {
        assert!((after / before - 2.0).abs() < 0.05, "{home:?} became {zoomed:?}");
    }

    browser.touch("#canvas", &[&[[0.0, 0.0], [-30.0, 10.0], [-60.0, 20.0]]]);
    let turned = browser.ends();
    assert!(span(turned)[0] < 0.8 * span(zoomed)[0], "{zoomed:?} became {turned:?}");
    assert_eq!(browser.text("#details"), "");
    for (button, step) in [("#forward", "Step 1"), ("#done", "Step 2"), ("#back", "Step 1")] {
        browser.touch(button, &[&[[0.0, 0.0]]]);
        browser.until(&format!("$('#step').innerText.startsWith('{step}')"), true);
        assert_eq!(browser.ends(), turned);
    }
    browser.click("#from-corner");
    assert_eq!(browser.ends(), home);
}

#[test]
fn a_phone_can_read_and_tap_it_either_way_up() {
    let desk = many_lines();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    for (width, height) in [(360, 740), (740, 360)] {
        browser.screen(width, height, true);
        browser.click(".shown tr[data-part='17'] button");
        let those = |selector: &str, test: &str| {
            let is = format!(
                "(it) => {{ const box = it.getBoundingClientRect(); return it.checkVisibility() && {test} }}"
            );
            browser.eval(&format!("$$('{selector}').filter({is}).map((it) => it.outerHTML)"))
        };
        let none = json!([]);
        assert_eq!(browser.eval("document.documentElement.scrollWidth"), width);
        assert_eq!(those("td, li, button", &format!("(box.left < 0 || box.right > {width})")), none);
        assert_eq!(
            those("button, select, label, summary, #slider", "Math.min(box.width, box.height) < 44"),
            none
        );
        let letters = "parseFloat(getComputedStyle(it).fontSize) * Math.hypot(it.getScreenCTM().a, it.getScreenCTM().b)";
        assert_eq!(those("svg text", &format!("{letters} < 10.5")), none);
        let off_screen = "(box.top < 0 || box.bottom > innerHeight + 1)";
        assert_eq!(those("#canvas, #step .what, #step .place, #stepper button", off_screen), none);

        let [x0, y0, x1, y1] = browser.ends();
        let half = |side: &str| browser.eval(&format!("$('#canvas').{side} / 2")).as_f64().unwrap();
        assert!(
            x0.abs().max(x1.abs()) < half("clientWidth") && y0.abs().max(y1.abs()) < half("clientHeight")
        );
    }
}
