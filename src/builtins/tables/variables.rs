//! Adding, moving, renaming, converting, splitting and removing a table's variables.

use std::rc::Rc;

use crate::base::{Result, bail, names};
use crate::builtins::take::tables::{like, numbered, picked, take_variables};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::series::align;
use crate::value::{Labels, Matrix, Table, Value, Variable, VariableType};

const PLACE: &[Opt] = &[
    Opt::new("Before", "the variable that they go before"),
    Opt::new("After", "the variable that they go after; with neither, they go last"),
];
const NEW_NAMES: &[Opt] = &[Opt::new("NewVariableNames", "a name for each new variable")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("addvars")
        .forms(&["U = addvars(T, var1, var2, ...)"])
        .help("A table with more variables, named as table names them.")
        .example("Mid = [1.5; 3.5]; addvars(table([1; 3], [2; 4]), Mid, 'After', 1)")
        .options(PLACE)
        .options(NEW_NAMES)
        .reads_names()
        .takes_nd()
        .run(|interp, args| changed(interp, args, addvars)),
    Builtin::new("movevars")
        .forms(&["U = movevars(T, vars, 'Before', var)", "U = movevars(T, vars, 'After', var)"])
        .help("A table with some variables in another place.")
        .example("movevars(table(1, 2, 3), 'Var3', 'Before', 1)")
        .options(PLACE)
        .run(|interp, args| {
            changed(interp, args, |_, table, args| {
                let moved = table.pick(&args.take("vars")?)?;
                let place = place(table, &args.options()?)?;
                let (before, after): (Vec<_>, _) = table.others(&moved).into_iter().partition(|&at| at < place);
                table.only(&[before, distinct(moved)?, after].concat())
            })
        }),
    Builtin::new("removevars")
        .forms(&["U = removevars(T, vars)"])
        .help("A table without some variables.")
        .example("removevars(table(1, 2, 3), {'Var1', 'Var3'})")
        .run(|interp, args| changed(interp, args, |_, table, args| table.without(&table.pick(&args.take("vars")?)?))),
    Builtin::new("renamevars")
        .forms(&["U = renamevars(T, vars, names)"])
        .help("A table with new names for some variables.")
        .example("renamevars(table(1, 2), {'Var1', 'Var2'}, {'Bid', 'Ask'})")
        .run(|interp, args| changed(interp, args, renamevars)),
    Builtin::new("convertvars")
        .forms(&["U = convertvars(T, vars, class)", "U = convertvars(T, vars, function)"])
        .help("A table with some variables passed through a function, such as a class's.\nvars may be a test, such as @iscell.")
        .example("convertvars(table([1; 0]), 1, 'logical')")
        .run(|interp, args| changed(interp, args, convertvars)),
    Builtin::new("splitvars")
        .forms(&["U = splitvars(T)", "U = splitvars(T, vars)"])
        .help("A table in which each column of a wide variable, or each variable of an inner table, stands alone.")
        .example("Range = [9 11; 19 22]; splitvars(table(Range), 'Range', 'NewVariableNames', {'Low', 'High'})")
        .options(NEW_NAMES)
        .run(|interp, args| changed(interp, args, splitvars)),
    Builtin::new("mergevars")
        .forms(&["U = mergevars(T, vars)"])
        .help("A table in which some variables are the columns of one.")
        .example("mergevars(table(1, 2, 3), [2 3], 'NewVariableName', 'Range')")
        .options(&[
            Opt::new("NewVariableName", "its name"),
            Opt::new("MergeAsTable", "whether it is an inner table").default_truth(false),
        ])
        .run(|interp, args| changed(interp, args, mergevars)),
    Builtin::new("vartype")
        .forms(&["index = vartype(class)"])
        .help("An index for all of a table's variables of one class, or 'numeric' or 'cellstr'.")
        .example("T = table({'GE'; 'F'}, [5; 7]); T(:, vartype('numeric'))")
        .run(|_, args| one(Value::object(VariableType(args.take::<String>("class")?.into())))),
];

