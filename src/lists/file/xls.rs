//! An XLS workbook. calamine reads its cells, but keeps their number formats to itself and sets no limit on text.

use std::collections::HashMap;
use std::io::Read;

use calamine::{Reader, Xls, XlsError, XlsOptions};

use super::sheet::{Place, Sheet};
use super::workbook::{Paced, Picker, locked, unreadable};
use crate::lists::Problem;
use crate::lists::meter::Meter;
use crate::lists::table::Table;

const END: u16 = 0x000A;
const FORMULA: u16 = 0x0006;
const PASSWORD: u16 = 0x002F;
const MORE: u16 = 0x003C;
const SHEET: u16 = 0x0085;
const SMALL_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const TEXTS: u16 = 0x00FC;
const TEXT: u16 = 0x00FD;
const NUMBER: u16 = 0x0203;
const ARRAY_FORMULA: u16 = 0x0221;
const SMALL_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
const SHARED_FORMULA: u16 = 0x04BC;

/// For each byte of the file: two copies of its stream, and calamine's cells.
const HOLDING_A_BYTE: usize = 12;

pub fn read(file: Paced, picker: &mut Picker, meter: &Meter) -> Result<Vec<Table>, Problem> {
    meter.hold(file.size() * HOLDING_A_BYTE)?;
    let mut document = cfb::CompoundFile::open(file.clone()).map_err(unreadable)?;
    let mut stream = Vec::new();
    if let Ok(part) = document.open_stream("Workbook").or_else(|_| document.open_stream("Book")) {
        part.take(file.size() as u64).read_to_end(&mut stream).map_err(unreadable)?;
    }
    // An XLSX file with a password is a compound document too.
    if document.is_stream("EncryptedPackage") || records(&stream).any(|(kind, _)| kind == PASSWORD) {
        return Err(locked());
    }
    let book = Book::new(&stream);
    book.hold_copies(meter)?;

    let mut options = XlsOptions::default();
    options.max_cells = meter.capacity.cells;
    let workbook = Xls::new_with_options(file, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => meter.too_many_cells(),
        error => unreadable(error),
    })?;
    picker.read(workbook, meter, |workbook, index, name, sheet| {
        let placed = |start: Option<Place>, row: usize, column: usize| {
            start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
        };
        let values = workbook.worksheet_range(name).map_err(unreadable)?;
        for (row, column, data) in values.used_cells() {
            sheet.set(placed(values.start(), row, column), data)?;
        }
        // The values are of use even where a formula cannot be spelt out.
        let formulas = workbook.worksheet_formula(name).unwrap_or_default();
        for (row, column, formula) in formulas.used_cells() {
            sheet.set_formula(placed(formulas.start(), row, column), formula)?;
        }
        sheet.merged = workbook.merge_cells_by_sheet_name(name).map_err(unreadable)?;
        book.apply_formats(index, sheet)
    })
}

/// What all sheets share.
#[derive(Default)]
struct Book<'a> {
    codes: HashMap<u16, String>,
    /// The number of each style's code.
    styles: Vec<Option<u16>>,
    /// Of each shared text, in letters.
    lengths: Vec<usize>,
    sheets: Vec<&'a [u8]>,
}

impl<'a> Book<'a> {
    fn new(stream: &'a [u8]) -> Self {
        let mut book = Self::default();
        // Files from before Excel 97 write their formats otherwise, and keep their plain numbers.
        let has_formats = word(stream, 4) == Some(0x0600);
        for (kind, data) in records(stream) {
            match kind {
                FORMAT if has_formats => book.codes.extend(word(data, 0).zip(format_code(data))),
                STYLE => book.styles.push(word(data, 2)),
                SHEET => book.sheets.push(long(data, 0).and_then(|at| stream.get(at..)).unwrap_or_default()),
                _ => {}
            }
        }
        let texts = records(stream).skip_while(|&(kind, _)| kind != TEXTS).enumerate();
        let texts = texts.take_while(|&(at, (kind, _))| at == 0 || kind == MORE).map(|(_, (_, data))| data);
        text_lengths(texts, &mut book.lengths);
        book
    }

    /// calamine copies a shared text or formula into each cell that has it, and does so for all sheets at once.
    fn hold_copies(&self, meter: &Meter) -> Result<(), Problem> {
        let mut total = 0;
        for sheet in &self.sheets {
            let (before, mut formula) = (total, 0);
            for (kind, data) in records(sheet) {
                total += 4 + data.len();
                match kind {
                    TEXT => total += long(data, 6).and_then(|at| self.lengths.get(at)).unwrap_or(&0),
                    SHARED_FORMULA | ARRAY_FORMULA => formula = formula.max(data.len()),
                    FORMULA => total += formula,
                    _ => {}
                }
                meter.admit_unpacked(total)?;
            }
            meter.hold(2 * (total - before))?;
        }
        Ok(())
    }

    fn apply_formats(&self, index: usize, sheet: &mut Sheet) -> Result<(), Problem> {
        for (kind, data) in records(self.sheets.get(index).copied().unwrap_or_default()) {
            let count = match kind {
                NUMBER | SMALL_NUMBER | FORMULA => 1,
                SMALL_NUMBERS => data.len().saturating_sub(6) / 6,
                _ => continue,
            };
            let Some((row, first)) = word(data, 0).zip(word(data, 2)) else { continue };
            for (column, at) in (u32::from(first)..).zip(0..count) {
                let style = word(data, 4 + 6 * at).and_then(|style| *self.styles.get(usize::from(style))?);
                if let Some(code) = style.and_then(|number| self.codes.get(&number)) {
                    sheet.format((row.into(), column), code)?;
                }
            }
        }
        Ok(())
    }
}

/// Walks the table of shared texts. Where a text runs on into the next record, its flags come again.
fn text_lengths<'a>(mut records: impl Iterator<Item = &'a [u8]>, lengths: &mut Vec<usize>) -> Option<()> {
    let mut data = records.next()?.get(8..)?;
    loop {
        while data.is_empty() {
            data = records.next()?;
        }
        let (mut letters, mut flags) = (usize::from(word(data, 0)?), *data.get(2)?);
        lengths.push(letters);
        let (has_runs, has_phonetics) = (flags & 8 != 0, flags & 4 != 0);
        let at = if has_runs { 5 } else { 3 };
        let runs = if has_runs { 4 * usize::from(word(data, 3)?) } else { 0 };
        let mut extra = runs + if has_phonetics { long(data, at)? } else { 0 };
        data = data.get(at + if has_phonetics { 4 } else { 0 }..)?;
        let width = |flags: u8| 1 + usize::from(flags & 1);
        while letters > data.len() / width(flags) {
            letters -= data.len() / width(flags);
            (flags, data) = records.next()?.split_first().map(|(&flags, rest)| (flags, rest))?;
        }
        extra += letters * width(flags);
        while extra > data.len() {
            extra -= data.len();
            data = records.next()?;
        }
        data = &data[extra..];
    }
}

/// Each record's kind and data, to the end of this part of the stream.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (word(stream, 0)?, word(stream, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length.into())?;
        stream = rest;
        (kind != END).then_some((kind, data))
    })
}

pub fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?))
}

pub fn long(data: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*data.get(at..)?.first_chunk()?) as usize)
}

/// After its number and its length, a flag says whether a letter takes one byte or two.
fn format_code(data: &[u8]) -> Option<String> {
    let (flags, text) = data.get(4..)?.split_first()?;
    let wide = || encoding_rs::UTF_16LE.decode_without_bom_handling(text).0.into_owned();
    Some(if flags & 1 == 1 { wide() } else { text.iter().copied().map(char::from).collect() })
}
