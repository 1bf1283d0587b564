//! Picking a timetable's rows by time, with the search that a series uses.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::ranges::{TimeRange, Tolerance};
use crate::base::Result;
use crate::calendar::{Precision, Timestamp, TwoDigitYears, parse_date};
use crate::series::select::{self, Rows};
use crate::series::{DateRange, Index};
use crate::value::{Coded, RowTimes, Value};

impl RowTimes {
    /// Whether `index` names rows by time, and not by position.
    pub fn takes(index: &Value) -> bool {
        let is_colon = index.as_string().is_some_and(|word| word == ":");
        matches!(index, Value::Coded(_) | Value::Cell(_) | Value::Object(_)) || index.is_text() && !is_colon
    }

    /// The rows that `index` names, and the codes of the times in it that no row has, for which an
    /// assignment adds rows.
    pub fn rows_at(&self, index: &Value) -> Result<(Vec<usize>, Vec<i64>)> {
        let (present, places) = self.present()?;
        let mut absent = Vec::new();

        let found = match self.rows_in_stretches(&present, index) {
            Some(rows) => rows?,
            None if let Some(texts) =
                index.as_strings().filter(|texts| texts.iter().any(|text| self.is_period(text))) =>
            {
                select::gathered(&texts, |text| match self.is_period(text) {
                    true => select::by_text(&present, text),
                    false => self.rows_exactly_at(&present, &text.as_str().into(), &mut absent),
                })?
            }
            None => self.rows_exactly_at(&present, index, &mut absent)?,
        };

        let mut rows = found.into_list();
        if let Some(places) = places {
            rows.iter_mut().for_each(|row| *row = places[*row]);
        }
        let mut seen = HashSet::new();
        absent.retain(|&code| seen.insert(code));
        Ok((rows, absent))
    }

    /// The rows of `instants`, which are these times, where `index` is a `timerange`, a `withtol` or `a::b`.
    pub fn rows_in_stretches(&self, instants: &Index, index: &Value) -> Option<Result<Rows>> {
        let within =
            |stretch: &RangeInclusive<Timestamp>| select::between(instants, *stretch.start(), *stretch.end());

        if let Some(range) = index.as_object::<TimeRange>() {
            return Some(range.stretch_among(self).map(|stretch| within(&stretch)));
        }
        if let Some(near) = index.as_object::<Tolerance>() {
            let stretches = near.stretches_among(self);
            return Some(stretches.and_then(|all| select::gathered(&all, |stretch| Ok(within(stretch)))));
        }
        let range = index.as_object::<DateRange>().filter(|_| !self.are_durations())?;
        Some(select::by_range(instants, range))
    }

    fn rows_exactly_at(&self, instants: &Index, times: &Value, absent: &mut Vec<i64>) -> Result<Rows> {
        if times.is_empty() && !times.is_text() {
            return Ok(Rows::Run(0..0));
        }
        let wanted = self.alike(times, "a timetable's index")?;

        select::gathered(&wanted.coded().codes, |&code| {
            let rows =
                wanted.instant(code).map_or(Rows::Run(0..0), |time| select::between(instants, time, time));
            absent.extend((rows.count() == 0).then_some(code));
            Ok(rows)
        })
    }

    /// Whether `text` names a year, a month or `a::b`, and not one time.
    fn is_period(&self, text: &str) -> bool {
        let is_coarse = || {
            parse_date(text.trim(), TwoDigitYears::Nearest(2000))
                .is_ok_and(|date| date.precision < Precision::Day)
        };
        !self.are_durations() && (text.contains("::") || is_coarse())
    }

    /// The index of the times that are there and, unless that is all of them, their rows.
    pub fn present(&self) -> Result<(Index, Option<Vec<usize>>)> {
        match self.index() {
            Ok(index) => Ok((index.clone(), None)),
            Err(error) if error.stop_reason().is_some() => Err(error),
            Err(_) => {
                let Coded { codes, .. } = self.coded();
                let usable =
                    codes.iter().zip(0..).filter_map(|(&code, row)| Some((self.instant(code)?, row)));
                let (instants, rows): (Vec<Timestamp>, Vec<usize>) = usable.unzip();
                Ok((Index::on_clock(instants, self.clock()), Some(rows)))
            }
        }
    }
}
