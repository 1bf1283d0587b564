//! The charts of a tear sheet, of which the first is also `plot(result)`.

use super::{Subject, Track, Trading};
use crate::calendar::{MONTH_NAMES, Period, Zone};
use crate::chart::{
    Axes, Bars, Cells, Colour, Dash, Figure, Kind, Marker, NumberFormat, Paint, Plot, Rect, Style,
    TickFormat, clock,
};
use crate::finance::risk::{self, Fall};
use crate::finance::trailing;
use crate::numeric::statistics::finite_range;

const REFERENCES: [Colour; 2] = [Colour([0.55, 0.58, 0.62]), Colour::ORDER[1]];
/// For the many columns of a panel that are neither its best nor its worst.
const CROWD: Colour = Colour([0.82; 3]);
/// Growth by more than this factor gets a logarithmic axis.
const LOG_FROM: f64 = 30.0;

impl Subject<'_> {
    /// Each history in the order drawn, with its colour and its name in the legend.
    fn coloured(&self) -> Vec<(&Track<'_>, Colour, &str)> {
        let mut own = Vec::from_iter(&self.own);
        let mut crowd = Vec::new();
        if self.is_crowded() {
            own.sort_by(|a, b| b.statistic("TotalReturn").total_cmp(&a.statistic("TotalReturn")));
            crowd.extend(own.drain(3..own.len() - 3).map(|track| (track, CROWD, "")));
        }
        let references = if self.is_panel() { [Colour::INK; 2] } else { REFERENCES };
        let named = self.references.iter().zip(references).chain(own.into_iter().zip(Colour::ORDER));
        crowd.into_iter().chain(named.map(|(track, colour)| (track, colour, track.name.as_str()))).collect()
    }

    fn panel(&self, plots: Vec<Plot>, label: &str, format: TickFormat) -> Axes {
        let mut axes = Axes::dated(self.index, plots);
        (axes.left().label, axes.left().format, axes.is_boxed) = (label.into(), format, false);
        axes
    }

    /// A backtest's equity is money, and prices start from 100. A benchmark sets out from where the first one then is.
    fn growth(&self) -> Axes {
        let first = &self.own[0].history;
        let unit = if self.trading.is_some() { 1.0 } else { 100.0 / first.values[0] };
        let line = |(track, colour, name): (&Track, Colour, &str)| {
            let history = &track.history;
            let start = match self.references.iter().any(|own| std::ptr::eq(own, track)) && !self.is_panel() {
                true => {
                    unit * first.values
                        [first.clocks.partition_point(|&at| at <= history.clocks[0]).max(1) - 1]
                }
                false => unit * first.values[0],
            };
            let values =
                Vec::from_iter(history.values.iter().map(|value| start * (value / history.values[0])));
            Plot::line(&track.places(history), values, colour, name)
        };
        let plots = Vec::from_iter(self.coloured().into_iter().map(line));
        let (low, high) =
            finite_range(plots.iter().flat_map(|plot| plot.y.iter().copied())).unwrap_or_default();
        let is_log = low > 0.0 && high / low > LOG_FROM;

        let label = if self.trading.is_some() { "Equity" } else { "Growth of 100" };
        let label = format!("{label}{}", if is_log { ", log scale" } else { "" });
        let grouped = TickFormat::Numbers(NumberFormat { groups_thousands: true, ..NumberFormat::default() });
        let mut axes = self.panel(plots, &label, if high < 1e7 { grouped } else { TickFormat::Plain });
        axes.left().is_log = is_log;
        axes.close_nights(self.index);
        axes
    }

    fn drawdown(&self) -> Axes {
        let plot = |(track, colour, _): (&Track, Colour, &str)| {
            let depths = risk::drawdowns(&track.history.values, Fall::Fraction);
            let below = Vec::from_iter(depths.iter().map(|depth| 0.0 - depth));
            let mut plot = Plot::line(&track.places(&track.history), below, colour, "");
            plot.style.width = 0.7;
            if !self.is_panel() && std::ptr::eq(track, &self.own[0]) {
                (plot.kind, plot.style.opacity) = (Kind::Area { base: 0.0, below: None }, 0.25);
            }
            plot
        };
        let mut axes =
            self.panel(self.coloured().into_iter().map(plot).collect(), "Drawdown", TickFormat::Percent);
        if self.tracks().all(|track| track.statistic("MaxDrawdown") == 0.0) {
            axes.left().limits = [Some(-0.01), Some(0.0)];
        }
        axes
    }

    /// One asset's closes, with a mark at each fill. The valuing of an open trade is none.
    pub(super) fn fills(&self) -> Option<Axes> {
        let Trading { prices: Some(prices), trades, .. } = self.trading.as_ref()? else { return None };
        let closes = Plot::line(
            &prices.places(&prices.history),
            prices.history.values.to_vec(),
            Colour::GREY,
            &prices.name,
        );
        let marks = |is_buy: bool| {
            let entries = trades.iter().filter(|own| own.is_long == is_buy).map(|own| own.entry);
            let exits =
                trades.iter().filter(|own| own.is_long != is_buy && !own.is_open()).map(|own| own.exit);
            let mut place = clock::placer(Zone::or_utc(self.index.zone()));
            let mut points =
                Vec::from_iter(entries.chain(exits).map(|fill| (place(fill.instant), fill.price)));
            points.sort_by(|a, b| a.0.total_cmp(&b.0));

            let (x, y): (Vec<f64>, Vec<f64>) = points.into_iter().unzip();
            let (colour, marker, name) = if is_buy {
                (Colour::RISING, Marker::Up, "Buy")
            } else {
                (Colour::FALLING, Marker::Down, "Sell")
            };
            let marker_size = (60.0 / (trades.len() as f64).sqrt()).clamp(2.0, 6.0);
            let style = Style {
                marker,
                marker_size,
                dash: Dash::None,
                marker_face: Paint::Auto,
                marker_edge: Paint::None,
                ..Style::new(colour)
            };
            (!x.is_empty()).then(|| Plot { style, ..Plot::line(&x.into(), y, colour, name) })
        };
        let plots = [closes].into_iter().chain([true, false].into_iter().filter_map(marks));
        let mut axes = self.panel(plots.collect(), "Price", TickFormat::Plain);
        axes.close_nights(self.index);
        Some(axes)
    }

    pub(super) fn growth_and_drawdown(&self) -> Vec<(Axes, f64)> {
        vec![(self.growth(), 3.0), (self.drawdown(), 1.5)]
    }

    /// With the rows of the window and the periods in a year; `None` where the history is too short.
    pub(super) fn rolling(&self) -> Option<(Figure, usize, f64)> {
        let sampled = |track: &Track| {
            let daily = track.sampling.is_cut_to_days.then(|| track.history.daily());
            let history = daily.as_ref().unwrap_or(&track.history);
            (history.returns(), track.places(history))
        };
        let longest = self.own.iter().max_by_key(|track| track.history.values.len())?;
        let periods = longest.sampling.periods_per_year;
        let rows = trailing::window(periods, sampled(longest).0.len())?;

        let mut panels = [Vec::new(), vec![Plot::level(0.0)]];
        // Windows of other periods would not be comparable.
        for (track, colour, name) in
            self.coloured().into_iter().filter(|own| own.0.sampling.periods_per_year == periods)
        {
            let (returns, x) = sampled(track);
            let both = trailing::volatility_and_sharpe(
                &returns,
                rows,
                periods,
                self.conventions.riskless_return(periods),
            );
            for ((plots, values), name) in panels.iter_mut().zip(both).zip([name, ""]) {
                let values = Vec::from_iter([f64::NAN].into_iter().chain(values));
                plots.push(Plot::line(&x.slice(0..values.len()), values, colour, name));
            }
        }
        let [volatility, sharpe] = panels;
        let mut volatility = self.panel(volatility, "Volatility", TickFormat::Percent);
        volatility.left().limits[0] = Some(0.0);
        Some((
            Figure::stacked(vec![
                (volatility, 1.6),
                (self.panel(sharpe, "Sharpe ratio", TickFormat::Plain), 1.4),
            ]),
            rows,
            periods,
        ))
    }

    /// Every calendar year that any history of its own has.
    pub(super) fn years(&self) -> Vec<i64> {
        let ends =
            self.own.iter().flat_map(|own| [own.history.clocks.first(), own.history.clocks.last()]).flatten();
        let years = ends.map(|clock| clock.month_number() / 12);
        (years.clone().min().unwrap_or(1)..=years.max().unwrap_or(0)).collect()
    }

    pub(super) fn bars_by_year(&self) -> Figure {
        let (years, mut tracks) = (self.years(), self.coloured());
        tracks.rotate_right(1);
        let x = years.iter().map(|&year| year as f64).collect();
        let bars = |(nth, &(track, colour, name)): (usize, &(&Track, Colour, &str))| Plot {
            kind: Kind::Bars(Bars { group: (nth, tracks.len()), ..Bars::default() }),
            id: nth,
            ..Plot::line(&x, track.returns_in(&years, 12), colour, name)
        };

        let mut axes = Axes::new(0, Rect::WHOLE);
        (axes.plots, axes.has_legend, axes.is_boxed) =
            (tracks.iter().enumerate().map(bars).collect(), true, false);
        (axes.left().format, axes.left().has_grid, axes.x.is_tight) = (TickFormat::Percent, true, true);
        Figure { axes: vec![axes], ..Figure::default() }
    }
}

