//! Gives each axes its scales, one x scale to all that are stacked over the same dates.

use super::colour_map::Palette;
use super::scale::{Scale, Warp};
use super::{Axes, Axis, Bars, Dimension, Figure, Kind, Plot, Side};
use crate::base::{Result, Shared, interrupt};
use crate::numeric::statistics::finite_range;

/// How much of their joint range two date axes must have in common to be drawn on one scale.
const SAME_DATES: f64 = 0.7;
/// Up to this many bars each get a tick of their own.
const FEW_BARS: usize = 30;

/// How much of its axis a volume under prices takes.
const LOW_SHARE: f64 = 0.35;

type Range = Option<(f64, f64)>;

pub struct Panel<'a> {
    pub axes: &'a Axes,
    pub x: Scale,
    y: [Scale; 2],
    pub palette: Palette,
}

impl Panel<'_> {
    pub fn scale(&self, dimension: Dimension) -> &Scale {
        match dimension {
            Dimension::X => &self.x,
            Dimension::Y(side) => &self.y[side as usize],
            Dimension::Colour => &self.palette.scale,
        }
    }
}

/// One panel for each axes, in order.
pub fn panels(figure: &Figure) -> Result<Vec<Panel<'_>>> {
    let all = &figure.axes;
    let ranges: Vec<Range> = all.iter().map(|axes| x_range(axes, false)).collect();
    let mut leaders: Vec<usize> = Vec::new();
    let mut xs: Vec<Scale> = Vec::new();
    for i in 0..all.len() {
        let leader = (0..i).find(|&j| share_x((&all[i], ranges[i]), (&all[j], ranges[j])));
        leaders.push(leader.map_or(i, |j| leaders[j]));
    }
    for (i, &leader) in leaders.iter().enumerate() {
        let group: Vec<&Axes> =
            all.iter().zip(&leaders).filter(|(_, of)| **of == i).map(|pair| pair.0).collect();
        xs.push(if leader == i { x_scale(&group) } else { xs[leader].clone() });
    }
    let y_scale = |i: usize, side: Side| {
        let is_linked = |j: &usize| *j == i || (all[i].y_link.is_some() && all[*j].y_link == all[i].y_link);
        let mut range = joined((0..all.len()).filter(is_linked).map(|j| y_range(&all[j], side, &xs[j])));
        let mut axis = all[i][Dimension::Y(side)].clone();
        if axis.keeps_low && !axis.is_log {
            range = range.map(|(low, high)| (low.min(0.0), (high / LOW_SHARE).min(f64::MAX).max(high)));
        }
        // Round limits would let prices touch the frame, or waste a fifth of its height.
        if !axis.is_tight && (xs[i].shows_dates || xs[i].row_count().is_some()) {
            (range, axis.is_tight) = (range.map(|range| with_headroom(range, axis.is_log)), true);
        }
        let mut scale = Scale::new(&axis, range, if axis.is_log { Warp::Log } else { Warp::Linear });
        scale.natural_ticks =
            bar_places(all[i].visible_plots(), true).or_else(|| cell_places(&all[i], false));
        scale
    };
    let usual_map = figure.colour_map.clone().unwrap_or_default();
    let panel = |(i, axes): (usize, _)| Panel {
        axes,
        x: xs[i].clone(),
        y: [Side::Left, Side::Right].map(|side| y_scale(i, side)),
        palette: Palette {
            map: axes.colour_map.as_ref().unwrap_or(&usual_map).clone(),
            scale: colour_scale(axes),
        },
    };
    let panels = all.iter().enumerate().map(panel).collect();
    interrupt::check().map(|()| panels)
}

fn share_x((a, a_range): (&Axes, Range), (b, b_range): (&Axes, Range)) -> bool {
    if a.x_link.is_some() && a.x_link == b.x_link {
        return true;
    }
    let (Some(first), Some(second)) = (a_range, b_range) else { return false };
    let common = first.1.min(second.1) - first.0.max(second.0);
    let joint = first.1.max(second.1) - first.0.min(second.0);
    let is_alike = |a: &Axis, b: &Axis| {
        let zones = a.quantity.zone().zip(b.quantity.zone());
        a.shows_dates()
            && b.shows_dates()
            && a.limits == b.limits
            && a.is_reversed == b.is_reversed
            && zones.is_none_or(|(a, b)| a == b)
    };
    a.cell.shares_columns(b.cell)
        && is_alike(&a.x, &b.x)
        && (common >= SAME_DATES * joint || a.x.limits[0].is_some())
}

fn x_scale(group: &[&Axes]) -> Scale {
    let mut axis = group[0].x.clone();
    if group.iter().any(|axes| axes.x.shows_dates()) {
        axis.show_dates();
    }
    let plots = group.iter().flat_map(|axes| axes.visible_plots());
    let warp = match axis.rows.clone().or_else(|| price_rows(plots.clone())) {
        Some(rows) => Warp::Rows(rows),
        None if axis.is_log => Warp::Log,
        None => Warp::Linear,
    };
    let natural_ticks =
        bar_places(plots, false).or_else(|| cell_places(group[0], true)).filter(|_| !axis.shows_dates());
    axis.is_tight |= natural_ticks.is_some();
    let range = joined(group.iter().map(|axes| x_range(axes, matches!(warp, Warp::Linear))));
    let mut scale = Scale::new(&axis, range, warp);
    scale.natural_ticks = natural_ticks;
    scale
}

