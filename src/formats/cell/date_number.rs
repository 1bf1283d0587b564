//! One cell as a date that is written as a plain number.

use std::ops::RangeInclusive;

use super::date_shape::Length;
use super::eras::{BUDDHIST_YEARS, ROC_YEARS};
use super::{is_digits, number::parse_plain};
use crate::calendar::{Timestamp, TwoDigitYears, days_in_year};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateNumber {
    /// `yyyymmdd`, then any of `HH`, `MM`, `SS` and `FFF`.
    Packed,
    YearMonth,
    Year,
    /// `1871.01`, where `.1` is October.
    DottedMonth,
    /// `19981`, `199801` or `1998.1`.
    YearQuarter,
    ShortPacked,
    /// `yyyymm`, where month 13 is the whole year.
    MonthOrYear,
    YearWeek,
    YearDay,
    /// `1998.25`, as the period of so many months that holds it, or for 0 as a day.
    DecimalYear(u32),
    RocDay,
    RocMonth,
    BuddhistDay,
    BuddhistMonth,
    BuddhistYear,
    /// Days since 30-Dec-1899.
    Excel,
    Excel1904,
    /// MATLAB's serial days.
    Serial,
    /// Days since 1960.
    Sas,
    /// Days since 1970, as R and pandas count them.
    EpochDays,
    /// Periods of so many months since 1970.
    EpochPeriods(i64),
    /// Tenths of a microsecond since the year 1.
    DotNet,
    /// So many ticks a second since 1970.
    Epoch(i64),
}

/// A number is taken for a date only in these years, or prices would pass for dates.
const YEARS: RangeInclusive<i32> = 1600..=2199;
/// The same for the rarer notations.
const MODERN_YEARS: RangeInclusive<i32> = 1900..=2099;
const EXCEL_DAY_ZERO: f64 = 693_960.0;

/// What `'DateFormat'` and the report call each.
const NAMES: [(DateNumber, &str); 30] = [
    (DateNumber::Packed, "yyyymmdd"),
    (DateNumber::YearMonth, "yyyymm"),
    (DateNumber::Year, "yyyy"),
    (DateNumber::DottedMonth, "yyyy.mm"),
    (DateNumber::YearQuarter, "yyyyq"),
    (DateNumber::ShortPacked, "yymmdd"),
    (DateNumber::MonthOrYear, "yyyymm 13"),
    (DateNumber::YearWeek, "yyyyww"),
    (DateNumber::YearDay, "yyyyddd"),
    (DateNumber::DecimalYear(0), "decimal year"),
    (DateNumber::DecimalYear(1), "decimal month"),
    (DateNumber::DecimalYear(3), "decimal quarter"),
    (DateNumber::DecimalYear(6), "decimal half-year"),
    (DateNumber::RocDay, "roc yyymmdd"),
    (DateNumber::RocMonth, "roc yyymm"),
    (DateNumber::BuddhistDay, "buddhist yyyymmdd"),
    (DateNumber::BuddhistMonth, "buddhist yyyymm"),
    (DateNumber::BuddhistYear, "buddhist yyyy"),
    (DateNumber::Excel, "excel"),
    (DateNumber::Excel1904, "excel 1904"),
    (DateNumber::Serial, "datenum"),
    (DateNumber::Sas, "sas"),
    (DateNumber::EpochDays, "epoch days"),
    (DateNumber::EpochPeriods(1), "epoch months"),
    (DateNumber::EpochPeriods(3), "epoch quarters"),
    (DateNumber::DotNet, ".net"),
    (DateNumber::Epoch(1), "epoch"),
    (DateNumber::Epoch(1000), "epoch ms"),
    (DateNumber::Epoch(1_000_000), "epoch us"),
    (DateNumber::Epoch(1_000_000_000), "epoch ns"),
];

