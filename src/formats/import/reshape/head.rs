//! A first look at a table's columns, before it is known which dates its rows have.

use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, DateHint};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{number, spread};
use crate::formats::import::Options;
use crate::formats::import::grid::Grid;
use crate::formats::import::headings::has_word;

pub struct Head<'a> {
    grid: &'a Grid,
    options: &'a Options,
    /// The first row that has a date and a number.
    pub start: usize,
    pub header: Option<usize>,
    pub width: usize,
    /// The first three rows of data, and some from all over.
    sample: Vec<usize>,
}

pub const DATE_WORDS: &str = "date dates datetime time timestamp day dt datum fecha data 日期 日付";
/// The data must start within so many rows.
const HEAD_ROWS: usize = 40;

pub fn is_text_date(cell: &str) -> bool {
    DateText::new(cell).is_some()
}

/// With no name to say so, only `yyyymmdd` passes for a date.
fn is_number_date(cell: &str, is_named: bool) -> bool {
    let mut kinds = DateNumber::ALL.iter().filter(|kind| is_named || **kind == DateNumber::Packed);
    cell.len() >= 4 && kinds.any(|kind| kind.is_likely(cell, TwoDigitYears::Pivot(1950)))
}

impl<'a> Head<'a> {
    /// `None` for a table that is too narrow for two blocks.
    pub fn find(grid: &'a Grid, options: &'a Options) -> Option<Self> {
        let mut own = Self { grid, options, start: 0, header: None, width: 0, sample: Vec::new() };
        let has_name =
            |row: usize, least: DateHint| grid.cells(row).any(|cell| aliases::date_hint(cell) >= least);
        let is_data = |&row: &usize| {
            grid.cells(row).any(number::is_number)
                && grid.cells(row).filter(|cell| !number::is_missing(cell)).count() > 1
                && grid.cells(row).any(|cell| own.is_dated(cell) || is_number_date(cell, true))
                && !has_name(row, DateHint::Is)
        };
        let from = options.header_row.map_or(0, |line| grid.rows_above(line.saturating_add(1)));
        let end = grid.rows().min(from + HEAD_ROWS);
        let first = (from..end).find(is_data)?;
        // A title may hold a date and a number too.
        let named = (0..end.min(first + 4)).find(|&row| has_name(row, DateHint::Is));
        let start = named.filter(|&row| row > first).map_or(Some(first), |row| (row..end).find(is_data))?;

        let above = (start.saturating_sub(3)..start).rev().find(|&row| has_name(row, DateHint::Mentions));
        own.header = match options.header_row {
            Some(0) => None,
            Some(_) => from.checked_sub(1),
            None => above.or(start.checked_sub(1)),
        };
        own.width = (start.saturating_sub(1)..grid.rows().min(start + 4)).map(|row| grid.width(row)).max()?;
        let rows = grid.rows() - start;
        own.sample = (0..rows.min(3)).chain(spread(rows, 8)).chain([rows - 1]).map(|at| start + at).collect();
        own.start = start;
        (own.width >= 4).then_some(own)
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.header.map_or("", |row| self.grid.cell(row, column))
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.sample.iter().map(move |&row| self.grid.cell(row, column))
    }

    fn is_dated(&self, cell: &str) -> bool {
        is_text_date(cell) || self.options.date_style.as_ref().is_some_and(|style| style.read(cell).is_some())
    }

    pub fn is_blank(&self, column: usize) -> bool {
        self.name(column).is_empty() && self.cells(column).all(str::is_empty)
    }

    /// Of the cells that are not missing.
    pub fn is_mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.cells(column).filter(|cell| !number::is_missing(cell));
        cells.clone().filter(|cell| test(cell)).count() * 2 > cells.count()
    }

    pub fn date_columns(&self) -> Vec<usize> {
        let holds_dates = |&column: &usize| {
            let name = self.name(column);
            let is_named = aliases::date_hint(name) == DateHint::Is
                || has_word(name, DATE_WORDS)
                || has_word(name, "year month");
            let is_date = |cell: &str| {
                self.is_dated(cell) || ((is_named || name.is_empty()) && is_number_date(cell, is_named))
            };
            self.is_mostly(column, is_date) && (is_named || self.cells(column).take(3).any(is_date))
        };
        (0..self.width).filter(holds_dates).collect()
    }
}
