//! The table in a workbook.

use std::collections::HashSet;

use super::frame::Frame;
use super::grid::Grid;
use super::layout::Layout;
use super::reshape::Shape;
use super::{Reading, merged, read_grid};
use crate::base::{Error, Result, Warnings, interrupt, words};
use crate::formats::cell::{aliases, number};
use crate::formats::moment::{clock_text, iso_text};
use crate::formats::workbook::{Cell, Sheet, Workbook, cell_name};

/// How likely a sheet is to be the one that is wanted, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Table,
    /// A summary before the data often has this shape.
    Across,
    Faulty,
    /// A cover sheet may well have dates on it.
    Cover,
}

impl Standing {
    fn of(name: &str, grid: &Grid, reading: &Reading) -> Result<Self> {
        let shape = Shape::find(grid, reading.options);
        if let Some(Shape::Across(_)) = shape {
            return Ok(Self::Across);
        }
        let layout = match Layout::find(grid, &mut reading.clone()) {
            Err(_) if shape.is_some() => return Ok(Self::Table),
            layout => layout?,
        };
        // A list of contents gives each series' first date, and that is often the same.
        let repeats = layout.dates(grid).collect::<HashSet<_>>().len() * 2 <= layout.rows.len();
        let is_list = repeats
            && ["index", "contents", "toc", "notes", "readme", "metadata"].contains(&&*aliases::key(name));
        Ok(if layout.rows.len() < 3 || is_list { Self::Cover } else { Self::Table })
    }
}

/// Reads the sheet that is asked for, or else the first that has dates.
pub(super) fn read(bytes: &[u8], reading: &mut Reading) -> Result<Frame> {
    reading.enter("a workbook", &["Sheet", "HeaderRow", "Decimal"])?;
    let name = reading.name;
    let mut workbook = Workbook::open(bytes, name)?;
    reading.report.format = workbook.format();
    reading.counts_from_1904 = workbook.counts_from_1904();
    let candidates = match &reading.options.sheet {
        Some(choice) => {
            vec![choice.find(&workbook.sheet_names(), "sheet").map_err(|error| error.within(name))?]
        }
        None => workbook.visible_sheets(),
    };

    let mut tables = Vec::new();
    let mut first_error = None;
    for at in candidates {
        let mut doubts = Warnings::new();
        let mut sheet = workbook.values(at, &mut doubts)?;
        if merged::has_gaps(&sheet.cells) {
            merged::fill(&mut sheet.cells, &workbook.merged_blocks(at)?)?;
        }
        let grid = grid(&sheet)?;
        match Standing::of(&sheet.name, &grid, reading) {
            Err(error) if matches!(error.id(), "fts:file:noDates" | "fts:file:empty" | "fts:file:noRows") => {
                first_error.get_or_insert(explained(error, &doubts));
                // With its results, this sheet might have been the one.
                reading.warnings.extend(doubts.into_iter().filter(|_| tables.is_empty()));
            }
            standing => {
                doubts.extend(error_cells(&sheet).map(|doubt| doubt.within(name)));
                tables.push((standing.unwrap_or(Standing::Faulty), sheet.name, grid, doubts));
            }
        }
    }
    // A fault in the first table is reported, unless the workbook's tables are of another shape.
    let has_other_shapes = tables.iter().any(|(standing, ..)| *standing == Standing::Across);
    tables.sort_by_key(|(standing, ..)| match standing {
        Standing::Faulty if !has_other_shapes => Standing::Table,
        other => *other,
    });
    let Some(((_, sheet, grid, doubts), others)) = tables.split_first() else {
        return Err(first_error
            .unwrap_or_else(|| Error::new("fts:file:empty", "the workbook has no sheets").within(name)));
    };
    if !others.is_empty() {
        let others = words::quoted_list(others.iter().map(|(_, sheet, ..)| sheet), "or");
        reading.warn(
            "fts:file:severalTables",
            format!("only the sheet '{sheet}' is read; 'Sheet' can pick {others}"),
        );
    }
    reading.report.sheet.clone_from(sheet);
    let mut frame = read_grid(grid, reading)
        .map_err(|error| explained(error.hint(format!("this is in the sheet '{sheet}'")), doubts))?;
    reading.warnings.extend(doubts.iter().cloned());
    frame.stored = workbook.stored_details();
    Ok(frame)
}

/// Formulas that have no results may be why there are no dates.
fn explained(error: Error, doubts: &[Error]) -> Error {
    let formulas = doubts.iter().filter(|doubt| doubt.id() == "fts:file:formula");
    formulas.fold(error, |error, doubt| error.hint(doubt.message()))
}

/// `#N/A` is how a spreadsheet says "missing", and needs no warning.
fn error_cells(sheet: &Sheet) -> Option<Error> {
    let mut errors = sheet.cells.iter().filter_map(|placed| match &placed.cell {
        Cell::Error(text) if text != "#N/A" => Some((text, cell_name(placed.row, placed.column))),
        _ => None,
    });
    let ((text, place), name) = (errors.next()?, &sheet.name);
    let message = match errors.count() {
        0 => format!("the error {text} in {place} of the sheet '{name}' is read as missing"),
        more => format!(
            "{} errors in the sheet '{name}' are read as missing; the first is {text} in {place}",
            more + 1
        ),
    };
    Some(Error::new("fts:file:errorCell", message))
}

fn grid(sheet: &Sheet) -> Result<Grid> {
    let mut grid = Grid::new(None);
    for row in sheet.cells.chunk_by(|a, b| a.row == b.row) {
        interrupt::check()?;
        let mut texts = vec![String::new(); row.last().map_or(0, |last| last.column + 1)];
        for placed in row {
            texts[placed.column] = match &placed.cell {
                Cell::Number(x) => number::exact_text(*x),
                Cell::Text(text) => text.clone(),
                Cell::Error(_) => "#N/A".into(),
                Cell::Bool(truth) => u8::from(*truth).to_string(),
                Cell::Date(stamp) => iso_text(*stamp),
                Cell::Time(days) => clock_text(((days * 86_400_000.0).round() * 1000.0) as i64),
            };
        }
        grid.push_row(row[0].row + 1, texts)?;
    }
    Ok(grid)
}
