//! A column of text, such as symbols, with each distinct text stored once.

use std::collections::HashMap;

use crate::base::{Error, Result, interrupt, words};
use crate::formats::cell::is_digits;

#[derive(Debug, Clone, Default)]
pub struct Labels {
    /// In the order in which they first appear.
    pub texts: Vec<String>,
    /// For each row, the place of its text.
    pub codes: Vec<u32>,
    lookup: HashMap<String, u32>,
}

impl Labels {
    pub fn push(&mut self, text: &str) {
        let code = match self.codes.last() {
            Some(&last) if self.texts[last as usize] == text => last,
            _ => self.code(text),
        };
        self.codes.push(code);
    }

    fn code(&mut self, text: &str) -> u32 {
        self.lookup.get(text).copied().unwrap_or_else(|| {
            let code = self.texts.len() as u32;
            self.texts.push(text.into());
            self.lookup.insert(text.into(), code);
            code
        })
    }

    pub fn append(&mut self, other: &Self) {
        let own_codes: Vec<u32> = other.texts.iter().map(|text| self.code(text)).collect();
        self.codes.extend(other.codes.iter().map(|&code| own_codes[code as usize]));
    }

    /// `None` where there are more than `most` different numbers.
    pub fn of_numbers(values: &[f64], most: usize) -> Option<Self> {
        let (mut labels, mut known) = (Self::default(), HashMap::new());
        for &value in values {
            let text = || if value.is_nan() { String::new() } else { value.to_string() };
            let code = *known.entry(value.to_bits()).or_insert_with(|| labels.code(&text()));
            labels.codes.push(code);
            if labels.texts.len() > most {
                return None;
            }
        }
        Some(labels)
    }

    /// The labels of some rows, without the texts that those lack.
    pub fn of_rows(&self, rows: impl Iterator<Item = usize>) -> Self {
        let mut labels = Self::default();
        rows.for_each(|row| labels.push(&self.texts[self.codes[row] as usize]));
        labels
    }

    /// A label such as `USD_10Y` for each pair that some row has, in the order of this column's texts.
    pub fn paired(&self, other: &Self) -> Result<Self> {
        let (mut known, mut pairs, mut codes) = (HashMap::new(), Vec::new(), Vec::new());
        for pair in self.codes.iter().copied().zip(other.codes.iter().copied()) {
            interrupt::check()?;
            codes.push(*known.entry(pair).or_insert_with(|| {
                pairs.push((pair, pairs.len()));
                pairs.len() as u32 - 1
            }));
        }
        pairs.sort_by_key(|((own, _), _)| *own);
        let (mut texts, mut ranks) = (Vec::new(), vec![0; pairs.len()]);
        for (rank, ((own, others), code)) in (0..).zip(pairs) {
            ranks[code] = rank;
            texts.push(joined(&self.texts[own as usize], &other.texts[others as usize]));
        }
        codes.iter_mut().for_each(|code| *code = ranks[*code as usize]);
        Ok(Self::coded(texts, codes))
    }

    /// Labels that are complete, and whose texts need not differ.
    pub fn coded(texts: Vec<String>, codes: Vec<u32>) -> Self {
        Self { texts, codes, lookup: HashMap::new() }
    }
}

/// Two parts of a name, either of which may be empty.
pub fn joined(first: &str, second: &str) -> String {
    let link = if first.is_empty() || second.is_empty() { "" } else { "_" };
    [first, link, second].concat()
}

/// A symbol may be asked for in another letter case, or as a number without its leading zeros.
pub fn is_symbol(text: &str, asked: &str) -> bool {
    text.eq_ignore_ascii_case(asked) || (is_digits(text) && text.trim_start_matches('0') == asked)
}

pub fn no_such_symbol(symbol: &str, known: &[String], file: &str) -> Error {
    let message = match known {
        [] => format!("'Symbol' is '{symbol}', but no column of the file holds that symbol"),
        _ => format!("there is no symbol '{symbol}'; the file has {}", words::list(known, "and")),
    };
    Error::new("fts:file:noSuchSymbol", message).within(file).suggest(symbol, known)
}
