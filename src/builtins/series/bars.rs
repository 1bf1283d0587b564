//! `tobars` and `tickbars`.

use crate::base::{Error, Result, words};
use crate::builtins::take::periods::{END_OF_WEEK, SESSION, STAMPS, take_period, trading_hours};
use crate::builtins::take::timetables::{as_series, in_class_of};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, one};
use crate::formats::cell::roles::{self, Role};
use crate::series::bars::{self, Rule};
use crate::series::cutting::{Cutting, Label};
use crate::series::{Frequency, Series, Summary, trades};
use crate::value::Value;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("tobars")
        .forms(&["bars = tobars(ts, period)", "bars = tobars(ts, period, 'Session', hours, 'Label', edge, ...)"])
        .help("Gather rows into longer bars: first Open, highest High, lowest Low, summed Volume, last of any other column.\n\
               A column is known by the words of its name, as VIXHigh is. Sizes and dividends add up, and split factors multiply.\n\
               period is a frequency, or a count and a unit: '30s', '5min', '1h', '1d', '2w', '1mo', '1q', '1y'. A bar is dated\n\
               at its last row, and NaN is left out. Intraday bars count from midnight, or from the session's start, on the clock\n\
               of the series' zone: a row at 09:35 opens a '5min' bar. Weeks end on Friday unless 'EOW' says otherwise.\n\
               A timetable gives a timetable. For single trades, use tickbars.")
        .example("load ibm\ntobars(ibm('2008'), 'quarterly')")
        .options(OPTIONS)
        .run(tobars),
    Builtin::new("tickbars")
        .forms(&["bars = tickbars(trades, period)", "bars = tickbars(trades, period, 'Price', name, 'Size', name, ...)"])
        .help("Bars from single trades: Open, High, Low, Close, Volume, VWAP and the number of Trades.\n\
               Every row with a price counts, also where times repeat. The price and the size are found by their usual names.\n\
               period and the other options are those of tobars. A timetable gives a timetable.")
        .example("t = fints(datenum(2024, 1, 2, 9, 30, [1 20 45 70]'), [10 100; 12 50; 9 200; 11 50], {'Price', 'Size'});\ntickbars(t, '1min')")
        .options(&[Opt::new("Price", "the column of prices"), Opt::new("Size", "the column of sizes")])
        .options(OPTIONS)
        .run(tickbars),
];

const LABELS: [(&str, Label); 3] = [("last", Label::LastRow), ("start", Label::Start), ("end", Label::End)];

const OPTIONS: &[Opt] = &[
    SESSION,
    Opt::new("Label", "a bar is dated at its last row, or at an edge of its period")
        .choices(&LABELS)
        .default_word("last"),
    STAMPS,
    END_OF_WEEK,
];

fn take_cutting(args: &mut Args) -> Result<(Cutting, Frequency, Options<'static>)> {
    let (period, freq, options) = take_period(args)?;
    let cutting =
        Cutting { period, hours: trading_hours(&options)?, label: options.chosen("Label", &LABELS)? };
    Ok((cutting, freq, options))
}

fn tobars(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given: Value = args.take("ts")?;
    let (series, (cutting, freq, _)) = (as_series(&given, "ts")?, take_cutting(args)?);
    let roles = roles::roles(&Vec::from_iter(series.names()));
    interp.warnings.extend(doubt(&series, &roles));

    let rules: Vec<Rule> = (0..roles.len()).map(|at| rule(&series, &roles, at)).collect();
    let mut bars = bars::bars(&cutting.rows_in_session(&series, &mut interp.warnings), &rules, &cutting)?;
    bars.freq = freq;
    one(in_class_of(&given, bars)?)
}

type Roles = [Option<(Role, String)>];

