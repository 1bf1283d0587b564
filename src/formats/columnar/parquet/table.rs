//! A table as Parquet, with the Arrow schema that keeps its zones, durations and categories.

use std::io::Write;

use parquet::basic::{Compression, LogicalType, TimeUnit};
use serde_json::json;

use super::write::{Data, write_columns};
use crate::base::{Error, Result, bail};
use crate::calendar::Timestamp;
use crate::formats::columnar::arrow;
use crate::formats::columnar::contents::{ColumnType, VARIABLES};
use crate::formats::flat_table::FlatTable;
use crate::value::{Coded, Meaning, Str, Value, duration_millis};

#[derive(Debug, Clone, Copy)]
pub enum Codec {
    Snappy,
    Brotli,
    Gzip,
    Uncompressed,
}

pub fn write_table(table: &FlatTable, codec: Codec, out: &mut dyn Write) -> Result<()> {
    if table.columns.is_empty() {
        bail!("fts:file:parquet", "cannot write Parquet: the table has no variables");
    }
    let names: Vec<&str> = table.names.iter().map(String::as_str).collect();
    let blamed = |name: &str, error: Error| error.within(format_args!("variable '{name}'"));
    let arrays = names
        .iter()
        .zip(&table.columns)
        .map(|(name, column)| as_array(column).map_err(|error| blamed(name, error)));
    let arrays: Vec<Value> = arrays.collect::<Result<_>>()?;

    let (mut columns, mut types, mut details) = (Vec::new(), Vec::new(), serde_json::Map::new());
    for (&name, array) in names.iter().zip(&arrays) {
        let (data, arrow_type) = data(array).map_err(|error| blamed(name, error))?;
        columns.push(data);
        types.push((name, arrow_type));
        details.extend(array.as_coded().map(|coded| (name.to_owned(), details_of(&coded.meaning))));
    }
    let compression = match codec {
        Codec::Snappy => Compression::SNAPPY,
        Codec::Brotli => Compression::BROTLI(Default::default()),
        Codec::Gzip => Compression::GZIP(Default::default()),
        Codec::Uncompressed => Compression::UNCOMPRESSED,
    };
    let (schema, details) = (arrow::schema_for_parquet(&types), serde_json::Value::from(details).to_string());
    write_columns(
        &names,
        &columns,
        table.height,
        &[(arrow::KEY, &schema), (VARIABLES, &details)],
        compression,
        out,
    )
}

/// A column of Parquet has one type, so a cell array must be all text.
fn as_array(column: &Value) -> Result<Value> {
    let Value::Cell(items) = column else { return Ok(column.clone()) };
    let text = |item: &Value| item.as_string().map(Str::from).ok_or_else(|| item.is_not("each cell", "text"));
    items.try_map(text).map(Value::from)
}

fn data(array: &Value) -> Result<(Data<'_>, ColumnType)> {
    Ok(match array {
        Value::Number(x) => (Data::Numbers(std::slice::from_ref(x)), ColumnType::Double),
        Value::Matrix(numbers) => (Data::Numbers(numbers), ColumnType::Double),
        Value::Bool(truth) => (Data::Truths(std::slice::from_ref(truth)), ColumnType::Bool),
        Value::Logical(truths) => (Data::Truths(truths), ColumnType::Bool),
        Value::Strings(strings) => (Data::Texts(strings.iter().map(Str::text).collect()), ColumnType::Text),
        Value::Coded(coded) if let Some(found) = coded_data(coded) => found?,
        _ => {
            return Err(
                array.is_not("what Parquet holds", "numbers, text, datetimes, durations or categories")
            );
        }
    })
}

fn coded_data(coded: &Coded) -> Option<Result<(Data<'_>, ColumnType)>> {
    let codes = coded.codes.iter().map(|&code| Some(code).filter(|&code| code != Coded::MISSING));
    Some(match &coded.meaning {
        Meaning::Datetime { zone, .. } => {
            let ticks = codes.map(|code| Some(code? - Timestamp::UNIX_EPOCH.micros())).collect();
            let logical = LogicalType::timestamp(zone.is_some(), TimeUnit::MICROS);
            Ok((
                Data::Ticks(ticks, Some(logical)),
                ColumnType::Timestamp(zone.as_ref().map(|zone| zone.name().into())),
            ))
        }
        Meaning::Duration { .. } => {
            let micros = |code: i64| match (duration_millis(code) * 1000.0).round() {
                micros if micros.abs() < i64::MAX as f64 => Ok(micros as i64),
                _ => Err(Error::new("fts:file:parquet", "Parquet has no duration so long")),
            };
            let ticks: Result<_> = codes.map(|code| code.map(micros).transpose()).collect();
            ticks.map(|ticks| (Data::Ticks(ticks, None), ColumnType::Duration(1e6)))
        }
        Meaning::Categorical(categories) => Ok((
            Data::Texts(codes.map(|code| Some(&*categories.names[code? as usize])).collect()),
            ColumnType::Categories,
        )),
        Meaning::Calendar { .. } => return None,
    })
}

/// What neither schema has a place for.
fn details_of(meaning: &Meaning) -> serde_json::Value {
    match meaning {
        Meaning::Datetime { format, .. } => json!({ "format": format.as_deref() }),
        Meaning::Duration { format } | Meaning::Calendar { format, .. } => json!({ "format": &**format }),
        Meaning::Categorical(categories) => {
            let names: Vec<&str> = categories.names.iter().map(|name| &**name).collect();
            json!({ "categories": names, "ordinal": categories.is_ordinal })
        }
    }
}
