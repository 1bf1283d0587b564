//! A datetime array in its own terms: instants, a zone and a format.

use std::rc::Rc;

use super::{Coded, Meaning};
use crate::base::{Error, Result, bail};
use crate::calendar::{DatetimeFormat, DatetimeReader, Timestamp, Zone};
use crate::series::Moment;
use crate::value::{Array, FromValue, Matrix, Value};

#[derive(Debug, Clone)]
pub struct Datetimes {
    pub codes: Array<i64>,
    pub zone: Option<Zone>,
    /// `None` is the default, which shows the time of day only if some element has one.
    pub format: Option<Rc<str>>,
}

impl Datetimes {
    /// `None` is NaT.
    pub fn of_instants(instants: &Array<Option<Timestamp>>, zone: Option<Zone>) -> Self {
        Self { codes: instants.map(|&instant| code(instant)), zone, format: None }
    }

    /// The instants at which the clock of `zone` shows these times.
    pub fn of_wall_clocks(wall_clocks: &Array<Option<Timestamp>>, zone: Option<Zone>) -> Result<Self> {
        let shown = Self::of_instants(wall_clocks, zone);
        shown.moved(|wall_clock| shown.rules().instant(wall_clock))
    }

    /// Text that stands in for datetimes, on the clock of `zone`. All of it must be readable.
    pub fn of_text(value: &Value, zone: Option<Zone>, what: &str) -> Result<Self> {
        let strings = value.to_strings(what)?;
        let texts: Vec<&str> = strings.iter().map(|string| string.text().unwrap_or_default()).collect();
        let instants = DatetimeReader::new(zone.as_ref()).read_strictly(&texts)?;
        Ok(Self::of_instants(&Array::shaped(strings.shape().clone(), instants), zone))
    }

    /// A datetime, text or `missing` that is to meet these in an operation, on their clock.
    pub fn alike(&self, value: &Value, what: &str) -> Result<Self> {
        let codes = match Self::from_value(value) {
            Some(other) => other.codes_beside(self.zone.as_ref())?,
            None if value.is_missing() => Array::scalar(Coded::MISSING),
            None if value.holds_text() => Self::of_text(value, self.zone.clone(), what)?.codes,
            None if value.class() == "double" => {
                let hint = "datetime(x, 'ConvertFrom', 'datenum') makes datetimes of serial dates, and datenum goes back";
                return Err(value.is_not(what, "a datetime").hint(hint));
            }
            None => return Err(value.is_not(what, "a datetime")),
        };
        Ok(self.with_codes(codes))
    }

    /// NaT is no time in any zone, and so goes with all.
    fn codes_beside(self, zone: Option<&Zone>) -> Result<Array<i64>> {
        if self.zone.is_some() != zone.is_some() && self.codes.iter().any(|&code| code != Coded::MISSING) {
            let message = "one datetime has a time zone and the other has none";
            return Err(Error::new("MATLAB:datetime:IncompatibleTZ", message)
                .hint("give both one, as in t.TimeZone = 'UTC', or neither: t.TimeZone = ''"));
        }
        Ok(self.codes)
    }

    /// Those of its zone, or of UTC where it has none.
    pub fn rules(&self) -> &Zone {
        Zone::or_utc(self.zone.as_ref())
    }

    pub fn instants(&self) -> Array<Option<Timestamp>> {
        self.codes.map(|&code| Timestamp::from_micros(code))
    }

    pub fn wall_clocks(&self) -> Array<Option<Timestamp>> {
        let rules = self.rules();
        self.codes.map(|&code| Timestamp::from_micros(code).map(|instant| rules.wall_clock(instant)))
    }

    /// What `of` makes of each instant, and `missing` for NaT.
    pub fn each<T: Clone>(&self, missing: T, of: impl Fn(Timestamp) -> T) -> Result<Array<T>> {
        let codes = &self.codes[..];
        let element = |at: usize| Timestamp::from_micros(codes[at]).map_or_else(|| missing.clone(), &of);
        Array::generate(self.codes.shape().clone(), element)
    }

    /// A number from what the clock shows for each element; NaN for NaT.
    pub fn on_clock(&self, of: impl Fn(Timestamp) -> f64) -> Result<Matrix> {
        self.each(f64::NAN, |instant| of(self.rules().wall_clock(instant)))
    }

    #[must_use]
    pub fn with_codes(&self, codes: Array<i64>) -> Self {
        Self { codes, zone: self.zone.clone(), format: self.format.clone() }
    }

