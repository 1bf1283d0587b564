//! `tozone`.

use crate::base::{Error, Result, Warnings};
use crate::calendar::Zone;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::series::{Index, Series, zones};
use crate::value::{Labels, RowTimes, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::new("tozone")
    .forms(&["new = tozone(ts, to)", "new = tozone(ts, to, from)"])
    .help("The same moments on the clock of another time zone.\n\
           A zone is a name such as 'America/New_York', 'UTC' or 'local', or an offset such as '+05:30'. A series with no\n\
           zone needs from, the zone whose clock its times are on. to may be '', which drops the zone and keeps what the\n\
           clock shows. A timetable gives a timetable.")
    .example("ts = fints({'2024-03-08 14:30'; '2024-03-11 13:30'}, [1; 2]);\ntozone(ts, 'America/New_York', 'UTC')")
    .run(tozone)];

fn tozone(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given: Value = args.take("ts")?;
    let named = |name: String| (!name.is_empty()).then(|| Zone::named(&name)).transpose();
    let to = named(args.take("to")?)?;
    let from = named(args.optional("from")?.unwrap_or_default())?;
    args.finish()?;
    let moved = |index: &Index| moved(index, to, from, &mut interp.warnings);

    match &given {
        Value::Series(series) => one(series.with_index(moved(series.index())?)?),
        Value::Table(table) if let Some(times) = table.times().filter(|times| !times.are_durations()) => {
            let times = RowTimes::of_series(&Series::new(moved(times.index()?)?, Vec::new())?);
            one(table.with_rows(table.variables().to_vec(), Labels::Times(times))?)
        }
        _ => Err(given.is_not("ts", "a series, or a timetable of datetimes")),
    }
}

fn moved(index: &Index, to: Option<Zone>, from: Option<Zone>, warnings: &mut Warnings) -> Result<Index> {
    let placed = match (index.zone(), from) {
        (Some(own), Some(from)) if *own != from => {
            let wanted = format!("left out, since the series is already in {}", own.name());
            return Err(Value::from(from.name()).is_not("from", &wanted));
        }
        (None, Some(from)) => zones::placed(index.to_vec(), from, warnings)?,
        (None, None) if let Some(to) = &to => {
            let message = "the series has no time zone, so tozone needs from, the zone that its times are in";
            return Err(Error::new("fts:series:noZone", message)
                .hint(format!("as in tozone(ts, '{}', 'UTC')", to.name())));
        }
        _ => index.clone(),
    };
    Ok(zones::converted(&placed, to))
}
