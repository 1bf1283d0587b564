//! Puts a file's times on one clock: that of `'TimeZone'`, the file's own zone, or its wall clock.

use super::Reading;
use super::wall_clocks;
use super::zone_marks::{Mark, SHARED_ABBREVIATIONS, ZoneMarks, bracketed_name};
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt};
use crate::calendar::{Timestamp, Zone};
use crate::formats::cell::roles::words_of;
use crate::formats::moment::zone_in_heading;
use crate::numeric::order;
use crate::series::Clock;

/// What a file says of the clock that its stamps are on.
pub enum Stated {
    /// They are wall clocks.
    Nothing,
    /// They are instants, as epochs are, of no stated place.
    Utc,
    /// They are instants, and this is their zone.
    Zone(Zone),
    /// They are instants, which count as if they were written with this zone's offsets.
    Offsets(Zone),
    /// They are wall clocks, with offsets or names of zones.
    Marks(ZoneMarks),
    /// They are wall clocks from a column of hours that start at 1: the hours' ends, or times within them.
    Hours { are_ends: bool, days: Vec<Timestamp> },
}

const TIME_ZONE: &str = "fts:file:timeZone";

/// Changes the stamps, which are in the file's order, into those of the clock that it gives.
pub(super) fn settle(stamps: &mut [Timestamp], stated: Stated, reading: &mut Reading) -> Result<Clock> {
    match (stated, &reading.options.time_zone) {
        (Stated::Marks(marks), _) if marks.are_ends_of_spans(stamps) => {
            settle(stamps, Stated::Nothing, reading)
        }
        (Stated::Marks(marks), given) => match given.clone().or_else(|| own_zone(&marks, reading)) {
            Some(zone) => convert(stamps, &marks, &zone, reading).map(|()| Clock::Zoned(zone)),
            None => drop_offsets(stamps, &marks, reading),
        },
        (Stated::Hours { are_ends, days }, None) if has_25_hours(stamps, &days, are_ends) => {
            let message = "a day has an hour 25, which only a time zone can tell from the next day's first";
            Err(Error::new(TIME_ZONE, message)
                .within(reading.name)
                .hint("give a 'TimeZone', such as 'Europe/Madrid'"))
        }
        (Stated::Nothing | Stated::Hours { .. }, None) => Ok(Clock::Plain),
        (Stated::Utc, None) => Ok(if are_dates(stamps) { Clock::Plain } else { without_offset(0) }),
        (Stated::Zone(zone), None) => Ok(Clock::Zoned(zone)),
        (Stated::Offsets(zone), None) => {
            let instants = stamps.to_vec();
            interrupt::in_blocks(stamps.len(), |rows| {
                stamps[rows].iter_mut().for_each(|stamp| *stamp = zone.wall_clock(*stamp))
            })?;
            keep_wall_clocks(stamps, &instants, reading)
        }
        (Stated::Utc | Stated::Zone(_) | Stated::Offsets(_), Some(zone)) => Ok(Clock::Zoned(zone.clone())),
        (Stated::Nothing, Some(zone)) => {
            wall_clocks::place(stamps, zone, reading).map(|()| Clock::Zoned(zone.clone()))
        }
        (Stated::Hours { are_ends, days }, Some(zone)) => {
            wall_clocks::place_hours(stamps, &days, are_ends, zone, reading)
                .map(|()| Clock::Zoned(zone.clone()))
        }
    }
}

/// Where the header names the stamps' zone, as ours do, makes instants of them.
pub(super) fn heed_header(
    stamps: &mut [Timestamp],
    stated: Stated,
    header: &str,
    reading: &mut Reading,
) -> Result<Stated> {
    match (&stated, zone_in_heading(header)) {
        (Stated::Nothing, Some(zone)) => {
            wall_clocks::place(stamps, &zone, reading).map(|()| Stated::Zone(zone))
        }
        (Stated::Marks(marks), Some(zone)) => {
            convert(stamps, marks, &zone, reading).map(|()| Stated::Zone(zone))
        }
        _ => {
            check_header(header, &stated, reading);
            Ok(stated)
        }
    }
}

