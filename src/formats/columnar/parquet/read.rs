//! A Parquet file's columns as numbers, timestamps or text.

use std::collections::HashMap;
use std::fmt::Display;

use bytes::Bytes;
use parquet::basic::{Compression, ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::get_typed_column_reader;
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type, Int64Type,
    Int96, Int96Type,
};
use parquet::errors::ParquetError;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;
use rayon::prelude::*;

use crate::base::{Error, Result, interrupt, limits, threads};
use crate::calendar::Timestamp;
use crate::formats::columnar::arrow;
use crate::formats::columnar::contents::{Column, ColumnType, Contents};
use crate::formats::columnar::scalars::{big_decimal, half_float, scaled};
use crate::formats::columnar::values::{Texts, Values};
use crate::formats::moment::clock_text;
use crate::formats::{disk, guard};

/// Rows decoded at a time; a larger table is read on all cores.
const BATCH: usize = 65_536;

/// An encrypted file starts with `PARE`, and so may a line of text.
pub fn starts(bytes: &[u8]) -> bool {
    match bytes {
        [b'P', b'A', b'R', b'1', next, ..] => !next.is_ascii_graphic(),
        [b'P', b'A', b'R', b'E', _, _, _, 0, ..] | [b'P', b'A', b'R', b'E', 0x15, ..] => true,
        _ => false,
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::new("fts:file:damaged", format!("the Parquet file is truncated or damaged ({cause})"))
}

fn unsupported(feature: impl Display) -> Error {
    disk::unsupported("the Parquet file", feature)
}

fn fault(error: ParquetError) -> Error {
    match error {
        ParquetError::NYI(what) => unsupported(format_args!("a rare feature ({what})")),
        ParquetError::General(what) if what.contains("CRC") => damaged("a page does not match its checksum"),
        other => damaged(other),
    }
}

fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    guard::against_panic(decode).unwrap_or_else(|| Err(damaged("its data contradicts its own headers")))
}

pub fn read(bytes: Vec<u8>) -> Result<Contents> {
    if bytes.starts_with(b"PARE") {
        return Err(unsupported("encryption"));
    }
    guarded(|| decode(bytes.into()))
}

fn decode(bytes: Bytes) -> Result<Contents> {
    let file = SerializedFileReader::new(bytes.clone()).map_err(fault)?;
    let chunks = file.metadata().row_groups().iter().flat_map(|group| group.columns());
    let expanded =
        chunks.clone().map(|chunk| chunk.uncompressed_size() as usize).fold(0, usize::saturating_add);
    disk::check_expansion(expanded, bytes.len())?;
    for chunk in chunks {
        check_supported(chunk, &bytes)?;
    }

    let about = file.metadata().file_metadata();
    // Some writers leave the total at 0.
    let in_groups =
        file.metadata().row_groups().iter().map(|group| group.num_rows()).fold(0, i64::saturating_add);
    let rows =
        usize::try_from(if about.num_rows() == 0 { in_groups } else { about.num_rows() }).map_err(damaged)?;
    let schema = about.schema_descr();
    limits::room_for::<Option<Timestamp>>(rows, schema.num_columns())?;
    let pairs = about.key_value_metadata().into_iter().flatten();
    let metadata = pairs.filter_map(|pair| Some((pair.key.clone(), pair.value.clone()?))).collect();
    let contents =
        Contents { format: "Parquet", rows, columns: Vec::new(), metadata, level_names: Vec::new() };

    let arrow_types = contents.metadata(arrow::KEY).and_then(arrow::types_in_parquet);
    let arrow_types: HashMap<_, _> = arrow_types.into_iter().flatten().collect();
    let is_from_spark = contents.metadata.iter().any(|(key, _)| key.starts_with("org.apache.spark."));
    let read = |at: usize| {
        let column = &*schema.column(at);
        let values = guarded(|| ColumnReader { file: &file, at, column, rows }.values())?;
        let name = column.path().string();
        let own_type = arrow_types.get(&name).cloned().or_else(|| own_type(column, is_from_spark));
        Ok(Column { is_long: column.physical_type() == Type::INT64, ..Column::new(name, values, own_type) })
    };
    let all = 0..schema.num_columns();
    let columns: Result<_> = if rows > BATCH && threads::are_available() {
        all.into_par_iter().map(read).collect()
    } else {
        all.map(read).collect()
    };
    Ok(Contents { columns: columns?, ..contents })
}

