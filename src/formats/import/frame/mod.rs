//! From the converted columns of a file to a series: names, symbols, time order and repeated rows.

mod join;
mod keys;
mod order;
mod periods;
mod subjects;
mod symbols;
mod ticks;

use self::order::TimeOrder;
use self::ticks::Kind;
use super::labels::Labels;
use super::{Duplicates, Reading, price_names};
use crate::base::words::quoted;
use crate::base::{Result, bail, interrupt, limits, words};
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::{names, number};
use crate::series::{Clock, Column, Frequency, Index, Series};

pub enum Data {
    Numbers(Vec<f64>),
    Labels(Labels),
    /// Something that a series cannot hold.
    Unread,
}

/// Rows in the file's order.
#[derive(Default)]
pub struct Frame {
    stamps: Vec<Timestamp>,
    /// With a zone, the stamps are instants.
    pub clock: Clock,
    names: Vec<String>,
    columns: Vec<Vec<f64>>,
    labels: Vec<(String, Labels)>,
    /// Once the rows are arranged, the file's name for each column.
    originals: Option<Vec<String>>,
    /// Whether `'Symbol'` has been honoured already.
    is_picked: bool,
    /// Columns that are left out, and whether that deserves a note.
    skipped: Vec<(String, bool)>,
    /// The description and frequency in a file that `writefts` wrote, whose names are then kept as they are.
    pub stored: Option<(String, Frequency)>,
}

/// Numbers that files use for "missing".
const SENTINELS: [f64; 5] = [-99.99, -999.0, -999.99, -9999.0, -99999.0];
/// They are rare among prices, and a search of every row would slow the largest files.
const PRICES_SEARCHED: usize = 1 << 16;

impl Frame {
    /// `data` has an entry for each of `names`, which is `None` for the dates themselves.
    pub fn new(stamps: Vec<Timestamp>, names: &[String], data: Vec<Option<Data>>) -> Self {
        let mut frame = Self { stamps, ..Self::default() };
        let dates_at = data.iter().position(Option::is_none).unwrap_or(0);
        let has_header = names.iter().any(|name| !name.is_empty());
        let used = data.iter().rposition(
            |data| !matches!(data, Some(Data::Numbers(values)) if values.iter().all(|x| x.is_nan())),
        );
        for (at, (name, data)) in names.iter().zip(data).enumerate() {
            let shown = if name.is_empty() { format!("column {}", at + 1) } else { name.clone() };
            let is_padding = name.is_empty() && (has_header || at < dates_at || Some(at) > used);
            match data {
                Some(Data::Numbers(values)) if is_padding && values.iter().all(|x| x.is_nan()) => {}
                Some(Data::Numbers(values)) if numbers_the_rows(name, &values, at < dates_at, has_header) => {
                    frame.skipped.push((shown, false))
                }
                Some(Data::Numbers(values)) => {
                    frame.names.push(name.clone());
                    frame.columns.push(values);
                }
                Some(Data::Labels(labels)) => frame.labels.push((shown, labels)),
                Some(Data::Unread) => frame.skipped.push((shown, true)),
                None => {}
            }
        }
        frame
    }

