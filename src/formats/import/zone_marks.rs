//! The offsets and zone names that follow a file's times, and what each means.

use std::ops::Range;

use super::labels::Labels;
use crate::calendar::{Timestamp, Zone, read_zone_mark};
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::time_text::{split_time, time_of_day, zone_mark};

/// Runs of rows with one mark. The rows before the first have none.
#[derive(Debug, Default)]
pub struct ZoneMarks {
    starts: Vec<usize>,
    /// With a code for each run.
    marks: Labels,
}

/// What a mark says.
#[derive(Debug, Clone, PartialEq)]
pub enum Mark {
    None,
    /// Microseconds ahead of UTC.
    Offset(i64),
    /// A place, whose offset depends on the day.
    Place(Zone),
    Unknown,
}

/// Hours ahead of UTC, for the abbreviations that `datetime` does not read.
const ABBREVIATIONS: [(&str, f64); 30] = [
    ("UT", 0.0),
    ("WET", 0.0),
    ("WEST", 1.0),
    ("BST", 1.0),
    ("CET", 1.0),
    ("CEST", 2.0),
    ("MEZ", 1.0),
    ("MESZ", 2.0),
    ("EET", 2.0),
    ("EEST", 3.0),
    ("SAST", 2.0),
    ("MSK", 3.0),
    ("TRT", 3.0),
    ("PKT", 5.0),
    ("IST", 5.5),
    ("ICT", 7.0),
    ("WIB", 7.0),
    ("HKT", 8.0),
    ("SGT", 8.0),
    ("MYT", 8.0),
    ("AWST", 8.0),
    ("JST", 9.0),
    ("KST", 9.0),
    ("ACST", 9.5),
    ("ACDT", 10.5),
    ("AEST", 10.0),
    ("AEDT", 11.0),
    ("NZST", 12.0),
    ("NZDT", 13.0),
    ("BRT", -3.0),
];

/// Abbreviations for both halves of the year.
const PLACES: [(&str, &str); 4] = [
    ("ET", "America/New_York"),
    ("CT", "America/Chicago"),
    ("MT", "America/Denver"),
    ("PT", "America/Los_Angeles"),
];

/// Each of these also stands for a zone far from the one that it is read as.
pub const SHARED_ABBREVIATIONS: [&str; 4] = ["CST", "IST", "BST", "AST"];

/// The name in `-05:00[America/New_York]`, where a time carries its zone as RFC 9557 has it.
pub fn bracketed_name(mark: &str) -> Option<&str> {
    let (name, _) = mark.split_once('[')?.1.split_once(']')?;
    Some(name.trim_start_matches('!')).filter(|name| !name.contains('='))
}

impl Mark {
    /// An offset counts for more than a name beside it.
    pub fn new(text: &str) -> Self {
        let words = || text.split(['[', '(']).next().unwrap_or_default().split_whitespace();
        let offset =
            |word: &str| read_zone_mark(word).filter(|(_, rest)| rest.is_empty()).map(|(offset, _)| offset);
        let by_name = |word: &str| {
            let abbreviated = ABBREVIATIONS.iter().find(|(name, _)| *name == word);
            let hours = abbreviated.map(|(_, hours)| (hours * Timestamp::HOUR as f64) as i64);
            hours.or(offset(word)).map(Self::Offset).or_else(|| {
                let place = PLACES.iter().find(|(name, _)| *name == word).map(|(_, place)| *place);
                Zone::named(place.or(Some(word).filter(|word| word.contains('/')))?).ok().map(Self::Place)
            })
        };
        let in_figures = words().filter(|word| word.ends_with(|c: char| c.is_ascii_digit())).find_map(offset);
        (in_figures.map(Self::Offset))
            .or_else(|| words().find_map(by_name))
            .or_else(|| Zone::named(bracketed_name(text)?).ok().map(Self::Place))
            .unwrap_or(if text.is_empty() { Self::None } else { Self::Unknown })
    }
}

impl ZoneMarks {
    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    fn last(&self) -> &str {
        self.marks.codes.last().map_or("", |&code| &self.marks.texts[code as usize])
    }

    /// Rows are noted in order. One that is not noted has the mark of the row before.
    #[inline]
    pub fn note(&mut self, row: usize, mark: &str) {
        if mark != self.last() {
            self.starts.push(row);
            self.marks.push(mark);
        }
    }

    /// Notes the mark at the end of a date and time.
    #[inline]
    pub fn note_date(&mut self, row: usize, text: &str) {
        // Most cells end in the seconds of a clock, or in a clock and the last row's mark.
        let ends_in_seconds =
            |text: &str| matches!(text.as_bytes(), [.., b':', _, _, b':', b'0'..=b'9', b'0'..=b'9']);
        if text.strip_suffix(self.last()).is_some_and(ends_in_seconds) {
            return;
        }
        let mark = match zone_mark(split_time(text).1) {
            "" => "",
            rest => DateText::new(text).map_or(rest, |date| zone_mark(date.time())),
        };
        self.note(row, mark);
    }

    /// Adds the marks of the rows from `first_row` on.
    pub fn append(&mut self, first_row: usize, later: &Self) {
        if later.starts.first() != Some(&0) {
            self.note(first_row, "");
        }
        for (&start, &code) in later.starts.iter().zip(&later.marks.codes) {
            self.note(first_row + start, &later.marks.texts[code as usize]);
        }
    }

    /// Each distinct mark.
    pub fn texts(&self) -> &[String] {
        &self.marks.texts
    }

    /// The runs among so many rows, each with its mark's place in `texts`.
    pub fn runs(&self, rows: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
        let ends = self.starts.iter().skip(1).copied().chain([rows]);
        self.starts
            .iter()
            .zip(ends)
            .zip(&self.marks.codes)
            .map(|((&start, end), &code)| (start..end, code as usize))
    }

    /// In `09:00-10:00`, what looks like an offset is the end of a span.
    pub fn are_ends_of_spans(&self, stamps: &[Timestamp]) -> bool {
        let length = |(rows, code): (Range<usize>, usize)| {
            let end = time_of_day(self.texts()[code].strip_prefix('-')?.trim_start())?;
            let length = |row: usize| (end - stamps[row].time_of_day()).rem_euclid(Timestamp::DAY);
            Some(length(rows.start)).filter(|&own| own == length(rows.end - 1) && own <= 6 * Timestamp::HOUR)
        };
        let mut lengths = self.runs(stamps.len()).map(length);
        let first = lengths.next().flatten();
        self.texts().len() > 2 && first.is_some() && lengths.all(|own| own == first)
    }
}
