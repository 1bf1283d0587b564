//! A figure and its axes: what plot commands edit and every view reads.

use std::ops::{Index, IndexMut};

use super::quantity::Quantity;
use super::{Caption, Colour, ColourMap, NumberFormat, Paint, Plot, Side};
use crate::base::Shared;
use crate::calendar::{DateFormat, DatetimeFormat, DurationFormat, Timestamp};

/// The share of the usual height that a slim panel needs.
const SLIM: f64 = 0.6;
/// A figure grows to name each row of a heat map, up to so many.
const MOST_NAMED_ROWS: usize = 100;

#[derive(Debug, Clone, Default)]
pub struct Figure {
    pub axes: Vec<Axes>,
    pub title: Caption,
    /// Width and height of a saved picture in pixels; `None` suits the panels.
    pub size: Option<(f64, f64)>,
    pub background: Paint,
    /// For the axes that have none of their own.
    pub colour_map: Option<ColourMap>,
}

impl Figure {
    /// What the cells cover: the whole figure, or more where one was placed beyond it.
    pub(super) fn extent(&self) -> Rect {
        self.axes.iter().fold(Rect::WHOLE, |all, axes| all.union(axes.cell))
    }

    /// How many named rows of cells would fill the figure's height at the size of the smallest.
    pub(super) fn named_rows(&self) -> f64 {
        let rows = |axes: &Axes| {
            let cells = axes.cells().filter(|cells| axes.x.names_cells && cells.rows <= MOST_NAMED_ROWS)?;
            // The captions take about as much as six rows.
            Some((cells.rows + 6) as f64 * self.extent().height() / axes.cell.height())
        };
        self.axes.iter().filter_map(rows).fold(0.0, f64::max)
    }

    /// How many times the narrowest cell fits across the figure, and the lowest one down it.
    pub(super) fn divisions(&self) -> (f64, f64) {
        let all = self.extent();
        let across = |axes: &Axes| all.width() / axes.cell.width();
        let down = |axes: &Axes| all.height() / axes.cell.height() * if axes.is_slim { SLIM } else { 1.0 };
        (self.axes.iter().map(across).fold(1.0, f64::max), self.axes.iter().map(down).fold(1.0, f64::max))
    }
}

