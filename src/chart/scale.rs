//! From data to a fraction of an axis's length.

use super::Axis;
use crate::base::Shared;
use crate::calendar::{Timestamp, Zone};

#[derive(Debug, Clone)]
pub enum Warp {
    Linear,
    Log,
    /// These ascending values lie one step apart, which closes weekends, holidays and nights.
    /// There is at least one, and a value may be repeated.
    Rows(Shared<f64>),
}

#[derive(Debug, Clone)]
pub struct Scale {
    /// The limits, in data.
    pub low: f64,
    pub high: f64,
    pub warp: Warp,
    pub shows_dates: bool,
    /// Whose clock the dates are on.
    pub zone: Option<Zone>,
    /// Where ticks belong if there is room, such as under a few bars.
    pub natural_ticks: Option<Vec<f64>>,
    /// The warped values at the fractions 0 and 1.
    ends: (f64, f64),
}

/// Ticks that a scale could have: values with their labels, in ascending order.
pub type Candidate = Vec<(f64, String)>;

impl Warp {
    pub fn apply(&self, x: f64) -> f64 {
        match self {
            Self::Linear => x,
            Self::Log if x > 0.0 => x.log10(),
            Self::Log => f64::NAN,
            Self::Rows(rows) => {
                let after = rows.partition_point(|&row| row < x);
                if rows.get(after) == Some(&x) {
                    return after as f64;
                }
                let (before, span) = (after.saturating_sub(1), rows[rows.len() - 1] - rows[0]);
                let step = match rows.get(after) {
                    Some(next) if after > 0 => next - rows[before],
                    _ if span > 0.0 => span / (rows.len() - 1) as f64,
                    _ => 1.0,
                };
                before as f64 + (x - rows[before]) / step
            }
        }
    }

    /// How many further rows have the value `x`.
    fn repeats(&self, x: f64) -> usize {
        let Self::Rows(rows) = self else { return 0 };
        rows.partition_point(|&row| row <= x).saturating_sub(rows.partition_point(|&row| row < x) + 1)
    }
}

impl Scale {
    /// The scale of `axis` for data that covers `range`.
    pub fn new(axis: &Axis, range: Option<(f64, f64)>, warp: Warp) -> Self {
        let is_log = matches!(warp, Warp::Log);
        let own = axis.limits.map(|limit| limit.filter(|&limit| !is_log || limit > 0.0));
        let (low, high) = range.unwrap_or(if is_log { (1.0, 10.0) } else { (0.0, 1.0) });
        let (low, high) = match own {
            [Some(low), Some(high)] => (low, high),
            [Some(low), None] => (low, high.max(low)),
            [None, Some(high)] => (low.min(high), high),
            [None, None] => (low, high),
        };
        let in_calendar = |x| Timestamp::from_serial(x).is_ok();
        let shows_dates = axis.shows_dates()
            && (range.is_some() || own[0].is_some())
            && in_calendar(low)
            && in_calendar(high);
        let is_flat = high - low <= (low.abs().max(high.abs()) * 1e-13).max(1e-300);
        let (auto_low, auto_high) = match warp {
            Warp::Rows(_) => (low, high),
            _ if is_flat && shows_dates => {
                let days = if low.fract() == 0.0 { 3.0 } else { 1.0 / 24.0 };
                (low - days, high + days)
            }
            Warp::Log if is_flat => (low / 2.0, (high * 2.0).min(f64::MAX)),
            _ if is_flat => around(low),
            _ if axis.is_tight => (low, high),
            _ if shows_dates => (month_start_near(low, high), high),
            Warp::Log if high / low > 4.0 => rounded_decades(low, high),
            Warp::Log => Some(rounded(low, high)).filter(|limits| limits.0 > 0.0).unwrap_or((low, high)),
            Warp::Linear => rounded(low, high),
        };
        let (low, high) = match own {
            [Some(_), Some(_)] if is_flat => (auto_low, auto_high),
            _ => (own[0].unwrap_or(auto_low), own[1].unwrap_or(auto_high)),
        };
        // Half a step at each end keeps the outer bars whole.
        let margin = if matches!(warp, Warp::Rows(_)) { 0.5 } else { 0.0 };
        let ends = (warp.apply(low) - margin, warp.apply(high) + warp.repeats(high) as f64 + margin);
        let ends = if axis.is_reversed { (ends.1, ends.0) } else { ends };
        Self { low, high, warp, shows_dates, zone: axis.quantity.zone().cloned(), natural_ticks: None, ends }
    }

    /// 0 at the left or the bottom, 1 at the other end; NaN for what cannot be shown.
    pub fn fraction(&self, x: f64) -> f64 {
        self.of_warped(self.warp.apply(x))
    }

    /// The fraction of `xs[i]`, without a search where `xs` is the scale's own rows.
    #[inline]
    pub fn fraction_at(&self, xs: &[f64], i: usize) -> f64 {
        let follows =
            |rows: &[f64]| rows[i - 1] == xs[i - 1] && (xs[i - 1] != xs[i] || rows.len() == xs.len());
        match &self.warp {
            Warp::Rows(rows) if rows.get(i) == Some(&xs[i]) && (i == 0 || follows(rows)) => {
                self.of_warped(i as f64)
            }
            // Points that share a time take its rows in turn.
            Warp::Rows(_) if i > 0 && xs[i - 1] == xs[i] => {
                let earlier = i - xs[..i].partition_point(|&x| x < xs[i]);
                self.of_warped(self.warp.apply(xs[i]) + earlier.min(self.warp.repeats(xs[i])) as f64)
            }
            _ => self.fraction(xs[i]),
        }
    }

