//! `get`, `set` and `h.Name`: the properties of figures and of what is in them.

mod axes;
mod figure;
pub mod heatmap;
pub mod names;
mod plot;
mod settings;
mod slot;
mod tick_format;

pub use axes::{cell_of, limits};
pub use plot::set_on_plot;
pub use settings::{Setting, is_known, read, take_settings};

use super::handle::{Handle, Part};
use super::open_figures::{OpenFigures, Place};
use super::quantities::{from_axis, on_axis};
use crate::base::{Error, Result};
use crate::chart::{Dimension, Kind, Quantity};
use crate::eval::{Args, Builtin, Interpreter, OptionList, Outputs, none, one};
use crate::value::{Array, Matrix, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("get")
        .forms(&["value = get(h, Name)", "value = h.Name"])
        .help(
            "Read a property of a figure, an axes, a plot, a text or a legend.\n\
               The name may be in any letter case, and cut short. Several handles give a cell array.",
        )
        .example("h = plot([3 5 4 6], 'r');\nget(h, 'Color')")
        .run(get_builtin),
    Builtin::new("set")
        .forms(&["set(h, Name, Value, …)", "set(h, s)", "h.Name = Value"])
        .help(
            "Change properties of figures, axes, plots, texts or legends.\n\
               Some that only concern looks, such as 'FontName', are accepted and change nothing.",
        )
        .example("h = plot([3 5 4 6]);\nset(h, 'Color', [0 0.5 0], 'LineWidth', 2)\nh.Marker = 'o';")
        .takes_nd()
        .run(set_builtin),
];

/// `h.Name`; `None` where the number is no live handle.
pub fn get_property(interp: &mut Interpreter, handle: f64, name: &str) -> Option<Result<Value>> {
    let figures = interp.state::<OpenFigures>();
    figures.find(handle).map(|place| get(figures, place, name))
}

/// `h.Name = value`; `None` where the number is no live handle.
pub fn set_property(interp: &mut Interpreter, handle: f64, name: &str, value: &Value) -> Option<Result<()>> {
    let figures = interp.state::<OpenFigures>();
    figures.find(handle).map(|place| set(figures, place, name, value))
}

pub fn apply(figures: &mut OpenFigures, place: Place, settings: &[Setting]) -> Result<()> {
    settings.iter().try_for_each(|(name, value)| set(figures, place, name, value))
}

/// Remembers a property that changes nothing, so that `get` gives it back.
pub fn keep(figures: &mut OpenFigures, handle: Handle, name: &'static str, value: &Value) {
    if names::is_only_kept(name) {
        let word = value.as_string().filter(|_| name != "UserData");
        figures
            .kept
            .insert((handle.number().to_bits(), name), word.map_or_else(|| value.clone(), Value::from));
    }
}

fn lacks(name: &str) -> Error {
    Error::new(
        "fts:chart:property",
        format!("this object has no property '{name}' that can be used in that way"),
    )
}

fn names_at(figures: &mut OpenFigures, place: Place) -> OptionList<'static> {
    let own = names::of(place.handle.part);
    if figures.heatmap(place).is_some() {
        OptionList::of(names::HEATMAP).and(own)
    } else {
        OptionList::of(own)
    }
}

/// Tells whether the axes hold a heat map that has this property of its own.
fn set_on_heatmap(figures: &mut OpenFigures, place: Place, name: &str, value: &Value) -> Result<bool> {
    let Some((heat, axes)) = figures.heatmap(place) else { return Ok(false) };
    let (mut changed, mut drawn) = (heat.clone(), axes.clone());
    if !heatmap::set(&mut changed, &mut drawn, name, value)? {
        return Ok(false);
    }
    changed.draw(&mut drawn, axes.plots[0].id)?;
    *heat = changed;
    *figures.axes_mut(place) = drawn;
    Ok(true)
}

pub fn get(figures: &mut OpenFigures, place: Place, name: &str) -> Result<Value> {
    let name = heatmap::name_on_axes(settings::resolve(name, names_at(figures, place))?);
    if let Some((heat, axes)) = figures.heatmap(place)
        && let Some(own) = heatmap::get(heat, axes, name)?
    {
        return Ok(own);
    }
    let own = match place.handle.part {
        _ if name == "Parent" => Some(parent(figures, place)),
        Part::Figure => figure::get(figures, place, name),
        Part::Plot | Part::FallingBodies | Part::Wicks => {
            let own = plot::get(figures.plot(place), place.handle.part, name);
            own.map(|own| from_axis(own, &quantity_of_data(figures, place, name))).transpose()?
        }
        _ => axes::get(figures, place, name)?,
    };
    let kept =
        || figures.kept.get(&(place.handle.number().to_bits(), name)).cloned().unwrap_or_else(Value::empty);
    own.or_else(|| names::is_only_kept(name).then(kept)).ok_or_else(|| lacks(name))
}

