//! `fillts`.

use std::rc::Rc;

use crate::base::{Result, limits};
use crate::builtins::take::dates::{index_beside, times_of_day};
use crate::calendar::Timestamp;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::numeric::interpolate::Method;
use crate::series::Series;
use crate::series::fill::{self, Fill};
use crate::value::{Positive, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::new("fillts")
    .forms(&[
        "new = fillts(ts, method)",
        "new = fillts(ts, method, newdates, sortmode)",
        "new = fillts(ts, method, newdates, times, sortmode)",
        "new = fillts(ts, method, newdates, 'SPAN', {first, last}, minutes, sortmode)",
    ])
    .help("Fill missing values by interpolating against time.\n\
           method is 'linear' (the default), 'nearest', 'cubic' or 'pchip', or 'spline', which leave NaN outside the data;\n\
           one of these followed by 'Extrap' ('le', 'ne', 'ce', 'pe', 'se'); 'zero', which holds the previous value and\n\
           is the only one that never looks ahead; or a number. newdates are added as rows, at each of the times of day\n\
           if given ({'09:30', '16:00'}): at the end, or in date order with sortmode = 1.")
    .example("ts = fints([739253; 739254; 739257], [10; NaN; 18]);\nfillts(ts, 'linear', 739256, 1)")
    .run(fillts)];

fn fillts(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut series = Rc::unwrap_or_clone(args.take::<Rc<Series>>("ts")?);
    let how =
        args.optional("method")?.map_or(Ok(Fill::Inside(Method::Linear)), |method| read_method(&method))?;
    if let Some(dates) = args.optional("newdates")? {
        let index = series.index();
        let given = index_beside(index, &dates, "newdates")?;
        index.check_same_kind(&given)?;
        let mut dates = given.to_vec();
        if let Some(times) = take_times(args)? {
            limits::room_for::<Timestamp>(dates.len(), times.len())?;
            let days = given.iter().map(|&date| index.shown(date).start_of_day());
            let timed = days.flat_map(|day| times.iter().filter_map(move |&time| day.add_micros(time)));
            dates = timed.map(|time| index.instant(time)).collect::<Result<_>>()?;
        }
        series = fill::with_dates(&series, dates)?;
    }
    if args.optional("sortmode")? == Some(true) {
        series = series.ascending();
    }
    one(fill::fill(&series, how)?)
}

fn read_method(given: &Value) -> Result<Fill> {
    const PLAIN: [(&str, Method); 5] = [
        ("linear", Method::Linear),
        ("cubic", Method::Pchip),
        ("spline", Method::Spline),
        ("nearest", Method::Nearest),
        ("pchip", Method::Pchip),
    ];
    let word = given.as_string().unwrap_or_default().to_lowercase();
    let word = word.trim();
    let extends =
        |name: &str| word.strip_suffix("extrap") == Some(name) || word.strip_suffix('e') == Some(&name[..1]);
    let abbreviates = |name: &str| !word.is_empty() && name.starts_with(word);
    (given.as_number().map(Fill::Constant))
        .or_else(|| PLAIN.into_iter().find(|(name, _)| extends(name)).map(|(_, method)| Fill::Everywhere(method)))
        .or_else(|| PLAIN.into_iter().find(|(name, _)| abbreviates(name)).map(|(_, method)| Fill::Inside(method)))
        .or_else(|| (abbreviates("zero") || abbreviates("previous")).then_some(Fill::Everywhere(Method::Previous)))
        .ok_or_else(|| given.is_not("method", "'linear', 'nearest', 'cubic', 'pchip', 'spline', one of these followed by 'Extrap', 'zero' or a number"))
}

/// Microseconds since midnight, from a list of times or from `'SPAN', {first, last}, minutes`.
fn take_times(args: &mut Args) -> Result<Option<Vec<i64>>> {
    let is_span = args.flag(&["SPAN"]).is_some();
    if !is_span && !args.peek().is_some_and(|next| next.holds_text() || next.class() == "duration") {
        return Ok(None);
    }
    let given: Value = args.take("the first and last time")?;
    let times = times_of_day(&given, "a time")?;
    match times[..] {
        _ if !is_span => Ok(Some(times)),
        [first, last] if first <= last => {
            let Positive(minutes) = args.take("minutes")?;
            Ok(Some((first..=last).step_by(minutes.saturating_mul(Timestamp::MINUTE as usize)).collect()))
        }
        _ => Err(given.is_not("the span", "two times in order, such as {'09:30', '16:00'}")),
    }
}
