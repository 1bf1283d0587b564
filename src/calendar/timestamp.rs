//! A moment on the wall clock, with no time zone.

use std::fmt;

use chrono::{Datelike, Local, NaiveDate};

use super::{MONTH_NAMES, Weekday};
use crate::base::{Error, Result, bail};

/// Microseconds since the start of serial day 0; day 1 is 01-Jan-0000, as in MATLAB.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(i64);

/// A timestamp in calendar fields.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Civil {
    pub year: i32,
    pub month: u32,
    pub day: u32,
    pub hour: u32,
    pub minute: u32,
    pub second: u32,
    pub microsecond: u32,
}

/// The serial day before 01-Jan-0001, from which chrono counts.
const COMMON_ERA: i64 = 366;

impl Timestamp {
    pub const SECOND: i64 = 1_000_000;
    pub const MINUTE: i64 = 60 * Self::SECOND;
    pub const HOUR: i64 = 60 * Self::MINUTE;
    pub const DAY: i64 = 24 * Self::HOUR;
    pub const MIN: Self = Self(0);
    /// The last moment of 31-Dec-9999.
    pub const MAX: Self = Self(3_652_426 * Self::DAY - 1);
    pub const UNIX_EPOCH: Self = Self(719_529 * Self::DAY);

    /// `None` outside the calendar.
    pub fn from_micros(micros: i64) -> Option<Self> {
        (Self::MIN.0..=Self::MAX.0).contains(&micros).then_some(Self(micros))
    }

    /// The error for a sum that gave `None`.
    pub fn outside_calendar() -> Error {
        Error::new(
            "fts:limit:calendar",
            "the result is outside the calendar, which covers the years 0 to 9999",
        )
    }

    /// The moment whose `day` and `day_fraction` are these to the last bit, if there is one.
    pub fn exactly(day: f64, fraction: f64) -> Option<Self> {
        let time = (fraction * Self::DAY as f64).round() as i64;
        let stamp = Self::from_micros((day as i64).checked_mul(Self::DAY)?.checked_add(time)?)?;
        (stamp.day() as f64 == day && stamp.day_fraction() == fraction).then_some(stamp)
    }

    /// Rounds to the millisecond, since a serial number of today holds little more.
    pub fn from_serial(serial: f64) -> Result<Self> {
        let millis = (serial * 86_400_000.0).round();
        match Self::from_micros((millis as i64).saturating_mul(1000)) {
            Some(stamp) if millis.is_finite() => Ok(stamp),
            _ => bail!(
                "fts:limit:calendar",
                "the serial date {serial:?} is outside the calendar, which covers the years 0 to 9999"
            ),
        }
    }

    /// The start of a day; `None` where there is no such day.
    pub fn from_ymd(year: i32, month: u32, day: u32) -> Option<Self> {
        let date = NaiveDate::from_ymd_opt(year, month, day)?;
        Self::from_micros((i64::from(date.num_days_from_ce()) + COMMON_ERA).checked_mul(Self::DAY)?)
    }

    /// The start of a day that is counted from 1 in its year.
    pub fn from_day_of_year(year: i32, day: u32) -> Option<Self> {
        Self::from_ymd(year, 1, 1)?
            .add_days(i64::from(day) - 1)
            .filter(|_| (1..=days_in_year(year)).contains(&day))
    }

    /// The start of a day of an ISO week, from 1 for Monday to 7 for Sunday.
    pub fn from_iso_week(year: i32, week: u32, day: u32) -> Option<Self> {
        let weekday = chrono::Weekday::try_from(u8::try_from(day).ok()?.checked_sub(1)?).ok()?;
        let date = NaiveDate::from_isoywd_opt(year, week, weekday)?;
        Self::from_ymd(date.year(), date.month(), date.day())
    }

    /// The start of a whole serial day; `None` outside the calendar.
    pub fn from_day(day: i64) -> Option<Self> {
        Self::from_micros(day.checked_mul(Self::DAY)?)
    }

    /// The start of a month as `month_number` counts them; `None` outside the calendar.
    pub fn from_month_number(number: i64) -> Option<Self> {
        Self::from_ymd(number.div_euclid(12).try_into().ok()?, number.rem_euclid(12) as u32 + 1, 1)
    }

    /// From a year, month, day, hour, minute and second, which carry over where they are out of range.
    /// All but the second are whole. `None` outside the calendar.
    pub fn from_fields(fields: [f64; 6]) -> Option<Self> {
        const DAYS_IN_400_YEARS: i128 = 146_097;
        let [year, month, day, hour, minute, second] =
            fields.iter().all(|field| field.abs() < 1e15).then_some(fields)?;

        let months = year as i64 * 12 + month as i64 - 1;
        let first = i128::from(Self::from_month_number(months.rem_euclid(4800))?.day());
        let days =
            first + i128::from(months.div_euclid(4800)) * DAYS_IN_400_YEARS + i128::from(day as i64 - 1);
        let seconds = days * 86_400 + i128::from(hour as i64 * 3600 + minute as i64 * 60 + second as i64);
        Self::from_micros(
            (seconds * 1_000_000 + i128::from((second.fract() * 1e6).round() as i64)).try_into().ok()?,
        )
    }

    /// The year, month, day, hour, minute and second.
    pub fn fields(self) -> [f64; 6] {
        let c = self.civil();
        let second = f64::from(c.second) + f64::from(c.microsecond) / 1e6;
        [c.year.into(), c.month.into(), c.day.into(), c.hour.into(), c.minute.into(), second]
    }

    pub fn millis_since(self, earlier: Self) -> f64 {
        (self.0 - earlier.0) as f64 / 1000.0
    }

