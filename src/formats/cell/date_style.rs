//! How a whole column writes its dates. It is decided once, so that no two rows are read differently.

use std::ops::RangeInclusive;

use super::date_number::DateNumber;
use super::date_shape::{Length, Shape};
use super::date_text::{DateText, FieldOrder};
use super::eras::Era;
use super::periods::Periods;
use super::time_text::time_of_day;
use super::weighing::Support;
use crate::base::Error;
use crate::base::words::quoted;
use crate::calendar::tokens::clock_start;
use crate::calendar::{DateFormat, Timestamp, TwoDigitYears};

#[derive(Debug, Clone)]
pub struct DateStyle {
    pub(super) notation: Notation,
    pub(super) era: Era,
    pub(super) years: TwoDigitYears,
    /// As `'DateFormat'` would give it; empty where no format could.
    pub pattern: String,
    /// The warning for a reading that the column does not settle.
    pub doubt: Option<Error>,
    /// Whether further rows could not change the reading, but only fail to fit it.
    pub is_firm: bool,
    pub support: Support,
}

#[derive(Debug, Clone)]
pub(super) enum Notation {
    Days(FieldOrder),
    /// With their length, where all have the same.
    Periods(Periods, Option<Length>),
    /// With the dates that are near the column's others.
    Number(DateNumber, RangeInclusive<Timestamp>),
    /// With the months in the period that it names, or 0 for days.
    Given(DateFormat, i64),
}

impl DateStyle {
    pub(super) fn new(notation: Notation, era: Era, pattern: &str) -> Self {
        Self {
            notation,
            era,
            years: TwoDigitYears::until_next_year(),
            pattern: pattern.into(),
            doubt: None,
            is_firm: true,
            support: Support::Digits,
        }
    }

    /// A date format, perhaps after an era; or the name of a notation, such as `excel` or `quarter`.
    pub fn given(pattern: &str) -> Self {
        let lower = pattern.to_lowercase();
        if let Some(kind) = DateNumber::named(&lower).filter(|&kind| kind != DateNumber::Packed) {
            let style =
                Self::new(Notation::Number(kind, Timestamp::MIN..=Timestamp::MAX), Era::Common, pattern);
            return Self { is_firm: !style.mixes_periods(), ..style };
        }
        let in_era = |(prefix, era): (&str, Era)| Some((lower.strip_prefix(prefix)?, era));
        let (lower, era) = Era::PREFIXES.into_iter().find_map(in_era).unwrap_or((&lower, Era::Common));

        let date = lower.split("hh").next().unwrap_or_default();
        let months = [('d', 0), ('m', 1), ('q', 3)].into_iter().find(|&(symbol, _)| date.contains(symbol));
        let months = months.map_or(12, |(_, months)| months);
        let periods =
            Periods::named(lower).or(Periods::named("month").filter(|_| era != Era::Common && months > 0));
        let notation = match (periods, date.chars().next()) {
            (Some(periods), _) => Notation::Periods(periods, None),
            _ if era == Era::Common => Notation::Given(DateFormat::new(pattern), months),
            (_, Some('y')) => Notation::Days(FieldOrder::YearMonthDay),
            (_, Some('m')) => Notation::Days(FieldOrder::MonthDayYear),
            _ => Notation::Days(FieldOrder::DayMonthYear),
        };
        Self { is_firm: periods.is_none(), ..Self::new(notation, era, pattern) }
    }

    pub fn number_kind(&self) -> Option<DateNumber> {
        if let Notation::Number(kind, _) = self.notation { Some(kind) } else { None }
    }

    pub fn is_month_first(&self) -> bool {
        matches!(self.notation, Notation::Days(FieldOrder::MonthDayYear))
    }

    /// Whether rows may stand for periods of different lengths.
    pub fn mixes_periods(&self) -> bool {
        matches!(self.notation, Notation::Periods(_, None) | Notation::Number(DateNumber::MonthOrYear, _))
    }

    /// The time that a cell stands for.
    pub fn length(&self, text: &str) -> Length {
        match &self.notation {
            Notation::Days(_) => None,
            Notation::Periods(periods, _) => {
                periods.read(text, self.era, self.years).map(|(_, length)| length)
            }
            Notation::Number(kind, _) => Some(kind.length(text)),
            Notation::Given(_, months) => Length::of_months(*months as u32),
        }
        .unwrap_or(Length::Day)
    }

    /// The wall clock, whatever zone the text names.
    #[inline]
    pub fn read(&self, text: &str) -> Option<Timestamp> {
        match &self.notation {
            Notation::Days(order) => {
                DateText::new(text).filter(|date| !date.is_period())?.resolve_in(self.era, *order, self.years)
            }
            Notation::Periods(periods, usual) => {
                let (end, length) = periods.read(text, self.era, self.years)?;
                usual.is_none_or(|usual| usual == length).then_some(end)
            }
            Notation::Number(kind, near) => kind
                .read(text, self.years)
                .filter(|stamp| near.contains(stamp) || kind.is_likely(text, self.years)),
            Notation::Given(format, months) => {
                let (stamp, rest) = format.parse_start(text, self.years).ok()?;
                match rest.trim_start_matches([' ', 'T', ',']) {
                    "" if *months > 0 => stamp.add_months(*months - 1).map(Timestamp::last_day_of_month),
                    "" => Some(stamp),
                    // The format has no time, or stops short of the seconds or the zone.
                    time if stamp.time_of_day() == 0 && time_of_day(time).is_some() => {
                        stamp.add_micros(time_of_day(time)?)
                    }
                    _ => stamp.start_of_day().add_micros(time_of_day(&text[clock_start(text)?..])?),
                }
            }
        }
    }

    /// The error for a cell that `read` refuses.
    pub fn refusal(&self, text: &str) -> Error {
        let (cell, pattern) = (quoted(text), &self.pattern);
        let message = match self.number_kind().and_then(|kind| kind.read(text, self.years)) {
            _ if text.is_empty() => "the row has no date".into(),
            Some(stamp) => format!("{cell} would be {stamp}, which is far from the other rows' dates"),
            None if pattern.is_empty() => format!("cannot read {cell} as a date like the other rows'"),
            None => format!("cannot read {cell} as a date of the form {pattern}"),
        };
        let error = Error::new("fts:file:badDate", message);
        match DateText::new(text).map(|date| date.shape) {
            Some(Shape::Week { week: 0 | 53, .. }) => error
                .hint("weeks are counted as ISO 8601 has them: from Monday, and the first holds 4 January"),
            _ => error,
        }
    }
}
