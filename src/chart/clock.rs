//! Instants as places along a date axis, on the clock of a zone.
//!
//! A place is the serial date that the clock shows. The two passes through autumn's repeated hour
//! each take half of that hour's room, so that places ascend wherever instants do.

use crate::base::Shared;
use crate::calendar::{Timestamp, Zone};
use crate::series::Index;

/// A stretch that the clock shows twice. All is in microseconds.
#[derive(Clone, Copy)]
struct Repeat {
    /// The instant at which the first pass begins, and what the clock then shows.
    instant: i64,
    shown: i64,
    length: i64,
}

impl Repeat {
    /// The one within a day of `day`, which may therefore be the clock's or that of UTC.
    fn near(zone: &Zone, day: i64) -> Option<Self> {
        let offset = |micros| Timestamp::from_micros(micros).map(|instant| zone.offset(instant));
        let (mut early, mut late) = ((day - 1) * Timestamp::DAY, (day + 2) * Timestamp::DAY);
        let (before, after) = (offset(early)?, offset(late)?);
        if before <= after {
            return None;
        }

        while late - early > 1 {
            let middle = early.midpoint(late);
            *(if offset(middle)? == before { &mut early } else { &mut late }) = middle;
        }
        Some(Self { instant: late - (before - after), shown: late + after, length: before - after })
    }

    fn place(self, instant: Timestamp) -> Option<Timestamp> {
        let since = instant.micros() - self.instant;
        Timestamp::from_micros(self.shown + since / 2).filter(|_| (0..2 * self.length).contains(&since))
    }

    fn instant(self, place: Timestamp) -> Option<Timestamp> {
        let since = place.micros() - self.shown;
        Timestamp::from_micros(self.instant + 2 * since).filter(|_| (0..self.length).contains(&since))
    }
}

/// Gives the place of an instant, and is quickest where they come day by day.
pub fn placer(zone: &Zone) -> impl FnMut(Timestamp) -> f64 {
    let mut known: (i64, Option<Repeat>) = (i64::MIN, None);
    move |instant| {
        if known.0 != instant.day() {
            known = (instant.day(), Repeat::near(zone, instant.day()));
        }
        known.1.and_then(|repeat| repeat.place(instant)).unwrap_or_else(|| zone.wall_clock(instant)).serial()
    }
}

/// The place of each row.
pub fn places(index: &Index) -> Shared<f64> {
    match index.zone() {
        Some(zone) => index.iter().copied().map(placer(zone)).collect(),
        None => index.iter().map(|stamp| stamp.serial()).collect(),
    }
}

/// The inverse of `placer`.
pub fn instant_at(zone: &Zone, place: Timestamp) -> Option<Timestamp> {
    Repeat::near(zone, place.day()).and_then(|repeat| repeat.instant(place)).or_else(|| zone.instant(place))
}

/// What the clock shows at a place.
pub(super) fn shown_at(zone: Option<&Zone>, place: Timestamp) -> Timestamp {
    let repeated = |zone| Some(Zone::wall_clock(zone, Repeat::near(zone, place.day())?.instant(place)?));
    zone.and_then(repeated).unwrap_or(place)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_ascend_through_the_repeated_hour_and_show_its_clock() {
        let zone = Zone::named("America/New_York").unwrap();
        let midnight = Timestamp::from_ymd(2024, 11, 3).unwrap();
        // From 04:00 UTC, which is midnight there, by half hours.
        let instants: Vec<_> =
            (8..16).map(|n| midnight.add_micros(n * 30 * Timestamp::MINUTE).unwrap()).collect();
        let places = instants.iter().copied().map(placer(&zone));
        let places: Vec<_> = places.map(|place| Timestamp::from_serial(place).unwrap()).collect();

        assert!(places.is_sorted_by(|a, b| a < b));
        let minutes = |&place| shown_at(Some(&zone), place).time_of_day() / Timestamp::MINUTE;
        assert_eq!(Vec::from_iter(places.iter().map(minutes)), [0, 30, 60, 90, 60, 90, 120, 150]);
        assert_eq!(Vec::from_iter(places.iter().filter_map(|&place| instant_at(&zone, place))), instants);
    }
}
