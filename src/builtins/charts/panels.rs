//! Making and choosing the axes of a figure, and how new plots go into them.

use super::add::{if_wanted, split_sides};
use super::open_figures::{OpenFigures, Place};
use super::properties;
use super::properties::names::{AXES, COMMON};
use crate::base::{Result, bail};
use crate::chart::{Rect, Side};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, none, one};
use crate::numeric::statistics::finite_range;
use crate::value::{Positive, Value, Vector};

const LARGEST_GRID: usize = 100;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("subplot")
        .forms(&[
            "ax = subplot(m, n, p)",
            "ax = subplot(mnp)",
            "ax = subplot('Position', [left bottom width height])",
        ])
        .help("Choose panel p of a grid with m rows and n columns, counting along the rows.\n\
               A vector p spans several places. Panels that the new one would cover are removed.\n\
               Panels above one another that show much the same dates share one date axis, so they line up.")
        .example("load ibm\nsubplot(3, 1, 1:2); candle(ibm('2008-10'))\nsubplot(3, 1, 3); bar(ibm.Volume('2008-10'))")
        .options(AXES)
        .options(COMMON)
        .run(subplot),
    Builtin::new("tiledlayout")
        .forms(&["fig = tiledlayout(m, n)"])
        .help("Empty the figure and divide it into a grid that nexttile fills.")
        .example("tiledlayout(2, 1)\nnexttile; plot([3 5 4])\nnexttile; bar([1 2 -1])")
        .options(&[Opt::cosmetic("TileSpacing"), Opt::cosmetic("Padding")])
        .run(|interp, args| {
            let tiles = take_grid(args)?;
            args.options()?;
            args.finish()?;
            let figures = interp.state::<OpenFigures>();
            let place = figures.figure_or_new();
            figures.figure_mut(place).axes.clear();
            figures.windows[place.window].tiles = Some(tiles);
            if_wanted(args, place.handle)
        }),
    Builtin::new("nexttile")
        .forms(&["ax = nexttile", "ax = nexttile(p)", "ax = nexttile([rows cols])"])
        .help("Choose the next free place of a tiledlayout, or place p; [rows cols] spans several.")
        .example("tiledlayout(3, 1)\nnexttile([2 1]); plot([3 5 4])\nnexttile; bar([1 2 -1])")
        .run(nexttile),
    Builtin::new("axes")
        .forms(&["ax = axes", "ax = axes(Name, Value)", "axes(ax)"])
        .help("Add axes to the figure, or make the given ones current.")
        .example("ax = axes('YScale', 'log');\nline([1 2 3], [1 10 1000])")
        .options(AXES)
        .options(COMMON)
        .run(axes),
    Builtin::new("gca")
        .forms(&["ax = gca"])
        .help("The handle of the current axes, which are made if there are none.")
        .example("plot([3 5 4 6])\nset(gca, 'YLim', [0 10])")
        .run(|interp, _| one(interp.state::<OpenFigures>().axes_or_current(None)?.handle)),
    Builtin::new("cla")
        .forms(&["cla", "cla reset", "cla(ax)"])
        .help("Remove the plots from the axes; with reset, their titles and settings too.")
        .example("plot([3 5 4 6])\ncla")
        .run(|interp, args| {
            let resets = args.flag(&["reset"]).is_some();
            let (figures, place) = only_axes(interp, args)?;
            let axes = figures.axes_mut(place);
            axes.join_volume();
            (axes.plots, axes.colours_used) = (Vec::new(), 0);
            if resets {
                axes.reset();
            }
            none()
        }),
    Builtin::new("hold")
        .forms(&["hold on", "hold off", "hold", "hold(ax, …)"])
        .help("Have new plots add to the axes (on) or replace what they show (off); alone, switch to the other.")
        .example("load ibm\nautumn = ibm('2008-09::2008-11');\ncandle(autumn); hold on\nplot(tsmovavg(autumn.Close, 's', 10))")
        .run(|interp, args| {
            let figures = interp.state::<OpenFigures>();
            let (place, state) = figures.take_switch(args, &[("on", true), ("off", false), ("all", true)])?;
            let axes = figures.axes_unseen(place);
            axes.is_held = state.unwrap_or(!axes.is_held);
            none()
        }),
    Builtin::new("ishold")
        .forms(&["tf = ishold", "tf = ishold(ax)"])
        .help("Whether hold is on.")
        .example("hold on\nishold")
        .run(|interp, args| only_axes(interp, args).and_then(|(figures, place)| one(figures.axes(place).is_held))),
    Builtin::new("yyaxis")
        .forms(&["yyaxis left", "yyaxis right", "yyaxis(ax, …)"])
        .help("Give the axes two y axes, and choose the one that plots, ylim and ylabel go to.")
        .example("load ibm\nyyaxis left; plot(ibm.Close('2008'))\nyyaxis right; plot(ibm.Volume('2008'))")
        .run(|interp, args| {
            let figures = interp.state::<OpenFigures>();
            let given = figures.take_axes(args);
            let Some(side) = args.choice("the side", &[("left", Side::Left), ("right", Side::Right)])? else {
                bail!(
                    "fts:argument:missing",
                    "not enough arguments: the side, 'left' or 'right', is missing"
                );
            };
            args.finish()?;
            let place = figures.axes_or_current(given)?;
            let axes = figures.axes_mut(place);
            split_sides(axes);
            (axes.side, axes.is_twin) = (side, false);
            none()
        }),
    Builtin::new("linkaxes")
        .forms(&["linkaxes(ax)", "linkaxes(ax, dimension)"])
        .help("Give several axes of a figure the same limits, now and when any of them is changed.\ndimension is 'x', 'y', 'xy' (the default) or 'off'.")
        .example("top = subplot(2, 1, 1); plot(1:5)\nbottom = subplot(2, 1, 2); plot(1:9)\nlinkaxes([top bottom], 'x')")
        .run(linkaxes),
];

