//! From a pasted list to an edited, saved and reopened plan, and its documents.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use serde_json::json;

use super::{App, cell};
use crate::browser::key::{DELETE, SELECT_ALL};
use crate::support::assert_has;

const LIST: &str = "SKU\tDescription\tQty\tSize\tWeight (kg)\tColour\n\
                    =SF\t<img src=x>\t4\t158x88x66\t41\tred\n\
                    AC\tArmchair\t6\t82x78x71\t19,5\tblue\n";

#[test]
fn a_pasted_list_is_planned_edited_saved_and_opened_again() {
    let Some(app) = App::start() else { return };
    let browser = &app.browser;
    app.paste(LIST);
    assert_has(&browser.text("#import .notice"), &["has no unit"]);
    assert_eq!(browser.text("#import .at-fault"), "158x88x66");
    browser.eval("$$('#import .choices button').find((choice) => choice.innerText.endsWith(' cm')).click()");
    app.until_list_is_read();
    assert_has(&browser.text("#import .notice"), &["2 lines · 10 pieces"]);
    let kinds = browser.eval("$$('#import select').map((column) => column.value).slice(0, 5)");
    assert_eq!(kinds, json!(["id", "name", "quantity", "dimensions", "weight"]));
    browser.click("#add-cargo");

    browser.keys(&cell(1, "quantity"), &format!("{SELECT_ALL}8"));
    app.add_vehicle("7.5t-box");
    app.press("#plan-load");
    assert_has(&browser.text("#summary"), &["Vehicles 1 Pieces 12", "Weight 320 kg", "All loaded"]);

    // The last piece to go in has nothing on it.
    let planned = app.places();
    browser.keys("#canvas", &format!("b{DELETE}"));
    browser.until("$('#standing').innerText", "1 piece left behind");
    let edited = app.places();
    assert_eq!(edited[0].len(), 11);
    app.press("#undo");
    assert_eq!(app.places(), planned);
    app.press("#redo");
    app.reload();
    assert_eq!(app.places(), edited);

    app.desk.write("kept.json", app.saved());
    browser.click("#file-menu");
    browser.until("$('#new') !== null", true);
    browser.click("#new");
    assert_has(&browser.text("#cargo"), &["Try a sample order"]);
    app.open("kept.json");
    assert_eq!((app.places(), browser.text("#standing")), (edited, "1 piece left behind".to_owned()));

    browser.click("#tab-handover");
    browser.click("#language [value=pl]");
    browser.until("$('#preview').contentDocument.querySelector('.live #step h3')?.innerText", "Cały ładunek");
    assert_has(&String::from_utf8(app.download("#export-page", ".html")).unwrap(), &["<html lang=\"pl\">"]);
    let csv = String::from_utf8(app.download("#export-csv", ".csv")).unwrap();
    assert!(
        csv.starts_with("\u{feff}vehicle_no") && csv.contains("'=SF") && csv.lines().count() == 12,
        "{csv}"
    );
    let mut workbook = Xlsx::new(Cursor::new(app.download("#export-workbook", ".xlsx"))).unwrap();
    let pieces = workbook.worksheet_range("Pieces").unwrap();
    assert!(pieces.height() == 12 && pieces.rows().any(|row| row[2] == "=SF"));
    assert_eq!(workbook.worksheet_range("Left behind").unwrap().height(), 2);
    assert_eq!((browser.eval("$$('img').length"), app.errors()), (json!(0), json!([])));
}

#[test]
fn an_order_in_inches_keeps_its_exact_sizes_through_an_edit() {
    let Some(app) = App::start() else { return };
    let browser = &app.browser;
    app.paste("SKU\tQty\tLength (in)\tWidth (in)\tHeight (in)\tWeight (lb)\nA\t2\t48\t40.25\t60\t100\n");
    browser.click("#add-cargo");
    let shown = "['lengthMm', 'widthMm', 'weightG'].map((key) => $(`[data-path$='0.${key}']`).value)";
    assert_eq!(browser.eval(shown), json!(["48", "40.25", "100"]));
    browser.keys(&cell(0, "heightMm"), &format!("{SELECT_ALL}60 1/8"));
    app.add_vehicle("us-26ft-box");
    app.press("#plan-load");

    browser.keys("#canvas", "b");
    browser.keys("#place-0", &format!("{SELECT_ALL}200.5\t"));
    browser.until("$('#toast').innerText.includes('Moved')", true);
    app.press("#turn");
    assert_has(&browser.text("#toast"), &["Turned"]);
    let saved = app.saved();
    assert_eq!(saved["request"]["order"]["items"][0]["exactSize"]["height"], 60.125);
    for piece in saved["plan"]["loads"][0]["placements"].as_array().unwrap() {
        assert_eq!(piece["exact"]["heightMm"], 1527.175);
    }
    assert_has(&browser.text("#summary"), &["200 lb", "All loaded"]);
}
