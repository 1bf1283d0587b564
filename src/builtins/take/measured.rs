//! What is to be measured and how, as `perfstats` and `tearsheet` are told it.

use std::rc::Rc;

use super::backtest::equity_or_same;
use super::performance::{Settings, take_levels};
use super::prices::{check_zones, first_fault, in_time_order, quoted_value};
use crate::base::{Error, Result, words};
use crate::eval::{Opt, Options};
use crate::finance::performance::Conventions;
use crate::series::Series;
use crate::value::Value;

const INPUTS: [(&str, bool); 2] = [("prices", false), ("returns", true)];
const COMPOUND_THEM: &str = "ret2tick(returns) turns returns into prices";

pub const OPTIONS: &[Opt] = &[
    Opt::new("Input", "what the columns hold").choices(&INPUTS).default_word("prices"),
    Opt::new("RiskFree", "the riskless rate a year, as a fraction").default_number(0.0),
    Opt::new("Benchmark", "one column of prices, or bars"),
    Opt::new("PeriodsPerYear", "N, instead of what the dates say"),
];

/// A number that passes `test`, which `expected` puts in words.
pub fn checked_option(
    options: &Options,
    name: &str,
    expected: &str,
    test: fn(f64) -> bool,
) -> Result<Option<f64>> {
    match options.get::<f64>(name)? {
        Some(x) if !(x.is_finite() && test(x)) => Err(Value::from(x).is_not(&format!("'{name}'"), expected)),
        given => Ok(given),
    }
}

/// The checked series, in time order, and what the `OPTIONS` say of it.
pub fn take_measured(given: &Value, what: &str, options: &Options) -> Result<(Rc<Series>, Settings)> {
    let has_returns = options.chosen("Input", &INPUTS)?;
    let series = match has_returns {
        true => take_returns(given, what)?,
        false => take_levels(given, what, "for returns, add 'Input', 'returns'")?,
    };
    let benchmark = options.get("Benchmark")?.map(take_benchmark).transpose()?;
    if let Some(benchmark) = &benchmark {
        check_zones(series.index(), benchmark.index(), "the benchmark")?;
    }

    let rate = "a fraction a year between -1 and 1, such as 0.03";
    let conventions = Conventions {
        risk_free: checked_option(options, "RiskFree", rate, |x| x.abs() < 1.0)?.unwrap_or(0.0),
        periods_per_year: checked_option(options, "PeriodsPerYear", "a positive number", |x| x > 0.0)?,
    };
    Ok((series, Settings { conventions, has_returns, benchmark }))
}

fn take_returns(given: &Value, what: &str) -> Result<Rc<Series>> {
    let series = in_time_order(given, what)?;
    for column in series.columns() {
        let growth = || column.values.iter().filter(|r| !r.is_nan()).map(|r| 1.0 + r).product::<f64>();
        let fault = match first_fault(&column.values, |r| (r < -1.0) | (r == f64::INFINITY)) {
            Some(row) => {
                format!("a return must be finite and -1 or more, but {}", quoted_value(&series, column, row))
            }
            None if !growth().is_finite() => format!("the returns in '{}' compound to infinity", column.name),
            None => continue,
        };
        return Err(Error::new("fts:prices:badReturn", fault)
            .hint("returns are fractions: 0.01 is 1%. For prices, leave out 'Input'"));
    }
    Ok(series)
}

fn take_benchmark(given: Value) -> Result<Rc<Series>> {
    let series = in_time_order(&equity_or_same(given), "'Benchmark'")?;
    let close = ["AdjClose", "Close"].into_iter().find_map(|name| series.column_in_any_case(name));
    let chosen =
        close.map_or_else(|| Ok(Series::clone(&series)), |close| series.with_columns(vec![close.clone()]));
    one_column(chosen?.into(), "'Benchmark'").map_err(|error| match error.id().starts_with("fts:prices:") {
        true => error.within("'Benchmark' takes prices"),
        false => error,
    })
}

pub fn one_column(given: Value, what: &str) -> Result<Rc<Series>> {
    let series = in_time_order(&equity_or_same(given), what)?;
    if let [first, _, ..] = series.columns() {
        let message =
            format!("{what} must have one column, but it has {}", words::list(series.names(), "and"));
        let likely = ["AdjClose", "Close"].into_iter().find_map(|name| series.column_in_any_case(name));
        return Err(Error::new("fts:prices:oneColumn", message)
            .hint(format!("pick one, as in P.{}", likely.unwrap_or(first).name)));
    }
    take_levels(&Value::Series(series), what, COMPOUND_THEM)
}
