//! Dates that are spread over a column of years and others: a quarter, a period, a month, a day.

use std::borrow::Cow;

use super::columns::Columns;
use super::headings::YearParts;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::date_shape::Length;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{is_digits, number, spread};

/// The columns that narrow a year down.
#[derive(Debug, Clone, Copy)]
pub struct DateParts {
    /// A column of months, quarters, weeks or days of the year.
    pub period: usize,
    /// What a plain number in that column counts.
    pub unit: Length,
    /// The day of the month.
    pub day: Option<usize>,
    is_fiscal: bool,
    /// Whether nothing but their values says what the columns are.
    pub is_guessed: bool,
}

/// So many of the first rows show how the columns count.
const HEAD: usize = 3000;

/// How the row of a whole year is labelled among its periods.
const WHOLE_YEAR: [&str; 14] = [
    "",
    "annual",
    "year",
    "yearly",
    "total",
    "average",
    "avg",
    "annualaverage",
    "annualtotal",
    "fullyear",
    "all",
    "jahr",
    "insgesamt",
    "全年",
];

/// A whole number, to which many programs add `.0`.
pub fn whole(cell: &str) -> Option<u32> {
    let digits = cell.strip_suffix(".0").unwrap_or(cell);
    digits.parse().ok().filter(|_| is_digits(digits))
}

/// The first rows that have the same cells in `keys` as the row before.
pub fn repeating_rows(columns: &Columns, keys: &[usize]) -> Vec<usize> {
    let repeats =
        |&row: &usize| keys.iter().all(|&key| (columns.cell)(row, key) == (columns.cell)(row - 1, key));
    (1..columns.rows.min(HEAD)).filter(repeats).collect()
}

/// The least and the greatest of a column that holds only whole numbers, and that moves one way while `keys` stay.
pub fn counts_within(columns: &Columns, keys: &[usize], column: usize) -> Option<(u32, u32)> {
    let value = |row| whole(&(columns.cell)(row, column));
    let rows = (0..columns.rows.min(HEAD)).chain(spread(columns.rows, 200));
    let values: Vec<u32> = rows.map(value).collect::<Option<_>>()?;
    let repeating = repeating_rows(columns, keys);
    let up = repeating.iter().filter(|&&row| values[row] > values[row - 1]).count();
    let down = repeating.iter().filter(|&&row| values[row] < values[row - 1]).count();
    ((up == 0) != (down == 0)).then_some((*values.iter().min()?, *values.iter().max()?))
}

impl DateParts {
    /// For a column of years.
    pub fn find(columns: &Columns, year: usize) -> Option<Self> {
        if YearParts::of(columns.names).is_some() {
            return None;
        }
        let name = aliases::key(&columns.names[year]);
        let is_fiscal = ["fiscal", "financial", "fy"].iter().any(|word| name.starts_with(word));
        let parts = |period, unit, day| Self { period, unit, day, is_fiscal, is_guessed: false };
        let named = |meaning| columns.names.iter().position(|name| aliases::meaning(name) == Some(meaning));
        let by_name = |meaning, unit| {
            named(meaning).map(|column| parts(column, unit, None)).filter(|parts| parts.fits(columns, year))
        };

        let is_year = aliases::named_length(&columns.names[year]) == Some(Length::Year);
        if let Some(month) = named(Meaning::Month).filter(|_| is_year && !is_fiscal) {
            let parts = parts(month, Length::Month, named(Meaning::Day));
            if aliases::meaning(&name) == Some(Meaning::Year) || parts.fits(columns, year) {
                return Some(parts);
            }
        }
        let by_label = || {
            let is_labelled = |&column: &usize| {
                let sample = columns.sample(column, 50);
                column != year
                    && sample.iter().filter(|cell| !number::is_number(cell) || cell.ends_with('M')).count()
                        * 2
                        > sample.len()
                    && sample.iter().any(|cell| *cell != sample[0])
            };
            let labelled = (0..columns.names.len()).filter(is_labelled);
            labelled.map(|column| parts(column, Length::Month, None)).find(|parts| parts.fits(columns, year))
        };
        let found = by_name(Meaning::DayOfYear, Length::Day)
            .or_else(|| by_name(Meaning::Week, Length::Week))
            .or_else(|| by_name(Meaning::Quarter, Length::Quarter))
            .or_else(by_label);
        found.or_else(|| Self::by_counting(columns, year).map(|parts| Self { is_fiscal, ..parts }))
    }

    /// Numbers that count up within each year: in a column named for periods or, with no header, in the next one.
    fn by_counting(columns: &Columns, year: usize) -> Option<Self> {
        let names = columns.names;
        let is_named = |name: &String| {
            matches!(&*aliases::key(name), "period" | "per" | "periode" | "periodo" | "q" | "m")
        };
        let period = if columns.has_header() { names.iter().position(is_named)? } else { year + 1 };
        let within = |keys: &[usize], column: usize| {
            let rises_with_the_year = || columns.has_header() || repeating_rows(columns, keys).len() > 1;
            (column + 1 < names.len() || columns.has_header())
                .then(|| counts_within(columns, keys, column))?
                .filter(|_| rises_with_the_year())
        };
        let day = Some(period + 1).filter(|&day| {
            !columns.has_header()
                && within(&[year, period], day).is_some_and(|(first, last)| first >= 1 && last <= 31)
        });
        let last = match within(&[year], period) {
            Some((1.., last)) => last,
            _ => {
                whole(&(columns.cell)(0, period)).filter(|month| day.is_some() && (1..=12).contains(month))?
            }
        };
        let unit = match last {
            ..=4 if day.is_none() && aliases::key(&names[period]) != "m" => Length::Quarter,
            ..=13 => Length::Month,
            14..=53 if day.is_none() => Length::Week,
            _ => return None,
        };
        let is_full =
            matches!(last, 4 | 12 | 52 | 53) && repeating_rows(columns, &[year]).len() + 1 < columns.rows;
        Some(Self { period, unit, day, is_fiscal: false, is_guessed: !is_full || !columns.has_header() })
    }

    /// Whether most rows make a date with these parts.
    fn fits(&self, columns: &Columns, year: usize) -> bool {
        let rows = spread(columns.rows, 50);
        let is_date =
            |&row: &usize| DateText::new(&self.text(columns, row, year)).is_some_and(|date| date.exists());
        rows.clone().filter(is_date).count() * 2 >= rows.count()
    }

    pub fn uses(&self, column: usize) -> bool {
        column == self.period || Some(column) == self.day
    }

    /// The row's date as one cell would write it.
    pub fn text(&self, columns: &Columns, row: usize, year: usize) -> String {
        let cell = |column| match (columns.cell)(row, column) {
            cell if cell.ends_with(".0") => Cow::Owned(cell[..cell.len() - 2].to_owned()),
            cell => cell,
        };
        let (year, period) = (cell(year), cell(self.period));
        let year = if self.is_fiscal && !year.contains("FY") { format!("FY{year}").into() } else { year };
        match (self.day, whole(&period), self.unit) {
            (Some(day), ..) => format!("{year}-{period}-{}", cell(day)),
            (_, Some(nth), Length::Day) => format!("{year}-{nth:03}"),
            (_, Some(nth), Length::Week) => format!("{year}-W{nth}"),
            (_, Some(nth), Length::Quarter) => format!("{year}-Q{nth}"),
            (_, Some(13), _) => format!("{year}-M13"),
            (_, None, _) if WHOLE_YEAR.contains(&aliases::key(&period).as_str()) => year.into(),
            _ => format!("{year}-{period}"),
        }
    }
}
