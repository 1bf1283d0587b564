//! One thing drawn in an axes: a line, bars, candles or a note.

use std::ops::RangeInclusive;

use super::cells::edges;
use super::colour_map::Palette;
use super::{Caption, Cells, Colour, Role, Style};
use crate::base::{Result, Shared, interrupt};
use crate::numeric::order;
use crate::numeric::statistics::finite_range;

#[derive(Debug, Clone)]
pub struct Plot {
    pub id: usize,
    pub kind: Kind,
    pub x: Shared<f64>,
    /// For prices, the closes.
    pub y: Shared<f64>,
    pub side: Side,
    pub style: Style,
    /// For the legend.
    pub name: String,
    pub origin: Option<Origin>,
    pub role: Role,
    pub is_listed: bool,
    pub is_visible: bool,
}

/// Where a plot that is named after a column came from.
#[derive(Debug, Clone)]
pub struct Origin {
    pub column: String,
    /// The expression that gave it; empty where that is not known.
    pub typed: String,
}

/// Which of the two y axes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    Left,
    Right,
}

#[derive(Debug, Clone)]
pub enum Kind {
    Line,
    Stairs,
    Stems,
    /// A line with a bar through each point, which reaches so far below it and above it.
    ErrorBars([Shared<f64>; 2]),
    Scatter(Spots),
    Bars(Bars),
    /// Filled from a base line, or from the top of the areas that it is stacked on.
    Area {
        base: f64,
        below: Option<Shared<f64>>,
    },
    Polygon,
    Prices(Prices),
    Cells(Cells),
    /// A line across the whole axes, at the one value of `x` or of `y`.
    Rule {
        is_vertical: bool,
        label: Caption,
    },
    Note(Note),
}

/// What differs from one scattered point to the next.
#[derive(Debug, Clone, Default)]
pub struct Spots {
    /// In square points.
    pub areas: Option<Shared<f64>>,
    pub colours: Option<Vec<Colour>>,
    /// For the colour map to turn into colours.
    pub levels: Option<Shared<f64>>,
}

#[derive(Debug, Clone)]
pub struct Bars {
    pub base: f64,
    /// The top of the bars that these are stacked on.
    pub below: Option<Shared<f64>>,
    /// The share of the distance between neighbours that a bar, or a group of bars, takes.
    pub width: f64,
    /// Which bar of a group this is, and of how many.
    pub group: (usize, usize),
    /// A histogram's bins, which need not be equally wide.
    pub edges: Option<Shared<f64>>,
    /// `x` then runs up the y axis.
    pub is_horizontal: bool,
}

impl Default for Bars {
    fn default() -> Self {
        Self { base: 0.0, below: None, width: 0.8, group: (0, 1), edges: None, is_horizontal: false }
    }
}

/// Candles or high-low bars. Their `x` ascends, and every bar has a high and a low.
#[derive(Debug, Clone)]
pub struct Prices {
    pub open: Shared<f64>,
    pub high: Shared<f64>,
    pub low: Shared<f64>,
    pub has_bodies: bool,
    pub rising: Colour,
    pub falling: Colour,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Align {
    #[default]
    Start,
    Middle,
    End,
}

impl Align {
    /// How much of the text lies before its anchor.
    pub fn share(self) -> f64 {
        f64::from(self as u8) / 2.0
    }
}

#[derive(Debug, Clone, Default)]
pub struct Note {
    pub caption: Caption,
    /// `Start` puts the text to the right of its point, and below it.
    pub align: (Align, Align),
    /// Its point is in fractions of the axes rather than in data.
    pub is_relative: bool,
}

impl Plot {
    pub fn new(kind: Kind, x: Shared<f64>, y: Shared<f64>, style: Style) -> Self {
        Self {
            id: 0,
            kind,
            x,
            y,
            side: Side::Left,
            style,
            name: String::new(),
            origin: None,
            role: Role::Other,
            is_listed: true,
            is_visible: true,
        }
    }

    /// Open, high, low and close in any row order, as bars in time order. Rows that have no bar are left out.
    pub fn of_prices(x: &[f64], columns: [&Shared<f64>; 4], has_bodies: bool) -> Result<Self> {
        let [_, high, low, _] = columns;
        let mut rows: Vec<usize> =
            (0..x.len()).filter(|&i| [x[i], high[i], low[i]].iter().all(|x| x.is_finite())).collect();
        order::sort_by(&mut rows, |&a, &b| x[a].total_cmp(&x[b]).then(a.cmp(&b)))?;
        let taken = |values: &[f64]| {
            rows.iter().map(|&i| if values[i].is_finite() { values[i] } else { f64::NAN }).collect()
        };

        let [open, high, low, close] = columns.map(|column| taken(column));
        let prices = Prices { open, high, low, has_bodies, rising: Colour::RISING, falling: Colour::FALLING };
        let plot = Self::new(Kind::Prices(prices), taken(x), close, Style::new(Colour::RISING));
        Ok(Self { role: Role::Price, ..plot })
    }

    /// What was typed to plot it, for as long as it keeps its column's name.
    pub(super) fn typed(&self) -> Option<&str> {
        self.origin.as_ref().filter(|origin| origin.column == self.name).map(|origin| origin.typed.as_str())
    }

