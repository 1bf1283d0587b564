//! The operators.

mod algebra;
mod coded;
mod elementwise;
mod kinds;
mod portfolio;
mod range;
mod series;
mod strings;
mod structs;
mod tables;
mod time_range;
mod times;

pub use elementwise::{broadcast, map_numbers, zip_numbers, zip_tests};
pub use kinds::{BinaryOp, UnaryOp};
pub use range::{Steps, range};
pub use strings::on_quoted_chars;
pub use structs::map_fields;
pub use tables::pairwise_in_tables;
pub use times::{is_time, reads_as_element};

use super::{Matrix, Value};
use crate::base::{Error, Result, Warnings};
use crate::series::align;
use BinaryOp::*;
use kinds::{is_complex_power, power};

pub fn binary(op: BinaryOp, a: &Value, b: &Value, warnings: &mut Warnings) -> Result<Value> {
    if let (Value::Number(x), Value::Number(y)) = (a, b)
        && let Some(result) = op.on_numbers(*x, *y)
    {
        return Ok(if op.gives_logical() { Value::Bool(result != 0.0) } else { result.into() });
    }
    if op == MatrixTimes
        && let Some(portfolio) = portfolio::weighted(a, b, warnings)
    {
        return portfolio;
    }
    // With a series, the matrix operators work element by element.
    let has_series = matches!(a, Value::Series(_)) || matches!(b, Value::Series(_));
    if let (Value::Series(left), Value::Series(right)) = (a, b) {
        warnings.extend(align::offset_clash(left.index(), right.index()));
    }
    if has_series && let Some([a, b]) = series::in_place_of_timetable([a, b])? {
        return binary(op, &a, &b, warnings);
    }
    if matches!(a, Value::Table(_)) || matches!(b, Value::Table(_)) {
        let op = tables::elementwise(op, [a, b])?;
        return pairwise_in_tables([a, b], &mut |a, b| binary(op, a, b, warnings));
    }
    if !has_series && (a.is_struct_of_numbers() || b.is_struct_of_numbers()) {
        return structs::pairwise_in_structs([a, b], &mut |a, b| binary(op, a, b, warnings));
    }
    if let Some(truths) = coded::compared(op, a, b) {
        return truths;
    }
    let has_strings = matches!(a, Value::Strings(_)) || matches!(b, Value::Strings(_));
    if (is_time(a) || is_time(b)) && (!has_strings || reads_as_element(op, a, b)) {
        return times::binary(op, a, b, |a, b| binary(op, a, b, warnings));
    }
    if has_strings {
        return strings::binary(op, a, b);
    }
    for side in [a, b] {
        check_operand(side, || op.sign())?;
    }
    let (a_is_scalar, b_is_scalar) = (a.numel() == 1, b.numel() == 1);
    match op {
        MatrixTimes if !(has_series || a_is_scalar || b_is_scalar) => algebra::product(a, b),
        MatrixDivide if !(has_series || b_is_scalar) => algebra::right_quotient(a, b, warnings),
        MatrixLeftDivide if !a_is_scalar => algebra::left_quotient(a, b, warnings),
        MatrixPower if !(has_series || a_is_scalar && b_is_scalar) => algebra::power(a, b, warnings),
        Plus => zip_numbers(a, b, |x, y| x + y),
        Minus => zip_numbers(a, b, |x, y| x - y),
        Times | MatrixTimes => zip_numbers(a, b, |x, y| x * y),
        Divide | MatrixDivide => zip_numbers(a, b, |x, y| x / y),
        LeftDivide | MatrixLeftDivide => zip_numbers(a, b, |x, y| y / x),
        Power | MatrixPower => powers(a, b, warnings),
        Equal => zip_tests(a, b, |x, y| x == y),
        NotEqual => zip_tests(a, b, |x, y| x != y),
        Less => zip_tests(a, b, |x, y| x < y),
        LessOrEqual => zip_tests(a, b, |x, y| x <= y),
        Greater => zip_tests(a, b, |x, y| x > y),
        GreaterOrEqual => zip_tests(a, b, |x, y| x >= y),
        And => logic(a, b, "a side of &", |x, y| x & y),
        Or => logic(a, b, "a side of |", |x, y| x | y),
    }
}

