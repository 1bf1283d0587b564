//! What is known of the clock that an index's timestamps are on.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::base::{Error, Result};
use crate::calendar::{Timestamp, Zone};

#[derive(Debug, Clone, Default)]
pub enum Clock {
    /// Wall clocks of no stated place.
    #[default]
    Plain,
    /// Wall clocks whose UTC offsets a reader dropped. Each offset, in microseconds, comes with
    /// the first time that had it, in ascending order.
    Stripped(Arc<[(Timestamp, i64)]>),
    /// The timestamps are instants in UTC, and are shown on this zone's clock.
    Zoned(Zone),
}

impl Clock {
    pub fn of(zone: Option<Zone>) -> Self {
        zone.map_or(Self::Plain, Self::Zoned)
    }

    pub fn zone(&self) -> Option<&Zone> {
        if let Self::Zoned(zone) = self { Some(zone) } else { None }
    }

    pub(super) fn check_same_kind(&self, other: &Self) -> Result<()> {
        let (side, zone) = match (self.zone(), other.zone()) {
            (Some(zone), None) => ("first", zone.name()),
            (None, Some(zone)) => ("second", zone.name()),
            _ => return Ok(()),
        };
        let message =
            format!("only the {side} series has a time zone, {zone}; give the other one with tozone");
        let hint = format!(
            "tozone(ts, '{zone}', from) converts times on the clock of from; tozone(ts, '') drops a zone"
        );
        Err(Error::new("fts:series:mixedZones", message).hint(hint))
    }

    /// A warning where two files' offsets were dropped, and differed at some time in `when`.
    pub(super) fn clash(&self, other: &Self, when: RangeInclusive<Timestamp>) -> Option<Error> {
        let (Self::Stripped(own), Self::Stripped(others)) = (self, other) else {
            return None;
        };
        let at = |offsets: &[(Timestamp, i64)], time: Timestamp| {
            Some(offsets.get(offsets.partition_point(|&(from, _)| from <= time).saturating_sub(1))?.1)
        };

        // One zone's change shows a little later in the file whose next row is later.
        let differs = |time: Timestamp| {
            let is_change = |offsets: &[(Timestamp, i64)], to| {
                offsets
                    .iter()
                    .any(|&(from, own)| own == to && (0..=SAME_CHANGE).contains(&(from.day() - time.day())))
            };
            let (a, b) = (at(own, time)?, at(others, time)?);
            let is_near = (a - b).abs() <= Timestamp::HOUR;
            let is_one_zone = is_near && (when.is_empty() || is_change(own, b) || is_change(others, a));
            (a != b && !is_one_zone).then_some((a, b))
        };
        let changes =
            own.iter().chain(others.iter()).map(|&(from, _)| from).filter(|from| when.contains(from));
        let (a, b) = [*when.start()].into_iter().chain(changes).find_map(differs)?;

        let name = |offset| Zone::fixed(offset).map_or(String::new(), |zone| zone.name().into());
        let message = format!(
            "these series were read with different UTC offsets, {} and {}, so like times are not the same moment",
            name(a),
            name(b)
        );
        Some(
            Error::new("fts:series:differentOffsets", message)
                .hint("readfts(file, 'TimeZone', 'UTC') keeps the moments"),
        )
    }
}

/// Days. Europe's clocks change at least a week from America's.
const SAME_CHANGE: i64 = 5;
