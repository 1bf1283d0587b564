//! Reads dates, date formats and business calendars from arguments, and maps arrays of dates.

use std::ops::RangeInclusive;

use crate::base::{Result, bail};
use crate::calendar::{self, BusinessDays, DateFormat, Period, Timestamp, TwoDigitYears};
use crate::eval::Args;
use crate::series::{Clock, Frequency, Index};
use crate::value::{Array, Coded, Datetimes, Durations, FromValue, Matrix, Numbers, Str, Value, Vector, ops};

const DATES: &str = "datetimes, serial dates, date text or a cell array of them";

/// The dates in `value`, in column order: what the clocks of datetimes show, serial numbers, text, the rows of a character matrix,
/// strings, a cell array of numbers or text, or the rows of a series.
pub fn timestamps(value: &Value, what: &str) -> Result<Vec<Timestamp>> {
    let dates = dates_or_missing(value, what)?;
    match dates.iter().position(Option::is_none) {
        Some(at) => {
            let gap = match value {
                Value::Coded(_) => "NaT",
                _ if value.is_text() => "missing",
                _ => "NaN",
            };
            bail!("fts:date:missing", "element {} of {what} is {gap}, which is no date", at + 1)
        }
        None => Ok(dates.iter().flatten().copied().collect()),
    }
}

/// As `timestamps`, with the zone of datetimes or of a series. A series' own index is shared, so that
/// a result pairs with it at once.
pub fn index_of(value: &Value, what: &str) -> Result<Index> {
    if let Value::Series(series) = value {
        return Ok(series.index().clone());
    }
    let wall_clocks = timestamps(value, what)?;
    Ok(match Datetimes::from_value(value).filter(|own| own.zone.is_some()) {
        Some(own) => {
            Index::on_clock(Vec::from_iter(own.instants().iter().flatten().copied()), Clock::of(own.zone))
        }
        None => Index::new(wall_clocks),
    })
}

/// As `index_of`, for rows beside those of `model`. Dates with no zone are on its clock.
pub fn index_beside(model: &Index, value: &Value, what: &str) -> Result<Index> {
    let own = index_of(value, what)?;
    match (model.zone(), own.zone()) {
        _ if matches!(value, Value::Series(_)) => Ok(own),
        (Some(_), None) => {
            Ok(model.alike(own.iter().map(|&time| model.instant(time)).collect::<Result<Vec<_>>>()?))
        }
        (None, Some(_)) => Ok(Index::new(own.wall_clocks().to_vec())),
        _ => Ok(own),
    }
}

/// As `index_beside`, for exactly one date.
pub fn timestamp_beside(model: &Index, value: &Value, what: &str) -> Result<Timestamp> {
    match index_beside(model, value, what)?[..] {
        [only] => Ok(only),
        _ => Err(value.is_not(what, "one date")),
    }
}

/// Exactly one date.
pub fn timestamp(value: &Value, what: &str) -> Result<Timestamp> {
    match timestamps(value, what)?[..] {
        [only] => Ok(only),
        _ => Err(value.is_not(what, "one date")),
    }
}

/// Characters give a column, and other arrays keep their shape. NaN and a missing string are `None`.
pub fn dates_or_missing(value: &Value, what: &str) -> Result<Array<Option<Timestamp>>> {
    let from_serial = |&serial: &f64| (!serial.is_nan()).then(|| Timestamp::from_serial(serial)).transpose();
    let from_string = |string: &Str, years| string.text().map(|text| from_text(text, years)).transpose();
    match value {
        Value::Number(serial) => Ok(Array::scalar(from_serial(serial)?)),
        Value::Matrix(serials) => serials.try_map(from_serial),
        Value::Text(text) if text.is_empty() => Ok(Array::empty()),
        Value::Text(_) | Value::Strings(_) => {
            let years = TwoDigitYears::matlab_pivot();
            value.to_strings(what)?.try_map(|string| from_string(string, years))
        }
        Value::Cell(items) => {
            let years = TwoDigitYears::matlab_pivot();
            items.try_map(|item| match (item, item.as_string()) {
                (Value::Number(serial), _) => from_serial(serial),
                (Value::Coded(coded), _) if let Some(&[only]) = coded.wall_clocks().as_deref() => Ok(only),
                (_, Some(text)) => from_text(&text, years).map(Some),
                _ => Err(item.is_not(&format!("each cell of {what}"), "a serial date or date text")),
            })
        }
        Value::Series(series) => {
            Ok(Array::column(series.index().wall_clocks().iter().copied().map(Some).collect::<Vec<_>>()))
        }
        _ if value.is_missing() => Ok(Array::scalar(None)),
        Value::Coded(coded) => coded.wall_clocks().ok_or_else(|| value.is_not(what, DATES)),
        Value::Bool(_)
        | Value::Logical(_)
        | Value::Struct(_)
        | Value::Table(_)
        | Value::Function(_)
        | Value::Object(_) => Err(value.is_not(what, DATES)),
    }
}

/// As in MATLAB, a bare time of day falls on 1 January of this year.
pub fn from_text(text: &str, years: TwoDigitYears) -> Result<Timestamp> {
    calendar::parse_date(text, years).map(|date| date.start).or_else(|error| {
        let time = calendar::parse_time_of_day(text).filter(|_| text.contains(':'));
        time.and_then(|time| Timestamp::from_ymd(calendar::now().civil().year, 1, 1)?.add_micros(time))
            .ok_or(error)
    })
}

