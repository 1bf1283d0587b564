//! Files of data: telling them by name, and reading one column from each of many.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::progress::Progress;
use super::{folder, import};
use crate::base::{Error, Result, Warnings, threads, words};
use crate::calendar::Timestamp;
use crate::series::panel::{self, Symbol};
use crate::series::{Clock, Frequency, Index};

const EXTENSIONS: [&str; 21] = [
    "csv", "tsv", "tab", "psv", "txt", "dat", "prn", "asc", "json", "jsonl", "ndjson", "parquet", "parq",
    "pq", "xlsx", "xlsm", "xlsb", "xls", "ods", "feather", "arrow",
];
const WRAPPERS: [&str; 6] = ["gz", "zip", "bz2", "xz", "zst", "zstd"];

/// Whether the name ends as those do that `readfts` takes.
pub fn is_data(name: &str) -> bool {
    without(name, &WRAPPERS).or_else(|| without(name, &EXTENSIONS)).is_some()
}

/// A file's name less its folder and its extensions: `BRK.B` of `data/BRK.B.csv.gz`.
pub fn stem(name: &str) -> &str {
    let name = Path::new(name).file_name().and_then(|own| own.to_str()).unwrap_or(name);
    let name = without(name, &WRAPPERS).unwrap_or(name);
    without(name, &EXTENSIONS).unwrap_or(name)
}

fn without<'a>(name: &'a str, extensions: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.rsplit_once('.')?;
    extensions.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}

/// The data files of a folder, or the files that fit a name with `*` or `?`, in order of name.
/// `None` where `path` is neither.
pub fn listed(path: &Path, warnings: &mut Warnings) -> Option<Result<Vec<PathBuf>>> {
    let pattern = path.file_name().unwrap_or_default().to_string_lossy();
    let is_pattern = pattern.contains(['*', '?']) && !path.exists();
    let place = if is_pattern { path.parent()? } else { Some(path).filter(|path| is_plain_folder(path))? };

    // A leading `~$` marks the lock that Excel keeps beside an open workbook.
    let is_shown = |name: &String| {
        !name.starts_with('.') && !name.starts_with("~$") && !is_plain_folder(&place.join(name))
    };
    let (files, others): (Vec<_>, Vec<_>) = folder::entries(&Path::new(".").join(place))
        .into_iter()
        .filter(is_shown)
        .partition(|name| if is_pattern { words::fits_wildcards(&pattern, name) } else { is_data(name) });

    if files.is_empty() {
        let lack = if is_pattern { "no file fits" } else { "there is no data file in" };
        return Some(Err(Error::new("fts:file:notFound", format!("{lack} '{}'", path.display()))));
    }
    if !is_pattern && !others.is_empty() {
        let message = format!("left out for not being named as data: {}", words::quoted_list(&others, "and"));
        let hint =
            format!("a pattern, such as '{}', says which files are meant", place.join("*.csv").display());
        warnings.push(Error::new("fts:file:notData", message).hint(hint));
    }
    Some(Ok(files.iter().map(|name| place.join(name)).collect()))
}

/// A folder called `IBM.parquet` is one file in parts.
fn is_plain_folder(path: &Path) -> bool {
    path.is_dir() && !path.file_name().is_some_and(|name| is_data(&name.to_string_lossy()))
}

pub enum DataFile {
    OnDisk(PathBuf),
    InMemory { name: String, bytes: Vec<u8> },
}

/// What a thread takes from a file. A series itself stays on the thread that made it.
struct Extract {
    stamps: Vec<Timestamp>,
    clock: Clock,
    freq: Frequency,
    columns: Vec<(String, Vec<f64>)>,
    warnings: Warnings,
}

impl DataFile {
    fn name(&self) -> String {
        match self {
            Self::OnDisk(path) => path.display().to_string(),
            Self::InMemory { name, .. } => name.clone(),
        }
    }

    fn size(&self) -> usize {
        match self {
            Self::OnDisk(path) => path.metadata().map_or(0, |facts| facts.len() as usize),
            Self::InMemory { bytes, .. } => bytes.len(),
        }
    }

    fn extract(&self, column: Option<&str>, options: &import::Options) -> Result<Extract> {
        let (name, mut warnings) = (self.name(), Warnings::new());
        let read = match self {
            Self::OnDisk(path) => import::read_file(path, &name, options, &mut warnings),
            Self::InMemory { bytes, .. } => import::read_bytes(bytes, &name, options, &mut warnings),
        };
        let named = |error: Error| if error.message().contains(&name) { error } else { error.within(&name) };
        let (series, _) = read.map_err(named)?;

        let picks =
            panel::pick(&Vec::from_iter(series.names()), column).map_err(|error| error.within(&name))?;
        let taken = |pick: panel::Pick| {
            (
                pick.symbol.unwrap_or_else(|| stem(&name).into()),
                series.columns()[pick.position].values.to_vec(),
            )
        };
        // The other columns are left out anyway.
        warnings.retain(|warning| warning.id() != "fts:file:textColumn");
        Ok(Extract {
            stamps: series.index().to_vec(),
            clock: series.index().clock().clone(),
            freq: series.freq,
            columns: picks.into_iter().map(taken).collect(),
            warnings,
        })
    }
}

/// The column that a panel takes from each file. The error is that of the first file to fail.
pub fn read_symbols(
    files: &[DataFile],
    column: Option<&str>,
    options: &import::Options,
    warnings: &mut Warnings,
) -> Result<Vec<Symbol>> {
    // Between batches, the dates that files have in common are kept only once.
    const BATCH: usize = 128;
    let bytes = files.iter().map(DataFile::size).fold(0, usize::saturating_add);
    let progress = Progress::new(&words::count(files.len(), "file"), bytes, files.len());
    let extract = |file: &DataFile| progress.advance().and_then(|()| file.extract(column, options));

    let (mut symbols, mut noted) = (Vec::<Symbol>::new(), Vec::new());
    for batch in files.chunks(BATCH) {
        let extracts: Vec<_> = match batch.len() > 1 && threads::are_available() {
            true => batch.par_iter().with_max_len(1).map(extract).collect(),
            false => batch.iter().map(extract).collect(),
        };
        for extract in extracts {
            let Extract { stamps, clock, freq, columns, warnings } = extract?;
            let index = match symbols.last() {
                Some(last) if last.index[..] == stamps[..] => last.index.with_clock(clock),
                _ => Index::on_clock(stamps, clock),
            };
            let symbol = |(name, values): (_, Vec<f64>)| Symbol {
                name,
                index: index.clone(),
                freq,
                values: values.into(),
            };
            symbols.extend(columns.into_iter().map(symbol));
            noted.extend(warnings);
        }
    }
    warnings.extend(one_of_each_kind(noted));
    Ok(symbols)
}

/// A thousand files from one source have the same faults.
fn one_of_each_kind(all: Warnings) -> impl Iterator<Item = Error> {
    let mut kinds: Vec<(Error, usize)> = Vec::new();
    for warning in all {
        match kinds.iter_mut().find(|(first, _)| first.id() == warning.id()) {
            Some((_, more)) => *more += 1,
            None => kinds.push((warning, 0)),
        }
    }
    kinds.into_iter().map(|(first, more)| match more {
        0 => first,
        _ => first.hint(format!("the other files gave {} of this kind", words::count(more, "warning"))),
    })
}
