//! Falls from a peak, and returns for their risk.

use crate::numeric::statistics::{Divisor, maximum, mean, present, variance};

/// How a fall from a peak is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fall {
    Fraction,
    Difference,
    Logarithm,
}

/// How far each value lies below the highest so far. NaN and infinite values give NaN and are stepped over.
pub fn drawdowns(values: &[f64], fall: Fall) -> Vec<f64> {
    let mut peak = f64::NEG_INFINITY;
    let below_peak = |&x: &f64| {
        if !x.is_finite() {
            return f64::NAN;
        }
        peak = peak.max(x);
        match fall {
            Fall::Fraction => (peak - x) / peak,
            Fall::Difference => peak - x,
            Fall::Logarithm => (peak / x).ln(),
        }
    };
    values.iter().map(below_peak).collect()
}

/// The deepest drawdown, with the positions of its peak and its trough. `None` where no value is finite.
pub fn deepest_drawdown(values: &[f64], fall: Fall) -> Option<(f64, [usize; 2])> {
    let depths = drawdowns(values, fall);
    let deepest = maximum(&depths);
    let trough = depths.iter().position(|&depth| depth == deepest)?;
    let peak = depths[..=trough].iter().rposition(|&depth| depth == 0.0)?;
    Some((deepest, [peak, trough]))
}

/// The mean return above `riskless` over the returns' deviation, for one row's period. NaN is left out.
pub fn sharpe_ratio(returns: &[f64], riskless: f64) -> f64 {
    let returns = present(returns);
    let risk = variance(&returns, Divisor::Population).sqrt();
    if risk > 0.0 { (mean(&returns) - riskless) / risk } else { f64::NAN }
}

/// Returns are small or of both signs. The longer that none is a loss, the lower a level tells.
pub fn look_like_prices(values: &[f64]) -> bool {
    if values.iter().any(|&x| x <= 0.0) {
        return false;
    }
    let values = present(values);
    values.len() >= 3 && mean(&values) > if values.len() < 30 { 0.5 } else { 0.1 }
}
