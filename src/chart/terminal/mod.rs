//! A figure as coloured Unicode text.

mod ansi;
mod canvas;
mod marks;
mod tiles;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use unicode_width::UnicodeWidthStr;

use self::canvas::{Canvas, cell_at};
use super::device::{Device, Label};
use super::layout::{self, Placed, Sheet};
use super::{Dimension, Figure, Side};
use crate::base::Result;

const DEVICE: Device = Device {
    text_width: |text, _| text.width() as f64,
    line_height: |_| 1.0,
    margin: (0.0, 0.0),
    tick_room: (2.0, 1.0),
    padding: 0.0,
    tick_spacing: (9.0, 2.0),
    word_gap: 2.0,
    key_width: 3.0,
    columns_per_unit: [2.0, 1.0, 1.0],
    least_tile: (1.0, 0.5),
    is_grid: true,
};

const FAINT: Style = Style::new().add_modifier(Modifier::DIM);

/// The figure as lines to print on a screen of so many columns and rows.
pub fn render(figure: &Figure, (columns, rows): (usize, usize), has_colour: bool) -> Result<String> {
    // It leaves room for a prompt, but would rather scroll than squeeze a panel flat.
    let panels = figure.divisions().1;
    let height = (14.0 + 10.0 * panels)
        .min(rows as f64 - 2.0)
        .max(8.0 * panels)
        .max(figure.named_rows())
        .clamp(12.0, 200.0);
    let mut buffer =
        Buffer::empty(ratatui::layout::Rect::new(0, 0, columns.clamp(12, 1000) as u16, height as u16));
    paint(figure, &mut buffer, has_colour)?;
    let text = ansi::text(&buffer, has_colour);
    // Rows of cells that are all as tall may leave lines over.
    let has_cells = figure.axes.iter().any(|axes| axes.cells().is_some());
    Ok(if has_cells { format!("{}\n", text.trim_end_matches('\n')) } else { text })
}

/// Fills the buffer with the figure, and tells where each part went.
pub(super) fn paint<'a>(figure: &'a Figure, buffer: &mut Buffer, has_colour: bool) -> Result<Sheet<'a>> {
    let sheet = layout::arrange(figure, (buffer.area.width.into(), buffer.area.height.into()), &DEVICE)?;
    for placed in &sheet.panels {
        let mut canvas = Canvas::new(buffer, placed.area, has_colour);
        if placed.axes.shows_rulers && !placed.axes.x.names_cells {
            rulers(&mut canvas, placed);
        }
        marks::paint(&mut canvas, placed)?;
        if let Some(bar) = &placed.colour_bar {
            tiles::colour_bar(&mut canvas, bar.frame, &placed.palette.map);
        }
        placed.labels.iter().chain(&placed.legend.labels).for_each(|text| label(&mut canvas, text));
    }
    let mut canvas = Canvas::new(buffer, super::Rect::WHOLE, has_colour);
    sheet.heading.iter().for_each(|text| label(&mut canvas, text));
    Ok(sheet)
}

fn label(canvas: &mut Canvas, label: &Label) {
    let left = label.at.0 - label.align.share() * label.text.width() as f64;
    let style = Style::new().fg(label.colour.map_or(Color::Reset, |colour| canvas.colour(colour)));
    let style = if label.font.is_bold { style.add_modifier(Modifier::BOLD) } else { style };
    canvas.write((cell_at(left), cell_at(label.at.1 - 1e-6)), &label.text, style);
}

fn rulers(canvas: &mut Canvas, placed: &Placed) {
    let axes = placed.axes;
    let [left, top, right, bottom] =
        [placed.frame.left, placed.frame.top, placed.frame.right, placed.frame.bottom].map(|at| at as i32);
    (left..right).for_each(|x| canvas.write((x, bottom), "─", FAINT));
    for tick in &placed.x_ticks {
        canvas.write((canvas.cell((tick.fraction, 0.0)).0, bottom), "┬", FAINT);
    }
    let mut is_ruled = false;
    for (side, x, tick_mark, corner) in [(Side::Left, left - 1, "┤", "└"), (Side::Right, right, "├", "┘")]
    {
        if !axes.shows(side) {
            continue;
        }
        (top..bottom).for_each(|y| canvas.write((x, y), "│", FAINT));
        canvas.write((x, bottom), corner, FAINT);
        let has_grid = axes[Dimension::Y(side)].has_grid && !std::mem::replace(&mut is_ruled, true);
        for tick in &placed.y_ticks[side as usize] {
            let y = cell_at(placed.frame.bottom - tick.label_at - 0.5 - 1e-6);
            canvas.write((x, y), tick_mark, FAINT);
            // Without colour a grid could not be told from a dotted line.
            if has_grid && canvas.has_colour {
                (left + 1..right).step_by(2).for_each(|x| canvas.write((x, y), "·", FAINT));
            }
        }
    }
}
