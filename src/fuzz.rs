//! The bodies of the fuzz targets in `tests/fuzz/`. Only a fuzzing build has this module.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::{Result, Source, Warnings, limits};
use crate::calendar::{DateFormat, TwoDigitYears, parse_date};
use crate::formats::cell::number::{self, Decimal};
use crate::formats::{ascii, encoding, import, mat};
use crate::syntax::{self, usage::Usage};
use crate::value::{Handle, Value, display};

/// The interpreter's own stack is far larger than the fuzzer's.
fn on_a_large_stack(run: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, run);
        // The scope alone does not wait for the thread to end, which could then outlive the run.
        worker.expect("a thread starts").join().expect("a panic aborts the fuzzer");
    });
}

pub fn grammar(bytes: &[u8]) {
    on_a_large_stack(|| {
        let source = Arc::new(Source::new("fuzz", &encoding::decode_script(bytes)));
        let mut unfinished = syntax::Unfinished::default();
        source.text.lines().for_each(|line| _ = unfinished.ends_with(line));
        match syntax::parse(&source, &Rc::default()) {
            Ok(program) => drop(Usage::of_script(&program.body)),
            Err(error) => drop(crate::cli::rendered(&error)),
        }
    });
}

/// The date and number readers. The first line is a date format for the rest.
pub fn cells(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (pattern, cell) = text.split_once('\n').unwrap_or(("dd.mm.yyyy", &text));
    let (format, years) = (DateFormat::new(pattern), TwoDigitYears::Nearest(2000));
    for stamp in [
        parse_date(cell, years).map(|date| date.end),
        format.parse_start(cell, years).map(|(stamp, _)| stamp),
    ] {
        drop(stamp.map(|stamp| format.format(stamp)));
    }
    number::parse(cell, Decimal::Point);
    number::parse(cell, Decimal::Comma);
    // A table of one row reaches the readers that `readfts` keeps to itself.
    import(format!("Date\tX\n{cell}\t{pattern}\n").as_bytes());
}

pub fn import(bytes: &[u8]) {
    drop(import::read_bytes(bytes, "fuzz", &import::Options::default(), &mut Warnings::new()));
    if let Ok(mut file) = import::table::TableFile::of_bytes(bytes, "fuzz", None, &mut Warnings::new())
        && let Ok(options) = file.detect(&import::table::Request::default(), &mut Warnings::new())
    {
        drop(file.read(&options, false, None, &mut Warnings::new()));
    }
    // A fuzzer seldom finds the marks that lead to these readers by itself.
    for start in [&b"{\"a\":"[..], b"\xff\xff\xff\xff"] {
        drop(import::read_bytes(
            &[start, bytes].concat(),
            "fuzz",
            &import::Options::default(),
            &mut Warnings::new(),
        ));
    }
    let layout = ascii::Layout { header_row: Some(1), ..Default::default() };
    drop(ascii::read_bytes(bytes, "fuzz", &layout, &mut Warnings::new()));
}

struct HandlesAsText;

impl mat::Handles for HandlesAsText {
    fn captured(&self, _: &Handle) -> mat::Variables {
        Vec::new()
    }

    fn rebuild(&mut self, text: &str, _: mat::Variables) -> Result<Value> {
        Ok(text.into())
    }

    fn restore(&self, class: &str, stored: &crate::value::Struct) -> Option<Result<Value>> {
        crate::builtins::library().restore(class, stored)
    }
}

pub fn mat(bytes: &[u8]) {
    on_a_large_stack(|| {
        let variables =
            mat::read(bytes, &|_| true, &mut HandlesAsText, &mut Warnings::new()).unwrap_or_default();
        for (name, value) in
            variables.iter().filter(|(_, value)| value.rows_cols().0.max(value.rows_cols().1) < 100)
        {
            drop(display::named(name, value, Default::default()));
        }
    });
}
