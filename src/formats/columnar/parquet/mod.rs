//! Parquet files, column by column.

mod read;
mod table;
mod write;

pub(super) use read::{read, starts};
pub use table::{Codec, write_table};
pub use write::write;
