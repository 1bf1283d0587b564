//! Securities side by side, each with a column of dates of its own. A second date that is only an
//! attribute of the row, such as its settlement or expiry, starts no such block.

use std::collections::HashSet;
use std::ops::Range;

use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, DateHint, Meaning};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::{is_digits, number, spread};
use crate::formats::import::Options;
use crate::formats::import::grid::Grid;
use crate::formats::import::headings::{has_word, words};

pub struct Blocks {
    pub blocks: Vec<Block>,
    /// The first row that has a date and a number.
    pub start: usize,
    header: Option<usize>,
    /// Whether the names or the gaps show blocks, or else the dates must.
    pub is_evident: bool,
}

pub struct Block {
    pub columns: Range<usize>,
    pub date: usize,
}

/// What a date may be to its row, other than its time.
const ATTRIBUTES: &str = "settl* expir* exp matur* pay* paid record ex exdate exdiv* div* exit entry deliver* value \
    valuta* issue* report* releas* publi* updat* modif* creat* announc* declar* effective filing filed due \
    start* end* begin* open* close* next prev* last first from to local utc gmt recv received trade order \
    asof vintage realtime fixing reset roll high low peak trough fallig* verfall* echeance reglement venc* \
    liquid* scadenza 到期* 交割* 公告* 満期* 受渡*";
const DATE_WORDS: &str = "date dates datetime time timestamp day dt datum fecha data 日期 日付";
const HEAD_ROWS: usize = 40;

pub fn is_text_date(cell: &str) -> bool {
    DateText::new(cell).is_some()
}

/// What a heading says besides that it is over dates: the `BBB` of `BBB_date`.
fn tag(name: &str) -> String {
    let is_date_word = |word: &String| DATE_WORDS.split(' ').any(|own| own == word);
    let mut words = words(name);
    words.retain(|word| !is_date_word(word) && word != "unnamed");
    let tag = words.concat();
    let is_plain = aliases::date_hint(name) == DateHint::Is || (tag.len() < 3 && is_digits(&tag));
    if is_plain { String::new() } else { tag.strip_suffix("date").unwrap_or(&tag).to_owned() }
}

/// Takes the names of a date and of the column after it, and then those of the first date.
fn is_attribute([(own, own_next), (first, first_next)]: [(&str, &str); 2]) -> bool {
    let is_part = matches!(aliases::meaning(own), Some(Meaning::Year | Meaning::Month | Meaning::Day));
    let first_words = words(first);
    let is_new = |word: &String| has_word(word, ATTRIBUTES) && !first_words.contains(word);
    // `LOW_date, LOW_close` follows `HD_date, HD_close`.
    let field = |date: &str, next: &str| aliases::key(next).replacen(&tag(date), "", 1);
    let is_ticker = !tag(first).is_empty()
        && !has_word(first, ATTRIBUTES)
        && field(own, own_next) == field(first, first_next);
    (is_part && own != first) || (words(own).iter().any(is_new) && !is_ticker)
}

