//! An XLSB workbook. calamine reads its cells, but keeps their number formats to itself.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, BufReader, Read};

use calamine::{Reader, Xlsb};
use quick_xml::events::Event;
use zip::ZipArchive;

use super::ods::attribute;
use super::sheet::Sheet;
use super::workbook::{Paced, Picker, unreadable};
use super::xls::{long, word};
use crate::lists::Problem;
use crate::lists::meter::Meter;
use crate::lists::table::Table;

pub const WORKBOOK: &str = "xl/workbook.bin";

const ROW: u32 = 0x00;
const FIRST_CELL: u32 = 0x01;
const FIRST_FORMULA: u32 = 0x08;
const LAST_CELL: u32 = 0x0B;
/// These name no column: each follows the cell before it.
const FIRST_SHORT_CELL: u32 = 0x0C;
const LAST_SHORT_CELL: u32 = 0x12;
const FORMAT: u32 = 0x2C;
const STYLE: u32 = 0x2F;
const SHEET: u32 = 0x9C;
const CELL_STYLES: u32 = 0x269;

/// Of one record. It is enough for any format's code.
const KEPT_BYTES: u64 = 1024;

pub fn read<'a>(
    file: Paced<'a>,
    mut archive: ZipArchive<Paced>,
    picker: &mut Picker,
    meter: &Meter,
) -> Result<Vec<Table>, Problem> {
    let workbook = Xlsb::new(file).map_err(unreadable)?;
    let (styles, parts) = (Styles::new(&mut archive)?, sheet_parts(&mut archive)?);
    let archive = RefCell::new(archive);
    picker.read(workbook, meter, |workbook: &mut Xlsb<Paced<'a>>, index, name, sheet| {
        sheet.merged = workbook.merge_cells_by_sheet_name(name).map_err(unreadable)?;
        let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
        while let Some(cell) = reader.next_cell().map_err(unreadable)? {
            sheet.set(cell.get_position(), &cell.get_value().clone().into())?;
        }
        let part = parts.get(index).ok_or_else(|| unreadable("a sheet is missing"))?;
        styles.apply(archive.borrow_mut().by_name(part).map_err(unreadable)?, sheet)
    })
}

#[derive(Default)]
struct Styles {
    codes: HashMap<u16, String>,
    /// The number of each style's code.
    numbers: Vec<Option<u16>>,
}

impl Styles {
    fn new(archive: &mut ZipArchive<Paced>) -> Result<Self, Problem> {
        let mut styles = Self::default();
        let Ok(part) = archive.by_name("xl/styles.bin") else { return Ok(styles) };
        each_record(part, |kind, data| {
            match kind {
                FORMAT => styles.codes.extend(word(data, 0).zip(text(data, 2))),
                // Those so far were the named styles, which no cell refers to.
                CELL_STYLES => styles.numbers.clear(),
                STYLE => styles.numbers.push(word(data, 2)),
                _ => {}
            }
            Ok(())
        })?;
        Ok(styles)
    }

    /// Gives each cell its format, and marks those that hold a formula.
    fn apply(&self, part: impl Read, sheet: &mut Sheet) -> Result<(), Problem> {
        let (mut row, mut next_column) = (0, 0);
        each_record(part, |kind, data| {
            let (column, style) = match kind {
                ROW => {
                    (row, next_column) = (long(data, 0).unwrap_or(0) as u32, 0);
                    return Ok(());
                }
                FIRST_CELL..=LAST_CELL => (long(data, 0).unwrap_or(0) as u32, long(data, 4)),
                FIRST_SHORT_CELL..=LAST_SHORT_CELL => (next_column, long(data, 0)),
                _ => return Ok(()),
            };
            next_column = column.saturating_add(1);
            if (FIRST_FORMULA..=LAST_CELL).contains(&kind) {
                sheet.set_formula((row, column), "…")?;
            }
            let number = style.and_then(|style| *self.numbers.get(style & 0xFF_FFFF)?);
            let code = number.and_then(|number| self.codes.get(&number));
            code.map_or(Ok(()), |code| sheet.format((row, column), code))
        })
    }
}

/// Each sheet's file in the archive, in the workbook's order.
fn sheet_parts(archive: &mut ZipArchive<Paced>) -> Result<Vec<String>, Problem> {
    let relations = archive.by_name("xl/_rels/workbook.bin.rels").map_err(unreadable)?;
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(relations)), Vec::new());
    let mut targets = HashMap::new();
    loop {
        match xml.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(tag) | Event::Empty(tag) => {
                targets.extend(attribute(&tag, "Id").zip(attribute(&tag, "Target")))
            }
            Event::Eof => break,
            _ => {}
        }
        buffer.clear();
    }
    drop(xml);
    let mut parts = Vec::new();
    each_record(archive.by_name(WORKBOOK).map_err(unreadable)?, |kind, data| {
        let target = text(data, 8).filter(|_| kind == SHEET).and_then(|id| targets.remove(&id));
        parts.extend(target.map(|target| format!("xl/{target}")));
        Ok(())
    })?;
    Ok(parts)
}

/// Shows each record's kind, and the start of its data.
fn each_record(
    part: impl Read,
    mut show: impl FnMut(u32, &[u8]) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let (mut part, mut data) = (BufReader::new(part), Vec::new());
    while let Some((kind, length)) = number(&mut part, 2)?.zip(number(&mut part, 4)?) {
        let mut record = part.by_ref().take(length.into());
        data.clear();
        record.by_ref().take(KEPT_BYTES).read_to_end(&mut data).map_err(unreadable)?;
        io::copy(&mut record, &mut io::sink()).map_err(unreadable)?;
        show(kind, &data)?;
    }
    Ok(())
}

/// Seven bits to a byte, the lowest first. `None` at the end of the part.
fn number(part: &mut impl Read, most_bytes: u32) -> Result<Option<u32>, Problem> {
    let (mut number, mut byte) = (0, [0]);
    for index in 0..most_bytes {
        if part.read(&mut byte).map_err(unreadable)? == 0 {
            return Ok(None);
        }
        number |= u32::from(byte[0] & 0x7F) << (7 * index);
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(Some(number))
}

/// A count of letters, and then those in UTF-16.
fn text(data: &[u8], at: usize) -> Option<String> {
    let letters = data.get(at + 4..)?.get(..long(data, at)?.checked_mul(2)?)?;
    Some(encoding_rs::UTF_16LE.decode_without_bom_handling(letters).0.into_owned())
}
