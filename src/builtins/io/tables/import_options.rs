//! Making import options, and changing those of their variables.

use super::request::{self, CELLS, LAYOUT, PRESERVE, VARIABLES};
use super::settings::{self, EXTRA_COLUMNS, FAULT_RULES};
use super::variable_settings::{self, kind_named};
use super::{classes, read};
use crate::base::{Result, bail, words};
use crate::builtins::io::readfts::SHEET;
use crate::builtins::take::tables::NAMING_RULE;
use crate::eval::{Args, Builtin, Interpreter, Opt, OptionList, Outputs, one};
use crate::formats::import::table::{ImportOptions, Request};
use crate::value::Value;

const PREVIEW_ROWS: usize = 8;

/// In the order in which they are set.
const OF_EITHER: &[Opt] = &[
    Opt::new("NumVariables", "how many variables there are"),
    NAMING_RULE,
    PRESERVE,
    Opt::new("VariableNames", "their names"),
    Opt::new("VariableTypes", "their classes"),
    Opt::new("SelectedVariableNames", "those to read"),
    Opt::new("MissingRule", "what a missing cell leads to").choices(&FAULT_RULES),
    Opt::new("ImportErrorRule", "what an unreadable cell leads to").choices(&FAULT_RULES),
];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("detectImportOptions")
        .forms(&["opts = detectImportOptions(file)", "opts = detectImportOptions(file, name, value, ...)"])
        .help("The options by which readtable would read a file, to be changed and then given to it.\n\
               Set properties such as SelectedVariableNames or DataLines with a dot, and a variable's own with setvartype and setvaropts.")
        .example("opts = detectImportOptions('ibm.csv');\nopts.SelectedVariableNames = {'Date', 'Close'};\nT = readtable('ibm.csv', opts);\nT(1:3, :)")
        .options(CELLS)
        .options(LAYOUT)
        .options(VARIABLES)
        .run(|interp, args| {
            let (name, given): (String, _) = (args.take("file")?, args.options()?);
            args.finish()?;
            let (mut file, request) = request::prepare(interp, &name, None, &given, &[])?;
            one(classes::object(file.detect(&request, &mut interp.warnings)?))
        }),
    Builtin::new("delimitedTextImportOptions")
        .forms(&["opts = delimitedTextImportOptions", "opts = delimitedTextImportOptions('NumVariables', n, name, value, ...)"])
        .help("Import options for delimited text, with nothing detected.\nAt first every variable is text, the delimiter is a comma, and the data starts on line 1.")
        .example("opts = delimitedTextImportOptions('NumVariables', 2, 'DataLines', [2 4], 'ExtraColumnsRule', 'ignore');\nopts.VariableTypes = {'datetime', 'double'};\nreadtable('ibm.csv', opts)")
        .options(OF_EITHER)
        .options(LAYOUT.split_at(LAYOUT.len() - 1).0)
        .options(&[
            Opt::new("DataLines", "the first line of data, or [first last]").alias("DataLine"),
            Opt::new("VariableNamesLine", "the line of the names"),
            Opt::new("VariableUnitsLine", "the line of the units"),
            Opt::new("VariableDescriptionsLine", "the line of the descriptions"),
            Opt::new("RowNamesColumn", "the column of the row names"),
            Opt::new("ExtraColumnsRule", "what becomes of cells beyond the variables").choices(&EXTRA_COLUMNS),
        ])
        .run(|_, args| construct(args, false)),
    Builtin::new("spreadsheetImportOptions")
        .forms(&["opts = spreadsheetImportOptions", "opts = spreadsheetImportOptions('NumVariables', n, name, value, ...)"])
        .help("Import options for a sheet, with nothing detected.\nAt first every variable is text, and the data starts at A1 of the first sheet.")
        .example("writematrix([1 2; 3 4], 'a.xlsx');\nopts = spreadsheetImportOptions('NumVariables', 2, 'DataRange', 'A2');\nreadtable('a.xlsx', setvartype(opts, 'double'))")
        .options(OF_EITHER)
        .options(&[
            SHEET,
            Opt::new("DataRange", "the cells of the data, or the first of them"),
            Opt::new("VariableNamesRange", "the first cell of the names"),
            Opt::new("VariableUnitsRange", "the first cell of the units"),
            Opt::new("VariableDescriptionsRange", "the first cell of the descriptions"),
            Opt::new("RowNamesRange", "the first cell of the row names"),
        ])
        .run(|_, args| construct(args, true)),
];

