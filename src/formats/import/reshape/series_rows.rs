//! Below a header of dates, which rows are series, and what each is called.

use std::collections::HashSet;

use super::heading_row::DateRow;
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt, words};
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::number;
use crate::formats::import::grid::Grid;
use crate::formats::import::labels::{Labels, is_symbol, joined, no_such_symbol};
use crate::formats::import::layout::check_width;
use crate::formats::import::{Reading, headings};

pub struct SeriesRow<'g> {
    pub row: usize,
    /// The last row above it that has a label and nothing else.
    section: &'g str,
}

pub struct SeriesRows<'g> {
    grid: &'g Grid,
    header: &'g DateRow,
    pub rows: Vec<SeriesRow<'g>>,
    /// The columns that are not under a date.
    others: Vec<usize>,
}

impl<'g> SeriesRows<'g> {
    pub(in crate::formats::import) fn find(
        grid: &'g Grid,
        header: &'g DateRow,
        reading: &mut Reading,
    ) -> Result<Self> {
        let others = (0..header.width(grid)).filter(|&column| !header.is_date(column)).collect();
        let mut own = Self { grid, header, rows: Vec::new(), others };
        let needed = header.dates.last().map_or(0, |(column, _)| column + 1);
        let named = own
            .others
            .iter()
            .rfind(|&&column| !header.heading(grid, column).is_empty())
            .map_or(needed, |last| needed.max(last + 1));
        let (mut section, mut of_text) = ("", Vec::new());
        reading.report.skipped_lines.extend((0..header.row).map(|row| grid.line(row)));
        for row in header.start..grid.rows() {
            interrupt::check()?;
            let is_header = (header.row..header.start).any(|own| grid.cells(own).eq(grid.cells(row)));
            if !is_header && own.starts_table(row) {
                own.pass_over_later_tables(row, reading);
                break;
            }
            let labels =
                own.others.iter().map(|&column| grid.cell(row, column)).filter(|cell| !cell.is_empty());
            let filled = own.values(row).filter(|cell| !cell.is_empty()).count();
            let is_void = own.values(row).all(|cell| reading.options.is_missing(cell));
            let is_empty_series = is_void
                && (filled > 0
                    || (labels.clone().count() > 1
                        && (grid.delimiter.is_none() || grid.width(row) >= needed)));
            // A stray word among numbers is an error, and must not make its row a note.
            let has_numbers = own.values(row).any(number::is_number);
            if !is_header && (has_numbers || is_empty_series) {
                check_width(grid, row, (named, header.width(grid)), "the header has", reading)?;
                own.rows.push(SeriesRow { row, section });
                continue;
            }
            reading.report.skipped_lines.push(grid.line(row));
            match labels.clone().next() {
                Some(label) if filled == 0 => section = label,
                Some(label) if !is_header && filled * 2 > header.dates.len() => of_text.push(quoted(label)),
                _ => {}
            }
        }
        if !of_text.is_empty() {
            let (count, names) = (words::count(of_text.len(), "row"), words::list(of_text, "and"));
            reading
                .warn("fts:file:rowLeftOut", format!("text and no numbers fill {count}, left out: {names}"));
        }
        Ok(own)
    }

    pub fn values(&self, row: usize) -> impl Iterator<Item = &'g str> + Clone + use<'g> {
        let grid = self.grid;
        self.header.dates.iter().map(move |(column, _)| grid.cell(row, *column))
    }

