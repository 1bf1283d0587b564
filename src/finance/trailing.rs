//! Volatility and the Sharpe ratio over a trailing window, by the rules of the whole history's.

use crate::numeric::rolling::{self, Spread, Window};

/// A smaller deviation is rounding, over which a ratio means nothing.
const LEAST_DEVIATION: f64 = 1e-12;
const FEWEST_RETURNS: usize = 5;

/// Half a year of days or weeks, or else twelve periods; less where the history is short.
pub fn window(periods_per_year: f64, returns: usize) -> Option<usize> {
    let usual = ((periods_per_year / 2.0).round() as usize).max(12);
    let rows = if returns >= 2 * usual { usual } else { (returns / 3).min(usual) };
    (rows >= FEWEST_RETURNS).then_some(rows)
}

/// Both are yearly, and NaN until the window is full. `riskless` is the return of one period.
pub fn volatility_and_sharpe(
    returns: &[f64],
    rows: usize,
    periods_per_year: f64,
    riskless: f64,
) -> [Vec<f64>; 2] {
    let (window, scale) = (Window::trailing(rows), periods_per_year.sqrt());
    let both = rolling::columns_of::<Spread, 2>(returns, window, |moments| {
        let deviation = (moments.squares / (rows - 1) as f64).sqrt();
        let ratio =
            if deviation > LEAST_DEVIATION { (moments.mean - riskless) / deviation } else { f64::NAN };
        [deviation * scale, ratio * scale]
    });
    both.map(|column| window.blank_ends(column))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_window_has_its_sample_deviation_and_excess_mean() {
        // The window 1%, 3%, 5% has the mean 3% and the deviation 2%; a year of four periods doubles both ratios.
        let [volatility, sharpe] = volatility_and_sharpe(&[0.01, 0.03, 0.05, 0.05, 0.05], 3, 4.0, 0.01);
        assert!(
            volatility[1].is_nan() && (volatility[2] - 0.04).abs() < 1e-12 && (sharpe[2] - 2.0).abs() < 1e-12
        );
        assert!(volatility[4] == 0.0 && sharpe[4].is_nan());
    }
}
