//! The properties of axes, and of their rulers, captions and legend.

use super::super::handle::{Handle, Part};
use super::super::input::{Lines, is_nothing, places};
use super::super::open_figures::{OpenFigures, Place};
use super::super::quantities::{from_axis, on_axis};
use super::slot::{self, Found, Word, found, optional_colour, row, switch};
use super::tick_format;
use crate::base::Result;
use crate::chart::{
    Axes, Colour, Corner, DateLabels, Dimension, Figure, Rect, Side, TickFormat, name_plots, panels, picture,
};
use crate::value::{Array, Positive, Value, Vector};

/// MATLAB's `'Position'` for axes that fill a figure: left, bottom, width and height.
const FULL: [f64; 4] = [0.13, 0.11, 0.775, 0.815];

#[rustfmt::skip]
const LOCATIONS: &[(&str, Option<Corner>)] = &[
    ("best", None),
    ("northwest", Some(Corner(0.0, 0.0))), ("north", Some(Corner(0.5, 0.0))), ("northeast", Some(Corner(1.0, 0.0))),
    ("west", Some(Corner(0.0, 0.5))), ("east", Some(Corner(1.0, 0.5))),
    ("southwest", Some(Corner(0.0, 1.0))), ("south", Some(Corner(0.5, 1.0))), ("southeast", Some(Corner(1.0, 1.0))),
    ("nw", Some(Corner(0.0, 0.0))), ("ne", Some(Corner(1.0, 0.0))),
    ("sw", Some(Corner(0.0, 1.0))), ("se", Some(Corner(1.0, 1.0))),
    ("none", None),
];

/// The cell for a `'Position'`. Labels go inside a cell, so it is the larger by the usual margins.
pub fn cell_of(position: &Value) -> Result<Rect> {
    match position.read::<Vector>("'Position'")?.0[..] {
        [left, bottom, width, height]
            if [left, bottom, width, height].iter().all(|x| x.abs() <= 10.0)
                && width.min(height) >= 0.005 =>
        {
            let (left, bottom) = ((left - FULL[0]) / FULL[2], 1.0 - (bottom - FULL[1]) / FULL[3]);
            Ok(Rect { left, bottom, right: left + width / FULL[2], top: bottom - height / FULL[3] })
        }
        _ => Err(position.is_not("'Position'", "[left bottom width height], in fractions of the figure")),
    }
}

fn position_of(cell: Rect) -> Value {
    row(&[
        FULL[0] + cell.left * FULL[2],
        FULL[1] + (1.0 - cell.bottom) * FULL[3],
        cell.width() * FULL[2],
        cell.height() * FULL[3],
    ])
}

/// `[low high]`, where an infinite limit follows the data.
pub fn limits(value: &Value, name: &str) -> Result<[Option<f64>; 2]> {
    match places(value, name)?[..] {
        [low, high] if low < high => Ok([low, high].map(|limit| limit.is_finite().then_some(limit))),
        _ => Err(value.is_not(name, "two increasing numbers, [low high]")),
    }
}

/// For a property of one axis, which axis and the name without its letter: `XLim` and a ruler's `Limits` are `Lim`.
fn of_axis<'n>(figures: &OpenFigures, place: Place, name: &'n str) -> Option<(Dimension, &'n str)> {
    const RULER_NAMES: [(&str, &str); 6] = [
        ("Limits", "Lim"),
        ("LimitsMode", "LimMode"),
        ("TickValues", "Tick"),
        ("Ticks", "Tick"),
        ("TickLabels", "TickLabel"),
        ("Direction", "Dir"),
    ];
    match (place.handle.part, name.chars().next()?) {
        (Part::Ruler(_), _) if matches!(name, "Type" | "Visible") => None,
        _ if place.is_axes() && name == "ColorScale" => Some((Dimension::Colour, "Scale")),
        _ if place.is_axes() && name.starts_with("CLim") => Some((Dimension::Colour, &name[1..])),
        (Part::Ruler(dimension), _) => {
            Some((dimension, RULER_NAMES.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1)))
        }
        (_, letter @ ('X' | 'Y')) if place.is_axes() && !name.ends_with("Location") => {
            Some((figures.dimension(place, letter), &name[1..]))
        }
        _ => None,
    }
}

