//! Which rows of a grid are the table: not its titles, its header, its footers or a second table.

use std::ops::Range;

use super::Reading;
use super::body::Body;
use super::grid::{Delimiter, Grid, find_row};
use super::headings::YearParts;
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt, words};
use crate::formats::cell::aliases::{self, DateHint};
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::number;

pub struct Layout {
    /// One for each column; empty where it has none.
    pub names: Vec<String>,
    pub rows: Vec<usize>,
    /// A column that has a date in each of them.
    pub anchor: usize,
}

/// How the label of a row of totals starts.
const SUMMARIES: &str = "total grandtotal subtotal sum average avg mean median min max high low count std change \
    differ gesamt mittel durchschnitt somme moyenne media promedio soma 合计 合計 总计 平均 最高 最低";

/// So many rows that are left out get a warning each.
const MOST_WARNINGS: usize = 5;

/// Sorts the rows of a grid into those that are read and those that are left out.
struct Sorter<'a, 'r> {
    grid: &'a Grid,
    body: Body<'a>,
    header: Option<usize>,
    reading: &'a mut Reading<'r>,
    /// The rows with numbers that are left out for want of a date.
    undated: Vec<usize>,
}

impl Layout {
    pub(super) fn find(grid: &Grid, reading: &mut Reading) -> Result<Self> {
        let given_line = reading.options.header_row;
        let from = (0..grid.rows()).take_while(|&row| Some(grid.line(row)) <= given_line).count();
        let body = Body::find(grid, from, reading)?;
        let header = match given_line {
            None => body.find_header(0..body.start),
            Some(0) => None,
            Some(line) if from > 0 && grid.line(from - 1) == line => Some(from - 1),
            Some(line) => {
                let error = Error::new("fts:file:header", "'HeaderRow' names this line, but it is blank");
                return Err(reading.at(line, error));
            }
        };
        reading.report.header_row = header.map_or(0, |row| grid.line(row));

        let mut sorter = Sorter { grid, body, header, reading, undated: Vec::new() };
        let start = sorter.pass_over_heading()?;
        let rows = sorter.collect_rows(start)?;
        sorter.warn_of_undated();
        let mut names = header.map(|row| sorter.body.column_names(row, start)).unwrap_or_default();
        names.resize(sorter.check_widths(&rows, &names)?, String::new());
        Ok(Self { names, rows, anchor: sorter.body.anchor })
    }

    pub fn dates<'a>(&self, grid: &'a Grid) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(|&row| grid.cell(row, self.anchor))
    }
}

impl Sorter<'_, '_> {
    fn bad_date(&self, row: usize) -> Error {
        self.reading.at(self.grid.line(row), self.body.refusal(self.body.label(row)))
    }

    fn is_comment(&self, row: usize) -> bool {
        // A spreadsheet's errors, and its sign for a column that is too narrow, are no comments.
        let first = self.grid.cell(row, 0);
        let is_error = first.starts_with("#N/A") || first.ends_with(['!', '?']) || first.ends_with("####");
        first.starts_with(['#', '%']) && !is_error
    }

    fn is_summary(&self, row: usize) -> bool {
        let label = self.grid.cells(row).find(|cell| !cell.is_empty() && !number::is_number(cell));
        let label = aliases::key(label.unwrap_or_default());
        SUMMARIES.split_whitespace().any(|start| label.starts_with(start))
    }

    /// A row of numbers that does not say that it is something else.
    fn is_like_data(&self, row: usize) -> bool {
        let is_metadata = self.body.label(row).ends_with(':') || self.is_comment(row) || self.is_summary(row);
        self.body.has_numbers(row) && !is_metadata
    }

    /// Whether the label starts like a date, and not like `1) Source` or `2024 Copyright`.
    fn has_broken_date(&self, row: usize) -> bool {
        let label = self.body.label(row);
        label.starts_with(|c: char| c.is_ascii_digit())
            && label.chars().filter(|c| c.is_alphabetic()).count() < 4
    }

