//! Changing the rows and fields of a series. Everything is checked before anything is written.

use super::series_read::{field, matching_rows, region, selects_by_date};
use super::{Change, Step};
use crate::base::{Error, Result, Shared, Warnings, bail, words};
use crate::calendar::{Timestamp, TwoDigitYears, Zone, millis, parse_date};
use crate::series::{Column, Index, Moment, RESERVED_NAMES, Series, align};
use crate::value::{Coded, Matrix, Value, Vector};

/// How any other value is changed, which serves for a series' own fields.
type ChangeValue = fn(&mut Value, &[Step], Change, &mut Warnings) -> Result<()>;

pub(super) fn change(
    series: &mut Series,
    path: &[Step],
    what: Change,
    warnings: &mut Warnings,
    change_value: ChangeValue,
) -> Result<()> {
    match (path, what) {
        ([Step::Field(name), rest @ ..], _) if RESERVED_NAMES.contains(&&**name) => {
            in_field(series, name, rest, what, warnings, change_value)
        }
        ([rows @ Step::Parens(_), Step::Field(name)], _) if matches!(&**name, "dates" | "times") => {
            in_field(series, name, std::slice::from_ref(rows), what, warnings, change_value)
        }
        ([Step::Field(name)], Change::Store(given)) => {
            let values = whole_column(series, name, given, warnings)?;
            series.set_column(Column::new(name.clone(), values))
        }
        (
            [Step::Field(name), Step::Parens(indices)] | [Step::Parens(indices), Step::Field(name)],
            Change::Store(given),
        ) => in_column(series, name, indices, given),
        ([Step::Parens(indices)], Change::Store(given)) => in_rows(series, indices, given),
        ([Step::Parens(indices)], Change::Delete) => delete(series, indices),
        (_, Change::Delete) => bail!(
            "fts:series:badAssignment",
            "a column cannot lose rows alone: write ts(rows) = [], or assign NaN"
        ),
        _ => bail!(
            "fts:series:badAssignment",
            "a series is changed with ts.Name =, ts.Name(rows) =, ts(rows).Name = or ts(rows) ="
        ),
    }
}

/// `desc`, `freq`, `dates` or `times`, whole or in part.
fn in_field(
    series: &mut Series,
    name: &str,
    rest: &[Step],
    what: Change,
    warnings: &mut Warnings,
    change_value: ChangeValue,
) -> Result<()> {
    let mut value = field(series, name)?;
    match rest {
        [Step::Parens(indices)] if selects_by_date(indices) => {
            let rows: Vec<f64> =
                region(series, indices)?.0.into_list().into_iter().map(|row| (row + 1) as f64).collect();
            change_value(&mut value, &[Step::Parens(vec![Matrix::column(rows).into()])], what, warnings)?;
        }
        _ => change_value(&mut value, rest, what, warnings)?,
    }
    match name {
        "desc" if value.is_blank() => series.desc = "".into(),
        "desc" => series.desc = value.read::<String>("desc")?.into(),
        "freq" => series.freq = value.read("freq")?,
        _ => {
            let old = series.index();
            let stamps =
                if name == "dates" { new_dates(series, &value)? } else { new_times(series, &value)? };
            let index = old.alike(stamps);
            let is_worse = index.repeats().count() > old.repeats().count() || !index.is_intraday();
            if let Some(stamp) = index.first_repeat().filter(|_| is_worse) {
                bail!("fts:series:repeatedDate", "two rows would have the date {}", index.shown(stamp));
            }
            *series = series.with_index(index)?;
        }
    }
    Ok(())
}