pub fn unary(op: UnaryOp, a: &Value) -> Result<Value> {
    match op {
        UnaryOp::Transpose => a.transposed(),
        _ if let Value::Table(table) = a => Ok(table.map_variables(|own| unary(op, &own.values))?.into()),
        _ if let Value::Struct(fields) = a
            && fields.is_of_numbers() =>
        {
            structs::map_fields(fields, &mut |own| unary(op, own))
        }
        _ if let Some(result) = times::unary(op, a) => result,
        UnaryOp::Plus => check_operand(a, || "+").and_then(|()| map_numbers(a, |x| x)),
        // A drawdown is often drawn downwards, and is still a fraction.
        UnaryOp::Minus
            if let Value::Series(series) = a
                && series.holds_fractions() =>
        {
            Ok(series.map_columns(|values| values.iter().map(|x| -x).collect()).of_fractions(true).into())
        }
        UnaryOp::Minus => check_operand(a, || "-").and_then(|()| map_numbers(a, |x| -x)),
        UnaryOp::Not => {
            check_operand(a, || "~")?;
            let truths = truths(a, "the operand of ~")?;
            match a {
                Value::Series(_) => map_numbers(a, |x| f64::from(x == 0.0)),
                _ => Ok(truths.map(|truth| !truth).into()),
            }
        }
    }
}

/// What `if` and `while` ask: not empty, and no element is zero.
pub fn is_true(value: &Value) -> Result<bool> {
    let truths = truths(value, "the condition")?;
    Ok(!truths.is_empty() && truths.iter().all(|&truth| truth))
}

fn truths(value: &Value, what: &str) -> Result<super::Array<bool>> {
    match value {
        Value::Series(series) => Value::from(Matrix::of_series(series)?).to_logical(what),
        Value::Struct(fields) if let Some(row) = fields.to_row() => Value::from(row).to_logical(what),
        Value::Struct(_) if let Some(numbers) = value.sole_field() => numbers.to_logical(what),
        _ => value.to_logical(what),
    }
}

fn check_operand(value: &Value, sign: impl Fn() -> &'static str) -> Result<()> {
    if value.is_numeric_like() || matches!(value, Value::Series(_)) || value.is_struct_of_numbers() {
        return Ok(());
    }
    let error = Error::new(
        "MATLAB:UndefinedFunction",
        format!("'{}' takes numbers or series, not {}", sign(), value.describe()),
    );
    Err(match value {
        Value::Cell(_) => error.hint("c{k} is what a cell holds, and strcmp compares text"),
        Value::Strings(_) => error.hint("double(s) gives the numbers that strings spell"),
        Value::Struct(_) => {
            error.hint("a struct computes only where every field holds numbers; take one, as in s.Close")
        }
        _ => error,
    })
}

fn logic(a: &Value, b: &Value, what: &str, join: impl Fn(bool, bool) -> bool) -> Result<Value> {
    let (left, right) = (truths(a, what)?, truths(b, what)?);
    match (a, b) {
        (Value::Series(_), _) | (_, Value::Series(_)) => zip_tests(a, b, |x, y| join(x != 0.0, y != 0.0)),
        _ => Ok(broadcast(&left, &right, join)?.into()),
    }
}

fn powers(a: &Value, b: &Value, warnings: &mut Warnings) -> Result<Value> {
    let went_complex = std::cell::Cell::new(false);
    let result = zip_numbers(a, b, |x, y| {
        if is_complex_power(x, y) {
            went_complex.set(true);
            return f64::NAN;
        }
        power(x, y)
    })?;
    if went_complex.get() {
        let message =
            "a negative number to a fractional power is complex, which is not supported: the result is NaN";
        warnings.push(Error::new("fts:complexResult", message));
    }
    Ok(result)
}
