//! `pricechart`.

use super::add::if_wanted;
use super::handle::Handle;
use super::open_figures::OpenFigures;
use crate::base::Result;
use crate::builtins::take::timetables::as_series;
use crate::chart::prices::{self, Bands, Extras, Study};
use crate::eval::{Args, Builtin, Interpreter, Opt, OptionList, Options, Outputs, choose};
use crate::value::{Value, Vector};

/// More would hide the prices.
const MOST_EXTRAS: usize = 12;
const USUAL_BANDS: Bands = Bands { rows: 20, deviations: 2.0 };

const OPTIONS: &[Opt] = &[
    Opt::new("Average", "the rows of each simple moving average, such as [20 50]").alias("Averages"),
    Opt::new("Bands", "Bollinger bands: true for 20 rows and 2 deviations, or [rows deviations]"),
    Opt::new("Panels", "the indicators below, one or several").choices(&Study::NAMES),
];

pub const BUILTINS: &[Builtin] = &[Builtin::new("pricechart")
    .forms(&["ax = pricechart(ts)", "ax = pricechart(ts, 'Average', [20 50], 'Bands', true, 'Panels', {'rsi', 'macd'})"])
    .help("Draw candles over volume, with moving averages, bands and indicators.\n\
           ts is a series or a timetable. Without Open, High, Low and Close, its prices are drawn as a line.\n\
           Each indicator has the numbers that its function gives by default, and is named in the legend.\n\
           It fills the current figure. ax has the handle of each panel; further commands go to the prices.")
    .example("load ibm\npricechart(ibm('2008'), 'Average', [20 50], 'Bands', true, 'Panels', {'rsi', 'macd'})")
    .options(OPTIONS)
    .run(pricechart)];

fn pricechart(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series = as_series(&args.take("ts")?, "ts")?;
    let options = OptionList::of(OPTIONS).read(&with_bands_switched_on(args.rest()))?;
    let extras =
        Extras { averages: averages(&options)?, bands: bands(&options)?, studies: studies(&options)? };
    let figure = prices::chart(&series, &extras)?;
    if_wanted(args, Handle::column(interp.state::<OpenFigures>().fill_current(figure)))
}

/// `'Bands'` may stand alone.
fn with_bands_switched_on(mut arguments: Vec<Value>) -> Vec<Value> {
    let name = |value: &Value| Some(OptionList::of(OPTIONS).find(&value.as_string()?)?.name);
    let at = (0..arguments.len()).step_by(2).find(|&at| name(&arguments[at]) == Some("Bands"));
    if let Some(at) = at.filter(|at| arguments.get(at + 1).is_none_or(|next| name(next).is_some())) {
        arguments.insert(at + 1, true.into());
    }
    arguments
}

fn row_count(x: f64) -> Option<usize> {
    (x.fract() == 0.0 && (1.0..1e9).contains(&x)).then_some(x as usize)
}

fn averages(options: &Options) -> Result<Vec<usize>> {
    let Some(given) = options.get::<Value>("Average")? else { return Ok(Vec::new()) };
    let numbers = given.read::<Vector>("").ok().filter(|own| !given.is_text() && own.0.len() <= MOST_EXTRAS);
    let counts = numbers.and_then(|Vector(numbers)| numbers.iter().copied().map(row_count).collect());
    counts.ok_or_else(|| given.is_not("'Average'", &format!("up to {MOST_EXTRAS} whole numbers of rows")))
}

fn bands(options: &Options) -> Result<Option<Bands>> {
    let Some(given) = options.get::<Value>("Bands")? else { return Ok(None) };
    let numbers = given.as_vector().filter(|_| !given.is_text());
    let (rows, deviations) = match (given.as_string().as_deref(), numbers.as_deref()) {
        (Some("off"), _) | (_, Some([0.0])) => return Ok(None),
        (Some("on" | "bollinger"), _) | (_, Some([1.0])) => return Ok(Some(USUAL_BANDS)),
        (_, Some(&[rows])) => (rows, USUAL_BANDS.deviations),
        (_, Some(&[rows, deviations])) => (rows, deviations),
        _ => (0.0, 0.0),
    };
    match row_count(rows).filter(|&rows| rows > 1 && deviations > 0.0 && deviations.is_finite()) {
        Some(rows) => Ok(Some(Bands { rows, deviations })),
        None => Err(given.is_not("'Bands'", "true, false or [rows deviations], such as [20 2]")),
    }
}

fn studies(options: &Options) -> Result<Vec<Study>> {
    let Some(given) = options.get::<Value>("Panels")?.filter(|given| !given.is_empty()) else {
        return Ok(Vec::new());
    };
    let names: Vec<String> = given.read("'Panels'")?;
    if names.len() > MOST_EXTRAS {
        return Err(given.is_not("'Panels'", &format!("up to {MOST_EXTRAS} names")));
    }
    names.into_iter().map(|name| choose(&name.into(), "each of 'Panels'", &Study::NAMES)).collect()
}
