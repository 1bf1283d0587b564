//! The built-in functions: each takes its arguments, calls a floor below and wraps the result.

mod arrays;
mod categories;
pub mod charts;
#[cfg(test)]
mod class_tests;
mod containers;
mod dates;
mod finance;
mod groups;
mod indicators;
mod io;
mod language;
mod maths;
mod series;
mod statistics;
mod tables;
mod take;
mod text;
mod timetables;

pub use language::program::set_arguments;

use crate::eval::{Library, Topic};

pub fn library() -> Library {
    Library {
        topics: topics().collect(),
        scripts: language::scripts::SCRIPTS,
        hides_script: language::scripts::is_hidden_by_builtin,
        explain_missing: language::missing::explain,
        habit_hint: language::finding::habits::hint,
        get_property: charts::get_property,
        set_property: charts::set_property,
    }
}

/// Every topic, in the order of the help and the reference.
fn topics() -> impl Iterator<Item = &'static Topic> {
    [
        series::TOPICS,
        tables::TOPICS,
        timetables::TOPICS,
        groups::TOPICS,
        categories::TOPICS,
        indicators::TOPICS,
        finance::TOPICS,
        charts::TOPICS,
        io::TOPICS,
        dates::TOPICS,
        arrays::TOPICS,
        maths::TOPICS,
        statistics::TOPICS,
        text::TOPICS,
        containers::TOPICS,
        language::TOPICS,
    ]
    .into_iter()
    .flatten()
}
