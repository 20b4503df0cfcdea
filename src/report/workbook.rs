//! A plan as an Excel workbook: its vehicles, what each carries, every piece's place, and what is left behind.

use std::io::{self, Write};

use rust_xlsxwriter::{Color, DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use super::pallets::contents;
use super::words::plain_name;
use super::{Measures, Report, exact_place};
use crate::api::{stray_violations, v1};
use crate::model::decimals;

/// Excel's limit on a cell is 32,767 letters, some of which count twice.
const MOST_LETTERS: usize = 16_000;
const WIDEST_COLUMN: usize = 60;

/// Text is stored as text, so no cell can become a formula.
#[derive(Clone)]
enum Cell {
    Text(String),
    Number(Option<f64>),
}

fn text(text: &str) -> Cell {
    Cell::Text(text.chars().take(MOST_LETTERS).collect())
}

fn number(number: impl Into<f64>) -> Cell {
    Cell::Number(Some(number.into()))
}

fn stop(stop: Option<u32>) -> Cell {
    Cell::Number(stop.filter(|&stop| stop > 0).map(f64::from))
}

impl Report<'_> {
    pub fn write_workbook(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.workbook().map_err(io::Error::other)?)
    }

    fn workbook(&self) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        // With no clock in it, one plan always gives the same bytes.
        let properties = DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?);
        book.set_properties(&properties.set_title(self.order_id));
        let (length, weight) = (self.measures.length_unit(), if self.measures.pounds { "lb" } else { "kg" });
        let loads = || (1_u32..).zip(&self.plan.loads);
        let item = "Item|Name|Stop|Pickup stop";
        let sizes = ["Length", "Width", "Height"].map(|side| format!("{side} ({length})")).join("|");
        let places = |sides: [&str; 3]| sides.map(|side| format!("{side} ({length})")).join("|");
        let piece = |sides| format!("Piece|{item}|{}|{sizes}|Vertical side|Weight ({weight})", places(sides));

        // A plan that must not be loaded opens on the reasons.
        let violations = self.plan.loads.iter().flat_map(|load| &load.violations);
        let violations = violations
            .map(|it| (it.load, &*it.message))
            .chain(stray_violations(self.plan).map(|it| (None, it)));
        table(&mut book, "Do not load", "Vehicle|Violation", violations.map(finding))?;
        let titles = format!("Vehicle|Type|Pieces|Full (%)|Weight ({weight})|Payload (%)|Loading metres");
        table(&mut book, "Vehicles", &titles, loads().map(|(index, load)| self.vehicle_row(index, load)))?;
        let lines = loads().flat_map(|(index, load)| {
            let line =
                move |(id, count)| [vec![number(index)], self.item_cells(id), vec![number(count)]].concat();
            contents(&load.placements).into_iter().map(line)
        });
        table(&mut book, "Cargo", &format!("Vehicle|{item}|Pieces"), lines)?;
        let pieces = loads().flat_map(|(index, load)| self.piece_rows(vec![number(index)], &load.placements));
        let titles = format!("Vehicle|{}|Beams ({length})", piece(["From cab", "From left", "From floor"]));
        table(&mut book, "Pieces", &titles, pieces)?;
        let cartons = self.plan.built_pallets.iter().flat_map(|pallet| {
            let head = vec![text(&pallet.id), text(&pallet.pallet_id), number(pallet.quantity)];
            self.piece_rows(head, &pallet.placements)
        });
        table(
            &mut book,
            "Pallets",
            &format!("Pallet|Deck|Build|{}", piece(["Along", "Across", "Up"])),
            cartons,
        )?;
        let left = self.plan.unplaced.iter().map(|left| {
            [self.item_cells(&left.item_id), vec![number(left.quantity), text(&left.message)]].concat()
        });
        table(&mut book, "Left behind", &format!("{item}|Pieces|Reason"), left)?;
        let warnings = self.plan.warnings.iter().filter(|it| it.kind != 0).map(|it| (it.load, &*it.message));
        let warnings = self.list_warnings.iter().map(|it| (None, it.as_str())).chain(warnings);
        table(&mut book, "Warnings", "Vehicle|Warning", warnings.map(finding))?;
        book.save_to_buffer()
    }

    fn weight_cell(&self, grams: Option<f64>) -> Cell {
        Cell::Number(
            grams.map(|grams| if self.measures.pounds { Measures::in_pounds(grams) } else { grams / 1000.0 }),
        )
    }

    fn item_cells(&self, id: &str) -> Vec<Cell> {
        let item = self.item(id);
        vec![text(id), text(&item.name), stop(item.stop), stop(item.pickup_stop)]
    }

    fn vehicle_row(&self, index: u32, load: &v1::Load) -> Vec<Cell> {
        let figures = load.figures.clone().unwrap_or_default();
        vec![
            number(index),
            text(&load.vehicle_id),
            number(figures.pieces),
            number(decimals(figures.volume_percent, 1)),
            self.weight_cell(Some(figures.weight_g as f64)),
            Cell::Number(figures.weight_percent.map(|percent| decimals(percent, 1))),
            number(decimals(figures.loading_metres, 2)),
        ]
    }

    fn piece_rows(&self, head: Vec<Cell>, pieces: &[v1::Placement]) -> impl Iterator<Item = Vec<Cell>> {
        (1_u32..).zip(pieces).map(move |(index, piece)| {
            let length = |mm: f64| number(self.measures.length(mm));
            let mut row = [head.clone(), vec![number(index)], self.item_cells(&piece.item_id)].concat();
            row.extend(exact_place(piece).concat().into_iter().map(length));
            row.push(text(&plain_name(piece.vertical_side().as_str_name(), "SIDE_")));
            row.push(self.weight_cell(self.item(&piece.item_id).weight_g.map(f64::from)));
            row.extend((piece.bedding_length_mm > 0).then(|| length(piece.bedding_length_mm.into())));
            row
        })
    }
}

fn finding((load, message): (Option<u32>, &str)) -> Vec<Cell> {
    vec![Cell::Number(load.map(|load| f64::from(load) + 1.0)), text(message)]
}

/// Adds a sheet, unless it would have no rows. Bars part its titles.
fn table(
    book: &mut Workbook,
    name: &str,
    titles: &str,
    rows: impl Iterator<Item = Vec<Cell>>,
) -> Result<(), XlsxError> {
    let mut rows = rows.peekable();
    if rows.peek().is_none() {
        return Ok(());
    }
    let sheet = book.add_worksheet().set_name(name)?;
    let heading = Format::new().set_bold().set_background_color(Color::RGB(0xe9edf2));
    sheet.write_row_with_format(0, 0, titles.split('|'), &heading)?;
    let (mut widths, mut last): (Vec<_>, _) = (titles.split('|').map(str::len).collect(), 0);
    for (row, cells) in (1..).zip(rows) {
        for ((column, cell), width) in (0..).zip(cells).zip(&mut widths) {
            match cell {
                Cell::Text(text) => {
                    *width = text.chars().count().min(WIDEST_COLUMN).max(*width);
                    sheet.write_string(row, column, text)?
                }
                Cell::Number(number) => sheet.write(row, column, number)?,
            };
        }
        last = row;
    }
    for (column, &width) in (0..).zip(&widths) {
        // The rest is room for the filter's button.
        sheet.set_column_width(column, width as f64 + 4.0)?;
    }
    sheet.autofilter(0, 0, last, widths.len() as u16 - 1)?.set_freeze_panes(1, 0)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0)?;
    Ok(())
}
