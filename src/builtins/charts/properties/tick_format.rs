//! `'TickLabelFormat'` as text, and back.

use crate::base::Result;
use crate::calendar::{DateFormat, DatetimeFormat, DurationFormat};
use crate::chart::{Axis, DateLabels, NumberFormat, Quantity, TickFormat};
use crate::value::Value;

/// A name, or text around one conversion such as `%.2f`, `%,d` or `%g`; on a date axis, a date format.
pub fn read(value: &Value, name: &str, axis: &Axis) -> Result<TickFormat> {
    let (given, shows_dates): (String, _) = (value.read(name)?, axis.shows_dates());
    match (&axis.quantity, given.as_str()) {
        (Quantity::Durations(own), "auto") => return DurationFormat::new(own).map(TickFormat::Durations),
        (Quantity::Durations(_), pattern) => return DurationFormat::new(pattern).map(TickFormat::Durations),
        (Quantity::Datetimes(_), pattern) if pattern != "auto" => {
            return Ok(TickFormat::Dates(Some(DateLabels::Datetime(DatetimeFormat::new(pattern)?))));
        }
        _ => {}
    }

    let pattern = match given.as_str() {
        "auto" => return Ok(if shows_dates { TickFormat::Dates(None) } else { TickFormat::Plain }),
        dates if shows_dates && !dates.contains('%') => {
            return Ok(TickFormat::Dates(Some(DateLabels::Serial(DateFormat::new(&datestr_pattern(dates))))));
        }
        "fraction" => return Ok(TickFormat::Percent),
        "usd" => "$%,.2f",
        "eur" => "€%,.2f",
        "gbp" => "£%,.2f",
        "jpy" => "¥%,d",
        "percentage" => "%g%%",
        other => other,
    };
    let parse = || {
        let pattern = pattern.replace("%%", "\0");
        let (prefix, rest) = pattern.split_once('%')?;
        let (flags, suffix) = rest.split_at(rest.find(['f', 'd', 'g', 'i'])?);
        let decimals = match (&suffix[..1], flags.split_once('.')) {
            _ if flags.contains(|c: char| !c.is_ascii_digit() && !",.".contains(c)) => return None,
            ("f", Some((_, digits))) => Some(digits.parse().ok().filter(|&decimals| decimals <= 15)?),
            _ => None,
        };
        let [prefix, suffix] = [prefix, &suffix[1..]].map(|text| text.replace('\0', "%"));
        Some(TickFormat::Numbers(NumberFormat {
            prefix,
            decimals,
            groups_thousands: flags.contains(','),
            suffix,
        }))
    };
    parse().ok_or_else(|| {
        value.is_not(name, "'usd', 'eur', 'gbp', 'jpy', 'percentage', 'fraction' or a pattern such as '%.2f'")
    })
}

pub fn pattern_of(format: &NumberFormat) -> String {
    let [prefix, suffix] = [&format.prefix, &format.suffix].map(|text| text.replace('%', "%%"));
    let digits = format.decimals.map_or_else(|| "g".into(), |decimals| format!(".{decimals}f"));
    format!("{prefix}%{}{digits}{suffix}", if format.groups_thousands { "," } else { "" })
}

/// Tick formats write months as `MM` and minutes as `mm`, the other way round from `datestr`.
fn datestr_pattern(pattern: &str) -> String {
    let swapped = |c| match c {
        'M' => 'm',
        'm' => 'M',
        _ => c,
    };
    pattern.chars().map(swapped).collect()
}
