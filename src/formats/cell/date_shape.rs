//! The fields of a date in words or with separators, before its column has said what they mean.

use super::date_words::{WEEK, other_token};
use super::eras::{self, ROC_YEARS};
use super::fraction;
use crate::calendar::tokens::{Digits, Token, tokens};

/// How much time a row stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Length {
    Day,
    Week,
    Month,
    Quarter,
    HalfYear,
    Year,
}

impl Length {
    pub fn noun(self) -> &'static str {
        ["day", "week", "month", "quarter", "half-year", "year"][self as usize]
    }

    pub fn of_months(months: u32) -> Option<Self> {
        Some(match months {
            1 => Self::Month,
            3 => Self::Quarter,
            6 => Self::HalfYear,
            12 => Self::Year,
            _ => return None,
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Shape {
    Day {
        year: Digits,
        month: u32,
        day: u32,
    },
    Unordered([Digits; 3]),
    DayOfYear {
        year: Digits,
        day: u32,
    },
    /// As ISO 8601 counts weeks, and their days from Monday.
    Week {
        year: Digits,
        week: u32,
        day: Option<u32>,
    },
    /// By its last month. A fiscal one is counted in the year that ends in `year`.
    Period {
        year: Digits,
        month: u32,
        length: Length,
        is_fiscal: bool,
    },
    /// `2001-02`: a month, a quarter, a week or a fiscal year.
    Pair {
        year: Digits,
        next: Digits,
    },
}

impl Shape {
    fn period(year: Digits, month: u32, length: Length) -> Self {
        Self::Period { year, month, length, is_fiscal: false }
    }

    /// `None` where only the order of the fields can tell.
    pub fn year(self) -> Option<Digits> {
        match self {
            Self::Unordered(_) => None,
            Self::Day { year, .. }
            | Self::DayOfYear { year, .. }
            | Self::Week { year, .. }
            | Self::Period { year, .. }
            | Self::Pair { year, .. } => Some(year),
        }
    }
}

/// Whether `next` is the year after `year`, or the last digits of that.
pub fn is_next_year(year: Digits, next: Digits) -> bool {
    matches!(next.count, 1 | 2 | 4) && (year.value + 1) % 10_u32.pow(next.count as u32) == next.value
}

fn is_short(digits: Digits) -> bool {
    digits.count <= 2
}

fn is_long(digits: Digits) -> bool {
    digits.count == 4
}

fn is_year(digits: Digits) -> bool {
    matches!(digits.count, 2 | 4)
}

fn is_roc(digits: Digits) -> bool {
    digits.count == 3 && ROC_YEARS.contains(&digits.value)
}

/// The shape, and whether it is one that only `readfts` takes for a date.
pub fn shape_of(date: &str, has_time: bool) -> Option<(Shape, bool)> {
    // A day of the week may follow in brackets.
    let date = date.strip_suffix(')').and_then(|rest| rest.split_once('(')).map_or(date, |(date, _)| date);
    if let Some(shape) = plain_shape(date, has_time) {
        let is_day = matches!(shape, Shape::Unordered(_))
            || matches!(shape, Shape::Day { year, .. } if year.count != 3);
        return Some((shape, !is_day || date.contains(['–', '_'])));
    }
    // Most of what is no date ends here, being a number or a word.
    if date.is_ascii() && !(date.contains(char::is_alphabetic) && date.contains(char::is_numeric)) {
        return span_of_days(date).map(|shape| (shape, true));
    }
    rewritten_shape(date, has_time).map(|shape| (shape, true))
}

/// `2024-01-01/2024-01-07`, by its last day.
fn span_of_days(date: &str) -> Option<Shape> {
    let (first, last) = date.split_once('/').filter(|(first, last)| first.len() == 10 && last.len() == 10)?;
    let day = |text| plain_shape(text, false).filter(|shape| matches!(shape, Shape::Day { .. }));
    day(first).and(day(last))
}

fn rewritten_shape(date: &str, has_time: bool) -> Option<Shape> {
    let narrow = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        '\u{3000}' => ' ',
        _ => c,
    };
    let date: String = date.chars().map(narrow).collect();
    if let Some(rest) = ["FY", "fy"].into_iter().find(|mark| date.contains(mark)) {
        return fiscal_period(&tokens(&date.replacen(rest, " ", 1), other_token)?).filter(|_| !has_time);
    }
    let date = eras::in_common_era(&date).or_else(|| eras::from_thai(&date)).unwrap_or(date);
    let numerals = [("IV", "四", "4"), ("III", "三", "3"), ("II", "二", "2"), ("I", "一", "1")];
    let in_figures = numerals.into_iter().find_map(|(roman, chinese, nth)| {
        let by_roman = date.strip_suffix(roman).filter(|year| year.len() >= 4);
        let by_roman = by_roman.map(|year| format!("{} Q{nth}", year.trim_end_matches('Q')));
        by_roman.or_else(|| date.contains(chinese).then(|| date.replacen(chinese, nth, 1)))
    });
    plain_shape(&in_figures.unwrap_or(date), has_time)
}

fn plain_shape(date: &str, has_time: bool) -> Option<Shape> {
    let tokens = tokens(date, other_token)?;
    day_shape(date, &tokens, has_time).or_else(|| period_shape(date, &tokens).filter(|_| !has_time))
}

fn day_shape(date: &str, tokens: &[Token], has_time: bool) -> Option<Shape> {
    use Token::{Month, Number, Unit};
    Some(match *tokens {
        // A price such as `110-16.25`.
        [Number(_), Number(_), Number(_)] if fraction::is_quote(date) => return None,
        [Number(Digits { value, count: 8 })] if has_time => Shape::Day {
            year: Digits { value: value / 10_000, count: 4 },
            month: value / 100 % 100,
            day: value % 100,
        },
        [Number(year), Number(month), Number(day)]
            if (is_long(year) || is_roc(year) || date.contains(['年', '년']))
                && is_short(month)
                && is_short(day) =>
        {
            Shape::Day { year, month: month.value, day: day.value }
        }
        [Number(a), Number(b), Number(c)] if is_short(a) && is_short(b) && is_year(c) => {
            Shape::Unordered([a, b, c])
        }
        [Number(year), Month(month), Number(day)] if is_long(year) && is_short(day) => {
            Shape::Day { year, month, day: day.value }
        }
        [Number(day), Month(month), Number(year)] | [Month(month), Number(day), Number(year)]
            if is_short(day) && is_year(year) =>
        {
            Shape::Day { year, month, day: day.value }
        }
        [Number(year), Number(Digits { value: day @ 1..=366, count: 3 })]
            if is_long(year) && (1900..2100).contains(&year.value) && date.get(4..5) == Some("-") =>
        {
            Shape::DayOfYear { year, day }
        }
        [Number(year), Unit(WEEK), Number(week), Number(day)] if is_long(year) && day.count == 1 => {
            Shape::Week { year, week: week.value, day: Some(day.value) }
        }
        [Number(year), Unit(WEEK), Number(Digits { value, count: 3 })] if is_long(year) => {
            Shape::Week { year, week: value / 10, day: Some(value % 10) }
        }
        _ => return None,
    })
}

fn period_shape(date: &str, tokens: &[Token]) -> Option<Shape> {
    use Token::{Month, Number, Unit};
    let names_the_year = date.contains(['年', '년']);
    let is_joined = date.contains(['-', '–', '/', ':', '_']) && !date.ends_with('-');
    Some(match *tokens {
        [Number(year)] if names_the_year && (is_long(year) || is_roc(year)) => {
            Shape::period(year, 12, Length::Year)
        }
        [Number(year), Number(month)]
            if is_short(month)
                && (names_the_year && year.count > 1 || is_roc(year) && date.contains('/')) =>
        {
            Shape::period(year, month.value, Length::Month)
        }
        [Number(year), Number(next)] | [Number(next), Number(year)]
            if is_long(year) && is_short(next) && is_joined =>
        {
            Shape::Pair { year, next }
        }
        [Number(year), Number(_)] if is_long(year) && is_joined => fiscal_period(tokens)?,
        [Month(month), Number(year)] if is_year(year) => Shape::period(year, month, Length::Month),
        [Number(year), Month(month)] if is_long(year) => Shape::period(year, month, Length::Month),
        [Month(first), Month(last), Number(year)] | [Number(year), Month(first), Month(last)]
            if is_long(year) && first < last =>
        {
            Shape::period(year, last, Length::of_months(last - first + 1)?)
        }
        [Number(year), Unit(12)] if is_long(year) && date.len() > 6 => Shape::period(year, 12, Length::Year),
        // An amount such as `2020.4K`.
        [Number(_), Number(_), Unit(_)]
            if date.contains(['.', ',']) || date.ends_with(['K', 'M', 'm', 'T']) =>
        {
            return None;
        }
        [Number(year), Unit(months), Number(nth)]
        | [Unit(months), Number(nth), Number(year)]
        | [Number(nth), Unit(months), Number(year)]
        | [Number(year), Number(nth), Unit(months)]
            if is_short(nth) && (is_long(year) || months == 3 && is_year_of_quarter(date, year, nth)) =>
        {
            nth_period(year, months, nth)?
        }
        [_, _, _, _] if date.contains(['-', '–', '/']) => fiscal_period(tokens)?,
        _ => return None,
    })
}

/// The short year of `Q1-24`, `1Q24` or `113Q1`.
fn is_year_of_quarter(date: &str, year: Digits, nth: Digits) -> bool {
    (year.count == 2 || is_roc(year))
        && matches!((nth.value, nth.count), (1..=4, 1))
        && date.contains(['Q', '季'])
}

fn nth_period(year: Digits, months: u32, nth: Digits) -> Option<Shape> {
    Some(match (months, nth.value, nth.count) {
        (WEEK, week, _) => Shape::Week { year, week, day: None },
        // Statistical offices number a year's own figure after its last period: M13, Q05 or S03.
        (1, 13, _) | (3, 5, 2) | (6, 3, 2) | (12, 0, _) => Shape::period(year, 12, Length::Year),
        (_, nth, _) => Shape::period(year, nth * months, Length::of_months(months)?),
    })
}

/// One year or two in a row, perhaps with a quarter or a half before or after them.
fn fiscal_period(tokens: &[Token]) -> Option<Shape> {
    use Token::{Number, Unit};
    let (years, months, nth) = match *tokens {
        [ref years @ .., Unit(months @ (3 | 6)), Number(nth)]
        | [Unit(months @ (3 | 6)), Number(nth), ref years @ ..]
        | [Number(nth), Unit(months @ (3 | 6)), ref years @ ..]
            if nth.count == 1 =>
        {
            (years, months, nth.value)
        }
        _ => (tokens, 12, 1),
    };
    let year = match *years {
        [Number(year)] if is_year(year) => year,
        [Number(first), Number(next)] if is_year(first) && is_next_year(first, next) => {
            Digits { value: (first.value + 1) % 10_u32.pow(first.count as u32), ..first }
        }
        _ => return None,
    };
    Some(Shape::Period { year, month: nth * months, length: Length::of_months(months)?, is_fiscal: true })
}
