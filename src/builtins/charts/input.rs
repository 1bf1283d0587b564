//! Reads the kinds of argument that many chart commands share.

use super::quantities::places_of;
use crate::base::{Result, limits};
use crate::builtins::take::samples::numbers_of;
use crate::calendar::{DateFormat, TwoDigitYears, parse_date};
use crate::chart::{Colour, ColourMap, LineSpec};
use crate::eval::Args;
use crate::value::{FromValue, Matrix, Value, number_text};

impl FromValue for Colour {
    const EXPECTED: &'static str = "a colour such as 'r', 'red', '#1f77b4' or [0 0.5 1]";

    fn from_value(value: &Value) -> Option<Self> {
        if let Some(name) = value.as_string() {
            return Self::from_name(&name);
        }
        // A fourth number is an opacity, which lines do not have here.
        let parts = value.as_vector().filter(|parts| matches!(parts.len(), 3 | 4))?;
        parts.iter().all(|part| (0.0..=1.0).contains(part)).then(|| Self([parts[0], parts[1], parts[2]]))
    }
}

impl FromValue for ColourMap {
    const EXPECTED: &'static str =
        "a name such as 'parula' or 'gray', or rows of red, green and blue from 0 to 1";

    fn from_value(value: &Value) -> Option<Self> {
        if let Some(name) = value.as_string() {
            return if name == "default" { Some(Self::default()) } else { Self::named(&name) };
        }
        let rows = value.as_matrix().filter(|rows| rows.cols() == 3 && rows.rows() > 0)?;
        let colour = |row| Colour([0, 1, 2].map(|part| *rows.at(row, part)));
        rows.iter()
            .all(|part| (0.0..=1.0).contains(part))
            .then(|| Self((0..rows.rows()).map(colour).collect()))
    }
}

impl FromValue for LineSpec {
    const EXPECTED: &'static str = "a line format such as 'r--o'";

    fn from_value(value: &Value) -> Option<Self> {
        Self::parse(&value.as_string()?)
    }
}

/// Text for a caption or for labels, one string a line; numbers are written out.
pub struct Lines(pub Vec<String>);

impl FromValue for Lines {
    const EXPECTED: &'static str = "text, numbers or a cell array of them";

    fn from_value(value: &Value) -> Option<Self> {
        Some(Self(match value {
            Value::Text(_) => value.as_strings()?,
            Value::Strings(strings) => {
                strings.iter().map(|string| string.text().unwrap_or_default().to_owned()).collect()
            }
            Value::Coded(coded) => coded.to_texts().ok()?.into_vec(),
            Value::Cell(items) => {
                let lines = |item: &Value| match item.read("")? {
                    Self(_) if item.is_empty() => Ok(vec![String::new()]),
                    Self(lines) => Ok(lines),
                };
                items.try_map(lines).ok()?.concat()
            }
            _ => value.as_matrix()?.try_map(|&x| Ok(number_text::general(x, 6))).ok()?.into_vec(),
        }))
    }

    fn check_room(value: &Value) -> Result<()> {
        let lines = if let Value::Text(text) = value { text.rows() } else { value.numel() };
        limits::room_for::<[String; 2]>(lines, 1).map(drop)
    }
}

/// A `datestr` format, as a pattern or by its number. Empty is none.
pub fn date_format(value: &Value) -> Result<Option<DateFormat>> {
    match DateFormat::from_value(value) {
        _ if is_nothing(value) => Ok(None),
        None => Err(value.is_not("dateform", "a date format such as 'mmm yy', or a number from 0 to 31")),
        format => Ok(format),
    }
}

/// Numbers, or dates as text, as places along an axis.
pub fn places(value: &Value, name: &str) -> Result<Matrix> {
    let Some(dates) = value.as_strings().filter(|_| !is_nothing(value)) else {
        return numbers(value, name);
    };
    let serial = |text: &String| Ok(parse_date(text, TwoDigitYears::until_next_year())?.start.serial());
    Ok(Matrix::column(dates.iter().map(serial).collect::<Result<Vec<_>>>()?))
}

/// A numeric array, the columns of a series, or the places of times or categories.
pub fn numbers(value: &Value, name: &str) -> Result<Matrix> {
    match value {
        _ if value.is_text() => Err(value.is_not(name, "numeric or a series")),
        Value::Coded(coded) => places_of(coded, name),
        _ => numbers_of(value, name),
    }
}

pub fn take_numbers(args: &mut Args, name: &str) -> Result<Matrix> {
    numbers(&args.take(name)?, name)
}

/// Char, or one string. Several strings are as a cell array of them is.
pub fn is_plain_text(value: &Value) -> bool {
    matches!(value, Value::Text(_)) || value.is_word()
}

/// An empty array, or `""`.
pub fn is_nothing(value: &Value) -> bool {
    value.is_empty() || value.as_string().is_some_and(|word| word.is_empty())
}

/// Whether this is more data, rather than a line format or the start of the options.
pub fn is_data(value: &Value) -> bool {
    !is_plain_text(value) && !matches!(value, Value::Struct(_))
}

pub fn has_data(args: &Args) -> bool {
    args.peek().is_some_and(is_data)
}

/// Whether one argument stands before the options, which come in pairs or as one struct.
pub fn has_one_before_options(args: &Args) -> bool {
    match args.remaining() {
        [Value::Struct(_)] => false,
        [first, Value::Struct(_)] => {
            !first.as_string().is_some_and(|name| name.eq_ignore_ascii_case("UserData"))
        }
        rest => rest.len() % 2 == 1,
    }
}
