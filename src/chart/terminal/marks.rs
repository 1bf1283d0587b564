//! Paints the shapes of plots, and their samples in the legend, in character cells.

use ratatui::style::Color;

use super::canvas::Canvas;
use super::tiles;
use crate::base::{Result, interrupt};
use crate::chart::colour_map::Palette;
use crate::chart::layout::Placed;
use crate::chart::shapes::{Block, Candles, Shape};
use crate::chart::thin::{Ohlc, Point, Run};
use crate::chart::{Dash, Kind, Marker, Paint, Plot};

/// Without colour, these tell one line from another, and one set of bars from another.
const BADGES: [char; 8] = ['●', '▲', '■', '◆', '○', '△', '□', '◇'];
const SHADES: [char; 4] = ['█', '░', '▓', '▒'];
const EIGHTHS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// More markers than this are dots, since glyphs would hide one another.
const MOST_GLYPHS: usize = 150;

/// What sets a plot apart from the others of its sort in the panel.
#[derive(Clone, Copy)]
struct Look {
    colour: Color,
    badge: Option<(usize, char)>,
    shade: char,
}

fn is_plain_line(plot: &Plot) -> bool {
    matches!(plot.kind, Kind::Line | Kind::Stairs) && plot.style.marker == Marker::None
}

/// `named` are the plots in the legend.
fn look(canvas: &Canvas, named: &[&Plot], plot: &Plot) -> Look {
    let lines = named.iter().filter(|other| is_plain_line(other));
    let needs_badge = !canvas.has_colour && lines.clone().count() > 1;
    let line = lines.clone().position(|other| other.id == plot.id);
    let fill = named.iter().filter(|other| other.is_filled()).position(|other| other.id == plot.id);
    let shade = match (&plot.kind, fill.filter(|_| !canvas.has_colour)) {
        (Kind::Bars(_), nth) => SHADES[nth.unwrap_or(0) % SHADES.len()],
        (_, nth) => SHADES[1 + nth.unwrap_or(0) % (SHADES.len() - 1)],
    };
    let paint = if plot.is_filled() { plot.style.face } else { Paint::Auto };
    Look {
        colour: canvas.colour(paint.or(plot.style.colour).unwrap_or(plot.style.colour)),
        badge: line.filter(|_| needs_badge).map(|nth| (nth, BADGES[nth % BADGES.len()])),
        shade,
    }
}

/// A cell holds one glyph, so what matters most is painted last.
fn rank(shape: &Shape) -> u8 {
    match shape {
        Shape::Mosaic(_) => 0,
        Shape::Fills(_) | Shape::Base(_) | Shape::Text(..) => 1,
        Shape::Blocks(_) => 2,
        Shape::Lines(_) | Shape::Whiskers(_) => 3,
        Shape::Candles(_) => 4,
        Shape::Markers(_) => 5,
    }
}

pub fn paint(canvas: &mut Canvas, placed: &Placed) -> Result<()> {
    let named: Vec<&Plot> = placed.legend.keys.iter().map(|key| key.0).collect();
    let mut shapes: Vec<_> = placed.shapes.iter().collect();
    shapes.sort_by_key(|(plot, shape)| (rank(shape), !matches!(plot.kind, Kind::Rule { .. })));
    for (plot, shape) in shapes {
        interrupt::check()?;
        let look = look(canvas, &named, plot);
        match shape {
            Shape::Fills(_) if plot.style.face == Paint::None => {}
            Shape::Fills(outlines) => outlines.iter().try_for_each(|corners| fill(canvas, corners, look))?,
            Shape::Blocks(all) if plot.is_horizontal() => {
                all.iter().for_each(|bar| lying_block(canvas, bar, look))
            }
            Shape::Blocks(all) => all.iter().for_each(|bar| block(canvas, bar, plot, look)),
            Shape::Lines(_) if plot.style.edge == Paint::None => {}
            Shape::Lines(runs) => lines(canvas, runs, plot, look),
            Shape::Whiskers(runs) => runs.iter().for_each(|run| canvas.line(run, &[], look.colour)),
            Shape::Candles(all) => candles(canvas, all),
            Shape::Markers(points) => markers(canvas, points, plot, &placed.palette),
            Shape::Mosaic(mosaic) => tiles::mosaic(canvas, mosaic),
            Shape::Base(_) | Shape::Text(..) => {}
        }
    }
    legend_keys(canvas, placed, &named);
    Ok(())
}

