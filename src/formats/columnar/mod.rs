//! Files that hold a table column by column: Parquet, Feather, and folders of either.

mod arrow;
mod contents;
mod pandas;
pub mod parquet;
mod parts;
mod period;
mod scalars;
mod values;

use std::path::Path;

pub use contents::{Column, ColumnType, Contents, Origin, VARIABLES};
pub use values::{Texts, Values};

use super::disk;
use crate::base::{Result, Warnings};

/// Whether the bytes are the start of such a file, readable here or not.
pub fn starts(bytes: &[u8]) -> bool {
    parquet::starts(bytes) || arrow::starts(bytes)
}

/// `name` is what messages call the file.
pub fn read(bytes: Vec<u8>, name: &str, warnings: &mut Warnings) -> Result<Contents> {
    let mut doubts = Warnings::new();
    let decoded = if arrow::starts(&bytes) { arrow::read(&bytes, &mut doubts) } else { parquet::read(bytes) };
    warnings.extend(doubts.into_iter().map(|doubt| doubt.within(name)));
    decoded.and_then(pandas::apply).map_err(|error| error.within(name))
}

/// All the parts in a folder, and in those below it, as one table.
pub fn read_folder(folder: &Path, name: &str, warnings: &mut Warnings) -> Result<Contents> {
    let mut whole = None;
    for part in parts::find(folder, name, &starts, warnings)? {
        let shown = Path::new(name).join(&part).display().to_string();
        let contents = read(disk::read(&folder.join(&part))?, &shown, warnings)?;
        parts::add(&mut whole, contents, &part).map_err(|error| error.within(&shown))?;
    }
    whole.ok_or_else(|| disk::is_folder(folder)).map(parts::with_typed_keys)
}
