//! Indicators, and the calling forms that they share.

mod averages;
mod bands;
mod bolling;
mod call;
mod inputs;
mod momentum;
mod movavg;
mod moving;
mod paired;
mod parameters;
mod prices;
mod rollapply;
mod trend;
mod volume;

use crate::eval::Topic;

pub const TOPICS: &[Topic] = &[
    Topic::new(
        "Moving averages and windows",
        &[averages::BUILTINS, movavg::BUILTINS, moving::BUILTINS, paired::BUILTINS, rollapply::BUILTINS],
    ),
    Topic::new("Indicators: momentum", &[momentum::BUILTINS]),
    Topic::new("Indicators: trend", &[trend::BUILTINS]),
    Topic::new("Indicators: volatility and bands", &[bands::BUILTINS, bolling::BUILTINS]),
    Topic::new("Indicators: volume", &[volume::BUILTINS]),
    Topic::new("Indicators: prices", &[prices::BUILTINS]),
];