/// The dates of all the candles and high-low bars, in order. A time comes as often as any one plot has it.
fn price_rows<'a>(plots: impl Iterator<Item = &'a Plot>) -> Option<Shared<f64>> {
    let prices = plots.filter(|plot| matches!(plot.kind, Kind::Prices(_)));
    let times = prices.flat_map(|plot| plot.x.chunk_by(|a, b| a == b));
    let mut rows: Vec<(f64, usize)> = times.flat_map(|same| same.iter().copied().zip(0..)).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    rows.dedup();
    (!rows.is_empty()).then(|| rows.iter().map(|row| row.0).collect())
}

/// The places of a few bars that stand at whole numbers.
fn bar_places<'a>(mut plots: impl Iterator<Item = &'a Plot>, horizontal: bool) -> Option<Vec<f64>> {
    let is_bars = |plot: &&Plot| matches!(plot.kind, Kind::Bars(Bars { edges: None, .. }));
    let bars =
        plots.find(is_bars).filter(|plot| plot.is_horizontal() == horizontal && plot.x.len() <= FEW_BARS)?;
    let (low, high) = finite_range(bars.x.iter().copied())?;
    let is_crowded_out =
        plots.any(|plot| plot.place_range(f64::MIN).is_some_and(|r| r.0 < low - 1.0 || r.1 > high + 1.0));
    (!is_crowded_out && bars.x.is_sorted() && bars.x.iter().all(|x| x.fract() == 0.0))
        .then(|| bars.x.to_vec())
}

/// The numbers of the few columns, or rows, of an image that fills its axes.
fn cell_places(axes: &Axes, is_across: bool) -> Option<Vec<f64>> {
    let ([image], Some(cells)) = (&axes.plots[..], axes.cells()) else { return None };
    let (centres, count) = if is_across { (&image.x, cells.cols()) } else { (&image.y, cells.rows) };
    (count <= FEW_BARS / 2 && centres[..] == [1.0, count as f64])
        .then(|| (1..=count).map(|n| n as f64).collect())
}

fn colour_scale(axes: &Axes) -> Scale {
    let axis = Axis { is_tight: true, ..axes.colours.clone() };
    let range_of = |plot: &Plot| finite_range(plot.levels().iter().copied().filter(|&x| x > floor(&axis)));
    let range = joined(axes.visible_plots().map(range_of));
    let range = range
        .map(|(low, high)| if low == high && !axis.is_log { (low - 1.0, high + 1.0) } else { (low, high) });
    Scale::new(&axis, range, if axis.is_log { Warp::Log } else { Warp::Linear })
}

fn floor(axis: &Axis) -> f64 {
    if axis.is_log { 0.0 } else { f64::NEG_INFINITY }
}

/// The range of a plot's `x`, with room for the width of bars and stems if wanted.
fn place_range(plot: &Plot, axis: &Axis, with_room: bool) -> Range {
    let (low, high) = plot.place_range(floor(axis))?;
    let is_wide =
        matches!(plot.kind, Kind::Bars(Bars { edges: None, .. }) | Kind::Stems | Kind::ErrorBars(_));
    let room = if with_room && is_wide { 0.6 * plot.least_gap(|i| plot.x[i]).unwrap_or(1.0) } else { 0.0 };
    Some(((low - room).max(f64::MIN), (high + room).min(f64::MAX)))
}

fn x_range(axes: &Axes, with_room: bool) -> Range {
    joined(axes.visible_plots().map(|plot| match plot.is_horizontal() {
        true => plot.value_range(&(f64::MIN..=f64::MAX), floor(&axes.x)),
        false => place_range(plot, &axes.x, with_room),
    }))
}

/// Only what lies within the x limits counts, so that a zoomed chart fills its height.
fn y_range(axes: &Axes, side: Side, x: &Scale) -> Range {
    let axis = &axes[Dimension::Y(side)];
    let range_within = |within| {
        joined(axes.visible_plots().filter(|plot| plot.side == side).map(|plot| match plot.is_horizontal() {
            true => place_range(plot, axis, !axis.is_log),
            false => plot.value_range(within, floor(axis)),
        }))
    };
    let (shown, all) = (x.low..=x.high, f64::MIN..=f64::MAX);
    range_within(&shown).or_else(|| range_within(&all))
}

/// A little wider at both ends, but not across zero.
fn with_headroom((low, high): (f64, f64), is_log: bool) -> (f64, f64) {
    const SHARE: f64 = 0.04;
    let (room, factor) = (high * SHARE - low * SHARE, (high / low).powf(SHARE).min(10.0));
    let (below, above) = if is_log { (low / factor, high * factor) } else { (low - room, high + room) };
    (below.max(if low >= 0.0 { 0.0 } else { f64::MIN }), above.min(if high <= 0.0 { 0.0 } else { f64::MAX }))
}

/// Ctrl-C cuts it short, and `panels` then fails.
fn joined(ranges: impl Iterator<Item = Range>) -> Range {
    ranges.take_while(|_| interrupt::check().is_ok()).flatten().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
