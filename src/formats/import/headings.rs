//! What the text over a column says of a table's shape: its words, a date, or a part of a year.

use std::borrow::Cow;

use crate::calendar::{Timestamp, TwoDigitYears};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_text::{DateText, FieldOrder};
use crate::formats::cell::names::fold;
use crate::formats::cell::{aliases, is_digits, roles};

/// In lower case and without accents. `tradeID2` has three.
pub fn words(name: &str) -> Vec<String> {
    let runs = name.split(|c: char| !c.is_alphanumeric());
    runs.flat_map(roles::words_of).map(fold).collect()
}

/// Whether the name, or a word of it, is in a list. An entry that ends in `*` is a word's start.
pub fn has_word(name: &str, list: &str) -> bool {
    let is_listed = |word: &String| {
        let fits =
            |entry: &str| entry.strip_suffix('*').map_or(entry == word, |start| word.starts_with(start));
        list.split_whitespace().any(fits)
    };
    words(name).iter().any(is_listed) || is_listed(&aliases::key(name))
}

/// The date in a heading such as `2020`, `X2020`, `2020 [YR2020]`, `2023p`, `2024-T4` or `2024-03-31`.
pub fn date(heading: &str) -> Option<Cow<'_, str>> {
    if !heading.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let part_of_year = || {
        let (year, part) = match heading.split_at_checked(4).filter(|(year, _)| is_digits(year)) {
            Some(parts) => parts,
            None => {
                heading.split_at_checked(heading.len().checked_sub(4)?).map(|(part, year)| (year, part))?
            }
        };
        let is_worded = is_digits(year) && part.contains(char::is_alphabetic);
        Some(YearPart::named(part).filter(|_| is_worded)?.of_year(year).into())
    };
    without_marks(heading).map(Cow::Borrowed).or_else(part_of_year)
}

fn without_marks(heading: &str) -> Option<&str> {
    if DateText::new(heading).is_some() {
        return Some(heading);
    }
    let bare = heading.split(['[', '(', '*']).next()?.trim_end();
    let prefixes = ["FY", "CY", "YR", "X", "x", "Y", "F", "_"];
    let bare = prefixes.iter().find_map(|prefix| bare.strip_prefix(prefix)).unwrap_or(bare).trim_start();
    let suffixes = [".0", "年", "년", "p", "e", "f", "r", "P", "E", "F", "A"];
    let number = suffixes.iter().find_map(|suffix| bare.strip_suffix(suffix)).unwrap_or(bare).trim_end();
    let kinds = [DateNumber::Year, DateNumber::YearMonth, DateNumber::Packed];
    if is_digits(number) && kinds.iter().any(|kind| kind.is_likely(number, TwoDigitYears::Pivot(1950))) {
        return Some(number);
    }
    DateText::new(bare).map(|_| bare)
}

/// `3M`, `10Y` or `ON`, of which the first is also a number.
pub fn is_tenor(cell: &str) -> bool {
    let count = cell.strip_suffix(['D', 'W', 'M', 'Y', 'd', 'w', 'm', 'y']);
    count.is_some_and(|count| is_digits(count) && count.len() < 4)
        || matches!(cell, "ON" | "TN" | "SN" | "O/N")
}

/// A month, a quarter or a half-year.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct YearPart {
    /// Its length.
    months: u32,
    last_month: u32,
}

const QUARTER_WORDS: &str = "q t qtr quarter quartal trim trimestre kwartal kw 季度 四半期 분기 кв квартал";
const HALF_WORDS: &str = "h s half halbjahr hj sem semester semestre";
const ROMAN: [&str; 4] = ["i", "ii", "iii", "iv"];

