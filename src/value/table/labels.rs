//! What a table's rows are known by: nothing, names or times.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::base::{Error, Result, bail, names, words};
use crate::calendar::Timestamp;
use crate::series::{Clock, Frequency, Index, Series};
use crate::value::{Array, Coded, Meaning, Str, Value, duration_millis};

#[derive(Debug, Clone)]
pub enum Labels {
    None,
    /// A column of distinct names. Make it with `Labels::names`.
    Names(Array<Str>),
    Times(RowTimes),
}

/// A column of datetimes or durations, in any order. It may hold repeats and NaT.
#[derive(Debug, Clone)]
pub struct RowTimes {
    times: Rc<Coded>,
    index: Rc<OnceCell<Index>>,
    /// How they were made, which is forgotten as soon as one changes.
    origin: Option<Rc<Origin>>,
}

#[derive(Debug)]
enum Origin {
    /// A start and a step.
    Stepped([Value; 2]),
    Series(Frequency),
}

impl RowTimes {
    pub fn new(times: &Value) -> Result<Self> {
        match times.as_coded() {
            Some(own @ Coded { codes, meaning: Meaning::Datetime { .. } | Meaning::Duration { .. } })
                if codes.is_vector() || codes.is_empty() =>
            {
                Ok(Self {
                    times: own.with_codes(codes.reshaped(codes.len(), 1)).into(),
                    index: Rc::default(),
                    origin: None,
                })
            }
            _ => {
                let error = times.is_not("the row times", "a vector of datetimes or durations");
                let is_serial = times.class() == "double";
                Err(if is_serial {
                    error.hint("datetime(d, 'ConvertFrom', 'datenum') converts serial dates")
                } else {
                    error
                })
            }
        }
    }

    /// The times of a series, which keep their index.
    pub fn of_series(series: &Series) -> Self {
        let (index, origin) = (series.index(), Some(Origin::Series(series.freq).into()));
        let meaning = Meaning::Datetime { zone: index.zone().cloned(), format: None };
        let times = Coded { codes: Array::column(index.micros().clone()), meaning };
        Self { times: times.into(), index: Rc::new(index.clone().into()), origin }
    }

    #[must_use]
    pub fn made_from(self, start_and_step: [Value; 2]) -> Self {
        Self { origin: Some(Origin::Stepped(start_and_step).into()), ..self }
    }

    #[must_use]
    pub fn with_frequency(self, freq: Frequency) -> Self {
        Self { origin: Some(Origin::Series(freq).into()), ..self }
    }

    pub fn start_and_step(&self) -> Option<&[Value; 2]> {
        if let Origin::Stepped(both) = self.origin.as_deref()? { Some(both) } else { None }
    }

    pub fn are_of_series(&self) -> bool {
        matches!(self.origin.as_deref(), Some(Origin::Series(_)))
    }

    /// That of the series whose times these are.
    pub fn frequency(&self) -> Frequency {
        if let Some(Origin::Series(freq)) = self.origin.as_deref() { *freq } else { Frequency::Unknown }
    }

    pub fn coded(&self) -> &Coded {
        &self.times
    }

    pub fn to_value(&self) -> Value {
        Value::Coded(self.times.clone())
    }

    /// The engine's index of the instants, made once: UTC where there is a zone, and durations
    /// counted from 1970. It fails where a time is missing.
    pub fn index(&self) -> Result<&Index> {
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let stamp = |(row, &code): (usize, &i64)| {
            self.instant(code).ok_or_else(|| {
                Error::new(
                    "fts:table:missingTime",
                    format!("row {} of the timetable has no usable time", row + 1),
                )
                .hint("TT(~ismissing(TT.Properties.RowTimes), :) leaves out the rows with none")
            })
        };
        let stamps = self.times.codes.iter().enumerate().map(stamp).collect::<Result<Vec<_>>>()?;
        let index = Index::on_clock(stamps, self.clock());
        index.prepare_time_order()?;
        Ok(self.index.get_or_init(|| index))
    }

