//! Which column of a table seems to hold its dates. How they are read is settled later, on the grid.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashSet;

use super::document::{Document, Kind, Node};
use super::table::{Column, Evidence, Role, Table};
use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, DateHint};
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::number;
use crate::formats::import::{Choice, Options};

#[derive(Clone, Copy)]
pub struct Dating<'a> {
    pub document: &'a Document<'a>,
    pub options: &'a Options,
    pub years: TwoDigitYears,
}

impl Dating<'_> {
    pub fn dated(self, table: Table) -> Table {
        Table { date: self.date_of(&table), ..table }
    }

    pub fn date_of(self, table: &Table) -> Option<(usize, Evidence)> {
        let merit = |(at, column): (usize, &Column)| {
            let evidence = self.evidence(column, at == 0)?;
            let distinct = column.sample(self.document).into_iter().map(|cell| self.document.cell(cell));
            let hint =
                if column.role == Role::Key { DateHint::Is } else { aliases::date_hint(column.name()) };
            Some((evidence, hint, distinct.collect::<HashSet<_>>().len(), Reverse(at)))
        };
        let best = table.columns.iter().enumerate().filter_map(merit).max();
        best.map(|(evidence, .., Reverse(at))| (at, evidence))
    }

    pub fn evidence(self, column: &Column, is_first: bool) -> Option<Evidence> {
        let (name, sample) = (column.name(), column.sample(self.document));
        if sample.iter().any(|&cell| self.document.is_nested(cell)) || column.role == Role::Symbol {
            return None;
        }
        let cells: Vec<Cow<str>> = sample.iter().map(|&cell| self.document.cell(cell)).collect();
        let mostly = |test: &dyn Fn(&str) -> bool| {
            cells.iter().filter(|cell| test(cell.trim())).count() * 2 > cells.len()
        };
        let is_chosen =
            matches!(&self.options.date_column, Some(Choice::Name(own)) if own.eq_ignore_ascii_case(name));
        if is_chosen || mostly(&|cell| self.is_text_date(cell)) {
            return Some(Evidence::Firm);
        }

        let is_like = |cell: &str, test: fn(DateNumber) -> bool| {
            DateNumber::ALL.into_iter().any(|kind| test(kind) && kind.is_likely(cell, self.years))
        };
        let are_distinctive = || mostly(&|cell| is_like(cell, DateNumber::is_distinctive));
        let is_worded = |cell: &str| cell.contains(|c: char| c.is_ascii_digit()) && !number::is_number(cell);
        let numbers: Vec<f64> = cells.iter().filter_map(|cell| number::parse_plain(cell)).collect();
        let runs_one_way = numbers.is_sorted() || numbers.iter().rev().is_sorted();
        match aliases::date_hint(name) {
            _ if aliases::is_price(name) => None,
            DateHint::Is | DateHint::Mentions if mostly(&|cell| is_like(cell, |_| true)) => {
                Some(Evidence::Firm)
            }
            DateHint::Is if mostly(&is_worded) => Some(Evidence::Firm),
            _ if matches!(name, "" | "x" | "index") && is_first && are_distinctive() => Some(Evidence::Firm),
            _ if name.is_empty() && are_distinctive() => Some(Evidence::Weak),
            _ if !runs_one_way => None,
            _ => (are_distinctive()
                || mostly(&|cell| {
                    is_like(cell, |kind| matches!(kind, DateNumber::Year | DateNumber::YearMonth))
                }))
            .then_some(Evidence::Weak),
        }
    }

    pub fn is_text_date(self, cell: &str) -> bool {
        let is_given = || self.options.date_style.as_ref().is_some_and(|style| style.read(cell).is_some());
        number::parse_plain(cell).is_none() && (DateText::new(cell).is_some() || is_given())
    }

    /// Whether most of an object's keys are dates or whole numbers, and so name rows and not fields.
    pub fn has_row_keys(self, node: Node) -> bool {
        let keys = self.document.members(node).take(40).map(|(key, _)| self.document.cell(key));
        let is_row_key = |key: &str| {
            key.contains(|c: char| c.is_ascii_digit())
                && (number::parse_plain(key).is_some_and(|x| x.fract() == 0.0 || x > 1e8)
                    || self.is_text_date(key))
        };
        keys.clone().filter(|key| is_row_key(key)).count() * 2 > keys.count()
    }

    /// Whether a list holds dates, or an object is keyed by them.
    pub fn holds_dates(self, node: Node, name: &str) -> bool {
        let column = match self.document.kind(node) {
            Kind::List => Column::new(vec![name.into()], self.document.items(node).take(24).collect()),
            _ if !self.has_row_keys(node) => return false,
            _ => Column::new(Vec::new(), self.document.members(node).take(24).map(|(key, _)| key).collect()),
        };
        self.evidence(&column, true)
            .is_some_and(|evidence| evidence == Evidence::Firm || column.cells.len() > 1)
    }
}
