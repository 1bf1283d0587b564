//! Runs the named cases in `tests/cases/*.fts`, each as a script of its own in an empty folder.
//!
//! ```text
//! %% the case's name
//! code, which may call same(got, want), near(got, want [, relative tolerance]) and err = thrown('code')
//! %> a line of the expected standard output (with none, the output must be empty)
//! %! text that the error must hold (the exit status is then 1)
//! %? text that a warning must hold (with none, there must be no warning)
//! %file name.m       the lines from here on are a file beside the script
//! ```

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use common::Sandbox;
use libtest_mimic::{Arguments, Failed, Trial};

const SAME: &str = include_str!("support/same.m");
const NEAR: &str = include_str!("support/near.m");
const PUT: &str = include_str!("support/put.m");
const THROWN: &str = include_str!("support/thrown.m");

fn main() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let (mut trials, mut called) = (Vec::new(), BTreeSet::new());
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = format!("\n{}", fs::read_to_string(&path).unwrap());
        for case in text.split("\n%% ").skip(1) {
            let (name, body) = case.split_once('\n').unwrap();
            let body = body.to_owned();
            called.extend(calls_in(&body));
            let name = format!("{}: {name}", path.file_stem().unwrap().display());
            trials.push(Trial::test(name, move || run(&body)));
        }
    }
    called.extend(calls_in(include_str!("fixtures/indicators/twins.m")));
    trials.push(Trial::test("every builtin is called by a case", move || all_are_among(&called)));
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn run(body: &str) -> Result<(), Failed> {
    let marked = |mark: &str| -> Vec<&str> {
        let after_mark = body.lines().filter_map(|line| line.strip_prefix(mark));
        after_mark.map(|rest| rest.strip_prefix(' ').unwrap_or(rest).trim_end()).collect()
    };
    let (printed, errors, warnings) = (marked("%>"), marked("%!"), marked("%?"));
    let checks_itself = ["same(", "near(", "assert("].iter().any(|call| body.contains(call));
    if printed.is_empty() && errors.is_empty() && warnings.is_empty() && !checks_itself {
        return Err("the case asserts nothing".into());
    }
    if checks_inside_catch(body) {
        return Err("a check inside catch passes when nothing is thrown: use err = thrown('code')".into());
    }

    let sandbox = Sandbox::new();
    let mut parts = body.split("\n%file ");
    sandbox
        .write("case.fts", parts.next().unwrap())
        .write("same.m", SAME)
        .write("near.m", NEAR)
        .write("put.m", PUT)
        .write("thrown.m", THROWN);
    for (name, contents) in parts.filter_map(|part| part.split_once('\n')) {
        sandbox.write(name.trim(), format!("{}\n", contents.trim_end()));
    }
    let outcome = sandbox.run(&["case.fts"], "");

    let status = i32::from(!errors.is_empty());
    // A diagnostic quotes the code, which must not count as naming the cause.
    let said = body
        .lines()
        .filter(|line| line.len() > 3)
        .fold(outcome.stderr.clone(), |said, line| said.replace(line, ""));
    let fault = if outcome.status != Some(status) {
        format!("exit status {:?}, expected {status}", outcome.status)
    } else if let Some(text) = errors.iter().chain(&warnings).find(|text| !said.contains(**text)) {
        format!("standard error lacks: {text}")
    } else if errors.is_empty() && warnings.is_empty() && !outcome.stderr.is_empty() {
        "an unexpected warning".into()
    } else if !outcome.stdout.lines().map(str::trim_end).eq(printed.iter().copied()) {
        format!("expected output:\n{}", printed.join("\n"))
    } else {
        return Ok(());
    };
    Err(format!("{fault}\n-- output:\n{}-- errors:\n{}", outcome.stdout, outcome.stderr).into())
}

/// The names and keywords in a case's code, each with the text after it and how many brackets are open.
fn words_in(body: &str) -> Vec<(&str, &str, usize)> {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut words = Vec::new();
    for line in body.lines() {
        let (mut rest, mut open, mut follows_value) = (line, 0usize, false);
        while let Some(c) = rest.chars().next().filter(|&c| c != '%') {
            let length = match c {
                '\'' | '"' if !follows_value => rest[1..].find(c).map_or(rest.len(), |end| end + 2),
                _ if c.is_alphabetic() => rest.find(|c| !is_in_name(c) && c != '.').unwrap_or(rest.len()),
                _ => c.len_utf8(),
            };
            let (token, after) = rest.split_at(length);
            match c {
                '(' | '[' | '{' => open += 1,
                ')' | ']' | '}' => open = open.saturating_sub(1),
                _ if c.is_alphabetic() => words.push((token.trim_end_matches('.'), after, open)),
                _ => {}
            }
            follows_value = is_in_name(c) || ")]}.".contains(c) || token == "'";
            rest = after;
        }
    }
    words
}

/// What a case calls: its names, but for those that it assigns to.
fn calls_in(body: &str) -> Vec<String> {
    let words = words_in(body);
    let is_assigned =
        |name: &str| words.iter().any(|(own, after, _)| *own == name && after.starts_with(" = "));
    words.iter().map(|(name, ..)| *name).filter(|name| !is_assigned(name)).map(str::to_owned).collect()
}

fn all_are_among(called: &BTreeSet<String>) -> Result<(), Failed> {
    let listing = Sandbox::new().run(&["-e", "help functions"], "").stdout;
    let names: Vec<_> =
        listing.lines().filter(|line| line.starts_with("  ")).flat_map(str::split_whitespace).collect();
    let lacking: Vec<_> = names.iter().filter(|name| !called.contains(**name)).collect();
    if names.len() > 600 && lacking.is_empty() {
        Ok(())
    } else {
        Err(format!("no case checks {lacking:?}").into())
    }
}

fn checks_inside_catch(body: &str) -> bool {
    let mut blocks = Vec::new();
    for (word, _, open) in words_in(body) {
        match word {
            "if" | "for" | "parfor" | "while" | "switch" | "try" | "function" | "arguments" => {
                blocks.push(word)
            }
            "catch" => blocks.last_mut().into_iter().for_each(|block| *block = word),
            "end" if open == 0 => drop(blocks.pop()),
            "same" | "near" | "assert" if blocks.contains(&"catch") => return true,
            _ => {}
        }
    }
    false
}
