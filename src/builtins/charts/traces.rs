//! The data of a plot command as traces: pairs of x and y, each of which becomes one plot.

use super::input::{has_data, numbers, places};
use super::quantities::quantity_of;
use crate::base::{Result, Shared, bail, limits, words};
use crate::builtins::take::columns::Columns;
use crate::chart::{LineSpec, Plot, Quantity, clock};
use crate::eval::Args;
use crate::series::Series;
use crate::value::{FromValue, Matrix, Table, Value, Variable};

/// The points of one line, or of one set of bars.
#[derive(Clone)]
pub struct Trace {
    pub x: Shared<f64>,
    pub y: Shared<f64>,
    /// The column's name, where it comes from a series.
    pub name: String,
}

/// Traces, and what their source says about the axes.
#[derive(Clone, Default)]
pub struct Traces {
    pub all: Vec<Trace>,
    pub is_series: bool,
    pub has_dates: bool,
    /// The values are returns or drawdowns.
    pub are_fractions: bool,
    /// The expression that gave the series, where that is known.
    pub typed: String,
    /// Of x and of y.
    pub quantities: [Quantity; 2],
    /// For the axes, where the data are a table's variables.
    pub labels: [String; 2],
}

pub fn counting(count: usize) -> Shared<f64> {
    (1..=count).map(|n| n as f64).collect()
}

/// The x that values have where none is given.
pub fn counting_along(y: &Matrix) -> Matrix {
    Matrix::column(counting(if y.is_vector() { y.len() } else { y.rows() }))
}

/// Whether `x` runs one way through serial dates from 1900 to 2100, as `ts.dates` does.
pub fn are_dates(x: &[f64]) -> bool {
    const LIKELY: std::ops::Range<f64> = 693_962.0..767_011.0;
    !x.is_empty() && x.iter().all(|x| LIKELY.contains(x)) && (x.is_sorted() || x.is_sorted_by(|a, b| a >= b))
}

impl Traces {
    /// Takes `ts`, `Y` or `X, Y`. A number after `Y` is left alone if `ends_with_number`.
    pub fn take(args: &mut Args, ends_with_number: bool) -> Result<Self> {
        let typed = args.next_as_typed().map(|typed| typed.to_string()).unwrap_or_default();
        let first: Value = args.take("the data")?;
        match &first {
            Value::Table(table) => return Ok(Self { typed, ..Self::of_table(table, args)? }),
            Value::Coded(_) if !has_data(args) => {
                return Self::of_values(&counting_along(&numbers(&first, "Y")?).into(), &first);
            }
            _ => {}
        }

        let columns = Columns::of_data(&first, "the data");
        let is_dated = columns.as_ref().is_ok_and(|columns| columns.series().is_some());
        let is_setting = ends_with_number
            && first.numel() != 1
            && first.as_coded().is_none()
            && matches!(args.peek(), Some(Value::Number(_)));
        if is_dated || is_setting || !has_data(args) {
            return Ok(Self { typed, ..Self::of_columns(&columns?)? });
        }

        let typed = args.next_as_typed().map(|typed| typed.to_string()).unwrap_or_default();
        let y: Value = args.take("Y")?;
        let mut traces = Self::of_values(&first, &y)?;
        if let Value::Series(series) = &y {
            traces.all.iter_mut().zip(series.names()).for_each(|(trace, name)| trace.name = name.into());
            (traces.typed, traces.are_fractions) = (typed, series.holds_fractions());
        }
        Ok(traces)
    }

    pub fn of_values(x: &Value, y: &Value) -> Result<Self> {
        let traces = Self::of_arrays(&places(x, "X")?, &numbers(y, "Y")?)?;
        Ok(Self { quantities: [x, y].map(quantity_of), ..traces })
    }

    /// Takes `xvar, yvar`, `yvar` or neither. Where there is no `xvar`, x is the row times or the row numbers.
    fn of_table(table: &Table, args: &mut Args) -> Result<Self> {
        let names_variables = |next: &Value| {
            let is_known = |name: String| table.position(&name).is_some() || name == table.labels_name();
            next.as_string().is_none_or(|name| {
                is_known(name) || args.remaining().len() == 1 && LineSpec::from_value(next).is_none()
            })
        };
        let count = args.remaining().iter().take(2).take_while(|next| names_variables(next)).count();
        let xvar = (count == 2).then(|| args.take::<Value>("xvar")).transpose()?;
        let (x_name, x) = Self::x_of_table(table, xvar.as_ref())?;
        let picked =
            if count == 0 { Self::drawable(table, &x_name) } else { table.pick(&args.take("yvar")?)? };

        let mut traces = Self { quantities: [quantity_of(&x), Quantity::Numbers], ..Self::default() };
        for own in picked.iter().map(|&at| &table.variables()[at]) {
            let more = Self::of_variable(&x, own)?;
            let [_, quantity] = &mut traces.quantities;
            quantity.admit(&more.quantities[1])?;
            let translated =
                |trace: Trace| Trace { y: quantity.translated(&trace.y, &more.quantities[1]), ..trace };
            traces.all.extend(more.all.into_iter().map(translated));
            traces.has_dates = more.has_dates;
        }
        let y_name =
            if let [only] = picked[..] { table.variables()[only].name.to_string() } else { String::new() };
        Ok(Self { labels: [x_name, y_name], ..traces })
    }

