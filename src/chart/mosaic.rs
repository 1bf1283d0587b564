//! The cells of a matrix as tiles at a device's resolution. Cells too small to see are averaged.

use std::ops::Range;

use super::cells::edges;
use super::colour_map::Palette;
use super::device::{Device, Font};
use super::scale::Scale;
use super::{Cells, Colour, Paint, Plot, text};
use crate::base::{Result, interrupt};

/// The cells of one row or column of tiles, and the fractions of the plot area between which it lies.
pub struct Strip {
    cells: Range<usize>,
    pub low: f64,
    pub high: f64,
}

pub struct Mosaic<'a> {
    pub cells: &'a Cells,
    pub palette: Palette,
    pub columns: Vec<Strip>,
    pub rows: Vec<Strip>,
    /// Column by column, from 0 to 1; NaN where all the cells are.
    levels: Vec<f64>,
    texts: Option<(&'a [String], Font)>,
}

/// At most `most` strips, of the cells that are in view.
pub fn strips(centres: &[f64], count: usize, scale: &Scale, most: usize) -> Vec<Strip> {
    let (start, end) = edges(centres, count);
    let [low, high] = [scale.low, scale.high].map(|limit| (limit - start) / (end - start) * count as f64);
    let first = ((low.min(high) + 1e-9) as usize).min(count);
    let shown = ((low.max(high) - 1e-9).ceil() as usize).min(count).saturating_sub(first);

    let parts = shown.min(most.max(1));
    let fraction = |cell: usize| {
        let edge = start + (end - start) * cell as f64 / count as f64;
        scale.fraction(edge.max(scale.low).min(scale.high)).clamp(0.0, 1.0)
    };
    let strip = |nth: usize| {
        let cells = first + nth * shown / parts..first + (nth + 1) * shown / parts;
        let (a, b) = (fraction(cells.start), fraction(cells.end));
        Strip { cells, low: a.min(b), high: a.max(b) }
    };
    (0..parts).map(strip).filter(|strip| strip.low < strip.high).collect()
}

/// The columns and the rows of tiles, on a plot area of this size.
pub fn tiling(
    plot: &Plot,
    cells: &Cells,
    scales: [&Scale; 2],
    size: (f64, f64),
    device: &Device,
) -> [Vec<Strip>; 2] {
    [
        strips(&plot.x, cells.cols(), scales[0], (size.0 / device.least_tile.0) as usize),
        strips(&plot.y, cells.rows, scales[1], (size.1 / device.least_tile.1) as usize),
    ]
}

/// How many cells the strips hold.
pub fn cell_count(strips: &[Strip]) -> usize {
    strips.iter().map(|strip| strip.cells.len()).sum()
}

impl<'a> Mosaic<'a> {
    pub fn new(cells: &'a Cells, [columns, rows]: [Vec<Strip>; 2], palette: &Palette) -> Result<Self> {
        // The mean is of what the colours show, so that one infinite value does not take the tile.
        let (low, high) = (palette.scale.low, palette.scale.high);
        let mut levels = Vec::with_capacity(columns.len() * rows.len());
        for column in &columns {
            interrupt::check()?;
            for row in &rows {
                let (mut mean, mut count) = (0.0, 0.0);
                for col in column.cells.clone() {
                    for value in
                        cells.values[col * cells.rows..][row.cells.clone()].iter().filter(|x| !x.is_nan())
                    {
                        (mean, count) = (mean + value.max(low).min(high), count + 1.0);
                    }
                }
                levels.push(palette.level(mean / count));
            }
        }
        Ok(Self { cells, palette: palette.clone(), columns, rows, levels, texts: None })
    }

    /// Chooses the fullest texts that fit the tiles of a plot area of this size, if any do.
    #[must_use]
    pub fn with_texts(mut self, (width, height): (f64, f64), device: &Device) -> Self {
        let room = |strips: &[Strip], length: f64| match cell_count(strips) == strips.len() {
            true => {
                strips.iter().map(|strip| (strip.high - strip.low) * length).fold(f64::MAX, f64::min) + 1e-6
            }
            false => 0.0,
        };
        let (across, down) = (room(&self.columns, width), room(&self.rows, height));
        let fits = |(texts, font): &(&[String], Font)| {
            let is_narrow =
                |text: &String| (device.text_width)(text, *font) + device.padding.max(1.0) <= across;
            (device.line_height)(*font) - device.padding <= down && texts.iter().all(is_narrow)
        };
        let ways = [12.0, 10.0, 8.0].into_iter().flat_map(|size| {
            self.cells.texts.iter().map(move |texts| (&texts[..], Font { size, is_bold: false }))
        });
        self.texts = ways.filter(|_| self.cells.text_colour != Paint::None).find(fits);
        self
    }

    pub fn level(&self, column: usize, row: usize) -> f64 {
        self.levels[column * self.rows.len() + row]
    }

    pub fn colour(&self, column: usize, row: usize) -> Option<Colour> {
        let level = self.level(column, row);
        if level.is_nan() { self.cells.missing } else { Some(self.palette.map.at(level)) }
    }

    /// Each text that there is room for, with the column and the row of its tile.
    pub fn texts(&self) -> impl Iterator<Item = (usize, usize, String, Font)> {
        let tiles =
            (0..self.columns.len()).flat_map(|column| (0..self.rows.len()).map(move |row| (column, row)));
        tiles.map_while(|(column, row)| {
            let (texts, font) = self.texts?;
            let at = self.columns[column].cells.start * self.cells.rows + self.rows[row].cells.start;
            Some((column, row, text::clean(&texts[at]), font))
        })
    }

    /// Dark on a light tile and light on a dark one, unless a colour was chosen.
    pub fn ink(&self, column: usize, row: usize) -> Colour {
        let is_dark = self.colour(column, row).is_some_and(|ground| ground.brightness() < 0.5);
        let legible = if is_dark { Colour::WHITE } else { Colour([0.1; 3]) };
        self.cells.text_colour.or(legible).unwrap_or(legible)
    }
}
