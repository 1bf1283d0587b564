//! Moves an index from one clock to another.

use super::{Clock, Index, Series};
use crate::base::{Result, Warnings};
use crate::calendar::{Timestamp, Zone, place_in_zone};

/// The same moments in the zone `to`. With none, the times that the clock shows.
pub fn converted(index: &Index, to: Option<Zone>) -> Index {
    match to {
        Some(zone) => index.with_clock(Clock::Zoned(zone)),
        None => Index::new(index.wall_clocks().to_vec()),
    }
}

/// The moments at which the clock of `zone` shows these times.
pub fn placed(mut wall_clocks: Vec<Timestamp>, zone: Zone, warnings: &mut Warnings) -> Result<Index> {
    place_in_zone(&mut wall_clocks, &zone, warnings)?;
    Ok(Index::on_clock(wall_clocks, Clock::Zoned(zone)))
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
