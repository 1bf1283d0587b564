//! Cells as dates and durations. A column's way of writing its dates is settled once for all its rows.

use super::variable::{Kind, Variable};
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt};
use crate::calendar::{DatetimeFormat, DurationFormat, Timestamp, TwoDigitYears, Zone, split_zone_mark};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_text::{DateText, FieldOrder};
use crate::formats::moment::Detail;
use crate::formats::workbook::Cell;

/// With no format, MATLAB takes a year of two digits to the letter.
const YEARS_AS_WRITTEN: TwoDigitYears = TwoDigitYears::Pivot(0);

/// A day, perhaps with a time, whose fields have yet to be put in order.
fn day(text: &str) -> Option<DateText<'_>> {
    DateText::new(text).filter(|date| date.is_usual_day() && date.ends_cleanly())
}

fn has_zone(date: &DateText) -> bool {
    let rest = date.time().trim_start_matches(|c| matches!(c, '0'..='9' | ':' | '.' | ',' | ' '));
    !["", "am", "pm"].iter().any(|half| half.eq_ignore_ascii_case(rest))
}

pub fn is_date(text: &str, may_have_zone: bool) -> bool {
    let exists =
        |date: &DateText| ORDERS.iter().any(|&order| date.resolve(order, YEARS_AS_WRITTEN).is_some());
    day(text).is_some_and(|date| exists(&date) && (may_have_zone || !has_zone(&date)))
}

pub fn is_duration(text: &str) -> bool {
    text.contains(':') && DurationFormat::of_text(text).is_some()
}

/// In milliseconds. An empty `format` leaves it to the text's look.
pub fn duration(text: &str, format: &str) -> Option<f64> {
    if format.is_empty() { DurationFormat::of_text(text) } else { DurationFormat::new(format).ok() }?
        .read(text)
}

const ORDERS: [FieldOrder; 3] =
    [FieldOrder::MonthDayYear, FieldOrder::DayMonthYear, FieldOrder::YearMonthDay];

pub struct DateReader {
    format: Option<DatetimeFormat>,
    zone: Option<Zone>,
    years: TwoDigitYears,
    order: FieldOrder,
    /// The first date, and its line.
    example: Option<(usize, String)>,
    /// The other order under which as many dates exist, with the first that it would read otherwise.
    rival: Option<(FieldOrder, Option<(usize, String)>)>,
    is_for_dates: bool,
}

