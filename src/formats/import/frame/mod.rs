//! From the converted columns of a file to a series: names, symbols, time order and repeated rows.

mod symbols;

use super::labels::Labels;
use super::{Reading, price_names};
use crate::base::words::quoted;
use crate::base::{Result, bail, interrupt, words};
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::{names, number};
use crate::numeric::order;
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

    pub(super) fn into_series(mut self, reading: &mut Reading) -> Result<Series> {
        let symbols = self.take_symbols(reading)?;
        self.note_skipped(reading)?;
        self.blank_sentinels(reading);
        let mut originals = std::mem::take(&mut self.names);
        self.names = if self.stored.is_some() {
            originals.clone()
        } else {
            price_names::assign(&originals, &self.columns)
        };
        match symbols {
            Some((symbols, wanted)) => {
                originals = originals.iter().cycle().take(originals.len() * wanted.len()).cloned().collect();
                self.spread_symbols(&symbols, &wanted, reading)?;
            }
            None => self.put_in_order(reading)?,
        }
        reading.report.original_names = originals;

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
        reading.report.skipped_columns = self.skipped.drain(..).map(|(name, _)| name).collect();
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

    /// Sorts by time. Of rows with one timestamp, the last stays.
    fn put_in_order(&mut self, reading: &mut Reading) -> Result<()> {
        if self.stamps.is_sorted_by(|a, b| a < b) {
            return Ok(());
        }
        if self.stamps.is_sorted_by(|a, b| a > b) {
            self.stamps.reverse();
            self.columns.iter_mut().for_each(|values| values.reverse());
            return Ok(());
        }
        let mut rows = sorted(self.stamps.iter().copied().zip(0_usize..).collect())?;
        let mut repeated = Vec::new();
        rows.dedup_by(|later, kept| {
            let is_repeat = later.0 == kept.0;
            if is_repeat {
                *kept = *later;
                repeated.push(later.0);
            }
            is_repeat
        });
        warn_of_repeats(&repeated, reading);
        self.stamps = rows.iter().map(|&(stamp, _)| stamp).collect();
        for values in &mut self.columns {
            interrupt::check()?;
            *values = rows.iter().map(|&(_, row)| values[row]).collect();
        }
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

fn sorted<T: Ord>(mut items: Vec<T>) -> Result<Vec<T>> {
    order::sort_by(&mut items, T::cmp).map(|()| items)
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

fn warn_of_repeats(repeated: &[Timestamp], reading: &mut Reading) {
    let message = match repeated {
        [] => return,
        [stamp] => format!("{stamp} is repeated, and the later line is kept"),
        [first, ..] => format!(
            "{} rows repeat an earlier row's time, the first at {first}; of each, the later line is kept",
            repeated.len()
        ),
    };
    reading.warn("fts:file:repeatedDate", message);
}
