//! Joining series side by side, or one after another.

use std::collections::HashMap;

use super::{Column, Index, Series, align};
use crate::base::{Error, Result, interrupt, limits};

/// `[a b]`. Each part comes with the variable that it was taken from, if any.
pub fn side_by_side(parts: &[(&Series, Option<&str>)]) -> Result<Series> {
    let first = parts[0].0;
    let mut variables_by_name: HashMap<&str, Vec<Option<&str>>> = HashMap::new();
    for (series, variable) in parts {
        series.names().for_each(|name| variables_by_name.entry(name).or_default().push(*variable));
    }
    let mut columns: Vec<Column> = Vec::new();
    for (position, (series, variable)) in (1..).zip(parts) {
        interrupt::check()?;
        for Column { name, values, .. } in align::to_dates(series, first.index())?.columns() {
            let users = &variables_by_name[&**name];
            let mut name = match variable {
                _ if users.len() == 1 => name.to_string(),
                Some(own) if users.iter().filter(|user| *user == variable).count() == 1 => {
                    format!("{name}_{own}")
                }
                _ => format!("{name}_{}{position}", variable.unwrap_or_default()),
            };
            // Joining in a loop can arrive at a name that an earlier round made.
            while users.len() > 1
                && (variables_by_name.contains_key(&*name) || columns.iter().any(|c| *c.name == name))
            {
                name = format!("{name}_{position}");
            }
            columns.push(Column::new(name, values.clone()));
        }
    }
    Ok(first.with_columns(columns)?.labelled_after(parts.iter().map(|(series, _)| *series), " // "))
}

/// `[a; b]`, sorted by time. No date may repeat, but among trades.
pub fn stacked(parts: &[&Series]) -> Result<Series> {
    let first = parts[0];
    // `[a b]` is a matrix of one row, and comes here with nothing to stack: it keeps its order.
    if parts.len() == 1 {
        return Ok(first.clone());
    }
    limits::room_for::<f64>(parts.iter().map(|part| part.rows()).sum(), first.columns().len() + 1)?;
    let clock = Index::joint_clock(parts.iter().map(|part| part.index()))?;
    let aligned = |part: &&Series| Ok(align::to_names(part, first)?.ascending());
    let aligned = parts.iter().map(aligned).collect::<Result<Vec<_>>>()?;

    let stamps = aligned.iter().map(|part| &part.index()[..]).collect::<Vec<_>>().concat();
    let index = Index::on_clock(stamps, clock);
    index.prepare_time_order()?;
    let are_trades = || parts.iter().any(|part| part.index().holds_trades());
    if let Some(stamp) = index.first_repeat().filter(|_| !are_trades()) {
        return Err(Error::new(
            "fts:series:repeatedDate",
            format!("stacked series need different dates, but {} is there twice", index.shown(stamp)),
        )
        .hint("merge(a, b) joins series whose dates overlap"));
    }

    let columns = first.names().enumerate().map(|(at, name)| {
        Column::new(
            name,
            aligned.iter().map(|part| &part.columns()[at].values[..]).collect::<Vec<_>>().concat(),
        )
    });
    Ok(Series::new(index, columns.collect())?.ascending().labelled_after(parts.iter().copied(), " || "))
}
