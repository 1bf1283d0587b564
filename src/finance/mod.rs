//! Returns, risk, portfolios and the backtest: slices in, numbers out.

pub mod backtest;
pub mod history;
pub mod holding;
pub mod performance;
pub mod portfolio;
pub mod returns;
pub mod risk;
pub mod spacing;
pub mod trailing;
