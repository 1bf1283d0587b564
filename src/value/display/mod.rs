//! Values as the user sees them.

mod grid;
mod numbers;
mod series;
mod table;

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

pub use numbers::NumberFormat;

use super::{Array, Object, Shape, Str, Struct, Value};
use crate::base::{Result, interrupt, words};

/// The settings of `format`, and the room there is.
#[derive(Debug, Clone, Copy, Default)]
pub struct Style {
    pub numbers: NumberFormat,
    pub is_compact: bool,
    /// The terminal's columns and rows. With none, nothing is wrapped or cut.
    pub screen: Option<(usize, usize)>,
}

/// Fails where the text of `value` would not fit in memory.
fn check_size(value: &Value) -> Result<()> {
    match value {
        Value::Text(_) => value.shape().room_for::<char>().map(drop),
        _ => value.shape().room_for::<[u8; 64]>().map(drop),
    }
}

impl Style {
    fn gap(self) -> &'static str {
        if self.is_compact { "" } else { "\n" }
    }
}

/// What a statement without `;` shows.
pub fn named(name: &str, value: &Value, style: Style) -> Result<String> {
    check_size(value)?;
    let (gap, heading) = (style.gap(), heading(value));
    let mut shown = format!("{name} =\n{gap}");
    if !heading.is_empty() {
        let _ = write!(shown, "  {heading}\n{gap}");
    }
    if has_pages(value) {
        let pages = pages(name, value, style, body)?;
        return Ok(if heading.is_empty() { pages } else { shown + &pages });
    }
    let body = body(value, style)?;
    if !body.is_empty() {
        let _ = write!(shown, "{body}{gap}");
    }
    Ok(shown)
}

/// The line between the name and the contents; empty where there is none.
fn heading(value: &Value) -> String {
    let (shape, class) = (value.shape(), value.class());
    match value {
        Value::Matrix(_) if value.is_empty() && !value.is_blank() => {
            format!("{shape} empty double {}", if shape.is_nd() { "array" } else { "matrix" })
        }
        Value::Text(_) if matches!(shape[..], [1, _] | [0, 0]) => String::new(),
        Value::Strings(strings) if strings.len() == 1 => String::new(),
        Value::Coded(_) if value.numel() == 1 => class.into(),
        Value::Table(_) => format!("{shape} {}{class}", if value.is_empty() { "empty " } else { "" }),
        Value::Logical(_) | Value::Text(_) | Value::Strings(_) | Value::Coded(_) | Value::Cell(_) => {
            format!("{shape} {}{class} array", if value.is_empty() { "empty " } else { "" })
        }
        Value::Bool(_) => class.into(),
        Value::Struct(array) if array.numel() == 1 => {
            format!("struct with {}", if array.names().len() == 0 { "no fields" } else { "fields:" })
        }
        Value::Object(object) if object.text().or_else(|| object.summary()).is_none() => {
            format!("{class} with properties:")
        }
        Value::Number(_)
        | Value::Matrix(_)
        | Value::Struct(_)
        | Value::Series(_)
        | Value::Function(_)
        | Value::Object(_) => String::new(),
    }
}

/// The contents under a name, which differ from `plain` in quotes and indents.
fn body(value: &Value, style: Style) -> Result<String> {
    Ok(match value {
        _ if value.is_blank() => "     []\n".into(),
        Value::Text(text) if matches!(text.shape()[..], [1, _] | [0, 0]) => {
            format!("    {}\n", quoted(value))
        }
        Value::Text(text) if text.is_empty() => String::new(),
        Value::Text(text) => text.lines().map(|line| format!("    '{line}'\n")).collect(),
        Value::Strings(strings) if !strings.is_empty() => aligned(&strings.map(quoted_string))?,
        Value::Function(_) => format!("    {}", plain(value, style)?),
        Value::Object(object) if let Some(text) = object.text() => format!("    {text}\n"),
        _ => plain(value, style)?,
    })
}

/// What `disp` shows.
pub fn plain(value: &Value, style: Style) -> Result<String> {
    check_size(value)?;
    Ok(match value {
        _ if has_pages(value) => pages("", value, style, plain)?,
        Value::Series(series) => series::grid(series, style),
        Value::Table(own) => table::grid(own, style)?,
        Value::Struct(array) => fields(array, style),
        Value::Object(object) => properties(object, style)?,
        Value::Text(text) if text.is_empty() => "\n".into(),
        _ if value.is_empty() => String::new(),
        Value::Text(text) => text.lines().map(|line| line + "\n").collect(),
        Value::Strings(_) if let Some(word) = value.as_string() => word + "\n",
        Value::Strings(strings) => aligned(&strings.map(quoted_string))?,
        Value::Coded(coded) => aligned(&coded.to_texts()?.map(|text| words::printable(text).into_owned()))?,
        Value::Cell(items) => cells(items, style)?,
        Value::Function(handle) => format!("{}\n", handle.text),
        Value::Number(_) | Value::Bool(_) | Value::Matrix(_) | Value::Logical(_) => {
            numbers::matrix(&value.read("the value")?, value.is_logical(), style)?
        }
    })
}

fn has_pages(value: &Value) -> bool {
    value.is_nd() && !value.is_empty() && !matches!(value, Value::Struct(_))
}

