//! How a column writes weeks, months, quarters and years, of the calendar or fiscal.

use super::aliases;
use super::date_shape::{Length, Shape, is_next_year};
use super::date_text::{DateText, FieldOrder};
use super::eras::Era;
use super::is_digits;
use crate::calendar::tokens::Digits;
use crate::calendar::{Timestamp, TwoDigitYears, Weekday, month_from_name};

/// What the second number of `2001-02` is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pairs {
    Months,
    Quarters,
    Weeks,
    FiscalYears,
    /// Weeks from Sunday, the first of which holds 4 January. So are those that are marked as weeks.
    SundayWeeks,
}

impl Pairs {
    /// What `'DateFormat'` calls it.
    pub fn name(self) -> &'static str {
        ["month", "quarter", "week", "fiscal year", "us week"][self as usize]
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Periods {
    pub pairs: Pairs,
    /// The last month of a fiscal year, where that was given. Every year is then a fiscal one.
    fiscal_end: Option<u32>,
}

fn saturday_of_week(year: i32, week: u32) -> Option<Timestamp> {
    let first = |year| Some(Weekday::Saturday.on_or_after(Timestamp::from_ymd(year, 1, 4)?.day()));
    let (day, next_year) = (first(year)? + 7 * i64::from(week.checked_sub(1)?), first(year + 1)?);
    Timestamp::from_day(day).filter(|_| day < next_year)
}

impl Periods {
    /// From a `'DateFormat'` in lower case.
    pub fn named(name: &str) -> Option<Self> {
        let (pairs, fiscal_end) = match name {
            "month" | "period" => (Pairs::Months, None),
            "quarter" => (Pairs::Quarters, None),
            "week" => (Pairs::Weeks, None),
            "us week" => (Pairs::SundayWeeks, None),
            "fiscal year" => (Pairs::FiscalYears, Some(12)),
            _ => (Pairs::FiscalYears, Some(month_from_name(name.strip_prefix("fiscal year ")?)?)),
        };
        Some(Self { pairs, fiscal_end })
    }

    /// The reading of a column's pairs that its header and their sequence speak for, and any that stays plausible.
    pub fn settle(header: &str, dates: &[DateText]) -> (Self, Option<Pairs>) {
        let pair = |date: &DateText| match date.shape {
            Shape::Pair { year, next } => Some((year.value, next.value, is_next_year(year, next))),
            _ => None,
        };
        let mut pairs: Vec<_> = dates.iter().filter_map(pair).collect();
        pairs.sort_unstable();
        pairs.dedup();

        let named = aliases::named_length(header);
        let following = pairs.iter().filter(|(.., follows)| *follows).count();
        let beyond_months = pairs.iter().filter(|(_, next, _)| *next > 13).count();
        let highest = pairs.iter().map(|(_, next, _)| *next).max().unwrap_or(0);
        let turns_after = |last: u32| pairs.windows(2).any(|two| (two[0].1, two[1].1) == (last, 1));
        let (reading, rival) = match pairs[..] {
            [(_, 1..=12, true)] if named == Some(Length::Month) => (Pairs::Months, None),
            [(_, 1..=12, true)] if named.is_none() => (Pairs::Months, Some(Pairs::FiscalYears)),
            _ if named == Some(Length::Week) && !turns_after(12) => (Pairs::Weeks, None),
            _ if named == Some(Length::Quarter) && (1..=4).contains(&highest) => (Pairs::Quarters, None),
            _ if following * 2 > pairs.len() => (Pairs::FiscalYears, None),
            _ if beyond_months >= 2 && beyond_months * 5 >= pairs.len() && highest <= 53 => {
                (Pairs::Weeks, None)
            }
            _ if highest == 4 && turns_after(4) && named != Some(Length::Month) => {
                (Pairs::Quarters, Some(Pairs::Months))
            }
            _ => (Pairs::Months, None),
        };
        let periods = Self { pairs: reading, fiscal_end: None };
        let needs_sundays = |date: &DateText| match periods.meaning(date.shape) {
            Some(Shape::Week { year, week: 53, .. }) => {
                let year = year.value as i32;
                Timestamp::from_iso_week(year, 53, 1).is_none() && saturday_of_week(year, 53).is_some()
            }
            _ => false,
        };
        if dates.iter().any(needs_sundays) {
            return (Self { pairs: Pairs::SundayWeeks, ..periods }, Some(Pairs::Weeks));
        }
        (periods, rival)
    }

    /// Whether the period is part of a fiscal year whose last month is not known.
    pub fn is_open_ended(self, date: &DateText) -> bool {
        self.fiscal_end.is_none()
            && matches!(self.meaning(date.shape), Some(Shape::Period { is_fiscal: true, .. }))
    }

    /// A period's last day, and its length. Among periods, a plain number is a year.
    pub fn read(self, text: &str, era: Era, years: TwoDigitYears) -> Option<(Timestamp, Length)> {
        if text.len() == 4 && is_digits(text) {
            let year = era.year(Digits { value: text.parse().ok()?, count: 4 }, years)?;
            let end = Timestamp::from_ymd(year, self.fiscal_end.unwrap_or(12), 1)?;
            return Some((end.last_day_of_month(), Length::Year));
        }
        let mut date = DateText::new(text)?;
        date.shape = self.meaning(date.shape)?;
        if let (Shape::Week { year, week, .. }, Pairs::SundayWeeks) = (date.shape, self.pairs) {
            return Some((saturday_of_week(era.year(year, years)?, week)?, Length::Week));
        }
        let end = date.resolve_in(era, FieldOrder::Unknown, years)?;
        Some(match (date.shape, self.fiscal_end) {
            (Shape::Period { length, .. }, Some(last)) if length > Length::Month => {
                (end.add_months(i64::from(last) - 12)?.last_day_of_month(), length)
            }
            (Shape::Period { length, .. }, _) => (end, length),
            _ => (end, Length::Week),
        })
    }

    /// The shape of a period, with a pair made into what it means here.
    fn meaning(self, shape: Shape) -> Option<Shape> {
        let Shape::Pair { year, next } = shape else {
            return matches!(shape, Shape::Period { .. } | Shape::Week { day: None, .. }).then_some(shape);
        };
        let period = |month, length| Shape::Period { year, month, length, is_fiscal: false };
        Some(match self.pairs {
            Pairs::Months => period(next.value, Length::Month),
            Pairs::Quarters => period(next.value * 3, Length::Quarter),
            Pairs::Weeks | Pairs::SundayWeeks => Shape::Week { year, week: next.value, day: None },
            Pairs::FiscalYears if is_next_year(year, next) => {
                let year = Digits { value: year.value + 1, ..year };
                Shape::Period { year, month: 12, length: Length::Year, is_fiscal: true }
            }
            Pairs::FiscalYears => return None,
        })
    }
}
