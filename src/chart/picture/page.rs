//! Writes a laid-out figure as an SVG document, with each panel's frame, grid and labels.

use super::svg::{Outline, Px, Svg, crisp};
use super::{marks, tiles};
use crate::base::{Result, interrupt};
use crate::chart::layout::{Placed, Sheet};
use crate::chart::{Colour, Dimension, Figure, Rect, Side};

const TICK_LENGTH: f64 = 4.0;
const FRAME: Colour = Colour([0.55; 3]);

/// Dark on a light ground, light on a dark one.
fn ink_on(ground: Colour) -> Colour {
    if ground.brightness() < 0.4 { Colour([0.9; 3]) } else { Colour::INK }
}

/// The panels' clipping paths are numbered from `first_id`.
pub fn write(figure: &Figure, sheet: &Sheet, (width, height): (f64, f64), first_id: usize) -> Result<Svg> {
    let mut svg = Svg::default();
    let page = figure.background.or(Colour::WHITE);
    svg.rect(Rect { left: 0.0, top: 0.0, right: width, bottom: height }, page, None, "");
    let page = page.unwrap_or(Colour::WHITE);
    for (number, placed) in sheet.panels.iter().enumerate() {
        panel(&mut svg, placed, first_id + number, page)?;
    }
    sheet.heading.iter().for_each(|label| svg.text(label, ink_on(page)));
    Ok(svg)
}

fn panel(svg: &mut Svg, placed: &Placed, number: usize, page: Colour) -> Result<()> {
    let Placed { axes, frame, .. } = *placed;
    let ground = axes.background.or(page).filter(|_| axes.shows_rulers);
    svg.rect(frame, ground, None, "");
    let ground = ground.unwrap_or(page);
    grid(svg, placed, ground.towards(ink_on(ground), 0.11));

    let (x, y, width, height) =
        (Px(frame.left), Px(frame.top - 1.0), Px(frame.width()), Px(frame.height() + 2.0));
    let clip = format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"/>"#);
    svg.line(format_args!(r#"<clipPath id="area{number}">{clip}</clipPath>"#));
    let mut painter = marks::Painter {
        svg,
        area: placed.area,
        ground,
        palette: &placed.palette,
        clip: format!(r#" clip-path="url(#area{number})""#),
    };
    if axes.shows_rulers && !axes.x.names_cells {
        rulers(painter.svg, placed);
    }
    for (plot, shape) in &placed.shapes {
        interrupt::check()?;
        painter.shape(plot, shape);
    }

    if let Some(bar) = &placed.colour_bar {
        tiles::colour_bar(painter.svg, bar, &placed.palette.map, FRAME);
    }
    if let Some(legend) = placed.legend.frame {
        painter.svg.rect(legend, Some(page), Some((page.towards(FRAME, 0.5), 1.0)), r#" fill-opacity="0.9""#);
    }
    placed.legend.keys.iter().for_each(|(plot, at)| painter.key(plot, *at));
    placed.labels.iter().chain(&placed.legend.labels).for_each(|label| svg.text(label, ink_on(page)));
    Ok(())
}

fn grid(svg: &mut Svg, placed: &Placed, colour: Colour) {
    let (axes, mut lines) = (placed.axes, Outline::default());
    for tick in placed.x_ticks.iter().filter(|_| axes.x.has_grid) {
        lines.line([0.0, 1.0].map(|y| crisp(placed.area.point((tick.fraction, y)))));
    }
    let side = if axes.shows(Side::Left) { Side::Left } else { Side::Right };
    for tick in placed.y_ticks[side as usize].iter().filter(|_| axes[Dimension::Y(side)].has_grid) {
        lines.line([0.0, 1.0].map(|x| crisp(placed.area.point((x, tick.fraction)))));
    }
    svg.path(&lines, None, Some((colour, 1.0)), "");
}

fn rulers(svg: &mut Svg, placed: &Placed) {
    let Placed { axes, area, .. } = *placed;
    let mut lines = Outline::default();
    lines.line([(0.0, 0.0), (1.0, 0.0)].map(|corner| area.point(corner)));
    if axes.is_boxed {
        lines.line([(0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0)].map(|corner| area.point(corner)));
    }
    for tick in &placed.x_ticks {
        let (x, y) = crisp(area.point((tick.fraction, 0.0)));
        lines.line([(x, y), (x, y + TICK_LENGTH)]);
    }
    for (side, edge, outwards) in [(Side::Left, 0.0, -TICK_LENGTH), (Side::Right, 1.0, TICK_LENGTH)] {
        if axes.shows(side) {
            lines.line([(edge, 0.0), (edge, 1.0)].map(|corner| area.point(corner)));
        }
        for tick in &placed.y_ticks[side as usize] {
            let (x, y) = crisp(area.point((edge, tick.fraction)));
            lines.line([(x, y), (x + outwards, y)]);
        }
    }
    svg.path(&lines, None, Some((FRAME, 1.0)), "");
}
