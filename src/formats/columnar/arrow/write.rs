//! Writes the schema that pandas, polars and MATLAB put beside Parquet's own, which has no time
//! zones, durations or categories.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::flat_buffer::Node;
use super::{CONTINUATION, code, place};
use crate::formats::columnar::contents::ColumnType;

/// The schema of some named columns, in base 64. Times are in microseconds.
pub fn schema_for_parquet(columns: &[(&str, ColumnType)]) -> String {
    let fields = columns.iter().enumerate().map(|(at, (name, own))| field(at, name, own)).collect();
    let message = Node::Table(vec![
        (place::MESSAGE_VERSION, Node::Number(code::VERSION_5)),
        (place::MESSAGE_KIND, Node::Number(code::SCHEMA)),
        (place::MESSAGE_HEADER, Node::Table(vec![(place::SCHEMA_FIELDS, Node::List(fields))])),
    ]);
    let bytes = message.to_bytes();
    STANDARD.encode([&CONTINUATION, &(bytes.len() as u32).to_le_bytes(), &bytes[..]].concat())
}

fn field<'a>(at: usize, name: &'a str, own: &'a ColumnType) -> Node<'a> {
    let micros = || (place::UNIT, Node::Number(code::MICROSECOND));
    let (kind, details) = match own {
        ColumnType::Double | ColumnType::Periods(_) => {
            (code::FLOAT, vec![(0, Node::Number(code::DOUBLE_PRECISION))])
        }
        ColumnType::Bool => (code::BOOL, Vec::new()),
        ColumnType::Text | ColumnType::Categories => (code::TEXT, Vec::new()),
        ColumnType::Timestamp(None) => (code::TIMESTAMP, vec![micros()]),
        ColumnType::Timestamp(Some(zone)) => {
            (code::TIMESTAMP, vec![micros(), (place::TIMESTAMP_ZONE, Node::Text(zone))])
        }
        ColumnType::Duration(_) => (code::DURATION, vec![micros()]),
    };
    let mut fields = vec![
        (place::FIELD_NAME, Node::Text(name)),
        (place::FIELD_IS_NULLABLE, Node::Number(1)),
        (place::FIELD_KIND, Node::Number(kind)),
        (place::FIELD_TYPE, Node::Table(details)),
        (place::FIELD_CHILDREN, Node::List(Vec::new())),
    ];
    if *own == ColumnType::Categories {
        let signed_32_bits = Node::Table(vec![(0, Node::Number(32)), (1, Node::Number(1))]);
        fields.push((
            place::FIELD_DICTIONARY,
            Node::Table(vec![
                (place::DICTIONARY_ID, Node::Number(at as u32)),
                (place::DICTIONARY_INDEX, signed_32_bits),
            ]),
        ));
    }
    Node::Table(fields)
}
