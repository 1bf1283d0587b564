//! Colour maps, their limits, and the bar that is their key.

use super::add::if_wanted;
use super::handle::Part;
use super::input::has_one_before_options;
use super::open_figures::OpenFigures;
use super::properties;
use super::properties::names::{COLOUR_BAR, COMMON};
use super::rulers::read_or_set;
use crate::base::Result;
use crate::chart::{ColourMap, Dimension};
use crate::eval::{Args, Builtin, Interpreter, Outputs, none, one};
use crate::value::{Matrix, Value};

const PLACES: [&str; 8] =
    ["east", "west", "north", "south", "eastoutside", "westoutside", "northoutside", "southoutside"];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("colormap")
        .forms(&["colormap name", "colormap(map)", "colormap(target, map)", "map = colormap", "map = colormap(target)"])
        .help("Read or set the colours of images, heat maps and scattered points.\n\
               map has a row of red, green and blue for each colour, or is the name of a map such as parula, turbo, gray or gainloss, or 'default'.\n\
               It goes to all the axes of the current figure, or to target: a figure, an axes or a heat map.")
        .example("imagesc((1:20)' * (1:30))\ncolormap(hot(16))")
        .run(colormap),
    Builtin::new("colorbar")
        .forms(&["c = colorbar", "c = colorbar(ax, Name, Value)", "colorbar off"])
        .help("Show which value each colour stands for, on the right of the axes.\n\
               c.Label.String, or ylabel(c, txt), labels it. A location is accepted and ignored.")
        .example("imagesc((1:20)' * (1:30))\nc = colorbar;\nc.Label.String = 'Product';")
        .options(COLOUR_BAR)
        .options(COMMON)
        .run(colorbar),
    Builtin::new("clim")
        .forms(&["clim(limits)", "limits = clim", "clim auto", "clim(ax, …)"])
        .help("Read or set the values at the two ends of the colour map.\nlimits is [low high], 'auto' or 'manual'.")
        .example("imagesc([1 0.3; 0.3 1])\nclim([-1 1])")
        .run(|interp, args| read_or_set(interp, args, "CLim", "limits")),
    Builtin::new("caxis")
        .forms(&["caxis(limits)", "limits = caxis", "caxis auto", "caxis(ax, …)"])
        .help("An older name for clim.")
        .example("imagesc([1 0.3; 0.3 1])\ncaxis([-1 1])")
        .run(|interp, args| read_or_set(interp, args, "CLim", "limits")),
];

macro_rules! maps {
    ($($name:literal $help:literal;)*) => {&[$(
        Builtin::new($name)
            .forms(&[concat!("map = ", $name), concat!("map = ", $name, "(n)")])
            .help(concat!("A colour map: ", $help, ".\nIt has n rows of red, green and blue, 256 by default."))
            .example(concat!($name, "(3)"))
            .run(|_, args| map(args, $name))
    ),*]};
}

pub const MAPS: &[Builtin] = maps! {
    "parula" "the default, from violet through teal to yellow, which only resembles MATLAB's";
    "sky" "pale to deep blue, as heat maps have";
    "gainloss" "red through white to green, for returns";
    "viridis" "violet through green to yellow, evenly brighter";
    "magma" "black through purple to cream, evenly brighter";
    "inferno" "black through red to yellow, evenly brighter";
    "plasma" "blue through pink to yellow, evenly brighter";
    "turbo" "a smooth rainbow";
    "jet" "blue through cyan and yellow to red";
    "hsv" "the circle of hues";
    "hot" "black through red and yellow to white";
    "cool" "cyan to magenta";
    "spring" "magenta to yellow";
    "summer" "green to yellow";
    "autumn" "red to yellow";
    "winter" "blue to green";
    "gray" "black to white";
    "bone" "grey with a tinge of blue";
    "copper" "black to copper";
    "pink" "sepia";
    "lines" "the colours that lines take in turn";
};

fn map(args: &mut Args, name: &str) -> Result<Outputs> {
    let rows = args.optional("n")?.unwrap_or(ColourMap::USUAL_ROWS);
    let formula =
        ColourMap::formula(name).ok_or_else(|| Value::from(name).is_not("the name", "a colour map's"))?;
    one(Matrix::from_fn(rows, 3, |row, part| formula(row, rows).0[part])?)
}

fn colormap(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let target = figures.take_handle(args, |place| place.is_figure() || place.is_axes());
    let map = args.peek().is_some().then(|| args.take::<Value>("map")).transpose()?;
    args.finish()?;

    let Some(map) = map else {
        let place = target.or_else(|| figures.current_axes()).unwrap_or_else(|| figures.figure_or_new());
        return one(properties::get(figures, place, "Colormap")?);
    };
    map.read::<ColourMap>("map")?;
    let place = target.unwrap_or_else(|| figures.figure_or_new());
    properties::set(figures, place, "Colormap", &map)?;
    if_wanted(args, properties::get(figures, place, "Colormap")?)
}

fn colorbar(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    args.flag(&["peer"]);
    let given = figures.take_handle(args, |place| place.is_axes() || place.is_colour_bar());
    let words =
        PLACES.iter().chain(&["vert", "horiz", "vertical", "horizontal", "on"]).map(|&word| (word, true));
    let words = Vec::from_iter(words.chain(["off", "hide", "delete"].map(|word| (word, false))));
    let is_shown = match has_one_before_options(args) {
        true => args.choice("the location", &words)?.unwrap_or(true),
        false => true,
    };
    let settings = properties::take_settings(args, COLOUR_BAR)?;

    let place = figures.axes_or_current(given)?.part(Part::Ruler(Dimension::Colour));
    figures.axes_mut(place).has_colour_bar = is_shown;
    properties::apply(figures, place, &settings)?;
    if is_shown { if_wanted(args, place.handle) } else { none() }
}
