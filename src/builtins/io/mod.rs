//! Files and folders.

mod ascii;
mod binary;
mod file_names;
mod files;
mod folders;
mod handles;
mod import;
mod input;
mod matrices;
mod panel;
mod readfts;
mod spreadsheets;
mod streams;
mod tables;
mod textscan;
mod workspace;

use crate::eval::Topic;

pub const TOPICS: &[Topic] = &[
    Topic::new(
        "Series in files",
        &[readfts::BUILTINS, panel::BUILTINS, ascii::BUILTINS, spreadsheets::BUILTINS],
    ),
    tables::TOPIC,
    Topic::new("Saving and loading", &[workspace::BUILTINS, import::BUILTINS, matrices::BUILTINS]),
    Topic::new(
        "Text and binary files",
        &[handles::BUILTINS, streams::BUILTINS, textscan::BUILTINS, binary::BUILTINS],
    ),
    Topic::new("Files and folders", &[files::BUILTINS, folders::BUILTINS, file_names::BUILTINS]),
];
