//! The hours of a trading day.

use crate::calendar::{Timestamp, parse_time_of_day};

/// It may cross midnight, and belongs to the day on which it ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Session {
    /// Microseconds from the start of its day; negative where it opens the day before.
    opens: i64,
    length: i64,
}

impl Session {
    pub const WHOLE_DAY: Self = Self { opens: 0, length: Timestamp::DAY };

    /// From `09:30-16:00`. One that ends when it starts lasts 24 hours.
    pub fn from_text(text: &str) -> Option<Self> {
        let time = |text: &str| match text.trim() {
            "24:00" | "24:00:00" => Some(0),
            time => parse_time_of_day(time).filter(|_| time.contains(':')),
        };
        let (start, end) = text.split_once(['-', '–'])?;
        let (start, end) = (time(start)?, time(end)?);

        let length = (end - start - 1).rem_euclid(Timestamp::DAY) + 1;
        let crosses_midnight = start + length > Timestamp::DAY;
        Some(Self { opens: start - if crosses_midnight { Timestamp::DAY } else { 0 }, length })
    }

    /// The serial day of the latest session to have opened at a clock time, given in microseconds.
    pub(super) fn latest_day(self, time: i64) -> i64 {
        (time - self.opens).div_euclid(Timestamp::DAY)
    }

    pub(super) fn opening(self, day: i64) -> i64 {
        day * Timestamp::DAY + self.opens
    }

    pub(super) fn closing(self, day: i64) -> i64 {
        self.opening(day) + self.length
    }

    /// The serial day of the session that holds a clock time, if one does.
    pub(super) fn day_of(self, time: i64) -> Option<i64> {
        Some(self.latest_day(time)).filter(|&day| time < self.closing(day))
    }
}
