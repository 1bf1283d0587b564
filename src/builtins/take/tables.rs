//! What the functions that make tables and timetables have in common.

use std::rc::Rc;

use crate::base::{Error, Result, bail, names};
use crate::eval::{Args, Interpreter, Opt, Options};
use crate::value::{Array, Coded, Labels, Meaning, Str, Struct, Table, Value, Variable, Vector};

pub const NAMES: &[Opt] = &[
    Opt::new("VariableNames", "a name for each variable"),
    Opt::new("DimensionNames", "what the row labels, and all the variables together, are called"),
];
/// Whether each keeps names as they are.
pub const NAMING_RULES: [(&str, bool); 2] = [("modify", false), ("preserve", true)];
pub const NAMING_RULE: Opt =
    Opt::new("VariableNamingRule", "whether names are made valid").choices(&NAMING_RULES);
pub const ROW_NAMES: &[Opt] = &[Opt::new("RowNames", "a name for each row")];
pub const PREALLOCATION: &[Opt] = &[
    Opt::new("Size", "[rows variables], in place of any data"),
    Opt::new("VariableTypes", "with 'Size', the class of each variable, or 'cellstr' or 'doublenan'"),
];

/// The result of a function of timetables: a series where `given` was one and a series can hold it.
/// It keeps the frequency, so a caller that changes the spacing of the rows sets that.
pub fn like(given: &Value, result: Table) -> Value {
    match (given, result.times()) {
        (Value::Series(original), Some(_)) if let Ok(mut series) = result.to_series() => {
            series.freq = original.freq;
            series.into()
        }
        _ => result.into(),
    }
}

/// For a function of arrays and tables, to which a series is a timetable.
pub fn tabulated(given: &Value) -> Result<Value> {
    if matches!(given, Value::Series(_)) { given.read("A").map(Value::Table) } else { Ok(given.clone()) }
}

/// As `like`, for a result of any class.
pub fn in_class_of(given: &Value, result: Value) -> Value {
    if let Value::Table(table) = result { like(given, Rc::unwrap_or_clone(table)) } else { result }
}

/// Takes all the arguments: data, then options. A variable is named after the caller's variable, if
/// it was written as just that, and else has an empty name for `numbered` to fill. `taken` is how
/// many arguments went before.
pub fn take_variables(args: &mut Args, taken: usize) -> Result<(Vec<Variable>, Options<'static>)> {
    // A string may be data whatever it spells, but a row of char is an option's name.
    let is_name = |value: &Value| value.class() == "char" && value.is_word();
    let data = args.remaining().iter().position(is_name).unwrap_or(args.remaining().len());
    let options = args.options_after(data)?;
    if let Some(word) = args.remaining().iter().find(|value| is_name(value)).cloned() {
        args.replace(vec![word]);
        args.finish().map_err(|error| error.hint("text for one row goes in a cell, as in {'IBM'}"))?;
    }
    let values = args.rest().into_iter().enumerate();
    let named =
        values.map(|(at, values)| Variable::new(args.variable(taken + at).unwrap_or_default(), values));
    Ok((named.collect(), options))
}

/// Gives those with no name `Var1`, `Var2` and so on, counting from the position `first`.
pub fn numbered(mut variables: Vec<Variable>, first: usize) -> Vec<Variable> {
    for (at, own) in variables.iter_mut().enumerate().filter(|(_, own)| own.name.is_empty()) {
        own.name = Variable::default_name(first + at).into();
    }
    Variable::make_distinct(&mut variables);
    variables
}

/// A variable for each column of an array, named after the caller's variable where there is one.
pub fn columns_of(array: &Value, stem: Option<&str>) -> Result<Vec<Variable>> {
    if !array.is_array() || array.is_nd() {
        return Err(array.is_not("what becomes a table", "an array of two dimensions"));
    }
    let cols = array.rows_cols().1;
    let variable = |col: usize| {
        let name = match stem {
            Some(stem) if cols == 1 => stem.to_owned(),
            _ => format!("{}{}", stem.unwrap_or("Var"), col + 1),
        };
        Ok(Variable::new(name, array.columns_at(col..col + 1)?))
    };
    Ok(Array::try_generate((cols, 1).into(), variable)?.into_vec())
}