    /// From the results of sums: `None` is NaT, and `Some(None)` left the calendar.
    pub fn with_results(&self, results: &Array<Option<Option<Timestamp>>>) -> Result<Self> {
        if results.contains(&Some(None)) {
            return Err(Timestamp::outside_calendar());
        }
        Ok(self.with_codes(results.map(|result| code(result.flatten()))))
    }

    /// Each instant changed. `None` is outside the calendar, and an error.
    pub fn moved(&self, change: impl Fn(Timestamp) -> Option<Timestamp>) -> Result<Self> {
        self.with_results(&self.each(None, |instant| Some(change(instant)))?)
    }

    /// From one zone to another the instants stay. To or from none, what the clock shows stays.
    pub fn in_zone(&self, zone: Option<Zone>) -> Result<Self> {
        let rules = Zone::or_utc(zone.as_ref());
        let moved = match (&self.zone, &zone) {
            (None, None) => self.clone(),
            (Some(_), Some(_)) => {
                self.moved(|instant| instant.add_micros(rules.offset(instant)).and(Some(instant)))?
            }
            _ => self.moved(|instant| rules.instant(self.rules().wall_clock(instant)))?,
        };
        Ok(Self { zone, ..moved })
    }

    /// `pattern` may also be `default` or `defaultdate`.
    pub fn with_format(self, pattern: &str) -> Result<Self> {
        let format = match pattern {
            "default" => None,
            "defaultdate" => Some(DatetimeFormat::DATE.into()),
            _ => Some(DatetimeFormat::new(pattern)?.pattern().into()),
        };
        Ok(Self { format, ..self })
    }

    /// Its format, or the default that suits its elements.
    pub fn pattern(&self) -> &str {
        let has_time = |instant| self.rules().wall_clock(instant).time_of_day() != 0;
        match &self.format {
            Some(format) => format,
            None if self.codes.iter().filter_map(|&code| Timestamp::from_micros(code)).any(has_time) => {
                DatetimeFormat::DATE_AND_TIME
            }
            None => DatetimeFormat::DATE,
        }
    }

    /// The wall clock of a year, month, day, hour, minute and second, which carry over where they are out
    /// of range. `None` where any is NaN.
    pub fn wall_clock_of_fields(fields: [f64; 6]) -> Result<Option<Timestamp>> {
        if fields.iter().any(|field| field.is_nan()) {
            return Ok(None);
        }
        if let Some(at) = fields[..5].iter().position(|field| field.is_finite() && field.fract() != 0.0) {
            let name = ["year", "month", "day", "hour", "minute"][at];
            bail!("fts:argument:wrongType", "the {name} must be a whole number, not {}", fields[at]);
        }
        Timestamp::from_fields(fields).map(Some).ok_or_else(Timestamp::outside_calendar)
    }
}

fn code(instant: Option<Timestamp>) -> i64 {
    instant.map_or(Coded::MISSING, Timestamp::micros)
}

impl From<Datetimes> for Coded {
    fn from(Datetimes { codes, zone, format }: Datetimes) -> Self {
        Self { codes, meaning: Meaning::Datetime { zone, format } }
    }
}

impl From<Datetimes> for Value {
    fn from(datetimes: Datetimes) -> Self {
        Coded::from(datetimes).into()
    }
}

impl FromValue for Datetimes {
    const EXPECTED: &'static str = "a datetime";

    fn from_value(value: &Value) -> Option<Self> {
        value.as_coded()?.as_datetimes()
    }
}

impl Coded {
    /// With no zone and no format. `None` is NaT.
    pub fn datetimes(stamps: &Array<Option<Timestamp>>) -> Self {
        Datetimes::of_instants(stamps, None).into()
    }

    pub fn as_datetimes(&self) -> Option<Datetimes> {
        let Meaning::Datetime { zone, format } = self.meaning.clone() else {
            return None;
        };
        Some(Datetimes { codes: self.codes.clone(), zone, format })
    }

    /// What the clock of its zone shows for each element, where this is a datetime array.
    pub fn wall_clocks(&self) -> Option<Array<Option<Timestamp>>> {
        self.as_datetimes().map(|datetimes| datetimes.wall_clocks())
    }

    /// Datetimes as places in a series.
    pub fn moments(&self) -> Option<Array<Option<Moment>>> {
        let own = self.as_datetimes()?;
        let moment = |instant| Moment {
            wall_clock: own.rules().wall_clock(instant),
            instant: own.zone.is_some().then_some(instant),
        };
        Some(own.instants().map(|instant| instant.map(moment)))
    }
}

impl Value {
    /// Text of any kind, or a cell array of words.
    pub fn holds_text(&self) -> bool {
        self.is_text() || matches!(self, Self::Cell(items) if items.iter().all(Self::is_word))
    }
}