fn only_axes<'a>(interp: &'a mut Interpreter, args: &mut Args) -> Result<(&'a mut OpenFigures, Place)> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    args.finish()?;
    figures.axes_or_current(given).map(|place| (figures, place))
}

fn take_grid(args: &mut Args) -> Result<(usize, usize)> {
    let (Positive(rows), Positive(cols)) = (args.take("m")?, args.take("n")?);
    if rows.max(cols) > LARGEST_GRID {
        bail!(
            "fts:limit:axes",
            "a grid of panels has at most {LARGEST_GRID} rows and columns, not {rows}x{cols}"
        );
    }
    Ok((rows, cols))
}

/// The cell that spans the given places, which count from 1 along the rows.
fn span((rows, cols): (usize, usize), places: &[f64]) -> Result<Rect> {
    let cell = |&place: &f64| {
        if place.fract() != 0.0 || !(1.0..=(rows * cols) as f64).contains(&place) {
            bail!(
                "fts:argument:range",
                "p must be a whole number from 1 to {} in a {rows}x{cols} grid, not {place}",
                rows * cols
            );
        }
        Ok(Rect::in_grid(rows, cols, (place as usize - 1) / cols, (place as usize - 1) % cols))
    };
    let cells: Vec<Rect> = places.iter().map(cell).collect::<Result<_>>()?;
    cells.into_iter().reduce(Rect::union).ok_or_else(|| Value::empty().is_not("p", "a place in the grid"))
}

/// The axes at exactly this cell, or new ones in place of any that they would cover.
fn claim(figures: &mut OpenFigures, cell: Rect, replaces: bool) -> Result<Place> {
    let figure = figures.figure_or_new();
    let same = figures
        .figure(figure)
        .axes
        .iter()
        .position(|axes| axes.cell.shares_rows(cell) && axes.cell.shares_columns(cell));
    let Some(at) = same.filter(|_| !replaces) else {
        figures.figure_mut(figure).axes.retain(|axes| !axes.cell.overlaps(cell));
        return figures.add_axes(cell);
    };
    let place = figures.axes_of(Place { axes: at, ..figure });
    figures.select(place);
    Ok(place)
}

