//! Cuts ascending rows into bars by their clock, and dates the bars.

use std::ops::Range;

use super::session::Session;
use super::{Index, Series, group};
use crate::base::{Error, Result, Warnings, interrupt};
use crate::calendar::{Period, Timestamp, Zone};

/// Where a bar is dated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    LastRow,
    Start,
    End,
}

/// Which trading day each row belongs to.
#[derive(Debug, Clone, Copy, Default)]
pub struct TradingHours {
    pub session: Option<Session>,
    /// A row stamped 09:35 is of the time just before.
    pub stamped_at_end: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Cutting {
    pub period: Period,
    pub hours: TradingHours,
    pub label: Label,
}

impl TradingHours {
    /// The serial day of each row's session; `None` for a row outside it.
    pub fn days(self, index: &Index) -> impl Iterator<Item = Option<i64>> {
        let zone = Zone::or_utc(index.zone());
        index.iter().map(move |&stamp| self.session().day_of(shown(zone, self.moment(stamp))))
    }

    fn session(self) -> Session {
        self.session.unwrap_or(Session::WHOLE_DAY)
    }

    fn moment(self, stamp: Timestamp) -> i64 {
        stamp.micros() - i64::from(self.stamped_at_end)
    }
}

impl Cutting {
    pub fn by(period: Period) -> Self {
        Self { period, hours: TradingHours::default(), label: Label::LastRow }
    }

    /// Ascending. It warns where there is none, which is rather a slip than a wish.
    pub fn rows_in_session(&self, series: &Series, warnings: &mut Warnings) -> Series {
        let series = series.ascending();
        if self.hours.session.is_none() {
            return series;
        }
        let days = self.hours.days(series.index()).enumerate();
        let kept: Vec<usize> = days.filter_map(|(row, day)| day.and(Some(row))).collect();

        if kept.is_empty() && series.rows() > 0 {
            let warning = Error::new("fts:series:outsideSession", "no row lies within the session");
            warnings.push(warning.hint("its hours are on the series' own clock, which tozone changes"));
        }
        if kept.len() == series.rows() { series } else { series.take(&kept) }
    }

    /// The date and the rows of each period that has any, among `rows_in_session`.
    pub(super) fn bars(&self, index: &Index) -> Result<(Vec<Timestamp>, Vec<Range<usize>>)> {
        let zone = Zone::or_utc(index.zone());
        let (mut dates, mut groups, mut next) = (Vec::new(), Vec::new(), 0);

        while let Some(&first) = index.get(next) {
            interrupt::check()?;
            let moment = self.hours.moment(first);
            let edges = match self.period {
                Period::Clock(length) => self.edges_within_day(zone, moment, length),
                _ => self.edges_of_days(zone, moment),
            };

            let last_stamp = stamp(edges.end - i64::from(!self.hours.stamped_at_end)).max(first);
            let rows = group::rows_through(index, next, last_stamp);
            next = rows.end;
            dates.push(self.date(index, index[next - 1], edges)?);
            groups.push(rows);
        }
        Ok((dates, groups))
    }

    /// A bar of days has no time of day, unless it takes that of its last row and there is no session.
    fn date(&self, index: &Index, last_row: Timestamp, edges: Range<i64>) -> Result<Timestamp> {
        let moment = match (self.label, self.period) {
            (Label::LastRow, Period::Clock(_)) => return Ok(last_row),
            (Label::LastRow, _) if self.hours.session.is_none() => return Ok(last_row),
            (Label::Start, Period::Clock(_)) => return Ok(stamp(edges.start)),
            (Label::End, Period::Clock(_)) => return Ok(stamp(edges.end)),
            _ => self.hours.moment(last_row),
        };
        let day = self.day_of(Zone::or_utc(index.zone()), moment);
        index.instant(match self.label {
            Label::LastRow => day,
            Label::Start => self.period.start(day),
            Label::End => self.period.end(day).start_of_day(),
        })
    }

    fn day_of(&self, zone: &Zone, moment: i64) -> Timestamp {
        stamp(self.hours.session().latest_day(shown(zone, moment)) * Timestamp::DAY).start_of_day()
    }

    /// From `moment` to where the next period's first session opens.
    fn edges_of_days(&self, zone: &Zone, moment: i64) -> Range<i64> {
        let last_day = self.period.end(self.day_of(zone, moment)).day();
        let opening = self.hours.session().opening(last_day + 1);
        let instant = Timestamp::from_micros(opening)
            .and_then(|time| zone.instants(time).map(|[earlier, _]| earlier).or_else(|| zone.instant(time)));
        moment..instant.map_or(opening, Timestamp::micros)
    }

    /// The instants around `moment` at which the clock passes from one bar to another. So where it is
    /// put back, the hour that repeats has bars of its own, and a longer bar grows by that hour.
    fn edges_within_day(&self, zone: &Zone, moment: i64, length: i64) -> Range<i64> {
        let session = self.hours.session();
        let bar_at = |time: i64| {
            let day = session.latest_day(time);
            let start = time - (time - session.opening(day)) % length;
            start..(start + length).min(session.closing(day))
        };
        let offset = |moment: i64| zone.offset(stamp(moment));
        let own = offset(moment);
        let bar = bar_at(moment + own);

        let edge = |time: i64, inside: i64| {
            let other = offset(time - own + inside);
            if other == own {
                return time - own;
            }
            let change = clock_change(zone, moment, time - own + inside);
            let (before, after) = (shown(zone, change - 1), shown(zone, change));
            let starts_a_bar = !bar.contains(&before) || !bar.contains(&after) || after == bar.start;
            if starts_a_bar { change } else { time - other }
        };
        edge(bar.start, -1)..edge(bar.end, 0)
    }
}

/// The first instant of the later offset, between two that have different ones.
fn clock_change(zone: &Zone, a: i64, b: i64) -> i64 {
    let (mut before, mut after) = (a.min(b), a.max(b));
    let old = zone.offset(stamp(before));
    while after - before > 1 {
        let middle = before.midpoint(after);
        *if zone.offset(stamp(middle)) == old { &mut before } else { &mut after } = middle;
    }
    after
}

fn shown(zone: &Zone, moment: i64) -> i64 {
    moment + zone.offset(stamp(moment))
}

/// It stops at the ends of the calendar.
fn stamp(micros: i64) -> Timestamp {
    Timestamp::from_micros(micros).unwrap_or(if micros < 0 { Timestamp::MIN } else { Timestamp::MAX })
}
