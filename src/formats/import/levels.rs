//! Names of several levels, which pandas writes as `('Close', 'IBM')`.

use crate::formats::cell::aliases::{self, Meaning};

/// One level names the field, and the others go before it where they tell columns apart: `IBM_Close`.
/// `level_names` are the names of the levels themselves, where those are known.
pub fn plain_names(names: &[String], level_names: &[String]) -> Vec<String> {
    let tuples: Vec<Option<Vec<&str>>> = names.iter().map(|name| levels(name)).collect();
    let at = |level: usize| tuples.iter().flatten().filter_map(move |tuple| tuple.get(level).copied());
    let depth = tuples.iter().flatten().map(Vec::len).max().unwrap_or(0);
    let merit = |&level: &usize| {
        let is_of_symbols =
            level_names.get(level).is_some_and(|name| aliases::meaning(name) == Some(Meaning::Symbol));
        (!is_of_symbols, at(level).filter(|name| aliases::is_price(name)).count())
    };
    let field = (0..depth).rev().max_by_key(merit).unwrap_or(0);

    // An index that was made a column has a name on one level only.
    let is_whole = |tuple: &&Vec<&str>| tuple.iter().filter(|name| !name.is_empty()).count() > 1;
    let varies = |&level: &usize| {
        let mut own = tuples.iter().flatten().filter(is_whole).map(|tuple| tuple.get(level));
        own.next().is_some_and(|first| own.any(|other| other != first))
    };
    let mut shown: Vec<usize> = (0..depth).filter(|&level| level != field).filter(varies).collect();
    shown.push(field);

    let plain = |(name, tuple): (&String, &Option<Vec<&str>>)| match tuple {
        Some(tuple) if is_whole(&tuple) => {
            let parts =
                shown.iter().filter_map(|&level| tuple.get(level).copied()).filter(|part| !part.is_empty());
            parts.collect::<Vec<_>>().join("_")
        }
        Some(tuple) => tuple.concat(),
        None => name.clone(),
    };
    names.iter().zip(&tuples).map(plain).collect()
}

/// The items of a Python tuple that has some text in it.
fn levels(name: &str) -> Option<Vec<&str>> {
    let mut rest = name.strip_prefix('(')?.strip_suffix(')').filter(|inside| inside.contains(['\'', '"']))?;
    let mut items = Vec::new();
    while !rest.is_empty() && items.len() < 16 {
        let (item, after) = match rest.chars().next() {
            Some(quote @ ('\'' | '"')) => rest[1..].split_once(quote)?,
            _ => rest.split_at(rest.find(',').unwrap_or(rest.len())),
        };
        items.push(item);
        rest = if after.is_empty() { after } else { after.strip_prefix(',')?.trim_start() };
    }
    (rest.is_empty() && items.len() > 1).then_some(items)
}