pub fn set(figures: &mut OpenFigures, place: Place, name: &str, value: &Value) -> Result<()> {
    let name = heatmap::name_on_axes(settings::resolve(name, names_at(figures, place))?);
    let is_own = match place.handle.part {
        _ if set_on_heatmap(figures, place, name, value)? => true,
        Part::Figure => figure::set(figures, place, name, value)?,
        Part::Plot | Part::FallingBodies | Part::Wicks => {
            let value = match quantity_of_data(figures, place, name) {
                Quantity::Numbers => value.clone(),
                quantity => on_axis(value, &quantity, name)?,
            };
            set_on_plot(&mut figures.axes_mut(place).plots[place.plot], place.handle.part, name, &value)
                .map(|()| true)?
        }
        _ => axes::set(figures, place, name, value)?,
    };
    keep(figures, place.handle, name, value);
    // `ax.Title.String = …` ends by storing the title's handle where it came from.
    let is_same_handle = |figures: &mut OpenFigures| matches!((get(figures, place, name), value), (Ok(Value::Number(old)), Value::Number(new)) if old == *new);
    if is_own || names::is_only_kept(name) || is_same_handle(figures) { Ok(()) } else { Err(lacks(name)) }
}

/// What the numbers of a plot's property stand for.
fn quantity_of_data(figures: &OpenFigures, place: Place, name: &str) -> Quantity {
    let plot = figures.plot(place);
    let is_along_x = match (name, &plot.kind) {
        ("XData" | "BinEdges", _) => !plot.is_horizontal(),
        ("YData", _) => plot.is_horizontal(),
        ("Value", Kind::Rule { is_vertical, .. }) => *is_vertical,
        _ => return Quantity::Numbers,
    };
    figures.axes(place)[if is_along_x { Dimension::X } else { Dimension::Y(plot.side) }].quantity.clone()
}

fn parent(figures: &OpenFigures, place: Place) -> Value {
    match place.handle.part {
        Part::Figure => 0.0.into(),
        Part::Heading | Part::Axes | Part::RightAxes | Part::Legend | Part::Ruler(Dimension::Colour) => {
            figures.windows[place.window].number.into()
        }
        _ => figures.axes_of(place).handle.into(),
    }
}

/// Handle 0 is the screen, whose defaults old scripts set.
fn take_root(args: &mut Args) -> bool {
    matches!(args.peek(), Some(Value::Number(0.0))) && args.take_if::<f64>().is_some()
}

fn get_builtin(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    if take_root(args) {
        return one(match settings::resolve(&args.take::<String>("Name")?, OptionList::of(names::ROOT))? {
            "ScreenSize" => Matrix::row(vec![1.0, 1.0, figure::SCREEN.0, figure::SCREEN.1]).into(),
            "CurrentFigure" => Handle::column(figures.current_figure().map(|place| place.handle)),
            "Children" => figures.figure_handles(),
            other => return Err(lacks(other)),
        });
    }
    let places = figures.find_all(&args.take("h")?, "h")?;
    let name: String = args.take("Name")?;
    let mut values: Vec<Value> =
        places.into_iter().map(|place| get(figures, place, &name)).collect::<Result<_>>()?;
    if values.len() == 1 { one(values.remove(0)) } else { one(Array::column(values)) }
}

fn set_builtin(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    if take_root(args) {
        while let Some(name) = args.optional::<String>("Name")? {
            let value: Value = args.take("Value")?;
            match name.to_lowercase().as_str() {
                "defaultfigurevisible" => figures.hides_new_figures = !slot::is_on(&value, &name)?,
                "currentfigure" => figures
                    .find_all(&value, &name)?
                    .iter()
                    .for_each(|place| _ = figures.open(Some(figures.windows[place.window].number))),
                default if default.starts_with("default") || default == "units" => {}
                _ => return Err(lacks(&name)),
            }
        }
        return none();
    }
    let places = figures.find_all(&args.take("h")?, "h")?;
    let given = args.rest();
    for place in places {
        let settings = read(&given, names_at(figures, place))?;
        apply(figures, place, settings.all())?;
    }
    none()
}
