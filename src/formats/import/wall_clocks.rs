//! Turns a file's wall clocks, and its numbered hours, into a zone's instants.

use std::collections::{HashMap, HashSet};

use super::Reading;
use crate::base::Result;
use crate::calendar::{Timestamp, Zone, place_in_zone};

/// The stamps are in the file's order.
pub(super) fn place(stamps: &mut [Timestamp], zone: &Zone, reading: &mut Reading) -> Result<()> {
    let mut doubts = Vec::new();
    place_in_zone(stamps, zone, &mut doubts).map_err(|error| error.within(reading.name))?;
    reading.warnings.extend(doubts.into_iter().map(|doubt| doubt.within(reading.name)));
    Ok(())
}

/// The same for hours that start at 1, where `stamps` have the day of each and its time from that midnight.
/// They follow the clock, or else count up to 23 and 25 on the days when it changes.
pub(super) fn place_hours(
    stamps: &mut [Timestamp],
    days: &[Timestamp],
    are_ends: bool,
    zone: &Zone,
    reading: &mut Reading,
) -> Result<()> {
    let shift = |stamp: Timestamp, micros| stamp.add_micros(micros).ok_or_else(Timestamp::outside_calendar);
    let length = if are_ends { Timestamp::HOUR } else { 0 };
    let starts: Vec<i64> =
        stamps.iter().zip(days).map(|(stamp, day)| stamp.micros() - day.micros() - length).collect();
    let mut last_hours = HashMap::new();
    for (day, start) in days.iter().zip(&starts) {
        let last = last_hours.entry(*day).or_insert(0);
        *last = (start / Timestamp::HOUR + 1).max(*last);
    }

    let mut counted = HashSet::new();
    for ((stamp, &day), &start) in stamps.iter_mut().zip(days).zip(&starts) {
        *stamp = shift(day, start)?;
        let is_skipped = zone.instants(*stamp).is_none();
        if last_hours[&day] == 25 || (is_skipped && last_hours[&day] < 24) {
            counted.insert(day);
        } else if is_skipped {
            // The hour that ends as the clocks go forward may be named for either time.
            *stamp = shift(*stamp, -length)?;
        }
    }
    for (stamp, day) in stamps.iter_mut().zip(days).filter(|(_, day)| counted.contains(*day)) {
        *stamp = *day;
    }
    place(stamps, zone, reading)?;
    for ((stamp, day), &start) in stamps.iter_mut().zip(days).zip(&starts) {
        *stamp = shift(*stamp, length + if counted.contains(day) { start } else { 0 })?;
    }
    Ok(())
}
