//! `scatter`.

use super::add::Batch;
use super::input::{self, has_data, take_numbers};
use super::open_figures::OpenFigures;
use super::properties::names::{COMMON, LINE};
use super::traces::Traces;
use crate::base::{Result, bail};
use crate::chart::{Colour, Dash, Kind, LineSpec, Marker, Paint, Spots};
use crate::eval::{Args, Builtin, Interpreter, Outputs};
use crate::value::{FromValue, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("scatter")
        .forms(&[
            "h = scatter(x, y)",
            "h = scatter(x, y, area, colour)",
            "h = scatter(tbl, xvar, yvar)",
            "h = scatter(…, marker, 'filled', Name, Value)",
        ])
        .help("Draw a marker at each point.\n\
               x and y may be one-column series with the same dates. area is in square points, for all or for each.\n\
               colour is one colour, a row of three for each point, or a number for each, shown in the colour map.\n\
               A point whose area is NaN is left out, and one whose colour is NaN is grey.")
        .example("load ibm\nload msft\nscatter(ibm.Close('2008'), msft.Close('2008'), 12, 'filled')")
        .options(LINE)
        .options(COMMON)
        .run(scatter),
];

/// `x, y` as data; two series are paired by date.
fn take_points(args: &mut Args) -> Result<Traces> {
    match args.remaining() {
        [Value::Series(x), Value::Series(y), ..] if !x.index().is_same(y.index()) => bail!(
            "fts:chart:dates",
            "the two series must have the same dates in the same order; merge lines them up"
        ),
        [Value::Series(_), Value::Series(_), ..] => {}
        [Value::Series(_), y, ..] if y.numel() > 1 && y.as_string().is_none() => {}
        _ => return Traces::take(args, false),
    }
    Traces::of_arrays(&take_numbers(args, "x")?, &take_numbers(args, "y")?)
}

fn scatter(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let face = args.flag(&["filled", "fill"]).map_or(Paint::None, |_| Paint::Auto);
    let holds_fractions =
        |at| matches!(args.remaining().get(at), Some(Value::Series(own)) if own.holds_fractions());
    let paired = matches!(args.remaining(), [Value::Series(_), Value::Series(_), ..])
        .then(|| [0, 1].map(holds_fractions));
    let traces = take_points(args)?;
    let count = traces.all.first().map_or(0, |trace| trace.x.len());
    let (mut spots, mut spec, mut size) = (Spots::default(), LineSpec::default(), 5.0);
    if has_data(args) {
        let value: Value = args.take("area")?;
        let areas = input::numbers(&value, "area")?;
        match areas[..] {
            [] => {}
            _ if ![1, count].contains(&areas.len()) || areas.iter().any(|&area| area < 0.0) => {
                return Err(value.is_not("area", "a positive number, or one for each point"));
            }
            [area] => size = area.sqrt(),
            _ => spots.areas = Some(areas.data().clone()),
        }
    }
    if has_data(args) {
        let value: Value = args.take("colour")?;
        spec.colour = Colour::from_value(&value).filter(|_| value.rows_cols() == (1, 3));
        if spec.colour.is_none() && !value.is_empty() {
            colour_each(&mut spots, &value, count)?;
        }
    }
    while let Some(more) = args.take_if().map(LineSpec::of_colour).or_else(|| args.take_if()) {
        spec =
            LineSpec { colour: more.colour.or(spec.colour), marker: more.marker.or(spec.marker), dash: None };
    }
    let mut batch = Batch::default();
    batch.push(traces, Some(spec), |plot| {
        plot.kind = Kind::Scatter(spots.clone());
        (plot.style.dash, plot.style.marker, plot.style.marker_size, plot.style.marker_face) =
            (Dash::None, Marker::Circle, size, face);
    });
    batch.fractions = paired.unwrap_or(batch.fractions);
    Ok(batch.finish(figures, args, given, LINE)?.1)
}

fn colour_each(spots: &mut Spots, value: &Value, count: usize) -> Result<()> {
    let numbers = input::numbers(value, "colour")?;
    if numbers.rows_cols() == (count, 3) && numbers.iter().all(|part| (0.0..=1.0).contains(part)) {
        spots.colours =
            Some((0..count).map(|row| Colour([0, 1, 2].map(|col| *numbers.at(row, col)))).collect());
    } else if numbers.len() == count {
        spots.levels = Some(numbers.data().clone());
    } else {
        return Err(
            value.is_not("colour", "one colour, a row of three for each point, or a number for each point")
        );
    }
    Ok(())
}
