//! Tells trades and quotes, whose rows may share a time, from bars and other periodic rows.

use super::Frame;
use super::order::TimeOrder;
use super::subjects;
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::names;
use crate::formats::cell::roles::{self, Role};
use crate::formats::import::headings::has_word;
use crate::formats::import::labels::Labels;
use crate::formats::import::price_names;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Bars, and rows a day or more apart: a series has one row for each time.
    Periodic,
    /// Intraday values on whole minutes with no size or spread, such as hourly prices.
    Readings,
    Ticks,
}

/// A change of label must move the price so many times further than other steps do.
const LEVEL_JUMP: f64 = 10.0;

impl Frame {
    pub(super) fn kind(&self, order: &TimeOrder) -> Kind {
        let has_any = |words: &str| self.names.iter().any(|name| has_word(name, words));
        let (has_sizes, has_quotes) = (has_any(subjects::SIZES), has_any(subjects::QUOTES));
        if !self.is_intraday(order, has_sizes || has_quotes) {
            return Kind::Periodic;
        }
        let is_on_minutes = self.stamps.iter().all(|stamp| stamp.time_of_day() % Timestamp::MINUTE == 0);
        let is_closes = is_on_minutes && !has_quotes && self.names.iter().any(|name| is_close(name));
        if self.has_ranges().unwrap_or(is_closes) {
            Kind::Periodic
        } else if is_on_minutes && !has_sizes && !has_quotes {
            Kind::Readings
        } else {
            Kind::Ticks
        }
    }

    /// Daily rows may carry a time of day too, or two of them where summer time moves it.
    fn is_intraday(&self, order: &TimeOrder, is_like_trades: bool) -> bool {
        let mut times = Vec::new();
        for &stamp in &self.stamps {
            let time = self.clock.zone().map_or(stamp, |zone| zone.wall_clock(stamp)).time_of_day();
            if !times.contains(&time) {
                times.push(time);
            }
            if times.len() > 2 {
                return true;
            }
        }
        let is_within_a_day = |(a, b): (usize, usize)| {
            (1..22 * Timestamp::HOUR).contains(&(self.stamps[b].micros() - self.stamps[a].micros()))
        };
        times != [0] && (is_like_trades || order.times() == 1 || order.steps().any(is_within_a_day))
    }

    /// Whether a high ever differs from its low; `None` without such columns.
    fn has_ranges(&self) -> Option<bool> {
        let usual = names::distinct(&price_names::assign(&self.names, &self.columns));
        let found = roles::roles(&usual.iter().map(String::as_str).collect::<Vec<_>>());
        let column = |role| {
            let at = found.iter().position(|own| own.as_ref().is_some_and(|(own, _)| *own == role))?;
            Some(&self.columns[at])
        };
        let (high, low) = (column(Role::High)?, column(Role::Low)?);
        Some(high.iter().zip(low).any(|(high, low)| (high - low).abs() > 0.0))
    }

    /// Whether each label has a price level of its own, as securities do and venues do not.
    pub(super) fn sets_price_level(&self, labels: &Labels, order: &TimeOrder) -> bool {
        let is_price = |name: &String| {
            has_word(name, subjects::PRICES) || aliases::meaning(name) == Some(Meaning::Price("Close"))
        };
        let Some(prices) = self.columns.get(self.names.iter().position(is_price).unwrap_or(0)) else {
            return false;
        };
        // The sum and the count of relative moves: to the next row of another label, and of the same.
        let (mut across, mut within) = ((0.0, 0.0), (0.0, 0.0));
        let add = |(sum, count): &mut (f64, f64), a: f64, b: f64| {
            let step = (a - b).abs() / a.abs().max(b.abs());
            if step.is_finite() {
                (*sum, *count) = (*sum + step, *count + 1.0);
            }
        };
        let mut latest = vec![f64::NAN; labels.texts.len()];
        for (a, b) in order.steps() {
            latest[labels.codes[a] as usize] = prices[a];
            add(&mut within, latest[labels.codes[b] as usize], prices[b]);
            if labels.codes[a] != labels.codes[b] {
                add(&mut across, prices[a], prices[b]);
            }
        }
        let recurs = within.1 >= labels.texts.len() as f64;
        recurs && across.0 / across.1 > (LEVEL_JUMP * within.0 / within.1).max(0.02)
    }

    /// Whether the rows of one time are newest first. They run as the file does, unless they are numbered.
    pub(super) fn runs_back(&self, order: &TimeOrder) -> bool {
        let count = |test: fn(&Timestamp, &Timestamp) -> bool| {
            self.stamps.windows(2).filter(|pair| test(&pair[0], &pair[1])).count()
        };
        let counts_up = |(name, values): (&String, &Vec<f64>)| {
            has_word(name, subjects::SERIAL_NUMBERS) && order.steps().all(|(a, b)| values[a] < values[b])
        };
        !order.is_ascending()
            && count(Timestamp::gt) > count(Timestamp::lt)
            && !self.names.iter().zip(&self.columns).any(counts_up)
    }
}

/// A bar's close, and not a last price.
fn is_close(name: &str) -> bool {
    let is_usual = aliases::is_price(name) && aliases::meaning(name) == Some(Meaning::Price("Close"));
    (is_usual || has_word(name, "close")) && !has_word(name, subjects::LAST_PRICES)
}
