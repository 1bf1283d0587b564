//! The workspace, functions, errors, help and the running program.

mod apply;
mod attributes;
mod classes;
mod display;
mod errors;
pub mod finding;
mod functions;
mod help;
mod listing;
pub mod missing;
mod operators;
mod parsers;
pub mod program;
#[cfg(test)]
mod reference;
pub mod scripts;
mod subject;
mod validators;
mod workspace;

use crate::eval::Topic;

pub const TOPICS: &[Topic] = &[
    Topic::new("Operators by name", &[operators::BUILTINS]),
    Topic::new(
        "Workspace and display",
        &[listing::BUILTINS, workspace::BUILTINS, classes::BUILTINS, display::BUILTINS],
    ),
    Topic::new("Functions and errors", &[functions::BUILTINS, apply::BUILTINS, errors::BUILTINS])
        .classes(&[errors::CLASS]),
    Topic::new("Checking arguments", &[parsers::BUILTINS, attributes::BUILTINS, validators::BUILTINS])
        .classes(&[parsers::CLASS]),
    Topic::new("Program and help", &[program::BUILTINS, help::BUILTINS]),
];
