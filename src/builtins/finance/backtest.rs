//! `backtest`: its options, its prices, and the making of its result.

use std::rc::Rc;

use super::targets::{known_rows, paired_columns, take_target};
use crate::base::{Error, Result, Warnings, bail, words};
use crate::builtins::take::backtest::{Backtest, TRADE_VARIABLES};
use crate::builtins::take::measured::checked_option;
use crate::builtins::take::performance::{Settings, statistics_table};
use crate::builtins::take::prices::{check_prices, closes_of, datetimes, in_time_order};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::finance::backtest::{Fill, Market, Outcome, Reason, Rules, Stops, Targets, Trade, simulate};
use crate::finance::spacing::{last_rows, years_between};
use crate::series::{Column, Frequency, Series, bars};
use crate::value::number_text::general;
use crate::value::{Array, Labels, Matrix, Table, Value, Variable};

const FILLS: [(&str, Fill); 3] =
    [("nextopen", Fill::NextOpen), ("nextclose", Fill::NextClose), ("close", Fill::Close)];
const SCHEDULES: [(&str, Frequency); 5] = [
    ("daily", Frequency::Daily),
    ("weekly", Frequency::Weekly),
    ("monthly", Frequency::Monthly),
    ("quarterly", Frequency::Quarterly),
    ("annual", Frequency::Annual),
];

pub const BACKTEST: Builtin = Builtin::new("backtest")
    .forms(&["result = backtest(prices, target)", "result = backtest(prices, weights)", "result = backtest(prices, @rule)"])
    .help("Simulate a trading strategy or a portfolio: its equity, trades, costs and statistics.\n\
           prices is one asset's bars, with a Close, or a panel with a column of closes an asset.\n\
           The target is the wanted fraction of equity in each asset: 1 long, 0 flat, -1 short. It is a series, paired\n\
           by date and, for a panel, by name, where NaN leaves the target as it was; or a row of constant weights; or a\n\
           function from the adjusted prices to such a series.\n\
           A target is known at its row's close, and filled on the next row: at its Open if there is one, else at its\n\
           close. When any target changes, all are restored; between orders, holdings drift. An asset with no price is\n\
           valued at its last one, and its order waits. After a stop, the asset stays flat until its target changes.\n\
           A function is also run on histories cut short, and it is an error if an earlier target then differs. That\n\
           check is a sample, not a proof; see lookahead.\n\
           With no arguments, backtest runs the tutorial of that name.")
    .example("load ibm\nrule = @(p) tsmovavg(p.Close, 's', 50) > tsmovavg(p.Close, 's', 200);\nr = backtest(ibm, rule, Cost=0.001)\nr.Trades")
    .options(&[
        Opt::new("Capital", "the equity at the start").default_number(10_000.0),
        Opt::new("Cost", "a fraction of each amount traded").default_number(0.0),
        Opt::new("Fee", "an amount for each asset traded").default_number(0.0),
        Opt::new("Fill", "where an order is filled").choices(&FILLS),
        Opt::new("Rebalance", "read and restore the targets only on the first row and each period's last")
            .choices(&SCHEDULES),
        Opt::new("StopLoss", "leave at a loss of this fraction of the entry price"),
        Opt::new("TakeProfit", "leave at a gain of this fraction of the entry price"),
        Opt::new("TrailingStop", "leave this fraction from the best price since the entry"),
        Opt::new("Adjust", "adjust bars that have an AdjClose, as adjprices does").default_truth(true),
    ])
    .run(backtest);

