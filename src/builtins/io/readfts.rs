//! `readfts` and `writefts`.

use std::io::{self, Write};
use std::rc::Rc;

use super::input::{Input, find_input};
use crate::base::{Result, paths};
use crate::calendar::Zone;
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, many, none};
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::number::Decimal;
use crate::formats::encoding;
use crate::formats::export::{self, Format};
use crate::formats::import::{self, Choice, Delimiter, Duplicates, Report};
use crate::series::Series;
use crate::value::{FromValue, Matrix, Positive, Struct, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("readfts")
        .forms(&["ts = readfts(file)", "[ts, info] = readfts(file, 'Option', value, ...)"])
        .help(
            "Read a series from a CSV or other text file, a workbook, JSON, Parquet, Feather or a folder of parts.\n\
               It finds the encoding, delimiter, header, dates and decimal mark, gives prices their usual\n\
               names, and sorts the rows by time. The file may be gzipped or zipped; '-' is standard input.\n\
               Each option replaces a guess, and info reports the guesses.",
        )
        .example("[ts, info] = readfts('ibm.csv');\nts(1:3)\ninfo.DateFormat")
        .options(OPTIONS)
        .run(readfts),
    Builtin::new("writefts")
        .forms(&["writefts(ts, file)"])
        .help(
            "Write a series as CSV, TSV, JSON, xlsx or Parquet, by the file's extension.\n\
               Numbers read back exactly, and NaN is an empty cell or null. A further .gz compresses text.\n\
               '-' writes CSV to standard output. An existing file is replaced whole or not at all.",
        )
        .example("load ibm\nwritefts(ibm, 'ibm.parquet')\nwritefts(ibm(1:3), '-')")
        .run(writefts),
];

pub const DECIMALS: [(&str, Decimal); 2] = [(".", Decimal::Point), (",", Decimal::Comma)];
pub const DELIMITER: Opt = Opt::new("Delimiter", "one character, 'tab' or 'space'");
pub const SHEET: Opt = Opt::new("Sheet", "a sheet's name or position");

const DUPLICATES: [(&str, Duplicates); 4] = [
    ("keep", Duplicates::Keep),
    ("first", Duplicates::First),
    ("last", Duplicates::Last),
    ("error", Duplicates::Error),
];

pub const OPTIONS: &[Opt] = &[
    Opt::new(
        "DateFormat",
        "such as 'dd/mm/yyyy'; or a notation such as 'excel', 'datenum', 'epoch', 'epoch ms', 'yyyyq', 'week' \
         or 'fiscal year March'",
    ),
    DELIMITER,
    Opt::new("Decimal", "the decimal mark").choices(&DECIMALS),
    Opt::new("Fractions", "whether a price such as 110'160 is in 32nds, or has its thousands grouped"),
    Opt::new("Encoding", "such as 'UTF-8', 'Windows-1252', 'GBK' or 'Shift-JIS'"),
    Opt::new("HeaderRow", "the header's line, or 0 for none"),
    Opt::new("DateColumn", "the name or position of the column of dates"),
    SHEET,
    Opt::new("Table", "the name or position of a table in JSON, or of a file in a zip archive"),
    Opt::new("Symbol", "the symbol or symbols to read from a file of several"),
    Opt::new("Missing", "further text or numbers that stand for a missing value"),
    Opt::new(
        "TimeZone",
        "the zone of the result, such as 'America/New_York'; times with no offset are in it",
    ),
    Opt::new("Duplicates", "what becomes of rows that share a time").choices(&DUPLICATES),
    Opt::new("Reshape", "false leaves dates across the columns, grids and mixed periods as they lie")
        .default_truth(true),
];

impl FromValue for Choice {
    const EXPECTED: &'static str = "a name or a position";

    fn from_value(value: &Value) -> Option<Self> {
        value
            .as_string()
            .map(Self::Name)
            .or_else(|| Positive::from_value(value).map(|at| Self::Position(at.0)))
    }
}

impl FromValue for Delimiter {
    const EXPECTED: &'static str = "one character such as ',' or ';', or 'tab' or 'space'";

