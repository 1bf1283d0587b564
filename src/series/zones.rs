//! Moves an index from one clock to another.

use super::{Clock, Index, Series};
use crate::base::{Error, Result, Warnings, interrupt, words};
use crate::calendar::{Timestamp, Zone};

/// The same moments in the zone `to`. With none, the times that the clock shows.
pub fn converted(index: &Index, to: Option<Zone>) -> Index {
    match to {
        Some(zone) => index.with_clock(Clock::Zoned(zone)),
        None => Index::new(index.wall_clocks().to_vec()),
    }
}

/// The instants at which the clock of `zone` shows these times. In autumn's repeated hour the rows'
/// order tells the first pass from the second. A time that it leaves in doubt, or that spring skips, warns.
pub fn instants(wall_clocks: &[Timestamp], zone: &Zone, warnings: &mut Warnings) -> Result<Vec<Timestamp>> {
    let mut found = Vec::with_capacity(wall_clocks.len());
    let (mut skipped, mut repeated) = (Vec::new(), Vec::new());
    for (row, &time) in wall_clocks.iter().enumerate() {
        interrupt::check()?;
        let both = zone.instants(time);
        match both {
            Some([earlier, later]) if earlier != later => repeated.push((row, earlier)),
            Some(_) => {}
            None => skipped.push(time),
        }
        found.push(
            both.map(|[_, later]| later)
                .or_else(|| zone.instant(time))
                .ok_or_else(Timestamp::outside_calendar)?,
        );
    }

    if wall_clocks.first() > wall_clocks.last() {
        repeated.reverse();
    }
    let mut doubtful = Vec::new();
    for hour in repeated.chunk_by(|a, b| a.0.abs_diff(b.0) == 1 && (a.1.day() - b.1.day()).abs() <= 1) {
        match second_pass(&Vec::from_iter(hour.iter().map(|&(_, earlier)| earlier))) {
            Some(start) => hour[..start].iter().for_each(|&(row, earlier)| found[row] = earlier),
            None => doubtful.extend(hour.iter().map(|&(row, _)| wall_clocks[row])),
        }
    }

    let faults = [
        (skipped, "that the clocks skip", "moved ahead by the gap"),
        (doubtful, "that the clocks repeat", "taken as the later"),
    ];
    for (times, fault, remedy) in faults.iter().filter(|(times, ..)| !times.is_empty()) {
        let (count, name) = (words::count(times.len(), "row"), zone.name());
        let message = format!("{count} in an hour {fault} in {name}, such as {}: {remedy}", times[0]);
        warnings.push(Error::new("fts:date:clockChange", message));
    }
    Ok(found)
}

/// Where the times of one repeated hour start again: at the one step back or, for hourly rows, the one repeat.
fn second_pass(times: &[Timestamp]) -> Option<usize> {
    let mut steps_back = (1..times.len()).filter(|&at| times[at] < times[at - 1]);
    match (steps_back.next(), steps_back.next()) {
        (Some(at), None) => Some(at),
        (None, _) if times.len() > 1 && times.len().is_multiple_of(2) && times.first() == times.last() => {
            Some(times.len() / 2)
        }
        _ => None,
    }
}

/// Ascending rows with no zone, for work by whole days. The clock stands still where it would go back.
pub(super) fn by_the_clock(series: &Series) -> Result<Series> {
    let series = series.ascending();
    if series.index().zone().is_none() {
        return Ok(series);
    }
    let forward = series.index().wall_clocks().iter().scan(Timestamp::MIN, |latest, &time| {
        *latest = time.max(*latest);
        Some(*latest)
    });
    series.with_index(Index::new(Vec::from_iter(forward)))
}

/// The inverse of `by_the_clock`, for a result made from rows of `source`.
pub(super) fn back_on_clock(result: Series, source: &Index) -> Result<Series> {
    if source.zone().is_none() {
        return Ok(result);
    }
    let instants = result.index().iter().map(|&time| source.instant(time)).collect::<Result<Vec<_>>>()?;
    result.with_index(source.alike(instants))
}