fn legend_keys(canvas: &mut Canvas, placed: &Placed, named: &[&Plot]) {
    for (plot, (x, y)) in &placed.legend.keys {
        let look = look(canvas, named, plot);
        let sample = match (&plot.kind, plot.style.dash) {
            (Kind::Prices(prices), _) => {
                [('║', prices.rising), ('┃', prices.falling)].map(|(c, colour)| (c, canvas.colour(colour)))
            }
            _ if plot.is_filled() => [(look.shade, look.colour); 2],
            (_, dash) => {
                let line = match dash {
                    Dash::Solid => '━',
                    Dash::Dashed | Dash::Alternating => '╍',
                    Dash::Dotted => '┉',
                    Dash::None => ' ',
                };
                [line, glyph(plot).or(look.badge.map(|badge| badge.1)).unwrap_or(line)]
                    .map(|c| (c, look.colour))
            }
        };
        for (i, (symbol, colour)) in (0..).zip(sample) {
            canvas.put((*x as i32 + i, *y as i32), symbol, colour);
        }
    }
}

fn lines(canvas: &mut Canvas, runs: &[Run], plot: &Plot, look: Look) {
    for run in runs {
        match run[..] {
            [lone, same] if lone == same && runs.len() < canvas.area.width() as usize / 4 => {
                canvas.put(canvas.cell(lone), '•', look.colour)
            }
            _ => canvas.line(run, plot.style.dash.pattern(), look.colour),
        }
    }
    let Some((nth, badge)) = look.badge else { return };
    // Staggered, so that the badges of lines that run together do not hide one another.
    let mut next = (2 + 4 * nth % 18) as f64 / canvas.area.width();
    for &point in runs.iter().flatten() {
        if point.0 >= next {
            canvas.put(canvas.cell(point), badge, look.colour);
            next = point.0 + 20.0 / canvas.area.width();
        }
    }
}

fn glyph(plot: &Plot) -> Option<char> {
    let [hollow, solid] = match plot.style.marker {
        Marker::None => return None,
        Marker::Point => ['•'; 2],
        Marker::Plus => ['+'; 2],
        Marker::Asterisk => ['*'; 2],
        Marker::Cross => ['×'; 2],
        Marker::Circle => ['○', '●'],
        Marker::Square => ['□', '■'],
        Marker::Diamond => ['◇', '◆'],
        Marker::Up => ['△', '▲'],
        Marker::Down => ['▽', '▼'],
        Marker::Left => ['◁', '◄'],
        Marker::Right => ['▷', '►'],
        Marker::Pentagram | Marker::Hexagram => ['☆', '★'],
    };
    Some(if plot.style.marker_face == Paint::None { hollow } else { solid })
}

fn markers(canvas: &mut Canvas, points: &[(usize, Point)], plot: &Plot, palette: &Palette) {
    let style = &plot.style;
    for &(i, point) in points {
        let own = plot.colour_at(i, palette);
        let colour = canvas.colour(style.marker_face.or(own).or(style.marker_edge.or(own)).unwrap_or(own));
        match glyph(plot) {
            Some(symbol) if points.len() <= MOST_GLYPHS => canvas.put(canvas.cell(point), symbol, colour),
            _ => canvas.point(point, colour),
        }
    }
}

/// Shades each cell whose centre is inside the outline.
fn fill(canvas: &mut Canvas, corners: &[Point], look: Look) -> Result<()> {
    let (width, height) = (canvas.area.width(), canvas.area.height());
    for column in 0..width as i32 {
        interrupt::check()?;
        let x = (f64::from(column) + 0.5) / width;
        let edges =
            corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(a, b)| (a.0 <= x) != (b.0 <= x));
        let crossings: Vec<f64> = edges.map(|(a, b)| a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0)).collect();
        for (row, below) in canvas.rows() {
            if crossings.iter().filter(|&&y| y * height > below + 0.5).count() % 2 == 1 {
                canvas.put((canvas.area.left as i32 + column, row), look.shade, look.colour);
            }
        }
    }
    Ok(())
}

fn block(canvas: &mut Canvas, bar: &Block, plot: &Plot, look: Look) {
    let (width, height) = (canvas.area.width(), canvas.area.height());
    let span = (bar.right - bar.left) * width + 1e-6;
    let touches = matches!(&plot.kind, Kind::Bars(bars) if bars.width >= 1.0 || bars.group.1 > 1);
    let columns = if touches && span >= 1.0 {
        let [from, to] =
            [bar.left, bar.right].map(|edge| (canvas.area.left + edge * width + 1e-6).round() as i32);
        from..to - i32::from(span >= 4.0)
    } else {
        let count = span.max(1.0) as i32;
        let from = canvas.cell((bar.left.midpoint(bar.right) - f64::from(count - 1) / 2.0 / width, 0.0)).0;
        from..from + count
    };
    for (row, below) in canvas.rows() {
        let (from, to) = ((bar.bottom * height - below).max(0.0), (bar.top * height - below).min(1.0));
        let is_whole_bar = (bar.top - bar.bottom) * height <= to - from + 1e-9;
        let symbol = match (from, to) {
            _ if to - from < if is_whole_bar { 0.0 } else { 0.06 } => continue,
            (..0.3, 0.94..) => look.shade,
            (..0.3, 0.5..) if look.shade != '█' => look.shade,
            (..0.3, _) => EIGHTHS[((to * 8.0).round() as usize).clamp(1, 8) - 1],
            (..0.75, 0.75..) => '▀',
            (_, 0.75..) => '▔',
            _ => '━',
        };
        columns.clone().for_each(|column| canvas.put((column, row), symbol, look.colour));
    }
}

