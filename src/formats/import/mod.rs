//! Finds the table of dates and numbers in a file of any usual kind, and makes a series of it.
//!
//! Text, workbooks and JSON become a `Grid` of cells. `Layout` finds its header and its rows,
//! `Plan` decides what each column holds, and the converted `Frame` becomes a series. Long, regular
//! text takes a short cut: `quick` plans on a sample, and gives up at the first row that does not fit.

mod body;
mod cell_rows;
mod cells;
mod column_roles;
mod columns;
mod date_column;
mod date_parts;
mod delimited;
mod frame;
mod grid;
mod header;
mod headings;
mod hour_columns;
mod json;
mod labels;
mod layout;
mod levels;
mod merged;
mod options;
mod parquet;
mod pieces;
mod plan;
mod price_names;
mod quick;
mod quick_cells;
mod quick_rows;
mod reshape;
mod sheets;
pub mod table;
mod time_column;
mod timeline;
mod times;
mod wall_clocks;
mod zone_marks;
mod zones;

use std::path::Path;
use std::rc::Rc;

pub use cell_rows::{CellRows, cut_to};
pub use cells::{Cells, cells_of};
pub use grid::Delimiter;
pub use options::{Choice, Duplicates, Options, Report};

use self::frame::Frame;
use self::grid::Grid;
use self::pieces::{LARGE_FILE, Source};
use self::plan::Plan;
use self::reshape::Shape;
use super::archive::{self, Kind};
use super::cell::number::{Decimal, Evidence};
use super::text::check_text;
use super::{columnar, disk, encoding};
use crate::base::{Error, Result, Warnings, bail};
use crate::series::Series;

/// One reading of one file: what was asked for, and what has been found.
#[derive(Clone)]
struct Reading<'a> {
    name: &'a str,
    options: &'a Options,
    report: Report,
    warnings: Warnings,
    /// Whether a workbook's serial numbers count the days from 1904.
    counts_from_1904: bool,
    /// For a grid that is made of JSON, the file's line for each of its own from the second on.
    true_lines: Rc<[u32]>,
}

impl<'a> Reading<'a> {
    fn new(name: &'a str, options: &'a Options) -> Self {
        Self {
            name,
            options,
            report: Report::default(),
            warnings: Warnings::new(),
            counts_from_1904: false,
            true_lines: Rc::default(),
        }
    }

    /// Puts `file:line` before a message.
    fn at(&self, line: usize, error: Error) -> Error {
        let line = self.true_lines.get(line.wrapping_sub(2)).map_or(line, |&own| own as usize);
        error.within(format_args!("{}:{line}", self.name))
    }

    fn warn(&mut self, id: &str, message: impl AsRef<str>) {
        self.warnings.push(Error::new(id, message.as_ref()).within(self.name));
    }

    /// The decimal mark that was given, or else the likeliest. `option` is how it can be given.
    fn decimal(&mut self, evidence: &Evidence, delimiter: Option<Delimiter>, option: &str) -> Decimal {
        self.options.decimal.unwrap_or_else(|| {
            let (decimal, doubt) = evidence.decide(delimiter == Some(Delimiter::Byte(b';')), option);
            self.warnings.extend(doubt.map(|doubt| doubt.within(self.name)));
            decimal
        })
    }

    /// Notes the kind of file, and refuses the options that mean nothing for it.
    fn enter(&mut self, format: &'static str, usable: &[&str]) -> Result<()> {
        self.report.format = format;
        if let Some(option) = self.options.for_some_formats().find(|option| !usable.contains(option)) {
            bail!(
                "fts:file:option",
                "the option '{option}' does not apply to '{}', which is {format}",
                self.name
            );
        }
        Ok(())
    }

    /// For a `'Table'` that nothing has made use of.
    fn refuse_table(&self, table: Option<&Choice>) -> Result<()> {
        if table.is_some() {
            bail!(
                "fts:file:option",
                "the option 'Table' fits nothing in '{}'; it picks a table in JSON or a file in a zip archive",
                self.name
            );
        }
        Ok(())
    }

    fn finish(mut self, frame: Frame, warnings: &mut Warnings) -> Result<(Series, Report)> {
        let series = frame.into_series(&mut self)?;
        warnings.append(&mut self.warnings);
        Ok((series, self.report))
    }
}

/// `name` is what messages call the file, and the description where the file has none.
pub fn read_file(
    path: &Path,
    name: &str,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<(Series, Report)> {
    if path.is_dir() {
        let mut reading = Reading::new(name, options);
        let contents = columnar::read_folder(path, name, &mut reading.warnings)?;
        reading.refuse_table(options.table.as_ref())?;
        let frame = parquet::read(contents, &mut reading)?;
        return reading.finish(frame, warnings);
    }
    let file = disk::open(path)?;
    let size = file.metadata()?.len();
    if size >= LARGE_FILE && options.table.is_none() {
        let mut reading = Reading::new(name, options);
        if let Some(frame) = quick::read(&Source::File(&file, size as usize), &mut reading)? {
            reading.report.encoding = "UTF-8";
            return reading.finish(frame, warnings);
        }
    }
    let bytes = disk::read_stream(file).map_err(|error| error.within(name))?;
    read_bytes(&bytes, name, options, warnings)
}

pub fn read_bytes(
    bytes: &[u8],
    name: &str,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<(Series, Report)> {
    let mut reading = Reading::new(name, options);
    // `'Table'` is for an archive, unless that has one file of another name, which may then be JSON.
    let (mut table, mut picked) = (options.table.as_ref(), String::new());
    let mut pick = |files: &[String]| {
        let found = table.map(|choice| choice.find_path(files, '/', "file"));
        let at = found.filter(|found| found.is_ok() || files.len() > 1).transpose()?;
        Ok(at.inspect(|&at| (table, picked) = (None, files[at].clone())))
    };
    let (bytes, kind) = archive::unpack_picking(bytes, name, &mut pick, &mut reading.warnings)?;
    reading.report.table = picked;
    reading.refuse_table(table.filter(|_| kind != Kind::Text))?;
    let frame = match kind {
        Kind::Columnar => {
            parquet::read(columnar::read(bytes.into_owned(), name, &mut reading.warnings)?, &mut reading)?
        }
        Kind::Workbook => sheets::read(&bytes, &mut reading)?,
        Kind::Text => {
            let encoding = options.encoding.unwrap_or_else(|| encoding::detect(&bytes));
            reading.report.encoding = encoding.name();
            read_text(&encoding::decode_as(&bytes, encoding), table, &mut reading)?
        }
    };
    reading.finish(frame, warnings)
}

fn read_text(text: &str, table: Option<&Choice>, reading: &mut Reading) -> Result<Frame> {
    check_text(text, reading.name)?;
    if json::is_json(text) {
        reading.enter("JSON", &["Encoding", "Decimal"])?;
        return read_grid(&json::grid(text, table, reading)?, reading);
    }
    reading.refuse_table(table)?;
    match quick::read(&Source::Memory(text.as_bytes()), reading)? {
        Some(frame) => Ok(frame),
        None => read_grid(&delimited::grid(text, reading)?, reading),
    }
}

fn read_grid(grid: &Grid, reading: &mut Reading) -> Result<Frame> {
    if let Some(shape) = Shape::find(grid, reading.options)
        && let Some(frame) = shape.read(grid, reading)?
    {
        return Ok(frame);
    }
    let frame = Plan::new(grid, reading).and_then(|plan| plan.convert(grid, reading));
    frame.map_err(|error| reshape::explained(error, grid, reading.options))
}

#[cfg(test)]
mod row_tests;
#[cfg(test)]
mod tests;
