//! Finds an indicator's inputs among its arguments: vectors, the columns of a matrix, or those of a series or table.

use std::rc::Rc;

use crate::base::{Error, Result, Shared, bail, words};
use crate::eval::{Args, Opt, Options};
use crate::series::cutting::TradingHours;
use crate::series::{Column, Series, align};
use crate::value::ops::map_numbers;
use crate::value::{FromValue, Matrix, RowTimes, Table, Value, Variable};

#[derive(Clone, Copy)]
pub struct Input {
    /// What the calling forms call it.
    pub argument: &'static str,
    /// The option that names its column in a series, in any letter case.
    pub option: Opt<'static>,
    /// Where no column has that name, every column is this input in turn. A lone input always is.
    pub takes_each: bool,
}

impl Input {
    pub const fn new(argument: &'static str, column: &'static str, option: &'static str) -> Self {
        Self {
            argument,
            option: Opt::new(option, "that input's column in a series or table").default_word(column),
            takes_each: false,
        }
    }

    pub const fn or_each(self) -> Self {
        Self { takes_each: true, ..self }
    }
}

pub const OPEN: Input = Input::new("open", "Open", "OpenName");
pub const HIGH: Input = Input::new("high", "High", "HighName");
pub const LOW: Input = Input::new("low", "Low", "LowName");
pub const CLOSE: Input = Input::new("close", "Close", "CloseName");
pub const VOLUME: Input = Input::new("volume", "Volume", "VolumeName");

/// One array, or a series or table with all its columns.
pub fn take_whole(args: &mut Args) -> Result<Value> {
    match args.peek() {
        Some(Value::Series(_) | Value::Table(_)) => args.take("data"),
        _ => take_array(args, "data").map(Value::from),
    }
}

/// The options, and one value for each of the `inputs`: arrays of one shape, or series or tables with
/// the same rows and as many columns.
pub fn take(args: &mut Args, inputs: &[Input]) -> Result<(Vec<Value>, Options<'static>)> {
    if let Some(first) = args.take_if::<Rc<Series>>() {
        let (sources, options) = (take_sources(args, first.columns().len(), first, inputs)?, args.options()?);
        return Ok((pick_columns(&sources, inputs, &options)?, options));
    }
    if let Some(first) = args.take_if::<Rc<Table>>() {
        let (sources, options) = (take_sources(args, first.width(), first, inputs)?, args.options()?);
        return Ok((pick_variables(&sources, inputs, &options)?, options));
    }
    let arrays = take_arrays(args, inputs)?;
    let options = args.options()?;
    if let Some(name) =
        inputs.iter().map(|input| input.option.name).find(|name| options.given(name).is_some())
    {
        bail!("fts:argument:notASeries", "'{name}' names a column of a series, but the data is an array");
    }
    Ok((arrays.iter().map(|array| array.with_shape(arrays[0].shape().clone()).into()).collect(), options))
}

/// `first`, which has so many columns, for all the inputs; or else one like it for each.
fn take_sources<T: FromValue>(args: &mut Args, width: usize, first: T, inputs: &[Input]) -> Result<Vec<T>> {
    let mut sources = vec![first];
    if width == 1 && is_data_next(args) || matches!(args.peek(), Some(Value::Series(_) | Value::Table(_))) {
        for input in &inputs[1..] {
            sources.push(args.take(input.argument)?);
        }
    }
    Ok(sources)
}

