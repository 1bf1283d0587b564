//! The two standards of statistical offices, JSON-stat and SDMX, whose values are placed by their
//! position in each of several dimensions.

use std::collections::BTreeMap;

use super::dating::Dating;
use super::document::{Document, Kind, Node};
use super::table::{Column, Evidence, Role, Shape, Table};
use crate::base::{Error, Result, interrupt, limits};

/// A value, with its position in each dimension. `None` where those cannot be read.
type Observation = Option<(Vec<usize>, Node)>;

/// The tables of an object that keeps to either standard. A dimension is a column of its codes.
pub fn tables(object: Node, dating: Dating) -> Result<Vec<Table>> {
    let document = dating.document;
    if let Some(values) = document.member(object, "value")
        && let Some(dimensions) = stat_dimensions(object, document)
    {
        return Ok(pivoted(object, &dimensions, stat_values(values, &dimensions, document), dating)?
            .into_iter()
            .collect());
    }

    let mut tables = Vec::new();
    for set in document.items(document.member(object, "dataSets").unwrap_or(Node::ABSENT)) {
        if let Some(dimensions) = sdmx_dimensions(object, set, document) {
            tables.extend(pivoted(set, &dimensions, sdmx_values(set, document), dating)?);
        }
    }
    Ok(tables)
}

fn position(node: Node, document: &Document) -> Option<usize> {
    document.cell(node).parse().ok()
}

fn stat_dimensions(object: Node, document: &Document) -> Option<Vec<Column>> {
    let described = document.member(object, "dimension")?;
    let order = document.member(described, "id").or(document.member(object, "id"))?;
    let dimension = |id: Node| {
        let name = document.cell(id);
        let category = document.member(document.member(described, &name)?, "category")?;
        let index = document.member(category, "index").or(document.member(category, "label"))?;
        let mut placed: Vec<(Node, Node)> = document.members(index).collect();
        placed.sort_by_cached_key(|&(_, at)| position(at, document));
        let codes = match document.kind(index) {
            Kind::List => document.items(index).collect(),
            _ => placed.into_iter().map(|(code, _)| code).collect(),
        };
        Some(Column::new(vec![name.into()], codes))
    };
    document.items(order).take(limits::DIMENSIONS).map(dimension).collect()
}

/// They are numbered through, with the last dimension changing fastest.
fn stat_values(
    values: Node,
    dimensions: &[Column],
    document: &Document,
) -> impl Iterator<Item = Observation> {
    let listed = document.items(values).enumerate().filter(move |_| document.kind(values) == Kind::List);
    let keyed = document.members(values).map(move |(key, value)| (position(key, document), value));
    listed.map(|(at, value)| (Some(at), value)).chain(keyed).map(move |(at, value)| {
        let (mut rest, mut positions) = (at?, vec![0; dimensions.len()]);
        for (own, dimension) in positions.iter_mut().zip(dimensions).rev() {
            (*own, rest) = (rest.checked_rem(dimension.cells.len())?, rest / dimension.cells.len());
        }
        (rest == 0).then_some((positions, value))
    })
}

fn sdmx_dimensions(object: Node, set: Node, document: &Document) -> Option<Vec<Column>> {
    let nth = document.member(set, "structure").and_then(|own| position(own, document)).unwrap_or(0);
    let structure = document
        .member(object, "structure")
        .or_else(|| document.items(document.member(object, "structures")?).nth(nth))?;
    let levels = document.member(structure, "dimensions")?;
    let of_level = |level| document.items(document.member(levels, level).unwrap_or(Node::ABSENT));
    let dimension = |own: Node| {
        let code =
            |value: Node| ["id", "value", "name"].into_iter().find_map(|key| document.member(value, key));
        let codes = document.items(document.member(own, "values")?).map(code).collect::<Option<_>>()?;
        Some(Column::new(vec![document.cell(document.member(own, "id")?).into()], codes))
    };
    of_level("series").chain(of_level("observation")).take(limits::DIMENSIONS).map(dimension).collect()
}

/// Keys such as `0:3:1` give the positions, and each value is the first item of a list.
fn sdmx_values(set: Node, document: &Document) -> impl Iterator<Item = Observation> {
    let series = document.members(document.member(set, "series").unwrap_or(Node::ABSENT));
    [(Node::ABSENT, set)].into_iter().chain(series).flat_map(move |(series_key, series)| {
        document.members(document.member(series, "observations").unwrap_or(Node::ABSENT)).map(
            move |(key, list)| {
                let keys = [series_key, key].map(|key| document.cell(key));
                let positions =
                    keys.iter().flat_map(|key| key.split_terminator(':')).map(|at| at.parse::<usize>().ok());
                Some((positions.collect::<Option<_>>()?, document.items(list).next().unwrap_or(Node::ABSENT)))
            },
        )
    })
}

/// A row for each time that has a value, and a column for each combination of the other dimensions.
fn pivoted(
    start: Node,
    dimensions: &[Column],
    observations: impl Iterator<Item = Observation>,
    dating: Dating,
) -> Result<Option<Table>> {
    let document = dating.document;
    let merit = |at: usize| Some((dating.evidence(&dimensions[at], true)?, dimensions[at].cells.len(), at));
    let Some((.., time)) = (0..dimensions.len()).filter_map(merit).max() else {
        return Err(Error::new("fts:file:noDates", "none of the data set's dimensions is of dates"));
    };
    let times = &dimensions[time].cells;

    let (mut series, mut is_used) = (BTreeMap::<Vec<usize>, Vec<Node>>::new(), vec![false; times.len()]);
    for observation in observations {
        interrupt::check()?;
        let fits = |(positions, _): &(Vec<usize>, Node)| {
            positions.len() == dimensions.len()
                && positions.iter().zip(dimensions).all(|(&at, own)| at < own.cells.len())
        };
        let Some((mut positions, value)) = observation.filter(fits) else {
            return Err(Error::new("fts:file:damaged", "a value lies outside the data set's dimensions"));
        };
        let row = std::mem::take(&mut positions[time]);
        if !series.contains_key(&positions) {
            limits::room_for::<[Node; 4]>(times.len(), series.len() + 1)?;
        }
        series.entry(positions).or_insert_with(|| vec![Node::ABSENT; times.len()])[row] = value;
        is_used[row] = true;
    }

    let used = |cells: &[Node]| {
        cells.iter().zip(&is_used).filter(|(_, is_used)| **is_used).map(|(&cell, _)| cell).collect()
    };
    let Some(first) = series.keys().next() else { return Ok(None) };
    let varying: Vec<usize> =
        (0..dimensions.len()).filter(|&at| series.keys().any(|own| own[at] != first[at])).collect();
    let column = |(positions, cells): (&Vec<usize>, &Vec<Node>)| {
        let codes: Vec<_> =
            varying.iter().map(|&at| document.cell(dimensions[at].cells[positions[at]])).collect();
        Column::new(vec![if codes.is_empty() { "value".into() } else { codes.join("_") }], used(cells))
    };
    let dates = Column { role: Role::Key, ..Column::new(Vec::new(), used(times)) };
    let table =
        Table::new(start, Shape::Keyed, [dates].into_iter().chain(series.iter().map(column)).collect());
    Ok(Some(Table { date: Some((0, Evidence::Firm)), ..table }))
}