    /// For dates that ran across a file, each with its place among them as the one column. Puts the
    /// file's rows in that column's stead; `groups` tell apart the places of one date.
    pub fn fill_by_place<'a>(
        &mut self,
        names: Vec<String>,
        rows: impl Iterator<Item = &'a [f64]>,
        groups: Option<&[String]>,
    ) {
        let places: Vec<usize> = self.columns.iter().flatten().map(|&place| place as usize).collect();
        self.columns = rows.map(|row| places.iter().map(|&place| row[place]).collect()).collect();
        (self.names, self.is_picked) = (names, true);
        if let Some(groups) = groups {
            let mut labels = Labels::default();
            places.iter().for_each(|&place| labels.push(&groups[place]));
            self.labels.push(("Series".into(), labels));
        }
    }

    pub(super) fn into_series(mut self, reading: &mut Reading) -> Result<Series> {
        reading.report.original_names = match self.originals.take() {
            Some(originals) => originals,
            None => self.arrange(reading)?,
        };
        let columns = names::distinct(&self.names)
            .into_iter()
            .zip(self.columns)
            .map(|(name, values)| Column::new(name, values));
        let mut series = Series::new(Index::on_clock(self.stamps, self.clock), columns.collect())?;
        let freq = series.index().usual_gap().map_or(Frequency::Unknown, Frequency::from_gap);
        let (desc, freq) = self.stored.unwrap_or_else(|| (reading.name.into(), freq));
        (series.desc, series.freq) = (desc.into(), freq);
        Ok(series)
    }

    /// Names the columns and sorts the rows. Gives the file's name for each column.
    fn arrange(&mut self, reading: &mut Reading) -> Result<Vec<String>> {
        self.stack_periods(reading)?;
        let picked = self.pick_symbols(reading)?;
        let order = TimeOrder::of(&self.stamps)?;
        let has_choices = order.repeats > 0 || self.labels.iter().any(|(_, labels)| labels.texts.len() > 1);
        let kind = if has_choices { self.kind(&order) } else { Kind::Periodic };
        let (series, has_keys_left) = self.take_series(picked, &order, kind, reading)?;
        self.note_skipped(reading)?;
        self.blank_sentinels(reading);

        let keeps_all = kind != Kind::Periodic || has_keys_left || self.stored.is_some();
        let usual = if keeps_all { Duplicates::Keep } else { Duplicates::Last };
        let rule = reading.options.duplicates.unwrap_or(usual);
        let twice = self.repeated_hour(&order, series.as_ref(), kind, reading);
        let runs_back =
            (rule == Duplicates::Keep || !twice.is_empty()) && order.repeats > 0 && self.runs_back(&order);
        let originals = self.names.clone();
        if self.stored.is_none() {
            self.names = price_names::assign(&originals, &self.columns);
        }
        self.put_in_order(&order, series.as_ref(), rule, runs_back, &twice, reading)?;
        Ok(originals.iter().cycle().take(self.columns.len()).cloned().collect())
    }

    /// The times that a clock with no zone shows twice in autumn. They are no slip, so they stay, with a warning.
    fn repeated_hour(
        &self,
        order: &TimeOrder,
        series: Option<&Labels>,
        kind: Kind,
        reading: &mut Reading,
    ) -> Vec<Timestamp> {
        let is_in_doubt = matches!(self.clock, Clock::Plain) && kind != Kind::Ticks && self.stored.is_none();
        if order.repeats == 0 || !is_in_doubt || reading.options.duplicates.is_some() {
            return Vec::new();
        }
        let twice = order.in_repeated_hour(&self.stamps, series);
        if let Some(first) = twice.first() {
            let message = format!(
                "{first} comes twice, as when the clocks go back; both rows are kept, and 'TimeZone' tells them apart"
            );
            reading.warn("fts:file:timeZone", message);
        }
        twice
    }

    fn note_skipped(&mut self, reading: &mut Reading) -> Result<()> {
        self.skipped.extend(self.labels.drain(..).map(|(name, labels)| (name, labels.texts.len() > 1)));
        if self.columns.is_empty() {
            bail!(
                "fts:file:noNumbers",
                "{}: there are dates, but no column of numbers beside them",
                reading.name
            );
        }
        let noted: Vec<String> = self
            .skipped
            .iter()
            .filter(|(_, is_noted)| *is_noted)
            .map(|(name, _)| if name.starts_with("column ") { name.clone() } else { quoted(name) })
            .collect();
        if !noted.is_empty() {
            let verbs =
                if noted.len() == 1 { "holds no numbers, and is" } else { "hold no numbers, and are" };
            reading.warn("fts:file:textColumn", format!("{} {verbs} left out", words::list(noted, "and")));
        }
        reading.report.skipped_columns.extend(self.skipped.drain(..).map(|(name, _)| name));
        Ok(())
    }

    /// Blanks the numbers that `'Missing'` names or, without it, points out a likely one.
    fn blank_sentinels(&mut self, reading: &mut Reading) {
        let read = |mark: &String| {
            number::parse(mark, number::Decimal::Point)
                .or_else(|| number::parse(mark, number::Decimal::Comma))
        };
        for sentinel in reading.options.missing.iter().filter_map(read) {
            self.columns.iter_mut().flatten().filter(|x| **x == sentinel).for_each(|x| *x = f64::NAN);
        }
        if !reading.options.missing.is_empty() || self.stored.is_some() {
            return;
        }
        let suspect = self.names.iter().zip(&self.columns).find_map(|(name, values)| {
            let is_long_prices =
                values.len() > PRICES_SEARCHED && (name.is_empty() || aliases::is_price(name));
            Some((name, sentinel_in(if is_long_prices { &values[..PRICES_SEARCHED] } else { values })?))
        });
        if let Some((name, value)) = suspect {
            let column = if name.is_empty() { "a column".into() } else { format!("column {}", quoted(name)) };
            let message = format!(
                "{column} holds {value}; if that stands for a missing value, give 'Missing', {value}"
            );
            reading.warn("fts:file:sentinel", message);
        }
    }

    /// Sorts by time, and gives each of several series columns of its own.
    fn put_in_order(
        &mut self,
        order: &TimeOrder,
        series: Option<&Labels>,
        rule: Duplicates,
        runs_back: bool,
        twice: &[Timestamp],
        reading: &mut Reading,
    ) -> Result<()> {
        if series.is_none() && order.is_ascending() && (order.repeats == 0 || rule == Duplicates::Keep) {
            return Ok(());
        }
        if series.is_none() && order.is_strictly_descending() {
            self.stamps.reverse();
            self.columns.iter_mut().for_each(|values| values.reverse());
            return Ok(());
        }
        let placement = order.place(&self.stamps, series, rule, runs_back, twice)?;
        placement.account(&self.clock, reading)?;

        let (rows, width) = (placement.stamps.len(), self.columns.len());
        let count = series.map_or(1, |series| series.texts.len());
        if count > 1 {
            limits::room_for::<f64>(rows, count * width).map_err(|error| {
                error
                    .within(reading.name)
                    .hint("'Symbol' picks the symbols to read, and 'Reshape', false keeps the table long")
            })?;
        }
        let mut spread = vec![Vec::new(); count * width];
        for (field, values) in std::mem::take(&mut self.columns).into_iter().enumerate() {
            interrupt::check()?;
            spread[field..].iter_mut().step_by(width).for_each(|column| *column = vec![f64::NAN; rows]);
            for (row, (value, place)) in values.into_iter().zip(&placement.places).enumerate() {
                if let Some(place) = *place {
                    let code = series.map_or(0, |series| series.codes[row] as usize);
                    spread[code * width + field][place] = value;
                }
            }
        }
        if let Some(series) = series {
            let fields = names::distinct(&self.names);
            let named =
                |key: &'_ String| fields.iter().map(|field| format!("{key}_{field}")).collect::<Vec<_>>();
            self.names = series.texts.iter().flat_map(named).collect();
        }
        (self.stamps, self.columns) = (placement.stamps, spread);
        Ok(())
    }
}

