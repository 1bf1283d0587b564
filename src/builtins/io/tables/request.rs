//! The arguments that the readers of tables share: the file, import options, and options by name.

use super::settings::{self, DROPS, EMPTY_LINES, EXTRA_COLUMNS, FAULT_RULES, JOINS};
use super::variable_settings::{self, DECIMAL, EXPONENT, LOCALE, THOUSANDS, TREAT_AS_MISSING, TRIM};
use super::{places, scan_format};
use crate::base::{Result, bail, paths};
use crate::builtins::io::input::{Input, find_input};
use crate::builtins::io::readfts::SHEET;
use crate::builtins::take::tables::NAMING_RULE;
use crate::eval::{Interpreter, Opt, Options, choose};
use crate::formats::encoding::Encoding;
use crate::formats::import::table::{FileKind, Fill, ImportOptions, Kind, Request, TableFile};
use crate::value::Positive;

pub const TEXT_TYPES: [(&str, Kind); 2] = [("char", Kind::Char), ("string", Kind::String)];
pub const FILE_TYPES: [(&str, FileKind); 3] =
    [("text", FileKind::Text), ("delimitedtext", FileKind::Text), ("spreadsheet", FileKind::Workbook)];
const DATE_TYPES: [&str; 3] = ["datetime", "text", "exceldatenum"];

pub const FILE_TYPE: Opt = Opt::new("FileType", "the kind of file").choices(&FILE_TYPES);
pub const PRESERVE: Opt = Opt::new("PreserveVariableNames", "whether names stay as they are");
pub const ENCODING: Opt = Opt::new("Encoding", "such as 'UTF-8', 'Windows-1252' or 'GBK'");
pub const COMMENT: Opt = Opt::new("CommentStyle", "what starts a comment, or what starts and what ends it");
pub const USE_EXCEL: Opt = Opt::cosmetic("UseExcel").alias("Basic");

/// For any reading of cells.
pub const CELLS: &[Opt] = &[
    FILE_TYPE,
    Opt::new("NumHeaderLines", "how many lines are passed over first").alias("HeaderLines"),
    Opt::new(
        "Range",
        "the cells to read, such as 'B2:D9', or the first of them, or a workbook's name for some",
    ),
    Opt::new("TextType", "the class of text").choices(&TEXT_TYPES),
    Opt::new("DatetimeType", "what dates become").choices(&DATE_TYPES),
    Opt::new("DurationType", "what durations become").choices(&["duration", "text"]),
    TREAT_AS_MISSING,
    DECIMAL,
    THOUSANDS,
    TRIM,
    EXPONENT,
    LOCALE,
    USE_EXCEL,
];

/// How text is cut into cells. The last is for a workbook.
pub const LAYOUT: &[Opt] = &[
    Opt::new("Delimiter", "the text between cells, or a list of such"),
    ENCODING,
    COMMENT,
    Opt::new("ConsecutiveDelimitersRule", "whether a run of delimiters counts as one").choices(&JOINS),
    Opt::new("MultipleDelimsAsOne", "the same, as true or false"),
    Opt::new("LeadingDelimitersRule", "what becomes of delimiters at the start of a line").choices(&DROPS),
    Opt::new("TrailingDelimitersRule", "what becomes of those at its end").choices(&DROPS),
    Opt::new("EmptyLineRule", "what becomes of an empty line").choices(&EMPTY_LINES),
    Opt::new("Whitespace", "the blank characters, which must be spaces and tabs"),
    Opt::new("LineEnding", "'\\n', '\\r' or '\\r\\n'; any of the three ends a line").alias("EndOfLine"),
    SHEET,
];

/// For a reading of variables.
pub const VARIABLES: &[Opt] = &[
    Opt::new("ReadVariableNames", "whether a row names the variables; by default that is detected"),
    Opt::new("ReadRowNames", "whether the first column names the rows"),
    NAMING_RULE,
    PRESERVE,
    Opt::new("Format", "a conversion for each column, as in '%{dd/MM/yyyy}D%s%f%*f'"),
    Opt::new("ExpectedNumVariables", "how many variables there are").alias("NumVariables"),
    Opt::new("EmptyValue", "what a missing number becomes"),
    Opt::new("MissingRule", "what a missing cell leads to").choices(&FAULT_RULES),
    Opt::new("ImportErrorRule", "what an unreadable cell leads to").choices(&FAULT_RULES),
    Opt::new("ExtraColumnsRule", "what becomes of cells beyond the variables").choices(&EXTRA_COLUMNS),
    Opt::new("DataLines", "in text, the first line of data, or [first last]"),
    Opt::new("VariableNamesLine", "in text, the line of the names"),
    Opt::new("VariableUnitsLine", "in text, the line of the units"),
    Opt::new("VariableDescriptionsLine", "in text, the line of the descriptions"),
    Opt::new("RowNamesColumn", "in text, the column of the row names"),
    Opt::new("DataRange", "in a sheet, the cells of the data, or the first of them"),
    Opt::new("VariableNamesRange", "in a sheet, the first cell of the names"),
    Opt::new("VariableUnitsRange", "in a sheet, the first cell of the units"),
    Opt::new("VariableDescriptionsRange", "in a sheet, the first cell of the descriptions"),
    Opt::new("RowNamesRange", "in a sheet, the first cell of the row names"),
];

