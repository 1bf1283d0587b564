//! `panel`: one column a symbol, from variables and files.

use std::rc::Rc;

use super::input::{Input, find_input};
use super::readfts::{OPTIONS, reading_options};
use crate::base::{Result, bail, paths};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, one};
use crate::formats::cell::names;
use crate::formats::data_files::{self, DataFile};
use crate::formats::import;
use crate::series::Series;
use crate::series::panel::{self, Symbol};
use crate::value::{Table, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::new("panel")
    .forms(&[
        "P = panel(ibm, aapl, ...)",
        "P = panel(folder)",
        "P = panel('data/*.csv')",
        "P = panel(files)",
        "P = panel(..., 'Column', name)",
    ])
    .help("Gather the prices of many symbols into one series, a column each, on all their dates.\n\
           It takes series, timetables, files, folders and patterns, and cell arrays or structs of them. A column is named after its variable, field or file. The files of a folder or a pattern come in order of name.\n\
           Of each it takes AdjClose, or else Close, or else the only column. Nothing is filled in: a date that a symbol lacks is NaN.\n\
           The options of readfts apply to every file.")
    .example("load ibm\nload msft\nP = panel(ibm, msft, 'aapl.csv');\ntail(P, 3)")
    .options(&[Opt::new("Column", "the column to take from each")])
    .options(OPTIONS)
    .reads_roots()
    .run(panel)];

/// The symbols so far, and the files that are to follow them.
struct Gathering<'a> {
    interp: &'a mut Interpreter,
    column: Option<String>,
    reading: import::Options,
    symbols: Vec<Symbol>,
    waiting: Vec<DataFile>,
    has_read_files: bool,
}

fn panel(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let first: Value = args.take("the first series, file or folder")?;
    // A folder called `date` is no option's name cut short.
    let is_path = |value: &Value| value.as_string().is_some_and(|name| paths::from_name(&name).exists());
    let options = args.options_after(args.remaining().iter().rposition(is_path).map_or(0, |at| at + 1))?;
    let mut all = Gathering {
        interp,
        column: options.get("Column")?,
        reading: reading_options(&options)?,
        symbols: Vec::new(),
        waiting: Vec::new(),
        has_read_files: false,
    };

    for (at, source) in [first].into_iter().chain(args.rest()).enumerate() {
        all.add(&source, args.variable(at).as_deref())?;
    }
    all.read_waiting()?;
    if let Some((name, _)) = options.all().iter().find(|(name, _)| *name != "Column" && !all.has_read_files) {
        bail!("fts:argument:extra", "the option '{name}' is for reading files, and none is given");
    }
    if all.symbols.is_empty() {
        bail!("fts:argument:missing", "not enough arguments: there is no series and no file");
    }

    let distinct = names::distinct(&Vec::from_iter(all.symbols.iter().map(|symbol| &symbol.name)));
    all.symbols.iter_mut().zip(distinct).for_each(|(symbol, name)| symbol.name = name);
    one(panel::join(all.symbols, &mut all.interp.warnings)?)
}

impl Gathering<'_> {
    fn add(&mut self, source: &Value, name: Option<&str>) -> Result<()> {
        match source {
            Value::Series(series) => self.add_series(series, name),
            Value::Table(table) if table.times().is_some() => self.add_series(&numbers_of(table)?, name),
            Value::Cell(items) => items.iter().try_for_each(|item| self.add(item, None)),
            Value::Struct(fields)
                if fields
                    .fields()
                    .all(|(_, own)| matches!(own[..], [Value::Series(_) | Value::Table(_)])) =>
            {
                fields.fields().try_for_each(|(name, own)| self.add(&own[0], Some(name)))
            }
            _ => {
                match source.as_strings() {
                    Some(names) => names.iter().try_for_each(|name| self.add_files(name)),
                    None => Err(source
                        .is_not("each input", "a series, a timetable, or the name of a file or a folder")),
                }
            }
        }
    }

    fn add_series(&mut self, series: &Series, name: Option<&str>) -> Result<()> {
        self.read_waiting()?;
        // `readfts` describes a series by its file.
        let file = Some(&*series.desc).filter(|desc| data_files::is_data(desc)).map(data_files::stem);
        let names = Vec::from_iter(series.names());
        let name = name.or(file).or(if let [only] = names[..] { Some(only) } else { None });

        let place = || name.map_or_else(|| format!("input {}", self.symbols.len() + 1), str::to_owned);
        let picks = panel::pick(&names, self.column.as_deref()).map_err(|error| error.within(place()))?;
        self.symbols.extend(picks.into_iter().map(|pick| Symbol {
            name: pick.symbol.unwrap_or_else(|| name.unwrap_or_default().into()),
            index: series.index().clone(),
            freq: series.freq,
            values: series.columns()[pick.position].values.clone(),
        }));
        Ok(())
    }

    fn add_files(&mut self, name: &str) -> Result<()> {
        match data_files::listed(&paths::from_name(name), &mut self.interp.warnings) {
            Some(files) => self.waiting.extend(files?.into_iter().map(DataFile::OnDisk)),
            None => self.waiting.push(match find_input(self.interp, name)? {
                Input::File(path) => DataFile::OnDisk(path),
                Input::Bytes(bytes) => DataFile::InMemory { name: name.into(), bytes: bytes.into_owned() },
            }),
        }
        Ok(())
    }

    fn read_waiting(&mut self) -> Result<()> {
        let files = std::mem::take(&mut self.waiting);
        self.has_read_files |= !files.is_empty();
        let read = data_files::read_symbols(
            &files,
            self.column.as_deref(),
            &self.reading,
            &mut self.interp.warnings,
        );
        read.map(|symbols| self.symbols.extend(symbols))
    }
}

/// A timetable's columns of numbers, under names that a series can have.
fn numbers_of(table: &Rc<Table>) -> Result<Series> {
    let mut kept = table.variables().to_vec();
    kept.retain(|own| own.values.as_vector().is_some_and(|numbers| numbers.cols() == 1));
    let valid = names::distinct(&Vec::from_iter(kept.iter().map(|own| &own.name)));
    kept.iter_mut().zip(valid).for_each(|(own, name)| own.name = name.into());
    table.with_variables(kept)?.to_series()
}
