//! A Feather file or an Arrow stream: a schema, then dictionaries and batches of rows.

use std::collections::HashMap;

use super::arrays::{Batch, Source};
use super::flat_buffer::{Table, little_endian};
use super::schema::{self, Field};
use super::{CONTINUATION, code, damaged, place};
use crate::base::{Error, Result, Warnings, interrupt};
use crate::formats::columnar::contents::{Column, Contents};
use crate::formats::disk;

const MAGIC: &[u8] = b"ARROW1";
const VERSION_1: &[u8] = b"FEA1\0";

pub fn starts(bytes: &[u8]) -> bool {
    bytes.starts_with(b"ARROW1\0")
        || bytes.starts_with(VERSION_1)
        || matches!(bytes, [0xff, 0xff, 0xff, 0xff, _, _, _, 0, ..])
}

struct Message<'a> {
    kind: u32,
    header: Table<'a>,
    body: &'a [u8],
    version: u32,
}

pub fn read(bytes: &[u8], warnings: &mut Warnings) -> Result<Contents> {
    if bytes.starts_with(VERSION_1) {
        return Err(disk::unsupported("the file", "version 1 of Feather, from before 2020")
            .hint("read it and write it again with pandas, or with R's arrow package"));
    }
    let (schema, messages) =
        if bytes.starts_with(MAGIC) { of_file(bytes)? } else { of_stream(bytes, warnings)? };
    if schema.number(place::SCHEMA_BYTE_ORDER, 2) == Some(1) {
        return Err(disk::unsupported("the file", "big-endian numbers"));
    }
    let fields = schema::fields(schema)?;
    let mut source = Source { file_size: bytes.len(), spent: 0, dictionaries: HashMap::new() };
    let (mut rows, mut columns) = (0, Batch::empty(&mut source).columns(&fields)?);

    for Message { kind, header, body, version } in messages {
        interrupt::check()?;
        if kind == code::BATCH {
            let mut batch = Batch::new(header, body, version, &mut source)?;
            rows += batch.rows;
            append(&mut columns, batch.columns(&fields)?)?;
        } else if kind == code::DICTIONARY {
            let id = header.number(place::DICTIONARY_ID, 8).unwrap_or(0);
            let (Some(field), Some(batch)) =
                (with_dictionary(&fields, id), header.table(place::DICTIONARY_BATCH))
            else {
                return Err(damaged("a dictionary belongs to no column"));
            };
            let entries = Batch::new(batch, body, version, &mut source)?.dictionary(field)?;
            match source.dictionaries.get_mut(&id) {
                Some(known) if header.number(place::DICTIONARY_IS_DELTA, 1) == Some(1) => {
                    known.append(entries)?
                }
                _ => drop(source.dictionaries.insert(id, entries)),
            }
        } else {
            return Err(damaged("something else stands where rows should"));
        }
    }

    let mut metadata = Vec::new();
    for (key, value) in schema::metadata(schema, place::SCHEMA_METADATA) {
        source.spend(key.len() + value.len())?;
        metadata.push((key.into(), value.into()));
    }
    Ok(Contents { format: "Feather", rows, columns, metadata, level_names: Vec::new() })
}

fn append(columns: &mut [Column], more: Vec<Column>) -> Result<()> {
    columns.iter_mut().zip(more).try_for_each(|(column, more)| column.values.append(more.values))
}

fn with_dictionary(fields: &[Field], id: usize) -> Option<&Field> {
    fields.iter().find_map(|field| match field.dictionary {
        Some((own, _)) if own == id => Some(field),
        _ => with_dictionary(&field.children, id),
    })
}

/// A file ends with its schema and the places of its messages.
fn of_file(bytes: &[u8]) -> Result<(Table<'_>, Vec<Message<'_>>)> {
    let footer = bytes.strip_suffix(MAGIC).and_then(|bytes| {
        let (before, size) = bytes.split_last_chunk::<4>()?;
        Table::root(&before[before.len().checked_sub(little_endian(size))?..])
    });
    let lost = || damaged("its footer is missing");
    let footer = footer.ok_or_else(lost)?;

    let mut messages = Vec::new();
    for list in [place::FOOTER_DICTIONARIES, place::FOOTER_BATCHES] {
        for block in footer.structs(list, 24).ok_or_else(lost)? {
            let found = next_message(&mut bytes.get(little_endian(&block[..8])..).unwrap_or_default())?;
            messages.push(found.ok_or_else(|| damaged("a batch of rows is missing"))?);
        }
    }
    Ok((footer.table(place::FOOTER_SCHEMA).ok_or_else(lost)?, messages))
}

fn of_stream<'a>(mut bytes: &'a [u8], warnings: &mut Warnings) -> Result<(Table<'a>, Vec<Message<'a>>)> {
    let first = next_message(&mut bytes)?.filter(|first| first.kind == code::SCHEMA);
    let schema = first.ok_or_else(|| damaged("it has no schema"))?.header;
    let mut messages = Vec::new();
    while !bytes.is_empty() {
        match next_message(&mut bytes)? {
            Some(message) => messages.push(message),
            None if starts(bytes) => return Err(disk::unsupported("the file", "several streams in a row")),
            None => return Ok((schema, messages)),
        }
    }
    warnings.push(Error::new(
        "fts:file:rowLeftOut",
        "the stream has no mark at its end, so its last rows may be missing",
    ));
    Ok((schema, messages))
}

/// `None` for the mark that ends a stream.
fn next_message<'a>(bytes: &mut &'a [u8]) -> Result<Option<Message<'a>>> {
    *bytes = bytes.strip_prefix(&CONTINUATION).unwrap_or(bytes);
    let mut take =
        |size: usize| bytes.split_off(..size).ok_or_else(|| damaged("it ends where more data should follow"));
    let size = little_endian(take(4)?);
    if size == 0 {
        return Ok(None);
    }
    let senseless = || damaged("a message makes no sense");
    let message = Table::root(take(size)?).ok_or_else(senseless)?;
    Ok(Some(Message {
        kind: message.number(place::MESSAGE_KIND, 1).unwrap_or(0) as u32,
        header: message.table(place::MESSAGE_HEADER).ok_or_else(senseless)?,
        body: take(message.number(place::MESSAGE_BODY_SIZE, 8).unwrap_or(0))?,
        version: message.number(place::MESSAGE_VERSION, 2).unwrap_or(0) as u32,
    }))
}
