//! Writes a series as a table that other programs read.

pub mod delimited;
pub mod matrix;
pub mod table;

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use self::delimited::{RowFormat, write_rows};
use super::columnar::parquet;
use super::moment::{self, Times};
use super::{disk, workbook};
use crate::base::{Error, Result};
use crate::series::Series;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Delimited(u8),
    Json,
    Xlsx,
    Parquet,
}

const EXTENSIONS: [(&str, Format); 7] = [
    ("csv", Format::Delimited(b',')),
    ("tsv", Format::Delimited(b'\t')),
    ("txt", Format::Delimited(b'\t')),
    ("json", Format::Json),
    ("xlsx", Format::Xlsx),
    ("parquet", Format::Parquet),
    ("pq", Format::Parquet),
];

/// The format goes by the extension. Text may have a further `.gz`.
pub fn write_file(series: &Series, path: &Path) -> Result<()> {
    let name = path.to_string_lossy().to_lowercase();
    let unpacked = name.strip_suffix(".gz");
    let extension = unpacked.unwrap_or(&name).rsplit_once('.').map(|(_, extension)| extension);
    let known = EXTENSIONS.into_iter().find(|&(own, format)| {
        Some(own) == extension
            && (unpacked.is_none() || matches!(format, Format::Delimited(_) | Format::Json))
    });
    let Some((_, format)) = known else {
        let message = format!(
            "cannot tell a format from the name '{}'; end it in .csv, .tsv, .json, .xlsx or .parquet",
            path.display()
        );
        let error = Error::new("fts:file:extension", message);
        return Err(if extension == Some("mat") { error.hint("save writes MAT-files") } else { error });
    };
    disk::write_atomically(path, |out| {
        if unpacked.is_none() {
            return write(series, format, out);
        }
        let mut packer = GzEncoder::new(out, Compression::fast());
        write(series, format, &mut packer)?;
        Ok(packer.try_finish()?)
    })
}

pub fn write(series: &Series, format: Format, out: &mut dyn Write) -> Result<()> {
    let columns = series.slices();
    // No column can be called `dates`.
    let date_name = if series.column_in_any_case("Date").is_some() { "dates" } else { "Date" };
    // A name is an identifier, so it needs no quotes or escapes, and cannot start a formula.
    let names: Vec<&str> = [date_name].into_iter().chain(series.names()).collect();
    let heading = moment::heading(date_name, series.index());
    let headings = [&[heading.as_str()], &names[1..]].concat();
    match format {
        Format::Delimited(delimiter) => {
            writeln!(out, "{}", headings.join(&char::from(delimiter).to_string()))?;
            write_rows(out, &RowFormat::delimited(delimiter), Times::for_exchange(series.index()), &columns)
        }
        Format::Json => {
            out.write_all(b"[")?;
            write_rows(out, &RowFormat::json(&headings), Times::for_exchange(series.index()), &columns)?;
            Ok(out.write_all(b"\n]\n")?)
        }
        Format::Xlsx => workbook::write_series(series, &headings, out),
        Format::Parquet => parquet::write(series, &names, out),
    }
}
