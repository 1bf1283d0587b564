//! The properties of a figure.

use super::super::handle::{Handle, Part};
use super::super::open_figures::{OpenFigures, Place, Window};
use super::slot::{self, Found, found, row, switch};
use crate::base::Result;
use crate::chart::picture;
use crate::value::{Value, Vector};

/// The size in pixels that `'normalized'` units are fractions of.
pub const SCREEN: (f64, f64) = (1920.0, 1080.0);

fn slot<'a>(window: &'a mut Window, name: &str) -> Found<'a> {
    match name {
        "Color" => found(&mut window.figure.background),
        "Visible" => switch(&mut window.is_visible),
        _ => None,
    }
}

/// The pixels in one of the figure's `'Units'`, across and down.
fn unit(figures: &OpenFigures, place: Place) -> (f64, f64) {
    let units = figures.kept.get(&(place.handle.number().to_bits(), "Units")).and_then(Value::as_string);
    match units.unwrap_or_default().to_lowercase().get(..2) {
        Some("no") => SCREEN,
        Some("in") => (96.0, 96.0),
        Some("ce") => (96.0 / 2.54, 96.0 / 2.54),
        Some("po") => (96.0 / 72.0, 96.0 / 72.0),
        _ => (1.0, 1.0),
    }
}

pub fn get(figures: &mut OpenFigures, place: Place, name: &str) -> Option<Value> {
    let unit = unit(figures, place);
    let window = &mut figures.windows[place.window];
    let all_axes = window.figure.axes.iter().rev().map(|axes| Handle { id: axes.id, part: Part::Axes });
    Some(match name {
        "Type" => "figure".into(),
        "Number" => window.number.into(),
        "Colormap" => slot::rows_of(&window.figure.colour_map.clone().unwrap_or_default()),
        "Children" => Handle::column(all_axes),
        "CurrentAxes" => Handle::column(window.current_axes.filter(|_| all_axes.len() > 0)),
        "Position" | "OuterPosition" => {
            let (width, height) = picture::size(&window.figure);
            row(&[0.0, 0.0, width / unit.0, height / unit.1])
        }
        _ => slot(window, name)?.get(),
    })
}

/// Tells whether a figure has such a property to set.
pub fn set(figures: &mut OpenFigures, place: Place, name: &str, value: &Value) -> Result<bool> {
    match name {
        "Position" | "OuterPosition" => {
            let unit = unit(figures, place);
            let pixels = |length: f64| length.round().clamp(200.0, 10_000.0);
            match value.read::<Vector>("'Position'")?.0[..] {
                [_, _, width, height] if width > 0.0 && height > 0.0 => {
                    figures.windows[place.window].figure.size =
                        Some((pixels(width * unit.0), pixels(height * unit.1)));
                }
                _ => return Err(value.is_not("'Position'", "[left bottom width height]")),
            }
        }
        "Colormap" => {
            let (map, figure) = (value.read("'Colormap'")?, figures.figure_mut(place));
            figure.colour_map = Some(map);
            figure.axes.iter_mut().for_each(|axes| axes.colour_map = None);
        }
        "CurrentAxes" => match figures.find_all(value, "'CurrentAxes'")?[..] {
            [axes] if axes.is_axes() && axes.window == place.window => {
                figures.windows[place.window].current_axes = Some(axes.handle)
            }
            _ => return Err(value.is_not("'CurrentAxes'", "the handle of axes in this figure")),
        },
        _ => return slot::fill(slot(&mut figures.windows[place.window], name), name, value),
    }
    Ok(true)
}