/// Warns where times with no offset are taken to be in `'TimeZone'`, though their header names another zone.
fn check_header(header: &str, stated: &Stated, reading: &mut Reading) {
    let (Stated::Nothing, Some(zone)) = (stated, &reading.options.time_zone) else { return };
    let words = header.split(|c: char| !c.is_alphanumeric()).flat_map(words_of);
    let is_utc = |word: &&str| ["utc", "gmt"].contains(&word.to_lowercase().as_str());
    if let Some(word) = words.into_iter().find(is_utc)
        && !matches!(zone.name(), "UTC" | "+00:00" | "Etc/UTC" | "GMT")
        && !header.contains(['+', '-'])
    {
        let message = format!(
            "the header {} says {word}, but times with no offset are taken to be in {1}; \
             to convert them, give 'TimeZone', 'UTC' and then use tozone(ts, '{1}')",
            quoted(header),
            zone.name()
        );
        reading.warn(TIME_ZONE, message);
    }
}

fn are_dates(stamps: &[Timestamp]) -> bool {
    stamps.iter().all(|stamp| stamp.time_of_day() == 0)
}

fn has_25_hours(stamps: &[Timestamp], days: &[Timestamp], are_ends: bool) -> bool {
    stamps
        .iter()
        .zip(days)
        .any(|(stamp, day)| stamp.micros() - day.micros() >= Timestamp::DAY + i64::from(are_ends))
}

fn without_offset(offset: i64) -> Clock {
    Clock::Stripped([(Timestamp::MIN, offset)].into())
}

/// The zone in the square brackets of the first mark that has one.
fn own_zone(marks: &ZoneMarks, reading: &mut Reading) -> Option<Zone> {
    let mut names = marks.texts().iter().filter_map(|mark| bracketed_name(mark));
    let name = names.next()?;
    let Ok(zone) = Zone::named(name) else {
        reading.warn(
            TIME_ZONE,
            format!("{} is not a time zone, and is dropped; 'TimeZone' gives one", quoted(name)),
        );
        return None;
    };
    if let Some(other) = names.find(|other| *other != name) {
        let message = format!(
            "the rows name {name} and {other}, and are all shown in {name}; 'TimeZone' gives another"
        );
        reading.warn(TIME_ZONE, message);
    }
    Some(zone)
}

fn in_utc(wall_clock: Timestamp, offset: i64) -> Result<Timestamp> {
    wall_clock.add_micros(-offset).ok_or_else(Timestamp::outside_calendar)
}

/// Turns wall clocks into instants: by their marks, or else by `zone`.
fn convert(stamps: &mut [Timestamp], marks: &ZoneMarks, zone: &Zone, reading: &mut Reading) -> Result<()> {
    let meanings: Vec<Mark> = marks.texts().iter().map(|text| Mark::new(text)).collect();
    let unmarked = marks.runs(stamps.len()).next().map_or(0, |(rows, _)| rows.start);
    wall_clocks::place(&mut stamps[..unmarked], zone, reading)?;

    let mut is_doubted = false;
    for (rows, code) in marks.runs(stamps.len()) {
        interrupt::check()?;
        let (text, run) = (marks.texts()[code].as_str(), &mut stamps[rows]);
        if let Mark::None | Mark::Place(_) = &meanings[code] {
            let place = if let Mark::Place(own) = &meanings[code] { own } else { zone };
            wall_clocks::place(run, place, reading)?;
            continue;
        }
        let is_abbreviation = text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_uppercase());
        for stamp in run {
            // What the zone itself calls its time settles an abbreviation that several share.
            let own = is_abbreviation.then(|| zone.instant_called(*stamp, text)).flatten();
            *stamp = match (own, &meanings[code]) {
                (Some(instant), _) => instant,
                (None, &Mark::Offset(offset)) => {
                    let instant = in_utc(*stamp, offset)?;
                    if is_abbreviation && !is_doubted {
                        is_doubted = doubt_abbreviation(text, offset, instant, zone, reading);
                    }
                    instant
                }
                _ => {
                    let message = format!("{} after {stamp} names no time zone that is known", quoted(text));
                    let hint = "read the file without 'TimeZone', and use tozone(ts, to, from)";
                    return Err(Error::new(TIME_ZONE, message).within(reading.name).hint(hint));
                }
            };
        }
    }
    Ok(())
}

