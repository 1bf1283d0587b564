//! Years that are not counted from the Common Era: Japanese, Taiwanese (ROC) and Thai (Buddhist).

use std::ops::RangeInclusive;

use crate::calendar::TwoDigitYears;
use crate::calendar::tokens::Digits;

/// How a column counts years that name no era themselves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Era {
    Common,
    Roc,
    Buddhist,
}

/// Three digits, or four, are taken for such a year only here: from 1961, and from 1900.
pub const ROC_YEARS: RangeInclusive<u32> = 50..=135;
pub const BUDDHIST_YEARS: RangeInclusive<u32> = 2443..=2589;

impl Era {
    /// The words that go before a `'DateFormat'`.
    pub const PREFIXES: [(&str, Self); 2] = [("roc ", Self::Roc), ("buddhist ", Self::Buddhist)];

    pub fn prefix(self) -> &'static str {
        Self::PREFIXES.iter().find(|(_, era)| *era == self).map_or("", |(prefix, _)| prefix)
    }

    /// The era that a year can only be of.
    pub fn of(year: Digits) -> Self {
        match year.count {
            3 => Self::Roc,
            4 if BUDDHIST_YEARS.contains(&year.value) => Self::Buddhist,
            _ => Self::Common,
        }
    }

    /// The year of the Common Era.
    #[inline]
    pub fn year(self, year: Digits, short_years: TwoDigitYears) -> Option<i32> {
        let value = year.value as i32;
        Some(match (self, year.count) {
            (Self::Common, 2) => short_years.resolve(year.value),
            (Self::Roc, 2 | 3) if value > 0 => value + 1911,
            (Self::Buddhist, 2) => value + 2500 - 543,
            (Self::Buddhist, 4) if value >= 2400 => value - 543,
            (_, 4) => value,
            _ => return None,
        })
    }
}

/// The ways to write an era before its year, the year before its first, and how many years it may count.
/// Dates that were set before an era ended run on past its end.
const NAMED_ERAS: [(&[&str], u32, u32); 6] = [
    (&["明治", "明", "㍾", "M"], 1867, 45),
    (&["大正", "大", "㍽", "T"], 1911, 15),
    (&["昭和", "昭", "㍼", "S"], 1925, 99),
    (&["平成", "平", "㍻", "H"], 1988, 99),
    (&["令和", "令", "㋿", "R"], 2018, 99),
    (&["中華民國", "民國", "民国"], 1911, 199),
];

/// `H1.1.9` as `1989年1.9`, and `令和元年5月` as `2019年5月`; `None` for text that starts with no era.
pub fn in_common_era(date: &str) -> Option<String> {
    let (name, base, years) = NAMED_ERAS.iter().find_map(|(names, base, years)| {
        Some((names.iter().find(|name| date.starts_with(**name))?, base, years))
    })?;
    let rest = date[name.len()..].trim_start_matches([' ', '.']);
    let (year, rest) = match rest.strip_prefix('元') {
        Some(rest) => (1, rest),
        None => {
            let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            (digits.parse::<u32>().ok().filter(|year| (1..=*years).contains(year))?, rest)
        }
    };
    // A letter and two numbers may be a half-year (`H1.24`) or an amount (`R6.10`), so it takes three.
    let numbers = rest.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
    let is_date = !name.is_ascii() || rest.starts_with('年') || (numbers == 2 && !rest.contains([',', ' ']));
    is_date.then(|| format!("{}年{}", base + year, rest.trim_start_matches('年')))
}

const THAI_MONTHS: [[&str; 2]; 12] = [
    ["มกราคม", "ม.ค."],
    ["กุมภาพันธ์", "ก.พ."],
    ["มีนาคม", "มี.ค."],
    ["เมษายน", "เม.ย."],
    ["พฤษภาคม", "พ.ค."],
    ["มิถุนายน", "มิ.ย."],
    ["กรกฎาคม", "ก.ค."],
    ["สิงหาคม", "ส.ค."],
    ["กันยายน", "ก.ย."],
    ["ตุลาคม", "ต.ค."],
    ["พฤศจิกายน", "พ.ย."],
    ["ธันวาคม", "ธ.ค."],
];

pub fn is_thai(text: &str) -> bool {
    text.contains(|c| ('\u{e01}'..='\u{e5b}').contains(&c))
}

pub fn is_chinese(text: &str) -> bool {
    text.contains(|c| ('\u{4e00}'..='\u{9fff}').contains(&c))
}

/// `15 ก.ค. 67` as `2024年7月15`. Beside a Thai month, a year of two digits is a Buddhist one.
pub fn from_thai(date: &str) -> Option<String> {
    let (month, (day, year)) = (1..).zip(THAI_MONTHS).find_map(|(month, names)| {
        Some((month, names.into_iter().find_map(|name| date.split_once(name))?))
    })?;
    let year = year.trim_matches([' ', '-']).trim_start_matches("พ.ศ.").trim_start();
    let year = Digits { value: year.parse().ok()?, count: year.len() };
    let year = Era::Buddhist.year(year, TwoDigitYears::Pivot(0))?;
    Some(format!("{year}年{month}月{}", day.trim_matches([' ', '-'])))
}
