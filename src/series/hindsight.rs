//! The look-ahead check's arithmetic: where to cut a history, and where two results differ.

use std::collections::HashMap;
use std::rc::Rc;

use super::Series;
use crate::calendar::Timestamp;

/// So many cuts are spread over the history, and as many again lie where the result changes.
const CUTS_OF_A_KIND: usize = 16;
/// From so many prices on, the cuts crowd the start of the history more.
const LARGE: usize = 1 << 20;
const TOLERANCE: f64 = 1e-9;

/// A value that depends on how much of the history there is. NaN stands for a row that is not there.
#[derive(Debug, Clone)]
pub struct Difference {
    pub time: Timestamp,
    pub column: Rc<str>,
    pub whole: f64,
    pub cut: f64,
    /// Only the cut history's result has a row at this time.
    pub is_extra_row: bool,
}

/// The ascending numbers of rows to keep of ascending `prices`, whose whole gave the ascending `result`.
pub fn cuts(prices: &Series, result: &Series) -> Vec<usize> {
    let (times, rows) = (prices.index(), prices.rows());
    let rows_through = |row: usize| times.partition_point(|&time| time < result.index()[row]) + 1;

    // One row means something else: a vector to a sum, and its values to another series. So where it
    // can, a cut leaves the result two rows.
    let second = if result.rows() > 1 { rows_through(1) } else { 2 };
    let shortest = [second, 2].into_iter().find(|&length| (2..rows).contains(&length)).unwrap_or(1);
    let mut lengths: Vec<usize> = (shortest..rows).collect();

    if lengths.len() > 2 * CUTS_OF_A_KIND {
        let columns = prices.columns().len();
        let crowding = if rows * columns < LARGE { 2 } else { 5 };
        lengths = spread(lengths.len() - 1, CUTS_OF_A_KIND, crowding).map(|nth| shortest + 1 + nth).collect();

        // Changes go in pairs, so that a rule that only enters and leaves is cut at both.
        let mut changes = changed_rows(result, rows);
        changes.drain(..changes.partition_point(|&row| rows_through(row) < shortest));
        let pairs = spread(changes.len().div_ceil(2), CUTS_OF_A_KIND / 2, crowding);
        lengths
            .extend(pairs.flat_map(|pair| changes[2 * pair..].iter().take(2)).map(|&row| rows_through(row)));

        // Nor is a square of prices or returns like any other: times a vector, it has its rows scaled.
        for length in lengths.iter_mut().filter(|length| (columns..=columns + 1).contains(length)) {
            *length = columns + 2;
        }
    }

    // Rows that share a time stay together.
    for length in &mut lengths {
        let last = times[rows.min(*length) - 1];
        *length = times.partition_point(|&time| time <= last);
    }
    lengths.retain(|&length| length < rows);
    lengths.sort_unstable();
    lengths.dedup();
    lengths
}

/// Up to `most` positions below `count`, from the first to the last. They lie closer at the start,
/// where a history is short and so quick to run.
fn spread(count: usize, most: usize, crowding: i32) -> impl Iterator<Item = usize> {
    let spare = count.saturating_sub(most) as f64;
    (0..count.min(most))
        .map(move |nth| nth + (spare * (nth as f64 / (most - 1) as f64).powi(crowding)) as usize)
}

/// In a result that has only a few of the `price_rows`, every row is an event.
fn changed_rows(result: &Series, price_rows: usize) -> Vec<usize> {
    let mut has_changed = vec![2 * result.rows() < price_rows; result.rows()];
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

/// The earliest difference up to `end` between two ascending results, whose columns pair by name.
pub fn first_difference(whole: &Series, cut: &Series, end: Timestamp) -> Option<Difference> {
    let [whole_times, cut_times] =
        [whole, cut].map(|own| &own.index()[..own.index().partition_point(|&time| time <= end)]);
    let paired = (whole_times != cut_times).then(|| paired_rows(whole_times, cut_times));

    let in_column = |(name, ours, theirs): PairedColumn| {
        let compared = |(time, whole_row, cut_row): PairedRow| {
            let at = |values: &[f64], row: Option<usize>| row.and_then(|row| values.get(row).copied());
            let [whole, cut] = [at(ours, whole_row), at(theirs, cut_row)].map(|x| x.unwrap_or(f64::NAN));
            let is_extra_row = whole_row.is_none();
            differ(whole, cut).then(|| Difference { time, column: name.clone(), whole, cut, is_extra_row })
        };

        match &paired {
            Some(rows) => rows.iter().copied().find_map(compared),
            None if start_alike(ours, theirs, whole_times.len()) => None,
            None => {
                whole_times.iter().zip(0..).find_map(|(&time, row)| compared((time, Some(row), Some(row))))
            }
        }
    };
    paired_columns(whole, cut).into_iter().filter_map(in_column).min_by_key(|found| found.time)
}

/// The usual case, in a scan that is vectorised.
fn start_alike(left: &[f64], right: &[f64], rows: usize) -> bool {
    left.get(..rows).zip(right.get(..rows)).is_some_and(|(left, right)| {
        left.iter().zip(right).fold(0, |bits, (a, b)| bits | (a.to_bits() ^ b.to_bits())) == 0
    })
}

type PairedColumn<'a> = (&'a Rc<str>, &'a [f64], &'a [f64]);

/// Every name of either, with its values in each, which are empty where it has no such column.
fn paired_columns<'a>(left: &'a Series, right: &'a Series) -> Vec<PairedColumn<'a>> {
    let mut unpaired: HashMap<&str, &[f64]> = right.names().zip(right.slices()).collect();
    let mut columns: Vec<PairedColumn> = Vec::new();
    for own in left.columns() {
        columns.push((&own.name, &own.values, unpaired.remove(&*own.name).unwrap_or_default()));
    }
    for own in right.columns().iter().filter(|own| unpaired.contains_key(&*own.name)) {
        columns.push((&own.name, &[], &own.values));
    }
    columns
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
