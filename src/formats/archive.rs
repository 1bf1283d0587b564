//! What kind of file some bytes are, told by their content, and what is inside an archive.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use flate2::bufread::GzDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::{columnar, disk};
use crate::base::{Error, Result, Warnings, bail, interrupt, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    Workbook,
    /// Parquet or Feather.
    Columnar,
}

/// Archives inside archives.
const DEEPEST: usize = 3;

/// Files that cannot be read as a table: how each starts, and what to say.
const OTHER_KINDS: [(&[u8], &str); 8] = [
    (b"MATLAB 5.0 MAT", "a MAT-file; read it with load"),
    (b"MATLAB 7.3 MAT", "a MAT-file; read it with load"),
    (b"%PDF", "a PDF document, not a table"),
    (b"BZh9", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"\x89HDF", "an HDF5 file; save it as Parquet or CSV"),
];

/// Picks one of an archive's files by its name, or leaves the choice open.
pub type Picker<'a> = &'a mut dyn FnMut(&[String]) -> Result<Option<usize>>;

/// Opens gzip, and zip with one table inside.
pub fn unpack<'a>(bytes: &'a [u8], name: &str, warnings: &mut Warnings) -> Result<(Cow<'a, [u8]>, Kind)> {
    unpack_picking(bytes, name, &mut |_| Ok(None), warnings)
}

pub fn unpack_picking<'a>(
    bytes: &'a [u8],
    name: &str,
    pick: Picker,
    warnings: &mut Warnings,
) -> Result<(Cow<'a, [u8]>, Kind)> {
    let mut content = Cow::Borrowed(bytes);
    for _ in 0..=DEEPEST {
        let mut warn = |warning: Error| warnings.push(warning.within(name));
        let inside = match &content[..] {
            [0x1f, 0x8b, ..] => disk::expand(Gzip(Some(GzDecoder::new(&content))), bytes.len()).map(Some),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => unzip(&content, bytes.len(), pick, &mut warn),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Ok(None),
            other if columnar::starts(other) => return Ok((content, Kind::Columnar)),
            other => match OTHER_KINDS.iter().find(|(start, _)| other.starts_with(start)) {
                Some((_, what)) => bail!("fts:file:notTable", "'{name}' is {what}"),
                None => return Ok((content, Kind::Text)),
            },
        };
        match inside.map_err(|error| error.within(name))? {
            Some(inside) => content = inside.into(),
            None => return Ok((content, Kind::Workbook)),
        }
    }
    bail!("fts:limit:nesting", "'{name}' holds archives nested more than {DEEPEST} deep, which is the limit")
}

/// The members of a gzip file, one after another. Zeros may pad its end.
struct Gzip<'a>(Option<GzDecoder<&'a [u8]>>);

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = *member.get_ref();
            self.0 = rest.iter().any(|&byte| byte != 0).then(|| GzDecoder::new(rest));
        }
        Ok(0)
    }
}

/// Fails for a sound file in an archive that cannot be unpacked here.
pub fn check_supported(archive: &mut ZipArchive<Cursor<&[u8]>>, at: usize) -> Result<()> {
    let entry = archive.by_index_raw(at).map_err(zip_fault)?;
    let others = [
        (CompressionMethod::DEFLATE64, "Deflate64 compression"),
        (CompressionMethod::BZIP2, "bzip2 compression"),
        (CompressionMethod::LZMA, "LZMA compression"),
        (CompressionMethod::ZSTD, "zstd compression"),
        (CompressionMethod::XZ, "xz compression"),
        (CompressionMethod::PPMD, "PPMd compression"),
    ];
    let feature = match entry.compression() {
        _ if entry.encrypted() => "a password",
        CompressionMethod::Stored | CompressionMethod::Deflated => return Ok(()),
        method => others
            .iter()
            .find(|(own, _)| *own == method)
            .map_or("a rare kind of compression", |(_, name)| name),
    };
    Err(disk::unsupported("the archive", feature).hint("unpack it first"))
}

