//! The one adapter between values and the formulas, which know only slices: columns in, and the
//! same class back. A class with columns of numbers is taught to this folder and to no builtin.
//!
//! A "column" is a run of numbers along whichever dimension was asked for. Time order, threads,
//! Ctrl-C and the memory for results are dealt with here.

mod results;
mod tabular;
mod walk;

use std::rc::Rc;

use smallvec::smallvec;

use self::tabular::Tabular;
use super::along::Along;
use crate::base::{Result, Shared, bail, limits};
use crate::series::{Index, Series};
use crate::value::{Lengths, Matrix, Shape, Table, Value};

pub struct Columns {
    source: Source,
    /// Of the value that they came from.
    shape: Shape,
    /// The dimensions that each column runs through, in ascending order.
    dims: Lengths,
}

enum Source {
    /// Down the dates of a series.
    Dated(Rc<Series>),
    /// Down the rows of a table, or the times of a timetable.
    Tabular(Tabular),
    /// Gathered into a matrix's columns: from an array, or from across one of the others.
    Plain(Matrix, Option<Box<Source>>),
}

impl Source {
    fn matrix(&self) -> Result<Matrix> {
        match self {
            Self::Dated(series) => Matrix::of_series(series),
            Self::Tabular(tabular) => tabular.matrix(),
            Self::Plain(matrix, _) => Ok(matrix.clone()),
        }
    }
}

impl Columns {
    /// `what` names the argument in messages.
    pub fn new(value: &Value, what: &str, along: Along) -> Result<Self> {
        let (frame, shape) = match value {
            Value::Series(series) => (Some(Source::Dated(series.clone())), value.shape()),
            Value::Table(table) => {
                let tabular = Tabular::new(table, what)?;
                let shape = Shape::matrix(table.height(), tabular.columns.len());
                (Some(Source::Tabular(tabular)), shape)
            }
            _ => (None, value.shape()),
        };
        let dims: Lengths = match along {
            Along::Dim(dim) => smallvec![dim],
            Along::Dims(dims) => dims,
            Along::All => (0..shape.len()).collect(),
            _ if frame.is_some() => smallvec![0],
            Along::FirstLong => smallvec![shape.first_long()],
            Along::Columns => smallvec![usize::from(matches!(shape[..], [1, cols] if cols > 1))],
            Along::Rows => smallvec![usize::from(shape[1] != 1)],
        };
        let numbers = match frame {
            Some(source) if dims[..] == [0] => return Ok(Self { source, shape, dims }),
            Some(ref frame) => frame.matrix()?,
            None => value.to_numbers(what)?,
        };
        let length = dims.iter().map(|&dim| shape.along(dim)).fold(1, usize::saturating_mul);
        let others = (0..shape.len()).filter(|dim| !dims.contains(dim));
        // Even with no rows, each column gets a result.
        let count = limits::room_for::<f64>(1, others.map(|dim| shape[dim]).fold(1, usize::saturating_mul))?;
        let numbers = if length == numbers.len() || dims[..] == [0] {
            numbers
        } else {
            numbers.permuted(&gathering_order(&shape, &dims))?
        };
        Ok(Self { source: Source::Plain(numbers.reshaped(length, count), frame.map(Box::new)), shape, dims })
    }

    /// As `new`, but `[]` is one empty column, so that `sum([])` is 0.
    pub fn for_reducing(value: &Value, along: Along) -> Result<Self> {
        let is_blank = along == Along::FirstLong && value.shape()[..] == [0, 0] && value.is_numeric_like();
        Self::new(value, "A", if is_blank { Along::All } else { along })
    }

    /// Prices or returns: a series, a table, a matrix or a vector of either orientation, and never text.
    pub fn of_data(value: &Value, what: &str) -> Result<Self> {
        if value.is_text()
            || !(value.is_numeric_like() || matches!(value, Value::Series(_) | Value::Table(_)))
        {
            return Err(value.is_not(what, "a series, a vector or a matrix"));
        }
        Self::new(value, what, Along::Columns)
    }

