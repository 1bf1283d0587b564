//! A table as an array, cells or structs, and turned on its side.

use std::rc::Rc;

use crate::base::Result;
use crate::builtins::take::tables::{NAMING_RULE, NAMING_RULES, columns_of, valid_names};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, one};
use crate::value::{Array, Labels, Struct, Table, Value, Variable};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("table2array")
        .forms(&["A = table2array(T)"])
        .help("The variables side by side, as T{:, :} gives them.\nThey must be of classes that can share an array.")
        .example("table2array(table([1; 2], [3; 4]))")
        .run(|_, args| one(args.take::<Rc<Table>>("T")?.to_array()?)),
    Builtin::new("table2cell")
        .forms(&["C = table2cell(T)"])
        .help("A cell for each row of each variable.")
        .example("table2cell(table({'GE'; 'F'}, [5; 7]))")
        .run(|_, args| one(cells(&*args.take::<Rc<Table>>("T")?)?)),
    Builtin::new("table2struct")
        .forms(&["S = table2struct(T)"])
        .help("A struct for each row, with a field for each variable.")
        .example("S = table2struct(table({'GE'; 'F'}, [5; 7], 'VariableNames', {'Symbol', 'Quantity'})); S(2)")
        .options(&[Opt::new("ToScalar", "one struct, whose fields are the whole variables").default_truth(false)])
        .run(table2struct),
    Builtin::new("rows2vars")
        .forms(&["U = rows2vars(T)"])
        .help(
            "Turns a table on its side: a variable for each row.\n\
             The first, OriginalVariableNames, lists the old names. Mixed classes go in cells.",
        )
        .example("rows2vars(table([1; 2], [3; 4], 'VariableNames', {'Mean', 'Std'}, 'RowNames', {'GE', 'F'}))")
        .options(&[
            Opt::new("VariableNamesSource", "the variable that names the new ones, in place of the row labels"),
            Opt::new("DataVariables", "the variables to turn"),
            NAMING_RULE.default_word("modify"),
        ])
        .run(rows2vars),
];

/// A cell for each row of one variable. A column of cells is that already.
fn row_cells(values: &Value) -> Result<Array<Value>> {
    match values {
        Value::Cell(items) if items.cols() == 1 => Ok((**items).clone()),
        _ => Array::try_generate((values.height(), 1).into(), |row| values.take_rows(&[row])),
    }
}

fn cells(table: &Table) -> Result<Array<Value>> {
    let columns = table.variables().iter().map(|own| row_cells(&own.values)).collect::<Result<Vec<_>>>()?;
    Array::from_fn(table.height(), table.width(), |row, col| columns[col][row].clone())
}

fn table2struct(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let table: Rc<Table> = args.take("T")?;
    let fields = valid_names(table.names()).into_iter().zip(table.variables());
    if args.options()?.value("ToScalar")? {
        return one(Struct::scalar(fields.map(|(name, own)| (name, own.values.clone()))));
    }
    let mut rows = Struct::without_fields((table.height(), 1))?;
    for (name, own) in fields {
        rows.set_field(&name, row_cells(&own.values)?)?;
    }
    one(rows)
}

fn rows2vars(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    const FIRST: &str = "OriginalVariableNames";
    let table: Rc<Table> = args.take("T")?;
    let options = args.options()?;
    let source = options.get::<Value>("VariableNamesSource")?;
    let source_at = source.as_ref().map_or(Ok(Vec::new()), |source| table.pick(source))?;
    let labels = match (&source, &source_at[..]) {
        (None, _) => table.labels().to_value(),
        (_, &[at]) => table.variables()[at].values.clone(),
        (Some(source), _) => return Err(source.is_not("'VariableNamesSource'", "one variable")),
    };
    let mut turned = table.pick(&options.get("DataVariables")?.unwrap_or(":".into()))?;
    turned.retain(|at| !source_at.contains(at));
    let data = table.only(&turned)?;
    if let Some(wide) = data.variables().iter().find(|own| own.values.rows_cols().1 != 1) {
        return Err(wide
            .values
            .is_not(&format!("variable '{}'", wide.name), "one column")
            .hint("splitvars parts it"));
    }
    let array = data.to_array().or_else(|_| cells(&data).map(Value::from))?;
    let mut variables = columns_of(&array.transposed()?, None)?;
    if !labels.is_empty() {
        let texts = labels.to_strings("the new names")?;
        let texts = texts.iter().map(|text| text.text().filter(|text| !text.is_empty()).unwrap_or("Var"));
        let modifies = !options.chosen("VariableNamingRule", &NAMING_RULES)?;
        let names = if modifies { valid_names(texts) } else { texts.map(str::to_owned).collect() };
        variables.iter_mut().zip(names).for_each(|(own, name)| own.name = name.into());
    }
    variables.insert(0, Variable::new(FIRST, Value::string_column(data.names())));
    Variable::make_distinct(&mut variables);
    one(Table::new(variables, Labels::None)?)
}
