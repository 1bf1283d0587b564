//! What a series meets on the other side of an operator.

use super::structs;
use crate::base::{Error, Result, Shared};
use crate::series::Series;
use crate::series::operands::{self, Operands};
use crate::value::{Matrix, Value};

/// One of the two is a series.
pub(super) fn operands(a: &Value, b: &Value) -> Result<Operands> {
    let own = |frame: &Series| frame.columns().iter().map(|column| column.values.clone()).collect();
    let (frame, sides) = match (a, b) {
        (Value::Series(left), Value::Series(right)) => return operands::line_up(left, right),
        _ if let Some([a, b]) = in_place_of_timetable([a, b])? => return operands(&a, &b),
        (Value::Series(frame), _) => (frame, [own(frame), columns_for(frame, b)?]),
        (_, Value::Series(frame)) => (frame, [columns_for(frame, a)?, own(frame)]),
        _ => return Err(a.is_not("one side", "a series")),
    };
    Ok(Operands { frame: Some(Series::clone(frame)), sides })
}

/// Beside a series, a timetable is one too. `None` where there is no timetable.
pub(super) fn in_place_of_timetable(sides: [&Value; 2]) -> Result<Option<[Value; 2]>> {
    let timetables = sides.map(|side| side.as_table().filter(|table| table.times().is_some()));
    Ok(match timetables {
        [Some(left), _] => Some([left.to_series()?.into(), sides[1].clone()]),
        [_, Some(right)] => Some([sides[0].clone(), right.to_series()?.into()]),
        _ => None,
    })
}

/// What an array or a struct gives each column of `frame`: one number, or one for each row.
fn columns_for(frame: &Series, side: &Value) -> Result<Vec<Shared<f64>>> {
    if let Value::Struct(fields) = side
        && fields.is_of_numbers()
        && fields.names().len() > 1
    {
        let fields = structs::for_names(fields, frame.names(), "series")?;
        return fields.iter().map(|own| Ok(vec![own.read("each field beside a series")?].into())).collect();
    }

    let side = side.clone().or_sole_field();
    let matrix: Matrix = side.read("what is combined with a series")?;
    let (rows, cols) = (frame.rows(), frame.columns().len());
    if ![1, rows].contains(&matrix.rows()) || ![1, cols].contains(&matrix.cols()) {
        let message = format!("the series is {rows}x{cols}, which does not agree with {}", side.describe());
        let hint = "operators on a series work element by element; for matrix algebra, use fts2mtx(ts)";
        return Err(Error::new("fts:series:size", message).hint(hint));
    }
    Ok((0..cols).map(|col| matrix.shared_col(col.min(matrix.cols() - 1))).collect())
}
