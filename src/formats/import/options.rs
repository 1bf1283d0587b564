//! What a user may settle beforehand, and what a reading reports afterwards.

use super::Delimiter;
use crate::base::{Error, Result, words};
use crate::calendar::Zone;
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::number::{self, Decimal};
use crate::formats::encoding::Encoding;

/// Each that is given replaces a guess.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub date_style: Option<DateStyle>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<&'static Encoding>,
    /// A line number, or 0 for no header.
    pub header_row: Option<usize>,
    pub date_column: Option<Choice>,
    pub sheet: Option<Choice>,
    /// A table in JSON, or a file in a zip archive.
    pub table: Option<Choice>,
    pub symbols: Vec<String>,
    /// Marks for a missing value, beyond the usual ones.
    pub missing: Vec<String>,
    /// Whether `110'160` is in 32nds.
    pub fractions: Option<bool>,
    pub time_zone: Option<Zone>,
    pub duplicates: Option<Duplicates>,
    /// Set by `'Reshape', false`: each of the file's rows is a row of the series.
    pub keeps_shape: bool,
}

/// What becomes of rows that share a time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Duplicates {
    Keep,
    First,
    Last,
    Error,
}

impl Options {
    /// Those that are given, of the options that only some kinds of file can use.
    pub(super) fn for_some_formats(&self) -> impl Iterator<Item = &'static str> + use<> {
        let options = [
            ("Delimiter", self.delimiter.is_some()),
            ("Decimal", self.decimal.is_some()),
            ("Encoding", self.encoding.is_some()),
            ("HeaderRow", self.header_row.is_some()),
            ("Sheet", self.sheet.is_some()),
        ];
        options.into_iter().filter_map(|(name, is_given)| is_given.then_some(name))
    }

    pub(super) fn is_missing(&self, cell: &str) -> bool {
        number::is_missing(cell) || self.missing.iter().any(|mark| mark == cell)
    }

    /// A cell's value; `None` where it is neither a number nor missing.
    pub(super) fn number(&self, cell: &str, decimal: Decimal) -> Option<f64> {
        number::parse(cell, decimal).or_else(|| self.is_missing(cell).then_some(f64::NAN))
    }
}

/// A column, a sheet or a table.
#[derive(Debug, Clone)]
pub enum Choice {
    /// Counted from 1.
    Position(usize),
    Name(String),
}

impl Choice {
    /// Its place among `names`, from 0. A name may differ in letter case.
    pub fn find(&self, names: &[String], what: &str) -> Result<usize> {
        let (found, asked) = match self {
            Self::Position(at) => (at.checked_sub(1).filter(|&at| at < names.len()), at.to_string()),
            Self::Name(name) => {
                let in_any_case = || names.iter().position(|own| own.to_lowercase() == name.to_lowercase());
                (names.iter().position(|own| own == name).or_else(in_any_case), format!("'{name}'"))
            }
        };
        found.ok_or_else(|| {
            let known = words::quoted_list(names, "and");
            Error::new("fts:file:noSuchPart", format!("there is no {what} {asked}; the file has {known}"))
        })
    }

    /// As `find`, where the end of a path will do if only one ends so.
    pub fn find_path(&self, paths: &[String], separator: char, what: &str) -> Result<usize> {
        self.find(paths, what).or_else(|error| {
            let Self::Name(name) = self else { return Err(error) };
            let end = format!("{separator}{name}").to_lowercase();
            let mut fitting = (0..paths.len()).filter(|&at| paths[at].to_lowercase().ends_with(&end));
            fitting.next().filter(|_| fitting.next().is_none()).ok_or(error)
        })
    }
}

/// What was inferred. A part that does not apply is empty.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Report {
    pub format: &'static str,
    pub encoding: &'static str,
    pub delimiter: String,
    pub decimal: String,
    pub sheet: String,
    pub table: String,
    pub header_row: usize,
    /// Counted from 1, like the next.
    pub date_column: usize,
    pub time_column: usize,
    pub date_format: String,
    pub symbols: Vec<String>,
    /// The file's name for each column of the series.
    pub original_names: Vec<String>,
    pub skipped_columns: Vec<String>,
    pub skipped_lines: Vec<usize>,
}
