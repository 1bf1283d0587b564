//! Lends a timetable to the functions that know only series.

use std::rc::Rc;

use crate::base::Result;
use crate::series::Series;
use crate::value::{Labels, Table, Value};

/// A series, or a timetable of numbers as one.
pub fn as_series(given: &Value, what: &str) -> Result<Rc<Series>> {
    match given {
        Value::Table(table) => table.to_series().map(Rc::new),
        Value::Series(series) => Ok(series.clone()),
        _ => Err(given.is_not(what, "a series")),
    }
}

/// The inverse of `as_series`, for a `result` in the same zone.
pub fn in_class_of(given: &Value, result: Series) -> Result<Value> {
    let Some((table, times)) = given.as_table().and_then(|table| Some((table, table.times()?))) else {
        return Ok(result.into());
    };
    let labels = Labels::Times(times.with_instants(result.index())?);
    Ok(table.with_rows(Table::of_series(&result)?.variables().to_vec(), labels)?.into())
}
