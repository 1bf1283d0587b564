//! Finds a header whose names are dates, in a table that has no dates down its side.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, DateHint};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{is_digits, number, spread};
use crate::formats::import::Options;
use crate::formats::import::grid::Grid;
use crate::formats::import::headings::{self, YearPart};

pub struct DateRow {
    pub row: usize,
    /// The first row below the header, which may take two.
    pub start: usize,
    /// 1 where the header has no cell over the rows' labels.
    shift: usize,
    /// Each date with its column.
    pub dates: Vec<(usize, String)>,
    /// Where dates repeat, the text over or under each that tells them apart.
    pub groups: Option<Vec<String>>,
}

/// So many rows of titles may stand above the header.
const TITLE_ROWS: usize = 100;

impl DateRow {
    pub fn find(grid: &Grid, options: &Options) -> Option<Self> {
        if options.date_column.is_some() {
            return None;
        }
        if let Some(line) = options.header_row {
            return Self::at((0..grid.rows()).find(|&row| grid.line(row) == line)?, grid, options);
        }
        let mut rows_of_numbers = 0;
        for row in 0..grid.rows().min(TITLE_ROWS) {
            if let Some(found) = Self::at(row, grid, options) {
                return Some(found);
            }
            rows_of_numbers +=
                usize::from(grid.cells(row).filter(|cell| number::is_number(cell)).count() > 1);
            if rows_of_numbers > 2 {
                break;
            }
        }
        None
    }

