//! What only workbooks have, and files that pose as one.

use std::cell::Cell;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

/// LibreOffice saved one workbook in three formats. Each sheet has one thing to show.
const FORMATS: [&[u8]; 3] =
    [include_bytes!("formats.xlsx"), include_bytes!("formats.ods"), include_bytes!("formats.xls")];

fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

fn fill(file: &[u8], meter: &Meter) -> Result<(), Problem> {
    PackingList::default().fill(file, &Hints::default(), meter)
}

#[test]
fn a_unit_in_a_number_format_counts() {
    for file in FORMATS {
        let list = read(file, "--sheet Units");
        let facts: Vec<_> =
            list.items.iter().map(|item| (size(item), item.weight_g(), item.quantity())).collect();
        assert_eq!(facts, [([1220, 1016, 1334], 5557, 7), ([1200, 800, 950], 1_150_000, 2)]);
    }
}

/// One sheet with a header and one row, whose length is 48 in the format `0 "in"`. The row's last cells name no column.
fn binary_workbook(quantity: (u16, f64)) -> Vec<u8> {
    let record = |kind: u16, data: &[&[u8]]| {
        let (kind, data) = (
            if kind < 0x80 { vec![kind as u8] } else { vec![kind as u8 | 0x80, (kind >> 7) as u8] },
            data.concat(),
        );
        [kind, vec![data.len() as u8], data].concat()
    };
    let text = |text: &str| {
        let letters = text.encode_utf16().flat_map(u16::to_le_bytes);
        Vec::from_iter((text.len() as u32).to_le_bytes().into_iter().chain(letters))
    };
    let [zero, one, two] = [0_u32, 1, 2].map(u32::to_le_bytes);
    let style = |format: u16| record(0x2F, &[&[0; 2], &format.to_le_bytes(), &[0; 12]]);
    let formats = [record(0x267, &[&one]), record(0x2C, &[&164_u16.to_le_bytes(), &text(r#"0 "in""#)])];
    let styles = [formats.concat(), style(0), record(0x269, &[&two]), style(0), style(164)];
    let titles =
        ["Qty", "Length", "Width (cm)", "Height (cm)"].map(|title| record(0x11, &[&zero, &text(title)]));
    let size = |style: &[u8], size: f64| record(0x10, &[style, &size.to_le_bytes()]);
    let count = record(quantity.0, &[&zero, &zero, &quantity.1.to_le_bytes(), &[0; 10]]);
    let row = [record(0, &[&one]), count, size(&one, 48.0), size(&zero, 80.0), size(&zero, 90.0)];
    let start =
        [record(0x94, &[&zero, &one, &zero, &3_u32.to_le_bytes()]), record(0x91, &[]), record(0, &[&zero])];
    let sheet = [start.concat(), titles.concat(), row.concat(), record(0x92, &[]), record(0x82, &[])];
    let book =
        [record(0x9C, &[&zero, &one, &text("r1"), &text("List")]), record(0x90, &[]), record(0x84, &[])];
    let relations = r#"<Relationships><Relationship Id="r1" Target="worksheets/a.bin"/></Relationships>"#;
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("xl/workbook.bin", book.concat()),
        ("xl/_rels/workbook.bin.rels", relations.into()),
        ("xl/styles.bin", styles.concat()),
        ("xl/worksheets/a.bin", sheet.concat()),
    ] {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(&content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_binary_workbook_has_its_number_formats_and_its_formulas() {
    let (number, formula) = (0x05, 0x09);
    for kind in [number, formula] {
        let item = &read(binary_workbook((kind, 7.0)), "").items[0];
        assert_eq!((size(item), item.quantity()), ([1220, 800, 900], 7));
    }
    let problem = fill(&binary_workbook((formula, 0.0)), &Meter::local()).unwrap_err();
    assert!(problem.message().contains("formula"), "{problem}");
}

#[test]
fn dates_stay_different_from_each_other() {
    for file in FORMATS {
        let groups: Vec<_> = read(file, "--sheet Dates").items.into_iter().map(|item| item.group).collect();
        assert_eq!(groups, ["2031-03-01", "2031-03-08", "2031-03-01"]);
    }
}

#[test]
fn a_formula_that_failed_is_refused_in_any_column_that_is_read() {
    for file in FORMATS {
        assert_refused(file, "--sheet Lookup", &["row 3, column E", "#N/A"]);
        assert_eq!(read(file, "--sheet Lookup --column ignore=E").pieces(), 2);
    }
    for error in ["#N/A", "#REF!", "#DIV/0!", "#NV", "#ЗНАЧ!", "Err:502", "#####"] {
        for column in ["SKU", "Stop", "Group", "Max top load (kg)"] {
            assert_refused(
                format!("Size cm,{column}\n9x9x9,{error}"),
                "",
                &["row 2, column B", "when it fails"],
            );
        }
    }
    assert_eq!(ids(&read("Size cm,SKU\n9x9x9,#12", "")), ["#12"]);
}

#[test]
fn formulas_that_give_nothing_are_empty_cells() {
    for file in FORMATS {
        let list = read(file, "--sheet Template");
        let facts: Vec<_> =
            list.items.iter().map(|item| (item.weight_g(), item.quantity(), item.stop)).collect();
        assert_eq!((ids(&list), facts), (vec!["A & B", "C"], vec![(8000, 2, None), (8000, 0, None)]));
        assert_eq!(warnings(file, "--sheet Template"), [""; 0]);
    }
}

#[test]
fn a_column_past_the_last_is_refused() {
    for file in &FORMATS[..2] {
        assert_refused(file, "--sheet Wide", &["row 1, column KN", "at most 256 columns"]);
    }
    let gap = ",".repeat(256);
    assert_refused(format!("Size cm{gap}Stackable\n9x9x9{gap}no"), "", &["row 1, column IW"]);
    assert_clean(CLEAN.replace('\n', &format!("{gap}\n")), "");
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    for file in FORMATS {
        assert!(!try_read(file, "").unwrap_err().to_string().contains("Hidden"));
        assert_eq!(read(file, "--sheet Hidden").pieces(), 1);
    }
}

#[test]
fn other_files_under_a_workbooks_name_are_named() {
    let mut old = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    old.create_stream("Workbook").unwrap().write_all(&[0x09, 0x08, 2, 0, 0, 6, 0x2F, 0, 2, 0, 1, 0]).unwrap();
    old.flush().unwrap();
    for (file, cause) in [
        (&b"<html><table><tr><td>SKU</td></tr></table></html>"[..], "a web page"),
        (b"\xEF\xBB\xBF\r\n<TABLE border=1><TR><TD>SKU", "a web page"),
        (b"<?xml version=\"1.0\"?>\n<Workbook><Worksheet><Table>", "this is XML"),
        (b"%PDF-1.7\n\xE2\xE3", "a PDF"),
        (include_bytes!("password.xlsx"), "has a password"),
        (&zipped("META-INF/manifest.xml", "<manifest:encryption-data/>"), "has a password"),
        (old.into_inner().get_ref(), "has a password"),
    ] {
        assert_refused(file, "", &[cause]);
    }
}

#[test]
fn only_cells_that_hold_something_count() {
    let capacity = Capacity { cells: 200, ..Capacity::SERVER };
    fill(include_bytes!("distant-cell.ods"), &Meter::new(capacity, &|_| true)).unwrap();
}

#[test]
fn a_small_file_that_stands_for_much_is_over_the_limit() {
    let repeated = |text: &str| {
        let cell = format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
        let row =
            format!("<table:table-row table:number-rows-repeated=\"999999999\">{cell}</table:table-row>");
        zipped("content.xml", &format!("<table:table table:name=\"S\">{row}</table:table>"))
    };
    let capacity = Capacity { file_bytes: 1 << 20, unpacked_bytes: 1 << 20, cells: 5000 };
    for (file, limit) in [
        (repeated("a"), "5000 cells"),
        (repeated(&"a".repeat(1000)), "unpacks to more"),
        (zipped("xl/sharedStrings.xml", &" ".repeat(2 << 20)), "unpacks to more"),
        (format!("{}a\n", ",".repeat(200)).repeat(30).into_bytes(), "5000 cells"),
        (vec![b'a'; 2 << 20], "over the limit of 1 MiB"),
    ] {
        let problem = fill(&file, &Meter::new(capacity, &|_| true)).unwrap_err();
        assert!(problem.is_over_limit && problem.text.contains(limit), "{problem}");
    }
}

#[test]
fn a_part_is_not_read_past_the_size_that_it_states() {
    let mut file = zipped("content.xml", &" ".repeat(100_000));
    let places: Vec<_> =
        (0..file.len() - 4).filter(|&at| file[at..at + 4] == 100_000_u32.to_le_bytes()).collect();
    places.into_iter().for_each(|at| file[at..at + 4].copy_from_slice(&100_u32.to_le_bytes()));
    assert_refused(file, "", &["cannot be read", "larger than its declared"]);
}

#[test]
fn a_reading_that_is_given_up_at_any_pause_has_no_answer() {
    for content in [CLEAN.as_bytes(), include_bytes!("distant-cell.ods")] {
        let request = crate::api::v1::ReadListRequest { content: content.to_vec(), options: None };
        let is_answered = |most: usize| {
            let pauses = Cell::new(0);
            let watch = |_| pauses.replace(pauses.get() + 1) < most;
            let answer = answer(&request, &Meter::new(Capacity::SERVER, &watch));
            assert_eq!(answer.is_ok(), pauses.get() <= most);
            answer.is_ok_and(|answer| answer.order.is_some())
        };
        assert!((0..10_000).position(is_answered).is_some_and(|pauses| pauses > 5));
    }
}
