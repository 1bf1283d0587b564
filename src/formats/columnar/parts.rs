//! A table that is stored as a folder of parts, perhaps in folders such as `year=2024` that add a column.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::contents::{Column, ColumnType, Contents, DESCRIPTION, Origin};
use super::values::{Texts, Values};
use crate::base::words::quoted;
use crate::base::{Error, Result, Warnings, bail, interrupt, limits, words};
use crate::calendar::TwoDigitYears;
use crate::formats::cell::date_text::{DateText, FieldOrder};
use crate::formats::disk;

const EXTENSIONS: [&str; 5] = ["parquet", "parq", "pq", "feather", "arrow"];
const NULL_KEY: &str = "__HIVE_DEFAULT_PARTITION__";

/// These keep the parts of earlier versions too, and a log that says which still count.
const VERSIONED: [(&str, &str); 2] = [("_delta_log", "Delta Lake"), (".hoodie", "Hudi")];

/// The parts' paths within `top`, with `part-2` before `part-10`.
pub fn find(
    top: &Path,
    name: &str,
    starts_part: &dyn Fn(&[u8]) -> bool,
    warnings: &mut Warnings,
) -> Result<Vec<PathBuf>> {
    let (mut waiting, mut parts, mut others) = (vec![PathBuf::new()], Vec::new(), Vec::new());
    let mut visited = std::collections::HashSet::new();
    while let Some(folder) = waiting.pop() {
        let whole_path = top.join(&folder);
        let unreadable =
            |error| Error::from(error).within(format_args!("cannot read '{}'", whole_path.display()));
        // A link may lead back to a folder above it.
        if !visited.insert(whole_path.canonicalize().map_err(unreadable)?) {
            continue;
        }
        for entry in fs::read_dir(&whole_path).map_err(unreadable)? {
            interrupt::check()?;
            let own = entry.map_err(unreadable)?.file_name();
            let (path, own) = (folder.join(&own), own.to_string_lossy());
            refuse_versioned(&own, name)?;
            // Such are the marks and checksums that writers leave, and their unfinished work.
            if own.starts_with(['.', '_']) && !own.contains('=') {
                continue;
            }
            if top.join(&path).is_dir() {
                waiting.push(path);
            } else if is_part(&top.join(&path), starts_part) {
                parts.push(path);
            } else {
                others.push(path.display().to_string());
            }
        }
    }
    if !parts.is_empty() && !others.is_empty() {
        others.sort();
        let verb = if others.len() == 1 { "is" } else { "are" };
        let message = format!(
            "{name}: {} {verb} not Parquet or Feather, and left out",
            words::quoted_list(others, "and")
        );
        warnings.push(Error::new("fts:file:severalTables", message));
    }
    parts.sort_by_cached_key(|path| with_padded_numbers(&path.to_string_lossy()));
    Ok(parts)
}

fn refuse_versioned(entry: &str, name: &str) -> Result<()> {
    let known = VERSIONED.iter().find(|(mark, _)| *mark == entry).map(|(_, system)| *system);
    match known.or(entry.ends_with(".metadata.json").then_some("Iceberg")) {
        Some(system) => {
            Err(disk::unsupported(&format!("'{name}'"), format_args!("{system}'s log of versions"))
                .hint("export the table as plain Parquet"))
        }
        None => Ok(()),
    }
}

/// One that is named as a part counts whatever it holds, so that a broken one is an error.
fn is_part(path: &Path, starts_part: &dyn Fn(&[u8]) -> bool) -> bool {
    let mut start = Vec::new();
    let is_named =
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)));
    is_named
        || (path.is_file()
            && fs::File::open(path).and_then(|file| file.take(16).read_to_end(&mut start)).is_ok()
            && starts_part(&start))
}

fn with_padded_numbers(name: &str) -> Vec<u8> {
    let mut padded = Vec::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            padded.resize(padded.len() + 20_usize.saturating_sub(run.len()), b'0');
        }
        padded.extend(run);
    }
    padded
}

