//! Reads a file as a table of variables of any class, by MATLAB's rules and with warnings where those guess.
//!
//! `detect` completes a `Request` to `ImportOptions` from the first rows. `rows` then converts every
//! cell under those options; for long, plain text `quick` does the same on all cores.

mod assemble;
mod cells;
mod content;
mod convert;
mod detect;
mod dialect;
mod doubts;
mod fields;
mod head;
mod looks;
mod moments;
mod names;
mod numbers;
mod options;
mod parquet;
mod quick;
mod rows;
mod values;
mod variable;

use std::path::Path;

pub use assemble::Imported;
pub use dialect::Dialect;
pub use names::of_headings;
pub use options::{EmptyLines, ExtraColumns, FaultRule, Heading, ImportOptions, Range, Request};
pub use parquet::ParquetRequest;
pub use variable::{EmptyRule, FALSE_SYMBOLS, Fill, Kind, TRUE_SYMBOLS, Trimming, Variable};

use self::content::Content;
use self::detect::DECIDING_ROWS;
use self::fields::Fields;
use super::Choice;
use crate::base::words::quoted;
use crate::base::{Error, Result, Warnings, bail, interrupt};
use crate::formats::encoding::Encoding;
use crate::formats::workbook::Block;
use crate::value::{Array, Table, Value};

pub struct TableFile {
    /// What messages call it.
    name: String,
    content: Content,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Text,
    Workbook,
    Parquet,
}

impl TableFile {
    pub fn open(
        path: &Path,
        name: &str,
        encoding: Option<&'static Encoding>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        Ok(Self { name: name.into(), content: Content::of_file(path, name, encoding, warnings)? })
    }

    pub fn of_bytes(
        bytes: &[u8],
        name: &str,
        encoding: Option<&'static Encoding>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        Ok(Self { name: name.into(), content: Content::of_bytes(bytes, name, encoding, warnings)? })
    }

    pub fn kind(&self) -> FileKind {
        match self.content {
            Content::Text(_) => FileKind::Text,
            Content::Book(_) => FileKind::Workbook,
            Content::Columns(_) => FileKind::Parquet,
        }
    }

    /// The error for a file that is not `wanted`.
    pub fn is_not(&self, wanted: &str) -> Error {
        let what = match &self.content {
            Content::Text(_) => "text".into(),
            Content::Book(_) => "a workbook".into(),
            Content::Columns(contents) => format!("a {} file", contents.format),
        };
        Error::new("fts:file:option", format!("'{}' is {what}, not {wanted}", self.name))
    }

    pub fn sheet_names(&self) -> Result<Vec<String>> {
        match &self.content {
            Content::Book(book) => Ok(book.sheet_names.clone()),
            _ => Err(self.is_not("a workbook")),
        }
    }

    pub fn read_parquet(self, request: &ParquetRequest, warnings: &mut Warnings) -> Result<Table> {
        match self.content {
            Content::Columns(contents) => parquet::read(contents, &self.name, request, warnings),
            _ => Err(self.is_not("a Parquet file")),
        }
    }

    /// Settles the sheet or the delimiter, and gives the cells that the request's range stands for.
    fn settle(&mut self, request: &mut Request) -> Result<Option<Block>> {
        let block = match (&request.range, &self.content) {
            (None, _) => None,
            (Some(Range::Cells(block)), _) => Some(block.clone()),
            (Some(Range::Named(range)), Content::Book(book))
                if let Some((sheet, block)) = book.named_range(range, &self.name)? =>
            {
                request.options.sheet = Some(Choice::Name(sheet));
                Some(block)
            }
            (Some(Range::Named(range)), _) => bail!(
                "fts:file:noSuchPart",
                "{} is neither cells, such as 'B2:D9', nor a name that '{}' defines",
                quoted(range),
                self.name
            ),
        };
        let top = request.top(block.as_ref());
        let options = &mut request.options;
        options.is_for_sheet = matches!(self.content, Content::Book(_));
        if let Content::Text(text) = &mut self.content {
            let (declared, top) = (text.declared, options.rows.first().map_or(top, |lines| *lines.start()));
            let head = text.head(top, DECIDING_ROWS, &self.name, options.encoding)?;
            let table = head.splitn(top.saturating_add(1), '\n').nth(top).unwrap_or_default();
            options.dialect.settle(table, declared);
            options.encoding =
                options.encoding.or(Some(text.encoding).filter(|&own| own != encoding_rs::UTF_8));
        }
        Ok(block)
    }

