//! Securities side by side, each with a column of dates of its own. A second date that is only an
//! attribute of the row, such as its settlement or expiry, starts no such block.

use std::collections::HashSet;
use std::ops::Range;

use super::head::{DATE_WORDS, Head, is_text_date};
use crate::formats::cell::aliases::{self, DateHint, Meaning};
use crate::formats::cell::{is_digits, number};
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
        let head = Head::find(grid, options)?;
        let dates = head.date_columns();
        let &first = dates.first().filter(|_| dates.len() > 1)?;
        let has_numbers = |mut columns: Range<usize>| {
            columns.any(|column| !dates.contains(&column) && head.is_mostly(column, number::is_number))
        };
        let mut own_dates = vec![first];
        for &date in &dates[1..] {
            let names = [date, first].map(|date| (head.name(date), head.name(date + 1)));
            if has_numbers(own_dates[own_dates.len() - 1] + 1..date) && !is_attribute(names) {
                own_dates.push(date);
            }
        }

        // A block's date may be its last column, or follow its symbol.
        let are_last = !has_numbers(own_dates.last()? + 1..head.width);
        if own_dates.len() < 2 || (are_last && !has_numbers(0..first)) {
            return None;
        }
        let edge = |pair: &[usize]| {
            let (after, next) = (pair[0] + 1, pair[1]);
            let gap = (after..next).rfind(|&gap| head.is_blank(gap) && (are_last || has_numbers(after..gap)));
            let has_lead = first > 0 && !head.name(0).is_empty() && head.name(next - first) == head.name(0);
            match gap {
                Some(gap) if are_last || !has_numbers(gap..next) => gap + 1,
                _ if are_last => after,
                _ if has_lead && next - first > after => next - first,
                _ => next,
            }
        };
        let edges: Vec<usize> =
            [0].into_iter().chain(own_dates.windows(2).map(edge)).chain([head.width]).collect();

        let blocks =
            edges.windows(2).zip(own_dates).map(|(edges, date)| Block { columns: edges[0]..edges[1], date });
        let mut own =
            Self { blocks: blocks.collect(), start: head.start, header: head.header, is_evident: false };
        own.is_evident = own.blocks[1..].iter().all(|block| head.is_blank(block.columns.start - 1))
            || own.have_own_names(grid);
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
