//! Reads a schema: each field's name and type, and how its arrays are laid out.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::flat_buffer::Table;
use super::{CONTINUATION, code, damaged, place};
use crate::base::{Result, limits};
use crate::formats::columnar::contents::ColumnType;
use crate::formats::disk;

pub struct Field {
    pub name: String,
    pub layout: Layout,
    pub own_type: Option<ColumnType>,
    /// The number of its dictionary, and the layout of the positions in it that the field holds.
    pub dictionary: Option<(usize, Layout)>,
    pub children: Vec<Field>,
}

/// Each width is in bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Null,
    Bits,
    Integer {
        width: usize,
        is_signed: bool,
    },
    Float {
        width: usize,
    },
    Decimal {
        width: usize,
        scale: i32,
    },
    /// Ticks of so many nanoseconds since 1970.
    Moment {
        width: usize,
        tick: i64,
    },
    TimeOfDay {
        width: usize,
        tick: i64,
    },
    /// With the width of its offsets.
    Text {
        width: usize,
    },
    TextView,
    Struct,
    /// Its children are the end of each run of equal values, and those values.
    Runs,
    Union {
        is_dense: bool,
    },
    /// Lists and raw bytes, which are passed over.
    Other {
        buffers: usize,
    },
}

pub fn fields(schema: Table) -> Result<Vec<Field>> {
    // Tables may share their children, so a small schema could otherwise stand for billions of fields.
    let mut allowance = schema.buffer_size().saturating_mul(16);
    schema.tables(place::SCHEMA_FIELDS).map(|own| field(own, 0, &mut allowance)).collect()
}

pub fn metadata(table: Table<'_>, place: usize) -> impl Iterator<Item = (&str, &str)> {
    table.tables(place).flatten().filter_map(|pair| Some((pair.text(0)?, pair.text(1)?)))
}

/// The named types in the schema that a Parquet file holds in base 64.
pub fn types_in_parquet(text: &str) -> Option<Vec<(String, ColumnType)>> {
    let bytes = STANDARD.decode(text).ok()?;
    let message = Table::root(bytes.get(if bytes.starts_with(&CONTINUATION) { 8 } else { 4 }..)?)?;
    let fields = fields(message.table(place::MESSAGE_HEADER)?).ok()?;
    Some(fields.into_iter().filter_map(|field| Some((field.name, field.own_type?))).collect())
}

fn field(table: Option<Table>, depth: usize, allowance: &mut usize) -> Result<Field> {
    let senseless = || damaged("its schema makes no sense");
    let table = table.ok_or_else(senseless)?;
    if depth > limits::NESTING {
        return Err(limits::too_deep("its columns are"));
    }
    let name = table.text(place::FIELD_NAME).unwrap_or_default();
    *allowance = allowance.checked_sub(name.len() + size_of::<Field>()).ok_or_else(senseless)?;

    let kind = table.number(place::FIELD_KIND, 1).unwrap_or(0) as u32;
    if kind > code::LARGE_LIST_VIEW {
        return Err(disk::unsupported("the file", format_args!("Arrow's type number {kind}")));
    }
    let details = table.table(place::FIELD_TYPE);
    let (layout, own_type) = type_of(kind, details).ok_or_else(senseless)?;
    let dictionary = table.table(place::FIELD_DICTIONARY).map(|own| {
        let positions = own.table(place::DICTIONARY_INDEX).and_then(integer);
        let usual = Layout::Integer { width: 4, is_signed: true };
        (own.number(place::DICTIONARY_ID, 8).unwrap_or(0), positions.unwrap_or(usual))
    });
    let is_categories = dictionary.is_some() && matches!(layout, Layout::Text { .. } | Layout::TextView);
    let children = table.tables(place::FIELD_CHILDREN).map(|own| field(own, depth + 1, allowance));
    Ok(Field {
        name: name.into(),
        layout,
        own_type: periods(table).or(own_type).or(is_categories.then_some(ColumnType::Categories)),
        dictionary,
        children: children.collect::<Result<_>>()?,
    })
}

fn periods(field: Table) -> Option<ColumnType> {
    let find =
        |key| metadata(field, place::FIELD_METADATA).find(|(own, _)| *own == key).map(|(_, value)| value);
    find("ARROW:extension:name").filter(|&name| name == "pandas.period")?;
    let details: serde_json::Value = serde_json::from_str(find("ARROW:extension:metadata")?).ok()?;
    Some(ColumnType::Periods(details["freq"].as_str()?.into()))
}

fn integer(details: Table) -> Option<Layout> {
    let width = details.number(0, 4).filter(|bits| [8, 16, 32, 64].contains(bits))? / 8;
    Some(Layout::Integer { width, is_signed: details.number(1, 1).is_some_and(|flag| flag != 0) })
}

fn type_of(kind: u32, details: Option<Table>) -> Option<(Layout, Option<ColumnType>)> {
    let number = |place: usize, size: usize| details?.number(place, size);
    let unit = |usual: u32| number(place::UNIT, 2).unwrap_or(usual as usize);
    let tick = |usual: u32| [1_000_000_000, 1_000_000, 1000, 1].get(unit(usual)).copied();
    let width = |place: usize, usual_bits: usize| {
        Some(number(place, 4).unwrap_or(usual_bits) / 8).filter(|width| [4, 8, 16, 32].contains(width))
    };
    let layout = match kind {
        code::BOOL => return Some((Layout::Bits, Some(ColumnType::Bool))),
        code::TIMESTAMP => {
            let zone =
                details.and_then(|own| own.text(place::TIMESTAMP_ZONE)).filter(|zone| !zone.is_empty());
            let own_type = ColumnType::Timestamp(zone.map(Into::into));
            return Some((Layout::Moment { width: 8, tick: tick(0)? }, Some(own_type)));
        }
        code::DURATION => {
            let own_type = ColumnType::Duration(1e9 / tick(code::MILLISECOND)? as f64);
            return Some((Layout::Integer { width: 8, is_signed: true }, Some(own_type)));
        }
        code::TIME => {
            let layout = Layout::TimeOfDay { width: width(1, 32)?.min(8), tick: tick(code::MILLISECOND)? };
            return Some((layout, Some(ColumnType::Duration(1.0))));
        }
        code::NULL => Layout::Null,
        code::INTEGER => integer(details?)?,
        code::FLOAT => Layout::Float { width: *[2, 4, 8].get(unit(0))? },
        code::DECIMAL => Layout::Decimal { width: width(2, 128)?, scale: number(1, 4).unwrap_or(0) as i32 },
        code::DATE if unit(code::MILLISECOND) == 0 => Layout::Moment { width: 4, tick: 86_400_000_000_000 },
        code::DATE => Layout::Moment { width: 8, tick: 1_000_000 },
        code::BYTES | code::TEXT => Layout::Text { width: 4 },
        code::LARGE_BYTES | code::LARGE_TEXT => Layout::Text { width: 8 },
        code::BYTES_VIEW | code::TEXT_VIEW => Layout::TextView,
        code::STRUCT => Layout::Struct,
        code::RUNS => Layout::Runs,
        code::UNION => Layout::Union { is_dense: unit(0) == 1 },
        code::FIXED_LIST => Layout::Other { buffers: 1 },
        code::INTERVAL | code::FIXED_BYTES | code::LIST | code::LARGE_LIST | code::MAP => {
            Layout::Other { buffers: 2 }
        }
        code::LIST_VIEW | code::LARGE_LIST_VIEW => Layout::Other { buffers: 3 },
        _ => return None,
    };
    Some((layout, None))
}
