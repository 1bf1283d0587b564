//! Places every panel, tick and label of a figure on a device, so that none overlaps or is cut off.

mod cells;
mod colour_bar;
mod labels;

pub use colour_bar::ColourBar;

use super::colour_map::Palette;
use super::device::{Device, Font, Label, Paragraph};
use super::legend::{self, Entry, Legend};
use super::panel::{Panel, panels};
use super::shapes::{Projection, Resolution, Shape};
use super::ticks::{self, Ruler, Tick};
use super::{Align, Axes, Dimension, Figure, Plot, Rect, Side, text};
use crate::base::{Result, interrupt};

const SIDES: [Side; 2] = [Side::Left, Side::Right];
/// What all the plots of a figure may draw between them, which bounds the size of a file.
const LINE_COLUMNS: usize = 14_000;
const MARKS: usize = 12_000;

pub struct Sheet<'a> {
    pub heading: Vec<Label>,
    pub panels: Vec<Placed<'a>>,
}

pub struct Placed<'a> {
    pub axes: &'a Axes,
    /// Inside the axis lines.
    pub frame: Rect,
    /// What the scales span: the frame, or a little less if that spaces candles evenly.
    pub area: Rect,
    pub x_ticks: Vec<Tick>,
    pub y_ticks: [Vec<Tick>; 2],
    pub shapes: Vec<(&'a Plot, Shape<'a>)>,
    pub labels: Vec<Label>,
    pub legend: Legend<'a>,
    pub palette: Palette,
    pub colour_bar: Option<ColourBar>,
}

/// A panel whose frame is still being worked out.
struct Draft<'a, 'd> {
    panel: Panel<'a>,
    device: &'d Device,
    outer: Rect,
    frame: Rect,
    plots_in_figure: usize,
}

pub fn arrange<'a>(figure: &'a Figure, (width, height): (f64, f64), device: &Device) -> Result<Sheet<'a>> {
    let heading = device.paragraph(&figure.title, Font::HEADING, width - 2.0 * device.margin.0);
    let top = heading.height_with(device.margin.1);
    let all = figure.extent();
    let across = |at: f64| device.snap((at - all.left) / all.width() * width);
    let down = |at: f64| device.snap(top + (at - all.top) / all.height() * (height - top - device.margin.1));
    let plots_in_figure = figure.axes.iter().map(|axes| axes.visible_plots().count()).sum::<usize>().max(1);
    let draft = |panel: Panel<'a>| {
        let (cell, (x, y)) = (panel.axes.cell, device.margin);
        let outer = Rect {
            left: across(cell.left) + x,
            top: down(cell.top) + y,
            right: across(cell.right) - x,
            bottom: down(cell.bottom),
        };
        let outer = Rect {
            right: outer.right.max(outer.left + 1.0),
            bottom: outer.bottom.max(outer.top + 1.0),
            ..outer
        };
        Draft { panel, device, outer, frame: outer, plots_in_figure }
    };
    let mut drafts: Vec<Draft> = panels(figure)?.into_iter().map(draft).collect();
    // The height decides the y labels and so the width, which decides how the legend wraps.
    for _ in 0..2 {
        interrupt::check()?;
        line_up(&mut drafts, Rect::shares_rows, Draft::top_and_bottom, |frame, ends| {
            (frame.top, frame.bottom) = ends
        });
        line_up(&mut drafts, Rect::shares_columns, Draft::left_and_right, |frame, ends| {
            (frame.left, frame.right) = ends
        });
    }
    drafts.iter_mut().for_each(Draft::even_out_rows);
    Ok(Sheet {
        heading: heading.labels((width / 2.0, device.margin.1), Align::Middle, false).collect(),
        panels: drafts.iter().map(Draft::finish).collect::<Result<_>>()?,
    })
}

/// Gives panels in one row, or one column, the narrowest span that any of them needs.
fn line_up<'a, 'd>(
    drafts: &mut [Draft<'a, 'd>],
    are_in_line: fn(Rect, Rect) -> bool,
    needs: fn(&Draft<'a, 'd>) -> (f64, f64),
    set: fn(&mut Rect, (f64, f64)),
) {
    let needed: Vec<_> = drafts.iter().map(|draft| (draft.panel.axes.cell, needs(draft))).collect();
    for (draft, &(cell, own)) in drafts.iter_mut().zip(&needed) {
        let in_line = needed.iter().filter(|(other, _)| are_in_line(cell, *other));
        let (start, end) =
            in_line.fold(own, |(start, end), (_, other)| (start.max(other.0), end.min(other.1)));
        let start = draft.device.snap(start);
        set(&mut draft.frame, (start, draft.device.snap(end).max(start + 1.0)));
    }
}

