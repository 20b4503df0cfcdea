//! `ReadList`, whichever way it is called.

use super::account::Reading;
use super::meter::Meter;
use super::problem::{Choice, Problem};
use super::table::letter;
use super::{PackingList, options};
use crate::api::{Invalid, v1};

/// A list that cannot be read is an answer. Only a bad request and a file past a limit are errors.
pub fn answer(request: &v1::ReadListRequest, meter: &Meter) -> Result<v1::ReadListResponse, Invalid> {
    let no_options = v1::ListOptions::default();
    let options = request.options.as_ref().unwrap_or(&no_options);
    let hints = options::hints(options)?;
    if request.content.is_empty() {
        return Err(Invalid::at("content", "is required"));
    }
    let mut list = PackingList::default();
    let decks = &options.pallet_ids;
    let read = list.fill(&request.content, &hints, meter).and_then(|()| {
        meter.hold(
            list.items.len() * decks.iter().map(|id| 2 * (size_of::<String>() + id.len())).sum::<usize>(),
        )
    });
    // A reading that was given up may have stopped anywhere.
    let refusal = match meter.pause().and(read) {
        Err(problem) if problem.is_over_limit => return Err(Invalid::at("content", problem.message())),
        read => read.err(),
    };
    list.put_on(decks);
    let row = |(number, cells)| v1::ListRow { number: number as u32, cells };
    Ok(v1::ReadListResponse {
        weight_unit: list.weight_unit().into(),
        order: refusal.is_none().then(|| v1::Order { items: list.items, ..v1::Order::default() }),
        refusal: refusal.as_ref().map(problem),
        warnings: list.warnings.iter().map(problem).collect(),
        item_rows: list.rows.into_iter().map(|row| row as u32).collect(),
        columns: list.columns.into_iter().map(column).collect(),
        first_rows: list.first_rows.into_iter().map(row).collect(),
        sheet: list.sheet.unwrap_or_default(),
        encoding: list.encoding.map(|encoding| encoding.name().to_owned()).unwrap_or_default(),
    })
}

fn column(reading: Reading) -> v1::ListColumn {
    v1::ListColumn {
        letter: letter(reading.label.index),
        title: reading.label.title,
        header_row: reading.row as u32,
        field: reading.heading.map(|heading| heading.field.name(heading.negated)).unwrap_or_default(),
        unit: reading.unit.map(|unit| unit.symbol.to_owned()).unwrap_or_default(),
    }
}

fn problem(problem: &Problem) -> v1::ListProblem {
    let missing =
        |choice: &Choice| if let Choice::Missing(field) = choice { Some(field.name(false)) } else { None };
    v1::ListProblem {
        message: problem.message(),
        row: problem.row.unwrap_or(0) as u32,
        column: problem.column.as_ref().map(|column| letter(column.index)).unwrap_or_default(),
        choices: problem.choices.iter().flat_map(options::offers).collect(),
        missing_fields: problem.choices.iter().filter_map(missing).collect(),
    }
}
