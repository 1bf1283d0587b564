//! Bars, areas and filled polygons.

use super::add::Batch;
use super::input::{has_data, numbers};
use super::open_figures::OpenFigures;
use super::properties::names::{AREA, BARS, COMMON, POLYGON};
use super::traces::{Trace, Traces, are_dates, counting};
use crate::base::{Result, Shared};
use crate::chart::{Bars, Colour, Kind, LineSpec};
use crate::eval::{Args, Builtin, Interpreter, Outputs};
use crate::value::{Matrix, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("bar")
        .forms(&[
            "h = bar(ts)",
            "h = bar(Y)",
            "h = bar(x, Y)",
            "h = bar(names, Y)",
            "h = bar(…, width, 'stacked', colour, Name, Value)",
        ])
        .help("Draw each value as a bar.\n\
               The columns of Y stand side by side, or on one another with 'stacked'. width is a share of the room \
               for each bar, 0.8 by default. names is a cell or string array of labels.")
        .example("load ibm\nbar(ibm.Volume('2008-10'))")
        .options(BARS)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| bar(interp, args, false)),
    Builtin::new("barh")
        .forms(&["h = barh(Y)", "h = barh(x, Y)", "h = barh(names, Y)"])
        .help("Draw each value as a horizontal bar.\nTakes what bar takes.")
        .example("barh({'Bonds', 'Shares', 'Cash'}, [35 55 10])")
        .options(BARS)
        .options(COMMON)
        .reads_text()
        .run(|interp, args| bar(interp, args, true)),
    Builtin::new("area")
        .forms(&["h = area(ts)", "h = area(Y)", "h = area(x, Y)", "h = area(…, base, Name, Value)"])
        .help("Fill the area between a line and a base line, 0 by default.\nThe columns of Y are stacked.")
        .example("load ibm\nprice = fts2mtx(ibm.AdjClose);\narea(ibm.dates, price ./ cummax(price) - 1)")
        .options(AREA)
        .options(COMMON)
        .reads_text()
        .run(area),
    Builtin::new("fill")
        .forms(&["h = fill(X, Y, colour)", "h = fill(X, Y, colour, …, Name, Value)"])
        .help("Draw a filled polygon for each column of corners.")
        .example("fill([1 2 3 3 2 1], [1 2 2 4 4 2], 'b', 'FaceAlpha', 0.2)")
        .options(POLYGON)
        .options(COMMON)
        .run(|interp, args| polygons(interp, args, false)),
    Builtin::new("patch")
        .forms(&["h = patch(X, Y, colour)", "h = patch(X, Y, colour, Name, Value)"])
        .help("Add a filled polygon to what the axes already show, even without hold on.")
        .example("plot([3 5 4 6])\npatch([2 3 3 2], [3 3 6 6], 'k', 'FaceAlpha', 0.1, 'EdgeColor', 'none')")
        .options(POLYGON)
        .options(COMMON)
        .run(|interp, args| polygons(interp, args, true)),
];

/// What each trace stands on. With `by_sign`, negative values make a stack of their own.
fn stack(traces: &[Trace], by_sign: bool) -> Vec<Option<Shared<f64>>> {
    let mut totals = vec![[0.0; 2]; traces.first().map_or(0, |trace| trace.y.len())];
    let mut below = |trace: &Trace| -> Shared<f64> {
        let start = |(&y, total): (&f64, &mut [f64; 2])| {
            let total = &mut total[usize::from(by_sign && y < 0.0)];
            std::mem::replace(total, if y.is_finite() { *total + y } else { *total })
        };
        trace.y.iter().zip(&mut totals).map(start).collect()
    };
    traces.iter().enumerate().map(|(i, trace)| Some(below(trace)).filter(|_| i > 0)).collect()
}

/// `names, Y`, where the names are a cell or string array.
fn take_named(args: &mut Args) -> Result<Option<(Vec<String>, Traces)>> {
    let Some(Value::Cell(_) | Value::Strings(_)) = args.peek() else { return Ok(None) };
    let names: Vec<String> = args.take("names")?;
    let traces = Traces::of_arrays(&Matrix::column(counting(names.len())), &numbers(&args.take("Y")?, "Y")?)?;
    Ok(Some((names, traces)))
}

fn bar(interp: &mut Interpreter, args: &mut Args, is_horizontal: bool) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let layout = args.flag(&["grouped", "group", "stacked", "stack", "hist"]).unwrap_or("grouped");
    let (names, traces) = match take_named(args)? {
        Some((names, traces)) => (Some(names), traces),
        None => (None, Traces::take(args, true)?),
    };
    let width = match has_data(args).then(|| args.take::<Value>("width")).transpose()? {
        Some(width) => width
            .as_number()
            .filter(|x| *x > 0.0 && x.is_finite())
            .ok_or_else(|| width.is_not("width", "a positive number"))?,
        None if layout == "hist" => 1.0,
        None => Bars::default().width,
    };
    let spec = args.take_if::<Colour>().map(LineSpec::of_colour);
    let (count, is_stacked, has_dates) = (traces.all.len(), layout.starts_with("stack"), traces.has_dates);
    let mut belows =
        if is_stacked { stack(&traces.all, true) } else { vec![None; count] }.into_iter().enumerate();
    let mut batch = Batch::default();
    batch.push(traces, spec, |plot| {
        let (nth, below) = belows.next().unwrap_or_default();
        let group = if is_stacked { (0, 1) } else { (nth, count) };
        plot.kind = Kind::Bars(Bars { below, width, group, is_horizontal, ..Bars::default() });
    });
    batch.has_dates &= !is_horizontal;
    let (place, outputs) = batch.finish(figures, args, given, BARS)?;
    let dimension = figures.dimension(place, if is_horizontal { 'Y' } else { 'X' });
    let axis = &mut figures.axes_mut(place)[dimension];
    if let Some(names) = names {
        (axis.ticks, axis.tick_labels, axis.is_tight) =
            (Some(counting(names.len()).into_vec()), Some(names), true);
    } else if is_horizontal && has_dates {
        axis.show_dates();
    }
    Ok(outputs)
}

fn area(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let traces = Traces::take(args, true)?;
    let base = if has_data(args) { args.take("base")? } else { 0.0 };
    let mut belows = stack(&traces.all, false).into_iter();
    let mut batch = Batch::default();
    batch.push(traces, None, |plot| {
        plot.kind = Kind::Area { base, below: belows.next().flatten() };
        plot.style.opacity = 0.55;
    });
    Ok(batch.finish(figures, args, given, AREA)?.1)
}

fn polygons(interp: &mut Interpreter, args: &mut Args, is_overlay: bool) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let mut batch = Batch { is_overlay, ..Batch::default() };
    loop {
        let traces = Traces::of_values(&args.take("X")?, &args.take("Y")?)?;
        // A band runs along its dates and back.
        batch.has_dates |= traces.all.first().is_some_and(|trace| are_dates(&trace.x[..trace.x.len() / 2]));
        let spec = LineSpec::of_colour(args.take("colour")?);
        batch.push(traces, Some(spec), |plot| plot.kind = Kind::Polygon);
        if !has_data(args) {
            return Ok(batch.finish(figures, args, given, POLYGON)?.1);
        }
    }
}