    /// Another header of dates. Years may be values too, so they must count on, below a break.
    fn starts_table(&self, row: usize) -> bool {
        let cells = || self.values(row).filter(|cell| !cell.is_empty());
        if cells().count() < 2 || !cells().all(|cell| headings::date(cell).is_some()) {
            return false;
        }
        let years: Vec<i64> = cells().filter_map(|cell| cell.parse().ok()).collect();
        let is_set_apart = self.grid.follows_blank(row)
            || self.grid.cell(row, 0) == self.header.heading(self.grid, 0)
            || self.values(row - 1).all(str::is_empty);
        years.is_empty() || (is_set_apart && years.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1))
    }

    fn pass_over_later_tables(&self, start: usize, reading: &mut Reading) {
        let (grid, line) = (self.grid, self.grid.line(start));
        let count = (start + 1..grid.rows()).filter(|&row| self.values(row).any(number::is_number)).count();
        let message = format!(
            "another table starts here, and only the first is read, which leaves out {}; 'HeaderRow', {line} reads this one",
            words::count(count, "row")
        );
        reading.warnings.push(reading.at(line, Error::new("fts:file:severalTables", message)));
        reading.report.skipped_lines.extend((start..grid.rows()).map(|row| grid.line(row)));
    }

    /// Keeps the rows that have one of the labels that `'Symbol'` names, in its order.
    pub(in crate::formats::import) fn pick(&mut self, reading: &mut Reading) -> Result<()> {
        let mut ranks = vec![None; self.rows.len()];
        for (rank, symbol) in reading.options.symbols.iter().enumerate() {
            // Several labels may share a cell.
            let holds = |cell: &str| is_symbol(cell, symbol) || cell.split(',').any(|part| part == symbol);
            let is_labelled =
                |own: &SeriesRow| self.others.iter().any(|&column| holds(self.grid.cell(own.row, column)));
            if !self.rows.iter().any(is_labelled) {
                return Err(no_such_symbol(symbol, &self.names()?.0, reading.name));
            }
            for (_, place) in self.rows.iter().zip(&mut ranks).filter(|(own, _)| is_labelled(own)) {
                place.get_or_insert(rank);
            }
        }
        if !reading.options.symbols.is_empty() {
            let ranked = ranks.into_iter().zip(self.rows.drain(..));
            let mut ranked: Vec<_> = ranked.filter(|(rank, _)| rank.is_some()).collect();
            ranked.sort_by_key(|(rank, _)| *rank);
            self.rows = ranked.into_iter().map(|(_, own)| own).collect();
        }
        Ok(())
    }

    /// A name for each row from the fewest labels that tell them apart, and the columns of those labels.
    pub fn names(&self) -> Result<(Vec<String>, Vec<usize>)> {
        let first_date = self.header.dates[0].0;
        let mut sections = Labels::default();
        self.rows.iter().for_each(|own| sections.push(own.section));
        // Text before the dates is best, then numbers there, then text after them.
        let mut candidates = Vec::new();
        for &column in &self.others {
            let labels = self.labels(column);
            let is_symbols =
                aliases::meaning(self.header.heading(self.grid, column)) == Some(Meaning::Symbol);
            let rank = match (self.holds_numbers(column) && !is_symbols, column < first_date) {
                (false, true) => 0,
                (true, true) => 1,
                (false, false) => 2,
                (true, false) => continue,
            };
            candidates.push((rank, !is_symbols, Some(column), labels));
        }
        candidates.push((1, true, None, sections));

        let mut chosen: Vec<(Option<usize>, &Labels)> = Vec::new();
        let mut whole = Labels::coded(vec![String::new()], vec![0; self.rows.len()]);
        for rank in 0..3 {
            while chosen.is_empty() || whole.texts.len() < self.rows.len() {
                let mut best: Option<((usize, bool), _, _, _)> = None;
                for (_, is_plain, column, labels) in candidates.iter().filter(|own| own.0 == rank) {
                    let finer = whole.paired(labels)?;
                    let merit = (finer.texts.len(), !is_plain);
                    let helps = merit.0 > whole.texts.len() || (chosen.is_empty() && column.is_some());
                    if helps && best.as_ref().is_none_or(|(other, ..)| merit > *other) {
                        best = Some((merit, *column, labels, finer));
                    }
                }
                let Some((_, column, labels, finer)) = best else { break };
                chosen.push((column, labels));
                whole = finer;
            }
        }
        // A province needs its country, if some rows have none.
        let is_full = |labels: &Labels| !labels.texts.iter().any(String::is_empty);
        if !chosen.iter().any(|(_, labels)| is_full(labels)) {
            let full = candidates.iter().find(|(rank, .., labels)| *rank == 0 && is_full(labels));
            chosen.extend(full.map(|(.., column, labels)| (*column, labels)));
        }
        chosen.sort_by_key(|(column, _)| *column);
        let name = |at: usize| {
            let parts = chosen.iter().map(|(_, labels)| &labels.texts[labels.codes[at] as usize]);
            parts.fold(String::new(), |name, part| joined(&name, part))
        };
        Ok((
            (0..self.rows.len()).map(name).collect(),
            chosen.iter().filter_map(|(column, _)| *column).collect(),
        ))
    }

    /// A label of several rows may be written only in the first, left of those that part them.
    fn labels(&self, column: usize) -> Labels {
        let (mut labels, mut last) = (Labels::default(), "");
        let starts_filled = self.rows.first().is_some_and(|own| !self.grid.cell(own.row, column).is_empty());
        for own in &self.rows {
            let is_continued =
                starts_filled && (0..=column).all(|left| self.grid.cell(own.row, left).is_empty());
            if !is_continued || column + 1 >= self.header.dates[0].0 {
                last = self.grid.cell(own.row, column);
            }
            labels.push(last);
        }
        labels
    }

    fn holds_numbers(&self, column: usize) -> bool {
        let cells = self.rows.iter().map(|own| self.grid.cell(own.row, column));
        let mut filled = cells.filter(|cell| !number::is_missing(cell)).peekable();
        filled.peek().is_some() && filled.all(number::is_number)
    }

    /// Reports the columns that are neither dates nor names, with a warning for those of numbers.
    pub(in crate::formats::import) fn note_others(&self, used: &[usize], reading: &mut Reading) {
        let used: HashSet<&usize> = used.iter().collect();
        let mut of_numbers = Vec::new();
        for &column in self.others.iter().filter(|column| !used.contains(column)) {
            if self.rows.iter().all(|own| self.grid.cell(own.row, column).is_empty()) {
                continue;
            }
            let (name, place) = (self.header.heading(self.grid, column), format!("column {}", column + 1));
            if self.holds_numbers(column) {
                of_numbers.push(if name.is_empty() { place.clone() } else { quoted(name) });
            }
            reading.report.skipped_columns.push(if name.is_empty() { place } else { name.into() });
        }
        if !of_numbers.is_empty() {
            let verbs = if of_numbers.len() == 1 { "is no date, and is" } else { "are no dates, and are" };
            let message =
                format!("the dates run across, but {} {verbs} left out", words::list(of_numbers, "and"));
            reading.warn("fts:file:columnLeftOut", message);
        }
    }
}
