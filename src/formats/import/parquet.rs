//! The table in a Parquet file.

use std::borrow::Cow;

use super::Reading;
use super::columns::Columns;
use super::frame::{Data, Frame};
use super::plan::assign_roles;
use super::time_column::Clock;
use super::timeline::Timeline;
use super::times::Times;
use super::zones::Stated;
use crate::base::{Error, Result, bail, interrupt};
use crate::calendar::{Timestamp, Zone};
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::number::exact_text;
use crate::formats::moment::iso_text;
use crate::formats::parquet::{ArrowType, Contents, Values};

pub(super) fn read(bytes: Vec<u8>, reading: &mut Reading) -> Result<Frame> {
    reading.enter("Parquet", &["Decimal"])?;
    let name = reading.name;
    let contents = Contents::read(bytes, name)?;
    let names: Vec<String> = contents.names.iter().map(|name| plain_name(name, &contents.names)).collect();
    let stored = contents.stored_details();
    if contents.rows == 0 && stored.is_none() {
        bail!("fts:file:noRows", "{name}: the table has no rows");
    }
    let cell = |row: usize, column: usize| text(&contents.columns[column], row);
    let columns = Columns { names: &names, rows: contents.rows, cell: &cell };

    let date = date_column(&contents, &columns, reading)?;
    let (times, used) = if let Values::Moments(moments) = &contents.columns[date] {
        let zone = if let Some(ArrowType::Timestamp(zone)) = contents.arrow_type(date) { zone } else { None };
        let mut stamps = stored_dates(moments, reading)?;
        let stated = zone.map_or(Stated::Nothing, |zone| stated_zone(&zone, reading));
        let is_plain = stored.is_none() && matches!(stated, Stated::Nothing);
        let is_daily = is_plain && stamps.iter().all(|stamp| stamp.time_of_day() == 0);
        let clock = is_daily.then(|| Clock::find(&columns, date)).flatten();
        if let Some(clock) = clock {
            stamps = each_row(contents.rows, name, |row| Clock::add(clock, stamps[row], &columns, row))?;
        }
        let time = clock.map(|(column, _)| column);
        (reading.report.date_column, reading.report.time_column) =
            (date + 1, time.map_or(0, |time| time + 1));
        (Times::new(stamps, stated), [date].into_iter().chain(time).collect::<Vec<_>>())
    } else {
        let timeline = Timeline::new(&columns, date, reading)?;
        let times =
            timeline.read(&columns, &|row, error| error.within(format_args!("{name}, row {}", row + 1)))?;
        (times, (0..names.len()).filter(|&column| timeline.uses(column)).collect())
    };

    // Numbers are taken as they are. Text may hold numbers too, and a symbol may be a number.
    let needs_a_look = |column: usize| match contents.columns[column] {
        Values::Numbers(_) => stored.is_none() && aliases::meaning(&names[column]) == Some(Meaning::Symbol),
        Values::Texts(_) => true,
        _ => false,
    };
    let (roles, _) =
        assign_roles(&columns, &|column| needs_a_look(column) && !used.contains(&column), None, reading)?;
    let mut data: Vec<Option<Data>> = roles.iter().map(|role| role.empty_data(contents.rows)).collect();
    for (column, (role, data)) in
        roles.iter().zip(&mut data).enumerate().filter(|(_, (_, data))| data.is_some())
    {
        each_row(contents.rows, name, |row| role.convert(&columns, row, column, data, reading))?;
    }
    for (column, values) in
        contents.columns.into_iter().enumerate().filter(|(column, _)| !used.contains(column))
    {
        data[column].get_or_insert(if let Values::Numbers(numbers) = values {
            Data::Numbers(numbers)
        } else {
            Data::Unread
        });
    }
    let mut frame = times.into_frame(&names, data, reading)?;
    frame.stored = stored;
    Ok(frame)
}

/// What is stored as a date is one, whatever its name.
fn date_column(contents: &Contents, columns: &Columns, reading: &mut Reading) -> Result<usize> {
    let all = 0..contents.columns.len();
    let typed: Vec<usize> =
        all.clone().filter(|&column| matches!(contents.columns[column], Values::Moments(_))).collect();
    let is_likely =
        |column: usize| column == 0 || aliases::date_hint(&columns.names[column]) == aliases::DateHint::Is;
    match typed[..] {
        [only] if reading.options.date_column.is_none() && is_likely(only) => Ok(only),
        _ => Timeline::choose(columns, all, reading),
    }
}

fn stored_dates(moments: &[Option<Timestamp>], reading: &Reading) -> Result<Vec<Timestamp>> {
    let name = reading.name;
    if reading.options.date_style.is_some() {
        bail!(
            "fts:file:option",
            "the option 'DateFormat' does not apply to '{name}', whose dates are not text"
        );
    }
    let present =
        |row: usize| moments[row].ok_or_else(|| Error::new("fts:file:badDate", "the row has no date"));
    each_row(moments.len(), name, present)
}

fn stated_zone(name: &str, reading: &mut Reading) -> Stated {
    Zone::named(name).map_or_else(
        |_| {
            reading
                .warn("fts:file:timeZone", format!("'{name}' is not a time zone, so the times are in UTC"));
            Stated::Utc
        },
        Stated::Zone,
    )
}

/// Collects what `read` makes of each row, and names the row in an error.
fn each_row<T>(rows: usize, name: &str, mut read: impl FnMut(usize) -> Result<T>) -> Result<Vec<T>> {
    let mut results = Vec::with_capacity(rows);
    for row in 0..rows {
        interrupt::check()?;
        results.push(read(row).map_err(|error| error.within(format_args!("{name}, row {}", row + 1)))?);
    }
    Ok(results)
}

fn text(values: &Values, row: usize) -> Cow<'_, str> {
    match values {
        Values::Numbers(numbers) => exact_text(numbers[row]).into(),
        Values::Moments(moments) => moments[row].map(iso_text).unwrap_or_default().into(),
        Values::Texts(texts) => texts.get(row).trim().into(),
        Values::Other => "".into(),
    }
}

/// pandas writes a name of two levels as `('Close', 'IBM')`. The second tells symbols apart.
fn plain_name(name: &str, all: &[String]) -> String {
    fn levels(name: &str) -> Option<(&str, &str)> {
        name.strip_prefix("('")?.strip_suffix("')")?.split_once("', '")
    }
    let Some((first, second)) = levels(name) else {
        return name.into();
    };
    let (field, symbol) = if aliases::is_price(second) { (second, first) } else { (first, second) };
    let is_only_symbol =
        all.iter().filter_map(|other| levels(other)).all(|(a, b)| a == symbol || b == symbol || b.is_empty());
    if is_only_symbol || symbol.is_empty() { field.into() } else { format!("{symbol}_{field}") }
}
