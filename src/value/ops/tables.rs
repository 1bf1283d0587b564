//! Operators on tables, which work on each variable.

use super::kinds::BinaryOp::{self, *};
use super::{series, structs};
use crate::base::{Error, Result, bail};
use crate::value::{Labels, Table, Value};

/// The element-by-element operator that `op` means beside a table.
pub(super) fn elementwise(op: BinaryOp, sides: [&Value; 2]) -> Result<BinaryOp> {
    let is_scalar = |side: &Value| side.as_table().is_none() && side.numel() == 1;
    match op {
        MatrixTimes if sides.into_iter().any(is_scalar) => Ok(Times),
        MatrixDivide if is_scalar(sides[1]) => Ok(Divide),
        MatrixTimes | MatrixDivide | MatrixLeftDivide | MatrixPower => {
            let message = format!("'{}' is matrix algebra, which tables do not have", op.sign());
            Err(Error::new("MATLAB:UndefinedFunction", message)
                .hint(format!("use .{} element by element, or take the numbers with T{{:, :}}", op.sign())))
        }
        _ => Ok(op),
    }
}

/// Applies `pair` to each variable of a table, and to what the other side has for it: the variable
/// of the same name, a column, or one value.
pub fn pairwise_in_tables(
    sides: [&Value; 2],
    pair: &mut dyn FnMut(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    if sides.iter().any(|side| matches!(side, Value::Series(_)))
        && let Some([a, b]) = series::in_place_of_timetable(sides)?
    {
        return pair(&a, &b);
    }
    // One row, such as `mean(T)`, expands to the other table's rows, and labels win over none.
    let frame = match sides.map(Value::as_table) {
        [Some(one), Some(other)] if one.height() == 1 && other.height() != 1 => other,
        [Some(one), Some(other)]
            if one.height() == other.height() && matches!(one.labels(), Labels::None) =>
        {
            &one.with_labels(other.labels().clone())?.with_dimensions_of(other)
        }
        [Some(only), _] | [_, Some(only)] => only,
        [None, None] => return pair(sides[0], sides[1]),
    };
    let (left, right) = (operands(frame, sides[0])?, operands(frame, sides[1])?);
    let mut operands = left.iter().zip(&right);
    let changed = frame.map_variables(|_| {
        let (a, b) = operands.next().expect("each side has an operand for every variable");
        pair(a, b)
    });
    Ok(changed?.into())
}

/// What `side` gives each variable of `frame`.
fn operands(frame: &Table, side: &Value) -> Result<Vec<Value>> {
    let (height, width) = (frame.height(), frame.width());
    if let Value::Struct(fields) = side
        && fields.is_of_numbers()
    {
        return structs::for_names(fields, frame.names(), "table");
    }
    let (rows, cols) = side.rows_cols();
    let fits =
        side.is_word() || [1, height].contains(&rows) && (cols == width || cols == 1 && side.is_array());
    if !fits || side.is_nd() || matches!(side, Value::Series(_)) {
        bail!(
            "fts:table:size",
            "the table is {height}x{width}, which does not agree with {}",
            side.describe()
        );
    }
    match side.as_table() {
        Some(table) => {
            let table = if rows == height { table.in_row_order_of(frame)? } else { table.clone() };
            frame.names().map(|name| Ok(table.variable(name)?.values.clone())).collect()
        }
        None if cols == 1 || side.is_word() => Ok(vec![side.clone(); width]),
        None => (0..width).map(|col| side.columns_at(col..col + 1)).collect(),
    }
}
