//! Reading files with clear errors, and writing them whole or not at all.

use std::fmt::Display;
use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::polled::{PIECE, Polled};
use super::replacement::Replacement;
use crate::base::{Error, Result, Stop, bail, interrupt, limits, platform};

/// Compressed data may expand to this much whatever its size, and beyond it only so many times.
const FREE_EXPANSION: usize = 256 << 20;
const EXPANSION_RATIO: usize = 200;

/// The error for a sound file. `what` is the file, and `feature` follows "uses".
pub fn unsupported(what: &str, feature: impl Display) -> Error {
    Error::new("fts:file:unsupported", format!("{what} uses {feature}, which is not supported"))
}

pub fn is_folder(path: &Path) -> Error {
    Error::new("fts:file:isFolder", format!("'{}' is a folder, not a file", path.display()))
}

pub fn open(path: &Path) -> Result<File> {
    if path.is_dir() {
        return Err(is_folder(path));
    }
    File::open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => missing(path),
        _ => Error::from(error).within(format_args!("cannot read '{}'", path.display())),
    })
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_stream(open(path)?).map_err(|error| error.within(format_args!("cannot read '{}'", path.display())))
}

/// Reads to the end, unless the memory runs out first.
pub fn read_stream(reader: impl Read) -> Result<Vec<u8>> {
    read_up_to(reader, usize::MAX)
}

/// Reads all that `decoder` makes of `compressed_size` bytes, and refuses a decompression bomb.
pub fn expand(decoder: impl Read, compressed_size: usize) -> Result<Vec<u8>> {
    let bytes = read_up_to(decoder, expansion_limit(compressed_size)).map_err(|error| match error.id() {
        IO_ERROR => {
            Error::new("fts:file:damaged", format!("the compressed data is truncated or damaged ({error})"))
        }
        _ => error,
    })?;
    check_expansion(bytes.len(), compressed_size)?;
    Ok(bytes)
}

/// Fails where `compressed_size` bytes claim to hold an unreasonable `size`.
pub fn check_expansion(size: usize, compressed_size: usize) -> Result<()> {
    if size > expansion_limit(compressed_size) {
        bail!(
            "fts:limit:expansion",
            "the compressed data expands to over {} MB and over {EXPANSION_RATIO} times its size, which is the limit",
            FREE_EXPANSION >> 20
        );
    }
    Ok(())
}

fn expansion_limit(compressed_size: usize) -> usize {
    compressed_size.saturating_mul(EXPANSION_RATIO).max(FREE_EXPANSION)
}

/// Stops soon after `limit` bytes.
fn read_up_to(mut reader: impl Read, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while reader.by_ref().take(PIECE as u64).read_to_end(&mut bytes)? == PIECE && bytes.len() <= limit {
        interrupt::check()?;
        if bytes.capacity() - bytes.len() < PIECE && limits::room_for::<u8>(bytes.len(), 1).is_err() {
            bail!(
                "fts:limit:memory",
                "it holds over {} MB, which is more memory than is free",
                bytes.len() >> 20
            );
        }
    }
    Ok(bytes)
}

/// The error for a file that is not there, with the nearest name in its folder.
pub fn missing(path: &Path) -> Error {
    let neighbours = fs::read_dir(folder_of(path)).into_iter().flatten().flatten().take(2000);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Error::new("fts:file:notFound", format!("there is no file '{}'", path.display()))
        .suggest(&name, neighbours.map(|entry| entry.file_name().to_string_lossy().into_owned()))
}

/// Writes a temporary file beside `path` and renames it, so that a failure, Ctrl-C or a kill
/// leaves the old file whole. A device or a pipe is written directly.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    replace(path, None, write).map_err(|error| blamed(path, error))
}

/// A new file gets the owner and mode of the original, and an old one keeps its own.
pub fn copy(source: &Path, target: &Path) -> Result<()> {
    let mut file = open(source)?;
    let original = file.metadata().ok().filter(Metadata::is_file);
    replace(target, original.as_ref(), |out| Ok(io::copy(&mut file, out).map(drop)?))
        .map_err(|error| blamed(target, error))
}

fn blamed(path: &Path, error: Error) -> Error {
    match error.id() {
        IO_ERROR => error.within(format_args!("cannot write '{}'", path.display())),
        _ => error,
    }
}

/// Writes to a file of any kind. Only standard output may lose its reader without an error.
pub struct Output<'a>(pub &'a File);

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe if platform::is_standard_output(self.0) => {
                io::Error::other(Error::stop(Stop::OutputClosed))
            }
            _ => error,
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn replace(
    path: &Path,
    original: Option<&Metadata>,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let fill = |file: &File| -> Result<()> {
        let mut writer = BufWriter::with_capacity(1 << 16, Polled(Output(file)));
        write(&mut writer)?;
        Ok(writer.flush()?)
    };
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        if old.is_dir() {
            bail!(IO_ERROR, "it is a folder");
        }
        // A rename would replace even a file that may not be written.
        let file = File::options().append(true).open(path)?;
        if !old.is_file() || is_open_stream(path) {
            return fill(&file);
        }
    }
    let target = follow_links(path)?;
    let folder = folder_of(&target);
    if !folder.is_dir() {
        bail!(IO_ERROR, "there is no folder '{}'", folder.display());
    }
    let replacement = Replacement::begin(folder, old.as_ref(), original)?;
    fill(replacement.file())?;
    Ok(replacement.finish(&target)?)
}

/// `/dev/stdout` may lead to a regular file, which the shell holds open and so must stay.
fn is_open_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start))
}

/// The file that a chain of symbolic links ends at, whether or not it exists yet.
fn follow_links(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    bail!(IO_ERROR, "its symbolic links form a loop")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub const IO_ERROR: &str = "fts:file:io";

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let text = match error.downcast::<Self>() {
            Ok(own) => return own,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => "the reader of the pipe has gone".into(),
            Err(error) => error.to_string(),
        };
        let mut cause = text.split(" (os error").next().unwrap_or_default().to_owned();
        if let Some(first) = cause.get_mut(..1) {
            first.make_ascii_lowercase();
        }
        Self::new(IO_ERROR, cause)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        fs::write(&path, "old").unwrap();
        let failure = write_atomically(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(io::Error::from(ErrorKind::StorageFull).into())
        });
        assert!(failure.unwrap_err().message().contains("a.csv"));
        assert_eq!(read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_write_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        write_atomically(&link, |out| Ok(out.write_all(b"new")?)).unwrap();
        assert!(link.is_symlink());
        assert_eq!(read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_missing_file_and_a_folder_are_told_apart() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(read(folder.path()).unwrap_err().id(), "fts:file:isFolder");
        assert_eq!(read(&folder.path().join("none")).unwrap_err().id(), "fts:file:notFound");
    }

    #[test]
    fn endless_expansion_is_refused() {
        assert_eq!(expand(io::repeat(0), 1000).unwrap_err().id(), "fts:limit:expansion");
    }
}
