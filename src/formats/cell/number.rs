//! Numbers as people and spreadsheets write them.

use std::ops::Add;

use smallvec::SmallVec;

use super::{fraction, is_digits};
use crate::base::{Error, Result, interrupt};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub fn mark(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    fn is_grouping(self, c: char) -> bool {
        c != self.mark() && (matches!(c, '.' | ',' | '\'' | '’') || c.is_whitespace())
    }
}

const CURRENCIES: [&str; 40] = [
    "US$", "HK$", "NT$", "NZ$", "AU$", "CA$", "R$", "C$", "A$", "S$", "$", "€", "£", "¥", "￥", "₹", "₩",
    "₽", "₺", "₪", "₫", "฿", "₿", "¢", "元", "円", "원", "zł", "Rs.", "Rs", "kr", "USD", "EUR", "GBP", "JPY",
    "CHF", "CAD", "AUD", "CNY", "INR",
];

/// Suffixes, and the power of ten that each stands for.
const SCALES: [(&str, &str); 11] = [
    ("K", "3"),
    ("k", "3"),
    ("M", "6"),
    ("B", "9"),
    ("Mio.", "6"),
    ("Mrd.", "9"),
    ("万亿", "12"),
    ("万", "4"),
    ("萬", "4"),
    ("亿", "8"),
    ("億", "8"),
];

/// Whether a trimmed cell is one of the usual marks for a missing value.
pub fn is_missing(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '.' | '…' | '-' | '–' | '—' | '−'))
        || ["null", "nan", "na", "n/a", "nd", "none"].iter().any(|mark| mark.eq_ignore_ascii_case(text))
        || text.starts_with("#N/A")
        || is_accounting_dash(text)
}

/// `#DIV/0!`, `#NAME?` and the like, in any language.
pub fn is_error(text: &str) -> bool {
    let Some(word) = text.strip_prefix('#') else {
        return text.strip_prefix("Err:").is_some_and(is_digits);
    };
    let is_shouted = word.ends_with(['!', '?']) && !word.contains(|c: char| c.is_lowercase() || c == ' ');
    is_shouted
        || matches!(word, "NV" | "N/D" | "N/B" | "Н/Д" | "GETTING_DATA")
        || word.len() > 1 && word.bytes().all(|byte| byte == b'#')
}

/// `$ -`, which is how a spreadsheet's accounting format shows an empty amount.
fn is_accounting_dash(text: &str) -> bool {
    text.contains('-') && CURRENCIES.contains(&text.trim_matches(['-', ' ']))
}

/// Whether a trimmed cell is a number under either decimal mark, or a price in fractions.
pub fn is_number(text: &str) -> bool {
    parse(text, Decimal::Point)
        .or_else(|| parse(text, Decimal::Comma))
        .map_or_else(|| fraction::is_quote(text), |x| !x.is_nan())
}

/// Digits with at most a sign, a decimal point and an exponent; also `Inf` and `NaN`.
pub fn parse_plain(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok()
}

/// Text that reads back as exactly `x`, and that nobody could take for grouped thousands.
pub fn exact_text(x: f64) -> String {
    let text = x.to_string();
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}

/// Reads a trimmed cell, which may carry a currency, `%`, grouping marks, a scale or brackets.
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    let plain = if decimal == Decimal::Point || !text.contains('.') { parse_plain(text) } else { None };
    plain.or_else(|| parse_decorated(text, decimal))
}

