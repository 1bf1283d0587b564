//! Properties of the backtest.
