//! Comparing the columns of a panel.

use crate::base::{Result, bail};
use crate::builtins::take::along::Along;
use crate::builtins::take::columns::Columns;
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::series::panel;
use crate::value::Value;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("rebase")
        .forms(&["Q = rebase(P)", "Q = rebase(P, base)"])
        .help("Scale prices to a common start: each column over its first present value, times base.\nbase defaults to 100. The first value is the earliest, whatever the row order.")
        .example("load ibm\nload msft\nP = panel(ibm, msft);\nrebase(P('2008-09-15::2008-09-19'))")
        .run(rebase),
    Builtin::new("crossrank")
        .forms(&["ranks = crossrank(ts)"])
        .help("Rank the columns within each row, with 1 for the highest.\nTies go to the earlier column, and NaN stays NaN. crossrank(-ts) gives the lowest rank 1.")
        .example("load ibm\nload aapl\nload msft\nP = panel(ibm, aapl, msft);\ntail(crossrank(P ./ lag(P, 126)), 3)")
        .run(|_, args| {
            let data: Value = args.take("ts")?;
            Columns::of_data(&data, "ts")?;
            one(Columns::new(&data, "ts", Along::Dim(1))?.map(|_, row| Ok(panel::ranks(row)))?)
        }),
];

fn rebase(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let prices = Columns::of_data(&args.take("P")?, "P")?;
    let base = args.optional::<f64>("base")?.unwrap_or(100.0);
    if !base.is_finite() {
        return Err(Value::from(base).is_not("base", "a finite number"));
    }

    let first = |values: &[f64]| values.iter().copied().find(|x| x.is_finite()).unwrap_or(f64::NAN);
    if let Some(col) = (0..prices.count()).find(|&col| first(&prices.column(col)) == 0.0) {
        let name = prices
            .series()
            .map_or_else(|| (col + 1).to_string(), |own| format!("'{}'", own.columns()[col].name));
        bail!("fts:series:badValue", "column {name} starts at 0, so it cannot be scaled to start at {base}");
    }
    one(prices.map(|_, values| {
        let first = first(values);
        Ok(values.iter().map(|x| x / first * base).collect())
    })?)
}
