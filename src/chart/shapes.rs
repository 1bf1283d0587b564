//! Turns a plot into geometry in fractions of the plot area, thinned to a device's resolution.

use super::mosaic::Mosaic;
use super::scale::Scale;
use super::thin::{self, Ohlc, Point, Run};
use super::{Align, Bars, Caption, Dash, Kind, Marker, Note, Plot, Prices};
use crate::base::{Result, interrupt, limits};

/// How far the end of an error bar reaches to each side.
const CAP: f64 = 0.006;

/// How much a device can show across one plot area.
#[derive(Debug, Clone, Copy)]
pub struct Resolution {
    /// Columns that a line can tell apart.
    pub points: usize,
    pub bars: usize,
    pub candles: usize,
    /// The most markers, or corners of a tangled line, worth drawing for one plot.
    pub marks: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
}

pub enum Shape<'a> {
    /// Closed outlines, which may reach outside the plot area.
    Fills(Vec<Run>),
    Blocks(Vec<Block>),
    /// The height that bars or stems stand on, where it is not an edge of the plot area.
    Base(f64),
    /// A run whose points coincide is a lone value, drawn as a dot.
    Lines(Vec<Run>),
    /// Error bars, which are solid whatever the line is.
    Whiskers(Vec<Run>),
    Candles(Candles<'a>),
    Mosaic(Box<Mosaic<'a>>),
    /// Each with its number in the plot.
    Markers(Vec<(usize, Point)>),
    Text(&'a Caption, Point, (Align, Align)),
}

pub struct Candles<'a> {
    pub prices: &'a Prices,
    pub bars: Vec<Ohlc>,
    /// The distance between neighbours.
    pub pitch: f64,
    /// How many bars there were before merging.
    pub merged_from: usize,
}

/// A plot with its scales.
pub struct Projection<'a, 's> {
    pub plot: &'a Plot,
    pub x: &'s Scale,
    pub y: &'s Scale,
    pub resolution: Resolution,
}

fn is_inside(fraction: f64) -> bool {
    (-1e-9..=1.0 + 1e-9).contains(&fraction)
}

/// As `Scale::fraction`, but a base line of zero is at the foot of a log scale.
fn fraction_or_foot(scale: &Scale, value: f64) -> f64 {
    let fraction = scale.fraction(value);
    if fraction.is_nan() && value <= 0.0 && value.is_finite() { scale.fraction(scale.low) } else { fraction }
}

impl<'a> Projection<'a, '_> {
    pub fn shapes(&self) -> Result<Vec<Shape<'a>>> {
        let plot = self.plot;
        if !plot.is_whole() {
            return Ok(Vec::new());
        }
        if !self.is_thinned_as_it_goes() {
            limits::room_for::<Block>(plot.x.len(), 1)?;
        }
        let mut shapes = match &plot.kind {
            Kind::Line => vec![self.lines(self.points())],
            Kind::Stairs => vec![self.lines(self.steps())],
            Kind::Stems => vec![Shape::Lines(self.uprights())],
            Kind::ErrorBars(_) => vec![self.lines(self.points()), self.whiskers()],
            Kind::Scatter(_) => Vec::new(),
            Kind::Cells(_) => return Ok(Vec::new()),
            Kind::Bars(bars) => vec![Shape::Blocks(self.blocks(bars))],
            Kind::Area { .. } => self.area(),
            Kind::Polygon => self.polygon(),
            Kind::Prices(_) => self.candles().map(Shape::Candles).into_iter().collect(),
            Kind::Rule { is_vertical, label } => self.rule(*is_vertical, label),
            Kind::Note(note) => self.note(note).into_iter().collect(),
        };
        shapes.retain(|shape| plot.style.dash != Dash::None || !matches!(shape, Shape::Lines(_)));
        if matches!(plot.kind, Kind::Stems | Kind::Bars(_)) && !plot.is_horizontal() {
            let base = self.y.fraction(if let Kind::Bars(bars) = &plot.kind { bars.base } else { 0.0 });
            shapes.extend((base > 0.0 && base < 1.0).then_some(Shape::Base(base)));
        }
        if plot.style.marker != Marker::None {
            shapes.push(self.markers());
        }
        interrupt::check().map(|()| shapes)
    }

    /// Bars, markers and a line that doubles back are held whole before they are thinned.
    fn is_thinned_as_it_goes(&self) -> bool {
        let Plot { kind, style, x, .. } = self.plot;
        matches!(kind, Kind::Line | Kind::Stairs | Kind::Area { .. } | Kind::Prices(_))
            && style.marker == Marker::None
            && (x.is_sorted() || x.is_sorted_by(|a, b| a >= b))
    }

    fn point(&self, i: usize) -> Point {
        (self.x.fraction_at(&self.plot.x, i), self.y.fraction(self.plot.y[i]))
    }

    /// A missing value on a day that has no bar, such as a holiday, is no gap in a line over bars.
    fn rows(&self) -> impl Iterator<Item = usize> {
        self.plot.numbers().filter(|&i| !(self.plot.y[i].is_nan() && self.x.skips(self.plot.x[i])))
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.rows().map(|i| self.point(i))
    }

    fn steps(&self) -> impl Iterator<Item = Point> {
        let mut level = f64::NAN;
        self.points().flat_map(move |(x, y)| [(x, std::mem::replace(&mut level, y)), (x, y)])
    }

    fn lines(&self, points: impl Iterator<Item = Point>) -> Shape<'a> {
        self.strokes(thin::line(points, self.resolution.points))
    }

    fn strokes(&self, runs: Vec<Run>) -> Shape<'a> {
        let Resolution { points: columns, marks, .. } = self.resolution;
        Shape::Lines(thin::tangle(thin::clip(runs), columns, (marks * 3).max(columns * 12)))
    }

    /// A stroke from the bottom to the top of each point's span.
    fn uprights(&self) -> Vec<Run> {
        let upright = |b: Block| [b.bottom, b.top].map(|y| (b.left.midpoint(b.right), y)).to_vec();
        self.blocks(&Bars { width: 0.0, ..Bars::default() }).into_iter().map(upright).collect()
    }

    fn whiskers(&self) -> Shape<'a> {
        let uprights = self.uprights();
        // A cap on the edge of the plot area would hide that the bar goes on beyond it.
        let ends = uprights.iter().flatten().filter(|end| end.1 > 0.0 && end.1 < 1.0);
        let caps = thin::clip(ends.map(|&(x, y)| vec![(x - CAP, y), (x + CAP, y)]).collect());
        Shape::Whiskers([uprights, caps].concat())
    }

    fn polygon(&self) -> Vec<Shape<'a>> {
        let present = self.points().filter(|point| !(point.0 + point.1).is_nan());
        let corners = thin::line(present, self.resolution.points);
        let closed = corners.iter().map(|run| run.iter().chain(run.first()).copied().collect());
        let outline = self.strokes(closed.collect());
        vec![Shape::Fills(corners), outline]
    }

    fn note(&self, note: &'a Note) -> Option<Shape<'a>> {
        let point = match note.is_relative {
            true => Some((*self.plot.x.first()?, self.plot.y[0])).filter(|(x, y)| (x + y).is_finite()),
            false => self.points().next().filter(|&(x, y)| is_inside(x) && is_inside(y)),
        };
        Some(Shape::Text(&note.caption, point?, note.align))
    }

    fn markers(&self) -> Shape<'a> {
        let areas = if let Kind::Scatter(spots) = &self.plot.kind { spots.areas.as_deref() } else { None };
        let has_size = |&i: &usize| !areas.and_then(|areas| areas.get(i)).is_some_and(|area| area.is_nan());
        let all = self.plot.numbers().filter(has_size).map(|i| (i, self.point(i)));
        let (numbers, points): (Vec<usize>, Run) =
            all.filter(|(_, p)| is_inside(p.0) && is_inside(p.1)).unzip();
        let kept = thin::spread(&points, self.resolution.points, self.resolution.marks);
        Shape::Markers(kept.into_iter().map(|i| (numbers[i], points[i])).collect())
    }

    fn area(&self) -> Vec<Shape<'a>> {
        let edge = |pick: fn((f64, f64)) -> f64| -> Vec<Run> {
            let level = move |i: usize| {
                if self.plot.y[i].is_finite() { pick(self.plot.span_at(i)) } else { f64::NAN }
            };
            let points = self.rows().map(|i| (self.point(i).0, fraction_or_foot(self.y, level(i))));
            thin::line(points, self.resolution.points)
        };
        let (bottoms, tops) = (edge(|span| span.0), edge(|span| span.1));
        let outlines = tops
            .iter()
            .zip(bottoms)
            .map(|(top, bottom)| top.iter().copied().chain(bottom.into_iter().rev()).collect());
        vec![Shape::Fills(outlines.collect()), Shape::Lines(thin::clip(tops))]
    }

    fn rule(&self, is_vertical: bool, label: &'a Caption) -> Vec<Shape<'a>> {
        let Some((x, y)) = (!self.plot.x.is_empty()).then(|| self.point(0)) else { return Vec::new() };
        let (line, text) = match is_vertical {
            true if is_inside(x) => {
                (vec![(x, 0.0), (x, 1.0)], Shape::Text(label, (x, 1.0), (Align::Start, Align::Start)))
            }
            false if is_inside(y) => {
                (vec![(0.0, y), (1.0, y)], Shape::Text(label, (1.0, y), (Align::End, Align::End)))
            }
            _ => return Vec::new(),
        };
        vec![Shape::Lines(vec![line]), text]
    }

    fn blocks(&self, bars: &Bars) -> Vec<Block> {
        let plot = self.plot;
        let (along, across) = if bars.is_horizontal { (self.y, self.x) } else { (self.x, self.y) };
        let lone = along.row_count().map_or_else(|| (1.0 / (along.high - along.low)).min(0.8), f64::recip);
        let pitch = plot.least_gap(|i| along.fraction_at(&plot.x, i)).unwrap_or(lone);
        let block = |i: usize| {
            let (middle, room) = match bars.edges.as_ref().and_then(|edges| edges.get(i..i + 2)) {
                Some(bin) => {
                    let (start, end) = (fraction_or_foot(along, bin[0]), along.fraction(bin[1]));
                    (start.midpoint(end), (end - start).abs())
                }
                None => (along.fraction_at(&plot.x, i), pitch),
            };
            let width = room * bars.width / bars.group.1 as f64;
            let left = middle + width * (bars.group.0 as f64 - bars.group.1 as f64 / 2.0);
            let (start, end) = plot.span_at(i);
            let (start, end) = (fraction_or_foot(across, start), fraction_or_foot(across, end));
            let (bottom, top) = (start.min(end).max(0.0), start.max(end).min(1.0));
            let is_shown = !(start + end).is_nan() && bottom < top && left + width >= 0.0 && left <= 1.0;
            is_shown.then(|| Block { left: left.max(0.0), right: (left + width).min(1.0), bottom, top })
        };
        let mut blocks: Vec<Block> = plot.numbers().filter_map(block).collect();
        if blocks.len() > self.resolution.bars {
            blocks = envelope(&blocks, self.resolution.bars);
        }
        let turned = |b: Block| Block { left: b.bottom, right: b.top, bottom: b.left, top: b.right };
        if bars.is_horizontal { blocks.into_iter().map(turned).collect() } else { blocks }
    }

    /// `None` for any plot but prices.
    pub fn candles(&self) -> Option<Candles<'a>> {
        let Kind::Prices(prices) = &self.plot.kind else { return None };
        let is_upside_down = self.y.fraction(self.y.high) < self.y.fraction(self.y.low);
        let bar = |i: usize| {
            let ((x, close), (low, high)) = (self.point(i), self.plot.span_at(i));
            let [open, high, low] = [prices.open[i], high, low].map(|price| fraction_or_foot(self.y, price));
            Ohlc { x, open, high: high.max(low), low: low.min(high), close, is_upside_down }
        };
        let shown = self.plot.numbers().map(bar).filter(|bar| (0.0..=1.0).contains(&bar.x));
        let (merged_from, columns) = (shown.clone().count(), self.resolution.candles);
        let rows = self.x.row_count()?;
        Some(match rows > columns as f64 + 1e-6 {
            true => Candles {
                prices,
                bars: thin::merge(shown, columns),
                pitch: 1.0 / columns as f64,
                merged_from,
            },
            false => Candles { prices, bars: shown.collect(), pitch: 1.0 / rows, merged_from },
        })
    }
}

/// One block for each column, as tall as all that stand in it.
fn envelope(blocks: &[Block], columns: usize) -> Vec<Block> {
    let mut tallest: Vec<Option<Block>> = vec![None; columns];
    for block in blocks {
        let at = thin::column(block.left.midpoint(block.right), columns).clamp(1, columns) - 1;
        let (left, right) = (at as f64 / columns as f64, (at + 1) as f64 / columns as f64);
        let so_far = tallest[at].get_or_insert(Block { left, right, ..*block });
        (so_far.bottom, so_far.top) = (so_far.bottom.min(block.bottom), so_far.top.max(block.top));
    }
    tallest.into_iter().flatten().collect()
}
