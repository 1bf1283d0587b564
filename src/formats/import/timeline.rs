//! Which columns give a row its moment, and how they are read.

use std::borrow::Cow;

use super::columns::Columns;
use super::date_parts::DateParts;
use super::hour_columns::{self, HourColumns};
use super::time_column::Clock;
use super::times::Times;
use super::zone_marks::ZoneMarks;
use super::zones::Stated;
use super::{Reading, date_column};
use crate::base::{Error, Result, interrupt};
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::date_inference::infer;
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_shape::Length;
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::spread;
use crate::formats::cell::time_text::{split_time, zone_mark};
use crate::formats::cell::weighing::Clues;

/// The format for a column in which no dates are found.
const UNKNOWN: &str = "yyyy-mm-dd";

#[derive(Debug)]
pub struct Timeline {
    pub date: usize,
    pub style: DateStyle,
    pub clock: Option<(usize, Clock)>,
    /// Whether the dates are written with times, which a zone's mark may follow.
    pub has_clocks_in_dates: bool,
    parts: Option<DateParts>,
    hours: Option<HourColumns>,
    /// Whether more rows could not lead to another reading, and each row's cells can be read by themselves.
    pub is_firm: bool,
}

impl Timeline {
    /// The column that `'DateColumn'` names, or else the likeliest of `among`.
    pub(super) fn choose(
        columns: &Columns,
        among: impl Iterator<Item = usize>,
        reading: &mut Reading,
    ) -> Result<usize> {
        date_column::choose(columns, among, reading)
    }

    /// Settles how the whole of column `date` is read.
    pub(super) fn new(columns: &Columns, date: usize, reading: &mut Reading) -> Result<Self> {
        let style = DateStyle::given(UNKNOWN);
        let mut timeline = Self {
            date,
            style,
            clock: None,
            has_clocks_in_dates: false,
            parts: None,
            hours: None,
            is_firm: false,
        };
        timeline.settle_style(columns, reading)?;
        if timeline.has_years(columns, reading) {
            timeline.parts = DateParts::find(columns, date);
        }
        if let Some(parts) = timeline.parts {
            timeline.settle_style(columns, reading)?;
            timeline.note_guess(parts, columns, reading);
        }
        let may_have_hours = timeline.find_time_of_day(columns);
        timeline.is_firm = timeline.style.is_firm && timeline.parts.is_none() && !may_have_hours;

        reading.warnings.extend(timeline.style.doubt.clone().map(|doubt| doubt.within(reading.name)));
        reading.report.date_column = date + 1;
        reading.report.time_column = timeline.time_column().map_or(0, |column| column + 1);
        reading.report.date_format.clone_from(&timeline.style.pattern);
        Ok(timeline)
    }

    fn settle_style(&mut self, columns: &Columns, reading: &Reading) -> Result<()> {
        if let Some(style) = &reading.options.date_style {
            let is_other_excel = reading.counts_from_1904 && style.number_kind() == Some(DateNumber::Excel);
            self.style =
                if is_other_excel { DateStyle::given(DateNumber::Excel1904.name()) } else { style.clone() };
            return Ok(());
        }
        let text = |row| interrupt::check().map(|()| self.date_text(columns, row));
        let texts = (0..columns.rows).map(text).collect::<Result<Vec<_>>>()?;
        let header = self.parts.map_or(columns.names[self.date].as_str(), |parts| parts.unit.noun());
        let clues = Clues { header, counts_from_1904: reading.counts_from_1904 };
        if let Some(style) = infer(&texts, clues).map_err(|error| error.within(reading.name))? {
            self.style = style;
        }
        Ok(())
    }

    /// Whether the column holds years, which other columns may divide.
    fn has_years(&self, columns: &Columns, reading: &Reading) -> bool {
        let is_year = |row| self.style.length(&(columns.cell)(row, self.date)) == Length::Year;
        let is_given = reading.options.date_style.is_some() && !self.style.mixes_periods();
        columns.rows > 0
            && !is_given
            && (aliases::meaning(&columns.names[self.date]) == Some(Meaning::Year)
                && self.style.pattern == UNKNOWN
                || spread(columns.rows, 200).all(is_year))
    }

