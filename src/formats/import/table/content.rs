//! A file that has been opened to be read as a table. Long text is loaded only as far as it is needed.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::fields::Fields;
use crate::base::{Error, Result, Warnings};
use crate::formats::archive::{self, Kind};
use crate::formats::columnar::{self, Contents};
use crate::formats::disk;
use crate::formats::encoding::{self, Encoding};
use crate::formats::import::pieces::{LARGE_FILE, Source};
use crate::formats::import::{Choice, Delimiter, delimited, json};
use crate::formats::text::{check_text, with_plain_line_ends};
use crate::formats::workbook::{Block, Workbook};

pub enum Content {
    Text(Text),
    Book(Book),
    Columns(Contents),
}

pub struct Text {
    /// With plain line ends, and a `sep=` line left blank.
    known: String,
    /// Where `known` is only the start: the file, its size and that start as it is stored.
    rest: Option<(File, usize, Vec<u8>)>,
    pub declared: Option<Delimiter>,
    pub encoding: &'static Encoding,
}

pub struct Book {
    bytes: Vec<u8>,
    pub sheet_names: Vec<String>,
    /// The sheet that was read last, and its place.
    sheet: Option<(usize, Fields)>,
    /// What there is to say of that sheet, until it has been said.
    pub doubts: Warnings,
}

impl Content {
    pub fn of_file(
        path: &Path,
        name: &str,
        encoding: Option<&'static Encoding>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        if path.is_dir() {
            return columnar::read_folder(path, name, warnings).map(Self::Columns);
        }
        let file = disk::open(path)?;
        let size = file.metadata()?.len();
        let mut start = Vec::new();
        (&file).take(LARGE_FILE).read_to_end(&mut start)?;

        let lines = &start[..memchr::memrchr(b'\n', &start).map_or(0, |last| last + 1)];
        let is_plain = size > LARGE_FILE
            && matches!(
                archive::unpack(&lines[..lines.len().min(16)], name, &mut Warnings::new()),
                Ok((_, Kind::Text))
            )
            && encoding.unwrap_or_else(|| encoding::detect(lines)) == encoding_rs::UTF_8;
        if is_plain && let Ok(text) = Text::decode(lines, name, Some(encoding_rs::UTF_8)) {
            return Ok(Self::Text(Text { rest: Some((file, size as usize, start)), ..text }));
        }
        Self::of_bytes(&with_the_rest(start, &file, name)?, name, encoding, warnings)
    }

    pub fn of_bytes(
        bytes: &[u8],
        name: &str,
        encoding: Option<&'static Encoding>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        Ok(match archive::unpack(bytes, name, warnings)? {
            (bytes, Kind::Text) => Self::Text(Text::decode(&bytes, name, encoding)?),
            (bytes, Kind::Workbook) => {
                let sheet_names = Workbook::open(&bytes, name)?.sheet_names();
                Self::Book(Book {
                    bytes: bytes.into_owned(),
                    sheet_names,
                    sheet: None,
                    doubts: Warnings::new(),
                })
            }
            (bytes, Kind::Columnar) => Self::Columns(columnar::read(bytes.into_owned(), name, warnings)?),
        })
    }
}

fn with_the_rest(start: Vec<u8>, file: &File, name: &str) -> Result<Vec<u8>> {
    disk::read_stream(start.as_slice().chain(file)).map_err(|error| error.within(name))
}

impl Text {
    fn decode(bytes: &[u8], name: &str, encoding: Option<&'static Encoding>) -> Result<Self> {
        let encoding = encoding.unwrap_or_else(|| encoding::detect(bytes));
        let text = encoding::decode_as(bytes, encoding);
        check_text(&text, name)?;
        if json::is_json(&text) {
            let error = Error::new("fts:file:notTable", format!("'{name}' is JSON, not delimited text"));
            return Err(error.hint("readfts reads a series from JSON"));
        }
        let text = with_plain_line_ends(&text);
        let (declared, known) = delimited::declared_delimiter(&text);
        Ok(Self { known: known.into(), rest: None, declared, encoding })
    }

    /// `encoding` is the one that was asked for, if any.
    pub fn whole(&mut self, name: &str, encoding: Option<&'static Encoding>) -> Result<&str> {
        if let Some((file, _, start)) = self.rest.take() {
            *self = Self::decode(&with_the_rest(start, &file, name)?, name, encoding)?;
        }
        Ok(&self.known)
    }

    /// The first `skipped` lines, and `count` more that are not blank.
    pub fn head(
        &mut self,
        skipped: usize,
        count: usize,
        name: &str,
        encoding: Option<&'static Encoding>,
    ) -> Result<&str> {
        if self.head_end(skipped, count).is_none() {
            self.whole(name, encoding)?;
        }
        Ok(&self.known[..self.head_end(skipped, count).unwrap_or(self.known.len())])
    }

    /// It does not fall inside quotes, unless they are never closed.
    fn head_end(&self, skipped: usize, count: usize) -> Option<usize> {
        let (mut end, mut filled, mut quotes) = (0, 0, 0);
        for (at, line) in self.known.split_inclusive('\n').enumerate() {
            end += line.len();
            filled += usize::from(at >= skipped && !line.trim().is_empty());
            quotes += line.matches('"').count();
            if filled >= count && (quotes % 2 == 0 || filled >= 2 * count) {
                return Some(end);
            }
        }
        None
    }

    /// For the short cut: all the text, and its start as it is stored.
    pub fn source(&self) -> (Source<'_>, &[u8]) {
        match &self.rest {
            Some((file, size, start)) => (Source::File(file, *size), start),
            None => (Source::Memory(self.known.as_bytes()), self.known.as_bytes()),
        }
    }
}

impl Book {
    /// The sheet and the cells that a defined name stands for.
    pub fn named_range(&self, range: &str, name: &str) -> Result<Option<(String, Block)>> {
        Ok(Workbook::open(&self.bytes, name)?.named_range(range))
    }

    /// By default the first.
    pub fn sheet(&mut self, choice: Option<&Choice>, name: &str) -> Result<&Fields> {
        let at = choice.unwrap_or(&Choice::Position(1)).find(&self.sheet_names, "sheet");
        let at = at.map_err(|error| error.within(name))?;
        let sheet = match self.sheet.take() {
            Some(known) if known.0 == at => known,
            _ => (
                at,
                Fields::of_sheet(Workbook::open(&self.bytes, name)?.values(at, &mut self.doubts)?.cells)?,
            ),
        };
        Ok(&self.sheet.insert(sheet).1)
    }
}
