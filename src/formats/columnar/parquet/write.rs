//! Columns as Parquet. A series is a date or timestamp column, then doubles with null for NaN.

use std::io::Write;
use std::iter::repeat;
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::column::writer::{ColumnCloseResult, ColumnWriter, get_column_writer};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedFileWriter, SerializedPageWriter, TrackedWrite};
use parquet::schema::types::{ColumnDescPtr, Type};
use rayon::prelude::*;

use crate::base::{Error, Result, interrupt, threads};
use crate::calendar::Timestamp;
use crate::formats::columnar::arrow;
use crate::formats::columnar::contents::{ColumnType, DESCRIPTION, FREQUENCY};
use crate::numeric::statistics::present;
use crate::series::Series;

const GROUP_ROWS: usize = 1 << 18;
/// Fewer cells than this are encoded on one thread.
const PARALLEL_CELLS: usize = 1 << 17;

fn refused(error: ParquetError) -> Error {
    Error::new("fts:file:parquet", format!("cannot write Parquet: {error}"))
}

/// The values of one column. NaN and `None` are null.
pub enum Data<'a> {
    /// With what they are to Parquet: days, wall clocks or instants.
    Dates(&'a [Timestamp], LogicalType),
    Numbers(&'a [f64]),
    Truths(&'a [bool]),
    /// Microseconds, with what they are to Parquet.
    Ticks(Vec<Option<i64>>, Option<LogicalType>),
    Texts(Vec<Option<&'a str>>),
}

/// `names` starts with that of the dates.
pub fn write(series: &Series, names: &[&str], out: &mut dyn Write) -> Result<()> {
    let index = series.index();
    // Parquet itself has no place for a zone.
    let schema = index.zone().map(|zone| {
        let types =
            [ColumnType::Timestamp(Some(zone.name().into()))].into_iter().chain(repeat(ColumnType::Double));
        arrow::schema_for_parquet(&names.iter().copied().zip(types).collect::<Vec<_>>())
    });
    let mut details = vec![(DESCRIPTION, &*series.desc), (FREQUENCY, series.freq.name())];
    details.extend(schema.as_deref().map(|schema| (arrow::KEY, schema)));

    let logical = match index.zone() {
        None if !index.is_intraday() => LogicalType::Date,
        zone => LogicalType::timestamp(zone.is_some(), TimeUnit::MICROS),
    };
    let dates = Data::Dates(index, logical);
    let columns: Vec<Data> =
        [dates].into_iter().chain(series.slices().into_iter().map(Data::Numbers)).collect();
    write_columns(names, &columns, series.rows(), &details, Compression::SNAPPY, out)
}

pub(super) fn write_columns(
    names: &[&str],
    columns: &[Data],
    height: usize,
    details: &[(&str, &str)],
    compression: Compression,
    out: &mut dyn Write,
) -> Result<()> {
    let details = details.iter().map(|&(key, value)| KeyValue::new(key.into(), value.to_owned()));
    let mut properties = WriterProperties::builder()
        .set_compression(compression)
        .set_dictionary_enabled(false)
        .set_write_batch_size(16_384)
        .set_statistics_enabled(EnabledStatistics::None)
        .set_key_value_metadata(Some(details.collect()));
    for (&name, data) in names.iter().zip(columns) {
        properties = match data {
            // Only the dates' bounds help a query to skip rows.
            Data::Dates(..) | Data::Ticks(..) => {
                properties.set_column_statistics_enabled(name.into(), EnabledStatistics::Chunk)
            }
            Data::Texts(_) => properties.set_column_dictionary_enabled(name.into(), true),
            Data::Numbers(_) | Data::Truths(_) => properties,
        };
    }
    let properties = Arc::new(properties.build());
    let schema = schema(names, columns).map_err(refused)?;
    // The writer needs a sink that threads may share, so it fills a buffer that is drained as it goes.
    let mut file =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema), properties.clone()).map_err(refused)?;
    let descriptors = file.schema_descr().columns().to_vec();

    for start in (0..height).step_by(GROUP_ROWS) {
        let rows = start..height.min(start + GROUP_ROWS);
        let encode = |(at, column): (usize, &ColumnDescPtr)| {
            interrupt::check()?;
            encode(column, &properties, rows.clone(), &columns[at]).map_err(refused)
        };
        let chunks: Result<Vec<_>> = if rows.len() * names.len() >= PARALLEL_CELLS && threads::are_available()
        {
            descriptors.par_iter().enumerate().map(encode).collect()
        } else {
            descriptors.iter().enumerate().map(encode).collect()
        };
        let mut group = file.next_row_group().map_err(refused)?;
        for (bytes, summary) in chunks? {
            group.append_column(&bytes, summary).map_err(refused)?;
        }
        group.close().map_err(refused)?;
        out.write_all(file.inner())?;
        file.inner_mut().clear();
    }
    Ok(out.write_all(&file.into_inner().map_err(refused)?)?)
}

fn schema(names: &[&str], columns: &[Data]) -> Result<Type, ParquetError> {
    let field = |(name, data): (&&str, &Data)| {
        let (physical, logical) = match data {
            Data::Dates(_, LogicalType::Date) => (Physical::INT32, Some(LogicalType::Date)),
            Data::Dates(_, logical) => (Physical::INT64, Some(logical.clone())),
            Data::Numbers(_) => (Physical::DOUBLE, None),
            Data::Truths(_) => (Physical::BOOLEAN, None),
            Data::Ticks(_, logical) => (Physical::INT64, logical.clone()),
            Data::Texts(_) => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        };
        let is_required = matches!(data, Data::Dates(..) | Data::Truths(_));
        let repetition = if is_required { Repetition::REQUIRED } else { Repetition::OPTIONAL };
        let builder = Type::primitive_type_builder(name, physical).with_repetition(repetition);
        builder.with_logical_type(logical).build().map(Arc::new)
    };
    let fields = names.iter().zip(columns).map(field).collect::<Result<_, _>>()?;
    Type::group_type_builder("schema").with_fields(fields).build()
}

/// One column of one row group.
fn encode(
    column: &ColumnDescPtr,
    properties: &Arc<WriterProperties>,
    rows: Range<usize>,
    data: &Data,
) -> Result<(Bytes, ColumnCloseResult), ParquetError> {
    fn levels<T>(values: &[Option<T>]) -> Vec<i16> {
        values.iter().map(|value| value.is_some().into()).collect()
    }
    let mut sink = TrackedWrite::new(Vec::with_capacity(rows.len() * 9));
    let mut writer =
        get_column_writer(column.clone(), properties.clone(), Box::new(SerializedPageWriter::new(&mut sink)));
    let since_1970 = |stamp: &Timestamp| stamp.micros() - Timestamp::UNIX_EPOCH.micros();
    match (&mut writer, data) {
        (ColumnWriter::Int32ColumnWriter(days), Data::Dates(stamps, _)) => {
            let counts: Vec<_> =
                stamps[rows].iter().map(|stamp| (since_1970(stamp) / Timestamp::DAY) as i32).collect();
            days.write_batch(&counts, None, None)?
        }
        (ColumnWriter::Int64ColumnWriter(moments), Data::Dates(stamps, _)) => {
            moments.write_batch(&stamps[rows].iter().map(since_1970).collect::<Vec<_>>(), None, None)?
        }
        (ColumnWriter::DoubleColumnWriter(numbers), Data::Numbers(values)) => {
            let values = &values[rows];
            let levels: Vec<i16> = values.iter().map(|x| i16::from(!x.is_nan())).collect();
            numbers.write_batch(&present(values), Some(&levels), None)?
        }
        (ColumnWriter::BoolColumnWriter(truths), Data::Truths(values)) => {
            truths.write_batch(&values[rows], None, None)?
        }
        (ColumnWriter::Int64ColumnWriter(ticks), Data::Ticks(values, _)) => {
            let values = &values[rows];
            ticks.write_batch(
                &values.iter().flatten().copied().collect::<Vec<_>>(),
                Some(&levels(values)),
                None,
            )?
        }
        (ColumnWriter::ByteArrayColumnWriter(texts), Data::Texts(values)) => {
            let values = &values[rows];
            let present: Vec<_> = values.iter().flatten().map(|&text| text.into()).collect();
            texts.write_batch(&present, Some(&levels(values)), None)?
        }
        _ => unreachable!("the schema was made from these columns"),
    };
    let summary = writer.close()?;
    Ok((sink.into_inner()?.into(), summary))
}
