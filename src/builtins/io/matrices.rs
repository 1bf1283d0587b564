//! Matrices to and from delimited text.

use std::path::{Path, PathBuf};

use super::input::{block_named, read_input, take_as_char};
use crate::base::{Result, bail};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, none, one};
use crate::formats::export::matrix::{Layout, exact_digits};
use crate::formats::numbers;
use crate::formats::text::text_of;
use crate::formats::workbook::Block;
use crate::text::printf::{Format, unescape};
use crate::value::{Positive, Value};

const EMPTY_VALUE: &[Opt] = &[Opt::new("EmptyValue", "what an empty cell becomes").default_number(0.0)];
const LINE_ENDS: [(&str, &str); 2] = [("pc", "\r\n"), ("unix", "\n")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("csvread")
        .forms(&[
            "A = csvread(file)",
            "A = csvread(file, row, column)",
            "A = csvread(file, row, column, [r1 c1 r2 c2])",
        ])
        .help("Reads comma-separated numbers, from a row and column that count from 0.\nAn empty cell is 0, as in MATLAB; readmatrix gives NaN.")
        .example("csvwrite('a.csv', [1 2; 3 4]);\ncsvread('a.csv', 1, 0)")
        .options(EMPTY_VALUE)
        .run(|interp, args| {
            let name: String = args.take("file")?;
            read(interp, args, &name, Some(","))
        }),
    Builtin::new("dlmread")
        .forms(&[
            "A = dlmread(file)",
            "A = dlmread(file, delimiter, row, column)",
            "A = dlmread(file, delimiter, range)",
        ])
        .help("Reads delimited numbers, from a row and column that count from 0.\n\
               range is [r1 c1 r2 c2] or 'A1..B7'. An empty cell is 0, as in MATLAB.")
        .example("dlmwrite('a.txt', [1 2; 3 4], ';');\ndlmread('a.txt', ';')")
        .options(EMPTY_VALUE)
        .run(|interp, args| {
            let name: String = args.take("file")?;
            let delimiter = args.optional::<String>("delimiter")?.filter(|text| !text.is_empty());
            read(interp, args, &name, delimiter.map(|text| unescape(&text)).as_deref())
        }),
    Builtin::new("csvwrite")
        .forms(&["csvwrite(file, A)", "csvwrite(file, A, row, column)"])
        .help("Writes a matrix as comma-separated numbers, after so many empty rows and columns.\n\
               Every number is written with the digits that read back exactly, where MATLAB keeps five.")
        .example("csvwrite('a.csv', [1 2; 3 4]);")
        .run(|_, args| {
            let (path, value) = (args.take::<PathBuf>("file")?, take_as_char(args)?);
            let offset = (args.optional("row")?.unwrap_or(0), args.optional("column")?.unwrap_or(0));
            args.finish()?;
            write(&path, &value, &Layout { offset, ..Layout::default() }, None)
        }),
    Builtin::new("dlmwrite")
        .forms(&[
            "dlmwrite(file, A, delimiter, row, column)",
            "dlmwrite(file, A, '-append', name, value, ...)",
        ])
        .help("Writes a matrix as delimited numbers, by default with commas and the digits that read back exactly.")
        .example("dlmwrite('a.txt', [1 2; 3 4] / 3, 'delimiter', '\\t', 'precision', '%.2f');\ntype a.txt")
        .options(&[
            Opt::new("delimiter", "the text between numbers").default_word(","),
            Opt::new("precision", "a count of digits, or a format such as '%.2f'"),
            Opt::new("roffset", "how many empty rows come first").default_number(0.0),
            Opt::new("coffset", "how many empty columns come first").default_number(0.0),
            Opt::new("newline", "the kind of line end").choices(&LINE_ENDS).default_word("unix"),
        ])
        .run(dlmwrite),
];

fn read(interp: &mut Interpreter, args: &mut Args, name: &str, delimiters: Option<&str>) -> Result<Outputs> {
    let empty = args.options()?.value("EmptyValue")?;
    let row =
        args.take_if().map(|row| args.optional("column").map(|col| (row, col.unwrap_or(0)))).transpose()?;
    let (row, col) = row.unwrap_or((0, 0));
    let range = args.optional::<Value>("range")?.map(|range| block_of(&range)).transpose()?;
    args.finish()?;
    let text = text_of(&read_input(interp, name)?, name, &mut interp.warnings)?;
    let block = range.unwrap_or(Block::starting_at(row, col));
    let numbers = numbers::read_block(&text, name, delimiters, &block, empty)?;
    if numbers.is_empty() {
        bail!(
            "fts:file:empty",
            "'{name}' has no numbers from row {} and column {} on",
            block.rows.start(),
            block.columns.start()
        );
    }
    one(numbers)
}

/// `[r1 c1 r2 c2]` from 0, or a spreadsheet's `A1..B7`.
fn block_of(range: &Value) -> Result<Block> {
    if let Some(text) = range.as_string() {
        return block_named(&text.replace("..", ":"));
    }
    let place = |&at: &f64| (at >= 0.0 && at == at.trunc()).then_some(at as usize);
    match range
        .as_vector()
        .and_then(|corners| corners.iter().map(place).collect::<Option<Vec<_>>>())
        .as_deref()
    {
        Some(&[top, left, bottom, right]) if top <= bottom && left <= right => {
            Ok(Block { rows: top..=bottom, columns: left..=right })
        }
        _ => Err(range.is_not("range", "[r1 c1 r2 c2] or text such as 'A1..B7'")),
    }
}

/// Numbers in `format`, or with the digits that read back exactly. Char has a cell for each character.
fn write(path: &Path, value: &Value, layout: &Layout, format: Option<Format>) -> Result<Outputs> {
    let written = match value {
        Value::Text(text) => layout.write(path, text, |c| Ok(c.to_string())),
        Value::Series(_) => {
            Err(value.is_not("A", "numeric").hint("writefts writes a series with its dates and names"))
        }
        _ => layout.write(path, &value.to_numbers("A")?, |&x| {
            format.as_ref().map_or_else(|| Ok(exact_digits(x)), |format| format.apply(&[x.into()]))
        }),
    };
    written.and_then(|()| none())
}

fn dlmwrite(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (path, value) = (args.take::<PathBuf>("file")?, take_as_char(args)?);
    let appends = args.flag(&["-append"]).is_some();
    let options = args.options()?;
    let delimiter = args.optional("delimiter")?.unwrap_or(options.value::<String>("delimiter")?);
    let row = args.optional("row")?.unwrap_or(options.value("roffset")?);
    let col = args.optional("column")?.unwrap_or(options.value("coffset")?);
    args.finish()?;

    let format = options.get::<Value>("precision")?.map(|precision| match precision.as_string() {
        Some(format) => Ok(format),
        None => precision.read("'precision'").map(|Positive(digits)| format!("%.{digits}g")),
    });
    let line_end = options.chosen("newline", &LINE_ENDS)?;
    let layout = Layout { delimiter: unescape(&delimiter), offset: (row, col), line_end, appends };
    write(&path, &value, &layout, format.transpose()?.map(|format| Format::parse(&format)))
}
