//! Finding rows by date, in logarithmic time whatever the row order.

use std::ops::Range;

use super::{DateRange, Index, Moment, Series};
use crate::base::{Error, Result, bail, interrupt, limits};
use crate::calendar::{ParsedDate, Precision, Timestamp, TwoDigitYears, parse_date};

/// Some rows of a series.
#[derive(Debug, Clone)]
pub enum Rows {
    Run(Range<usize>),
    List(Vec<usize>),
}

/// A shorter run is copied: sharing it would make the next write to the series copy a whole column.
const SHARED_RUN: usize = 128;

impl Rows {
    pub fn count(&self) -> usize {
        match self {
            Self::Run(run) => run.len(),
            Self::List(rows) => rows.len(),
        }
    }

    pub fn into_list(self) -> Vec<usize> {
        match self {
            Self::Run(run) => run.collect(),
            Self::List(rows) => rows,
        }
    }

    fn those(self, is_kept: impl Fn(usize) -> bool) -> Self {
        Self::List(self.into_list().into_iter().filter(|&row| is_kept(row)).collect())
    }

    pub fn of(self, series: &Series) -> Series {
        match self {
            Self::Run(run) if run.len() >= SHARED_RUN => series.slice(run),
            rows => series.take(&rows.into_list()),
        }
    }
}

/// The rows from `first` to `last`, both included, in row order.
pub fn between(index: &Index, first: Timestamp, last: Timestamp) -> Rows {
    if first > last {
        return Rows::Run(0..0);
    }
    if index.order().is_newest_first() {
        return Rows::Run(
            index.partition_point(|&stamp| stamp > last)..index.partition_point(|&stamp| stamp >= first),
        );
    }
    let Some(by_time) = index.time_order() else {
        return Rows::Run(
            index.partition_point(|&stamp| stamp < first)..index.partition_point(|&stamp| stamp <= last),
        );
    };
    let found = by_time.partition_point(|&row| index[row] < first)
        ..by_time.partition_point(|&row| index[row] <= last);
    let mut rows = by_time[found].to_vec();
    rows.sort_unstable();
    Rows::List(rows)
}

/// As `between`, for times on the index's clock. A time in autumn's repeated hour is both.
pub fn between_on_clock(index: &Index, first: Timestamp, last: Timestamp) -> Rows {
    let Some(zone) = index.zone() else {
        return between(index, first, last);
    };
    let instants = |time: Timestamp| {
        let [a, b] = [-1, 1].map(|days| zone.offset(time.add_days(days).unwrap_or(time)));
        [a.max(b), a.min(b)].map(|offset| time.add_micros(-offset).unwrap_or(time))
    };

    let (starts, ends) = (instants(first), instants(last));
    let near = between(index, starts[0], ends[1]);
    if starts[0] == starts[1] && ends[0] == ends[1] {
        return near;
    }
    near.those(|row| (first..=last).contains(&zone.wall_clock(index[row])))
}

/// The rows of one date, month, year or `a::b`. A date with no rows is an error.
pub fn by_text(index: &Index, text: &str) -> Result<Rows> {
    if let Some(range) = DateRange::from_text(text)? {
        return by_range(index, &range);
    }
    let date = parse_date(text.trim(), century_for(index))?;
    unless_none(between_on_clock(index, date.start, date.end), index, date, text)
}

/// The rows at each time in turn, or on each day where all the times are midnight. As for text,
/// one date with no rows is an error, and of several those are left out.
pub fn by_times(index: &Index, times: &[Moment], is_one: bool) -> Result<Rows> {
    let are_days = times.iter().all(|time| time.on_clock_of(index).time_of_day() == 0);
    let rows = gathered(times, |time| {
        let start = time.on_clock_of(index);
        Ok(match time.instant_for(index) {
            _ if are_days => between_on_clock(index, start, start.end_of_day()),
            Some(instant) => between(index, instant, instant),
            None => between_on_clock(index, start, start),
        })
    })?;

    match times {
        [only] if is_one => {
            let start = only.on_clock_of(index);
            unless_none(rows, index, ParsedDate { start, end: start, precision: Precision::Time }, "")
        }
        _ => Ok(rows),
    }
}

