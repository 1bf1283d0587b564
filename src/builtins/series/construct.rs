//! From arrays to series and back.

use std::rc::Rc;

use crate::base::{Result, bail, limits, words};
use crate::builtins::take::dates::{index_of, timestamps};
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::series::{Column, Frequency, Index, Series, join};
use crate::value::{FromValue, Matrix, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("fints")
        .forms(&[
            "ts = fints(dates_and_data)",
            "ts = fints(dates, data)",
            "ts = fints(dates, data, names)",
            "ts = fints(dates, data, names, freq)",
            "ts = fints(dates, data, names, freq, desc)",
            "ts = fints(TT)",
        ])
        .help("Build a financial time series.\n\
               dates are datetimes, serial numbers or text, with or without times of day; data has a row for each.\n\
               names default to series1, series2 and so on. freq is 0 to 6 or 'unknown', 'daily', 'weekly',\n\
               'monthly', 'quarterly', 'semiannual' or 'annual'. The rows are sorted by time; of two with one\n\
               timestamp the first is kept, with a warning. Datetimes, and a timetable of numbers, give it their zone.")
        .example("ts = fints({'2024-01-02'; '2024-01-03'}, [185.6 82; 184.3 58], {'Close', 'Volume'}, 'daily', 'Two days')")
        .run(fints),
    Builtin::new("fts2mtx")
        .forms(&[
            "A = fts2mtx(ts)",
            "A = fts2mtx(ts, withdates)",
            "A = fts2mtx(ts, names)",
            "A = fts2mtx(ts, withdates, names)",
        ])
        .help("The numbers of a series as a matrix.\n\
               With withdates = 1 the first column holds serial dates, times of day included. names picks columns.")
        .example("load ibm\nfts2mtx(ibm(1:3), 1, {'Open', 'Close'})")
        .run(to_matrix),
    Builtin::new("fts2mat")
        .forms(&[
            "A = fts2mat(ts)",
            "A = fts2mat(ts, withdates)",
            "A = fts2mat(ts, names)",
            "A = fts2mat(ts, withdates, names)",
        ])
        .help("The numbers of a series as a matrix: the later name of fts2mtx.")
        .example("load ibm\nfts2mat(ibm.Close(1:3))")
        .run(to_matrix),
    Builtin::new("demts2fts")
        .forms(&["ts = demts2fts(old)"])
        .help("Convert a demonstration time series to a series.\n\
               old is a struct with the fields dates and data, or a matrix of two columns. The column is named series1.")
        .example("demts2fts(struct('dates', [739253; 739254], 'data', [1.5; 1.7]))")
        .run(demts2fts),
    Builtin::new("freqnum")
        .forms(&["n = freqnum(name)"])
        .help("The number of a frequency.\n0 unknown, 1 daily, 2 weekly, 3 monthly, 4 quarterly, 5 semiannual, 6 annual.")
        .example("freqnum('monthly')")
        .run(|_, args| one(args.take::<Frequency>("name")?.number())),
    Builtin::new("freqstr")
        .forms(&["name = freqstr(n)"])
        .help("The name of a frequency from 0 to 6.")
        .example("freqstr(3)")
        .run(|_, args| one(args.take::<Frequency>("n")?.name())),
];

fn fints(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (stamps, data) = match args.remaining() {
        [] => (Index::new(Vec::new()), Matrix::empty()),
        [Value::Series(_)] => return one(args.take::<Value>("ts")?),
        [Value::Table(table)] => {
            let series = join::without_repeats(&table.to_series()?, &mut interp.warnings)?;
            return args.take::<Value>("TT").and_then(|_| one(series));
        }
        [_] => split_off_dates(&args.take("dates_and_data")?)?,
        _ => dates_and_data(&args.take("dates")?, &args.take("data")?)?,
    };
    let names = unless_empty(args, "names")?;
    let freq = unless_empty(args, "freq")?;
    let desc: Option<Vec<String>> = unless_empty(args, "desc")?;
    let mut series = build(interp, stamps, &data, names)?;
    series.freq = freq.unwrap_or_default();
    series.desc = desc.unwrap_or_default().join(" ").into();
    one(series)
}

/// An optional argument for which `''` and `{}` mean the default too.
fn unless_empty<T: FromValue>(args: &mut Args, name: &str) -> Result<Option<T>> {
    args.optional::<Value>(name)?.filter(|value| !value.is_empty()).map(|value| value.read(name)).transpose()
}

