//! `retime`, `synchronize` and `lag`.

use std::rc::Rc;

use crate::base::{Error, Result, Warnings, bail};
use crate::builtins::take::tables::like;
use crate::calendar::{TimeUnit, Timestamp};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, choose, one};
use crate::numeric::interpolate;
use crate::series::retime::{Edge, Neighbour};
use crate::series::{Frequency, Summary};
use crate::value::timetable::{Aggregation, Filling, Method, NewTimes, Retiming, TimeStep};
use crate::value::{Durations, FromValue, Table, Value};

const EDGES: [(&str, Edge); 2] = [("left", Edge::Left), ("right", Edge::Right)];
const OPTIONS: &[Opt] = &[
    Opt::new("TimeStep", "for 'regular', a duration or calendar duration"),
    Opt::new("SampleRate", "for 'regular', the rows in a second").alias("SamplingRate"),
    Opt::new("Constant", "what 'fillwithconstant' fills with").default_number(0.0),
    Opt::new("EndValues", "a constant for times before the first value and after the last")
        .default_word("extrap"),
    Opt::new("IncludedEdge", "the end of a bin that belongs to it and dates it")
        .choices(&EDGES)
        .default_word("left"),
];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("retime")
        .forms(&[
            "TT2 = retime(TT, step, method)",
            "TT2 = retime(TT, 'regular', method, 'TimeStep', dt)",
            "TT2 = retime(TT, times, method)",
        ])
        .help("A timetable or a series on new times, by filling, interpolating or aggregating.\n\
               step is 'yearly', 'quarterly', 'monthly', 'weekly' (from Sunday), 'daily', 'hourly', 'minutely' or 'secondly'.\n\
               'fillwithmissing' (the default) and 'fillwithconstant' copy the first row at each time. 'previous', 'next', 'nearest', 'linear', 'spline', 'pchip' and 'makima' step over missing values, and fill them too.\n\
               'sum', 'prod', 'mean', 'median', 'mode', 'min', 'max', 'count', 'firstvalue' and 'lastvalue' leave missing values out of each bin; a function handle gets them all. A bin is dated at its start, before the rows that it holds: convert2monthly and its family date it at its end. Of given times, the last holds only the rows at that very time.\n\
               With no method, each variable follows its VariableContinuity: 'continuous' is 'linear', and 'step' 'previous'.")
        .example("load ibm\nretime(fts2timetable(ibm.Close('2008')), 'quarterly', 'mean')")
        .options(OPTIONS)
        .run(|interp, args| {
            let given: Value = args.take("TT")?;
            if args.peek().is_none() {
                bail!("fts:argument:missing", "not enough arguments: the new times are missing");
            }
            retimed(interp, args, &[given])
        }),
    Builtin::new("synchronize")
        .forms(&[
            "TT = synchronize(TT1, TT2, ...)",
            "TT = synchronize(TT1, TT2, ..., basis, method)",
            "TT = synchronize(TT1, TT2, ..., step, method)",
            "TT = synchronize(TT1, TT2, ..., times, method)",
        ])
        .help("The variables of several timetables or series, side by side on common times.\n\
               basis is 'union' (the default), 'intersection', 'commonrange' (the union, where all have begun and none has ended), 'first' or 'last'. Steps, times and methods are those of retime.\n\
               A name that several have gets that of its timetable, or else its position: Close_ibm, Close_2.")
        .example("load ibm\nload msft\na = ibm.Close('2008-09-15::2008-09-17'); b = msft.Close('2008-09-16::2008-09-18');\nsynchronize(a, b, 'union', 'previous')")
        .options(OPTIONS)
        .reads_names()
        .run(|interp, args| {
            let mut given: Vec<Value> = vec![args.take("TT1")?];
            while let Some(Value::Table(_) | Value::Series(_)) = args.peek() {
                given.push(args.take("TT")?);
            }
            retimed(interp, args, &given)
        }),
    Builtin::new("lag")
        .forms(&["new = lag(ts)", "new = lag(ts, n)", "new = lag(ts, dt)"])
        .help("Gives each row of a timetable or a series the data of n rows (default 1), or of a time dt, earlier.\n\
               A negative one looks ahead. Where there is no such row, the data is missing. Time runs forward whatever the\n\
               row order, and the times need not be regular.")
        .example("load ibm\nlag(ibm.Close(1:3))")
        .run(|_, args| {
            let given: Value = args.take("ts")?;
            let table = Rc::<Table>::from_value(&given).ok_or_else(|| {
                given.is_not("ts", "a series or a timetable").hint("lagmatrix(x, n) lags the columns of an array")
            })?;
            let lagged = match args.optional::<Value>("n")? {
                Some(step) if Durations::from_value(&step).is_some_and(|step| step.millis[..] == [0.0]) => table.lagged_by_rows(0),
                Some(step @ Value::Coded(_)) => table.lagged_by_time(&step.read("dt")?),
                steps => table.lagged_by_rows(steps.map_or(Ok(1), |steps| steps.read("n"))?),
            };
            one(like(&given, lagged?))
        }),
];

