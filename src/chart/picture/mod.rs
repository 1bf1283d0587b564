//! A figure as a file. Every other format is made from the SVG, with the font that is built in.

mod book;
mod eps;
mod font;
mod marks;
mod page;
mod raster;
mod svg;
mod tiles;

pub(super) use font::width as text_width;
use resvg::usvg;
pub(super) use svg::Svg;

use super::device::Device;
use super::layout::{self, Sheet};
use super::shapes::Shape;
use super::{Dimension, Figure};
use crate::base::{Error, Result, Warnings, interrupt};

/// The dots an inch that the SVG's own pixels stand for.
pub const SVG_DPI: f64 = 96.0;
/// Twice the SVG's size, which is sharp on a dense screen and in print.
pub const USUAL_DPI: f64 = 2.0 * SVG_DPI;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Svg,
    Pdf,
    Eps,
    Png { dpi: f64 },
    Jpeg { dpi: f64, quality: u8 },
}

const DEVICE: Device = Device {
    text_width: font::width,
    line_height: |font| (font.size * 1.35).round(),
    margin: (12.0, 10.0),
    tick_room: (8.0, 7.0),
    padding: 4.0,
    tick_spacing: (64.0, 30.0),
    word_gap: 14.0,
    key_width: 26.0,
    columns_per_unit: [2.0, 1.0, 0.31],
    least_tile: (3.0, 3.0),
    is_grid: false,
};

/// Width and height in pixels: the user's, or what gives each panel room.
pub fn size(figure: &Figure) -> (f64, f64) {
    let (across, down) = figure.divisions();
    let least_height = if down > 1.5 { 660.0 } else { 540.0 };
    figure.size.unwrap_or((
        (across * 300.0).clamp(960.0, 3000.0).round(),
        (down * 170.0).max(figure.named_rows() * 20.0).clamp(least_height, 3000.0).round(),
    ))
}

/// Where the ticks of one axis of the `nth` axes fall in a picture, with their labels.
pub fn ticks(figure: &Figure, nth: usize, dimension: Dimension) -> Result<Vec<(f64, String)>> {
    let placed = layout::arrange(figure, size(figure), &DEVICE)?.panels.swap_remove(nth);
    let ticks = match dimension {
        Dimension::X => &placed.x_ticks[..],
        Dimension::Y(side) => &placed.y_ticks[side as usize],
        Dimension::Colour => placed.colour_bar.as_ref().map_or(&[][..], |bar| &bar.ticks),
    };
    Ok(ticks.iter().map(|tick| (tick.value, tick.label.clone())).collect())
}

type Conversion = Box<dyn FnOnce(&usvg::Tree) -> Result<Vec<u8>> + Send>;

pub fn render(figure: &Figure, format: Format, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let size = size(figure);
    let mut sheet = layout::arrange(figure, size, &DEVICE)?;
    if format == Format::Eps {
        put_see_through_fills_behind(&mut sheet);
    }
    let text = page::write(figure, &sheet, size, 0)?.framed(size, true);
    let convert: Conversion = match format {
        Format::Svg => return Ok(text.into_bytes()),
        Format::Pdf => Box::new(pdf),
        Format::Eps => Box::new(|tree| Ok(eps::write(tree).into_bytes())),
        Format::Png { dpi } => Box::new(move |tree| raster::png(tree, dpi)),
        Format::Jpeg { dpi, quality } => Box::new(move |tree| raster::jpeg(tree, dpi, quality)),
    };
    warnings.extend(missing_letters(&text));
    interrupt::abandonable(move || convert(&parsed(&text)?))?
}

/// As an SVG element for a larger document, in which `first_id` and the next few numbers are its alone.
pub(super) fn inline(figure: &Figure, first_id: usize) -> Result<String> {
    let size = size(figure);
    Ok(page::write(figure, &layout::arrange(figure, size, &DEVICE)?, size, first_id)?.framed(size, false))
}

/// A PDF of these pages, which have the shape of A4.
pub(super) fn book(
    pages: Vec<Svg>,
    size: (f64, f64),
    title: String,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let pages: Vec<String> = pages.into_iter().map(|page| page.framed(size, true)).collect();
    warnings.extend(pages.iter().find_map(|page| missing_letters(page)));
    interrupt::abandonable(move || book::write(pages.iter().map(|page| parsed(page)), &title))?
}

fn parsed(svg: &str) -> Result<usvg::Tree> {
    let options = usvg::Options { fontdb: font::database().into(), ..usvg::Options::default() };
    usvg::Tree::from_str(svg, &options).map_err(failed)
}

fn pdf(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let page = svg2pdf::PageOptions { dpi: SVG_DPI as f32 };
    svg2pdf::to_pdf(tree, svg2pdf::ConversionOptions::default(), page).map_err(failed)
}

/// For a format without transparency, in which they would hide what was drawn before them.
fn put_see_through_fills_behind(sheet: &mut Sheet) {
    for placed in &mut sheet.panels {
        placed.shapes.sort_by_key(|(plot, shape)| {
            plot.style.opacity == 1.0 || !matches!(shape, Shape::Fills(_) | Shape::Blocks(_))
        });
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::new("fts:chart:render", format!("the chart could not be drawn: {cause}"))
}

fn missing_letters(svg: &str) -> Option<Error> {
    let missing = svg.chars().find(|&c| !c.is_ascii() && !font::has(c))?;
    let message = format!("the built-in font has no '{missing}', so the picture shows a box in its place");
    Some(
        Error::new("fts:chart:missingLetter", message)
            .hint("an SVG file is shown with the reader's own fonts"),
    )
}
