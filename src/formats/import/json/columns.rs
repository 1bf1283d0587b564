//! Makes columns of a value for each row: of the fields of objects, and of the items of lists.

use std::borrow::Cow;
use std::collections::HashMap;

use super::dating::Dating;
use super::document::{Document, Kind, Node};
use super::table::Column;
use crate::base::{Result, interrupt, limits};

/// A value lies at most so deep in its row.
const DEEPEST: usize = 8;
/// A list in a row that is no longer than this may be so many columns.
const LONGEST: usize = 32;

/// Whether so many cells would be nearly all empty, and so no table.
fn is_too_sparse(document: &Document, rows: &[Node], width: usize) -> bool {
    let cells = rows.len().saturating_mul(width);
    cells > 1 << 22 && cells / 64 > rows.iter().map(|&row| document.size(row)).sum()
}

/// A column for each field, and for each field of those that are objects in turn. Lists stay as they are.
pub fn of_fields(column: Column, dating: Dating) -> Result<Vec<Column>> {
    let document = dating.document;
    let sample = column.sample(document);
    let is_record = |&cell: &Node| document.kind(cell) == Kind::Object && !dating.holds_dates(cell, "");
    if column.path.len() >= DEEPEST
        || sample.iter().filter(|cell| is_record(cell)).count() * 2 <= sample.len()
    {
        return Ok(vec![column]);
    }

    let (mut keys, mut places) = (Vec::<Cow<str>>::new(), HashMap::new());
    let mut fields: Vec<Vec<Node>> = Vec::new();
    for (row, &record) in column.cells.iter().enumerate() {
        interrupt::check()?;
        for (nth, (key, value)) in document.members(record).enumerate() {
            let key = document.cell(key);
            // Most records have their keys in one order.
            let at = if keys.get(nth) == Some(&key) {
                nth
            } else {
                *places.entry(key.clone()).or_insert(keys.len())
            };
            if at == keys.len() {
                if at.is_power_of_two() && is_too_sparse(document, &column.cells, at) {
                    return Ok(vec![column]);
                }
                limits::room_for::<Node>(column.cells.len(), 1)?;
                fields.push(vec![Node::ABSENT; column.cells.len()]);
                keys.push(key);
            }
            fields[at][row] = value;
        }
    }

    let mut columns = Vec::new();
    for (key, cells) in keys.into_iter().zip(fields) {
        let path = column.path.iter().cloned().chain([key.into_owned()]).collect();
        columns.extend(of_fields(Column::new(path, cells), dating)?);
    }
    // A plain value among objects must not vanish.
    let is_plain = |&cell: &Node| !matches!(document.kind(cell), Kind::Object | Kind::Null);
    if columns.is_empty() || column.cells.iter().any(is_plain) {
        let plain = column.cells.iter().map(|cell| if is_plain(cell) { *cell } else { Node::ABSENT });
        match &mut columns[..] {
            [only] => only
                .cells
                .iter_mut()
                .zip(plain)
                .filter(|(_, own)| *own != Node::ABSENT)
                .for_each(|(cell, own)| *cell = own),
            _ => columns.push(Column::new(column.path, plain.collect())),
        }
    }
    Ok(columns)
}

/// A column for each position in some lists; none where that would be nearly all empty.
pub fn of_items(lists: &[Node], document: &Document) -> Result<Vec<Column>> {
    let width = lists.iter().map(|&list| document.items(list).count()).max().unwrap_or(0);
    if is_too_sparse(document, lists, width) {
        return Ok(Vec::new());
    }
    limits::room_for::<Node>(lists.len().max(size_of::<Column>()), width)?;
    let mut columns = vec![Column::new(Vec::new(), vec![Node::ABSENT; lists.len()]); width];
    for (row, &list) in lists.iter().enumerate() {
        interrupt::check()?;
        columns.iter_mut().zip(document.items(list)).for_each(|(column, item)| column.cells[row] = item);
    }
    Ok(columns)
}

/// The length that all the lists in a column share, if they are short and hold plain values.
pub fn common_length(column: &Column, document: &Document) -> Option<usize> {
    let length = |cell: Node| {
        let is_short_list = document.kind(cell) == Kind::List && document.size(cell) <= LONGEST + 1;
        (is_short_list && document.items(cell).all(|item| !document.is_nested(item)))
            .then(|| document.size(cell) - 1)
    };
    let mut lengths =
        column.cells.iter().filter(|&&cell| document.kind(cell) != Kind::Null).map(|&cell| length(cell));
    let first = lengths.next()??;
    (first > 0 && lengths.all(|own| own == Some(first))).then_some(first)
}

/// Gives a column for each position in those of `columns` that are `wanted`, and whose lists have one length.
pub fn with_lists_spread(
    columns: Vec<Column>,
    document: &Document,
    wanted: impl Fn(&Column) -> bool,
) -> Result<Vec<Column>> {
    let mut spread = Vec::new();
    for column in columns {
        let Some(length) = common_length(&column, document).filter(|_| wanted(&column)) else {
            spread.push(column);
            continue;
        };
        for (nth, mut part) in of_items(&column.cells, document)?.into_iter().enumerate() {
            part.path.clone_from(&column.path);
            if let Some(last) = part.path.last_mut().filter(|_| length > 1) {
                *last += &format!("_{}", nth + 1);
            }
            spread.push(part);
        }
    }
    Ok(spread)
}
