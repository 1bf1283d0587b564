//! Axes whose rows and columns of cells have names.

use super::{Axes, Axis, Cells, Colour, ColourMap, Kind, Plot, Style, TickFormat};
use crate::numeric::statistics::finite_range;

impl Axis {
    fn name_cells(&mut self, names: Vec<String>) {
        self.ticks = Some((1..=names.len()).map(|place| place as f64).collect());
        (self.tick_labels, self.is_tight, self.names_cells) = (Some(names), true, true);
    }
}

impl Axes {
    /// Makes the cells its first plot, with their first row at the top.
    pub fn show_heatmap(&mut self, id: usize, cells: Cells, [across, down]: [Vec<String>; 2]) {
        let [x, y] = [cells.cols(), cells.rows].map(|count| vec![1.0, count as f64].into());
        let plot = Plot { id, ..Plot::new(Kind::Cells(cells), x, y, Style::new(Colour::INK)) };
        self.plots.splice(..self.plots.len().min(1), [plot]);
        self.x.name_cells(across);
        self.left().name_cells(down);
        self.left().is_reversed = true;
    }

    /// Losses in red and gains in green, both as deep as the largest of `returns`.
    pub fn colour_as_returns(&mut self, returns: &[f64]) {
        let largest = finite_range(returns.iter().copied()).map_or(0.0, |(low, high)| high.max(-low));
        let reach = if largest > 0.0 { largest } else { 0.01 };
        (self.colours.limits, self.colours.format) = ([Some(-reach), Some(reach)], TickFormat::Percent);
        self.colour_map = Some(ColourMap::loss_to_gain());
    }

    pub fn cells(&self) -> Option<&Cells> {
        self.visible_plots()
            .find_map(|plot| if let Kind::Cells(cells) = &plot.kind { Some(cells) } else { None })
    }
}
