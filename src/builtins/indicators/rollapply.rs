//! A function of the user's on each trailing window.

use crate::base::{Error, Result, Shared, interrupt, limits, words};
use crate::builtins::take::columns::Columns;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::series::Column;
use crate::value::{Matrix, Positive, Value, Variable};

pub const BUILTINS: &[Builtin] = &[Builtin::new("rollapply")
    .forms(&["y = rollapply(ts, n, f)"])
    .help("Any function of each trailing window of n rows.\n\
           f gets a matrix of n rows, earliest first, with a column for each of the series' and any NaN left in. It gives one number, for the column Value, or one for each column, under their names. Warm-up n - 1.\n\
           A timetable, a table or a matrix gives its own class. movmean and its family are much faster.")
    .example("load ibm\nrollapply(ibm.Close(1:6), 3, @(w) w(end) / max(w) - 1)")
    .run(rollapply)];

fn rollapply(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let data: Value = args.take("ts")?;
    let (Positive(n), function): (_, Value) = (args.take("n")?, args.take("f")?);
    args.finish()?;
    if !matches!(function, Value::Function(_)) && !function.is_word() {
        return Err(function.is_not("f", "a function handle, such as @mean"));
    }
    let columns = Columns::of_data(&data, "ts")?;
    let results = of_windows(interp, &columns, n, &function)?;

    if results.len() == columns.count() && (results.len() != 1 || data.is_array()) {
        return one(columns.map(|col, _| Ok(results[col].clone()))?);
    }
    let by_time = Shared::from(results.concat());
    let values = columns.index().map_or_else(|| by_time.clone(), |index| index.to_row_order(by_time.clone()));
    match (columns.series(), columns.table()) {
        (Some(series), _) => one(series.with_columns(vec![Column::new("Value", values)])?),
        (_, Some(table)) => one(table.with_variables(vec![Variable::new("Value", Matrix::column(values))])?),
        _ => one(Matrix::column(values)),
    }
}

/// A column, in time order, for each number that `function` gives.
fn of_windows(interp: &mut Interpreter, data: &Columns, n: usize, function: &Value) -> Result<Vec<Vec<f64>>> {
    let (rows, width) = (data.length(), data.count());
    limits::room_for::<f64>(rows, width.saturating_mul(2))?;
    if n > rows {
        return Ok(vec![vec![f64::NAN; rows]; count_without_data(interp, function, n, width)]);
    }

    let columns: Vec<Shared<f64>> = (0..width).map(|col| data.column(col)).collect();
    let mut results: Vec<Vec<f64>> = Vec::new();
    for end in n..=rows {
        interrupt::check()?;
        let window = match &columns[..] {
            [only] => Matrix::column(only.slice(end - n..end)),
            all => Matrix::new(n, width, Vec::from_iter(all.iter().map(|own| &own[end - n..end])).concat()),
        };
        let given = interp.call(function, vec![window.into()], 1)?.swap_remove(0).or_sole_field();

        let fits =
            |count| if results.is_empty() { count == 1 || count == width } else { count == results.len() };
        let Some(numbers) = given.as_vector().filter(|numbers| !numbers.is_empty() && fits(numbers.len()))
        else {
            return Err(bad_result(&given, data.row_of(end - 1), width, results.len()));
        };
        results.resize_with(numbers.len(), || vec![f64::NAN; rows]);
        results.iter_mut().zip(numbers.iter()).for_each(|(column, &x)| column[end - 1] = x);
    }
    Ok(results)
}

/// With no whole window, one of NaN tells the result's columns, so that a short history has a long one's.
fn count_without_data(interp: &mut Interpreter, function: &Value, n: usize, width: usize) -> usize {
    const LARGEST_WINDOW: usize = 1 << 24;
    if width < 2 || n.saturating_mul(width) > LARGEST_WINDOW {
        return 1;
    }
    let given =
        Matrix::filled((n, width), f64::NAN).and_then(|window| interp.call(function, vec![window.into()], 1));
    if given.is_ok_and(|given| given[0].numel() == width) { width } else { 1 }
}

fn bad_result(given: &Value, row: usize, width: usize, earlier: usize) -> Error {
    let wanted = match (earlier, width) {
        (0, 0 | 1) => "one number".to_owned(),
        (0, _) => format!("one number, or one for each of the {width} columns"),
        _ => format!("{}, as for the earlier windows", words::count(earlier, "number")),
    };
    given.is_not(&format!("what f gives for the window that ends at row {}", row + 1), &wanted)
}