    /// Notes a row that is not read, with a warning if it may be data.
    fn leave_out(&mut self, row: usize, may_be_data: bool) {
        self.reading.report.skipped_lines.push(self.grid.line(row));
        if may_be_data && self.body.has_numbers(row) {
            self.undated.push(row);
        }
    }

    fn warn_of_undated(&mut self) {
        for (at, &row) in self.undated.iter().enumerate().take(MOST_WARNINGS) {
            let label = quoted(self.grid.cells(row).find(|cell| !cell.is_empty()).unwrap_or_default());
            let mut message = format!("the row that starts {label} has no date, and is left out");
            if at + 1 == MOST_WARNINGS && self.undated.len() > MOST_WARNINGS {
                message +=
                    &format!(", like {} after it", words::count(self.undated.len() - MOST_WARNINGS, "row"));
            }
            let warning = self.reading.at(self.grid.line(row), Error::new("fts:file:rowLeftOut", message));
            self.reading.warnings.push(warning);
        }
    }

    /// Gives the first row of data. It may lie above the first dated row, and is then at fault.
    fn pass_over_heading(&mut self) -> Result<usize> {
        let (body, header) = (&self.body, self.header);
        let names_the_dates = header.is_some_and(|row| aliases::date_hint(body.label(row)) != DateHint::None);
        let is_misdated = |row: usize| match self.has_broken_date(row) {
            true => self.grid.width(row) == body.width && (names_the_dates || body.has_numbers(row)),
            false => names_the_dates && self.is_like_data(row),
        };
        let below_header = header.map_or(0, |row| row + 1);
        let second_level = header.and_then(|row| body.numbered_level(row));
        let below_header = second_level.map_or(below_header, |row| row + 1);
        let start = find_row(below_header..body.start, is_misdated)?.unwrap_or(body.start);
        for row in (0..start).filter(|&row| Some(row) != header) {
            // Other rows of numbers up here say what they are, as `Decimals, 4` does.
            let is_next_to_data = row + 1 == start && !self.grid.follows_blank(start);
            let is_unlabelled = self.body.label(row).is_empty() || self.is_comment(row);
            let is_full = self.grid.width(row) == self.body.width;
            self.leave_out(row, row >= below_header && (is_next_to_data || (is_unlabelled && is_full)));
        }
        Ok(start)
    }

    fn collect_rows(&mut self, start: usize) -> Result<Vec<usize>> {
        let grid = self.grid;
        let mut rows = Vec::new();
        for row in start..grid.rows() {
            interrupt::check()?;
            // Files that were joined end to end repeat their header.
            let is_repeat = |header| grid.cells(header).eq(grid.cells(row)) && !grid.follows_blank(row);
            if self.body.is_dated(row) {
                rows.push(row);
            } else if self.is_comment(row) || self.header.is_some_and(is_repeat) {
                self.leave_out(row, self.is_comment(row));
            } else if rows.is_empty() {
                return Err(self.bad_date(row));
            } else {
                let is_data = |next: usize| self.body.is_dated(next) && self.body.has_any_number(next);
                match find_row(row..grid.rows(), is_data)? {
                    Some(next) => self.pass_over_later_tables(row..next)?,
                    None => self.pass_over_footer(row..grid.rows())?,
                }
                break;
            }
        }
        Ok(rows)
    }

    /// Undated rows between dated ones are this table's footer and another's heading, or else a fault.
    fn pass_over_later_tables(&mut self, gap: Range<usize>) -> Result<()> {
        let grid = self.grid;
        let starts_heading = |row: usize| {
            let has_date_name = grid.cells(row).any(|cell| aliases::date_hint(cell) == DateHint::Is);
            (grid.follows_blank(row) || has_date_name)
                && !self.body.has_numbers(row)
                && !self.has_broken_date(row)
        };
        let heading = find_row(gap.clone(), starts_heading)?.ok_or_else(|| self.bad_date(gap.start))?;
        self.pass_over_footer(gap.start..heading)?;
        let header = self.body.find_header(heading..gap.end).unwrap_or(gap.end - 1);
        let message = format!(
            "another table starts here, and only the first is read, which leaves out {}; 'HeaderRow', {} reads this one",
            words::count((heading..grid.rows()).filter(|&row| self.body.has_numbers(row)).count(), "row"),
            grid.line(header)
        );
        let warning = self.reading.at(grid.line(heading), Error::new("fts:file:severalTables", message));
        self.reading.warnings.push(warning);
        self.reading.report.skipped_lines.extend((heading..grid.rows()).map(|row| grid.line(row)));
        Ok(())
    }