fn parse_decorated(text: &str, decimal: Decimal) -> Option<f64> {
    let start = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let has_bare_mark = text[..start].ends_with(decimal.mark()) && !text[..start].ends_with("Rs.");
    let start = start - usize::from(has_bare_mark);
    let (is_negative, scale) = decorations(&text[..start], &text[end..])?;

    let (mantissa, exponent) = match (text[start..end].split_once(['e', 'E']), scale) {
        (None, _) => (&text[start..end], scale),
        (Some((mantissa, exponent)), None) => (mantissa, Some(exponent)),
        (Some(_), Some(_)) => return None,
    };
    let (whole, fraction) = mantissa.split_once(decimal.mark()).unwrap_or((mantissa, "0"));
    if !is_digits(fraction) || !(whole.is_empty() || is_digits(whole) || is_grouped(whole, decimal)) {
        return None;
    }
    // A scale becomes an exponent, since multiplying would round a second time.
    let mut digits: SmallVec<[u8; 48]> = whole.bytes().filter(u8::is_ascii_digit).collect();
    for part in [".", fraction, "e", exponent.unwrap_or("0")] {
        digits.extend_from_slice(part.as_bytes());
    }
    let size: f64 = fast_float2::parse(digits).ok()?;
    Some(if is_negative { -size } else { size })
}

/// The sign and the scale that stand around the digits; `None` where anything else does.
fn decorations(mut before: &str, mut after: &str) -> Option<(bool, Option<&'static str>)> {
    fn take(text: &mut &str, choices: &[&str]) -> bool {
        let rest = choices.iter().find_map(|choice| text.strip_prefix(choice));
        rest.map(|rest| *text = rest.trim_start()).is_some()
    }
    const MINUS: [&str; 3] = ["-", "−", "–"];
    if before.is_empty() && after.is_empty() {
        return Some((false, None));
    }
    // `EUR1` is a code, not an amount.
    if before.len() == 3 && before.bytes().all(|byte| byte.is_ascii_uppercase()) {
        return None;
    }
    let has_currency = take(&mut before, &CURRENCIES);
    let is_bracketed = take(&mut before, &["("]);
    let has_minus = !is_bracketed && !take(&mut before, &["+"]) && take(&mut before, &MINUS);
    let _ = has_currency || take(&mut before, &CURRENCIES) || take(&mut before, &["%"]);

    after = after.trim_start();
    let scale =
        SCALES.into_iter().find(|(suffix, _)| !after.starts_with("kr") && take(&mut after, &[suffix]));
    let has_unit = |after: &mut &str| take(after, &["%"]) || take(after, &CURRENCIES);
    let unit_is_inside = has_unit(&mut after);
    let is_closed = take(&mut after, &[")"]);
    let _ = unit_is_inside || has_unit(&mut after);
    let has_late_minus = !has_minus && !is_bracketed && take(&mut after, &MINUS);
    (before.is_empty() && after.is_empty() && is_bracketed == is_closed)
        .then_some((has_minus || is_bracketed || has_late_minus, scale.map(|(_, power)| power)))
}

/// `1,234,567`, or the Indian `12,34,567`, with one kind of mark throughout.
fn is_grouped(whole: &str, decimal: Decimal) -> bool {
    let Some(mark) = whole.chars().find(|&c| decimal.is_grouping(c)) else {
        return false;
    };
    let sizes: SmallVec<[usize; 8]> =
        whole.split(mark).map(|group| if is_digits(group) { group.len() } else { 0 }).collect();
    !whole.starts_with('0')
        && match sizes[..] {
            [first @ 1..=3, ref middle @ .., 3] => {
                middle.iter().all(|&size| size == 3) || (first < 3 && middle.iter().all(|&size| size == 2))
            }
            _ => false,
        }
}

/// What some cells tell of the decimal mark.
#[derive(Debug, Clone, Copy, Default)]
pub struct Evidence {
    pub numbers: usize,
    /// Cells that are numbers only with this mark, such as `1.5`.
    pub for_point: usize,
    pub for_comma: usize,
    /// Cells such as `1.234`, where the mark could also be grouping.
    unsure_points: usize,
    unsure_commas: usize,
}

