//! From prices to returns and back.

use super::first_row::{Start, with_first_row};
use crate::base::{Result, bail, words};
use crate::builtins::take::columns::Columns;
use crate::builtins::take::dates::{timestamp, timestamps};
use crate::builtins::take::periods::{END_OF_WEEK, take_period};
use crate::builtins::take::samples::numbers_of;
use crate::builtins::take::timetables::{as_series, in_class_of};
use crate::calendar::{Timestamp, millis};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, many, one};
use crate::finance::returns::Compounding;
use crate::series::{Column, Index, bars};
use crate::value::ops::{self, BinaryOp};
use crate::value::{Durations, FromValue, Matrix, RowTimes, Value, Vector};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("tick2ret")
        .forms(&[
            "[returns, intervals] = tick2ret(prices)",
            "[returns, intervals] = tick2ret(prices, times, method)",
            "returns = tick2ret(prices, 'Method', method)",
        ])
        .help("Returns from prices, one row fewer.\n\
               method is 'Simple' (the default), p(i)/p(i-1) - 1, or 'Continuous', its logarithmic form. A series loses its\n\
               earliest date. A NaN price gives NaN in both returns that use it: fillts(ts, 'zero') closes such gaps first.\n\
               A table or a timetable gives one. intervals are durations where the times are datetimes.")
        .example("load ibm\ntick2ret(ibm.AdjClose(1:4))")
        .options(&[METHOD, Opt::new("TickTimes", "the time of each row of a plain array")])
        .run(tick2ret),
    Builtin::new("ret2tick")
        .forms(&[
            "[prices, times] = ret2tick(returns)",
            "[prices, times] = ret2tick(returns, startprice, intervals, starttime, method)",
            "prices = ret2tick(returns, 'StartPrice', p, 'StartTime', date, 'Method', method)",
        ])
        .help("Prices from returns, one row more: the reverse of tick2ret.\n\
               The first row is startprice, 1 by default. In a series or a timetable it is dated starttime, or one period before the first\n\
               return. After a NaN return the price is unknown, and so NaN.")
        .example("ret2tick([0.1; -0.05], 100)")
        .options(&[Opt::new("StartPrice", "the first row: one price, or one for each column").default_number(1.0), Opt::new("ReturnIntervals", "the time that each return spans").alias("RetIntervals"), Opt::new("StartTime", "the time or date of the first row"), METHOD])
        .run(ret2tick),
    Builtin::new("periodret")
        .forms(&["returns = periodret(ts, period)", "returns = periodret(ts, period, method)"])
        .help("The return of each calendar period: its last price against the last price before it.\n\
               period is as for tobars, and method as for tick2ret. A return is dated at its period's last row. The first\n\
               period runs from the first price, so it may be short, as may the last. NaN prices are stepped over.")
        .example("load ibm\nperiodret(ibm.AdjClose, 'annual')")
        .options(&[METHOD, END_OF_WEEK])
        .run(periodret),
    Builtin::new("adjprices")
        .forms(&["new = adjprices(ts)"])
        .help("Adjust Open, High, Low and Close for splits and dividends, by the factor AdjClose / Close.\nVolume and the other columns stay as they are.")
        .example("load aapl\nadjprices(aapl('2005-02-24::2005-03-01'))")
        .run(|_, args| {
            let given: Value = args.take("ts")?;
            one(in_class_of(&given, bars::adjusted_prices(&*as_series(&given, "ts")?)?)?)
        }),
];

const METHODS: [(&str, Compounding); 3] = [
    ("Simple", Compounding::Simple),
    ("Continuous", Compounding::Continuous),
    ("log", Compounding::Continuous),
];

const METHOD: Opt =
    Opt::new("Method", "p(i)/p(i-1) - 1, or its logarithmic form").choices(&METHODS).default_word("Simple");

/// An argument that may come in its place or as a name-value pair.
pub(super) fn placed_or_named<T: FromValue>(
    args: &mut Args,
    options: &Options,
    name: &str,
) -> Result<Option<T>> {
    let placed = args.optional(name)?;
    Ok(options.get(name)?.or(placed))
}