    /// Notes and totals may end a table; a row of data with a bad date may not.
    fn pass_over_footer(&mut self, rows: Range<usize>) -> Result<()> {
        // Below a blank line or a line of words, anything may stand.
        let mut is_set_apart = false;
        for row in rows.clone() {
            interrupt::check()?;
            is_set_apart |= self.grid.follows_blank(row);
            let (is_broken, is_like_data) = (self.has_broken_date(row), self.is_like_data(row));
            if (!is_set_apart && (is_broken || is_like_data))
                || (row == rows.start && is_broken && is_like_data)
            {
                return Err(self.bad_date(row));
            }
            is_set_apart |= !self.body.has_numbers(row);
            self.leave_out(row, true);
        }
        Ok(())
    }

    /// The number of columns. In text, a row with too few cells or too many has lost its alignment.
    fn check_widths(&self, rows: &[usize], names: &[String]) -> Result<usize> {
        let (grid, usual) = (self.grid, self.body.width);
        if grid.delimiter.is_none() {
            return Ok(rows.iter().map(|&row| grid.width(row)).fold(names.len(), usize::max));
        }
        let (needed, allowed, model) = match names.iter().rposition(|name| !name.is_empty()) {
            Some(last) => (last + 1, names.len(), "the header has"),
            None if rows.iter().any(|&row| filled(grid, row) >= usual) => {
                (usual, usual, "the other rows have")
            }
            None => (usual.saturating_sub(1), usual, "the other rows have"),
        };
        // The latest of a grid of years may stop at the present month, if no total could have slid there.
        let may_stop = YearParts::of(names).is_some_and(|parts| {
            grid.delimiter != Some(Delimiter::Spaces)
                || parts.columns.last().is_some_and(|(at, _)| at + 1 == needed)
        });
        let latest = rows.iter().filter(|_| may_stop).max_by_key(|&&row| self.body.label(row));
        for (at, &row) in rows.iter().enumerate() {
            // A date alone has no cells to misplace, unless the file was cut off in it.
            let is_bare = |row: usize| grid.width(row) == 1;
            let is_whole = at + 1 < rows.len() || (at > 0 && is_bare(rows[at - 1]));
            let is_day_off = is_bare(row) && is_whole && DateText::new(grid.cell(row, 0)).is_some();
            if !(is_day_off || Some(&row) == latest && grid.width(row) < needed) {
                check_width(grid, row, (needed, allowed), model, self.reading)?;
            }
        }
        Ok(allowed)
    }
}

/// The number of a row's cells, up to the last that is not empty.
fn filled(grid: &Grid, row: usize) -> usize {
    grid.cells(row).rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// Refuses a row of text with too few cells or too many. `model` is what has the right number.
pub(super) fn check_width(
    grid: &Grid,
    row: usize,
    (needed, allowed): (usize, usize),
    model: &str,
    reading: &Reading,
) -> Result<()> {
    let misfit = |fault: &str, cells: usize, right: usize| {
        let message =
            format!("the row is too {fault}: it has {}, but {model} {right}", words::count(cells, "cell"));
        reading.at(grid.line(row), Error::new("fts:file:rowLength", message))
    };
    let most = if needed == 0 { allowed } else { needed };
    match grid.width(row) {
        _ if grid.delimiter.is_none() => Ok(()),
        width if width < needed => Err(misfit("short", width, needed)),
        width if width > allowed && filled(grid, row) > most => {
            let hint = "a cell that holds the delimiter, such as \"1,234\", needs quotation marks";
            Err(misfit("long", filled(grid, row), most).hint(hint))
        }
        _ => Ok(()),
    }
}
