//! The backtest: prices and target weights in; equity, weights and trades out.

mod account;
mod simulation;
mod stops;
#[cfg(test)]
mod tests;

pub use simulation::simulate;

/// Rows run from earliest to latest. A price is above 0, or NaN where there is none.
#[derive(Debug, Clone, Default)]
pub struct Market<'a> {
    /// A column an asset, and at least one.
    pub closes: Vec<&'a [f64]>,
    /// Only a lone asset has these.
    pub opens: Option<&'a [f64]>,
    pub highs_and_lows: Option<(&'a [f64], &'a [f64])>,
}

/// The wanted fractions of equity, on rows of their own.
#[derive(Debug, Clone)]
pub struct Targets<'a> {
    /// A column an asset. NaN leaves the target as it was, and so does a column that has ended.
    pub columns: Vec<&'a [f64]>,
    /// For each row of the market, how many of these rows are known at its close.
    pub known: &'a [usize],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fill {
    /// At the next close, on a row with no open.
    NextOpen,
    NextClose,
    Close,
}

/// Fractions of the entry price.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Stops {
    pub loss: Option<f64>,
    pub profit: Option<f64>,
    pub trailing: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct Rules {
    pub capital: f64,
    /// A fraction of the amount traded.
    pub cost: f64,
    /// An amount for each asset traded.
    pub fee: f64,
    pub fill: Fill,
    /// The ascending rows on which targets are read and restored. `None` follows their changes.
    pub rebalancing_rows: Option<Vec<usize>>,
    pub stops: Stops,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Signal,
    Stop,
    Profit,
    Open,
    Ruin,
}

/// From flat, or a change of side, to the next.
#[derive(Debug, Clone, PartialEq)]
pub struct Trade {
    pub asset: usize,
    /// 1 or -1.
    pub side: f64,
    pub entry_row: usize,
    pub entry_price: f64,
    pub exit_row: usize,
    pub exit_price: f64,
    /// After costs.
    pub profit: f64,
    pub reason: Reason,
}

#[derive(Debug, Clone)]
pub struct Outcome {
    /// At each row's close.
    pub equity: Vec<f64>,
    /// A column an asset.
    pub weights: Vec<Vec<f64>>,
    /// In order of entry, then of asset.
    pub trades: Vec<Trade>,
    pub costs: f64,
    /// The amount of each fill over the equity then, added up.
    pub turnover: f64,
    /// The closes with a holding.
    pub exposed_rows: usize,
    pub ruin_row: Option<usize>,
}

impl Reason {
    pub const NAMES: [&str; 5] = ["signal", "stop", "profit", "open", "ruin"];
}