    pub fn clock(&self) -> Clock {
        Clock::of(if let Meaning::Datetime { zone, .. } = &self.times.meaning { zone.clone() } else { None })
    }

    /// What `index` has for one code.
    pub fn instant(&self, code: i64) -> Option<Timestamp> {
        match self.times.meaning {
            Meaning::Duration { .. } => Timestamp::UNIX_EPOCH.add_millis(duration_millis(code)),
            _ => Timestamp::from_micros(code),
        }
    }

    /// New rows have no time, unless there is a step to go on by.
    pub(super) fn grow_to(&mut self, height: usize) -> Result<()> {
        let old = self.times.codes.len();
        let added = self.continued(old..height)?;

        let codes = &mut Rc::make_mut(&mut self.times).codes;
        codes.grow((height, 1).into(), &Coded::MISSING)?;
        codes.as_mut_slice()[old..].copy_from_slice(&added);
        self.index = Rc::default();
        self.origin.take_if(|origin| matches!(**origin, Origin::Series(_)));
        Ok(())
    }
}

impl Labels {
    /// Row names, which must be distinct and not empty. No names at all are no labels.
    pub fn names(names: Vec<String>) -> Result<Self> {
        let mut seen = HashSet::new();
        for (row, name) in names.iter().map(|name| name.trim()).enumerate() {
            if name.is_empty() {
                bail!("fts:table:badName", "the name of row {} is empty", row + 1);
            }
            if !seen.insert(name) {
                bail!("fts:table:duplicateName", "two rows are named {}", words::quoted(name));
            }
        }
        let column: Vec<Str> = names.iter().map(|name| name.trim().into()).collect();
        Ok(if column.is_empty() { Self::None } else { Self::Names(Array::column(column)) })
    }

    pub fn times(times: &Value) -> Result<Self> {
        RowTimes::new(times).map(Self::Times)
    }

    pub fn count(&self) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Names(names) => Some(names.len()),
            Self::Times(times) => Some(times.coded().codes.len()),
        }
    }

    /// The row names; none for other labels.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        let names = if let Self::Names(names) = self { &names[..] } else { &[] };
        names.iter().map(|name| name.text().unwrap_or_default())
    }

    /// The row of each name.
    pub fn rows_by_name(&self) -> HashMap<&str, usize> {
        self.texts().zip(0..).collect()
    }

    /// What `T.Row` or `TT.Time` gives.
    pub fn to_value(&self) -> Value {
        match self {
            Self::None => Array::<Value>::empty().into(),
            Self::Names(_) => Value::string_column(self.texts()),
            Self::Times(times) => times.to_value(),
        }
    }

    /// The labels of the given rows. A name taken twice gets a number, and a row that is `None` gets
    /// its position for a name, or NaT.
    pub(super) fn take(&self, rows: impl ExactSizeIterator<Item = Option<usize>>) -> Result<Self> {
        match self {
            Self::None => Ok(Self::None),
            Self::Names(own) => {
                let name = |(at, row): (usize, Option<usize>)| match row.and_then(|row| own[row].text()) {
                    Some(name) => name.to_owned(),
                    None => format!("Row{}", at + 1),
                };
                let mut taken: Vec<String> = rows.enumerate().map(name).collect();
                names::make_distinct(&mut taken, &[], "_");
                Self::names(taken)
            }
            Self::Times(times) => {
                let own = times.coded();
                let codes: Vec<_> =
                    rows.map(|row| row.map_or(Coded::MISSING, |row| own.codes[row])).collect();
                Self::times(&own.with_codes(Array::column(codes)).into())
            }
        }
    }

    pub(super) fn default_name(&self) -> &'static str {
        if matches!(self, Self::Times(_)) { "Time" } else { "Row" }
    }

    pub(super) fn noun(&self) -> &'static str {
        if matches!(self, Self::Times(_)) { "row time" } else { "row name" }
    }
}
