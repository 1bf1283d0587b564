//! The indicators of a price chart. Each has the numbers that its function gives by default.

use std::array;

use crate::base::{Result, Shared};
use crate::chart::{Axes, Bars, Colour, Dash, Kind, Plot, Style};
use crate::indicators::averages::{self, Average, Seed};
use crate::indicators::bands::{self, Bollinger};
use crate::indicators::momentum::{self, MacdPeriods};
use crate::indicators::{trend, volume};
use crate::numeric::rolling::{Present, Window, each_row};
use crate::series::Series;

const BAND: Colour = Colour([0.42, 0.47, 0.62]);

/// Bollinger bands.
#[derive(Debug, Clone, Copy)]
pub struct Bands {
    pub rows: usize,
    pub deviations: f64,
}

/// An indicator with a panel of its own.
#[derive(Debug, Clone, Copy)]
pub enum Study {
    Rsi,
    Macd,
    Stochastic,
    Atr,
    Adx,
    Obv,
}

impl Study {
    pub const NAMES: [(&str, Self); 6] = [
        ("rsi", Self::Rsi),
        ("macd", Self::Macd),
        ("stochastic", Self::Stochastic),
        ("atr", Self::Atr),
        ("adx", Self::Adx),
        ("obv", Self::Obv),
    ];
}

/// An ascending series, with the places of its rows and its column of prices.
pub(super) struct Quotes<'a> {
    pub series: &'a Series,
    pub x: &'a Shared<f64>,
    pub close: &'a [f64],
}

/// `formula` of the rows that have all its inputs.
fn stepping_over<const N: usize, const M: usize>(
    inputs: [&[f64]; N],
    formula: impl FnOnce([&[f64]; N]) -> [Vec<f64>; M],
) -> [Vec<f64>; M] {
    let present = Present::in_all(&inputs, inputs[0].len());
    let gathered = inputs.map(|input| present.gather(input));
    formula(array::from_fn(|at| &gathered[at][..])).map(|result| present.scatter(result))
}

impl Quotes<'_> {
    fn column(&self, name: &str) -> Result<&[f64]> {
        let column = self.series.column_in_any_case(name).ok_or_else(|| self.series.no_such_column(name))?;
        Ok(&column.values)
    }

    fn bars(&self) -> Result<[&[f64]; 3]> {
        Ok([self.column("High")?, self.column("Low")?, self.close])
    }

    fn lines<const N: usize>(&self, columns: [Vec<f64>; N], names: [&str; N]) -> Vec<Plot> {
        let named = columns.into_iter().zip(names).zip(Colour::ORDER);
        named.map(|((values, name), colour)| Plot::line(self.x, values, colour, name)).collect()
    }

    pub fn average(&self, rows: usize, colour: Colour) -> Plot {
        let [means] =
            stepping_over([self.close], |[close]| [averages::simple(close, Window::trailing(rows))]);
        Plot::line(self.x, means, colour, &format!("SMA {rows}"))
    }

    /// The upper and the lower, under one name.
    pub fn bands(&self, Bands { rows, deviations }: Bands) -> [Plot; 2] {
        let settings = Bollinger { period: rows, deviations, is_weighted: false, is_sample: true };
        let [_, upper, lower] = stepping_over([self.close], |[close]| settings.bands(close));
        [(upper, format!("Bollinger bands {rows}, {deviations}")), (lower, String::new())].map(
            |(values, name)| {
                let mut line = Plot::line(self.x, values, BAND, &name);
                line.style.dash = Dash::Dashed;
                line
            },
        )
    }

    pub fn panel(&self, study: Study) -> Result<Axes> {
        let mut plots = match study {
            Study::Rsi => {
                self.lines(stepping_over([self.close], |[close]| [momentum::rsi(close, 14)]), ["RSI 14"])
            }
            Study::Macd => self.macd(),
            Study::Stochastic => self.lines(
                stepping_over(self.bars()?, |bars| momentum::stochastic(bars, 10, 3, Average::Exponential)),
                ["Stochastic %K 10", "%D 3"],
            ),
            Study::Atr => self
                .lines(stepping_over(self.bars()?, |bars| [bands::average_true_range(bars, 14)]), ["ATR 14"]),
            Study::Adx => self.lines(
                stepping_over(self.bars()?, |bars| trend::directional(bars, 14)),
                ["ADX 14", "+DI", "-DI"],
            ),
            Study::Obv => self.lines(
                stepping_over([self.close, self.column("Volume")?], |[close, traded]| {
                    [volume::on_balance(close, traded)]
                }),
                ["On-balance volume"],
            ),
        };
        let levels = match study {
            Study::Rsi => Some([30.0, 70.0]),
            Study::Stochastic => Some([20.0, 80.0]),
            _ => None,
        };
        plots.extend(levels.into_iter().flatten().map(Plot::level));

        let mut axes = Axes::dated(self.series.index(), plots);
        if let Some(levels) = levels {
            let y = axes.left();
            (y.limits, y.ticks, y.has_grid) = ([Some(0.0), Some(100.0)], Some(levels.to_vec()), false);
        }
        Ok(axes)
    }

    fn macd(&self) -> Vec<Plot> {
        let periods = MacdPeriods { fast: 12, slow: 26, signal: 9 };
        let [line, signal] =
            stepping_over([self.close], |[close]| momentum::macd(close, periods, Seed::Stepped));
        let gaps = each_row([&line, &signal], |[line, signal]| line - signal);
        let histogram =
            Plot::new(Kind::Bars(Bars::default()), self.x.clone(), gaps.into(), Style::new(Colour([0.7; 3])));
        [vec![histogram], self.lines([line, signal], ["MACD 12, 26", "Signal 9"])].concat()
    }
}
