//! One column of prices or equity through time, without its missing rows.

use std::borrow::Cow;

use super::spacing;
use crate::calendar::{Period, Timestamp};
use crate::numeric::statistics::has_nan;

/// The rows run from earliest to latest.
#[derive(Debug, Clone)]
pub struct History<'a> {
    /// These pair rows with another history's.
    pub instants: Cow<'a, [Timestamp]>,
    /// These place rows in the calendar. They differ from the instants only in a time zone.
    pub clocks: Cow<'a, [Timestamp]>,
    pub values: Cow<'a, [f64]>,
    /// The first row is the 1 that returns were compounded from, whose date is no evidence of anything.
    has_added_start: bool,
}

/// A fall from a peak, by rows of its history.
#[derive(Debug, Clone, Copy)]
pub struct Drawdown {
    pub peak: usize,
    pub trough: usize,
    pub recovery: Option<usize>,
    pub depth: f64,
}

impl<'a> History<'a> {
    pub fn new(instants: &'a [Timestamp], clocks: &'a [Timestamp], values: &'a [f64]) -> Self {
        let whole = Self {
            instants: instants.into(),
            clocks: clocks.into(),
            values: values.into(),
            has_added_start: false,
        };
        if !has_nan(values) {
            return whole;
        }
        whole.take(&Vec::from_iter((0..values.len()).filter(|&row| !values[row].is_nan())))
    }

    /// Takes the values for returns, and compounds them from 1, one period before the first.
    #[must_use]
    pub fn compounded(&self) -> Self {
        let gap = spacing::commonest_gap(&self.clocks).unwrap_or(Timestamp::DAY);
        let started = |stamps: &[Timestamp]| {
            let start = stamps.first().map(|first| first.add_micros(-gap).unwrap_or(Timestamp::MIN));
            start.into_iter().chain(stamps.iter().copied()).collect()
        };

        let mut values = super::returns::Compounding::Simple.prices(1.0, &self.values);
        values.truncate(if self.values.is_empty() { 0 } else { values.len() });
        Self {
            instants: started(&self.instants),
            clocks: started(&self.clocks),
            values: values.into(),
            has_added_start: !self.values.is_empty(),
        }
    }

    /// The rows must ascend.
    #[must_use]
    pub fn take(&self, rows: &[usize]) -> Self {
        Self {
            instants: rows.iter().map(|&row| self.instants[row]).collect(),
            clocks: rows.iter().map(|&row| self.clocks[row]).collect(),
            values: rows.iter().map(|&row| self.values[row]).collect(),
            has_added_start: self.has_added_start && rows.first() == Some(&0),
        }
    }

    /// The clocks of the rows that were given.
    pub fn given_clocks(&self) -> &[Timestamp] {
        &self.clocks[usize::from(self.has_added_start)..]
    }

    pub fn is_intraday(&self) -> bool {
        spacing::shares_days(&self.clocks)
    }

    /// Each day's last row.
    #[must_use]
    pub fn daily(&self) -> Self {
        self.take(&spacing::last_rows(&self.clocks, Period::DAY))
    }

    /// Both, on the dates that both have. Times of day count only where both are intraday.
    pub fn in_common(&self, other: &Self) -> (Self, Self) {
        let by_instant = self.is_intraday() && other.is_intraday();
        let key = |own: &Self, row: usize| match by_instant {
            true => own.instants.get(row).map(|instant| instant.micros()),
            false => own.clocks.get(row).map(|clock| clock.day()),
        };

        let (mut own_rows, mut other_rows) = (Vec::new(), Vec::new());
        let (mut a, mut b) = (0, 0);
        while let (Some(own_key), Some(other_key)) = (key(self, a), key(other, b)) {
            if own_key < other_key || key(self, a + 1) == Some(own_key) {
                a += 1;
            } else if other_key < own_key || key(other, b + 1) == Some(other_key) {
                b += 1;
            } else {
                own_rows.push(a);
                other_rows.push(b);
                (a, b) = (a + 1, b + 1);
            }
        }
        (self.take(&own_rows), other.take(&other_rows))
    }

    /// From row to row. They end where the value has fallen to 0.
    pub fn returns(&self) -> Vec<f64> {
        let end = self.values.iter().position(|&value| value == 0.0).map_or(self.values.len(), |at| at + 1);
        super::returns::Compounding::Simple.returns(&self.values[..end])
    }

    /// The last row and the return of each period that has rows. A return runs from the last value
    /// before the period, or from the very first.
    pub fn period_returns(&self, period: Period) -> Vec<(usize, f64)> {
        let mut before = 0;
        let since_before =
            |row| (row, self.values[row] / self.values[std::mem::replace(&mut before, row)] - 1.0);
        spacing::last_rows(&self.clocks, period).into_iter().map(since_before).collect()
    }

    /// Every fall, in order of time.
    pub fn drawdowns(&self) -> Vec<Drawdown> {
        let values = &self.values[..];
        let mut falls = Vec::new();
        let (mut peak, mut trough) = (0, 0);
        let mut note = |peak: usize, trough: usize, recovery| {
            if trough > peak {
                falls.push(Drawdown { peak, trough, recovery, depth: 1.0 - values[trough] / values[peak] });
            }
        };

        for row in 1..values.len() {
            if values[row] >= values[peak] {
                note(peak, trough, Some(row));
                (peak, trough) = (row, row);
            } else if values[row] < values[trough] {
                trough = row;
            }
        }
        note(peak, trough, None);
        falls
    }
}
