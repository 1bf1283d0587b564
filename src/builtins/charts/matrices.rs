//! `heatmap` and `imagesc`, which draw a matrix as colours.

use super::add::{Batch, if_wanted};
use super::heat::{Heat, Source};
use super::input::{has_data, is_data, numbers, places};
use super::open_figures::{OpenFigures, Place};
use super::properties::names::{AXES, COMMON, HEATMAP, IMAGE};
use super::properties::{self, Setting, heatmap};
use super::traces::are_dates;
use crate::base::{Result, Shared};
use crate::chart::{Axes, Cells, Colour, ColourMap, Dimension, Kind, Plot, Rect, Style};
use crate::eval::{Args, Builtin, Interpreter, OptionList, Outputs};
use crate::value::{Table, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("heatmap")
        .forms(&[
            "h = heatmap(cdata)",
            "h = heatmap(xvalues, yvalues, cdata)",
            "h = heatmap(tbl)",
            "h = heatmap(tbl, xvar, yvar, 'ColorVariable', cvar)",
            "h = heatmap(…, Name, Value)",
        ])
        .help("Draw a matrix or a table as coloured cells, with their names and values.\n\
               With xvar and yvar, a cell holds the rows that have its two values: their count, or the mean of 'ColorVariable'. That is how to show a sweep.\n\
               A table or a series alone is drawn as it lies; the result of returngrid in percent, from red to green.\n\
               Values are written where they fit. The options are also properties, as in h.Title = 'Sharpe'.")
        .example("heatmap({'Bonds', 'Shares'}, [2007 2008], [0.07 0.05; 0.05 -0.37], 'Title', 'Returns')")
        .options(HEATMAP)
        .options(COMMON)
        .run(heatmap),
    Builtin::new("imagesc")
        .forms(&["h = imagesc(C)", "h = imagesc(x, y, C)", "h = imagesc(…, Name, Value)", "h = imagesc(…, clims)"])
        .help("Draw a matrix as an image, with its first row at the top.\n\
               The colour map spans the values, or clims, [low high]. NaN is left blank.\n\
               The first and the last of x and of y are the centres of the outer cells; the others lie evenly between.\n\
               Cells too small to see are averaged, and the chart says so.")
        .example("imagesc((1:20)' * (1:30))\ncolorbar")
        .options(IMAGE)
        .options(COMMON)
        .run(imagesc),
];

/// Takes the data. The settings that say how to group a table are used up.
fn take_heat(args: &mut Args) -> Result<(Heat, Vec<Setting>)> {
    let settings = |args: &mut Args| -> Result<Vec<Setting>> {
        Ok(properties::read(&args.rest(), OptionList::of(HEATMAP).and(AXES))?.all().to_vec())
    };
    let first: Value = args.take("cdata")?;
    let table = match &first {
        Value::Series(series) => Table::of_series(&series.ascending())?.into(),
        Value::Table(table) => table.clone(),
        _ if args
            .remaining()
            .get(1)
            .is_some_and(|cdata| is_data(cdata) && !names_option(&args.remaining()[0])) =>
        {
            let (down, mut heat) =
                (args.take("yvalues")?, Heat::of_matrix(numbers(&args.take("cdata")?, "cdata")?)?);
            heat.names[0].rename(&first, "xvalues")?;
            heat.names[1].rename(&down, "yvalues")?;
            return Ok((heat, settings(args)?));
        }
        _ => return Ok((Heat::of_matrix(numbers(&first, "cdata")?)?, settings(args)?)),
    };

    let is_variable = |next: &Value| table.pick(next).is_ok() || is_data(next) || !names_option(next);
    if !args.peek().is_some_and(|next| !matches!(next, Value::Struct(_)) && is_variable(next)) {
        let mut heat = Heat::of_table(&table)?;
        heat.are_fractions |= matches!(&first, Value::Series(series) if series.holds_fractions());
        return Ok((heat, settings(args)?));
    }
    let mut source =
        Source { table, keys: [args.take("xvar")?, args.take("yvar")?], colour: None, method: None };
    let mut others: Vec<Setting> = Vec::new();
    for (name, value) in settings(args)? {
        if !heatmap::set_on_source(&mut source, name, &value)? {
            others.push((name, value));
        }
    }
    Ok((Heat::of_source(source)?, others))
}

fn names_option(value: &Value) -> bool {
    value.as_string().is_some_and(|word| {
        properties::is_known(&word, HEATMAP)
            || properties::is_known(&word, AXES)
            || word.len() > 3 && OptionList::of(HEATMAP).find(&word).is_some()
    })
}

