//! The options of a whole file, by the names that they have as properties and as arguments.

use std::rc::Rc;

use super::places;
use super::variable_settings::{self, STRINGS_HINT, kind_named, text_row, texts, word_for};
use crate::base::words::quoted;
use crate::base::{Error, Result, bail, limits, words};
use crate::builtins::take::tables::NAMING_RULES;
use crate::eval::choose;
use crate::formats::encoding;
use crate::formats::import::Choice;
use crate::formats::import::table::{
    EmptyLines, ExtraColumns, FaultRule, ImportOptions, Variable, of_headings,
};
use crate::text::printf::unescape;
use crate::value::{Struct, Value};

pub const FAULT_RULES: [(&str, FaultRule); 4] = [
    ("fill", FaultRule::Fill),
    ("error", FaultRule::Error),
    ("omitrow", FaultRule::OmitRow),
    ("omitvar", FaultRule::OmitVariable),
];
pub const EXTRA_COLUMNS: [(&str, ExtraColumns); 3] = [
    ("addvars", ExtraColumns::AddVariables),
    ("ignore", ExtraColumns::Ignore),
    ("error", ExtraColumns::Error),
];
pub const EMPTY_LINES: [(&str, EmptyLines); 3] =
    [("skip", EmptyLines::Skip), ("read", EmptyLines::Read), ("error", EmptyLines::Error)];
pub const JOINS: [(&str, bool); 2] = [("split", false), ("join", true)];
pub const DROPS: [(&str, bool); 2] = [("keep", false), ("ignore", true)];

pub fn get(options: &ImportOptions, name: &str) -> Result<Value> {
    let (dialect, names) = (&options.dialect, options.variable_names());
    Ok(match name {
        "Delimiter" => text_row(
            &dialect
                .delimiters
                .iter()
                .map(|own| own.replace('\\', "\\\\").replace('\t', "\\t"))
                .collect::<Vec<_>>(),
        ),
        "Whitespace" => "\\b\\t ".into(),
        "LineEnding" => text_row(&["\\n", "\\r", "\\r\\n"]),
        "CommentStyle" => text_row(&dialect.comment),
        "ConsecutiveDelimitersRule" => word_for(dialect.joins_delimiters == Some(true), &JOINS),
        "LeadingDelimitersRule" => word_for(dialect.drops_leading == Some(true), &DROPS),
        "TrailingDelimitersRule" => word_for(dialect.drops_trailing, &DROPS),
        "EmptyLineRule" => word_for(options.empty_lines, &EMPTY_LINES),
        "Encoding" => options.encoding.map_or("system", |own| own.name()).into(),
        "Sheet" => match &options.sheet {
            Some(Choice::Name(name)) => name.as_str().into(),
            Some(Choice::Position(at)) => (*at).into(),
            None => "".into(),
        },
        "MissingRule" => word_for(options.missing_rule, &FAULT_RULES),
        "ImportErrorRule" => word_for(options.error_rule, &FAULT_RULES),
        "ExtraColumnsRule" => word_for(options.extra_columns, &EXTRA_COLUMNS),
        "VariableNamingRule" => word_for(options.preserves_names, &NAMING_RULES),
        "PreserveVariableNames" => options.preserves_names.into(),
        "VariableNames" => text_row(&names),
        "VariableTypes" => {
            text_row(&options.variables.iter().map(|own| own.kind.class()).collect::<Vec<_>>())
        }
        "SelectedVariableNames" => {
            text_row(&options.selection().iter().map(|&at| &names[at]).collect::<Vec<_>>())
        }
        "VariableOptions" => {
            variable_settings::as_structs(&options.variables, &Vec::from_iter(0..names.len()))?.into()
        }
        "DataLines" => places::lines_value(&options.rows)?,
        "DataLine" => options.rows.first().map_or(1, |lines| lines.start() + 1).into(),
        "DataRange" => places::data_range(options)?,
        "VariableNamesLine" | "VariableNamesRange" => places::heading_value(options.names, options),
        "VariableUnitsLine" | "VariableUnitsRange" => places::heading_value(options.units, options),
        "VariableDescriptionsLine" | "VariableDescriptionsRange" => {
            places::heading_value(options.descriptions, options)
        }
        "RowNamesColumn" | "RowNamesRange" => places::column_value(options),
        _ => unreachable!("{name} is no property"),
    })
}

