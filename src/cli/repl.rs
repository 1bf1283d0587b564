//! The prompt.

use std::borrow::Cow;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::config::{Behavior, ColorMode, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{Context, Editor};

use super::completion::Vocabulary;
use super::statements::Statements;
use super::{attempt, console, diagnostics, highlight, terminal};
use crate::base::{Result, Source, Stop, interrupt};
use crate::eval::Interpreter;

const PROMPT: &str = ">> ";
const MORE_PROMPT: &str = ".. ";
const BANNER: &str = concat!(
    "fts ",
    env!("CARGO_PKG_VERSION"),
    ", a MATLAB-like language for financial time series.\n",
    "Type quickstart for a tour, or  load ibm; plot(ibm.Close)  to dive in.\n",
    "help shows the way, lookfor finds a function, and exit leaves.\n",
);

pub fn run(interp: &mut Interpreter, shows_banner: bool) -> Result<()> {
    let mut editor = editor().map_err(console::input_error)?;
    // History is a convenience: a missing or read-only home folder must not get in the way.
    let history = history_file();
    let _ = history.as_ref().map(|path| editor.load_history(path));
    if shows_banner {
        interp.host.write(BANNER)?;
    }
    let mut statements = Statements::new("<prompt>");
    loop {
        terminal::start_line();
        editor.set_helper(Some(Assistant(Vocabulary::of(interp))));
        let typed = editor.readline(if statements.is_waiting() { MORE_PROMPT } else { PROMPT });
        // While the vocabulary shares the variables, a write to one would copy it.
        editor.set_helper(None);
        let source = match typed {
            Ok(line) => statements.push(line.strip_prefix(PROMPT).unwrap_or(&line)),
            Err(ReadlineError::Interrupted) => {
                statements.take();
                None
            }
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                diagnostics::report(&console::input_error("the terminal sent text that is not UTF-8"));
                None
            }
            Err(cause) => return Err(console::input_error(cause)),
        };
        let Some(source) = source else { continue };
        if editor.add_history_entry(source.text.trim_end()).unwrap_or(false) {
            let _ = history.as_ref().map(|path| editor.append_history(path));
        }
        interrupt::clear();
        let ran = attempt(interp, |interp| interp.run(Source { first_line: 1, ..source }, None, &[]));
        survive(interp, ran)?;
    }
}

/// Reports how code ended. Only the wish to leave is passed on.
pub fn survive(interp: &mut Interpreter, ran: Result<()>) -> Result<()> {
    interrupt::clear();
    interp.host.flush()?;
    match ran {
        Err(error) if matches!(error.stop_reason(), Some(Stop::Exit(_) | Stop::OutputClosed)) => {
            return Err(error);
        }
        Err(error) if error.stop_reason().is_some() => interp.host.write_error("\ninterrupted\n")?,
        Err(error) => diagnostics::report(&error),
        Ok(()) => {}
    }
    Ok(())
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .max_history_size(10_000)?
        .completion_type(CompletionType::List)
        .behavior(Behavior::PreferTerm)
        .color_mode(if terminal::wants_colour() { ColorMode::Enabled } else { ColorMode::Disabled });
    Editor::with_config(config.build())
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("fts");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// Completes, colours and hints as the user types.
struct Assistant(Vocabulary);

impl rustyline::Helper for Assistant {}

impl Validator for Assistant {}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0.complete(&line[..cursor]))
    }
}

impl Hinter for Assistant {
    type Hint = String;

    /// Without colour, a hint would look like typed text.
    fn hint(&self, line: &str, cursor: usize, context: &Context<'_>) -> Option<String> {
        HistoryHinter::new()
            .hint(line, cursor, context)
            .filter(|hint| terminal::wants_colour() && !hint.contains('\n'))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight::coloured(line, cursor).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        highlight::painted(highlight::DIM, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        true
    }
}
