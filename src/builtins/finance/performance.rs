//! The statistics of prices or equity, their returns by month and their deepest falls.

use crate::base::Result;
use crate::builtins::take::backtest::equity_or_same;
use crate::builtins::take::measured::{OPTIONS, one_column, take_measured};
use crate::builtins::take::performance::{drawdown_table, return_grid, statistics_table};
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::value::Positive;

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
        .options(OPTIONS)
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

fn perfstats(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given = equity_or_same(args.take("P")?);
    let options = args.options()?;
    args.finish()?;

    let (series, settings) = take_measured(&given, "P", &options)?;
    one(statistics_table(&series, &settings)?)
}
