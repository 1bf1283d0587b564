//! `parquetread` and `parquetwrite`, and the row times that a table from any file is given.

use std::path::PathBuf;
use std::rc::Rc;

use super::request::{self, PRESERVE};
use crate::base::{Error, Result, words};
use crate::builtins::take::tables::{NAMING_RULE, NAMING_RULES};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, none, one};
use crate::formats::columnar::parquet::{Codec, write_table};
use crate::formats::disk;
use crate::formats::flat_table::FlatTable;
use crate::formats::import::table::{Kind, ParquetRequest};
use crate::value::{Table, Value};

const OUTPUT_TYPES: [(&str, Option<bool>); 3] =
    [("auto", None), ("table", Some(false)), ("timetable", Some(true))];
const CODECS: [(&str, Codec); 4] = [
    ("snappy", Codec::Snappy),
    ("brotli", Codec::Brotli),
    ("gzip", Codec::Gzip),
    ("uncompressed", Codec::Uncompressed),
];

pub const ROW_TIMES: &[Opt] = &[
    Opt::new("RowTimes", "the variable that gives the row times, or the times themselves"),
    Opt::new("StartTime", "the time of the first row, with one of the next two"),
    Opt::new("TimeStep", "the time between rows"),
    Opt::new("SampleRate", "the rows in a second"),
];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("parquetread")
        .forms(&["T = parquetread(file)", "T = parquetread(file, name, value, ...)"])
        .help("Reads a table or timetable from Parquet or Feather, or from a folder of such parts.\n\
               Text becomes strings, and every kind of number doubles. Time zones, durations and categories are kept.")
        .example("parquetwrite('ibm.parquet', readtable('ibm.csv'));\nTT = parquetread('ibm.parquet', 'OutputType', 'timetable');\nTT(1:3, :)")
        .options(&[
            Opt::new("SelectedVariableNames", "the columns to read"),
            Opt::new("OutputType", "the class of the result").choices(&OUTPUT_TYPES).default_word("auto"),
            NAMING_RULE,
            PRESERVE,
        ])
        .options(ROW_TIMES)
        .run(parquetread),
    Builtin::new("parquetwrite")
        .forms(&["parquetwrite(file, T)", "parquetwrite(file, T, name, value, ...)"])
        .help("Writes a table or timetable as Parquet.\nRow names or row times are the first column, and a missing value is null. The file is replaced whole or not at all.")
        .example("parquetwrite('ibm.parquet', readtable('ibm.csv'))")
        .options(&[Opt::new("VariableCompression", "how the columns are packed").choices(&CODECS).default_word("snappy")])
        .run(|_, args| {
            let (path, table): (PathBuf, Rc<Table>) = (args.take("file")?, args.take("T")?);
            let codec = args.options()?.chosen("VariableCompression", &CODECS)?;
            args.finish()?;
            let flat = FlatTable::of_table(&table, true)?;
            disk::write_atomically(&path, |out| write_table(&flat, codec, out)).and_then(|()| none())
        }),
];

fn parquetread(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (name, given): (String, _) = (args.take("file")?, args.options()?);
    args.finish()?;
    let timing = ROW_TIMES.iter().find(|option| given.given(option.name).is_some());
    let is_timetable = match (given.chosen("OutputType", &OUTPUT_TYPES)?, timing) {
        (Some(false), Some(option)) => {
            return Err(Error::new(
                "fts:file:option",
                format!("'{}' is for a timetable, and 'OutputType' is 'table'", option.name),
            ));
        }
        (wanted, _) => wanted.unwrap_or(timing.is_some()),
    };
    let request = ParquetRequest {
        selected: given.get("SelectedVariableNames")?,
        preserves_names: given
            .choice("VariableNamingRule", &NAMING_RULES)?
            .or(given.get("PreserveVariableNames")?)
            == Some(true),
        text_kind: Kind::String,
        wants_row_times: is_timetable && timing.is_none(),
    };
    let table = request::open(interp, &name, None)?.read_parquet(&request, &mut interp.warnings)?;
    if is_timetable {
        one(timetable(interp, table, given.get("RowTimes")?, &given, &name)?)
    } else {
        one(table)
    }
}

/// What `table2timetable` makes of a file's table. `row_times` takes the place of that option.
pub fn timetable(
    interp: &mut Interpreter,
    table: Table,
    row_times: Option<Value>,
    given: &Options,
    file: &str,
) -> Result<Value> {
    let steps = ROW_TIMES[1..]
        .iter()
        .filter_map(|option| Some([option.name.into(), given.given(option.name)?.clone()]));
    let timing: Vec<Value> =
        row_times.map(|times| ["RowTimes".into(), times]).into_iter().chain(steps).flatten().collect();
    let has_times =
        table.variables().iter().any(|own| ["datetime", "duration"].contains(&own.values.class()));
    if timing.is_empty() && !has_times {
        let message = format!(
            "'{file}' has no column of dates or durations among {}",
            words::list(table.names(), "and")
        );
        let hint = "setvartype and setvaropts can make one 'datetime' with an 'InputFormat'; readfts finds dates in many more forms";
        return Err(Error::new("fts:file:noDates", message).hint(hint));
    }
    let convert = interp.builtin("table2timetable").expect("it is a builtin");
    let arguments: Vec<Value> = [table.into()].into_iter().chain(timing).collect();
    Ok((convert.run)(interp, &mut Args::with_options(arguments, 1, &convert.options))?.remove(0))
}