fn sentinel_in(values: &[f64]) -> Option<f64> {
    // With no early exit this is vectorised, and it rules out most columns.
    if !values.iter().fold(false, |any, &x| any | (x < 0.0)) {
        return None;
    }
    let least = values.iter().fold(0.0, |least, &x| if x < least { x } else { least });
    SENTINELS.contains(&least).then_some(least)
}

/// Counting numbers under no name, or under a name such as `index`.
fn numbers_the_rows(name: &str, values: &[f64], is_before_dates: bool, has_header: bool) -> bool {
    let are_whole = || values.iter().all(|x| x.fract() == 0.0 && *x >= 0.0);
    let steps_by = |step: f64| values.windows(2).all(|pair| pair[1] - pair[0] == step);
    match &*aliases::key(name) {
        // The index of a data frame, which may have been filtered or sorted.
        "unnamed0" | "indexlevel0" => are_whole(),
        _ if !is_before_dates => {
            name.is_empty()
                && has_header
                && values.len() > 2
                && values[0] <= 1.0
                && are_whole()
                && steps_by(1.0)
        }
        "" if name.is_empty() => {
            are_whole() && (values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b))
        }
        "" | "id" => are_whole() && (steps_by(1.0) || steps_by(-1.0)),
        _ => {
            aliases::meaning(name) == Some(Meaning::RowNumber)
                && are_whole()
                && (steps_by(1.0) || steps_by(-1.0))
        }
    }
}
