//! The walk through the rows: reading targets, placing and filling orders, and checking stops.

use std::ops::Range;

use super::account::Account;
use super::stops::Bar;
use super::{Fill, Market, Outcome, Reason, Rules, Targets};
use crate::base::{Result, interrupt, limits};

/// The data lies in columns and time runs along rows, so so many rows at a time are turned over.
const BLOCK_ROWS: usize = 64;

pub fn simulate(market: &Market, targets: &Targets, rules: &Rules) -> Result<Outcome> {
    let (rows, assets) = (targets.known.len(), market.closes.len());
    limits::room_for::<f64>(rows + 3 * BLOCK_ROWS, assets + 1)?;
    let mut equity = vec![0.0; rows];
    let mut weights: Vec<Vec<f64>> = (0..assets).map(|_| Vec::with_capacity(rows)).collect();

    let mut trader = Trader::new(market, rules);
    let mut block = Block::new(assets);
    let mut exposed_rows = 0;
    for start in (0..rows).step_by(BLOCK_ROWS) {
        interrupt::check()?;
        let span = start..rows.min(start + BLOCK_ROWS);
        block.load(market, targets, span.clone());

        let inputs = block.closes.chunks_exact(assets).zip(block.targets.chunks_exact(assets));
        for ((row, (closes, wanted)), shares) in
            span.clone().zip(inputs).zip(block.weights.chunks_mut(assets))
        {
            equity[row] = trader.step(row, closes, wanted);
            exposed_rows += usize::from(trader.account.open_count > 0);
            trader.write_weights(equity[row], shares);
        }
        for (asset, column) in weights.iter_mut().enumerate() {
            column.extend((0..span.len()).map(|row| block.weights[row * assets + asset]));
        }
    }

    let mut account = trader.account;
    account.close_all(rows.saturating_sub(1), Reason::Open);
    let Account { trades, costs, turnover, ruin_row, .. } = account;
    Ok(Outcome { equity, weights, trades, costs, turnover, exposed_rows, ruin_row })
}

/// A few rows, each with its assets side by side.
struct Block {
    closes: Vec<f64>,
    targets: Vec<f64>,
    weights: Vec<f64>,
    /// Each asset's target at the end of the rows loaded.
    latest: Vec<f64>,
}

impl Block {
    fn new(assets: usize) -> Self {
        let cells = || vec![0.0; BLOCK_ROWS * assets];
        Self { closes: cells(), targets: cells(), weights: cells(), latest: vec![0.0; assets] }
    }

    fn load(&mut self, market: &Market, targets: &Targets, rows: Range<usize>) {
        let assets = self.latest.len();
        for (asset, closes) in market.closes.iter().enumerate() {
            for (row, &close) in closes[rows.clone()].iter().enumerate() {
                self.closes[row * assets + asset] = close;
            }
        }

        let read_before = rows.start.checked_sub(1).map_or(0, |row| targets.known[row]);
        for (asset, (column, kept)) in targets.columns.iter().zip(&mut self.latest).enumerate() {
            let (mut read, mut latest) = (read_before, *kept);
            for (row, &known) in targets.known[rows.clone()].iter().enumerate() {
                while read < known.min(column.len()) {
                    latest = if column[read].is_nan() { latest } else { column[read] };
                    read += 1;
                }
                self.targets[row * assets + asset] = latest;
            }
            *kept = latest;
        }
    }
}

struct Trader<'a> {
    market: &'a Market<'a>,
    rules: &'a Rules,
    account: Account<'a>,
    /// The targets as last read.
    wanted: Vec<f64>,
    /// The rebalancing rows still to come.
    schedule: Option<&'a [usize]>,
    /// The assets whose order is not yet filled, in order.
    waiting: Vec<usize>,
    /// Room for one fill's orders.
    orders: Vec<(usize, f64)>,
    /// For the stops of a lone asset: the target of its last fill, whether it was stopped out of that
    /// target, and the trade that a trailing stop follows with its best price.
    filled_target: f64,
    is_stopped_out: bool,
    trail: Option<(usize, f64)>,
}