fn slot<'a>(figure: &'a mut Figure, place: Place, axis: Option<(Dimension, &str)>, name: &str) -> Found<'a> {
    if place.handle.part == Part::Heading {
        return slot::of_caption(&mut figure.title, name);
    }
    let axes = &mut figure.axes[place.axes];
    match (place.handle.part, axis, name) {
        (_, Some((dimension, "Scale")), _) => {
            found(Word(&mut axes[dimension].is_log, &[("linear", false), ("log", true)]))
        }
        (_, Some((dimension, "Dir")), _) => {
            found(Word(&mut axes[dimension].is_reversed, &[("normal", false), ("reverse", true)]))
        }
        (_, Some((dimension, "Grid")), _) => switch(&mut axes[dimension].has_grid),
        (_, Some((dimension, "Color")), _) => optional_colour(&mut axes[dimension].colour),
        (Part::Title, ..) => slot::of_caption(&mut axes.title, name),
        (Part::Label(dimension), ..) => slot::of_caption(&mut axes[dimension].label, name),
        (Part::Legend, _, "Location") => found(Word(&mut axes.legend_corner, LOCATIONS)),
        (Part::Legend, _, "Visible") => switch(&mut axes.has_legend),
        (Part::Ruler(Dimension::Colour), _, "Visible") => switch(&mut axes.has_colour_bar),
        (Part::Legend | Part::Ruler(_), ..) => None,
        (.., "Color") => found(&mut axes.background),
        (.., "Box") => switch(&mut axes.is_boxed),
        (.., "Visible") => switch(&mut axes.shows_rulers),
        (.., "NextPlot") => {
            found(Word(&mut axes.is_held, &[("replace", false), ("add", true), ("replacechildren", false)]))
        }
        (.., "YAxisLocation") => found(Word(&mut axes.side, &[("left", Side::Left), ("right", Side::Right)])),
        _ => None,
    }
}

fn shown_limits(figures: &OpenFigures, place: Place, dimension: Dimension) -> Result<[f64; 2]> {
    let all = panels(figures.figure(place))?;
    let scale = all[place.axes].scale(dimension);
    Ok([scale.low, scale.high])
}

fn shown_ticks(figures: &OpenFigures, place: Place, dimension: Dimension) -> Result<(Vec<f64>, Vec<String>)> {
    let (values, labels) = picture::ticks(figures.figure(place), place.axes, dimension)?.into_iter().unzip();
    let axis = &figures.axes(place)[dimension];
    Ok((axis.ticks.clone().unwrap_or(values), axis.tick_labels.clone().unwrap_or(labels)))
}

pub fn get(figures: &mut OpenFigures, place: Place, name: &str) -> Result<Option<Value>> {
    let axis = of_axis(figures, place, name);
    let mode = |is_manual: bool| Value::from(if is_manual { "manual" } else { "auto" });
    let part = |part: Part| Value::from(place.part(part).handle);
    Ok(Some(match (axis, place.handle.part, name) {
        (Some((dimension, "Lim")), ..) => from_axis(
            row(&shown_limits(figures, place, dimension)?),
            &figures.axes(place)[dimension].quantity,
        )?,
        (Some((dimension, "Tick")), ..) => from_axis(
            row(&shown_ticks(figures, place, dimension)?.0),
            &figures.axes(place)[dimension].quantity,
        )?,
        (Some((dimension, "TickLabel")), ..) => {
            Value::string_column(shown_ticks(figures, place, dimension)?.1)
        }
        (Some((dimension, "TickLabelFormat")), ..) => match &figures.axes(place)[dimension].format {
            TickFormat::Numbers(format) => tick_format::pattern_of(format).into(),
            TickFormat::Percent => "fraction".into(),
            TickFormat::Plain | TickFormat::Dates(None) => "auto".into(),
            TickFormat::Dates(Some(DateLabels::Datetime(format))) => format.pattern().into(),
            TickFormat::Durations(format) => format.pattern().into(),
            TickFormat::Dates(Some(DateLabels::Serial(_))) => return Ok(None),
        },
        (Some((dimension, "LimMode")), ..) => mode(figures.axes(place)[dimension].limits != [None; 2]),
        (Some((dimension, "TickMode")), ..) => mode(figures.axes(place)[dimension].ticks.is_some()),
        (Some((dimension, "TickLabelMode")), ..) => {
            mode(figures.axes(place)[dimension].tick_labels.is_some())
        }
        (Some((dimension, "Label")), ..) => part(Part::Label(dimension)),
        (Some((Dimension::Y(_), "Axis")), Part::Axes, _)
            if figures.axes(place).has_two_sides && !figures.axes(place).is_twin =>
        {
            Handle::column(
                [Side::Left, Side::Right].map(|side| place.part(Part::Ruler(Dimension::Y(side))).handle),
            )
        }
        (Some((dimension, "Axis")), ..) => part(Part::Ruler(dimension)),
        (_, Part::Ruler(Dimension::Colour), "Location") => "eastoutside".into(),
        (_, Part::Legend, "Type") => "legend".into(),
        (_, Part::Ruler(Dimension::Colour), "Type") => "colorbar".into(),
        (_, Part::Ruler(_), "Type") => "numericruler".into(),
        (.., "Type") => (if place.is_axes() { "axes" } else { "text" }).into(),
        (_, Part::Legend, "String") => Array::row(
            figures
                .axes(place)
                .legend_entries()
                .into_iter()
                .map(|entry| Value::from(entry.1))
                .collect::<Vec<_>>(),
        )
        .into(),
        (.., "Colormap") => {
            let own = figures.axes(place).colour_map.as_ref().or(figures.figure(place).colour_map.as_ref());
            slot::rows_of(&own.cloned().unwrap_or_default())
        }
        (.., "Title") => part(Part::Title),
        (.., "Legend") => part(Part::Legend),
        (.., "Children") => Handle::column(
            figures.axes(place).plots.iter().rev().map(|plot| Handle { id: plot.id, part: Part::Plot }),
        ),
        (.., "ColorOrderIndex") => (figures.axes(place).colours_used + 1).into(),
        (.., "Position" | "OuterPosition") if place.is_axes() => position_of(figures.axes(place).cell),
        _ => {
            return Ok(
                slot(&mut figures.windows[place.window].figure, place, axis, name).map(|slot| slot.get())
            );
        }
    }))
}