/// A name with no extension may leave out one of the usual ones.
pub fn open(interp: &mut Interpreter, name: &str, encoding: Option<&'static Encoding>) -> Result<TableFile> {
    let is_bare = paths::from_name(name).extension().is_none();
    let longer = [".txt", ".csv", ".dat", ".xlsx", ".xls"]
        .into_iter()
        .filter(|_| is_bare)
        .map(|end| format!("{name}{end}"));
    let found = [name.to_owned()].into_iter().chain(longer).find(|own| interp.find_file(own).is_some());
    let name = found.as_deref().unwrap_or(name);
    match find_input(interp, name)? {
        Input::File(path) => TableFile::open(&path, name, encoding, &mut interp.warnings),
        Input::Bytes(bytes) => TableFile::of_bytes(
            &bytes,
            if name == "-" { "stdin" } else { name },
            encoding,
            &mut interp.warnings,
        ),
    }
}

/// Opens the file, and gathers what is known of how to read it. It passes over the options in `others`.
pub fn prepare(
    interp: &mut Interpreter,
    name: &str,
    known: Option<ImportOptions>,
    given: &Options,
    others: &[Opt],
) -> Result<(TableFile, Request)> {
    let encoding = given
        .given("Encoding")
        .map_or(Ok(known.as_ref().and_then(|own| own.encoding)), settings::encoding_given)?;
    let file = open(interp, name, encoding)?;
    // Text that is opened as a spreadsheet has the same cells.
    if given.choice("FileType", &FILE_TYPES)? == Some(FileKind::Text) && file.kind() != FileKind::Text {
        return Err(file.is_not("text, as 'FileType' says"));
    }

    let mut request =
        Request { is_settled: known.is_some(), options: known.unwrap_or_default(), ..Request::default() };
    request.text_kind = given.choice("TextType", &TEXT_TYPES)?.unwrap_or_default();
    let is_own = |name: &str| {
        !["FileType", "UseExcel"].contains(&name) && others.iter().all(|option| option.name != name)
    };
    for (name, value) in given.all().iter().filter(|(name, value)| is_own(name) && !value.is_blank()) {
        check_kind_of_file(name, &file)?;
        let what = &format!("'{name}'");
        match *name {
            "ReadVariableNames" => request.reads_names = Some(value.read(what)?),
            "ReadRowNames" => request.reads_row_names = value.read(what)?,
            "DatetimeLocale" => variable_settings::set(&mut request.template, name, value)?,
            _ if settings::set(&mut request.options, name, value)? => {
                let is_none = name.starts_with("VariableNames") && request.options.names.is_none();
                request.reads_names = if is_none { Some(false) } else { request.reads_names };
            }
            _ if request.is_settled => bail!(
                "fts:file:option",
                "'{name}' cannot be given beside import options; give it to detectImportOptions"
            ),
            "NumHeaderLines" => request.header_lines = Some(value.read::<usize>(what)?.min(usize::MAX / 4)),
            "Range" if value.as_string().is_some_and(|text| text.is_empty()) => {}
            "Range" => request.range = Some(places::range(value)?),
            "ExpectedNumVariables" => request.variable_count = Some(value.read::<Positive>(what)?.0),
            "EmptyValue" => request.template.fill = Some(Fill::Number(value.read(what)?)),
            "DatetimeType" => {
                let kinds = [None, Some(request.text_kind), Some(Kind::DOUBLE)];
                request.date_kind = choose(value, what, &[0, 1, 2].map(|at| (DATE_TYPES[at], kinds[at])))?;
                if request.date_kind == Some(Kind::DOUBLE) && file.kind() != FileKind::Workbook {
                    return Err(file.is_not("a workbook, which 'exceldatenum' is for"));
                }
            }
            "DurationType" => {
                request.duration_kind =
                    choose(value, what, &[("duration", None), ("text", Some(request.text_kind))])?
            }
            "TextType" | "Format" => {}
            _ => variable_settings::set(&mut request.template, name, value)?,
        }
    }
    if let Some(format) = given.get::<String>("Format")?.filter(|format| format != "auto") {
        scan_format::apply(&mut request, &format)?;
    }
    Ok((file, request))
}

/// Whether an option means something for text, and for a sheet.
fn applies(name: &str) -> (bool, bool) {
    match name {
        "Range" => (true, true),
        _ if name == "Sheet" || name.ends_with("Range") => (false, true),
        "Format" | "DataLines" | "RowNamesColumn" | "ExtraColumnsRule" => (true, false),
        _ => (true, !name.ends_with("sLine") && LAYOUT.iter().all(|option| option.name != name)),
    }
}

fn check_kind_of_file(name: &str, file: &TableFile) -> Result<()> {
    let (is_for_text, is_for_sheet) = applies(name);
    let is_fit = match file.kind() {
        FileKind::Text => is_for_text,
        FileKind::Workbook => is_for_sheet,
        FileKind::Parquet => ["VariableNamingRule", "PreserveVariableNames", "TextType"].contains(&name),
    };
    let wanted = if is_for_text { "text" } else { "a workbook" };
    if is_fit { Ok(()) } else { Err(file.is_not(&format!("{wanted}, which '{name}' is for"))) }
}
