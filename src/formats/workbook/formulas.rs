//! Formulas whose results were never worked out. Programs that write workbooks leave them empty or 0.

use super::{Cell, Placed, cell_name};
use crate::base::{Error, words};

/// The places of a sheet's formulas, by the result that is stored with each.
#[derive(Default)]
pub struct Formulas {
    pub empty: Vec<(usize, usize)>,
    pub zero: Vec<(usize, usize)>,
    pub has_others: bool,
}

impl Formulas {
    /// Blanks the zeros that only hold a place, and gives the warning. A workbook that `awaits_calculation`
    /// asks the next spreadsheet to work out all its formulas.
    pub fn blank_uncalculated(mut self, cells: &mut [Placed], awaits_calculation: bool) -> Vec<Error> {
        let mut messages = Vec::new();
        if awaits_calculation && !self.has_others {
            for place in &self.zero {
                if let Ok(at) = cells.binary_search_by_key(place, |placed| (placed.row, placed.column)) {
                    cells[at].cell = Cell::Number(f64::NAN);
                }
            }
            self.empty.append(&mut self.zero);
        }
        if let Some(places) = described(&self.empty) {
            messages.push(format!("{places} read as missing, since no result was ever calculated"));
        }

        let are_doubtful = awaits_calculation || (!self.has_others && self.zero.len() > 1);
        if let Some(places) = described(&self.zero).filter(|_| are_doubtful) {
            messages.push(format!("{places} read as 0, which may not be a calculated result"));
        }
        let warning = |message| {
            Error::new(
                "fts:file:formula",
                format!("{message}; open the workbook in a spreadsheet and save it"),
            )
        };
        messages.into_iter().map(warning).collect()
    }
}

fn described(places: &[(usize, usize)]) -> Option<String> {
    let &(row, column) = places.iter().min()?;
    let first = cell_name(row, column);
    Some(match places.len() {
        1 => format!("the formula in {first} is"),
        count => format!("{}, the first in {first}, are", words::count(count, "formula")),
    })
}
