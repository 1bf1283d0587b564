//! The properties of a heat map, whose handle is that of its axes.

use std::rc::Rc;

use super::super::heat::{Heat, Method, Scaling, Source};
use super::super::input::numbers;
use super::slot::{self, Found, Word, found, switch};
use crate::base::{Error, Result};
use crate::chart::{Axes, TickFormat};
use crate::eval::choose;
use crate::value::{Array, Value};

/// The axes' own name for a property, where they have it too.
pub fn name_on_axes(name: &'static str) -> &'static str {
    if name == "ColorLimits" { "CLim" } else { name }
}

fn slot<'a>(heat: &'a mut Heat, axes: &'a mut Axes, name: &str) -> Found<'a> {
    match name {
        "Title" => found(&mut axes.title.lines),
        "XLabel" => found(&mut axes.x.label.lines),
        "YLabel" => found(&mut axes.left().label.lines),
        "ColorbarVisible" => switch(&mut axes.has_colour_bar),
        "ColorScaling" => found(Word(&mut heat.scaling, &Scaling::NAMES)),
        "GridVisible" => switch(&mut heat.has_grid),
        "CellLabelFormat" => found(&mut heat.format),
        "CellLabelColor" => found(&mut heat.text_colour),
        "MissingDataColor" => found(&mut heat.missing_colour),
        "MissingDataLabel" => found(&mut heat.missing_label),
        _ => None,
    }
}

/// For a property of the columns or of the rows, which of them, and its name without the letter.
fn of_side(name: &str) -> Option<(usize, &str)> {
    Some((usize::from(name.starts_with('Y')), name.strip_prefix(['X', 'Y'])?))
}

/// `None` leaves the property to the axes.
pub fn get(heat: &mut Heat, axes: &mut Axes, name: &str) -> Result<Option<Value>> {
    let variables = heat.source.as_ref().map(Source::names).transpose()?.unwrap_or_default();
    Ok(Some(match (name, of_side(name)) {
        ("Type", _) => "heatmap".into(),
        ("ColorData", _) => heat.data.clone().into(),
        ("ColorDisplayData", _) => heat.shown(false)?.into(),
        ("CellLabelFormat", _) if heat.format.is_empty() => "%0.4g".into(),
        ("SourceTable", _) => {
            heat.source.as_ref().map_or_else(Value::empty, |own| Value::Table(own.table.clone()))
        }
        ("ColorMethod", _) => heat.source.as_ref().map_or(Method::None, Source::method).name().into(),
        ("ColorVariable", _) => variables[2].as_str().into(),
        (_, Some((side, "Variable"))) => variables[side].as_str().into(),
        (_, Some((side, "Data"))) => Value::string_column(&heat.names[side].all),
        (_, Some((side, "DisplayData"))) => {
            Value::string_column(heat.names[side].shown.iter().map(|own| &own.name))
        }
        (_, Some((side, "DisplayLabels"))) => {
            Value::string_column(heat.names[side].shown.iter().map(|own| &own.label))
        }
        (_, Some((side, "Limits"))) => {
            let drawn = heat.names[side].drawn();
            Array::row([0, drawn.len() - 1].map(|at| Value::from(drawn[at].name.as_str())).to_vec()).into()
        }
        _ => return Ok(slot(heat, axes, name).map(|slot| slot.get())),
    }))
}

/// Tells whether it is a property that says how a table's rows are grouped.
pub fn set_on_source(source: &mut Source, name: &str, value: &Value) -> Result<bool> {
    match (name, of_side(name)) {
        ("SourceTable", _) => source.table = value.read::<Rc<_>>("'SourceTable'")?,
        ("ColorMethod", _) => source.method = Some(choose(value, "'ColorMethod'", &Method::NAMES)?),
        ("ColorVariable", _) => source.colour = Some(value.clone()).filter(|value| !value.is_empty()),
        (_, Some((side, "Variable"))) => source.keys[side] = value.clone(),
        _ => return Ok(false),
    }
    Ok(true)
}

/// Gives the axes the captions of a source, but for those that a script has changed from the `old` ones.
pub fn caption(axes: &mut Axes, old: [String; 3], new: [String; 3]) {
    for (nth, (old, new)) in old.into_iter().zip(new).enumerate() {
        let lines = match nth {
            0 => &mut axes.title.lines,
            1 => &mut axes.x.label.lines,
            _ => &mut axes.left().label.lines,
        };
        if lines.concat() == old {
            *lines = vec![new];
        }
    }
}

fn needs(name: &str, what: &str) -> Error {
    Error::new("fts:chart:property", format!("'{name}' can be set only on a heat map of {what}"))
}

/// Tells whether the property is the heat map's own. It is then to be drawn again.
pub fn set(heat: &mut Heat, axes: &mut Axes, name: &str, value: &Value) -> Result<bool> {
    if let Some(mut source) = heat.source.clone() {
        let old = source.captions()?;
        if set_on_source(&mut source, name, value)? {
            caption(axes, old, source.captions()?);
            let Heat { source, data, names, .. } = Heat::of_source(source)?;
            for (own, new) in heat.names.iter_mut().zip(names).filter(|(own, new)| own.all != new.all) {
                *own = new;
            }
            (heat.source, heat.data) = (source, data);
            return Ok(true);
        }
    }

    let quoted = format!("'{name}'");
    match (name, of_side(name)) {
        ("SourceTable" | "ColorMethod" | "ColorVariable", _) | (_, Some((_, "Variable"))) => {
            return Err(needs(name, "a table's xvar and yvar"));
        }
        ("ColorData" | "XData" | "YData", _) if heat.source.is_some() => return Err(needs(name, "a matrix")),
        ("ColorData", _) => heat.set_data(numbers(value, &quoted)?)?,
        (_, Some((side, "Data"))) => heat.names[side].rename(value, &quoted)?,
        (_, Some((side, "DisplayData"))) => heat.names[side].show(value, &quoted)?,
        (_, Some((side, "DisplayLabels"))) => heat.names[side].label(value, &quoted)?,
        (_, Some((side, "Limits"))) => heat.names[side].limit(value, &quoted)?,
        _ if !slot::fill(slot(heat, axes, name), name, value)? => return Ok(false),
        // The colours no longer stand for returns.
        ("ColorScaling", _) if heat.are_fractions && heat.scaling != Scaling::Whole => {
            (axes.colours.limits, axes.colours.format) = ([None; 2], TickFormat::Plain);
        }
        _ => {}
    }
    Ok(true)
}
