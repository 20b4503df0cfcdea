//! The loader's words in other languages.

use serde_json::json;

use super::tour::tour;
use crate::browser::Browser;
use crate::support::assert_has;

#[test]
fn the_steps_and_the_sheet_are_in_the_language_asked_for() {
    let desk = tour();
    desk.run("draw r.json a.json --html p.html --language tlh")
        .fails(2, &["\"tlh\" is no language", "de, es"]);
    desk.run("draw r.json a.json --html p.html --language de").ok();
    let Some(browser) = Browser::open(&desk, "p.html", &[]) else { return };
    browser.click("#back");
    assert_has(
        &browser.text("#step"),
        &["Schritt 2 von 2", "Aufrecht, längs", "4000 mm ab Stirnwand", "0,5 kg"],
    );
    assert_has(
        &browser.text(".shown"),
        &["Fahrzeug 1", "Wand 1 Von der Tür", "von 3 000 kg", "Entladen an Stopp 1"],
    );
    assert_eq!((browser.eval("document.documentElement.lang"), browser.errors()), (json!("de"), json!([])));
}
