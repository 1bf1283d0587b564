//! How a tear sheet writes its numbers.

use crate::calendar::Timestamp;
use crate::chart::NumberFormat;
use crate::value::number_text::general;

/// For a figure that the data cannot give, such as the Sharpe ratio of flat prices.
pub const NONE: &str = "n/a";

pub fn number(x: f64, decimals: usize) -> String {
    let format = NumberFormat { decimals: Some(decimals), groups_thousands: true, ..NumberFormat::default() };
    match x.abs() {
        size if !size.is_finite() => NONE.into(),
        1e12.. => general(x, 3),
        size if size < 0.5 / 10f64.powi(decimals as i32) => format.write(0.0),
        _ => format.write(x),
    }
}

pub fn ratio(x: f64) -> String {
    number(x, 2)
}

pub fn percent(x: f64) -> String {
    if x.is_finite() { number(100.0 * x, 2) + "%" } else { NONE.into() }
}

/// In cents from 10 up, and with six digits below, as exchange rates need.
pub fn price(x: f64) -> String {
    number(x, if x >= 10.0 { 2 } else { (5.0 - x.log10().floor()).min(12.0) as usize })
}

/// In days or, below two of them, in hours or minutes.
pub fn duration(micros: f64) -> String {
    let [days, hours, minutes] =
        [Timestamp::DAY, Timestamp::HOUR, Timestamp::MINUTE].map(|unit| micros / unit as f64);
    match days {
        _ if micros.is_nan() => NONE.into(),
        1.0 => "1 day".into(),
        0.0 | 2.0.. => number(days, 0) + " days",
        _ if hours >= 2.0 => number(hours, 1) + " hours",
        _ => number(minutes, usize::from(minutes < 10.0)) + " min",
    }
}