impl Blocks {
    pub fn find(grid: &Grid, options: &Options) -> Option<Self> {
        let from = options.header_row.map_or(0, |line| grid.rows_above(line + 1));
        let is_dated = |cell: &str| {
            is_text_date(cell) || options.date_style.as_ref().is_some_and(|style| style.read(cell).is_some())
        };
        let is_like = |cell: &str, is_named: bool| {
            let mut kinds = DateNumber::ALL.iter().filter(|kind| is_named || **kind == DateNumber::Packed);
            cell.len() >= 4 && kinds.any(|kind| kind.is_likely(cell, TwoDigitYears::Pivot(1950)))
        };
        let is_data = |&row: &usize| {
            grid.cells(row).any(number::is_number)
                && grid.cells(row).filter(|cell| !number::is_missing(cell)).count() > 1
                && grid.cells(row).any(|cell| is_dated(cell) || is_like(cell, true))
                && !grid.cells(row).any(|cell| aliases::date_hint(cell) == DateHint::Is)
        };
        let head = from..grid.rows().min(from + HEAD_ROWS);
        let first = head.clone().find(is_data)?;
        // A title may hold a date and a number too.
        let is_header = |&row: &usize| grid.cells(row).any(|cell| aliases::date_hint(cell) == DateHint::Is);
        let late_header = (0..head.end.min(first + 4)).find(is_header).filter(|&row| row > first);
        let start = late_header.map_or(Some(first), |row| (row..head.end).find(is_data))?;
        let width = (start.saturating_sub(1)..grid.rows().min(start + 4)).map(|row| grid.width(row)).max()?;
        if width < 4 {
            return None;
        }
        let names_dates =
            |&row: &usize| grid.cells(row).any(|cell| aliases::date_hint(cell) != DateHint::None);
        let header = match options.header_row {
            Some(0) => None,
            Some(_) => from.checked_sub(1),
            None => (start.saturating_sub(3)..start).rev().find(names_dates).or(start.checked_sub(1)),
        };
        let name = |column: usize| header.map_or("", |row| grid.cell(row, column));

        let rows = grid.rows() - start;
        let sample: Vec<usize> =
            (0..rows.min(3)).chain(spread(rows, 8)).chain([rows - 1]).map(|at| start + at).collect();
        let is_mostly = |column: usize, test: &dyn Fn(&str) -> bool| {
            let cells =
                sample.iter().map(|&row| grid.cell(row, column)).filter(|cell| !number::is_missing(cell));
            cells.clone().filter(|cell| test(cell)).count() * 2 > cells.count()
        };
        let holds_dates = |&column: &usize| {
            let is_named = aliases::date_hint(name(column)) == DateHint::Is
                || has_word(name(column), DATE_WORDS)
                || has_word(name(column), "year month");
            let is_date = |cell: &str| {
                is_dated(cell) || ((is_named || name(column).is_empty()) && is_like(cell, is_named))
            };
            is_mostly(column, &is_date)
                && (is_named || sample.iter().take(3).any(|&row| is_date(grid.cell(row, column))))
        };
        let dates: Vec<usize> = (0..width).filter(holds_dates).collect();
        if dates.len() < 2 {
            return None;
        }
        let is_blank = |column: usize| {
            name(column).is_empty() && sample.iter().all(|&row| grid.cell(row, column).is_empty())
        };
        let has_numbers = |mut columns: Range<usize>| {
            columns.any(|column| !dates.contains(&column) && is_mostly(column, &number::is_number))
        };

        // A block's date may be its last column, or follow its symbol.
        let mut own_dates = vec![dates[0]];
        let is_attribute =
            |date: usize| is_attribute([date, dates[0]].map(|date| (name(date), name(date + 1))));
        for &date in &dates[1..] {
            if has_numbers(own_dates[own_dates.len() - 1] + 1..date) && !is_attribute(date) {
                own_dates.push(date);
            }
        }
        let are_last = !has_numbers(own_dates.last()? + 1..width);
        if own_dates.len() < 2 || (are_last && !has_numbers(0..dates[0])) {
            return None;
        }
        let mut edges = vec![0];
        for pair in own_dates.windows(2) {
            let gap = (pair[0] + 1..pair[1])
                .rfind(|&column| is_blank(column) && (are_last || has_numbers(pair[0] + 1..column)));
            let has_lead = dates[0] > 0 && !name(0).is_empty() && name(pair[1] - dates[0]) == name(0);
            edges.push(match gap {
                Some(gap) if are_last || !has_numbers(gap..pair[1]) => gap + 1,
                _ if are_last => pair[0] + 1,
                _ if has_lead && pair[1] - dates[0] > pair[0] + 1 => pair[1] - dates[0],
                _ => pair[1],
            });
        }
        edges.push(width);
        let blocks =
            edges.windows(2).zip(own_dates).map(|(edges, date)| Block { columns: edges[0]..edges[1], date });
        let mut own = Self { blocks: blocks.collect(), start, header, is_evident: false };
        own.is_evident =
            own.blocks[1..].iter().all(|block| is_blank(block.columns.start - 1)) || own.have_own_names(grid);
        Some(own)
    }

