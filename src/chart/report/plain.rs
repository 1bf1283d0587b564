//! A report as text for the terminal.

use unicode_width::UnicodeWidthStr;

use super::{Listing, Part, Report};
use crate::base::{Result, words};
use crate::chart::{picture, terminal, text};

const LOG_ROWS: usize = 10;
const GAP: usize = 2;
/// Pixels of a chart's height that one line stands for.
const LINE: f64 = 16.0;

/// The columns that do not fit go below, beside the first one again.
fn table(listing: &Listing, rows: &[Vec<String>], room: usize) -> Vec<String> {
    let names: Vec<String> = listing.columns.iter().map(|column| column.0.clone()).collect();
    let cut = |own: &String| text::fit(&text::clean(own), room as f64 / 2.0, |own| own.width() as f64);
    let rows: Vec<Vec<String>> =
        [&names].into_iter().chain(rows).map(|row| row.iter().map(cut).collect()).collect();
    let widths =
        Vec::from_iter((0..names.len()).map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0)));

    let mut groups: Vec<Vec<usize>> = vec![vec![0]];
    for at in 1..names.len() {
        match groups.last_mut() {
            Some(group) if group.iter().map(|&own| widths[own] + GAP).sum::<usize>() + widths[at] <= room => {
                group.push(at)
            }
            _ => groups.push(vec![0, at]),
        }
    }
    let line = |row: &[String], group: &[usize]| {
        let cell = |&at: &usize| {
            let spaces = " ".repeat(widths[at] - row[at].width());
            if listing.columns[at].1 { spaces + &row[at] } else { format!("{}{spaces}", row[at]) }
        };
        Vec::from_iter(group.iter().map(cell)).join(&" ".repeat(GAP))
    };
    let blocks = groups.iter().map(|group| Vec::from_iter(rows.iter().map(|row| line(row, group))));
    Vec::from_iter(blocks).join(&String::new())
}

fn side_by_side(all: &[Listing], room: usize) -> Vec<String> {
    let tables = Vec::from_iter(all.iter().map(|own| table(own, &own.rows, room)));
    let width = |lines: &[String]| lines.iter().map(|line| line.width()).max().unwrap_or(0);
    let [left, right] = &tables[..] else { return tables.join(&String::new()) };
    let indent = width(left) + 2 * GAP;
    if indent + width(right) > room {
        return tables.join(&String::new());
    }

    let line = |at: usize| {
        let [left, right] = [left, right].map(|lines| lines.get(at).map_or("", String::as_str));
        format!("{left}{}{right}", " ".repeat(indent - left.width()))
    };
    (0..left.len().max(right.len())).map(line).collect()
}

pub fn plain(report: &Report, columns: usize, has_colour: bool) -> Result<String> {
    let columns = columns.clamp(20, 160);
    let note = |own: &String| words::wrapped(&text::clean(own), columns, 0).trim_end().to_owned() + "\n";
    let heading = |own: &String| {
        if has_colour { format!("\x1b[1m{}\x1b[0m\n", note(own).trim_end()) } else { note(own) }
    };
    let lines =
        |lines: Vec<String>| lines.iter().map(|line| format!("{}\n", line.trim_end())).collect::<String>();

    let mut page = heading(&report.title) + &note(&report.subtitle);
    for section in &report.sections {
        page += &format!("\n{}{}", heading(&section.title), "─".repeat(columns));
        for part in &section.parts {
            page.push('\n');
            page += &match part {
                Part::Chart(figure) => terminal::render(
                    figure,
                    (columns, (picture::size(figure).1 / LINE) as usize),
                    has_colour,
                )?,
                Part::Listings(all) => lines(side_by_side(all, columns)),
                Part::Log { listing, total, noun } => {
                    let (rows, remark) = listing.latest(LOG_ROWS, *total, noun);
                    remark.iter().map(note).collect::<String>() + &lines(table(listing, rows, columns))
                }
                Part::Notes(notes) => notes.iter().map(note).collect(),
            };
        }
    }
    Ok(page)
}
