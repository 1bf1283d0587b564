//! Buying and holding, which a backtest is measured against.

/// The worth of `capital` in equal parts, each spent at its asset's first price and valued at its latest.
/// A part is cash until then, and an asset that never has a price gets none.
pub fn buy_and_hold(closes: &[&[f64]], capital: f64) -> Vec<f64> {
    let first_price = |prices: &[f64]| prices.iter().copied().find(|price| !price.is_nan());
    let assets: Vec<(&[f64], f64)> =
        closes.iter().filter_map(|&own| Some((own, first_price(own)?))).collect();

    let mut growth = vec![0.0; closes.first().map_or(0, |own| own.len())];
    for &(prices, first) in &assets {
        let mut latest = first;
        for (total, &price) in growth.iter_mut().zip(prices) {
            latest = if price.is_nan() { latest } else { price };
            *total += latest / first;
        }
    }
    growth.iter().map(|total| capital * (total / assets.len() as f64)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_waits_in_cash_for_its_asset_and_then_drifts() {
        let nan = f64::NAN;
        let worth = buy_and_hold(&[&[10.0, 20.0, nan, 5.0], &[nan, 4.0, 8.0, 8.0], &[nan; 4]], 100.0);
        assert_eq!(worth, [50.0 + 50.0, 100.0 + 50.0, 100.0 + 100.0, 25.0 + 100.0]);
    }
}
