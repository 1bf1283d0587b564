//! A file that `fopen` opened: one position, for reading text or bytes and for writing.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::encoding::{self, Encoding};
use super::{disk, samples};
use crate::base::{Error, Result, bail};

pub struct OpenFile {
    pub name: String,
    pub mode: String,
    pub is_big_endian: bool,
    /// As `fopen` was told it; otherwise it is detected for reading, and UTF-8 for writing.
    pub encoding: Option<&'static Encoding>,
    file: File,
    position: usize,
    /// Where the system's own position is, so that a run of writes needs no seeking.
    end_of_last_write: Option<usize>,
    /// The whole file, from the first read until the next write.
    bytes: Option<Vec<u8>>,
    text: Option<Decoded>,
}

struct Decoded {
    text: String,
    encoding: &'static Encoding,
    /// The byte-order mark's length.
    start: usize,
    /// A position in the file, and the same place in `text`.
    mark: (usize, usize),
}

impl OpenFile {
    /// `mode` is `r`, `w` or `a`, perhaps with `+`. A built-in sample opens for reading.
    pub fn open(path: &Path, name: String, mode: String) -> Result<Self> {
        let file = open(path, &mode)?;
        let size = file.metadata().map_or(0, |about| about.len() as usize);
        let position = if mode.starts_with('a') { size } else { 0 };
        Ok(Self {
            name,
            mode,
            is_big_endian: false,
            encoding: None,
            file,
            position,
            end_of_last_write: None,
            bytes: None,
            text: None,
        })
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn size(&self) -> Result<usize> {
        self.bytes.as_ref().map_or_else(|| Ok(self.file.metadata()?.len() as usize), |bytes| Ok(bytes.len()))
    }

    /// A file that has grown since it was read is read again.
    pub fn seek(&mut self, position: usize) {
        self.position = position;
        if self.is_regular() && self.file.metadata().map(|now| now.len() as usize).ok() != self.size().ok() {
            (self.bytes, self.text) = (None, None);
        }
    }

    pub fn is_at_end(&mut self) -> Result<bool> {
        Ok(self.is_readable() && self.unread()?.is_empty())
    }

    fn is_readable(&self) -> bool {
        self.mode.contains(['r', '+'])
    }

    fn is_regular(&self) -> bool {
        self.file.metadata().is_ok_and(|about| about.is_file())
    }

    /// Nothing is buffered, so a full disk shows at once and a file left open loses nothing.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if !self.mode.contains(['w', 'a', '+']) {
            bail!(
                "fts:file:mode",
                "'{}' is open for reading only; open it with 'w' or 'a' to write",
                self.name
            );
        }
        (self.bytes, self.text) = (None, None);
        if self.end_of_last_write.take() != Some(self.position) {
            let place = if self.mode.starts_with('a') {
                SeekFrom::End(0)
            } else {
                SeekFrom::Start(self.position as u64)
            };
            // A pipe or a device has no position.
            self.position = self.file.seek(place).map_or(self.position, |at| at as usize);
        }
        let written = disk::Output(&self.file).write_all(bytes);
        written.map_err(|error| Error::from(error).within(format_args!("cannot write '{}'", self.name)))?;
        self.position += bytes.len();
        self.end_of_last_write = Some(self.position);
        Ok(())
    }

    pub fn write_text(&mut self, text: &str) -> Result<()> {
        let encoding = self.encoding.unwrap_or(UTF_8);
        match encode(text, encoding) {
            Some(bytes) => self.write(&bytes),
            None => {
                bail!("fts:file:encoding", "the text has characters that {} cannot hold", encoding.name())
            }
        }
    }

    pub fn unread(&mut self) -> Result<&[u8]> {
        let position = self.position;
        Ok(self.contents()?.get(position..).unwrap_or_default())
    }

    fn contents(&mut self) -> Result<&[u8]> {
        if !self.is_readable() {
            bail!("fts:file:mode", "'{}' is open for writing only; open it with 'r' to read", self.name);
        }
        if self.bytes.is_none() {
            self.end_of_last_write = None;
            self.file.rewind().ok();
            self.bytes = Some(disk::read_stream(&self.file).map_err(|error| error.within(&self.name))?);
        }
        Ok(self.bytes.as_deref().unwrap_or_default())
    }

    /// Whether nothing but its zero bytes says that the file is UTF-16. Binary numbers have those too.
    pub fn only_looks_like_utf16(&mut self) -> Result<bool> {
        self.contents()?;
        let bytes = self.bytes.as_deref().unwrap_or_default();
        let decoded = self.text.get_or_insert_with(|| Decoded::new(bytes, self.encoding));
        Ok(self.encoding.is_none() && decoded.start == 0 && [UTF_16LE, UTF_16BE].contains(&decoded.encoding))
    }

    /// Gives `read` the unread text. It returns its result and how many bytes of the text it used.
    pub fn read_text<T>(&mut self, read: impl FnOnce(&str) -> Result<(T, usize)>) -> Result<T> {
        self.contents()?;
        let bytes = self.bytes.as_deref().unwrap_or_default();
        let decoded = self.text.get_or_insert_with(|| Decoded::new(bytes, self.encoding));
        let position = self.position.min(bytes.len()).max(decoded.start);
        let from = decoded.offset_of(position, bytes);
        let (result, used) = read(&decoded.text[from..])?;
        let part = &decoded.text[from..from + used];
        self.position = match from + used == decoded.text.len() {
            true => bytes.len(),
            false => position + decoded.stored_length(part, &bytes[position..]),
        };
        decoded.mark = (self.position, from + used);
        Ok(result)
    }
}