/// Gives false where `name` is none of these options.
pub fn set(options: &mut ImportOptions, name: &str, value: &Value) -> Result<bool> {
    let (what, dialect) = (&format!("'{name}'"), &mut options.dialect);
    let is_unset = value.is_empty() || value.as_string().is_some_and(|text| text.is_empty());
    match name {
        "Delimiter" => dialect.delimiters = delimiters(value)?,
        "Whitespace" => check_among(
            value,
            what,
            |text| text.chars().all(|c| " \t\u{8}".contains(c)) && !text.is_empty(),
            "spaces and tabs",
        )?,
        "LineEnding" => {
            check_among(value, what, |text| ["\n", "\r", "\r\n"].contains(&text), "'\\n', '\\r' or '\\r\\n'")?
        }
        "CommentStyle" => {
            match &texts(value, what)?.into_iter().filter(|mark| !mark.is_empty()).collect::<Vec<_>>()[..] {
                marks @ ([] | [_] | [_, _]) => dialect.comment = marks.into(),
                _ => return Err(value.is_not(what, "what starts a comment, or what starts and what ends it")),
            }
        }
        "ConsecutiveDelimitersRule" => dialect.joins_delimiters = Some(choose(value, what, &JOINS)?),
        "MultipleDelimsAsOne" => dialect.joins_delimiters = Some(value.read(what)?),
        "LeadingDelimitersRule" => dialect.drops_leading = Some(choose(value, what, &DROPS)?),
        "TrailingDelimitersRule" => dialect.drops_trailing = choose(value, what, &DROPS)?,
        "EmptyLineRule" => options.empty_lines = choose(value, what, &EMPTY_LINES)?,
        "Encoding" => options.encoding = encoding_given(value)?,
        "Sheet" => options.sheet = if is_unset { None } else { Some(value.read(what)?) },
        "MissingRule" => options.missing_rule = choose(value, what, &FAULT_RULES)?,
        "ImportErrorRule" => options.error_rule = choose(value, what, &FAULT_RULES)?,
        "ExtraColumnsRule" => options.extra_columns = choose(value, what, &EXTRA_COLUMNS)?,
        "VariableNamingRule" => options.preserves_names = choose(value, what, &NAMING_RULES)?,
        "PreserveVariableNames" => options.preserves_names = value.read(what)?,
        "VariableNames" => rename(options, &value.read::<Vec<String>>(what)?)?,
        "VariableTypes" => retype(options, &value.read::<Vec<String>>(what)?)?,
        "SelectedVariableNames" => options.selected = Some(pick(options, value)?),
        "VariableOptions" => {
            let structs: Rc<Struct> = value.read(what)?;
            resize(options, structs.numel())?;
            options
                .variables
                .iter_mut()
                .enumerate()
                .try_for_each(|(at, own)| variable_settings::update(own, at, &structs))?;
        }
        "DataLines" | "DataLine" => options.rows = places::lines(value, what)?,
        "DataRange" => places::set_data_range(options, value)?,
        "VariableNamesLine" | "VariableNamesRange" => options.names = places::heading(value, what)?,
        "VariableUnitsLine" | "VariableUnitsRange" => options.units = places::heading(value, what)?,
        "VariableDescriptionsLine" | "VariableDescriptionsRange" => {
            options.descriptions = places::heading(value, what)?
        }
        "RowNamesColumn" | "RowNamesRange" => options.row_names_column = places::column(value, what)?,
        _ => return Ok(false),
    }
    Ok(true)
}

/// `None` where it is left to be found.
pub fn encoding_given(value: &Value) -> Result<Option<&'static encoding::Encoding>> {
    let name: String = if value.is_blank() { String::new() } else { value.read("'Encoding'")? };
    Some(name)
        .filter(|name| !["", "system"].contains(&name.as_str()))
        .map(|name| encoding::named(&name))
        .transpose()
}

fn delimiters(value: &Value) -> Result<Vec<String>> {
    let of_text = |text: &String| match text.to_lowercase().as_str() {
        "comma" => ",".into(),
        "space" => " ".into(),
        "tab" => "\t".into(),
        "semi" | "semicolon" => ";".into(),
        "bar" => "|".into(),
        _ => unescape(text),
    };
    let all: Vec<String> = value.read::<Vec<String>>("'Delimiter'")?.iter().map(of_text).collect();
    if all.is_empty() || all.iter().any(|own| own.is_empty() || own.contains('"')) {
        return Err(value.is_not("'Delimiter'", "text such as ',' or '\\t', or a list of such"));
    }
    Ok(all)
}

