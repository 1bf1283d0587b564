//! Conversion from one frequency to another.

use std::ops::Range;

use super::group::{self, Summary};
use super::{Frequency, Series, zones};
use crate::base::{Error, Result, Warnings, words};
use crate::calendar::{BusinessDays, Period, Timestamp};

/// What stands for a period.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PeriodValue {
    /// The first toolbox's rule: the latest value of a day or a finished week, else the mean.
    Classic,
    /// The value on the period's last day.
    Exact,
    Latest,
    Mean,
    Sum,
}

/// Which periods get a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PeriodFilter {
    /// All of them, unless the frequency stays the same: then those that have rows.
    Usual,
    All,
    /// Those whose last day is among the dates.
    Dated,
}

#[derive(Debug, Clone)]
pub struct Conversion {
    pub to: Frequency,
    pub period: Period,
    pub value: PeriodValue,
    /// Rows on other days are left out, and a period is dated on the last of these.
    pub days: BusinessDays,
    pub filter: PeriodFilter,
    /// Reduces intraday rows to one a day beforehand.
    pub each_day: Option<Summary>,
    /// The fewest days that an unfinished first and last period must span to be kept.
    pub shortest_ends: [i64; 2],
}

impl Conversion {
    /// The result is ascending, and no value appears on a day before its own.
    pub fn apply(&self, series: &Series, warnings: &mut Warnings) -> Result<Series> {
        let converted = self.apply_to_days(zones::by_the_clock(series)?, warnings)?;
        zones::back_on_clock(converted, series.index())
    }

    fn apply_to_days(&self, mut series: Series, warnings: &mut Warnings) -> Result<Series> {
        if let Some(summary) = self.each_day {
            let days = group::runs(series.index(), Period::DAY);
            let dates = days.iter().map(|rows| series.index()[rows.start].start_of_day()).collect();
            series = group::summarise(&series, dates, &days, |_| summary)?;
        }
        let from = Frequency::of(&series);
        let holds = from > self.to && matches!(self.value, PeriodValue::Classic | PeriodValue::Latest);
        if !holds {
            series = self.on_business_days(series, from, warnings);
        }
        let mut converted = match series.index().bounds() {
            None => series,
            Some(bounds) if holds => self.hold(&series, from, bounds)?,
            Some(bounds) => self.gather(&series, from, bounds)?,
        };
        converted.freq = self.to;
        Ok(converted)
    }

    /// To a higher frequency: a value holds until the next one, and the last for one more period.
    fn hold(
        &self,
        series: &Series,
        from: Frequency,
        (first, last): (Timestamp, Timestamp),
    ) -> Result<Series> {
        let until = from.periods_after(last, 1).and_then(|next| next.add_days(-1)).unwrap_or(Timestamp::MAX);
        let (mut dates, mut groups) = (Vec::new(), Vec::new());
        let mut passed = 0;
        for (date, _) in self.periods(first, until).into_iter().filter(|&(date, _)| date <= until) {
            passed = group::rows_through(series.index(), passed, date.end_of_day()).end;
            if self.filter != PeriodFilter::Dated || series.index()[passed - 1] >= date {
                dates.push(date);
                groups.push(passed - 1..passed);
            }
        }
        group::summarise(series, dates, &groups, |_| Summary::Last)
    }

    /// To a lower frequency, or the same: each period's rows become one.
    fn gather(
        &self,
        series: &Series,
        from: Frequency,
        (first, last): (Timestamp, Timestamp),
    ) -> Result<Series> {
        let stamps = series.index();
        let is_classic = self.value == PeriodValue::Classic;
        let needs_finished = is_classic && self.to == Frequency::Weekly && from < self.to;
        let (mut dates, mut groups) = (Vec::new(), Vec::<Range<usize>>::new());
        let mut passed = 0;
        for (date, start) in self.periods(first, last) {
            passed += stamps[passed..].partition_point(|&stamp| stamp < start);
            let rows = group::rows_through(stamps, passed, date.end_of_day());
            passed = rows.end;
            let on_last_day =
                rows.start + stamps[rows.clone()].partition_point(|&stamp| stamp < date)..rows.end;
            let is_wanted = match self.filter {
                PeriodFilter::Usual => from != self.to || !rows.is_empty(),
                PeriodFilter::All => true,
                PeriodFilter::Dated => !on_last_day.is_empty(),
            };
            if is_wanted && !(needs_finished && date > last) {
                dates.push(date);
                groups.push(if self.value == PeriodValue::Exact { on_last_day } else { rows });
            }
        }
        let summary = match self.value {
            PeriodValue::Classic if self.to >= Frequency::Monthly => Summary::Mean,
            PeriodValue::Classic | PeriodValue::Exact | PeriodValue::Latest => Summary::Last,
            PeriodValue::Mean => Summary::Mean,
            PeriodValue::Sum => Summary::Sum,
        };
        group::summarise(series, dates, &groups, |_| summary)
    }

    /// The date and the start of each period that has a business day, but for ends that are too short.
    fn periods(&self, first: Timestamp, last: Timestamp) -> Vec<(Timestamp, Timestamp)> {
        let spans = self.period.spans(first.start_of_day(), last.end_of_day());
        let mut periods: Vec<_> = spans
            .filter_map(|(start, end)| Some((self.days.between(start, end).next_back()?, start)))
            .collect();
        let [shortest_first, shortest_last] = self.shortest_ends;
        periods.pop_if(|&mut (date, start)| date > last && last.day() - start.day() + 1 < shortest_last);
        if let Some(&(date, start)) = periods.first() {
            let starts_late = self.days.before(start).is_some_and(|day| self.period.end(day) >= date);
            if starts_late && date.day() - start.day() + 1 < shortest_first {
                periods.remove(0);
            }
        }
        periods
    }

    fn on_business_days(&self, series: Series, from: Frequency, warnings: &mut Warnings) -> Series {
        // A day that gets no row needs no rows taken out.
        if self.days.has_no_days_off() || (self.to, from) == (Frequency::Daily, Frequency::Daily) {
            return series;
        }
        let stamps = series.index();
        let (open, closed): (Vec<_>, Vec<_>) = group::runs(stamps, Period::DAY)
            .into_iter()
            .partition(|rows| self.days.includes(stamps[rows.start]));
        let Some(example) = closed.first() else {
            return series;
        };
        // A monthly figure dated on a Sunday is no stray row, and its loss would go unseen.
        if from > Frequency::Daily {
            let (count, example) = (words::count(closed.len(), "row"), stamps[example.start]);
            let message = format!("left out {count} dated on a weekend or holiday, such as {example}");
            warnings
                .push(Error::new("fts:series:nonBusinessRows", message).hint("'BusDays', 0 keeps every row"));
        }
        series.take(&open.into_iter().flatten().collect::<Vec<_>>())
    }
}
