//! Drawdowns and the Sharpe ratio.

use crate::base::{Error, Result, bail, words};
use crate::builtins::take::columns::Columns;
use crate::builtins::take::samples::pair_in_time_order;
use crate::eval::{Args, Builtin, Interpreter, Outputs, many, one};
use crate::finance::risk::{self, Fall};
use crate::numeric::statistics;
use crate::series::align;
use crate::value::{Matrix, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("drawdown")
        .forms(&["depth = drawdown(prices)", "depth = drawdown(prices, format)"])
        .help("How far each price lies below the highest so far: 0.25 is a quarter below the peak.\n\
               format is 'return' (the default, a fraction of the peak), 'arithmetic' (peak - price) or 'geometric'\n\
               (the logarithm of peak / price). Missing rows give NaN and are stepped over.")
        .example("drawdown([100; 120; 90; 130])")
        .takes_nd()
        .run(|_, args| {
            let (prices, fall) = take_prices(args)?;
            let depths = prices.map(|_, values| Ok(risk::drawdowns(values, fall)))?;
            one(if fall == Fall::Difference { depths } else { super::returns::as_fractions(depths) })
        }),
    Builtin::new("maxdrawdown")
        .forms(&["[depth, rows] = maxdrawdown(prices)", "[depth, rows] = maxdrawdown(prices, format)"])
        .help("The deepest drawdown of each column, as a row vector.\n\
               rows has the position of each peak above that of its trough, or NaN where the price never fell.\n\
               format is as for drawdown.")
        .example("load aapl\n[depth, rows] = maxdrawdown(aapl.AdjClose);\naapl.AdjClose(rows)")
        .run(maxdrawdown),
    Builtin::new("sharpe")
        .forms(&[
            "ratio = sharpe(returns)",
            "ratio = sharpe(returns, cash)",
            "ratio = sharpe(returns, cash, periods)",
        ])
        .help("The Sharpe ratio of each column of returns, as a row vector.\n\
               (mean(returns) - mean(cash)) / std(returns, 1), leaving NaN out. cash is the riskless return of one row's\n\
               period: a number (0 by default), or one for each row. With periods in a year, such as 252 or 12, the\n\
               ratio is annualised by their square root.")
        .example("load ibm\nsharpe(tick2ret(ibm.AdjClose), 0.02 / 252, 252)")
        .run(sharpe),
];

fn take_prices(args: &mut Args) -> Result<(Columns, Fall)> {
    let prices = Columns::of_data(&args.take("prices")?, "prices")?;
    let formats =
        [("return", Fall::Fraction), ("arithmetic", Fall::Difference), ("geometric", Fall::Logarithm)];
    let fall = args.choice("format", &formats)?.unwrap_or(Fall::Fraction);
    if fall != Fall::Difference {
        prices.require("a price", "0 or more", |x| x < 0.0 && x.is_finite()).map_err(|error| {
            error.hint("ret2tick turns returns into prices, and the format 'arithmetic' takes any values")
        })?;
    }
    Ok((prices, fall))
}

fn maxdrawdown(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (prices, fall) = take_prices(args)?;
    let (mut depths, mut rows) = (Vec::new(), Vec::new());
    for col in 0..prices.count() {
        let (depth, ends) = risk::deepest_drawdown(&prices.column(col), fall).unwrap_or((f64::NAN, [0, 0]));
        depths.push(depth);
        rows.extend(ends.map(|nth| if depth > 0.0 { prices.row_of(nth) as f64 + 1.0 } else { f64::NAN }));
    }
    many([Matrix::row(depths).into(), Matrix::new(2, prices.count(), rows).into()])
}

fn sharpe(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (returns, riskless) = (args.take("returns")?, args.optional("cash")?.unwrap_or(Value::Number(0.0)));
    let (assets, cash) = (Columns::of_data(&returns, "returns")?, Columns::of_data(&riskless, "cash")?);
    let rates = cash.in_time_order()?;
    if rates.len() != 1 && rates.rows_cols() != (assets.length(), 1) {
        bail!(
            "fts:argument:length",
            "cash must be one number or a column of {}, not {}x{}",
            words::count(assets.length(), "return"),
            rates.rows(),
            rates.cols()
        );
    }
    if let (Some(assets), Some(cash)) = (assets.series(), cash.series()) {
        align::to_dates(cash, assets.index())?;
    } else if assets.index().is_some() && cash.index().is_some() {
        pair_in_time_order((&returns, "returns"), (&riskless, "cash"))?;
    }
    let periods = args.optional::<f64>("periods")?.unwrap_or(1.0);
    if !(periods > 0.0 && periods.is_finite()) {
        return Err(Value::from(periods).is_not("periods", "a positive number"));
    }
    if assets.iter().any(risk::look_like_prices) {
        let warning = Error::new(
            "fts:finance:pricesAsReturns",
            "these values look like prices, and sharpe takes returns",
        );
        interp.warnings.push(warning.hint("sharpe(tick2ret(prices)) gives the ratio of their returns"));
    }
    let riskless = statistics::mean(&statistics::present(&rates));
    let ratios =
        (0..assets.count()).map(|col| risk::sharpe_ratio(&assets.column(col), riskless) * periods.sqrt());
    one(Matrix::row(ratios.collect::<Vec<_>>()))
}
