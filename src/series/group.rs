//! Cuts ascending rows into periods, and sums up each period in one row.

use std::ops::Range;

use rayon::prelude::*;

use super::{Column, Series};
use crate::base::{Result, interrupt, limits, threads};
use crate::calendar::{Period, Timestamp};
use crate::numeric::statistics;

/// One figure for a period's values. NaN is left out, and a period with no values gives NaN.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Summary {
    First,
    Last,
    Highest,
    Lowest,
    Sum,
    Product,
    Mean,
    Median,
    /// The least of the most frequent values.
    Mode,
}

impl Summary {
    pub fn of_each(self, values: &[f64], groups: &[Range<usize>]) -> Vec<f64> {
        let groups = groups.iter().map(|rows| &values[rows.clone()]);
        let present = |x: Option<&f64>| x.copied().unwrap_or(f64::NAN);
        match self {
            Self::First => groups.map(|group| present(group.iter().find(|x| !x.is_nan()))).collect(),
            Self::Last => groups.map(|group| present(group.iter().rfind(|x| !x.is_nan()))).collect(),
            Self::Highest => groups.map(|group| extreme(group, f64::max, statistics::maximum)).collect(),
            Self::Lowest => groups.map(|group| extreme(group, f64::min, statistics::minimum)).collect(),
            Self::Sum => groups.map(|group| total(group).0).collect(),
            Self::Product => groups.map(|group| of_present(group, |all| all.iter().product())).collect(),
            Self::Mean => groups.map(total).map(|(sum, count)| sum / count as f64).collect(),
            Self::Median => groups.map(|group| of_present(group, statistics::median)).collect(),
            Self::Mode => groups.map(|group| of_present(group, mode)).collect(),
        }
    }
}

/// Below this length, a plain loop beats the vector kernels.
const SHORT: usize = 16;

fn extreme(values: &[f64], of_two: impl Fn(f64, f64) -> f64, of_many: impl Fn(&[f64]) -> f64) -> f64 {
    if values.len() < SHORT { values.iter().copied().fold(f64::NAN, of_two) } else { of_many(values) }
}

fn of_present(values: &[f64], statistic: impl Fn(&[f64]) -> f64) -> f64 {
    let present = statistics::present(values);
    if present.is_empty() { f64::NAN } else { statistic(&present) }
}

fn mode(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map_or(f64::NAN, |run| run[0])
}

/// The sum and the number of the values present.
fn total(values: &[f64]) -> (f64, usize) {
    let sum = if values.len() < SHORT { values.iter().sum() } else { statistics::sum(values) };
    if !sum.is_nan() && !values.is_empty() {
        return (sum, values.len());
    }
    let present = statistics::present(values);
    (if present.is_empty() { f64::NAN } else { statistics::sum(&present) }, present.len())
}

/// The rows from `start` that are not after `end`. The search gallops, so that it costs the
/// logarithm of the period's length and not of the whole series.
pub(super) fn rows_through(stamps: &[Timestamp], start: usize, end: Timestamp) -> Range<usize> {
    let rest = &stamps[start..];
    let mut reach = 8;
    while rest.get(reach).is_some_and(|&stamp| stamp <= end) {
        reach *= 4;
    }
    start..start + rest[..reach.min(rest.len())].partition_point(|&stamp| stamp <= end)
}

/// The rows of each period that has any.
pub(super) fn runs(stamps: &[Timestamp], period: Period) -> Vec<Range<usize>> {
    let run = |start: usize| Some(rows_through(stamps, start, period.end(*stamps.get(start)?)));
    std::iter::successors(run(0), |rows| run(rows.end)).collect()
}

/// One row for each group, dated by `dates`. `summary` picks the figure by a column's name.
pub(super) fn summarise(
    series: &Series,
    dates: Vec<Timestamp>,
    groups: &[Range<usize>],
    summary: impl Fn(&str) -> Summary,
) -> Result<Series> {
    limits::room_for::<f64>(groups.len(), series.columns().len())?;
    let jobs: Vec<_> =
        series.columns().iter().map(|column| (summary(&column.name), &column.values[..])).collect();
    let values = for_each_column(&jobs, series.rows(), |(summary, values)| summary.of_each(values, groups))?;
    let columns = series.names().zip(values).map(|(name, values)| Column::new(name, values));
    series.with_rows(series.index().alike(dates), columns.collect())
}

/// Works on the columns side by side where they are long enough to repay the threads.
pub(super) fn for_each_column<Job: Sync, Done: Send>(
    jobs: &[Job],
    rows: usize,
    work: impl Fn(&Job) -> Done + Sync,
) -> Result<Vec<Done>> {
    let work = |job| interrupt::check().map(|()| work(job));
    if rows >= 100_000 && threads::are_available() {
        jobs.par_iter().map(work).collect()
    } else {
        jobs.iter().map(work).collect()
    }
}