/// Puts a part's rows below the others. Columns are paired by name, and one that a part lacks is null there.
pub fn add(whole: &mut Option<Contents>, mut part: Contents, path: &Path) -> Result<()> {
    for folder in path.parent().into_iter().flatten() {
        let folder = folder.to_string_lossy();
        let Some((key, value)) =
            folder.split_once('=').map(|(key, value)| (unescaped(key), unescaped(value)))
        else {
            continue;
        };
        if part.columns.iter().all(|column| column.name != key) {
            let values =
                Values::of_texts((0..part.rows).map(|_| Some(&value).filter(|own| *own != NULL_KEY)))?;
            part.columns.push(Column { origin: Origin::Partition, ..Column::new(key, values, None) });
        }
    }
    // The description and frequency of one part need not be those of the whole.
    part.metadata.retain(|(key, _)| key != DESCRIPTION);
    let Some(whole) = whole.as_mut().filter(|whole| whole.rows > 0) else {
        *whole = Some(part);
        return Ok(());
    };
    if part.rows == 0 {
        return Ok(());
    }

    let rows = whole.rows.saturating_add(part.rows);
    for mut column in part.columns {
        let is_twin = |own: &&mut Column| own.name == column.name && own.values.rows() != Some(rows);
        match whole.columns.iter_mut().find(is_twin) {
            Some(own) => append(own, column, whole.rows, part.rows)?,
            None => {
                let mut values = column.values.nulls(whole.rows)?;
                values.append(std::mem::replace(&mut column.values, Values::Other))?;
                whole.columns.push(Column { values, ..column });
            }
        }
    }
    for lacking in whole.columns.iter_mut().filter(|own| own.values.rows() == Some(whole.rows)) {
        lacking.values.append(lacking.values.nulls(part.rows)?)?;
    }
    whole.rows = rows;
    limits::room_for::<f64>(rows, 1).map(drop)
}

fn append(own: &mut Column, mut more: Column, own_rows: usize, more_rows: usize) -> Result<()> {
    let is_instants = |column: &Column| column.zone().is_some();
    let unit = |column: &Column| column.own_type.clone().filter(|own| matches!(own, ColumnType::Duration(_)));
    let agree = own.values.is_same_kind(&more.values)
        && is_instants(own) == is_instants(&more)
        && unit(own) == unit(&more);
    if agree {
        // Instants in several zones have no one clock but UTC.
        if own.zone() != more.zone() {
            own.own_type = Some(ColumnType::Timestamp(Some("UTC".into())));
        }
    } else if more.values.is_all_null() {
        more.values = own.values.nulls(more_rows)?;
    } else if own.values.is_all_null() {
        (own.values, own.own_type) = (more.values.nulls(own_rows)?, more.own_type);
    } else {
        bail!("fts:file:notTable", "column {} has another type than in the parts before", quoted(&own.name));
    }
    own.is_long |= more.is_long;
    own.values.append(more.values)
}

/// `%2F` is a slash.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The keys of partitions become numbers or dates, where all of them are such.
pub fn with_typed_keys(mut whole: Contents) -> Contents {
    // A code such as 000001 is no number, but a month may be written 01.
    let number = |text: &str| {
        let is_code = text.len() > 2 && text.starts_with('0') && !text.starts_with("0.");
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"-.".contains(&byte));
        text.parse::<f64>().ok().filter(|_| is_plain && !is_code)
    };
    let moment = |text: &str| {
        let is_plain_iso =
            matches!(text.len(), 10 | 19) && text.as_bytes()[4] == b'-' && text.as_bytes()[7] == b'-';
        DateText::new(text)
            .filter(|_| is_plain_iso)?
            .resolve(FieldOrder::Unknown, TwoDigitYears::until_next_year())
    };
    for column in whole.columns.iter_mut().filter(|column| column.origin == Origin::Partition) {
        let Values::Texts(keys) = &column.values else { continue };
        if let Some(numbers) = each_key(keys, whole.rows, number) {
            column.values = Values::Numbers(numbers.into_iter().map(|x| x.unwrap_or(f64::NAN)).collect());
        } else if let Some(moments) = each_key(keys, whole.rows, moment) {
            column.values = Values::Moments(moments);
        }
    }
    whole
}

/// `None` unless `read` reads them all. A key is read once for its whole run of rows.
fn each_key<T: Copy>(keys: &Texts, rows: usize, read: impl Fn(&str) -> Option<T>) -> Option<Vec<Option<T>>> {
    let mut all: Vec<Option<T>> = Vec::with_capacity(rows);
    for row in 0..rows {
        all.push(match keys.present(row) {
            Some(key) if row > 0 && keys.present(row - 1) == Some(key) => all[row - 1],
            Some(key) => Some(read(key)?),
            None => None,
        });
    }
    Some(all)
}