/// The method may stand anywhere after the data, or follow `'Method'`.
fn take_compounding(args: &mut Args, options: &Options) -> Result<Compounding> {
    let word = args.flag(&METHODS.map(|(word, _)| word));
    let placed = METHODS.into_iter().find(|&(own, _)| Some(own) == word).map(|(_, method)| method);
    options.choice("Method", &METHODS)?.or(placed).map_or_else(|| options.chosen("Method", &METHODS), Ok)
}

/// `[]` in the method's place, after the other arguments.
fn skip_default_method(args: &mut Args) {
    if args.peek().is_some_and(Value::is_blank) {
        args.take_if::<Value>();
    }
}

fn tick2ret(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let prices = Columns::of_data(&args.take("prices")?, "prices")?;
    let options = args.options()?;
    let compounding = take_compounding(args, &options)?;
    if compounding == Compounding::Continuous {
        prices.require("a price", "0 or more for a continuous return", |x| x < 0.0)?;
    }
    let times: Option<Value> = placed_or_named(args, &options, "TickTimes")?;
    skip_default_method(args);
    let returns = returns_of(&prices, |prices| compounding.returns(prices))?;
    if let Some(series) = prices.series() {
        if let Some(times) = times {
            return Err(times.is_not("times", "[] for a series, which has dates of its own"));
        }
        if args.wanted() < 2 {
            return one(returns);
        }
        let serials: Vec<f64> = series.index().iter().map(|stamp| stamp.serial()).collect();
        let times =
            Columns::of_data(&series.with_columns(vec![Column::new("time", serials)])?.into(), "times")?;
        return many([returns, numbers_of(&returns_of(&times, steps)?, "times")?.into()]);
    }
    if let Some(index) = prices.index() {
        if let Some(times) = times {
            return Err(times.is_not("times", "[] for a timetable, which has times of its own"));
        }
        return many([returns, intervals_of(index).into()]);
    }
    if let Some(times @ Value::Coded(_)) = &times {
        check_length("times", times.numel(), prices.length())?;
        let column = times.reshaped((times.numel(), 1))?;
        let [earlier, later] =
            [0, 1].map(|from| column.take_rows(&Vec::from_iter((1..times.numel()).map(|at| at - 1 + from))));
        return many([returns, ops::binary(BinaryOp::Minus, &later?, &earlier?, &mut interp.warnings)?]);
    }
    let times: Option<Vec<f64>> = match times {
        None => None,
        Some(Value::Matrix(times)) => Some(times.to_vec()),
        Some(dates) => Some(timestamps(&dates, "times")?.iter().map(|stamp| stamp.serial()).collect()),
    };
    let intervals = intervals_between(times.as_deref(), prices.length())?;
    many([returns, Matrix::column(intervals).into()])
}

/// For each row but the earliest, in row order, the time since the one before.
pub(super) fn intervals_of(index: &Index) -> Durations {
    let mut since = vec![None; index.len()];
    for (before, row) in index.rows_by_time().zip(index.rows_by_time().skip(1)) {
        since[row] = Some(index[row].millis_since(index[before]));
    }
    Durations::new(Matrix::column(Vec::from_iter(since.into_iter().flatten())))
}

/// Columns that are one row shorter, where there are any. A series loses its earliest date.
pub(super) fn returns_of(prices: &Columns, returns: impl Fn(&[f64]) -> Vec<f64> + Sync) -> Result<Value> {
    let lost = usize::from(prices.length() > 0 && (prices.count() > 0 || prices.are_named()));
    prices.map_to(lost..prices.length(), |_, prices| Ok(returns(prices))).map(as_fractions)
}

/// Tells charts to show a series in percent.
pub(super) fn as_fractions(value: Value) -> Value {
    if let Value::Series(series) = &value { (**series).clone().of_fractions(true).into() } else { value }
}

/// Plain columns that are one row longer, where there are any.
pub(super) fn prices_of(
    returns: &Columns,
    prices: impl Fn(usize, &[f64]) -> Vec<f64> + Sync,
) -> Result<Value> {
    if returns.length() == 0 || returns.count() == 0 {
        return returns.map(|_, _| Ok(Vec::new()));
    }
    Ok(returns.transform(returns.length() + 1, |col, returns| Ok(prices(col, returns)))?.into())
}

