//! Puts a file's times on one clock: that of `'TimeZone'`, the file's own zone, or its wall clock.

use super::Reading;
use crate::base::Result;
use crate::calendar::{Timestamp, Zone};
use crate::series::Clock;

/// What a file says of the clock that its stamps are on.
pub enum Stated {
    /// They are wall clocks.
    Nothing,
    /// They are instants, as epochs are, of no stated place.
    Utc,
    /// They are instants, and this is their zone.
    Zone(Zone),
}

/// Changes the stamps, which are in the file's order, into those of the clock that it gives.
pub(super) fn settle(stamps: &mut [Timestamp], stated: Stated, reading: &mut Reading) -> Result<Clock> {
    Ok(match (stated, &reading.options.time_zone) {
        (Stated::Nothing | Stated::Utc, None) => Clock::Plain,
        (Stated::Zone(zone), None) => Clock::Zoned(zone),
        (Stated::Nothing, Some(zone)) => {
            stamps.iter_mut().for_each(|stamp| *stamp = zone.instant(*stamp).unwrap_or(*stamp));
            Clock::Zoned(zone.clone())
        }
        (Stated::Utc | Stated::Zone(_), Some(zone)) => Clock::Zoned(zone.clone()),
    })
}
