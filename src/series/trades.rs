//! Bars from single trades.

use super::bars::{Rule, bars};
use super::cutting::Cutting;
use super::{Column, Series, Summary};
use crate::base::{Error, Result, Shared, Warnings, words};

/// `price` and `size` are positions of columns. A row with no price is no trade.
pub fn tick_bars(
    trades: &Series,
    (price, size): (usize, usize),
    cutting: &Cutting,
    warnings: &mut Warnings,
) -> Result<Series> {
    let [price, size] = [price, size].map(|at| &trades.columns()[at]);
    let mut sizes = size.values.clone();
    if sizes.iter().any(|&size| size < 0.0) {
        let message = format!("some of '{}' is negative, as sales may be; its size counts", size.name);
        warnings.push(Error::new("fts:series:signedSize", message));
        sizes = sizes.iter().map(|size| size.abs()).collect();
    }

    let mut priced = trades
        .with_columns(vec![Column::new("Close", price.values.clone()), Column::new("Volume", sizes)])?;
    if price.values.iter().any(|price| price.is_nan()) {
        let (kept, left): (Vec<_>, Vec<_>) = (0..trades.rows()).partition(|&row| !price.values[row].is_nan());
        let sized = left.iter().filter(|&&row| size.values[row].abs() > 0.0).count();
        if sized > 0 {
            let message = format!("left out {} with a size and no price", words::count(sized, "row"));
            warnings.push(Error::new("fts:series:unpricedTrades", message));
        }
        priced = priced.take(&kept);
    }

    let priced = cutting.rows_in_session(&priced, warnings);
    let [prices, sizes] = [0, 1].map(|at| &priced.columns()[at].values);
    let ones: Shared<f64> = vec![1.0; priced.rows()].into();
    let plan = [
        ("Open", prices, Rule::Of(Summary::First)),
        ("High", prices, Rule::Of(Summary::Highest)),
        ("Low", prices, Rule::Of(Summary::Lowest)),
        ("Close", prices, Rule::Of(Summary::Last)),
        ("Volume", sizes, Rule::Of(Summary::Sum)),
        ("VWAP", prices, Rule::WeightedBy(4)),
        ("Trades", &ones, Rule::Of(Summary::Sum)),
    ];
    let columns = plan.iter().map(|&(name, values, _)| Column::new(name, values.clone())).collect();
    bars(&priced.with_columns(columns)?, &plan.map(|(.., rule)| rule), cutting)
}
