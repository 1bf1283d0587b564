//! Frequency conversions.

use std::rc::Rc;

use crate::base::Result;
use crate::builtins::take::dates::{business_days, period_of};
use crate::builtins::take::periods::{END_DAY, END_MONTH, END_OF_WEEK, with_own_ends};
use crate::calendar::BusinessDays;
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::series::resample::{Conversion, PeriodFilter, PeriodValue};
use crate::series::{Frequency, Series, Summary};
use crate::value::{Value, Vector};

macro_rules! conversion {
    ($name:literal, $to:ident, $ends:expr, $help:literal) => {
        Builtin::new($name)
            .forms(&[concat!("new = ", $name, "(ts)"), concat!("new = ", $name, "(ts, 'Option', value, ...)")])
            .help(concat!(
                $help,
                "\nFrom a lower frequency, each value holds from its own date until the next one's. In the 2022 edition\n\
                   a period takes its last value and is dated on its last NYSE business day. See tobars for open, high, low and close bars."
            ))
            .example(concat!("load ibm\n", $name, "(ibm.Close('2008-09-10::2008-10-03'))"))
            .options(OPTIONS)
            .options(&$ends)
            .run(|interp, args| {
                let series: Rc<Series> = args.take("ts")?;
                convert(interp, args, $name, &series, Frequency::$to)
            })
    };
}

pub const BUILTINS: &[Builtin] = &[
    conversion!(
        "todaily",
        Daily,
        [],
        "Convert to daily rows.\nWeekends are dropped, and of intraday rows each day's last value is kept."
    ),
    conversion!(
        "toweekly",
        Weekly,
        [END_OF_WEEK],
        "Convert to weekly rows.\nEach Friday between the first and last dates gets its own value, or else its week's latest."
    ),
    conversion!(
        "tomonthly",
        Monthly,
        [END_DAY],
        "Convert to monthly rows.\nEach month gets the mean of its values, dated on its last calendar day."
    ),
    conversion!(
        "toquarterly",
        Quarterly,
        [END_DAY, END_MONTH],
        "Convert to quarterly rows.\nEach quarter gets the mean of its values, dated on its last calendar day."
    ),
    conversion!(
        "tosemi",
        Semiannual,
        [END_DAY, END_MONTH],
        "Convert to half-yearly rows.\nEach half gets the mean of its values, dated 30 June or 31 December."
    ),
    conversion!(
        "toannual",
        Annual,
        [END_DAY, END_MONTH],
        "Convert to annual rows.\nEach year gets the mean of its values, dated 31 December."
    ),
    Builtin::new("convertto")
        .forms(&["new = convertto(ts, freq)", "new = convertto(ts, freq, 'Option', value, ...)"])
        .help(
            "Convert to a frequency, as todaily, toweekly, tomonthly, toquarterly, tosemi or toannual does.",
        )
        .example("load ibm\nconvertto(ibm.Volume('2008'), 'quarterly', 'CalcMethod', 'CumSum')")
        .options(OPTIONS)
        .options(&[END_OF_WEEK, END_DAY, END_MONTH])
        .run(|interp, args| {
            let (series, to): (Rc<Series>, _) = (args.take("ts")?, args.take("freq")?);
            convert(interp, args, "convertto", &series, to)
        }),
];

const METHODS: [(&str, PeriodValue); 5] = [
    ("Nearest", PeriodValue::Latest),
    ("Exact", PeriodValue::Exact),
    ("SimpAvg", PeriodValue::Mean),
    ("CumSum", PeriodValue::Sum),
    ("v21x", PeriodValue::Classic),
];
const FILTERS: [(&str, PeriodFilter); 2] =
    [("Absolute", PeriodFilter::All), ("Relative", PeriodFilter::Dated)];
const TIMES: [(&str, Summary); 2] = [("First", Summary::First), ("Last", Summary::Last)];

const OPTIONS: &[Opt] = &[
    Opt::new(
        "CalcMethod",
        "the period's latest value, that on its last day, the mean, the sum or the rule of 1999",
    )
    .choices(&METHODS),
    Opt::new(
        "BusDays",
        "1 leaves out other days' rows and ends periods on business days; the default with 'CalcMethod'",
    ),
    Opt::new("AltHolidays", "dates in place of the NYSE's holidays, or -1 for none"),
    Opt::new("Weekend", "seven flags from Sunday to Saturday"),
    Opt::new("DateFilter", "every period, or those whose last day is among the dates").choices(&FILTERS),
    Opt::new("EndPtTol", "the fewest days that an unfinished first and last period must span; -1 drops them"),
    Opt::new("TimeSpec", "use only that one of each day's rows").choices(&TIMES),
];

fn convert(
    interp: &mut Interpreter,
    args: &mut Args,
    name: &str,
    series: &Series,
    to: Frequency,
) -> Result<Outputs> {
    let period = period_of(to)?;
    let options = args.options()?;
    let value =
        options.choice("CalcMethod", &METHODS)?.unwrap_or_else(|| match interp.follows_later_toolbox(name) {
            false => PeriodValue::Classic,
            true => PeriodValue::Latest,
        });
    let (holidays, weekend) = (options.get("AltHolidays")?, options.get("Weekend")?);
    let implies_business = value != PeriodValue::Classic || holidays.is_some() || weekend.is_some();
    let business = business_days(holidays, weekend)?;
    let days = match options.get("BusDays")?.or(implies_business.then_some(true)) {
        Some(true) => business,
        None if to == Frequency::Daily => BusinessDays::WEEKDAYS,
        None | Some(false) => BusinessDays::EVERY_DAY,
    };
    let filter = options.choice("DateFilter", &FILTERS)?;
    let conversion = Conversion {
        to,
        period: with_own_ends(period, &options)?,
        value,
        days,
        filter: filter.unwrap_or(PeriodFilter::Usual),
        each_day: options.choice("TimeSpec", &TIMES)?,
        shortest_ends: shortest_ends(&options)?,
    };
    one(conversion.apply(series, &mut interp.warnings)?)
}

fn shortest_ends(options: &Options) -> Result<[i64; 2]> {
    let Some(given) = options.get::<Value>("EndPtTol")? else {
        return Ok([0, 0]);
    };
    let Vector(limits) = given.read("'EndPtTol'")?;
    let days = |limit: f64| if limit < 0.0 { i64::MAX } else { limit as i64 };
    match limits[..] {
        [first, last] if first >= -1.0 && last >= -1.0 => Ok([days(first), days(last)]),
        [both] if both >= -1.0 => Ok([days(both); 2]),
        _ => Err(given.is_not("'EndPtTol'", "one or two numbers of days, or -1")),
    }
}
