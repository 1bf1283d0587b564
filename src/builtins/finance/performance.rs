//! The statistics of prices or equity, their returns by month and their deepest falls.

use std::rc::Rc;

use crate::base::{Error, Result, words};
use crate::builtins::take::backtest::equity_or_same;
use crate::builtins::take::performance::{
    Settings, drawdown_table, return_grid, statistics_table, take_levels,
};
use crate::builtins::take::prices::{check_zones, first_fault, in_time_order, quoted_value};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::finance::performance::Conventions;
use crate::series::Series;
use crate::value::{Positive, Value};

const INPUTS: [(&str, bool); 2] = [("prices", false), ("returns", true)];
const COMPOUND_THEM: &str = "ret2tick(returns) turns returns into prices";

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("perfstats")
        .forms(&["T = perfstats(P)", "T = perfstats(result)"])
        .help("Performance statistics of prices or equity: return, volatility, Sharpe ratio, drawdown, value at risk.\n\
               The table has a row for each column, and its display says what was assumed. Missing rows are stepped\n\
               over. With r the simple returns, x those less the riskless return, and N the periods in a year:\n\
               \x20 TotalReturn, CAGR    last / first - 1; the same a year, over calendar days / 365.25\n\
               \x20 Volatility, Sharpe   std(r) * sqrt(N); mean(x) / std(x) * sqrt(N)\n\
               \x20 Sortino              mean(x) / sqrt(mean(min(x, 0).^2)) * sqrt(N)\n\
               \x20 MaxDrawdown, Calmar  a positive fraction; CAGR over it\n\
               \x20 VaR95, CVaR95        one period's loss at the 5% quantile; the mean from there down\n\
               A benchmark adds Beta, Alpha, TrackingError and InformationRatio, from the dates that both have.\n\
               N comes from each column's dates: 252 for weekdays, 365 where weekends trade, then 52, 12, 4, 2 and 1.\n\
               Intraday rows are cut to each day's last for all but TotalReturn, CAGR and MaxDrawdown, unless\n\
               'PeriodsPerYear' is over 366.")
        .example("load ibm; load msft\nperfstats(ibm.AdjClose, Benchmark=msft.AdjClose, RiskFree=0.02)")
        .options(&[
            Opt::new("Input", "what the columns hold").choices(&INPUTS).default_word("prices"),
            Opt::new("RiskFree", "the riskless rate a year, as a fraction").default_number(0.0),
            Opt::new("Benchmark", "one column of prices, or bars"),
            Opt::new("PeriodsPerYear", "N, instead of what the dates say"),
        ])
        .run(perfstats),
    Builtin::new("returngrid")
        .forms(&["T = returngrid(P)", "T = returngrid(result)"])
        .help("Monthly returns of one column of prices, as a table with a row a year.\n\
               Its variables are Jan to Dec and Year. Each return runs from the last price before the period, or from\n\
               the very first, to the period's last. A month with no rows is NaN.")
        .example("load ibm\nT = returngrid(ibm.AdjClose);\nT('2008', {'Sep', 'Oct', 'Year'})")
        .run(|_, args| one(return_grid(&*one_column(args.take("P")?, "P")?)?)),
    Builtin::new("drawdownlist")
        .forms(&["T = drawdownlist(P)", "T = drawdownlist(P, n)", "T = drawdownlist(result, n)"])
        .help("The n (5) deepest drawdowns of one column of prices, deepest first.\n\
               Peak is the last row at the level fallen from, Trough the lowest, Recovery the first row back at the\n\
               peak (NaT if there is none), and Depth a positive fraction.")
        .example("load ibm\ndrawdownlist(ibm.AdjClose, 3)")
        .run(|_, args| {
            let prices = one_column(args.take("P")?, "P")?;
            one(drawdown_table(&prices, args.optional("n")?.map_or(5, |Positive(n)| n))?)
        }),
];

/// A number that passes `test`, which `expected` puts in words.
pub(super) fn checked_option(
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

fn perfstats(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given = equity_or_same(args.take("P")?);
    let options = args.options()?;
    args.finish()?;

    let has_returns = options.chosen("Input", &INPUTS)?;
    let series = match has_returns {
        true => take_returns(&given)?,
        false => take_levels(&given, "P", "for returns, add 'Input', 'returns'")?,
    };
    let benchmark = options.get("Benchmark")?.map(take_benchmark).transpose()?;
    if let Some(benchmark) = &benchmark {
        check_zones(series.index(), benchmark.index(), "the benchmark")?;
    }

    let rate = "a fraction a year between -1 and 1, such as 0.03";
    let conventions = Conventions {
        risk_free: checked_option(&options, "RiskFree", rate, |x| x.abs() < 1.0)?.unwrap_or(0.0),
        periods_per_year: checked_option(&options, "PeriodsPerYear", "a positive number", |x| x > 0.0)?,
    };
    one(statistics_table(&series, &Settings { conventions, has_returns, benchmark })?)
}

fn take_returns(given: &Value) -> Result<Rc<Series>> {
    let series = in_time_order(given, "P")?;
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
    one_column(chosen?.into(), "'Benchmark'").map_err(|error| match error.id().starts_with("fts:prices") {
        true => error.within("'Benchmark' takes prices"),
        false => error,
    })
}

fn one_column(given: Value, what: &str) -> Result<Rc<Series>> {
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
