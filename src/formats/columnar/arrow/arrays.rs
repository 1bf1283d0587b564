//! One batch of rows: from its arrays and their buffers to columns. No size is used before it is checked.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Read;
use std::slice::ChunksExact;

use super::flat_buffer::{Table, little_endian};
use super::schema::{Field, Layout};
use super::{code, damaged, place};
use crate::base::{Error, Result, interrupt, limits};
use crate::calendar::Timestamp;
use crate::formats::columnar::contents::Column;
use crate::formats::columnar::scalars::{big_decimal, half_float};
use crate::formats::columnar::values::{Texts, Values};
use crate::formats::disk;
use crate::formats::moment::clock_text;
use crate::formats::polled::Polled;

const LZ4: usize = 0;
const ZSTD: usize = 1;
/// A string of up to so many bytes lies in its view.
const INLINE_TEXT: usize = 12;

/// What the batches of a file share.
pub struct Source {
    pub file_size: usize,
    /// The bytes that it has expanded to so far.
    pub spent: usize,
    pub dictionaries: HashMap<usize, Values>,
}

impl Source {
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        disk::check_expansion(self.spent, self.file_size)
    }
}

pub struct Batch<'a> {
    pub rows: usize,
    /// The length and the count of nulls of each array that is still to be read. The next two are like it.
    arrays: ChunksExact<'a, u8>,
    buffers: ChunksExact<'a, u8>,
    view_counts: ChunksExact<'a, u8>,
    /// `None` for a batch that stands for the schema alone.
    body: Option<&'a [u8]>,
    codec: Option<usize>,
    version: u32,
    source: &'a mut Source,
}

fn misfit() -> Error {
    damaged("a column does not fit its own description")
}

impl<'a> Batch<'a> {
    pub fn new(header: Table<'a>, body: &'a [u8], version: u32, source: &'a mut Source) -> Result<Self> {
        let rows = header.number(place::BATCH_ROWS, 8).unwrap_or(0);
        source.spend(rows)?;
        Ok(Self {
            rows,
            arrays: header.structs(place::BATCH_ARRAYS, 16).ok_or_else(misfit)?,
            buffers: header.structs(place::BATCH_BUFFERS, 16).ok_or_else(misfit)?,
            view_counts: header.structs(place::BATCH_VIEW_COUNTS, 8).ok_or_else(misfit)?,
            body: Some(body),
            codec: header.table(place::BATCH_COMPRESSION).map(|own| own.number(0, 1).unwrap_or(LZ4)),
            version,
            source,
        })
    }

    /// It gives columns with no rows.
    pub fn empty(source: &'a mut Source) -> Self {
        let [arrays, buffers, view_counts] = [[].chunks_exact(1), [].chunks_exact(1), [].chunks_exact(1)];
        Self {
            rows: 0,
            arrays,
            buffers,
            view_counts,
            body: None,
            codec: None,
            version: code::VERSION_5,
            source,
        }
    }