impl Evidence {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut evidence = Self::default();
        for cell in cells {
            interrupt::check()?;
            evidence.add_cell(cell);
        }
        Ok(evidence)
    }

    /// Counts a cell, and tells whether it is a number at all.
    pub fn add_cell(&mut self, text: &str) -> bool {
        match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
            (None, None) => return false,
            (Some(_), None) => self.for_point += 1,
            (None, Some(_)) => self.for_comma += 1,
            (Some(point), Some(comma)) if point.abs() < comma.abs() => self.unsure_points += 1,
            (Some(point), Some(comma)) if point.abs() > comma.abs() => self.unsure_commas += 1,
            _ => {}
        }
        self.numbers += 1;
        true
    }

    /// The mark that most of the telling cells need.
    fn verdict(&self) -> Option<Decimal> {
        match (self.for_point, self.for_comma) {
            (0, 0) => None,
            (point, comma) if comma > point => Some(Decimal::Comma),
            _ => Some(Decimal::Point),
        }
    }

    /// The mark for a whole file. Where every mark is followed by three digits, the delimiter tells
    /// which custom the file keeps, and a warning names the `option` that overrules it.
    pub fn decide(&self, has_semicolons: bool, option: &str) -> (Decimal, Option<Error>) {
        let (decimal, example, meaning, other) = match self.verdict() {
            Some(decimal) => return (decimal, None),
            None if self.unsure_commas > 0 && has_semicolons => {
                (Decimal::Comma, "1,234", "a little over 1", '.')
            }
            None if self.unsure_commas > 0 => (Decimal::Point, "1,234", "over a thousand", ','),
            None if self.unsure_points > 0 && has_semicolons => {
                (Decimal::Point, "1.234", "a little over 1", ',')
            }
            None => return (Decimal::Point, None),
        };
        let message = format!(
            "nothing shows which mark is the decimal one, so a number like {example} is read as {meaning}; \
             if that is wrong, give {option}, '{other}'"
        );
        (decimal, Some(Error::new("fts:file:ambiguousDecimal", message)))
    }

    /// A column's own mark, where it is plain enough to overrule the rest of the file.
    pub fn firm_verdict(&self) -> Option<Decimal> {
        let marked = self.for_point + self.for_comma + self.unsure_points + self.unsure_commas;
        self.verdict().filter(|_| self.for_point.max(self.for_comma) * 2 > marked)
    }
}

impl Add for Evidence {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            numbers: self.numbers + other.numbers,
            for_point: self.for_point + other.for_point,
            for_comma: self.for_comma + other.for_comma,
            unsure_points: self.unsure_points + other.unsure_points,
            unsure_commas: self.unsure_commas + other.unsure_commas,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decorations_are_read() {
        for (text, want) in [
            ("$1,234.50", 1234.5),
            ("-$3", -3.0),
            ("$-3", -3.0),
            ("($1,200)", -1200.0),
            ("$ (12.5)", -12.5),
            ("(0.5%)", -0.5),
            ("+4.96 %", 4.96),
            ("−2", -2.0),
            ("12.5-", -12.5),
            ("65.59K", 65_590.0),
            ("1.1B", 1_100_000_000.0),
            ("2.5万", 25_000.0),
            ("12,34,567.8", 1_234_567.8),
            ("1'234.5", 1234.5),
            ("1\u{202f}234", 1234.0),
            ("Rs.5", 5.0),
            ("$.5", 0.5),
            ("12 kr", 12.0),
            ("-Inf", f64::NEG_INFINITY),
        ] {
            assert_eq!(parse(text, Decimal::Point), Some(want), "{text}");
        }
        for (text, want) in
            [("8.713,80", 8713.8), ("127,21M", 127_210_000.0), ("1,5E-3", 0.0015), ("3,2 €", 3.2)]
        {
            assert_eq!(parse(text, Decimal::Comma), Some(want), "{text}");
        }
    }

    #[test]
    fn near_misses_are_not_numbers() {
        for text in "1O5|EUR1|1,23|0,123|1,2345|1234,567|1.2.3|1 2|(5|5)|--5|-5-|(-5)|about 5|5 shares|1e|1e5K|2020-01|1,234 567|$|12:30".split('|') {
            assert_eq!(parse(text, Decimal::Point), None, "{text}");
        }
        assert_eq!(parse("1.5", Decimal::Comma), None);
    }
}