fn backtest(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (given, target): (Value, Value) = (args.take("prices")?, args.take("target")?);
    let options = args.options()?;
    args.finish()?;

    let (prices, is_adjusted) = take_prices(&given, options.value("Adjust")?)?;
    // In a panel, OPEN and LOW are symbols.
    let are_bars = prices.column_in_any_case("Close").is_some();
    let values = |name| prices.column_in_any_case(name).filter(|_| are_bars).map(|column| &column.values[..]);
    let market = Market {
        closes: closes_of(&prices).iter().map(|column| &column.values[..]).collect(),
        opens: values("Open"),
        highs_and_lows: values("High").zip(values("Low")),
    };

    let mut warnings = Warnings::new();
    let schedule = options.choice("Rebalance", &SCHEDULES)?;
    let rules = take_rules(&options, schedule, &prices, &market, &mut warnings)?;
    let target = take_target(interp, &target, &prices, &given)?;
    let known = known_rows(&target, &prices, &mut warnings);
    let outcome =
        simulate(&market, &Targets { columns: paired_columns(&target, &prices)?, known: &known }, &rules)?;

    let clocks = prices.index().wall_clocks();
    if let Some(row) = outcome.equity.iter().position(|equity| !equity.is_finite()) {
        bail!(
            "fts:backtest:weights",
            "the weights are so large that the equity overflows on {}",
            clocks[row]
        );
    }
    let mut assumptions = described(&rules, schedule, is_adjusted);
    if let Some(row) = outcome.ruin_row {
        let message = format!("ruin: the equity fell to 0 on {}, and stays there", clocks[row]);
        warnings.push(Error::new("fts:backtest:ruin", message));
        assumptions.push(format!("The equity was lost on {}.", clocks[row]));
    }
    interp.warnings.extend(warnings);
    one(Value::object(result(&prices, outcome, assumptions)?))
}

/// In time order and checked, and whether they were adjusted.
fn take_prices(given: &Value, may_adjust: bool) -> Result<(Rc<Series>, bool)> {
    let prices = in_time_order(given, "prices")?;
    let has = |name| prices.column_in_any_case(name);
    let is_adjusted = may_adjust && has("Close").is_some() && has("AdjClose").is_some();

    let used: Vec<&Column> = match has("Close") {
        Some(_) => ["Close", "Open", "High", "Low", "AdjClose"][..4 + usize::from(is_adjusted)]
            .iter()
            .filter_map(|name| has(name))
            .collect(),
        None => prices.columns().iter().collect(),
    };
    for column in used {
        check_prices(&prices, column, false, "ret2tick(returns) turns returns into prices")?;
    }
    if closes_of(&prices).iter().all(|column| column.values.iter().all(|close| close.is_nan())) {
        bail!("fts:series:empty", "every close in the prices is missing");
    }
    Ok((if is_adjusted { bars::adjusted_prices(&prices)?.into() } else { prices.clone() }, is_adjusted))
}

fn take_rules(
    options: &Options,
    schedule: Option<Frequency>,
    prices: &Series,
    market: &Market,
    warnings: &mut Warnings,
) -> Result<Rules> {
    let stop = |name: &str, expected: &str, test| match checked_option(options, name, expected, test)? {
        Some(_) if market.highs_and_lows.is_none() => {
            let has = words::list(prices.names(), "and");
            let message = format!(
                "'{name}' needs one asset's bars, with High, Low and Close, but the prices have {has}"
            );
            Err(Error::new("fts:backtest:needsBars", message))
        }
        given => Ok(given),
    };
    let fraction = "a fraction between 0 and 1, such as 0.05";
    let stops = Stops {
        loss: stop("StopLoss", fraction, |x| x > 0.0 && x < 1.0)?,
        trailing: stop("TrailingStop", fraction, |x| x > 0.0 && x < 1.0)?,
        profit: stop("TakeProfit", "a fraction above 0, such as 0.1", |x| x > 0.0)?,
    };

    let asked = options.choice("Fill", &FILLS)?;
    let fill = match asked {
        None | Some(Fill::NextOpen) if market.opens.is_none() => Fill::NextClose,
        _ => asked.unwrap_or(Fill::NextOpen),
    };
    if asked.is_some_and(|asked| asked != fill) {
        let message = "the prices have no Open, so orders are filled at the next close";
        warnings.push(Error::new("fts:backtest:noOpen", message));
    }

    let rebalancing_rows = schedule.and_then(Frequency::period).map(|period| {
        let ends = last_rows(prices.index().wall_clocks(), period);
        [0].into_iter().chain(ends.into_iter().filter(|&row| row > 0)).collect()
    });
    let number = |name, expected, test| {
        checked_option(options, name, expected, test)?.map_or_else(|| options.value(name), Ok)
    };
    Ok(Rules {
        capital: number("Capital", "a positive number", |x| x > 0.0)?,
        cost: number("Cost", "a fraction from 0 to under 1, such as 0.001", |x| (0.0..1.0).contains(&x))?,
        fee: number("Fee", "an amount of 0 or more", |x| x >= 0.0)?,
        fill,
        rebalancing_rows,
        stops,
    })
}

