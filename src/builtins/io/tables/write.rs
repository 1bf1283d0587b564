//! `writetable` and its kin.

use std::path::PathBuf;
use std::rc::Rc;

use super::request::{ENCODING, FILE_TYPE, FILE_TYPES, USE_EXCEL};
use super::settings::encoding_given;
use crate::base::{Error, Result, bail};
use crate::builtins::io::input::block_named;
use crate::builtins::io::readfts::{DELIMITER, SHEET};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, none};
use crate::formats::columnar::parquet::{Codec, write_table};
use crate::formats::disk;
use crate::formats::export::matrix::{Layout, Quoting};
use crate::formats::export::table::{TextStyle, sheet_cells};
use crate::formats::flat_table::FlatTable;
use crate::formats::import::table::FileKind;
use crate::formats::import::{Choice, Delimiter};
use crate::formats::sheet_update::{self, Mode, Target};
use crate::formats::workbook::Block;
use crate::value::{Array, FromValue, Str, Table, Value};

const QUOTINGS: [(&str, Quoting); 3] =
    [("minimal", Quoting::WhereNeeded), ("all", Quoting::Always), ("none", Quoting::Never)];
const TEXT_MODES: [(&str, bool); 2] = [("overwrite", false), ("append", true)];
const SHEET_MODES: [(&str, Mode); 4] = [
    ("inplace", Mode::InPlace),
    ("overwritesheet", Mode::OverwriteSheet),
    ("append", Mode::Append),
    ("replacefile", Mode::ReplaceFile),
];

const OPTIONS: &[Opt] = &[
    DELIMITER,
    Opt::new("QuoteStrings", "which text gets double quotes").choices(&QUOTINGS).default_word("minimal"),
    ENCODING,
    SHEET,
    Opt::new("Range", "a sheet's first cell, such as 'B2', or the cells to fill"),
    Opt::new(
        "WriteMode",
        "what becomes of an old file: 'overwrite' or 'append' for text; 'inplace', 'overwritesheet', 'append' or 'replacefile' for a workbook",
    ),
    FILE_TYPE,
    USE_EXCEL,
    Opt::cosmetic("AutoFitWidth"),
    Opt::cosmetic("PreserveFormat"),
];
const WRITE_NAMES: Opt = Opt::new(
    "WriteVariableNames",
    "whether the names come first; by default they do, unless rows are appended to others",
);

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("writetable")
        .forms(&["writetable(T, file)", "writetable(T, file, name, value, ...)", "writetable(T)"])
        .help("Writes a table as delimited text, a sheet or Parquet, by the file's extension.\n\
               Numbers read back exactly, and dates in text have their own Format. A variable of several columns is numbered.\n\
               The rest of an existing workbook is kept. A file is changed whole or not at all.")
        .example("T = readtable('ibm.csv');\nwritetable(T(1:3, :), 'a.csv');\ntype a.csv")
        .options(OPTIONS)
        .options(&[WRITE_NAMES, Opt::new("WriteRowNames", "whether the row names are the first column").default_truth(false)])
        .reads_names()
        .run(|interp, args| write_variables(interp, args, "T", "table")),
    Builtin::new("writetimetable")
        .forms(&["writetimetable(TT, file)", "writetimetable(TT, file, name, value, ...)", "writetimetable(TT)"])
        .help("Writes a timetable as writetable writes a table, with its row times first.")
        .example("TT = readtimetable('ibm.csv');\nwritetimetable(TT(1:3, :), 'a.csv');\ntype a.csv")
        .options(OPTIONS)
        .options(&[WRITE_NAMES])
        .reads_names()
        .run(|interp, args| write_variables(interp, args, "TT", "timetable")),
    Builtin::new("writecell")
        .forms(&["writecell(C, file)", "writecell(C, file, name, value, ...)", "writecell(C)"])
        .help("Writes a cell array as delimited text or a sheet.\nAn empty or missing cell stays empty, and one that holds an array takes a column for each element.")
        .example("writecell({'bid', 'ask'; 9.5, 9.75}, 'a.csv');\ntype a.csv")
        .options(OPTIONS)
        .takes_nd()
        .reads_names()
        .run(|interp, args| {
            let cells: Array<Value> = args.take("C")?;
            Writing::take(args, "cell")?.write(interp, &FlatTable::of_array(&cells.into())?, Some(false), true)
        }),
    Builtin::new("writematrix")
        .forms(&["writematrix(A, file)", "writematrix(A, file, name, value, ...)", "writematrix(A)"])
        .help("Writes numbers, strings or times as delimited text that reads back exactly, or as a sheet.\n\
               A missing string is an empty cell. The pages of an N-d array are written side by side.")
        .example("writematrix([1 2; 3 4] / 3, 'a.csv');\ntype a.csv")
        .options(OPTIONS)
        .takes_nd()
        .reads_names()
        .run(writematrix),
];

fn write_variables(interp: &mut Interpreter, args: &mut Args, what: &str, class: &str) -> Result<Outputs> {
    let table: Rc<Table> = args.take(what)?;
    if class == "timetable" && table.times().is_none() {
        return Err(Value::Table(table).is_not(what, "a timetable").hint("writetable writes a table"));
    }
    let writing = Writing::take(args, class)?;
    let flat = FlatTable::of_table(&table, writing.given.get("WriteRowNames")? == Some(true))?;
    let has_names = writing.given.get("WriteVariableNames")?;
    writing.write(interp, &flat, has_names, true)
}

