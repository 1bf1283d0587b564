//! Checks of arguments that several topics share.

use crate::base::{Result, bail};
use crate::eval::Args;
use crate::numeric::statistics::{self, Divisor};
use crate::value::{Matrix, Value};

pub fn take_square(args: &mut Args, name: &str) -> Result<Matrix> {
    let a: Matrix = args.take(name)?;
    if a.rows() == a.cols() { Ok(a) } else { Err(Value::from(a).is_not(name, "a square matrix")) }
}

pub fn check_paired(x: &[f64], y: &[f64]) -> Result<()> {
    if x.len() != y.len() {
        bail!(
            "fts:array:sizeMismatch",
            "x and y must have the same number of elements, not {} and {}",
            x.len(),
            y.len()
        );
    }
    Ok(())
}

pub fn checked_alpha(alpha: Option<f64>) -> Result<f64> {
    match alpha.unwrap_or(0.05) {
        alpha if alpha > 0.0 && alpha < 1.0 => Ok(alpha),
        bad => Err(Value::from(bad).is_not("alpha", "between 0 and 1")),
    }
}

pub fn divisor_of(flag: Option<bool>) -> Divisor {
    if flag == Some(true) { Divisor::Population } else { Divisor::Sample }
}

/// Whether any number in an array or a series passes.
#[inline]
pub fn has_number(input: &Value, passes: impl Fn(f64) -> bool + Copy) -> bool {
    match input {
        Value::Number(x) => passes(*x),
        Value::Series(series) => {
            series.columns().iter().any(|column| statistics::any(&column.values, passes))
        }
        Value::Struct(array) => {
            let mut values = array.fields().flat_map(|(_, own)| own.iter().filter_map(Value::as_numbers));
            values.any(|numbers| statistics::any(&numbers, passes))
        }
        _ => input.as_numbers().is_some_and(|numbers| statistics::any(&numbers, passes)),
    }
}
