//! The result of a backtest, which the charts and the statistics take too.

use std::rc::Rc;

use crate::base::{Result, bail, words};
use crate::series::Series;
use crate::value::number_text::fixed;
use crate::value::{Instance, Property, Struct, Table, Value};

/// Every series runs from its earliest row to its latest, on the same dates.
#[derive(Debug)]
pub struct Backtest {
    pub equity: Rc<Series>,
    /// A column an asset.
    pub weights: Rc<Series>,
    pub trades: Rc<Table>,
    pub costs: f64,
    /// One row. Its description says what the statistics assume.
    pub stats: Rc<Table>,
    /// The closes that were traded on, after any adjustment, under the names of `weights`.
    pub closes: Rc<Series>,
    /// A sentence each on the fills, the costs and the other rules.
    pub assumptions: Vec<String>,
}

impl Instance for Backtest {
    const CLASS: &str = "backtest";
    const DESCRIPTION: &str = "a backtest";
    const STORED_AS: &str = "fts_backtest";
    const PROPERTIES: &[Property<Self>] = &[
        Property::new("Equity", |own: &Self| Ok(Value::Series(own.equity.clone()))),
        Property::new("Weights", |own: &Self| Ok(Value::Series(own.weights.clone()))),
        Property::new("Trades", |own: &Self| Ok(Value::Table(own.trades.clone()))),
        Property::new("Costs", |own: &Self| Ok(own.costs.into())),
        Property::new("Stats", |own: &Self| Ok(Value::Table(own.stats.clone()))),
        Property::new("Closes", |own: &Self| Ok(Value::Series(own.closes.clone()))).private().not_compared(),
        Property::new("Assumptions", |own: &Self| Ok(Value::string_column(&own.assumptions)))
            .private()
            .not_compared(),
    ];

    fn restore(stored: &Struct) -> Result<Self> {
        let stats: Rc<Table> = stored.read("Stats")?;
        let restored = Self {
            equity: stored.read("Equity")?,
            weights: stored.read("Weights")?,
            trades: stored.read("Trades")?,
            costs: stored.read("Costs")?,
            stats: Table::clone(&stats).with_footnote(&stats.description).into(),
            closes: stored.read("Closes")?,
            assumptions: stored.read("Assumptions")?,
        };

        let Self { equity, weights, closes, trades, .. } = &restored;
        let has_dates = |other: &Series| other.index().is_same(equity.index()) && !other.columns().is_empty();
        let fits = equity.rows() > 0 && equity.columns().len() == 1 && equity.index().is_sorted();
        if !(fits
            && has_dates(weights)
            && has_dates(closes)
            && stats.height() == 1
            && trades.names().eq(TRADE_VARIABLES))
        {
            bail!("fts:argument:wrongType", "the parts of the stored backtest do not fit together");
        }
        Ok(restored)
    }

    fn summary(&self) -> Option<String> {
        let (clocks, equity) = (self.equity.index().wall_clocks(), &self.equity.columns()[0].values);
        let assets = match self.weights.columns().len() {
            1 if !self.closes.desc.is_empty() => words::printable(&self.closes.desc).into_owned(),
            ..=3 => words::list(self.weights.names(), "and"),
            many => words::count(many, "asset"),
        };
        let rows = words::count(clocks.len(), "row");
        let mut text =
            format!("  backtest of {assets}\n  {} to {}, {rows}\n\n", clocks.first()?, clocks.last()?);

        let number = |name| fixed(self.statistic(name), 2);
        let percent = |name| match self.statistic(name) {
            share if share.is_finite() => fixed(100.0 * share, 1) + "%",
            other => fixed(other, 1),
        };
        let figures = [
            [("Final equity", fixed(*equity.last()?, 2)), ("Trades", fixed(self.statistic("Trades"), 0))],
            [("Total return", percent("TotalReturn")), ("Win rate", percent("WinRate"))],
            [("CAGR", percent("CAGR")), ("Exposure", percent("Exposure"))],
            [("Volatility", percent("Volatility")), ("Turnover a year", number("Turnover"))],
            [("Max drawdown", percent("MaxDrawdown")), ("Costs", fixed(self.costs, 2))],
            [("Sharpe", number("Sharpe")), ("Sortino", number("Sortino"))],
        ];
        for [(left, first), (right, second)] in figures {
            text += &format!("    {left:<13}{first:>13}      {right:<16}{second:>11}\n");
        }

        let notes = format!("    {}\n    {}", self.assumptions.join(" "), self.stats.description);
        let properties = "    Properties: Equity, Weights, Trades, Costs, Stats\n";
        Some(format!("{text}\n{}\n{properties}", words::wrapped(&words::printable(&notes), 78, 4)))
    }
}

pub const TRADE_VARIABLES: [&str; 8] =
    ["Asset", "Side", "EntryDate", "EntryPrice", "ExitDate", "ExitPrice", "Profit", "Reason"];

impl Backtest {
    /// One of the `Stats`.
    pub fn statistic(&self, name: &str) -> f64 {
        self.stats.variable(name).ok().and_then(|own| own.values.as_number()).unwrap_or(f64::NAN)
    }
}

/// A backtest stands for its equity, and any other value for itself.
pub fn equity_or_same(given: Value) -> Value {
    given.as_object::<Backtest>().map(|result| Value::Series(result.equity.clone())).unwrap_or(given)
}