    /// Runs `work` on a sheet, or on text as far as some rows below the line `top`; with no `top`, on all of it.
    fn with_fields<T>(
        &mut self,
        options: &ImportOptions,
        top: Option<usize>,
        work: impl FnOnce(&Fields, &str) -> Result<T>,
    ) -> Result<T> {
        let name = &self.name;
        match &mut self.content {
            Content::Book(book) if options.is_for_sheet => {
                work(book.sheet(options.sheet.as_ref(), name)?, name)
            }
            Content::Text(text) if !options.is_for_sheet => {
                let text = match top {
                    Some(top) => {
                        text.head(top.max(options.lowest_start()), DECIDING_ROWS + 1, name, options.encoding)?
                    }
                    None => text.whole(name, options.encoding)?,
                };
                work(&Fields::Text(options.dialect.split(text, name)?), name)
            }
            _ => Err(self.is_not(if options.is_for_sheet {
                "a workbook, which these options are for"
            } else {
                "text, which these options are for"
            })),
        }
    }

    pub fn detect(&mut self, request: &Request, warnings: &mut Warnings) -> Result<ImportOptions> {
        let mut request = request.clone();
        let block = self.settle(&mut request)?;
        let top = request.top(block.as_ref());
        self.with_fields(&request.options, Some(top), |fields, name| {
            detect::detect(fields, &request, block.as_ref(), name, warnings)
        })
    }

    /// With `renames`, the variables take their names from the file even if a user has named them.
    pub fn read(
        &mut self,
        options: &ImportOptions,
        renames: bool,
        most_rows: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<Imported> {
        let mut options = options.clone();
        let headings = self.with_fields(&options.clone(), Some(0), |fields, _| {
            Ok(assemble::Headings::read(fields, &mut options, renames))
        })?;
        let body = match self.read_quickly(&options, most_rows)? {
            Some(body) => body,
            None => self.with_fields(&options, most_rows.map(|_| 0), |fields, name| {
                let mut rows = rows::data_rows(fields, &options, name)?;
                rows.truncate(most_rows.unwrap_or(usize::MAX));
                rows::read(fields, &rows, &options, headings.left, name)
            })?,
        };
        self.tell_doubts(warnings);
        doubts::warn(&body, &self.name, options.is_for_sheet, warnings);
        assemble::table(body, &options, &headings, &self.name, warnings)
    }

    fn tell_doubts(&mut self, warnings: &mut Warnings) {
        if let Content::Book(book) = &mut self.content {
            warnings.append(&mut book.doubts);
        }
    }

    fn read_quickly(
        &mut self,
        options: &ImportOptions,
        most_rows: Option<usize>,
    ) -> Result<Option<convert::Body>> {
        let (Content::Text(text), None) = (&mut self.content, most_rows) else {
            return Ok(None);
        };
        let head = text.head(options.lowest_start(), DECIDING_ROWS, &self.name, options.encoding)?;
        let fields = Fields::Text(options.dialect.split(head, &self.name)?);
        let (source, start) = text.source();
        let body = quick::read(&source, start, &fields, options, &self.name);
        interrupt::check().map(|()| body)
    }

    /// All the cells that the request names. Where its options have variables, those that they select.
    pub fn read_cells(&mut self, request: &Request, warnings: &mut Warnings) -> Result<Array<Value>> {
        let mut request = request.clone();
        let block = if request.is_settled { None } else { self.settle(&mut request)? };
        let mut options = request.options.clone();
        let is_from_the_top = options.rows.is_empty() && request.top(block.as_ref()) == 0 && block.is_none();
        if options.rows.is_empty() {
            options.rows = vec![
                request.top(block.as_ref())..=block.as_ref().map_or(usize::MAX, |block| *block.rows.end()),
            ];
        }
        let cells = self.with_fields(&options, None, |fields, name| {
            let mut rows = rows::data_rows(fields, &options, name)?;
            if is_from_the_top && fields.is_sheet() {
                rows.drain(
                    ..rows.partition_point(|&row| {
                        row < (0..fields.rows()).find(|&row| fields.width(row) > 0).unwrap_or(0)
                    }),
                );
            }
            let columns = match block.and_then(|block| block.given_columns()) {
                _ if request.is_settled => rows::wanted(&options, assemble::left_column(fields, &options)),
                given => {
                    let left = given
                        .as_ref()
                        .map_or_else(|| assemble::left_column(fields, &options), |own| *own.start());
                    let widest = || rows.iter().map(|&row| fields.width(row)).max().unwrap_or(0);
                    let end = given.and_then(|own| own.end().checked_add(1)).unwrap_or_else(widest);
                    (left..end).map(|column| (column, request.template.clone())).collect()
                }
            };
            cells::read(fields, &rows, columns, &request, name, warnings)
        });
        self.tell_doubts(warnings);
        cells
    }
}

#[cfg(test)]
mod tests;
