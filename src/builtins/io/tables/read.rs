//! `readtable` and its kin.

use super::request::{self, CELLS, COMMENT, ENCODING, FILE_TYPE, LAYOUT, USE_EXCEL, VARIABLES};
use super::variable_settings::{THOUSANDS, TRIM, kind_named};
use super::{parquet, settings};
use crate::base::{Result, bail, words};
use crate::builtins::take::classes::NumberClass;
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::formats::import::table::{
    FileKind, ImportOptions, Imported, Kind, ParquetRequest, Request, TableFile,
};
use crate::value::{Array, Str, Table, Value, concat};

/// Those of `readmatrix` that make it read as `readtable` does.
pub const ARRAY_OPTIONS: &[Opt] = &[OUTPUT_TYPE, THOUSANDS, TRIM, COMMENT, ENCODING, FILE_TYPE, USE_EXCEL];
const OUTPUT_TYPE: Opt = Opt::new("OutputType", "the class of the result, such as 'string' or 'datetime'");

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("readtable")
        .forms(&["T = readtable(file)", "T = readtable(file, name, value, ...)", "T = readtable(file, opts)"])
        .help("Reads a table from delimited text, a workbook or Parquet.\n\
               It finds the encoding, the delimiter, the names and each column's class, and keeps the rows as they are.\n\
               Where the file leaves a guess open, or a cell does not fit its column, a warning names the place.\n\
               opts come from detectImportOptions. The file may be gzipped or zipped; '-' is standard input.")
        .example("T = readtable('ibm.csv');\nT(1:3, :)")
        .options(CELLS)
        .options(LAYOUT)
        .options(VARIABLES)
        .run(|interp, args| {
            let (name, known, given) = take_all(args)?;
            let (file, request) = request::prepare(interp, &name, known, &given, &[])?;
            one(table(interp, file, request, |_| Ok(()))?)
        }),
    Builtin::new("readtimetable")
        .forms(&["TT = readtimetable(file)", "TT = readtimetable(file, name, value, ...)", "TT = readtimetable(file, opts)"])
        .help("Reads a timetable, as readtable reads a table.\nThe first column of dates or durations gives the row times.")
        .example("TT = readtimetable('ibm.csv');\nTT(1:3, :)")
        .options(CELLS)
        .options(LAYOUT)
        .options(VARIABLES)
        .options(parquet::ROW_TIMES)
        .run(readtimetable),
    Builtin::new("readcell")
        .forms(&["C = readcell(file)", "C = readcell(file, name, value, ...)", "C = readcell(file, opts)"])
        .help("Reads every cell of delimited text or a sheet, as a number, text, a datetime or a duration.\nAn empty cell is missing.")
        .example("readcell('ibm.csv', 'Range', 'A1:C3')")
        .options(CELLS)
        .options(LAYOUT)
        .run(|interp, args| {
            let (name, known, given) = take_all(args)?;
            let (mut file, request) = request::prepare(interp, &name, known, &given, &[])?;
            one(file.read_cells(&request, &mut interp.warnings)?)
        }),
    Builtin::new("sheetnames")
        .forms(&["names = sheetnames(file)"])
        .help("The names of a workbook's sheets, as a column of strings.")
        .example("writematrix(1, 'a.xlsx', 'Sheet', 'Prices');\nsheetnames('a.xlsx')")
        .run(|interp, args| {
            let name: String = args.take("file")?;
            args.finish()?;
            let names = request::open(interp, &name, None)?.sheet_names()?;
            one(Array::column(names.into_iter().map(Str::from).collect::<Vec<_>>()))
        }),
];

fn take_all(args: &mut Args) -> Result<(String, Option<ImportOptions>, Options<'static>)> {
    let taken = (args.take("file")?, args.take_if(), args.options()?);
    args.finish().map(|()| taken)
}

/// Detects the options where the request has none, and lets `adjust` change them before they are used.
fn table(
    interp: &mut Interpreter,
    mut file: TableFile,
    mut request: Request,
    adjust: impl FnOnce(&mut ImportOptions) -> Result<()>,
) -> Result<Table> {
    if file.kind() == FileKind::Parquet && !request.is_settled {
        let request = ParquetRequest {
            selected: None,
            preserves_names: request.options.preserves_names,
            text_kind: request.text_kind,
            wants_row_times: request.wants_row_times,
        };
        return file.read_parquet(&request, &mut interp.warnings);
    }
    if !request.is_settled {
        request = Request { options: file.detect(&request, &mut interp.warnings)?, ..Request::default() };
    }
    adjust(&mut request.options)?;
    with_options(interp, &mut file, request, None)
}

