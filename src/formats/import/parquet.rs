//! The table in a Parquet or Feather file.

use std::borrow::Cow;

use super::column_roles::assign_roles;
use super::columns::Columns;
use super::frame::{Data, Frame};
use super::time_column::Clock;
use super::timeline::Timeline;
use super::times::Times;
use super::zones::Stated;
use super::{Reading, levels, reshape};
use crate::base::{Error, Result, bail, interrupt};
use crate::calendar::{Timestamp, Zone};
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::number::exact_text;
use crate::formats::columnar::{Column, Contents, Origin, Values};
use crate::formats::moment::{clock_text, iso_text};

pub(super) fn read(mut contents: Contents, reading: &mut Reading) -> Result<Frame> {
    reading.enter(contents.format, &["Decimal"])?;
    let name = reading.name;
    drop_restated(&mut contents, reading);
    let names = levels::plain_names(&contents.names(), &contents.level_names);
    let stored = contents.stored_details();
    if contents.rows == 0 && stored.is_none() {
        bail!("fts:file:noRows", "{name}: the table has no rows");
    }
    let cell = |row: usize, column: usize| text(&contents.columns[column].values, row);
    let columns = Columns { names: &names, rows: contents.rows, cell: &cell };

    if stored.is_none()
        && let Some(frame) = reshaped(&contents, &names, reading)?
    {
        return Ok(frame);
    }

    let date = date_column(&contents, &columns, reading)?;
    let (times, used) = if let Values::Moments(moments) = &contents.columns[date].values {
        let mut stamps = stored_dates(moments, reading)?;
        let zone = contents.columns[date].zone();
        let stated = zone.map_or(Stated::Nothing, |zone| stated_zone(zone, contents.is_our_own(), reading));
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
    let needs_a_look = |column: usize| match contents.columns[column].values {
        Values::Numbers(_) => stored.is_none() && aliases::meaning(&names[column]) == Some(Meaning::Symbol),
        Values::Texts(_) | Values::Moments(_) => true,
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
    let is_left = |(at, column): &(usize, Column)| !used.contains(at) && column.origin != Origin::Range;
    for (column, Column { values, .. }) in contents.columns.into_iter().enumerate().filter(is_left) {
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

/// A table of another shape is read as text, in which a moment of a zone has its offset.
fn reshaped(contents: &Contents, names: &[String], reading: &mut Reading) -> Result<Option<Frame>> {
    let zones: Vec<Option<Zone>> =
        contents.columns.iter().map(|column| Zone::named(column.zone()?).ok()).collect();
    let cell = |row: usize, column: usize| match (&contents.columns[column].values, &zones[column]) {
        (Values::Moments(moments), Some(zone)) => moments[row].map_or("".into(), |instant| {
            let wall_clock = zone.wall_clock(instant);
            let offset = Zone::fixed(wall_clock.micros() - instant.micros());
            let (day, time) = (iso_text(wall_clock.start_of_day()), clock_text(wall_clock.time_of_day()));
            format!("{day} {time}{}", offset.as_ref().map_or("", Zone::name)).into()
        }),
        (values, _) => text(values, row),
    };
    reshape::read_columns(&Columns { names, rows: contents.rows, cell: &cell }, reading)
}

/// Beside stored dates, a range index or a partition by year only says again what they say.
fn drop_restated(contents: &mut Contents, reading: &Reading) {
    let is_dates = |column: &Column| column.is_moments() && column.origin == Origin::Stored;
    if reading.options.date_column.is_some() || !contents.columns.iter().any(is_dates) {
        return;
    }
    contents.columns.retain(|column| {
        let is_of_dates = matches!(
            aliases::meaning(&column.name),
            Some(Meaning::Year | Meaning::Month | Meaning::Day | Meaning::Hour | Meaning::Date)
        );
        match column.origin {
            Origin::Stored => true,
            Origin::Range => false,
            Origin::Partition => !is_of_dates && !column.is_moments(),
        }
    });
}

/// A data frame's index wins, if it is of dates. What is stored as a date is one, whatever its name.
fn date_column(contents: &Contents, columns: &Columns, reading: &mut Reading) -> Result<usize> {
    let those = |test: &dyn Fn(usize, &Column) -> bool| -> Vec<usize> {
        (0..contents.columns.len()).filter(|&at| test(at, &contents.columns[at])).collect()
    };
    let is_chosen = reading.options.date_column.is_some();
    let mut choose = |candidates: Vec<usize>| Timeline::choose(columns, candidates.into_iter(), reading);
    if is_chosen {
        return choose(Vec::new());
    }
    let index = those(&|at, column| column.is_index && (column.is_moments() || columns.has_text_dates(at)));
    let is_likely = |at: usize| at == 0 || aliases::date_hint(&columns.names[at]) == aliases::DateHint::Is;
    match (&index[..], &those(&|_, column| column.is_moments())[..]) {
        (&[only], _) => Ok(only),
        ([], &[only]) if is_likely(only) => Ok(only),
        ([], _) => choose(those(&|_, _| true)).or_else(|error| {
            let is_year = |x: &f64| x.fract() == 0.0 && (1600.0..2200.0).contains(x);
            let are_years =
                |values: &Values| matches!(values, Values::Numbers(own) if own.iter().all(is_year));
            those(&|_, column| column.is_index && are_years(&column.values)).first().copied().ok_or(error)
        }),
        _ => choose(index),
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

/// Only our own file gives a series with a zone unasked: others' have always been read as wall clocks.
fn stated_zone(name: &str, is_our_own: bool, reading: &mut Reading) -> Stated {
    match Zone::named(name) {
        Ok(zone) if is_our_own => Stated::Zone(zone),
        Ok(zone) if zone.name() == "UTC" => Stated::Utc,
        Ok(zone) => Stated::Offsets(zone),
        Err(_) => {
            reading
                .warn("fts:file:timeZone", format!("'{name}' is not a time zone, so the times are in UTC"));
            Stated::Utc
        }
    }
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