pub const METHODS: &[Builtin] = &[
    Builtin::new("setvartype")
        .forms(&["opts = setvartype(opts, type)", "opts = setvartype(opts, selection, type)"])
        .help("Sets the class in which variables are read.\n\
               type is 'double' or another numeric class, 'logical', 'char', 'string', 'categorical', 'datetime' or 'duration', or a list with one for each.")
        .example("opts = setvartype(detectImportOptions('ibm.csv'), 'Date', 'char');\nopts.VariableTypes")
        .run(setvartype),
    Builtin::new("setvaropts")
        .forms(&["opts = setvaropts(opts, selection, name, value, ...)", "opts = setvaropts(opts, name, value, ...)"])
        .help("Sets how variables are read.\nWith no selection, an option is set for every variable of a class that has it.")
        .example("opts = setvaropts(detectImportOptions('ibm.csv'), 'Close', 'FillValue', 0);\ngetvaropts(opts, 'Close')")
        .options(variable_settings::OPTIONS)
        .run(setvaropts),
    Builtin::new("getvaropts")
        .forms(&["s = getvaropts(opts, selection)", "s = getvaropts(opts)"])
        .help("How variables are read, as a struct for each.")
        .example("getvaropts(detectImportOptions('ibm.csv'), 'Date')")
        .run(|_, args| {
            let options: ImportOptions = args.take("opts")?;
            let places = args.optional("selection")?.map_or(Ok(options.selection()), |own| settings::pick(&options, &own))?;
            one(variable_settings::as_structs(&options.variables, &places)?)
        }),
    Builtin::new("preview")
        .forms(&["T = preview(file, opts)"])
        .help("The first eight rows that readtable would read with these import options.")
        .example("preview('ibm.csv', detectImportOptions('ibm.csv'))")
        .run(|interp, args| {
            let (name, options): (String, ImportOptions) = (args.take("file")?, args.take("opts")?);
            args.finish()?;
            let mut file = request::open(interp, &name, options.encoding)?;
            let request = Request { options, ..Request::default() };
            one(read::with_options(interp, &mut file, request, Some(PREVIEW_ROWS))?)
        }),
];

fn construct(args: &mut Args, is_for_sheet: bool) -> Result<Outputs> {
    let mut given = args.options()?.all().to_vec();
    args.finish()?;
    given.sort_by_key(|(name, _)| {
        OF_EITHER.iter().position(|option| option.name == *name).unwrap_or(usize::MAX)
    });
    let mut options = classes::defaults(is_for_sheet);
    for (name, value) in given {
        if !settings::set(&mut options, name, &value)? {
            settings::resize(&mut options, value.read("'NumVariables'")?)?;
        }
    }
    one(classes::object(options))
}

/// Options are values, so a call whose result is dropped has changed nothing.
fn changed(args: &Args, options: ImportOptions) -> Result<Outputs> {
    if args.wanted() == 0 {
        bail!("fts:argument:missing", "the changed options must be kept: start the call with opts =");
    }
    one(classes::object(options))
}

fn setvartype(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut options: ImportOptions = args.take("opts")?;
    let places = match args.remaining().len() {
        0 | 1 => (0..options.variables.len()).collect(),
        _ => settings::pick(&options, &args.take("selection")?)?,
    };
    let names: Vec<String> = args.take("type")?;
    if names.len() != 1 && names.len() != places.len() {
        bail!(
            "fts:argument:wrongType",
            "there are {} for {}",
            words::count(names.len(), "type"),
            words::count(places.len(), "variable")
        );
    }
    for (at, name) in places.into_iter().zip(names.iter().cycle()) {
        options.variables[at].set_kind(kind_named(name)?);
    }
    changed(args, options)
}

fn setvaropts(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut options: ImportOptions = args.take("opts")?;
    // A variable may be named like an option, so only the count tells whether there is a selection.
    let has_selection = args.remaining().len() % 2 == 1;
    let selection =
        has_selection.then(|| settings::pick(&options, &args.take::<Value>("selection")?)).transpose()?;
    let mut given = OptionList::of(variable_settings::OPTIONS).read(&args.rest())?.all().to_vec();
    given.sort_by_key(|(name, _)| *name != "Type");

    for (name, value) in given {
        let all = selection.clone().unwrap_or_else(|| (0..options.variables.len()).collect());
        let (fitting, others): (Vec<usize>, Vec<usize>) =
            all.into_iter().partition(|&at| variable_settings::applies(name, options.variables[at].kind));
        if let Some(&at) = others.first().filter(|_| has_selection || fitting.is_empty()) {
            return Err(variable_settings::does_not_apply(name, &options.variables[at], at));
        }
        for at in fitting {
            let own_name = options.variables[at].name_at(at);
            variable_settings::set(&mut options.variables[at], name, &value)
                .map_err(|error| error.within(own_name))?;
        }
    }
    changed(args, options)
}
