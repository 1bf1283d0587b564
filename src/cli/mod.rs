//! The command line: flags, the three ways in, diagnostics and exit statuses.

mod check;
mod completion;
mod console;
mod diagnostics;
mod flags;
mod highlight;
mod look;
mod pipe;
mod repl;
mod statements;
mod terminal;

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use crate::base::{Error, Result, Source, Stop, interrupt, limits};
use crate::builtins::{self, charts};
use crate::eval::{Interpreter, read_source};
use console::Console;
#[cfg(fuzzing)]
pub use diagnostics::rendered;
use flags::{Flags, Job};

const CODE_ERROR: u8 = 1;
const WRONG_USAGE: u8 = 2;
const INTERRUPTED: u8 = 130;

/// Runs `fts` with the process's arguments.
pub fn main() -> ExitCode {
    let flags = Flags::parse();
    panic::set_hook(Box::new(diagnostics::report_panic));
    let worker = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(|| run(flags));
    ExitCode::from(match worker {
        Ok(worker) => worker.join().unwrap_or(CODE_ERROR),
        Err(cause) => {
            diagnostics::report(&Error::new(
                "fts:limit:memory",
                format!("there is too little memory to start: {cause}"),
            ));
            CODE_ERROR
        }
    })
}

fn run(flags: Flags) -> u8 {
    let mut interp = Interpreter::new(builtins::library(), Box::new(Console::new()));
    builtins::set_arguments(&mut interp, &flags.arguments);
    interp.edition = flags.edition;
    let is_watched = io::stdin().is_terminal() && io::stdout().is_terminal();
    let reads_input =
        flags.stays || matches!(flags.job, Job::Input) || matches!(flags.job, Job::Look(_)) && is_watched;
    let has_prompt = reads_input && io::stdin().is_terminal();
    // Without a handler Ctrl-C still ends the program, so a failure here loses little.
    let _ = ctrlc::set_handler(move || on_interrupt(has_prompt));

    let mut ended = match &flags.job {
        Job::Input => Ok(()),
        Job::Code(code) => attempt(&mut interp, |interp| interp.run(Source::new("<-e>", code), None, &[])),
        Job::File(path) => match script(&interp, path) {
            Ok(source) => attempt(&mut interp, |interp| interp.run(source, Some(path), &flags.arguments)),
            Err(error) => {
                diagnostics::report(&error);
                return WRONG_USAGE;
            }
        },
        Job::Look(files) => {
            let mut variable = None;
            let looked = attempt(&mut interp, |interp| look::at(interp, files).map(|name| variable = name));
            match variable.filter(|_| has_prompt) {
                Some(name) => looked.and_then(|()| {
                    interp.host.write(&format!(
                        "The variable {name} holds the series. help says what to try, and exit leaves.\n"
                    ))
                }),
                None => looked,
            }
        }
        Job::Check(paths) => check::files(&mut interp, paths),
        Job::Completions(shell) => interp.host.write(&flags::completions(*shell)),
    };
    if has_prompt {
        ended = repl::survive(&mut interp, ended)
            .and_then(|()| repl::run(&mut interp, matches!(flags.job, Job::Input)));
    } else if reads_input {
        ended = ended.and_then(|()| attempt(&mut interp, pipe::run));
    }
    let flushed = interp.host.flush();
    match exit_status(ended) {
        0 => exit_status(flushed),
        status => status,
    }
}

/// A file, or failing that a built-in script of that name.
fn script(interp: &Interpreter, path: &Path) -> Result<Source> {
    match interp.library.scripts.iter().find(|script| Path::new(script.name) == path && !path.exists()) {
        Some(script) => Ok(script.source()),
        None => read_source(path),
    }
}

/// Runs code and draws its figures. A panic becomes an error, and the workspace survives it.
fn attempt(interp: &mut Interpreter, run: impl FnOnce(&mut Interpreter) -> Result<()>) -> Result<()> {
    let caught = panic::catch_unwind(AssertUnwindSafe(|| {
        let ran = run(interp);
        match ran.as_ref().map_err(Error::stop_reason) {
            Err(Some(Stop::Interrupted | Stop::OutputClosed)) => ran,
            _ => ran.and(charts::show_changed(interp)),
        }
    }));
    caught.unwrap_or_else(|_| {
        interp.recover();
        let error = Error::new("fts:bug", "fts itself failed, which is a bug; the variables are kept");
        Err(error.hint("please report it, with the message above and the code that led to it"))
    })
}

fn exit_status(ended: Result<()>) -> u8 {
    let Err(error) = ended else {
        return 0;
    };
    match error.stop_reason() {
        Some(Stop::Exit(status)) => status,
        Some(Stop::OutputClosed) => 0,
        Some(Stop::Interrupted) => INTERRUPTED,
        None => {
            diagnostics::report(&error);
            CODE_ERROR
        }
    }
}

fn on_interrupt(has_prompt: bool) {
    interrupt::raise();
    if !has_prompt {
        // The interpreter gets a moment to end tidily, which it cannot do while it waits for input.
        std::thread::sleep(Duration::from_millis(500));
        crate::formats::replacement::discard_unfinished();
        std::process::exit(INTERRUPTED.into());
    }
}
