//! What a table's rows of data look like, and where they start. A column that has a date in every
//! row is the anchor by which any row is judged, before the header or the true dates are known.

use super::grid::{Grid, HEAD_ROWS, find_row};
use super::{Choice, Options, Reading};
use crate::base::words::quoted;
use crate::base::{Error, Result};
use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, DateHint};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{number, spread};

pub struct Body<'a> {
    pub grid: &'a Grid,
    pub anchor: usize,
    /// The first row with a date.
    pub start: usize,
    /// The usual number of cells in a row.
    pub width: usize,
    pub number_columns: Vec<usize>,
    /// Whether the anchor's dates are plain numbers.
    has_number_dates: bool,
    /// Whether they are periods, among which a plain number may be a year.
    has_periods: bool,
    given_style: Option<&'a DateStyle>,
    years: TwoDigitYears,
}

impl<'a> Body<'a> {
    /// Looks at the rows from `from` on.
    pub(super) fn find(grid: &'a Grid, from: usize, reading: &Reading<'a>) -> Result<Self> {
        let mut body = Self {
            grid,
            anchor: 0,
            start: 0,
            width: 0,
            number_columns: Vec::new(),
            has_number_dates: false,
            has_periods: false,
            given_style: reading.options.date_style.as_ref(),
            years: TwoDigitYears::until_next_year(),
        };
        body.choose_anchor(from, given_column(grid, reading.options));
        body.start = body.first_dated(from)?.ok_or_else(|| body.no_dates(from, reading))?;
        body.measure();
        Ok(body)
    }

    fn is_text_date(&self, cell: &str) -> bool {
        let fits = |style: &DateStyle| style.read(cell).is_some() && number::parse_plain(cell).is_none();
        DateText::new(cell).is_some() || self.given_style.is_some_and(fits)
    }

    fn is_number_date(&self, cell: &str) -> bool {
        match self.given_style {
            Some(style) => style.read(cell).is_some(),
            None => cell.len() >= 4 && DateNumber::ALL.iter().any(|kind| kind.is_likely(cell, self.years)),
        }
    }

