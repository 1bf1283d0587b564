//! A call of an indicator.
//!
//! Its declaration takes the data with `Indicator::of` or `EachColumn::take`, then its parameters,
//! and hands `compute` its formula. This adds `dim` and the rule for missing rows to `Columns`.

use std::array;
use std::rc::Rc;

use super::inputs::{self, Input};
use super::parameters::positional;
use crate::base::{Error, Result, Shared, Warnings};
use crate::builtins::take::along::Along;
use crate::builtins::take::columns::Columns;
use crate::builtins::take::periods::trading_hours;
use crate::eval::{Args, Options, Outputs, many, one};
use crate::numeric::rolling::Present;
use crate::series::{Column, Series};
use crate::value::{Table, Value, Variable};

/// What a formula may return: one column or `M` of them, with or without a chance of failure.
pub trait Computed<const M: usize> {
    fn into_columns(self) -> Result<[Vec<f64>; M]>;
}

impl Computed<1> for Vec<f64> {
    fn into_columns(self) -> Result<[Vec<f64>; 1]> {
        Ok([self])
    }
}

impl<const M: usize> Computed<M> for [Vec<f64>; M] {
    fn into_columns(self) -> Result<[Vec<f64>; M]> {
        Ok(self)
    }
}

impl<const M: usize, T: Computed<M>> Computed<M> for Result<T> {
    fn into_columns(self) -> Result<[Vec<f64>; M]> {
        self?.into_columns()
    }
}

/// A formula with its numbers of inputs and outputs left out of its type.
type Formula<'a> = &'a dyn Fn(&[&[f64]]) -> Result<Vec<Vec<f64>>>;

/// A call of an indicator that treats every column alike, and keeps a series' column names.
pub struct EachColumn {
    /// One for each input: arrays of one shape, or series or tables with the same rows.
    data: Vec<Value>,
    along: Along,
    /// Missing rows go through the formula, rather than being stepped over.
    counts_rows: bool,
}

impl EachColumn {
    pub fn take(args: &mut Args) -> Result<Self> {
        Ok(Self::of(vec![inputs::take_whole(args)?]))
    }

    pub fn of(data: Vec<Value>) -> Self {
        Self { data, along: Along::Columns, counts_rows: false }
    }

    /// The length of a column, or of a vector.
    pub fn rows(&self) -> usize {
        let shape = self.data[0].shape();
        if shape.is_vector() && !self.is_series() { shape.numel() } else { shape[0] }
    }

    /// Or a table, which goes by the same rules.
    pub fn is_series(&self) -> bool {
        !self.data[0].is_array()
    }

    pub fn is_table(&self) -> bool {
        self.data[0].as_table().is_some()
    }

    pub fn counting_rows(self) -> Self {
        Self { counts_rows: true, ..self }
    }

    /// Makes each row of a matrix a series, unless `dim` says otherwise.
    pub fn along_rows(self) -> Self {
        Self { along: Along::Rows, ..self }
    }

    /// Takes the optional `dim`: 1 is down a matrix's columns.
    pub fn take_dim(self, args: &mut Args, warnings: &mut Warnings) -> Result<Self> {
        self.take_numbered_dim(args, 1, warnings)
    }

    fn take_numbered_dim(self, args: &mut Args, down: usize, warnings: &mut Warnings) -> Result<Self> {
        let Some(given) = positional::<Value>(args, "dim")? else {
            return Ok(self);
        };
        let across = 3 - down;
        let (along, dim) = match given.as_number() {
            Some(dim) if dim == down as f64 => (Along::Columns, 0),
            _ if self.is_series() => return Err(given.is_not("dim", "left out for a series")),
            Some(dim) if dim == across as f64 => (Along::Rows, 1),
            _ => {
                return Err(
                    given.is_not("dim", &format!("{down} (down the columns) or {across} (along the rows)"))
                );
            }
        };
        if !self.is_series() && self.data[0].numel() > 1 && self.data[0].shape()[dim] == 1 {
            let message =
                format!("dim {} runs across this vector; it is taken as one series", given.describe());
            warnings.push(Error::new("fts:indicator:vectorDim", message));
        }
        Ok(Self { along, ..self })
    }

    /// Each result is an output, shaped and named like the data.
    pub fn compute<const M: usize, C: Computed<M>>(self, formula: impl Fn(&[f64]) -> C) -> Result<Outputs> {
        many(self.run(M, &|inputs| Ok(formula(inputs[0]).into_columns()?.into()))?)
    }