fn split_off_dates(both: &Value) -> Result<(Index, Matrix)> {
    let matrix = match both {
        Value::Matrix(matrix) if matrix.cols() > 1 || both.is_blank() => matrix,
        _ => {
            return Err(both
                .is_not("a single argument", "a matrix of serial dates and then a column for each series"));
        }
    };
    let dates = Matrix::column(matrix.data().slice(0..matrix.rows()));
    let data = Matrix::new(
        matrix.rows(),
        matrix.cols().saturating_sub(1),
        matrix.data().slice(matrix.rows()..matrix.len()),
    );
    Ok((Index::new(timestamps(&dates.into(), "the first column")?), data))
}

fn dates_and_data(dates: &Value, data: &Value) -> Result<(Index, Matrix)> {
    if data.is_text() {
        return Err(data.is_not("data", "numeric"));
    }
    let data: Matrix = data.read("data")?;
    let stamps = match dates {
        // Whole days beside fractions of a day, as `[ts.dates ts.times]` gives them.
        Value::Matrix(both)
            if both.rows_cols() == (data.rows(), 2)
                && both.col(1).iter().all(|time| (0.0..1.0).contains(time)) =>
        {
            let serials: Vec<f64> =
                both.col(0).iter().zip(both.col(1)).map(|(day, time)| day + time).collect();
            Index::new(timestamps(&Matrix::column(serials).into(), "dates")?)
        }
        Value::Matrix(_) | Value::Cell(_) | Value::Strings(_) | Value::Coded(_)
            if dates.rows_cols().0 > 1 && dates.rows_cols().1 > 1 =>
        {
            return Err(dates.is_not("dates", "a vector"));
        }
        _ => index_of(dates, "dates")?,
    };
    let is_one_series = stamps.len() > 1 && data.rows_cols() == (1, stamps.len());
    Ok((stamps, if is_one_series { data.transposed() } else { data }))
}

fn build(
    interp: &mut Interpreter,
    stamps: Index,
    data: &Matrix,
    names: Option<Vec<String>>,
) -> Result<Series> {
    if data.rows() != stamps.len() {
        let (rows, dates) = (words::count(data.rows(), "row"), words::count(stamps.len(), "date"));
        bail!("fts:argument:length", "data has {rows} for {dates}; it needs one row for each date");
    }
    limits::room_for::<Column>(2, data.cols())?;
    let names = names.unwrap_or_else(|| (1..=data.cols()).map(|n| format!("series{n}")).collect());
    let data = if data.rows_cols() == (0, 0) { &data.reshaped(0, names.len()) } else { data };
    if names.len() != data.cols() {
        let (columns, names) = (words::count(data.cols(), "column"), words::count(names.len(), "name"));
        bail!("fts:argument:length", "data has {columns} for {names}; it needs one name for each column");
    }
    let columns = names.into_iter().enumerate().map(|(col, name)| Column::new(name, data.shared_col(col)));
    join::without_repeats(&Series::new(stamps, columns.collect())?, &mut interp.warnings)
}

fn to_matrix(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series: Rc<Series> = args.take("ts")?;
    let names_come_next = matches!(args.peek(), Some(Value::Text(_) | Value::Strings(_) | Value::Cell(_)));
    let with_dates = !names_come_next && args.optional("withdates")?.unwrap_or(false);
    let series = match args.optional::<Vec<String>>("names")? {
        Some(names) => series.named(&names)?,
        None => Rc::unwrap_or_clone(series),
    };
    if !with_dates {
        return one(Matrix::of_series(&series)?);
    }
    let cols = series.columns().len() + 1;
    let mut numbers = Vec::with_capacity(limits::room_for::<f64>(series.rows(), cols)?);
    numbers.extend(series.index().wall_clocks().iter().map(|stamp| stamp.serial()));
    for column in series.columns() {
        numbers.extend_from_slice(&column.values);
    }
    one(Matrix::new(series.rows(), cols, numbers))
}

fn demts2fts(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (stamps, data) = match args.take("old")? {
        Value::Struct(old) if old.numel() == 1 => {
            dates_and_data(&old.field("dates")?[0], &old.field("data")?[0])?
        }
        old @ Value::Matrix(_) if old.rows_cols().1 == 2 => split_off_dates(&old)?,
        old => {
            return Err(
                old.is_not("old", "a struct with the fields dates and data, or a matrix of two columns")
            );
        }
    };
    one(build(interp, stamps, &data, None)?)
}