fn writematrix(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array = match args.take("A")? {
        // Each character is a cell.
        Value::Text(text) => text.map(|c| Str::from(c.to_string())).into(),
        series @ Value::Series(_) => {
            return Err(series
                .is_not("A", "numeric")
                .hint("writefts writes a series with its dates and names"));
        }
        table @ Value::Table(_) => {
            return Err(table.is_not("A", "numeric").hint("writetable writes a table"));
        }
        other => other,
    };
    Writing::take(args, "matrix")?.write(interp, &FlatTable::of_array(&array)?, Some(false), false)
}

struct Writing {
    path: PathBuf,
    kind: FileKind,
    given: Options<'static>,
}

impl Writing {
    /// Takes the file and the options. With no file, it is named after the first argument, or else is `unnamed`.
    fn take(args: &mut Args, unnamed: &str) -> Result<Self> {
        // A file may be named like an option, so only the count tells whether there is one.
        let has_file = args.remaining().iter().filter(|own| !matches!(own, Value::Struct(_))).count() % 2
            == 1
            || args.peek().and_then(Value::as_string).is_some_and(|name| name.contains('.'));
        let mut path: PathBuf = match has_file {
            true => args.take("file")?,
            false => args.variable(0).as_deref().unwrap_or(unnamed).into(),
        };
        let given = args.options()?;
        args.finish()?;

        let extension = path.extension().map(|own| own.to_string_lossy().to_lowercase());
        let kind = match (given.choice("FileType", &FILE_TYPES)?, extension.as_deref()) {
            (Some(kind), _) => kind,
            (_, Some("parquet" | "parq" | "pq")) => FileKind::Parquet,
            (_, Some(own)) if own.starts_with("xls") => FileKind::Workbook,
            (_, Some(own @ ("xml" | "json" | "html" | "ods" | "mat" | "gz" | "zip")))
                if unnamed != "matrix" =>
            {
                let message =
                    format!("a .{own} file cannot be written; end the name in .csv, .txt, .xlsx or .parquet");
                return Err(Error::new("fts:file:extension", message)
                    .hint("'FileType', 'text' writes text under any name"));
            }
            _ => FileKind::Text,
        };
        if kind == FileKind::Text && extension.is_none() && !path.exists() {
            path.set_extension("txt");
        }
        Ok(Self { path, kind, given })
    }

    fn refuse(&self, names: &[&str], kind_of_file: &str) -> Result<()> {
        match names.iter().find(|name| self.given.given(name).is_some()) {
            Some(name) => bail!("fts:argument:unknownOption", "'{name}' is not an option for {kind_of_file}"),
            None => Ok(()),
        }
    }

    /// With `has_names` unset, the names are written unless the rows go below others.
    fn write(
        self,
        interp: &mut Interpreter,
        table: &FlatTable,
        has_names: Option<bool>,
        is_whole_table: bool,
    ) -> Result<Outputs> {
        match self.kind {
            FileKind::Text => self.write_text(table, has_names)?,
            FileKind::Workbook => {
                let target = Target {
                    is_whole_table,
                    optional_rows: usize::from(has_names.is_none()),
                    ..self.target()?
                };
                sheet_update::write(
                    self.path,
                    &target,
                    &sheet_cells(table, has_names != Some(false))?,
                    &mut interp.warnings,
                )?
            }
            FileKind::Parquet => {
                self.refuse(
                    &[
                        "Delimiter",
                        "QuoteStrings",
                        "Encoding",
                        "Sheet",
                        "Range",
                        "WriteMode",
                        "WriteVariableNames",
                    ],
                    "Parquet",
                )?;
                disk::write_atomically(&self.path, |out| write_table(table, Codec::Snappy, out))?
            }
        }
        none()
    }

    fn write_text(&self, table: &FlatTable, has_names: Option<bool>) -> Result<()> {
        self.refuse(&["Sheet", "Range"], "a text file")?;
        let given = &self.given;
        let (delimiter, appends) = (
            given.get("Delimiter")?.map_or(',', Delimiter::symbol).into(),
            given.choice("WriteMode", &TEXT_MODES)? == Some(true),
        );
        let quoting = match given.given("QuoteStrings").and_then(bool::from_value) {
            Some(true) => Quoting::Always,
            Some(false) => Quoting::Never,
            None => given.chosen("QuoteStrings", &QUOTINGS)?,
        };
        let encoding = given.given("Encoding").map_or(Ok(None), encoding_given)?;
        let has_rows = appends && self.path.metadata().is_ok_and(|old| old.len() > 0);
        let style =
            TextStyle { layout: Layout { delimiter, appends, ..Layout::default() }, quoting, encoding };
        style.write(&self.path, table, has_names.unwrap_or(!has_rows))
    }

    fn target(&self) -> Result<Target> {
        self.refuse(&["Delimiter", "QuoteStrings", "Encoding"], "a workbook")?;
        let sheet =
            self.given.get("Sheet")?.filter(|sheet| !matches!(sheet, Choice::Name(name) if name.is_empty()));
        let range = self.given.get::<String>("Range")?.filter(|range| !range.is_empty());
        let block = range
            .map(|range| Block::parse_from(&range).map_or_else(|| block_named(&range), Ok))
            .transpose()?;
        let mode = self.given.choice("WriteMode", &SHEET_MODES)?.unwrap_or_default();
        if mode == Mode::Append {
            self.refuse(&["Range"], "rows that are appended")?;
        }
        Ok(Target { sheet, block, mode, ..Target::default() })
    }
}
