//! Tables with dates of their own, joined on all the dates that any of them has.

use std::collections::HashSet;

use super::Frame;
use super::order::TimeOrder;
use crate::base::{Result, interrupt, limits};
use crate::calendar::Timestamp;
use crate::formats::cell::names;
use crate::formats::import::labels::{Labels, joined};
use crate::formats::import::{Duplicates, Reading};
use crate::series::Clock;

impl Frame {
    /// Each table comes with a title, which goes before its names if those do not tell the tables apart.
    pub(in crate::formats::import) fn join(
        tables: Vec<(String, Self)>,
        reading: &mut Reading,
    ) -> Result<Self> {
        let (mut titles, mut frames, mut originals) = (Vec::new(), Vec::new(), Vec::new());
        for (title, mut frame) in tables {
            frame.is_picked = true;
            // A table's own column of symbols names it.
            let symbol = frame.labels.iter().find(|(_, labels)| labels.texts.len() == 1);
            let symbol = symbol.map(|(_, labels)| labels.texts[0].clone());
            titles.push(symbol.filter(|_| title.is_empty()).unwrap_or(title));
            originals.extend(frame.arrange(reading)?);
            frames.push(frame);
        }
        let clock = put_on_one_clock(&mut frames, reading);
        let stamps: Vec<_> = frames.iter().flat_map(|frame| &frame.stamps).copied().collect();
        let codes = (0..).zip(&frames).flat_map(|(code, frame)| vec![code; frame.stamps.len()]).collect();
        let tables = Labels::coded(titles, codes);
        let placement =
            TimeOrder::of(&stamps)?.place(&stamps, Some(&tables), Duplicates::Keep, false, &[])?;
        limits::room_for::<f64>(placement.stamps.len(), originals.len())?;

        let mut seen = HashSet::new();
        let are_distinct =
            frames.iter().flat_map(|frame| &frame.names).all(|name| !name.is_empty() && seen.insert(name));
        let mut whole = Self { clock, originals: Some(originals), ..Self::default() };
        let mut places = &placement.places[..];
        for (title, frame) in tables.texts.iter().zip(frames) {
            let own;
            (own, places) = places.split_at(frame.stamps.len());
            let is_bare = frame.names.len() == 1 && frame.names[0].is_empty();
            let fields =
                if is_bare || title.is_empty() { frame.names } else { names::distinct(&frame.names) };
            whole
                .names
                .extend(fields.iter().map(|field| joined(if are_distinct { "" } else { title }, field)));
            for values in frame.columns {
                interrupt::check()?;
                let mut column = vec![f64::NAN; placement.stamps.len()];
                own.iter().flatten().zip(values).for_each(|(&place, value)| column[place] = value);
                whole.columns.push(column);
            }
        }
        reading.report.symbols = tables.texts.into_iter().filter(|title| !title.is_empty()).collect();
        whole.stamps = placement.stamps;
        Ok(whole)
    }
}

/// The UTC offset that a reader dropped from a time.
fn dropped_offset(clock: &Clock, stamp: Timestamp) -> Option<i64> {
    let Clock::Stripped(offsets) = clock else { return None };
    let later = offsets.partition_point(|&(start, _)| start <= stamp);
    offsets.get(later.saturating_sub(1)).map(|&(_, offset)| offset)
}

/// The wall clocks of two markets would pair different instants, so then all are turned into UTC.
fn put_on_one_clock(frames: &mut [Frame], reading: &mut Reading) -> Clock {
    let first = frames.first().map(|frame| frame.clock.clone()).unwrap_or_default();
    if frames.iter().all(|frame| frame.clock.zone().is_some()) {
        return first;
    }
    for frame in frames.iter_mut() {
        if let Some(zone) = frame.clock.zone() {
            frame.stamps.iter_mut().for_each(|stamp| *stamp = zone.wall_clock(*stamp));
        }
    }
    let clashes = |frame: &Frame| {
        frame.stamps.iter().any(|&stamp| {
            let offsets = dropped_offset(&frame.clock, stamp).zip(dropped_offset(&first, stamp));
            stamp.time_of_day() != 0 && offsets.is_some_and(|(own, others)| own != others)
        })
    };
    if !frames.iter().any(clashes) {
        return if first.zone().is_some() { Clock::Plain } else { first };
    }
    for Frame { stamps, clock, .. } in frames {
        for stamp in stamps {
            *stamp =
                dropped_offset(clock, *stamp).and_then(|offset| stamp.add_micros(-offset)).unwrap_or(*stamp);
        }
    }
    let message = "the columns of times have different UTC offsets, so they are read in UTC; \
        'TimeZone' reads them in a zone of your choice";
    reading.warn("fts:file:timeZone", message);
    Clock::Stripped([(Timestamp::MIN, 0)].into())
}
