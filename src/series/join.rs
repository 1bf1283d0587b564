//! Brings series with different dates onto one index.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::retime::{self, Neighbour};
use super::{Clock, Column, Frequency, Index, Order, Series, align, group};
use crate::base::{Error, Result, Shared, Warnings, interrupt, limits, words};
use crate::calendar::Timestamp;
use crate::numeric::order;

pub enum JoinDates {
    Union,
    Intersection,
    Given(Index),
}

/// Who gives the value where several series have a column of one name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    FirstWithValue,
    FirstWithDate,
}

/// Stands for the row of a date that a series lacks.
const ABSENT: usize = usize::MAX;

/// The result is ascending. Columns of one name become one; with no `precedence` the first value
/// wins, and there is a warning if another is lost. Trades that share a time pair in their order.
pub fn merge(
    parts: &[Series],
    dates: &JoinDates,
    precedence: Option<Precedence>,
    warnings: &mut Warnings,
) -> Result<Series> {
    let tidy =
        |part: &Series| match part.index().prepare_time_order().map(|()| part.index().holds_trades())? {
            true => Ok(part.ascending()),
            false => without_repeats(part, warnings),
        };
    let parts: Vec<Series> = parts.iter().map(tidy).collect::<Result<_>>()?;
    let index = joint_index(&parts, dates)?;
    warnings.extend(align::first_offset_clash(parts.iter().map(Series::index)));

    let names: HashSet<&str> = parts.iter().flat_map(Series::names).collect();
    limits::room_for::<f64>(index.len(), names.len() + 2)?;
    let mut columns: Vec<Merged> = Vec::with_capacity(names.len());
    let mut positions: HashMap<&str, usize> = HashMap::new();

    for part in &parts {
        interrupt::check()?;
        let places = OnceCell::new();
        let places = || &places.get_or_init(|| places_in(&index, part.index()))[..];
        let (known, new): (Vec<&Column>, Vec<&Column>) =
            part.columns().iter().partition(|column| positions.contains_key(&*column.name));

        for column in known {
            let clash = columns[positions[&*column.name]].overlay(column, places(), &index, precedence);
            warnings.extend(clash.map(|row| clash_warning(&column.name, index.shown(index[row]))));
        }
        let spread = match part.index().is_same(&index) {
            true => new.iter().map(|column| column.values.clone()).collect(),
            false => spread(&new, places(), index.len())?,
        };
        for (column, values) in new.into_iter().zip(spread) {
            positions.insert(&column.name, columns.len());
            let column = Column::new(column.name.clone(), values);
            columns.push(Merged { column, first_dates: part.index(), taken: None });
        }
    }

    let columns = columns.into_iter().map(|merged| merged.column).collect();
    let mut merged = Series::new(index, columns)?.labelled_after(&parts, " || ");
    if matches!(dates, JoinDates::Given(_)) {
        merged.freq = Frequency::Unknown;
    }
    Ok(merged)
}

/// A column of the result, into which each later column of its name is written.
struct Merged<'a> {
    column: Column,
    first_dates: &'a Index,
    /// For `FirstWithDate`, the rows that an earlier series had.
    taken: Option<Vec<bool>>,
}

impl Merged<'_> {
    /// Gives the first row at which a value is lost, where no `precedence` allows that.
    fn overlay(
        &mut self,
        later: &Column,
        places: &[usize],
        index: &Index,
        precedence: Option<Precedence>,
    ) -> Option<usize> {
        let kept = self.column.values.make_mut();
        let placed = places.iter().zip(later.values.iter()).filter(|&(&row, _)| row != ABSENT);

        if precedence == Some(Precedence::FirstWithDate) {
            let taken = self.taken.get_or_insert_with(|| {
                let mut taken = vec![false; index.len()];
                let rows = places_in(index, self.first_dates).into_iter().filter(|&row| row != ABSENT);
                rows.for_each(|row| taken[row] = true);
                taken
            });
            for (&row, &value) in placed {
                if !std::mem::replace(&mut taken[row], true) {
                    kept[row] = value;
                }
            }
            return None;
        }

        let mut clash = None;
        for (&row, &value) in placed {
            if kept[row].is_nan() {
                kept[row] = value;
            } else if (kept[row] - value).abs() > 0.0 {
                clash.get_or_insert(row);
            }
        }
        clash.filter(|_| precedence.is_none())
    }
}

/// For each date, in the order given, the latest row at or before it.
pub fn as_of(series: &Series, dates: &Index) -> Result<Series> {
    series.index().check_same_kind(dates)?;
    let series = series.ascending();
    limits::room_for::<f64>(dates.len(), series.columns().len())?;
    dates.prepare_time_order()?;
    let latest = retime::neighbours(series.index(), dates, Neighbour::Previous, true);
    let latest: Vec<usize> = latest.into_iter().map(|row| row.unwrap_or(ABSENT)).collect();
    let is_on_own_clock = dates.zone() == series.index().zone();
    let dates =
        if is_on_own_clock { dates.clone() } else { dates.with_clock(series.index().clock().clone()) };
    let mut result = series.with_rows(dates, pick(&series, &latest)?)?;
    result.freq = Frequency::Unknown;
    Ok(result)
}