fn open(path: &Path, mode: &str) -> Result<File> {
    if path.is_dir() {
        bail!("fts:file:isFolder", "it is a folder");
    }
    if let Some(sample) = path.to_str().and_then(samples::file).filter(|_| mode == "r" && !path.exists()) {
        let mut copy = tempfile::tempfile()?;
        copy.write_all(sample)?;
        return Ok(copy);
    }
    let mut options = File::options();
    options.read(mode.contains(['r', '+'])).write(mode != "r").create(!mode.starts_with('r'));
    Ok(options.truncate(mode.starts_with('w')).append(mode.starts_with('a')).open(path)?)
}

impl Decoded {
    fn new(bytes: &[u8], named: Option<&'static Encoding>) -> Self {
        let (encoding, start) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (named.unwrap_or_else(|| encoding::detect(bytes)), 0));
        Self { text: encoding::decode_as(bytes, encoding).into_owned(), encoding, start, mark: (start, 0) }
    }

    fn offset_of(&self, position: usize, bytes: &[u8]) -> usize {
        if position == self.mark.0 {
            return self.mark.1;
        }
        let before = &bytes[self.start..position];
        let is_verbatim = self.encoding == UTF_8 && self.start + self.text.len() == bytes.len();
        let length = if is_verbatim {
            before.len()
        } else {
            self.encoding.decode_without_bom_handling(before).0.len()
        };
        self.text.floor_char_boundary(length)
    }

    /// How many of `bytes` were decoded to `part`.
    fn stored_length(&self, part: &str, bytes: &[u8]) -> usize {
        if let Some(encoded) = encode(part, self.encoding).filter(|encoded| bytes.starts_with(encoded)) {
            return encoded.len();
        }
        // A stray byte has become a character of another length.
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let (mut buffer, mut length) = ([0; 32], 0);
        let completes_part = |byte: &[u8]| {
            length += decoder.decode_to_utf8(byte, &mut buffer, false).2;
            length >= part.len()
        };
        // A broken character shows only at the byte after it, which is then no part of it.
        bytes
            .chunks(1)
            .position(completes_part)
            .map_or(bytes.len(), |at| at + usize::from(length == part.len()))
    }
}

/// `None` where the encoding lacks one of the characters.
fn encode<'a>(text: &'a str, encoding: &'static Encoding) -> Option<Cow<'a, [u8]>> {
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let order = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Some(text.encode_utf16().flat_map(order).collect());
    }
    let (bytes, _, has_lost) = encoding.encode(text);
    (!has_lost).then_some(bytes)
}
