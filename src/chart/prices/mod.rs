//! The price chart: candles over volume, with averages, bands and panels of indicators.

mod studies;

pub use studies::{Bands, Study};

use self::studies::Quotes;
use super::{Axes, Bars, Colour, Figure, Kind, Plot, Role, Style, clock};
use crate::base::{Result, Shared, bail, limits};
use crate::series::{Column, Series};

const PRICE_HEIGHT: f64 = 3.0;
/// In turn for the averages: none is the green or the red of a candle.
const AVERAGES: [Colour; 5] =
    [Colour::ORDER[0], Colour::ORDER[2], Colour::ORDER[3], Colour::ORDER[5], Colour::ORDER[6]];
const VOLUME: Colour = Colour([0.5, 0.6, 0.72]);

/// What goes with the prices.
#[derive(Default)]
pub struct Extras {
    /// The rows of each simple average.
    pub averages: Vec<usize>,
    pub bands: Option<Bands>,
    pub studies: Vec<Study>,
}

fn first_of<'a>(series: &'a Series, names: &[&str]) -> Option<&'a Column> {
    names.iter().find_map(|name| series.column_in_any_case(name))
}

/// Open, high, low and close, where the series has them all.
pub fn bar_columns(series: &Series) -> Option<[&Column; 4]> {
    let [open, high, low, close] =
        ["Open", "High", "Low", "Close"].map(|name| series.column_in_any_case(name));
    Some([open?, high?, low?, close?])
}

pub fn volume_column(series: &Series) -> Option<&Column> {
    first_of(series, &["Volume", "Size", "Quantity", "Qty"])
}

pub fn volume_bars(x: &Shared<f64>, volume: &Column) -> Plot {
    let bars = Plot::new(Kind::Bars(Bars::default()), x.clone(), volume.values.clone(), Style::new(VOLUME));
    Plot { name: volume.name.to_string(), ..bars }
}

/// The one column of prices or, where none stands out, all but the volume.
fn price_columns(series: &Series) -> Vec<&Column> {
    let volume = volume_column(series).map(|column| &column.name);
    let others = series.columns().iter().filter(|column| Some(&column.name) != volume);
    match first_of(series, &["Close", "AdjClose", "Price", "Last"]) {
        Some(price) => vec![price],
        None if series.columns().len() == 1 => series.columns().iter().collect(),
        None => others.collect(),
    }
}

/// Without bars, the prices are a line.
pub fn chart(series: &Series, extras: &Extras) -> Result<Figure> {
    if series.rows() == 0 || series.columns().is_empty() {
        bail!("fts:chart:empty", "the series is empty, so there is nothing to chart");
    }
    limits::room_for_work(series.rows(), 8 + extras.averages.len() + 3 * extras.studies.len())?;
    let series = series.ascending();
    let (x, prices) = (clock::places(series.index()), price_columns(&series));
    let has_overlays = !extras.averages.is_empty() || extras.bands.is_some();
    if prices.len() > 1 && (has_overlays || !extras.studies.is_empty()) {
        return Err(series
            .no_such_column("Close")
            .hint("averages, bands and panels need one column of prices"));
    }

    let candles =
        bar_columns(&series).map(|columns| Plot::of_prices(&x, columns.map(|own| &own.values), true));
    let candles = candles.transpose()?.filter(|candles| !candles.x.is_empty());
    let has_candles = candles.is_some();
    let line = |(nth, column): (usize, &&Column)| {
        let colour = if has_overlays { Colour::INK } else { Colour::ORDER[nth % Colour::ORDER.len()] };
        let line = Plot::line(&x, column.values.clone(), colour, &column.name);
        Plot { role: Role::of(&column.name), ..line }
    };
    let mut plots = candles.map_or_else(|| prices.iter().enumerate().map(line).collect(), |only| vec![only]);

    let quotes = Quotes { series: &series, x: &x, close: &prices[0].values };
    let colours = AVERAGES.into_iter().cycle();
    plots.extend(extras.averages.iter().zip(colours).map(|(&rows, colour)| quotes.average(rows, colour)));
    plots.extend(extras.bands.into_iter().flat_map(|bands| quotes.bands(bands)));

    let mut top = Axes::dated(series.index(), plots);
    top.colours_used = if has_candles || has_overlays { extras.averages.len() + 1 } else { prices.len() };
    top.set_volume_aside();
    if !has_candles {
        top.close_nights(series.index());
    }
    let mut panels = vec![(top, PRICE_HEIGHT)];
    let volume = volume_column(&series)
        .filter(|own| series.columns().len() > 1 && own.values.iter().any(|&x| x > 0.0));
    panels.extend(volume.map(|volume| (Axes::dated(series.index(), vec![volume_bars(&x, volume)]), 1.0)));
    for &study in &extras.studies {
        panels.push((quotes.panel(study)?, 1.2));
    }

    let mut figure = Figure::stacked(panels);
    figure.axes[0].title = (*series.desc).into();
    Ok(figure)
}