fn lying_block(canvas: &mut Canvas, bar: &Block, look: Look) {
    let [from, to] =
        [bar.left, bar.right].map(|end| (canvas.area.left + end * canvas.area.width()).round() as i32);
    let rows = ((bar.top - bar.bottom) * canvas.area.height()).max(1.0) as i32;
    let first = canvas.cell((0.0, bar.bottom.midpoint(bar.top))).1 - (rows - 1) / 2;
    for row in first..first + rows {
        (from..to.max(from + 1)).for_each(|column| canvas.put((column, row), look.shade, look.colour));
    }
}

/// Which halves of a cell, the lower and the upper, a stretch of prices reaches into.
type Halves = (bool, bool);

fn candles(canvas: &mut Canvas, candles: &Candles) {
    let (pitch, halves) = (candles.pitch * canvas.area.width() + 1e-6, canvas.area.height() * 2.0);
    let half_of =
        |price: f64| (price * halves).min(if price <= 1.0 + 1e-9 { halves - 1.0 } else { f64::MAX }).floor();
    for bar in &candles.bars {
        let colour =
            canvas.colour(if bar.is_rising() { candles.prices.rising } else { candles.prices.falling });
        let column = canvas.cell((bar.x, 0.0)).0;
        for (row, below) in canvas.rows() {
            let reach = |a: f64, b: f64| -> Halves {
                let covered = half_of(a.min(b))..=half_of(a.max(b));
                [0.0, 1.0].map(|half| !a.is_nan() && covered.contains(&(2.0 * below + half))).into()
            };
            let wick = reach(bar.low, bar.high);
            let glyphs = match candles.prices.has_bodies {
                _ if wick == (false, false) => continue,
                true => candle_glyphs(bar, wick, reach(bar.open, bar.close), pitch),
                false => {
                    let [open, close] =
                        [bar.open, bar.close].map(|price| reach(price, price) != (false, false));
                    bar_glyphs(bar, wick, (open, close), pitch)
                }
            };
            for (offset, symbol) in (-1..).zip(glyphs).filter(|(_, symbol)| *symbol != ' ') {
                canvas.put((column + offset, row), symbol, colour);
            }
        }
    }
}

fn by_halves(halves: Halves, [lower, upper, both]: [char; 3]) -> char {
    match halves {
        (true, false) => lower,
        (false, true) => upper,
        _ => both,
    }
}

/// One row of a candle, with the cells to its left and right. A rising body is hollow, a falling one solid.
fn candle_glyphs(bar: &Ohlc, wick: Halves, body: Halves, pitch: f64) -> [char; 3] {
    if body == (false, false) {
        return [' ', by_halves(wick, ['╷', '╵', '│']), ' '];
    }
    let (is_wide, has_wick) = (pitch >= 4.0, wick != body);
    let solid = by_halves(body, ['▄', '▀', '█']);
    match bar.is_rising() {
        true if is_wide => ['▒'; 3],
        false if is_wide => [solid, if has_wick { '█' } else { solid }, solid],
        true => [' ', by_halves(body, ['╥', '╨', '║']), ' '],
        false if has_wick => [' ', by_halves(body, ['╽', '╿', '┃']), ' '],
        false => [' ', by_halves(body, ['╻', '╹', '┃']), ' '],
    }
}

/// One row of a high-low bar: the open sticks out to the left, the close to the right. A falling bar is heavy.
fn bar_glyphs(bar: &Ohlc, wick: Halves, ticks: (bool, bool), pitch: f64) -> [char; 3] {
    let [plain, open, close, both] = match bar.is_rising() {
        true => [['╷', '╵', '│'], ['┐', '┘', '┤'], ['┌', '└', '├'], ['┬', '┴', '┼']],
        false => [['╻', '╹', '┃'], ['┒', '┚', '┨'], ['┎', '┖', '┠'], ['┰', '┸', '╂']],
    };
    let middle = match ticks {
        (false, false) => plain,
        (true, false) => open,
        (false, true) => close,
        (true, true) => both,
    };
    let arm = |has_tick: bool, symbol| if has_tick && pitch >= 3.0 { symbol } else { ' ' };
    [arm(ticks.0, '╶'), by_halves(wick, middle), arm(ticks.1, '╴')]
}
