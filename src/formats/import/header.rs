//! Picks the header among the rows above a table, and makes one name for each column.

use std::collections::HashSet;
use std::ops::Range;

use super::Delimiter;
use super::body::Body;
use super::grid::HEAD_ROWS;
use super::labels::joined;
use crate::formats::cell::aliases::{self, DateHint, Meaning};
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{is_digits, number};

/// What speaks for a row as the header, weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    names_dates_and_columns: bool,
    prices: usize,
    /// It has a name over most columns of numbers.
    covers: bool,
    names_the_dates: bool,
    has_empty_corner: bool,
    distinct: usize,
    words: usize,
    /// Of a series' code and its title, the code makes the better name.
    codes: usize,
}

impl Body<'_> {
    /// A name for each column, from the header and any row beside it that is above `start`.
    pub fn column_names(&self, header: usize, start: usize) -> Vec<String> {
        let mut names = self.names(header);
        if let Some(below) = self.lower_level(header, start) {
            let mut whole = self.under_groups(&self.names(below), &[header]);
            // The names of the dates and of any text are in the upper row.
            whole.resize(whole.len().max(names.len()), String::new());
            whole
                .iter_mut()
                .zip(names)
                .filter(|(own, _)| own.is_empty())
                .for_each(|(own, upper)| *own = upper);
            return whole;
        }
        let neighbours = [Some(header + 1), header.checked_sub(1), Some(header + 2), header.checked_sub(2)];
        self.qualify(&mut names, neighbours.into_iter().flatten().filter(|&row| row < start));
        names
    }

    /// Under a name that spans several columns, the row of their own names, as `High` and `Low` under `IBM`.
    fn lower_level(&self, header: usize, start: usize) -> Option<usize> {
        let below = Some(header + 1).filter(|&below| below < start && self.label(below).is_empty())?;
        let (upper, lower) = (self.names(header), self.names(below));
        let (groups, fields) = (self.over_numbers(&upper), self.over_numbers(&lower));
        let is_merged = self.grid.delimiter.is_none() && groups.windows(2).any(|pair| pair[0] == pair[1]);
        let are_fields = fields.len() == self.number_columns.len()
            && fields.iter().collect::<HashSet<_>>().len() > 1
            && (!self.has_numbers(below) || self.numbered_level(header).is_some());
        let spans = groups.len() < fields.len() || is_merged;
        (spans && are_fields && !groups.iter().any(|name| aliases::is_price(name))).then_some(below)
    }

    /// The row below the header, if it is one of numbers such as maturities that tell its names apart.
    pub fn numbered_level(&self, header: usize) -> Option<usize> {
        let below = Some(header + 1).filter(|&below| below < self.start && self.label(below).is_empty())?;
        let cells = |row| self.number_columns.iter().map(move |&column| self.grid.cell(row, column));
        let repeats = |row| cells(row).collect::<HashSet<_>>().len() < self.number_columns.len();
        (cells(below).all(is_digits) && repeats(header) && repeats(below)).then_some(below)
    }

    /// The row as names, each over its own column.
    fn names(&self, row: usize) -> Vec<String> {
        let mut names = self.grid.names(row, self.width);
        // Row names, and often the dates, have no name over them.
        let has_date_name =
            |at: usize| names.get(at).is_some_and(|name| aliases::date_hint(name) == DateHint::Is);
        let lacks_first = match self.anchor {
            0 => names.first().is_some_and(|name| !name.is_empty()) && !has_date_name(0),
            anchor => has_date_name(anchor - 1) && !has_date_name(anchor),
        };
        if self.grid.delimiter.is_some() && names.len() + 1 == self.width && lacks_first {
            names.insert(0, String::new());
        }
        if counts_up(names.iter().map(String::as_str)) {
            names.iter_mut().for_each(String::clear);
        }
        names
    }

    fn over_numbers<'a>(&self, names: &'a [String]) -> Vec<&'a str> {
        let names = self.number_columns.iter().filter_map(|&column| names.get(column));
        names.map(String::as_str).filter(|name| !name.is_empty()).collect()
    }

    /// The likeliest header among the last of `rows`; of equals, the nearest to the data.
    pub fn find_header(&self, rows: Range<usize>) -> Option<usize> {
        let merits = rows
            .clone()
            .rev()
            .take(HEAD_ROWS)
            .filter_map(|row| Some((self.merit(row, row + 1 == rows.end)?, row)));
        merits.max().map(|(_, row)| row)
    }

    /// `None` where the row cannot be the header.
    fn merit(&self, row: usize, is_last: bool) -> Option<Merit> {
        let names = self.names(row);
        let corner = names.get(self.anchor).map_or("", String::as_str);
        let over_numbers = self.over_numbers(&names);
        let count = |test: fn(&str) -> bool| over_numbers.iter().filter(|name| test(name)).count();
        let words = count(|name| !number::is_number(name) && DateText::new(name).is_none());
        let may_be_vague = is_last || aliases::meaning(corner) == Some(Meaning::Year);
        let needed_hint = if may_be_vague && words > 0 { DateHint::Mentions } else { DateHint::Is };
        let names_the_dates = aliases::date_hint(corner) >= needed_hint && !corner.ends_with(':');
        let is_as_wide = names.len() + 1 >= self.width || self.grid.delimiter.is_none();
        let has_empty_corner = self.grid.cell(row, self.anchor).is_empty();
        let merit = Merit {
            names_dates_and_columns: names_the_dates && words > 0,
            prices: count(|name| matches!(aliases::meaning(name), Some(Meaning::Price(_)))),
            covers: is_as_wide && over_numbers.len() * 2 > self.number_columns.len(),
            names_the_dates,
            has_empty_corner,
            distinct: over_numbers.iter().collect::<HashSet<_>>().len(),
            words,
            codes: if has_empty_corner { count(|name| !name.contains(' ')) } else { 0 },
        };
        let is_prose = self.grid.delimiter == Some(Delimiter::Spaces) && names.len() > self.width + 1;
        let is_header = match words {
            0 if self.grid.width(row) > 1 && counts_up(self.grid.cells(row)) => true,
            // Numbers as names are maturities, years or ticker codes.
            0 if corner.contains(|c: char| c.is_ascii_digit()) => false,
            0 => merit.covers && (names_the_dates || are_labels(corner, &over_numbers)),
            _ if is_prose => aliases::date_hint(corner) == DateHint::Is,
            _ => names_the_dates || merit.prices > 1 || merit.covers,
        };
        is_header.then_some(merit)
    }

    /// Where names repeat, the fewest neighbouring rows that tell them apart go before them: `IBM_Close`.
    fn qualify(&self, names: &mut [String], neighbours: impl Iterator<Item = usize>) {
        let is_distinct = |names: &[String]| {
            let over_numbers = self.over_numbers(names);
            over_numbers.iter().collect::<HashSet<_>>().len() == over_numbers.len()
        };
        if is_distinct(names) {
            return;
        }
        let is_heading = |&row: &usize| !self.has_numbers(row) || self.grid.cells(row).skip(1).all(is_digits);
        let rows: Vec<usize> = neighbours.filter(is_heading).collect();
        let pairs = (0..rows.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let pairs = pairs.map(|(a, b)| vec![rows[a].min(rows[b]), rows[a].max(rows[b])]);
        let mut choices =
            rows.iter().map(|&row| vec![row]).chain(pairs).map(|rows| self.under_groups(names, &rows));
        if let Some(joined) = choices.find(|joined| is_distinct(joined)) {
            names.clone_from_slice(&joined);
        }
    }

    /// The names, each after what `rows` have over its column.
    fn under_groups(&self, names: &[String], rows: &[usize]) -> Vec<String> {
        // A name over several columns is written only over the first.
        let (mut groups, mut own) = (vec![""; rows.len()], "");
        let mut whole = names.to_vec();
        for column in self.number_columns.iter().copied().filter(|&column| column < names.len()) {
            for (group, &row) in groups.iter_mut().zip(rows) {
                // The group may also be named over its own column of dates.
                let nearby = [column, column.saturating_sub(1)].map(|column| self.grid.cell(row, column));
                *group = nearby.into_iter().find(|cell| !cell.is_empty()).unwrap_or(group);
            }
            own = Some(names[column].as_str()).filter(|name| !name.is_empty()).unwrap_or(own);
            let usual = match aliases::find(own) {
                Some(aliases::Alias { meaning: Meaning::Price(usual), is_vague: false, .. }) => usual,
                _ => own,
            };
            whole[column] = groups.iter().rfold(usual.into(), |name: String, group| joined(group, &name));
        }
        whole
    }
}

fn are_labels(corner: &str, names: &[&str]) -> bool {
    let values: Vec<f64> = names.iter().filter_map(|name| number::parse_plain(name)).collect();
    let are_codes = corner.is_empty() && names.iter().all(|name| is_digits(name));
    are_codes || (values.len() > 2 && values.is_sorted_by(|a, b| a < b))
}

/// `0,1,2` is what a data frame without names calls its columns.
fn counts_up<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    names.enumerate().all(|(at, name)| name == at.to_string())
}