    pub fn columns(&mut self, fields: &[Field]) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        for field in fields {
            columns.extend(self.columns_of(field)?);
        }
        Ok(columns)
    }

    /// The entries of a field's dictionary.
    pub fn dictionary(&mut self, field: &Field) -> Result<Values> {
        let length = self.next_array(Some(self.rows))?;
        self.values(field, field.layout, length)
    }

    /// A struct's fields are columns of their own, as in Parquet.
    fn columns_of(&mut self, field: &Field) -> Result<Vec<Column>> {
        interrupt::check()?;
        if field.layout != Layout::Struct || field.dictionary.is_some() {
            let is_long = matches!(field.layout, Layout::Integer { width: 8, .. });
            let values = self.array(field, Some(self.rows))?;
            return Ok(vec![Column { is_long, ..Column::new(&field.name, values, field.own_type.clone()) }]);
        }
        let rows = self.next_array(Some(self.rows))?;
        let validity = self.validity(rows)?;
        let mut columns = self.columns(&field.children)?;
        for column in &mut columns {
            self.source.spend(field.name.len())?;
            column.name = format!("{}.{}", field.name, column.name);
            if !validity.is_empty() {
                column.values =
                    column.values.gather((0..rows).map(|row| is_set(&validity, row).then_some(row)))?;
            }
        }
        Ok(columns)
    }

    fn array(&mut self, field: &Field, expected: Option<usize>) -> Result<Values> {
        let length = self.next_array(expected)?;
        let Some((id, positions)) = field.dictionary else {
            return self.values(field, field.layout, length);
        };
        let Values::Numbers(positions) = self.values(field, positions, length)? else { return Err(misfit()) };
        // A dictionary need not come before the first row that uses it.
        let none = Batch::empty(self.source).values(field, field.layout, 0)?;
        let entries = self.source.dictionaries.get(&id).unwrap_or(&none);
        let count = entries.rows().map_or(f64::INFINITY, |count| count as f64);
        if positions.iter().any(|&at| at < 0.0 || at >= count) {
            return Err(damaged("a row points outside its dictionary"));
        }
        entries.gather(positions.iter().map(|&at| (!at.is_nan()).then_some(at as usize)))
    }

    fn values(&mut self, field: &Field, layout: Layout, length: usize) -> Result<Values> {
        let micros = |item: &[u8], tick: i64| {
            i64::try_from((i128::from(signed(item)) * i128::from(tick)).div_euclid(1000)).ok()
        };
        match layout {
            Layout::Null => {
                self.source.spend(length).and_then(|()| Values::Numbers(Vec::new()).nulls(length))
            }
            Layout::Bits => {
                let (validity, bits) = (self.validity(length)?, self.buffer(length.div_ceil(8))?);
                limits::room_for::<f64>(length, 1)?;
                let number = |row| if is_set(&validity, row) { is_set(&bits, row).into() } else { f64::NAN };
                Ok(Values::Numbers((0..length).map(number).collect()))
            }
            Layout::Integer { width, is_signed: true } => {
                self.numbers(length, width, |item| signed(item) as f64)
            }
            Layout::Integer { width, .. } => self.numbers(length, width, |item| unsigned(item) as f64),
            Layout::Float { width: 2 } => self.numbers(length, 2, |item| half_float(unsigned(item) as u16)),
            Layout::Float { width: 4 } => {
                self.numbers(length, 4, |item| f32::from_bits(unsigned(item) as u32).into())
            }
            Layout::Float { .. } => self.numbers(length, 8, |item| f64::from_bits(unsigned(item))),
            Layout::Decimal { width, scale } => {
                self.numbers(length, width, |item| big_decimal(item.iter().rev().copied(), scale))
            }
            Layout::Moment { width, tick } => {
                let moment = |item: Option<&[u8]>| Timestamp::UNIX_EPOCH.add_micros(micros(item?, tick)?);
                self.items(length, width, moment).map(Values::Moments)
            }
            Layout::TimeOfDay { width, tick } => {
                let times = self.items(length, width, |item| micros(item?, tick))?;
                Values::of_texts(times.into_iter().map(|time| time.map(clock_text)))
            }
            Layout::Text { width } => self.texts(length, width),
            Layout::TextView => self.text_views(length),
            Layout::Runs => self.runs(field, length),
            Layout::Struct | Layout::Union { .. } | Layout::Other { .. } => {
                self.pass_over(field, layout).map(|()| Values::Other)
            }
        }
    }

    fn numbers(&mut self, length: usize, width: usize, number: impl Fn(&[u8]) -> f64) -> Result<Values> {
        self.items(length, width, |item| item.map_or(f64::NAN, &number)).map(Values::Numbers)
    }

    /// What `read` makes of each item of a fixed width, given `None` for a null.
    fn items<T>(&mut self, length: usize, width: usize, read: impl Fn(Option<&[u8]>) -> T) -> Result<Vec<T>> {
        let (validity, bytes) = (self.validity(length)?, self.buffer(length.saturating_mul(width))?);
        limits::room_for::<T>(length, 1)?;
        let items = bytes.chunks_exact(width).take(length).enumerate();
        Ok(items.map(|(row, item)| read(is_set(&validity, row).then_some(item))).collect())
    }

    fn texts(&mut self, length: usize, width: usize) -> Result<Values> {
        let validity = self.validity(length)?;
        let offsets =
            self.buffer(if length == 0 { 0 } else { length.saturating_add(1).saturating_mul(width) })?;
        let bytes = self.buffer(0)?;
        let offset = |row: usize| little_endian(&offsets[row * width..][..width]);
        texts_of(length, &validity, |row| bytes.get(offset(row)..offset(row + 1)))
    }

    fn text_views(&mut self, length: usize) -> Result<Values> {
        let (validity, views) = (self.validity(length)?, self.buffer(length.saturating_mul(16))?);
        let stores = (0..self.next_view_count()?).map(|_| self.buffer(0)).collect::<Result<Vec<_>>>()?;
        texts_of(length, &validity, |row| {
            let view = &views[row * 16..][..16];
            let [size, store, start] = [0, 8, 12].map(|at| little_endian(&view[at..at + 4]));
            if size <= INLINE_TEXT {
                view[4..].get(..size)
            } else {
                stores.get(store)?.get(start..)?.get(..size)
            }
        })
    }

    fn runs(&mut self, field: &Field, length: usize) -> Result<Values> {
        let [ends, values] = &field.children[..] else { return Err(misfit()) };
        let Values::Numbers(ends) = self.array(ends, None)? else { return Err(misfit()) };
        let values = self.array(values, Some(ends.len()))?;
        if !ends.is_sorted() || ends.last().map_or(0, |&last| last as usize) < length {
            return Err(misfit());
        }
        self.source.spend(length)?;
        values.gather((0..length).map(|row| Some(ends.partition_point(|&end| end <= row as f64))))
    }

    /// Steps past an array's buffers, and past its children.
    fn pass_over(&mut self, field: &Field, layout: Layout) -> Result<()> {
        let buffers = match layout {
            Layout::Null | Layout::Runs => 0,
            Layout::Struct => 1,
            Layout::Text { .. } => 3,
            Layout::TextView => self.next_view_count()?.saturating_add(2),
            Layout::Union { is_dense } => {
                1 + usize::from(is_dense) + usize::from(self.version < code::VERSION_5)
            }
            Layout::Other { buffers } => buffers,
            _ => 2,
        };
        if buffers > 0 && self.body.is_some() {
            self.buffers.nth(buffers - 1).ok_or_else(misfit)?;
        }
        for child in field.children.iter().filter(|_| layout == field.layout) {
            self.next_array(None)?;
            self.pass_over(child, child.dictionary.map_or(child.layout, |(_, positions)| positions))?;
        }
        Ok(())
    }

    /// Its length.
    fn next_array(&mut self, expected: Option<usize>) -> Result<usize> {
        let length =
            self.arrays.next().map(|own| little_endian(&own[..8])).or(self.body.is_none().then_some(0));
        length.filter(|&length| expected.is_none_or(|own| own == length)).ok_or_else(misfit)
    }

    fn next_view_count(&mut self) -> Result<usize> {
        self.view_counts.next().map(little_endian).or(self.body.is_none().then_some(0)).ok_or_else(misfit)
    }

    /// Empty where nothing is null.
    fn validity(&mut self, length: usize) -> Result<Cow<'a, [u8]>> {
        Some(self.buffer(0)?)
            .filter(|bits| bits.is_empty() || bits.len() >= length.div_ceil(8))
            .ok_or_else(misfit)
    }

    fn buffer(&mut self, least_size: usize) -> Result<Cow<'a, [u8]>> {
        let Some(body) = self.body else { return Ok(Cow::default()) };
        let place = self.buffers.next().ok_or_else(misfit)?;
        let stored =
            body.get(little_endian(&place[..8])..).and_then(|rest| rest.get(..little_endian(&place[8..])));
        let stored = stored.ok_or_else(misfit)?;
        self.source.spend(stored.len())?;
        let bytes = match (self.codec, stored.split_at_checked(8)) {
            (Some(_), Some((size, rest))) if signed(size) == -1 => rest.into(),
            (Some(codec), Some((size, rest))) => self.expanded(codec, rest, little_endian(size))?.into(),
            _ => Cow::from(stored),
        };
        if bytes.len() < least_size { Err(misfit()) } else { Ok(bytes) }
    }

    fn expanded(&mut self, codec: usize, packed: &[u8], size: usize) -> Result<Vec<u8>> {
        self.source.spend(size)?;
        limits::room_for_bytes(size, "so large a column")?;
        let decoder: Box<dyn Read> = match codec {
            LZ4 => Box::new(lz4_flex::frame::FrameDecoder::new(packed)),
            ZSTD => Box::new(zstd::Decoder::with_buffer(packed).map_err(damaged)?),
            _ => return Err(disk::unsupported("the file", format_args!("compression method {codec}"))),
        };
        let mut bytes = Vec::new();
        // The byte beyond the size takes the decoder to its checksum.
        let outcome = Polled(decoder).take(size as u64 + 1).read_to_end(&mut bytes);
        interrupt::check()?;
        if outcome.map_err(damaged)? == size { Ok(bytes) } else { Err(misfit()) }
    }
}

fn texts_of<'t>(length: usize, validity: &[u8], bytes: impl Fn(usize) -> Option<&'t [u8]>) -> Result<Values> {
    limits::room_for::<usize>(length, 1)?;
    let mut texts = Texts::default();
    for row in 0..length {
        interrupt::check()?;
        let text = is_set(validity, row).then(|| bytes(row).ok_or_else(misfit)).transpose()?;
        texts.push(text.map(String::from_utf8_lossy).as_deref())?;
    }
    Ok(Values::Texts(texts))
}

/// With no bits at all, each is set.
fn is_set(bits: &[u8], at: usize) -> bool {
    bits.get(at / 8).is_none_or(|byte| byte >> (at % 8) & 1 == 1)
}

fn unsigned(item: &[u8]) -> u64 {
    let mut bytes = [0; 8];
    bytes[..item.len()].copy_from_slice(item);
    u64::from_le_bytes(bytes)
}

fn signed(item: &[u8]) -> i64 {
    let unused = 64 - 8 * item.len();
    ((unsigned(item) << unused) as i64) >> unused
}
