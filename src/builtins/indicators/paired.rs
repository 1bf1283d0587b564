//! Trailing statistics of two series: correlation, covariance and beta.

use super::call::Indicator;
use super::inputs::Input;
use crate::base::{Result, bail};
use crate::eval::{Args, Builtin, Outputs};
use crate::numeric::rolling::{self, Beta, Correlation, Covariance, Fold};
use crate::value::index::{self, Step};
use crate::value::{Positive, Value};

macro_rules! pairing_rules {
    () => {
        "Two series are paired by date, and the result has the first one's dates. Of a series with several columns, it takes Close. Where the first has no Close, each of its columns is set against the second, and keeps its name."
    };
}

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("movcorr")
        .forms(&[
            "r = movcorr(x, y, nperiods)",
            "r = movcorr([x y], nperiods)",
            "r = movcorr(ts1, ts2, nperiods, 'XName', name, 'YName', name)",
        ])
        .help(concat!(
            "Rolling correlation of two series.\n\
             Correlation is Pearson's, over the last nperiods rows that both have; warm-up nperiods - 1. Unlike movmean and its family, it never looks ahead and steps over missing rows. It is NaN where either is flat.\n",
            pairing_rules!()
        ))
        .example("load ibm\nload msft\nr = movcorr(tick2ret(ibm.Close), tick2ret(msft.Close), 60);\nr('2008-09-15::2008-09-19')")
        .options(&[X.option, Y.option])
        .run(|_, args| trailing::<Correlation>(args, [X, Y], "Correlation")),
    Builtin::new("movcov")
        .forms(&[
            "c = movcov(x, y, nperiods)",
            "c = movcov([x y], nperiods)",
            "c = movcov(ts1, ts2, nperiods, 'XName', name, 'YName', name)",
        ])
        .help(concat!(
            "Rolling covariance of two series.\n\
             Covariance is the sample's, over the last nperiods rows that both have; warm-up nperiods - 1. It never looks ahead, and steps over missing rows.\n",
            pairing_rules!()
        ))
        .example("movcov([1; 2; 4; 3], [2; 1; 5; 5], 3)")
        .options(&[X.option, Y.option])
        .run(|_, args| trailing::<Covariance>(args, [X, Y], "Covariance")),
    Builtin::new("movbeta")
        .forms(&[
            "b = movbeta(asset, market, nperiods)",
            "b = movbeta([asset market], nperiods)",
            "b = movbeta(ts1, ts2, nperiods, 'XName', name, 'YName', name)",
        ])
        .help(concat!(
            "Rolling beta: the slope of the regression of an asset's returns on the market's.\n\
             Give it returns, not prices. Beta is over the last nperiods rows that both have; warm-up nperiods - 1. It never looks ahead, and steps over missing rows. It is NaN where the market is flat.\n",
            pairing_rules!()
        ))
        .example("load ibm\nload msft\nb = movbeta(tick2ret(ibm.AdjClose), tick2ret(msft.AdjClose), 60);\nb('2008-09-15::2008-09-19')")
        .options(&[ASSET.option, MARKET.option])
        .run(|_, args| trailing::<Beta>(args, [ASSET, MARKET], "Beta")),
];

const X: Input = Input::new("x", "Close", "XName");
const Y: Input = Input::new("y", "Close", "YName");
const ASSET: Input = Input::new("asset", "Close", "XName");
const MARKET: Input = Input::new("market", "Close", "YName");

fn trailing<F>(args: &mut Args, [x, y]: [Input; 2], name: &str) -> Result<Outputs>
where
    F: Fold<Item = [f64; 2], Output = f64>,
{
    let is_data = |value: &Value| matches!(value, Value::Series(_) | Value::Table(_));
    // One series holds both inputs: in its two columns, or in those that the options name.
    if let [both, rest @ ..] = args.remaining()
        && is_data(both)
        && !rest.first().is_some_and(is_data)
        && rest.len() < 3
    {
        let width = both.rows_cols().1;
        if width != 2 {
            bail!("fts:argument:columns", "give two series, or one with two columns, not with {width}");
        }
        let column = |col: f64| index::get(both, &[Step::Parens(vec![":".into(), col.into()])]);
        args.replace([&[column(1.0)?, column(2.0)?], rest].concat());
    }

    let has_second = args.remaining().get(1).is_some_and(is_data);
    let call = Indicator::of(args, [if has_second { x.or_each() } else { x }, y])?;
    let Positive(n) = args.take("nperiods")?;
    call.compute([name], |[x, y]| {
        let pairs: Vec<[f64; 2]> = x.iter().zip(y).map(|(&x, &y)| [x, y]).collect();
        rolling::trailing::<F>(&pairs, n)
    })
}