impl Track<'_> {
    /// The return of each period of so many months in these consecutive years; NaN where it has no rows.
    pub(super) fn returns_in(&self, years: &[i64], months: i64) -> Vec<f64> {
        let mut returns = vec![f64::NAN; years.len() * 12 / months as usize];
        for (row, change) in self.history.period_returns(Period::months(months)) {
            let since = usize::try_from(self.history.clocks[row].month_number() - 12 * years[0]).ok();
            if let Some(own) = since.and_then(|since| returns.get_mut(since / months as usize)) {
                *own = change;
            }
        }
        returns
    }

    /// `scale` holds the returns that the colours are to span.
    pub(super) fn return_grid(&self, years: &[i64], scale: &[f64]) -> Figure {
        let months = self.returns_in(years, 1);
        let by_column = (0..12).flat_map(|month| months.iter().copied().skip(month).step_by(12));
        let names = MONTH_NAMES.iter().map(|month| &month[..3]).chain(["Year"]).map(String::from);
        let values = by_column.chain(self.returns_in(years, 12)).collect();
        heatmap(values, [names.collect(), years.iter().map(i64::to_string).collect()], scale)
    }
}

/// Of returns, column by column.
pub(super) fn heatmap(values: Vec<f64>, names: [Vec<String>; 2], scale: &[f64]) -> Figure {
    let texts = Cells::written(&values, true, "");
    let mut axes = Axes::new(0, Rect::WHOLE);
    axes.show_heatmap(0, Cells { texts, has_grid: true, ..Cells::new(values.into(), names[1].len()) }, names);
    axes.colour_as_returns(scale);
    Figure { axes: vec![axes], ..Figure::default() }
}

/// Equity against its references, the drawdown, and for one asset its price with the trades.
pub fn overview(subject: &Subject) -> Figure {
    let mut panels = subject.growth_and_drawdown();
    panels.extend(subject.fills().map(|axes| (axes, 2.5)));
    let mut figure = Figure::stacked(panels);
    figure.axes[0].title = subject.title.as_str().into();
    figure
}
