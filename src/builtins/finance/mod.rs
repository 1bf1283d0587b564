//! Returns, risk, portfolios and the conventions of markets.

mod backtest;
mod day_counts;
mod first_row;
mod lookahead;
mod performance;
mod portfolio;
mod quotes;
mod rates;
mod returns;
mod risk;
mod sweep;
mod targets;

use crate::builtins::take::backtest::Backtest;
use crate::eval::{Class, Topic};

pub const TOPICS: &[Topic] = &[
    Topic::new(
        "Returns and risk",
        &[returns::BUILTINS, rates::BUILTINS, risk::BUILTINS, performance::BUILTINS],
    ),
    Topic::new("Backtests", &[&[backtest::BACKTEST, lookahead::LOOKAHEAD, sweep::SWEEP]])
        .classes(&[Class::of::<Backtest>(&[])]),
    Topic::new("Portfolios", &[portfolio::BUILTINS]),
    Topic::new("Day counts and quotes", &[day_counts::BUILTINS, quotes::BUILTINS]),
];
