//! The limits, ticks and tick labels of the x and y axes.

use super::input::{date_format, numbers, places};
use super::open_figures::{OpenFigures, Place};
use super::properties;
use super::properties::names::AXES;
use crate::base::Result;
use crate::calendar::{DateFormat, Timestamp};
use crate::chart::{DateLabels, TickFormat, picture};
use crate::eval::{Args, Builtin, Interpreter, Outputs, none, one};
use crate::value::{Matrix, Value};

/// The x and the y form of a command that reads or sets one property of an axis.
macro_rules! both_axes {
    ($($x:literal $y:literal $property:literal $argument:literal, $help:literal, $example:literal;)*) => {
        [$(both_axes!($x 'X' $property $argument $help $example), both_axes!($y 'Y' $property $argument $help $example)),*]
    };
    ($name:literal $letter:literal $property:literal $argument:literal $help:literal $example:literal) => {
        Builtin::new($name)
            .forms(&[concat!($name, "(", $argument, ")"), concat!($argument, " = ", $name), concat!($name, "(ax, …)")])
            .help(concat!($letter, " axis: ", $help))
            .example(concat!("plot(1:5, [2 4 3 5 1])\n", $name, $example))
            .run(|interp, args| read_or_set(interp, args, concat!($letter, $property), $argument))
    };
}

pub const PAIRS: &[Builtin] = &both_axes! {
    "xlim" "ylim" "Lim" "limits",
        "read or set the limits.\nlimits is [low high] as numbers, datetimes or durations, two dates in a cell or string array, 'auto', 'tight' or 'manual'. An infinite limit follows the data.",
        "([0 6])";
    "xticks" "yticks" "Tick" "values",
        "read or set where the ticks are.\n'auto' goes back to automatic ticks. Where labels would touch, only every so many ticks are drawn.",
        "([1 3 5])";
    "xticklabels" "yticklabels" "TickLabel" "labels",
        "read or set the ticks' labels.\nSetting them fixes the ticks where they are. {} hides the labels, and 'auto' brings them back.",
        "({'a', 'b', 'c', 'd', 'e'})";
    "xtickformat" "ytickformat" "TickLabelFormat" "format",
        "set how the ticks' numbers are written.\nformat is 'usd', 'eur', 'gbp', 'jpy', 'percentage', 'fraction' (which writes 0.05 as 5%), 'auto', or a pattern such as '%.1f%%' or '$%,.0f'.\nOn an axis of datetimes or durations, it is a Format of theirs, such as 'MMM yyyy'.",
        "('%.2f')";
    "xtickangle" "ytickangle" "TickLabelRotation" "degrees",
        "accepted and ignored, since tick labels never overlap and are never turned.",
        "(45)";
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("axis")
        .forms(&["axis([xmin xmax ymin ymax])", "limits = axis", "axis tight", "axis auto", "axis(ax, …)"])
        .help("Read or set the limits of both axes.\n\
               tight fits them to the data, auto rounds them outwards, and manual keeps them as they are. off and on \
               hide and show the axis lines; ij and xy turn the y axis over and back. equal, square, image, fill and \
               normal are accepted and leave the shape alone.")
        .example("plot([3 5 4 6])\naxis([0 5 0 10])")
        .run(axis),
    Builtin::new("datetick")
        .forms(&[
            "datetick",
            "datetick(axis, dateform)",
            "datetick(…, 'keeplimits', 'keepticks')",
            "datetick(ax, …)",
        ])
        .help("Label an axis, 'x' by default, with dates.\n\
               dateform is a datestr format or its number; without one, the labels suit the span of time. The limits \
               are always kept.")
        .example("load ibm\nplot(ibm.Close('2008'))\ndatetick('x', 'mmm yy')")
        .run(|interp, args| date_axis(interp, args, false)),
    Builtin::new("dateaxis")
        .forms(&["dateaxis(axis, dateform)", "dateaxis(axis, dateform, startdate)"])
        .help("Label an axis with dates, as datetick does.\nWith startdate, the axis counts days and its lower limit is that date.")
        .example("plot(0:3, [3 5 4 6])\ndateaxis('x', 6, '2008-03-03')")
        .run(|interp, args| date_axis(interp, args, true)),
];

