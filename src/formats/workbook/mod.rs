//! Spreadsheets: xlsx, xls, xlsb and ods are read, and xlsx is written.

mod block;
mod formulas;
mod ods_spans;
mod opening;
mod package;
mod patch;
mod read;
mod sheet_xml;
mod styles;
mod write;

pub use block::{Block, cell_name};
pub use patch::{Change, patch};
pub use read::Workbook;
pub use write::{MAX_COLUMNS, MAX_ROWS, write_series, write_sheets};

use super::cell::date_number::DateNumber;
use super::cell::number::parse_plain;
use crate::calendar::Timestamp;

/// The author that marks a workbook as ours. A spreadsheet that saves it again signs it anew.
const AUTHOR: &str = "fts";
/// The custom property that holds a series' frequency; its description is the title.
const FREQUENCY: &str = "fts.freq";

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    Number(f64),
    Text(String),
    Bool(bool),
    Date(Timestamp),
    /// A time of day or a duration, in days.
    Time(f64),
    /// Such as `#N/A`.
    Error(String),
}

impl Cell {
    /// A date is Excel's serial number.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(x) | Self::Time(x) => Some(*x),
            Self::Bool(truth) => Some((*truth).into()),
            Self::Date(stamp) => DateNumber::to_excel(*stamp),
            // A sheet has no infinite number, so that is written as text.
            Self::Text(text) if text == "Inf" || text == "-Inf" => parse_plain(text),
            Self::Text(_) | Self::Error(_) => None,
        }
    }
}

/// A cell and its place, counted from 0.
#[derive(Debug, Clone)]
pub struct Placed {
    pub row: usize,
    pub column: usize,
    pub cell: Cell,
}

#[derive(Debug, Clone)]
pub struct Sheet {
    pub name: String,
    /// Those that are not empty, row by row.
    pub cells: Vec<Placed>,
}
