//! Data as plain matrices, with a variable in each column and an observation in each row.

use super::along::Along;
use super::columns::Columns;
use crate::base::{Error, Result};
use crate::value::{Matrix, Value};

fn columns_of(value: &Value, name: &str) -> Result<Columns> {
    if value.is_nd() {
        return Err(value.is_not(name, "a numeric matrix"));
    }
    Columns::new(value, name, Along::Dim(0))
}

/// A matrix's numbers, or the columns of a series or a table side by side.
pub fn numbers_of(value: &Value, name: &str) -> Result<Matrix> {
    columns_of(value, name)?.in_row_order()
}

/// As `numbers_of`, with a series' rows from earliest to latest.
pub fn numbers_in_time_order(value: &Value, name: &str) -> Result<Matrix> {
    columns_of(value, name)?.in_time_order()
}

/// The numbers of two named arguments, row beside row. Two series pair up by date, in time order;
/// one series beside an array keeps its row order.
pub fn pair_in_time_order(
    (a, a_name): (&Value, &str),
    (b, b_name): (&Value, &str),
) -> Result<(Matrix, Matrix)> {
    let (a, b) = (columns_of(a, a_name)?, columns_of(b, b_name)?);
    let (Some(first), Some(second)) = (a.index(), b.index()) else {
        return Ok((a.in_row_order()?, b.in_row_order()?));
    };
    first.check_same_kind(second)?;
    let [first, second] = [first, second].map(|index| index.rows_by_time().map(|row| index[row]));
    if !first.eq(second) {
        let hint = match a.series() {
            Some(_) => "merge(a, b, 'DateSetMethod', 'intersection') keeps the dates that both have",
            None => "synchronize(a, b, 'intersection') keeps the times that both have",
        };
        return Err(Error::new(
            "fts:series:differentDates",
            format!("{a_name} and {b_name} must have the same dates"),
        )
        .hint(hint));
    }
    Ok((a.in_time_order()?, b.in_time_order()?))
}

/// The rows that hold no NaN.
pub fn complete_rows(data: &Matrix) -> Vec<usize> {
    (0..data.rows()).filter(|&row| (0..data.cols()).all(|col| !data.at(row, col).is_nan())).collect()
}