    pub fn micros(self) -> i64 {
        self.0
    }

    /// The whole serial day.
    pub fn day(self) -> i64 {
        self.0 / Self::DAY
    }

    /// Microseconds since midnight.
    pub fn time_of_day(self) -> i64 {
        self.0 % Self::DAY
    }

    pub fn day_fraction(self) -> f64 {
        self.time_of_day() as f64 / Self::DAY as f64
    }

    pub fn serial(self) -> f64 {
        self.day() as f64 + self.day_fraction()
    }

    #[must_use]
    pub fn start_of_day(self) -> Self {
        Self(self.day() * Self::DAY)
    }

    #[must_use]
    pub fn end_of_day(self) -> Self {
        Self((self.day() + 1) * Self::DAY - 1)
    }

    pub fn weekday(self) -> Weekday {
        Weekday::of_day(self.day())
    }

    /// 1 for 1 January.
    pub fn day_of_year(self) -> u32 {
        self.date().ordinal()
    }

    /// Weeks start on Sunday, and week 1 holds the year's first day.
    pub fn week_of_year(self) -> u32 {
        (self.day_of_year() + 12 - self.weekday() as u32) / 7
    }

    /// Weeks start on Sunday, and week 1 holds the month's first day.
    pub fn week_of_month(self) -> u32 {
        (self.civil().day + 12 - self.weekday() as u32) / 7
    }

    /// ISO 8601's weeks start on Monday, and week 1 holds the year's first Thursday.
    pub fn iso_week(self) -> u32 {
        self.date().iso_week().week()
    }

    /// Months since January of the year 0.
    pub fn month_number(self) -> i64 {
        let civil = self.civil();
        i64::from(civil.year) * 12 + i64::from(civil.month) - 1
    }

    /// The start of the month's last day.
    #[must_use]
    pub fn last_day_of_month(self) -> Self {
        let Civil { year, month, day, .. } = self.civil();
        Self((self.day() + i64::from(days_in_month(year, month) - day)) * Self::DAY)
    }

    pub fn ends_month(self) -> bool {
        self.day() == self.last_day_of_month().day()
    }

    /// `None` outside the calendar, as for the other sums.
    pub fn add_micros(self, micros: i64) -> Option<Self> {
        Self::from_micros(self.0.checked_add(micros)?)
    }

    /// To the nearest microsecond.
    pub fn add_millis(self, millis: f64) -> Option<Self> {
        let whole = Some(millis).filter(|millis| millis.is_finite())? as i64;
        self.add_micros(whole.checked_mul(1000)?.checked_add((millis.fract() * 1000.0).round() as i64)?)
    }

    pub fn add_days(self, days: i64) -> Option<Self> {
        self.add_micros(days.checked_mul(Self::DAY)?)
    }

    /// Keeps the day of the month where the new month has it, else takes its last day.
    pub fn add_months(self, months: i64) -> Option<Self> {
        let first = Self::from_month_number(self.month_number().checked_add(months)?)?;
        let day = first
            .add_days(i64::from(self.civil().day) - 1)
            .unwrap_or(Self::MAX)
            .min(first.last_day_of_month());
        day.add_micros(self.time_of_day())
    }

    fn date(self) -> NaiveDate {
        NaiveDate::from_num_days_from_ce_opt((self.day() - COMMON_ERA) as i32).unwrap_or_default()
    }

    pub fn civil(self) -> Civil {
        let date = self.date();
        let seconds = (self.time_of_day() / Self::SECOND) as u32;
        Civil {
            year: date.year(),
            month: date.month(),
            day: date.day(),
            hour: seconds / 3600,
            minute: seconds / 60 % 60,
            second: seconds % 60,
            microsecond: (self.0 % Self::SECOND) as u32,
        }
    }
}

/// The local wall clock.
pub fn now() -> Timestamp {
    local_time(std::time::SystemTime::now())
}

pub fn now_in_utc() -> Timestamp {
    Timestamp::UNIX_EPOCH.add_micros(chrono::Utc::now().timestamp_micros()).unwrap_or(Timestamp::MAX)
}

/// What this machine's clock showed at a moment, such as when a file was changed.
pub fn local_time(moment: std::time::SystemTime) -> Timestamp {
    let wall_clock = chrono::DateTime::<Local>::from(moment).naive_local();
    Timestamp::UNIX_EPOCH.add_micros(wall_clock.and_utc().timestamp_micros()).unwrap_or(Timestamp::MAX)
}

/// `month` is 1 to 12.
pub fn days_in_month(year: i32, month: u32) -> u32 {
    match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

pub fn days_in_year(year: i32) -> u32 {
    (1..=12).map(|month| days_in_month(year, month)).sum()
}

/// `dd-mmm-yyyy`, and the time where there is one: how messages write a date.
impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let c = self.civil();
        write!(f, "{:02}-{}-{:04}", c.day, &MONTH_NAMES[c.month as usize - 1][..3], c.year)?;
        if self.time_of_day() != 0 {
            write!(f, " {:02}:{:02}:{:02}", c.hour, c.minute, c.second)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adding_months_stops_at_the_end_of_a_short_month() {
        let day = |year, month, day| Timestamp::from_ymd(year, month, day);
        let start = day(2024, 1, 31).unwrap();
        assert_eq!(start.add_months(1), day(2024, 2, 29));
        assert_eq!(start.add_months(-2), day(2023, 11, 30));
        assert_eq!(start.add_months(i64::MAX), None);
        assert_eq!(start.weekday(), Weekday::Wednesday);
    }
}
