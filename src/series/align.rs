//! Pairing the rows of two series by date, and their columns by name.

use super::{Clock, Index, Order, Series};
use crate::base::{Error, Result};
use crate::calendar::Timestamp;

const HINT: &str =
    "merge(a, b) lines up different dates; fts2mtx(b) gives plain numbers, which pair by position";

/// For each row of `wanted`, the row of `source` with the same timestamp.
pub fn matching_rows(source: &Index, wanted: &Index) -> Vec<Option<usize>> {
    let mut matches = vec![None; wanted.len()];
    let mut candidates = source.rows_by_time().peekable();
    for row in wanted.rows_by_time() {
        while candidates.next_if(|&candidate| source[candidate] < wanted[row]).is_some() {}
        matches[row] = candidates.peek().copied().filter(|&candidate| source[candidate] == wanted[row]);
    }
    matches
}

/// As `matching_rows`, for values that go from one series to another. Rows that share a time pair
/// in their order, and it is an error where that leaves a doubt.
pub fn paired_rows(source: &Index, wanted: &Index) -> Result<Vec<Option<usize>>> {
    wanted.check_same_kind(source)?;
    if source.is_same(wanted) {
        return Ok((0..wanted.len()).map(Some).collect());
    }
    let source_repeats = source.holds_trades();
    if !source_repeats && !wanted.holds_trades() {
        return Ok(matching_rows(source, wanted));
    }

    let (own, others): (Vec<_>, Vec<_>) = (source.rows_by_time().collect(), wanted.rows_by_time().collect());
    let mut matches = vec![None; wanted.len()];
    let mut pair = |own: &[usize], others: &[usize]| {
        own.iter().zip(others).for_each(|(&row, &other)| matches[other] = Some(row));
    };
    if let Some(start) = run_within(source, wanted) {
        pair(&own, &others[start..]);
    } else if let Some(start) = run_within(wanted, source) {
        pair(&own[start..], &others);
    } else if !source_repeats {
        return Ok(matching_rows(source, wanted));
    } else {
        let keep_order = source.order() != Order::Mixed && wanted.order() != Order::Mixed;
        let mut groups = own.chunk_by(|&a, &b| source[a] == source[b]).peekable();
        for rows in others.chunk_by(|&a, &b| wanted[a] == wanted[b]) {
            let time = wanted[rows[0]];
            while groups.next_if(|group| source[group[0]] < time).is_some() {}
            match groups.next_if(|group| source[group[0]] == time) {
                Some(group) if group.len() != rows.len() || group.len() > 1 && !keep_order => {
                    return Err(unpaired(wanted.shown(time)));
                }
                group => pair(group.unwrap_or_default(), rows),
            }
        }
    }
    Ok(matches)
}

fn unpaired(time: Timestamp) -> Error {
    let message =
        format!("several rows have the time {time}, and it is not clear which of them belong together");
    Error::new("fts:series:repeatedDate", message).hint(
        "add columns before picking or sorting rows; tickbars makes bars, and asof takes the last row at each time",
    )
}

/// How many rows of `long` come before those of `short`, in time order, where they are an unbroken
/// run of its rows. Where rows share a time, they must still be in order and leave no doubt of the place.
pub fn run_within(short: &Index, long: &Index) -> Option<usize> {
    let (first, last) = short.bounds()?;
    let is_shuffled = |index: &Index| index.order() == Order::Mixed && index.first_repeat().is_some();
    if short.len() > long.len() || is_shuffled(short) || is_shuffled(long) {
        return None;
    }

    let by_time = long.time_order();
    let ranked = |rank: usize| long[by_time.map_or(rank, |rows| rows[rank])];
    let through_first = match by_time {
        Some(rows) => rows.partition_point(|&row| long[row] <= first),
        None => long.partition_point(|&stamp| stamp <= first),
    };
    let own = short.rows_by_time().map(|row| short[row]);
    let start = through_first.checked_sub(own.clone().take_while(|&stamp| stamp == first).count())?;

    let is_in_doubt = first == last && start > 0 && ranked(start - 1) == first;
    let fits = start + short.len() <= long.len() && own.eq((start..start + short.len()).map(ranked));
    (fits && !is_in_doubt).then_some(start)
}

/// A warning where like times of two series are not the same moment.
pub fn offset_clash(a: &Index, b: &Index) -> Option<Error> {
    if !matches!((a.clock(), b.clock()), (Clock::Stripped(_), Clock::Stripped(_))) {
        return None;
    }
    let ((a_first, a_last), (b_first, b_last)) = (a.bounds()?, b.bounds()?);
    a.clock().clash(b.clock(), a_first.max(b_first)..=a_last.min(b_last))
}

/// `offset_clash` between the first whose offsets were dropped and any other.
pub fn first_offset_clash<'a>(all: impl Iterator<Item = &'a Index>) -> Option<Error> {
    let mut stripped = all.filter(|index| matches!(index.clock(), Clock::Stripped(_)));
    let first = stripped.next()?;
    stripped.find_map(|other| offset_clash(first, other))
}

/// `series` in the row order of `index`. Both must have the same dates.
pub fn to_dates(series: &Series, index: &Index) -> Result<Series> {
    let own = series.index();
    if own.is_same(index) {
        return Ok(series.clone());
    }
    index.check_same_kind(own)?;

    let (rows, reverse) = (matching_rows(own, index), matching_rows(index, own));
    let earliest_unmatched = |index: &Index, rows: &[Option<usize>], side| {
        index.iter().zip(rows).filter(|(_, row)| row.is_none()).map(|(&stamp, _)| (stamp, side)).min()
    };
    let odd = earliest_unmatched(index, &rows, "first")
        .into_iter()
        .chain(earliest_unmatched(own, &reverse, "second"))
        .min();
    let taken = |rows: Vec<Option<usize>>| series.take(&Vec::from_iter(rows.into_iter().flatten()));
    let is_as_long = own.len() == index.len();

    let cause = match odd {
        Some((stamp, side)) => format!("only the {side} has {}", index.shown(stamp)),
        None if is_as_long && own.holds_trades() => return paired_rows(own, index).map(taken),
        None if !is_as_long || own.first_repeat().is_some() => "one of them repeats a date".into(),
        None => return Ok(taken(rows)),
    };
    Err(Error::new("fts:series:differentDates", format!("the two series need the same dates, but {cause}"))
        .hint(HINT))
}

/// `series` in the column order of `model`. Both must have the same names.
pub fn to_names(series: &Series, model: &Series) -> Result<Series> {
    if series.names().eq(model.names()) {
        return Ok(series.clone());
    }
    for (side, has, lacks) in [("first", model, series), ("second", series, model)] {
        if let Some(name) = has.names().find(|name| lacks.position(name).is_none()) {
            let message =
                format!("the two series need the same column names, but only the {side} has '{name}'");
            let hint = "fts2mtx(b) gives plain numbers, which pair by position; chfield renames, and merge joins columns";
            return Err(Error::new("fts:series:differentNames", message).hint(hint));
        }
    }
    series.named(model.names())
}

pub fn to_dates_and_names(series: &Series, model: &Series) -> Result<Series> {
    to_names(&to_dates(series, model.index())?, model)
}
