//! pandas' periods, which it stores as their count since the start of 1970.

use crate::calendar::{MONTH_NAMES, Timestamp};

const WEEKDAYS: [&str; 7] = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

pub struct Period {
    unit: Unit,
    /// In `2W`, a period starts with the week that its number names, and lasts for two.
    length: i64,
}

enum Unit {
    /// So many months, in a year that ends so many months before December.
    Months(i64, i64),
    /// With the last day of the week, from 0 for Sunday.
    Week(i64),
    Weekday,
    Day,
    /// So many microseconds.
    Time(i64),
    Nanosecond,
}

impl Period {
    /// Such as `D`, `W-FRI`, `Q-MAR` or `15min`, in the spelling of any release.
    pub fn named(frequency: &str) -> Option<Self> {
        let (length, rest) = frequency.split_at(frequency.find(|c: char| !c.is_ascii_digit())?);
        let (unit, end) = rest.split_once('-').map_or((rest, None), |(unit, end)| (unit, Some(end)));
        let months_early = || match end {
            Some(end) => MONTH_NAMES.iter().rev().position(|month| month[..3].eq_ignore_ascii_case(end)),
            None => Some(0),
        };
        let unit = match unit {
            "Y" | "A" | "YE" => Unit::Months(12, months_early()? as i64),
            "Q" | "QE" => Unit::Months(3, months_early()? as i64),
            "M" | "ME" => Unit::Months(1, 0),
            "W" => Unit::Week(WEEKDAYS.iter().position(|day| *day == end.unwrap_or("SUN"))? as i64),
            "B" => Unit::Weekday,
            "D" => Unit::Day,
            "h" | "H" => Unit::Time(Timestamp::HOUR),
            "min" | "T" => Unit::Time(Timestamp::MINUTE),
            "s" | "S" => Unit::Time(Timestamp::SECOND),
            "ms" | "L" => Unit::Time(1000),
            "us" | "U" => Unit::Time(1),
            "ns" | "N" => Unit::Nanosecond,
            _ => return None,
        };
        Some(Self { unit, length: if length.is_empty() { 1 } else { length.parse::<u32>().ok()?.into() } })
    }

    /// A period's last day or, for one that is counted in hours or less, its start.
    pub fn moment(&self, number: f64) -> Option<Timestamp> {
        let epoch = Timestamp::UNIX_EPOCH;
        let last = || (number.abs() < 1e12).then(|| number as i64 + self.length - 1);
        match self.unit {
            _ if number.is_nan() || number == i64::MIN as f64 => None,
            Unit::Months(months, early) => {
                let month = epoch.month_number() + (last()? + 1) * months - 1 - early;
                Some(Timestamp::from_month_number(month)?.last_day_of_month())
            }
            // 1970 began on a Thursday.
            Unit::Week(end) => epoch.add_days(last()? * 7 + end - 4),
            Unit::Weekday => {
                epoch.add_days((last()? + 3).div_euclid(5) * 7 + (last()? + 3).rem_euclid(5) - 3)
            }
            Unit::Day => epoch.add_days(last()?),
            Unit::Time(micros) => epoch.add_micros((number as i64).checked_mul(micros)?),
            Unit::Nanosecond => epoch.add_micros((number / 1000.0).round() as i64),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers and the ends are those that pandas 3 gives for the period around 13 March 2024, 10:20.
    #[test]
    fn a_period_is_dated_as_pandas_has_it() {
        for (frequency, number, expected) in [
            ("Y-DEC", 54, "31-Dec-2024"),
            ("Y-FEB", 55, "28-Feb-2025"),
            ("Q-DEC", 216, "31-Mar-2024"),
            ("Q-MAR", 219, "31-Mar-2024"),
            ("Q-JAN", 220, "30-Apr-2024"),
            ("M", 650, "31-Mar-2024"),
            ("3M", 650, "31-May-2024"),
            ("W-SUN", 2_829, "17-Mar-2024"),
            ("W-FRI", 2_828, "15-Mar-2024"),
            ("2W-MON", 2_829, "25-Mar-2024"),
            ("B", 14_139, "13-Mar-2024"),
            ("D", 19_795, "13-Mar-2024"),
            ("h", 475_090, "13-Mar-2024 10:00:00"),
            ("15min", 28_505_420, "13-Mar-2024 10:20:00"),
            ("s", 1_710_325_200, "13-Mar-2024 10:20:00"),
        ] {
            let moment = Period::named(frequency).unwrap().moment(f64::from(number)).unwrap();
            assert_eq!(moment.to_string(), expected, "{frequency}");
        }
        assert!(Period::named("Q-XYZ").is_none());
    }
}
