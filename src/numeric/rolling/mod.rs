//! Statistics of a moving window. A window shrinks to the rows that exist at the ends of the data.

mod folds;
mod pairs;
mod present;
mod ranked;
mod runs;
mod slide;
mod statistic;
#[cfg(test)]
mod tests;
mod uneven;
mod window;

use std::array;

use multiversion::multiversion;

pub use folds::{AgeOfMax, Fold, LinearMean, Max, Mean, Min, Spread, Sum};
pub use pairs::{Beta, Correlation, Covariance};
pub use present::{Present, over_present};
pub use ranked::mean_deviation;
pub use runs::by_runs;
use runs::{Run, try_by_runs};
use slide::slide;
pub use statistic::Statistic;
pub use window::Window;

use super::statistics::dot;
use crate::base::{Result, interrupt};

/// The statistic `F` of each row's window.
pub fn of<F: Fold<Output = f64>>(items: &[F::Item], window: Window) -> Vec<f64> {
    let [column] = columns_of::<F, 1>(items, window, |statistic| [statistic]);
    column
}

/// The columns that `spread` makes from the statistic `F` of each row's window.
pub fn columns_of<F: Fold, const N: usize>(
    items: &[F::Item],
    window: Window,
    spread: impl Fn(F::Output) -> [f64; N] + Sync,
) -> [Vec<f64>; N] {
    by_runs(items.len(), window.block(), |rows, run| slide::<F, N>(items, window, rows, run, &spread))
}

/// The statistic `F` of the last `width` rows, and NaN until there are as many.
pub fn trailing<F: Fold<Output = f64>>(items: &[F::Item], width: usize) -> Vec<f64> {
    let window = Window::trailing(width);
    window.blank_ends(of::<F>(items, window))
}

/// `formula` of each window's highest of `highs` and lowest of `lows`, and of its row of `values`.
pub fn between_extremes(
    [highs, lows, values]: [&[f64]; 3],
    window: Window,
    formula: impl Fn([f64; 3]) -> f64 + Sync,
) -> Vec<f64> {
    // The extremes are found a run at a time, and used while they are in the cache.
    let [column] = by_runs(values.len(), window.block(), |rows, run| {
        let [highest] = by_runs(rows.len(), rows.len(), |_, run| {
            slide::<Max, 1>(highs, window, rows.clone(), run, |x| [x])
        });
        let [lowest] = by_runs(rows.len(), rows.len(), |_, run| {
            slide::<Min, 1>(lows, window, rows.clone(), run, |x| [x])
        });
        map_rows([&highest, &lowest, &values[rows]], run, &formula);
    });
    column
}

/// The mean of each window under `weights`, which are for its rows from earliest to latest.
/// Unlike the other statistics, a row costs as much as the window is wide.
pub fn weighted_mean(values: &[f64], window: Window, weights: &[f64]) -> Result<Vec<f64>> {
    let all_weights: f64 = weights.iter().sum();
    try_by_runs(values.len(), 1, |rows, run| {
        for row in rows {
            interrupt::check()?;
            let held = window.rows(row, values.len());
            let used = &weights[window.before - (row - held.start)..][..held.len()];
            let divisor = if used.len() == weights.len() { all_weights } else { used.iter().sum() };
            run.push([dot(&values[held], used) / divisor]);
        }
        Ok(())
    })
}

/// The columns of a recurrence that has forgotten its start after `memory` rows. Each run of rows
/// begins it anew that much earlier, so the runs do not wait for one another.
///
/// `begin` gives a function of the row, and of whether `memory` rows have gone by since it began.
pub fn forgetting<const N: usize, Step: FnMut(usize, bool) -> [f64; N]>(
    len: usize,
    memory: usize,
    begin: impl Fn() -> Step + Sync,
) -> [Vec<f64>; N] {
    by_runs(len, memory.saturating_mul(8), |rows, run| {
        let (mut step, settled) = (begin(), memory.clamp(rows.start, rows.end));
        for row in rows.start.saturating_sub(memory)..settled {
            let values = step(row, false);
            if rows.contains(&row) {
                run.push(values);
            }
        }
        run.extend(rows.end - settled, |k| step(settled + k, true));
    })
}

/// `formula` of each row of `inputs`, which are of one length: the window of one row.
pub fn each_row<const N: usize>(inputs: [&[f64]; N], formula: impl Fn([f64; N]) -> f64 + Sync) -> Vec<f64> {
    each_row_after(0, inputs[0].len(), inputs, formula)
}

/// `len` rows: `warm_up` of NaN, and then `formula` of the first, second, … row of `inputs`.
pub fn each_row_after<const N: usize>(
    warm_up: usize,
    len: usize,
    inputs: [&[f64]; N],
    formula: impl Fn([f64; N]) -> f64 + Sync,
) -> Vec<f64> {
    let [column] = by_runs(len, 1, |rows, run| {
        run.extend(warm_up.saturating_sub(rows.start).min(rows.len()), |_| [f64::NAN]);
        let used = rows.start.saturating_sub(warm_up)..rows.end.saturating_sub(warm_up);
        map_rows(inputs.map(|input| &input[used.clone()]), run, &formula);
    });
    column
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn map_rows<const N: usize>(inputs: [&[f64]; N], run: &mut Run<'_, 1>, formula: impl Fn([f64; N]) -> f64) {
    let count = inputs[0].len();
    let inputs = inputs.map(|input| &input[..count]);
    run.extend(count, |row| [formula(array::from_fn(|k| inputs[k][row]))]);
}
