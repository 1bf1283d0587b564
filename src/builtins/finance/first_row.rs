//! The row that returns gain when they become prices, and its time.

use crate::base::{Error, Result, bail};
use crate::builtins::take::columns::Columns;
use crate::builtins::take::dates::timestamp_beside;
use crate::calendar::{BusinessDays, Timestamp, millis};
use crate::series::{Frequency, Series};
use crate::value::{Labels, RowTimes, Table, Value};

/// What a call says of the starting price's time. With neither, it is one period before the first return.
pub struct Start {
    pub time: Option<Value>,
    pub days_before: Option<f64>,
}

impl Start {
    /// For ascending returns.
    pub fn date_before(&self, returns: &Series) -> Result<Timestamp> {
        let index = returns.index();
        let Some(&first) = index.first() else {
            bail!("fts:series:empty", "the series of returns has no rows");
        };
        let start = match (&self.time, self.days_before) {
            (Some(date), _) => Some(timestamp_beside(index, date, "starttime")?),
            (None, Some(days)) => {
                Some(index.instant(Timestamp::from_serial(index.shown(first).serial() - days)?)?)
            }
            (None, None) => period_before(returns),
        };
        start.filter(|&start| start < first).ok_or_else(|| too_late(index.shown(first)))
    }

    /// The ascending `times` of returns, after that of the starting price.
    pub fn before_times(&self, times: &RowTimes) -> Result<RowTimes> {
        let index = times.index()?;
        let ascending: Vec<Timestamp> = index.rows_by_time().map(|row| index[row]).collect();
        let Some(&first) = ascending.first() else {
            bail!("fts:series:empty", "the timetable of returns has no rows");
        };

        let start = match (&self.time, self.days_before) {
            (Some(time), _) => match times.alike(time, "starttime")?.index()?[..] {
                [only] => Some(only),
                _ => return Err(time.is_not("starttime", "one time")),
            },
            (None, Some(days)) => first.add_millis(-days * millis::DAY),
            (None, None) if times.are_durations() => match ascending.get(1) {
                Some(second) => first.add_micros(first.micros() - second.micros()),
                None => bail!(
                    "fts:argument:missing",
                    "one return does not say when its period began: give 'StartTime'"
                ),
            },
            (None, None) => period_before(&Series::new(index.alike(ascending.clone()), Vec::new())?),
        };
        match start.filter(|&start| start < first) {
            Some(start) => times.with_instants(&[&[start], &ascending[..]].concat()),
            None => Err(too_late(&times.with_instants(&[first])?.coded().to_texts()?[0])),
        }
    }
}

/// One period before the first of some ascending rows.
fn period_before(returns: &Series) -> Option<Timestamp> {
    let index = returns.index();
    let (&first, clocks) = (index.first()?, index.wall_clocks());
    let next = index.iter().find(|&&next| next > first);

    let shown = match Frequency::of(returns) {
        Frequency::Daily => match next.filter(|&&next| index.shown(next).day() == clocks[0].day()) {
            Some(next) => return first.add_micros(first.micros() - next.micros()),
            None if clocks.iter().any(|stamp| stamp.weekday().is_weekend()) => clocks[0].add_days(-1),
            None => BusinessDays::NYSE.before(clocks[0])?.add_micros(clocks[0].time_of_day()),
        },
        freq => freq.periods_after(clocks[0], -1),
    };
    index.instant(shown?).ok()
}

fn too_late(first: impl std::fmt::Display) -> Error {
    Error::new(
        "fts:argument:startTime",
        format!("starttime must lie before the first return, which is dated {first}"),
    )
}

/// A table of what `prices` makes of each column of `returns`, which is one row longer. A timetable that
/// runs from the latest row to the earliest stays so. `None` where the returns are in no table.
pub fn with_first_row(
    returns: &Columns,
    start: &Start,
    prices: impl Fn(usize, &[f64]) -> Vec<f64>,
) -> Option<Result<Table>> {
    let labels = match returns.table()?.times().map(|times| start.before_times(times)) {
        Some(Err(error)) => return Some(Err(error)),
        Some(Ok(times)) => Labels::Times(times),
        None => Labels::None,
    };

    let is_descending = returns.index().is_some_and(|index| index.order().is_newest_first());
    let table = returns.to_table(labels, returns.length() + 1, prices)?;
    Some(table.and_then(|table| match is_descending {
        true => table.take(&Vec::from_iter((0..table.height()).rev())),
        false => Ok(table),
    }))
}