    fn from_value(value: &Value) -> Option<Self> {
        Self::named(&value.as_string()?)
    }
}

/// Cells as a file would write them.
struct Marks(Vec<String>);

impl FromValue for Marks {
    const EXPECTED: &'static str = "text, numbers or a cell array of them";

    fn from_value(value: &Value) -> Option<Self> {
        let plain = |value: &Value| {
            value.as_strings().or_else(|| Some(value.as_vector()?.iter().map(f64::to_string).collect()))
        };
        let marks = match value {
            Value::Cell(items) => items.iter().map(plain).collect::<Option<Vec<_>>>()?.concat(),
            _ => plain(value)?,
        };
        Some(Self(marks.iter().map(|mark| mark.trim().to_owned()).collect()))
    }
}

pub fn reading_options(given: &Options) -> Result<import::Options> {
    let marks = |name| given.get::<Marks>(name).map(|marks| marks.map(|marks| marks.0).unwrap_or_default());
    // The report leaves empty what does not apply, and can be handed back as it is.
    let text = |name| given.get::<String>(name).map(|text| text.filter(|text| !text.is_empty()));
    Ok(import::Options {
        date_style: text("DateFormat")?.map(|pattern| DateStyle::given(&pattern)),
        delimiter: given.get("Delimiter")?,
        decimal: given.choice("Decimal", &DECIMALS)?,
        encoding: text("Encoding")?.map(|name| encoding::named(&name)).transpose()?,
        header_row: given.get("HeaderRow")?,
        date_column: given.get("DateColumn")?,
        sheet: given.get("Sheet")?,
        table: given.get("Table")?.filter(|own| !matches!(own, Choice::Name(name) if name.is_empty())),
        symbols: marks("Symbol")?,
        missing: marks("Missing")?,
        fractions: given.get("Fractions")?,
        time_zone: text("TimeZone")?.map(|name| Zone::named(&name)).transpose()?,
        duplicates: given.choice("Duplicates", &DUPLICATES)?,
        keeps_shape: !given.value::<bool>("Reshape")?,
    })
}

fn readfts(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let file: String = args.take("file")?;
    let options = reading_options(&args.options()?)?;
    args.finish()?;
    let name = if file == "-" { "stdin" } else { &file };
    let (series, report) = match find_input(interp, &file)? {
        Input::File(path) => import::read_file(&path, name, &options, &mut interp.warnings)?,
        Input::Bytes(bytes) => import::read_bytes(&bytes, name, &options, &mut interp.warnings)?,
    };
    many([series.into()].into_iter().chain((args.wanted() > 1).then(|| report_struct(report))))
}

fn report_struct(report: Report) -> Value {
    let lines: Vec<f64> = report.skipped_lines.iter().map(|&line| line as f64).collect();
    Struct::scalar([
        ("Format", report.format.into()),
        ("Encoding", report.encoding.into()),
        ("Delimiter", report.delimiter.into()),
        ("Decimal", report.decimal.into()),
        ("Sheet", report.sheet.into()),
        ("Table", report.table.into()),
        ("HeaderRow", report.header_row.into()),
        ("DateColumn", report.date_column.into()),
        ("TimeColumn", report.time_column.into()),
        ("DateFormat", report.date_format.into()),
        ("Symbols", Value::string_column(report.symbols)),
        ("OriginalNames", Value::string_column(report.original_names)),
        ("SkippedColumns", Value::string_column(report.skipped_columns)),
        ("SkippedLines", Matrix::row(lines).into()),
    ])
    .into()
}

fn writefts(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series: Rc<Series> = args.take("ts")?;
    let file: String = args.take("file")?;
    args.finish()?;
    if file == "-" {
        export::write(&series, Format::Delimited(b','), &mut StandardOutput(interp))?;
    } else {
        export::write_file(&series, &paths::from_name(&file))?;
    }
    none()
}

/// Passes whole pieces of text to the host.
struct StandardOutput<'a>(&'a mut Interpreter);

impl Write for StandardOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.host.write(&String::from_utf8_lossy(bytes)).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
