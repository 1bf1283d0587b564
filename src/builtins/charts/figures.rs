//! Opening, choosing, clearing and closing figures.

use super::add::if_wanted;
use super::handle::Handle;
use super::input::has_data;
use super::open_figures::{OpenFigures, Place};
use super::output::show_if_changed;
use super::properties;
use super::properties::names::{COMMON, FIGURE};
use crate::base::Result;
use crate::eval::{Args, Builtin, Interpreter, Outputs, none, one};
use crate::value::{Positive, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("figure")
        .forms(&["fig = figure", "fig = figure(n)", "fig = figure(Name, Value)"])
        .help("Open a new figure, or make figure n the current one.\n\
               A figure with 'Visible', 'off' is not drawn on the terminal.")
        .example("figure('Position', [0 0 800 400])\nplot([3 5 4 6])")
        .options(FIGURE)
        .options(COMMON)
        .run(figure),
    Builtin::new("gcf")
        .forms(&["fig = gcf"])
        .help("The handle of the current figure, which is opened if there is none.")
        .example("plot([3 5 4 6])\nsaveas(gcf, 'chart.svg')")
        .run(|interp, _| one(interp.state::<OpenFigures>().figure_or_new().handle)),
    Builtin::new("clf")
        .forms(&["clf", "clf(fig)"])
        .help("Empty a figure.\nWhat it showed is first drawn on the terminal, if it has not been yet.")
        .example("plot([3 5 4 6])\nclf")
        .run(clf),
    Builtin::new("close")
        .forms(&["close", "close(fig)", "close all"])
        .help("Close the current figure, the given ones or all.\nEach is first drawn on the terminal, if it has not been yet.")
        .example("figure; figure\nclose all")
        .run(close),
    Builtin::new("ishandle")
        .forms(&["tf = ishandle(h)"])
        .help("Whether each number is the handle of a figure, or of something in one.")
        .example("h = plot([3 5 4 6]);\nclose\nishandle(h)")
        .takes_nd()
        .run(is_live),
    Builtin::new("isgraphics")
        .forms(&["tf = isgraphics(h)"])
        .help("A newer name for ishandle.")
        .example("isgraphics(gcf)")
        .takes_nd()
        .run(is_live),
];

fn is_live(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (value, figures): (Value, _) = (args.take("h")?, interp.state::<OpenFigures>());
    match value.as_numbers().filter(|_| value.class() == "double") {
        Some(numbers) => one(numbers.map(|&number| figures.find(number).is_some())),
        None => one(false),
    }
}

fn figure(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let number = has_data(args).then(|| args.take("n").map(|Positive(number)| number)).transpose()?;
    if let Some(large) = number.filter(|&number| number > Handle::LARGEST_ID) {
        return Err(Value::from(large).is_not("n", &format!("at most {}", Handle::LARGEST_ID)));
    }
    let settings = properties::take_settings(args, FIGURE)?;
    let figures = interp.state::<OpenFigures>();
    let place = figures.open(number);
    properties::apply(figures, place, &settings)?;
    if_wanted(args, place.handle)
}

/// The figures that the next argument names, if there is one.
fn take_figures(figures: &OpenFigures, args: &mut Args) -> Result<Option<Vec<Place>>> {
    let Some(handles) = args.take_if::<Value>() else { return Ok(None) };
    let places = figures.find_all(&handles, "fig")?;
    if places.iter().all(|place| place.is_figure()) {
        Ok(Some(places))
    } else {
        Err(handles.is_not("fig", "the handle of a figure"))
    }
}

fn clf(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    args.flag(&["reset"]);
    let figures = interp.state::<OpenFigures>();
    let given = take_figures(figures, args)?;
    args.finish()?;
    for place in given.unwrap_or_else(|| vec![figures.figure_or_new()]) {
        show_if_changed(interp, place.window)?;
        let figures = interp.state::<OpenFigures>();
        let window = &mut figures.windows[place.window];
        (window.figure.axes, window.figure.title, window.figure.colour_map, window.tiles) =
            Default::default();
        figures.forget_the_gone();
    }
    none()
}

fn close(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    while args.flag(&["force", "hidden"]).is_some() {}
    let closes_all = args.flag(&["all"]).is_some();
    let figures = interp.state::<OpenFigures>();
    let windows: Vec<usize> = match take_figures(figures, args)? {
        _ if closes_all => (0..figures.windows.len()).collect(),
        given => given
            .unwrap_or_else(|| figures.current_figure().into_iter().collect())
            .iter()
            .map(|place| place.window)
            .collect(),
    };
    args.finish()?;
    let numbers: Vec<usize> = windows.iter().map(|&at| figures.windows[at].number).collect();
    windows.into_iter().try_for_each(|at| show_if_changed(interp, at))?;
    numbers.into_iter().for_each(|number| interp.state::<OpenFigures>().close(number));
    none()
}
