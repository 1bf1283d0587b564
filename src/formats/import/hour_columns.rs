//! A time of day in columns of whole hours, minutes and seconds.

use std::borrow::Cow;
use std::collections::HashMap;

use super::columns::Columns;
use super::date_parts::{counts_within, whole};
use crate::base::words::quoted;
use crate::base::{Error, Result};
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, Meaning};

const MINUTES: &str = "minute minutes min mn mi mm minuto 分";
const SECONDS: &str = "second seconds sec ss sekunde segundo 秒";

#[derive(Debug, Clone)]
pub struct HourColumns {
    /// Those of the hour, the minute and the second, as far as they go.
    pub columns: Vec<usize>,
    /// Whether the hours run from 1, and so each is named for its end.
    pub are_ends: bool,
}

fn names_hours(name: &str) -> bool {
    let key = aliases::key(name);
    matches!(aliases::meaning(name), Some(Meaning::Hour | Meaning::Time))
        || ["hourend", "hourbegin", "hourstart", "hourof"].iter().any(|start| key.starts_with(start))
        || ["hour", "hr"].iter().any(|end| key.ends_with(end) && !key.contains("per"))
}

/// `Hour Ending`, or `HE`.
pub fn names_ends(name: &str) -> bool {
    let key = aliases::key(name);
    key == "he" || key.starts_with("hourend") || key.starts_with("hrend")
}

/// `7`, `HE07`, `H7`, `7h`, or the first of `07-08`.
fn hour(cell: &str) -> Option<u32> {
    let cell = cell.trim_start_matches(['H', 'E', 'B', 'h', ' ']).trim_end_matches(['h', '时', '時']);
    match cell.split_once('-') {
        Some((first, next)) => whole(first.trim())
            .filter(|&first| whole(next.trim()).map(|next| next % 24) == Some((first + 1) % 24)),
        None => whole(cell),
    }
}

/// Whether a column is named for hours, and holds them.
pub fn holds_hours(columns: &Columns, column: usize) -> bool {
    let is_hour = |cell: &&Cow<str>| hour(cell).is_some_and(|hour| hour <= 25);
    let are_hours = |sample: Vec<Cow<str>>| sample.iter().filter(is_hour).count() * 10 >= sample.len() * 9;
    names_hours(&columns.names[column]) && are_hours(columns.sample(column, 200))
}

/// Whether two rows that agree in `keys` differ in `column`. Where none do, it is a measurement,
/// such as the hour of the day's peak.
fn divides(columns: &Columns, keys: &[usize], column: usize) -> bool {
    let mut seen = HashMap::new();
    (0..columns.rows.min(100_000)).any(|row| {
        let (key, own) =
            (Vec::from_iter(keys.iter().map(|&key| (columns.cell)(row, key))), (columns.cell)(row, column));
        *seen.entry(key).or_insert_with(|| own.clone()) != own
    })
}

impl HourColumns {
    /// `keys` are the columns of the date.
    pub fn find(columns: &Columns, keys: &[usize]) -> Option<Self> {
        let others = || (0..columns.names.len()).filter(|column| !keys.contains(column));
        let hours = |column| (0..columns.rows).map(move |row| hour(&(columns.cell)(row, column)));
        let meaning = |column: usize| aliases::meaning(&columns.names[column]);
        let is_named = |&column: &usize| {
            let has_minutes = others().any(|other| meaning(other) == Some(Meaning::Minute));
            let is_part = (keys.len() == 3 || has_minutes) && meaning(column) == Some(Meaning::Hour);
            holds_hours(columns, column) && (is_part || divides(columns, keys, column))
        };
        let next = keys.iter().max()? + 1;
        let is_unnamed = || {
            !columns.has_header()
                && next + 1 < columns.names.len()
                && counts_within(columns, keys, next)
                    .is_some_and(|(first, last)| first <= 1 && (23..=25).contains(&last))
        };

        let mut found = vec![others().find(is_named).or_else(|| is_unnamed().then_some(next))?];
        for names in [MINUTES, SECONDS] {
            let (so_far, after) = ([keys, &found].concat(), found[found.len() - 1] + 1);
            let is_sixtieths =
                |column| columns.sample(column, 200).iter().all(|cell| whole(cell).is_some_and(|n| n < 60));
            let column = match columns.has_header() {
                true => others().find(|&column| {
                    let key = aliases::key(&columns.names[column]);
                    let is_sure = key.len() > 3 || column == after && keys.len() == 3;
                    names.split(' ').any(|name| name == key) && (is_sure || divides(columns, &so_far, column))
                }),
                false => Some(after).filter(|_| {
                    after + 1 < columns.names.len() && counts_within(columns, &so_far, after).is_some()
                }),
            };
            let Some(column) = column.filter(|&column| is_sixtieths(column)) else { break };
            found.push(column);
        }

        let (first, last) = (hours(found[0]).flatten().min()?, hours(found[0]).flatten().max()?);
        let are_ends = first > 0
            && (last >= 24 || names_ends(&columns.names[found[0]]) || (first, found.len()) == (1, 1));
        Some(Self { columns: found, are_ends })
    }

    /// The moment on `day` that a row names. An hour's minutes are counted from its start.
    pub fn add(&self, day: Timestamp, columns: &Columns, row: usize) -> Result<Timestamp> {
        let mut micros = if self.are_ends && self.columns.len() > 1 { -Timestamp::HOUR } else { 0 };
        for (&column, unit) in
            self.columns.iter().zip([Timestamp::HOUR, Timestamp::MINUTE, Timestamp::SECOND])
        {
            let text = (columns.cell)(row, column);
            let count = if unit == Timestamp::HOUR {
                hour(&text).filter(|&n| n <= 25)
            } else {
                whole(&text).filter(|&n| n < 60)
            };
            let count = count.ok_or_else(|| {
                let message =
                    format!("{} in {} is not a time of day", quoted(&text), columns.describe(column));
                Error::new("fts:file:badDate", message)
            })?;
            micros += i64::from(count) * unit;
        }
        day.add_micros(micros).ok_or_else(Timestamp::outside_calendar)
    }
}