/// Whole days keep each row's time of day, since `.dates` does not show it.
fn new_dates(series: &Series, given: &Value) -> Result<Vec<Timestamp>> {
    let index = series.index();
    let moments: Vec<Moment> = match given.as_strings() {
        Some(texts) => {
            let years = TwoDigitYears::Nearest(index.first().map_or(2000, |stamp| stamp.civil().year));
            texts
                .iter()
                .map(|text| Ok(Moment::plain(parse_date(text, years)?.start)))
                .collect::<Result<_>>()?
        }
        None if let Some(times) = given.as_coded().and_then(Coded::moments) => {
            let all: Option<_> = times.iter().copied().collect();
            all.ok_or_else(|| given.is_not("dates", "free of NaT"))?
        }
        None => given
            .read::<Vector>("dates")?
            .0
            .iter()
            .map(|&serial| Timestamp::from_serial(serial).map(Moment::plain))
            .collect::<Result<_>>()?,
    };
    check_count(moments.len(), series.rows())?;

    if moments.iter().any(|moment| moment.wall_clock.time_of_day() != 0) {
        let stamp = |(moment, &old): (&Moment, &Timestamp)| {
            moment.instant_for(index).map_or_else(|| moved(index, old, |_| moment.wall_clock), Ok)
        };
        return moments.iter().zip(index.iter()).map(stamp).collect();
    }
    let on_day =
        |(day, &old): (&Moment, &Timestamp)| moved(index, old, |time| at_time_of(day.wall_clock, time));
    moments.iter().zip(index.iter()).map(on_day).collect()
}

/// Where `change` of its clock time leaves a row of `index`.
fn moved(index: &Index, old: Timestamp, change: impl FnOnce(Timestamp) -> Timestamp) -> Result<Timestamp> {
    let new = Zone::or_utc(index.zone()).on_wall_clock(old, |shown| Some(change(shown)));
    new.ok_or_else(Timestamp::outside_calendar)
}

fn new_times(series: &Series, given: &Value) -> Result<Vec<Timestamp>> {
    let days =
        given.as_coded().and_then(Coded::as_durations).map(|own| Value::from(own.in_units(millis::DAY)));
    let fractions = for_rows(days.as_ref().unwrap_or(given), series.rows(), "times")?;
    let stamp = |(&old, &fraction): (&Timestamp, &f64)| match Timestamp::from_serial(fraction) {
        Ok(time) if time.day() == 0 => moved(series.index(), old, |day| at_time_of(day, time)),
        _ => Err(Value::from(fraction).is_not("each of times", "a fraction of a day, from 0 to below 1")),
    };
    series.index().iter().zip(fractions.iter().cycle()).map(stamp).collect()
}

fn at_time_of(day: Timestamp, time: Timestamp) -> Timestamp {
    Timestamp::from_micros(day.start_of_day().micros() + time.time_of_day()).unwrap_or(day)
}

fn check_count(given: usize, rows: usize) -> Result<()> {
    if given != rows {
        bail!(
            "fts:series:length",
            "the right side has {}, but the left has {}",
            words::count(given, "value"),
            words::count(rows, "row")
        );
    }
    Ok(())
}

/// One number for every row, or one for each.
fn for_rows(given: &Value, rows: usize, what: &str) -> Result<Shared<f64>> {
    let Vector(values) = given.read(what)?;
    if values.len() != 1 {
        check_count(values.len(), rows)?;
    }
    Ok(values)
}

fn only_column(source: &Series) -> Result<&Shared<f64>> {
    match source.columns() {
        [only] => Ok(&only.values),
        _ => bail!(
            "fts:series:badAssignment",
            "one column cannot hold a series of {}; pick one, as in ts.Close",
            words::count(source.columns().len(), "column")
        ),
    }
}

/// A series pairs by date, and leaves NaN on the dates that it lacks.
fn whole_column(series: &Series, name: &str, given: &Value, warnings: &mut Warnings) -> Result<Shared<f64>> {
    let Value::Series(source) = given else {
        if given.is_blank() && series.rows() > 0 {
            bail!(
                "fts:series:badAssignment",
                "a column cannot be empty; remove it with ts = rmfield(ts, '{name}')"
            );
        }
        let values = for_rows(given, series.rows(), "a column")?;
        return Ok(if values.len() == series.rows() {
            values
        } else {
            vec![values[0]; series.rows()].into()
        });
    };
    let values = only_column(source)?;
    warnings.extend(align::offset_clash(series.index(), source.index()));
    if source.index().is_same(series.index()) {
        return Ok(values.clone());
    }
    let matches = matching_rows(source, series)?;
    warnings.extend(values_without_a_row(source, series));
    Ok(matches.into_iter().map(|row| row.map_or(f64::NAN, |row| values[row])).collect())
}

