//! `readmatrix` and `importdata`, which find a file's numbers by themselves.

use super::input::{block_named, read_input};
use super::readfts::{DECIMALS, DELIMITER, SHEET};
use super::tables;
use crate::base::{Result, bail};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, one};
use crate::formats::import::{CellRows, Cells, Options, cells_of, cut_to};
use crate::formats::mat;
use crate::formats::text::text_of;
use crate::value::{Array, Struct, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("readmatrix")
        .forms(&["A = readmatrix(file)", "A = readmatrix(file, name, value, ...)", "A = readmatrix(file, opts)"])
        .help("Reads the numbers of a delimited file or a workbook, below any header.\n\
               Empty cells and text, dates in text included, are NaN. opts are those of detectImportOptions.")
        .example("writematrix([1 2; 3 NaN], 'a.csv');\nreadmatrix('a.csv')")
        .options(&[
            Opt::new("NumHeaderLines", "how many lines are passed over first").alias("HeaderLines"),
            DELIMITER,
            Opt::new("DecimalSeparator", "the decimal mark").choices(&DECIMALS),
            Opt::new("TreatAsMissing", "further text that stands for a missing value"),
            Opt::new("Range", "the cells to read, such as 'B2:D9', or the first of them"),
            SHEET,
        ])
        .options(tables::ARRAY_OPTIONS)
        .run(readmatrix),
    Builtin::new("importdata")
        .forms(&["A = importdata(file)", "s = importdata(file, delimiter, headerLines)"])
        .help("Reads a table of numbers, a text or a MAT-file.\n\
               Numbers alone give a matrix. With a header or text columns on the left it gives a struct with the fields data, \
               textdata and, where they fit, colheaders or rowheaders. Text alone gives a cell array of lines.")
        .example("writematrix([1 2; 3 4], 'a.csv');\nimportdata('a.csv')")
        .run(importdata),
];

fn readmatrix(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let name: String = args.take("file")?;
    let import_options = args.take_if();
    let given = args.options()?;
    args.finish()?;
    if import_options.is_some() || tables::is_beyond_plain_numbers(&given) {
        return one(tables::read_array(interp, &name, import_options, &given)?);
    }
    let options = Options {
        delimiter: given.get("Delimiter")?,
        decimal: given.choice("DecimalSeparator", &DECIMALS)?,
        sheet: given.get("Sheet")?,
        missing: given.get("TreatAsMissing")?.unwrap_or_default(),
        ..Options::default()
    };
    let Cells { filled: mut cells, empty_rows } =
        cells_of(&read_input(interp, &name)?, &name, &options, &mut interp.warnings)?;
    let (mut top, mut left) =
        (given.get("NumHeaderLines")?, cells.iter().map(|placed| placed.column).min().unwrap_or(0));
    if let Some(range) = given.get::<String>("Range")? {
        let block = block_named(&range)?;
        // One cell is where the data starts.
        if range.contains(':') {
            cells = cut_to(&block, &cells);
        }
        left = *block.columns.start();
        top = top.max(range.contains(|c: char| c.is_ascii_digit()).then_some(*block.rows.start()));
    }
    let found = CellRows::new(&name, &cells, &options.missing)?;
    let rows = &found.rows[found.rows_above(top)..];
    if rows.is_empty() {
        bail!("fts:file:empty", "'{name}' has no rows of numbers");
    }
    let start = top.unwrap_or(rows[0][0].row);
    one(found.numbers(
        &mut interp.warnings,
        rows,
        &empty_rows[empty_rows.partition_point(|&row| row < start)..],
        left,
    )?)
}

fn importdata(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let name: String = args.take("file")?;
    let delimiter = args.optional("delimiter")?;
    let header_lines = args.optional("headerLines")?;
    args.finish()?;
    let bytes = read_input(interp, &name)?;
    if mat::is_mat_file(&bytes) {
        let mut warnings = Vec::new();
        let mut variables =
            mat::read(&bytes, &|_| true, interp, &mut warnings).map_err(|error| error.within(&name))?;
        interp.warnings.append(&mut warnings);
        return if variables.len() == 1 {
            one(variables.remove(0).1)
        } else {
            one(super::workspace::as_struct(variables)?)
        };
    }
    let cells =
        cells_of(&bytes, &name, &Options { delimiter, ..Options::default() }, &mut interp.warnings)?.filled;
    let found = CellRows::new(&name, &cells, &[])?;
    let Some(left) = found.is_numeric.iter().position(|&is_numeric| is_numeric) else {
        return one(Value::string_column(
            text_of(&bytes, &name, &mut Vec::new())?.lines().filter(|line| !line.is_empty()),
        ));
    };
    let (header, body) = found.rows.split_at(found.rows_above(header_lines));
    let data = found.numbers(&mut interp.warnings, body, &[], left)?;
    if header.is_empty() && left == 0 {
        return one(data);
    }

    let texts = found.texts(header.len(), left)?;
    let (rows, cols) = texts.rows_cols();
    let mut fields = vec![("data", data.clone().into()), ("textdata", texts.clone().into())];
    if left == 0 && cols == data.cols() {
        fields
            .push(("colheaders", Array::from_fn(1, cols, |_, col| texts.at(rows - 1, col).clone())?.into()));
    } else if header.is_empty() && left == 1 {
        fields.push(("rowheaders", texts.into()));
    }
    one(Struct::scalar(fields))
}
