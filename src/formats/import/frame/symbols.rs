//! Takes a long table's symbols and other keys out of its columns, to widen it by.

use super::Frame;
use super::keys::{Key, Search};
use super::order::TimeOrder;
use super::subjects::names_symbols;
use super::ticks::Kind;
use crate::base::Result;
use crate::formats::import::Reading;
use crate::formats::import::labels::{Labels, is_symbol, no_such_symbol};

fn code(labels: &Labels, symbol: &str) -> Option<usize> {
    let exact = labels.texts.iter().position(|own| own == symbol);
    exact.or_else(|| labels.texts.iter().position(|own| is_symbol(own, symbol)))
}

impl Frame {
    /// Keeps only the rows of the symbols that `'Symbol'` names, and gives their labels in its order.
    pub(super) fn pick_symbols(&mut self, reading: &mut Reading) -> Result<Option<Labels>> {
        let asked = &reading.options.symbols;
        let Some(first) = asked.first().filter(|_| !self.is_picked) else {
            return Ok(None);
        };
        let (name, symbols) = self.take_column_of(first, reading)?;
        reading.report.symbols.clone_from(&symbols.texts);
        if symbols.texts.len() == 1 {
            self.skipped.push((name, false));
        }
        let (mut texts, mut places) = (Vec::new(), vec![None; symbols.texts.len()]);
        for symbol in asked {
            let own =
                code(&symbols, symbol).ok_or_else(|| no_such_symbol(symbol, &symbols.texts, reading.name))?;
            places[own].get_or_insert_with(|| {
                texts.push(symbols.texts[own].clone());
                texts.len() as u32 - 1
            });
        }
        let place = |row: usize| places[symbols.codes[row] as usize];
        let rows: Vec<usize> = (0..self.stamps.len()).filter(|&row| place(row).is_some()).collect();
        self.stamps = rows.iter().map(|&row| self.stamps[row]).collect();
        for values in &mut self.columns {
            *values = rows.iter().map(|&row| values[row]).collect();
        }
        for (_, labels) in &mut self.labels {
            *labels = labels.of_rows(rows.iter().copied());
        }
        Ok(Some(Labels::coded(texts, rows.into_iter().filter_map(place).collect())))
    }

    /// The column that holds a symbol, or else the one that ought to.
    fn take_column_of(&mut self, symbol: &str, reading: &Reading) -> Result<(String, Labels)> {
        if let Some(at) = self.labels.iter().position(|(_, labels)| code(labels, symbol).is_some()) {
            return Ok(self.labels.remove(at));
        }
        let order = TimeOrder::of(&self.stamps)?;
        let keys = Search { frame: self, order: &order, kind: self.kind(&order) }.keys(None)?;
        let holds_it = |key: &&Key| matches!(**key, Key::Numbers(at) if symbol.parse().is_ok_and(|x| self.columns[at].contains(&x)));
        let named = || self.labels.iter().position(|(name, _)| names_symbols(name)).map(Key::Text);
        let key = keys.iter().find(holds_it).or(keys.first()).copied().or_else(named);
        key.map(|key| self.take_key(key)).ok_or_else(|| no_such_symbol(symbol, &[], reading.name))
    }

    fn take_key(&mut self, key: Key) -> (String, Labels) {
        match key {
            Key::Text(at) => self.labels.remove(at),
            Key::Numbers(at) => {
                let labels = Labels::of_numbers(&self.columns.remove(at), usize::MAX);
                (self.names.remove(at), labels.unwrap_or_default())
            }
        }
    }

    /// The series of each row, where there are several. Also whether there are keys that
    /// `'Reshape', false` leaves in place.
    pub(super) fn take_series(
        &mut self,
        picked: Option<Labels>,
        order: &TimeOrder,
        kind: Kind,
        reading: &mut Reading,
    ) -> Result<(Option<Labels>, bool)> {
        let mut keys = match self.stored {
            Some(_) => Vec::new(),
            None => Search { frame: self, order, kind }.keys(picked.as_ref())?,
        };
        let has_keys_left = reading.options.keeps_shape && !keys.is_empty();
        if has_keys_left {
            keys.clear();
        }
        // Taking a column moves those after it.
        let mut by_place: Vec<(Key, usize)> = keys.into_iter().zip(0..).collect();
        by_place.sort_unstable_by(|a, b| b.cmp(a));
        let mut taken: Vec<_> = by_place.into_iter().map(|(key, rank)| (rank, self.take_key(key))).collect();
        taken.sort_unstable_by_key(|(rank, _)| *rank);

        let named = self.labels.iter().find(|(name, _)| names_symbols(name));
        if let Some((_, labels)) = taken.first().map(|(_, key)| key).or(named).filter(|_| picked.is_none()) {
            reading.report.symbols.clone_from(&labels.texts);
        }
        let mut series = picked.filter(|symbols| symbols.texts.len() > 1);
        for (_, (name, labels)) in taken {
            // A symbol may be written in its first row alone.
            if names_symbols(&name) && labels.texts.iter().filter(|text| !text.is_empty()).count() == 1 {
                self.skipped.push((name, false));
                continue;
            }
            series = Some(match series {
                Some(series) => series.paired(&labels)?,
                None => labels,
            });
        }
        Ok((series, has_keys_left))
    }
}
