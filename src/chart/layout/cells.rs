//! What a panel of cells needs of the layout: tiles of one size, and a name under each column.

use super::Draft;
use crate::base::Result;
use crate::chart::legend::Entry;
use crate::chart::mosaic::{self, Mosaic, Strip};
use crate::chart::ticks::{self, Ruler, Tick};
use crate::chart::{Cells, Dimension, Kind, Plot, text};

/// In character cells.
const TALLEST_TILE: f64 = 3.0;
const NARROWEST_NAME: f64 = 4.0;

impl<'a> Draft<'a, '_> {
    fn tiling(&self, plot: &Plot, cells: &Cells) -> [Vec<Strip>; 2] {
        let scales = [&self.panel.x, self.panel.scale(Dimension::Y(plot.side))];
        mosaic::tiling(plot, cells, scales, (self.area().width(), self.frame.height()), self.device)
    }

    /// `None` for any other kind of plot.
    pub(super) fn mosaic(&self, plot: &'a Plot) -> Result<Option<Mosaic<'a>>> {
        let Kind::Cells(cells) = &plot.kind else { return Ok(None) };
        let mosaic = Mosaic::new(cells, self.tiling(plot, cells), &self.panel.palette)?;
        Ok(Some(mosaic.with_texts((self.area().width(), self.frame.height()), self.device)))
    }

    pub(super) fn remark_on_averaging(&self, plot: &Plot) -> Option<Entry<'a>> {
        let Kind::Cells(cells) = &plot.kind else { return None };
        let [columns, rows] = self.tiling(plot, cells);
        let (across, down) = (mosaic::cell_count(&columns), mosaic::cell_count(&rows));
        let is_averaged = across > columns.len() || down > rows.len();
        is_averaged.then(|| {
            Entry::remark(format!("{down}x{across} cells averaged into {}x{}", rows.len(), columns.len()))
        })
    }

    /// On a grid, gives each row of cells as many lines as the others.
    pub(super) fn even_out_rows(&mut self) {
        let Some(cells) = self.panel.axes.cells().filter(|_| self.device.is_grid) else { return };
        let (height, rows) = (self.frame.height(), cells.rows as f64);
        let tallest = if self.panel.axes.x.names_cells { TALLEST_TILE } else { height };
        if rows <= height {
            let spare = height - (height / rows).floor().min(tallest) * rows;
            self.frame.bottom -= spare;
            self.outer.bottom -= spare;
        }
    }

    /// The height of the columns' names, where they are too wide to stand side by side and so read upwards.
    pub(super) fn turned_names_height(&self) -> Option<f64> {
        let (device, x) = (self.device, &self.panel.axes.x);
        let names = x.tick_labels.as_ref().filter(|_| x.names_cells && !device.is_grid)?;
        let widths = names.iter().step_by(names.len() / 500 + 1).map(|name| device.small_width(name));
        let widest = widths.fold(0.0, f64::max);
        let is_crowded = (widest + device.padding) * names.len() as f64 > 0.78 * self.outer.width();
        is_crowded.then(|| widest.min(0.3 * self.outer.height()))
    }

    /// As many of the columns' names as can be shown, turned or cut short if need be.
    pub(super) fn column_names(&self, ruler: &Ruler) -> Vec<Tick> {
        let (device, turned) = (self.device, self.turned_names_height());
        let axis = &self.panel.axes.x;
        let pitch = ruler.length / axis.ticks.as_ref().map_or(1, Vec::len) as f64;
        let are_crowded = || {
            let widths =
                Vec::from_iter(axis.tick_labels.iter().flatten().map(|name| device.small_width(name)));
            widths.windows(2).any(|pair| pair[0].midpoint(pair[1]) + 1.0 > pitch)
        };
        let is_cut = device.is_grid && pitch > NARROWEST_NAME && are_crowded();
        let longest = turned.or(is_cut.then(|| pitch.floor() - 1.0));
        let shortened =
            |name: &str| text::fit(name, longest.unwrap_or(f64::MAX), |name| device.small_width(name));

        let extent = |name: &str| match turned {
            Some(_) => device.small_height() - 2.0 * device.padding,
            None => device.small_width(&shortened(name)),
        };
        let mut ticks = ticks::choose(
            &self.panel.x,
            axis,
            &Ruler { gap: device.padding.max(1.0), extent: &extent, ..*ruler },
        );
        ticks.iter_mut().for_each(|tick| tick.label = shortened(&tick.label));
        ticks
    }
}
