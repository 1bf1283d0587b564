//! The tables of a tear sheet that come from a backtest's trades.

use std::collections::BTreeMap;

use super::figures::{NONE, duration, number, percent, price, ratio};
use super::{Fill, Subject, Trade, Trading};
use crate::calendar::Zone;
use crate::chart::report::{Listing, Part};
use crate::numeric::statistics::{finite_range, mean, sum};

/// More would make a web page slow to open.
const MOST_LISTED: usize = 50_000;
/// Of the assets that made most, and of those that lost most.
const MOST_ASSETS: usize = 10;

fn money(x: f64) -> String {
    number(x, 2)
}

fn count(n: usize) -> String {
    number(n as f64, 0)
}

fn win_rate(profits: &[f64]) -> String {
    percent(profits.iter().filter(|&&profit| profit > 0.0).count() as f64 / profits.len() as f64)
}

fn pairs<const N: usize>(title: &str, rows: [(&str, String); N]) -> Listing {
    Listing::new([title, ""], 1, rows.map(|(name, figure)| vec![name.into(), figure]).to_vec())
}

fn summary(Trading { trades, costs, exposure, turnover, .. }: &Trading) -> Vec<Listing> {
    let profits = Vec::from_iter(trades.iter().map(|trade| trade.profit));
    let [wins, losses] =
        [1.0, -1.0].map(|sign| Vec::from_iter(profits.iter().copied().filter(|x| sign * x > 0.0)));
    let (worst, best) = finite_range(profits.iter().copied()).unwrap_or((f64::NAN, f64::NAN));
    let held = |trade: &Trade| (trade.exit.instant.micros() - trade.entry.instant.micros()) as f64;
    let longs = trades.iter().filter(|trade| trade.is_long).count();

    let activity = [
        ("Trades", count(trades.len())),
        ("Long / short", format!("{} / {}", count(longs), count(trades.len() - longs))),
        ("Still open", count(trades.iter().filter(|trade| trade.is_open()).count())),
        ("Average holding", duration(mean(&Vec::from_iter(trades.iter().map(held))))),
        ("Exposure", percent(*exposure)),
        ("Turnover a year", ratio(*turnover)),
        ("Costs", money(*costs)),
    ];
    let results = [
        ("Profit", money(sum(&profits))),
        ("Win rate", win_rate(&profits)),
        ("Profit factor", if losses.is_empty() { NONE.into() } else { ratio(sum(&wins) / -sum(&losses)) }),
        ("Average win", money(mean(&wins))),
        ("Average loss", money(mean(&losses))),
        ("Best trade", money(best)),
        ("Worst trade", money(worst)),
    ];
    vec![pairs("Activity", activity), pairs("Results after costs", results)]
}

/// From the most profit to the least. Of many assets, those in the middle share a row.
fn by_asset(trades: &[Trade]) -> Listing {
    let mut profits: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    trades.iter().for_each(|trade| profits.entry(&trade.asset).or_default().push(trade.profit));
    let mut assets = Vec::from_iter(profits.into_iter().map(|(name, own)| (name.to_owned(), sum(&own), own)));
    assets.sort_by(|a, b| b.1.total_cmp(&a.1));
    if assets.len() > 2 * MOST_ASSETS + 1 {
        let middle = MOST_ASSETS..assets.len() - MOST_ASSETS;
        let all = Vec::from_iter(assets[middle.clone()].iter().flat_map(|own| own.2.iter().copied()));
        assets.splice(middle.clone(), [(format!("{} others", middle.len()), sum(&all), all)]);
    }

    let row = |(name, total, own): (String, f64, Vec<f64>)| {
        vec![name, count(own.len()), win_rate(&own), money(total)]
    };
    Listing::new(["Asset", "Trades", "Win rate", "Profit"], 1, assets.into_iter().map(row).collect())
}

fn log(trades: &[Trade], zone: &Zone, names_assets: bool) -> Listing {
    let date = |fill: Fill| zone.wall_clock(fill.instant).to_string();
    let row = |own: &Trade| {
        let (side, reason) = (if own.is_long { "long" } else { "short" }.into(), own.reason.clone());
        let cells = [
            own.asset.clone(),
            date(own.entry),
            date(own.exit),
            side,
            reason,
            price(own.entry.price),
            price(own.exit.price),
            money(own.profit),
        ];
        cells[usize::from(!names_assets)..].to_vec()
    };
    let names = ["Asset", "Entry", "Exit", "Side", "Reason", "Entry price", "Exit price", "Profit"];
    let latest = &trades[trades.len().saturating_sub(MOST_LISTED)..];
    let first = usize::from(!names_assets);
    Listing::new(names[first..].iter().copied(), 5 - first, latest.iter().map(row).collect())
}

pub fn parts(subject: &Subject, trading: &Trading) -> Vec<Part> {
    let (trades, has_several) = (&trading.trades[..], trading.prices.is_none());
    if trades.is_empty() {
        return vec![Part::Notes(vec!["There were no trades.".into()])];
    }

    let listing = log(trades, Zone::or_utc(subject.index.zone()), has_several);
    let mut parts = vec![Part::Listings(summary(trading))];
    parts.extend(has_several.then(|| Part::Listings(vec![by_asset(trades)])));
    parts.push(Part::Log { listing, total: trades.len(), noun: "trade" });
    parts
}
