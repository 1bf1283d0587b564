//! Series with different dates, brought together.

use std::rc::Rc;

use crate::base::Result;
use crate::builtins::take::dates::index_beside;
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, one};
use crate::series::join::{self, JoinDates, Precedence};
use crate::series::{Series, align};
use crate::value::Value;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("merge")
        .forms(&[
            "ts = merge(a, b, ...)",
            "ts = merge(a, b, ..., 'DateSetMethod', dates, 'DataSetMethod', rule, 'SortColumns', tf)",
        ])
        .help("Join series by date, with NaN where one has no row. [] in place of one is left out.\n\
               'DateSetMethod' is 'union' (the default), 'intersection', or a series or vector that gives the dates.\n\
               Columns of one name become one: 'DataSetMethod' 'closest' (the default) takes the first value that\n\
               is not NaN, 'order' the first series that has the date. Trades that share a time all stay, paired in their order.\n\
               As in MATLAB, the columns come out sorted by name; 'SortColumns' false keeps the order of the arguments.")
        .example("load ibm\nload msft\nmerge(chfield(ibm.Close(1:3), 'Close', 'IBM'), chfield(msft.Close(2:4), 'Close', 'MSFT'))")
        .options(&[Opt::new("DateSetMethod", "the dates of the result: 'union', 'intersection', a series or serial dates").default_word("union"), Opt::new("DataSetMethod", "where series share a column, the first with a value wins, or the first with the date").choices(&PRECEDENCES), Opt::new("SortColumns", "whether the columns are put in alphabetical order").default_truth(true)])
        .run(merge),
    Builtin::new("asof")
        .forms(&["new = asof(ts, dates)"])
        .help("For each date, the latest row at or before it.\n\
               dates may be another series, whose dates and times are then used. Before the first row the result is NaN.")
        .example("load ibm\nasof(ibm.Close, {'2008-12-25', '2011-12-31'})")
        .run(|interp, args| {
            let series: Rc<Series> = args.take("ts")?;
            let dates = index_beside(series.index(), &args.take("dates")?, "dates")?;
            interp.warnings.extend(align::offset_clash(series.index(), &dates));
            one(join::as_of(&series, &dates)?)
        }),
];

const PRECEDENCES: [(&str, Precedence); 2] =
    [("closest", Precedence::FirstWithValue), ("order", Precedence::FirstWithDate)];

fn merge(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let options = args.options()?;
    let mut parts = Vec::new();
    while args.peek().is_some_and(|next| !next.is_text()) {
        // A loop that gathers series starts from [].
        parts.extend(args.optional::<Rc<Series>>("each thing to merge")?.map(Rc::unwrap_or_clone));
    }
    if parts.is_empty() {
        parts.push(Rc::unwrap_or_clone(args.take("a")?));
    }
    let dates = match options.get::<Value>("DateSetMethod")? {
        None => JoinDates::Union,
        Some(word) if word.is_word() || word.class() == "char" => {
            match word.as_string().unwrap_or_default().to_lowercase().as_str() {
                "union" | "u" => JoinDates::Union,
                "intersection" | "intersect" | "i" => JoinDates::Intersection,
                _ => {
                    return Err(
                        word.is_not("'DateSetMethod'", "'union', 'intersection', a series or serial dates")
                    );
                }
            }
        }
        Some(dates) => JoinDates::Given(index_beside(parts[0].index(), &dates, "'DateSetMethod'")?),
    };
    let precedence = options.choice("DataSetMethod", &PRECEDENCES)?;
    let merged = join::merge(&parts, &dates, precedence, &mut interp.warnings)?;
    let mut columns = merged.columns().to_vec();
    if options.value("SortColumns")? {
        columns.sort_by(|a, b| a.name.cmp(&b.name));
    }
    one(merged.with_columns(columns)?)
}
