//! `R * w`: the columns of a series, weighted and added up.

use crate::base::{Error, Result, Warnings, interrupt};
use crate::series::Column;
use crate::value::{Matrix, Struct, Value, Variable};

const NAME: &str = "Portfolio";

/// `None` unless `assets` has several named columns, and `weights` is a column with one for each.
pub(super) fn weighted(assets: &Value, weights: &Value, warnings: &mut Warnings) -> Option<Result<Value>> {
    if !matches!(assets, Value::Series(_) | Value::Table(_) | Value::Struct(_)) {
        return None;
    }
    let weights = weights.as_vector().filter(|weights| weights.rows() > 1 && weights.cols() == 1)?;
    let count = weights.len();

    match assets {
        Value::Series(_) if assets.rows_cols() == (count, count) => {
            let message =
                format!("the series has {count} rows and {count} columns, so the vector scales its rows");
            let hint = "for a portfolio, write fts2mat(R) * w; to scale the rows with no warning, R .* w";
            warnings.push(Error::new("fts:series:squareProduct", message).hint(hint));
            None
        }
        Value::Series(series) if series.columns().len() == count => {
            let sum = weighted_sum(&series.slices(), &weights);
            Some(sum.and_then(|sum| {
                Ok(series
                    .with_columns(vec![Column::new(NAME, sum)])?
                    .of_fractions(series.holds_fractions())
                    .into())
            }))
        }
        Value::Table(table) if table.times().is_some() && table.width() == count => {
            let is_column = |numbers: &Matrix| numbers.cols() == 1;
            let columns = table.variables().iter().map(|own| own.values.as_vector().filter(is_column));
            let columns = columns.collect::<Option<Vec<_>>>()?;
            let sum = weighted_sum(&Vec::from_iter(columns.iter().map(|own| &own[..])), &weights);
            Some(sum.and_then(|sum| {
                Ok(table.with_variables(vec![Variable::new(NAME, Matrix::column(sum))])?.into())
            }))
        }
        Value::Struct(fields) => {
            let row = fields.to_row().filter(|row| row.len() == count)?;
            let sum = weighted_sum(&Vec::from_iter(row.chunks(1)), &weights);
            Some(sum.map(|sum| Struct::scalar([(NAME, sum[0].into())]).into()))
        }
        _ => None,
    }
}

/// As in a matrix product, NaN spreads even where its weight is 0.
fn weighted_sum(columns: &[&[f64]], weights: &[f64]) -> Result<Vec<f64>> {
    let mut sum = vec![0.0; columns[0].len()];
    for (column, weight) in columns.iter().zip(weights) {
        interrupt::check()?;
        sum.iter_mut().zip(*column).for_each(|(sum, x)| *sum += x * weight);
    }
    Ok(sum)
}