/// Ascending rows. Of those with one timestamp the first is kept, with a warning.
pub fn without_repeats(series: &Series, warnings: &mut Warnings) -> Result<Series> {
    let index = series.index();
    index.prepare_time_order()?;
    let Some(example) = index.first_repeat() else {
        return Ok(series.ascending());
    };
    let by_time: Vec<usize> = index.rows_by_time().collect();
    let groups = by_time.chunk_by(|&a, &b| index[a] == index[b]);
    let kept: Vec<usize> = groups.filter_map(|rows| rows.iter().copied().min()).collect();

    let example = index.shown(example);
    let count = words::count(index.len() - kept.len(), "row");
    let message =
        format!("dropped {count} whose date came earlier too, such as {example}; the first is kept");
    let warning = Error::new("fts:series:repeatedDate", message);
    warnings.push(match index.is_intraday() {
        true => {
            warning.hint("readfts and timetable keep trades that share a time, and tickbars takes either")
        }
        false => warning,
    });
    Ok(series.take(&kept))
}

fn joint_index(parts: &[Series], dates: &JoinDates) -> Result<Index> {
    let given = if let JoinDates::Given(index) = dates { Some(index) } else { None };
    let clock = Index::joint_clock(parts.iter().map(Series::index).chain(given))?;
    let indices = Vec::from_iter(parts.iter().map(Series::index));

    let joint = match given {
        Some(index) if index.holds_trades() && indices.iter().any(|own| own.holds_trades()) => {
            index.alike(Vec::from_iter(index.rows_by_time().map(|row| index[row])))
        }
        Some(index) => distinct(index)?,
        None => joined(&indices, matches!(dates, JoinDates::Union), &|own| Ok(own.clone()))?,
    };
    let is_plain = matches!((&clock, joint.clock()), (Clock::Plain, Clock::Plain));
    Ok(if is_plain { joint } else { joint.with_clock(clock) })
}

/// The times that any of the indices has if it `keeps_all`, else those that all have: ascending, each once.
pub fn joint_times(indices: &[&Index], keeps_all: bool) -> Result<Index> {
    joined(indices, keeps_all, &distinct)
}

/// `ascending` puts one index in order. The result is on the first one's clock.
fn joined(indices: &[&Index], keeps_all: bool, ascending: &dyn Fn(&Index) -> Result<Index>) -> Result<Index> {
    interrupt::check()?;
    match indices {
        [] => Ok(Index::new(Vec::new())),
        [only] => ascending(only),
        _ => {
            let (left, right) = indices.split_at(indices.len() / 2);
            let (left, right) = (joined(left, keeps_all, ascending)?, joined(right, keeps_all, ascending)?);
            Ok(if left.is_same(&right) { left } else { left.alike(join_two(&left, &right, keeps_all)) })
        }
    }
}

fn distinct(index: &Index) -> Result<Index> {
    if index.order() == Order::Ascending {
        return Ok(index.clone());
    }
    let mut stamps = index.to_vec();
    order::sort_by(&mut stamps, Ord::cmp)?;
    stamps.dedup();
    Ok(index.alike(stamps))
}

/// The union or the intersection. The loop has no branch for the dates to mispredict.
fn join_two(a: &[Timestamp], b: &[Timestamp], keeps_all: bool) -> Vec<Timestamp> {
    let mut joint = Vec::with_capacity(if keeps_all { a.len() + b.len() } else { a.len().min(b.len()) });
    let (mut i, mut j) = (0, 0);
    while let (Some(&left), Some(&right)) = (a.get(i), b.get(j)) {
        joint.push(left.min(right));
        joint.truncate(joint.len() - usize::from(!keeps_all & (left != right)));
        i += usize::from(left <= right);
        j += usize::from(right <= left);
    }
    if keeps_all {
        joint.extend_from_slice(&a[i..]);
        joint.extend_from_slice(&b[j..]);
    }
    joint
}

/// For each of the ascending times `own`, its row among the ascending `joint`.
fn places_in(joint: &[Timestamp], own: &[Timestamp]) -> Vec<usize> {
    let is_sparse = own.len() < joint.len() / 32;
    let mut row = 0;
    let place = |wanted: &Timestamp| {
        if is_sparse && joint.get(row).is_some_and(|stamp| stamp < wanted) {
            row += joint[row..].partition_point(|stamp| stamp < wanted);
        }
        while joint.get(row).is_some_and(|stamp| stamp < wanted) {
            row += 1;
        }
        let is_there = joint.get(row) == Some(wanted);
        row += usize::from(is_there);
        if is_there { row - 1 } else { ABSENT }
    };
    own.iter().map(place).collect()
}

/// Each column's values in their `places` among so many rows of NaN.
fn spread(columns: &[&Column], places: &[usize], rows: usize) -> Result<Vec<Shared<f64>>> {
    let slices: Vec<&[f64]> = columns.iter().map(|column| &column.values[..]).collect();
    let all = group::for_each_column(&slices, rows, |values| {
        let mut spread = vec![f64::NAN; rows];
        for (&row, &value) in places.iter().zip(*values) {
            if let Some(place) = spread.get_mut(row) {
                *place = value;
            }
        }
        spread
    })?;
    Ok(all.into_iter().map(Shared::from).collect())
}

fn pick(series: &Series, rows: &[usize]) -> Result<Vec<Column>> {
    let picked = group::for_each_column(&series.slices(), rows.len(), |values| {
        rows.iter().map(|&row| *values.get(row).unwrap_or(&f64::NAN)).collect::<Vec<_>>()
    })?;
    Ok(series.names().zip(picked).map(|(name, values)| Column::new(name, values)).collect())
}

fn clash_warning(name: &str, date: Timestamp) -> Error {
    let message =
        format!("two series have a column '{name}' and differ on {date}; the first one's values are kept");
    Error::new("fts:series:mergeClash", message).hint("to keep both columns, rename one with chfield")
}
