//! Any table, seen as columns of text.

use std::borrow::Cow;

use crate::base::words::quoted;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{number, spread};

pub struct Columns<'a> {
    pub names: &'a [String],
    pub rows: usize,
    /// The cell at a row and a column.
    pub cell: &'a dyn Fn(usize, usize) -> Cow<'a, str>,
}

impl<'a> Columns<'a> {
    /// Cells from all over the column, in order.
    pub fn sample(&self, column: usize, count: usize) -> Vec<Cow<'a, str>> {
        spread(self.rows, count).map(|row| (self.cell)(row, column)).collect()
    }

    /// What a message calls the column.
    pub fn describe(&self, column: usize) -> String {
        match self.names[column].as_str() {
            "" => format!("column {}", column + 1),
            name => format!("column {}", quoted(name)),
        }
    }

    pub fn has_header(&self) -> bool {
        self.names.iter().any(|name| !name.is_empty())
    }

    /// Whether the cells that are filled are dates in words or with separators.
    pub fn has_text_dates(&self, column: usize) -> bool {
        let sample = self.sample(column, 16);
        let filled = sample.iter().filter(|cell| !number::is_missing(cell));
        filled.clone().filter(|cell| DateText::new(cell).is_some()).count() * 2 > filled.count()
    }
}
