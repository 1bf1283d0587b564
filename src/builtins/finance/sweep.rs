//! `sweep`: a function over every combination of its parameters.

use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::base::{Error, Result, bail, limits, names, words};
use crate::builtins::take::backtest::Backtest;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::formats::progress::Progress;
use crate::value::display::{Style, brief};
use crate::value::{Array, Labels, Matrix, Table, Value, Variable};

/// A sweep that is over sooner shows no bar.
const QUIET_START: Duration = Duration::from_millis(500);

pub const SWEEP: Builtin = Builtin::new("sweep")
    .forms(&["T = sweep(@f, values1, values2, ...)"])
    .help("Run a backtest, or any function, for every combination of its parameters: a grid search.\n\
           The table has a row a combination, the last parameter varying fastest. It holds the parameters under their\n\
           own names, then the Stats of the backtest that f gives, or Value where f gives a number, or the variables\n\
           of a one-row table of numbers such as perfstats gives.\n\
           Each list of values is a vector or a cell array. The best row of a sweep flatters its rule, having been\n\
           picked with hindsight: test it on dates that the sweep did not see.")
    .example("load ibm\nrun = @(n, stop) backtest(ibm, @(p) p.Close > tsmovavg(p.Close, 's', n), StopLoss=stop);\n\
              T = sweep(run, [50 200], [0.05 0.1]);\nT(:, {'n', 'stop', 'CAGR', 'Sharpe'})")
    .run(sweep);

struct Parameter {
    name: String,
    /// An array of any class.
    values: Value,
    /// The rows from one of its values to the next.
    stride: usize,
}

impl Parameter {
    fn position(&self, row: usize) -> usize {
        row / self.stride % self.values.numel()
    }

    fn argument(&self, row: usize) -> Result<Value> {
        match &self.values {
            Value::Cell(items) => Ok(items[self.position(row)].clone()),
            values => values.gather(&Array::scalar(self.position(row))),
        }
    }
}

fn sweep(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let handle = interp.handle_for(&args.take("f")?)?;
    let lists = [vec![args.take("values1")?], args.rest()].concat();
    let (parameters, rows) = take_parameters(Interpreter::parameter_names(&handle), lists)?;
    let function = Value::Function(handle);

    let (started, mut progress) = (Instant::now(), None);
    let mut results = Results::default();
    for row in 0..rows {
        let arguments = parameters.iter().map(|own| own.argument(row)).collect::<Result<Vec<_>>>()?;
        let outputs = interp.call(&function, arguments.clone(), 1);
        outputs
            .and_then(|outputs| results.add(&outputs[0]))
            .map_err(|error| at(error, &parameters, &arguments))?;

        if started.elapsed() > QUIET_START {
            progress.get_or_insert_with(|| Progress::shown("sweep", rows)).reach(row + 1)?;
        }
    }

    // A parameter gives way to a statistic of its name, as `Trades_1`.
    let mut own_names: Vec<String> = parameters.iter().map(|own| own.name.clone()).collect();
    names::make_distinct(
        &mut own_names,
        &Vec::from_iter(results.names.iter().map(|name| name.to_string())),
        "_",
    );
    let mut variables = Vec::new();
    for (name, own) in own_names.into_iter().zip(&parameters) {
        let positions = Array::generate((rows, 1).into(), |row| own.position(row))?;
        variables.push(Variable::new(name, own.values.gather(&positions)?));
    }
    let measures = results.names.into_iter().zip(results.columns);
    variables.extend(measures.map(|(name, values)| Variable::new(name, Matrix::column(values))));
    one(Table::new(variables, Labels::None)?)
}

/// The parameters, and the number of their combinations.
fn take_parameters(names: Vec<Option<Rc<str>>>, lists: Vec<Value>) -> Result<(Vec<Parameter>, usize)> {
    let (mut parameters, mut rows) = (Vec::new(), 1_usize);
    for (at, list) in lists.into_iter().enumerate().rev() {
        let name = names
            .get(at)
            .cloned()
            .flatten()
            .map_or_else(|| Variable::default_name(at), |own| own.to_string());
        let values = if list.is_word() && !list.is_empty() { Array::scalar(list).into() } else { list };

        let (height, width) = values.rows_cols();
        if !values.is_array() || matches!(values, Value::Text(_)) || height.min(width) != 1 {
            let what = format!("the values of '{name}'");
            return Err(values.is_not(&what, "a vector or a cell array, with at least one element"));
        }
        let stride = rows;
        rows = rows.saturating_mul(values.numel());
        parameters.push(Parameter { name, values, stride });
    }

    limits::room_for::<f64>(rows, parameters.len() + 16)?;
    parameters.reverse();
    Ok((parameters, rows))
}

/// Puts "at fast = 10, slow = 50" before the message.
fn at(error: Error, parameters: &[Parameter], arguments: &[Value]) -> Error {
    if error.stop_reason().is_some() {
        return error;
    }
    let setting = |(own, value): (&Parameter, &Value)| match value {
        Value::Number(_) => format!("{} = {}", own.name, value.describe()),
        _ => format!("{} = {}", own.name, brief(value, Style::default())),
    };
    error.within(format!("at {}", Vec::from_iter(parameters.iter().zip(arguments).map(setting)).join(", ")))
}

/// Only the numbers are kept, so that a long sweep does not hoard its backtests.
#[derive(Default)]
struct Results {
    names: Vec<Rc<str>>,
    columns: Vec<Vec<f64>>,
}

impl Results {
    fn add(&mut self, result: &Value) -> Result<()> {
        let table = result.as_object::<Backtest>().map(|own| &*own.stats).or(result.as_table());
        let measures: Option<Vec<(Rc<str>, f64)>> = match table {
            Some(table) => table
                .variables()
                .iter()
                .map(|own| Some((own.name.clone(), own.values.as_number()?)))
                .collect(),
            None => result.clone().or_sole_field().as_number().map(|value| vec![("Value".into(), value)]),
        };
        let Some(measures) = measures.filter(|measures| !measures.is_empty()) else {
            return Err(result.is_not("the function's result", "a backtest, one number or a one-row table"));
        };

        let names = || measures.iter().map(|(name, _)| name);
        if self.names.is_empty() {
            self.names = names().cloned().collect();
            self.columns = vec![Vec::new(); measures.len()];
        } else if !names().eq(&self.names) {
            let (now, before) = (words::list(names(), "and"), words::list(&self.names, "and"));
            bail!("fts:argument:wrongType", "the function gave {now}, but before it gave {before}");
        }
        self.columns.iter_mut().zip(&measures).for_each(|(column, (_, value))| column.push(*value));
        Ok(())
    }
}
