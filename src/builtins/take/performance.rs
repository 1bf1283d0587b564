//! The tables that describe prices or equity: statistics, returns by month, and the deepest falls.
//! Each takes a series in time order whose values have been checked, as `take_levels` gives it.

use std::rc::Rc;

use rayon::prelude::*;

use super::prices::{check_prices, datetimes, in_time_order};
use crate::base::{Error, Result, interrupt, threads, words};
use crate::calendar::{MONTH_NAMES, Period};
use crate::finance::history::{Drawdown, History};
use crate::finance::performance::{self, Conventions, RELATIVE_STATISTICS, STATISTICS, Sampling};
use crate::series::Series;
use crate::value::number_text::general;
use crate::value::{Labels, Matrix, Table, Value, Variable};

/// Fewer numbers than this are done before a second thread would have woken.
const PARALLEL_FROM: usize = 1 << 18;

/// What `perfstats` can be told.
#[derive(Default)]
pub struct Settings {
    pub conventions: Conventions,
    pub has_returns: bool,
    /// One column of prices.
    pub benchmark: Option<Rc<Series>>,
}

/// Prices or equity. `remedy` says what to do with returns.
pub fn take_levels(given: &Value, what: &str, remedy: &str) -> Result<Rc<Series>> {
    let series = in_time_order(given, what)?;
    series.columns().iter().try_for_each(|column| check_prices(&series, column, true, remedy))?;
    Ok(series)
}

fn first_history(series: &Series) -> History<'_> {
    History::new(series.index(), series.index().wall_clocks(), &series.columns()[0].values)
}

struct Measured {
    own: ([f64; 9], Sampling),
    relative: Option<([f64; 4], Sampling)>,
}

/// A row for each column. Its description, which is also shown under it, says what was assumed.
pub fn statistics_table(series: &Series, settings: &Settings) -> Result<Table> {
    let measured = measure(series, settings)?;
    let variable = |name: &str, of: &dyn Fn(&Measured) -> f64| {
        Variable::new(name, Matrix::column(Vec::from_iter(measured.iter().map(of))))
    };

    let mut variables =
        Vec::from_iter(STATISTICS.iter().enumerate().map(|(at, name)| variable(name, &|row| row.own.0[at])));
    if let Some(benchmark) = &settings.benchmark {
        if measured.iter().all(|row| row.relative.is_none()) {
            return Err(no_common_dates(series, benchmark, "the benchmark"));
        }
        variables.extend(RELATIVE_STATISTICS.iter().enumerate().map(|(at, name)| {
            variable(name, &|row| row.relative.map_or(f64::NAN, |(values, _)| values[at]))
        }));
    }

    let table = Table::new(variables, Labels::names(series.names().map(str::to_owned).collect())?)?;
    Ok(table.with_footnote(&assumptions(series, settings, &measured)))
}

pub fn no_common_dates(prices: &Series, other: &Series, what: &str) -> Error {
    let span = |series: &Series| match series.index().wall_clocks() {
        [first, .., last] => format!("{first} to {last}"),
        few => words::list(few, "and"),
    };
    let message = format!("the dates of {what} ({}) never meet the prices' ({})", span(other), span(prices));
    Error::new("fts:prices:noCommonDates", message)
}

fn measure(series: &Series, settings: &Settings) -> Result<Vec<Measured>> {
    let (instants, clocks) = (&series.index()[..], series.index().wall_clocks());
    let benchmark = settings.benchmark.as_deref().map(first_history);
    let (conventions, has_returns) = (&settings.conventions, settings.has_returns);

    let of_column = |values: &[f64]| {
        interrupt::check()?;
        let given = History::new(instants, clocks, values);
        let history = if has_returns { given.compounded() } else { given };
        let relative = benchmark
            .as_ref()
            .and_then(|other| performance::relative_statistics(&history, other, conventions));
        Ok(Measured { own: performance::statistics(&history, conventions), relative })
    };

    let columns = series.slices();
    if columns.len() > 1 && columns.len() * series.rows() >= PARALLEL_FROM && threads::are_available() {
        columns.into_par_iter().map(of_column).collect()
    } else {
        columns.into_iter().map(of_column).collect()
    }
}