fn rule(series: &Series, roles: &Roles, at: usize) -> Rule {
    let Some((role, stem)) = &roles[at] else {
        return Rule::Of(Summary::Last);
    };
    let sibling =
        |role| roles.iter().position(|own| matches!(own, Some((own, of)) if *own == role && of == stem));

    match role {
        Role::Open => Rule::Of(Summary::First),
        Role::High => Rule::Of(Summary::Highest),
        Role::Low => Rule::Of(Summary::Lowest),
        Role::Volume | Role::Flow => Rule::Of(Summary::Sum),
        Role::Split => Rule::Split,
        // A row's own average lies in its range. One that runs through the session, as vwap gives, does not.
        Role::AveragePrice
            if let [Some(low), Some(high), Some(volume)] =
                [Role::Low, Role::High, Role::Volume].map(sibling)
                && bars::lies_between(series, at, low, high) =>
        {
            Rule::WeightedBy(volume)
        }
        Role::Close | Role::AveragePrice => Rule::Of(Summary::Last),
    }
}

/// A warning where no column is known for a high or a low, and the last values are hardly what is wanted.
fn doubt(series: &Series, roles: &Roles) -> Option<Error> {
    if roles.iter().flatten().any(|(role, _)| matches!(role, Role::High | Role::Low)) {
        return None;
    }
    let names: Vec<&str> = series.names().collect();
    let has = |usual| !roles::best_named(&names, usual).is_empty();
    let are_priced = || has("price") || has(roles::PRICES) && series.index().holds_trades();
    if series.index().is_intraday() && has(roles::SIZES) && are_priced() {
        let message = "these rows look like trades, of which tobars keeps the last price; tickbars gives open, high, low and close";
        return Some(Error::new("fts:series:tradesAsBars", message));
    }

    let unknown = |at: usize| roles[at].as_ref().is_none_or(|(role, _)| *role == Role::Close);
    let [high, low] = bars::unnamed_range(series, unknown)?.map(|at| names[at]);
    let message = format!(
        "'{high}' and '{low}' behave like highs and lows, but their names do not say so; their last values are taken"
    );
    Some(
        Error::new("fts:series:unknownBars", message)
            .hint("chfield can name them High and Low, and the opening price Open"),
    )
}

fn tickbars(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut given: Value = args.take("trades")?;
    let (cutting, freq, options) = take_cutting(args)?;
    let names: Vec<&str> = match &given {
        Value::Series(series) => series.names().collect(),
        Value::Table(table) => table.names().collect(),
        _ => return Err(given.is_not("trades", "a series")),
    };
    let price = position(&names, &options, "Price", roles::PRICES)?;
    let size = position(&names, &options, "Size", roles::SIZES)?;
    if price == size {
        return Err(Value::from(names[size]).is_not("'Size'", "another column than the price"));
    }

    // A timetable of trades may hold text too.
    let mut columns = (price, size);
    if let Value::Table(table) = &given {
        given = table.with_variables([price, size].map(|at| table.variables()[at].clone()).into())?.into();
        columns = (0, 1);
    }
    let mut bars =
        trades::tick_bars(&*as_series(&given, "trades")?, columns, &cutting, &mut interp.warnings)?;
    bars.freq = freq;
    one(in_class_of(&given, bars)?)
}

/// The column that `option` names, or else the one with the best of the `usual` names.
fn position(names: &[&str], options: &Options, option: &str, usual: &str) -> Result<usize> {
    let has = if names.is_empty() { "none".into() } else { words::list(names, "and") };
    let refusal = |message| Error::new("fts:series:noSuchColumn", message);
    if let Some(name) = options.get::<String>(option)? {
        let exact = names.iter().position(|own| *own == name);
        let found = exact.or_else(|| names.iter().position(|own| own.eq_ignore_ascii_case(&name)));
        return found.ok_or_else(|| {
            refusal(format!("the trades have no column '{name}'; they have {has}")).suggest(&name, names)
        });
    }

    let (found, what) = (roles::best_named(names, usual), option.to_lowercase());
    match found[..] {
        [only] => Ok(only),
        [] => Err(refusal(format!("no column is known for the {what}: name one of {has} with '{option}'"))),
        _ => {
            let candidates = words::list(found.iter().map(|&at| names[at]), "or");
            Err(refusal(format!("the {what} could be {candidates}: name one with '{option}'")))
        }
    }
}
