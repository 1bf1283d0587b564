//! `tearsheet`, and `plot` of a backtest.

use std::rc::Rc;

use super::add::if_wanted;
use super::handle::Handle;
use super::open_figures::OpenFigures;
use super::output::{PAGE, show_changed};
use crate::base::{Result, bail, limits, paths, words};
use crate::builtins::take::backtest::{Backtest, equity_or_same};
use crate::builtins::take::measured::{OPTIONS, take_measured};
use crate::builtins::take::performance::{Settings, no_common_dates};
use crate::builtins::take::prices::in_time_order;
use crate::calendar::Timestamp;
use crate::chart::report;
use crate::chart::tearsheet::{self, Subject, Track, Trade, Trading};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, none};
use crate::finance::history::History;
use crate::finance::holding::buy_and_hold;
use crate::finance::performance::Conventions;
use crate::finance::spacing;
use crate::formats::disk;
use crate::series::Series;
use crate::value::Value;

pub const BUILTINS: &[Builtin] = &[Builtin::new("tearsheet")
    .forms(&["tearsheet(x, file)", "tearsheet(x)", "tearsheet(…, Name, Value)"])
    .help("A performance report on a backtest, on prices or on a panel of them, as one file that needs nothing else.\n\
           It has the statistics and their assumptions, equity, drawdowns, the return grid as a heat map, rolling volatility and Sharpe ratio, and the trades. A backtest is set against buying and holding.\n\
           file ends in .html or .pdf; without one, the report is printed. Of bars it takes AdjClose, or else Close.")
    .example("load ibm\ntearsheet(ibm('2008::2009'), 'ibm.html', Title='IBM through the crisis')")
    .options(&[Opt::new("Title", "the heading, in place of the series' description")])
    .options(OPTIONS)
    .reads_names()
    .run(tearsheet)];

fn history(series: &Series, column: usize) -> History<'_> {
    History::new(series.index(), series.index().wall_clocks(), &series.columns()[column].values)
}

/// "IBM and MSFT", or how many there are.
fn names_of(series: &Series) -> String {
    match series.columns().len() {
        ..=4 => words::list(series.names(), "and"),
        many => words::count(many, "asset"),
    }
}

fn of_backtest<'a>(result: &'a Backtest, conventions: Conventions) -> Result<Subject<'a>> {
    let (index, closes) = (result.equity.index(), &result.closes);
    let track = |name: &str, history| Track::new(name, history, index, &conventions);
    let Some(equity) = track("Strategy", history(&result.equity, 0)) else {
        bail!("fts:series:empty", "the backtest has no equity");
    };
    let held = buy_and_hold(&closes.slices(), equity.history.values[0]);
    let mut holding = History::new(index, index.wall_clocks(), &[]);
    holding.values = held.into();

    let is_lone = closes.columns().len() == 1;
    let how = match is_lone {
        true => "Buy and hold spends the starting equity at the first close, with no costs.",
        false => {
            "Buy and hold spends an equal part of the starting equity on each asset at its first close, with no costs, and never rebalances."
        }
    };
    let assets = if is_lone && !closes.desc.is_empty() { closes.desc.to_string() } else { names_of(closes) };
    Ok(Subject {
        title: if assets == "Close" { "Backtest".into() } else { format!("Backtest of {assets}") },
        index,
        own: vec![equity],
        references: Vec::from_iter(track("Buy and hold", holding)),
        conventions,
        trading: Some(Trading {
            trades: Trade::all_of(&result.trades)?,
            prices: is_lone.then(|| track(&closes.columns()[0].name, history(closes, 0))).flatten(),
            costs: result.costs,
            exposure: result.statistic("Exposure"),
            turnover: result.statistic("Turnover"),
        }),
        assumptions: [&result.assumptions[..], &[how.into()]].concat(),
    })
}

fn of_series<'a>(series: &'a Series, settings: &Settings, variable: Option<Rc<str>>) -> Result<Subject<'a>> {
    let track = |(at, name)| {
        let history =
            if settings.has_returns { history(series, at).compounded() } else { history(series, at) };
        Track::new(name, history, series.index(), &settings.conventions)
    };
    let own = Vec::from_iter(series.names().enumerate().filter_map(track));
    if own.is_empty() {
        bail!("fts:series:empty", "every value in x is missing");
    }

    let mut assumptions = vec![match (settings.has_returns, &own[..]) {
        (true, _) => "The values are simple returns, compounded from one period before the first.".to_owned(),
        (false, [only]) => format!("The values are the prices in the column {}.", only.name),
        (false, _) => "The values are prices.".to_owned(),
    }];
    let blank = Vec::from_iter(series.columns().iter().filter(|own| own.values.iter().all(|x| x.is_nan())));
    let blank = words::list(blank.iter().map(|own| &own.name), "and");
    assumptions.extend((!blank.is_empty()).then(|| format!("Left out for having no values: {blank}.")));

    let title = match variable {
        _ if own.len() == 1 && !series.desc.is_empty() => series.desc.to_string(),
        Some(variable) if own.len() == 1 => variable.to_string(),
        _ => names_of(series),
    };
    let conventions = settings.conventions;
    Ok(Subject {
        title,
        index: series.index(),
        own,
        references: Vec::new(),
        conventions,
        trading: None,
        assumptions,
    })
}

