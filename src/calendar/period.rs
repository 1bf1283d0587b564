//! Calendar periods. `Period::end` is the one place that knows where a period stops.

use super::{Timestamp, Weekday};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Period {
    /// So many microseconds, counted afresh from each midnight.
    Clock(i64),
    /// So many days, one of which ends with the serial day `last_day`.
    Days { count: i64, last_day: i64 },
    /// So many months, one of which ends in `last_month`. A month ends on `last_day` if it has one.
    Months { count: i64, last_month: u32, last_day: u32 },
}

impl Period {
    pub const DAY: Self = Self::Days { count: 1, last_day: 0 };

    pub fn weeks(count: i64, last_day: Weekday) -> Self {
        Self::Days { count: 7 * count, last_day: last_day.on_or_after(0) }
    }

    pub fn months(count: i64) -> Self {
        Self::Months { count, last_month: 12, last_day: 31 }
    }

    /// The last microsecond of the period that holds `stamp`, or of the calendar if that is sooner.
    pub fn end(self, stamp: Timestamp) -> Timestamp {
        let end = match self {
            Self::Clock(length) => stamp
                .add_micros(length - 1 - stamp.time_of_day() % length)
                .map(|end| end.min(stamp.end_of_day())),
            Self::Days { count, last_day } => {
                stamp.end_of_day().add_days((last_day - stamp.day()).rem_euclid(count))
            }
            Self::Months { count, last_month, last_day } => {
                let earliest = stamp.month_number() + i64::from(stamp.civil().day > last_day);
                let month = earliest + (i64::from(last_month) - 1 - earliest).rem_euclid(count);
                Timestamp::from_month_number(month).and_then(|first| {
                    Some(first.add_days(i64::from(last_day) - 1)?.min(first.last_day_of_month()).end_of_day())
                })
            }
        };
        end.unwrap_or(Timestamp::MAX)
    }

    /// The first microsecond of the period that holds `stamp`.
    pub fn start(self, stamp: Timestamp) -> Timestamp {
        let end = self.end(stamp);
        let (mut before, mut inside) = (-1, stamp.micros());
        while inside - before > 1 {
            let middle = before.midpoint(inside);
            let is_inside = Timestamp::from_micros(middle).is_some_and(|middle| self.end(middle) == end);
            *if is_inside { &mut inside } else { &mut before } = middle;
        }
        Timestamp::from_micros(inside).unwrap_or(stamp)
    }

    /// The first and last microsecond of each period from `first` until the one that holds `last`.
    /// The first period is cut to start at `first`.
    pub fn spans(self, first: Timestamp, last: Timestamp) -> impl Iterator<Item = (Timestamp, Timestamp)> {
        let span = move |start: Timestamp| (start <= last).then(|| (start, self.end(start)));
        std::iter::successors(span(first), move |(_, end)| span(end.add_micros(1)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::{TwoDigitYears, parse_date};

    fn end(period: Period, text: &str) -> String {
        period.end(parse_date(text, TwoDigitYears::Pivot(1950)).unwrap().start).to_string()
    }

    #[test]
    fn periods_end_where_the_calendar_says() {
        assert_eq!(end(Period::months(3), "2024-01-01"), "31-Mar-2024 23:59:59");
        assert_eq!(end(Period::months(1), "2024-02-29 23:00"), "29-Feb-2024 23:59:59");
        assert_eq!(end(Period::weeks(1, Weekday::Friday), "2024-01-06"), "12-Jan-2024 23:59:59");
        assert_eq!(end(Period::Clock(7 * Timestamp::HOUR), "2024-01-06 22:00"), "06-Jan-2024 23:59:59");
        let fiscal = Period::Months { count: 3, last_month: 1, last_day: 15 };
        assert_eq!(end(fiscal, "2024-01-15"), "15-Jan-2024 23:59:59");
        assert_eq!(end(fiscal, "2024-01-16"), "15-Apr-2024 23:59:59");
        assert_eq!(end(fiscal, "9999-12-31"), "31-Dec-9999 23:59:59");
    }
}
