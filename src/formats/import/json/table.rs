//! A table in a document, or a part of one. Its cells are the document's nodes.

use std::collections::{HashMap, HashSet};

use super::document::{Document, Kind, Node};
use crate::base::{Result, interrupt, limits};
use crate::formats::cell::{number, spread};

/// Keys that say nothing of the value under them.
const GENERIC_KEYS: [&str; 12] = [
    "v",
    "y",
    "val",
    "value",
    "values",
    "data",
    "raw",
    "points",
    "datapoints",
    "series",
    "observations",
    "items",
];

pub fn is_generic(key: &str) -> bool {
    key.starts_with('$') || GENERIC_KEYS.iter().any(|own| own.eq_ignore_ascii_case(key))
}

/// How the document holds a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A list of objects.
    Records,
    /// A list of lists.
    Rows,
    /// A list for each column.
    Lists,
    /// An object with a key for each row.
    Keyed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// The keys of an object that has one for each row.
    Key,
    /// For each row of stacked tables, which one it is from.
    Symbol,
}

/// How sure it is that a column holds dates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Numbers that might be dates, under a name that does not say so.
    Weak,
    Firm,
}

#[derive(Debug, Clone)]
pub struct Column {
    /// The keys that lead to it, within its table.
    pub path: Vec<String>,
    pub cells: Vec<Node>,
    pub role: Role,
}

#[derive(Debug)]
pub struct Table {
    /// The keys that lead to it, from the node that is being searched.
    pub place: Vec<String>,
    pub start: Node,
    pub shape: Shape,
    pub rows: usize,
    /// There is at least one.
    pub columns: Vec<Column>,
    pub date: Option<(usize, Evidence)>,
    /// The lists beside it that have another length, each with that length.
    pub misfits: Vec<(String, usize)>,
}

impl Column {
    pub fn new(path: Vec<String>, cells: Vec<Node>) -> Self {
        Self { path, cells, role: Role::Value }
    }

    /// Some of the cells that are not null, in order and from all over.
    pub fn sample(&self, document: &Document) -> Vec<Node> {
        let step = self.cells.len().div_ceil(24).max(1);
        let first_filled =
            |cells: &[Node]| cells.iter().copied().find(|&cell| document.kind(cell) != Kind::Null);
        self.cells.chunks(step).filter_map(first_filled).collect()
    }

    pub fn has_numbers(&self, document: &Document) -> bool {
        let is_number =
            |cell| document.kind(cell) == Kind::Number || number::is_number(document.cell(cell).trim());
        self.role == Role::Value && self.sample(document).into_iter().any(is_number)
    }

    /// The last key that says anything.
    pub fn name(&self) -> &str {
        self.path.iter().rfind(|key| !is_generic(key)).or(self.path.last()).map_or("", String::as_str)
    }
}

impl Table {
    pub fn new(start: Node, shape: Shape, columns: Vec<Column>) -> Self {
        let rows = columns[0].cells.len();
        Self { place: Vec::new(), start, shape, rows, columns, date: None, misfits: Vec::new() }
    }

    /// What messages and `'Table'` call it.
    pub fn name(&self) -> String {
        if self.place.is_empty() { "$".into() } else { self.place.join(".") }
    }

    pub fn dates(&self) -> Option<&Column> {
        self.date.map(|(date, _)| &self.columns[date])
    }

    /// The columns but for the dates, keys and symbols.
    pub fn values(&self) -> impl Iterator<Item = &Column> {
        let is_value = |(at, column): &(usize, &Column)| {
            column.role == Role::Value && self.date.is_none_or(|(date, _)| date != *at)
        };
        self.columns.iter().enumerate().filter(is_value).map(|(_, column)| column)
    }

    pub fn has_numbers(&self, document: &Document) -> bool {
        self.values().any(|column| column.has_numbers(document))
    }

    /// As `has_numbers`, where what seem to be dates count too.
    pub fn has_any_number(&self, document: &Document) -> bool {
        self.columns.iter().any(|column| column.has_numbers(document))
    }

    pub fn is_nameless(&self) -> bool {
        self.columns.iter().all(|column| column.path.is_empty())
    }

    /// Whether it has fewer than three dates, as notes about a table may.
    pub fn is_slight(&self, document: &Document) -> bool {
        let Some(dates) = self.dates() else { return true };
        let mut seen = HashSet::new();
        !dates.cells.iter().any(|&cell| seen.insert(document.cell(cell)) && seen.len() == 3)
    }