    fn run(&self, results: usize, formula: Formula) -> Result<Vec<Value>> {
        let inputs = self.data.iter().map(|input| Columns::new(input, "data", self.along.clone()));
        Columns::combine(&inputs.collect::<Result<Vec<_>>>()?, results, |inputs| {
            let has_gaps = |input: &&Shared<f64>| !self.counts_rows && !input.is_all_finite();
            let with_gaps: Vec<&[f64]> = inputs.iter().filter(has_gaps).map(|input| &input[..]).collect();
            let present = Present::in_all(&with_gaps, inputs[0].len());
            let gathered: Vec<_> = inputs.iter().map(|input| present.gather(input)).collect();
            let results = formula(&gathered.iter().map(|input| &input[..]).collect::<Vec<_>>())?;
            Ok(results.into_iter().map(|result| present.scatter(result)).collect())
        })
    }
}

/// A call of an indicator that needs `N` named inputs and gives named outputs.
pub struct Indicator<const N: usize> {
    pub options: Options<'static>,
    inputs: EachColumn,
    wanted: usize,
    /// What R2018a calls the outputs, where a series has other names for them.
    names_in_tables: Option<&'static [&'static str]>,
}

impl<const N: usize> Indicator<N> {
    /// The builtin must declare each input's option.
    pub fn of(args: &mut Args, inputs: [Input; N]) -> Result<Self> {
        let (data, options) = inputs::take(args, &inputs)?;
        Ok(Self { options, inputs: EachColumn::of(data), wanted: args.wanted(), names_in_tables: None })
    }

    /// Outputs that share a name are a table each, however many are asked for.
    pub fn named_in_tables(self, names: &'static [&'static str]) -> Self {
        Self { names_in_tables: Some(names), ..self }
    }

    pub fn is_table(&self) -> bool {
        self.inputs.is_table()
    }

    pub fn counting_rows(self) -> Self {
        Self { inputs: self.inputs.counting_rows(), ..self }
    }

    /// Takes the optional `dim`, of which `down` is the one for a matrix's columns.
    pub fn take_dim(self, args: &mut Args, down: usize, warnings: &mut Warnings) -> Result<Self> {
        Ok(Self { inputs: self.inputs.take_numbered_dim(args, down, warnings)?, ..self })
    }

    /// Adds a last input, which changes from one row to the next where an intraday session starts.
    pub fn with_sessions<const MORE: usize>(self) -> Result<Indicator<MORE>> {
        const { assert!(MORE == N + 1) };
        let Self { options, mut inputs, wanted, names_in_tables } = self;
        inputs.data.push(inputs::sessions(&inputs.data[0], trading_hours(&options)?)?);
        Ok(Indicator { options, inputs, wanted, names_in_tables })
    }

    /// For arrays, each result is an output. A series gives one series with the columns `names`,
    /// or a series for each of them where several outputs are asked for. A table does likewise.
    /// Where each of several columns was an input, each result is an output under their names.
    pub fn compute<const M: usize, C: Computed<M>>(
        self,
        names: [&str; M],
        formula: impl Fn([&[f64]; N]) -> C,
    ) -> Result<Outputs> {
        let results = self
            .inputs
            .run(M, &|inputs| Ok(formula(array::from_fn(|k| inputs[k])).into_columns()?.into()))?;
        match results[0].as_table() {
            _ if results[0].rows_cols().1 > 1 => many(results),
            Some(first) => as_variables(first, &results, self.names_in_tables.unwrap_or(&names), self.wanted),
            None => under_names(results, &names, self.wanted),
        }
    }
}

fn as_variables(frame: &Table, results: &[Value], names: &[&str], wanted: usize) -> Result<Outputs> {
    let named = |(name, result): (&&str, &Table)| Variable::new(*name, result.variables()[0].values.clone());
    let variables: Vec<Variable> =
        names.iter().zip(results.iter().filter_map(Value::as_table)).map(named).collect();

    if wanted > 1 || names[1..].contains(&names[0]) {
        variables.into_iter().map(|own| Ok(frame.with_variables(vec![own])?.into())).collect()
    } else {
        one(frame.with_variables(variables)?)
    }
}

fn under_names(results: Vec<Value>, names: &[&str], wanted: usize) -> Result<Outputs> {
    let Value::Series(first) = &results[0] else {
        return many(results);
    };
    let named = |(name, result): (&&str, &Value)| {
        Ok(Column::new(*name, result.read::<Rc<Series>>(name)?.columns()[0].values.clone()))
    };
    let all = first.with_columns(names.iter().zip(&results).map(named).collect::<Result<_>>()?)?;
    if wanted > 1 { many((0..names.len()).map(|k| all.only(k).into())) } else { one(all) }
}