fn heatmap(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let is_parent =
        matches!(args.remaining(), [_, data, ..] if is_data(data) && !is_scalar_grid(args.remaining()));
    let mut parent =
        is_parent.then(|| figures.take_handle(args, |own| own.is_figure() || own.is_axes())).flatten();
    let (mut heat, mut settings) = take_heat(args)?;
    for (_, given) in settings.extract_if(.., |(name, _)| *name == "Parent") {
        parent = figures.find_all(&given, "'Parent'")?.pop();
    }

    let mut axes = Axes::new(0, Rect::WHOLE);
    (axes.colour_map, axes.has_colour_bar, axes.is_boxed) = (Some(ColourMap::sky()), true, false);
    if heat.are_fractions {
        // A year's return would leave all its months pale.
        let is_grid = heat.names[0].all.last().is_some_and(|name| name == "Year");
        axes.colour_as_returns(&heat.data[..heat.data.len() - if is_grid { heat.data.rows() } else { 0 }]);
    }
    if let Some(source) = &heat.source {
        heatmap::caption(&mut axes, Default::default(), source.captions()?);
    }
    let mut left: Vec<Setting> = Vec::new();
    for (name, value) in settings {
        if !heatmap::set(&mut heat, &mut axes, name, &value)? {
            left.push((name, value));
        }
    }

    if let Some(figure) = parent.filter(|parent| !parent.is_axes()) {
        figures.open(Some(figures.windows[figure.window].number));
    }
    let place = figures.axes_or_current(parent.filter(|parent| parent.is_axes()))?;
    let (old, id) = (figures.axes(place).clone(), figures.new_id());
    heat.draw(&mut axes, id)?;
    (axes.id, axes.cell) = (old.id, old.cell);
    *figures.axes_mut(place) = axes;
    figures.remember_heatmap(id, heat);
    properties::apply(figures, place, &left).inspect_err(|_| *figures.axes_mut(place) = old)?;
    if parent.is_none() {
        figures.give_way(place);
    }
    if_wanted(args, place.handle)
}

/// `heatmap(1, 1, 5)` has one column named 1, and is not meant for figure 1.
fn is_scalar_grid(arguments: &[Value]) -> bool {
    let count = arguments.iter().take_while(|value| is_data(value)).count();
    count == 3 && arguments[1].as_table().is_none()
}

/// The centres of the first and the last of `count` cells.
fn centres(given: Option<&Value>, count: usize, name: &str) -> Result<Shared<f64>> {
    let Some(given) = given.filter(|given| !given.is_empty()) else {
        return Ok(vec![1.0, count as f64].into());
    };
    match places(given, name)?[..] {
        [only] if only.is_finite() => Ok(vec![only, only + (count - 1) as f64].into()),
        [first, .., last] if (last - first).is_finite() => Ok(vec![first, last].into()),
        _ => Err(given.is_not(name, "finite numbers or times")),
    }
}

fn imagesc(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let has_places = args.remaining().iter().take_while(|value| is_data(value)).count() > 2;
    let mut named = |name| has_places.then(|| args.take::<Value>(name)).transpose();
    let (mut x, mut y) = (named("x")?, named("y")?);
    let mut data = has_data(args).then(|| args.take::<Value>("C")).transpose()?;

    let mut rest = args.rest();
    let limits = match rest.first() {
        Some(first) if is_data(first) => Some(rest.remove(0)),
        _ if rest.last().is_some_and(is_data) && rest.len() % 2 == 1 => rest.pop(),
        _ => None,
    };
    let limits = limits.map(|limits| properties::limits(&limits, "clims")).transpose()?;
    args.replace(rest);
    let mut settings = properties::take_settings(args, IMAGE)?;
    for (name, slot) in [("XData", &mut x), ("YData", &mut y), ("CData", &mut data)] {
        settings.extract_if(.., |setting| setting.0 == name).for_each(|setting| *slot = Some(setting.1));
    }

    let data = numbers(&data.map_or_else(|| args.take("C"), Ok)?, "C")?;
    let mut batch = Batch { settings, ..Batch::default() };
    if !data.is_empty() {
        let (across, down) = (centres(x.as_ref(), data.cols(), "x")?, centres(y.as_ref(), data.rows(), "y")?);
        batch.has_dates = are_dates(&across);
        let kind = Kind::Cells(Cells::new(data.data().clone(), data.rows()));
        batch.plots.push((Plot::new(kind, across, down, Style::new(Colour::INK)), false));
    }
    let [x, y] = [x, y].map(|given| given.unwrap_or_else(Value::empty));
    let (place, outputs) = batch.measured(&x, &y).finish(figures, args, given, IMAGE)?;
    arrange_for_image(figures, place, limits);
    Ok(outputs)
}

fn arrange_for_image(figures: &mut OpenFigures, place: Place, limits: Option<[Option<f64>; 2]>) {
    let y = Dimension::Y(figures.side(place));
    let axes = figures.axes_mut(place);
    (axes.x.is_tight, axes[y].is_tight) = (true, true);
    axes[y].is_reversed |= !axes.is_held;
    axes.colours.limits = limits.unwrap_or(axes.colours.limits);
}
