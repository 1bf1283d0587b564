//! One name for each column, from as few of the keys that lead to it as tell it apart.

use std::collections::{HashMap, HashSet};

use super::document::{Document, Node};
use super::table::{Column, Role, Shape, Table, is_generic};
use crate::formats::cell::aliases::{self, Alias, DateHint, Meaning};
use crate::formats::cell::number;
use crate::formats::import::{levels, price_names};

/// All are empty for a table whose values have no names. Dates that have no telling name may be given one.
pub fn of(table: &Table, may_name_dates: bool) -> Vec<String> {
    let mut names = levels::plain_names(&shortest_names(table), &[]);
    // One column under dates has the name of its key.
    if let ([_, only], Shape::Keyed) = (&mut names[..], table.shape)
        && only.is_empty()
    {
        *only = table.place.iter().rfind(|key| !is_generic(key)).cloned().unwrap_or_default();
    }
    let date = table.date.map(|(date, _)| date);
    if names.iter().enumerate().all(|(at, name)| name.is_empty() || Some(at) == date)
        && table.columns.len() > 1
    {
        return vec![String::new(); names.len()];
    }

    for (at, (name, column)) in names.iter_mut().zip(&table.columns).enumerate() {
        let is_vague = name.is_empty()
            || (may_name_dates && table.shape == Shape::Lists && aliases::date_hint(name) == DateHint::None);
        match column.role {
            _ if Some(at) == date && is_vague => *name = "Date".into(),
            Role::Symbol => *name = "Symbol".into(),
            Role::Key => *name = "key".into(),
            Role::Value => {}
        }
    }
    names
}

/// Names for a table that has none but needs a header, as it does for a column of symbols.
pub fn by_behaviour(table: &Table, document: &Document) -> Vec<String> {
    let number = |&cell: &Node| number::parse_plain(&document.cell(cell)).unwrap_or(f64::NAN);
    let starts: Vec<Vec<f64>> =
        table.values().map(|column| column.cells.iter().take(1000).map(number).collect()).collect();
    let mut assigned = price_names::assign(&vec![String::new(); starts.len()], &starts).into_iter().zip(1..);
    let name = |(at, column): (usize, &Column)| match column.role {
        _ if table.date.is_some_and(|(date, _)| date == at) => "Date".into(),
        Role::Symbol | Role::Key => "Symbol".into(),
        Role::Value => match assigned.next().unwrap_or_default() {
            (name, nth) if name.is_empty() => format!("series{nth}"),
            (name, _) => name,
        },
    };
    table.columns.iter().enumerate().map(name).collect()
}

fn shortest_names(table: &Table) -> Vec<String> {
    let paths = telling_paths(&table.columns);
    let parent = |path: &'_ [String]| path[..path.len().saturating_sub(1)].to_vec();
    let mut prices: HashMap<Vec<String>, usize> = HashMap::new();
    for path in paths.iter().filter(|path| {
        path.last().is_some_and(|key| matches!(aliases::meaning(key), Some(Meaning::Price(_))))
    }) {
        *prices.entry(parent(path)).or_default() += 1;
    }

    // Beside a record's own values, `previous.close` must not pass for its close. A whole bar may.
    let has_own_values = table.values().any(|column| {
        column.path.len() == 1
            && aliases::date_hint(column.name()) == DateHint::None
            && aliases::meaning(column.name()) != Some(Meaning::Symbol)
    });
    let needs_parent = |path: &&[String]| {
        let is_bar = prices.get(&parent(path)).is_some_and(|&count| count >= 3);
        let is_of_price = path.len() > 1
            && aliases::is_price(&path[path.len() - 2])
            && path[path.len() - 2] != path[path.len() - 1];
        !is_bar && (is_of_price || (has_own_values && table.shape != Shape::Lists))
    };
    let mut lengths: Vec<usize> = paths.iter().map(|path| if needs_parent(path) { 2 } else { 1 }).collect();
    loop {
        let ends =
            || paths.iter().zip(&lengths).map(|(path, &length)| &path[path.len().saturating_sub(length)..]);
        let mut counts: HashMap<&[String], usize> = HashMap::new();
        ends().for_each(|end| *counts.entry(end).or_default() += 1);
        // The fields of one object are lengthened together.
        let clashing =
            paths.iter().zip(ends()).filter(|(path, end)| counts[end] > 1 && end.len() < path.len());
        let parents: HashSet<Vec<String>> = clashing.map(|(path, _)| parent(path)).collect();
        if parents.is_empty() {
            return ends().map(joined).collect();
        }
        paths
            .iter()
            .zip(&mut lengths)
            .filter(|(path, _)| parents.contains(&parent(path)))
            .for_each(|(_, length)| *length += 1);
    }
}

/// Without the keys at the end that say nothing, as in `rate.value`.
fn telling_paths(columns: &[Column]) -> Vec<&[String]> {
    let mut fields: HashMap<&[String], usize> = HashMap::new();
    columns
        .iter()
        .filter_map(|column| column.path.split_last())
        .for_each(|(_, parent)| *fields.entry(parent).or_default() += 1);
    let telling_length = |path: &[String]| {
        let says_nothing = |&at: &usize| {
            // Among other letters, `v` is a volume.
            is_generic(&path[at])
                && (path[at].len() > 1 || fields.get(&path[..at]).is_none_or(|&count| count < 3))
        };
        path.len() - (1..path.len()).rev().take_while(says_nothing).count()
    };
    columns.iter().map(|column| &column.path[..telling_length(&column.path)]).collect()
}

/// `IBM.close` is `IBM_Close`, as in a table with a column of symbols.
fn joined(keys: &[String]) -> String {
    match keys {
        [parents @ .., last] if !parents.is_empty() => match aliases::find(last) {
            Some(Alias { meaning: Meaning::Price(usual), is_vague: false, .. }) => {
                format!("{}_{usual}", parents.join("_"))
            }
            _ => keys.join("_"),
        },
        _ => keys.concat(),
    }
}