impl<'a> Trader<'a> {
    fn new(market: &'a Market<'a>, rules: &'a Rules) -> Self {
        let assets = market.closes.len();
        Self {
            market,
            rules,
            account: Account::new(rules, assets),
            wanted: vec![0.0; assets],
            schedule: rules.rebalancing_rows.as_deref(),
            waiting: Vec::with_capacity(assets),
            orders: Vec::with_capacity(assets),
            filled_target: 0.0,
            is_stopped_out: false,
            trail: None,
        }
    }

    /// One row from its open to its close. Gives the equity then.
    #[inline]
    fn step(&mut self, row: usize, closes: &[f64], targets: &[f64]) -> f64 {
        if self.account.ruin_row.is_some() {
            return 0.0;
        }

        if let (Fill::NextOpen, Some(opens)) = (self.rules.fill, self.market.opens) {
            self.fill_waiting(row, &opens[row..=row]);
        }
        if self.account.open_count > 0 && self.rules.stops.are_set() {
            self.check_stops(row);
        }

        for (price, &close) in self.account.prices.iter_mut().zip(closes) {
            *price = if close.is_nan() { *price } else { close };
        }
        if self.rules.fill == Fill::Close {
            self.read(row, targets);
            self.fill_waiting(row, closes);
        } else {
            self.fill_waiting(row, closes);
            self.read(row, targets);
        }
        self.account.equity(row)
    }

    /// Places an order for every asset, if the targets or the schedule call for one.
    #[inline]
    fn read(&mut self, row: usize, targets: &[f64]) {
        if let Some(schedule) = self.schedule {
            let Some(later) = schedule.strip_prefix(&[row]) else { return };
            self.schedule = Some(later);
        }

        if self.wanted != targets {
            self.wanted.copy_from_slice(targets);
            self.is_stopped_out = false;
        } else if self.schedule.is_none() || self.is_stopped_out {
            return;
        }
        let is_involved = |&asset: &usize| targets[asset] != 0.0 || self.account.open_trade(asset).is_some();
        self.waiting.clear();
        self.waiting.extend((0..targets.len()).filter(is_involved));
    }

    /// Fills the waiting orders of the assets that have a price.
    #[inline]
    fn fill_waiting(&mut self, row: usize, prices: &[f64]) {
        if self.waiting.is_empty() {
            return;
        }

        self.orders.clear();
        self.waiting.retain(|&asset| {
            let has_price = !prices[asset].is_nan();
            if has_price {
                self.account.prices[asset] = prices[asset];
                self.orders.push((asset, self.wanted[asset]));
            }
            !has_price
        });
        if !self.orders.is_empty() {
            self.filled_target = self.wanted[0];
            self.account.fill(row, &self.orders, Reason::Signal);
        }
    }

    fn check_stops(&mut self, row: usize) {
        let (Some((highs, lows)), Some(at)) = (self.market.highs_and_lows, self.account.open_trade(0)) else {
            return;
        };
        let open = self.market.opens.map_or(f64::NAN, |opens| opens[row]);
        let bar = Bar { open, high: highs[row], low: lows[row] };
        let trade = &self.account.trades[at];
        let best =
            self.trail.filter(|&(followed, _)| followed == at).map_or(trade.entry_price, |(_, best)| best);

        let Some((price, reason)) = self.rules.stops.exit(trade, best, bar) else {
            let (side, reached) = (trade.side, bar.extremes(trade.side).1);
            self.trail = Some((at, if side * reached > side * best { reached } else { best }));
            return;
        };
        self.account.prices[0] = price;
        self.account.fill(row, &[(0, 0.0)], reason);

        // An order for a new target still stands. One that only restores the old target does not.
        if self.wanted[0] == self.filled_target {
            self.is_stopped_out = true;
            self.waiting.clear();
        }
    }

    #[inline]
    fn write_weights(&self, equity: f64, weights: &mut [f64]) {
        if self.account.open_count == 0 {
            return weights.fill(0.0);
        }
        for ((weight, shares), price) in
            weights.iter_mut().zip(&self.account.shares).zip(&self.account.prices)
        {
            *weight = shares * price / equity;
        }
    }
}
