//! The toolbox's text files: a date, perhaps a time, then numbers, separated by tabs or spaces.

use std::io::Write;

use super::cell::date_inference::infer;
use super::cell::date_style::DateStyle;
use super::cell::date_text::DateText;
use super::cell::number::{self, Evidence};
use super::cell::time_text::{time_of_day, zone_mark};
use super::cell::weighing::Clues;
use super::cell::{aliases, names, spaced};
use super::export::delimited::{RowFormat, write_rows};
use super::moment::{Times, zone_in_heading};
use super::text::text_of;
use crate::base::words::quoted;
use crate::base::{Error, Result, Warnings, bail, interrupt, limits, words};
use crate::calendar::{Timestamp, Zone, read_zone_mark};
use crate::series::{Clock, Column, Index, Series, zones};

/// Which lines are not data, counted from 1.
#[derive(Debug, Default)]
pub struct Layout {
    pub desc_row: Option<usize>,
    pub header_row: Option<usize>,
    pub skip_rows: Vec<usize>,
    /// Whether the rows must have a time of day, or must not.
    pub has_times: Option<bool>,
}

struct Row<'a> {
    line: usize,
    date: String,
    cells: Vec<&'a str>,
}

/// Keeps the file's row order. With no description, `name` is the description.
pub fn read_bytes(bytes: &[u8], name: &str, layout: &Layout, warnings: &mut Warnings) -> Result<Series> {
    let text = text_of(bytes, name, warnings)?;
    let lines: Vec<&str> = text.lines().collect();
    let line = |row: usize, what: &str| match lines.get(row - 1) {
        Some(line) => Ok(line.trim()),
        None => bail!(
            "fts:file:noSuchLine",
            "{what} is {row}, but '{name}' has {}",
            words::count(lines.len(), "line")
        ),
    };
    let desc = layout.desc_row.map_or(Ok(name), |row| line(row, "descrow"))?;
    let header = layout.header_row.map(|row| Ok::<_, Error>((row, line(row, "colheadrow")?))).transpose()?;

    let rows = data_rows(&lines, name, layout, warnings)?;
    let Some(first) = rows.first() else {
        bail!("fts:file:noRows", "'{name}' has no rows of data");
    };
    let stamps = dates(&rows, name, layout, warnings)?;
    let zone = header.and_then(|(_, line)| zone_in_heading(line.split_whitespace().next()?));
    let index = match zone {
        Some(zone) => in_zone(stamps, &rows, zone, warnings)?,
        None => Index::new(stamps),
    };
    let width = first.cells.len();
    if width == 0 {
        bail!("fts:file:noNumbers", "{name}:{}: there are no numbers after the date", first.line);
    }
    let names = match header {
        Some((row, line)) => {
            column_names(line, width).map_err(|error| error.within(format_args!("{name}:{row}")))?
        }
        None => vec![String::new(); width],
    };
    let names = names::distinct(&names);
    let columns = numbers(&rows, &names, name, warnings)?;
    let columns = names.into_iter().zip(columns).map(|(name, values)| Column::new(name, values));
    let mut series = Series::new(index, columns.collect())?;
    series.desc = desc.into();
    Ok(series)
}

/// The lines after the description and the header, but for those that are blank or to be skipped.
fn data_rows<'a>(
    lines: &[&'a str],
    name: &str,
    layout: &Layout,
    warnings: &mut Warnings,
) -> Result<Vec<Row<'a>>> {
    let mut skipped = layout.skip_rows.clone();
    skipped.sort_unstable();
    let last_heading = layout.header_row.max(layout.desc_row).unwrap_or(0);
    let mut rows = Vec::new();
    for (line, text) in (1..).zip(lines) {
        interrupt::check()?;
        let is_heading = [layout.header_row, layout.desc_row].contains(&Some(line));
        if is_heading || skipped.binary_search(&line).is_ok() || text.trim().is_empty() {
            continue;
        }
        let mut cells = split(text);
        limits::room_for::<&str>(1, cells.len())?;
        let mut date = cells.remove(0).to_owned();
        if line < last_heading {
            if DateText::new(&date).is_some() && cells.iter().any(|cell| number::is_number(cell)) {
                let message = format!("{name}:{line}: this row stands above the heading, and is left out");
                warnings.push(Error::new("fts:file:rowLeftOut", message));
            }
            continue;
        }
        if cells.first().is_some_and(|cell| cell.contains(':') && time_of_day(cell).is_some()) {
            date = format!("{date} {}", cells.remove(0));
        }
        rows.push(Row { line, date, cells });
    }
    // A spreadsheet pads every row with tabs to the width of the widest.
    let filled = |row: &Row| row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    let named = layout.header_row.map_or(0, |row| named_between_tabs(lines[row - 1]));
    let width = rows.iter().map(filled).fold(named, usize::max);
    rows.iter_mut().for_each(|row| row.cells.truncate(width));
    Ok(rows)
}

/// How many columns of numbers a header plainly names, even if the last of them are empty.
fn named_between_tabs(header: &str) -> usize {
    let mut names = header.split('\t').map(str::trim);
    let is_over_dates = |name: &str| name.is_empty() || aliases::date_hint(name) == aliases::DateHint::Is;
    if names.next().is_some_and(is_over_dates) {
        names.filter(|name| !is_over_dates(name)).count()
    } else {
        0
    }
}

