//! Applying a function element by element to scalars, arrays, series and structs of numbers.

use super::series;
use super::structs::{map_fields, pairwise_in_structs};
use super::tables::pairwise_in_tables;
use crate::base::{Result, interrupt, limits};
use crate::series::Series;
use crate::series::operands::Operands;
use crate::value::{Array, Matrix, Shape, Value, Variable};

/// Pairs the elements of two arrays, repeating any dimension of length 1.
pub fn broadcast<A: Clone, B: Clone, C>(
    a: &Array<A>,
    b: &Array<B>,
    pair: impl Fn(A, B) -> C,
) -> Result<Array<C>> {
    let shape = a.shape().expanded_with(b.shape())?;
    let count = shape.room_for::<C>()?;
    let mut paired = Vec::with_capacity(count);
    if a.shape() == b.shape() || a.len() == 1 || b.len() == 1 {
        extend_pairs(&mut paired, a, b, &pair)?;
    } else if count > 0 {
        for col in 0..shape.rows_cols().1 {
            let (in_a, in_b) = (source_column(a.shape(), &shape, col), source_column(b.shape(), &shape, col));
            extend_pairs(&mut paired, a.col(in_a), b.col(in_b), &pair)?;
        }
    }
    Ok(Array::shaped(shape, paired))
}

/// The column of an array of `own` shape that expansion to `whole` puts at `col`.
fn source_column(own: &Shape, whole: &Shape, col: usize) -> usize {
    if !whole.is_nd() {
        return col.min(own[1] - 1);
    }
    let subscripts = whole.subscripts(col * whole[0]).enumerate();
    subscripts.map(|(dim, at)| at.min(own.along(dim) - 1) * own.stride(dim)).sum::<usize>() / own[0]
}

/// The slices have one length, or one of them is a single element.
fn extend_pairs<A: Clone, B: Clone, C>(
    paired: &mut Vec<C>,
    a: &[A],
    b: &[B],
    pair: &impl Fn(A, B) -> C,
) -> Result<()> {
    interrupt::in_blocks(if a.len() == 1 { b.len() } else { a.len() }, |block| match (a, b) {
        ([x], _) => {
            let x = x.clone();
            paired.extend(b[block].iter().map(|y| pair(x.clone(), y.clone())))
        }
        (_, [y]) => {
            let y = y.clone();
            paired.extend(a[block].iter().map(|x| pair(x.clone(), y.clone())))
        }
        _ => paired.extend(a[block.clone()].iter().zip(&b[block]).map(|(x, y)| pair(x.clone(), y.clone()))),
    })
}

/// Applies `change` to every number of a scalar, an array, a series or a struct of numbers.
#[inline]
pub fn map_numbers(value: &Value, mut change: impl FnMut(f64) -> f64) -> Result<Value> {
    if let Value::Number(x) = value {
        return Ok(change(*x).into());
    }
    value.shape().room_for::<f64>()?;
    let mut changed = |values: &[f64]| {
        let mut changed = Vec::with_capacity(values.len());
        interrupt::in_blocks(values.len(), |block| changed.extend(values[block].iter().map(|&x| change(x))))?;
        Ok(changed)
    };
    Ok(match value {
        Value::Series(series) => with_values(series, |col| changed(&series.columns()[col].values))?,
        Value::Table(table) => {
            let of_each = |own: &Variable| {
                Ok(Array::shaped(own.values.shape(), changed(&own.values.to_numbers("the input")?)?).into())
            };
            table.map_variables(of_each)?.into()
        }
        Value::Struct(fields) if fields.is_of_numbers() => map_fields(fields, &mut |own| {
            Ok(Array::shaped(own.shape(), changed(&own.to_numbers("the input")?)?).into())
        })?,
        _ => Array::shaped(value.shape(), changed(&value.to_numbers("the input")?)?).into(),
    })
}

/// A series like `frame`, with the `values` for each column's position.
fn with_values(frame: &Series, mut values: impl FnMut(usize) -> Result<Vec<f64>>) -> Result<Value> {
    let mut all = (0..frame.columns().len()).map(&mut values).collect::<Result<Vec<_>>>()?.into_iter();
    Ok(frame.map_columns(|_| all.next().unwrap_or_default().into()).into())
}

/// Arithmetic: arrays expand, series pair up by date and by name, and structs by name.
#[inline]
pub fn zip_numbers(a: &Value, b: &Value, pair: impl Fn(f64, f64) -> f64) -> Result<Value> {
    match (a, b) {
        (Value::Number(x), Value::Number(y)) => Ok(pair(*x, *y).into()),
        (Value::Series(_), _) | (_, Value::Series(_)) => zip_series(a, b, pair),
        (Value::Table(_), _) | (_, Value::Table(_)) => zip_tables(a, b, &pair),
        (Value::Struct(_), _) | (_, Value::Struct(_)) => zip_structs(a, b, &pair),
        _ => {
            Ok(broadcast(&a.to_numbers("the first input")?, &b.to_numbers("the second input")?, pair)?.into())
        }
    }
}

fn zip_tables(a: &Value, b: &Value, pair: &dyn Fn(f64, f64) -> f64) -> Result<Value> {
    pairwise_in_tables([a, b], &mut |a, b| zip_numbers(a, b, pair))
}

fn zip_structs(a: &Value, b: &Value, pair: &dyn Fn(f64, f64) -> f64) -> Result<Value> {
    pairwise_in_structs([a, b], &mut |a, b| zip_numbers(a, b, pair))
}

/// Comparisons and logic. A series holds their results as 0 and 1.
pub fn zip_tests(a: &Value, b: &Value, test: impl Fn(f64, f64) -> bool) -> Result<Value> {
    if !matches!(a, Value::Series(_)) && !matches!(b, Value::Series(_)) {
        return Ok(broadcast(&a.to_numbers("A")?, &b.to_numbers("B")?, test)?.into());
    }
    Ok(match zip_series(a, b, |x, y| f64::from(test(x, y)))? {
        series @ Value::Series(_) => series,
        plain => plain.to_logical("the result")?.into(),
    })
}

fn zip_series(a: &Value, b: &Value, pair: impl Fn(f64, f64) -> f64) -> Result<Value> {
    let Operands { frame, sides: [a, b] } = series::operands(a, b)?;
    let Some(frame) = frame else {
        return Ok(Matrix::row(Vec::from_iter(a.iter().zip(&b).map(|(x, y)| pair(x[0], y[0])))).into());
    };

    limits::room_for::<f64>(frame.rows(), frame.columns().len())?;
    with_values(&frame, |col| {
        let mut values = Vec::with_capacity(frame.rows());
        extend_pairs(&mut values, &a[col], &b[col], &pair).map(|()| values)
    })
}
