//! A snapshot of each kind of error and warning, as the user sees it.
//!
//! Each line of `messages/*.txt` is a script, in which `⏎` stands for a line end.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::common::Sandbox;

const PRINT_IDENTIFIERS: &str =
    "try, run a.fts; catch caught, disp(caught.identifier), end; [~, id] = lastwarn; disp(id)";

/// Identifiers that no short script can raise, by why not.
const WITHOUT_SNAPSHOT: &[(&str, &str)] = &[
    ("they have no place in a script", "fts:stopped fts:bug fts:io:output fts:chart:terminal"),
    (
        "they pass on a crate's own failure",
        "fts:chart:render fts:file:parquet fts:file:workbook fts:matrix:noConvergence",
    ),
    (
        "they are a cause inside fts:mat:skipped",
        "fts:mat:unsupported fts:mat:object fts:mat:series fts:mat:map fts:handle:text",
    ),
    ("they need a huge or foreign file", "fts:limit:expansion fts:limit:matFile fts:mat:byteOrder"),
];

fn files_below(folder: &str) -> Vec<PathBuf> {
    let (mut waiting, mut files) = (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)], Vec::new());
    while let Some(path) = waiting.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => waiting.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files
}

/// Each script's identifiers in brackets, then what it wrote to standard error.
fn transcript(scripts: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("put.m", include_str!("../support/put.m"));
    fs::create_dir(sandbox.path("empty")).unwrap();
    for path in files_below("tests/fixtures/import") {
        sandbox.write(path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
    }
    let said = |script: &str| {
        let message = sandbox.write("a.fts", script.replace('⏎', "\n")).run(&["a.fts"], "").stderr;
        assert!(
            message.contains("a.fts:") || message.contains(".m:"),
            "{script} gave no placed message: {message}"
        );
        let printed = sandbox.run(&["-e", PRINT_IDENTIFIERS], "").stdout;
        format!(
            "[{}]\n{message}",
            printed.lines().filter(|line| is_identifier(line)).collect::<Vec<_>>().join(" ")
        )
    };
    scripts.lines().map(said).collect::<Vec<_>>().join("\n")
}

fn is_identifier(text: &str) -> bool {
    matches!(text.split_once(':'), Some(("fts" | "MATLAB", _)))
        && text
            .split(':')
            .all(|part| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_'))
}

macro_rules! snapshots {
    ($($topic:ident),*) => {$(
        #[test]
        fn $topic() {
            let scripts = include_str!(concat!("messages/", stringify!($topic), ".txt"));
            insta::assert_snapshot!(stringify!($topic), transcript(scripts), "");
        }
    )*};
}

snapshots!(
    syntax,
    binary_files,
    out_of_scope,
    names_and_calls,
    functions,
    objects,
    tables,
    editions,
    file_shapes,
    arrays_and_indices,
    maths,
    text,
    series,
    times,
    timetables,
    backtests,
    panels,
    groups_and_joins,
    files,
    file_dates,
    mat_files,
    charts,
    limits
);

#[test]
fn every_identifier_has_a_snapshot() {
    let text_of =
        |folder| files_below(folder).iter().map(|path| fs::read_to_string(path).unwrap()).collect::<String>();
    let (source, snapshots) = (text_of("src"), text_of("tests/binary/snapshots"));
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let raised: BTreeSet<_> =
        code.flat_map(|line| line.split('"')).filter(|text| is_identifier(text)).collect();
    let shown: BTreeSet<_> = snapshots.split(['[', ' ', ']']).filter(|text| is_identifier(text)).collect();
    let excused: BTreeSet<_> = WITHOUT_SNAPSHOT.iter().flat_map(|(_, ids)| ids.split_whitespace()).collect();
    assert_eq!(&raised - &shown, excused, "add a script to tests/binary/messages");
}
