//! Paints the tiles of a matrix, and the colour bar, as SVG paths.

use std::collections::BTreeMap;

use super::svg::{Outline, Svg};
use crate::chart::device::Label;
use crate::chart::layout::ColourBar;
use crate::chart::mosaic::Mosaic;
use crate::chart::{Align, Colour, ColourMap, Rect};

/// A stroke of a tile's own colour, without which viewers show a seam between neighbours.
const SEAM: f64 = 0.5;
/// Smaller tiles have no lines between them.
const LEAST_RULED: f64 = 8.0;

pub fn mosaic(svg: &mut Svg, mosaic: &Mosaic, area: Rect, ground: Colour) {
    let tile = |column: usize, row: usize| {
        let (column, row) = (&mosaic.columns[column], &mosaic.rows[row]);
        let ((left, top), (right, bottom)) =
            (area.point((column.low, row.high)), area.point((column.high, row.low)));
        Rect { left: left.round(), top: top.round(), right: right.round(), bottom: bottom.round() }
    };
    let columns = Vec::from_iter(0..mosaic.columns.len());

    // One path a colour, and one rectangle for a run of it, keep the file small.
    let mut paths: BTreeMap<[u8; 3], Outline> = BTreeMap::new();
    for row in 0..mosaic.rows.len() {
        for run in columns.chunk_by(|&a, &b| mosaic.colour(a, row) == mosaic.colour(b, row)) {
            if let Some(colour) = mosaic.colour(run[0], row) {
                paths
                    .entry(colour.bytes())
                    .or_default()
                    .tile(tile(run[0], row).union(tile(run[run.len() - 1], row)));
            }
        }
    }
    for (bytes, path) in paths {
        let colour = Colour(bytes.map(|byte| f64::from(byte) / 255.0));
        svg.path(&path, Some(colour), Some((colour, SEAM)), "");
    }

    let pitch = (area.width() / columns.len() as f64).min(area.height() / mosaic.rows.len() as f64);
    if mosaic.cells.has_grid
        && (LEAST_RULED..f64::MAX).contains(&pitch)
        && !columns.is_empty()
        && !mosaic.rows.is_empty()
    {
        let mut lines = Outline::default();
        (0..mosaic.rows.len()).for_each(|row| lines.rect(tile(0, row).union(tile(columns.len() - 1, row))));
        columns
            .iter()
            .for_each(|&column| lines.rect(tile(column, 0).union(tile(column, mosaic.rows.len() - 1))));
        svg.path(&lines, None, Some((ground, 1.0)), "");
    }

    for (column, row, text, font) in mosaic.texts() {
        let (x, y) = tile(column, row).point((0.5, 0.5));
        let label = Label::small(text, (x, y - 0.65 * font.size), Align::Middle, None);
        svg.text(&Label { font, ..label }, mosaic.ink(column, row));
    }
}

pub fn colour_bar(svg: &mut Svg, ColourBar { frame, ticks }: &ColourBar, map: &ColourMap, edge: Colour) {
    let steps = map.0.len().min(128);
    for step in 0..steps {
        // Each reaches over the next, which leaves no seam.
        let [bottom, top] =
            [step, steps.min(step + 2)].map(|at| frame.point((0.0, at as f64 / steps as f64)).1);
        svg.rect(Rect { top, bottom, ..*frame }, Some(map.at((step as f64 + 0.5) / steps as f64)), None, "");
    }

    let mut lines = Outline::default();
    lines.rect(*frame);
    for (x, y) in ticks.iter().map(|tick| frame.point((1.0, tick.fraction))) {
        lines.line([(x, y), (x + 3.0, y)]);
    }
    svg.path(&lines, None, Some((edge, 1.0)), "");
}
