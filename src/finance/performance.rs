//! The statistics of a history of prices or equity, alone and against a benchmark.

use std::borrow::Cow;

use super::history::History;
use super::spacing;
use crate::numeric::statistics::{Divisor, deviations, dot, mean, sum_of, variance};

pub const STATISTICS: [&str; 9] =
    ["TotalReturn", "CAGR", "Volatility", "Sharpe", "Sortino", "MaxDrawdown", "Calmar", "VaR95", "CVaR95"];
pub const RELATIVE_STATISTICS: [&str; 4] = ["Beta", "Alpha", "TrackingError", "InformationRatio"];

#[derive(Debug, Clone, Copy, Default)]
pub struct Conventions {
    /// A yearly rate.
    pub risk_free: f64,
    /// `None` leaves it to the dates.
    pub periods_per_year: Option<f64>,
}

/// How a history was turned into returns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sampling {
    /// NaN where too few dates could not say.
    pub periods_per_year: f64,
    pub is_cut_to_days: bool,
}

impl Conventions {
    fn sampled<'a, 'b>(&self, history: &'b History<'a>) -> (Cow<'b, History<'a>>, Sampling) {
        // More periods than a year has days can only mean the intraday rows themselves.
        let is_cut_to_days = history.is_intraday() && self.periods_per_year.is_none_or(|n| n <= 366.0);
        let sampled = if is_cut_to_days { Cow::Owned(history.daily()) } else { Cow::Borrowed(history) };

        let periods_per_year =
            self.periods_per_year.unwrap_or_else(|| spacing::periods_per_year(sampled.given_clocks()));
        (sampled, Sampling { periods_per_year, is_cut_to_days })
    }

    pub fn riskless_return(&self, periods_per_year: f64) -> f64 {
        (self.risk_free.ln_1p() / periods_per_year).exp_m1()
    }
}

/// In the order of `STATISTICS`.
pub fn statistics(history: &History, conventions: &Conventions) -> ([f64; 9], Sampling) {
    let (sampled, sampling) = conventions.sampled(history);
    let (Some(first), Some(last)) = (history.values.first(), history.values.last()) else {
        return ([f64::NAN; 9], sampling);
    };

    let growth = last / first;
    let years = spacing::years_between(history.clocks[0], history.clocks[history.clocks.len() - 1]);
    let cagr = if years > 0.0 { growth.powf(years.recip()) - 1.0 } else { f64::NAN };
    let drawdown = deepest_fall(&history.values);

    let mut returns = sampled.returns();
    let scale = sampling.periods_per_year.sqrt();
    let riskless = conventions.riskless_return(sampling.periods_per_year);
    let (excess, risk) = (mean(&returns) - riskless, deviation(&returns));
    let downside = (sum_of(&returns, |r| (r - riskless).min(0.0).powi(2)) / returns.len() as f64).sqrt();
    let (var, cvar) = tail_losses(&mut returns);

    let (sharpe, sortino) = (excess / risk * scale, excess / downside * scale);
    ([growth - 1.0, cagr, risk * scale, sharpe, sortino, drawdown, cagr / drawdown, var, cvar], sampling)
}

/// In the order of `RELATIVE_STATISTICS`. `None` where the two share fewer than two dates.
pub fn relative_statistics(
    history: &History,
    benchmark: &History,
    conventions: &Conventions,
) -> Option<([f64; 4], Sampling)> {
    let (own, mut other) = history.in_common(benchmark);
    if own.values.len() < 2 {
        return None;
    }
    // Both are cut into the days of one clock.
    other.clocks = Cow::Borrowed(&own.clocks);
    let ((own, sampling), (other, _)) = (conventions.sampled(&own), conventions.sampled(&other));

    let (returns, market) = (own.returns(), other.returns());
    let count = returns.len().min(market.len());
    let (returns, market) = (&returns[..count], &market[..count]);

    let periods = sampling.periods_per_year;
    let riskless = conventions.riskless_return(periods);
    let spread = deviations(market);
    let beta = dot(&deviations(returns), &spread) / dot(&spread, &spread);
    let alpha = (mean(returns) - riskless - beta * (mean(market) - riskless)) * periods;

    let active: Vec<f64> = returns.iter().zip(market).map(|(own, market)| own - market).collect();
    let tracking_error = deviation(&active) * periods.sqrt();
    Some(([beta, alpha, tracking_error, mean(&active) * periods / tracking_error], sampling))
}

/// The sample's, which one value does not have.
fn deviation(values: &[f64]) -> f64 {
    if values.len() < 2 { f64::NAN } else { variance(values, Divisor::Sample).sqrt() }
}

fn deepest_fall(values: &[f64]) -> f64 {
    let (mut peak, mut least_share) = (0.0, 1.0);
    for &value in values {
        if value > peak {
            peak = value;
        } else if value < least_share * peak {
            least_share = value / peak;
        }
    }
    1.0 - least_share
}

/// The 5% quantile and the mean at or below it, as losses. It reorders the returns.
fn tail_losses(returns: &mut [f64]) -> (f64, f64) {
    let Some(last) = returns.len().checked_sub(1) else {
        return (f64::NAN, f64::NAN);
    };
    let (_, &mut low, above) = returns.select_nth_unstable_by(last / 20, f64::total_cmp);
    let high = above.iter().copied().reduce(f64::min).unwrap_or(low);
    let quantile = low + (last % 20) as f64 / 20.0 * (high - low);

    let tail: Vec<f64> = returns.iter().copied().filter(|&r| r <= quantile).collect();
    // Subtracting from 0 never gives -0.
    (0.0 - quantile, 0.0 - mean(&tail))
}
