//! `a::b`, a stretch of time.

use std::fmt;

use super::Index;
use crate::base::{Result, bail};
use crate::calendar::{ParsedDate, Precision, Timestamp, TwoDigitYears, parse_date};

#[derive(Debug, Clone, PartialEq)]
pub struct DateRange {
    pub from: Bound,
    pub to: Bound,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Bound {
    Open,
    /// Kept as text, since the century of a two-digit year depends on the series.
    Text(String),
    At(Moment),
}

/// A serial date or a datetime, as a place in a series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    /// What its own clock shows.
    pub wall_clock: Timestamp,
    /// Where it has a zone.
    pub instant: Option<Timestamp>,
}

impl Moment {
    pub fn plain(wall_clock: Timestamp) -> Self {
        Self { wall_clock, instant: None }
    }

    /// Its instant, which counts only where the index has a zone too.
    pub fn instant_for(self, index: &Index) -> Option<Timestamp> {
        self.instant.filter(|_| index.zone().is_some())
    }

    pub fn on_clock_of(self, index: &Index) -> Timestamp {
        self.instant_for(index).map_or(self.wall_clock, |instant| index.shown(instant))
    }
}

impl DateRange {
    /// `None` where the text has no `::`.
    pub fn from_text(text: &str) -> Result<Option<Self>> {
        let Some((from, to)) = text.split_once("::") else {
            return Ok(None);
        };
        if to.contains("::") {
            bail!("fts:series:badRange", "the date range '{text}' has more than two ends");
        }
        let to = if to.trim() == "end" { Bound::Open } else { Bound::from_text(to)? };
        Ok(Some(Self { from: Bound::from_text(from)?, to }))
    }
}

impl Bound {
    pub fn from_text(text: &str) -> Result<Self> {
        match text.trim() {
            "" => Ok(Self::Open),
            date => parse_date(date, TwoDigitYears::Nearest(2000)).map(|_| Self::Text(date.to_owned())),
        }
    }

    /// The time that this end covers. A whole serial date covers its day.
    pub(super) fn resolve(&self, years: TwoDigitYears, index: &Index) -> Result<Option<ParsedDate>> {
        Ok(Some(match self {
            Self::Open => return Ok(None),
            Self::Text(text) => parse_date(text, years)?,
            Self::At(moment) => match moment.on_clock_of(index) {
                start if start.time_of_day() == 0 => {
                    ParsedDate { start, end: start.end_of_day(), precision: Precision::Day }
                }
                start => ParsedDate { start, end: start, precision: Precision::Time },
            },
        }))
    }

    /// The one instant that this end is, if it is no whole day.
    pub(super) fn instant_for(&self, index: &Index) -> Option<Timestamp> {
        match self {
            Self::At(moment) if moment.on_clock_of(index).time_of_day() != 0 => moment.instant_for(index),
            _ => None,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::At(moment) => moment.wall_clock.fmt(f),
        }
    }
}

impl fmt::Display for DateRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}", self.from, self.to)
    }
}
