//! One cell as a date in words or with separators. Unlike a date typed in code, it may be in
//! another language, and only its whole column can tell which number is the day.

use super::date_shape::{Shape, shape_of};
use super::date_words::month;
use super::eras::Era;
use super::is_digits;
use super::time_text::{split_time, time_of_day};
use crate::calendar::tokens::{Digits, runs};
use crate::calendar::{Timestamp, TwoDigitYears};

/// How to read three numbers, none of which is a leading year of four digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldOrder {
    MonthDayYear,
    DayMonthYear,
    YearMonthDay,
    /// Such a date cannot be read.
    Unknown,
}

/// Text that has the shape of a date, whether or not there is such a day.
#[derive(Debug, Clone, Copy)]
pub struct DateText<'a> {
    pub(super) shape: Shape,
    time: &'a str,
    is_rare: bool,
}

impl<'a> DateText<'a> {
    /// `None` for a plain number, which only its column can show to be a date.
    pub fn new(text: &'a str) -> Option<Self> {
        if let Some(shape) = iso_day(text) {
            return Some(Self { shape, time: "", is_rare: false });
        }
        // Most cells of a sample are prices, and planning would try every shape on each.
        let is_number = text.splitn(2, '.').all(is_digits);
        if is_number || text.len() > 100 || !text.starts_with(|c: char| c.is_alphanumeric() || !c.is_ascii())
        {
            return None;
        }
        let (date, time) = split_time(text);
        let shape = iso_day(date).map(|shape| (shape, false)).or_else(|| shape_of(date, !time.is_empty()));
        let Some((shape, is_rare)) = shape else {
            return Self::with_year_last(date, time);
        };
        // Of a span of time, the start.
        let is_end = |(_, end): &(&str, &str)| time_of_day(split_time(end).1).is_some();
        let time = time.split_once(" - ").filter(is_end).map_or(time, |(start, _)| start);
        Some(Self { shape, time, is_rare: is_rare || time.starts_with('T') })
    }

    /// `Tue Mar 5 16:00:00 EST 2024`, as C and Java print it.
    fn with_year_last(date: &str, time: &'a str) -> Option<Self> {
        let (time, year) = time.rsplit_once(' ').filter(|(_, year)| year.len() == 4 && is_digits(year))?;
        let (shape, _) = shape_of(&format!("{date} {year}"), true)?;
        matches!(shape, Shape::Day { .. }).then_some(Self { shape, time, is_rare: true })
    }

    /// Whether any text after the day is a time and nothing more.
    pub fn ends_cleanly(&self) -> bool {
        self.time.is_empty() || time_of_day(self.time).is_some()
    }

    /// All that follows the day, as it is written.
    pub fn time(&self) -> &'a str {
        self.time
    }

    /// Whether there is such a day or period, for text that needs no order.
    pub fn exists(&self) -> bool {
        let era = self.shape.year().map_or(Era::Common, Era::of);
        self.resolve_in(era, FieldOrder::Unknown, TwoDigitYears::Pivot(1950)).is_some()
    }

    pub fn needs_order(&self) -> bool {
        matches!(self.shape, Shape::Unordered(_))
    }

    /// A day of the Common Era by its year, month and day, which is all that MATLAB takes for a date.
    pub fn is_usual_day(&self) -> bool {
        !self.is_rare
    }

    pub fn is_period(&self) -> bool {
        matches!(self.shape, Shape::Period { .. } | Shape::Pair { .. } | Shape::Week { day: None, .. })
    }

    /// The digits of the year, which for three numbers depend on their order.
    pub(super) fn year(&self, order: FieldOrder) -> Option<Digits> {
        match (self.shape, order) {
            (Shape::Unordered([year, ..]), FieldOrder::YearMonthDay) | (Shape::Unordered([.., year]), _) => {
                Some(year)
            }
            (shape, _) => shape.year(),
        }
    }

    /// `None` where there is no such day or time. A period is dated at its last day.
    pub fn resolve(&self, order: FieldOrder, years: TwoDigitYears) -> Option<Timestamp> {
        self.resolve_in(Era::Common, order, years)
    }

    #[inline]
    pub(super) fn resolve_in(&self, era: Era, order: FieldOrder, years: TwoDigitYears) -> Option<Timestamp> {
        let date = |year, month, day| Timestamp::from_ymd(era.year(year, years)?, month, day);
        let start = match (self.shape, order) {
            (Shape::Day { year, month, day }, _) => date(year, month, day),
            (Shape::Unordered([month, day, year]), FieldOrder::MonthDayYear)
            | (Shape::Unordered([day, month, year]), FieldOrder::DayMonthYear)
            | (Shape::Unordered([year, month, day]), FieldOrder::YearMonthDay) => {
                date(year, month.value, day.value)
            }
            (Shape::Unordered(_), FieldOrder::Unknown) => None,
            (Shape::DayOfYear { year, day }, _) => Timestamp::from_day_of_year(era.year(year, years)?, day),
            (Shape::Week { year, week, day }, _) => {
                Timestamp::from_iso_week(era.year(year, years)?, week, day.unwrap_or(7))
            }
            (
                Shape::Period { year, month, .. } | Shape::Pair { year, next: Digits { value: month, .. } },
                _,
            ) => date(year, month, 1).map(Timestamp::last_day_of_month),
        }?;
        if self.time.is_empty() { Some(start) } else { start.add_micros(time_of_day(self.time)?) }
    }

    /// The layout of `text` in the symbols of a date format, such as `dd.mm.yyyy HH:MM`.
    pub fn pattern(text: &str, order: FieldOrder) -> Option<String> {
        let shape = DateText::new(text)?.shape;
        let (date, time) = split_time(text);
        let has_name = runs(date).any(|run| month(run).is_some());
        let starts_with_year = runs(date).find(|run| is_digits(run))?.len() >= 3;
        let is_quarter = date.contains('Q');
        let numbers: &[&str] = match (shape, order) {
            (Shape::Unordered(_), FieldOrder::MonthDayYear) => &["mm", "dd", "yy"],
            (Shape::Unordered(_), FieldOrder::DayMonthYear) => &["dd", "mm", "yy"],
            (Shape::Day { .. }, _) if has_name && starts_with_year => &["yy", "dd"],
            (Shape::Day { .. }, _) if has_name => &["dd", "yy"],
            (Shape::Period { .. }, _) if is_quarter && starts_with_year => &["yy", "Q"],
            (Shape::Period { .. }, _) if is_quarter => &["Q", "yy"],
            (Shape::Period { .. } | Shape::Pair { .. }, _) if !has_name && !starts_with_year => &["mm", "yy"],
            _ => &["yy", "mm", "dd"],
        };
        let mut numbers = numbers.iter();
        let symbols = runs(date).map(|run| match run.len() {
            8 if is_digits(run) => "yyyymmdd",
            length if is_digits(run) => {
                numbers.next().map_or(run, |&next| if length == 4 { "yyyy" } else { next })
            }
            _ if month(run).is_some() => "mmm",
            _ => run,
        });
        let clock = ["HHMMSS", "HH:MM", "HH:MM:SS"][time.matches(':').count().min(2)];
        let between = &text[date.len()..text.len() - time.len()];
        Some(symbols.chain([between, if time.is_empty() { "" } else { clock }]).collect())
    }
}

