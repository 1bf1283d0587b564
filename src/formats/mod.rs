//! Files in and out.

mod archive;
pub mod ascii;
pub mod binary;
pub mod cell;
mod code_page;
pub mod columnar;
pub mod data_files;
pub mod disk;
pub mod encoding;
pub mod export;
pub mod flat_table;
pub mod folder;
mod guard;
pub mod import;
pub mod mat;
pub mod moment;
pub mod numbers;
pub mod open_file;
mod polled;
pub mod progress;
pub mod replacement;
pub mod samples;
pub mod sheet_cells;
pub mod sheet_update;
pub mod text;
pub mod workbook;
