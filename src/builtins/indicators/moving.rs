//! MATLAB's `mov…` family, whose windows count rows.

use super::parameters::{number, positional};
use crate::base::{Error, Result, bail};
use crate::builtins::take::along::{Along, take_nan_flag};
use crate::builtins::take::columns::Columns;
use crate::builtins::take::sample_points::Points;
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::numeric::rolling::{Statistic, Window};
use crate::value::Value;

macro_rules! moving {
    ($name:literal, $weight:literal, $summary:literal, $details:literal, $run:expr) => {
        Builtin::new($name)
            .forms(&[
                concat!("M = ", $name, "(A, k", $weight, ", dim)"),
                concat!("M = ", $name, "(A, [kb kf]", $weight, ", dim)"),
                concat!("M = ", $name, "(..., nanflag, 'Endpoints', how)"),
            ])
            .help(concat!(
                $summary,
                " of a moving window.\n\
                   A window of k rows is centred, so it looks ahead; an even one has its extra row before. [kb kf] is kb rows before and kf after: [19 0] is the last 20. On dated rows, k alone gets a warning.\n\
                   A table gives a table. A series or a timetable runs in time order, and its window may be in durations: [days(30) 0].\n",
                $details
            ))
            .example(concat!($name, "([2 4 9 5 7], [2 0])"))
            .takes_nd()
            .options(&[ENDPOINTS, SAMPLE_POINTS])
            .run($run)
    };
    ($name:literal, $summary:literal, $statistic:expr) => {
        moving!($name, "", $summary, "A window with NaN gives NaN, unless nanflag is 'omitnan'.", |interp, args| {
            slide(interp, args, false, |_| Ok($statistic))
        })
    };
}

pub const BUILTINS: &[Builtin] = &[
    moving!("movmean", "Mean", Statistic::Mean),
    moving!("movmedian", "Median", Statistic::Median),
    moving!("movmad", "Median absolute deviation", Statistic::MedianDeviation),
    moving!("movsum", "Sum", Statistic::Sum),
    moving!("movprod", "Product", Statistic::Product),
    moving!("movmax", "", "Maximum", "NaN is left out, unless nanflag is 'includenan'.", |interp, args| {
        slide(interp, args, true, |_| Ok(Statistic::Max))
    }),
    moving!("movmin", "", "Minimum", "NaN is left out, unless nanflag is 'includenan'.", |interp, args| {
        slide(interp, args, true, |_| Ok(Statistic::Min))
    }),
    moving!(
        "movvar",
        ", w",
        "Variance",
        "It divides by n - 1, or by n if w is 1. A window with NaN gives NaN, unless nanflag is 'omitnan'.",
        |interp, args| slide(interp, args, false, |args| Ok(Statistic::Variance {
            is_sample: is_sample(args)?
        }))
    ),
    moving!(
        "movstd",
        ", w",
        "Standard deviation",
        "It divides by n - 1, or by n if w is 1. A window with NaN gives NaN, unless nanflag is 'omitnan'.",
        |interp, args| slide(interp, args, false, |args| Ok(Statistic::Deviation {
            is_sample: is_sample(args)?
        }))
    ),
];

#[derive(Clone, Copy, PartialEq)]
enum Ends {
    Shrink,
    Discard,
    Fill(f64),
}

const ENDS: [(&str, Ends); 3] =
    [("shrink", Ends::Shrink), ("discard", Ends::Discard), ("fill", Ends::Fill(f64::NAN))];
const ENDPOINTS: Opt = Opt::new(
    "Endpoints",
    "where the window leaves the data; 'fill' is with NaN, and a number fills with itself",
)
.choices(&ENDS)
.default_word("shrink");
const SAMPLE_POINTS: Opt =
    Opt::new("SamplePoints", "a rising number or time for each row, in whose terms the window then is");

fn is_sample(args: &mut Args) -> Result<bool> {
    Ok(number(args, "w", 0.0, "0 (to divide by n - 1) or 1 (by n)", |w| w == 0.0 || w == 1.0)? == 0.0)
}

fn window_of(given: &Value) -> Result<Window> {
    let is_count = |rows: &f64| *rows >= 0.0 && rows.fract() == 0.0;
    match given.as_vector().as_deref().filter(|counts| counts.iter().all(is_count)) {
        Some(&[width]) if width > 0.0 => Ok(Window::centred(width as usize)),
        Some(&[before, after]) => Ok(Window { before: before as usize, after: after as usize }),
        _ => Err(given
            .is_not("the window k", "a positive whole number, or [kb kf] with whole numbers of 0 or more")),
    }
}

fn ends_among(options: &Options) -> Result<Ends> {
    if let Some(filler) = options.given("Endpoints").and_then(Value::as_number) {
        return Ok(Ends::Fill(filler));
    }
    options.chosen("Endpoints", &ENDS)
}

fn slide(
    interp: &mut Interpreter,
    args: &mut Args,
    omits_nan: bool,
    statistic: fn(&mut Args) -> Result<Statistic>,
) -> Result<Outputs> {
    let (data, width): (Value, Value) = (args.take("A")?, args.take("the window k")?);
    let omits_nan = take_nan_flag(args, omits_nan);
    let options = args.options()?;
    let (ends, statistic) = (ends_among(&options)?, statistic(args)?);
    let columns = Columns::new(&data, "A", Along::of_dim(positional(args, "dim")?))?;
    args.finish()?;

    let is_centred_in_time = width.numel() == 1 && columns.index().is_some();
    let points = options.get("SamplePoints")?.map(|points| Points::given(&points)).transpose()?;
    if points.is_some() || width.as_coded().is_some() && columns.index().is_some() {
        if ends != Ends::Shrink {
            bail!("fts:argument:range", "'Endpoints' must be 'shrink' for a window that does not count rows");
        }
        let points = points.unwrap_or(Points::COUNTED).along(&columns)?;
        let (reach, places) = (points.reach(&width)?, points.places());
        let windows: Vec<_> = places.iter().map(|&place| reach.rows_around(place, places)).collect();
        if is_centred_in_time && windows.iter().enumerate().any(|(row, window)| window.end > row + 1) {
            interp.warnings.push(looks_ahead("[k 0] ends at each row, and [k/2 k/2]"));
        }
        return one(columns.map(|_, values| statistic.over_rows(values, &windows, omits_nan))?);
    }

    let window = window_of(&width)?;
    if is_centred_in_time && window.after > 0 {
        let Window { before, after } = window;
        let rows = before.saturating_add(after);
        interp.warnings.push(looks_ahead(&format!("[{rows} 0] ends at each row, and [{before} {after}]")));
    }

    let compute = |values: &[f64]| statistic.over(values, window, omits_nan);
    let whole_windows = |values: &[f64]| Ok(compute(values)?[window.whole(values.len())].to_vec());
    one(match ends {
        Ends::Shrink => columns.map(|_, values| compute(values))?,
        Ends::Fill(filler) => columns.map(|_, values| whole_windows(&window.pad(values, filler)?))?,
        Ends::Discard if !data.is_array() && !columns.are_named() => {
            bail!("fts:argument:range", "dim must be 1 to discard the endpoints of a series")
        }
        Ends::Discard => columns.map_to(window.whole(columns.length()), |_, values| whole_windows(values))?,
    })
}

fn looks_ahead(windows: &str) -> Error {
    Error::new("fts:series:centredWindow", "a window of one number is centred, so each row uses later rows")
        .hint(format!("the window {windows} says that looking ahead is meant"))
}
