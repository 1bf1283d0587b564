//! Fills missing values, and adds rows to be filled.

use super::{Column, Frequency, Series, align};
use crate::base::{Result, Shared, interrupt, limits};
use crate::calendar::Timestamp;
use crate::numeric::interpolate::{Curve, Method};
use crate::numeric::statistics;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fill {
    /// Between a column's first and last values only.
    Inside(Method),
    Everywhere(Method),
    Constant(f64),
}

/// Replaces NaN, interpolating against time. The rows keep their order.
pub fn fill(series: &Series, how: Fill) -> Result<Series> {
    let index = series.index();
    index.prepare_time_order()?;
    let (stamps, origin) = (&index[..], index.bounds().map_or(0, |(first, _)| first.micros()));
    let since_origin = |row: usize| (stamps[row].micros() - origin) as f64 / Timestamp::SECOND as f64;
    let seconds: Vec<f64> = index.rows_by_time().map(since_origin).collect();
    let filled = |column: &Column| fill_values(&seconds, &index.to_time_order(&column.values), how);
    series.with_values_by_time(0..series.rows(), series.columns().iter().map(filled).collect::<Result<_>>()?)
}

/// `times` rise, and there is one for each value.
pub fn fill_values(times: &[f64], values: &Shared<f64>, how: Fill) -> Result<Shared<f64>> {
    if !statistics::has_nan(values) {
        return Ok(values.clone());
    }
    let method = match how {
        Fill::Constant(constant) => {
            return Ok(values.iter().map(|&x| if x.is_nan() { constant } else { x }).collect());
        }
        Fill::Inside(method) | Fill::Everywhere(method) => method,
    };
    if method == Method::Previous && times.windows(2).any(|pair| pair[0] == pair[1]) {
        // Of rows that share a time, the previous is the one just before.
        return fill_values(&Vec::from_iter((0..times.len()).map(|rank| rank as f64)), values, how);
    }
    let (mut x, mut y) = (Vec::with_capacity(times.len()), Vec::with_capacity(times.len()));
    for (&time, &value) in times.iter().zip(values.iter()) {
        if value.is_finite() && x.last() != Some(&time) {
            x.push(time);
            y.push(value);
        }
    }
    let curve = Curve::new(&x, &y, method);
    let reaches = |time| how == Fill::Everywhere(method) || curve.covers(time);
    let mut filled = values.to_vec();
    for (&time, value) in times.iter().zip(&mut filled) {
        if value.is_nan() && reaches(time) {
            interrupt::check()?;
            *value = curve.at(time);
        }
    }
    Ok(filled.into())
}

/// Appends a row of NaN for each date that the series lacks. The frequency becomes unknown.
pub fn with_dates(series: &Series, dates: Vec<Timestamp>) -> Result<Series> {
    let dates = series.index().alike(dates);
    dates.prepare_time_order()?;
    let mut is_new: Vec<bool> =
        align::matching_rows(series.index(), &dates).iter().map(Option::is_none).collect();
    dates.repeats().for_each(|row| is_new[row] = false);
    let added = dates.iter().zip(is_new).filter_map(|(date, is_new)| is_new.then_some(date));
    let stamps: Vec<_> = series.index().iter().chain(added).copied().collect();
    limits::room_for::<f64>(stamps.len(), series.columns().len())?;
    let longer = |column: &Column| {
        let values = column.values.iter().copied().chain(std::iter::repeat(f64::NAN));
        Column::new(column.name.clone(), values.take(stamps.len()).collect::<Shared<f64>>())
    };
    let columns = series.columns().iter().map(longer).collect();
    let mut longer = series.with_rows(dates.alike(stamps), columns)?;
    longer.freq = Frequency::Unknown;
    Ok(longer)
}
