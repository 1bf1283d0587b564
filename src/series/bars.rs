//! What knows the meaning of price columns: bars, period returns and adjusted prices.

use std::ops::Range;

use super::cutting::Cutting;
use super::group::{self, Summary};
use super::{Column, Series};
use crate::base::{Result, Shared, limits};
use crate::calendar::Period;
use crate::finance::returns::Compounding;

/// How a column's rows become one bar's value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Of(Summary),
    /// Factors multiply. Some vendors write 0 for none, and so does a bar of such rows.
    Split,
    /// The mean, with the column at this position for its weights.
    WeightedBy(usize),
}

impl Rule {
    fn apply(self, values: &[f64], columns: &[&[f64]], groups: &[Range<usize>]) -> Vec<f64> {
        match self {
            Self::Of(summary) => summary.of_each(values, groups),
            Self::Split => {
                let times = |all: f64, &own: &f64| match own {
                    _ if all.is_nan() || all == 0.0 && !own.is_nan() => own,
                    _ if own.is_nan() || own == 0.0 => all,
                    _ => all * own,
                };
                groups.iter().map(|rows| values[rows.clone()].iter().fold(f64::NAN, times)).collect()
            }
            Self::WeightedBy(at) => {
                let mean = |rows: &Range<usize>| {
                    let terms = rows.clone().map(|row| (values[row] * columns[at][row], columns[at][row]));
                    let present = terms.filter(|(product, _)| !product.is_nan());
                    let (sum, weight) = present.fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1));
                    sum / weight
                };
                groups.iter().map(mean).collect()
            }
        }
    }
}

/// One bar for each period that has any of the `rows_in_session`, by a rule for each column.
pub fn bars(series: &Series, rules: &[Rule], cutting: &Cutting) -> Result<Series> {
    let (dates, groups) = cutting.bars(series.index())?;
    limits::room_for::<f64>(groups.len(), rules.len())?;

    let slices = series.slices();
    let jobs: Vec<_> = rules.iter().zip(&slices).collect();
    let values =
        group::for_each_column(&jobs, series.rows(), |(rule, own)| rule.apply(own, &slices, &groups))?;
    let columns = series.names().zip(values).map(|(name, values)| Column::new(name, values));
    series.with_rows(series.index().alike(dates), columns.collect())
}

/// Whether the column at `at` is never outside those at `low` and `high`, but for rounding or on 1 row in 100.
pub fn lies_between(series: &Series, at: usize, low: usize, high: usize) -> bool {
    let [own, low, high] = [at, low, high].map(|at| &series.columns()[at].values);
    let is_outside = |&row: &usize| own[row] < low[row] * (1.0 - 1e-6) || own[row] > high[row] * (1.0 + 1e-6);
    (0..own.len()).filter(is_outside).count() <= own.len() / 100
}

/// The highs and the lows of four neighbouring `candidates` that behave like a bar's prices: the
/// other two stay between them, and cross.
pub fn unnamed_range(series: &Series, is_candidate: impl Fn(usize) -> bool) -> Option<[usize; 2]> {
    const ORDERS: [[usize; 4]; 3] = [[0, 1, 2, 3], [0, 2, 3, 1], [2, 0, 1, 3]];
    let slices = series.slices();
    let rises = |from: usize, to: usize| slices[from].iter().zip(slices[to]).any(|(from, to)| from < to);

    let starts = (0..slices.len().saturating_sub(3)).filter(|&first| (first..first + 4).all(&is_candidate));
    starts.flat_map(|first| ORDERS.map(|order| order.map(|at| first + at))).find_map(
        |[open, high, low, close]| {
            let is_inside = |at| !rises(high, at) && !rises(at, low);
            (is_inside(open) && is_inside(close) && rises(open, close) && rises(close, open))
                .then_some([high, low])
        },
    )
}

/// Each period's last value against the latest value before the period. A column's first period
/// runs from its first value, and is NaN if that is its only one.
pub fn period_returns(series: &Series, period: Period, compounding: Compounding) -> Result<Series> {
    let series = series.ascending();
    let rules = vec![Rule::Of(Summary::Last); series.columns().len()];
    let closes = bars(&series, &rules, &Cutting::by(period))?;
    let bar_of = |row: usize| closes.index().partition_point(|&end| end < series.index()[row]);

    let columns = series.columns().iter().zip(closes.columns()).map(|(all, closing)| {
        let mut present = (0..series.rows()).filter(|&row| !all.values[row].is_nan());
        let mut before = match (present.next(), present.next()) {
            (Some(first), Some(second)) if bar_of(first) == bar_of(second) => all.values[first],
            _ => f64::NAN,
        };
        let returns = closing.values.iter().map(|&close| match close.is_nan() {
            true => f64::NAN,
            false => compounding.return_between(std::mem::replace(&mut before, close), close),
        });
        Column::new(all.name.clone(), returns.collect::<Shared<f64>>())
    });
    closes.with_columns(columns.collect())
}

/// Scales the open, high and low by the adjusted close over the close, which it then replaces.
pub fn adjusted_prices(series: &Series) -> Result<Series> {
    let needed = |name| series.column_in_any_case(name).ok_or_else(|| series.no_such_column(name));
    let (close, adjusted) = (needed("Close")?, needed("AdjClose")?);
    let mut result = series.clone();
    for column in ["Open", "High", "Low"].into_iter().filter_map(|name| series.column_in_any_case(name)) {
        let closes = close.values.iter().zip(adjusted.values.iter());
        // Dividing first keeps a high that equals the close equal to it.
        let scaled =
            column.values.iter().zip(closes).map(|(price, (close, adjusted))| price / close * adjusted);
        result.set_column(Column::new(column.name.clone(), scaled.collect::<Shared<f64>>()))?;
    }
    result.set_column(Column::new(close.name.clone(), adjusted.values.clone()))?;
    Ok(result)
}