/// A rectangle, measured from the top left.
#[derive(Debug, Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub const WHOLE: Self = Self { left: 0.0, top: 0.0, right: 1.0, bottom: 1.0 };
    const SLACK: f64 = 1e-6;

    /// The cell at `row` and `col` of a grid, counted from 0.
    pub fn in_grid(rows: usize, cols: usize, row: usize, col: usize) -> Self {
        let (rows, cols, row, col) = (rows as f64, cols as f64, row as f64, col as f64);
        Self { left: col / cols, top: row / rows, right: (col + 1.0) / cols, bottom: (row + 1.0) / rows }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// The point at these fractions of the width and the height from the bottom left.
    pub fn point(self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.left + x * self.width(), self.bottom - y * self.height())
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn shares_columns(self, other: Self) -> bool {
        (self.left - other.left).abs() + (self.right - other.right).abs() < Self::SLACK
    }

    pub fn shares_rows(self, other: Self) -> bool {
        (self.top - other.top).abs() + (self.bottom - other.bottom).abs() < Self::SLACK
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.right.min(other.right) - self.left.max(other.left) > Self::SLACK
            && self.bottom.min(other.bottom) - self.top.max(other.top) > Self::SLACK
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    X,
    Y(Side),
    /// The values that the colour map spans.
    Colour,
}

#[derive(Debug, Clone, Default)]
pub enum TickFormat {
    #[default]
    Plain,
    Numbers(NumberFormat),
    /// Fractions, so that 0.05 is 5%.
    Percent,
    /// Serial dates, in a given format or in one that suits the ticks.
    Dates(Option<DateLabels>),
    /// Days, as durations.
    Durations(DurationFormat),
}

/// A date format in the letters of `datestr`, or in those of datetimes.
#[derive(Debug, Clone)]
pub enum DateLabels {
    Serial(DateFormat),
    Datetime(DatetimeFormat),
}

impl DateLabels {
    pub(super) fn format(&self, wall_clock: Timestamp) -> String {
        match self {
            Self::Serial(format) => format.format(wall_clock),
            Self::Datetime(format) => format.format(wall_clock, None),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Axis {
    pub label: Caption,
    /// Each limit is the user's or, if `None`, follows the data.
    pub limits: [Option<f64>; 2],
    /// Limits that follow the data are not rounded outwards.
    pub is_tight: bool,
    /// Limits that follow the data leave it the lower part of the axis, as suits a volume under prices.
    pub keeps_low: bool,
    pub is_log: bool,
    pub is_reversed: bool,
    /// Ascending values to space evenly, as the dates of candles are without being named here.
    pub rows: Option<Shared<f64>>,
    pub has_grid: bool,
    pub ticks: Option<Vec<f64>>,
    /// One for each of `ticks`. An empty list hides the labels of automatic ticks too.
    pub tick_labels: Option<Vec<String>>,
    /// The labels name the rows or the columns of a heat map.
    pub names_cells: bool,
    pub quantity: Quantity,
    pub format: TickFormat,
    pub colour: Option<Colour>,
}

impl Axis {
    pub fn shows_dates(&self) -> bool {
        matches!(self.format, TickFormat::Dates(_))
    }

    /// Gives the axis a quantity, and the ticks that suit it where that is new.
    pub fn measure(&mut self, quantity: Quantity) {
        match &quantity {
            same if *same == self.quantity => {}
            Quantity::Numbers => {}
            Quantity::Datetimes(_) => self.show_dates(),
            Quantity::Dates(zone) => {
                self.show_dates();
                if self.label.lines.is_empty() {
                    self.label.lines = vec![zone.name().into()];
                }
            }
            Quantity::Durations(format) => {
                self.format =
                    TickFormat::Durations(DurationFormat::new(format).unwrap_or(DurationFormat::USUAL));
                self.is_tight = true;
            }
            Quantity::Categories(names) => {
                self.ticks = Some((1..=names.len()).map(|place| place as f64).collect());
                self.tick_labels = Some(names.clone());
                self.limits = [Some(0.4), Some(names.len() as f64 + 0.6)];
            }
        }
        self.quantity = quantity;
    }

    /// Keeps a date format that was already chosen.
    pub fn show_dates(&mut self) {
        if !self.shows_dates() {
            self.format = TickFormat::Dates(None);
        }
    }
}

/// A place inside the plot area, as fractions of the room to spare from the top left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Corner(pub f64, pub f64);

#[derive(Debug, Clone)]
pub struct Axes {
    pub id: usize,
    /// The part of the figure that the axes and its labels take, in fractions.
    pub cell: Rect,
    /// It can do with less height than other panels.
    pub is_slim: bool,
    pub plots: Vec<Plot>,
    pub x: Axis,
    y: [Axis; 2],
    pub colours: Axis,
    pub colour_map: Option<ColourMap>,
    pub has_colour_bar: bool,
    pub has_two_sides: bool,
    /// The second side came from `plotyy` or holds a volume, and goes when the first is plotted afresh.
    pub is_twin: bool,
    /// The side that new plots and y commands go to.
    pub side: Side,
    pub is_held: bool,
    /// How far along the colour order the plots have come.
    pub colours_used: usize,
    /// Axes with the same number share their x scale, or their y scale.
    pub x_link: Option<usize>,
    pub y_link: Option<usize>,
    pub title: Caption,
    pub has_legend: bool,
    /// `None` is above the plot area, where the legend hides nothing.
    pub legend_corner: Option<Corner>,
    pub background: Paint,
    pub is_boxed: bool,
    pub shows_rulers: bool,
}

impl Axes {
    pub fn new(id: usize, cell: Rect) -> Self {
        Self {
            id,
            cell,
            is_slim: false,
            plots: Vec::new(),
            x: Axis::default(),
            y: Default::default(),
            colours: Axis::default(),
            colour_map: None,
            has_colour_bar: false,
            has_two_sides: false,
            is_twin: false,
            side: Side::Left,
            is_held: false,
            colours_used: 0,
            x_link: None,
            y_link: None,
            title: Caption::default(),
            has_legend: false,
            legend_corner: None,
            background: Paint::Auto,
            is_boxed: true,
            shows_rulers: true,
        }
    }

    /// Back to new, but for its place in the figure and its links.
    pub fn reset(&mut self) {
        *self = Self { x_link: self.x_link, y_link: self.y_link, ..Self::new(self.id, self.cell) };
    }

    pub fn shows(&self, side: Side) -> bool {
        self.has_two_sides || side == self.side
    }

    /// Where there is one y axis, takes it and its plots over to `side`.
    pub fn move_to_own_side(&mut self) {
        if !self.has_two_sides && self.plots.first().is_some_and(|plot| plot.side != self.side) {
            self.y.swap(0, 1);
            self.plots.iter_mut().for_each(|plot| plot.side = self.side);
        }
    }

    pub fn set_grid(&mut self, is_on: bool) {
        self.x.has_grid = is_on;
        self.y.iter_mut().for_each(|axis| axis.has_grid = is_on);
    }

    pub fn next_colour(&mut self) -> Colour {
        self.colours_used += 1;
        Colour::ORDER[(self.colours_used - 1) % Colour::ORDER.len()]
    }

    pub fn visible_plots(&self) -> impl Iterator<Item = &Plot> + Clone {
        self.plots.iter().filter(|plot| plot.is_visible)
    }
}

impl Index<Dimension> for Axes {
    type Output = Axis;

    fn index(&self, dimension: Dimension) -> &Axis {
        match dimension {
            Dimension::X => &self.x,
            Dimension::Y(side) => &self.y[side as usize],
            Dimension::Colour => &self.colours,
        }
    }
}

impl IndexMut<Dimension> for Axes {
    fn index_mut(&mut self, dimension: Dimension) -> &mut Axis {
        match dimension {
            Dimension::X => &mut self.x,
            Dimension::Y(side) => &mut self.y[side as usize],
            Dimension::Colour => &mut self.colours,
        }
    }
}
