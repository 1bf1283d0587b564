//! What must hold of any backtest, tried on seeded random markets.

use proptest::prelude::*;

use super::{Fill, Market, Outcome, Reason, Rules, Stops, Targets, simulate};

const CAPITAL: f64 = 10_000.0;
const MOST_ROWS: usize = 70;

#[derive(Debug, Clone)]
struct Case {
    /// For each asset: its opens, highs, lows and closes. Only a lone asset's bars are used.
    bars: Vec<[Vec<f64>; 4]>,
    targets: Vec<Vec<f64>>,
    rules: Rules,
}

impl Case {
    fn rows(&self) -> usize {
        self.targets[0].len()
    }

    fn run(&self) -> Outcome {
        let mut market =
            Market { closes: self.bars.iter().map(|own| &own[3][..]).collect(), ..Market::default() };
        if let [[opens, highs, lows, _]] = &self.bars[..] {
            (market.opens, market.highs_and_lows) = (Some(&opens[..]), Some((&highs[..], &lows[..])));
        }
        let known = Vec::from_iter(1..=self.rows());
        let targets = Targets { columns: self.targets.iter().map(Vec::as_slice).collect(), known: &known };
        simulate(&market, &targets, &self.rules).unwrap()
    }
}

/// A walk with gaps at the open, and rows with no price.
fn any_bars(rows: usize) -> impl Strategy<Value = [Vec<f64>; 4]> {
    let step = (-0.08..0.08, -0.08..0.08, 1.0..1.05, prop::bool::weighted(0.1));
    prop::collection::vec(step, rows).prop_map(|steps: Vec<(f64, f64, f64, bool)>| {
        let (mut columns, mut close) = (<[Vec<f64>; 4]>::default(), 100.0);
        for (gap, change, reach, is_missing) in steps {
            let open = close * (1.0 + gap);
            close = open * (1.0 + change);
            let bar = [open, open.max(close) * reach, open.min(close) / reach, close];
            for (column, price) in columns.iter_mut().zip(bar) {
                column.push(if is_missing { f64::NAN } else { price });
            }
        }
        columns
    })
}

fn any_rules() -> impl Strategy<Value = Rules> {
    let stop = || prop::option::weighted(0.4, 0.02..0.3);
    let stops =
        (stop(), stop(), stop()).prop_map(|(loss, profit, trailing)| Stops { loss, profit, trailing });
    let fill = prop::sample::select(&[Fill::NextOpen, Fill::NextClose, Fill::Close][..]);
    let (cost, fee) =
        (prop::sample::select(&[0.0, 0.001, 0.05][..]), prop::sample::select(&[0.0, 5.0, 900.0][..]));

    (cost, fee, fill, prop::option::of(1..9_usize), stops).prop_map(|(cost, fee, fill, every, stops)| {
        let rebalancing_rows = every.map(|rows| (0..MOST_ROWS).step_by(rows).collect());
        Rules { capital: CAPITAL, cost, fee, fill, rebalancing_rows, stops }
    })
}

/// Of up to `most_assets`, with targets from among `weights`.
fn any_case(most_assets: usize, weights: &'static [f64]) -> impl Strategy<Value = Case> {
    (1..=most_assets, 1..MOST_ROWS).prop_flat_map(move |(assets, rows)| {
        let target = prop_oneof![3 => Just(f64::NAN), 1 => prop::sample::select(weights)];
        let targets = prop::collection::vec(prop::collection::vec(target, rows), assets);
        (prop::collection::vec(any_bars(rows), assets), targets, any_rules())
            .prop_map(|(bars, targets, rules)| Case { bars, targets, rules })
    })
}

/// Shorts, and enough leverage for ruin.
const ANY_WEIGHTS: &[f64] = &[0.0, 0.0, 1.0, -1.0, 0.3, -0.5, 6.0];

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(7),
        cases: 600,
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn profits_add_up_to_the_change_in_equity(case in any_case(3, ANY_WEIGHTS)) {
        let Outcome { equity, trades, .. } = case.run();
        let profits: f64 = trades.iter().map(|trade| trade.profit).sum();
        let scale = equity.iter().copied().fold(CAPITAL, f64::max);
        prop_assert!((CAPITAL + profits - equity[case.rows() - 1]).abs() < 1e-10 * scale);
        prop_assert!(trades.is_sorted_by_key(|trade| (trade.entry_row, trade.asset)));
    }

    #[test]
    fn later_prices_never_change_earlier_equity(
        case in any_case(3, ANY_WEIGHTS),
        others in any_bars(MOST_ROWS),
        kept in 0..MOST_ROWS,
    ) {
        let (kept, mut changed) = (kept % case.rows() + 1, case.clone());
        for bars in &mut changed.bars {
            for (column, other) in bars.iter_mut().zip(&others) {
                column[kept..].copy_from_slice(&other[kept..case.rows()]);
            }
        }
        prop_assert_eq!(&case.run().equity[..kept], &changed.run().equity[..kept]);
    }

    /// Targets are shares of the equity, so the trades are the same but for their size. Where an order
    /// waits, the other holdings would no longer be in proportion, so a panel has every price.
    #[test]
    fn costs_never_raise_the_equity(mut case in any_case(3, ANY_WEIGHTS), more in 0.0..0.02, fee in 0.0..50.0) {
        if case.bars.len() > 1 {
            let closes = case.bars.iter_mut().flat_map(|bars| &mut bars[3]);
            closes.filter(|close| close.is_nan()).for_each(|close| *close = 100.0);
        }
        let cheap = case.run();
        case.rules.cost += more;
        case.rules.fee += fee;
        for (dear, cheap) in case.run().equity.into_iter().zip(cheap.equity) {
            prop_assert!(dear <= cheap * (1.0 + 1e-12));
        }
    }

    #[test]
    fn ruin_is_final(case in any_case(3, &[6.0, -6.0])) {
        let Outcome { equity, weights, trades, ruin_row, .. } = case.run();
        let end = ruin_row.unwrap_or(case.rows());
        prop_assert!(equity[..end].iter().all(|&value| value > 0.0));
        prop_assert!(weights.iter().chain([&equity]).all(|column| column[end..].iter().all(|&x| x == 0.0)));
        prop_assert!(trades.iter().all(|trade| trade.exit_row <= end));
        prop_assert!(trades.iter().all(|trade| trade.reason != Reason::Ruin || trade.exit_row == end));
    }

    #[test]
    fn every_fill_is_at_a_price_that_its_bar_had(case in any_case(1, ANY_WEIGHTS)) {
        let [_, highs, lows, _] = &case.bars[0];
        for trade in case.run().trades.iter().filter(|trade| trade.reason != Reason::Open) {
            for (row, price) in [(trade.entry_row, trade.entry_price), (trade.exit_row, trade.exit_price)] {
                prop_assert!((lows[row]..=highs[row]).contains(&price));
            }
        }
    }
}
