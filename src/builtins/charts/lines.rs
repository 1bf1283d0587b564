//! `plot` and its relatives: lines, steps, stems and error bars.

use super::add::{Batch, split_sides};
use super::handle::Part;
use super::input::{self, has_data};
use super::open_figures::OpenFigures;
use super::properties;
use super::properties::names::{COMMON, LINE};
use super::tearsheet::plot_backtest;
use super::traces::{Traces, counting_along};
use crate::base::Result;
use crate::chart::{Dimension, Kind, LineSpec, Marker, Paint, Plot, Quantity, Side};
use crate::eval::{Args, Builtin, Interpreter, Opt, OptionList, Outputs, many, none};

use crate::value::{FromValue, Matrix, Value};

const TICK_FORMAT: &[Opt] =
    &[Opt::new("DatetimeTickFormat", "the format of the ticks of an axis of times")
        .alias("DurationTickFormat")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("plot")
        .forms(&[
            "h = plot(ts)",
            "h = plot(ts, linefmt)",
            "h = plot(Y)",
            "h = plot(X, Y, linefmt, …)",
            "h = plot(tbl, xvar, yvar)",
            "h = plot(tbl, yvar)",
            "h = plot(ax, …, Name, Value)",
            "ax = plot(result)",
        ])
        .help("Draw each column as a line.\n\
               A series gets dates, a grid and, without a line format, a legend of its column names. NaN breaks a line.\n\
               A volume among prices gets the right y axis. Returns and drawdowns of a series are shown in percent.\n\
               X and Y may be datetimes, durations or categoricals. A timetable is drawn against its row times.\n\
               Several series are each drawn against their own dates; scatter draws one against another.\n\
               A line format joins a colour (r g b c m y k w), a dash (- -- : -.) and a marker (. o + * x s d ^ v < > p h).\n\
               h has one handle a line.\n\
               The result of a backtest fills the figure: its equity against buying and holding, the drawdown, and for one asset its price with the trades. ax has a handle for each panel.")
        .example("load ibm\nplot(ibm.Close('2008'), 'LineWidth', 2)")
        .options(LINE)
        .options(TICK_FORMAT)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| plot_backtest(interp, args).unwrap_or_else(|| lines(interp, args, |_| {}, [false, false]))),
    Builtin::new("semilogy")
        .forms(&["h = semilogy(…)"])
        .help("Plot on a logarithmic y axis, where equal returns look equal.\n\
               Takes what plot takes. A value of 0 or less breaks the line.")
        .example("load aapl\nsemilogy(aapl.AdjClose)")
        .options(LINE)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| lines(interp, args, |_| {}, [false, true])),
    Builtin::new("semilogx")
        .forms(&["h = semilogx(…)"])
        .help("Plot on a logarithmic x axis.\nTakes what plot takes.")
        .example("semilogx([0.25 1 2 5 10 30], [1.2 1.6 2.1 2.9 3.6 4.2], '-o')")
        .options(LINE)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| lines(interp, args, |_| {}, [true, false])),
    Builtin::new("loglog")
        .forms(&["h = loglog(…)"])
        .help("Plot on two logarithmic axes.\nTakes what plot takes.")
        .example("days = 1:250;\nloglog(days, 0.01 * sqrt(days))")
        .options(LINE)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| lines(interp, args, |_| {}, [true, true])),
    Builtin::new("stairs")
        .forms(&["h = stairs(…)"])
        .help("Plot steps: each value holds until the next.\nTakes what plot takes.")
        .example("stairs([5.25 4.75 4.5 4.25 3 2])")
        .options(LINE)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| lines(interp, args, |plot| plot.kind = Kind::Stairs, [false, false])),
    Builtin::new("stem")
        .forms(&["h = stem(…)", "h = stem(…, 'filled')"])
        .help("Plot each value as a marker on a stem from zero.\nTakes what plot takes.")
        .example("stem(0:5, [1 0.4 0.1 -0.2 0.05 0.02], 'filled')")
        .options(LINE)
        .options(COMMON)
        .reads_text()
        .run(stem),
    Builtin::new("errorbar")
        .forms(&[
            "h = errorbar(Y, err)",
            "h = errorbar(X, Y, err)",
            "h = errorbar(X, Y, below, above)",
            "h = errorbar(…, linefmt, Name, Value)",
        ])
        .help("Plot a line with a vertical bar through each point.\n\
               A bar reaches err to each side of its point, or so far below and above it. These have the size of Y.")
        .example("errorbar(1:4, [3 5 4 6], [0.5 0.4 0.8 0.3], 'o-')")
        .options(LINE)
        .options(COMMON)
        .run(errorbar),
    Builtin::new("line")
        .forms(&["h = line(X, Y)", "h = line(X, Y, Name, Value)"])
        .help("Add a line to what the axes already show, even without hold on.")
        .example("plot([3 5 4 6])\nline(xlim, [4.5 4.5], 'Color', 'r')")
        .options(LINE)
        .options(COMMON)
        .run(line),
    Builtin::new("plotyy")
        .forms(&[
            "[ax, h1, h2] = plotyy(x1, y1, x2, y2)",
            "[ax, h1, h2] = plotyy(ts1, ts2)",
            "[ax, h1, h2] = plotyy(…, f1, f2)",
        ])
        .help("Plot two sets of data against a left and a right y axis.\n\
               f1 and f2 name the commands that draw them, such as 'plot' and 'bar'. ax has a handle for each side.")
        .example("load ibm\nplotyy(ibm.Close('2008'), ibm.Volume('2008'))")
        .run(plotyy),
];

