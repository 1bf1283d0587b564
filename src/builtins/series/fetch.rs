//! `fetch`: the rows between two moments, thinned out by days, months, years or times of day.

use std::rc::Rc;

use crate::base::{Error, Result, bail};
use crate::builtins::take::dates::{times_of_day, timestamp_beside};
use crate::calendar::Timestamp;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::series::{Index, Series, select};
use crate::value::{Positive, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::new("fetch")
    .forms(&[
        "new = fetch(ts, startdate, starttime, enddate, endtime, step, unit)",
        "new = fetch(ts, startdate, starttime, enddate, endtime, step, unit, times)",
    ])
    .help("Pick rows of a series by date and time. It downloads nothing.\n\
           Of the rows from startdate at starttime to enddate at endtime, it keeps those in every step-th calendar\n\
           day, month or year from startdate; unit is 'd', 'm' or 'y'. A time is 'HH:MM', a duration, or [] for the whole day.\n\
           times keeps only some times of day: a cell array of them, or a number of minutes, counted from starttime\n\
           or else from the first row.")
    .example("load ibm\nfetch(ibm.Close, '2008-09-01', [], '2008-10-31', [], 7, 'd')")
    .run(fetch)];

/// Numbers the days, the months or the years.
type Count = fn(Timestamp) -> i64;

fn fetch(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    const UNITS: [(&str, Count); 3] =
        [("d", Timestamp::day), ("m", Timestamp::month_number), ("y", |stamp| stamp.civil().year.into())];
    let Some(series) = args.take_if::<Rc<Series>>() else {
        // Any other `fetch` is a download, and is refused as the missing function that it is.
        let missing = interp.undefined("fetch");
        return Err(Error::verbatim(missing.id(), missing.message()).hint(missing.hints().concat()));
    };
    let (start, is_timed) = take_moment(args, series.index(), "startdate", "starttime")?;
    let end = match take_moment(args, series.index(), "enddate", "endtime")? {
        (moment, true) => moment,
        (day, false) => day.end_of_day(),
    };
    if start > end {
        bail!("fts:argument:order", "the start, {start}, is after the end, {end}");
    }
    let step = args.take::<Positive>("step")?.0 as i64;
    let Some(count) = args.choice("unit", &UNITS)? else {
        bail!("fts:argument:missing", "not enough arguments: unit is missing");
    };

    let mut rows = select::between_on_clock(series.index(), start, end).into_list();
    let index = series.index().wall_clocks();
    rows.retain(|&row| (count(index[row]) - count(start)) % step == 0);
    match args.optional::<Value>("times")? {
        None => {}
        Some(given @ (Value::Text(_) | Value::Strings(_) | Value::Cell(_) | Value::Coded(_))) => {
            let mut times = times_of_day(&given, "a time")?;
            times.sort_unstable();
            rows.retain(|&row| times.binary_search(&index[row].time_of_day()).is_ok());
        }
        Some(minutes) => {
            let interval = (minutes.read::<Positive>("times")?.0 as i64).saturating_mul(Timestamp::MINUTE);
            let origin = rows.iter().map(|&row| index[row]).min().filter(|_| !is_timed).unwrap_or(start);
            rows.retain(|&row| (index[row].micros() - origin.micros()) % interval == 0);
        }
    }
    one(series.take(&rows))
}

/// A date and the time after it, and whether either gives a time of day.
fn take_moment(
    args: &mut Args,
    index: &Index,
    date_name: &str,
    time_name: &str,
) -> Result<(Timestamp, bool)> {
    let date = index.shown(timestamp_beside(index, &args.take(date_name)?, date_name)?);
    let given: Value = args.take(time_name)?;
    if given.is_empty() {
        return Ok((date, date.time_of_day() != 0));
    }
    let [time] = times_of_day(&given, time_name)?[..] else {
        return Err(given.is_not(time_name, "one time of day"));
    };
    Ok((date.start_of_day().add_micros(time).unwrap_or(Timestamp::MAX), true))
}