/// For an option that can only be what it already is.
fn check_among(value: &Value, what: &str, is_usual: impl Fn(&str) -> bool, expected: &str) -> Result<()> {
    let is_met = value.as_strings().is_some_and(|all| all.iter().all(|text| is_usual(&unescape(text))));
    if is_met { Ok(()) } else { Err(value.is_not(what, expected)) }
}

pub fn resize(options: &mut ImportOptions, count: usize) -> Result<()> {
    limits::room_for::<Variable>(count, 1)?;
    options.variables.resize(count, Variable::default());
    options.selected.iter_mut().for_each(|selected| selected.retain(|&at| at < count));
    Ok(())
}

fn rename(options: &mut ImportOptions, given: &[String]) -> Result<()> {
    if given.len() < options.variables.len() {
        let message = format!(
            "'VariableNames' has {} for {}",
            words::count(given.len(), "name"),
            words::count(options.variables.len(), "variable")
        );
        let error = Error::new("fts:file:option", message);
        return Err(error.hint(if given.len() == 1 {
            STRINGS_HINT
        } else {
            "'SelectedVariableNames' picks some of the variables"
        }));
    }
    resize(options, given.len())?;
    let names = of_headings(given, options.preserves_names);
    for ((variable, name), given) in options.variables.iter_mut().zip(names).zip(given) {
        if variable.name != *given {
            (variable.name, variable.heading, variable.is_renamed) = (name, given.clone(), true);
        }
    }
    Ok(())
}

fn retype(options: &mut ImportOptions, names: &[String]) -> Result<()> {
    let kinds: Vec<_> = names.iter().map(|name| kind_named(name)).collect::<Result<_>>()?;
    if kinds.len() > options.variables.len() && options.variables.iter().all(|own| own.name.is_empty()) {
        resize(options, kinds.len())?;
    }
    if kinds.len() != options.variables.len() {
        bail!(
            "fts:file:option",
            "'VariableTypes' has {} for {}",
            words::count(kinds.len(), "type"),
            words::count(options.variables.len(), "variable")
        );
    }
    options.variables.iter_mut().zip(kinds).for_each(|(variable, kind)| variable.set_kind(kind));
    Ok(())
}

/// The places of the variables that are given by name, by position or by a mask.
pub fn pick(options: &ImportOptions, selection: &Value) -> Result<Vec<usize>> {
    let names = options.variable_names();
    let unknown = |asked: String| {
        Error::new(
            "fts:file:noSuchPart",
            format!("there is no variable {asked}; the options have {}", words::quoted_list(&names, "and")),
        )
    };
    let of_name = |name: &String| {
        let by_heading = || options.variables.iter().position(|own| own.heading == *name);
        names.iter().position(|own| own == name).or_else(by_heading).ok_or_else(|| {
            let is_run_together = names.iter().any(|own| {
                name.strip_prefix(own).is_some_and(|rest| names.iter().any(|next| rest.starts_with(next)))
            });
            if is_run_together {
                unknown(quoted(name)).hint(STRINGS_HINT)
            } else {
                unknown(quoted(name)).suggest(name, &names)
            }
        })
    };
    let of_position = |&at: &f64| match at.fract() == 0.0 && (1.0..=names.len() as f64).contains(&at) {
        true => Ok(at as usize - 1),
        false => Err(unknown(Value::from(at).describe())),
    };
    match (selection.as_strings(), selection.as_vector()) {
        (Some(all), _) if all == [":"] => Ok((0..names.len()).collect()),
        (Some(all), _) => all.iter().map(of_name).collect(),
        (_, Some(mask)) if selection.is_logical() => (1..)
            .zip(mask.iter())
            .filter(|(_, x)| **x != 0.0)
            .map(|(at, _)| of_position(&f64::from(at)))
            .collect(),
        (_, Some(positions)) => positions.iter().map(of_position).collect(),
        _ => Err(selection.is_not("the selection", "names or positions of variables")),
    }
}
