//! Prices in fractions of a point: `110'160` and `110-16+` in 32nds, `450'2` in eighths, and `12 3/8`.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::is_digits;

/// What the digits after the mark count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fractions {
    /// 32nds. A third digit is the first decimal of an eighth of one: 2 is a quarter, and 5 a half.
    Exchange,
    /// 32nds. A third digit counts eighths of one.
    Cash,
    Eighths,
}

/// Where the prices of bonds lie.
const BOND_PRICES: RangeInclusive<u32> = 50..=250;
/// So many distinct cells do not all look like 32nds by chance.
const TELLING_CELLS: usize = 12;

struct Quote<'a> {
    is_negative: bool,
    whole: u32,
    mark: char,
    digits: &'a str,
    /// A part of the last digit, written after it.
    rest: Option<f64>,
}

impl<'a> Quote<'a> {
    fn new(text: &'a str) -> Option<Self> {
        let size = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, rest) = size.split_at(size.find(|c: char| !c.is_ascii_digit())?);
        let mark = rest.chars().next().filter(|mark| matches!(mark, '\'' | '’' | '-' | ' '))?;
        let rest = &rest[mark.len_utf8()..];
        let count = if mark == ' ' { 0 } else { rest.bytes().take_while(u8::is_ascii_digit).count() };
        let (digits, rest) = rest.split_at(count);

        let rest = match (count, rest) {
            (1..=3, "") => None,
            (0, _) if mark == ' ' => Some(binary_fraction(rest)?),
            (1 | 2, "+") => Some(0.5),
            (2, _) if rest.strip_prefix('.').is_some_and(is_digits) => Some(rest.parse().ok()?),
            (1 | 2, _) => Some(binary_fraction(rest.trim_start())?),
            _ => return None,
        };
        let most_digits = if mark == '-' { 3 } else { 4 };
        let whole = whole.parse().ok().filter(|_| whole.len() <= most_digits)?;
        Some(Self { is_negative: text.starts_with('-'), whole, mark, digits, rest })
    }

    fn third_digit(&self) -> Option<u8> {
        self.digits.as_bytes().get(2).map(|digit| digit - b'0')
    }

    fn value(&self, fractions: Fractions) -> Option<f64> {
        let eighths = match (self.third_digit(), fractions) {
            (None, _) => 0,
            (Some(digit @ 0..=3), _) | (Some(digit @ 4..=7), Fractions::Cash) => digit,
            (Some(digit @ 5..=8), Fractions::Exchange) => digit - 1,
            _ => return None,
        };
        let (count, parts) = match (self.digits.len(), fractions) {
            (0, _) => (0, 1),
            (1, Fractions::Eighths) => (self.digits.parse().ok()?, 8),
            (_, Fractions::Eighths) => return None,
            (length, _) => (self.digits[..length.min(2)].parse::<u32>().ok()?, 32),
        };
        let part = f64::from(count) + f64::from(eighths) / 8.0 + self.rest.unwrap_or(0.0);
        let size = f64::from(self.whole) + part / f64::from(parts);
        (count < parts).then_some(if self.is_negative { -size } else { size })
    }

    fn is_possible(&self) -> bool {
        self.value(Fractions::Exchange).or(self.value(Fractions::Cash)).is_some()
    }

    /// Whether it could be no grouped number, and no range such as `18-24`.
    fn is_unmistakable(&self) -> bool {
        match self.mark {
            '-' => self.rest.is_some() || (BOND_PRICES.contains(&self.whole) && self.digits.len() > 1),
            _ => self.digits.len() < 3 || self.whole == 0,
        }
    }
}

/// `3/8` or `¾`.
fn binary_fraction(text: &str) -> Option<f64> {
    if let Some(at) = ["⅛", "¼", "⅜", "½", "⅝", "¾", "⅞"].iter().position(|sign| *sign == text) {
        return Some((at + 1) as f64 / 8.0);
    }
    let (count, parts) = text.split_once('/')?;
    let (count, parts) = (count.parse::<u16>().ok()?, parts.parse::<u16>().ok()?);
    (parts.is_power_of_two() && count < parts && parts <= 256).then(|| f64::from(count) / f64::from(parts))
}

impl Fractions {
    pub fn parse(self, text: &str) -> Option<f64> {
        Quote::new(text)?.value(self)
    }
}

/// Whether a cell is such a price, whatever its column holds.
pub fn is_quote(text: &str) -> bool {
    Quote::new(text).is_some_and(|quote| quote.is_possible() && quote.is_unmistakable())
}

/// What the cells of a column tell.
#[derive(Debug, Default)]
pub struct Tally {
    /// The first cell that could be a quote.
    pub example: String,
    quotes: usize,
    unmistakable: usize,
    bond_prices: usize,
    with_dash: usize,
    distinct: HashSet<String>,
    /// A bit for each third digit that occurs.
    third_digits: u16,
    has_rests: bool,
    has_32nds: bool,
    /// Numbers with an apostrophe that can only be grouping.
    grouped: usize,
    /// Numbers that are too large to be written beside quotes, and too small to need grouping.
    hundreds: usize,
    /// Text that is neither.
    words: usize,
}

