//! Finds the columns that tell apart the rows of one time: a symbol, a maturity, a country and an
//! indicator.

use std::borrow::Cow;

use super::Frame;
use super::order::TimeOrder;
use super::subjects::{Subject, names_symbols};
use super::ticks::Kind;
use crate::base::Result;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::import::labels::Labels;

/// A place among a frame's labels or among its numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Text(usize),
    Numbers(usize),
}

struct Candidate<'a> {
    key: Key,
    labels: Cow<'a, Labels>,
    subject: Subject,
}

/// The series that some keys cut the rows into.
#[derive(Clone)]
struct Split {
    series: Option<Labels>,
    /// The rows that repeat a time within their series.
    left: usize,
}

/// Numbers with more values than this are a key only under a name that says so.
const MOST_UNNAMED_VALUES: usize = 1000;

pub struct Search<'a> {
    pub frame: &'a Frame,
    pub order: &'a TimeOrder,
    pub kind: Kind,
}

impl<'a> Search<'a> {
    fn rows(&self) -> usize {
        self.frame.stamps.len()
    }

    /// The symbols come first. `picked` are those that `'Symbol'` has taken out of the frame.
    pub fn keys(&self, picked: Option<&'a Labels>) -> Result<Vec<Key>> {
        let symbols = if picked.is_some() { None } else { self.symbols()? };
        let whole = Split { series: None, left: self.order.repeats };
        let base = match picked.or(symbols.map(|at| &self.frame.labels[at].1)) {
            Some(labels) => self.divide(&whole, labels)?,
            None => whole,
        };
        let mut keys: Vec<Key> = symbols.map(Key::Text).into_iter().collect();
        keys.extend(self.further_keys(&base, symbols)?);
        Ok(keys)
    }

    /// A column named for symbols that has several, or else text that alone tells nearly all rows apart.
    fn symbols(&self) -> Result<Option<usize>> {
        let (all, rows, repeats) = (&self.frame.labels, self.rows(), self.order.repeats);
        // One firm under two tickers is one series, if a constant symbol beside them says so.
        let is_renamed =
            repeats == 0 && all.iter().any(|(name, labels)| names_symbols(name) && labels.texts.len() == 1);
        let mut candidates = Vec::new();
        for (at, (name, labels)) in all.iter().enumerate().filter(|(_, (_, labels))| labels.texts.len() > 1) {
            let (is_named, count) = (names_symbols(name), labels.texts.len());
            let subject = Subject::of(name, &labels.texts);
            if !self.may_be_key(subject, labels) {
                continue;
            }
            let left = self.order.repeats_within(&self.frame.stamps, labels)?;
            let explains = repeats * 3 >= rows && left * 20 <= repeats;
            let recurs = count < rows || repeats + 1 == rows;
            // Trades need not be told apart, but those of two securities must not mix.
            let is_traded = self.kind == Kind::Ticks
                && self.alternates(labels)
                && (subject == Subject::Security || self.frame.sets_price_level(labels, self.order));
            let is_full = self.kind != Kind::Ticks || rows * 2 >= count * self.order.times();
            if (is_named || is_traded) && !is_renamed || (explains && recurs && is_full) {
                let rank = aliases::find(name).map_or(usize::MAX, |alias| alias.rank);
                let is_doubtful = self.kind == Kind::Ticks && !is_named;
                candidates.push(((is_doubtful, left, !is_named, count, rank), at));
            }
        }
        Ok(candidates.into_iter().min().map(|(_, at)| at))
    }

    /// Contracts that only follow one another are one series.
    fn alternates(&self, labels: &Labels) -> bool {
        self.order.steps().filter(|&(a, b)| labels.codes[a] != labels.codes[b]).count() >= labels.texts.len()
    }

    /// Trades are all kept, so their side, venue or condition need not part them.
    fn may_be_key(&self, subject: Subject, labels: &Labels) -> bool {
        match (self.kind, subject) {
            (Kind::Periodic, _) | (_, Subject::Security | Subject::Dimension) => true,
            (_, Subject::Side) => false,
            (Kind::Ticks, Subject::Venue) => self.frame.sets_price_level(labels, self.order),
            (Kind::Readings, _) => true,
            // Conditions and venues go by a letter or two, and the usual one often by none.
            (Kind::Ticks, _) => {
                let is_terse = labels.texts.iter().all(|text| text.len() <= 2);
                !(is_terse || labels.texts.iter().any(String::is_empty))
                    || self.frame.sets_price_level(labels, self.order)
            }
        }
    }

    /// Adds the key that leaves the fewest repeats, while one helps, and then drops those that later
    /// ones made needless. Gives none if they do not make a table of series.
    fn further_keys(&self, base: &Split, symbols: Option<usize>) -> Result<Vec<Key>> {
        if base.left == 0 {
            return Ok(Vec::new());
        }
        let mut chosen: Vec<Candidate> = Vec::new();
        let mut split = base.clone();
        for takes_numbers in [false, true] {
            let mut candidates = match takes_numbers {
                false => self.texts(symbols),
                true if split.left > 0 => self.numbers(base.left * 3 >= self.rows()),
                true => Vec::new(),
            };
            // One column of numbers must remain.
            let mut room =
                if takes_numbers { self.frame.columns.len().saturating_sub(1) } else { usize::MAX };
            while room > 0
                && let Some((at, finer)) = self.best(&split, &candidates)?
            {
                chosen.push(candidates.remove(at));
                (split, room) = (finer, room - 1);
            }
        }
        let mut at = 0;
        while at < chosen.len() {
            let mut others = chosen[..at].iter().chain(&chosen[at + 1..]);
            let without = others.try_fold(base.clone(), |split, own| self.divide(&split, &own.labels))?;
            if without.left * 100 <= split.left * 100 + base.left {
                chosen.remove(at);
                split = without;
            } else {
                at += 1;
            }
        }
        let mut keys: Vec<Key> = chosen.iter().map(|own| own.key).collect();
        keys.sort_unstable();
        Ok(if self.is_convincing(base, &split, &chosen) { keys } else { Vec::new() })
    }