    /// Makes its place a part of its columns' paths, for a table that becomes part of one further up.
    pub fn lifted(mut self) -> Self {
        for column in &mut self.columns {
            column.path.splice(..0, self.place.iter().cloned());
        }
        Self { place: Vec::new(), ..self }
    }

    pub fn transposed(&self) -> Self {
        let row = |row: usize| {
            Column::new(Vec::new(), self.columns.iter().map(|column| column.cells[row]).collect())
        };
        Self {
            place: self.place.clone(),
            ..Self::new(self.start, self.shape, (0..self.rows).map(row).collect())
        }
    }

    /// The column that tells its rows apart.
    fn key(&self) -> usize {
        let own = self.columns.iter().position(|column| column.role == Role::Key);
        own.or(self.date.map(|(date, _)| date)).unwrap_or(0)
    }

    /// Whether at least half of the shorter table's times are the other's too.
    pub fn overlaps(&self, other: &Self, document: &Document) -> bool {
        let (short, long) = if self.rows < other.rows { (self, other) } else { (other, self) };
        let times = &short.columns[short.key()].cells;
        let mut sought: HashSet<_> = spread(times.len(), 64).map(|row| document.cell(times[row])).collect();
        let count = sought.len();
        long.columns[long.key()].cells.iter().for_each(|&cell| _ = sought.remove(&document.cell(cell)));
        sought.len() * 2 <= count
    }

    /// Side by side, on all their keys. Where a key repeats, the first rows are paired, then the second.
    pub fn joined(tables: Vec<Self>, document: &Document) -> Result<Self> {
        let (start, shape, first_key) =
            (tables[0].start, tables[0].shape, &tables[0].columns[tables[0].key()]);
        let mut keys = Column { path: Vec::new(), cells: Vec::new(), role: first_key.role };
        let (mut rows_by_key, mut columns) = (HashMap::new(), Vec::new());
        for mut table in tables {
            let (own_keys, mut repeats) = (table.columns.remove(table.key()).cells, HashMap::new());
            let mut rows = Vec::with_capacity(own_keys.len());
            for key in own_keys {
                interrupt::check()?;
                let text = document.cell(key);
                let nth: &mut usize = repeats.entry(text.clone()).and_modify(|nth| *nth += 1).or_default();
                rows.push(*rows_by_key.entry((text, *nth)).or_insert_with(|| {
                    keys.cells.push(key);
                    keys.cells.len() - 1
                }));
            }
            columns.extend(table.lifted().columns.into_iter().map(|column| (column, rows.clone())));
        }

        let count = keys.cells.len();
        limits::room_for::<[Node; 4]>(count, columns.len())?;
        let placed = |(column, rows): (Column, Vec<usize>)| {
            let mut cells = vec![Node::ABSENT; count];
            rows.into_iter().zip(&column.cells).for_each(|(row, &cell)| cells[row] = cell);
            Column { cells, ..column }
        };
        Ok(Self::new(start, shape, [keys].into_iter().chain(columns.into_iter().map(placed)).collect()))
    }

    /// One below the other. Columns are paired by their paths, and those that share one by their order.
    pub fn stacked(tables: Vec<Self>) -> Result<Self> {
        let (start, shape, rows) =
            (tables[0].start, tables[0].shape, tables.iter().map(|table| table.rows).sum());
        let (mut columns, mut places, mut top) = (Vec::<Column>::new(), HashMap::new(), 0);
        let mut misfits = Vec::new();
        for table in tables {
            interrupt::check()?;
            let mut repeats = HashMap::new();
            for Column { path, cells, role } in table.columns {
                let identity = (path.clone(), role as u8);
                let nth: usize = *repeats.entry(identity.clone()).and_modify(|nth| *nth += 1).or_default();
                let at = *places.entry((identity, nth)).or_insert(columns.len());
                if at == columns.len() {
                    limits::room_for::<[Node; 4]>(rows, at + 1)?;
                    columns.push(Column { path, cells: vec![Node::ABSENT; rows], role });
                }
                columns[at].cells[top..][..cells.len()].copy_from_slice(&cells);
            }
            top += table.rows;
            misfits.extend(table.misfits);
        }
        Ok(Self { misfits, ..Self::new(start, shape, columns) })
    }
}