fn changed(
    interp: &mut Interpreter,
    args: &mut Args,
    change: fn(&mut Interpreter, &Table, &mut Args) -> Result<Table>,
) -> Result<Outputs> {
    let given: Value = args.take("T")?;
    one(like(&given, change(interp, &*given.read::<Rc<Table>>("T")?, args)?))
}

/// How many variables stand before the place that `PLACE` names.
fn place(table: &Table, options: &Options) -> Result<usize> {
    let (name, index, offset) = match (options.get::<Value>("Before")?, options.get::<Value>("After")?) {
        (None, None) => return Ok(table.width()),
        (Some(index), None) => ("'Before'", index, 0),
        (None, Some(index)) => ("'After'", index, 1),
        _ => bail!("fts:argument:extra", "give 'Before' or 'After', not both"),
    };
    match (index.as_number(), offset) {
        (Some(0.0), 1) => return Ok(0),
        (Some(position), 0) if position == (table.width() + 1) as f64 => return Ok(table.width()),
        _ => {}
    }
    match table.pick(&index)?[..] {
        [at] => Ok(at + offset),
        _ => Err(index.is_not(name, "one variable")),
    }
}

fn distinct(positions: Vec<usize>) -> Result<Vec<usize>> {
    let mut sorted = positions.clone();
    sorted.sort_unstable();
    match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => bail!("fts:table:duplicateName", "variable {} is named twice", pair[0] + 1),
        None => Ok(positions),
    }
}

fn rename(variables: &mut [Variable], names: Vec<String>) -> Result<()> {
    if names.len() != variables.len() {
        bail!("fts:table:size", "{} variables need as many names, not {}", variables.len(), names.len());
    }
    variables.iter_mut().zip(names).for_each(|(own, name)| own.name = name.into());
    Ok(())
}

/// Numbers any name that is `taken`.
fn free_names(variables: &mut [Variable], taken: &Table) -> Result<()> {
    let mut own = Vec::from_iter(variables.iter().map(|own| own.name.to_string()));
    names::make_distinct(&mut own, &Vec::from_iter(taken.names().map(str::to_owned)), "_");
    rename(variables, own)
}

fn addvars(_: &mut Interpreter, table: &Table, args: &mut Args) -> Result<Table> {
    let (added, options) = take_variables(args, 1)?;
    let place = place(table, &options)?;
    let added = added.into_iter().map(|own| on_rows_of(table, own)).collect::<Result<_>>()?;
    let mut added = numbered(added, place);
    match options.get("NewVariableNames")? {
        Some(names) => rename(&mut added, names)?,
        None => free_names(&mut added, table)?,
    }
    let mut table = table.clone();
    if let Some(first) = added.first().filter(|_| table.is_blank()) {
        table.grow_to(first.values.height())?;
    }
    table.with_variables([&table.variables()[..place], &added, &table.variables()[place..]].concat())
}

/// A series gives its numbers, paired by time.
fn on_rows_of(table: &Table, added: Variable) -> Result<Variable> {
    let (Value::Series(series), Some(_)) = (&added.values, table.times()) else {
        return Ok(added);
    };
    let rows = align::paired_rows(series.index(), table.only(&[])?.to_series()?.index())?;
    if !rows.is_empty() && rows.iter().all(Option::is_none) {
        bail!("fts:series:differentDates", "the two series have no date in common");
    }
    Ok(added.with_values(Value::from(Matrix::of_series(series)?).take_rows_or_missing(&rows)?))
}

fn renamevars(_: &mut Interpreter, table: &Table, args: &mut Args) -> Result<Table> {
    let positions = distinct(table.pick(&args.take("vars")?)?)?;
    let mut picked = table.only(&positions)?.variables().to_vec();
    rename(&mut picked, args.take("names")?)?;
    let mut all = table.variables().to_vec();
    positions.into_iter().zip(picked).for_each(|(at, own)| all[at] = own);
    table.with_variables(all)
}