/// `logs` says whether x, and y, are logarithmic.
fn lines(
    interp: &mut Interpreter,
    args: &mut Args,
    make: impl Fn(&mut Plot),
    logs: [bool; 2],
) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let tick_format = take_tick_format(args);
    let mut batch = Batch::default();
    loop {
        let traces = Traces::take(args, false)?;
        batch.push(traces, args.take_if(), &make);
        if !has_data(args) {
            break;
        }
    }
    if let [lone] = args.remaining()
        && lone.is_text()
    {
        return Err(lone
            .is_not("the last argument", LineSpec::EXPECTED)
            .hint("a property needs a value after it"));
    }
    let (place, outputs) = batch.finish(figures, args, given, LINE)?;
    if let Some(format) = tick_format {
        let has_times_on_x =
            figures.axes(place).x.quantity != Quantity::Numbers || figures.axes(place).x.shows_dates();
        properties::set(
            figures,
            place,
            if has_times_on_x { "XTickLabelFormat" } else { "YTickLabelFormat" },
            &format,
        )?;
    }
    for (letter, _) in ['X', 'Y'].into_iter().zip(logs).filter(|(_, is_log)| *is_log) {
        let dimension = figures.dimension(place, letter);
        figures.axes_mut(place)[dimension].is_log = true;
    }
    Ok(outputs)
}

/// The value of an option that is the axis's rather than the line's.
fn take_tick_format(args: &mut Args) -> Option<Value> {
    let is_name = |value: &Value| {
        value.as_string().is_some_and(|word| OptionList::of(TICK_FORMAT).spelt(&word).is_some())
    };
    let at = args.remaining().windows(2).position(|pair| is_name(&pair[0]))?;
    let mut rest = args.rest();
    let format = rest.drain(at..at + 2).next_back();
    args.replace(rest);
    format
}

fn stem(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let face = args.flag(&["filled", "fill"]).map_or(Paint::None, |_| Paint::Auto);
    let make = |plot: &mut Plot| {
        (plot.kind, plot.style.marker, plot.style.marker_face) = (Kind::Stems, Marker::Circle, face)
    };
    lines(interp, args, make, [false, false])
}

fn errorbar(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let has_x = args.remaining().iter().take_while(|value| input::is_data(value)).count() > 2;
    let given_x = has_x.then(|| args.take::<Value>("X")).transpose()?;
    let given_y: Value = args.take("Y")?;
    let y = input::numbers(&given_y, "Y")?;
    let given_x = given_x.unwrap_or_else(|| counting_along(&y).into());
    let x = input::places(&given_x, "X")?;
    let take_lengths = |args: &mut Args, name: &str| {
        let value: Value = args.take(name)?;
        match input::numbers(&value, name)? {
            lengths if lengths.rows_cols() == y.rows_cols() => Ok(lengths),
            lengths if lengths.is_vector() && y.is_vector() && lengths.len() == y.len() => Ok(lengths),
            _ => Err(value.is_not(name, &format!("{}x{}, as Y is", y.rows(), y.cols()))),
        }
    };
    let below = take_lengths(args, "err")?;
    let above = if has_data(args) { take_lengths(args, "above")? } else { below.clone() };
    let [traces, below, above] = [&y, &below, &above].map(|values| Traces::of_arrays(&x, values));
    let mut kinds =
        below?.all.into_iter().zip(above?.all).map(|(below, above)| Kind::ErrorBars([below.y, above.y]));
    let mut batch = Batch::default();
    batch.push(traces?, args.take_if(), |plot| plot.kind = kinds.next().unwrap_or(Kind::Line));
    Ok(batch.measured(&given_x, &given_y).finish(figures, args, given, LINE)?.1)
}

fn line(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let unit = Matrix::column(vec![0.0, 1.0]);
    let traces = if has_data(args) { Traces::take(args, false)? } else { Traces::of_arrays(&unit, &unit)? };
    let mut batch = Batch { is_overlay: true, ..Batch::default() };
    batch.push(traces, Some(LineSpec::default()), |_| {});
    Ok(batch.finish(figures, args, given, LINE)?.1)
}

fn plotyy(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given = interp.state::<OpenFigures>().take_axes(args);
    let mut take_data = |names: [&str; 2]| match args.take::<Value>(names[0])? {
        series @ Value::Series(_) => Ok(vec![series]),
        x => {
            let y = args.take(names[1])?;
            Traces::of_arrays(&input::places(&x, names[0])?, &input::numbers(&y, names[1])?)
                .map(|_| vec![x, y])
        }
    };
    let (left, right) = (take_data(["x1", "y1"])?, take_data(["x2", "y2"])?);
    let first = args.optional("f1")?.unwrap_or_else(|| Value::from("plot"));
    let second = args.optional("f2")?.unwrap_or_else(|| first.clone());
    args.finish()?;

    let place = interp.state::<OpenFigures>().axes_or_current(given)?.part(Part::Axes);
    interp.state::<OpenFigures>().select(place);
    let left = interp.call(&first, left, 1)?;
    let figures = interp.state::<OpenFigures>();
    let place = figures.axes_or_current(None)?;
    let axes = figures.axes_mut(place);
    split_sides(axes);
    (axes.is_twin, axes.side) = (true, Side::Left);
    axes[Dimension::Y(Side::Right)].has_grid = false;
    let sides = [place.part(Part::Axes), place.part(Part::RightAxes)];
    figures.select(sides[1]);
    let right = interp.call(&second, right, 1);
    let figures = interp.state::<OpenFigures>();
    figures.find(sides[0].handle.number()).into_iter().for_each(|axes| figures.select(axes));
    let both = Matrix::row(sides.map(|side| side.handle.number()).to_vec());
    let outputs = [both.into()].into_iter().chain(left).chain(right?);
    if args.wanted() == 0 { none() } else { many(outputs) }
}
