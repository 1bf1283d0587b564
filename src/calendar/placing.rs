//! Turns wall clocks into a zone's instants. In the hour that repeats, the order of the rows tells which is which.

use std::collections::{BTreeMap, HashMap};

use super::{Timestamp, Zone};
use crate::base::{Error, Result, Warnings, interrupt, words};

const CLOCK_CHANGE: &str = "fts:date:clockChange";

/// A row in the hour that repeats.
#[derive(Clone, Copy)]
struct Twice {
    row: usize,
    wall_clock: Timestamp,
    instants: [Timestamp; 2],
}

/// The stamps are in the rows' own order. One that spring skips, or that autumn leaves in doubt, warns.
pub fn place_in_zone(stamps: &mut [Timestamp], zone: &Zone, warnings: &mut Warnings) -> Result<()> {
    let are_dates = stamps.iter().all(|stamp| stamp.time_of_day() == 0);
    let steps: i64 = stamps.windows(2).map(|pair| pair[1].cmp(&pair[0]) as i64).sum();
    let (mut twice, mut skipped, mut neighbours) = (Vec::new(), Vec::new(), HashMap::new());
    let mut steady = (i64::MIN, None);
    for (row, stamp) in stamps.iter_mut().enumerate() {
        if stamp.day() != steady.0 {
            interrupt::check()?;
            steady = (stamp.day(), steady_offset(*stamp, zone));
        }
        let wall_clock = *stamp;
        let instants = match steady.1 {
            Some(offset) => wall_clock.add_micros(-offset).map(|instant| [instant; 2]),
            None => zone.instants(wall_clock),
        };
        match instants {
            Some(instants) if instants[0] != instants[1] && !are_dates => {
                *stamp = instants[0];
                twice.push(Twice { row, wall_clock, instants });
            }
            Some([instant, _]) => {
                *stamp = instant;
                if steady.1.is_none() {
                    *neighbours.entry(wall_clock).or_insert(0) += 1;
                }
            }
            None => {
                *stamp = zone.instant(wall_clock).ok_or_else(Timestamp::outside_calendar)?;
                skipped.push(wall_clock);
            }
        }
    }

    if let Some(first) = skipped.first().filter(|_| !are_dates) {
        let message = format!(
            "the clocks of {} skip {first}, so {} moved ahead by the gap; are the times really in that zone?",
            zone.name(),
            if skipped.len() == 1 {
                "that row is".into()
            } else {
                format!("{} are", words::count(skipped.len(), "such row"))
            }
        );
        warnings.push(Error::new(CLOCK_CHANGE, message));
    }
    if steps < 0 {
        twice.reverse();
    }
    let mut busiest = HashMap::new();
    for (wall_clock, rows) in neighbours {
        busiest
            .entry(wall_clock.day())
            .and_modify(|most: &mut usize| *most = rows.max(*most))
            .or_insert(rows);
    }
    if let Some(unsure) = share_out(&twice, &busiest, stamps) {
        let message = format!(
            "the clocks of {} show {unsure} twice, and the order of the rows does not tell which is meant; \
             it is read as {}",
            zone.name(),
            if twice.iter().any(|own| own.wall_clock == unsure && stamps[own.row] == own.instants[0]) {
                "the earlier"
            } else {
                "the later"
            }
        );
        warnings.push(Error::new(CLOCK_CHANGE, message));
    }
    Ok(())
}

/// The offset of a day on which the clocks do not change.
fn steady_offset(stamp: Timestamp, zone: &Zone) -> Option<i64> {
    let offset = |wall_clock: Timestamp| {
        let [earlier, later] = zone.instants(wall_clock)?;
        (earlier == later).then(|| wall_clock.micros() - earlier.micros())
    };
    offset(stamp.start_of_day()).filter(|&own| Some(own) == offset(stamp.end_of_day()))
}

/// Gives each row one of its two instants, and tells the first for which that is a guess. The rows run
/// forward in time, and `busiest` has the most rows that any other time of their day has.
fn share_out(twice: &[Twice], busiest: &HashMap<i64, usize>, stamps: &mut [Timestamp]) -> Option<Timestamp> {
    let are_next =
        |a: &Twice, b: &Twice| a.row.abs_diff(b.row) == 1 && a.wall_clock.day() == b.wall_clock.day();
    let mut open: BTreeMap<i64, BTreeMap<Timestamp, Vec<Twice>>> = BTreeMap::new();
    for run in twice.chunk_by(are_next) {
        let passes: Vec<&[Twice]> = run.chunk_by(|a, b| a.wall_clock <= b.wall_clock).collect();
        match passes[..] {
            // The clock is seen to go back.
            [first, second] => {
                first.iter().for_each(|own| stamps[own.row] = own.instants[0]);
                second.iter().for_each(|own| stamps[own.row] = own.instants[1]);
            }
            _ => run.iter().for_each(|own| {
                open.entry(own.wall_clock.day()).or_default().entry(own.wall_clock).or_default().push(*own)
            }),
        }
    }

    // Otherwise a time that has twice the rows of its neighbours has half of them in each pass.
    let mut unsure = None;
    for (day, times) in &open {
        let is_double = |rows: &Vec<Twice>| rows.len() == 2 * busiest.get(day).copied().unwrap_or(1);
        let doubles = times.values().filter(|rows| is_double(rows)).count();
        let is_at_an_end = times.values().flatten().any(|own| own.row == 0 || own.row + 1 == stamps.len());
        let last = times.values().flatten().map(|own| own.instants[1]).max();
        let mut is_later = doubles != 1 && (!is_at_an_end || stamps.iter().any(|&stamp| Some(stamp) > last));
        for (&wall_clock, rows) in times {
            if is_double(rows) && (doubles == times.len() || doubles == 1) {
                let blocks: Vec<&[Twice]> = rows.chunk_by(are_next).collect();
                let blocks =
                    if blocks.iter().all(|block| block.len() % 2 == 0) { blocks } else { vec![&rows[..]] };
                for block in blocks {
                    for (at, own) in block.iter().enumerate() {
                        stamps[own.row] = own.instants[usize::from(at * 2 >= block.len())];
                    }
                }
                is_later = true;
            } else {
                rows.iter().for_each(|own| stamps[own.row] = own.instants[usize::from(is_later)]);
                unsure.get_or_insert(wall_clock);
            }
        }
    }
    unsure
}