/// The height and the variables that `PREALLOCATION` asks for, if it does.
pub fn preallocated(options: &Options) -> Result<Option<(usize, Vec<Variable>)>> {
    let types: Option<Vec<String>> = options.get("VariableTypes")?;
    let Some(Vector(size)) = options.get("Size")? else {
        return match types {
            Some(_) => bail!("fts:argument:missing", "'VariableTypes' goes with 'Size'"),
            None => Ok(None),
        };
    };
    let &[height, width] = &size[..] else {
        return Err(options.value::<Value>("Size")?.is_not("'Size'", "[rows variables]"));
    };
    let count = |x: f64| Value::from(x).read::<usize>("'Size'");
    let (height, width) = (count(height)?, count(width)?);
    let types = types.unwrap_or_default();
    if types.len() != width {
        bail!(
            "fts:table:size",
            "'VariableTypes' needs a class for each of the {width} variables, but has {}",
            types.len()
        );
    }
    let variables = types.iter().map(|class| Ok(Variable::new("", blank_column(class, height)?)));
    Ok(Some((height, numbered(variables.collect::<Result<_>>()?, 0))))
}

fn blank_column(class: &str, height: usize) -> Result<Value> {
    let coded = |meaning| Value::from(Coded { codes: Array::new(0, 1, Vec::new()), meaning });
    let mut column: Value = match class {
        "doublenan" | "doubleNaN" | "singlenan" | "singleNaN" => Array::filled((height, 1), f64::NAN)?.into(),
        "cellstr" | "char" => Array::filled((height, 1), Value::from(""))?.into(),
        "cell" => Array::filled((height, 1), Value::empty())?.into(),
        "logical" => Array::filled((height, 1), false)?.into(),
        "string" => Array::filled((height, 1), Str::MISSING)?.into(),
        "struct" => Struct::without_fields((height, 1))?.into(),
        "categorical" => coded(Meaning::Categorical(Default::default())),
        "datetime" => coded(Coded::datetimes(&Array::empty()).meaning),
        "duration" => coded(Coded::durations(&Array::empty(), "hh:mm:ss").meaning),
        "calendarDuration" => coded(Meaning::Calendar { spans: Default::default(), format: "ymdt".into() }),
        _ if super::classes::NUMBER_CLASSES.iter().any(|(name, _)| *name == class) => {
            Array::filled((height, 1), 0.0)?.into()
        }
        _ => {
            let known =
                ["double", "logical", "string", "cellstr", "cell", "datetime", "duration", "categorical"];
            return Err(Error::unknown_option(class, &known));
        }
    };
    column.grow_rows(height).map(|()| column)
}

/// A table of `variables`, with the options `NAMES` and, where declared, `ROW_NAMES`.
pub fn assembled(mut variables: Vec<Variable>, labels: Labels, options: &Options) -> Result<Table> {
    if let Some(names) = options.get::<Vec<String>>("VariableNames")? {
        if names.len() != variables.len() {
            let (has, needs) = (names.len(), variables.len());
            bail!(
                "fts:table:size",
                "'VariableNames' needs a name for each of the {needs} variables, but has {has}"
            );
        }
        variables.iter_mut().zip(names).for_each(|(own, name)| own.name = name.into());
    }
    let mut table = Table::new(variables, labels)?;
    for name in ["RowNames", "DimensionNames"] {
        if let Some(value) = options.get(name)? {
            table = table.with_property(name, &value)?;
        }
    }
    Ok(table)
}

/// As `Table::pick`, where `index` may also be a test of a variable, such as `@isnumeric`.
pub fn picked(interp: &mut Interpreter, table: &Table, index: &Value) -> Result<Vec<usize>> {
    if !matches!(index, Value::Function(_)) {
        return table.pick(index);
    }
    let mut positions = Vec::new();
    for (at, own) in table.variables().iter().enumerate() {
        if interp.call(index, vec![own.values.clone()], 1)?[0].read("what the test of a variable gives")? {
            positions.push(at);
        }
    }
    Ok(positions)
}

/// Valid and distinct names for fields or variables.
pub fn valid_names<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut valid = Vec::from_iter(texts.map(|text| names::valid_name(text, "x", |name, _| name.push('_'))));
    names::make_distinct(&mut valid, &[], "_");
    valid
}
