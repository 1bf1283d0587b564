//! The order of rows and dates.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::base::{Result, Shared};
use crate::builtins::take::dates::index_of;
use crate::calendar::DateFormat;
use crate::eval::{Args, Builtin, Interpreter, Outputs, many, one};
use crate::numeric::order;
use crate::series::Series;
use crate::value::{Array, Matrix, Positive, Struct, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("sortfts")
        .forms(&[
            "[sorted, i] = sortfts(ts)",
            "[sorted, i] = sortfts(ts, flag)",
            "[sorted, i] = sortfts(ts, names, flag)",
        ])
        .help("Sort the rows by date, or by the named columns.\n\
               flag is 1 for rising order (the default) or -1 for falling. NaN counts as the greatest value, and\n\
               equal rows keep their order. i holds the rows' old positions.")
        .example("load ibm\nbusiest = sortfts(ibm, 'Volume', -1);\nbusiest(1:3)")
        .run(sortfts),
    Builtin::new("issorted")
        .forms(&[
            "tf = issorted(ts)",
            "tf = issorted(A)",
            "tf = issorted(A, dim, direction)",
            "tf = issorted(A, 'rows')",
        ])
        .help("Whether the dates of a series, or the elements of an array, are in order.\n\
               direction is 'ascend' (the default), 'descend', 'monotonic', or one of these after 'strict'.")
        .example("issorted([1 2 2 5])")
        .run(issorted),
    Builtin::new("ftsuniq")
        .forms(&["[tf, repeats] = ftsuniq(dates)"])
        .help("Whether no date comes twice.\nrepeats.intIdx holds the position of each later occurrence, and repeats.DT its date as text.")
        .example("[tf, repeats] = ftsuniq([739253; 739254; 739253])")
        .run(ftsuniq),
    Builtin::new("ftsbound")
        .forms(&["dates = ftsbound(ts)", "text = ftsbound(ts, format)"])
        .help("The earliest and the latest date, as a column.\nWith a format or a code of datestr, they are two rows of text.")
        .example("load ibm\nftsbound(ibm, 'yyyy-mm-dd')")
        .run(ftsbound),
];

fn nan_last(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
}

fn positions(rows: &[usize]) -> Value {
    Matrix::column(rows.iter().map(|&row| (row + 1) as f64).collect::<Vec<_>>()).into()
}

fn sortfts(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series: Rc<Series> = args.take("ts")?;
    let names = if args.remaining().len() > 1 { args.optional("names")? } else { args.take_if() };
    let names: Vec<String> = names.unwrap_or_else(|| vec!["dates".into()]);
    let is_falling = match args.optional::<f64>("flag")? {
        None | Some(1.0) => false,
        Some(-1.0) => true,
        Some(flag) => return Err(Value::from(flag).is_not("flag", "1 (rising) or -1 (falling)")),
    };
    let index = series.index();
    let key = |name: &String| -> Result<Shared<f64>> {
        if name != "dates" {
            return Ok(series.column(name)?.values.clone());
        }
        index.prepare_time_order()?;
        // Newest first turns round trades that share a time too, so that their order can be restored.
        let are_ties_equal = names.len() > 1 || !index.is_intraday();
        let by_time: Vec<usize> = index.rows_by_time().collect();
        Ok(order::numbered(&by_time, |a, b| are_ties_equal && index[a] == index[b])?.into())
    };
    let keys: Vec<_> = names.iter().map(key).collect::<Result<_>>()?;
    let rows = order::row_order(series.rows(), keys.iter().map(|key| (&key[..], is_falling)))?;
    let sorted = if rows.is_sorted() { Value::Series(series) } else { series.take(&rows).into() };
    many([sorted].into_iter().chain((args.wanted() > 1).then(|| positions(&rows))))
}

fn issorted(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    const DIRECTIONS: [&str; 6] =
        ["ascend", "descend", "monotonic", "strictascend", "strictdescend", "strictmonotonic"];
    let value: Value = args.take("A")?;
    let direction = args.flag(&DIRECTIONS).unwrap_or("ascend");
    let is_in_order = |steps: &mut dyn Iterator<Item = Ordering>| {
        let (rises, stays, falls) = steps.fold((false, false, false), |(rises, stays, falls), step| {
            (rises | step.is_lt(), stays | step.is_eq(), falls | step.is_gt())
        });
        let is_one_way = match direction.trim_start_matches("strict") {
            "ascend" => !falls,
            "descend" => !rises,
            _ => !(rises && falls),
        };
        is_one_way && !(direction.starts_with("strict") && stays)
    };
    let matrix: Matrix = match &value {
        Value::Series(series) => {
            return one(is_in_order(&mut series.index().windows(2).map(|pair| pair[0].cmp(&pair[1]))));
        }
        Value::Cell(_) | Value::Strings(_) => {
            return one(is_in_order(
                &mut value.read::<Vec<String>>("A")?.windows(2).map(|pair| pair[0].cmp(&pair[1])),
            ));
        }
        _ => value.read("A")?,
    };
    if args.flag(&["rows"]).is_some() {
        let step = |row: usize| {
            (0..matrix.cols()).fold(Ordering::Equal, |order, col| {
                order.then(nan_last(*matrix.at(row - 1, col), *matrix.at(row, col)))
            })
        };
        return one(matrix.is_empty() || is_in_order(&mut (1..matrix.rows()).map(step)));
    }
    let Positive(dim) = args.optional("dim")?.unwrap_or(Positive(1 + usize::from(matrix.rows() == 1)));
    let columns = if dim == 2 { matrix.transposed() } else { matrix };
    let lane_is_in_order =
        |column: &[f64]| is_in_order(&mut column.windows(2).map(|pair| nan_last(pair[0], pair[1])));
    one(dim > 2 || columns.chunks(columns.rows().max(1)).all(lane_is_in_order))
}

fn ftsuniq(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let stamps = index_of(&args.take("dates")?, "dates")?;
    stamps.prepare_time_order()?;
    let mut repeats: Vec<usize> = stamps.repeats().collect();
    if args.wanted() < 2 {
        return one(repeats.is_empty());
    }
    order::sort_by(&mut repeats, Ord::cmp)?;
    let dates = Array::column(repeats.clone())
        .try_map(|&at| Ok(Value::from(stamps.shown(stamps[at]).to_string())))?
        .into();
    many([repeats.is_empty().into(), Struct::scalar([("DT", dates), ("intIdx", positions(&repeats))]).into()])
}

fn ftsbound(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let series: Rc<Series> = args.take("ts")?;
    let bounds = series.index().shown_bounds().map_or_else(Vec::new, |(first, last)| vec![first, last]);
    let Some(format) = args.optional::<DateFormat>("format")? else {
        return one(Value::serial_column(&bounds));
    };
    one(Array::from_lines(&bounds.into_iter().map(|stamp| format.format(stamp)).collect::<Vec<_>>())?)
}