/// Each matrix of an N-d array under `name(:,:,k) =`.
fn pages(
    name: &str,
    value: &Value,
    style: Style,
    show: fn(&Value, Style) -> Result<String>,
) -> Result<String> {
    let (shape, gap) = (value.shape(), style.gap());
    let page_shape = Shape::new(&shape[..2]);
    let mut shown = String::new();
    for start in (0..shape.numel()).step_by(page_shape.numel()) {
        let page = value.gather(&Array::generate(page_shape.clone(), |at| start + at)?)?;
        let place: String = shape.subscripts(start).skip(2).map(|at| format!(",{}", at + 1)).collect();
        let _ = write!(shown, "{name}(:,:{place}) =\n{gap}{}{gap}", show(&page, style)?);
    }
    Ok(shown)
}

fn quoted_string(string: &Str) -> String {
    string.text().map_or_else(|| "<missing>".into(), |text| format!("\"{text}\""))
}

fn quoted(text: &Value) -> String {
    format!("'{}'", text.as_string().unwrap_or_default())
}

/// A value in a few words, inside a cell or a struct.
pub fn brief(value: &Value, style: Style) -> String {
    const LONGEST_ROW: usize = 10;
    let shape = value.shape();
    match value {
        _ if value.is_blank() => "[]".into(),
        Value::Text(_) if matches!(shape[..], [1, ..=200] | [0, 0]) => quoted(value),
        Value::Strings(strings) if matches!(shape[..], [1, 1..=LONGEST_ROW]) => {
            let row = strings.map(quoted_string).join("    ");
            if strings.len() == 1 { row } else { format!("[{row}]") }
        }
        Value::Coded(coded)
            if value.numel() == 1
                && let Ok(texts) = coded.to_texts() =>
        {
            texts[0].clone()
        }
        Value::Function(handle) => handle.text.to_string(),
        Value::Object(object) if let Some(text) = object.text() => text,
        Value::Number(x) => numbers::scalar(*x, style.numbers),
        Value::Bool(truth) => u8::from(*truth).to_string(),
        Value::Matrix(row) if matches!(shape[..], [1, 1..=LONGEST_ROW]) => {
            format!("[{}]", row.map(|&x| numbers::scalar(x, style.numbers)).join(" "))
        }
        Value::Cell(_) => format!("{{{shape} cell}}"),
        _ => format!("[{shape} {}]", value.class()),
    }
}

fn cells(items: &Array<Value>, style: Style) -> Result<String> {
    aligned(&items.try_map(|item| {
        Ok(match item {
            Value::Number(_) | Value::Bool(_) | Value::Strings(_) | Value::Coded(_) if item.numel() == 1 => {
                format!("{{[{}]}}", brief(item, style))
            }
            Value::Cell(_) => brief(item, style),
            _ => format!("{{{}}}", brief(item, style)),
        })
    })?)
}

/// Texts in aligned columns.
fn aligned(shown: &Array<String>) -> Result<String> {
    let widths: Vec<usize> = (0..shown.cols()).map(|col| widest(shown.col(col))).collect();
    let line = |row| {
        let padded = widths.iter().enumerate().map(|(col, &width)| {
            let text = shown.at(row, col);
            format!("    {text}{}", padding(text, width))
        });
        interrupt::check().map(|()| format!("{}\n", padded.collect::<String>().trim_end()))
    };
    (0..shown.rows()).map(line).collect()
}

fn fields(array: &Struct, style: Style) -> String {
    if array.numel() == 1 {
        return labelled(
            &array.fields().map(|(name, values)| (name, brief(&values[0], style))).collect::<Vec<_>>(),
        );
    }
    let names: String = array.names().map(|name| format!("    {name}\n")).collect();
    format!("  {} struct array with fields:\n{names}", array.shape())
}

fn properties(object: &Object, style: Style) -> Result<String> {
    if let Some(text) = object.text() {
        return Ok(text + "\n");
    }
    if let Some(summary) = object.summary() {
        return Ok(summary);
    }
    let mut lines = Vec::new();
    for (at, traits) in object.properties().filter(|(_, traits)| traits.is_displayed) {
        let value = object.get(at)?;
        let shown = match (&value, value.as_string()) {
            (_, Some(word)) if !traits.is_quoted => word,
            (Value::Text(_), Some(_)) => quoted(&value),
            (Value::Number(x), _) if !traits.is_quoted => x.to_string(),
            _ => brief(&value, style),
        };
        lines.push((traits.name, shown));
    }
    Ok(labelled(&lines))
}

fn labelled(lines: &[(&str, String)]) -> String {
    let width = widest(lines.iter().map(|(label, _)| label));
    lines.iter().map(|(label, text)| format!("    {}{label}: {text}\n", padding(label, width))).collect()
}

/// In the columns of a terminal.
fn widest(texts: impl IntoIterator<Item = impl AsRef<str>>) -> usize {
    texts.into_iter().map(|text| text.as_ref().width()).max().unwrap_or(0)
}

/// The spaces that bring `text` to `width`. `format!` cannot pad past 65,535.
fn padding(text: &str, width: usize) -> String {
    " ".repeat(width - text.width())
}
