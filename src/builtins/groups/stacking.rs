//! Between a long table, with a row for each name and group, and a wide one, with a variable for each name.

use std::rc::Rc;

use super::by_number::names_of;
use super::calls::{one_row_each, results_of};
use super::figures::by_column;
use super::grouping::groups_by;
use crate::base::{Error, Result, bail, limits, words};
use crate::builtins::take::keys::{key_at, other_than, picked_keys};
use crate::builtins::take::tables::{NAMING_RULE, NAMING_RULES, like, picked, valid_names};
use crate::builtins::take::time_scale::Scale;
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, many};
use crate::numeric::statistics::sum;
use crate::series::keys::{Groups, MissingKey};
use crate::value::{Array, Categorical, Table, Value, Variable};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("stack")
        .forms(&["[S, rows] = stack(T, vars)", "[S, rows] = stack(T, {vars1, vars2, ...})"])
        .help("Puts several variables into one, row by row, beside a categorical that says where each value came from.\n\
               With several lists of variables, each becomes one, and that indicator holds positions.")
        .example("Day = [1; 2]; GE = [10; 11]; F = [20; 21];\nstack(table(Day, GE, F), {'GE', 'F'}, 'NewDataVariableName', 'Px', 'IndexVariableName', 'Sym')")
        .options(&[
            Opt::new("ConstantVariables", "the variables that are repeated; all the others unless told"),
            Opt::new("NewDataVariableName", "a name for each stacked variable").alias("NewDataVariableNames"),
            Opt::new("IndexVariableName", "the name of the indicator"),
        ])
        .run(stack),
    Builtin::new("unstack")
        .forms(&["[U, rows] = unstack(T, vars, indicator)"])
        .help("Spreads each of vars over a variable for each value of the indicator, with a row for each group.\n\
               The groups are by all other variables, or by a timetable's times, in order of appearance. A row with a missing key or indicator is left out.\n\
               Numbers that meet in one place are added, and other values must be equal. A place that none reaches is missing.")
        .example("Day = [1; 1; 2]; Sym = {'GE'; 'F'; 'F'}; Px = [10; 20; 21];\nunstack(table(Day, Sym, Px), 'Px', 'Sym')")
        .options(&[
            Opt::new("GroupingVariables", "the keys of the groups"),
            Opt::new("ConstantVariables", "variables that are taken from the first row of each group"),
            Opt::new("AggregationFunction", "what makes one value of those in a place, or of none"),
            Opt::new("NewDataVariableNames", "a name for each new variable"),
            NAMING_RULE.default_word("modify"),
        ])
        .run(unstack),
];

fn rename(variables: &mut [Variable], options: &Options, option: &str) -> Result<()> {
    let Some(names) = options.get::<Vec<String>>(option)? else {
        Variable::make_distinct(variables);
        return Ok(());
    };
    if names.len() != variables.len() {
        bail!(
            "fts:table:size",
            "'{option}' needs {}, but has {}",
            words::count(variables.len(), "name"),
            names.len()
        );
    }
    variables.iter_mut().zip(names).for_each(|(own, name)| own.name = name.into());
    Ok(())
}

fn stack(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (given, index): (Value, Value) = (args.take("T")?, args.take("vars")?);
    let (table, options): (Rc<Table>, _) = (given.read("T")?, args.options()?);
    let lists = match &index {
        Value::Cell(lists) if !index.holds_text() => {
            lists.iter().map(|list| picked(interp, &table, list)).collect::<Result<_>>()?
        }
        _ => vec![picked(interp, &table, &index)?],
    };
    let (count, height) = (lists[0].len(), table.height());
    if count == 0 || lists.iter().any(|list| list.len() != count) {
        return Err(index.is_not("vars", "some variables, or lists of equally many"));
    }
    let constants = match options.given("ConstantVariables") {
        Some(index) => {
            picked_keys(interp, &table, index)?.into_iter().filter(|&at| at < table.width()).collect()
        }
        None => table.others(&lists.concat()),
    };

    let rows = Array::generate((height.saturating_mul(count), 1).into(), |at| at / count)?;
    let mut data = Vec::new();
    for list in &lists {
        let parts = Vec::from_iter(list.iter().map(|&at| &table.variables()[at]));
        let piled = piled(&parts)?
            .take_rows(&Vec::from_iter((0..rows.len()).map(|at| at % count * height + at / count)))?;
        let name = Vec::from_iter(parts.iter().map(|own| &*own.name)).join("_");
        data.push(Variable { name: name.into(), ..parts[0].with_values(piled) });
    }
    rename(&mut data, &options, "NewDataVariableName")?;

    let which = Array::generate(rows.shape().clone(), |at| at % count)?;
    let mut indicator = [match &data[..] {
        [only] => {
            let names = lists[0].iter().map(|&at| table.variables()[at].name.clone()).collect();
            Variable::new(
                format!("{}_Indicator", only.name),
                Categorical::new(&which.map(|&nth| Some(nth)), names, false)?,
            )
        }
        _ => Variable::new("Indicator", Value::position_column(which.iter().map(|&nth| lists[0][nth]))),
    }];
    rename(&mut indicator, &options, "IndexVariableName")?;

    let repeated = table.only(&constants)?.take(&rows)?;
    let long = repeated.with_variables([repeated.variables(), &indicator, &data].concat())?;
    many([like(&given, long), Value::position_column(rows.iter().copied())])
}