/// `yyyy-mm-dd`, the usual case, without the search for tokens.
#[inline]
fn iso_day(text: &str) -> Option<Shape> {
    let &[a, b, c, d, b'-', e, f, b'-', g, h] = text.as_bytes() else {
        return None;
    };
    let number = |digits: &[u8]| digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    [a, b, c, d, e, f, g, h].iter().all(u8::is_ascii_digit).then(|| Shape::Day {
        year: Digits { value: number(&[a, b, c, d]), count: 4 },
        month: number(&[e, f]),
        day: number(&[g, h]),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        let stamp = DateText::new(text)?.resolve(FieldOrder::DayMonthYear, TwoDigitYears::Pivot(1950))?;
        Some(stamp.to_string())
    }

    #[test]
    fn days_in_many_hands() {
        let layouts = "2021-03-05|2021/3/5|2021.03.05|5/3/21|05.03.2021|5-Mar-21|05MAR2021|Mar 5, 2021|March 5th, 2021|\
            Friday, March 05, 2021|5. März 2021|5 de marzo de 2021|05 mars 2021|2021年3月5日|21年3月5日|2021/03/05(金)|2021-Mar-05";
        for text in layouts.split('|') {
            assert_eq!(read(text).as_deref(), Some("05-Mar-2021"), "{text}");
        }
    }

    #[test]
    fn times_keep_the_wall_clock() {
        let layouts = "2021-03-05T16:00:00Z|2021-03-05 16:00:00-05:00|05.03.2021 16:00:00.000 GMT+0100|20210305 160000|\
            20210305T160000|20210305 160000000|2021-03-05 04-PM|5/3/2021 4:00 p.m.|Mar 5, 2021, 4:00 PM EST|\
            20210305  16:00:00 America/New_York|Fri Mar 05 2021 16:00:00 GMT+0100 (Central European Time)|2021.03.05 16:00:00:000";
        for text in layouts.split('|') {
            assert_eq!(read(text).as_deref(), Some("05-Mar-2021 16:00:00"), "{text}");
        }
    }

    #[test]
    fn a_period_is_dated_at_its_end() {
        for text in
            "2020-06|06/2020|Jun-20|June 2020|2020 JUN|2020M06|2020Q2|2020-Q2|Q2 2020|2Q2020|2020H1|2020年6月|\
            2020:Q2|2020-II|2Q20|Q2-20|2020-T2|2020年第二季度|Apr-Jun 2020|2nd Quarter 2020|2020 S01|令和2年6月"
                .split('|')
        {
            assert_eq!(read(text).as_deref(), Some("30-Jun-2020"), "{text}");
        }
    }

    #[test]
    fn rarer_days_and_times() {
        let layouts = "R3.3.5|R03/03/05|令和3年3月5日|令3.3.5|令和３年３月５日|民國110年3月5日|5 มี.ค. 64|5 มีนาคม พ.ศ. 2564|\
            2021-W09-5|2021W095|2021-064|2021-02-27/2021-03-05";
        for text in layouts.split('|') {
            assert_eq!(read(text).as_deref(), Some("05-Mar-2021"), "{text}");
        }
        let layouts = "20210305 160000 0000000|20210305_160000|20210305-1600|2021-03-05T16|2021.03.05D16:00:00|\
            5.3.2021 16.00.00|Fri Mar  5 16:00:00 EST 2021|2021-03-05T16:00:00Z[UTC]|05.03.2021 16:00 - 05.03.2021 17:00";
        for text in layouts.split('|') {
            assert_eq!(read(text).as_deref(), Some("05-Mar-2021 16:00:00"), "{text}");
        }
        assert_eq!(read("平成元年1月8日").as_deref(), Some("08-Jan-1989"));
    }

    #[test]
    fn other_text_is_no_date() {
        for text in "20210305|2020.06|2020,5|1.234.567|12:30|IBM|May|2021-02-30|2021-03-05 25:00|2021-03-05 9:00 late|2020Q5|1 jui 2020|R6.10|H0.1.1|2021-W53|110-16|M13|2001-2005".split('|') {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