/// Its days within those of `series`, and no more often than those.
fn add_benchmark<'a>(subject: &mut Subject<'a>, series: &Series, benchmark: &'a Series) -> Result<()> {
    let days =
        subject.own.iter().flat_map(|own| [own.history.clocks.first(), own.history.clocks.last()]).flatten();
    let days = days.map(|clock| clock.day());
    let within = days.clone().min().unwrap_or(1)..=days.max().unwrap_or(0);
    let whole = history(benchmark, 0);
    let mut rows =
        Vec::from_iter((0..whole.values.len()).filter(|&row| within.contains(&whole.clocks[row].day())));

    // Daily prices beside monthly ones would have the risks of another period.
    let clocks = series.index().wall_clocks();
    if rows.len() > 3 * clocks.len() && !spacing::shares_days(clocks) {
        let latest = |clock: &Timestamp| {
            rows.partition_point(|&row| whole.clocks[row].day() <= clock.day()).checked_sub(1)
        };
        rows = clocks.iter().filter_map(latest).map(|at| rows[at]).collect();
        rows.dedup();
    }

    let track = Track::new("Benchmark", whole.take(&rows), benchmark.index(), &subject.conventions);
    let track = track
        .filter(|_| rows.len() > 1)
        .ok_or_else(|| no_common_dates(series, benchmark, "the benchmark"))?;
    let (column, desc) = (&benchmark.columns()[0].name, &benchmark.desc);
    subject.assumptions.push(format!(
        "The benchmark is {column}{}{desc}. Beta, alpha, the tracking error and the information ratio come from the dates that both have.",
        if desc.is_empty() { "" } else { " of " }
    ));
    subject.references.push(track);
    Ok(())
}

/// Of bars, the one column of closes.
fn closes_or_all(given: &Value) -> Result<Value> {
    let series = in_time_order(given, "x")?;
    match ["AdjClose", "Close"].into_iter().find_map(|name| series.column_in_any_case(name)) {
        Some(close) => Ok(series.with_columns(vec![close.clone()])?.into()),
        None => Ok(Value::Series(series)),
    }
}

fn tearsheet(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given: Value = args.take("x")?;
    let options = args.options()?;
    let file = args.optional::<String>("file")?;
    args.finish()?;
    let path = file.as_deref().map(paths::from_name);
    let extension =
        path.as_ref().map(|path| path.extension().unwrap_or_default().to_string_lossy().to_lowercase());
    if let Some(file) = file.filter(|_| !matches!(extension.as_deref(), Some("html" | "htm" | "pdf"))) {
        bail!("fts:chart:format", "a tear sheet is saved as .html or .pdf, and '{file}' ends in neither");
    }

    let result = given.as_object::<Backtest>();
    let (series, settings) = take_measured(&closes_or_all(&equity_or_same(given.clone()))?, "x", &options)?;
    limits::room_for_work(series.rows().saturating_mul(series.columns().len() + 2), 12)?;
    let mut subject = match result {
        Some(_) if settings.has_returns => {
            return Err(Value::from("returns").is_not("'Input'", "left out for a backtest"));
        }
        Some(result) => of_backtest(result, settings.conventions)?,
        None => of_series(&series, &settings, args.variable(0))?,
    };
    if let Some(benchmark) = &settings.benchmark {
        add_benchmark(&mut subject, &series, benchmark)?;
    }
    subject.title = options.get("Title")?.unwrap_or(subject.title);
    let report = tearsheet::report(&subject)?;

    let Some(path) = path else {
        show_changed(interp)?;
        let screen = interp.host.screen().unwrap_or(PAGE);
        return interp
            .host
            .write_styled(&report::plain(&report, screen.columns, screen.has_colour)?)
            .and_then(|()| none());
    };
    let bytes = match extension.as_deref() {
        Some("pdf") => report::pdf(&report, &mut interp.warnings)?,
        _ => report::html(&report)?.into_bytes(),
    };
    disk::write_atomically(&path, |file| Ok(file.write_all(&bytes)?)).and_then(|()| none())
}

/// `None` where the arguments are not a backtest.
pub fn plot_backtest(interp: &mut Interpreter, args: &mut Args) -> Option<Result<Outputs>> {
    let given = args.peek().filter(|first| first.as_object::<Backtest>().is_some())?.clone();
    let result = given.as_object::<Backtest>()?;
    args.take_if::<Value>();
    let subject = args.finish().and_then(|()| of_backtest(result, Conventions::default()));
    Some(subject.and_then(|subject| {
        let handles = interp.state::<OpenFigures>().fill_current(tearsheet::overview(&subject));
        if_wanted(args, Handle::column(handles))
    }))
}