/// The rules in sentences.
fn described(rules: &Rules, schedule: Option<Frequency>, is_adjusted: bool) -> Vec<String> {
    let percent = |share: f64| general(100.0 * share, 10) + "%";
    let place = match rules.fill {
        Fill::NextOpen => "the next open",
        Fill::NextClose => "the next close",
        Fill::Close => "the same close that gave the target",
    };
    let when = match schedule {
        None => "when a target changes".to_owned(),
        Some(Frequency::Annual) => "once a year".to_owned(),
        Some(freq) => freq.name().to_lowercase(),
    };

    let cost = (rules.cost > 0.0).then(|| format!("{} of the amount", percent(rules.cost)));
    let fee = (rules.fee > 0.0).then(|| format!("a fee of {}", general(rules.fee, 10)));
    let costs = Some(words::list(cost.into_iter().chain(fee), "and")).filter(|list| !list.is_empty());
    let Stops { loss, trailing, profit } = rules.stops;
    let stops = [("a stop loss", loss), ("a trailing stop", trailing), ("a take-profit", profit)];
    let stops = stops.into_iter().filter_map(|(name, share)| Some(format!("{name} of {}", percent(share?))));

    let sentences = [
        Some(format!("The capital is {}, and cash earns nothing.", general(rules.capital, 15))),
        Some(format!("Orders are placed {when}, and filled at {place}.")),
        Some(format!("Each fill costs {}.", costs.as_deref().unwrap_or("nothing"))),
        rules.stops.are_set().then(|| format!("Trades have {}.", words::list(stops, "and"))),
        is_adjusted.then(|| "Prices are adjusted for splits and dividends.".to_owned()),
    ];
    sentences.into_iter().flatten().collect()
}

fn result(prices: &Series, outcome: Outcome, assumptions: Vec<String>) -> Result<Backtest> {
    let Outcome { equity, weights, trades, costs, turnover, exposed_rows, .. } = outcome;
    let closes = prices.with_columns(closes_of(prices).to_vec())?;
    let equity = prices.with_columns(vec![Column::new("Equity", equity)])?;
    let weights =
        closes.columns().iter().zip(weights).map(|(asset, own)| Column::new(asset.name.clone(), own));

    let clocks = prices.index().wall_clocks();
    let years = years_between(clocks[0], clocks[clocks.len() - 1]);
    let wins = trades.iter().filter(|trade| trade.profit > 0.0).count();
    let mut stats = statistics_table(&equity, &Settings::default())?;
    for (name, value) in [
        ("Trades", trades.len() as f64),
        ("WinRate", wins as f64 / trades.len() as f64),
        ("Exposure", exposed_rows as f64 / clocks.len() as f64),
        ("Turnover", if years > 0.0 { turnover / years } else { f64::NAN }),
    ] {
        stats.set_variable(name, value.into())?;
    }

    Ok(Backtest {
        equity: equity.into(),
        weights: prices.with_columns(weights.collect())?.into(),
        trades: trade_table(&trades, &closes)?.into(),
        costs,
        stats: stats.into(),
        closes: closes.into(),
        assumptions,
    })
}

fn trade_table(trades: &[Trade], closes: &Series) -> Result<Table> {
    let index = closes.index();
    let numbers = |of: fn(&Trade) -> f64| Matrix::column(Vec::from_iter(trades.iter().map(of))).into();
    let dates =
        |row: fn(&Trade) -> usize| datetimes(trades.iter().map(|own| Some(index[row(own)])), index.zone());
    let texts = |names: Vec<Value>, at: fn(&Trade) -> usize| {
        Array::generate((trades.len(), 1).into(), |row| names[at(&trades[row])].clone()).map(Value::from)
    };

    let values: [Value; 8] = [
        texts(closes.names().map(Value::from).collect(), |trade| trade.asset)?,
        numbers(|trade| trade.side),
        dates(|trade| trade.entry_row),
        numbers(|trade| trade.entry_price),
        dates(|trade| trade.exit_row),
        numbers(|trade| trade.exit_price),
        numbers(|trade| trade.profit),
        texts(Reason::NAMES.map(Value::from).into(), |trade| trade.reason as usize)?,
    ];
    let variables = TRADE_VARIABLES.into_iter().zip(values).map(|(name, values)| Variable::new(name, values));
    Table::new(variables.collect(), Labels::None)
}
