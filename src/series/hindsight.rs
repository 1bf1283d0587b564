//! The look-ahead check's arithmetic: where to cut a history, and where two results differ.

use std::collections::HashMap;

use super::{Index, Series};
use crate::calendar::Timestamp;

/// So many cuts are spread over the history, and as many again lie where the result changes.
const CUTS_OF_A_KIND: usize = 16;
const TOLERANCE: f64 = 1e-9;

/// A value that depends on how much of the history there is. NaN stands for a row that is not there.
#[derive(Debug, Clone, Copy)]
pub struct Difference {
    pub time: Timestamp,
    /// Of the whole history's result.
    pub column: usize,
    pub whole: f64,
    pub cut: f64,
    /// Only the cut history's result has a row at this time.
    pub is_extra_row: bool,
}

/// The ascending numbers of rows to keep of ascending `prices`, whose whole gave the ascending `result`.
pub fn cuts(prices: &Index, result: &Series) -> Vec<usize> {
    let rows = prices.len();
    let mut lengths: Vec<usize> = (1..rows).collect();
    if rows > 2 * CUTS_OF_A_KIND + 1 {
        lengths = spread(rows - 1, CUTS_OF_A_KIND).map(|row| row + 1).collect();

        // Changes go in pairs, so that a rule that only enters and leaves is cut at both.
        let changes = changed_rows(result);
        let pairs = spread(changes.len().div_ceil(2), CUTS_OF_A_KIND / 2);
        let chosen = pairs.flat_map(|pair| changes[2 * pair..].iter().take(2));
        lengths.extend(chosen.map(|&row| prices.partition_point(|&time| time < result.index()[row]) + 1));
    }

    // Rows that share a time stay together.
    for length in &mut lengths {
        let last = prices[rows.min(*length) - 1];
        *length = prices.partition_point(|&time| time <= last);
    }
    lengths.retain(|&length| length < rows);
    lengths.sort_unstable();
    lengths.dedup();
    lengths
}

/// Up to `most` positions below `count`, from the first to the last. They lie closer at the start,
/// where a history is short and so quick to run.
fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    let spare = count.saturating_sub(most) as f64;
    (0..count.min(most)).map(move |nth| nth + (spare * (nth as f64 / (most - 1) as f64).powi(2)) as usize)
}

fn changed_rows(result: &Series) -> Vec<usize> {
    let mut has_changed = vec![false; result.rows()];
    for values in result.slices() {
        for (changed, pair) in has_changed.iter_mut().skip(1).zip(values.windows(2)) {
            *changed |= differ(pair[0], pair[1]);
        }
    }
    (0..result.rows()).filter(|&row| has_changed[row]).collect()
}

#[inline]
fn differ(a: f64, b: f64) -> bool {
    let is_near = (a - b).abs() <= TOLERANCE * a.abs().min(b.abs());
    !(is_near | (a == b) | (a.is_nan() & b.is_nan()))
}

/// The earliest difference up to `end` between two ascending results. Columns pair by name, or as they
/// are where each result has one.
pub fn first_difference(whole: &Series, cut: &Series, end: Timestamp) -> Option<Difference> {
    let [whole_times, cut_times] =
        [whole, cut].map(|own| &own.index()[..own.index().partition_point(|&time| time <= end)]);
    let paired = (whole_times != cut_times).then(|| paired_rows(whole_times, cut_times));

    let by_name: HashMap<&str, &[f64]> = cut.names().zip(cut.slices()).collect();
    let in_column = |(column, (name, ours)): (usize, (&str, &[f64]))| {
        let theirs = match cut.columns() {
            [only] if whole.columns().len() == 1 => &only.values[..],
            _ => by_name.get(name).copied().unwrap_or_default(),
        };
        let compared = |(time, whole_row, cut_row): PairedRow| {
            let at = |values: &[f64], row: Option<usize>| row.and_then(|row| values.get(row).copied());
            let [whole, cut] = [at(ours, whole_row), at(theirs, cut_row)].map(|x| x.unwrap_or(f64::NAN));
            differ(whole, cut).then_some(Difference {
                time,
                column,
                whole,
                cut,
                is_extra_row: whole_row.is_none(),
            })
        };

        match &paired {
            Some(rows) => rows.iter().copied().find_map(compared),
            None if are_identical(&ours[..whole_times.len()], theirs) => None,
            None => {
                whole_times.iter().zip(0..).find_map(|(&time, row)| compared((time, Some(row), Some(row))))
            }
        }
    };
    whole.names().zip(whole.slices()).enumerate().filter_map(in_column).min_by_key(|found| found.time)
}

/// The usual case, in a scan that is vectorised.
fn are_identical(start: &[f64], all: &[f64]) -> bool {
    all.len() >= start.len()
        && start.iter().zip(all).fold(0, |bits, (a, b)| bits | (a.to_bits() ^ b.to_bits())) == 0
}

type PairedRow = (Timestamp, Option<usize>, Option<usize>);

/// Every time of either, with its row in each.
fn paired_rows(left: &[Timestamp], right: &[Timestamp]) -> Vec<PairedRow> {
    let (mut rows, mut a, mut b) = (Vec::new(), 0, 0);
    while let Some(&time) = left.get(a).into_iter().chain(right.get(b)).min() {
        let (in_left, in_right) = (left.get(a) == Some(&time), right.get(b) == Some(&time));
        rows.push((time, in_left.then_some(a), in_right.then_some(b)));
        (a, b) = (a + usize::from(in_left), b + usize::from(in_right));
    }
    rows
}
