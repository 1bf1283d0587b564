//! Whether a bar reaches a trade's stop or its profit, and at what price.

use super::{Reason, Stops, Trade};

/// 100 × 1.1 is a hair above 110, which a high of 110 must still reach.
const ROUNDING: f64 = 1e-14;

/// Any of them may be NaN.
#[derive(Debug, Clone, Copy)]
pub struct Bar {
    pub open: f64,
    pub high: f64,
    pub low: f64,
}

impl Bar {
    /// The worst and the best price for a trade on this side.
    pub fn extremes(self, side: f64) -> (f64, f64) {
        if side > 0.0 { (self.low, self.high) } else { (self.high, self.low) }
    }
}

impl Stops {
    pub fn are_set(&self) -> bool {
        *self != Self::default()
    }

    /// `best` is the price that a trailing stop follows.
    pub(super) fn exit(&self, trade: &Trade, best: f64, bar: Bar) -> Option<(f64, Reason)> {
        // Times the side, a short's prices compare as a long's do. A level that is not set is NaN.
        let side = trade.side;
        let level = |from: f64, change: Option<f64>, direction: f64| {
            change.map_or(f64::NAN, |change| side * from * (1.0 + direction * side * change))
        };
        let stop = level(trade.entry_price, self.loss, -1.0).max(level(best, self.trailing, -1.0));
        let profit = level(trade.entry_price, self.profit, 1.0);

        let is_stopped = |price: f64| side * price <= stop + ROUNDING * price;
        let is_taken = |price: f64| side * price >= profit - ROUNDING * price;
        // With no open, a gap shows only as a level that the bar never traded at.
        let filled = |level: f64| match bar.open.is_nan() {
            true => (side * level).max(bar.low).min(bar.high),
            false => side * level,
        };

        match bar.extremes(side) {
            _ if is_stopped(bar.open) => Some((bar.open, Reason::Stop)),
            _ if is_taken(bar.open) => Some((bar.open, Reason::Profit)),
            (worst, _) if is_stopped(worst) => Some((filled(stop), Reason::Stop)),
            (_, best) if is_taken(best) => Some((filled(profit), Reason::Profit)),
            _ => None,
        }
    }
}
