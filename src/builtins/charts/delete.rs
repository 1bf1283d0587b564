//! `delete`, which takes graphics handles as well as files.

use super::handle::Part;
use super::open_figures::OpenFigures;
use super::output::show_if_changed;
use super::properties;
use crate::base::{Result, paths};
use crate::chart::Side;
use crate::eval::{Args, Builtin, Interpreter, Outputs, none};
use crate::formats::folder;
use crate::value::Value;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("delete")
        .forms(&["delete file ...", "delete(file, ...)", "delete(h)"])
        .help("Deletes files. A * in a file's name stands for any characters.\nGiven graphics handles, removes those figures, axes or plots.")
        .example("csvwrite('a.csv', [1 2]);\ndelete a.csv")
        .run(delete),
];

fn delete(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    if let [Value::Number(_) | Value::Matrix(_)] = args.remaining() {
        return delete_objects(interp, &args.take("h")?).and_then(|()| none());
    }
    let mut names: Vec<String> = args.take("file")?;
    while args.peek().is_some() {
        names.extend(args.take::<Vec<String>>("file")?);
    }
    for name in names {
        folder::delete(&paths::from_name(&name), &mut interp.warnings)?;
    }
    interp.forget_lookups();
    none()
}

/// Removes figures, axes and plots, and empties captions and legends.
fn delete_objects(interp: &mut Interpreter, handles: &Value) -> Result<()> {
    for handle in interp.state::<OpenFigures>().find_all(handles, "h")?.into_iter().map(|place| place.handle)
    {
        // Each removal moves the others, and may take them with it.
        let Some(place) = interp.state::<OpenFigures>().find(handle.number()) else { continue };
        if place.is_figure() {
            show_if_changed(interp, place.window)?;
        }
        let figures = interp.state::<OpenFigures>();
        match handle.part {
            Part::Figure => figures.close(handle.id),
            Part::Legend => figures.axes_mut(place).has_legend = false,
            _ if place.is_colour_bar() => figures.axes_mut(place).has_colour_bar = false,
            _ if place.is_axes() => _ = figures.figure_mut(place).axes.remove(place.axes),
            _ if place.is_plot() => {
                let axes = figures.axes_mut(place);
                axes.plots.remove(place.plot);
                if axes.plots.iter().all(|plot| plot.side == Side::Left) {
                    axes.join_volume();
                }
            }
            _ => properties::set(figures, place, "String", &"".into())?,
        }
    }
    Ok(())
}
