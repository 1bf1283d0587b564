//! Values that are stored as old-style objects: a class name and a struct.

use std::rc::Rc;

use crate::base::{Result, bail};
use crate::calendar::{Timestamp, Zone};
use crate::formats::mat::Handles;
use crate::formats::mat::node::{unknown_class, unsupported};
use crate::series::{Clock, Column, Frequency, Index, RESERVED_NAMES, Series};
use crate::value::{Array, Handle, Matrix, Str, Struct, Value};

const SERIES: &str = "fints";
const FUNCTION: &str = "fts_function";
const STRINGS: &str = "fts_string";

pub fn of_series(series: &Series) -> Result<(&'static str, Struct)> {
    Ok((SERIES, Struct::scalar(series_fields(series)?)))
}

pub fn of_handle(handle: &Handle, handles: &dyn Handles) -> (&'static str, Struct) {
    let captured = Struct::scalar(handles.captured(handle));
    (FUNCTION, Struct::scalar([("text", (*handle.text).into()), ("captured", captured.into())]))
}

/// From a cell array of the strings' shape, with `[]` for each that is missing.
fn rebuild_strings(fields: &Struct) -> Result<Array<Str>> {
    fields.read::<Array<Value>>("texts")?.try_map(|text| match text {
        _ if text.is_blank() => Ok(Str::MISSING),
        _ => text.read::<String>("each of its strings").map(Str::from),
    })
}

pub fn rebuild(class: &str, fields: &Struct, handles: &mut dyn Handles) -> Result<Value> {
    Ok(match class {
        _ if fields.numel() != 1 => return Err(unsupported(format_args!("an array of {class} objects"))),
        SERIES => rebuild_series(fields)
            .map_err(|error| error.within("its fints object is not as expected"))?
            .into(),
        STRINGS => rebuild_strings(fields)?.into(),
        FUNCTION => {
            let captured: Rc<Struct> = fields.read("captured")?;
            let captured = captured
                .fields()
                .filter_map(|(name, values)| Some((name.to_owned(), values.first()?.clone())));
            handles.rebuild(&fields.read::<String>("text")?, captured.collect())?
        }
        _ => handles.restore(class, fields).ok_or_else(|| unknown_class(class))??,
    })
}

fn series_fields(series: &Series) -> Result<Vec<(&'static str, Value)>> {
    let names = ["desc", "freq", "dates"].into_iter().chain(series.names()).chain(["times"]).map(Value::from);
    let index = series.index();
    let times = if index.is_intraday() {
        Matrix::column(index.day_fractions().clone())
    } else {
        Matrix::column(Vec::new())
    };
    let data = vec![
        (*series.desc).into(),
        series.freq.number().into(),
        Matrix::column(index.serial_days().clone()).into(),
        Matrix::of_series(series)?.into(),
        Value::from(times),
    ];
    let mut fields = vec![
        ("names", Array::row(names.collect::<Vec<_>>()).into()),
        ("data", Array::row(data).into()),
        ("datacount", series.rows().into()),
        ("serscount", series.columns().len().into()),
    ];

    // The offsets keep each moment, even in a repeated hour or after a zone's rules have changed.
    if let Some(zone) = index.zone() {
        let offsets = index.iter().map(|&stamp| (zone.offset(stamp) / Timestamp::SECOND) as f64);
        fields.extend([
            ("zone", zone.name().into()),
            ("offsets", Matrix::column(Vec::from_iter(offsets)).into()),
        ]);
    }
    Ok(fields)
}

fn rebuild_index(wall_clocks: Vec<Timestamp>, fields: &Struct) -> Result<Index> {
    if fields.field("zone").is_err() {
        return Ok(Index::new(wall_clocks));
    }
    let (zone, offsets) = (Zone::named(&fields.read::<String>("zone")?)?, fields.read::<Matrix>("offsets")?);
    let instant = |(time, seconds): (&Timestamp, &f64)| time.add_millis(-1000.0 * seconds);
    match wall_clocks.iter().zip(offsets.iter()).map(instant).collect::<Option<Vec<_>>>() {
        Some(instants) if offsets.len() == wall_clocks.len() => {
            Ok(Index::on_clock(instants, Clock::Zoned(zone)))
        }
        _ => bail!("fts:mat:series", "its dates and their UTC offsets do not agree"),
    }
}

/// The toolbox's first releases stored no times, and an empty object may store nothing at all.
fn rebuild_series(fields: &Struct) -> Result<Series> {
    let mut names: Vec<String> = fields.read("names")?;
    names.retain(|name| !RESERVED_NAMES.contains(&name.as_str()));
    let data: Array<Value> = fields.read("data")?;
    let part = |at: usize| data.get(at).filter(|part| !part.is_empty());
    let numbers =
        |at: usize, name: &str| part(at).map_or(Ok(Matrix::empty()), |part| part.read::<Matrix>(name));
    let (dates, values, times) = (numbers(2, "dates")?, numbers(3, "the data")?, numbers(4, "times")?);

    let shape = (dates.len(), names.len());
    let has_no_values = values.is_empty() && (dates.is_empty() || names.is_empty());
    if !(values.rows_cols() == shape || has_no_values) || !(times.is_empty() || times.len() == dates.len()) {
        let (rows, cols) = values.rows_cols();
        bail!(
            "fts:mat:series",
            "its {rows}x{cols} values, {} dates, {} times and {} names do not agree",
            shape.0,
            times.len(),
            shape.1
        );
    }
    let values = values.reshaped(shape.0, shape.1);
    let columns = names.into_iter().enumerate().map(|(at, name)| Column::new(name, values.shared_col(at)));
    let mut series = Series::new(rebuild_index(timestamps(&dates, &times)?, fields)?, columns.collect())?;
    series.desc = part(0)
        .map(|desc| desc.read::<Vec<String>>("desc"))
        .transpose()?
        .unwrap_or_default()
        .join(" ")
        .into();
    series.freq = part(1).map(|freq| freq.read::<Frequency>("freq")).transpose()?.unwrap_or_default();
    Ok(series)
}

/// Times that are all whole microseconds are kept so. Others carry the noise of MATLAB's serial
/// numbers, and are rounded to the millisecond.
fn timestamps(dates: &[f64], times: &[f64]) -> Result<Vec<Timestamp>> {
    let rows = || dates.iter().zip(times.iter().chain(std::iter::repeat(&0.0)));
    let exact = rows().map(|(&day, &fraction)| Timestamp::exactly(day, fraction)).collect::<Option<_>>();
    exact.map_or_else(|| rows().map(|(day, fraction)| Timestamp::from_serial(day + fraction)).collect(), Ok)
}
