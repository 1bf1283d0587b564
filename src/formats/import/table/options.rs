//! All that decides how a file becomes a table. Rows and columns are counted from 0.

use std::ops::RangeInclusive;

use super::dialect::Dialect;
use super::variable::{Kind, Variable};
use crate::formats::encoding::Encoding;
use crate::formats::import::Choice;
use crate::formats::workbook::Block;

#[derive(Debug, Clone, Default)]
pub struct ImportOptions {
    pub is_for_sheet: bool,
    pub dialect: Dialect,
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<Choice>,
    /// The lines or rows of the data. Empty until they are known.
    pub rows: Vec<RangeInclusive<usize>>,
    /// Those of the variables. Without them, a sheet is read from its first column that is used.
    pub columns: Option<RangeInclusive<usize>>,
    pub names: Option<Heading>,
    pub units: Option<Heading>,
    pub descriptions: Option<Heading>,
    pub row_names_column: Option<usize>,
    pub variables: Vec<Variable>,
    /// Places among the variables; `None` for all of them.
    pub selected: Option<Vec<usize>>,
    pub preserves_names: bool,
    pub missing_rule: FaultRule,
    pub error_rule: FaultRule,
    pub extra_columns: ExtraColumns,
    pub extra_kind: Kind,
    pub empty_lines: EmptyLines,
}

/// Where a row of names, units or descriptions starts.
#[derive(Debug, Clone, Copy)]
pub struct Heading {
    pub row: usize,
    /// `None` where it starts above the first variable.
    pub column: Option<usize>,
}

/// What becomes of a cell that is missing, or that cannot be read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FaultRule {
    #[default]
    Fill,
    Error,
    OmitRow,
    OmitVariable,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ExtraColumns {
    #[default]
    AddVariables,
    Ignore,
    Error,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum EmptyLines {
    #[default]
    Skip,
    Read,
    Error,
}

impl ImportOptions {
    /// The variables' names. One that has none is `Var3`, by its place.
    pub fn variable_names(&self) -> Vec<String> {
        self.variables.iter().enumerate().map(|(at, variable)| variable.name_at(at)).collect()
    }

    /// The last line on which a heading or a run of data starts.
    pub(super) fn lowest_start(&self) -> usize {
        self.rows.iter().map(|lines| *lines.start()).chain(self.below_headings()).max().unwrap_or(0)
    }

    pub(super) fn below_headings(&self) -> Option<usize> {
        [self.names, self.units, self.descriptions].into_iter().flatten().map(|own| own.row + 1).max()
    }

    /// Where no row is known to hold the names, it is the one above the data, or else the data's first.
    pub fn expect_names(&mut self) {
        if let (None, Some(lines)) = (self.names, self.rows.first_mut()) {
            *lines = (*lines.start()).max(1)..=*lines.end();
            self.names = Some(Heading { row: lines.start() - 1, column: None });
        }
    }

    pub fn selection(&self) -> Vec<usize> {
        self.selected.clone().unwrap_or_else(|| (0..self.variables.len()).collect())
    }
}

/// What a user has settled, from which the rest of the options is detected.
#[derive(Debug, Clone, Default)]
pub struct Request {
    pub options: ImportOptions,
    /// Whether those are complete, so that nothing is to be detected.
    pub is_settled: bool,
    /// The options that all the variables start with.
    pub template: Variable,
    pub header_lines: Option<usize>,
    pub range: Option<Range>,
    pub reads_names: Option<bool>,
    pub reads_row_names: bool,
    /// Whether text with a UTC offset is detected as dates, where MATLAB leaves it as text.
    pub takes_zoned_dates: bool,
    /// Whether the first column of times is to date the rows.
    pub wants_row_times: bool,
    pub variable_count: Option<usize>,
    pub text_kind: Kind,
    /// What dates and durations become, where that is not their own class.
    pub date_kind: Option<Kind>,
    pub duration_kind: Option<Kind>,
}

impl Request {
    /// The first line that may belong to the table, where its range is `block`.
    pub(super) fn top(&self, block: Option<&Block>) -> usize {
        self.header_lines.unwrap_or(0).max(block.map_or(0, |block| *block.rows.start()))
    }
}

#[derive(Debug, Clone)]
pub enum Range {
    Cells(Block),
    /// A name that a workbook defines.
    Named(String),
}
