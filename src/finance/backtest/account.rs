//! Cash, holdings and the record of trades, and what a fill does to them.

use super::{Reason, Rules, Trade};
use crate::numeric::statistics::dot;

/// Under this fraction of the equity, an amount to trade is rounding, and costs nothing.
const NEGLIGIBLE: f64 = 1e-9;

pub struct Account<'a> {
    rules: &'a Rules,
    cash: f64,
    pub shares: Vec<f64>,
    /// Each asset's latest price; 0 before its first.
    pub prices: Vec<f64>,
    /// Each asset's open trade. Its exit price is that of its latest fill, which its profit runs to.
    open: Vec<Option<usize>>,
    pub open_count: usize,
    pub trades: Vec<Trade>,
    pub costs: f64,
    pub turnover: f64,
    pub ruin_row: Option<usize>,
}

impl<'a> Account<'a> {
    pub fn new(rules: &'a Rules, assets: usize) -> Self {
        Self {
            rules,
            cash: rules.capital,
            shares: vec![0.0; assets],
            prices: vec![0.0; assets],
            open: vec![None; assets],
            open_count: 0,
            trades: Vec::new(),
            costs: 0.0,
            turnover: 0.0,
            ruin_row: None,
        }
    }

    /// The position of the asset's open trade among the trades.
    pub fn open_trade(&self, asset: usize) -> Option<usize> {
        self.open[asset]
    }

    /// The equity at the latest prices. At 0 or less the account is ruined, and it is 0.
    #[inline]
    pub fn equity(&mut self, row: usize) -> f64 {
        let equity = self.cash + dot(&self.shares, &self.prices);
        // Cash and holdings that cancel leave rounding, which is no capital to go on with.
        if equity <= 1e-14 * self.cash.abs() && equity.is_finite() {
            self.ruin(row, equity);
            return 0.0;
        }
        equity
    }

    /// Brings each of the ascending `orders`, an asset and its weight, to that share of the equity.
    pub fn fill(&mut self, row: usize, orders: &[(usize, f64)], reason: Reason) {
        let equity = self.equity(row);
        if self.ruin_row.is_some() {
            return;
        }

        let (mut traded, mut fees, mut released) = (0.0, 0.0, 0.0);
        for &(asset, weight) in orders {
            let amount = self.amount(asset, weight, equity);
            traded += amount;
            fees += if amount > 0.0 { self.rules.fee } else { 0.0 };
            released += self.shares[asset] * self.prices[asset];
        }
        let due = self.rules.cost * traded + fees;
        if !due.is_finite() {
            // An overflow must show in the equity, and not pass for ruin.
            self.cash = f64::NAN;
            return;
        }
        let (left, share_paid) = if due < equity { (equity - due, 1.0) } else { (0.0, equity / due) };
        self.costs += due.min(equity);
        self.turnover += traded / equity;

        let reason = if left > 0.0 { reason } else { Reason::Ruin };
        let mut invested = 0.0;
        for &(asset, weight) in orders {
            let amount = self.amount(asset, weight, equity);
            let mut cost = if amount > 0.0 { self.rules.cost * amount + self.rules.fee } else { 0.0 };

            if let Some(at) = self.open[asset] {
                self.mark(at);
                if weight * self.trades[at].side <= 0.0 {
                    let entry_cost = cost.min(self.rules.cost * (weight * equity).abs());
                    self.trades[at].profit -= (cost - entry_cost) * share_paid;
                    self.close(at, row, reason);
                    cost = entry_cost;
                }
            }
            if weight != 0.0 {
                let at = self.open[asset].unwrap_or_else(|| self.enter(asset, weight.signum(), row));
                self.trades[at].profit -= cost * share_paid;
                self.shares[asset] = weight * left / self.prices[asset];
                invested += weight * left;
            }
        }

        self.cash = self.cash + released - due.min(equity) - invested;
        if left == 0.0 {
            self.ruin(row, 0.0);
        }
    }

    /// Values every open trade at its latest price, and ends it.
    pub fn close_all(&mut self, row: usize, reason: Reason) {
        for asset in 0..self.open.len() {
            if let Some(at) = self.open[asset] {
                self.mark(at);
                self.close(at, row, reason);
            }
        }
    }

    fn amount(&self, asset: usize, weight: f64, equity: f64) -> f64 {
        let amount = (weight * equity - self.shares[asset] * self.prices[asset]).abs();
        if amount < NEGLIGIBLE * equity { 0.0 } else { amount }
    }

    fn enter(&mut self, asset: usize, side: f64, row: usize) -> usize {
        let price = self.prices[asset];
        self.open[asset] = Some(self.trades.len());
        self.open_count += 1;
        self.trades.push(Trade {
            asset,
            side,
            entry_row: row,
            entry_price: price,
            exit_row: row,
            exit_price: price,
            profit: 0.0,
            reason: Reason::Open,
        });
        self.trades.len() - 1
    }

    fn mark(&mut self, at: usize) {
        let trade = &mut self.trades[at];
        let price = self.prices[trade.asset];
        trade.profit += self.shares[trade.asset] * (price - trade.exit_price);
        trade.exit_price = price;
    }

    fn close(&mut self, at: usize, row: usize, reason: Reason) {
        let trade = &mut self.trades[at];
        (trade.exit_row, trade.reason) = (row, reason);
        (self.open[trade.asset], self.shares[trade.asset]) = (None, 0.0);
        self.open_count -= 1;
    }

    /// No more can be lost than there was, so what lies below 0 is taken off the losing trades, in
    /// proportion to their losses.
    #[cold]
    fn ruin(&mut self, row: usize, equity: f64) {
        let ended: Vec<usize> = self.open.iter().flatten().copied().collect();
        self.close_all(row, Reason::Ruin);
        self.cash = 0.0;
        self.ruin_row.get_or_insert(row);

        let loss = |trade: &Trade| (-trade.profit).max(0.0);
        let losses: f64 = ended.iter().map(|&at| loss(&self.trades[at])).sum();
        for &at in &ended {
            let share = if losses > 0.0 { loss(&self.trades[at]) / losses } else { 1.0 / ended.len() as f64 };
            self.trades[at].profit -= equity * share;
        }
    }
}