fn check_supported(chunk: &ColumnChunkMetaData, bytes: &[u8]) -> Result<()> {
    if chunk.compression() == Compression::LZO {
        return Err(unsupported("LZO compression"));
    }
    // An encrypted page starts with its length, where a plain one has the marks of its header's first fields.
    let start = chunk.dictionary_page_offset().filter(|&start| start > 0).unwrap_or(chunk.data_page_offset());
    match bytes.get(start as usize..).unwrap_or_default() {
        _ if chunk.file_path().is_some() && is_only_footer(bytes) => {
            Err(unsupported("columns that lie in other files").hint("read the folder that it is in"))
        }
        [32..=255, 0, 0, 0, ..] if chunk.num_values() > 0 => Err(unsupported("encryption")),
        _ => Ok(()),
    }
}

/// The footer's size and the two marks take twelve bytes.
fn is_only_footer(bytes: &[u8]) -> bool {
    bytes
        .last_chunk::<8>()
        .is_some_and(|&[a, b, c, d, ..]| u32::from_le_bytes([a, b, c, d]) as usize + 12 == bytes.len())
}

struct ColumnReader<'a> {
    file: &'a SerializedFileReader<Bytes>,
    at: usize,
    column: &'a ColumnDescriptor,
    rows: usize,
}

impl ColumnReader<'_> {
    fn values(&self) -> Result<Values> {
        let column = self.column;
        let is_decimal = column.converted_type() == ConvertedType::DECIMAL;
        let scale = if is_decimal { column.type_scale() } else { 0 };
        match (column.physical_type(), column.converted_type()) {
            _ if column.max_rep_level() > 0 => Ok(Values::Other),
            (Type::BOOLEAN, _) => self.numbers::<BoolType>(|&truth| truth.into()),
            (Type::DOUBLE, _) => self.numbers::<DoubleType>(|&x| x),
            (Type::FLOAT, _) => self.numbers::<FloatType>(|&x| x.into()),
            (Type::INT32, ConvertedType::DATE) => {
                self.moments::<Int32Type>(|&days| i64::from(days).checked_mul(Timestamp::DAY))
            }
            (Type::INT32, ConvertedType::TIME_MILLIS) => {
                self.texts::<Int32Type>(|&millis| clock_text(i64::from(millis) * 1000))
            }
            (Type::INT32, ConvertedType::UINT_32) => self.numbers::<Int32Type>(|&n| (n as u32).into()),
            (Type::INT32, _) => self.numbers::<Int32Type>(|&n| scaled(n.into(), scale)),
            (Type::INT64, ConvertedType::UINT_64) => self.numbers::<Int64Type>(|&n| n as u64 as f64),
            (Type::INT64, _) => match time_unit(column) {
                Some((unit, true)) => self.moments::<Int64Type>(|&ticks| micros(ticks, unit)),
                Some((unit, false)) => {
                    self.texts::<Int64Type>(|&ticks| clock_text(micros(ticks, unit).unwrap_or(-1)))
                }
                None => self.numbers::<Int64Type>(|&n| scaled(n.into(), scale)),
            },
            (Type::INT96, _) => self.moments::<Int96Type>(julian_micros),
            (Type::BYTE_ARRAY, _) if is_decimal => {
                self.numbers::<ByteArrayType>(|bytes| big_decimal(bytes.data().iter().copied(), scale))
            }
            (Type::BYTE_ARRAY, _) => {
                self.texts::<ByteArrayType>(|bytes| String::from_utf8_lossy(bytes.data()).into_owned())
            }
            (Type::FIXED_LEN_BYTE_ARRAY, _) if is_decimal => self
                .numbers::<FixedLenByteArrayType>(|bytes| big_decimal(bytes.data().iter().copied(), scale)),
            (Type::FIXED_LEN_BYTE_ARRAY, _) if column.logical_type_ref() == Some(&LogicalType::Float16) => {
                let number = |bytes: &[u8]| {
                    bytes.try_into().map_or(f64::NAN, |pair| half_float(u16::from_le_bytes(pair)))
                };
                self.numbers::<FixedLenByteArrayType>(|bytes| number(bytes.data()))
            }
            (Type::FIXED_LEN_BYTE_ARRAY, _) => Ok(Values::Other),
        }
    }

    fn numbers<T: DataType>(&self, number: impl Fn(&T::T) -> f64) -> Result<Values> {
        let mut numbers = Vec::with_capacity(self.rows);
        self.for_each::<T>(|value| {
            numbers.push(value.map_or(f64::NAN, &number));
            Ok(())
        })?;
        Ok(Values::Numbers(numbers))
    }

    /// A moment outside the calendar counts as a null.
    fn moments<T: DataType>(&self, micros_since_1970: impl Fn(&T::T) -> Option<i64>) -> Result<Values> {
        let mut moments = Vec::with_capacity(self.rows);
        let moment = |value: &T::T| Timestamp::UNIX_EPOCH.add_micros(micros_since_1970(value)?);
        self.for_each::<T>(|value| {
            moments.push(value.and_then(moment));
            Ok(())
        })?;
        Ok(Values::Moments(moments))
    }

    fn texts<T: DataType>(&self, text: impl Fn(&T::T) -> String) -> Result<Values> {
        let mut texts = Texts::default();
        self.for_each::<T>(|value| texts.push(value.map(&text).as_deref()))?;
        Ok(Values::Texts(texts))
    }

    /// Visits exactly `rows` values, `None` for a null.
    fn for_each<T: DataType>(&self, mut visit: impl FnMut(Option<&T::T>) -> Result<()>) -> Result<()> {
        let (mut levels, mut values, mut seen) = (Vec::new(), Vec::new(), 0);
        for group in 0..self.file.num_row_groups() {
            let reader = self.file.get_row_group(group).and_then(|group| group.get_column_reader(self.at));
            let mut reader = get_typed_column_reader::<T>(reader.map_err(fault)?);
            while seen <= self.rows {
                interrupt::check()?;
                levels.clear();
                values.clear();
                let (rows, ..) =
                    reader.read_records(BATCH, Some(&mut levels), None, &mut values).map_err(fault)?;
                if rows == 0 {
                    break;
                }
                seen += rows;
                let mut present = values.iter();
                let is_present = |row: usize| {
                    values.len() == rows || levels.get(row) == Some(&self.column.max_def_level())
                };
                (0..rows).try_for_each(|row| visit(if is_present(row) { present.next() } else { None }))?;
            }
        }
        if seen == self.rows { Ok(()) } else { Err(damaged("a column has another length than the table")) }
    }
}