    /// Whether it is upright, and is neither a histogram nor stacked on another plot.
    pub(super) fn stands_alone(&self) -> bool {
        match &self.kind {
            Kind::Bars(bars) => bars.below.is_none() && bars.edges.is_none() && !bars.is_horizontal,
            Kind::Area { below, .. } => below.is_none(),
            _ => true,
        }
    }

    /// False between setting `XData` and `YData` to a new length; nothing is drawn then.
    pub fn is_whole(&self) -> bool {
        self.x.len() == self.y.len()
    }

    pub fn is_horizontal(&self) -> bool {
        matches!(&self.kind, Kind::Bars(bars) if bars.is_horizontal)
    }

    pub fn is_filled(&self) -> bool {
        matches!(self.kind, Kind::Bars(_) | Kind::Area { .. } | Kind::Polygon)
    }

    /// The number of each point. Ctrl-C cuts them short, and the layout then fails.
    pub(super) fn numbers(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.x.len()).take_while(|i| i % 4096 != 0 || interrupt::check().is_ok())
    }

    /// The colour of one point.
    pub(super) fn colour_at(&self, i: usize, palette: &Palette) -> Colour {
        match &self.kind {
            Kind::Scatter(Spots { colours: Some(colours), .. }) if i < colours.len() => colours[i],
            Kind::Scatter(Spots { levels: Some(levels), .. }) if i < levels.len() => {
                palette.colour(levels[i]).unwrap_or(Colour::GREY)
            }
            _ => self.style.colour,
        }
    }

    /// The values that the colour map is to span.
    pub(super) fn levels(&self) -> &[f64] {
        match &self.kind {
            Kind::Scatter(Spots { levels: Some(levels), .. }) | Kind::Cells(Cells { values: levels, .. }) => {
                levels
            }
            _ => &[],
        }
    }

    /// The bottom and the top of a bar or an area at one point.
    pub fn span_at(&self, i: usize) -> (f64, f64) {
        match &self.kind {
            Kind::Bars(Bars { base, below, .. }) | Kind::Area { base, below } => {
                match below.as_ref().and_then(|below| below.get(i)) {
                    Some(&start) => (start, start + self.y[i]),
                    None => (*base, self.y[i]),
                }
            }
            Kind::Stems => (0.0, self.y[i]),
            Kind::ErrorBars(lengths) => {
                let length =
                    |side: usize| lengths[side].get(i).filter(|x| x.is_finite()).map_or(0.0, |x| x.abs());
                (self.y[i] - length(0), self.y[i] + length(1))
            }
            Kind::Prices(prices) => {
                let (open, close) = (prices.open[i], self.y[i]);
                (prices.low[i].min(open).min(close), prices.high[i].max(open).max(close))
            }
            _ => (self.y[i], self.y[i]),
        }
    }

    /// The least distance between the `place`s of two points that have a value; none after Ctrl-C.
    pub fn least_gap(&self, place: impl Fn(usize) -> f64) -> Option<f64> {
        let present =
            self.numbers().zip(self.y.iter()).filter(|&(i, y)| self.x[i].is_finite() && !y.is_nan());
        let mut places: Vec<f64> = present.map(|(i, _)| place(i)).collect();
        order::sort_by(&mut places, f64::total_cmp).ok()?;
        let gaps = places.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0);
        gaps.min_by(f64::total_cmp).filter(|gap| gap.is_finite())
    }

    /// The range of `x`, counting points whose value is missing. `floor` is for log scales.
    pub(super) fn place_range(&self, floor: f64) -> Option<(f64, f64)> {
        let places = match &self.kind {
            Kind::Note(_) | Kind::Rule { is_vertical: false, .. } => return None,
            Kind::Bars(Bars { edges: Some(edges), .. }) => edges,
            Kind::Cells(cells) => return span_above(edges(&self.x, cells.cols()), floor),
            _ => &self.x,
        };
        finite_range(places.iter().copied().filter(|&x| x > floor))
    }

    /// The range of the values whose `x` is `within`.
    pub(super) fn value_range(&self, within: &RangeInclusive<f64>, floor: f64) -> Option<(f64, f64)> {
        let shown = self.numbers().filter(|&i| within.contains(&self.x[i]));
        match &self.kind {
            _ if !self.is_whole() => None,
            Kind::Cells(cells) => span_above(edges(&self.y, cells.rows), floor),
            Kind::Note(_) | Kind::Rule { is_vertical: true, .. } => None,
            Kind::Rule { .. } => finite_range(self.y.iter().copied().filter(|&y| y > floor)),
            Kind::Line | Kind::Stairs | Kind::Scatter(_) | Kind::Polygon => {
                finite_range(shown.map(|i| self.y[i]).filter(|&y| y > floor))
            }
            _ => finite_range(shown.flat_map(|i| <[f64; 2]>::from(self.span_at(i))).filter(|&y| y > floor)),
        }
    }
}

fn span_above((start, end): (f64, f64), floor: f64) -> Option<(f64, f64)> {
    finite_range([start, end].into_iter().filter(|&edge| edge > floor))
}