impl DateNumber {
    /// Those that a number's own digits can suggest. Where two read a column equally well, the earlier wins.
    pub const ALL: [Self; 22] = [
        Self::Packed,
        Self::YearMonth,
        Self::Year,
        Self::DottedMonth,
        Self::YearQuarter,
        Self::ShortPacked,
        Self::MonthOrYear,
        Self::YearWeek,
        Self::YearDay,
        Self::DecimalYear(0),
        Self::RocDay,
        Self::RocMonth,
        Self::BuddhistDay,
        Self::BuddhistMonth,
        Self::BuddhistYear,
        Self::Excel,
        Self::Serial,
        Self::DotNet,
        Self::Epoch(1),
        Self::Epoch(1000),
        Self::Epoch(1_000_000),
        Self::Epoch(1_000_000_000),
    ];

    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|(_, own)| *own == name).map(|(kind, _)| *kind)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(own, _)| *own == self).map_or("", |(_, name)| name)
    }

    /// Whether other numbers seldom look like this.
    pub fn is_distinctive(self) -> bool {
        matches!(self, Self::Packed | Self::BuddhistDay | Self::DotNet | Self::Epoch(_))
    }

    /// Whether it counts days or ticks, so that any number of the right size would do.
    pub fn is_count(self) -> bool {
        use DateNumber::*;
        matches!(self, Excel | Excel1904 | Serial | Sas | EpochDays | EpochPeriods(_) | DotNet | Epoch(_))
    }

    /// The time that a cell stands for, where the notation says.
    pub fn length(self, text: &str) -> Length {
        match self {
            Self::MonthOrYear if text.trim_end_matches(".0").ends_with("13") => Length::Year,
            Self::YearMonth
            | Self::DottedMonth
            | Self::MonthOrYear
            | Self::RocMonth
            | Self::BuddhistMonth => Length::Month,
            Self::Year | Self::BuddhistYear => Length::Year,
            Self::YearQuarter => Length::Quarter,
            Self::YearWeek => Length::Week,
            _ => Length::Day,
        }
    }

    /// Whether `text` reads as a date that a table of prices might hold.
    pub fn is_likely(self, text: &str, years: TwoDigitYears) -> bool {
        // The length alone rules out most cells, and is quicker to look at.
        let whole_digits = text.bytes().position(|byte| byte == b'.').unwrap_or(text.len());
        let seconds_since_1970 =
            |stamp: Timestamp| (stamp.micros() - Timestamp::UNIX_EPOCH.micros()) / Timestamp::SECOND;
        let fits = |test: &dyn Fn(Timestamp) -> bool| self.read(text, years).is_some_and(test);
        let is_in = |years: RangeInclusive<i32>| fits(&|stamp| years.contains(&stamp.civil().year));
        let starts_in = |digits: usize, years: RangeInclusive<u32>| {
            let year = text.get(..digits).and_then(|year| year.parse().ok());
            year.is_some_and(|year| years.contains(&year)) && fits(&|_| true)
        };
        match (self, whole_digits) {
            (Self::Epoch(_), _) => {
                (whole_digits >= 9 || text.contains(['e', 'E']))
                    && fits(&|stamp| (100_000_000..4_000_000_000).contains(&seconds_since_1970(stamp).abs()))
            }
            (Self::Excel | Self::Excel1904 | Self::Sas | Self::EpochDays, 5) => is_in(0..=2099),
            // Later than this, it is a day of the 2020s in six digits.
            (Self::YearMonth, 6) => is_in(*YEARS.start()..=2099),
            (Self::Packed, 8)
            | (Self::Serial | Self::ShortPacked, 6)
            | (Self::Year | Self::DottedMonth, 4) => is_in(YEARS),
            (Self::DecimalYear(_), 4) => text.len() > 5 && is_in(YEARS),
            (Self::Packed, 10..)
            | (Self::YearQuarter, 4..=6)
            | (Self::MonthOrYear | Self::YearWeek, 6)
            | (Self::YearDay, 7)
            | (Self::DotNet, 18) => is_in(MODERN_YEARS),
            (Self::RocDay, 7) | (Self::RocMonth, 5) => starts_in(3, ROC_YEARS),
            (Self::BuddhistDay, 8) | (Self::BuddhistMonth, 6) | (Self::BuddhistYear, 4) => {
                starts_in(4, BUDDHIST_YEARS)
            }
            _ => false,
        }
    }

    pub fn read(self, text: &str, years: TwoDigitYears) -> Option<Timestamp> {
        // A column of whole numbers gets `.0` from many programs.
        let digits = text.strip_suffix(".0").unwrap_or(text);
        let field = |at: usize, count: usize| {
            digits.get(at..at + count).map_or(Some(0), |part| part.parse::<u32>().ok())
        };
        let day = |year: u32, month, day| Timestamp::from_ymd(year as i32, month, day);
        let month_end = |year: u32, month| day(year, month, 1).map(Timestamp::last_day_of_month);
        let buddhist_year = || field(0, 4)?.checked_sub(543);
        let days_after =
            |zero: f64| Timestamp::from_serial(parse_plain(&text.replace(',', "."))? + zero).ok();
        match (self, if is_digits(digits) { digits.len() } else { 0 }) {
            (Self::Epoch(per_second), _) => from_epoch(digits, per_second),
            (Self::Packed, 8 | 10 | 12 | 14 | 17) => {
                let (hour, minute, second) = (field(8, 2)?, field(10, 2)?, field(12, 2)?);
                let day = day(field(0, 4)?, field(4, 2)?, field(6, 2)?)?;
                let seconds = (hour < 24 && minute < 60 && second < 60)
                    .then_some(hour * 3600 + minute * 60 + second)?;
                day.add_micros(i64::from(seconds) * Timestamp::SECOND + i64::from(field(14, 3)?) * 1000)
            }
            (Self::MonthOrYear, 6) if digits.ends_with("13") => month_end(field(0, 4)?, 12),
            (Self::YearMonth | Self::MonthOrYear, 6) => month_end(field(0, 4)?, field(4, 2)?),
            (Self::Year, 4) => month_end(field(0, 4)?, 12),
            (Self::YearQuarter, count @ (5 | 6)) => month_end(field(0, 4)?, field(4, count - 4)? * 3),
            (Self::YearQuarter, 0) if text.len() == 6 && text.get(4..5) == Some(".") => {
                month_end(field(0, 4)?, field(5, 1)? * 3)
            }
            (Self::YearWeek, 6) => Timestamp::from_iso_week(field(0, 4)? as i32, field(4, 2)?, 7),
            (Self::YearDay, 7) => Timestamp::from_day_of_year(field(0, 4)? as i32, field(4, 3)?),
            (Self::ShortPacked, 6) => {
                Timestamp::from_ymd(years.resolve(field(0, 2)?), field(2, 2)?, field(4, 2)?)
            }
            (Self::DottedMonth, _) => {
                let (year, month) = text.split_once('.').filter(|(year, _)| year.len() == 4)?;
                let month = if month == "1" { "10" } else { month };
                month_end(year.parse().ok()?, month.parse().ok().filter(|_| month.len() == 2)?)
            }
            (Self::DecimalYear(months), _) => from_decimal_year(parse_plain(text)?, months),
            (Self::RocDay, count @ (6 | 7)) => {
                day(field(0, count - 4)? + 1911, field(count - 4, 2)?, field(count - 2, 2)?)
            }
            (Self::RocMonth, count @ (4 | 5)) => month_end(field(0, count - 2)? + 1911, field(count - 2, 2)?),
            (Self::BuddhistDay, 8) => day(buddhist_year()?, field(4, 2)?, field(6, 2)?),
            (Self::BuddhistMonth, 6) => month_end(buddhist_year()?, field(4, 2)?),
            (Self::BuddhistYear, 4) => month_end(buddhist_year()?, 12),
            (Self::Excel, _) => Self::from_excel(parse_plain(&text.replace(',', "."))?),
            (Self::Excel1904, _) => days_after(EXCEL_DAY_ZERO + 1462.0),
            (Self::Sas, _) => days_after(Timestamp::from_ymd(1960, 1, 1)?.serial()),
            (Self::EpochDays, _) => days_after(Timestamp::UNIX_EPOCH.serial()),
            (Self::Serial, _) => Timestamp::from_serial(parse_plain(text)?).ok(),
            (Self::EpochPeriods(months), _) => {
                let last = (i64::from(digits.parse::<i32>().ok()?) + 1) * months - 1;
                Timestamp::UNIX_EPOCH.add_months(last).map(Timestamp::last_day_of_month)
            }
            (Self::DotNet, 18) => Timestamp::from_ymd(1, 1, 1)?.add_micros(digits.parse::<i64>().ok()? / 10),
            _ => None,
        }
    }

    /// Excel counts a 29-Feb-1900 that never was.
    fn from_excel(serial: f64) -> Option<Timestamp> {
        let lost_day = if serial < 61.0 { 1.0 } else { 0.0 };
        Timestamp::from_serial(serial + lost_day + EXCEL_DAY_ZERO).ok().filter(|_| serial >= 0.0)
    }

    /// `None` before March 1900, where spreadsheets disagree or have no dates at all.
    pub fn to_excel(stamp: Timestamp) -> Option<f64> {
        Some(stamp.day() as f64 - EXCEL_DAY_ZERO + stamp.day_fraction()).filter(|&serial| serial >= 61.0)
    }
}