fn steps(times: &[f64]) -> Vec<f64> {
    times.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// The steps between the `times` of so many prices; 1 where there are no times.
pub(super) fn intervals_between(times: Option<&[f64]>, prices: usize) -> Result<Vec<f64>> {
    match times {
        Some(times) => check_length("times", times.len(), prices).map(|()| steps(times)),
        None => one_or_each(None, "times", prices.saturating_sub(1)),
    }
}

/// The inverse of `intervals_between`, as a column.
pub(super) fn times_from(start: f64, intervals: &[f64]) -> Value {
    let later = intervals.iter().scan(start, |time, interval| {
        *time += interval;
        Some(*time)
    });
    let mut times = Vec::with_capacity(intervals.len() + 1);
    times.extend([start].into_iter().chain(later));
    Matrix::column(times).into()
}

fn check_length(what: &str, given: usize, needed: usize) -> Result<()> {
    if given != needed {
        bail!("fts:argument:length", "{what} must have {}, not {given}", words::count(needed, "element"));
    }
    Ok(())
}

/// One number for all, or one each.
pub(super) fn one_or_each(given: Option<Vector>, what: &str, count: usize) -> Result<Vec<f64>> {
    match given.as_ref().map_or(&[1.0][..], |Vector(numbers)| numbers) {
        &[all] => Ok(Matrix::filled((count, 1), all)?.into_vec()),
        each => check_length(what, each.len(), count).map(|()| each.to_vec()),
    }
}

fn ret2tick(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let returns = Columns::of_data(&args.take("returns")?, "returns")?;
    let options = args.options()?;
    let compounding = take_compounding(args, &options)?;
    let starts = one_or_each(placed_or_named(args, &options, "StartPrice")?, "startprice", returns.count())?;
    let intervals: Option<Value> = placed_or_named(args, &options, "ReturnIntervals")?;
    let time: Option<Value> = placed_or_named(args, &options, "StartTime")?;
    skip_default_method(args);

    let lengths = intervals.as_ref().and_then(Durations::from_value);
    let days: Option<Vector> = match &lengths {
        Some(lengths) => Some(Vector(lengths.in_units(millis::DAY).data().clone())),
        None => intervals.map(|days| days.read("ReturnIntervals")).transpose()?,
    };
    let start = Start { time, days_before: days.as_ref().and_then(|Vector(days)| days.first().copied()) };
    let prices = |col: usize, returns: &[f64]| compounding.prices(starts[col], returns);

    if let Some(series) = returns.series() {
        let sorted = series.ascending();
        let index = sorted.index().alike([&[start.date_before(&sorted)?], &sorted.index()[..]].concat());
        let columns = sorted
            .columns()
            .iter()
            .enumerate()
            .map(|(col, own)| Column::new(own.name.clone(), prices(col, &own.values)));
        let mut prices = sorted.with_rows(index, columns.collect())?;
        if series.index().order().is_newest_first() {
            prices = prices.take(&(0..prices.rows()).rev().collect::<Vec<_>>());
        }
        let times = Value::serial_column(prices.index().wall_clocks());
        return many([prices.into(), times]);
    }

    let prices = match with_first_row(&returns, &start, prices).transpose()? {
        Some(table) if let Some(times) = table.times().map(RowTimes::to_value) => {
            return many([table.into(), times]);
        }
        Some(table) => table.into(),
        None => prices_of(&returns, prices)?,
    };
    let days = one_or_each(days, "intervals", returns.length())?;
    let times = match (start.time, lengths) {
        (Some(first @ Value::Coded(_)), _) if first.numel() == 1 => {
            ops::binary(BinaryOp::Plus, &first, &times_from(0.0, &days), &mut interp.warnings)?
        }
        (None, Some(lengths)) => {
            lengths.with_millis(times_from(0.0, &days).to_numbers("")?.map(|days| days * millis::DAY)).into()
        }
        (None, None) => times_from(0.0, &days),
        (Some(time), _) => times_from(
            time.as_number().map_or_else(|| timestamp(&time, "starttime").map(Timestamp::serial), Ok)?,
            &days,
        ),
    };
    many([prices, times])
}

fn periodret(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given: Value = args.take("ts")?;
    let series = as_series(&given, "ts")?;
    let (period, freq, options) = take_period(args)?;
    let mut returns = bars::period_returns(&series, period, take_compounding(args, &options)?)?;
    returns.freq = freq;
    one(in_class_of(&given, returns.of_fractions(true))?)
}