/// Cutting a longer series to the span of this one is usual. Losing dates inside that span is not.
fn values_without_a_row(source: &Series, series: &Series) -> Option<Error> {
    let (first, last) = series.index().bounds()?;
    let rows = align::matching_rows(series.index(), source.index());
    let mut lost = source
        .index()
        .iter()
        .zip(rows)
        .filter(|(stamp, row)| row.is_none() && (first..=last).contains(stamp));
    let example = series.index().shown(*lost.next()?.0);
    let message = format!(
        "the series has no row for {} of the right side, such as {example}",
        words::count(1 + lost.count(), "date")
    );
    Some(
        Error::new("fts:series:datesLeftOut", message)
            .hint("merge keeps every date, and asof carries values forward"),
    )
}

/// `source` in the order of `rows`. A single row is a plain value, as in `ts.X(i) = ts.X(i-1)`.
fn paired_with_rows(source: &Series, series: &Series, rows: &[usize]) -> Result<Series> {
    if source.rows() == 1 {
        return Ok(source.clone());
    }
    align::to_dates(
        source,
        &series.index().alike(rows.iter().map(|&row| series.index()[row]).collect::<Vec<_>>()),
    )
}

fn in_column(series: &mut Series, name: &str, indices: &[Value], given: &Value) -> Result<()> {
    let indices = match indices {
        [rows, Value::Number(1.0)] => std::slice::from_ref(rows),
        _ => indices,
    };
    let (rows, None) = region(series, indices)? else {
        bail!("MATLAB:badsubscript", "'{name}' is one column, so it takes only an index for rows");
    };
    let rows = rows.into_list();
    let values = match given {
        Value::Series(source) => only_column(&paired_with_rows(source, series, &rows)?)?.clone(),
        _ => for_rows(given, rows.len(), "what is stored in a column")?,
    };
    if series.position(name).is_none() {
        series.set_column(Column::new(name, vec![f64::NAN; series.rows()]))?;
    }
    let position = series.position(name).unwrap_or_default();
    write(series.values_mut(position), &rows, &values);
    Ok(())
}

fn in_rows(series: &mut Series, indices: &[Value], given: &Value) -> Result<()> {
    let (rows, columns) = region(series, indices)?;
    let (rows, columns) =
        (rows.into_list(), columns.unwrap_or_else(|| (0..series.columns().len()).collect()));
    let block = match given {
        Value::Series(source) if source.columns().len() == 1 && columns.len() == 1 => {
            Matrix::of_series(&paired_with_rows(source, series, &rows)?)?
        }
        Value::Series(source) => {
            let model = series.numbered(&columns)?;
            Matrix::of_series(&align::to_names(&paired_with_rows(source, series, &rows)?, &model)?)?
        }
        _ if columns.len() == 1 => Matrix::column(for_rows(given, rows.len(), "what is stored in a column")?),
        Value::Text(_) => return Err(given.is_not("what is stored in a series", "numeric")),
        _ => given.read("what is stored in a series")?,
    };
    if block.len() != 1 && (block.cols() != columns.len() || ![1, rows.len()].contains(&block.rows())) {
        bail!(
            "fts:series:size",
            "the left side is {}x{}, but the right is {}x{}",
            rows.len(),
            columns.len(),
            block.rows(),
            block.cols()
        );
    }
    for (nth, &position) in columns.iter().enumerate() {
        write(series.values_mut(position), &rows, block.col(nth.min(block.cols() - 1)));
    }
    Ok(())
}

fn write(column: &mut [f64], rows: &[usize], values: &[f64]) {
    for (&row, &value) in rows.iter().zip(values.iter().cycle()) {
        column[row] = value;
    }
}

fn delete(series: &mut Series, indices: &[Value]) -> Result<()> {
    let (rows, columns) = region(series, indices)?;
    let mut stays = vec![true; series.rows()];
    rows.into_list().into_iter().for_each(|row| stays[row] = false);
    *series = match columns {
        None => series.take(&(0..stays.len()).filter(|&row| stays[row]).collect::<Vec<_>>()),
        Some(_) if stays.contains(&true) => {
            bail!("fts:series:badAssignment", "only whole rows or whole columns can be deleted")
        }
        Some(gone) => {
            let left = series.columns().iter().enumerate().filter(|(at, _)| !gone.contains(at));
            series.with_columns(left.map(|(_, column)| column.clone()).collect())?
        }
    };
    Ok(())
}