fn from_decimal_year(number: f64, months: u32) -> Option<Timestamp> {
    let number = Some(number).filter(|number| (0.0..10_000.0).contains(number))?;
    if months == 0 {
        let days = number.fract() * f64::from(days_in_year(number as i32));
        // The start of a day may have been rounded down.
        return Timestamp::from_ymd(number as i32, 1, 1)?.add_days((days + 0.2) as i64);
    }
    // So may the start of a period, which is often written with two decimals.
    let period = (number * f64::from(12 / months) + 0.2) as i64;
    Timestamp::from_month_number((period + 1) * i64::from(months) - 1).map(Timestamp::last_day_of_month)
}

fn from_epoch(text: &str, per_second: i64) -> Option<Timestamp> {
    let micros = match text.parse::<i64>() {
        Ok(ticks) if per_second > Timestamp::SECOND => ticks.checked_add(500)?.div_euclid(1000),
        Ok(ticks) => ticks.checked_mul(Timestamp::SECOND / per_second)?,
        Err(_) => (parse_plain(text).filter(|x| x.is_finite())? * (1e6 / per_second as f64)).round() as i64,
    };
    // A cell in a coarser unit than its column's would land in January 1970.
    let is_other_unit =
        per_second > 1 && (0..31 * Timestamp::DAY).contains(&micros) && micros % Timestamp::MINUTE != 0;
    Timestamp::UNIX_EPOCH.add_micros(micros).filter(|_| !is_other_unit)
}
