//! Dates that are spread over a column of years and others: a quarter, a period, a month, a day.

use std::borrow::Cow;
use std::collections::HashSet;

use super::columns::Columns;
use super::headings::YearParts;
use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, DateHint, Meaning};
use crate::formats::cell::date_shape::Length;
use crate::formats::cell::date_text::{DateText, FieldOrder};
use crate::formats::cell::date_words::month;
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
    /// The month in which a fiscal year starts, for a column of months' names.
    first_month: Option<u32>,
    /// Whether nothing but their values says what the columns are.
    pub is_guessed: bool,
}

/// So many of the first rows show how the columns count.
const HEAD: usize = 3000;

/// How the row of a whole year is labelled among its periods.
const WHOLE_YEAR: &str =
    "annual year yearly total average avg annualaverage annualtotal fullyear all jahr insgesamt 全年";

/// Names that say no more than that a column holds some period.
const PERIODS: [&str; 7] = ["period", "per", "periode", "periodo", "zeitraum", "q", "m"];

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

/// Whether a column starts at 1 or above, and within a year moves only by one at a time.
fn cycles_within(columns: &Columns, year: usize, column: usize) -> bool {
    let value = |row| whole(&(columns.cell)(row, column)).unwrap_or(0);
    matches!(counts_within(columns, &[year], column), Some((1.., _)))
        && repeating_rows(columns, &[year]).into_iter().all(|row| value(row).abs_diff(value(row - 1)) <= 1)
}

/// The year in which a fiscal year ends.
fn last_year(label: &str) -> Option<i32> {
    let text = format!("FY{}", label.replace("FY", ""));
    Some(DateText::new(&text)?.resolve(FieldOrder::Unknown, TwoDigitYears::until_next_year())?.civil().year)
}

/// The month with which fiscal years start: where the year changes, or else the first of twelve.
fn first_month(columns: &Columns, year: usize, months: usize) -> Option<u32> {
    let read =
        |row: usize| Some((last_year(&(columns.cell)(row, year))?, month(&(columns.cell)(row, months))?));
    let rows: Vec<(i32, u32)> = (0..columns.rows.min(HEAD)).filter_map(read).collect();
    let follows = |earlier: u32, later: u32| earlier % 12 + 1 == later;
    let turn = rows.windows(2).find_map(|pair| {
        let (earlier, later) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        (earlier.0 + 1 == later.0 && follows(earlier.1, later.1)).then_some(later.1)
    });
    turn.or_else(|| {
        let (&(_, first), &(_, last)) = (rows.first()?, rows.get(11)?);
        Some(if follows(first, rows[1].1) { first } else { last })
            .filter(|_| follows(last, first) || follows(first, last))
    })
}

impl DateParts {
    fn new(period: usize, unit: Length, day: Option<usize>) -> Self {
        Self { period, unit, day, is_fiscal: false, first_month: None, is_guessed: false }
    }

    /// For a column of years.
    pub fn find(columns: &Columns, year: usize) -> Option<Self> {
        if YearParts::of(columns.names).is_some() {
            return None;
        }
        let name = aliases::key(&columns.names[year]);
        let is_fiscal = ["fiscal", "financial", "fy"].iter().any(|word| name.starts_with(word))
            || columns.sample(year, 50).iter().all(|cell| cell.contains(['-', '–', '/', 'Y']));
        let named = |meaning, short: &str| {
            let names = || columns.names.iter();
            let by_meaning = names().position(|name| aliases::meaning(name) == Some(meaning));
            by_meaning.or_else(|| names().position(|name| !short.is_empty() && aliases::key(name) == short))
        };
        let by_name = |meaning, unit| {
            let parts = Self { is_fiscal, ..Self::new(named(meaning, "")?, unit, None) };
            parts.fits(columns, year).then_some(parts)
        };

        if let Some(month) = named(Meaning::Month, "mm") {
            let first_month = is_fiscal.then(|| first_month(columns, year, month)).flatten();
            let parts =
                Self { is_fiscal, first_month, ..Self::new(month, Length::Month, named(Meaning::Day, "dd")) };
            // Under these names, a month that cannot be read is an error.
            let is_plain = !is_fiscal
                && aliases::meaning(&name) == Some(Meaning::Year)
                && named(Meaning::Month, "").is_some();
            if is_plain || ((!is_fiscal || first_month.is_some()) && parts.fits(columns, year)) {
                return Some(parts);
            }
        }
        // With one row a year, a month or a week is a measurement, such as that of the year's high.
        let mut years = HashSet::new();
        (0..columns.rows).find(|&row| !years.insert((columns.cell)(row, year)))?;
        (by_name(Meaning::DayOfYear, Length::Day))
            .or_else(|| by_name(Meaning::Week, Length::Week))
            .or_else(|| by_name(Meaning::Quarter, Length::Quarter))
            .or_else(|| by_name(Meaning::HalfYear, Length::HalfYear))
            .or_else(|| {
                (0..columns.names.len()).find_map(|column| Self::by_labels(columns, year, column, is_fiscal))
            })
            .or_else(|| {
                // Such as `quarter_num`. Unlike `sales per week`, it counts up within each year.
                (0..columns.names.len()).find_map(|column| {
                    let unit =
                        aliases::named_length(&columns.names[column]).filter(|&unit| unit < Length::Year)?;
                    let parts = Self { is_fiscal, ..Self::new(column, unit, None) };
                    (cycles_within(columns, year, column) && parts.fits(columns, year)).then_some(parts)
                })
            })
            .or_else(|| Self::by_counting(columns, year).map(|parts| Self { is_fiscal, ..parts }))
    }

