//! The time index of a series: timestamps in row order, and what is known of that order.

use std::cell::OnceCell;
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::Clock;
use crate::base::{Result, Shared};
use crate::calendar::{Timestamp, Zone};
use crate::numeric::order;

/// Cloning is a pointer copy, so series from one source share one index. With a zone it derefs to
/// instants, which order and pair rows; whatever is shown, or cut by the calendar, takes `wall_clocks`.
#[derive(Debug, Clone)]
pub struct Index(Rc<Inner>);

#[derive(Debug)]
struct Inner {
    stamps: Shared<Timestamp>,
    order: Order,
    clock: Clock,
    wall_clocks: OnceCell<Vec<Timestamp>>,
    time_order: OnceCell<Vec<usize>>,
    micros: OnceCell<Shared<i64>>,
    serial_days: OnceCell<Shared<f64>>,
    day_fractions: OnceCell<Shared<f64>>,
}

/// `Ascending` and `Descending` are strict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Ascending,
    Descending,
    /// Ascending, but some rows share a time.
    Rising,
    /// Trades from the latest to the earliest: of rows that share a time, the lowest came first.
    Falling,
    Mixed,
}

impl Order {
    fn of(stamps: &[Timestamp]) -> Self {
        if stamps.is_sorted_by(|a, b| a < b) {
            Self::Ascending
        } else if stamps.is_sorted_by(|a, b| a > b) {
            Self::Descending
        } else if stamps.is_sorted() {
            Self::Rising
        } else if stamps.is_sorted_by(|a, b| a >= b) && stamps.iter().any(|stamp| stamp.time_of_day() != 0) {
            Self::Falling
        } else {
            Self::Mixed
        }
    }

    pub fn is_newest_first(self) -> bool {
        matches!(self, Self::Descending | Self::Falling)
    }

    fn is_strict(self) -> bool {
        matches!(self, Self::Ascending | Self::Descending)
    }
}

impl Index {
    /// With no zone. Rows that come from another index take its `alike`.
    pub fn new(stamps: impl Into<Shared<Timestamp>>) -> Self {
        Self::on_clock(stamps, Clock::Plain)
    }

    /// Other timestamps on this index's clock.
    #[must_use]
    pub fn alike(&self, stamps: impl Into<Shared<Timestamp>>) -> Self {
        Self::on_clock(stamps, self.0.clock.clone())
    }

    pub fn on_clock(stamps: impl Into<Shared<Timestamp>>, clock: Clock) -> Self {
        let stamps = stamps.into();
        let order = Order::of(&stamps);
        Self::with_order(stamps, order, clock)
    }

    fn with_order(stamps: Shared<Timestamp>, order: Order, clock: Clock) -> Self {
        Self(Rc::new(Inner {
            stamps,
            order,
            clock,
            wall_clocks: OnceCell::new(),
            time_order: OnceCell::new(),
            micros: OnceCell::new(),
            serial_days: OnceCell::new(),
            day_fractions: OnceCell::new(),
        }))
    }

    pub fn order(&self) -> Order {
        self.0.order
    }

    pub fn clock(&self) -> &Clock {
        &self.0.clock
    }

    /// The same timestamps on another clock.
    #[must_use]
    pub fn with_clock(&self, clock: Clock) -> Self {
        Self::with_order(self.0.stamps.clone(), self.order(), clock)
    }

    /// What the clock shows at one of this index's timestamps.
    pub fn shown(&self, stamp: Timestamp) -> Timestamp {
        Zone::or_utc(self.zone()).wall_clock(stamp)
    }

    /// The inverse of `shown`.
    pub fn instant(&self, wall_clock: Timestamp) -> Result<Timestamp> {
        Zone::or_utc(self.zone()).instant(wall_clock).ok_or_else(Timestamp::outside_calendar)
    }

    /// Rows of two indexes can be paired only if both have a zone, or neither.
    pub fn check_same_kind(&self, other: &Self) -> Result<()> {
        self.clock().check_same_kind(other.clock())
    }

