//! Names the columns of a list of lists from a list of names near it.

use std::collections::{HashMap, HashSet};

use super::dating::Dating;
use super::document::{Document, Kind};
use super::table::{Role, Shape, Table};
use crate::formats::cell::aliases;

/// What the key of a list of names may hold, best first.
const LIST_WORDS: [&str; 11] =
    ["col", "field", "head", "schema", "name", "label", "key", "symbol", "ticker", "series", "index"];
/// The keys of a column's name, where an object describes each column.
const NAME_KEYS: [&str; 7] = ["name", "field", "id", "key", "label", "title", "text"];

/// A list of names that is used is no table any more.
pub fn name_matrices(tables: &mut Vec<Table>, dating: Dating) {
    let document = dating.document;
    let is_matrix =
        |table: &Table| table.shape == Shape::Rows && table.is_nameless() && table.has_numbers(document);
    if !tables.iter().any(is_matrix) {
        return;
    }
    turn_to_dates(tables, &is_matrix, dating);

    let mut by_width: HashMap<usize, (usize, usize, Vec<String>)> = HashMap::new();
    for (at, table) in tables.iter().enumerate() {
        if let Some((rank, names)) = as_names(table, document)
            && by_width.get(&names.len()).is_none_or(|&(best, ..)| rank < best)
        {
            by_width.insert(names.len(), (rank, at, names));
        }
    }
    let mut used = HashSet::new();
    for table in tables.iter_mut().filter(|table| is_matrix(table)) {
        let width = table.columns.iter().filter(|column| column.role == Role::Value).count();
        // The dates may have no name.
        let without_dates = || {
            by_width.get(&(width - 1)).filter(|(rank, ..)| *rank < 3 && matches!(table.date, Some((0, _))))
        };
        if let Some((_, at, names)) = by_width.get(&width).or_else(without_dates) {
            let columns = table.columns.iter_mut().filter(|column| column.role == Role::Value);
            columns
                .skip(width - names.len())
                .zip(names)
                .for_each(|(column, name)| column.path = vec![name.clone()]);
            table.date = dating.date_of(table);
            used.insert(*at);
        }
    }
    let mut places = 0..;
    tables.retain(|_| places.next().is_some_and(|at| !used.contains(&at)));
}

/// A matrix may have a column for each of the dates beside it, and not a row.
fn turn_to_dates(tables: &mut [Table], is_matrix: &dyn Fn(&Table) -> bool, dating: Dating) {
    let is_dates = |table: &&Table| {
        table.shape == Shape::Lists
            && table.columns.len() == 1
            && dating.holds_dates(table.start, &last_key(table))
    };
    let Some((count, are_columns)) =
        tables.iter().find(is_dates).map(|dates| (dates.rows, last_key(dates) == "columns"))
    else {
        return;
    };
    for table in tables.iter_mut().filter(|table| is_matrix(table) && table.date.is_none()) {
        if table.columns.len() == count && (table.rows != count || are_columns) {
            *table = table.transposed();
        }
    }
}

fn last_key(table: &Table) -> String {
    table.columns[0]
        .path
        .last()
        .filter(|_| table.shape == Shape::Lists)
        .or(table.place.last())
        .map_or(String::new(), |key| aliases::key(key))
}

/// The names that a table lists, with how little speaks for them.
fn as_names(table: &Table, document: &Document) -> Option<(usize, Vec<String>)> {
    let key = last_key(table);
    if key.contains("type") || table.date.is_some() {
        return None;
    }
    let text = |column: usize, row: usize| document.cell(table.columns[column].cells[row]).into_owned();
    let is_text = |column: &usize| {
        table.columns[*column]
            .cells
            .iter()
            .all(|&cell| document.kind(cell) == Kind::Text || (key == "columns" && !document.is_nested(cell)))
    };
    let all = 0..table.columns.len();
    let names: Vec<String> = match table.shape {
        // pandas lists the levels of each name.
        Shape::Rows if key == "columns" && all.clone().all(|column| is_text(&column)) => {
            let levels = |row| all.clone().map(|column| text(column, row)).collect::<Vec<_>>().join("', '");
            (0..table.rows).map(|row| format!("('{}')", levels(row))).collect()
        }
        Shape::Rows | Shape::Keyed => return None,
        Shape::Lists | Shape::Records => {
            let named = |key: &&str| {
                all.clone()
                    .filter(is_text)
                    .find(|&column| table.columns[column].name().eq_ignore_ascii_case(key))
            };
            let column = if table.shape == Shape::Lists {
                Some(0).filter(is_text)
            } else {
                NAME_KEYS.iter().find_map(named)
            }?;
            (0..table.rows).map(|row| text(column, row)).collect()
        }
    };
    let are_usual = table.rows <= 1000
        && names
            .iter()
            .any(|name| aliases::is_price(name) || aliases::date_hint(name) == aliases::DateHint::Is);
    let rank =
        LIST_WORDS.iter().position(|word| key.contains(word)).or(are_usual.then_some(LIST_WORDS.len()))?;
    (key != "primarykey").then_some((rank, names))
}
