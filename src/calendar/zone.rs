//! Time zones, from the IANA database that is built in. Only this file names jiff.

use std::fmt;
use std::sync::{Arc, LazyLock};

use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

use super::Timestamp;
use crate::base::words::quoted;
use crate::base::{Error, Result};

/// The rules between instants, which are timestamps in UTC, and one place's wall clock.
#[derive(Clone)]
pub struct Zone(Option<Arc<Rules>>);

struct Rules {
    name: String,
    offsets: TimeZone,
}

static UTC: Zone = Zone::UTC;
static DATABASE: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);

impl Zone {
    pub const UTC: Self = Self(None);

    /// An IANA name in any letter case, `UTC`, `local`, or an offset such as `+05:30`.
    pub fn named(name: &str) -> Result<Self> {
        let name = name.trim();
        if name.eq_ignore_ascii_case("UTC") || name == "Z" {
            return Ok(Self::UTC);
        }
        if name.eq_ignore_ascii_case("local") {
            return Ok(Self::local());
        }
        if let Some(zone) =
            read_offset(name).and_then(|(offset, rest)| Self::fixed(offset).filter(|_| rest.is_empty()))
        {
            return Ok(zone);
        }

        match DATABASE.get(name) {
            Ok(offsets) if !offsets.is_unknown() => {
                Ok(Self::new(offsets.iana_name().unwrap_or(name).into(), offsets))
            }
            _ => Err(unknown(name)),
        }
    }

    /// A time with no zone counts as one in UTC does: every day has 24 hours.
    pub fn or_utc(zone: Option<&Self>) -> &Self {
        zone.unwrap_or(&UTC)
    }

    /// This machine's zone.
    pub fn local() -> Self {
        let offsets = TimeZone::system();
        match offsets.iana_name() {
            _ if offsets.is_unknown() => Self::UTC,
            Some("UTC") => Self::UTC,
            name => Self::new(name.unwrap_or("local").into(), offsets),
        }
    }

    /// So many microseconds ahead of UTC; `None` for a day or more, or for a part of a minute.
    pub fn fixed(offset: i64) -> Option<Self> {
        if offset.unsigned_abs() >= Timestamp::DAY as u64 || offset % Timestamp::MINUTE != 0 {
            return None;
        }

        let minutes = offset.abs() / Timestamp::MINUTE;
        let name = format!("{}{:02}:{:02}", if offset < 0 { '-' } else { '+' }, minutes / 60, minutes % 60);
        let offset = Offset::from_seconds((offset / Timestamp::SECOND) as i32).ok()?;
        Some(Self::new(name, TimeZone::fixed(offset)))
    }

    fn new(name: String, offsets: TimeZone) -> Self {
        Self(Some(Arc::new(Rules { name, offsets })))
    }

    pub fn name(&self) -> &str {
        self.0.as_ref().map_or("UTC", |rules| &rules.name)
    }

    /// How many microseconds the wall clock is ahead of UTC.
    #[inline]
    pub fn offset(&self, instant: Timestamp) -> i64 {
        self.0.as_ref().map_or(0, |rules| micros(rules.offsets.to_offset(unix(instant))))
    }

    /// What the clock shows at an instant. It stops at the ends of the calendar.
    #[inline]
    pub fn wall_clock(&self, instant: Timestamp) -> Timestamp {
        let offset = self.offset(instant);
        instant.add_micros(offset).unwrap_or(if offset < 0 { Timestamp::MIN } else { Timestamp::MAX })
    }

    /// When the clock shows `wall_clock`; `None` outside the calendar. As in MATLAB, a time in
    /// spring's skipped hour moves ahead by the gap, and one in autumn's repeated hour is the later.
    #[inline]
    pub fn instant(&self, wall_clock: Timestamp) -> Option<Timestamp> {
        let Some(rules) = &self.0 else {
            return Some(wall_clock);
        };
        let shown = Offset::UTC.to_datetime(unix(wall_clock));
        let offset = match rules.offsets.to_ambiguous_timestamp(shown).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } => before,
            AmbiguousOffset::Fold { after, .. } => after,
        };
        wall_clock.add_micros(-micros(offset))
    }

    /// The earlier and the later instant at which the clock shows `wall_clock`, which differ only in
    /// autumn's repeated hour. `None` where it never does.
    pub fn instants(&self, wall_clock: Timestamp) -> Option<[Timestamp; 2]> {
        let Some(rules) = &self.0 else {
            return Some([wall_clock; 2]);
        };
        let shown = Offset::UTC.to_datetime(unix(wall_clock));
        let [earlier, later] = match rules.offsets.to_ambiguous_timestamp(shown).offset() {
            AmbiguousOffset::Unambiguous { offset } => [offset; 2],
            AmbiguousOffset::Gap { .. } => return None,
            AmbiguousOffset::Fold { before, after } => [before, after],
        };
        Some([wall_clock.add_micros(-micros(earlier))?, wall_clock.add_micros(-micros(later))?])
    }

    /// When the clock shows `wall_clock` and the zone calls its time `abbreviation`, such as `CEST`.
    pub fn instant_called(&self, wall_clock: Timestamp, abbreviation: &str) -> Option<Timestamp> {
        let offsets = &self.0.as_ref()?.offsets;
        let is_called =
            |instant: &Timestamp| offsets.to_offset_info(unix(*instant)).abbreviation() == abbreviation;
        self.instants(wall_clock)?.into_iter().find(is_called)
    }

    /// The instant at which `change` leaves the clock. One that it does not move stays as it is,
    /// even in the repeated hour.
    #[inline]
    pub fn on_wall_clock(
        &self,
        instant: Timestamp,
        change: impl FnOnce(Timestamp) -> Option<Timestamp>,
    ) -> Option<Timestamp> {
        let before = self.wall_clock(instant);
        let after = change(before)?;
        if after == before { Some(instant) } else { self.instant(after) }
    }

    /// The part of the offset that daylight saving adds, in microseconds.
    pub fn daylight_saving(&self, instant: Timestamp) -> i64 {
        let Some(Rules { offsets, .. }) = self.0.as_deref() else {
            return 0;
        };
        let now = offsets.to_offset_info(unix(instant));
        if now.dst().is_std() {
            return 0;
        }

        let standard = offsets.preceding(unix(instant)).find(|change| change.dst().is_std());
        let shift = standard.map(|change| micros(now.offset()) - micros(change.offset()));
        // A zone may have changed its standard time as the summer began.
        shift.filter(|shift| (1..=2 * Timestamp::HOUR).contains(shift)).unwrap_or(Timestamp::HOUR)
    }

    /// Such as `EST`, where the zone then had one of the names that American English knows.
    pub fn abbreviation(&self, instant: Timestamp) -> Option<&'static str> {
        let Some(rules) = &self.0 else {
            return Some("UTC");
        };
        let now = rules.offsets.to_offset_info(unix(instant));
        let is_current = |(name, hours): &&(&str, i64)| {
            *name == now.abbreviation() && hours * Timestamp::HOUR == micros(now.offset())
        };
        ABBREVIATIONS.iter().find(is_current).map(|(name, _)| *name)
    }
}