    /// The header's cell over a column.
    pub fn heading<'g>(&self, grid: &'g Grid, column: usize) -> &'g str {
        let own = column.checked_sub(self.shift).map_or("", |column| grid.cell(self.row, column));
        if own.is_empty() && self.start > self.row + 1 { grid.cell(self.row + 1, column) } else { own }
    }

    pub fn width(&self, grid: &Grid) -> usize {
        (self.row..self.start).map(|row| grid.width(row)).max().unwrap_or(0) + self.shift
    }

    /// Whether most of what a row has under the dates is numbers.
    pub fn has_numbers(&self, grid: &Grid, row: usize) -> bool {
        let cells = self.dates.iter().map(|(column, _)| grid.cell(row, *column));
        let numbers = cells.clone().filter(|cell| number::is_number(cell)).count();
        numbers > 0 && numbers * 2 >= cells.filter(|cell| !number::is_missing(cell)).count()
    }

    fn at(row: usize, grid: &Grid, options: &Options) -> Option<Self> {
        if row + 1 >= grid.rows() {
            return None;
        }
        let date = |cell| {
            let is_given = options.date_style.as_ref().is_some_and(|style| style.read(cell).is_some());
            if is_given { Some(Cow::Borrowed(cell)) } else { headings::date(cell) }
        };
        let first = grid.cells(row).position(|cell| date(cell).is_some())?;
        // Numbers that are no dates show a row of data.
        let others = grid.cells(row).skip(first).filter(|cell| !cell.is_empty() && date(cell).is_none());
        if others.clone().any(number::is_number) {
            return None;
        }
        let found =
            grid.cells(row).enumerate().filter_map(|(column, cell)| Some((column, date(cell)?.into())));
        let mut own = Self { row, start: row + 1, shift: 0, dates: found.collect(), groups: None };
        if others.count() > own.dates.len() {
            return None;
        }
        if first == 0 && grid.delimiter.is_some() && grid.width(row) + 1 == grid.width(row + 1) {
            own.shift = 1;
            own.dates.iter_mut().for_each(|(column, _)| *column += 1);
        }
        own.take_second_row(grid);
        let distinct: HashSet<&String> = own.dates.iter().map(|(_, date)| date).collect();
        let are_ordered = own.are_numbers_in_order();
        if distinct.len() < 2 || !are_ordered || own.has_names_above(grid) {
            return None;
        }
        if distinct.len() < own.dates.len() && own.groups.is_none() {
            own.groups = row.checked_sub(1).and_then(|above| own.groups_above(grid, above));
        }
        let all = grid.rows();
        let mut sample: Vec<usize> = (0..all.min(own.start + 16)).chain(spread(all, 32)).collect();
        sample.sort_unstable();
        sample.dedup();
        sample.retain(|&other| !(row..own.start).contains(&other) && own.has_numbers(grid, other));
        let is_down = |column: usize| own.has_dates_down(grid, column, &sample, options);
        let mut labels = (0..own.width(grid)).filter(|&column| column == 0 || !own.is_date(column));
        (sample.last() > Some(&row) && !labels.any(is_down)).then_some(own)
    }

    pub fn is_date(&self, column: usize) -> bool {
        self.dates.binary_search_by_key(&column, |(own, _)| *own).is_ok()
    }

    /// Plain numbers are dates only if they run one way, perhaps several times over.
    fn are_numbers_in_order(&self) -> bool {
        let mut seen = HashSet::new();
        let firsts =
            self.dates.iter().map(|(_, date)| date).filter(|date| is_digits(date) && seen.insert(*date));
        let firsts: Vec<&String> = firsts.collect();
        let runs_one_way = |length: usize| {
            let alike = || firsts.iter().filter(move |date| date.len() == length);
            alike().is_sorted() || alike().rev().is_sorted()
        };
        firsts.iter().map(|date| date.len()).collect::<HashSet<_>>().into_iter().all(runs_one_way)
    }

    /// Below a header of its own, a row of numbers that look like years is data.
    fn has_names_above(&self, grid: &Grid) -> bool {
        let Some(above) = self.row.checked_sub(1).filter(|_| !grid.follows_blank(self.row)) else {
            return false;
        };
        let names: HashSet<&str> = self.dates.iter().map(|(column, _)| grid.cell(above, *column)).collect();
        self.dates.iter().all(|(_, date)| is_digits(date))
            && names.len() == self.dates.len()
            && !names.contains("")
    }

    /// Under each date may stand its quarters or months, or several measures.
    fn take_second_row(&mut self, grid: &Grid) {
        let (below, first) = (self.row + 1, self.dates[0].0);
        let mut spanned: Vec<(usize, String, &str)> = Vec::new();
        let mut date = None;
        for column in first..grid.width(below) {
            let own = self.dates.binary_search_by_key(&column, |(own, _)| *own).ok();
            if own.is_some() || !self.heading(grid, column).is_empty() {
                date = own.map(|at| &self.dates[at].1);
            }
            if let Some(date) = date.filter(|_| !grid.cell(below, column).is_empty()) {
                spanned.push((column, date.clone(), grid.cell(below, column)));
            }
        }
        let is_shared = spanned.windows(2).any(|pair| pair[0].1 == pair[1].1 && pair[0].2 != pair[1].2);
        let is_month = |text: &str| is_digits(text) && YearPart::named(text).is_some();
        let is_heading =
            |text: &str| is_month(text) || !(number::is_number(text) || number::is_missing(text));
        if !is_shared || !spanned.iter().all(|(.., text)| is_heading(text)) {
            return;
        }
        let within_year = |(column, year, text): &(usize, String, &str)| {
            let part = YearPart::named(text).filter(|_| year.len() == 4)?;
            Some((*column, part.of_year(year)))
        };
        let parts: Vec<(usize, String)> = spanned.iter().filter_map(within_year).collect();
        self.start += 1;
        if parts.len() * 2 > spanned.len() {
            self.dates = parts;
        } else {
            self.groups = Some(spanned.iter().map(|(.., text)| (*text).into()).collect());
            self.dates = spanned.into_iter().map(|(column, date, _)| (column, date)).collect();
        }
    }

    /// A name over several columns may be written only over the first.
    fn groups_above(&self, grid: &Grid, above: usize) -> Option<Vec<String>> {
        let mut group = "";
        let of_column = |(column, _): &(usize, String)| {
            group = Some(grid.cell(above, *column)).filter(|cell| !cell.is_empty()).unwrap_or(group);
            group.to_owned()
        };
        let groups: Vec<String> = self.dates.iter().map(of_column).collect();
        groups.iter().any(|group| *group != groups[0]).then_some(groups)
    }

    /// Whether a column dates the rows, as in a table of vintages or of contract months. One that
    /// says when each series was last updated does not.
    fn has_dates_down(&self, grid: &Grid, column: usize, rows: &[usize], options: &Options) -> bool {
        let cells: Vec<&str> = rows.iter().map(|&row| grid.cell(row, column)).collect();
        let is_mostly =
            |test: &dyn Fn(&str) -> bool| cells.iter().filter(|cell| test(cell)).count() * 2 > cells.len();
        let is_like = |kind: &DateNumber| is_mostly(&|cell| kind.is_likely(cell, TwoDigitYears::Pivot(1950)));
        let name = self.heading(grid, column);
        let hint = aliases::date_hint(name);
        let is_text = is_mostly(&|cell| {
            DateText::new(cell).is_some()
                || options.date_style.as_ref().is_some_and(|style| style.read(cell).is_some())
        });
        let mut kinds = DateNumber::ALL.iter().filter(|kind| is_like(kind));
        if column == 0 {
            let is_bare = name.is_empty() || is_digits(name) || hint != DateHint::None;
            return is_text || kinds.any(|kind| is_bare || kind.is_distinctive());
        }
        let runs_on =
            cells.len() > 2 && (cells.is_sorted_by(|a, b| a < b) || cells.is_sorted_by(|a, b| a > b));
        match hint {
            DateHint::Is => is_text || kinds.next().is_some(),
            _ => is_text && runs_on,
        }
    }
}
