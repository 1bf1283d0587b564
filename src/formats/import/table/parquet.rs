//! A Parquet or Feather file as a table, whose variables take their classes from the file's types.

use super::convert::NO_TEXT;
use super::variable::{Kind, Variable};
use super::{moments, names, values};
use crate::base::words::quoted;
use crate::base::{Error, Result, Warnings, interrupt, words};
use crate::calendar::{DatetimeFormat, DurationFormat, Timestamp, Zone};
use crate::formats::columnar::{Column, ColumnType, Contents, Origin, Texts, VARIABLES, Values};
use crate::formats::import::labels::Labels;
use crate::numeric::scalar::LARGEST_EXACT;
use crate::value::{self, Array, Coded, Meaning, Table, Value};

pub struct ParquetRequest {
    /// By their names in the file or in the table; `None` for all.
    pub selected: Option<Vec<String>>,
    pub preserves_names: bool,
    pub text_kind: Kind,
    /// Whether the first column of times is to date the rows.
    pub wants_row_times: bool,
}

pub fn read(
    mut contents: Contents,
    file: &str,
    request: &ParquetRequest,
    warnings: &mut Warnings,
) -> Result<Table> {
    contents.columns.retain(|column| column.origin != Origin::Range || !column.is_nameless());
    if request.wants_row_times {
        lead_with_index(&mut contents.columns);
    }
    let headings = contents.names();
    let names = names::of_headings(&headings, request.preserves_names);
    let place = |name: &String| {
        let found = headings.iter().position(|own| own == name).or(names.iter().position(|own| own == name));
        found.ok_or_else(|| {
            let message = format!(
                "{file}: there is no column {}; the file has {}",
                quoted(name),
                words::quoted_list(&headings, "and")
            );
            Error::new("fts:file:noSuchPart", message).suggest(name, &headings)
        })
    };
    let selected: Vec<usize> = match &request.selected {
        Some(selected) => selected.iter().map(place).collect::<Result<_>>()?,
        None => (0..names.len()).collect(),
    };
    let details: serde_json::Value =
        contents.metadata(VARIABLES).and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();

    let mut variables: Vec<value::Variable> = Vec::new();
    for at in selected {
        if variables.iter().any(|own| *own.name == names[at]) {
            continue;
        }
        let (own_type, heading) = (contents.columns[at].own_type.clone(), headings[at].clone());
        let mut warn = |id: &str, message: &str| {
            warnings.push(Error::new(id, format!("{file}: {} {message}", quoted(&heading))))
        };
        let variable = described(&details[&heading], own_type.as_ref(), request.text_kind);
        let values: Value =
            match (std::mem::replace(&mut contents.columns[at].values, Values::Other), own_type) {
                (Values::Numbers(ticks), Some(ColumnType::Duration(per_second))) => {
                    let millis = |&ticks: &f64| {
                        if per_second > 1.0 { ticks / (per_second / 1000.0) } else { ticks * 1000.0 }
                    };
                    values::durations(ticks.iter().map(millis).collect(), &variable).into()
                }
                (Values::Numbers(numbers), Some(ColumnType::Bool)) if !numbers.iter().any(|x| x.is_nan()) => {
                    Array::column(numbers).map(|&x| x != 0.0).into()
                }
                (Values::Numbers(numbers), _) => {
                    if contents.columns[at].is_long && numbers.iter().any(|x| x.abs() > LARGEST_EXACT) {
                        warn(
                            "fts:class:heldAsDouble",
                            "has integers above 2^53, which are rounded to doubles",
                        );
                    }
                    Array::column(numbers).into()
                }
                (Values::Moments(moments), own_type) => {
                    let name = if let Some(ColumnType::Timestamp(name)) = own_type { name } else { None };
                    let zone = name.map(|name| {
                        Zone::named(&name).unwrap_or_else(|_| {
                            warn(
                                "fts:file:timeZone",
                                &format!("is in '{name}', which is not a time zone, so its times are in UTC"),
                            );
                            Zone::UTC
                        })
                    });
                    let codes =
                        Array::column(moments).map(|moment| moment.map_or(Coded::MISSING, Timestamp::micros));
                    let format = Some(variable.format.as_str())
                        .filter(|own| !own.is_empty() && DatetimeFormat::new(own).is_ok());
                    Coded { codes, meaning: Meaning::Datetime { zone, format: format.map(Into::into) } }
                        .into()
                }
                (Values::Texts(texts), Some(ColumnType::Duration(_))) => {
                    let millis = (0..contents.rows)
                        .map(|row| moments::duration(texts.get(row), "hh:mm:ss").unwrap_or(f64::NAN));
                    values::durations(millis.collect(), &variable).into()
                }
                (Values::Texts(texts), _) => values::of_texts(&labels(&texts, contents.rows)?, &variable)?,
                (Values::Other, _) => {
                    warn("fts:file:columnLeftOut", "holds lists or raw bytes, and is left out");
                    continue;
                }
            };
        let mut variable = value::Variable::new(names[at].as_str(), values);
        variable.notes.description = (heading != names[at]).then(|| heading.into());
        variables.push(variable);
    }
    Table::new(variables, value::Labels::None)
}

/// The times in a data frame's index go before any others.
fn lead_with_index(columns: &mut [Column]) {
    if let Some(at) = columns.iter().position(|column| column.is_index && column.is_moments()) {
        columns[..=at].rotate_right(1);
        if columns[0].is_nameless() && columns.iter().all(|column| column.name != "Time") {
            columns[0].name = "Time".into();
        }
    }
}

/// The options that the file's own details give a variable.
fn described(details: &serde_json::Value, own_type: Option<&ColumnType>, text_kind: Kind) -> Variable {
    let names = details["categories"].as_array().into_iter().flatten().filter_map(|name| name.as_str());
    let mut categories: Vec<String> = names.filter(|name| !name.is_empty()).map(String::from).collect();
    crate::base::names::make_distinct(&mut categories, &[], "_");
    let is_duration = matches!(own_type, Some(ColumnType::Duration(_)));
    let format = details["format"].as_str().filter(|own| !is_duration || DurationFormat::new(own).is_ok());
    Variable {
        kind: if own_type == Some(&ColumnType::Categories) { Kind::Categorical } else { text_kind },
        format: format.unwrap_or_default().into(),
        is_ordinal: details["ordinal"] == true,
        categories,
        ..Variable::default()
    }
}

fn labels(texts: &Texts, rows: usize) -> Result<Labels> {
    let (mut labels, mut nulls) = (Labels::default(), texts.nulls.iter().peekable());
    for row in 0..rows {
        interrupt::check()?;
        labels.push(if nulls.next_if_eq(&&row).is_some() { NO_TEXT } else { texts.get(row) });
    }
    Ok(labels)
}
