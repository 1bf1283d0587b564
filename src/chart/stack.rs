//! Ready-made charts: panels above one another, over the same dates.

use super::{
    Axes, Axis, Caption, Colour, Dash, Dimension, Figure, Kind, Plot, Quantity, Rect, Side, Style, clock,
};
use crate::base::Shared;
use crate::finance::spacing;
use crate::series::Index;

/// The share of a slim panel's height that the dates under the last one take.
const DATES: f64 = 0.25;

impl Plot {
    pub fn line(x: &Shared<f64>, y: impl Into<Shared<f64>>, colour: Colour, name: &str) -> Self {
        Self { name: name.into(), ..Self::new(Kind::Line, x.clone(), y.into(), Style::new(colour)) }
    }

    /// A dotted line across the axes.
    pub fn level(value: f64) -> Self {
        let (at, style) =
            (Shared::from(vec![value]), Style { dash: Dash::Dotted, ..Style::new(Colour::GREY) });
        Self::new(Kind::Rule { is_vertical: false, label: Caption::default() }, at.clone(), at, style)
    }
}

impl Axes {
    /// With a grid and a legend, for plots along the dates of `index`.
    pub fn dated(index: &Index, plots: Vec<Plot>) -> Self {
        let mut axes = Self::new(0, Rect::WHOLE);
        (axes.plots, axes.has_legend) = (plots, true);
        axes.plots.iter_mut().enumerate().for_each(|(id, plot)| plot.id = id);
        axes.x.measure(Quantity::of_index(index));
        axes.x.show_dates();
        axes.set_grid(true);
        axes
    }

    /// Spaces the rows evenly where they are the intraday ones of several days, so that nights take no room.
    pub fn close_nights(&mut self, index: &Index) {
        let clocks = index.wall_clocks();
        if spacing::shares_days(clocks)
            && clocks.first().map(|own| own.day()) != clocks.last().map(|own| own.day())
        {
            self.x.rows = Some(clock::places(index));
        }
    }

    pub fn left(&mut self) -> &mut Axis {
        &mut self[Dimension::Y(Side::Left)]
    }
}

impl Figure {
    /// Each panel comes with its height, where a slim one has 1. Only the last shows the dates.
    pub fn stacked(panels: Vec<(Axes, f64)>) -> Self {
        let (count, total) = (panels.len(), panels.iter().map(|panel| panel.1).sum::<f64>() + DATES);
        let mut top = 0.0;
        let place = |(nth, (mut axes, height)): (usize, (Axes, f64))| {
            let is_last = nth + 1 == count;
            let bottom = if is_last { 1.0 } else { top + height / total };
            axes.cell = Rect { top: std::mem::replace(&mut top, bottom), bottom, ..Rect::WHOLE };
            (axes.id, axes.x_link, axes.is_slim) = (nth, Some(0), count > 1 && height < 2.0);
            if !is_last {
                (axes.x.tick_labels, axes.x.label) = (Some(Vec::new()), Caption::default());
            }
            axes
        };
        Self { axes: panels.into_iter().enumerate().map(place).collect(), ..Self::default() }
    }
}