    /// Labels such as `M01`, `Q1` and `May`. Since `M1` could be money and `Q1` a quartile, they count
    /// only under a fitting name, or where they fill a year.
    fn by_labels(columns: &Columns, year: usize, column: usize, is_fiscal: bool) -> Option<Self> {
        let name = &columns.names[column];
        if column == year || columns.sample(column, 8).iter().all(|cell| number::is_number(cell)) {
            return None;
        }
        let rows = (0..columns.rows.min(HEAD)).chain(spread(columns.rows, 50));
        let labels: HashSet<Cow<str>> = rows.map(|row| (columns.cell)(row, column)).collect();
        let are_most =
            |test: fn(&str) -> bool| labels.iter().filter(|label| test(label)).count() * 2 > labels.len();
        if labels.len() < 2 || are_most(number::is_number) || aliases::meaning(name) == Some(Meaning::Symbol)
        {
            return None;
        }
        let is_named = aliases::date_hint(name) != DateHint::None || PERIODS.contains(&&*aliases::key(name));
        let is_sure = is_named || are_most(|label| month(label).is_some());
        let unit = match labels.len() {
            4 | 5 if are_most(|label| label.starts_with('Q')) => Length::Quarter,
            12 | 13 => Length::Month,
            52 | 53 => Length::Week,
            _ => is_sure.then_some(Length::Month)?,
        };
        let first_month = is_fiscal.then(|| first_month(columns, year, column)).flatten();
        let parts = Self { is_fiscal, first_month, is_guessed: !is_sure, ..Self::new(column, unit, None) };
        parts.fits(columns, year).then_some(parts)
    }

    /// Numbers that count up within each year: in a column named for periods or, with no header, in the next one.
    fn by_counting(columns: &Columns, year: usize) -> Option<Self> {
        let (names, has_header) = (columns.names, columns.has_header());
        let is_named = |name: &String| PERIODS.contains(&&*aliases::key(name));
        let period = if has_header { names.iter().position(is_named)? } else { year + 1 };
        // With no header, some column must be left for the values.
        let within = |keys: &[usize], column: usize| {
            (has_header || column + 1 < names.len()).then(|| counts_within(columns, keys, column))?
        };
        let day = Some(period + 1)
            .filter(|&day| !has_header && matches!(within(&[year, period], day), Some((1.., ..=31))));
        let last = match within(&[year], period) {
            Some((1.., last)) => last,
            _ => day
                .and_then(|_| whole(&(columns.cell)(0, period)))
                .filter(|month| (1..=12).contains(month))?,
        };
        let unit = match last {
            ..=4 if day.is_none() && aliases::key(&names[period]) != "m" => Length::Quarter,
            ..=13 => Length::Month,
            14..=53 if day.is_none() => Length::Week,
            _ => return None,
        };
        let has_two_years = repeating_rows(columns, &[year]).len() + 1 < columns.rows.min(HEAD);
        let is_sure = has_header && has_two_years && matches!(last, 4 | 12 | 13 | 52 | 53);
        Some(Self { is_guessed: !is_sure, ..Self::new(period, unit, day) })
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
        let year = match self.first_month.zip(month(&period)) {
            Some((first, own)) => last_year(&year)
                .map_or(year, |last| (last - i32::from(first > 1 && own >= first)).to_string().into()),
            None if self.is_fiscal && !year.contains("FY") => format!("FY{year}").into(),
            None => year,
        };
        let is_whole_year =
            || WHOLE_YEAR.split(' ').any(|word| word == aliases::key(&period)) || number::is_missing(&period);
        match (self.day, whole(&period), self.unit) {
            (Some(day), ..) => format!("{year}-{period}-{}", cell(day)),
            (_, Some(nth), Length::Day) => format!("{year}-{nth:03}"),
            (_, Some(nth), Length::Week) => format!("{year}-W{nth}"),
            (_, Some(nth), Length::Quarter) => format!("{year}-Q{nth}"),
            (_, Some(nth), Length::HalfYear) => format!("{year}-H{nth}"),
            (_, Some(13), _) => format!("{year}-M13"),
            (_, None, _) if is_whole_year() => year.into(),
            _ => format!("{year}-{period}"),
        }
    }
}