/// Between tabs a cell may be empty; a line that also has spaces between its numbers is only padded.
fn split(line: &str) -> Vec<&str> {
    let by_tabs: Vec<&str> =
        line.trim_start().split('\t').map(|cell| cell.trim().trim_matches('"')).collect();
    let is_one_cell =
        |cell: &&str| !cell.contains(' ') || DateText::new(cell).is_some() || number::is_missing(cell);
    if by_tabs.len() > 1 && by_tabs.iter().all(is_one_cell) { by_tabs } else { spaced::cells(line) }
}

fn dates(rows: &[Row], name: &str, layout: &Layout, warnings: &mut Warnings) -> Result<Vec<Timestamp>> {
    let cells: Vec<&str> = rows.iter().map(|row| row.date.as_str()).collect();
    let style = infer(&cells, Clues { header: "dates", ..Clues::default() })
        .map_err(|error| error.within(name))?
        .unwrap_or_else(|| DateStyle::given("dd-mmm-yyyy"));
    // Month first is this format's own rule, so only another reading is a guess.
    if !style.is_month_first() {
        warnings
            .extend(style.doubt.clone().map(|doubt| doubt.within(name).hint("readfts takes that option")));
    }
    let read = |row: &Row| {
        interrupt::check()?;
        style.read(&row.date).ok_or_else(|| {
            let error = style.refusal(&row.date).within(format_args!("{name}:{}", row.line));
            match row.line == rows[0].line {
                true => error.hint("give the rows of any headings, as in ascii2fts(file, 1, 3, 2), or let readfts(file) find the layout"),
                false => error,
            }
        })
    };
    let stamps = rows.iter().map(read).collect::<Result<Vec<_>>>()?;
    match (layout.has_times, rows.iter().find(|row| row.date.contains(':'))) {
        (Some(true), None) => bail!("fts:file:noTimes", "timedata is 'T', but '{name}' has no times of day"),
        (Some(false), Some(row)) => {
            bail!("fts:file:hasTimes", "{name}:{}: timedata is 'NT', but the row has a time of day", row.line)
        }
        _ => Ok(stamps),
    }
}

/// The times have UTC offsets where the clock alone would not do.
fn in_zone(wall_clocks: Vec<Timestamp>, rows: &[Row], zone: Zone, warnings: &mut Warnings) -> Result<Index> {
    let instant = |(stamp, row): (&Timestamp, &Row)| {
        let (offset, _) = read_zone_mark(zone_mark(row.date.rsplit_once(' ')?.1))?;
        stamp.add_micros(-offset)
    };
    match wall_clocks.iter().zip(rows).map(instant).collect::<Option<Vec<_>>>() {
        Some(instants) => Ok(Index::on_clock(instants, Clock::Zoned(zone))),
        None => zones::placed(wall_clocks, zone, warnings),
    }
}

/// The names of the `width` columns of numbers. The dates and times may have names or not.
fn column_names(line: &str, width: usize) -> Result<Vec<String>> {
    let by_tabs: Vec<String> =
        line.split('\t').map(|name| name.trim().trim_matches('"').to_owned()).collect();
    let fits = |names: &[String]| match names.len().checked_sub(width) {
        Some(0) => aliases::date_hint(&names[0]) != aliases::DateHint::Is,
        Some(1) => true,
        Some(2) => aliases::meaning(&names[1]) == Some(aliases::Meaning::Time),
        _ => false,
    };
    let by_spaces = spaced::names(line, width + 1);
    let count = by_spaces.len();
    let by_tabs = Some(by_tabs).filter(|names| names.len() > 1 && !names.contains(&String::new()));
    match by_tabs.into_iter().chain([by_spaces]).find(|names| fits(names)) {
        Some(mut names) => Ok(names.split_off(names.len() - width)),
        None => bail!(
            "fts:file:header",
            "the header has {}, but the rows have a date and {}",
            words::count(count, "name"),
            words::count(width, "number")
        ),
    }
}

fn numbers(rows: &[Row], names: &[String], name: &str, warnings: &mut Warnings) -> Result<Vec<Vec<f64>>> {
    let cells = rows.iter().flat_map(|row| row.cells.iter().copied());
    let has_commas = cells.clone().any(|cell| cell.contains(','));
    let evidence = if has_commas { Evidence::of(cells)? } else { Evidence::default() };
    let (decimal, doubt) = evidence.decide(false, "readfts 'Decimal'");
    warnings.extend(doubt.map(|doubt| doubt.within(name)));
    limits::room_for::<f64>(rows.len(), names.len())?;
    let mut columns = vec![Vec::new(); names.len()];
    for Row { line, cells, .. } in rows {
        interrupt::check()?;
        if cells.len() != names.len() {
            let (has, first) = (words::count(cells.len(), "number"), rows[0].line);
            bail!(
                "fts:file:rowLength",
                "{name}:{line}: the row has {has}, but line {first} has {}",
                names.len()
            );
        }
        for ((cell, column), values) in cells.iter().zip(names).zip(&mut columns) {
            let Some(value) =
                number::parse(cell, decimal).or_else(|| number::is_missing(cell).then_some(f64::NAN))
            else {
                bail!(
                    "fts:file:badNumber",
                    "{name}:{line}: {} in column '{column}' is not a number",
                    quoted(cell)
                );
            };
            values.push(value);
        }
    }
    Ok(columns)
}

/// Writes each heading on a line of its own, then the rows, separated by tabs.
pub fn write(out: &mut dyn Write, headings: &[String], times: Times, columns: &[&[f64]]) -> Result<()> {
    for heading in headings {
        writeln!(out, "{}", heading.replace(['\r', '\n'], " "))?;
    }
    write_rows(out, &RowFormat::toolbox(), times, columns)
}
