//! A workbook's sheets, as a person sees them: with leading zeros and units, and a merged cell in each of its rows.

use std::fmt::Display;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use calamine::{Reader, SheetType, SheetVisible, Xlsx, XlsxFormulaMetadata};
use zip::ZipArchive;

use super::sheet::Sheet;
use super::{ods, xls, xlsb};
use crate::lists::Problem;
use crate::lists::meter::Meter;
use crate::lists::problem::Choice;
use crate::lists::table::Table;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_DOCUMENT: &[u8] = b"\xD0\xCF\x11\xE0";
/// For each byte of the parts that calamine keeps in memory, such as the texts and the styles.
const HOLDING_A_PART: usize = 4;

/// XLSX, XLSB and ODS files are ZIP archives, and XLS files are compound documents.
pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_DOCUMENT)
}

/// The named sheet, or else every visible one.
pub fn sheets(bytes: &[u8], named: Option<&str>, meter: &Meter) -> Result<Vec<Table>, Problem> {
    let file = Paced { bytes: Cursor::new(bytes), meter };
    let mut picker = Picker { named, names: Vec::new() };
    let tables = if bytes.starts_with(ZIP) {
        let mut archive = ZipArchive::new(file.clone()).map_err(unreadable)?;
        measure(&mut archive, meter)?;
        ods::check_manifest(&mut archive)?;
        if archive.index_for_name("content.xml").is_some() {
            ods::read(&mut archive, &mut picker, meter)?
        } else if archive.index_for_name(xlsb::WORKBOOK).is_some() {
            xlsb::read(file, archive, &mut picker, meter)?
        } else {
            picker.read(Xlsx::new(file).map_err(unreadable)?, meter, read_xlsx)?
        }
    } else {
        xls::read(file, &mut picker, meter)?
    };
    match named {
        Some(name) if tables.is_empty() => {
            let problem =
                format!("no sheet is named \"{name}\". The sheets are: {}", picker.names.join(", "));
            Err(Problem::new(problem).offer(picker.names.into_iter().map(Choice::Sheet)))
        }
        _ => Ok(tables),
    }
}

pub fn unreadable(cause: impl Display) -> Problem {
    let cause: String = cause.to_string().chars().take(200).collect();
    Problem::new(format!("the workbook cannot be read ({cause}). Save it again"))
}

pub fn locked() -> Problem {
    Problem::new("the workbook has a password. Save a copy without one")
}

/// By the sizes that the archive states, since `zip` reads no part past its own.
fn measure(archive: &mut ZipArchive<Paced>, meter: &Meter) -> Result<(), Problem> {
    let (mut total, mut kept) = (0_usize, 0);
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(unreadable)?;
        if part.encrypted() {
            return Err(locked());
        }
        let bytes = usize::try_from(part.size()).unwrap_or(usize::MAX);
        total = total.saturating_add(bytes);
        meter.admit_unpacked(total)?;
        let name = part.name_raw().strip_prefix(b"xl/");
        kept += if name.is_some_and(|name| !name.contains(&b'/')) { bytes } else { 0 };
    }
    meter.hold(kept * HOLDING_A_PART)
}

/// Says which sheets to read, and keeps the names of all.
pub struct Picker<'a> {
    named: Option<&'a str>,
    names: Vec<String>,
}

impl Picker<'_> {
    const MOST_SHEETS: usize = 1000;

    pub fn wants(&mut self, name: &str, is_visible: bool) -> Result<bool, Problem> {
        self.names.push(name.chars().take(255).collect());
        if self.names.len() > Self::MOST_SHEETS {
            let most = Self::MOST_SHEETS;
            return Err(Problem::over_limit(format!(
                "the workbook has more than the limit of {most} sheets"
            )));
        }
        Ok(self.named.map_or(is_visible, |named| named.to_lowercase() == name.to_lowercase()))
    }

    /// `fill` gets each wanted sheet's index and name.
    pub fn read<'a, W: Reader<Paced<'a>>>(
        &mut self,
        mut workbook: W,
        meter: &Meter,
        fill: impl Fn(&mut W, usize, &str, &mut Sheet) -> Result<(), Problem>,
    ) -> Result<Vec<Table>, Problem> {
        let mut tables = Vec::new();
        for (index, about) in workbook.sheets_metadata().to_vec().into_iter().enumerate() {
            if self.wants(
                &about.name,
                about.typ == SheetType::WorkSheet && about.visible == SheetVisible::Visible,
            )? {
                let mut sheet = Sheet::new(&about.name, meter);
                fill(&mut workbook, index, &about.name, &mut sheet)?;
                tables.push(sheet.into_table()?);
            }
        }
        Ok(tables)
    }
}

/// Cell by cell, because one stray entry in a far corner would make a whole range take gigabytes.
fn read_xlsx(workbook: &mut Xlsx<Paced>, _: usize, name: &str, sheet: &mut Sheet) -> Result<(), Problem> {
    sheet.merged = workbook.merge_cells_by_sheet_name(name).map_err(unreadable)?;
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        sheet.set(cell.get_position(), &cell.get_value().clone().into())?;
        if let Some(format) = reader.styles().get(style).and_then(|style| style.number_format.as_ref()) {
            sheet.format(cell.get_position(), &format.format_code)?;
        }
    }
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
        match cell.formula {
            Some(XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. }) => {
                sheet.set_formula(cell.pos, &formula)?
            }
            Some(_) => sheet.set_formula(cell.pos, "…")?,
            None => {}
        }
    }
    Ok(())
}

/// A file that pauses at each read, so that other work has its turns while a library parses it.
#[derive(Clone)]
pub struct Paced<'a> {
    bytes: Cursor<&'a [u8]>,
    meter: &'a Meter<'a>,
}

impl Paced<'_> {
    pub fn size(&self) -> usize {
        self.bytes.get_ref().len()
    }
}

impl Read for Paced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A few packed bytes may take long to parse.
        let most = buffer.len().min(1024);
        self.meter.pause().map_err(io::Error::other)?;
        self.bytes.read(&mut buffer[..most])
    }
}

impl Seek for Paced<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}
