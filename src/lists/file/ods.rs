//! An ODS workbook, cell by cell.
//!
//! calamine lays out every empty cell between those in use, and passes over merged cells and what a number shows.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read};

use calamine::Dimensions;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::format;
use super::sheet::Sheet;
use super::workbook::{Paced, Picker, locked, unreadable};
use crate::lists::Problem;
use crate::lists::meter::Meter;
use crate::lists::table::{Cell, Formula, MAX_COLUMNS, Table};

const MANIFEST_BYTES: u64 = 1 << 20;
/// As many as a cell of Excel holds.
const MOST_SPACES: usize = 32_767;

pub fn read(
    archive: &mut ZipArchive<Paced>,
    picker: &mut Picker,
    meter: &Meter,
) -> Result<Vec<Table>, Problem> {
    let mut xml = Reader::from_reader(BufReader::new(archive.by_name("content.xml").map_err(unreadable)?));
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut tables) = (Vec::new(), Vec::new());
    let (mut style, mut hidden_styles) = (None, HashSet::new());
    loop {
        let tag = match next(&mut xml, &mut buffer)? {
            Event::Start(tag) => tag,
            Event::Eof => return Ok(tables),
            _ => continue,
        };
        match tag.name().as_ref() {
            "style:style" => style = attribute(&tag, "style:name"),
            "style:table-properties" if attribute(&tag, "table:display").as_deref() == Some("false") => {
                hidden_styles.extend(style.take());
            }
            "table:table" => {
                let Some(name) = attribute(&tag, "table:name") else { continue };
                let is_hidden =
                    attribute(&tag, "table:style-name").is_some_and(|own| hidden_styles.contains(&own));
                if picker.wants(&name, !is_hidden)? {
                    tables.push(read_sheet(&mut xml, Sheet::new(&name, meter))?);
                }
            }
            _ => {}
        }
    }
}

/// Refuses an archive whose manifest says that its parts are encrypted.
pub fn check_manifest(archive: &mut ZipArchive<Paced>) -> Result<(), Problem> {
    let Ok(part) = archive.by_name("META-INF/manifest.xml") else { return Ok(()) };
    let mut manifest = String::new();
    part.take(MANIFEST_BYTES).read_to_string(&mut manifest).ok();
    if manifest.contains(":encryption-data") { Err(locked()) } else { Ok(()) }
}

fn read_sheet(xml: &mut Reader<impl BufRead>, mut sheet: Sheet) -> Result<Table, Problem> {
    let mut buffer = Vec::new();
    // One element stands for all the rows or columns that repeat it.
    let (mut rows, mut column) = (0..0_u32, 0_u32);
    loop {
        match next(xml, &mut buffer)? {
            Event::Start(tag) if tag.name().as_ref() == "table:table-row" => {
                rows = rows.end..rows.end.saturating_add(count(&tag, "table:number-rows-repeated"));
                column = 0;
            }
            Event::Start(tag) if tag.name().as_ref().ends_with("table-cell") => {
                let columns = column..column.saturating_add(count(&tag, "table:number-columns-repeated"));
                column = columns.end;
                let Some(cell) = cell(&tag, shown(xml)?) else { continue };
                let start = (rows.start, columns.start);
                let end = (start.0.saturating_add(count(&tag, "table:number-rows-spanned") - 1), start.1);
                sheet.merged.extend((end != start).then_some(Dimensions { start, end }));
                for row in rows.clone() {
                    // One past the last column is enough to refuse the list by.
                    let mut columns = columns.clone().take(MAX_COLUMNS + 1);
                    columns.try_for_each(|column| sheet.insert((row, column), cell.clone()))?;
                }
            }
            Event::End(tag) if tag.name().as_ref() == "table:table" => return sheet.into_table(),
            Event::Eof => return Err(unreadable("it is cut short")),
            _ => {}
        }
    }
}

/// `None` for an empty one, and for a formula that gives "".
fn cell(tag: &BytesStart, shown: Option<String>) -> Option<Cell> {
    let formula = attribute(tag, "table:formula");
    let mut cell = if let Some(number) = attribute(tag, "office:value").and_then(|value| value.parse().ok()) {
        let mut cell = Cell::of_number(number);
        format::apply_shown(&mut cell, shown.as_deref().unwrap_or_default().trim());
        cell
    } else if let Some(date) = attribute(tag, "office:date-value") {
        Cell::of_date(&date)
    } else {
        let value = attribute(tag, "office:boolean-value").or_else(|| attribute(tag, "office:string-value"));
        match value.filter(|value| !value.is_empty()).or(shown) {
            Some(text) => Cell::of_text(&text),
            None if attribute(tag, "office:value-type").is_some() => return None,
            None => return formula.map(|formula| Cell::of_formula(formula.trim_start_matches("of:="))),
        }
    };
    cell.formula = formula.map(|_| Formula::Saved);
    Some(cell).filter(|cell| !cell.text.is_empty())
}

/// The paragraphs of the cell that has just begun, if it has any, without its comments and drawings.
fn shown(xml: &mut Reader<impl BufRead>) -> Result<Option<String>, Problem> {
    let (mut buffer, mut shown) = (Vec::new(), None::<String>);
    let (mut depth, mut is_paragraph) = (0_usize, false);
    loop {
        let event = next(xml, &mut buffer)?;
        match &event {
            Event::Start(tag) if depth == 0 => {
                is_paragraph = tag.name().as_ref() == "text:p";
                if is_paragraph {
                    shown = Some(shown.map_or_else(String::new, |above| above + "\n"));
                }
                depth = 1;
            }
            Event::Start(_) => depth += 1,
            Event::End(_) if depth == 0 => return Ok(shown),
            Event::End(_) => depth -= 1,
            Event::Eof => return Err(unreadable("it is cut short")),
            _ => {}
        }
        let Some(text) = shown.as_mut().filter(|_| is_paragraph && depth > 0) else { continue };
        match event {
            Event::Text(part) => text.push_str(&part.xml10_content()),
            Event::GeneralRef(name) => {
                text.push_str(&unescape(&format!("&{};", &*name)).map_err(unreadable)?)
            }
            Event::Start(tag) => match tag.name().as_ref() {
                "text:s" => {
                    let room = MOST_SPACES.saturating_sub(text.len());
                    text.extend(std::iter::repeat_n(' ', room.min(count(&tag, "text:c") as usize)));
                }
                "text:tab" => text.push('\t'),
                "text:line-break" => text.push('\n'),
                _ => {}
            },
            _ => {}
        }
    }
}

fn next<'a>(xml: &mut Reader<impl BufRead>, buffer: &'a mut Vec<u8>) -> Result<Event<'a>, Problem> {
    buffer.clear();
    xml.read_event_into(buffer).map_err(unreadable)
}

pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(unescape(&tag.try_get_attribute(name).ok()??.value).ok()?.into_owned())
}

/// At least 1.
fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