/// Reads by the request's options, which are complete.
pub fn with_options(
    interp: &mut Interpreter,
    file: &mut TableFile,
    request: Request,
    most_rows: Option<usize>,
) -> Result<Table> {
    let Request { mut options, reads_names, reads_row_names, .. } = request;
    let (left, right) = options.columns.clone().map_or((0, usize::MAX), |columns| columns.into_inner());
    if right < usize::MAX && right - left + 1 != options.variables.len() {
        let (has, needs) =
            (words::count(right - left + 1, "column"), words::count(options.variables.len(), "variable"));
        bail!("fts:file:option", "'DataRange' has {has}, but the options have {needs}");
    }
    options.row_names_column = options.row_names_column.or(reads_row_names.then_some(left));
    match reads_names {
        Some(true) => options.expect_names(),
        Some(false) => options.names = None,
        None => {}
    }

    let Imported { table, kinds } =
        file.read(&options, reads_names == Some(true), most_rows, &mut interp.warnings)?;
    let mut kinds = kinds.into_iter();
    table.map_variables(|variable| match kinds.next().and_then(|kind| NumberClass::named(kind.class())) {
        None | Some(NumberClass::Double | NumberClass::Logical) => Ok(variable.values.clone()),
        Some(class) => {
            class.note(interp);
            Ok(variable.values.to_numbers("")?.map(|&x| class.nearest(x)).into())
        }
    })
}

fn readtimetable(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (name, known, given) = take_all(args)?;
    let (file, request) = request::prepare(interp, &name, known, &given, parquet::ROW_TIMES)?;
    let wants_row_times = parquet::ROW_TIMES.iter().all(|option| given.given(option.name).is_none());
    let request = Request { takes_zoned_dates: true, wants_row_times, ..request };

    // A column that is named for the times is read as dates, whatever it looked like.
    let mut row_times = given.get::<Value>("RowTimes")?;
    let table = table(interp, file, request, |options| {
        if let Some(named) = row_times.as_mut().filter(|own| own.as_coded().is_none()) {
            let [at] = settings::pick(options, named)?[..] else {
                return Err(named.is_not("'RowTimes'", "one variable, or a time for each row"));
            };
            let variable = &mut options.variables[at];
            if variable.kind != Kind::Duration {
                variable.set_kind(Kind::Datetime);
            }
            *named = variable.name_at(at).into();
        }
        Ok(())
    })?;
    one(parquet::timetable(interp, table, row_times, &given, &name)?)
}

pub fn is_beyond_plain_numbers(given: &Options) -> bool {
    let is_telling = |name: &str| {
        !["FileType", "UseExcel"].contains(&name) && ARRAY_OPTIONS.iter().any(|option| option.name == name)
    };
    given.all().iter().any(|(name, _)| is_telling(name))
}

/// For `readmatrix`: the variables side by side. Unless they are all text, they are read as numbers.
pub fn read_array(
    interp: &mut Interpreter,
    name: &str,
    known: Option<ImportOptions>,
    given: &Options,
) -> Result<Value> {
    let (file, request) = request::prepare(interp, name, known, given, &[OUTPUT_TYPE])?;
    let (wanted, has_options) =
        (given.get::<String>("OutputType")?.map(|name| kind_named(&name)).transpose()?, request.is_settled);
    let table = table(interp, file, request, |options| {
        let kinds: Vec<Kind> = options.selection().into_iter().map(|at| options.variables[at].kind).collect();
        let shared =
            kinds.first().copied().filter(|first| has_options && kinds.iter().all(|kind| kind == first));
        let kind = wanted.or(shared).unwrap_or(Kind::DOUBLE);
        for variable in &mut options.variables {
            variable.is_forced = !matches!(variable.kind, Kind::Number(_)) && variable.kind != kind;
            variable.set_kind(kind);
        }
        // No names are seen, so none need a warning.
        (options.preserves_names, options.names) = (true, None);
        options.extra_kind = kind;
        Ok(())
    })?;
    concat::horizontal(&table.variables().iter().map(|variable| variable.values.clone()).collect::<Vec<_>>())
}
