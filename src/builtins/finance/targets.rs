//! A backtest's target: its three forms, and how it pairs with the prices by date and by name.

use std::collections::HashMap;
use std::rc::Rc;

use super::lookahead::{Calculation, dated_result};
use crate::base::{Error, Result, Warnings, bail, words};
use crate::builtins::take::performance::no_common_dates;
use crate::builtins::take::prices::{check_zones, closes_of, first_fault, quoted_value};
use crate::eval::Interpreter;
use crate::finance::spacing::shares_days;
use crate::series::{Column, Series};
use crate::value::Value;

/// The target as a series in time order. A function is run on the `prices`, which came from those
/// `given`, and must not look ahead.
pub fn take_target(
    interp: &mut Interpreter,
    target: &Value,
    prices: &Series,
    given: &Value,
) -> Result<Rc<Series>> {
    let Value::Function(_) = target else {
        let series = read_target(target, prices)?;
        check_zones(prices.index(), series.index(), "the target")?;
        return check_target(&series, prices).map(|()| series);
    };

    let rule = Calculation { function: target, prices, given, read: read_target };
    let series = rule.run(interp, prices)?;
    check_target(&series, prices)?;
    match rule.find_leak(interp, &series)? {
        Some(leak) => Err(rule.refusal(leak)),
        None => Ok(series),
    }
}

fn read_target(target: &Value, prices: &Series) -> Result<Rc<Series>> {
    if matches!(target, Value::Series(_) | Value::Table(_)) {
        return dated_result(target, "the target");
    }
    if let Value::Struct(weights) = target {
        let column = |name: &str| Ok(Column::new(name, vec![weights.read::<f64>(name)?]));
        return on_first_row(prices, weights.names().map(column).collect::<Result<_>>()?);
    }
    let Some(weights) = target.as_matrix().filter(|_| !target.is_text()) else {
        return Err(target.is_not("the target", "a series, a row of weights or a function that gives one"));
    };

    let assets = closes_of(prices);
    // A column as long as the history is a signal that has lost its dates.
    let is_undated = weights.rows() == prices.rows() && weights.rows() > 1;
    if !weights.is_vector() || weights.len() != assets.len() || is_undated {
        let (needed, (rows, cols)) = (words::count(assets.len(), "weight"), weights.rows_cols());
        let message = format!("the target must be a row of {needed}, one for each asset, not {rows}x{cols}");
        return Err(Error::new("fts:backtest:weights", message)
            .hint("targets that change need their dates, as in fints(prices.dates, targets, names)"));
    }

    let column = |(asset, &weight): (&Column, &f64)| Column::new(asset.name.clone(), vec![weight]);
    on_first_row(prices, assets.iter().zip(weights.iter()).map(column).collect())
}

fn on_first_row(prices: &Series, weights: Vec<Column>) -> Result<Rc<Series>> {
    if let Some(Column { name, values, .. }) = weights.iter().find(|own| !own.values[0].is_finite()) {
        let weight = Value::from(values[0]).describe();
        bail!("fts:backtest:weights", "weights must be finite, but that of '{name}' is {weight}");
    }
    Series::new(prices.index().slice(0..1), weights).map(Rc::new)
}

fn check_target(target: &Series, prices: &Series) -> Result<()> {
    let (Some(first), Some(last)) = (target.index().first(), target.index().last()) else {
        bail!("fts:series:empty", "the target has no rows");
    };
    let ends_before = *last < prices.index()[0]
        && target.index().wall_clocks()[target.rows() - 1].day() < prices.index().wall_clocks()[0].day();
    if ends_before || *first > prices.index()[prices.rows() - 1] {
        return Err(no_common_dates(prices, target, "the target"));
    }

    paired_columns(target, prices)?;
    for column in target.columns() {
        if let Some(row) = first_fault(&column.values, f64::is_infinite) {
            let fault = quoted_value(target, column, row);
            bail!("fts:backtest:weights", "weights must be finite, but the target {fault}");
        }
    }
    Ok(())
}

/// Each asset's targets, which are empty where it has none.
pub fn paired_columns<'a>(target: &'a Series, prices: &Series) -> Result<Vec<&'a [f64]>> {
    let assets = closes_of(prices);
    match (target.columns(), assets) {
        ([], _) => bail!("fts:series:empty", "the target has no columns"),
        ([only], [_]) => return Ok(vec![&only.values]),
        (several, [_]) => {
            let names = words::list(several.iter().map(|own| &own.name), "and");
            let message =
                format!("the prices are one asset's, so the target needs one column, but it has {names}");
            return Err(Error::new("fts:backtest:noSuchAsset", message)
                .hint("a rule on bars picks its column, as in @(p) p.Close > tsmovavg(p.Close, 's', 50)"));
        }
        _ => {}
    }

    let positions: HashMap<&str, usize> = prices.names().zip(0..).collect();
    let mut columns: Vec<&[f64]> = vec![&[]; assets.len()];
    for Column { name, values, .. } in target.columns() {
        let Some(&at) = positions.get(&**name) else {
            let has = words::list(prices.names(), "and");
            let message = format!("there is a target for '{name}', which is not in the panel; it has {has}");
            return Err(Error::new("fts:backtest:noSuchAsset", message).suggest(name, prices.names()));
        };
        columns[at] = values;
    }
    Ok(columns)
}

/// For each row of the prices, how many rows of the target are known at its close.
pub fn known_rows(target: &Series, prices: &Series, warnings: &mut Warnings) -> Vec<usize> {
    let (dated, times) = (target.index(), prices.index());
    if dated.is_same(times) {
        return (1..=times.len()).collect();
    }
    if dated.len() > 1 && !dated.is_intraday() && times.is_intraday() && shares_days(times.wall_clocks()) {
        let message = "the target has dates with no time, so each is read on that day's first row";
        warnings.push(Error::new("fts:backtest:dailyTarget", message).hint(
            "if it comes from that day's close, this looks ahead: use lag(target), or date it at the close",
        ));
    }

    // Where rows share a time, the last target of that time goes with the last row, and so on back.
    let (mut known, mut read) = (Vec::with_capacity(times.len()), 0);
    for run in times.chunk_by(|a, b| a == b) {
        read += dated[read..].iter().take_while(|&&time| time < run[0]).count();
        let own = dated[read..].iter().take_while(|&&time| time == run[0]).count();
        known.extend((0..run.len()).rev().map(|later| read + own.saturating_sub(later)));
        read += own;
    }
    known
}