fn retimed(interp: &mut Interpreter, args: &mut Args, given: &[Value]) -> Result<Outputs> {
    let suffix = |at: usize| args.variable(at).map_or_else(|| (at + 1).to_string(), |name| name.to_string());
    let named = |(at, table): (usize, &Value)| Ok((table.read("each input")?, suffix(at)));
    let tables: Vec<(Rc<Table>, String)> = given.iter().enumerate().map(named).collect::<Result<_>>()?;

    let options = args.options()?;
    let times = take_new_times(args, &options, tables.len())?;
    let method = take_method(args, &options)?;
    args.finish()?;
    warn_of_unused(&options, &method, &mut interp.warnings);

    let end_value: Value = options.value("EndValues")?;
    let extrapolates = end_value.as_string().is_some_and(|word| word.eq_ignore_ascii_case("extrap"));
    let retiming = Retiming {
        times,
        method,
        edge: options.chosen("IncludedEdge", &EDGES)?,
        end_value: (!extrapolates).then_some(end_value),
    };

    let result = retiming.apply(&tables, &mut |function, rows| first_output(interp, function, rows))?;
    let frequency = match retiming.times {
        NewTimes::Unit(TimeUnit::Day) => Frequency::Daily,
        NewTimes::Unit(TimeUnit::Week) => Frequency::Weekly,
        NewTimes::Unit(TimeUnit::Months(count)) => Frequency::from_gap(count * 365 / 12),
        _ => Frequency::Unknown,
    };
    one(like_all(given, result, frequency))
}

pub(super) fn first_output(interp: &mut Interpreter, function: &Value, rows: Value) -> Result<Value> {
    Ok(interp.call(function, vec![rows], 1)?.swap_remove(0))
}

/// A series of this frequency where all that was `given` is series, and one can hold the result.
pub(super) fn like_all(given: &[Value], result: Table, frequency: Frequency) -> Value {
    let model = given.iter().find(|own| !matches!(own, Value::Series(_))).unwrap_or(&given[0]);
    let mut result = like(model, result);
    if let Value::Series(series) = &mut result {
        Rc::make_mut(series).freq = frequency;
    }
    result
}

fn take_new_times(args: &mut Args, options: &Options, count: usize) -> Result<NewTimes> {
    let unit = |unit| Some(NewTimes::Unit(unit));
    let words = [
        ("yearly", unit(TimeUnit::Months(12))),
        ("quarterly", unit(TimeUnit::Months(3))),
        ("monthly", unit(TimeUnit::Months(1))),
        ("weekly", unit(TimeUnit::Week)),
        ("daily", unit(TimeUnit::Day)),
        ("hourly", unit(TimeUnit::Clock(Timestamp::HOUR))),
        ("minutely", unit(TimeUnit::Clock(Timestamp::MINUTE))),
        ("secondly", unit(TimeUnit::Clock(Timestamp::SECOND))),
        ("regular", None),
        ("union", Some(NewTimes::Union)),
        ("intersection", Some(NewTimes::Intersection)),
        ("commonrange", Some(NewTimes::CommonRange)),
        ("first", Some(NewTimes::Of(0))),
        ("last", Some(NewTimes::Of(count - 1))),
    ];
    let named = match args.peek() {
        Some(times) if !times.is_word() => Some(NewTimes::Given(args.take("times")?)),
        _ => {
            args.choice("the new times", &by_reference(&words))?.map_or(Some(NewTimes::Union), Option::clone)
        }
    };

    match (named, options.get("TimeStep")?, options.get("SampleRate")?) {
        (Some(times), None, None) => Ok(times),
        (None, Some(step), None) => Ok(NewTimes::Step(step)),
        (None, None, Some(rate)) => TimeStep::of_rate(&rate).map(NewTimes::Step),
        (None, ..) => bail!("fts:argument:missing", "'regular' needs either 'TimeStep' or 'SampleRate'"),
        (Some(_), ..) => bail!("fts:argument:extra", "'TimeStep' and 'SampleRate' go with 'regular'"),
    }
}