fn assumptions(series: &Series, settings: &Settings, measured: &[Measured]) -> String {
    let input = if settings.has_returns { "simple returns, compounded from 1" } else { "prices" };
    let source =
        if settings.conventions.periods_per_year.is_some() { "as given" } else { "going by the dates" };
    let own = periods(series.names().zip(measured.iter().map(|row| row.own.1)));
    let rate = general(100.0 * settings.conventions.risk_free, 10);
    let mut text =
        format!("Assumed: the values are {input}; {own}, {source}; a risk-free rate of {rate}% a year.");

    if measured.iter().any(|row| row.own.1.is_cut_to_days) {
        text += " Intraday rows are cut to each day's last, but for TotalReturn, CAGR and MaxDrawdown.";
    }
    if let Some(benchmark) = &settings.benchmark {
        let shared = series.names().zip(measured).filter_map(|(name, row)| Some((name, row.relative?.1)));
        let name = &benchmark.columns()[0].name;
        text += &format!(" The benchmark is {name}, on the dates that both have: {}.", periods(shared));
    }
    text
}

/// "252 periods a year", with the names of the columns where they differ.
fn periods<'a>(samplings: impl Iterator<Item = (&'a str, Sampling)>) -> String {
    let mut groups: Vec<(f64, Vec<&str>)> = Vec::new();
    for (name, Sampling { periods_per_year, .. }) in samplings.filter(|(_, own)| own.periods_per_year > 0.0) {
        match groups.iter_mut().find(|(count, _)| *count == periods_per_year) {
            Some((_, names)) => names.push(name),
            None => groups.push((periods_per_year, vec![name])),
        }
    }

    let named = |(count, names): &(f64, Vec<&str>)| match names.len() {
        ..=3 => format!("{} ({})", general(*count, 6), names.join(", ")),
        many => format!("{} ({many} columns)", general(*count, 6)),
    };
    match &groups[..] {
        [] => "no telling how many periods make a year".into(),
        [(1.0, _)] => "1 period a year".into(),
        [(count, _)] => format!("{} periods a year", general(*count, 6)),
        _ => format!("{} periods a year", words::list(groups.iter().map(named), "or")),
    }
}

/// Of the first column: a row a year, with `Jan` to `Dec` and `Year`.
pub fn return_grid(series: &Series) -> Result<Table> {
    let history = first_history(series);
    let months = |row: usize| history.clocks[row].month_number();
    let years = match history.clocks.len() {
        0 => 0..0,
        rows => months(0) / 12..months(rows - 1) / 12 + 1,
    };

    let mut columns = vec![vec![f64::NAN; years.clone().count()]; 13];
    let year_of = |row: usize| (months(row) / 12 - years.start) as usize;
    for (row, change) in history.period_returns(Period::months(1)) {
        columns[(months(row) % 12) as usize][year_of(row)] = change;
    }
    for (row, change) in history.period_returns(Period::months(12)) {
        columns[12][year_of(row)] = change;
    }

    let names = MONTH_NAMES.iter().map(|month| &month[..3]).chain(["Year"]);
    let variables = names.zip(columns).map(|(name, values)| Variable::new(name, Matrix::column(values)));
    Table::new(variables.collect(), Labels::names(years.map(|year| year.to_string()).collect())?)
}

/// Of the first column: up to `most` falls, deepest first.
pub fn drawdown_table(series: &Series, most: usize) -> Result<Table> {
    let history = first_history(series);
    let mut falls = history.drawdowns();
    falls.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    falls.truncate(most);

    let dates = |row: fn(&Drawdown) -> Option<usize>| {
        datetimes(falls.iter().map(|fall| Some(history.instants[row(fall)?])), series.index().zone())
    };
    let variables = vec![
        Variable::new("Peak", dates(|fall| Some(fall.peak))),
        Variable::new("Trough", dates(|fall| Some(fall.trough))),
        Variable::new("Recovery", dates(|fall| fall.recovery)),
        Variable::new("Depth", Matrix::column(Vec::from_iter(falls.iter().map(|fall| fall.depth)))),
    ];
    Table::new(variables, Labels::None)
}
