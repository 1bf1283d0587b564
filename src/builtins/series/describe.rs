//! `ftsinfo`.

use std::rc::Rc;

use crate::base::{Result, words};
use crate::calendar::Zone;
use crate::eval::{Args, Builtin, Interpreter, Outputs, none, one};
use crate::series::{Series, audit};
use crate::value::{Struct, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::new("ftsinfo")
    .forms(&["ftsinfo(ts)", "info = ftsinfo(ts)"])
    .help("Describe a series, and report what looks wrong with its data.\n\
           It looks for repeated dates, missing NYSE business days, runs of NaN, High below Low, prices at or below\n\
           zero, and jumps in Close that look like a split; an AdjClose column tells a split from a real move.\n\
           info has the fields version, desc, freq, startdate, enddate, seriesnames, ndata, nseries, problems and zone.")
    .example("load aapl\nftsinfo(aapl)")
    .run(ftsinfo)];

fn ftsinfo(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series: Rc<Series> = args.take("ts")?;
    args.finish()?;
    let (first, last) = series
        .index()
        .shown_bounds()
        .map(|(first, last)| (first.to_string(), last.to_string()))
        .unwrap_or_default();
    let zone = series.index().zone().map_or("", Zone::name);
    let problems = audit::problems(&series)?;
    if args.wanted() > 0 {
        return one(Struct::scalar([
            ("version", env!("CARGO_PKG_VERSION").into()),
            ("desc", Value::from(&*series.desc)),
            ("freq", series.freq.name().into()),
            ("startdate", first.into()),
            ("enddate", last.into()),
            ("seriesnames", Value::string_column(series.names())),
            ("ndata", series.rows().into()),
            ("nseries", series.columns().len().into()),
            ("problems", Value::string_column(problems)),
            ("zone", zone.into()),
        ]));
    }
    let problems =
        if problems.is_empty() { "none found".into() } else { problems.join(&format!("\n{:14}", "")) };
    for (label, text) in [
        ("Description:", series.desc.to_string()),
        ("Frequency:", series.freq.name().into()),
        ("Time zone:", zone.into()),
        ("Start date:", first),
        ("End date:", last),
        ("Columns:", series.names().collect::<Vec<_>>().join(", ")),
        ("Rows:", series.rows().to_string()),
        ("Problems:", problems),
    ] {
        if label == "Time zone:" && text.is_empty() {
            continue;
        }
        let line = format!("{}\n", format!("{label:>12}  {text}").trim_end());
        let wrapped = interp.host.screen().map(|screen| words::wrapped(&line, screen.columns, 14));
        interp.host.write(&wrapped.unwrap_or(line))?;
    }
    none()
}