impl DateReader {
    /// `cells` are those of the column, each with its line.
    pub fn new<'a>(variable: &Variable, cells: impl Iterator<Item = (usize, &'a str)>) -> Result<Self> {
        let mut reader = Self {
            format: None,
            zone: None,
            years: YEARS_AS_WRITTEN,
            order: FieldOrder::Unknown,
            example: None,
            rival: None,
            is_for_dates: variable.kind == Kind::Datetime,
        };
        if !reader.is_for_dates {
            return Ok(reader);
        }
        reader.zone =
            Some(&variable.zone).filter(|name| !name.is_empty()).map(|name| Zone::named(name)).transpose()?;
        if variable.input_format.is_empty() {
            reader.settle_order(cells.map(|(line, cell)| (line, variable.core(cell))))?;
            return Ok(reader);
        }

        let format = DatetimeFormat::new(&variable.input_format)?;
        if format.has_zone() && reader.zone.is_none() {
            let message = format!(
                "the format {} has a UTC offset, so {} needs a time zone",
                quoted(format.pattern()),
                variable.name
            );
            return Err(Error::new("fts:date:timeZone", message).hint("give it a 'TimeZone' with setvaropts"));
        }
        Ok(Self { format: Some(format), years: TwoDigitYears::matlab_pivot(), ..reader })
    }

    /// Takes the order under which the most dates exist. Of equals, dots are day first and all else month first.
    fn settle_order<'a>(&mut self, cells: impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
        let (mut counts, mut differing, mut has_dots) = ([0_usize; 3], None, None);
        for (line, text) in cells {
            interrupt::check()?;
            let Some(date) = day(text) else { continue };
            self.example.get_or_insert_with(|| (line, text.into()));
            if date.needs_order() {
                let read = ORDERS.map(|order| date.resolve(order, self.years));
                counts.iter_mut().zip(read).for_each(|(count, stamp)| *count += usize::from(stamp.is_some()));
                has_dots.get_or_insert_with(|| text[..text.len() - date.time().len()].contains('.'));
                if read[0] != read[1] {
                    differing.get_or_insert_with(|| (line, text.into()));
                }
            }
        }
        let Some(has_dots) = has_dots else { return Ok(()) };
        let (usual, other) = if has_dots { (1, 0) } else { (0, 1) };
        let best = [2, other, usual].into_iter().max_by_key(|&at| counts[at]).unwrap_or(usual);
        self.order = ORDERS[best];
        self.rival = (best == usual && counts[other] == counts[usual]).then_some((ORDERS[other], differing));
        Ok(())
    }

    /// Whether further cells could not change the reading, but only fail to fit it.
    pub fn is_firm(&self) -> bool {
        !self.is_for_dates || self.format.is_some() || (self.example.is_some() && self.rival.is_none())
    }

    /// Whether a cell that does not fit could have led to another order.
    pub fn might_read_otherwise(&self, cell: &str) -> bool {
        self.is_for_dates
            && self.format.is_none()
            && cell.contains(|c: char| c.is_ascii_digit())
            && DateText::new(cell.trim()).is_some()
    }

    /// Whether two cells that differ only in the digits after their first colon are so many minutes apart.
    pub fn has_minutes_after_colon(&self) -> bool {
        let after_colon = self.format.as_ref().and_then(|format| format.pattern().split_once(':'));
        self.zone.is_none()
            && after_colon
                .is_none_or(|(_, rest)| rest == "mm" || rest.starts_with("mm:ss") || rest.starts_with("mm a"))
    }

    /// The code of a time on the variable's clock.
    pub fn code(&self, wall_clock: Timestamp) -> Option<i64> {
        Zone::or_utc(self.zone.as_ref()).instant(wall_clock).map(Timestamp::micros)
    }

    #[inline]
    pub fn read(&self, text: &str) -> Option<i64> {
        if let Some(format) = &self.format {
            return format.read(text, self.zone.as_ref(), self.years).map(Timestamp::micros);
        }
        let date = DateText::new(text).filter(DateText::is_usual_day)?;
        let wall_clock = date.resolve(self.order, self.years)?;
        match self.zone {
            None => Some(wall_clock.micros()),
            Some(_) if has_zone(&date) => {
                wall_clock.add_micros(-split_zone_mark(text).1?).map(Timestamp::micros)
            }
            Some(_) => self.code(wall_clock),
        }
    }

    /// A sheet's number is a serial day, unless a format says that its digits are a date.
    pub fn read_stored(&self, cell: &Cell) -> Option<i64> {
        match cell {
            Cell::Date(stamp) => self.code(*stamp),
            Cell::Number(x) | Cell::Time(x) => {
                let digits = x.to_string();
                let is_packed =
                    |format: &DatetimeFormat| format.pattern().bytes().all(|byte| byte.is_ascii_alphabetic());
                let packed = self
                    .format
                    .as_ref()
                    .filter(|format| is_packed(format) && format.pattern().len() == digits.len());
                match packed {
                    Some(_) => self.read(&digits),
                    None => self.code(DateNumber::Excel.read(&digits, self.years)?),
                }
            }
            Cell::Text(_) | Cell::Bool(_) | Cell::Error(_) => None,
        }
    }

    /// The format in which the file has the dates, with as much of the time as the `stamps` need.
    pub fn pattern(&self, stamps: impl Iterator<Item = Timestamp>) -> Option<String> {
        let needed = || stamps.map(|stamp| Detail::of(&[stamp])).max().unwrap_or(Detail::Day);
        match (&self.format, &self.example) {
            (Some(format), _) => {
                Some(format.pattern().into()).filter(|_| format.has_time() || needed() == Detail::Day)
            }
            (None, Some((_, example))) => pattern_of(example, self.order, needed()),
            (None, None) => None,
        }
    }

    /// What the reading has assumed, each with its line and the option that settles it.
    pub fn doubts(&self, name: &str, earliest: Option<Timestamp>) -> Vec<(Option<usize>, Error)> {
        let advice = |option: &str, value: &str| {
            format!(
                "opts = setvaropts(detectImportOptions(file), '{name}', '{option}', '{}') settles it, with readtable(file, opts)",
                value.replace('\'', "''")
            )
        };
        let own_pattern = |text: &str, order| pattern_of(text, order, Detail::Day).unwrap_or_default();
        let mut doubts = Vec::new();

        if let Some((order, Some((line, text)))) = &self.rival {
            let (read, other) =
                if *order == FieldOrder::DayMonthYear { ("month", "day") } else { ("day", "month") };
            let message = format!(
                "{} in {name} is read with the {read} first, but every date also fits with the {other} first",
                quoted(text)
            );
            let error = Error::new("fts:file:ambiguousDates", message)
                .hint(advice("InputFormat", &own_pattern(text, *order)));
            doubts.push((Some(*line), error));
        }
        if let Some(year) = earliest.map(|stamp| stamp.civil().year).filter(|&year| year < 100) {
            let pattern = self
                .pattern(std::iter::empty())
                .unwrap_or_default()
                .replace("uuuu", "yy")
                .replace("yyyy", "yy");
            let message = format!(
                "{name} has years of two digits, which are read as MATLAB reads them: {year:02} is the year {year:04}"
            );
            let error = Error::new("fts:file:ambiguousDates", message).hint(advice("InputFormat", &pattern));
            doubts.push((self.example.as_ref().map(|(line, _)| *line), error));
        }
        if let Some((line, text)) = &self.example
            && self.zone.is_none()
            && day(text).is_some_and(|date| has_zone(&date))
        {
            let message =
                format!("{} in {name} is read as that time on the clock, without its zone", quoted(text));
            doubts.push((
                Some(*line),
                Error::new("fts:file:timeZone", message).hint(advice("TimeZone", "UTC")),
            ));
        }
        doubts.extend(self.format.as_ref().and_then(DatetimeFormat::doubt).map(|doubt| (None, doubt)));
        doubts
    }
}