/// Warns of an abbreviation that other zones share, or that files also write all summer. Tells whether it did.
fn doubt_abbreviation(
    text: &str,
    offset: i64,
    instant: Timestamp,
    zone: &Zone,
    reading: &mut Reading,
) -> bool {
    let in_winter = instant.add_months(6).map(|later| zone.wall_clock(later));
    let is_out_of_season = zone.daylight_saving(instant) != 0
        && in_winter.and_then(|wall_clock| zone.instant_called(wall_clock, text)).is_some()
        && text != "GMT";
    let is_doubtful = is_out_of_season || SHARED_ABBREVIATIONS.contains(&text);
    if let Some(fixed) = Zone::fixed(offset).filter(|_| is_doubtful) {
        let message = format!(
            "{text} is read as UTC{}; if it means another time, read the file without 'TimeZone', and use tozone(ts, to, from)",
            fixed.name()
        );
        reading.warn(TIME_ZONE, message);
    }
    is_doubtful
}

/// Keeps the wall clocks, unless that would join, part or reorder instants.
fn drop_offsets(stamps: &mut [Timestamp], marks: &ZoneMarks, reading: &mut Reading) -> Result<Clock> {
    let meanings: Vec<Mark> = marks.texts().iter().map(|text| Mark::new(text)).collect();
    let is_known = |mark: &&Mark| matches!(mark, Mark::Offset(_) | Mark::Place(_));
    let Some(mut last_known) = meanings.iter().find(is_known) else {
        return Ok(Clock::Plain);
    };
    if let &Mark::Offset(offset) = last_known
        && meanings.iter().filter(is_known).all(|mark| mark == last_known)
    {
        return Ok(without_offset(offset));
    }

    // A row with no mark is on the clock of its neighbours.
    let mut instants = stamps.to_vec();
    let mut done = 0;
    let mut unheard = reading.clone();
    for (rows, code) in marks.runs(stamps.len()) {
        interrupt::check()?;
        last_known = Some(&meanings[code]).filter(is_known).unwrap_or(last_known);
        let run = &mut instants[std::mem::replace(&mut done, rows.end)..rows.end];
        match last_known {
            Mark::Place(zone) => wall_clocks::place(run, zone, &mut unheard)?,
            Mark::Offset(offset) => {
                for stamp in run {
                    *stamp = in_utc(*stamp, *offset)?;
                }
            }
            Mark::None | Mark::Unknown => {}
        }
    }

    keep_wall_clocks(stamps, &instants, reading)
}

/// Where the wall clocks would clash, they become their instants.
fn keep_wall_clocks(
    stamps: &mut [Timestamp],
    instants: &[Timestamp],
    reading: &mut Reading,
) -> Result<Clock> {
    let rows = stamps.iter().copied().zip(instants.iter().copied());
    let (offsets, clash) = if stamps.is_sorted() && instants.is_sorted() {
        compare_clocks(rows)
    } else {
        let mut sorted: Vec<_> = rows.collect();
        order::sort_by(&mut sorted, Ord::cmp)?;
        compare_clocks(sorted.into_iter())
    };
    // Midnights are dates, whichever market's they are.
    let Some(wall_clock) = clash.filter(|_| !are_dates(stamps)) else {
        return Ok(Clock::Stripped(offsets.into()));
    };
    let message = format!(
        "without their UTC offsets the times would clash, first at {wall_clock}, so they are read in UTC; \
         'TimeZone' reads them in a zone of your choice"
    );
    reading.warn(TIME_ZONE, message);
    stamps.copy_from_slice(instants);
    Ok(without_offset(0))
}

/// For sorted wall clocks, each with its instant: where each offset starts, and where the two first order rows differently.
fn compare_clocks(
    rows: impl Iterator<Item = (Timestamp, Timestamp)>,
) -> (Vec<(Timestamp, i64)>, Option<Timestamp>) {
    let (mut offsets, mut clash) = (Vec::<(Timestamp, i64)>::new(), None);
    let mut before = (Timestamp::MIN, Timestamp::MIN);
    for (wall_clock, instant) in rows {
        let offset = wall_clock.micros() - instant.micros();
        if offsets.last().is_none_or(|&(_, last)| last != offset) {
            if !offsets.is_empty() && before.0.cmp(&wall_clock) != before.1.cmp(&instant) {
                clash.get_or_insert(wall_clock);
            }
            offsets.push((wall_clock, offset));
        }
        before = (wall_clock, instant);
    }
    (offsets, clash)
}
