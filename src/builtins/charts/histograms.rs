//! Histograms: counting values into bins, and drawing the counts.

use super::add::Batch;
use super::input::has_data;
use super::open_figures::OpenFigures;
use super::properties;
use super::properties::names::{BARS, COMMON};
use super::quantities::{on_axis, quantity_of};
use super::traces::{Trace, Traces};
use crate::base::{Result, Shared, limits};
use crate::builtins::take::bins::{BIN_OPTIONS, choose_edges, scaled_counts};
use crate::builtins::take::columns::Columns;
use crate::builtins::take::plain::run_plain;
use crate::chart::{Bars, Kind, Quantity};
use crate::eval::{Args, Builtin, Interpreter, OptionList, Options, Outputs, many};
use crate::numeric::binning::Bins;
use crate::numeric::statistics::finite_range;
use crate::value::{Matrix, Positive, Struct, Value, Vector};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("hist")
        .forms(&[
            "hist(ts, numbins)",
            "[counts, binpos] = hist(ts, numbins)",
            "[counts, binpos] = hist(Y, numbins)",
            "[counts, binpos] = hist(Y, centres)",
        ])
        .help("Count values into bins, and draw the counts if no output is asked for.\n\
               numbins equal bins, 10 by default, span all the columns together. A value on an edge goes in the lower \
               bin, and NaN in none. binpos holds the bins' centres.\n\
               For a series, counts is a struct with a column of counts under each name; for a matrix it has a column \
               for each column.")
        .example("load ibm\n[counts, binpos] = hist(ibm.Close, 5);\n[binpos, counts.Close]")
        .run(hist),
    Builtin::new("histogram")
        .forms(&[
            "h = histogram(x)",
            "h = histogram(x, numbins)",
            "h = histogram(x, edges)",
            "h = histogram(…, Name, Value)",
        ])
        .help("Draw a histogram of all the values together.\n\
               A bin holds its left edge, and the last its right edge too. The bins are those of histcounts.\n\
               x may be datetimes or durations, or a categorical, which has a bar for each category.\n\
               h.Values and h.BinEdges give the result.")
        .example("load ibm\nhistogram(diff(log(ibm.AdjClose)), 'Normalization', 'pdf')")
        .options(BIN_OPTIONS)
        .options(BARS)
        .options(COMMON)
        .takes_nd()
        .run(histogram),
];

/// Two or more ascending numbers.
fn ascending(value: &Value, name: &str) -> Result<Shared<f64>> {
    let is_valid = |Vector(x): &Vector| x.len() > 1 && x.is_sorted_by(|a, b| a < b);
    let valid = value.read::<Vector>(name).ok().filter(is_valid);
    valid.map(|Vector(x)| x).ok_or_else(|| value.is_not(name, "a vector of ascending numbers"))
}

fn hist(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let given = figures.take_axes(args);
    let source: Value = args.take("the data")?;
    let columns = Columns::of_data(&source, "the data")?;
    let (series, mut values) = (columns.series(), columns.in_row_order()?);
    let is_vector = series.is_none() && (values.cols() == 1 || values.is_empty());
    if is_vector {
        values = values.reshaped(values.len(), 1);
    }
    let (bins, centres) = match args.optional::<Value>("numbins")? {
        Some(centres) if centres.numel() > 1 && centres.as_vector().is_some() => {
            ascending(&centres, "centres").map(|centres| (Bins::around(&centres), centres))?
        }
        count => {
            let Positive(count) = count.map_or(Ok(Positive(10)), |count| count.read("numbins"))?;
            let bins = Bins::equal(finite_range(values.iter().copied()), count)?;
            let centres = bins.centres().into();
            (bins, centres)
        }
    };
    args.finish()?;
    limits::room_for::<f64>(centres.len(), values.cols())?;
    let counts: Vec<f64> = (0..values.cols()).flat_map(|col| bins.count(values.col(col))).collect();
    let (counts, centres) = (Matrix::new(centres.len(), values.cols(), counts), Matrix::column(centres));
    let names = || series.iter().flat_map(|series| series.names());

    if args.wanted() > 0 {
        return many(match series {
            Some(_) => {
                let fields = names()
                    .enumerate()
                    .map(|(col, name)| (name, Matrix::column(counts.shared_col(col)).into()));
                [Struct::scalar(fields).into(), centres.into()]
            }
            None if is_vector => [counts.transposed().into(), centres.transposed().into()],
            None => [counts.into(), centres.into()],
        });
    }
    let mut names = names();
    let trace = |col| Trace {
        x: centres.data().clone(),
        y: counts.shared_col(col),
        name: names.next().unwrap_or_default().into(),
    };
    let mut batch = bars((0..counts.cols()).map(trace).collect(), bins);
    batch.has_legend = series.is_some();
    batch.fractions[0] = series.is_some_and(|series| series.holds_fractions());
    Ok(batch.finish(figures, args, given, BARS)?.1)
}

