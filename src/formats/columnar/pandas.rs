//! What pandas notes in a file's metadata: which columns were its index, their zones, and periods.

use serde_json::Value as Json;

use super::contents::{Column, ColumnType, Contents, Origin};
use super::period::Period;
use super::values::Values;
use crate::base::words::quoted;
use crate::base::{Result, limits};
use crate::formats::disk;

/// Another program may have changed the table and left the notes, so one that does not fit is passed over.
pub fn apply(mut contents: Contents) -> Result<Contents> {
    let notes: Json =
        contents.metadata("pandas").and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
    let list = |key: &str| notes[key].as_array().map_or(&[][..], Vec::as_slice);
    let by_name: std::collections::HashMap<&str, &Json> = list("columns")
        .iter()
        .filter_map(|note| Some((note["field_name"].as_str().or(note["name"].as_str())?, note)))
        .collect();

    for column in &mut contents.columns {
        column.is_index = list("index_columns").iter().any(|name| *name == column.name);
        if let Some(note) = by_name.get(column.name.as_str()) {
            take_type(column, note);
        }
        date_periods(column)?;
    }
    let level_name = |level: &Json| level["name"].as_str().unwrap_or_default().to_owned();
    contents.level_names = list("column_indexes").iter().map(level_name).collect();
    if let [range] = list("index_columns") {
        contents.columns.extend(range_column(range, &contents)?);
    }
    Ok(contents)
}

fn take_type(column: &mut Column, note: &Json) {
    let frequency =
        note["numpy_type"].as_str().and_then(|name| name.strip_prefix("period[")?.strip_suffix(']'));
    match (&column.values, frequency, note["metadata"]["timezone"].as_str()) {
        (Values::Numbers(_), Some(frequency), _) => {
            column.own_type = Some(ColumnType::Periods(frequency.into()))
        }
        // Parquet itself knows only that the times are instants.
        (Values::Moments(_), _, Some(zone)) if matches!(column.zone(), None | Some("UTC")) => {
            column.own_type = Some(ColumnType::Timestamp(Some(plain_zone(zone))))
        }
        _ => {}
    }
}

/// Python's libraries each spell a zone in their own way.
fn plain_zone(name: &str) -> String {
    let between = |start: &str, end: &str| name.split_once(start)?.1.strip_suffix(end);
    if let Some(minutes) = between("FixedOffset(", ")").and_then(|minutes| minutes.parse::<i16>().ok()) {
        let (sign, minutes) = (if minutes < 0 { '-' } else { '+' }, minutes.unsigned_abs());
        return format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60);
    }
    let inner = between("zoneinfo/", "')").or(between("zoneinfo/", "")).or(name.strip_prefix("dateutil/"));
    let offset = name.strip_prefix("UTC").filter(|offset| !offset.is_empty());
    inner.or(offset).unwrap_or(if name == "tzutc()" { "UTC" } else { name }).into()
}

fn date_periods(column: &mut Column) -> Result<()> {
    let (Some(ColumnType::Periods(frequency)), Values::Numbers(numbers)) = (&column.own_type, &column.values)
    else {
        return Ok(());
    };
    let period = Period::named(frequency).ok_or_else(|| {
        let what = format!("column {}", quoted(&column.name));
        disk::unsupported(&what, format_args!("pandas' periods of {}", quoted(frequency)))
            .hint("save it after to_timestamp()")
    })?;
    column.values = Values::Moments(numbers.iter().map(|&number| period.moment(number)).collect());
    column.own_type = None;
    Ok(())
}

/// An index that only counts the rows is no column.
fn range_column(range: &Json, contents: &Contents) -> Result<Option<Column>> {
    let [Some(start), Some(stop), Some(step)] = ["start", "stop", "step"].map(|key| range[key].as_f64())
    else {
        return Ok(None);
    };
    let name = range["name"].as_str().or((start != 0.0).then_some("__index_level_0__"));
    let fits = ((stop - start) / step).ceil() == contents.rows as f64;
    let Some(name) = name.filter(|&name| fits && contents.columns.iter().all(|own| own.name != name)) else {
        return Ok(None);
    };
    limits::room_for::<f64>(contents.rows, 1)?;
    let numbers = (0..contents.rows).map(|row| start + step * row as f64).collect();
    Ok(Some(Column {
        is_index: true,
        origin: Origin::Range,
        ..Column::new(name, Values::Numbers(numbers), None)
    }))
}

#[cfg(test)]
mod tests {
    use super::plain_zone;

    #[test]
    fn a_zone_is_known_in_each_of_pythons_spellings() {
        for (spelling, plain) in [
            ("pytz.FixedOffset(-210)", "-03:30"),
            ("UTC+05:30", "+05:30"),
            ("tzfile('/usr/share/zoneinfo/Asia/Tokyo')", "Asia/Tokyo"),
            ("dateutil/Europe/Paris", "Europe/Paris"),
            ("tzutc()", "UTC"),
            ("UTC", "UTC"),
        ] {
            assert_eq!(plain_zone(spelling), plain);
        }
    }
}