    /// The row's cell in the anchor column.
    pub fn label(&self, row: usize) -> &'a str {
        self.grid.cell(row, self.anchor)
    }

    /// Whether the row has something of the shape of a date, valid or not.
    pub fn is_dated(&self, row: usize) -> bool {
        let cell = self.label(row);
        (self.has_number_dates && number::is_number(cell))
            || self.is_text_date(cell)
            || (self.has_periods && DateNumber::Year.is_likely(cell, self.years) && self.has_any_number(row))
    }

    pub fn has_any_number(&self, row: usize) -> bool {
        let mut cells = self.grid.cells(row).enumerate();
        cells.any(|(column, cell)| column != self.anchor && number::is_number(cell))
    }

    /// Whether most of what this row has in the columns of numbers is numbers.
    pub fn has_numbers(&self, row: usize) -> bool {
        let cells = self.number_columns.iter().map(|&column| self.grid.cell(row, column));
        let numbers = cells.clone().filter(|cell| number::is_number(cell)).count();
        numbers > 0 && numbers * 2 >= cells.filter(|cell| !number::is_missing(cell)).count()
    }

    fn choose_anchor(&mut self, from: usize, given: Option<usize>) {
        let (grid, rows) = (self.grid, self.grid.rows() - from);
        let sample: Vec<usize> = spread(rows, 32).chain(0..rows.min(16)).map(|at| from + at).collect();
        let count = |column: usize, test: &dyn Fn(&str) -> bool| {
            sample.iter().filter(|&&row| test(grid.cell(row, column))).count()
        };
        let widest = sample.iter().map(|&row| grid.width(row)).max().unwrap_or(0);
        let mut best = (0, 0, false);
        for column in given.map_or(0..widest, |column| column..column + 1) {
            // A price can look like a date, so a number counts for less, and for less still off the edge.
            let (text_weight, number_weight) = (10, if column == 0 { 9 } else { 8 });
            let texts = text_weight * count(column, &|cell| self.is_text_date(cell));
            let may_win = number_weight * sample.len() > texts.max(best.0);
            let numbers =
                if may_win { number_weight * count(column, &|cell| self.is_number_date(cell)) } else { 0 };
            if texts.max(numbers) > best.0 {
                best = (texts.max(numbers), column, numbers > texts);
            }
        }
        (self.anchor, self.has_number_dates) = (given.unwrap_or(best.1), best.2);
        self.has_periods =
            count(self.anchor, &|cell| DateText::new(cell).is_some_and(|date| date.is_period())) * 4
                > sample.len();
    }

    /// A date among the titles has no number beside it, and no row of data just below it.
    fn first_dated(&self, from: usize) -> Result<Option<usize>> {
        let is_dated = |row: usize| {
            if self.has_number_dates && !self.has_periods {
                self.is_number_date(self.label(row))
            } else {
                self.is_dated(row)
            }
        };
        let rows = from..self.grid.rows();
        let first = match find_row(rows.clone(), |row| is_dated(row) && self.has_any_number(row))? {
            None => find_row(rows, is_dated)?,
            found => found,
        };
        let is_title = |row: usize| self.grid.width(row) == 1 && self.grid.delimiter.is_some();
        let run_start = |first| (from..first).rev().take_while(|&row| is_dated(row) && !is_title(row)).last();
        Ok(first.and_then(run_start).or(first))
    }

    fn measure(&mut self) {
        let grid = self.grid;
        let rows: Vec<usize> =
            (self.start..grid.rows()).take_while(|&row| self.is_dated(row)).take(50).collect();
        let mut widths: Vec<usize> = rows.iter().map(|&row| grid.width(row)).collect();
        widths.sort_unstable();
        self.width = widths.get(widths.len() / 2).copied().unwrap_or(0);

        let others = (0..widths.last().copied().unwrap_or(0)).filter(|&column| column != self.anchor);
        let is_value = |cell: &str| number::is_number(cell) || (!cell.is_empty() && number::is_missing(cell));
        let holds_numbers = |&column: &usize| rows.iter().any(|&row| is_value(grid.cell(row, column)));
        let columns: Vec<usize> = others.clone().filter(holds_numbers).collect();
        self.number_columns = if columns.is_empty() { others.collect() } else { columns };
    }

    /// The error for a cell that ought to be a date.
    pub fn refusal(&self, cell: &str) -> Error {
        match self.given_style {
            Some(style) => style.refusal(cell),
            None if cell.is_empty() => Error::new("fts:file:badDate", "the row has no date"),
            None => Error::new("fts:file:badDate", format!("cannot read {} as a date", quoted(cell))),
        }
    }

    fn no_dates(&self, from: usize, reading: &Reading) -> Error {
        let grid = self.grid;
        let Some(last) = grid.rows().checked_sub(1) else {
            return reading.at(1, Error::new("fts:file:empty", "the file is empty"));
        };
        let named = (from.saturating_sub(1)..grid.rows().min(HEAD_ROWS)).find_map(|row| {
            Some((row, grid.cells(row).position(|cell| aliases::date_hint(cell) == DateHint::Is)?))
        });
        let (row, error) = match named {
            Some((row, _)) if row == last => {
                (row, Error::new("fts:file:noRows", "there is a header, but no rows of data follow it"))
            }
            Some((row, column)) => {
                let hint = "say how the dates are written, as in 'DateFormat', 'dd/mm/yyyy'";
                (row + 1, self.refusal(grid.cell(row + 1, column)).hint(hint))
            }
            None => {
                let row = from.min(last);
                let start = quoted(&grid.cells(row).take(20).collect::<Vec<_>>().join(" "));
                (row, no_dates(format!("found no column of dates from this line on, which reads {start}")))
            }
        };
        reading.at(grid.line(row), error)
    }
}

pub fn no_dates(message: impl Into<String>) -> Error {
    Error::new("fts:file:noDates", message)
        .hint("'DateColumn' and 'DateFormat' can point to one; readmatrix reads numbers that have no dates")
}

/// Where `'DateColumn'` points, as far as that can be told without the header.
fn given_column(grid: &Grid, options: &Options) -> Option<usize> {
    match options.date_column.as_ref()? {
        Choice::Position(at) => {
            at.checked_sub(1).filter(|&at| (0..grid.rows()).any(|row| at < grid.width(row)))
        }
        Choice::Name(name) => (1..grid.rows().min(HEAD_ROWS))
            .filter(|&below| grid.width(below - 1) == grid.width(below))
            .find_map(|below| grid.cells(below - 1).position(|cell| cell == name)),
    }
}
