//! Paints the tiles of a matrix, and the colour bar, in character cells.

use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Place, cell_at};
use crate::chart::mosaic::{Mosaic, Strip};
use crate::chart::{Colour, ColourMap, Rect};

/// Without colour, from the lowest level to the highest.
const SHADES: [char; 5] = ['·', '░', '▒', '▓', '█'];

/// One of the terminal's 256 colours. It keeps the hue before the brightness, or a pale green would turn grey or blue.
fn nearest(colour: Colour) -> Color {
    const LEVELS: [i32; 6] = [0, 95, 135, 175, 215, 255];
    let parts = colour.bytes().map(i32::from);
    let (least, most) = (parts[0].min(parts[1]).min(parts[2]), parts[0].max(parts[1]).max(parts[2]));
    if most - least < 8 {
        return Color::Indexed(match most {
            ..4 => 16,
            243.. => 231,
            _ => 232 + ((most - 3) / 10) as u8,
        });
    }

    // The strongest part is rounded up, so that a ramp of one hue does not dip into grey.
    let high = LEVELS.partition_point(|&level| level < most) as i32;
    let low = (0..high).min_by_key(|&at| (LEVELS[at as usize] - least).abs()).unwrap_or(0);
    let [r, g, b] =
        parts.map(|part| low + (2 * (high - low) * (part - least) + most - least) / (2 * (most - least)));
    Color::Indexed((16 + 36 * r + 6 * g + b) as u8)
}

/// One character cell, from the level and the colour of its upper and its lower half.
fn put(canvas: &mut Canvas, place: Place, halves: [(f64, Option<Colour>); 2]) {
    if !canvas.has_colour {
        // Where one half is NaN, both of these are the other.
        let [upper, lower] = halves.map(|half| half.0);
        let level = upper.min(lower).midpoint(upper.max(lower));
        let shade = SHADES[((level * SHADES.len() as f64) as usize).min(SHADES.len() - 1)];
        return canvas.put(place, if level.is_nan() { ' ' } else { shade }, Color::Reset);
    }
    match halves.map(|half| half.1.map(nearest)) {
        [Some(upper), Some(lower)] if upper == lower => canvas.write(place, " ", Style::new().bg(upper)),
        [Some(upper), lower] => {
            canvas.write(place, "▀", Style::new().fg(upper).bg(lower.unwrap_or(Color::Reset)))
        }
        [None, Some(lower)] => canvas.put(place, '▄', lower),
        [None, None] => {}
    }
}

fn strip_at(strips: &[Strip], fraction: f64) -> Option<usize> {
    strips.iter().position(|strip| (strip.low..strip.high).contains(&fraction))
}

pub fn mosaic(canvas: &mut Canvas, mosaic: &Mosaic) {
    let area = canvas.area;
    let columns =
        (0..area.width() as i32).map(|x| strip_at(&mosaic.columns, (f64::from(x) + 0.5) / area.width()));
    let columns: Vec<Option<usize>> = columns.collect();
    for (y, below) in canvas.rows() {
        let rows = [0.75, 0.25].map(|half| strip_at(&mosaic.rows, (below + half) / area.height()));
        for (x, &column) in (area.left as i32..).zip(&columns) {
            let half = |row: Option<usize>| match column.zip(row) {
                Some((column, row)) => (mosaic.level(column, row), mosaic.colour(column, row)),
                None => (f64::NAN, None),
            };
            put(canvas, (x, y), rows.map(half));
        }
    }

    for (column, row, text, _) in mosaic.texts() {
        let across = &mosaic.columns[column];
        let [x, y] = [&mosaic.columns[column], &mosaic.rows[row]].map(|strip| strip.low.midpoint(strip.high));
        let (x, y) = area.point((x, y));
        let y = cell_at(y - 0.5 - 1e-6);
        if !canvas.has_colour {
            // Digits among shades cannot be read, so one shade follows each number.
            let [left, right] =
                [across.low, across.high].map(|edge| area.point((edge, 0.0)).0.round() as i32);
            let spaces = " ".repeat((right - left - 1 - text.width() as i32).max(0) as usize);
            canvas.write((left, y), &(spaces + &text), Style::new());
            continue;
        }
        let style = match mosaic.colour(column, row) {
            Some(ground) => Style::new().fg(nearest(mosaic.ink(column, row))).bg(nearest(ground)),
            None => Style::new(),
        };
        canvas.write((cell_at(x - text.width() as f64 / 2.0 - 1e-6), y), &text, style);
    }
}

pub fn colour_bar(canvas: &mut Canvas, frame: Rect, map: &ColourMap) {
    for up in 0..frame.height() as i32 {
        let levels = [0.75, 0.25].map(|half| (f64::from(up) + half) / frame.height());
        for x in frame.left as i32..frame.right as i32 {
            put(canvas, (x, frame.bottom as i32 - 1 - up), levels.map(|level| (level, Some(map.at(level)))));
        }
    }
}