fn unless_none(rows: Rows, index: &Index, date: ParsedDate, text: &str) -> Result<Rows> {
    if rows.count() > 0 {
        return Ok(rows);
    }
    let when = match date.precision {
        Precision::Year | Precision::Month => format!("in '{text}'"),
        Precision::Day | Precision::Time => format!("on {}", date.start),
    };
    Err(Error::new("fts:series:noSuchDate", format!("the series has no row {when}; {}", extent(index)))
        .hint("a cell of dates, {'…'}, leaves out those that are absent; asof gives the latest row before"))
}

/// The rows of each date in turn, leaving out the dates that have none.
pub fn by_list<S: AsRef<str>>(index: &Index, texts: &[S]) -> Result<Rows> {
    let years = century_for(index);
    gathered(texts, |text| match DateRange::from_text(text.as_ref())? {
        Some(range) => by_range(index, &range),
        None => {
            parse_date(text.as_ref().trim(), years).map(|date| between_on_clock(index, date.start, date.end))
        }
    })
}

/// The rows that `find` gives for each in turn.
pub fn gathered<T>(dates: &[T], mut find: impl FnMut(&T) -> Result<Rows>) -> Result<Rows> {
    let mut rows = Vec::with_capacity(dates.len());
    for date in dates {
        interrupt::check()?;
        let found = find(date)?;
        if rows.len() + found.count() > rows.capacity() {
            limits::room_for::<usize>(rows.len() + found.count(), 2)?;
        }
        rows.extend(found.into_list());
    }
    Ok(Rows::List(rows))
}

pub fn by_range(index: &Index, range: &DateRange) -> Result<Rows> {
    let years = century_for(index);
    let (from, to) = (range.from.resolve(years, index)?, range.to.resolve(years, index)?);
    let (start, end) =
        (from.map_or(Timestamp::MIN, |date| date.start), to.map_or(Timestamp::MAX, |date| date.end));
    let exact = [&range.from, &range.to].map(|bound| bound.instant_for(index));
    if matches!(exact, [Some(from), Some(to)] if from > to) || start > end && exact.contains(&None) {
        let end = if end == end.end_of_day() { end.start_of_day() } else { end };
        bail!(
            "fts:series:badRange",
            "the range '{range}' ends ({end}) before it starts ({start}); put the earlier date first"
        );
    }
    let Some((first, last)) = index.shown_bounds() else {
        return Ok(Rows::Run(0..0));
    };
    let days = first.start_of_day()..=last.end_of_day();
    let outside = |what: String| {
        Error::new("fts:series:dateOutOfRange", format!("{what} is outside the series; {}", extent(index)))
    };
    for (date, open_form) in [(from, format!("::{}", range.to)), (to, format!("{}::", range.from))] {
        let full_date = date.filter(|date| matches!(date.precision, Precision::Day | Precision::Time));
        if let Some(date) = full_date.filter(|date| !days.contains(&date.start)) {
            return Err(
                outside(date.start.to_string()).hint(format!("leave that end open, as in '{open_form}'"))
            );
        }
    }
    if end < *days.start() || start > *days.end() {
        return Err(outside(format!("the range '{range}'")));
    }
    Ok(match exact {
        [None, None] => between_on_clock(index, start, end),
        [from, to] => {
            let instant = |time| index.instant(time).unwrap_or(time);
            between(index, from.unwrap_or_else(|| instant(start)), to.unwrap_or_else(|| instant(end)))
        }
    })
}

/// A two-digit year takes the century that puts it nearest the data.
fn century_for(index: &Index) -> TwoDigitYears {
    TwoDigitYears::Nearest(
        index.bounds().map_or(2000, |(first, last)| (first.civil().year + last.civil().year + 1) / 2),
    )
}

fn extent(index: &Index) -> String {
    index
        .shown_bounds()
        .map_or_else(|| "it is empty".into(), |(first, last)| format!("it runs from {first} to {last}"))
}