/// Tells whether the object has such a property to set.
pub fn set(figures: &mut OpenFigures, place: Place, name: &str, value: &Value) -> Result<bool> {
    let (axis, quoted) = (of_axis(figures, place, name), format!("'{name}'"));
    let is_outside =
        || value.as_string().is_some_and(|location| location.to_lowercase().ends_with("outside"));
    match (axis, place.handle.part, name) {
        (_, Part::Ruler(Dimension::Colour), "Limits") => return Ok(false),
        (_, Part::Ruler(Dimension::Colour), "Location") => {}
        (.., "Colormap") => figures.axes_mut(place).colour_map = Some(value.read(&quoted)?),
        (Some((dimension, short)), ..)
            if set_on_axis(figures, place, (dimension, short), value, &quoted)? => {}
        (_, Part::Legend, "String") => {
            _ = name_plots(figures.axes_mut(place), None, &value.read::<Lines>(&quoted)?.0)
        }
        (_, Part::Legend, "Location") if is_outside() => figures.axes_mut(place).legend_corner = None,
        (.., "Position" | "OuterPosition") if place.is_axes() => {
            figures.axes_mut(place).cell = cell_of(value)?
        }
        (.., "ColorOrderIndex") => {
            figures.axes_unseen(place).colours_used =
                (value.read::<Positive>(&quoted)?.0 - 1) % Colour::ORDER.len()
        }
        _ => {
            let is_set = slot::fill(slot(figures.figure_mut(place), place, axis, name), name, value)?;
            if name == "YAxisLocation" && is_set {
                let axes = figures.axes_mut(place);
                if axes.side == Side::Right {
                    axes.join_volume();
                }
                axes.move_to_own_side();
            }
            return Ok(is_set);
        }
    }
    Ok(true)
}

fn set_on_axis(
    figures: &mut OpenFigures,
    place: Place,
    (dimension, name): (Dimension, &str),
    value: &Value,
    quoted: &str,
) -> Result<bool> {
    let mut is_manual = true;
    if name.ends_with("Mode") {
        slot::Slot::set(&mut Word(&mut is_manual, &[("auto", false), ("manual", true)]), value, quoted)?;
    }
    let mut axis = figures.axes(place)[dimension].clone();
    match name {
        // Scripts blank the x ticks of `plotyy`'s second axes, which here are the first one's too.
        "Tick" | "TickLabel"
            if (place.handle.part, dimension) == (Part::RightAxes, Dimension::X) && is_nothing(value) => {}
        "Lim" => axis.limits = limits(&on_axis(value, &axis.quantity, quoted)?, quoted)?,
        "LimMode" => {
            axis.limits = shown_limits(figures, place, dimension)?.map(|limit| is_manual.then_some(limit))
        }
        "Tick" => {
            let ticks = places(&on_axis(value, &axis.quantity, quoted)?, quoted)?;
            if !ticks.is_sorted_by(|a, b| a < b) {
                return Err(value.is_not(quoted, "increasing numbers"));
            }
            axis.ticks = Some(ticks.to_vec());
        }
        "TickMode" => axis.ticks = Some(shown_ticks(figures, place, dimension)?.0).filter(|_| is_manual),
        "TickLabel" if is_nothing(value) => axis.tick_labels = Some(Vec::new()),
        "TickLabel" => {
            let Lines(lines) = value.read(quoted)?;
            // One string may hold all the labels, parted by bars.
            let labels =
                if let [all] = &lines[..] { all.split('|').map(String::from).collect() } else { lines };
            (axis.ticks, axis.tick_labels) = (Some(shown_ticks(figures, place, dimension)?.0), Some(labels));
        }
        "TickLabelMode" => {
            axis.tick_labels = Some(shown_ticks(figures, place, dimension)?.1).filter(|_| is_manual)
        }
        "TickLabelFormat" => axis.format = tick_format::read(value, quoted, &axis)?,
        _ => return Ok(false),
    }
    let link = |axes: &Axes| if dimension == Dimension::X { axes.x_link } else { axes.y_link };
    let own_link =
        link(figures.axes(place)).filter(|_| name.starts_with("Lim") && dimension != Dimension::Colour);
    for axes in
        figures.figure_mut(place).axes.iter_mut().filter(|axes| own_link.is_some() && link(axes) == own_link)
    {
        axes[dimension].limits = axis.limits;
    }
    figures.axes_mut(place)[dimension] = axis;
    Ok(true)
}
