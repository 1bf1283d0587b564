//! A series as a grid of text.

use super::Style;
use super::grid::{Grid, numbers};
use crate::base::words;
use crate::calendar::Timestamp;
use crate::series::Series;

pub(super) fn grid(series: &Series, style: Style) -> String {
    let mut grid = Grid::new(series.rows(), style);
    let shown = series.take(&grid.rows());
    grid.add_labels("dates", dates(shown.index().wall_clocks()));
    for column in shown.columns() {
        grid.add(&column.name, numbers(&column.values, style.numbers), true);
    }
    let (drawn, size) = grid.drawn("column");
    let desc = if series.desc.is_empty() { "(none)".into() } else { words::printable(&series.desc) };
    let zone = series.index().zone().map_or(String::new(), |zone| format!("zone: {}\n", zone.name()));
    format!("desc: {desc}\nfreq: {} ({})\n{zone}{drawn}{size}", series.freq.name(), series.freq.number())
}

/// Every row shows as much of the time as any row needs.
fn dates(stamps: &[Timestamp]) -> Vec<String> {
    let needs = |unit: i64| stamps.iter().any(|stamp| stamp.micros() % unit != 0);
    let lengths = [(1000, ".000000"), (Timestamp::SECOND, ".000"), (60 * Timestamp::SECOND, "")];
    let time_length = match lengths.into_iter().find(|(unit, _)| needs(*unit)) {
        Some((_, fraction)) => " HH:MM:SS".len() + fraction.len(),
        None if needs(Timestamp::DAY) => " HH:MM".len(),
        None => 0,
    };
    let text = |stamp: &Timestamp| {
        let c = stamp.civil();
        let time = format!(" {:02}:{:02}:{:02}.{:06}", c.hour, c.minute, c.second, c.microsecond);
        format!("{}{}", stamp.start_of_day(), &time[..time_length])
    };
    stamps.iter().map(text).collect()
}