impl<'a> Draft<'a, '_> {
    fn top_and_bottom(&self) -> (f64, f64) {
        let (device, axes) = (self.device, self.panel.axes);
        let header = self.header().len() as f64 * device.small_height();
        let above = self.title().height_with(device.padding) + header + device.padding;
        let hides_labels = axes.x.tick_labels.as_ref().is_some_and(Vec::is_empty) || !axes.shows_rulers;
        let tick_labels =
            if hides_labels { 0.0 } else { self.turned_names_height().unwrap_or(device.small_height()) };
        let below = device.tick_room.1 + tick_labels + self.x_label().height_with(device.padding);
        let top = (self.outer.top + above).min(self.outer.bottom - 1.0);
        (top, self.outer.bottom - below)
    }

    fn left_and_right(&self) -> (f64, f64) {
        let device = self.device;
        let [left, right] = SIDES.map(|side| {
            let widest =
                self.y_ticks(side).iter().map(|tick| device.small_width(&tick.label)).fold(0.0, f64::max);
            let label =
                if device.is_grid { 0.0 } else { self.y_label(side).height_with(2.0 * device.padding) };
            if self.shows_ruler(side) {
                device.tick_room.0 + widest + label
            } else {
                device.tick_room.0 / 2.0
            }
        });
        (
            (self.outer.left + left).min(self.outer.right - 1.0),
            self.outer.right - right - self.colour_bar_width(),
        )
    }

    fn shows_ruler(&self, side: Side) -> bool {
        self.panel.axes.shows_rulers && self.panel.axes.shows(side)
    }

    fn title(&self) -> Paragraph {
        self.device.paragraph(&self.panel.axes.title, Font::TITLE, self.outer.width())
    }

    fn x_label(&self) -> Paragraph {
        self.device.paragraph(&self.panel.axes.x.label, Font::LABEL, self.outer.width())
    }

    fn y_label(&self, side: Side) -> Paragraph {
        let axis = &self.panel.axes[Dimension::Y(side)];
        let room = 2.0 * (self.frame.top - self.outer.top).min(self.outer.bottom - self.frame.bottom)
            + self.frame.height();
        self.device.paragraph(&axis.label, Font::LABEL, room).or_colour(axis.colour)
    }

    fn with_upright_ruler(&self, choose: impl FnOnce(&Ruler) -> Vec<Tick>) -> Vec<Tick> {
        let device = self.device;
        let overhang = if device.is_grid { 0.0 } else { device.small_height() / 2.0 };
        choose(&Ruler {
            length: self.frame.height(),
            overhang: (overhang, overhang),
            spacing: device.tick_spacing.1,
            gap: 0.0,
            extent: &|_| device.small_height(),
        })
    }

    fn y_ticks(&self, side: Side) -> Vec<Tick> {
        if !self.shows_ruler(side) {
            return Vec::new();
        }
        let (device, dimension) = (self.device, Dimension::Y(side));
        let (scale, axis) = (self.panel.scale(dimension), &self.panel.axes[dimension]);
        let mut ticks = self.with_upright_ruler(|ruler| ticks::choose(scale, axis, ruler));
        for tick in &mut ticks {
            tick.label = text::fit(&tick.label, self.outer.width() * 0.45, |label| device.small_width(label));
        }
        ticks
    }

    fn x_ticks(&self, area: Rect) -> Vec<Tick> {
        let device = self.device;
        let ruler = Ruler {
            length: area.width(),
            overhang: (area.left - self.outer.left, self.outer.right - area.right),
            spacing: device.tick_spacing.0,
            gap: device.word_gap,
            extent: &|label| device.small_width(label),
        };
        match &self.panel.axes.x {
            _ if !self.panel.axes.shows_rulers => Vec::new(),
            x if x.names_cells => self.column_names(&ruler),
            x => ticks::choose(&self.panel.x, x, &ruler),
        }
    }

    /// On a grid, a rare spare column between candles would look like a missing day.
    fn area(&self) -> Rect {
        let width = self.frame.width();
        let columns = self.panel.x.row_count().or(self.panel.axes.cells().map(|cells| cells.cols() as f64));
        let even = columns.map_or(width, |rows| ((width / rows).floor() * rows).round());
        if !self.device.is_grid || even < 0.7 * width {
            return self.frame;
        }
        let left = self.frame.left + ((width - even) / 2.0).floor();
        Rect { left, right: left + even, ..self.frame }
    }

    fn projection(&self, plot: &'a Plot) -> Projection<'a, '_> {
        let width = self.area().width();
        let length = if plot.is_horizontal() { self.frame.height() } else { width };
        let [points, bars, candles] =
            self.device.columns_per_unit.map(|density| ((length * density) as usize).max(1));
        let points = points.min((LINE_COLUMNS / self.plots_in_figure).max(150));
        let resolution =
            Resolution { points, bars, candles, marks: (MARKS / self.plots_in_figure).max(1000) };
        Projection { plot, x: &self.panel.x, y: self.panel.scale(Dimension::Y(plot.side)), resolution }
    }

    fn has_legend_inside(&self) -> bool {
        !self.device.is_grid && self.panel.axes.legend_corner.is_some()
    }

    /// The lines between the title and the plot area.
    fn header(&self) -> Vec<Vec<Entry<'a>>> {
        let axes = self.panel.axes;
        let mut entries = Vec::new();
        for side in SIDES.into_iter().filter(|&side| self.device.is_grid && self.shows_ruler(side)) {
            let axis = &axes[Dimension::Y(side)];
            let arrow = if axes.has_two_sides { ["←", "→"][side as usize] } else { "↑" };
            let lines = text::lines(&axis.label);
            let label = format!("{arrow} {}", lines.join(" "));
            entries.extend((!lines.is_empty()).then_some(Entry {
                plot: None,
                text: label,
                colour: axis.colour,
            }));
        }
        let key = text::lines(&axes.colours.label).join(" ");
        if self.device.is_grid && axes.has_colour_bar && !key.is_empty() {
            entries.push(Entry::remark(format!("Colour: {key}")));
        }
        for plot in axes.visible_plots() {
            entries.extend(self.remark_on_averaging(plot));
            let merged =
                self.projection(plot).candles().filter(|candles| candles.bars.len() < candles.merged_from);
            entries.extend(
                merged.map(|c| Entry::remark(format!("{} bars merged into {}", c.merged_from, c.bars.len()))),
            );
            entries
                .extend((!plot.is_whole()).then(|| Entry::remark("XData and YData differ in length".into())));
        }
        entries.extend(
            axes.legend_entries().into_iter().filter(|_| !self.has_legend_inside()).map(Entry::of_plot),
        );
        legend::lines(entries, self.outer.right - self.frame.left, self.device)
    }

    fn finish(&self) -> Result<Placed<'a>> {
        let (device, axes, frame, area) = (self.device, self.panel.axes, self.frame, self.area());
        let mut placed = Placed {
            axes,
            frame,
            area,
            x_ticks: self.x_ticks(area),
            y_ticks: SIDES.map(|side| self.y_ticks(side)),
            shapes: Vec::new(),
            labels: Vec::new(),
            legend: Legend::default(),
            palette: self.panel.palette.clone(),
            colour_bar: None,
        };
        for plot in axes.visible_plots() {
            placed.shapes.extend(self.mosaic(plot)?.map(|mosaic| (plot, Shape::Mosaic(mosaic.into()))));
            placed.shapes.extend(self.projection(plot).shapes()?.into_iter().map(|shape| (plot, shape)));
        }

        let title = self.title();
        placed.labels = [self.ruler_labels(&placed), self.note_labels(&placed)].concat();
        placed.labels.extend(title.labels((self.centre_for(&title), self.outer.top), Align::Middle, false));
        placed.colour_bar = self.colour_bar(&mut placed.labels);
        let mut header = self.header();
        let room = frame.top - device.padding - self.outer.top - title.height_with(device.padding);
        header.truncate(((room + 0.5) / device.small_height() - 0.01).max(0.0) as usize);
        let top = frame.top - device.padding - header.len() as f64 * device.small_height();
        placed.legend.add_lines(header, (frame.left, top), device);
        if let Some(corner) = axes.legend_corner.filter(|_| self.has_legend_inside()) {
            placed.legend.add_box(
                axes.legend_entries().into_iter().map(Entry::of_plot).collect(),
                corner,
                frame,
                device,
            );
        }
        interrupt::check().map(|()| placed)
    }
}