fn by_reference<'a, T>(words: &'a [(&'a str, T)]) -> Vec<(&'a str, &'a T)> {
    words.iter().map(|(word, meaning)| (*word, meaning)).collect()
}

const AGGREGATIONS: [(&str, Aggregation); 10] = [
    ("sum", Aggregation::Summary(Summary::Sum)),
    ("prod", Aggregation::Summary(Summary::Product)),
    ("mean", Aggregation::Summary(Summary::Mean)),
    ("median", Aggregation::Summary(Summary::Median)),
    ("mode", Aggregation::Summary(Summary::Mode)),
    ("min", Aggregation::Summary(Summary::Lowest)),
    ("max", Aggregation::Summary(Summary::Highest)),
    ("count", Aggregation::Count),
    ("firstvalue", Aggregation::Summary(Summary::First)),
    ("lastvalue", Aggregation::Summary(Summary::Last)),
];

/// A function handle, or the name of a method.
pub(super) fn aggregation(given: &Value, what: &str) -> Result<Aggregation> {
    match given {
        Value::Function(_) => Ok(Aggregation::Function(given.clone())),
        _ => choose(given, what, &by_reference(&AGGREGATIONS)).cloned(),
    }
}

fn take_method(args: &mut Args, options: &Options) -> Result<Method> {
    if let Some(Value::Function(_)) = args.peek() {
        return aggregation(&args.take("method")?, "method").map(Method::Aggregate);
    }
    let fillings = [
        ("fillwithmissing", Filling::Exact(None)),
        ("fillwithconstant", Filling::Exact(Some(options.value("Constant")?))),
        ("previous", Filling::Neighbour(Neighbour::Previous)),
        ("next", Filling::Neighbour(Neighbour::Next)),
        ("nearest", Filling::Neighbour(Neighbour::Nearest)),
        ("linear", Filling::Curve(interpolate::Method::Linear)),
        ("spline", Filling::Curve(interpolate::Method::Spline)),
        ("pchip", Filling::Curve(interpolate::Method::Pchip)),
        ("makima", Filling::Curve(interpolate::Method::Makima)),
    ];

    let mut methods = vec![("default", Method::ByContinuity)];
    methods.extend(fillings.map(|(word, filling)| (word, Method::Fill(filling))));
    methods.extend(AGGREGATIONS.map(|(word, aggregation)| (word, Method::Aggregate(aggregation))));
    Ok(args.choice("method", &by_reference(&methods))?.map_or(Method::ByContinuity, Method::clone))
}

/// MATLAB passes over these in silence, so scripts have them.
fn warn_of_unused(options: &Options, method: &Method, warnings: &mut Warnings) {
    let uses = [
        ("Constant", matches!(method, Method::Fill(Filling::Exact(Some(_)))), "'fillwithconstant'"),
        ("IncludedEdge", matches!(method, Method::Aggregate(_)), "aggregation"),
        (
            "EndValues",
            !matches!(method, Method::Aggregate(_) | Method::Fill(Filling::Exact(_))),
            "neighbours and interpolation",
        ),
    ];
    for (name, _, user) in uses.iter().filter(|(name, is_used, _)| !is_used && options.given(name).is_some())
    {
        warnings.push(Error::new(
            "fts:timetable:unusedOption",
            format!("'{name}' has no effect with this method; it is for {user}"),
        ));
    }
}