/// Spark stores instants, in a type that does not say so.
fn own_type(column: &ColumnDescriptor, is_from_spark: bool) -> Option<ColumnType> {
    let timestamp = |is_instants: bool| Some(ColumnType::Timestamp(is_instants.then(|| "UTC".into())));
    match (column.logical_type_ref(), column.converted_type()) {
        (Some(LogicalType::Timestamp(about)), _) => timestamp(about.is_adjusted_to_u_t_c),
        _ if column.physical_type() == Type::INT96 => timestamp(is_from_spark),
        (Some(LogicalType::Time(_)), _) | (_, ConvertedType::TIME_MILLIS | ConvertedType::TIME_MICROS) => {
            Some(ColumnType::Duration(1.0))
        }
        _ => (column.physical_type() == Type::BOOLEAN).then_some(ColumnType::Bool),
    }
}

/// The unit of a column of 64-bit times, and whether they are whole timestamps.
fn time_unit(column: &ColumnDescriptor) -> Option<(TimeUnit, bool)> {
    match (column.logical_type_ref(), column.converted_type()) {
        (Some(LogicalType::Timestamp(about)), _) => Some((about.unit, true)),
        (Some(LogicalType::Time(about)), _) => Some((about.unit, false)),
        (_, ConvertedType::TIMESTAMP_MILLIS) => Some((TimeUnit::MILLIS, true)),
        (_, ConvertedType::TIMESTAMP_MICROS) => Some((TimeUnit::MICROS, true)),
        (_, ConvertedType::TIME_MICROS) => Some((TimeUnit::MICROS, false)),
        _ => None,
    }
}

fn micros(ticks: i64, unit: TimeUnit) -> Option<i64> {
    match unit {
        TimeUnit::MILLIS => ticks.checked_mul(1000),
        TimeUnit::MICROS => Some(ticks),
        TimeUnit::NANOS => Some(ticks.div_euclid(1000)),
    }
}

/// Spark's and Impala's timestamp: nanoseconds of the day, then a Julian day.
fn julian_micros(value: &Int96) -> Option<i64> {
    const JULIAN_1970: i64 = 2_440_588;
    let &[low, high, day] = value.data() else {
        return None;
    };
    let nanos = (i64::from(high) << 32) | i64::from(low);
    (i64::from(day) - JULIAN_1970).checked_mul(Timestamp::DAY)?.checked_add(nanos / 1000)
}
