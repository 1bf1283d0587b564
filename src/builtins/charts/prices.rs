//! Candles, high-low bars and the interactive chart.

use std::rc::Rc;

use super::add::{Batch, if_wanted};
use super::handle::{Handle, Part};
use super::input::{self, date_format};
use super::open_figures::{OpenFigures, check_axes_count};
use super::output::show_changed;
use super::quantities::quantity_of;
use super::traces::{Traces, counting};
use crate::base::{Result, Shared, bail, limits};
use crate::builtins::take::timetables::as_series;
use crate::calendar::DateFormat;
use crate::chart::{Colour, DateLabels, Kind, Plot, Quantity, Rect, TickFormat, clock, viewer};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, many, none};
use crate::series::Series;
use crate::value::{Matrix, Table, Value, Vector};

const COLUMN_NAMES: &[Opt; 4] = &[
    Opt::new("OpenName", "the column of opening prices").default_word("Open"),
    Opt::new("HighName", "the column of highs").default_word("High"),
    Opt::new("LowName", "the column of lows").default_word("Low"),
    Opt::new("CloseName", "the column of closing prices").default_word("Close"),
];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("candle")
        .forms(&[
            "h = candle(ts)",
            "h = candle(ts, color, dateform)",
            "h = candle(ts, color, dateform, 'HighName', name, …)",
            "h = candle(high, low, close, open, color, dates, dateform)",
            "h = candle([open high low close], color)",
        ])
        .help("Draw a candlestick chart.\n\
               ts is a series, a timetable or a table, with the columns Open, High, Low and Close, in any letter case. A rising candle is hollow and green, a falling one \
               solid and red; color replaces both colours. dateform is a datestr format for the ticks.\n\
               Days without a bar take no room. Where bars are too many to draw they are merged, and the chart says so.\n\
               h holds three handles: the rising bodies, the falling bodies and the wicks.")
        .example("load ibm\ncandle(ibm('2008-09::2008-10'))")
        .options(COLUMN_NAMES)
        .run(|interp, args| prices(interp, args, true)),
    Builtin::new("highlow")
        .forms(&[
            "h = highlow(ts)",
            "h = highlow(ts, color, dateform)",
            "h = highlow(ts, color, dateform, 'HighName', name, …)",
            "h = highlow(high, low, close, open, color, dates, dateform)",
            "h = highlow([open high low close], color)",
        ])
        .help("Draw a bar from each low to its high, with the open to the left and the close to the right.\n\
               Takes what candle takes, and returns one handle. With vectors, open may be left out.")
        .example("load ibm\nhighlow(ibm('2008-10'), 'b', 'dd mmm')")
        .options(COLUMN_NAMES)
        .run(|interp, args| prices(interp, args, false)),
    Builtin::new("chartfts")
        .forms(&["chartfts(ts)", "[ax, fig] = chartfts(ts)"])
        .help("Explore a series or a timetable on the whole screen, with one panel for each column.\n\
               The mouse or the arrow keys move a cursor that reads out the date and the values. Dragging, the wheel, \
               + and - zoom; PgUp and PgDn pan; c shows candles over volume; r shows all again; ? lists the keys; q leaves.\n\
               Where standard output is not a terminal it returns at once.\n\
               With outputs, it opens an ordinary figure with those panels instead; ax has a handle for each.")
        .example("load ibm\nchartfts(ibm)")
        .run(chartfts),
];

/// Open, high, low and close, in any row order.
struct Quotes {
    x: Shared<f64>,
    columns: [Shared<f64>; 4],
    has_dates: bool,
    /// What x stands for.
    quantity: Quantity,
    colour: Option<Colour>,
    format: Option<DateFormat>,
}

fn take_colour(args: &mut Args) -> Result<Option<Colour>> {
    args.optional::<Value>("color")?
        .filter(|value| !input::is_nothing(value))
        .map(|value| value.read("color"))
        .transpose()
}

fn take_format(args: &mut Args) -> Result<Option<DateFormat>> {
    args.optional("dateform")?.map_or(Ok(None), |value| date_format(&value))
}

fn of_series(series: &Series, args: &mut Args) -> Result<Quotes> {
    let options = args.options()?;
    let column = |Opt { name: option, .. }: &Opt| {
        let name: String = options.value(option)?;
        let missing = || match series.index().first_repeat() {
            Some(_) => series.no_such_column(&name).hint("tickbars(trades, period) makes bars of trades"),
            None => series.no_such_column(&name).hint(format!("'{option}', 'other' names another column")),
        };
        series.column_in_any_case(&name).map(|column| column.values.clone()).ok_or_else(missing)
    };
    let [open, high, low, close] = COLUMN_NAMES.each_ref().map(column);
    let columns = [open?, high?, low?, close?];
    Ok(Quotes {
        x: clock::places(series.index()),
        columns,
        has_dates: true,
        quantity: Quantity::of_index(series.index()),
        colour: take_colour(args)?,
        format: take_format(args)?,
    })
}

fn of_table(table: &Table, args: &mut Args) -> Result<Quotes> {
    let options = args.options()?;
    let column = |Opt { name: option, .. }: &Opt| {
        let name: String = options.value(option)?;
        let variable = table.variable_in_any_case(&name).ok_or_else(|| table.no_such_variable(&name))?;
        match variable.values.as_vector().filter(|values| values.len() == table.height()) {
            Some(values) => Ok(values.data().clone()),
            None => Err(variable.values.is_not(&name, "one column of numbers")),
        }
    };
    let [open, high, low, close] = COLUMN_NAMES.each_ref().map(column);
    let columns = [open?, high?, low?, close?];

    let (_, times) = Traces::x_of_table(table, None)?;
    let x = input::numbers(&times, "the row times")?.data().clone();
    Ok(Quotes {
        x,
        columns,
        has_dates: false,
        quantity: quantity_of(&times),
        colour: take_colour(args)?,
        format: take_format(args)?,
    })
}

