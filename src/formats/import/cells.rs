//! A workbook's sheet or a text file as cells where they lie, with no inference.

use std::path::Path;

use super::{Choice, Options, Reading, delimited};
use crate::base::{Result, Warnings, interrupt, limits};
use crate::formats::archive::{self, Kind};
use crate::formats::cell::number::{self, Evidence};
use crate::formats::text::text_of;
use crate::formats::workbook::{Cell, Placed, Workbook};

pub struct Cells {
    /// Row by row.
    pub filled: Vec<Placed>,
    /// The rows whose cells are all empty, in order. A blank line of text has no cells, and is no row.
    pub empty_rows: Vec<usize>,
}

pub fn cells_of(bytes: &[u8], name: &str, options: &Options, warnings: &mut Warnings) -> Result<Cells> {
    let mut reading = Reading::new(name, options);
    let cells = match archive::unpack(bytes, name, warnings)? {
        (bytes, Kind::Workbook) => of_workbook(&bytes, &mut reading)?,
        (bytes, _) => of_text(&text_of(&bytes, name, warnings)?, &mut reading)?,
    };
    warnings.append(&mut reading.warnings);
    Ok(cells)
}

fn of_workbook(bytes: &[u8], reading: &mut Reading) -> Result<Cells> {
    let (name, options) = (reading.name, reading.options);
    if options.delimiter.is_some() || options.decimal.is_some() {
        reading.warn(
            "fts:file:option",
            "a workbook has no delimiter or decimal mark, so that option is not used",
        );
    }
    let mut workbook = Workbook::open(bytes, name)?;
    let at = options.sheet.as_ref().unwrap_or(&Choice::Position(1)).find(&workbook.sheet_names(), "sheet");
    let filled = workbook.values(at.map_err(|error| error.within(name))?, &mut reading.warnings)?.cells;
    limits::room_for::<usize>(filled.last().map_or(0, |last| last.row), 1)?;
    let mut next_row = 0;
    let gaps = filled.iter().flat_map(|placed| std::mem::replace(&mut next_row, placed.row + 1)..placed.row);
    Ok(Cells { empty_rows: gaps.collect(), filled })
}

fn of_text(text: &str, reading: &mut Reading) -> Result<Cells> {
    if let Some(sheet) = &reading.options.sheet {
        // A text file opens as one sheet that is named after it.
        let stem = Path::new(reading.name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        sheet.find(&[stem], "sheet").map_err(|error| error.within(reading.name))?;
    }
    let grid = delimited::grid(text, reading)?;
    let evidence = Evidence::of((0..grid.rows()).flat_map(|row| grid.cells(row)))?;
    let decimal = reading.decimal(&evidence, grid.delimiter, "readmatrix 'DecimalSeparator'");
    let cell = |text: &str| match number::parse(text, decimal) {
        // A spreadsheet would divide by 100 where `readfts` drops the sign.
        Some(x) => Cell::Number(if text.contains('%') { x / 100.0 } else { x }),
        None => Cell::Text(text.into()),
    };
    let count = (0..grid.rows()).map(|row| grid.width(row)).sum();
    let mut filled = Vec::with_capacity(limits::room_for::<Placed>(count, 1)?);
    for row in 0..grid.rows() {
        interrupt::check()?;
        let texts = grid.cells(row).enumerate().filter(|(_, text)| !text.is_empty());
        filled.extend(texts.map(|(column, text)| Placed {
            row: grid.line(row) - 1,
            column,
            cell: cell(text),
        }));
    }
    Ok(Cells { filled, empty_rows: grid.empty_lines.iter().map(|line| line - 1).collect() })
}
