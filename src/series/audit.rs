//! Looks for what is often wrong with downloaded prices.

use super::{Column, Frequency, Series, group, zones};
use crate::base::{Result, interrupt, words};
use crate::calendar::{BusinessDays, Period, Timestamp, nyse};

/// One sentence for each kind of fault found.
pub fn problems(series: &Series) -> Result<Vec<String>> {
    let index = series.index();
    let repeated = index.repeats().map(|row| index.shown(index[row]));
    let mut found: Vec<String> = finding("repeated date", "", repeated).into_iter().collect();

    let series = zones::by_the_clock(series)?;
    let stamps = &series.index()[..];
    found.extend(missing_days(&series));
    found.extend(missing_values(&series));
    for column in series.columns() {
        interrupt::check()?;
        let name = &*column.name;
        let dates_where = |test: &dyn Fn(usize) -> bool| {
            (0..stamps.len()).filter(|&row| test(row)).map(|row| stamps[row]).collect::<Vec<_>>()
        };
        if ["Open", "High", "Low", "Close", "AdjClose"].iter().any(|role| has_role(name, role)) {
            found.extend(finding(
                "row",
                &format!(" with {name} at or below zero"),
                dates_where(&|row| column.values[row] <= 0.0),
            ));
        }
        if let Some(low) = sibling(&series, name, "High", "Low") {
            let crossed = dates_where(&|row| column.values[row] < low.values[row]);
            found.extend(finding("row", &format!(" with {name} below {}", low.name), crossed));
        }
        if has_role(name, "Close") {
            found.extend(jumps(&series, column));
        }
    }
    Ok(found)
}

/// `3 rows with …: date, date and date`; `None` for no dates.
fn finding(noun: &str, detail: &str, dates: impl IntoIterator<Item = Timestamp>) -> Option<String> {
    let dates: Vec<Timestamp> = dates.into_iter().collect();
    (!dates.is_empty()).then(|| format!("{}{detail}: {}", words::count(dates.len(), noun), first_few(&dates)))
}

fn first_few<T: ToString>(items: &[T]) -> String {
    const SHOWN: usize = 5;
    let more = (items.len() > SHOWN).then(|| format!("{} more", items.len() - SHOWN));
    words::list(items.iter().take(SHOWN).map(T::to_string).chain(more), "and")
}

/// Whether a column is `role`, in any letter case, alone or after a symbol as in `IBM_High`.
fn has_role(name: &str, role: &str) -> bool {
    name.rsplit('_').next().is_some_and(|last| last.eq_ignore_ascii_case(role))
}

/// The column that is `other` for the same symbol, where `name` is `role`.
fn sibling<'a>(series: &'a Series, name: &str, role: &str, other: &str) -> Option<&'a Column> {
    let symbol = has_role(name, role).then(|| &name[..name.len() - role.len()])?;
    series.column_in_any_case(&format!("{symbol}{other}"))
}

fn missing_days(series: &Series) -> Option<String> {
    let (first, last) = series.index().bounds().filter(|_| Frequency::of(series) == Frequency::Daily)?;
    let first = first.max(Timestamp::from_ymd(nyse::FIRST_EXACT_YEAR, 1, 1)?);
    let stamps = series.index();
    let present: Vec<i64> =
        group::runs(stamps, Period::DAY).iter().map(|rows| stamps[rows.start].day()).collect();
    let calendar = BusinessDays::NYSE;
    let absent = calendar.between(first, last).filter(|date| present.binary_search(&date.day()).is_err());
    finding("missing business day", " (NYSE)", absent)
}

/// Columns that lack the same rows share one sentence.
fn missing_values(series: &Series) -> Vec<String> {
    let mut reports: Vec<(Vec<&str>, String)> = Vec::new();
    for column in series.columns() {
        let Some(report) = nan_runs(series.index(), &column.values) else { continue };
        match reports.last_mut() {
            Some((names, same)) if *same == report => names.push(&column.name),
            _ => reports.push((vec![&column.name], report)),
        }
    }
    reports.into_iter().map(|(names, report)| format!("NaN in {}: {report}", first_few(&names))).collect()
}