/// An input like `first`: each row's trading day, which is NaN outside the session. It is a constant
/// where no session is given and no day has several rows.
pub fn sessions(first: &Value, hours: TradingHours) -> Result<Value> {
    let index = match first {
        Value::Series(series) => Some(series.index()),
        _ => first
            .as_table()
            .and_then(Table::times)
            .filter(|times| !times.are_durations())
            .map(RowTimes::index)
            .transpose()?,
    };
    let Some(index) = index else {
        return match hours.session.is_some() || hours.stamped_at_end {
            true => {
                Err(first
                    .is_not("with 'Session' or 'Stamps', the input", "a series or a timetable of datetimes"))
            }
            false => map_numbers(first, |_| 0.0),
        };
    };

    let days: Shared<f64> = hours.days(index).map(|day| day.map_or(f64::NAN, |day| day as f64)).collect();
    if hours.session.is_none() && index.to_time_order(&days).windows(2).all(|pair| pair[0] != pair[1]) {
        return map_numbers(first, |_| 0.0);
    }
    match first {
        Value::Series(series) => Ok(series.map_columns(|_| days.clone()).into()),
        _ => Ok(first
            .read::<Rc<Table>>("ts")?
            .map_variables(|_| Ok(Matrix::column(days.clone()).into()))?
            .into()),
    }
}

/// A parameter is one number or a word, so anything larger is a further input.
fn is_data_next(args: &Args) -> bool {
    args.peek().is_some_and(|next| next.numel() > 1 && !next.is_text())
}

fn take_array(args: &mut Args, name: &str) -> Result<Matrix> {
    match args.take::<Value>(name)? {
        Value::Series(_) => bail!(
            "fts:argument:wrongType",
            "{name} is a series but the input before it is an array; give all as one or the other"
        ),
        given @ Value::Text(_) => Err(given.is_not(name, "numbers or a series")),
        given => given.as_matrix().ok_or_else(|| given.is_not(name, "numbers or a series")),
    }
}

fn take_arrays(args: &mut Args, inputs: &[Input]) -> Result<Vec<Matrix>> {
    let first = take_array(args, inputs[0].argument)?;
    if inputs.len() > 1 && !is_data_next(args) {
        if first.cols() == inputs.len() {
            return Ok((0..first.cols()).map(|col| Matrix::column(first.shared_col(col))).collect());
        }
        if !first.is_vector() && !first.is_empty() {
            let needed = words::list(inputs.iter().map(|input| input.argument), "and");
            let (count, has) = (inputs.len(), first.cols());
            bail!("fts:argument:columns", "the matrix must have {count} columns ({needed}), not {has}");
        }
    }
    let mut arrays = vec![first];
    for input in &inputs[1..] {
        let (array, first) = (take_array(args, input.argument)?, &arrays[0]);
        let are_vectors = array.is_vector() && first.is_vector();
        if if are_vectors { array.len() != first.len() } else { array.rows_cols() != first.rows_cols() } {
            let size = |array: &Matrix| match array.rows_cols() {
                _ if are_vectors => format!("has {}", words::count(array.len(), "value")),
                (rows, cols) => format!("is {rows}x{cols}"),
            };
            let (own, other) = (input.argument, inputs[0].argument);
            bail!(
                "fts:indicator:length",
                "{own} {} but {other} {}; the inputs must have the same length",
                size(&array),
                size(first)
            );
        }
        arrays.push(array);
    }
    Ok(arrays)
}

/// Whether the first input is every one of a source's `width` columns, for want of the one that it names.
fn takes_all(inputs: &[Input], options: &Options, width: usize, has: impl Fn(&str) -> bool) -> Result<bool> {
    let Input { option, takes_each, .. } = inputs[0];
    let is_named = options.get::<String>(option.name)?.is_some();
    Ok((takes_each || inputs.len() == 1)
        && width > 0
        && !is_named
        && !has(&options.value::<String>(option.name)?))
}