    pub fn name<'g>(&self, grid: &'g Grid, column: usize) -> &'g str {
        self.header.map_or("", |row| grid.cell(row, column))
    }

    /// `Date, Gold, Date, Oil`; `A_date, Close, B_date, Close`; or `Date, A, B_date, B_close`.
    fn have_own_names(&self, grid: &Grid) -> bool {
        let fields = |block: &Block| -> Vec<String> {
            let others = block.columns.clone().filter(|&column| column != block.date);
            others.map(|column| aliases::key(self.name(grid, column))).filter(|key| !key.is_empty()).collect()
        };
        let date_name = |block: &Block| self.name(grid, block.date);
        let first = &self.blocks[0];
        let stem = |block: &Block| {
            aliases::key(date_name(block)).trim_end_matches(|c: char| c.is_ascii_digit()).to_owned()
        };
        let is_own = |block: &Block| {
            let (own, own_fields) = (tag(date_name(block)), fields(block));
            match own_fields.is_empty() {
                true => {
                    block.columns.len() == first.columns.len()
                        || block.columns.len() + 1 == first.columns.len()
                }
                false => {
                    stem(block) == stem(first)
                        || own_fields == fields(first)
                        || (!own.is_empty() && own_fields.iter().all(|field| field.contains(&own)))
                }
            }
        };
        self.blocks[1..].iter().all(is_own) || self.titles_above(grid).is_some()
    }

    /// The nearest row above the header that has different words over each block.
    fn titles_above(&self, grid: &Grid) -> Option<Vec<String>> {
        let offsets = self.blocks.iter().map(|block| block.columns.len()).min()?;
        let at = |row: usize, offset: usize| {
            let titles: Vec<&str> =
                self.blocks.iter().map(|block| grid.cell(row, block.columns.start + offset)).collect();
            let are_words = titles.iter().all(|title| !number::is_missing(title) && !is_text_date(title));
            (are_words && titles.iter().collect::<HashSet<_>>().len() == titles.len())
                .then(|| titles.into_iter().map(str::to_owned).collect())
        };
        (0..self.header?).rev().find_map(|row| (0..offsets).find_map(|offset| at(row, offset)))
    }

    pub fn titles(&self, grid: &Grid) -> Vec<String> {
        let of_heading = |block: &Block| {
            let name = self.name(grid, block.date);
            let is_date_word = |part: &&str| has_word(part, DATE_WORDS) && words(part).len() == 1;
            let parts: Vec<&str> = name.split([' ', '_', '.']).filter(|part| !is_date_word(part)).collect();
            if tag(name).is_empty() { String::new() } else { parts.join(" ") }
        };
        self.titles_above(grid).unwrap_or_else(|| self.blocks.iter().map(of_heading).collect())
    }

    /// With no sign in the names, each column must be a calendar: no date twice, and either a name of
    /// its own or a length of its own.
    pub fn are_calendars(&self, grid: &Grid) -> bool {
        let rows = || self.start..grid.rows();
        let has_date =
            |row: usize, block: &Block| grid.cell(row, block.date).contains(|c: char| c.is_ascii_digit());
        let is_empty = |row: usize, block: &Block| {
            block.columns.clone().all(|column| number::is_missing(grid.cell(row, column)))
        };
        let length =
            |block: &Block| rows().filter(|&row| !is_empty(row, block) && has_date(row, block)).count();
        let is_calendar = |block: &Block| {
            let mut seen = HashSet::new();
            let filled = rows().skip_while(|&row| is_empty(row, block));
            let mut later = filled.clone().skip_while(|&row| !is_empty(row, block));
            filled.take_while(|&row| !is_empty(row, block)).all(|row| seen.insert(grid.cell(row, block.date)))
                && !later.any(|row| is_text_date(grid.cell(row, block.date)))
        };
        let is_tagged = |block: &Block| {
            let name = self.name(grid, block.date);
            !tag(name).is_empty() && !has_word(name, ATTRIBUTES) && aliases::date_hint(name) != DateHint::None
        };
        let first = &self.blocks[0];
        let is_ticker = |block: &Block| {
            let name = self.name(grid, block.date);
            name.contains(&tag(name).to_uppercase()) && name.contains(char::is_lowercase)
        };
        let is_alike = |block: &Block| {
            is_tagged(block) && (block.columns.len() == first.columns.len() || is_ticker(block))
        };
        let are_alike =
            !has_word(self.name(grid, first.date), ATTRIBUTES) && self.blocks[1..].iter().all(is_alike);
        self.blocks.iter().all(is_calendar)
            && (are_alike || self.blocks.iter().any(|block| length(block) != length(first)))
    }
}