impl YearPart {
    pub fn named(name: &str) -> Option<Self> {
        let mut words = words(name);
        words.retain(|word| !matches!(&**word, "st" | "nd" | "rd" | "th" | "er" | "e" | "º" | "第"));
        let number = |word: &str| {
            word.parse()
                .ok()
                .or_else(|| ROMAN.iter().position(|roman| *roman == word).map(|at| at as u32 + 1))
        };
        let length = |word: &str| {
            let lists = [(QUARTER_WORDS, 3), (HALF_WORDS, 6), ("m month 月 월", 1)];
            lists
                .into_iter()
                .find(|(list, _)| list.split(' ').any(|own| own == word))
                .map(|(_, months)| months)
        };
        let (months, nth): (u32, u32) = match &words[..] {
            [word] if is_digits(word) => (1, number(word)?),
            [word] => match number(word) {
                Some(nth) => (3, nth),
                None => {
                    let text = format!("{word} 2000");
                    let end = DateText::new(&text)?.resolve(FieldOrder::Unknown, TwoDigitYears::Pivot(1950));
                    (1, end.map(Timestamp::civil)?.month)
                }
            },
            [a, b] => length(a).zip(number(b)).or_else(|| length(b).zip(number(a)))?,
            _ => return None,
        };
        (1..=12 / months).contains(&nth).then(|| Self { months, last_month: nth * months })
    }

    /// This part of a year, as a date.
    pub fn of_year(self, year: &str) -> String {
        let nth = self.last_month / self.months;
        match self.months {
            1 => format!("{year}M{nth:02}"),
            3 => format!("{year}Q{nth}"),
            _ => format!("{year}H{nth}"),
        }
    }
}

/// The columns of a grid whose rows are years.
pub struct YearParts {
    pub columns: Vec<(usize, YearPart)>,
}

impl YearParts {
    /// The finest parts, where they are at least half of the names and each is there once.
    pub fn of(names: &[String]) -> Option<Self> {
        let all: Vec<_> =
            names.iter().enumerate().filter_map(|(at, name)| Some((at, YearPart::named(name)?))).collect();
        let months = all.iter().map(|(_, part)| part.months).min()?;
        let columns: Vec<_> = all.iter().copied().filter(|(_, part)| part.months == months).collect();
        let is_once =
            |(at, part): &(usize, YearPart)| columns.iter().all(|(other, own)| other == at || own != part);
        // `Q5` shows quintiles, and `M1` to `M3` are money.
        let is_numbered = |name: &String| name.contains(|c: char| c.is_ascii_digit());
        let stem = |name: &String| aliases::key(name).replace(|c: char| c.is_ascii_digit(), "");
        let first = &names[columns[0].0];
        let alike = names.iter().filter(|name| is_numbered(name) && stem(name) == stem(first)).count();
        let is_whole = columns.len() as u32 * months == 12;
        let is_enough = match is_numbered(first) {
            true => is_whole && (alike <= columns.len() || (alike == 13 && stem(first) == "m")),
            false => is_whole || (months == 1 && columns.len() >= 4),
        };
        (is_enough && all.len() * 2 >= names.len() && columns.iter().all(is_once)).then_some(Self { columns })
    }

    /// As from April to March.
    pub fn passes_new_year(&self) -> bool {
        self.new_year().is_some()
    }

    /// The first column after the turn of the year.
    fn new_year(&self) -> Option<usize> {
        let ends: Vec<u32> = self.columns.iter().map(|(_, part)| part.last_month).collect();
        let falls: Vec<usize> = (1..ends.len()).filter(|&at| ends[at] < ends[at - 1]).collect();
        let is_rotated = falls.len() == 1 && ends.len() > 2 && ends.last() < ends.first();
        is_rotated.then(|| falls[0])
    }

    /// How long before the end of a year each column ends. Quarters are those of that year, which may
    /// be fiscal; months are the calendar's.
    pub fn months_before(&self, last_month: u32) -> Vec<i64> {
        let turn = self.new_year();
        let lead = |(at, (_, part)): (usize, &(usize, YearPart))| {
            let end = if part.months == 1 { last_month } else { 12 };
            let lead = i64::from(end) - i64::from(part.last_month);
            turn.map_or(lead.rem_euclid(12), |turn| lead + if at < turn { 12 } else { 0 })
        };
        self.columns.iter().enumerate().map(lead).collect()
    }
}
