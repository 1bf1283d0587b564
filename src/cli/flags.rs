//! The flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use clap_complete::Shell;

use super::look;
use crate::eval::Edition;

pub struct Flags {
    pub job: Job,
    /// What `argv` gives.
    pub arguments: Vec<String>,
    /// `-i`.
    pub stays: bool,
    pub edition: Option<Edition>,
}

pub enum Job {
    /// The prompt on a terminal, or else the pipe.
    Input,
    Code(String),
    File(PathBuf),
    /// Data files.
    Look(Vec<String>),
    Check(Vec<PathBuf>),
    Completions(Shell),
}

const AFTER_HELP: &str = "\
With no FILE, fts gives a prompt on a terminal, and otherwise runs standard input.
A data file, such as prices.csv, is summed up and charted, and then left in a variable at the prompt.

Exit status: 0, 1 for an error in the code, 2 for wrong usage, 130 after Ctrl-C.

Try: fts -e quickstart";

fn command() -> Command {
    let edition = |year: String| Edition::from_year(&year).unwrap_or_default();
    Command::new("fts")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .override_usage("fts [OPTIONS] [FILE [ARGS]...]\n       fts [OPTIONS] DATAFILE...\n       fts [OPTIONS] -e CODE [ARGS]...\n       fts --check FILE...")
        .after_help(AFTER_HELP)
        .args([
            Arg::new("words")
                .value_name("FILE")
                .num_args(1..)
                .trailing_var_arg(true)
                .value_hint(ValueHint::FilePath)
                .help("A .fts or .m script, then the arguments that argv gives it"),
            Arg::new("code")
                .short('e')
                .long("eval")
                .value_name("CODE")
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
                .help("Run CODE instead of a file"),
            Arg::new("stay").short('i').long("interactive").action(ArgAction::SetTrue).help("Stay at the prompt afterwards"),
            Arg::new("edition")
                .long("edition")
                .value_name("YEAR")
                .value_parser(PossibleValuesParser::new(Edition::YEARS.map(|(year, _)| year)).map(edition))
                .help("The release to follow where they differ: 1999, 2022 or 2025; FTS_EDITION sets the default")
                .hide_possible_values(true),
            Arg::new("check")
                .long("check")
                .action(ArgAction::SetTrue)
                .requires("words")
                .conflicts_with_all(["code", "stay"])
                .help("Run nothing; list the files' syntax errors and missing functions"),
            Arg::new("shell")
                .long("completions")
                .value_name("SHELL")
                .value_parser(value_parser!(Shell))
                .exclusive(true)
                .help("Print shell completions"),
        ])
}

impl Flags {
    /// Exits on `--help`, `--version` and wrong usage.
    pub fn parse() -> Self {
        let given = command().get_matches();
        let texts = |name| given.get_many::<String>(name).into_iter().flatten().cloned().collect::<Vec<_>>();
        let (mut arguments, code) = (texts("words"), texts("code"));
        let job = match given.get_one::<Shell>("shell") {
            Some(shell) => Job::Completions(*shell),
            None if given.get_flag("check") => Job::Check(arguments.drain(..).map(PathBuf::from).collect()),
            None if !code.is_empty() => Job::Code(code.join("\n")),
            None if arguments.is_empty() => Job::Input,
            None if look::is_data(arguments[0].as_ref()) => {
                if let Some(odd) = arguments.iter().find(|file| !look::is_data(file.as_ref())) {
                    let message =
                        format!("only other data files may follow a data file, and '{odd}' is none");
                    command().error(clap::error::ErrorKind::UnknownArgument, message).exit()
                }
                Job::Look(std::mem::take(&mut arguments))
            }
            None => Some(arguments.remove(0))
                .filter(|file| file != "-")
                .map_or(Job::Input, |file| Job::File(file.into())),
        };
        let edition = given.get_one("edition").copied().or_else(edition_from_environment);
        Self { job, arguments, stays: given.get_flag("stay"), edition }
    }
}

fn edition_from_environment() -> Option<Edition> {
    let year = std::env::var_os("FTS_EDITION").filter(|year| !year.is_empty())?;
    Edition::from_year(&year.to_string_lossy()).or_else(|| {
        let message = format!("FTS_EDITION must be 1999, 2022 or 2025, not '{}'", year.display());
        command().error(clap::error::ErrorKind::InvalidValue, message).exit()
    })
}

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "fts", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
