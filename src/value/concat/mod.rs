//! `[a, b]`, `[a; b]` and `cat`.

mod tables;

use std::rc::Rc;

pub use tables::column_of;

use super::{Array, Coded, Shape, Struct, Value};
use crate::base::{Error, Result, bail};
use crate::series::{Series, align, concat};

pub fn horizontal(parts: &[Value]) -> Result<Value> {
    horizontal_named(parts, &[])
}

/// `variables` names where each part came from, which tells apart the like-named columns of series.
pub fn horizontal_named(parts: &[Value], variables: &[Option<Rc<str>>]) -> Result<Value> {
    if has_table(parts) {
        return tables::side_by_side(parts);
    }
    match series_among(parts)? {
        None => join(parts, 1),
        Some(series) => {
            let variable = |at: usize| variables.get(at).and_then(Option::as_deref);
            let named: Vec<_> = series.into_iter().map(|(at, series)| (series, variable(at))).collect();
            Ok(concat::side_by_side(&named)?.into())
        }
    }
}

pub fn vertical(parts: &[Value]) -> Result<Value> {
    if has_table(parts) {
        return tables::stacked(parts);
    }
    match series_among(parts)? {
        None => join(parts, 0),
        Some(series) => {
            Ok(concat::stacked(&series.into_iter().map(|(_, series)| series).collect::<Vec<_>>())?.into())
        }
    }
}

/// Joins along `dim`, counted from 0.
pub fn along(dim: usize, parts: &[Value]) -> Result<Value> {
    match dim {
        0 => vertical(parts),
        1 => horizontal(parts),
        _ => join(parts, dim),
    }
}

/// A warning where series among `parts` were read with different UTC offsets.
pub fn offset_clash(parts: &[Value]) -> Option<Error> {
    if !matches!(parts, [Value::Series(_), _, ..]) {
        return None;
    }
    align::first_offset_clash(series_among(parts).ok()??.into_iter().map(|(_, series)| series.index()))
}

fn has_table(parts: &[Value]) -> bool {
    parts.len() > 1 && parts.iter().any(|part| matches!(part, Value::Table(_)))
}

/// The series with their positions, where the parts are series to be joined as such.
fn series_among(parts: &[Value]) -> Result<Option<Vec<(usize, &Series)>>> {
    let has_series = parts.iter().any(|part| matches!(part, Value::Series(_)));
    if !has_series || parts.iter().any(|part| matches!(part, Value::Cell(_))) {
        return Ok(None);
    }
    let given = parts.iter().enumerate().filter(|(_, part)| !part.is_blank());
    let as_series = given.map(|(at, part)| match part {
        Value::Series(series) => Ok((at, &**series)),
        _ => Err(Error::new(
            "fts:series:concat",
            format!("a series joins only other series, not {}", part.describe()),
        )
        .hint("add a column with ts.Name = values, or take the numbers with fts2mtx(ts)")),
    });
    as_series.collect::<Result<_>>().map(Some)
}

fn join(parts: &[Value], dim: usize) -> Result<Value> {
    fn each<T: Clone>(
        parts: &[Value],
        dim: usize,
        read: impl Fn(&Value) -> Result<Array<T>>,
    ) -> Result<Array<T>> {
        join_arrays(&parts.iter().map(read).collect::<Result<Vec<_>>>()?, dim)
    }
    let has = |is_kind: fn(&Value) -> bool| parts.iter().any(is_kind);
    if let [only] = parts {
        return Ok(only.clone());
    }
    if let Some(numbers) = plain_scalars(parts).filter(|_| dim < 2) {
        return Ok(if dim == 0 { Array::column(numbers) } else { Array::row(numbers) }.into());
    }
    if let Some(coded) = join_coded(parts, dim) {
        return coded;
    }
    let (has_char, has_cell) =
        (has(|part| matches!(part, Value::Text(_))), has(|part| matches!(part, Value::Cell(_))));
    // A row of only `missing` is NaN, which both numbers and strings take for their missing value.
    if has(|part| matches!(part, Value::Strings(_))) || has_char && !has_cell && has(Value::is_missing) {
        return Ok(each(parts, dim, |part| part.to_strings("what joins a string"))?.into());
    }
    if has_cell {
        let as_cell = |part: &Value| match part {
            Value::Cell(items) => Ok((**items).clone()),
            Value::Matrix(nothing) if nothing.is_empty() => Ok(Array::empty()),
            _ => Ok(Array::scalar(part.clone())),
        };
        return Ok(each(parts, dim, as_cell)?.into());
    }
    if has(|part| matches!(part, Value::Struct(_))) {
        return join_structs(parts, dim).or_else(|error| match Value::sole_fields(parts) {
            Some(numbers) if numbers.iter().all(|part| matches!(part.class(), "double" | "logical")) => {
                join(&numbers, dim)
            }
            _ => Err(error),
        });
    }
    if let Some(odd) = parts.iter().find(|part| !part.is_numeric_like() && !part.is_missing()) {
        bail!(
            "MATLAB:catenate:badClass",
            "{} cannot be part of an array; put it in a cell, with {{ }}",
            odd.describe()
        );
    }
    Ok(if has_char {
        each(parts, dim, Value::to_chars)?.into()
    } else if has(|part| !part.is_logical()) || parts.is_empty() {
        let as_numbers = |part: &Value| {
            if part.is_missing() { Ok(Array::scalar(f64::NAN)) } else { part.to_numbers("each part") }
        };
        each(parts, dim, as_numbers)?.into()
    } else {
        each(parts, dim, |part| part.to_logical("each part"))?.into()
    })
}

