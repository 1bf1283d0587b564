//! Reads each block of columns as a table of its own, and joins them by date.

use super::blocks::{Block, Blocks, is_text_date};
use crate::base::{Result, interrupt};
use crate::formats::cell::number;
use crate::formats::import::frame::Frame;
use crate::formats::import::grid::Grid;
use crate::formats::import::labels::{is_symbol, no_such_symbol};
use crate::formats::import::layout::check_width;
use crate::formats::import::plan::Plan;
use crate::formats::import::{Delimiter, Options, Reading};

impl Blocks {
    /// `None` where the blocks all have the same dates, or are none after all.
    pub(in crate::formats::import) fn read(
        &self,
        grid: &Grid,
        reading: &mut Reading,
    ) -> Result<Option<Frame>> {
        let first = self.blocks[0].date;
        let differs = |block: &Block| {
            (self.start..grid.rows()).any(|row| {
                let (own, others) = (grid.cell(row, block.date), grid.cell(row, first));
                own != others
                    && grid.cells(row).any(number::is_number)
                    && [own, others].iter().any(|cell| is_text_date(cell) || number::is_number(cell))
            })
        };
        if !self.blocks.iter().any(differs) || !(self.is_evident || self.are_calendars(grid)) {
            return Ok(None);
        }
        let width = self.blocks.last().map_or(0, |block| block.columns.end);
        // Between spaces, a block that has ended leaves no cells to keep the others in their place.
        let needed = if grid.delimiter == Some(Delimiter::Spaces) { width } else { 0 };
        for row in (self.start..grid.rows()).filter(|&row| grid.cells(row).any(number::is_number)) {
            check_width(grid, row, (needed, width), "the first rows have", reading)?;
        }
        let titles = self.titles(grid);
        let mut tables = Vec::new();
        let (options, mut report) = (reading.options, None);
        // Within a block, its one column of dates needs no pointing out.
        let within = Options { date_column: None, ..options.clone() };
        for at in self.wanted(grid, &titles, reading)? {
            let block = &self.blocks[at];
            let own = self.cut(grid, block)?;
            let mut part = Reading { options: &within, ..Reading::new(reading.name, options) };
            let frame = Plan::new(&own, &mut part).and_then(|plan| plan.convert(&own, &mut part));
            let place =
                format!("this is among the columns {} to {}", block.columns.start + 1, block.columns.end);
            tables.push((titles[at].clone(), frame.map_err(|error| error.hint(place))?));
            for warning in part.warnings {
                if !reading.warnings.iter().any(|said| said.message() == warning.message()) {
                    reading.warnings.push(warning);
                }
            }
            report.get_or_insert((block.columns.start, part.report));
        }
        if let Some((offset, first)) = report {
            let own = &mut reading.report;
            (own.header_row, own.date_column) = (first.header_row, first.date_column + offset);
            own.time_column = if first.time_column > 0 { first.time_column + offset } else { 0 };
            (own.date_format, own.decimal, own.skipped_lines) =
                (first.date_format, first.decimal, first.skipped_lines);
        }
        Frame::join(tables, reading).map(Some)
    }

    /// All the blocks, or those that `'DateColumn'` or `'Symbol'` picks.
    fn wanted(&self, grid: &Grid, titles: &[String], reading: &Reading) -> Result<Vec<usize>> {
        let mut wanted: Vec<usize> = (0..self.blocks.len()).collect();
        if let Some(choice) = &reading.options.date_column {
            let width = self.blocks.last().map_or(0, |block| block.columns.end);
            let names: Vec<String> = (0..width).map(|column| self.name(grid, column).into()).collect();
            let column = choice.find(&names, "column").map_err(|error| error.within(reading.name))?;
            wanted.retain(|&at| self.blocks[at].columns.contains(&column));
        }
        if reading.options.symbols.is_empty() {
            return Ok(wanted);
        }
        let mut picked = Vec::new();
        for symbol in &reading.options.symbols {
            let is_titled = |&at: &usize| {
                let own = self.blocks[at].columns.clone().map(|column| grid.cell(self.start, column));
                own.chain([&*titles[at]])
                    .chain(titles[at].split(' ').next())
                    .any(|text| is_symbol(text, symbol))
            };
            let known: Vec<String> = titles.iter().filter(|title| !title.is_empty()).cloned().collect();
            let at = wanted
                .iter()
                .copied()
                .find(is_titled)
                .ok_or_else(|| no_such_symbol(symbol, &known, reading.name))?;
            picked.extend((!picked.contains(&at)).then_some(at));
        }
        Ok(picked)
    }

    /// A short block may be padded with marks for a missing value.
    fn cut(&self, grid: &Grid, block: &Block) -> Result<Grid> {
        let mut own = Grid::new(grid.delimiter.filter(|&delimiter| delimiter != Delimiter::Spaces));
        for row in 0..grid.rows() {
            interrupt::check()?;
            let cells = block.columns.clone().map(|column| grid.cell(row, column));
            if row < self.start || !cells.clone().all(number::is_missing) {
                own.push_row(grid.line(row), cells)?;
            }
        }
        Ok(own)
    }
}