/// Hours ahead of UTC.
const ABBREVIATIONS: [(&str, i64); 15] = [
    ("UTC", 0),
    ("GMT", 0),
    ("AST", -4),
    ("ADT", -3),
    ("EST", -5),
    ("EDT", -4),
    ("CST", -6),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
    ("AKST", -9),
    ("AKDT", -8),
    ("HST", -10),
];

/// Reads `Z`, `EST`, `UTC+1`, `-05`, `-0500` or `-05:00` from the start of a text.
/// Gives the microseconds ahead of UTC, and the rest.
pub fn read_zone_mark(text: &str) -> Option<(i64, &str)> {
    if let Some(read) = read_offset(text) {
        return Some(read);
    }
    if let Some(rest) = text.strip_prefix('Z') {
        return Some((0, rest));
    }
    ABBREVIATIONS.iter().find_map(|(name, hours)| Some((hours * Timestamp::HOUR, text.strip_prefix(name)?)))
}

fn read_offset(text: &str) -> Option<(i64, &str)> {
    let text = text.strip_prefix("UTC").or(text.strip_prefix("GMT")).unwrap_or(text);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let text = text.strip_prefix(['+', '-'])?;
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();

    let (hours, minutes, rest) = match (digits(text), text.split_at(digits(text))) {
        (4, (both, rest)) => (&both[..2], &both[2..], rest),
        (1 | 2, (hours, rest)) => match rest.strip_prefix(':').filter(|rest| digits(rest) == 2) {
            Some(rest) => (hours, &rest[..2], &rest[2..]),
            None => (hours, "0", rest),
        },
        _ => return None,
    };
    let (hours, minutes): (i64, i64) = (hours.parse().ok()?, minutes.parse().ok()?);
    (hours < 24 && minutes < 60).then_some((sign * (hours * 60 + minutes) * Timestamp::MINUTE, rest))
}

fn unknown(name: &str) -> Error {
    let names: Vec<String> = DATABASE.available().map(|known| known.as_str().to_owned()).collect();
    let city = format!("/{}", name.replace(' ', "_").to_lowercase());
    let error = Error::new("fts:date:timeZone", format!("{} is not a time zone", quoted(name)));

    match names.iter().find(|known| known.to_lowercase().ends_with(&city)) {
        Some(known) => error.hint(format!("did you mean '{known}'?")),
        None => error
            .suggest(name, &names)
            .hint("use a name such as 'America/New_York', 'UTC', 'local', or an offset such as '+05:30'"),
    }
}

/// No zone changes within a second, or in the calendar's last day, which jiff cannot hold.
fn unix(instant: Timestamp) -> jiff::Timestamp {
    let seconds = (instant.micros() - Timestamp::UNIX_EPOCH.micros()).div_euclid(Timestamp::SECOND);
    jiff::Timestamp::from_second(seconds).unwrap_or(jiff::Timestamp::MAX)
}

fn micros(offset: Offset) -> i64 {
    i64::from(offset.seconds()) * Timestamp::SECOND
}

impl PartialEq for Zone {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Zone {}

impl fmt::Debug for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::{TwoDigitYears, parse_date};

    fn in_utc(zone: &str, wall_clock: &str) -> String {
        let wall_clock = parse_date(wall_clock, TwoDigitYears::Pivot(1950)).unwrap().start;
        Zone::named(zone).unwrap().instant(wall_clock).unwrap().to_string()
    }

    #[test]
    fn a_skipped_time_moves_ahead_and_a_repeated_one_is_the_later() {
        assert_eq!(in_utc("America/New_York", "2024-03-10 02:30"), "10-Mar-2024 07:30:00");
        assert_eq!(in_utc("America/New_York", "2024-11-03 01:30"), "03-Nov-2024 06:30:00");
        assert_eq!(in_utc("+05:30", "2024-01-01 06:00"), "01-Jan-2024 00:30:00");
    }

    #[test]
    fn names_are_made_regular() {
        let name = |given| Zone::named(given).map(|zone| zone.name().to_owned()).ok();
        assert_eq!(name("asia/tokyo").unwrap(), "Asia/Tokyo");
        assert_eq!(name("-0330").unwrap(), "-03:30");
        assert_eq!(["+25:00", "../etc", "", "+1:5"].map(name), [None, None, None, None]);
    }
}