    #[inline]
    fn of_warped(&self, warped: f64) -> f64 {
        // Halves cannot overflow, and the bound keeps later arithmetic finite.
        let fraction = (warped / 2.0 - self.ends.0 / 2.0) / (self.ends.1 / 2.0 - self.ends.0 / 2.0);
        if warped.is_finite() { fraction.clamp(-1e12, 1e12) } else { f64::NAN }
    }

    /// How many rows fit between the ends, on a scale of rows.
    pub fn row_count(&self) -> Option<f64> {
        matches!(self.warp, Warp::Rows(_)).then(|| (self.ends.1 - self.ends.0).abs())
    }

    /// Whether `x` lies in a hole that the scale has closed.
    pub fn skips(&self, x: f64) -> bool {
        let Warp::Rows(rows) = &self.warp else { return false };
        matches!(rows.binary_search_by(|row| row.total_cmp(&x)), Err(at) if at > 0 && at < rows.len())
    }
}

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
pub fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least * (1.0 - 1e-9));
    step.unwrap_or(10.0) * decade
}

fn around(value: f64) -> (f64, f64) {
    let room = if value.abs() < 1e-290 { 1.0 } else { round_step(value.abs() / 20.0) };
    rounded((value - room).max(f64::MIN), (value + room).min(f64::MAX))
}

/// Widens to multiples of a round step of a tenth of the range or more.
fn rounded(low: f64, high: f64) -> (f64, f64) {
    const SLACK: f64 = 1e-9;
    let step = round_step(high / 10.0 - low / 10.0);
    let multiple = |n: f64| super::text::rounded(n * step, 15);
    let limits = (multiple((low / step + SLACK).floor()), multiple((high / step - SLACK).ceil()));
    if limits.0.is_finite() && limits.1.is_finite() && limits.0 < limits.1 { limits } else { (low, high) }
}

/// Widens to one significant digit.
fn rounded_decades(low: f64, high: f64) -> (f64, f64) {
    let decade = |x: f64| 10f64.powf(x.log10().floor());
    let limits = ((low / decade(low)).floor() * decade(low), (high / decade(high)).ceil() * decade(high));
    if limits.0 > 0.0 && limits.1.is_finite() { limits } else { (low, high) }
}

/// The first of the month where that is barely before `low`, so that a year of trading days
/// gets a tick for January.
fn month_start_near(low: f64, high: f64) -> f64 {
    let start =
        Timestamp::from_serial(low).map_or(low, |stamp| low.floor() + 1.0 - f64::from(stamp.civil().day));
    if low - start <= (high - low) * 0.02 { start } else { low }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limits(range: (f64, f64), warp: Warp) -> (f64, f64) {
        let scale = Scale::new(&Axis::default(), Some(range), warp);
        (scale.low, scale.high)
    }

    #[test]
    fn limits_are_round_and_hold_the_data() {
        assert_eq!(limits((1.0, 10.0), Warp::Linear), (1.0, 10.0));
        assert_eq!(limits((71.7, 130.9), Warp::Linear), (70.0, 140.0));
        assert_eq!(limits((0.1, 0.7), Warp::Linear), (0.1, 0.7));
        assert_eq!(limits((6.5, 702.0), Warp::Log), (6.0, 800.0));
    }

    #[test]
    fn flat_and_extreme_data_get_a_usable_scale() {
        for range in [(0.0, 0.0), (5.0, 5.0), (1e-320, 2e-320), (f64::MIN, f64::MAX), (f64::MAX, f64::MAX)] {
            let scale = Scale::new(&Axis::default(), Some(range), Warp::Linear);
            assert!(scale.low < scale.high, "{range:?}");
            assert!((0.0..=1.0).contains(&scale.fraction(range.1)), "{range:?}");
        }
    }

    #[test]
    fn rows_lie_evenly_whatever_the_gaps_between_them() {
        let rows = Warp::Rows(vec![4.0, 5.0, 8.0, 9.0].into());
        let scale = Scale::new(&Axis::default(), Some((4.0, 9.0)), rows);
        assert_eq!([4.0, 5.0, 6.5, 8.0, 9.0].map(|x| scale.fraction(x)), [0.125, 0.375, 0.5, 0.625, 0.875]);
        assert_eq!([3.0, 5.0, 6.0].map(|x| scale.skips(x)), [false, false, true]);
    }

    #[test]
    fn rows_that_share_a_time_each_have_a_place() {
        let rows = Warp::Rows(vec![4.0, 5.0, 5.0, 5.0].into());
        let scale = Scale::new(&Axis::default(), Some((4.0, 5.0)), rows);
        assert_eq!([0, 1, 2].map(|i| scale.fraction_at(&[5.0; 3], i)), [0.375, 0.625, 0.875]);
    }
}
