//! The short cut for long, regular text: plan on a sample of lines, then convert the rest in
//! pieces, on all cores, straight into the columns. It reports no faults of its own. Whatever the
//! sample leaves in doubt, or any row that does not fit, sends the whole file the general way.

use memchr::memchr;

use super::column_roles::Role;
use super::frame::{Data, Frame};
use super::labels::Labels;
use super::pieces::{HEAD_LINES, PROBES, Sample, Source, close_gaps, cut, map_all};
use super::plan::Plan;
use super::quick_rows::{Piece, RowReader};
use super::reshape::Shape;
use super::zone_marks::ZoneMarks;
use super::{Delimiter, Reading, delimited, json};
use crate::base::{Result, interrupt, limits};
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::number;
use crate::formats::progress::Progress;
use crate::formats::text::check_text;

/// `None` where the short cut does not apply; `reading` is then as it was.
pub(super) fn read(source: &Source, reading: &mut Reading) -> Result<Option<Frame>> {
    let mut trial = reading.clone();
    let frame = attempt(source, &mut trial);
    interrupt::check()?;
    if frame.is_some() {
        *reading = trial;
    }
    Ok(frame)
}

fn attempt(source: &Source, reading: &mut Reading) -> Option<Frame> {
    let is_recoded = matches!(source, Source::File(..)) && reading.options.encoding.is_some();
    let sample = Sample::take(source).filter(|_| !is_recoded)?;
    let text = str::from_utf8(&sample.bytes).ok()?.trim_start_matches('\u{feff}');
    if check_text(text, "").is_err() || json::is_json(text) {
        return None;
    }
    let grid =
        delimited::grid(text, reading).ok().filter(|grid| Shape::find(grid, reading.options).is_none())?;
    let plan = Plan::new(&grid, reading).ok().filter(|plan| plan.is_firm)?;
    // A doubt about dates that is firm is the same for the whole file.
    if reading.warnings.iter().any(|warning| warning.id() != "fts:file:ambiguousDates") {
        return None;
    }
    let Some(Delimiter::Byte(delimiter)) = grid.delimiter else {
        return None;
    };
    let (first, last) = (*plan.layout.rows.first()?, *plan.layout.rows.last()?);
    let (first_line, last_line) = (grid.line(first), grid.line(last));
    // A heading that fills most of the first lines may go on beyond them.
    let start = *sample.head_starts[..HEAD_LINES * 2 / 3].get(first_line - 1)?;
    let end = *sample.tail_ends.get(last_line.checked_sub(HEAD_LINES + PROBES + 1)?)?;

    let reader = RowReader::new(&plan, grid.width(first), delimiter, reading.options)?;
    let (frame, lines) = convert(&source.up_to(end), start, &plan, &reader, reading)?;
    for footer in reading.report.skipped_lines.iter_mut().filter(|line| **line > last_line) {
        *footer = *footer - last_line + first_line + lines - 1;
    }
    Some(frame)
}

/// The rows from byte `start` on, and the number of lines that they take.
fn convert(
    source: &Source,
    start: usize,
    plan: &Plan,
    reader: &RowReader,
    reading: &mut Reading,
) -> Option<(Frame, usize)> {
    let is_large = source.is_large();
    let runs = cut(source, start, is_large)?;
    let lines: usize = runs.iter().map(|(_, lines)| lines).sum();
    let number_columns = plan.roles.iter().filter(|role| matches!(role, Role::Numbers(_))).count();
    limits::room_for::<f64>(lines, number_columns + 1).ok()?;
    // Zeroed memory is not touched until a thread writes its part.
    let mut micros = vec![0_i64; lines];
    let mut columns: Vec<Vec<f64>> = (0..number_columns).map(|_| vec![0.0; lines]).collect();

    let (mut free_micros, mut free_columns): (&mut [i64], Vec<&mut [f64]>) =
        (&mut micros, columns.iter_mut().map(|values| &mut values[..]).collect());
    let mut pieces = Vec::new();
    for (bytes, lines) in &runs {
        let numbers =
            free_columns.iter_mut().map(|free| free.split_off_mut(..*lines)).collect::<Option<_>>()?;
        pieces.push((bytes.clone(), Piece { micros: free_micros.split_off_mut(..*lines)?, numbers }));
    }
    let progress = Progress::new(reading.name, source.len(), pieces.len());
    let results = map_all(pieces, is_large, |buffer, (bytes, piece)| {
        progress.advance().ok()?;
        match source.get(bytes, buffer)? {
            text if memchr(b'\n', text).is_some() => reader.read(text, piece),
            last_line => reader.read(&[last_line, b"\n"].concat(), piece),
        }
    })?;

    // Blank lines have left gaps.
    let filled = || runs.iter().zip(&results).map(|((_, lines), read)| (*lines, read.rows));
    close_gaps(&mut micros, filled());
    columns.iter_mut().for_each(|values| close_gaps(values, filled()));
    let stamps =
        micros.into_iter().map(|micros| Timestamp::from_micros(micros).unwrap_or(Timestamp::MIN)).collect();

    let (mut marks, mut rows) = (ZoneMarks::default(), 0);
    for read in results.iter().filter(|read| read.rows > 0) {
        marks.append(rows, &read.marks);
        rows += read.rows;
    }

    let (mut columns, mut label_columns) = (columns.into_iter(), 0..);
    let mut data = Vec::new();
    for (role, name) in plan.roles.iter().zip(&plan.layout.names) {
        data.push(match role {
            Role::Numbers(_) => Some(Data::Numbers(columns.next()?)),
            Role::Labels => {
                let (at, mut labels) = (label_columns.next()?, Labels::default());
                results.iter().for_each(|read| labels.append(&read.labels[at]));
                // Numbers further down would make it a column of numbers.
                if aliases::meaning(name) != Some(Meaning::Symbol)
                    && labels.texts.iter().any(|text| number::is_number(text))
                {
                    return None;
                }
                Some(Data::Labels(labels))
            }
            other => other.empty_data(0),
        });
    }
    let names = &plan.layout.names;
    Some((plan.timeline.times(stamps, marks, names).into_frame(names, data, reading).ok()?, lines))
}
