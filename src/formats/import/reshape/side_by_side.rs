//! Reads each block of columns as a table of its own, and joins them by date.

use super::blocks::{Block, Blocks};
use super::head::is_text_date;
use crate::base::{Error, Result, Warnings, interrupt};
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::number;
use crate::formats::import::frame::Frame;
use crate::formats::import::grid::Grid;
use crate::formats::import::labels::{is_symbol, no_such_symbol};
use crate::formats::import::layout::check_width;
use crate::formats::import::plan::Plan;
use crate::formats::import::{Delimiter, Options, Reading, Report};

/// One block, read.
struct Part {
    frame: Frame,
    warnings: Warnings,
    report: Report,
}

impl Part {
    fn is_in_doubt(&self) -> bool {
        self.warnings.iter().any(|warning| warning.id() == "fts:file:ambiguousDates")
    }
}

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
        let wanted = self.wanted(grid, &titles, reading)?;
        // Within a block, its one column of dates needs no pointing out.
        let within = Options { date_column: None, ..reading.options.clone() };
        let read = |&at: &usize| self.read_block(grid, at, &within, reading);
        let mut parts = wanted.iter().map(read).collect::<Result<Vec<Part>>>()?;

        // One block's dates may settle the order of day and month in another's.
        let settled: Vec<String> = parts
            .iter()
            .filter(|part| !part.is_in_doubt())
            .map(|part| part.report.date_format.clone())
            .collect();
        for (part, &at) in parts.iter_mut().zip(&wanted).filter(|(part, _)| part.is_in_doubt()) {
            let unordered = |format: &str| format.replace("dd", "mm");
            if let Some(format) =
                settled.iter().find(|format| unordered(format) == unordered(&part.report.date_format))
            {
                let options = Options { date_style: Some(DateStyle::given(format)), ..within.clone() };
                *part = self.read_block(grid, at, &options, reading)?;
            }
        }

        let (mut tables, mut report) = (Vec::new(), None);
        for (part, at) in parts.into_iter().zip(wanted) {
            tables.push((titles[at].clone(), part.frame));
            let is_new =
                |warning: &&Error| reading.warnings.iter().all(|said| said.message() != warning.message());
            let new: Vec<Error> = part.warnings.iter().filter(is_new).cloned().collect();
            reading.warnings.extend(new);
            report.get_or_insert((self.blocks[at].columns.start, part.report));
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

    fn read_block(&self, grid: &Grid, at: usize, options: &Options, whole: &Reading) -> Result<Part> {
        let block = &self.blocks[at];
        let mut reading = Reading { options, warnings: Warnings::new(), ..whole.clone() };
        let own = self.cut(grid, block)?;
        let place = format!("this is among the columns {} to {}", block.columns.start + 1, block.columns.end);
        let frame = Plan::new(&own, &mut reading).and_then(|plan| plan.convert(&own, &mut reading));
        Ok(Part {
            frame: frame.map_err(|error| error.hint(place))?,
            warnings: reading.warnings,
            report: reading.report,
        })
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
