//! `textscan` and its forerunners.

use super::handles::take_file;
use super::input::read_input;
use crate::base::{Result, Warnings};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, many};
use crate::formats::text::text_of;
use crate::text::printf::unescape;
use crate::text::scanner::{Rules, Scanner, line_length};
use crate::value::{Array, Value};

const LAYOUT: &[Opt] = &[
    Opt::new("Delimiter", "the characters between fields, or a list of longer delimiters"),
    Opt::new("HeaderLines", "how many lines are passed over first").default_number(0.0),
    Opt::new("MultipleDelimsAsOne", "whether a run of delimiters counts as one").default_truth(false),
    Opt::new("TreatAsEmpty", "text that stands for an empty number"),
    Opt::new("CommentStyle", "what starts a comment, or what starts and what ends it"),
    Opt::new("Whitespace", "the characters that are blank").default_word(" \\b\\t"),
    Opt::new("EndOfLine", "'\\n', '\\r' or '\\r\\n'; any of the three ends a line"),
];

const EMPTY_VALUE: Opt = Opt::new("EmptyValue", "what an empty number becomes");
const COLLECT: Opt = Opt::new("CollectOutput", "whether neighbouring columns of one class are joined");
const RETURN: Opt = Opt::new("ReturnOnError", "whether a field that does not fit only warns");

const TEXTSCAN: &[Opt] =
    &[EMPTY_VALUE.default_number(f64::NAN), COLLECT.default_truth(false), RETURN.default_truth(true)];
const TEXTREAD: &[Opt] = &[EMPTY_VALUE.default_number(0.0), COLLECT, RETURN.default_truth(false)];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("textscan")
        .forms(&[
            "C = textscan(fid, format)",
            "C = textscan(text, format)",
            "[C, position] = textscan(..., rows, name, value, ...)",
        ])
        .help("Reads columns of numbers and text into a cell array.\n\
               Conversions are %f, %d, %s, %q (quoted text), %c and %[...]; %* skips a field. It stops with a warning at a field that does not fit.")
        .example("C = textscan(sprintf('IBM,202.91\\nAAPL,430.47'), '%s %f', 'Delimiter', ',');\nC{2}")
        .options(LAYOUT)
        .options(TEXTSCAN)
        .run(textscan),
    Builtin::new("textread")
        .forms(&["[a, b, ...] = textread(file, format, rows, name, value, ...)", "A = textread(file)"])
        .help("Reads columns from a file, each into an output of its own.\n\
               The format is that of textscan. No format gives one matrix.")
        .example("csvwrite('a.csv', [1 2; 3 4]);\n[bid, ask] = textread('a.csv', '%f %f', 'Delimiter', ',')")
        .options(LAYOUT)
        .options(TEXTREAD)
        .run(|interp, args| {
            let name: String = args.take("file")?;
            let text = text_of(&read_input(interp, &name)?, &name, &mut interp.warnings)?;
            read_columns(interp, args, &text).map_err(|error| error.within(name))
        }),
    Builtin::new("strread")
        .forms(&["[a, b, ...] = strread(text, format, rows, name, value, ...)"])
        .help("Reads columns from text, as textread does from a file.")
        .example("[symbol, price] = strread('IBM 202.91 AAPL 430.47', '%s %f')")
        .options(LAYOUT)
        .options(TEXTREAD)
        .run(|interp, args| {
            let text: String = args.take("text")?;
            read_columns(interp, args, &text)
        }),
];

fn textscan(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut warnings = Warnings::new();
    let (columns, position) = if let Some(text) = args.take_if::<String>() {
        let (columns, used) = take_scanner(args, false)?.scan(&text, &mut warnings)?;
        (columns, text[..used].chars().count())
    } else {
        let file = take_file(interp, args)?;
        let scanner = take_scanner(args, false)?;
        (file.read_text(|text| scanner.scan(text, &mut warnings))?, file.position())
    };
    interp.warnings.append(&mut warnings);
    many([Array::row(columns).into(), position.into()])
}

fn read_columns(interp: &mut Interpreter, args: &mut Args, text: &str) -> Result<Outputs> {
    many(take_scanner(args, true)?.scan(text, &mut interp.warnings)?.0)
}

/// Takes the format, the rows and the options. To the older readers, no format means one matrix.
fn take_scanner(args: &mut Args, is_older: bool) -> Result<Scanner> {
    let format: String = args.optional("format")?.unwrap_or_default();
    let options = args.options()?;
    let rows = args.optional::<f64>("rows")?.filter(|&rows| rows >= 0.0);
    args.finish()?;

    let is_line_end = |end: &String| line_length(end) == end.len() && end.ends_with(['\r', '\n']);
    if let Some(odd) = texts(&options, "EndOfLine")?.into_iter().find(|end| !is_line_end(end)) {
        return Err(Value::from(odd).is_not("'EndOfLine'", "'\\n', '\\r' or '\\r\\n'"));
    }
    let mut delimiters = texts(&options, "Delimiter")?;
    if options.given("Delimiter").is_some_and(|given| given.is_word() || matches!(given, Value::Text(_))) {
        delimiters = delimiters.concat().chars().map(String::from).collect();
    }

    let rules = Rules {
        most_rows: rows.map_or(usize::MAX, |rows| rows as usize),
        header_lines: options.value("HeaderLines")?,
        delimiters,
        whitespace: unescape(&options.value::<String>("Whitespace")?),
        merges_delimiters: options.value("MultipleDelimsAsOne")?,
        empty_value: options.value("EmptyValue")?,
        empty_marks: texts(&options, "TreatAsEmpty")?,
        comment: comment_marks(texts(&options, "CommentStyle")?),
        collects: options.get("CollectOutput")?.unwrap_or(is_older && unescape(&format).trim().is_empty()),
        is_strict: !options.value::<bool>("ReturnOnError")?,
    };
    Scanner::new(&format, rules)
}

fn texts(options: &Options, name: &str) -> Result<Vec<String>> {
    let texts = options.get::<Vec<String>>(name)?.unwrap_or_default();
    Ok(texts.iter().map(|text| unescape(text)).filter(|text| !text.is_empty()).collect())
}

/// The older readers name a style instead of giving its marks.
fn comment_marks(given: Vec<String>) -> Vec<String> {
    let marks: &[&str] = match given.concat().as_str() {
        "matlab" => &["%"],
        "shell" => &["#"],
        "c" => &["/*", "*/"],
        "c++" => &["//"],
        _ => return given,
    };
    marks.iter().map(|&mark| mark.into()).collect()
}