/// One variable above another.
fn piled(parts: &[&Variable]) -> Result<Value> {
    match parts {
        [only] => Ok(only.values.clone()),
        _ => {
            let (upper, lower) = parts.split_at(parts.len() / 2);
            piled(upper)?.pooled_with(&piled(lower)?).map_err(|error| match error.id() {
                "fts:sort:incomparable" => {
                    let message = format!(
                        "variables '{}' and '{}' differ in class or width, and cannot be stacked",
                        upper[0].name, lower[0].name
                    );
                    Error::new("MATLAB:catenate:badClass", message)
                }
                _ => error,
            })
        }
    }
}

fn unstack(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given: Value = args.take("T")?;
    let table: Rc<Table> = given.read("T")?;
    let data = picked(interp, &table, &args.take("vars")?)?;
    let index: Value = args.take("indicator")?;
    let &[indicator] = &picked(interp, &table, &index)?[..] else {
        return Err(index.is_not("indicator", "one variable"));
    };
    let options = args.options()?;
    args.finish()?;
    let mut listed = |name| options.given(name).map(|index| picked_keys(interp, &table, index)).transpose();
    let constants = listed("ConstantVariables")?.unwrap_or_default();
    let keys = listed("GroupingVariables")?.unwrap_or_else(|| match table.times() {
        Some(_) if !constants.contains(&table.width()) => vec![table.width()],
        Some(_) => Vec::new(),
        None => other_than(&table, &[&data[..], &constants, &[indicator]].concat()),
    });

    let by = |positions: &[usize]| {
        groups_by(
            &Vec::from_iter(positions.iter().map(|&at| key_at(&table, at))),
            table.height(),
            MissingKey::LeftOut,
        )
    };
    let (groups, levels) = (by(&keys)?.by_appearance()?, by(&[indicator])?);
    let height = groups.count();
    limits::room_for::<[f64; 4]>(height, levels.count().saturating_mul(data.len().max(1)))?;
    let places = groups
        .numbers()
        .into_iter()
        .zip(levels.numbers())
        .map(|(group, level)| Some(level? * height + group?));
    let places = Groups::numbered(&Vec::from_iter(places), height * levels.count())?;

    let mut names = names_of(&table.variables()[indicator].values.take_rows(&levels.firsts())?)?;
    if !options.chosen("VariableNamingRule", &NAMING_RULES)? {
        names = valid_names(names.iter().map(String::as_str));
    }
    let mut spread = Vec::new();
    for own in data.iter().map(|&at| &table.variables()[at]) {
        let all = match options.get::<Value>("AggregationFunction")? {
            Some(function) => results_of(interp, &function, std::slice::from_ref(&own.values), &places)
                .and_then(|all| one_row_each(&all)),
            None => gathered(&own.values, &places),
        };
        let all = all.map_err(own.blamed())?;
        for (level, name) in names.iter().enumerate() {
            let name = if data.len() == 1 { name.clone() } else { format!("{}_{name}", own.name) };
            let values = all.take_rows(&Vec::from_iter(level * height..(level + 1) * height))?;
            spread.push(Variable { name: name.into(), ..own.with_values(values) });
        }
    }
    rename(&mut spread, &options, "NewDataVariableNames")?;

    let (shown, firsts) = (
        Vec::from_iter([keys, constants].concat().into_iter().filter(|&at| at < table.width())),
        groups.firsts(),
    );
    let wide = table.only(&shown)?.take(&firsts)?;
    let mut variables = [wide.variables(), &spread].concat();
    Variable::make_distinct(&mut variables);
    many([like(&given, wide.with_variables(variables)?), Value::position_column(firsts)])
}

/// A row for each place: the sum of its numbers or durations, or its one value of another class.
fn gathered(values: &Value, places: &Groups) -> Result<Value> {
    let total = |own: &[f64]| Ok(if own.is_empty() { f64::NAN } else { sum(own) });
    match (values.class(), Scale::of(values)) {
        ("double", _) => return Ok(by_column(&values.read("the data")?, places, total)?.into()),
        ("duration", Some(scale)) => {
            return scale.times(&gathered(&scale.numbers(values, "the data")?, places)?);
        }
        _ => {}
    }
    if places.iter().any(|rows| rows.len() > 1) {
        let kinds =
            Groups::of(values.height(), &values.key_columns("the data")?, MissingKey::Together)?.numbers();
        let clash = |rows: &[usize]| {
            rows.iter().find(|&&row| kinds[row] != kinds[rows[0]]).map(|&row| (rows[0], row))
        };
        if let Some((first, second)) = places.iter().find_map(clash) {
            let message =
                format!("rows {} and {} go to one place, and their values differ", first + 1, second + 1);
            return Err(Error::new("fts:group:clash", message)
                .hint("'AggregationFunction' says how to make one of them"));
        }
    }
    values.take_rows_or_missing(&Vec::from_iter(places.iter().map(|rows| rows.first().copied())))
}
