//! Writes xlsx. Text is always stored as text, so none can become a formula.

use std::collections::BTreeMap;
use std::io::Write;

use rust_xlsxwriter::{DocProperties, Format, Workbook, Worksheet, XlsxError};

use super::{AUTHOR, Cell, FREQUENCY, Placed, Sheet};
use crate::base::{Error, Result, bail, interrupt, limits};
use crate::calendar::Timestamp;
use crate::formats::cell::date_number::DateNumber;
use crate::formats::moment::{Detail, Times, iso_text};
use crate::series::Series;
use crate::value::number_text::non_finite;

pub const MAX_ROWS: usize = 1_048_576;
pub const MAX_COLUMNS: usize = 16_384;

/// About what the writer holds for each cell.
type CellCost = [u8; 100];

fn refused(error: XlsxError) -> Error {
    Error::new("fts:file:workbook", format!("cannot write the workbook: {error}"))
}

pub(super) fn date_code(detail: Detail) -> &'static str {
    match detail {
        Detail::Day => "yyyy-mm-dd",
        Detail::Minute | Detail::Second => "yyyy-mm-dd hh:mm:ss",
        _ => "yyyy-mm-dd hh:mm:ss.000",
    }
}

pub(super) fn check_sheet_name(name: &str) -> Result<()> {
    Worksheet::new().set_name(name).map(drop).map_err(refused)
}

fn date_format(detail: Detail) -> Format {
    Format::new().set_num_format(date_code(detail))
}

/// For each column that has dates, how much of the time they need.
pub(super) fn date_details(cells: &[Placed]) -> BTreeMap<usize, Detail> {
    let mut details = BTreeMap::new();
    for placed in cells {
        if let Cell::Date(stamp) = placed.cell {
            let detail = details.entry(placed.column).or_insert(Detail::Day);
            *detail = Detail::of(&[stamp]).max(*detail);
        }
    }
    details
}

/// `None` for a date that a spreadsheet has no number for.
pub(super) fn serial(stamp: Timestamp) -> Option<f64> {
    DateNumber::to_excel(stamp).filter(|_| stamp.micros() % 1000 == 0)
}

/// What a spreadsheet has no number or date for is written as text. NaN leaves the cell empty.
fn put(sheet: &mut Worksheet, row: usize, column: usize, cell: &Cell, dates: &Format) -> Result<()> {
    let (row, column) = (row as u32, column as u16);
    let written = match cell {
        Cell::Number(x) if x.is_nan() => return Ok(()),
        Cell::Number(x) | Cell::Time(x) => match non_finite(*x) {
            Some(name) => sheet.write_string(row, column, name),
            None => sheet.write_number(row, column, *x),
        },
        Cell::Text(text) | Cell::Error(text) => sheet.write_string(row, column, text),
        Cell::Bool(truth) => sheet.write_boolean(row, column, *truth),
        Cell::Date(stamp) => match serial(*stamp) {
            Some(serial) => sheet.write_number_with_format(row, column, serial, dates),
            None => sheet.write_string(row, column, iso_text(*stamp)),
        },
    };
    written.map(drop).map_err(refused)
}

fn save(mut workbook: Workbook, properties: DocProperties, out: &mut dyn Write) -> Result<()> {
    workbook.set_properties(&properties.set_author(AUTHOR));
    let bytes = interrupt::abandonable(move || workbook.save_to_buffer())?.map_err(refused)?;
    Ok(out.write_all(&bytes)?)
}

/// `names` starts with that of the dates.
pub fn write_series(series: &Series, names: &[&str], out: &mut dyn Write) -> Result<()> {
    if series.rows() >= MAX_ROWS || names.len() > MAX_COLUMNS {
        bail!(
            "fts:limit:sheet",
            "a sheet holds {} rows of {} columns, and the series is {}x{}; write .parquet or .csv instead",
            MAX_ROWS - 1,
            MAX_COLUMNS - 1,
            series.rows(),
            names.len() - 1
        );
    }
    limits::room_for::<CellCost>(series.rows(), names.len())?;
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let times = Times::of(series.index());
    let detail = times.detail;
    let (dates, bold) = (date_format(detail), Format::new().set_bold());
    for (column, name) in (0..).zip(names) {
        sheet.write_string_with_format(0, column, *name, &bold).map_err(refused)?;
        let width = if column > 0 {
            name.chars().count().clamp(10, 40) + 2
        } else if detail == Detail::Day {
            12
        } else {
            23
        };
        sheet.set_column_width(column, width as f64).map_err(refused)?;
    }
    sheet.set_freeze_panes(1, 1).map_err(refused)?;
    for (row, &stamp) in times.wall_clocks.iter().enumerate() {
        interrupt::check()?;
        // Excel's dates have no offset.
        let date = if times.instants.is_some() { Cell::Text(times.text(row)) } else { Cell::Date(stamp) };
        put(sheet, row + 1, 0, &date, &dates)?;
        for (column, own) in (1..).zip(series.columns()) {
            put(sheet, row + 1, column, &Cell::Number(own.values[row]), &dates)?;
        }
    }
    // XML has no way to hold most control characters.
    let title = series.desc.replace(|c: char| c.is_control() && c != '\n' && c != '\t', " ");
    save(
        workbook,
        DocProperties::new().set_title(title).set_custom_property(FREQUENCY, series.freq.name()),
        out,
    )
}

/// Every cell must lie inside `MAX_ROWS` and `MAX_COLUMNS`.
pub fn write_sheets(sheets: &[Sheet], out: &mut dyn Write) -> Result<()> {
    let mut workbook = Workbook::new();
    for Sheet { name, cells } in sheets {
        limits::room_for::<CellCost>(cells.len(), 1)?;
        let sheet = workbook.add_worksheet().set_name(name).map_err(refused)?;
        let (plain, mut formats) = (Format::new(), BTreeMap::new());
        for (column, detail) in date_details(cells) {
            // A date in a narrow column shows as ####.
            sheet.set_column_width(column as u16, date_code(detail).len() as f64 + 2.0).map_err(refused)?;
            formats.insert(column, date_format(detail));
        }
        for placed in cells {
            interrupt::check()?;
            put(
                sheet,
                placed.row,
                placed.column,
                &placed.cell,
                formats.get(&placed.column).unwrap_or(&plain),
            )?;
        }
    }
    save(workbook, DocProperties::new(), out)
}