    /// The clock of what is joined from several: the first one's. One with no rows and no zone has no say.
    pub fn joint_clock<'a>(all: impl Iterator<Item = &'a Self>) -> Result<Clock> {
        let mut all = all.filter(|index| !index.is_empty() || index.zone().is_some());
        let Some(first) = all.next() else {
            return Ok(Clock::Plain);
        };
        all.try_for_each(|other| first.check_same_kind(other)).map(|()| first.clock().clone())
    }

    pub fn zone(&self) -> Option<&Zone> {
        self.0.clock.zone()
    }

    /// What the clock shows at each row. In autumn it may run backwards where the instants do not.
    pub fn wall_clocks(&self) -> &[Timestamp] {
        match self.zone() {
            None => self,
            Some(zone) => {
                self.0.wall_clocks.get_or_init(|| self.iter().map(|&stamp| zone.wall_clock(stamp)).collect())
            }
        }
    }

    /// The rows from earliest to latest; `None` where they already run that way.
    pub fn time_order(&self) -> Option<&[usize]> {
        let sorted = || {
            let mut rows = self.stamped_rows();
            rows.sort_unstable();
            rows.into_iter().map(|(_, row)| row).collect()
        };
        match self.order() {
            Order::Ascending | Order::Rising => None,
            Order::Descending | Order::Falling => {
                Some(self.0.time_order.get_or_init(|| (0..self.len()).rev().collect()))
            }
            Order::Mixed => Some(self.0.time_order.get_or_init(sorted)),
        }
    }

    /// Does the sort behind `time_order` now, where Ctrl-C can stop it. For dates as a user gave them.
    pub fn prepare_time_order(&self) -> Result<()> {
        if self.order() == Order::Mixed && self.0.time_order.get().is_none() {
            let mut rows = self.stamped_rows();
            order::sort_by(&mut rows, Ord::cmp)?;
            self.0.time_order.get_or_init(|| rows.into_iter().map(|(_, row)| row).collect());
        }
        Ok(())
    }

    fn stamped_rows(&self) -> Vec<(Timestamp, usize)> {
        self.iter().copied().zip(0..).collect()
    }

    /// Every row, from earliest to latest.
    pub fn rows_by_time(&self) -> impl Iterator<Item = usize> + Clone {
        let by_time = self.time_order();
        (0..self.len()).map(move |rank| by_time.map_or(rank, |rows| rows[rank]))
    }

    /// A column's values from earliest to latest.
    pub fn to_time_order(&self, by_row: &Shared<f64>) -> Shared<f64> {
        self.time_order().map_or_else(|| by_row.clone(), |rows| rows.iter().map(|&row| by_row[row]).collect())
    }

    /// The inverse of `to_time_order`.
    pub fn to_row_order(&self, by_time: impl Into<Shared<f64>>) -> Shared<f64> {
        let by_time = by_time.into();
        let Some(rows) = self.time_order() else {
            return by_time;
        };
        let mut by_row = vec![0.0; rows.len()];
        for (&row, &value) in rows.iter().zip(by_time.iter()) {
            by_row[row] = value;
        }
        by_row.into()
    }

    /// The earliest and the latest timestamp.
    pub fn bounds(&self) -> Option<(Timestamp, Timestamp)> {
        match self.time_order() {
            None => Some((*self.first()?, *self.last()?)),
            Some(rows) => Some((self[*rows.first()?], self[*rows.last()?])),
        }
    }

    /// As `bounds`, on the clock.
    pub fn shown_bounds(&self) -> Option<(Timestamp, Timestamp)> {
        self.bounds().map(|(first, last)| (self.shown(first), self.shown(last)))
    }

    /// The same moments in the same order. A pointer comparison where they share a source.
    pub fn is_same(&self, other: &Index) -> bool {
        self.zone().is_some() == other.zone().is_some()
            && (self.0.stamps.is_same(&other.0.stamps) || self[..] == other[..])
    }

    /// The rows whose timestamp an earlier row has too, from earliest to latest.
    pub fn repeats(&self) -> impl Iterator<Item = usize> {
        let by_time = self.time_order();
        let row = move |rank: usize| by_time.map_or(rank, |rows| rows[rank]);
        let ranks = if self.order().is_strict() { 0..0 } else { 1..self.len() };
        ranks.filter(move |&rank| self[row(rank)] == self[row(rank - 1)]).map(row)
    }

    /// Whether rows share a time of day, as trades do. A day that comes twice is rather a slip.
    pub fn holds_trades(&self) -> bool {
        self.first_repeat().is_some() && self.is_intraday()
    }

    /// The earliest timestamp that two rows share.
    pub fn first_repeat(&self) -> Option<Timestamp> {
        self.repeats().next().map(|row| self[row])
    }

    /// The median number of days from one ascending row to the next, judged on a sample.
    pub fn usual_gap(&self) -> Option<i64> {
        let stride = self.len().div_ceil(1000).max(1);
        let mut gaps: Vec<i64> =
            self.wall_clocks().windows(2).step_by(stride).map(|pair| pair[1].day() - pair[0].day()).collect();
        gaps.sort_unstable();
        gaps.get(gaps.len() / 2).copied()
    }

    /// Whether any row has a time of day.
    pub fn is_intraday(&self) -> bool {
        self.wall_clocks().iter().any(|stamp| stamp.time_of_day() != 0)
    }

    /// The row times of a timetable, built once.
    pub fn micros(&self) -> &Shared<i64> {
        self.0.micros.get_or_init(|| self.iter().map(|stamp| stamp.micros()).collect())
    }

    /// `.dates`, built once so that `ts.dates(i)` is cheap in a loop.
    pub fn serial_days(&self) -> &Shared<f64> {
        self.0.serial_days.get_or_init(|| self.wall_clocks().iter().map(|stamp| stamp.day() as f64).collect())
    }

    /// `.times`, likewise.
    pub fn day_fractions(&self) -> &Shared<f64> {
        self.0
            .day_fractions
            .get_or_init(|| self.wall_clocks().iter().map(|stamp| stamp.day_fraction()).collect())
    }

    #[must_use]
    pub fn slice(&self, rows: Range<usize>) -> Self {
        let stamps = self.0.stamps.slice(rows);
        match self.order() {
            order if order.is_strict() && stamps.len() > 1 => {
                Self::with_order(stamps, order, self.0.clock.clone())
            }
            _ => self.alike(stamps),
        }
    }
}

impl Deref for Index {
    type Target = [Timestamp];

    fn deref(&self) -> &[Timestamp] {
        &self.0.stamps
    }
}
