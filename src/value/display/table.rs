//! A table as a grid of text.

use unicode_width::UnicodeWidthStr;

use super::grid::{Grid, numbers};
use super::{Style, brief, padding, quoted_string, widest};
use crate::base::{Result, words};
use crate::value::{Labels, Table, Value};

/// More columns of one variable than this are shown by their size.
const WIDEST_VARIABLE: usize = 8;
/// On a terminal, longer text is cut.
const LONGEST_TEXT: usize = 40;
const FOOTNOTE_WIDTH: usize = 110;

pub(super) fn grid(table: &Table, style: Style) -> Result<String> {
    if table.width() == 0 && table.labels().count().unwrap_or(0) == 0 {
        return Ok(String::new());
    }
    let mut grid = Grid::new(table.height(), style);
    let shown = table.take(&grid.rows())?;
    match shown.labels() {
        Labels::None => {}
        Labels::Names(_) => {
            grid.add_labels("", shown.labels().texts().map(|name| cell(name, style)).collect())
        }
        Labels::Times(times) => grid.add_labels(table.labels_name(), times.coded().to_texts()?.into_vec()),
    }
    for variable in shown.variables() {
        let is_number = matches!(variable.values.class(), "double" | "duration");
        grid.add(&cell(&variable.name, style), texts(&variable.values, style)?, is_number);
    }
    let (drawn, size) = grid.drawn("variable");
    let width = style.screen.map_or(FOOTNOTE_WIDTH, |(columns, _)| columns.min(FOOTNOTE_WIDTH));
    let footnote = table.footnote().map(|note| words::wrapped(&words::printable(note), width, 0));
    Ok(if size.contains("not shown") { drawn + &size } else { drawn } + &footnote.unwrap_or_default())
}

/// A text for each row of one variable.
fn texts(values: &Value, style: Style) -> Result<Vec<String>> {
    let (rows, cols) = values.rows_cols();
    let flat: Vec<String> = match values {
        Value::Text(text) if !values.is_nd() => {
            return Ok(text.lines().map(|line| cell(&line, style)).collect());
        }
        _ if values.is_nd()
            || !(1..=WIDEST_VARIABLE).contains(&cols)
            || !values.is_array()
            || values.class() == "struct" =>
        {
            return Ok(vec![format!("[{} {}]", values.shape().with(0, 1)?, values.class()); rows]);
        }
        Value::Bool(_) | Value::Logical(_) => values.to_logical("")?.iter().map(bool::to_string).collect(),
        Value::Strings(strings) => strings.iter().map(|string| cell(&quoted_string(string), style)).collect(),
        Value::Coded(coded) => coded.to_texts()?.iter().map(|text| cell(text, style)).collect(),
        Value::Cell(items) => items.iter().map(|item| cell(&brief(item, style), style)).collect(),
        _ => {
            let all = values.to_numbers("")?;
            (0..cols).flat_map(|col| numbers(all.col(col), style.numbers)).collect()
        }
    };
    if cols == 1 {
        return Ok(flat);
    }
    let widths: Vec<usize> = (0..cols).map(|col| widest(&flat[col * rows..][..rows])).collect();
    let line = |row: usize| {
        let padded = |(col, &width): (usize, &usize)| {
            padding(&flat[col * rows + row], width) + &flat[col * rows + row]
        };
        widths.iter().enumerate().map(padded).collect::<Vec<_>>().join("  ")
    };
    Ok((0..rows).map(line).collect())
}

/// Text on one line, which cannot drive the terminal.
fn cell(text: &str, style: Style) -> String {
    let line = words::printable(text).replace('\n', "↵").replace('\t', "→");
    if style.screen.is_none() || line.width() <= LONGEST_TEXT {
        return line;
    }
    let end =
        line.char_indices().map(|(at, _)| at).take_while(|&at| line[..at].width() < LONGEST_TEXT).last();
    format!("{}…", &line[..end.unwrap_or(0)])
}