fn zip_fault(error: ZipError) -> Error {
    match error {
        ZipError::UnsupportedArchive(what) => {
            disk::unsupported("the archive", format_args!("a rare form of zip ({what})"))
        }
        _ => Error::new("fts:file:damaged", format!("the archive is truncated or damaged ({error})")),
    }
}

/// The table in a zip archive; `None` where the archive is a workbook.
fn unzip(
    bytes: &[u8],
    packed_size: usize,
    pick: Picker,
    warn: &mut dyn FnMut(Error),
) -> Result<Option<Vec<u8>>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(zip_fault)?;
    let (mut files, mut size) = (Vec::new(), 0_usize);
    for at in 0..archive.len() {
        let entry = archive.by_index_raw(at).map_err(zip_fault)?;
        size = size.saturating_add(entry.size() as usize);
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if !entry.is_dir() && !name.starts_with("__MACOSX") && !name.ends_with(".DS_Store") {
            files.push((at, name));
        }
    }
    disk::check_expansion(size, packed_size)?;
    if files.iter().any(|(_, name)| name == "[Content_Types].xml" || name == "mimetype") {
        return Ok(None);
    }
    if files.is_empty() {
        bail!("fts:file:empty", "the archive is empty");
    }

    let names: Vec<String> = files.iter().map(|(_, name)| name.clone()).collect();
    let at = match pick(&names)? {
        Some(picked) => files[picked].0,
        None => only_table(&mut archive, &files, warn)?,
    };
    check_supported(&mut archive, at)?;
    disk::expand(archive.by_index(at).map_err(zip_fault)?, packed_size).map(Some)
}

/// A download often comes with a note beside its table. A file that is named like a table wins.
fn only_table(
    archive: &mut ZipArchive<Cursor<&[u8]>>,
    files: &[(usize, String)],
    warn: &mut dyn FnMut(Error),
) -> Result<usize> {
    let is_named = |name: &str| {
        [".csv", ".tsv", ".xlsx", ".xls", ".parquet"].iter().any(|end| name.to_lowercase().ends_with(end))
    };
    let mut tables = Vec::new();
    for file @ (at, name) in files {
        interrupt::check()?;
        let mut start = Vec::new();
        if let Ok(entry) = archive.by_index(*at) {
            entry.take(4096).read_to_end(&mut start).ok();
        }
        tables.extend((is_named(name) || starts_like_table(&start)).then_some(file));
    }
    if tables.is_empty() {
        tables.extend(files);
    }

    let (named, others): (Vec<_>, Vec<_>) = tables.iter().copied().partition(|(_, name)| is_named(name));
    match (&named[..], &others[..]) {
        ([(at, _)], []) | ([], [(at, _)]) => Ok(*at),
        ([(at, name)], _) => {
            let others = words::quoted_list(others.iter().map(|(_, name)| name), "or");
            let message = format!("only '{name}' is read; readfts' option 'Table' can pick {others}");
            warn(Error::new("fts:file:severalTables", message));
            Ok(*at)
        }
        _ => {
            let names = words::list(tables.iter().map(|(_, name)| name), "and");
            Err(Error::new("fts:file:severalFiles", format!("the archive holds {names}"))
                .hint(format!("readfts picks one with 'Table', '{}'; or unpack it", tables[0].1)))
        }
    }
}

/// An archive, a workbook or columns; or else text with far more digits than prose has.
fn starts_like_table(start: &[u8]) -> bool {
    let is_packed =
        [&b"\x1f\x8b"[..], b"PK\x03\x04", b"\xd0\xcf\x11\xe0"].iter().any(|own| start.starts_with(own));
    let count = |test: fn(&u8) -> bool| start.iter().filter(|byte| test(byte)).count();
    let is_binary = count(|byte| (1..9).contains(byte)) > 0 || start.starts_with(b"%PDF");
    is_packed
        || columnar::starts(start)
        || (!is_binary && count(u8::is_ascii_digit) * 3 > count(u8::is_ascii_alphabetic))
}
