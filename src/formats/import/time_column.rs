//! A column of its own for the time of day.

use super::columns::Columns;
use super::hour_columns::names_ends;
use crate::base::words::quoted;
use crate::base::{Error, Result};
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, DateHint, Meaning};
use crate::formats::cell::time_text::time_of_day;
use crate::formats::cell::{is_digits, number};

/// How a column writes the time of day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    Text,
    /// `HHMM`, `HHMMSS` or `HHMMSSFFF`, perhaps without the leading zeros.
    Digits(usize),
    /// A spreadsheet's fraction of a day.
    Fraction,
}

fn is_named(name: &str) -> bool {
    matches!(aliases::meaning(name), Some(Meaning::Time | Meaning::Hour)) || names_ends(name)
}

impl Clock {
    pub fn read(self, text: &str) -> Option<i64> {
        match self {
            Self::Text => time_of_day(text),
            Self::Digits(count) if text.len() == count && is_digits(text) => time_of_day(text),
            Self::Digits(count) => {
                time_of_day(&format!("{text:0>count$}")).filter(|_| text.len() < count && is_digits(text))
            }
            Self::Fraction => {
                let fraction = number::parse_plain(text).filter(|x| (0.0..1.0).contains(x))?;
                Some((fraction * 86_400_000.0).round() as i64 * 1000)
            }
        }
    }

    /// The moment on `day` that a row's cell in the column of times names.
    pub fn add(
        (column, clock): (usize, Self),
        day: Timestamp,
        columns: &Columns,
        row: usize,
    ) -> Result<Timestamp> {
        let text = (columns.cell)(row, column);
        clock.read(&text).and_then(|micros| day.add_micros(micros)).ok_or_else(|| {
            let message = format!("{} in {} is not a time of day", quoted(&text), columns.describe(column));
            Error::new("fts:file:badDate", message)
        })
    }

    /// A column beside the dates, or one named for it, that holds times of day.
    pub fn find(columns: &Columns, date: usize) -> Option<(usize, Self)> {
        let is_named = |column: usize| is_named(&columns.names[column]);
        let others = || (0..columns.names.len()).filter(|&column| column != date);
        let may_be_times = |&column: &usize| {
            column.abs_diff(date) == 1
                || aliases::date_hint(&columns.names[column]) != DateHint::None && column < date + 4
        };
        others().filter(|&column| is_named(column)).chain(others().filter(may_be_times)).find_map(|column| {
            let sample = columns.sample(column, 200);
            let longest = sample.iter().map(|cell| cell.len()).max()?;
            let is_mostly = |clock: Self| {
                sample.iter().filter(|cell| clock.read(cell).is_some()).count() * 2 > sample.len()
            };
            let clock = match longest {
                _ if sample.iter().any(|cell| cell.contains(':')) => Self::Text,
                _ if is_named(column) && !number::is_number(&sample[0]) && is_mostly(Self::Text) => {
                    Self::Text
                }
                _ if !Self::is_clock_of_numbers(columns, date, column) => return None,
                _ if is_named(column)
                    && sample.iter().any(|cell| cell.starts_with("0.") && cell != "0.0") =>
                {
                    Self::Fraction
                }
                3 | 4 => Self::Digits(4),
                5 | 6 => Self::Digits(6),
                8 | 9 => Self::Digits(9),
                _ => return None,
            };
            is_mostly(clock).then_some((column, clock))
        })
    }

    /// Whether plain numbers are times of day, and not a measurement that happens to be called `Time`.
    fn is_clock_of_numbers(columns: &Columns, date: usize, column: usize) -> bool {
        let cell = columns.cell;
        let same_day: Vec<usize> =
            (1..columns.rows.min(8)).filter(|&row| cell(row, date) == cell(row - 1, date)).collect();
        if is_named(&columns.names[column]) {
            return !same_day.is_empty()
                || columns.sample(column, 8).iter().all(|cell| cell.len() == 6 && is_digits(cell));
        }
        // With no header, they must come just after the date, and move on while it stays.
        let is_later =
            |&row: &usize| cell(row, column).parse::<u32>().ok() > cell(row - 1, column).parse().ok();
        column == date + 1 && !columns.has_header() && !same_day.is_empty() && same_day.iter().all(is_later)
    }
}