/// Microseconds since midnight, from texts or durations.
pub fn times_of_day(value: &Value, what: &str) -> Result<Vec<i64>> {
    if let Some(Durations { millis, .. }) = Durations::from_value(value) {
        let time =
            |&millis| Timestamp::MIN.add_millis(millis).filter(|time| time.day() == 0).map(Timestamp::micros);
        return millis
            .iter()
            .map(time)
            .collect::<Option<_>>()
            .ok_or_else(|| value.is_not(what, "within a day"));
    }
    let time = |text: String| {
        calendar::parse_time_of_day(&text).ok_or_else(|| Value::from(text).is_not(what, "written as 'HH:MM'"))
    };
    value.read::<Vec<String>>(what)?.into_iter().map(time).collect()
}

impl FromValue for DateFormat {
    const EXPECTED: &'static str = "a date format such as 'yyyy-mm-dd', or a code from 0 to 31";

    fn from_value(value: &Value) -> Option<Self> {
        match value.as_string() {
            Some(pattern) => Some(Self::new(&pattern)),
            None => Self::from_code(usize::from_value(value)?),
        }
    }
}

/// The NYSE's calendar, but for the holidays and the weekend given. NaN, NaT or -1 is no holidays.
pub fn business_days(holidays: Option<Value>, weekend: Option<Value>) -> Result<BusinessDays> {
    let days = match holidays {
        None => BusinessDays::NYSE,
        Some(Value::Number(x)) if x.is_nan() || x == -1.0 => BusinessDays::WEEKDAYS,
        Some(Value::Coded(own)) if own.codes[..] == [Coded::MISSING] => BusinessDays::WEEKDAYS,
        Some(dates) => BusinessDays::NYSE.with_holidays(&timestamps(&dates, "the holidays")?),
    };
    let Some(weekend) = weekend else {
        return Ok(days);
    };
    let Vector(flags) = weekend.read("the weekend")?;
    match <[f64; 7]>::try_from(&flags[..]) {
        Ok(flags) if flags.contains(&0.0) && flags.iter().all(|&flag| flag == 0.0 || flag == 1.0) => {
            Ok(days.with_weekend(flags.map(|flag| flag == 1.0)))
        }
        _ => Err(weekend.is_not(
            "the weekend",
            "seven flags from Sunday to Saturday, not all set, such as [1 0 0 0 0 0 1]",
        )),
    }
}

/// The first day of each month, from the next two arguments: years and months.
pub fn months_of_years(args: &mut Args) -> Result<Array<Timestamp>> {
    let whole =
        |&x: &f64, what: &str, range: RangeInclusive<f64>| match range.contains(&x) && x.fract() == 0.0 {
            true => Ok(x as i64),
            false => Err(Value::from(x)
                .is_not(what, &format!("a whole number from {} to {}", range.start(), range.end()))),
        };
    let years = args.take::<Numbers>("year")?.0.try_map(|year| whole(year, "year", 0.0..=9999.0))?;
    let months = args.take::<Numbers>("month")?.0.try_map(|month| whole(month, "month", 1.0..=12.0))?;
    let numbers = ops::broadcast(&years, &months, |year, month| year * 12 + month - 1)?;
    each(&numbers, |number| Timestamp::from_month_number(number).unwrap_or(Timestamp::MIN))
}

/// A frequency's calendar period, for an argument called `freq`.
pub fn period_of(freq: Frequency) -> Result<Period> {
    freq.period().ok_or_else(|| Value::from(freq.name()).is_not("freq", "a frequency from daily to annual"))
}

/// `change` of each item. Millions of calendar sums take seconds, so Ctrl-C can stop them.
pub fn each<T: Copy, U>(items: &Array<T>, change: impl Fn(T) -> U) -> Result<Array<U>> {
    items.try_map(|&item| Ok(change(item)))
}

/// A number for each item that is there, and NaN for the others.
pub fn numbers<T: Copy>(items: &Array<Option<T>>, of: impl Fn(T) -> f64) -> Result<Matrix> {
    each(items, |item| item.map_or(f64::NAN, &of))
}

/// The class in which a function gives dates back: serial numbers, or datetimes like those it was given.
pub struct DateClass(Option<Datetimes>);

impl DateClass {
    /// Call it first. It takes the word `'datetime'` or `'datenum'`, which overrules the arguments' class.
    pub fn of_call(args: &mut Args) -> Self {
        let given = args.remaining().iter().find_map(Datetimes::from_value);
        Self(match args.flag(&["datetime", "datenum"]) {
            Some("datenum") => None,
            Some(_) => given.or_else(|| Some(Datetimes::of_instants(&Array::empty(), None))),
            None => given,
        })
    }

    pub fn gives_datetimes(&self) -> bool {
        self.0.is_some()
    }

    /// `None` is NaN or NaT.
    pub fn give(&self, dates: &Array<Option<Timestamp>>) -> Result<Value> {
        match &self.0 {
            Some(model) => {
                Ok(model.with_codes(Datetimes::of_wall_clocks(dates, model.zone.clone())?.codes).into())
            }
            None => numbers(dates, Timestamp::serial).map(Value::from),
        }
    }
}