/// Each input on the first source's dates. There is one source for all, or one each.
fn pick_columns(sources: &[Rc<Series>], inputs: &[Input], options: &Options) -> Result<Vec<Value>> {
    let first = &sources[0];
    let has = |name: &str| first.column_in_any_case(name).is_some();
    let whole = takes_all(inputs, options, first.columns().len(), has)?.then(|| Value::Series(first.clone()));

    let pick = |(input, source): (&Input, &Rc<Series>)| {
        let column = match source.columns() {
            [only] if sources.len() > 1 && options.get::<String>(input.option.name)?.is_none() => only,
            _ => find_column(source, input, &options.value::<String>(input.option.name)?)?,
        };
        let values = on_dates_of(first, source, &column.values)?;
        Ok(match whole {
            Some(_) => first.map_columns(|_| values.clone()).into(),
            None => first.with_columns(vec![Column::new(input.argument, values)])?.into(),
        })
    };
    let others = inputs.iter().zip(sources.iter().cycle()).skip(usize::from(whole.is_some())).map(pick);
    whole.clone().map(Ok).into_iter().chain(others).collect()
}

fn find_column<'a>(series: &'a Series, input: &Input, name: &str) -> Result<&'a Column> {
    series.column_in_any_case(name).ok_or_else(|| {
        let missing = series.no_such_column(name);
        not_found(&missing, input, name, series.names())
    })
}

fn not_found<'a>(
    missing: &Error,
    input: &Input,
    name: &str,
    mut names: impl ExactSizeIterator<Item = &'a str> + Clone,
) -> Error {
    let known = names.clone();
    let other = if names.len() == 1 { names.next() } else { None }.unwrap_or("NAME");
    let advice =
        format!("add '{}', '{other}' to say which column is the {}", input.option.name, input.argument);
    Error::new(missing.id(), format!("{}; {advice}", missing.message())).suggest(name, known)
}

/// As `pick_columns`. Timetables are paired by time, and tables by position.
fn pick_variables(sources: &[Rc<Table>], inputs: &[Input], options: &Options) -> Result<Vec<Value>> {
    let first = &sources[0];
    let has = |name: &str| first.variable_in_any_case(name).is_some();
    let are_columns = first.variables().iter().all(|own| is_one_column(&own.values));
    let whole = are_columns && takes_all(inputs, options, first.width(), has)?;
    let whole = whole.then(|| Value::Table(first.clone()));

    let pick = |(input, source): (&Input, &Rc<Table>)| {
        let name: String = options.value(input.option.name)?;
        let is_only = sources.len() > 1 && source.width() == 1 && options.given(input.option.name).is_none();
        let found = if is_only { source.variables().first() } else { source.variable_in_any_case(&name) };
        let own =
            found.ok_or_else(|| not_found(&source.no_such_variable(&name), input, &name, source.names()))?;
        if !is_one_column(&own.values) {
            return Err(own.values.is_not(&format!("variable '{}'", own.name), "one column of numbers"));
        }

        let values = match (first.times(), source.times()) {
            (Some(wanted), Some(times)) if !times.index()?.is_same(wanted.index()?) => {
                let times = wanted.alike(&times.to_value(), "each row time")?;
                let numbers = Value::from(own.values.to_numbers(input.argument)?);
                numbers.take_rows_or_missing(&align::paired_rows(times.index()?, wanted.index()?)?)?
            }
            _ => own.values.clone(),
        };
        Ok(match whole {
            Some(_) => first.map_variables(|_| Ok(values.clone()))?.into(),
            None => first.with_variables(vec![Variable::new(own.name.clone(), values)])?.into(),
        })
    };
    let others = inputs.iter().zip(sources.iter().cycle()).skip(usize::from(whole.is_some())).map(pick);
    whole.clone().map(Ok).into_iter().chain(others).collect()
}

fn is_one_column(values: &Value) -> bool {
    values.is_numeric_like() && !values.is_text() && values.rows_cols().1 == 1
}

/// The `values` of `source` on the dates of `target`; NaN where it has no such date.
fn on_dates_of(target: &Series, source: &Series, values: &Shared<f64>) -> Result<Shared<f64>> {
    if source.index().is_same(target.index()) {
        return Ok(values.clone());
    }
    let rows = align::paired_rows(source.index(), target.index())?;
    Ok(rows.into_iter().map(|row| row.map_or(f64::NAN, |row| values[row])).collect())
}