/// Text becomes times or categories, but a cell array that holds more than text takes them in.
fn join_coded(parts: &[Value], dim: usize) -> Option<Result<Value>> {
    let class = parts.iter().find_map(Value::as_coded)?.meaning.class();
    let holds_more = |part: &Value| match part {
        Value::Cell(items) => items.is_empty() || !items.iter().all(Value::is_word),
        _ => false,
    };
    if parts.iter().any(holds_more) {
        return None;
    }
    let common = Coded::in_common(&Vec::from_iter(parts), &format!("what joins a {class}"))?;
    Some(common.and_then(|(meaning, codes)| Ok(Coded { codes: join_arrays(&codes, dim)?, meaning }.into())))
}

/// The commonest brackets of all, `[1 x y]`, need no array for each part.
fn plain_scalars(parts: &[Value]) -> Option<Vec<f64>> {
    let are_scalars = !parts.is_empty() && parts.iter().all(|part| matches!(part, Value::Number(_)));
    are_scalars.then(|| parts.iter().filter_map(Value::as_number).collect())
}

fn join_structs(parts: &[Value], dim: usize) -> Result<Value> {
    let given = parts.iter().filter(|part| !(part.is_empty() && part.is_numeric_like()));
    let structs =
        given.map(|part| part.read::<Rc<Struct>>("what joins a struct")).collect::<Result<Vec<_>>>()?;
    let mut structs: Vec<_> = structs.iter().collect();
    if structs.iter().any(|array| array.numel() > 0) {
        structs.retain(|array| array.numel() > 0 || array.names().len() > 0);
    }
    structs.iter().try_for_each(|other| structs[0].check_same_fields(other))?;
    let frames: Vec<_> = structs.iter().map(|array| array.frame.clone()).collect();
    let mut joined = Struct { frame: join_arrays(&frames, dim)?, fields: Vec::new() };
    for name in structs[0].names() {
        let values = structs.iter().map(|array| array.field(name).cloned()).collect::<Result<Vec<_>>>()?;
        joined.set_field(name, join_arrays(&values, dim)?)?;
    }
    Ok(joined.into())
}

fn join_arrays<T: Clone>(parts: &[Array<T>], dim: usize) -> Result<Array<T>> {
    // An empty part that does not fit is passed over, as in MATLAB.
    let model = parts
        .iter()
        .find(|part| !part.is_empty())
        .or_else(|| parts.iter().rfind(|part| part.shape()[..] != [0, 0]));
    let Some(model) = model.map(Array::shape) else {
        return Ok(Array::empty());
    };
    let fits = |part: &&Array<T>| match (&part.shape()[..], &model[..]) {
        (own @ [_, _], wanted @ [_, _]) if dim < 2 => own[1 - dim] == wanted[1 - dim],
        (own, _) => {
            (0..model.len().max(own.len())).all(|at| at == dim || part.shape().along(at) == model.along(at))
        }
    };
    if let Some(odd) = parts.iter().find(|part| !part.is_empty() && !fits(part)) {
        return Err(mismatch(model, odd.shape(), dim));
    }
    let fitting = parts.iter().filter(fits);
    let total = fitting.clone().map(|part| part.shape().along(dim)).fold(0, usize::saturating_add);
    let shape = model.with(dim, total)?;
    let mut data = Vec::with_capacity(shape.room_for::<T>()?);
    // Each part gives one run of elements for every position in the later dimensions.
    let rounds = if shape.numel() == 0 { 0 } else { shape.iter().skip(dim.saturating_add(1)).product() };
    let runs: smallvec::SmallVec<[(&[T], usize); 4]> =
        fitting.map(|part| (&part[..], part.len() / rounds.max(1))).collect();
    for round in 0..rounds {
        runs.iter().for_each(|&(part, run)| data.extend_from_slice(&part[round * run..][..run]));
    }
    Ok(Array::shaped(shape, data))
}

fn mismatch(a: &Shape, b: &Shape, dim: usize) -> Error {
    let rule = match dim {
        0 if !a.is_nd() && !b.is_nd() => "one above another need the same number of columns".into(),
        1 if !a.is_nd() && !b.is_nd() => "side by side need the same number of rows".into(),
        _ => format!("joined along dimension {} must agree in all the others", dim + 1),
    };
    Error::new("MATLAB:catenate:dimensionMismatch", format!("arrays {rule}, but the sizes are {a} and {b}"))
}
