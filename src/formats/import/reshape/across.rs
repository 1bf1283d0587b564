//! A table with dates across its columns, turned so that each of its rows is a column.

use super::heading_row::DateRow;
use super::series_rows::SeriesRows;
use crate::base::words::quoted;
use crate::base::{Result, interrupt, limits, words};
use crate::formats::cell::number::{self, Evidence};
use crate::formats::import::Reading;
use crate::formats::import::column_roles::not_a_number;
use crate::formats::import::frame::Frame;
use crate::formats::import::grid::Grid;
use crate::formats::import::layout::Layout;
use crate::formats::import::plan::Plan;

pub(in crate::formats::import) fn read(
    header: &DateRow,
    grid: &Grid,
    reading: &mut Reading,
) -> Result<Frame> {
    let mut series = SeriesRows::find(grid, header, reading)?;
    reading.report.symbols = series.names()?.0;
    series.pick(reading)?;
    let (names, used) = series.names()?;
    series.note_others(&used, reading);
    limits::room_for::<f64>(header.dates.len(), names.len())?;

    // The numbers are read as they lie, so that an error names their line.
    let cells = series.rows.iter().flat_map(|own| series.values(own.row));
    let evidence = Evidence::of(cells.clone())?;
    let decimal = reading.decimal(&evidence, grid.delimiter, "'Decimal'");
    let mut values = Vec::with_capacity(header.dates.len() * names.len());
    for own in &series.rows {
        interrupt::check()?;
        for ((_, date), cell) in header.dates.iter().zip(series.values(own.row)) {
            let refusal = || {
                reading
                    .at(grid.line(own.row), not_a_number(cell, &format!("column {}", quoted(date)), decimal))
            };
            let value =
                reading.options.number(cell, decimal).or_else(|| number::is_error(cell).then_some(f64::NAN));
            values.push(value.ok_or_else(refusal)?);
        }
    }
    let mut errors = cells.filter(|cell| number::is_error(cell));
    if let Some(first) = errors.next() {
        let count = words::count(1 + errors.count(), "cell");
        reading.warn(
            "fts:file:errorCell",
            format!("a spreadsheet's error, such as {first}, is in {count}; it is read as missing"),
        );
    }

    // The dates are read as any column of them is, each beside its place, since some may be left out.
    let mut dates = Grid::new(None);
    for (at, (_, date)) in header.dates.iter().enumerate() {
        dates.push_row(grid.line(header.row), [date, &at.to_string()])?;
    }
    let layout =
        Layout { names: vec!["Date".into(), "Place".into()], rows: (0..dates.rows()).collect(), anchor: 0 };
    let mut frame = Plan::of(&dates, layout, reading)?.convert(&dates, reading)?;
    frame.fill_by_place(names, values.chunks(header.dates.len()), header.groups.as_deref());

    let report = &mut reading.report;
    (report.header_row, report.date_column, report.decimal) =
        (grid.line(header.row), 0, decimal.mark().into());
    Ok(frame)
}
