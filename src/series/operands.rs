//! Which rows and columns of two series meet in an expression.

use super::{Column, Index, Series, align};
use crate::base::{Result, Shared};

/// Two series lined up, column for column.
pub struct Operands {
    /// Has the result's dates and names. `None` where the result is one row of plain numbers.
    pub frame: Option<Series>,
    /// What each side gives each column of the result: one number, or one for each row.
    pub sides: [Vec<Shared<f64>>; 2],
}

/// The result follows `left` in its zone, its row order and, unless only `right` is wide, its names.
pub fn line_up(left: &Series, right: &Series) -> Result<Operands> {
    let (index, left, right) = pair_rows(left, right)?;
    let (named, right) = match (left.columns().len(), right.columns().len()) {
        (_, 1) => (&left, right.clone()),
        (1, _) => (&right, right.clone()),
        _ => (&left, align::to_names(&right, &left)?),
    };

    let width = named.columns().len();
    let each =
        |side: &Series| side.columns().iter().cycle().take(width).map(|own| own.values.clone()).collect();
    let sides: [Vec<Shared<f64>>; 2] = [each(&left), each(&right)];

    let frame = |index: Index| -> Result<Series> {
        let (whole, values) =
            if left.rows() == index.len() { (&left, &sides[0]) } else { (&right, &sides[1]) };
        let columns = named.columns().iter().zip(values);
        let columns = columns.map(|(own, values)| Column::new(own.name.clone(), values.clone()));
        let mut frame = named.with_rows(index, columns.collect())?;
        frame.freq = whole.freq;
        Ok(frame)
    };
    Ok(Operands { frame: index.map(frame).transpose()?, sides })
}

/// The result's dates, and each side on them or as its one row.
fn pair_rows(left: &Series, right: &Series) -> Result<(Option<Index>, Series, Series)> {
    let (own, other) = (left.index(), right.index());
    own.check_same_kind(other)?;
    let as_they_are = |index| Ok((index, left.clone(), right.clone()));

    match (own.len(), other.len()) {
        _ if own.is_same(other) => return as_they_are(Some(own.clone())),
        (1, 1) => return as_they_are(None),
        (_, 1) => return as_they_are(Some(own.clone())),
        (1, _) if own.zone().is_some() => return as_they_are(Some(other.with_clock(own.clock().clone()))),
        (1, _) => return as_they_are(Some(other.clone())),
        _ => {}
    }

    let left = cut_to_run(left, other).unwrap_or_else(|| left.clone());
    let right = cut_to_run(right, own).unwrap_or_else(|| right.clone());
    let right = align::to_dates(&right, left.index())
        .map_err(|error| error.hint("lag(b) moves values to later dates, as in p ./ lag(p)"))?;
    Ok((Some(left.index().clone()), left, right))
}

/// The rows of `series` that have the dates of the shorter `run`, where they follow one another in time.
fn cut_to_run(series: &Series, run: &Index) -> Option<Series> {
    let index = series.index();
    let start = if run.len() < index.len() { align::run_within(run, index)? } else { return None };
    let ranks = start..start + run.len();

    Some(match index.time_order() {
        None => series.slice(ranks),
        Some(by_time) => {
            let mut rows = by_time[ranks].to_vec();
            rows.sort_unstable();
            series.take(&rows)
        }
    })
}