    /// The series, where the columns run down its dates.
    pub fn series(&self) -> Option<&Rc<Series>> {
        if let Source::Dated(series) = &self.source { Some(series) } else { None }
    }

    /// The table or timetable, where the columns run down its rows.
    pub fn table(&self) -> Option<&Rc<Table>> {
        if let Source::Tabular(tabular) = &self.source { Some(&tabular.table) } else { None }
    }

    /// Whether the columns run down the rows of a series or a table.
    pub fn are_named(&self) -> bool {
        !matches!(self.source, Source::Plain(..))
    }

    /// The times of the rows, where the columns run down those of a series or a timetable.
    pub fn index(&self) -> Option<&Index> {
        match &self.source {
            Source::Dated(series) => Some(series.index()),
            Source::Tabular(tabular) => tabular.index.as_ref(),
            Source::Plain(..) => None,
        }
    }

    /// The numbers in each column.
    pub fn length(&self) -> usize {
        if let Source::Plain(matrix, _) = &self.source { matrix.rows() } else { self.shape[0] }
    }

    pub fn count(&self) -> usize {
        if let Source::Plain(matrix, _) = &self.source { matrix.cols() } else { self.shape[1] }
    }

    /// Each column, in row order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        (0..self.count()).map(|col| match &self.source {
            Source::Dated(series) => &series.columns()[col].values[..],
            Source::Tabular(tabular) => &tabular.columns[col][..],
            Source::Plain(matrix, _) => matrix.col(col),
        })
    }

    /// One column, earliest row first.
    pub fn column(&self, col: usize) -> Shared<f64> {
        let by_row = match &self.source {
            Source::Dated(series) => &series.columns()[col].values,
            Source::Tabular(tabular) => &tabular.columns[col],
            Source::Plain(matrix, _) => return matrix.shared_col(col),
        };
        self.index().map_or_else(|| by_row.clone(), |index| index.to_time_order(by_row))
    }

    /// All the columns side by side.
    pub fn in_row_order(&self) -> Result<Matrix> {
        self.source.matrix()
    }

    /// All the columns side by side, earliest row first.
    pub fn in_time_order(&self) -> Result<Matrix> {
        let Some(rows) = self.index().and_then(Index::time_order) else {
            return self.in_row_order();
        };
        let columns: Vec<&[f64]> = self.iter().collect();
        Matrix::from_fn(rows.len(), columns.len(), |nth, col| columns[col][rows[nth]])
    }

    /// The row at which the `nth` earliest value stands.
    pub fn row_of(&self, nth: usize) -> usize {
        self.index().and_then(Index::time_order).map_or(nth, |rows| rows[nth])
    }

    /// The position in the whole array of a column's element, all counted from 0.
    pub fn position(&self, mut col: usize, mut at: usize) -> usize {
        let offset = |dim| {
            let rest = if self.dims.contains(&dim) { &mut at } else { &mut col };
            let subscript = *rest % self.shape[dim];
            *rest /= self.shape[dim];
            subscript * self.shape.stride(dim)
        };
        (0..self.shape.len()).map(offset).sum()
    }

    /// Fails with the first value that is not allowed, and says where it is.
    pub fn require(&self, what: &str, rule: &str, is_bad: impl Fn(f64) -> bool) -> Result<()> {
        for (col, values) in self.iter().enumerate() {
            let Some(at) = values.iter().position(|&x| is_bad(x)) else { continue };
            let place = match &self.source {
                Source::Dated(series) => {
                    format!("{} on {}", series.columns()[col].name, series.index().wall_clocks()[at])
                }
                Source::Tabular(tabular) => format!("{} in row {}", tabular.name_of(col), at + 1),
                Source::Plain(..) => format!("element {}", self.position(col, at) + 1),
            };
            bail!(
                "fts:series:badValue",
                "{what} must be {rule}, but {place} is {}",
                Value::from(values[at]).describe()
            );
        }
        Ok(())
    }
}

/// The order of dimensions that brings `dims` to the front.
fn gathering_order(shape: &Shape, dims: &[usize]) -> Lengths {
    let mut order: Lengths = (0..shape.len()).collect();
    order.sort_by_key(|dim| !dims.contains(dim));
    order
}
