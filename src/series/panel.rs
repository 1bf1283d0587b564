//! Panels: one column a symbol.

use std::cmp::Ordering;

use super::join::{self, JoinDates};
use super::{Column, Frequency, Index, Series};
use crate::base::{Error, Result, Shared, Warnings, words};

/// One column of a panel, on its own dates.
pub struct Symbol {
    pub name: String,
    pub index: Index,
    pub freq: Frequency,
    pub values: Shared<f64>,
}

/// The symbols, whose names are valid and distinct, on all their dates.
pub fn join(symbols: Vec<Symbol>, warnings: &mut Warnings) -> Result<Series> {
    if let [first, others @ ..] = &symbols[..] {
        for other in others {
            let both = |error: Error| error.within(format_args!("{} and {}", first.name, other.name));
            first.index.check_same_kind(&other.index).map_err(both)?;
        }
    }
    let alone = |Symbol { name, index, freq, values }| {
        let mut series = Series::new(index, vec![Column::new(name, values)])?;
        series.freq = freq;
        Ok(series)
    };
    join::merge(
        &symbols.into_iter().map(alone).collect::<Result<Vec<_>>>()?,
        &JoinDates::Union,
        None,
        warnings,
    )
}

/// A column that goes into a panel.
pub struct Pick {
    pub position: usize,
    /// Where the source holds several symbols, as `IBM_Close` and `MSFT_Close`, this column's.
    pub symbol: Option<String>,
}

/// The column `asked` for, or else `AdjClose`, `Close` or the only one. Letter case, spaces and marks
/// do not count, unless they tell two columns apart.
pub fn pick(names: &[&str], asked: Option<&str>) -> Result<Vec<Pick>> {
    let key = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    let whole = |position| vec![Pick { position, symbol: None }];
    let wanted = asked.map_or(vec!["AdjClose", "Close"], |name| vec![name]);

    for wanted in &wanted {
        let exact = names.iter().position(|name| name == wanted);
        if let Some(position) = exact.or_else(|| names.iter().position(|name| key(name) == key(wanted))) {
            return Ok(whole(position));
        }
    }
    if asked.is_none() && names.len() == 1 {
        return Ok(whole(0));
    }
    for wanted in &wanted {
        let of_symbol = |(position, name): (usize, &&str)| {
            let (symbol, _) = name.rsplit_once('_').filter(|(_, own)| key(own) == key(wanted))?;
            Some(Pick { position, symbol: Some(symbol.to_owned()) })
        };
        let picks = Vec::from_iter(names.iter().enumerate().filter_map(of_symbol));
        if picks.len() > 1 {
            return Ok(picks);
        }
    }

    let has = if names.is_empty() { "none".into() } else { words::list(names, "and") };
    let message = format!("there is no column {}; it has {has}", words::quoted_list(&wanted, "or"));
    let error = Error::new("fts:series:noSuchColumn", message);
    Err(match asked {
        Some(asked) => error.suggest(asked, names),
        None => error.hint("'Column' names the one to take"),
    })
}

/// 1 for the highest. Ties go to the earlier value, and NaN stays NaN.
pub fn ranks(values: &[f64]) -> Vec<f64> {
    let mut present = Vec::from_iter(values.iter().copied().zip(0..).filter(|(x, _)| !x.is_nan()));
    present.sort_by(|a: &(f64, usize), b| b.0.partial_cmp(&a.0).unwrap_or(Ordering::Equal));

    let mut ranks = vec![f64::NAN; values.len()];
    for (rank, (_, at)) in (1_u32..).zip(present) {
        ranks[at] = rank.into();
    }
    ranks
}