/// What a file's columns tell together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Custom {
    Fractions,
    Grouping,
    Unknown,
}

impl Tally {
    /// `number` is the cell's value as an ordinary number, if it is one.
    pub fn add(&mut self, text: &str, number: Option<f64>) {
        let Some(quote) = Quote::new(text).filter(Quote::is_possible) else {
            self.words += usize::from(number.is_none());
            self.grouped += usize::from(number.is_some() && text.contains(['\'', '’']));
            self.hundreds += usize::from(number.is_some_and(|x| (300.0..1000.0).contains(&x)));
            return;
        };
        if self.quotes == 0 {
            self.example = text.into();
        }
        if self.distinct.len() < TELLING_CELLS && !quote.digits.ends_with("00") {
            self.distinct.insert(text.into());
        }
        self.quotes += 1;
        self.unmistakable += usize::from(quote.is_unmistakable());
        self.bond_prices += usize::from(BOND_PRICES.contains(&quote.whole));
        self.with_dash += usize::from(quote.mark == '-');
        self.third_digits |= quote.third_digit().map_or(0, |digit| 1 << digit);
        self.has_rests |= quote.rest.is_some();
        self.has_32nds |= quote.digits.len() > 1 || (quote.digits.len() == 1 && quote.rest.is_some());
    }

    /// Whether any cell could be a quote.
    pub fn has_quotes(&self) -> bool {
        self.quotes > 0
    }

    fn has_third_digit(&self, digits: &[u8]) -> bool {
        digits.iter().any(|digit| self.third_digits & (1 << digit) != 0)
    }

    /// What this column shows beyond doubt.
    pub fn custom(&self) -> Custom {
        match () {
            _ if self.unmistakable > self.grouped + self.words => Custom::Fractions,
            _ if self.grouped > 0 && !self.looks_like_bonds() => Custom::Grouping,
            _ => Custom::Unknown,
        }
    }

    fn looks_like_bonds(&self) -> bool {
        self.bond_prices * 10 >= (self.quotes + self.grouped) * 9 && self.hundreds == 0
    }

    /// Whether the column holds quotes, and whether that is in doubt. `file` is the other columns' custom.
    pub fn decide(&self, file: Custom, is_price: bool) -> (bool, bool) {
        let is_on_quarters = !self.has_third_digit(&[1, 3, 4, 6, 8]);
        match self.custom() {
            Custom::Fractions => (true, false),
            Custom::Grouping => (false, false),
            _ if self.quotes <= self.words => (false, false),
            _ if self.with_dash > 0 => (is_price || file == Custom::Fractions, false),
            _ if file == Custom::Grouping || self.hundreds > 0 => (false, false),
            _ if self.grouped > 0 => (false, true),
            _ if file == Custom::Fractions => (true, false),
            _ if self.looks_like_bonds() && !self.distinct.is_empty() => {
                (true, self.distinct.len() < TELLING_CELLS || !is_on_quarters)
            }
            _ => (false, self.looks_like_bonds() || (is_on_quarters && self.distinct.len() >= 4)),
        }
    }

    /// How the quotes are counted, and whether their third digits could be counted the other way.
    pub fn fractions(&self) -> (Fractions, bool) {
        match () {
            _ if !self.has_32nds => (Fractions::Eighths, false),
            _ if self.has_third_digit(&[8]) => (Fractions::Exchange, false),
            _ if self.has_third_digit(&[4]) || (self.has_rests && self.with_dash > 0) => {
                (Fractions::Cash, false)
            }
            _ if self.with_dash > 0 && self.has_third_digit(&[1, 3, 6]) => {
                (Fractions::Cash, self.has_third_digit(&[5, 6, 7]))
            }
            _ => (Fractions::Exchange, false),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Fractions::{Cash, Eighths, Exchange};

    #[test]
    fn each_notation_counts_its_own_parts() {
        for (text, fractions, thirty_seconds) in [
            ("110'160", Exchange, 16.0),
            ("110'165", Exchange, 16.5),
            ("110'167", Exchange, 16.75),
            ("110'168", Exchange, 16.875),
            ("110'16.25", Exchange, 16.25),
            ("110-166", Cash, 16.75),
            ("110-16+", Cash, 16.5),
            ("110-03 1/4", Cash, 3.25),
            ("110'6", Eighths, 24.0),
            ("110 3/8", Eighths, 12.0),
        ] {
            assert_eq!(fractions.parse(text), Some(110.0 + thirty_seconds / 32.0), "{text}");
        }
        for text in ["110'320", "110'169", "1'234.50", "1'234'567", "2001-02", "110-", "110 1/3", "110"] {
            assert_eq!(Exchange.parse(text), None, "{text}");
        }
    }
}