fn convertvars(interp: &mut Interpreter, table: &Table, args: &mut Args) -> Result<Table> {
    let index: Value = args.take("vars")?;
    let positions = picked(interp, table, &index)?;
    let function = match args.take::<Value>("class")? {
        class if class.as_string().is_some_and(|class| class == "cell") => "num2cell".into(),
        function => function,
    };
    args.finish()?;
    let mut all = table.variables().to_vec();
    for at in distinct(positions)? {
        let own = &table.variables()[at];
        all[at].values =
            interp.call(&function, vec![own.values.clone()], 1).map_err(own.blamed())?.swap_remove(0);
    }
    table.with_variables(all)
}

fn splitvars(_: &mut Interpreter, table: &Table, args: &mut Args) -> Result<Table> {
    let options = args.options_after(1)?;
    let positions = match args.optional::<Value>("vars")? {
        Some(index) => distinct(table.pick(&index)?)?,
        None => {
            let is_wide = |values: &Value| {
                values.as_table().is_some() || values.shape()[1] > 1 && values.class() != "char"
            };
            (0..table.width()).filter(|&at| is_wide(&table.variables()[at].values)).collect()
        }
    };
    let mut names = match options.get::<Value>("NewVariableNames")? {
        None => Vec::new(),
        Some(Value::Cell(lists)) if positions.len() > 1 => lists.to_vec(),
        Some(list) => vec![list],
    };
    if !names.is_empty() && names.len() != positions.len() {
        bail!(
            "fts:table:size",
            "'NewVariableNames' needs a list of names for each of the {} variables",
            positions.len()
        );
    }
    let (unsplit, mut all) =
        (table.without(&positions)?, Vec::from_iter(table.variables().iter().map(|own| vec![own.clone()])));
    for &at in positions.iter().rev() {
        all[at] = parts(&table.variables()[at])?;
        match names.pop() {
            Some(list) => rename(&mut all[at], list.read("'NewVariableNames'")?)?,
            None => free_names(&mut all[at], &unsplit)?,
        }
    }
    table.with_variables(all.concat())
}

fn parts(whole: &Variable) -> Result<Vec<Variable>> {
    let part = |col: usize| {
        let name = format!("{}_{}", whole.name, col + 1).into();
        Ok(Variable { name, ..whole.with_values(whole.values.columns_at(col..col + 1)?) })
    };
    match (&whole.values, whole.values.rows_cols().1) {
        (Value::Table(inner), _) => Ok(inner.variables().to_vec()),
        (values, _) if values.is_nd() => {
            Err(values.is_not(&format!("variable '{}'", whole.name), "of two dimensions"))
        }
        (_, 1) => Ok(vec![whole.clone()]),
        (_, cols) => (0..cols).map(part).collect(),
    }
}

fn mergevars(_: &mut Interpreter, table: &Table, args: &mut Args) -> Result<Table> {
    let index: Value = args.take("vars")?;
    let (positions, options) = (distinct(table.pick(&index)?)?, args.options()?);
    let Some(&first) = positions.first() else {
        return Ok(table.clone());
    };
    let parts = table.only(&positions)?;
    let values = match options.value("MergeAsTable")? {
        true => Table::new(parts.variables().to_vec(), Labels::None)?.into(),
        false => parts.to_array()?,
    };
    let rest = table.without(&positions)?;
    let place = table.others(&positions).partition_point(|&at| at < first);
    let mut merged = [Variable::new(Variable::default_name(place), values)];
    match options.get("NewVariableName")? {
        Some(name) => rename(&mut merged, name)?,
        None => free_names(&mut merged, &rest)?,
    }
    table.with_variables([&rest.variables()[..place], &merged, &rest.variables()[place..]].concat())
}