/// The layout of a date in the symbols of `datetime`; `None` where it holds words that they lack.
fn pattern_of(text: &str, order: FieldOrder, needed: Detail) -> Option<String> {
    let time = day(text)?.time();
    let before_time = &text[..text.len() - time.len()];
    let date = before_time.trim_end_matches([' ', 'T']);
    let symbols =
        DateText::pattern(date, order).filter(|symbols| symbols.chars().all(|c| "ymd-/., ".contains(c)))?;
    let mut pattern = symbols.replace('m', "M").replace("yyyy", "yy").replace("yy", "uuuu");

    let clock = time.split(|c| !matches!(c, '0'..='9' | ':' | '.')).next().unwrap_or_default();
    let decimals = clock.split_once('.').map_or(0, |(_, fraction)| fraction.len()).min(9).max(match needed {
        Detail::Microsecond => 6,
        Detail::Millisecond => 3,
        _ => 0,
    });
    if time.is_empty() && needed == Detail::Day {
        return Some(pattern);
    }
    let has_half = time.to_uppercase().ends_with("AM") || time.to_uppercase().ends_with("PM");
    let has_seconds = clock.matches(':').count() != 1 || needed >= Detail::Second;
    pattern += if before_time.ends_with('T') { "'T'" } else { " " };
    pattern += if has_half { "hh:mm" } else { "HH:mm" };
    pattern += if has_seconds { ":ss" } else { "" };
    pattern.extend((decimals > 0).then(|| format!(".{}", "S".repeat(decimals))));
    Some(pattern + if has_half { " a" } else { "" })
}
