//! Titles, axis labels, and the grid and the box around a plot.

use super::add::if_wanted;
use super::handle::Part;
use super::input::{Lines, has_one_before_options};
use super::open_figures::OpenFigures;
use super::properties;
use super::properties::names::{CAPTION, COMMON};
use crate::base::Result;
use crate::eval::{Args, Builtin, Interpreter, Outputs, none};
use crate::value::{FromValue, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("title")
        .forms(&["h = title(txt)", "h = title(txt, subtitle)", "h = title(ax, txt, Name, Value)"])
        .help(
            "Write a title above the axes.\n\
               A cell or string array gives several lines. The text is shown as it is: there is no TeX markup.",
        )
        .example("plot([3 5 4 6])\ntitle('Profit & loss')")
        .options(CAPTION)
        .options(COMMON)
        .run(|interp, args| caption(interp, args, None)),
    Builtin::new("xlabel")
        .forms(&["h = xlabel(txt)", "h = xlabel(ax, txt, Name, Value)"])
        .help("Label the x axis.")
        .example("plot([1 2 5 10], [1.6 2.1 2.9 3.6])\nxlabel('Years to maturity')")
        .options(CAPTION)
        .options(COMMON)
        .run(|interp, args| caption(interp, args, Some('X'))),
    Builtin::new("ylabel")
        .forms(&["h = ylabel(txt)", "h = ylabel(ax, txt, Name, Value)"])
        .help("Label the y axis.")
        .example("plot([1 2 5 10], [1.6 2.1 2.9 3.6])\nylabel('Yield, %')")
        .options(CAPTION)
        .options(COMMON)
        .run(|interp, args| caption(interp, args, Some('Y'))),
    Builtin::new("sgtitle")
        .forms(&["h = sgtitle(txt)", "h = sgtitle(fig, txt, Name, Value)"])
        .help("Write a title above all the panels of a figure.")
        .example("subplot(1, 2, 1); plot([3 5 4])\nsubplot(1, 2, 2); bar([2 -1])\nsgtitle('Two views')")
        .options(CAPTION)
        .options(COMMON)
        .run(heading),
    Builtin::new("suptitle")
        .forms(&["h = suptitle(txt)"])
        .help("An older name for sgtitle.")
        .example("plot([3 5 4])\nsuptitle('One view')")
        .options(CAPTION)
        .options(COMMON)
        .run(heading),
    Builtin::new("grid")
        .forms(&["grid on", "grid off", "grid", "grid(ax, …)"])
        .help("Show or hide the grid lines; alone, switch to the other.\ngrid minor is taken as grid on.")
        .example("plot([3 5 4 6])\ngrid on")
        .run(|interp, args| {
            let figures = interp.state::<OpenFigures>();
            let (place, state) =
                figures.take_switch(args, &[("on", true), ("off", false), ("minor", true)])?;
            if let Some((heat, _)) = figures.heatmap(place) {
                let is_on = state.unwrap_or(!heat.has_grid);
                return properties::set(figures, place, "GridVisible", &is_on.into()).and_then(|()| none());
            }
            let axes = figures.axes_mut(place);
            axes.set_grid(state.unwrap_or(!axes.x.has_grid));
            none()
        }),
    Builtin::new("box")
        .forms(&["box on", "box off", "box", "box(ax, …)"])
        .help("Show or hide the top and right of the frame in a saved chart; alone, switch to the other.")
        .example("plot([3 5 4 6])\nbox off")
        .run(|interp, args| {
            let figures = interp.state::<OpenFigures>();
            let (place, state) = figures.take_switch(args, &[("on", true), ("off", false)])?;
            let axes = figures.axes_mut(place);
            axes.is_boxed = state.unwrap_or(!axes.is_boxed);
            none()
        }),
];

/// The text, with any subtitle as further lines, and then the name-value pairs.
fn take_caption(args: &mut Args) -> Result<Vec<properties::Setting>> {
    let mut text: Value = args.take("txt")?;
    let Lines(mut lines) = text.read("txt")?;
    if let Some(Lines(more)) =
        args.peek().filter(|_| has_one_before_options(args)).and_then(Lines::from_value)
    {
        args.take::<Value>("subtitle")?;
        lines.extend(more);
        text = Value::string_column(lines);
    }
    Ok([vec![("String", text)], properties::take_settings(args, CAPTION)?].concat())
}

/// The label of the axis of that letter, or else the title.
fn caption(interp: &mut Interpreter, args: &mut Args, letter: Option<char>) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_handle(args, |place| place.is_axes() || place.is_colour_bar());
    let settings = take_caption(args)?;
    let axes = figures.axes_or_current(given)?;
    // A colour bar has one caption.
    let letter = letter.or(axes.is_colour_bar().then_some('C'));
    let place = axes.part(letter.map_or(Part::Title, |letter| Part::Label(figures.dimension(axes, letter))));
    properties::apply(figures, place, &settings)?;
    if_wanted(args, place.handle)
}

fn heading(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given =
        (args.remaining().len() > 1).then(|| figures.take_handle(args, |place| place.is_figure())).flatten();
    let settings = take_caption(args)?;
    let place = given.unwrap_or_else(|| figures.figure_or_new()).part(Part::Heading);
    properties::apply(figures, place, &settings)?;
    if_wanted(args, place.handle)
}
