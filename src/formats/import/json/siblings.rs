//! Puts together the tables that the members of one object, or the items of one list, have given.

use std::collections::{HashMap, HashSet};

use super::dating::Dating;
use super::document::Node;
use super::headers::name_matrices;
use super::table::{Column, Evidence, Role, Shape, Table, is_generic};
use crate::base::{Result, interrupt};
use crate::formats::cell::aliases;

pub struct Found {
    /// The key or the name of the member that it is in, if that has any.
    pub label: Node,
    pub table: Table,
}

#[derive(Clone, Copy)]
pub struct Siblings<'a> {
    pub dating: Dating<'a>,
    /// Whether the labels surely name different things, and not the pages of one.
    pub are_names: bool,
    pub joins: bool,
}

/// What tables must share to become one.
#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    /// Each is one column of values under keys that are dates, or that are not.
    KeyedColumn(bool),
    /// Each is dates and one value that has no name of its own.
    Pairs,
    /// The path of the dates, and the width of a table with no names.
    Columns(Vec<String>, usize),
}

impl Siblings<'_> {
    pub fn put_together(self, found: Vec<Found>) -> Result<Vec<Table>> {
        let (mut groups, mut places, mut tables) = (Vec::<Vec<Found>>::new(), HashMap::new(), Vec::new());
        for own in found {
            interrupt::check()?;
            let Some(likeness) = self.likeness(&own.table) else {
                tables.push(self.placed(own));
                continue;
            };
            let at = *places.entry((likeness, own.table.place.clone())).or_insert(groups.len());
            groups.resize_with(groups.len().max(at + 1), Vec::new);
            groups[at].push(own);
        }
        for group in groups {
            tables.extend(self.combined(group)?);
        }

        tables.sort_by_key(|table| table.start);
        name_matrices(&mut tables, self.dating);
        Ok(self.with_columns_gathered(self.with_lists_paired(tables)))
    }

    /// The table as it is seen from above its member.
    fn placed(self, Found { label, mut table }: Found) -> Table {
        if label != Node::ABSENT {
            table.place.insert(0, self.dating.document.cell(label).into_owned());
        }
        table
    }

    fn likeness(self, table: &Table) -> Option<Likeness> {
        let is_one_value = table.columns.len() == 2;
        if table.shape == Shape::Keyed && is_one_value && table.is_nameless() && table.place.is_empty() {
            return Some(Likeness::KeyedColumn(
                self.dating.evidence(&table.columns[0], true) == Some(Evidence::Firm),
            ));
        }
        let dates = table.dates().filter(|_| self.joins && table.has_numbers(self.dating.document))?;
        if is_one_value && table.values().all(|column| column.path.iter().all(|key| is_generic(key))) {
            return Some(Likeness::Pairs);
        }
        Some(Likeness::Columns(dates.path.clone(), if table.is_nameless() { table.columns.len() } else { 0 }))
    }

    fn combined(self, group: Vec<Found>) -> Result<Vec<Table>> {
        let document = self.dating.document;
        let first = &group[0].table;
        let is_one_value = !matches!(self.likeness(first), Some(Likeness::Columns(..)));
        let paths: HashSet<Vec<String>> = first.values().map(|column| column.path.clone()).collect();
        let is_alike = |own: &Found| {
            let shared = own.table.values().filter(|column| paths.contains(&column.path)).count();
            is_one_value
                || shared * 2 > own.table.values().count().max(paths.len())
                || (shared > 0 && !self.are_names)
        };
        let (alike, others): (Vec<_>, Vec<_>) = group.into_iter().partition(is_alike);
        let apart = |found: Vec<Found>| found.into_iter().map(|own| self.placed(own));
        let [first, second, ..] = &alike[..] else {
            return Ok(apart(alike).chain(apart(others)).collect());
        };

        let (place, overlap) = (first.table.place.clone(), first.table.overlaps(&second.table, document));
        let has_labels = alike.iter().all(|own| own.label != Node::ABSENT);
        let whole = if !(overlap || (has_labels && self.are_names)) {
            Table { place, ..Table::stacked(alike.into_iter().map(|own| own.table).collect())? }
        } else if is_one_value && !self.has_wanted_symbol(&alike) {
            Table::joined(apart(alike).collect(), document)?
        } else if has_labels {
            Table { place, ..Table::stacked(alike.into_iter().map(with_symbol).collect())? }
        } else {
            return Ok(apart(alike).chain(apart(others)).collect());
        };
        Ok([self.dating.dated(whole)].into_iter().chain(apart(others)).collect())
    }

    fn has_wanted_symbol(self, found: &[Found]) -> bool {
        let is_label = |symbol: &String| {
            found.iter().any(|own| self.dating.document.cell(own.label).eq_ignore_ascii_case(symbol))
        };
        self.dating.options.symbols.iter().any(is_label)
    }

    /// Lists of one length that are members of one object are the columns of a table.
    fn with_lists_paired(self, tables: Vec<Table>) -> Vec<Table> {
        let (mut paired, mut places) = (Vec::<Table>::new(), HashMap::new());
        for table in tables {
            let is_list = table.shape == Shape::Lists && table.is_nameless() && table.place.len() == 1;
            let at = if is_list { *places.entry(table.rows).or_insert(paired.len()) } else { paired.len() };
            let table = if is_list { table.lifted() } else { table };
            match paired.get_mut(at) {
                Some(first) => first.columns.extend(table.columns),
                None => paired.push(table),
            }
        }
        for at in places.into_values() {
            paired[at].date = self.dating.date_of(&paired[at]);
        }
        paired
    }

    /// A list of dates takes in the columns of its length that have none, wherever they lie.
    fn with_columns_gathered(self, mut tables: Vec<Table>) -> Vec<Table> {
        let document = self.dating.document;
        let evidence = |table: &Table| table.date.map(|(_, evidence)| evidence);
        let is_open = |table: &Table| {
            table.date.is_some() && (table.shape == Shape::Lists || !table.has_numbers(document))
        };
        let merit =
            |table: &Table| is_open(table).then(|| (evidence(table), table.place.is_empty(), table.rows));
        let best = tables.iter().filter_map(merit).max();
        let mut holders = (0..tables.len()).filter(|&at| best.is_some() && merit(&tables[at]) == best);
        let (Some(at), None) = (holders.next(), holders.next()) else { return tables };

        let mut holder = tables.remove(at);
        let is_list = |table: &Table| {
            table.shape == Shape::Lists
                && evidence(table) < evidence(&holder)
                && table.has_any_number(document)
        };
        // Records and rows of the right length may be chance, so they count only where nothing else does.
        let is_bare = !holder.has_numbers(document)
            && !tables.iter().any(|own| own.rows == holder.rows && is_list(own));
        let is_loose = |table: &Table| {
            is_list(table)
                || (is_bare
                    && table.date.is_none()
                    && table.shape != Shape::Keyed
                    && table.has_numbers(document))
        };
        let (loose, mut tables): (Vec<_>, Vec<_>) = tables.into_iter().partition(is_loose);
        for table in loose {
            if table.rows == holder.rows {
                holder = Table { shape: Shape::Lists, ..holder.lifted() };
                holder.columns.extend(table.lifted().columns);
                continue;
            }
            let is_meant = |column: &&Column| {
                table.rows.abs_diff(holder.rows) * 2 <= holder.rows || aliases::is_price(column.name())
            };
            for column in table
                .columns
                .iter()
                .filter(is_meant)
                .filter(|_| holder.misfits.len() < 10)
                .collect::<Vec<_>>()
            {
                let name = if column.path.is_empty() { table.name() } else { column.name().into() };
                if table.shape != Shape::Records && holder.misfits.iter().all(|(own, _)| *own != name) {
                    holder.misfits.push((name, table.rows));
                }
            }
            tables.push(table);
        }
        tables.push(holder);
        tables
    }
}

fn with_symbol(Found { label, mut table }: Found) -> Table {
    table.columns.push(Column { path: Vec::new(), cells: vec![label; table.rows], role: Role::Symbol });
    table
}
