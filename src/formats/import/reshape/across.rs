//! A table with dates across its columns, turned so that each of its rows is a column.

use super::heading_row::DateRow;
use super::series_rows::SeriesRows;
use crate::base::words::quoted;
use crate::base::{Result, interrupt, limits};
use crate::formats::cell::number::Evidence;
use crate::formats::import::Reading;
use crate::formats::import::frame::Frame;
use crate::formats::import::grid::Grid;
use crate::formats::import::layout::Layout;
use crate::formats::import::plan::{Plan, not_a_number};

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
    let evidence = Evidence::of(series.rows.iter().flat_map(|own| series.values(own.row)))?;
    let decimal = reading.decimal(&evidence, grid.delimiter, "'Decimal'");
    let mut values = Vec::with_capacity(header.dates.len() * names.len());
    for own in &series.rows {
        interrupt::check()?;
        for ((_, date), cell) in header.dates.iter().zip(series.values(own.row)) {
            let refusal = || not_a_number(cell, &format!("column {}", quoted(date)), decimal);
            values.push(
                reading
                    .options
                    .number(cell, decimal)
                    .ok_or_else(|| reading.at(grid.line(own.row), refusal()))?,
            );
        }
    }

    // The dates are read as any column of them is, each beside its place, since some may be left out.
    let mut dates = Grid::new(None);
    for (at, (_, date)) in header.dates.iter().enumerate() {
        dates.push_row(grid.line(header.row), [date, &at.to_string()])?;
    }
    let layout = Layout { names: vec!["Date".into(), "Place".into()], rows: (0..dates.rows()).collect() };
    let mut frame = Plan::of(&dates, layout, reading)?.convert(&dates, reading)?;
    frame.fill_by_place(names, values.chunks(header.dates.len()), header.groups.as_deref());

    let report = &mut reading.report;
    (report.header_row, report.date_column, report.decimal) =
        (grid.line(header.row), 0, decimal.mark().into());
    Ok(frame)
}
