//! The toolbox's own text files: `ascii2fts` and `fts2ascii`.

use std::rc::Rc;

use super::input::read_input;
use crate::base::{Result, bail, paths, words};
use crate::builtins::take::dates::timestamps;
use crate::calendar::Timestamp;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::formats::moment::{self, Detail, Times};
use crate::formats::{ascii, disk};
use crate::series::{Order, Series};
use crate::value::{Matrix, Value, Vector};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("ascii2fts")
        .forms(&[
            "ts = ascii2fts(filename, descrow, colheadrow, skiprows)",
            "ts = ascii2fts(filename, timedata, descrow, colheadrow, skiprows)",
        ])
        .help("Read a series from a text file of dates and numbers, separated by tabs or spaces.\n\
               descrow and colheadrow are the lines of the description and of the column names, and skiprows\n\
               lists lines to pass over; 0 or [] means none. A time of day may follow the date: timedata 'T'\n\
               demands one and 'NT' forbids it. The rows keep the file's order, or ascend in edition 2022.\n\
               readfts finds the layout by itself.")
        .example("ts = ascii2fts('disney.dat', 1, 3, 2);\nts(1:3)")
        .run(ascii2fts),
    Builtin::new("fts2ascii")
        .forms(&[
            "stat = fts2ascii(filename, ts, exttext)",
            "stat = fts2ascii(filename, dates, data, colheads, desc, exttext)",
        ])
        .help("Write a series, or dates and a matrix, as text separated by tabs.\n\
               The lines are the description, exttext where it is given, the column names, then the rows.\n\
               colheads starts with a name for the dates. A failure leaves any old file whole.\n\
               stat is 1, or 0 with a warning if the file cannot be written; a call that does not take stat gets an error.")
        .example("load ibm\nfts2ascii('ibm.txt', ibm(1:3), 'three days');\nascii2fts('ibm.txt', 1, 3, 2)")
        .run(fts2ascii),
];

fn ascii2fts(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let name: String = args.take("filename")?;
    let has_times = args.flag(&["T", "NT"]).map(|flag| flag == "T");
    let mut row = |what| args.optional::<usize>(what).map(|row| row.filter(|&row| row > 0));
    let (desc_row, header_row) = (row("descrow")?, row("colheadrow")?);
    let skipped = args.optional::<Vector>("skiprows")?.map(|rows| rows.0.to_vec()).unwrap_or_default();
    let skip_rows =
        skipped.into_iter().map(|row| Value::from(row).read("skiprows")).collect::<Result<_>>()?;
    args.finish()?;
    let layout = ascii::Layout { desc_row, header_row, skip_rows, has_times };
    let series = ascii::read_bytes(&read_input(interp, &name)?, &name, &layout, &mut interp.warnings)?;
    let is_unsorted = series.index().order() != Order::Ascending;
    one(if is_unsorted && interp.follows_later_toolbox("ascii2fts") { series.ascending() } else { series })
}

fn fts2ascii(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    match write_ascii(args) {
        Err(error) if error.id() == disk::IO_ERROR && args.wanted() > 0 => {
            interp.warnings.push(error);
            one(0.0)
        }
        written => one(written.map(|()| 1.0)?),
    }
}

fn write_ascii(args: &mut Args) -> Result<()> {
    let name: String = args.take("filename")?;
    let write = |headings: &[String], times: Times, columns: &[&[f64]]| {
        disk::write_atomically(&paths::from_name(&name), |out| ascii::write(out, headings, times, columns))
    };
    if let Some(series) = args.take_if::<Rc<Series>>() {
        let extra = args.optional::<Vec<String>>("exttext")?.unwrap_or_default();
        args.finish()?;
        let times = Times::of(series.index());
        let header = header(&[&moment::heading("dates", series.index())], series.names(), times.detail);
        let headings = [vec![series.desc.to_string()], extra, vec![header]].concat();
        let columns = series.slices();
        return write(&headings, times, &columns);
    }

    let stamps = serial_dates(&args.take::<Value>("ts or dates")?)?;
    let data: Matrix = args.take("data")?;
    let names = args.optional::<Vec<String>>("colheads")?;
    let desc = args.optional::<String>("desc")?;
    let extra = args.optional::<Vec<String>>("exttext")?.unwrap_or_default();
    args.finish()?;
    if data.rows() != stamps.len() {
        let (rows, dates) = (words::count(data.rows(), "row"), words::count(stamps.len(), "date"));
        bail!("fts:series:length", "data has {rows} for {dates}");
    }
    let mut detail = Detail::of(&stamps);
    let mut headings = [Vec::from_iter(desc), extra].concat();
    if let Some(names) = names {
        let leading = names.len().wrapping_sub(data.cols());
        if !(1..=2).contains(&leading) {
            bail!(
                "fts:argument:wrongSize",
                "colheads has {}, but needs one for the dates and one for each of the {} of data",
                words::count(names.len(), "name"),
                words::count(data.cols(), "column")
            );
        }
        detail = if leading == 2 { detail.max(Detail::Minute) } else { detail };
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        headings.push(header(&names[..leading], names[leading..].iter().copied(), detail));
    }
    let columns: Vec<&[f64]> = (0..data.cols()).map(|column| data.col(column)).collect();
    write(&headings, Times { detail, ..Times::plain(&stamps) }, &columns)
}

/// `leading` names the dates, and perhaps the times.
fn header<'a>(leading: &[&'a str], names: impl Iterator<Item = &'a str>, detail: Detail) -> String {
    let times = (detail != Detail::Day && leading.len() == 1).then_some("times");
    leading.iter().copied().chain(times).chain(names).collect::<Vec<_>>().join("\t")
}

/// A vector of serial dates, or a column of them beside a column whose fractions are the times.
fn serial_dates(value: &Value) -> Result<Vec<Timestamp>> {
    match value.as_matrix().filter(|_| !matches!(value, Value::Text(_))) {
        Some(dates) if dates.is_vector() || dates.is_empty() => {
            dates.iter().map(|&serial| Timestamp::from_serial(serial)).collect()
        }
        Some(dates) if dates.cols() == 2 => dates
            .col(0)
            .iter()
            .zip(dates.col(1))
            .map(|(day, time)| Timestamp::from_serial(day.floor() + time.fract()))
            .collect(),
        None if value.is_a("datetime") && value.shape().is_vector() => timestamps(value, "dates"),
        _ => Err(value.is_not("the second argument", "a series or a column of serial dates")),
    }
}