    /// Looks for the columns that give a date its time. Tells whether further rows might show one of hours.
    fn find_time_of_day(&mut self, columns: &Columns) -> bool {
        let sample: Vec<Cow<str>> =
            spread(columns.rows, 200).map(|row| self.date_text(columns, row)).collect();
        self.has_clocks_in_dates = sample.iter().any(|cell| !split_time(cell).1.is_empty());
        if sample.iter().any(|cell| self.style.read(cell).is_some_and(|stamp| stamp.time_of_day() != 0)) {
            return false;
        }
        self.clock = Clock::find(columns, self.date).filter(|&(column, _)| !self.uses(column));
        if self.clock.is_some() || sample.first().is_none_or(|cell| self.style.length(cell) != Length::Day) {
            return self.hours_from_one(columns).is_some();
        }
        let (keys, others): (Vec<usize>, Vec<usize>) =
            (0..columns.names.len()).partition(|&column| self.uses(column));
        self.hours = HourColumns::find(columns, &keys);
        self.hours.is_some() || others.iter().any(|&column| hour_columns::holds_hours(columns, column))
    }

    fn note_guess(&self, parts: DateParts, columns: &Columns, reading: &mut Reading) {
        if parts.is_guessed {
            let day =
                parts.day.map_or(String::new(), |day| format!(", and {} as days", columns.describe(day)));
            let message = format!(
                "{} is read as the {}s of each year{day}; 'DateFormat', 'yyyy' reads the years alone",
                columns.describe(parts.period),
                parts.unit.noun()
            );
            reading.warn("fts:file:ambiguousDates", message);
        }
    }

    fn time_column(&self) -> Option<usize> {
        self.clock.map(|(column, _)| column).or(self.hours.as_ref().map(|hours| hours.columns[0]))
    }

    pub fn uses(&self, column: usize) -> bool {
        column == self.date
            || self.parts.is_some_and(|parts| parts.uses(column))
            || self.clock.is_some_and(|(own, _)| own == column)
            || self.hours.as_ref().is_some_and(|hours| hours.columns.contains(&column))
    }

    fn date_text<'a>(&self, columns: &Columns<'a>, row: usize) -> Cow<'a, str> {
        match &self.parts {
            Some(parts) => parts.text(columns, row, self.date).into(),
            None => (columns.cell)(row, self.date),
        }
    }

    /// Every row's time. `place` puts a row's place before an error.
    pub fn read(&self, columns: &Columns, place: &dyn Fn(usize, Error) -> Error) -> Result<Times> {
        let (mut stamps, mut lengths, mut marks) =
            (Vec::with_capacity(columns.rows), Vec::new(), ZoneMarks::default());
        let (are_ends, mut days) = (self.hours_from_one(columns), Vec::new());
        for row in 0..columns.rows {
            interrupt::check()?;
            let text = self.date_text(columns, row);
            let day = self.style.read(&text).ok_or_else(|| place(row, self.style.refusal(&text)))?;
            let stamp = match (self.clock, &self.hours) {
                (Some(clock), _) => Clock::add(clock, day, columns, row),
                (_, Some(hours)) => hours.add(day, columns, row),
                _ => Ok(day),
            };
            stamps.push(stamp.map_err(|error| place(row, error))?);

            match self.clock {
                Some((column, _)) => marks.note(row, zone_mark(&(columns.cell)(row, column))),
                None if self.style.number_kind().is_none() => marks.note_date(row, &text),
                None => {}
            }
            days.extend(are_ends.map(|_| day));
            if self.style.mixes_periods() {
                lengths.push(self.style.length(&text));
            }
        }
        let is_unmarked = marks.is_empty();
        let mut times = Times { lengths, ..self.times(stamps, marks, columns.names) };
        if let Some(are_ends) = are_ends.filter(|_| is_unmarked) {
            times.stated = Stated::Hours { are_ends, days };
        }
        Ok(times)
    }

    /// Where hours are numbered from 1, whether the rows are dated at their ends.
    fn hours_from_one(&self, columns: &Columns) -> Option<bool> {
        match (&self.hours, self.clock) {
            (Some(hours), _) => hours.are_ends.then_some(hours.columns.len() == 1),
            (_, Some((column, _))) => hour_columns::names_ends(&columns.names[column]).then_some(true),
            _ => None,
        }
    }

    /// The times of rows whose wall clocks and marks have been read.
    pub fn times(&self, stamps: Vec<Timestamp>, marks: ZoneMarks, names: &[String]) -> Times {
        let stated = match self.style.number_kind() {
            Some(DateNumber::Epoch(_)) if self.time_column().is_none() => Stated::Utc,
            _ if marks.is_empty() => Stated::Nothing,
            _ => Stated::Marks(marks),
        };
        let header = names[self.time_column().unwrap_or(self.date)].clone();
        Times { header, ..Times::new(stamps, stated) }
    }
}
