//! Reading the rows and fields of a series.

use super::Step;
use super::subscript::{Subscript, is_colon};
use crate::base::{Error, Result, bail};
use crate::series::select::{self, Rows};
use crate::series::{DateRange, Series, align};
use crate::value::{Matrix, RowTimes, Table, Value, VariableType};

/// The rows that any kind of index selects.
pub fn series_rows(series: &Series, selector: &Value) -> Result<Series> {
    Ok(rows(series, selector)?.of(series))
}

/// What `step` leads to, and the steps that are left.
pub(super) fn part<'a>(series: &Series, step: &Step, rest: &'a [Step]) -> Result<(Value, &'a [Step])> {
    let part = match (step, rest) {
        // `ts.dates('2008')` means `ts('2008').dates`.
        (Step::Field(name), [Step::Parens(indices), rest @ ..])
            if matches!(&**name, "dates" | "times") && selects_by_date(indices) =>
        {
            return Ok((field(&series_rows(series, &indices[0])?, name)?, rest));
        }
        (Step::Field(name), _) => field(series, name)?,
        (Step::Parens(indices), _) => {
            let (rows, columns) = region(series, indices)?;
            match columns {
                None => rows.of(series).into(),
                Some(all) => rows.of(&series.numbered(&all)?).into(),
            }
        }
        (Step::Braces(_), _) => return Err(step.does_not_fit(&series.clone().into())),
    };
    Ok((part, rest))
}

pub(super) fn field(series: &Series, name: &str) -> Result<Value> {
    Ok(match name {
        "desc" => Value::from(&*series.desc),
        "freq" => series.freq.number().into(),
        "dates" => Matrix::column(series.index().serial_days().clone()).into(),
        "times" => Matrix::column(series.index().day_fractions().clone()).into(),
        _ => series.only(series.position(name).ok_or_else(|| series.no_such_column(name))?).into(),
    })
}

pub(super) fn selects_by_date(indices: &[Value]) -> bool {
    matches!(indices, [only] if !is_colon(only) && !only.is_logical() && !matches!(only.class(), "double" | "struct"))
}

/// The rows, and the columns where they are not all, of `ts(rows)` or `ts(rows, columns)`.
pub(super) fn region(series: &Series, indices: &[Value]) -> Result<(Rows, Option<Vec<usize>>)> {
    match indices {
        [] => Ok((Rows::Run(0..series.rows()), None)),
        [selector] => Ok((rows(series, selector)?, None)),
        [selector, which] => {
            Ok((rows(series, selector)?, (!is_colon(which)).then(|| columns(series, which)).transpose()?))
        }
        _ => bail!(
            "MATLAB:badsubscript",
            "a series takes an index for rows and one for columns, not {}",
            indices.len()
        ),
    }
}

fn columns(series: &Series, which: &Value) -> Result<Vec<usize>> {
    if let Some(names) = which.as_strings() {
        return names
            .iter()
            .map(|name| series.position(name).ok_or_else(|| series.no_such_column(name)))
            .collect();
    }
    if which.as_object::<VariableType>().is_some() {
        return Table::of_series(series)?.pick(which);
    }
    let subscript = Subscript::new(which, series.columns().len())?;
    subscript.check_within(series.columns().len(), "column")?;
    Ok(subscript.iter().collect())
}

fn rows(series: &Series, selector: &Value) -> Result<Rows> {
    let index = series.index();
    match selector {
        _ if let Some(range) = selector.as_object::<DateRange>() => select::by_range(index, range),
        Value::Object(_)
            if let Some(rows) = RowTimes::of_series(series).rows_in_stretches(index, selector) =>
        {
            rows
        }
        Value::Struct(_) if let Some(numbers) = selector.sole_field() => rows(series, &numbers),
        Value::Series(mask) => masked(series, mask),
        Value::Coded(coded) if let Some(times) = coded.moments() => {
            select::by_times(index, &Vec::from_iter(times.iter().flatten().copied()), times.len() == 1)
        }
        Value::Cell(items) if items.iter().any(|item| item.is_a("datetime")) => Err(selector
            .is_not("an index", "dates as text")
            .hint("datetimes need no cell: write ts([t1, t2])")),
        Value::Cell(items) => {
            let as_text = |item: &Value| match item.as_object::<DateRange>() {
                Some(range) => Ok(range.to_string()),
                None => item.read::<String>("each date in the cell"),
            };
            select::by_list(index, &items.try_map(as_text)?)
        }
        _ if selector.is_text() && !is_colon(selector) => match date_texts(selector)?.as_slice() {
            [only] if series.position(only).is_some() => {
                bail!(
                    "MATLAB:badsubscript",
                    "'{only}' is a column, and an index selects rows: write ts.{only}"
                )
            }
            [only] => select::by_text(index, only),
            several => select::by_list(index, several),
        },
        Value::Logical(mask)
            if mask.len() != series.rows() && !mask.is_empty() || !mask.is_vector() && !mask.is_empty() =>
        {
            Err(selector.is_not(
                "a logical index",
                &format!("a vector with one element for each of the {} rows", series.rows()),
            ))
        }
        _ => numbered(series, selector),
    }
}

fn date_texts(selector: &Value) -> Result<Vec<String>> {
    match selector {
        Value::Text(text) => Ok(text.lines().collect()),
        _ => selector.read("an index"),
    }
}

fn numbered(series: &Series, selector: &Value) -> Result<Rows> {
    const FIRST_LIKELY_DATE: usize = 600_000;
    let subscript = Subscript::new(selector, series.rows())?;
    subscript.check_within(series.rows(), "row").map_err(|error| match subscript.reach {
        FIRST_LIKELY_DATE.. => {
            error.hint("a number is a row; for serial dates write ts(d1::d2) or ts(datestr(d))")
        }
        _ => error,
    })?;
    Ok(subscript.as_run().map_or_else(|| Rows::List(subscript.iter().collect()), Rows::Run))
}

/// The rows on whose dates a series of 0 and 1 has a 1.
fn masked(series: &Series, mask: &Series) -> Result<Rows> {
    let truths = match mask.columns() {
        [only] if only.values.iter().all(|&x| x == 0.0 || x == 1.0) => &only.values,
        _ => {
            let error =
                Error::new("MATLAB:badsubscript", "a series that selects rows must be one column of 0 and 1");
            return Err(error.hint("compare one column, as in ts(ts.Close > 100)"));
        }
    };
    if mask.index().is_same(series.index()) {
        return Ok(Rows::List((0..series.rows()).filter(|&row| truths[row] == 1.0).collect()));
    }
    let matches = matching_rows(mask, series)?;
    Ok(Rows::List(
        (0..series.rows()).filter(|&row| matches[row].is_some_and(|at| truths[at] == 1.0)).collect(),
    ))
}

/// For each row of `series`, the row of `source` on the same date. None at all is surely a mistake.
pub(super) fn matching_rows(source: &Series, series: &Series) -> Result<Vec<Option<usize>>> {
    let matches = align::paired_rows(source.index(), series.index())?;
    if source.rows() > 0 && series.rows() > 0 && matches.iter().all(Option::is_none) {
        return Err(Error::new("fts:series:differentDates", "the two series have no date in common")
            .hint("series pair by date; fts2mtx(b) gives plain numbers, which pair by position"));
    }
    Ok(matches)
}