fn subplot(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    if matches!(args.remaining(), [Value::Number(only)] if figures.find(*only).is_some_and(Place::is_axes)) {
        return axes(interp, args);
    }
    args.flag(&["align"]);
    let replaces = args.flag(&["replace"]).is_some();
    let code = |value: &Value| value.as_string().map_or(value.as_number(), |text| text.parse().ok());
    let cell = match args.remaining() {
        [only] => {
            let digits = code(only)
                .filter(|code| code.fract() == 0.0 && (111.0..1000.0).contains(code) && code % 100.0 >= 10.0);
            let digits = digits.ok_or_else(|| only.is_not("mnp", "three digits, such as 211"))? as usize;
            args.rest();
            span((digits / 100, digits / 10 % 10), &[(digits % 10) as f64])?
        }
        [first, ..] if first.is_text() => {
            args.choice("the first argument", &[("Position", ())])?;
            properties::cell_of(&args.take("the position")?)?
        }
        _ => span(take_grid(args)?, &args.take::<Vector>("p")?.0)?,
    };
    let settings = properties::take_settings(args, AXES)?;
    let place = claim(figures, cell, replaces)?;
    properties::apply(figures, place, &settings)?;
    if_wanted(args, place.handle)
}

fn nexttile(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (first, size) = (args.take_if::<f64>(), args.optional::<Vector>("the span")?);
    args.finish()?;
    let figures = interp.state::<OpenFigures>();
    let figure = figures.figure_or_new();
    let Some(grid @ (rows, cols)) = figures.windows[figure.window].tiles else {
        bail!("fts:chart:noLayout", "the figure has no tiles; call tiledlayout(m, n) first");
    };
    let (down, across) = match size.as_ref().map(|size| &size.0[..]) {
        None => (0.0, 0.0),
        Some(&[down, across]) if down >= 1.0 && across >= 1.0 => (down - 1.0, across - 1.0),
        Some(_) => bail!("fts:argument:range", "the span must be [rows cols], each 1 or more"),
    };
    let from = |first: f64| {
        span(grid, &[first, first + down * cols as f64 + across])
            .ok()
            .filter(|_| (first - 1.0) % cols as f64 + across < cols as f64)
    };
    let is_free = |cell: &Rect| figures.figure(figure).axes.iter().all(|axes| !axes.cell.overlaps(*cell));
    let cell =
        first.map_or_else(|| (1..=rows * cols).filter_map(|first| from(first as f64)).find(is_free), from);
    let Some(cell) = cell else {
        bail!("fts:chart:noRoom", "the {rows}x{cols} layout has no room for that tile")
    };
    if_wanted(args, claim(figures, cell, false)?.handle)
}

fn axes(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let mut figure = figures.take_handle(args, Place::is_figure);
    let mut settings = properties::take_settings(args, AXES)?;
    for (_, parent) in settings.extract_if(.., |(name, _)| *name == "Parent") {
        figure = figures.find_all(&parent, "'Parent'")?.pop();
    }
    if let Some(figure) = figure {
        figures.open(Some(figures.windows[figure.window].number));
    }
    let place = given.map_or_else(|| figures.add_axes(Rect::WHOLE), Ok)?;
    figures.select(place);
    properties::apply(figures, place, &settings)?;
    if_wanted(args, place.handle)
}

fn linkaxes(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let handles: Value = args.take("ax")?;
    let places = figures.find_all(&handles, "ax")?;
    let letters =
        args.choice("dimension", &[("x", "X"), ("y", "Y"), ("xy", "XY"), ("off", "")])?.unwrap_or("XY");
    args.finish()?;
    if !places.iter().all(|place| place.is_axes() && place.window == places[0].window) {
        return Err(handles.is_not("ax", "the handles of axes in one figure"));
    }
    let link = figures.new_id();
    for letter in ['X', 'Y'] {
        let is_linked = letters.contains(letter);
        let own = |place: &Place| figures.axes(*place)[figures.dimension(*place, letter)].limits;
        let joint = finite_range(places.iter().flat_map(own).flatten()).filter(|(low, high)| low < high);
        for &place in &places {
            let (dimension, axes) = (figures.dimension(place, letter), figures.axes_mut(place));
            *(if letter == 'X' { &mut axes.x_link } else { &mut axes.y_link }) = is_linked.then_some(link);
            if is_linked {
                axes[dimension].limits = joint.map_or([None; 2], |(low, high)| [Some(low), Some(high)]);
            }
        }
    }
    none()
}
