//! Timestamps as text, quickly enough for millions of rows.

use crate::calendar::{MONTH_NAMES, Timestamp, Zone};
use crate::series::Index;

/// A column of times to be written.
#[derive(Clone, Copy)]
pub struct Times<'a> {
    pub wall_clocks: &'a [Timestamp],
    /// Where each is written with its UTC offset.
    pub instants: Option<&'a [Timestamp]>,
    pub detail: Detail,
}

impl<'a> Times<'a> {
    pub fn plain(wall_clocks: &'a [Timestamp]) -> Self {
        Self { wall_clocks, instants: None, detail: Detail::of(wall_clocks) }
    }

    /// With offsets only where the clock alone would leave a row in doubt, in autumn's repeated hour.
    pub fn of(index: &'a Index) -> Self {
        let plain = Self::plain(index.wall_clocks());
        let is_twice =
            |zone: &Zone, time| zone.instants(time).is_none_or(|[earlier, later]| earlier != later);
        match index.zone() {
            Some(zone) if plain.wall_clocks.iter().any(|&time| is_twice(zone, time)) => {
                plain.with_offsets(index)
            }
            _ => plain,
        }
    }

    /// With offsets wherever there are a zone and times of day, so that any program gets the moments.
    pub fn for_exchange(index: &'a Index) -> Self {
        let plain = Self::plain(index.wall_clocks());
        let has_both = index.zone().is_some() && plain.detail != Detail::Day;
        let times = if has_both { plain.with_offsets(index) } else { Self::of(index) };
        Self { detail: times.detail.with_seconds(), ..times }
    }

    fn with_offsets(self, instants: &'a [Timestamp]) -> Self {
        Self {
            instants: Some(instants),
            detail: self.detail.max(Detail::of(instants)).max(Detail::Minute),
            ..self
        }
    }

    /// The time to write, and any offset in minutes. An old offset with seconds in it gives way to UTC.
    #[inline]
    pub fn at(&self, row: usize) -> (Timestamp, Option<i64>) {
        let shown = self.wall_clocks[row];
        match self.instants.map(|all| (all[row], shown.micros() - all[row].micros())) {
            None => (shown, None),
            Some((_, offset)) if offset % Timestamp::MINUTE == 0 => (shown, Some(offset / Timestamp::MINUTE)),
            Some((instant, _)) => (instant, Some(0)),
        }
    }

    /// In ISO form.
    pub fn text(&self, row: usize) -> String {
        let ((stamp, offset), mut text) = (self.at(row), Vec::new());
        push_iso_day(&mut text, stamp);
        push_time(&mut text, b' ', stamp, self.detail.with_seconds());
        push_offset(&mut text, offset);
        text.into_iter().map(char::from).collect()
    }
}

/// The heading of a series' times names their zone: `Date[Asia/Tokyo]`.
pub fn heading(name: &str, index: &Index) -> String {
    index.zone().map_or_else(|| name.into(), |zone| format!("{name}[{}]", zone.name()))
}

/// The inverse of `heading`.
pub fn zone_in_heading(heading: &str) -> Option<Zone> {
    let (name, zone) = heading.strip_suffix(']')?.split_once('[')?;
    Zone::named(zone).ok().filter(|found| matches!(name, "Date" | "dates") && found.name() == zone)
}

/// How much of the time of day a column needs, so that all its rows look alike and none loses anything.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Day,
    Minute,
    Second,
    Millisecond,
    Microsecond,
}

impl Detail {
    pub fn of(stamps: &[Timestamp]) -> Self {
        let of_one = |stamp: &Timestamp| match stamp.time_of_day() {
            0 => Self::Day,
            micros if micros % Timestamp::MINUTE == 0 => Self::Minute,
            micros if micros % Timestamp::SECOND == 0 => Self::Second,
            micros if micros % 1000 == 0 => Self::Millisecond,
            _ => Self::Microsecond,
        };
        stamps.iter().map(of_one).max().unwrap_or(Self::Day)
    }

    /// ISO times always have their seconds.
    pub fn with_seconds(self) -> Self {
        if self == Self::Minute { Self::Second } else { self }
    }
}

fn push_digits<const N: usize>(text: &mut Vec<u8>, mut value: u32) {
    let mut digits = [b'0'; N];
    for digit in digits.iter_mut().rev() {
        *digit += (value % 10) as u8;
        value /= 10;
    }
    text.extend_from_slice(&digits);
}

/// `yyyy-mm-dd`.
pub fn push_iso_day(text: &mut Vec<u8>, stamp: Timestamp) {
    let civil = stamp.civil();
    push_digits::<4>(text, civil.year as u32);
    text.push(b'-');
    push_digits::<2>(text, civil.month);
    text.push(b'-');
    push_digits::<2>(text, civil.day);
}

/// `dd-mmm-yyyy`.
pub fn push_named_day(text: &mut Vec<u8>, stamp: Timestamp) {
    let civil = stamp.civil();
    push_digits::<2>(text, civil.day);
    text.push(b'-');
    text.extend_from_slice(&MONTH_NAMES[civil.month as usize - 1].as_bytes()[..3]);
    text.push(b'-');
    push_digits::<4>(text, civil.year as u32);
}

/// `gap`, then `HH:MM` and whatever else `detail` needs; nothing for whole days.
#[inline]
pub fn push_time(text: &mut Vec<u8>, gap: u8, stamp: Timestamp, detail: Detail) {
    if detail == Detail::Day {
        return;
    }
    let (seconds, micros) =
        ((stamp.time_of_day() / Timestamp::SECOND) as u32, (stamp.micros() % Timestamp::SECOND) as u32);
    text.push(gap);
    push_digits::<2>(text, seconds / 3600);
    text.push(b':');
    push_digits::<2>(text, seconds / 60 % 60);
    if detail >= Detail::Second {
        text.push(b':');
        push_digits::<2>(text, seconds % 60);
    }
    if detail >= Detail::Millisecond {
        text.push(b'.');
        push_digits::<3>(text, micros / 1000);
    }
    if detail == Detail::Microsecond {
        push_digits::<3>(text, micros % 1000);
    }
}

/// `+05:30`.
#[inline]
pub fn push_offset(text: &mut Vec<u8>, minutes: Option<i64>) {
    if let Some(minutes) = minutes {
        text.push(if minutes < 0 { b'-' } else { b'+' });
        push_digits::<2>(text, minutes.unsigned_abs() as u32 / 60);
        text.push(b':');
        push_digits::<2>(text, minutes.unsigned_abs() as u32 % 60);
    }
}

/// `yyyy-mm-dd`, and the time where there is one.
pub fn iso_text(stamp: Timestamp) -> String {
    Times::plain(&[stamp]).text(0)
}

/// A time of day. Out of range, it is text that reads as no time.
pub fn clock_text(micros: i64) -> String {
    let (seconds, fraction) = (micros / Timestamp::SECOND, micros % Timestamp::SECOND);
    format!("{:02}:{:02}:{:02}.{fraction:06}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
