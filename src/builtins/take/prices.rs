//! Series of prices or equity as arguments: in time order, and checked.

use std::rc::Rc;

use super::timetables::as_series;
use crate::base::{Error, Result, bail};
use crate::calendar::{Timestamp, Zone};
use crate::numeric::statistics::any;
use crate::series::{Column, Index, Series};
use crate::value::number_text::general;
use crate::value::{Array, Coded, Datetimes, Value};

/// A series or a timetable with something in it, from its earliest row to its latest.
pub fn in_time_order(given: &Value, what: &str) -> Result<Rc<Series>> {
    let series = as_series(given, what)?;
    if series.rows() == 0 || series.columns().is_empty() {
        bail!("fts:series:empty", "{what} has no {}", if series.rows() == 0 { "rows" } else { "columns" });
    }
    series.index().prepare_time_order()?;
    Ok(if series.index().time_order().is_some() { series.ascending().into() } else { series })
}

/// "'Close' is -0.02 on 03-Jan-2024".
pub fn quoted_value(series: &Series, column: &Column, row: usize) -> String {
    let (value, clock) = (general(column.values[row], 6), series.index().wall_clocks()[row]);
    format!("'{}' is {value} on {clock}", column.name)
}

/// The first row whose value is at fault.
pub fn first_fault(values: &[f64], is_fault: impl Fn(f64) -> bool + Copy) -> Option<usize> {
    any(values, is_fault).then(|| values.iter().position(|&x| is_fault(x)))?
}

/// Each value must be missing, or above 0 and finite. Equity may also fall to 0 and stay there.
/// `remedy` says what to do with returns.
pub fn check_prices(series: &Series, column: &Column, may_end_at_zero: bool, remedy: &str) -> Result<()> {
    let values = &column.values[..];
    let Some(row) = first_fault(values, |x| (x <= 0.0) | (x == f64::INFINITY)) else {
        return Ok(());
    };
    let is_ruin = values[..row].iter().any(|&x| x > 0.0) && !any(&values[row..], |x| x.abs() > 0.0);
    if may_end_at_zero && is_ruin {
        return Ok(());
    }

    let needs = if values[row].is_finite() { "positive" } else { "finite" };
    let message = format!("a price must be {needs}, but {}", quoted_value(series, column, row));
    let small = values.iter().filter(|x| x.abs() < 1.0).count();
    let negative = values.iter().filter(|&&x| x < 0.0).count();
    let present = values.iter().filter(|x| !x.is_nan()).count();
    Err(if 2 * small > present || 4 * negative > present {
        Error::new("fts:prices:returns", format!("{message}: these look like returns")).hint(remedy)
    } else {
        Error::new("fts:prices:notPositive", message)
            .hint("NaN marks a price that is missing, and nothing at or below zero is a price")
    })
}

/// Rows pair by instant, which a time with no zone is not.
pub fn check_zones(prices: &Index, other: &Index, what: &str) -> Result<()> {
    prices.check_same_kind(other).map_err(|error| error.within(format!("the prices and {what}")))
}

/// The closes of each asset: the one `Close` of bars, or every column of a panel.
pub fn closes_of(prices: &Series) -> &[Column] {
    prices.column_in_any_case("Close").map_or(prices.columns(), std::slice::from_ref)
}

/// A column of datetimes, with NaT for `None`.
pub fn datetimes(instants: impl Iterator<Item = Option<Timestamp>>, zone: Option<&Zone>) -> Value {
    Coded::from(Datetimes::of_instants(&Array::column(Vec::from_iter(instants)), zone.cloned())).into()
}