pub fn read_or_set(
    interp: &mut Interpreter,
    args: &mut Args,
    property: &'static str,
    argument: &str,
) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let value = args.peek().is_some().then(|| args.take::<Value>(argument)).transpose()?;
    args.finish()?;
    let place = figures.axes_or_current(given)?;
    let Some(value) = value else { return one(properties::get(figures, place, property)?) };
    let mode = format!("{property}Mode");
    match value.as_string().as_deref() {
        Some("mode") => return one(properties::get(figures, place, &mode)?),
        Some("auto" | "manual") if properties::is_known(&mode, AXES) => {
            properties::set(figures, place, &mode, &value)?
        }
        Some(word @ ("tight" | "padded" | "tickaligned")) if matches!(property, "XLim" | "YLim") => {
            fit(figures, place, &property[..1], word == "tight")?
        }
        _ => properties::set(figures, place, property, &value)?,
    }
    none()
}

/// Lets the limits of the axes with these letters follow the data.
fn fit(figures: &mut OpenFigures, place: Place, letters: &str, is_tight: bool) -> Result<()> {
    for letter in letters.chars() {
        properties::set(figures, place, &format!("{letter}LimMode"), &"auto".into())?;
        let dimension = figures.dimension(place, letter);
        figures.axes_mut(place)[dimension].is_tight = is_tight;
    }
    Ok(())
}

fn axis(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let (values, place) = (args.rest(), figures.axes_or_current(given)?);
    if values.is_empty() {
        let [x, y] = ["XLim", "YLim"].map(|name| numbers(&properties::get(figures, place, name)?, name));
        return one(Matrix::row([&x?[..], &y?[..]].concat()));
    }
    for value in values {
        let mut set = |name: &str, to: Value| properties::set(figures, place, name, &to);
        match (value.as_string().map(|word| word.to_lowercase()).as_deref(), value.as_vector().as_deref()) {
            (_, Some(limits @ [_, _, _, _])) => {
                let [x, y] = [&limits[..2], &limits[2..]].map(|pair| Value::from(Matrix::row(pair.to_vec())));
                properties::limits(&y, "'YLim'")?;
                set("XLim", x).and_then(|()| set("YLim", y))?;
            }
            (Some("manual"), _) => {
                set("XLimMode", "manual".into()).and_then(|()| set("YLimMode", "manual".into()))?
            }
            (Some(state @ ("on" | "off")), _) => set("Visible", state.into())?,
            (Some("ij"), _) => set("YDir", "reverse".into())?,
            (Some("xy"), _) => set("YDir", "normal".into())?,
            (Some("tight"), _) => fit(figures, place, "XY", true)?,
            (Some("auto" | "padded" | "tickaligned" | "auto xy"), _) => fit(figures, place, "XY", false)?,
            (Some("auto x"), _) => fit(figures, place, "X", false)?,
            (Some("auto y"), _) => fit(figures, place, "Y", false)?,
            (Some("equal" | "square" | "image" | "fill" | "normal"), _) => {}
            _ => {
                return Err(value.is_not(
                    "the argument",
                    "[xmin xmax ymin ymax], 'tight', 'auto', 'manual', 'on', 'off', 'ij' or 'xy'",
                ));
            }
        }
    }
    none()
}

fn date_axis(interp: &mut Interpreter, args: &mut Args, takes_start: bool) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    args.flag(&["keeplimits"]);
    let keeps_ticks = args.flag(&["keepticks"]).is_some();
    let letter = if args.flag(&["x", "y"]) == Some("y") { 'Y' } else { 'X' };
    let format = args.optional("dateform")?.map_or(Ok(None), |value| date_format(&value))?;
    let start = if takes_start { args.optional::<Value>("startdate")? } else { None };
    let start = start.map(|start| {
        places(&start, "startdate")?.first().copied().ok_or_else(|| start.is_not("startdate", "a date"))
    });
    let start = start.transpose()?;
    args.finish()?;

    let place = figures.axes_or_current(given)?;
    let dimension = figures.dimension(place, letter);
    if let Some(start) = start {
        let low = numbers(&properties::get(figures, place, &format!("{letter}Lim"))?, "the limits")?[0];
        let ticks = picture::ticks(figures.figure(place), place.axes, dimension)?;
        let days: Vec<f64> =
            ticks.iter().map(|tick| tick.0).filter(|tick| (tick - low).fract() == 0.0).collect();
        let format = format.unwrap_or_else(|| DateFormat::new("dd-mmm-yyyy"));
        let labels = days
            .iter()
            .map(|day| Ok(format.format(Timestamp::from_serial(start + day - low)?)))
            .collect::<Result<_>>()?;
        let axis = &mut figures.axes_mut(place)[dimension];
        (axis.ticks, axis.tick_labels) = (Some(days), Some(labels));
        return none();
    }
    let axis = &mut figures.axes_mut(place)[dimension];
    (axis.format, axis.tick_labels) = (TickFormat::Dates(format.map(DateLabels::Serial)), None);
    axis.ticks.take_if(|_| !keeps_ticks);
    none()
}