    fn texts(&self, symbols: Option<usize>) -> Vec<Candidate<'a>> {
        let all = self.frame.labels.iter().enumerate();
        all.filter(|(at, (_, labels))| labels.texts.len() > 1 && Some(*at) != symbols)
            .map(|(at, (name, labels))| Candidate {
                key: Key::Text(at),
                labels: Cow::Borrowed(labels),
                subject: Subject::of(name, &labels.texts),
            })
            .filter(|own| self.may_be_key(own.subject, &own.labels))
            .filter(|own| {
                self.kind != Kind::Ticks || matches!(own.subject, Subject::Security | Subject::Dimension)
            })
            .collect()
    }

    fn numbers(&self, are_repeats_common: bool) -> Vec<Candidate<'a>> {
        let candidate = |(at, (name, values)): (usize, (&String, &Vec<f64>))| {
            let subject = Subject::of(name, &[]);
            let most = match (self.kind, subject) {
                _ if matches!(aliases::meaning(name), Some(Meaning::Price(_))) => return None,
                (Kind::Ticks, Subject::Identifier) => return None,
                _ if subject.is_key() => self.rows(),
                (Kind::Periodic, _) | (Kind::Readings, Subject::Unknown) if are_repeats_common => {
                    MOST_UNNAMED_VALUES
                }
                _ => return None,
            };
            let labels = Cow::Owned(Labels::of_numbers(values, most)?);
            Some(Candidate { key: Key::Numbers(at), labels, subject })
        };
        self.frame.names.iter().zip(&self.frame.columns).enumerate().filter_map(candidate).collect()
    }

    /// A key's values come again at other times; measurements and serial numbers hardly do.
    fn best(&self, split: &Split, candidates: &[Candidate]) -> Result<Option<(usize, Split)>> {
        let mut best: Option<(_, usize, Split)> = None;
        for (at, own) in candidates.iter().enumerate() {
            if split.left == 0 {
                break;
            }
            let finer = self.divide(split, &own.labels)?;
            let (length, is_text) = (self.length(&finer), matches!(own.key, Key::Text(_)));
            let recurs = match own.subject {
                Subject::Identifier if self.order.times() == 1 => false,
                subject if self.order.times() == 1 => is_text || subject.is_key(),
                subject if is_text || subject.is_key() => length >= 1.5,
                _ => length >= 2.0 && self.keeps_length(split, &finer),
            };
            // Of numbers, a column that cuts no series short is a key before one that parts more rows.
            let is_ragged = !is_text && !self.keeps_length(split, &finer);
            let merit = (is_ragged, finer.left, !own.subject.is_key(), own.labels.texts.len());
            if recurs && finer.left < split.left && best.as_ref().is_none_or(|(other, ..)| merit < *other) {
                best = Some((merit, at, finer));
            }
        }
        Ok(best.map(|(_, at, finer)| (at, finer)))
    }

    fn is_convincing(&self, base: &Split, split: &Split, keys: &[Candidate]) -> bool {
        let is_full = self.keeps_length(base, split);
        let explains = split.left * 20 <= base.left;
        let are_named = keys.iter().all(|own| own.subject.is_key());
        if self.kind == Kind::Ticks {
            // Each contract of a chain trades as it will; other keys must part the rows.
            return explains || keys.iter().all(|own| matches!(own.key, Key::Text(_)));
        }
        if base.left * 3 >= self.rows() {
            let has_sides = keys.iter().any(|own| own.subject == Subject::Side);
            return explains || (split.left * 2 <= base.left && !has_sides && (is_full || are_named));
        }
        // A note on a corrected line also tells it from the first.
        let has_blanks = keys.iter().any(|own| own.labels.texts.iter().any(String::is_empty));
        split.left * 2 <= base.left
            && (are_named || (explains && base.left >= 3 && !has_blanks && self.length(split) >= 3.0))
    }

    /// The mean number of times in a series.
    fn length(&self, split: &Split) -> f64 {
        let count = split.series.as_ref().map_or(1, |series| series.texts.len());
        (self.rows() - split.left) as f64 / count as f64
    }

    fn keeps_length(&self, split: &Split, finer: &Split) -> bool {
        self.length(finer) >= 0.7 * self.length(split)
    }

    fn divide(&self, split: &Split, labels: &Labels) -> Result<Split> {
        let series = match &split.series {
            Some(series) => series.paired(labels)?,
            None => labels.clone(),
        };
        Ok(Split { left: self.order.repeats_within(&self.frame.stamps, &series)?, series: Some(series) })
    }
}