    /// The name and the values of the one variable that `xvar` picks, or else of the rows' times or numbers.
    pub fn x_of_table(table: &Table, xvar: Option<&Value>) -> Result<(String, Value)> {
        let xvar = xvar.filter(|xvar| {
            table.times().is_none() || xvar.as_string().as_deref() != Some(table.labels_name())
        });
        match (xvar, table.times()) {
            (Some(xvar), _) => match table.pick(xvar)?[..] {
                [only] => {
                    Ok((table.variables()[only].name.to_string(), table.variables()[only].values.clone()))
                }
                _ => Err(xvar.is_not("xvar", "one variable")),
            },
            (None, Some(times)) => Ok((table.labels_name().into(), times.to_value())),
            (None, None) => Ok((String::new(), Matrix::column(counting(table.height())).into())),
        }
    }

    /// The variables that can be drawn, but for x.
    pub fn drawable(table: &Table, x_name: &str) -> Vec<usize> {
        let can_be_drawn = |own: &Variable| {
            matches!(own.values.class(), "double" | "logical" | "datetime" | "duration" | "categorical")
                && *own.name != *x_name
        };
        (0..table.width()).filter(|&at| can_be_drawn(&table.variables()[at])).collect()
    }

    pub fn of_variable(x: &Value, variable: &Variable) -> Result<Self> {
        let mut traces =
            Self::of_values(x, &variable.values).map_err(|error| error.within(&variable.name))?;
        traces.all.iter_mut().for_each(|trace| trace.name = variable.name.to_string());
        Ok(traces)
    }

    /// Each against its dates or, with none, against 1, 2, 3 and so on.
    fn of_columns(columns: &Columns) -> Result<Self> {
        match columns.series() {
            Some(series) => Ok(Self::of_series(&series.ascending())),
            None => Self::of_arrays(&Matrix::column(counting(columns.length())), &columns.in_row_order()?),
        }
    }

    pub fn of_series(series: &Series) -> Self {
        let x = clock::places(series.index());
        let traces = series.columns().iter().map(|c| Trace {
            x: x.clone(),
            y: c.values.clone(),
            name: c.name.to_string(),
        });
        Self {
            all: traces.collect(),
            is_series: true,
            has_dates: true,
            are_fractions: series.holds_fractions(),
            quantities: [Quantity::of_index(series.index()), Quantity::Numbers],
            ..Self::default()
        }
    }

    /// Pairs columns with columns, and a vector with whichever side of a matrix has its length.
    pub fn of_arrays(x: &Matrix, y: &Matrix) -> Result<Self> {
        let upright = |matrix: &Matrix, length: usize| match matrix.rows_cols() {
            (rows, _) if rows == length => Some(matrix.clone()),
            (_, cols) => (cols == length).then(|| matrix.transposed()),
        };
        let column = |vector: &Matrix| vector.reshaped(vector.len(), 1);
        let paired = match (x.is_vector(), y.is_vector()) {
            _ if y.is_empty() && (x.is_empty() || x.len() == y.rows()) => return Ok(Self::default()),
            (true, true) if x.len() == y.len() => Some((column(x), column(y))),
            (true, _) if x.len() == y.rows() || y.len() > 1 => upright(y, x.len()).map(|y| (column(x), y)),
            (_, true) => upright(x, y.len()).map(|x| (x, column(y))),
            _ => (x.rows_cols() == y.rows_cols()).then(|| (x.clone(), y.clone())),
        };
        let Some((xs, ys)) = paired else {
            let size = |m: &Matrix| {
                if m.is_vector() {
                    words::count(m.len(), "value")
                } else {
                    format!("{}x{} values", m.rows(), m.cols())
                }
            };
            bail!(
                "fts:chart:length",
                "X and Y must have the same length, but X has {} and Y has {}",
                size(x),
                size(y)
            );
        };
        if xs.cols() == 0 || ys.cols() == 0 {
            return Ok(Self::default());
        }
        // Drawing takes a place on the page for each point.
        limits::room_for_work(xs.len().max(ys.len()), 2)?;
        let count = limits::room_for::<Plot>(xs.cols().max(ys.cols()), 2)? / 2;
        let trace = |i: usize| Trace {
            x: xs.shared_col(i % xs.cols()),
            y: ys.shared_col(i % ys.cols()),
            name: String::new(),
        };
        Ok(Self { all: (0..count).map(trace).collect(), has_dates: are_dates(xs.col(0)), ..Self::default() })
    }
}