fn of_arrays(args: &mut Args, needs_open: bool) -> Result<Quotes> {
    let first: Value = args.take("ts")?;
    let is_matrix = first.rows_cols().1 == 4 && args.remaining().len() < 2;
    let columns = match first.as_matrix().filter(|_| !matches!(first, Value::Text(_))) {
        Some(matrix) if is_matrix => [0, 1, 2, 3].map(|col| matrix.shared_col(col)),
        Some(high) if high.is_vector() => {
            let (Vector(low), Vector(close)) = (args.take("low")?, args.take("close")?);
            let open = if needs_open { Some(args.take("open")?) } else { args.optional("open")? };
            [
                open.map_or_else(|| vec![f64::NAN; close.len()].into(), |Vector(open)| open),
                high.data().clone(),
                low,
                close,
            ]
        }
        _ => {
            return Err(first.is_not(
                "the prices",
                "a series, a vector of highs, or a matrix of open, high, low and close",
            ));
        }
    };
    let colour = take_colour(args)?;
    let times = args.optional::<Value>("dates")?;
    let dates = times.as_ref().map(|dates| input::places(dates, "dates")).transpose()?;
    let x = dates.as_ref().map_or_else(|| counting(columns[1].len()), |dates: &Matrix| dates.data().clone());
    if let Some(other) = columns.iter().chain([&x]).find(|column| column.len() != columns[1].len()) {
        bail!(
            "fts:chart:length",
            "the prices and dates must have one length, not {} and {}",
            columns[1].len(),
            other.len()
        );
    }
    let times = times.unwrap_or_else(Value::empty);
    Ok(Quotes {
        x,
        columns,
        has_dates: dates.is_some() && times.class() != "duration",
        quantity: quantity_of(&times),
        colour,
        format: take_format(args)?,
    })
}

impl Quotes {
    fn plot(&self, has_bodies: bool) -> Result<Plot> {
        let mut plot = Plot::of_prices(&self.x, self.columns.each_ref(), has_bodies)?;
        if let (Some(colour), Kind::Prices(prices)) = (self.colour, &mut plot.kind) {
            (plot.style.colour, prices.rising, prices.falling) = (colour, colour, colour);
        }
        Ok(plot)
    }
}

fn prices(interp: &mut Interpreter, args: &mut Args, has_bodies: bool) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    limits::room_for_work(args.peek().map_or(0, |data| data.rows_cols().0.max(data.rows_cols().1)), 3)?;
    let quotes = match args.take_if::<Rc<Series>>() {
        Some(series) => of_series(&series, args)?,
        None if let Some(Value::Table(table)) = args.peek().cloned() => {
            args.take::<Value>("tbl").and_then(|_| of_table(&table, args))?
        }
        None => of_arrays(args, has_bodies)?,
    };
    args.finish()?;
    let plots = vec![(quotes.plot(has_bodies)?, false)];
    let quantities = vec![[quotes.quantity, Quantity::Numbers]];
    let batch = Batch { plots, quantities, has_dates: quotes.has_dates, has_grid: true, ..Batch::default() };
    let (place, handles) = batch.add_to(figures, given)?;
    if quotes.format.is_some() {
        figures.axes_mut(place).x.format = TickFormat::Dates(quotes.format.map(DateLabels::Serial));
    }
    let parts = if has_bodies { &[Part::Plot, Part::FallingBodies, Part::Wicks][..] } else { &[Part::Plot] };
    if_wanted(args, Handle::column(parts.iter().map(|&part| Handle { part, ..handles[0] })))
}

fn chartfts(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series = as_series(&args.take("ts")?, "ts")?.ascending();
    args.finish()?;
    if series.rows() == 0 || series.columns().is_empty() {
        bail!("fts:chart:empty", "the series is empty, so there is nothing to chart");
    }
    if args.wanted() > 0 {
        return as_figure(interp.state(), &series);
    }
    let Some(screen) = interp.host.screen() else { return none() };
    show_changed(interp)?;
    interp.host.flush()?;
    viewer::run(&viewer::Dataset::new(&series), screen.has_colour)?;
    none()
}

/// The panels of `chartfts` in a new figure, whose handles a script can go on with.
fn as_figure(figures: &mut OpenFigures, series: &Series) -> Result<Outputs> {
    let count = series.columns().len();
    check_axes_count(count)?;
    let figure = figures.open(None);
    figures.figure_mut(figure).title.lines = vec![series.desc.to_string()];
    let mut all_axes = Vec::new();
    let mut traces = Traces::of_series(series);
    for (row, trace) in std::mem::take(&mut traces.all).into_iter().enumerate() {
        let axes = figures.add_axes(Rect::in_grid(count, 1, row, 0))?;
        let mut batch = Batch::default();
        batch.push(Traces { all: vec![trace], ..traces.clone() }, None, |_| {});
        all_axes.push(batch.add_to(figures, Some(axes))?.0.handle);
    }
    many([Handle::column(all_axes), figure.handle.into()])
}
