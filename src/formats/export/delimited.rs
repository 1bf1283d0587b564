//! Rows as lines of text, each number in the shortest digits that read back exactly.

use std::io::Write;
use std::ops::Range;

use rayon::prelude::*;

use crate::base::{Result, interrupt, threads};
use crate::calendar::Timestamp;
use crate::formats::moment::{Times, push_iso_day, push_named_day, push_offset, push_time};

/// One thread writes so many cells at a time, and so many such blocks are held at once.
const BLOCK_CELLS: usize = 32_768;
const BLOCKS_AT_ONCE: usize = 16;

/// What stands around the dates and numbers of a row.
pub struct RowFormat {
    between_rows: &'static str,
    row_start: String,
    push_day: fn(&mut Vec<u8>, Timestamp),
    time_gap: u8,
    /// Before each number in turn; one alone serves for all.
    leads: Vec<String>,
    row_end: &'static str,
    /// For NaN, Inf and -Inf.
    non_finite: [&'static str; 3],
}

impl RowFormat {
    pub fn delimited(delimiter: u8) -> Self {
        Self {
            between_rows: "",
            row_start: String::new(),
            push_day: push_iso_day,
            time_gap: b' ',
            leads: vec![char::from(delimiter).into()],
            row_end: "\n",
            // polars reads only the lower case as numbers.
            non_finite: ["", "inf", "-inf"],
        }
    }

    /// As `fts2ascii` writes them: the time, if any, is a column of its own.
    pub fn toolbox() -> Self {
        let non_finite = ["NaN", "Inf", "-Inf"];
        Self { push_day: push_named_day, time_gap: b'\t', non_finite, ..Self::delimited(b'\t') }
    }

    /// `names` starts with that of the dates.
    pub fn json(names: &[&str]) -> Self {
        let lead = |(at, name)| format!("{},\"{name}\":", if at == 0 { "\"" } else { "" });
        Self {
            between_rows: ",",
            row_start: format!("\n{{\"{}\":\"", names[0]),
            time_gap: b'T',
            leads: names[1..].iter().enumerate().map(lead).collect(),
            row_end: if names.len() == 1 { "\"}" } else { "}" },
            non_finite: ["null", "\"Inf\"", "\"-Inf\""],
            ..Self::delimited(b',')
        }
    }

    fn push_rows(&self, text: &mut Vec<u8>, rows: Range<usize>, times: Times, columns: &[&[f64]]) {
        let mut digits = zmij::Buffer::new();
        // The day last written, and where its text is.
        let mut last_day = (-1, 0..0);
        for row in rows {
            if row > 0 {
                push(text, self.between_rows);
            }
            push(text, &self.row_start);
            let (stamp, offset) = times.at(row);
            if stamp.day() == last_day.0 {
                text.extend_from_within(last_day.1.clone());
            } else {
                let start = text.len();
                (self.push_day)(text, stamp);
                last_day = (stamp.day(), start..text.len());
            }
            push_time(text, self.time_gap, stamp, times.detail);
            push_offset(text, offset);
            for (values, lead) in columns.iter().zip(self.leads.iter().cycle()) {
                push(text, lead);
                let number = match values[row] {
                    x if x.is_finite() => digits.format_finite(x),
                    x if x.is_nan() => self.non_finite[0],
                    x => self.non_finite[if x > 0.0 { 1 } else { 2 }],
                };
                push(text, number.strip_suffix(".0").unwrap_or(number));
            }
            push(text, self.row_end);
        }
    }
}

/// Most pieces are one byte or none, which a general copy handles slowly.
#[inline]
fn push(text: &mut Vec<u8>, piece: &str) {
    match piece.as_bytes() {
        [] => {}
        &[byte] => text.push(byte),
        bytes => text.extend_from_slice(bytes),
    }
}

pub fn write_rows(out: &mut dyn Write, format: &RowFormat, times: Times, columns: &[&[f64]]) -> Result<()> {
    write_blocks(out, times.wall_clocks.len(), columns.len() + 1, |text, rows| {
        format.push_rows(text, rows, times, columns)
    })
}

/// Writes the text that `push_rows` makes of each run of rows, which it is given on all cores.
pub fn write_blocks(
    out: &mut dyn Write,
    height: usize,
    width: usize,
    push_rows: impl Fn(&mut Vec<u8>, Range<usize>) + Sync,
) -> Result<()> {
    let block_rows = BLOCK_CELLS.div_ceil(width.max(1));
    let fill = |text: &mut Vec<u8>, start: usize| {
        text.clear();
        push_rows(text, start..height.min(start + block_rows));
    };
    let starts: Vec<usize> = (0..height).step_by(block_rows).collect();
    let mut texts = vec![Vec::new(); BLOCKS_AT_ONCE];
    for starts in starts.chunks(BLOCKS_AT_ONCE) {
        interrupt::check()?;
        if starts.len() > 1 && threads::are_available() {
            texts.par_iter_mut().zip(starts).for_each(|(text, &start)| fill(text, start));
        } else {
            texts.iter_mut().zip(starts).for_each(|(text, &start)| fill(text, start));
        }
        texts[..starts.len()].iter().try_for_each(|text| out.write_all(text))?;
    }
    Ok(())
}
