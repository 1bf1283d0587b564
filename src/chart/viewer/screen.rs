//! Paints one frame of the viewer: the readout, a panel for each column, the cursor and the keys.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect as Region};
use ratatui::style::{Modifier, Style as Look};
use ratatui::widgets::{Block, Clear, Padding, Paragraph, Widget};

use super::Dataset;
use super::window::{KEYS, Window};
use crate::base::{Result, Shared};
use crate::chart::{Axes, Colour, Figure, Plot, Rect, prices, terminal, text};
use crate::series::Column;

/// Three rows of chart and an axis.
const LEAST_PANEL_HEIGHT: usize = 4;
const BOLD: Look = Look::reset().add_modifier(Modifier::BOLD);
const FAINT: Look = Look::new().add_modifier(Modifier::DIM);

/// The panels as last painted, kept so that moving the cursor does not go over millions of rows again.
#[derive(Default)]
pub struct Backdrop {
    /// The rows, the columns, and whether as candles.
    of: (Range<usize>, Range<usize>, bool),
    cells: Buffer,
    /// Each panel's top and bottom row.
    panels: Vec<Range<u16>>,
}

enum Panel<'a> {
    /// A column, and which one it is.
    Line(&'a Column, usize),
    Candles([&'a Column; 4]),
    Volume(&'a Column),
}

impl<'a> Panel<'a> {
    fn columns(&self) -> &[&'a Column] {
        match self {
            Self::Line(only, _) | Self::Volume(only) => std::slice::from_ref(only),
            Self::Candles(all) => all,
        }
    }

    fn height(&self) -> f64 {
        if let Self::Candles(_) = self { 3.0 } else { 1.0 }
    }

    fn plot(&self, x: &Shared<f64>, rows: &Range<usize>) -> Result<Plot> {
        let part = |column: &Column| column.values.slice(rows.clone());
        Ok(match *self {
            Self::Line(column, nth) => {
                Plot::line(x, part(column), Colour::ORDER[nth % Colour::ORDER.len()], "")
            }
            Self::Candles(columns) => Plot::of_prices(x, columns.map(part).each_ref(), true)?,
            Self::Volume(column) => prices::volume_bars(x, &Column::new("", part(column))),
        })
    }
}

pub fn paint(
    dataset: &Dataset,
    window: &mut Window,
    backdrop: &mut Backdrop,
    buffer: &mut Buffer,
    has_colour: bool,
) -> Result<()> {
    let whole = buffer.area;
    if whole.width < 20 || whole.height < 8 {
        Paragraph::new("Too small.\nq leaves.").render(whole, buffer);
        return Ok(());
    }
    let region = Region { y: 1, height: whole.height - 2, ..whole };
    let columns = dataset.series.columns();
    let count = (usize::from(region.height - 1) / LEAST_PANEL_HEIGHT).clamp(1, columns.len());
    window.first_panel = window.first_panel.min(columns.len() - count);
    let shown = window.first_panel..window.first_panel + count;

    let bars = prices::bar_columns(&dataset.series).filter(|_| window.shows_candles);
    let panels: Vec<Panel> = match bars {
        Some(bars) => {
            let volume = prices::volume_column(&dataset.series).map(Panel::Volume);
            [Panel::Candles(bars)].into_iter().chain(volume).collect()
        }
        None => shown.clone().map(|at| Panel::Line(&columns[at], at)).collect(),
    };
    let wanted = (window.rows.clone(), shown.clone(), bars.is_some());
    if backdrop.of != wanted || backdrop.cells.area != region {
        let figure = figure(dataset, window.rows.clone(), &panels, region.height)?;
        let mut cells = Buffer::empty(region);
        let placed = terminal::paint(&figure, &mut cells, has_colour)?.panels;
        window.columns = placed[0].area.left as u16..placed[0].area.right as u16;
        let panels = placed
            .iter()
            .map(|panel| region.y + panel.frame.top as u16..region.y + panel.frame.bottom as u16);
        *backdrop = Backdrop { of: wanted, panels: panels.collect(), cells };
    }
    buffer.merge(&backdrop.cells);

    let mut line = region.y;
    for (rows, panel) in backdrop.panels.iter().zip(&panels) {
        cursor(buffer, window, rows.clone());
        let above = std::mem::replace(&mut line, rows.end);
        let value = |own: &&Column| {
            format!(" {} {} ", text::clean(&own.name), text::brief(own.values[window.cursor], 10))
        };
        let readout: String = panel.columns().iter().map(value).collect();
        buffer.set_string(window.columns.start.min(whole.width - 1), above, readout, BOLD);
    }
    status(dataset, window, shown, buffer);
    if window.shows_keys {
        keys(buffer);
    }
    Ok(())
}

/// Each panel's name goes on the axis line of the one above, and the first one's on a row of its own.
fn figure(dataset: &Dataset, rows: Range<usize>, panels: &[Panel], height: u16) -> Result<Figure> {
    let height = f64::from(height);
    let above = |nth: usize| panels[..nth].iter().map(Panel::height).sum::<f64>();
    let edge = |nth: usize| match nth == panels.len() {
        true => 1.0,
        false => (1.0 + (height - 2.0) * above(nth) / above(panels.len())).round() / height,
    };
    let x = dataset.dates.slice(rows.clone());
    let axes = |(nth, panel): (usize, &Panel)| {
        let mut axes = Axes::new(nth, Rect { top: edge(nth), bottom: edge(nth + 1), ..Rect::WHOLE });
        axes.plots.push(panel.plot(&x, &rows)?);
        (axes.x.rows, axes.x.quantity) = (Some(x.clone()), dataset.quantity.clone());
        axes.x.limits = [x.first().copied(), x.last().copied()];
        axes.x.show_dates();
        axes.x.tick_labels = (nth + 1 < panels.len()).then(Vec::new);
        axes.x_link = Some(0);
        Ok(axes)
    };
    Ok(Figure { axes: panels.iter().enumerate().map(axes).collect::<Result<_>>()?, ..Figure::default() })
}

/// A line through the cursor's column, and a band as far as a drag has come.
fn cursor(buffer: &mut Buffer, window: &Window, rows: Range<u16>) {
    let column = window.column_of(window.cursor);
    let other = window.grabbed.map_or(column, |row| window.column_of(row));
    for place in rows.flat_map(|y| (column.min(other)..=column.max(other)).map(move |x| (x, y))) {
        match buffer.cell_mut(place) {
            Some(cell) if cell.symbol() == " " && column == other => {
                _ = cell.set_symbol("│").set_style(FAINT)
            }
            Some(cell) => cell.modifier.insert(Modifier::REVERSED),
            None => {}
        }
    }
}

fn status(dataset: &Dataset, window: &Window, shown: Range<usize>, buffer: &mut Buffer) {
    let (series, index) = (&dataset.series, dataset.series.index());
    let date = |row: usize| index.wall_clocks()[row].to_string();
    let zone =
        dataset.quantity.zone().map(|zone| zone.abbreviation(index[window.cursor]).unwrap_or(zone.name()));
    let now = date(window.cursor) + &zone.map_or_else(String::new, |zone| format!(" {zone}"));
    let (after_date, _) = buffer.set_stringn(0, 0, now, usize::MAX, BOLD);
    if after_date + 2 < buffer.area.width {
        buffer.set_string(after_date + 2, 0, text::clean(&series.desc), Look::new());
    }

    let shows_candles = prices::bar_columns(series).map(|_| window.shows_candles);
    let switch = shows_candles.map_or("", |shows| if shows { "c columns  " } else { "c candles  " });
    let (first, last) = (date(window.rows.start), date(window.rows.end - 1));
    let mut foot = format!("? keys  q leave  {switch}{first} to {last}");
    if shown.len() < series.columns().len() && shows_candles != Some(true) {
        foot += &format!("  ↑↓ columns {}-{} of {}", shown.start + 1, shown.end, series.columns().len());
    }
    buffer.set_string(0, buffer.area.height - 1, foot, FAINT);
}

fn keys(buffer: &mut Buffer) {
    let lines: Vec<String> = KEYS.iter().map(|(keys, effect)| format!("{keys:<20}{effect}")).collect();
    let region = buffer.area.centered(Constraint::Length(59), Constraint::Length(lines.len() as u16 + 2));
    Clear.render(region, buffer);
    let frame = Block::bordered().title(" Keys ").padding(Padding::horizontal(1));
    Paragraph::new(lines.join("\n")).block(frame).render(region, buffer);
}