/// Several traces share each bin side by side.
fn bars(traces: Vec<Trace>, bins: Bins) -> Batch {
    let (count, edges) = (traces.len(), Some(Shared::from(bins.edges)));
    let (mut batch, mut nth) = (Batch::default(), 0);
    batch.push(Traces { all: traces, ..Traces::default() }, None, |plot| {
        let width = if count == 1 { 1.0 } else { 0.8 };
        plot.kind = Kind::Bars(Bars { width, group: (nth, count), edges: edges.clone(), ..Bars::default() });
        nth += 1;
    });
    batch
}

/// The bins of times or of categories, and the count in each.
fn count_coded(
    interp: &mut Interpreter,
    data: &Value,
    bins: Option<Value>,
    options: &Options,
) -> Result<(Bins, Vec<f64>)> {
    let quantity = quantity_of(data);
    if let (Quantity::Categories(_), Some(bins)) = (&quantity, &bins) {
        return Err(bins.is_not("the second argument", "left out for a categorical"));
    }
    let own = options.all().iter().filter(|(name, _)| OptionList::of(BIN_OPTIONS).spelt(name).is_some());
    let pairs = own.flat_map(|(name, value)| [Value::from(*name), value.clone()]);

    let found =
        run_plain(interp, "histcounts", [data.clone()].into_iter().chain(bins).chain(pairs).collect(), 2)?;
    let counts = found[0].to_numbers("the counts")?.into_vec();
    let edges = match &quantity {
        Quantity::Categories(names) if names.is_empty() => {
            return Err(data.is_not("x", "one with some category"));
        }
        Quantity::Categories(names) => (0..=names.len()).map(|at| at as f64 + 0.5).collect(),
        _ => on_axis(&found[1], &quantity, "the edges")?.to_numbers("the edges")?.into_vec(),
    };
    Ok((Bins { edges }, counts))
}

fn histogram(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given = interp.state::<OpenFigures>().take_axes(args);
    let data: Value = args.take("x")?;
    let second = has_data(args).then(|| args.take::<Value>("numbins")).transpose()?;
    let options = properties::read(&args.rest(), OptionList::of(BIN_OPTIONS).and(BARS))?;

    let (bins, counts) = if data.as_coded().is_some() {
        count_coded(interp, &data, second, &options)?
    } else {
        let values = Columns::of_data(&data, "x")?.in_row_order()?;
        let edges = choose_edges(&values, second, &options)?;
        let counts = scaled_counts(&values, &edges, &options)?;
        (Bins { edges }, counts)
    };
    let figures = interp.state::<OpenFigures>();
    let mut batch =
        bars(vec![Trace { x: bins.centres().into(), y: counts.into(), name: String::new() }], bins);
    batch.fractions[0] = matches!(&data, Value::Series(series) if series.holds_fractions());
    // One held over another must not hide it.
    batch.plots[0].0.style.opacity = 0.7;

    batch.settings = options.all().to_vec();
    batch.settings.retain(|(name, _)| OptionList::of(BIN_OPTIONS).spelt(name).is_none());
    Ok(batch.measured(&data, &Value::empty()).finish(figures, args, given, BARS)?.1)
}