fn nan_runs(stamps: &[Timestamp], values: &[f64]) -> Option<String> {
    let mut next = 0;
    let runs: Vec<_> = values
        .chunk_by(|a, b| a.is_nan() == b.is_nan())
        .filter_map(|run| {
            next += run.len();
            run[0].is_nan().then(|| next - run.len()..next)
        })
        .collect();
    let longest = runs.iter().rev().max_by_key(|rows| rows.len())?;
    let mut rows = runs.iter().cloned().flatten();
    let total = words::count(rows.clone().count(), "row");
    if rows.all(|row| !BusinessDays::NYSE.includes(stamps[row])) {
        return Some(format!("{total}, all on days when the NYSE was closed"));
    }
    let (runs, length) = (words::count(runs.len(), "run"), words::count(longest.len(), "row"));
    Some(format!("{total} in {runs}, the longest {length} from {}", stamps[longest.start]))
}

/// Changes from one close to the next that are about as large as a split's.
fn jumps(series: &Series, close: &Column) -> Vec<String> {
    const LARGE: f64 = 1.4;
    let is_large = |ratio: f64| ratio.max(1.0 / ratio) > LARGE;
    let adjusted = sibling(series, &close.name, "Close", "AdjClose");
    let open = sibling(series, &close.name, "Close", "Open");
    let rows: Vec<usize> = (0..series.rows()).filter(|&row| close.values[row] > 0.0).collect();
    let (mut splits, mut real) = (Vec::new(), Vec::new());
    for pair in rows.windows(2) {
        let change = |column: &Column| column.values[pair[1]] / column.values[pair[0]];
        let (date, moved) = (series.index()[pair[1]], change(close));
        let true_move = adjusted.map(change).filter(|ratio| *ratio > 0.0);
        // The open follows a split more closely than the day's close does.
        let overnight = open.map_or(f64::NAN, |open| open.values[pair[1]] / close.values[pair[0]]);
        let split = match true_move {
            Some(true_move) => split_name(moved / true_move, 0.03),
            None if is_large(moved) => split_name(overnight, 0.08).or_else(|| split_name(moved, 0.12)),
            None => None,
        };
        match (split, true_move) {
            (Some(split), _) => splits.push(format!("{date} ({split})")),
            (None, Some(true_move)) if is_large(true_move) => {
                real.push(format!("{date} ({:+.0}%)", 100.0 * (true_move - 1.0)))
            }
            _ => {}
        }
    }
    let name = &close.name;
    let (count, dates) = (words::count(splits.len(), "unadjusted split"), first_few(&splits));
    let of_splits = (!splits.is_empty()).then(|| match adjusted {
        Some(_) => format!("{count} in {name}: {dates}; adjprices corrects for splits"),
        None => format!("what looks like {count} in {name}: {dates}"),
    });
    let of_real = adjusted.filter(|_| !real.is_empty()).map(|adjusted| {
        let count = words::count(real.len(), "large move");
        format!("{count} in {name} that {} confirms as real: {}", adjusted.name, first_few(&real))
    });
    of_splits.into_iter().chain(of_real).collect()
}

/// `2-for-1` for a price that halved, give or take the relative `tolerance`.
fn split_name(price_ratio: f64, tolerance: f64) -> Option<String> {
    let size = price_ratio.max(1.0 / price_ratio);
    let whole = (size.round().max(2.0), 1.0);
    let error = |&(many, few): &(f64, f64)| (size * few / many - 1.0).abs();
    let (many, few) = [whole, (3.0, 2.0), (4.0, 3.0), (5.0, 4.0), (5.0, 2.0)]
        .into_iter()
        .filter(|ratio| error(ratio) < if ratio.1 == 1.0 { tolerance } else { tolerance / 3.0 })
        .min_by(|a, b| error(a).total_cmp(&error(b)))?;
    Some(if price_ratio < 1.0 { format!("{many}-for-{few}") } else { format!("{few}-for-{many}") })
}
