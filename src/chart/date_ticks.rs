//! Ticks on the calendar's own boundaries, from seconds to millennia.

use super::scale::{Candidate, Scale, Warp};
use super::{DateLabels, clock, text};
use crate::calendar::{DateFormat, Timestamp, Weekday, Zone};

#[derive(Debug, Clone, Copy)]
enum Step {
    Milliseconds(i64),
    Weeks(i64),
    Months(i64),
}

const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

fn steps() -> impl Iterator<Item = Step> {
    let times = |unit: i64, counts: &'static [i64]| counts.iter().map(move |count| count * unit);
    let sixtieths = &[1, 2, 5, 10, 15, 30];
    let fixed =
        times(1, &[1, 10, 100, 200, 500]).chain(times(SECOND, sixtieths)).chain(times(MINUTE, sixtieths));
    let fixed = fixed.chain(times(HOUR, &[1, 2, 3, 6, 12, 24, 48])).map(Step::Milliseconds);
    let months =
        times(1, &[1, 2, 3, 6]).chain(times(12, &[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000]));
    fixed.chain([1, 2].map(Step::Weeks)).chain(months.map(Step::Months))
}

fn round_up(n: i64, unit: i64) -> i64 {
    (n + unit - 1).div_euclid(unit) * unit
}

impl Step {
    /// The first boundary at or after `micros`.
    fn boundary_from(self, micros: i64) -> Option<Timestamp> {
        match self {
            Self::Milliseconds(length) => Timestamp::from_micros(round_up(micros, length * 1000)),
            Self::Weeks(weeks) => {
                let monday = Weekday::Monday.on_or_after(0) * Timestamp::DAY;
                Timestamp::from_micros(round_up(micros - monday, weeks * 7 * Timestamp::DAY) + monday)
            }
            Self::Months(months) => {
                let before = Timestamp::from_micros((micros - 1).max(0))?.civil();
                let month = round_up(i64::from(before.year) * 12 + i64::from(before.month), months);
                Timestamp::from_ymd((month / 12) as i32, (month % 12) as u32 + 1, 1)
            }
        }
    }

    /// Formats for a tick that starts a new year, one that starts a new day, and any other.
    fn formats(self, stamps: &[Timestamp]) -> [&'static str; 3] {
        let are_whole = |unit: i64| stamps.iter().all(|stamp| stamp.micros() % (unit * 1000) == 0);
        match self {
            Self::Months(12..) => ["yyyy"; 3],
            Self::Months(_) => ["mmm yyyy", "mmm", "mmm"],
            Self::Milliseconds(..SECOND) if !are_whole(SECOND) => {
                ["dd mmm yyyy HH:MM:SS.FFF", "dd mmm HH:MM:SS.FFF", "HH:MM:SS.FFF"]
            }
            Self::Milliseconds(..MINUTE) if !are_whole(MINUTE) => {
                ["dd mmm yyyy HH:MM:SS", "dd mmm HH:MM:SS", "HH:MM:SS"]
            }
            Self::Milliseconds(..DAY) if !are_whole(DAY) => ["dd mmm yyyy HH:MM", "dd mmm HH:MM", "HH:MM"],
            _ => ["dd mmm yyyy", "dd mmm", "dd mmm"],
        }
    }
}

/// From dense to sparse, none with more than `most` ticks. The last is one tick that any range has.
pub fn candidates(scale: &Scale, format: Option<&DateLabels>, most: f64) -> Vec<Candidate> {
    let (mut all, zone): (Vec<Candidate>, _) = (Vec::new(), scale.zone.as_ref());
    for (step, stamps) in steps().filter_map(|step| Some((step, stamps(scale, step, most as usize)?))) {
        all.push(match format {
            Some(format) => stamps
                .iter()
                .map(|stamp| (stamp.serial(), label(stamp.serial(), zone, Some(format))))
                .collect(),
            None => concise(&stamps, zone, step, true),
        });
        // Within a day, more ticks are worth more than the year.
        if format.is_none()
            && matches!(step, Step::Milliseconds(..DAY))
            && stamps.iter().any(|stamp| stamp.time_of_day() != 0)
        {
            all.push(concise(&stamps, zone, step, false));
        }
    }
    // A format such as 'yyyy' rules out the steps that it cannot tell apart.
    all.retain(|ticks| format.is_none() || ticks.windows(2).all(|pair| pair[0].1 != pair[1].1));
    all.push(vec![(scale.low, label(scale.low.floor(), zone, format))]);
    all
}

/// The label of a tick that the user has placed.
pub fn label(serial: f64, zone: Option<&Zone>, format: Option<&DateLabels>) -> String {
    let write = |stamp: Timestamp| format.map_or_else(|| stamp.to_string(), |format| format.format(stamp));
    text::clean(
        &Timestamp::from_serial(serial).map(|place| write(clock::shown_at(zone, place))).unwrap_or_default(),
    )
}

/// The boundaries within the limits or, on a scale of rows, the first row from each.
fn stamps(scale: &Scale, step: Step, most: usize) -> Option<Vec<Timestamp>> {
    let stamp = |serial: f64| Timestamp::from_serial(serial).ok();
    let (low, high) = (stamp(scale.low.max(0.0))?, stamp(scale.high).unwrap_or(Timestamp::MAX));
    let rows = match &scale.warp {
        Warp::Rows(rows) => &rows[..],
        _ => &[],
    };
    // The first bar stands for a period that began on a holiday or in the night just before it.
    let starts_at_bar = rows.first() == Some(&scale.low);
    let mut from = match step {
        Step::Months(_) if starts_at_bar => (low.day() - 4) * Timestamp::DAY,
        Step::Weeks(_) | Step::Milliseconds(DAY..) if starts_at_bar => low.start_of_day().micros(),
        _ => low.micros(),
    };
    let mut stamps = Vec::new();
    while let Some(boundary) = step.boundary_from(from) {
        let row = rows.partition_point(|&row| stamp(row) < Some(boundary));
        let tick = match rows.get(row) {
            Some(&serial) if row > 0 || starts_at_bar => stamp(serial)?,
            _ => boundary,
        };
        if tick > high {
            break;
        }
        (stamps.len() < most).then(|| stamps.push(tick))?;
        from = tick.micros() + 1;
    }
    Some(stamps)
}

/// Each label says only what has changed since the one before.
fn concise(stamps: &[Timestamp], zone: Option<&Zone>, step: Step, starts_with_year: bool) -> Candidate {
    let patterns = step.formats(stamps);
    let formats = patterns.map(DateFormat::new);
    let tick = |(i, &stamp): (usize, &Timestamp)| {
        let changed = match i.checked_sub(1).map(|before| stamps[before]) {
            Some(before) if before.day() == stamp.day() => 2,
            Some(before) => usize::from(before.civil().year == stamp.civil().year),
            None => usize::from(!starts_with_year),
        };
        let text = formats[changed].format(clock::shown_at(zone, stamp));
        let text = text.strip_suffix(" 00:00").unwrap_or(&text);
        let text = if patterns[changed].starts_with("dd") { text.trim_start_matches('0') } else { text };
        (stamp.serial(), text.to_owned())
    };
    stamps.iter().enumerate().map(tick).collect()
}
