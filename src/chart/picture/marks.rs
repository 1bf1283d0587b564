//! Paints the shapes of plots, and their samples in the legend, as SVG paths.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use super::svg::{Outline, Px, Svg, crisp};
use super::tiles;
use crate::chart::colour_map::Palette;
use crate::chart::device::Font;
use crate::chart::shapes::{Block, Candles, Shape};
use crate::chart::thin::{Point, Run};
use crate::chart::{Colour, Dash, Kind, Marker, Paint, Plot, Rect, Style};

const POINT: f64 = Font::PIXELS_PER_POINT;
const KEY_LENGTH: f64 = 20.0;

pub struct Painter<'a> {
    pub svg: &'a mut Svg,
    pub area: Rect,
    pub ground: Colour,
    pub palette: &'a Palette,
    /// The attribute that keeps a path inside the area.
    pub clip: String,
}

fn opacity(style: &Style) -> String {
    if style.opacity < 1.0 { format!(r#" fill-opacity="{:.2}""#, style.opacity) } else { String::new() }
}

impl Painter<'_> {
    pub fn shape(&mut self, plot: &Plot, shape: &Shape) {
        let (style, area) = (&plot.style, self.area);
        let placed = |run: &Run| run.iter().map(|&point| area.point(point)).collect::<Run>();
        match shape {
            Shape::Fills(outlines) => {
                let mut path = Outline::default();
                outlines.iter().for_each(|corners| path.polygon(placed(corners)));
                self.svg.path(&path, style.face.or(style.colour), None, &(opacity(style) + &self.clip));
            }
            Shape::Lines(runs) => self.lines(style, runs.iter().map(placed)),
            Shape::Whiskers(runs) => {
                self.lines(&Style { dash: Dash::Solid, ..*style }, runs.iter().map(placed))
            }
            Shape::Blocks(blocks) => self.blocks(style, blocks),
            Shape::Candles(candles) => self.candles(style, candles),
            Shape::Mosaic(mosaic) => tiles::mosaic(self.svg, mosaic, area, self.ground),
            Shape::Markers(points) => {
                self.markers(plot, points.iter().map(|&(i, point)| (i, area.point(point))))
            }
            Shape::Base(y) => {
                let ends = [0.0, 1.0].map(|x| crisp(area.point((x, *y))));
                self.svg.path(Outline::default().line(ends), None, Some((Colour::GREY, 1.0)), "");
            }
            Shape::Text(..) => {}
        }
    }

    /// The sample in the legend that starts at `(x, y)`.
    pub fn key(&mut self, plot: &Plot, (x, y): Point) {
        let style = &plot.style;
        let swatch =
            |from: f64, to: f64| Rect { left: x + from, top: y - 5.0, right: x + to, bottom: y + 5.0 };
        match &plot.kind {
            Kind::Prices(prices) => {
                self.svg.rect(swatch(3.0, 9.0), None, Some((prices.rising, 1.0)), "");
                self.svg.rect(swatch(12.0, 18.0), Some(prices.falling), Some((prices.falling, 1.0)), "");
            }
            _ if plot.is_filled() => {
                self.svg.rect(swatch(0.0, KEY_LENGTH), style.face.or(style.colour), None, &opacity(style));
            }
            _ => {
                let line = (style.dash != Dash::None).then(|| vec![(x, y), (x + KEY_LENGTH, y)]);
                self.lines(style, line.into_iter());
                let size = style.marker_size.min(8.0);
                self.marker_path(style, style.colour, size, [(x + KEY_LENGTH / 2.0, y)].into_iter());
            }
        }
    }

    fn lines(&mut self, style: &Style, runs: impl Iterator<Item = Run>) {
        let (mut lines, mut dots, width) = (Outline::default(), Outline::default(), style.width * POINT);
        for run in runs {
            match run[..] {
                [lone, same] if lone == same => dots.line([lone, (lone.0 + 0.1, lone.1)]),
                _ => lines.line(run),
            };
        }
        let dashes: Vec<String> =
            style.dash.pattern().iter().map(|length| Px(length * width.max(1.2)).to_string()).collect();
        let mut more = String::from(r#" stroke-linejoin="round""#);
        if !dashes.is_empty() {
            more += &format!(r#" stroke-dasharray="{}""#, dashes.join(" "));
        }
        let colour = style.edge.or(style.colour);
        self.svg.path(&lines, None, colour.map(|colour| (colour, width)), &more);
        self.svg.path(&dots, None, colour.map(|colour| (colour, width + 2.5)), r#" stroke-linecap="round""#);
    }

    fn blocks(&mut self, style: &Style, blocks: &[Block]) {
        let mut path = Outline::default();
        let mut thinnest = f64::INFINITY;
        for block in blocks {
            let (left, top) = crisp(self.area.point((block.left, block.top)));
            let (right, bottom) = crisp(self.area.point((block.right, block.bottom)));
            path.rect(Rect { left, top, right: right.max(left + 0.5), bottom: bottom.max(top + 0.5) });
            thinnest = thinnest.min(right - left);
        }
        // Touching bars are parted by a hairline of the ground, where they are wide enough to spare it.
        let touch =
            blocks.windows(2).any(|pair| (pair[0].right - pair[1].left).abs() < 1e-9) && thinnest > 4.0;
        let edge = match style.edge {
            Paint::Auto if style.face == Paint::None => Some(style.colour),
            Paint::Auto => touch.then_some(self.ground),
            edge => edge.or(style.colour),
        };
        self.svg.path(
            &path,
            style.face.or(style.colour),
            edge.map(|edge| (edge, style.width)),
            &opacity(style),
        );
    }

    /// A rising candle is hollow and a falling one solid, so that they differ without colour.
    fn candles(&mut self, style: &Style, candles: &Candles) {
        let pitch = candles.pitch * self.area.width();
        let half = ((pitch * 0.32 * 2.0).floor() / 2.0).clamp(1.0, 16.0);
        let width = style.width * if candles.prices.has_bodies || pitch < 6.0 { 1.0 } else { 1.5 };
        for is_rising in [true, false] {
            let (mut wicks, mut bodies) = (Outline::default(), Outline::default());
            for bar in candles.bars.iter().filter(|bar| bar.is_rising() == is_rising) {
                let at = |price: f64| crisp(self.area.point((bar.x, price.clamp(-0.1, 1.1))));
                let ((x, open), (_, close)) = (at(bar.open), at(bar.close));
                wicks.line([at(bar.high), at(bar.low)]);
                if candles.prices.has_bodies && !(open + close).is_nan() {
                    bodies.rect(Rect {
                        left: x - half,
                        top: open.min(close),
                        right: x + half,
                        bottom: open.max(close),
                    });
                    continue;
                }
                for (y, reach) in
                    [(open, -half - 0.5), (close, half + 0.5)].into_iter().filter(|(y, _)| !y.is_nan())
                {
                    wicks.line([(x, y), (x + reach, y)]);
                }
            }
            let colour = if is_rising { candles.prices.rising } else { candles.prices.falling };
            self.svg.path(&wicks, None, Some((style.edge.or(colour).unwrap_or(colour), width)), &self.clip);
            self.svg.path(
                &bodies,
                Some(if is_rising { self.ground } else { colour }),
                Some((colour, width)),
                &self.clip,
            );
        }
    }

    fn markers(&mut self, plot: &Plot, points: impl Iterator<Item = (usize, Point)>) {
        let style = &plot.style;
        match &plot.kind {
            Kind::Scatter(spots)
                if spots.areas.is_some() || spots.colours.is_some() || spots.levels.is_some() =>
            {
                for (i, point) in points {
                    let size = spots
                        .areas
                        .as_ref()
                        .and_then(|areas| areas.get(i))
                        .map_or(style.marker_size, |area| area.sqrt());
                    self.marker_path(style, plot.colour_at(i, self.palette), size, [point].into_iter());
                }
            }
            _ => self.marker_path(style, style.colour, style.marker_size, points.map(|(_, point)| point)),
        }
    }

    fn marker_path(&mut self, style: &Style, colour: Colour, size: f64, points: impl Iterator<Item = Point>) {
        let (mut path, radius) = (Outline::default(), size.min(200.0) * POINT / 2.0 * 0.85);
        points.for_each(|point| marker(&mut path, style.marker, point, radius));
        let edge = style.marker_edge.or(colour);
        match style.marker {
            Marker::Point => self.svg.path(
                &path,
                None,
                Some((edge.unwrap_or(colour), radius.max(1.5))),
                r#" stroke-linecap="round""#,
            ),
            marker if marker.is_closed() => {
                self.svg.path(
                    &path,
                    style.marker_face.or(colour),
                    edge.map(|edge| (edge, style.width)),
                    &opacity(style),
                );
            }
            _ => self.svg.path(&path, None, Some((edge.unwrap_or(colour), style.width * POINT)), ""),
        }
    }
}

fn marker(path: &mut Outline, marker: Marker, (x, y): Point, radius: f64) {
    let towards =
        |angle: f64, reach: f64| (x + angle.cos() * reach * radius, y - angle.sin() * reach * radius);
    // Corners evenly around the point from the angle `first`, at the two reaches in turn.
    let ring = |corners: usize, first: f64, reaches: [f64; 2]| {
        (0..corners).map(move |i| towards(first + TAU * i as f64 / corners as f64, reaches[i % 2]))
    };
    let mut spokes = |count: usize, first: f64| {
        for angle in (0..count).map(|i| first + PI * i as f64 / count as f64) {
            path.line([towards(angle, 1.1), towards(angle, -1.1)]);
        }
    };
    match marker {
        Marker::None => {}
        Marker::Plus => spokes(2, 0.0),
        Marker::Cross => spokes(2, FRAC_PI_4),
        Marker::Asterisk => spokes(3, FRAC_PI_2),
        Marker::Point => _ = path.line([(x, y), (x + 0.1, y)]),
        Marker::Circle => path.circle((x, y), radius),
        Marker::Square => path.polygon(ring(4, FRAC_PI_4, [SQRT_2 * 0.9; 2])),
        Marker::Diamond => path.polygon(ring(4, 0.0, [1.0, 1.3])),
        Marker::Up => path.polygon(ring(3, FRAC_PI_2, [1.3; 2])),
        Marker::Down => path.polygon(ring(3, -FRAC_PI_2, [1.3; 2])),
        Marker::Left => path.polygon(ring(3, PI, [1.3; 2])),
        Marker::Right => path.polygon(ring(3, 0.0, [1.3; 2])),
        Marker::Pentagram => path.polygon(ring(10, FRAC_PI_2, [1.4, 0.55])),
        Marker::Hexagram => path.polygon(ring(12, FRAC_PI_2, [1.3, 0.75])),
    }
}
