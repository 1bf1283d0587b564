//! Which of three numbers is the day, for a whole column.

use super::date_text::{DateText, FieldOrder};
use super::eras::Era;
use crate::base::{Result, interrupt};
use crate::calendar::{Timestamp, TwoDigitYears};

/// Fewer dates than this show no regular spacing.
const TELLING_DATES: usize = 6;

pub struct DayOrder<'a> {
    pub order: FieldOrder,
    /// Whether no other order reads as many of the dates.
    pub is_firm: bool,
    /// A cell, and another order that stays plausible for it.
    pub rival: Option<(&'a str, FieldOrder)>,
}

/// Picks the order under which the most days exist; then the custom for the separator, unless
/// it makes the spacing ragged where another order does not.
pub fn settle<S: AsRef<str>>(cells: &[S], era: Era, years: TwoDigitYears) -> Result<DayOrder<'_>> {
    use FieldOrder::{DayMonthYear, MonthDayYear, YearMonthDay};
    let (mut example, mut last_day, mut dates) = (None, "", Vec::new());
    for day in cells.iter().map(|cell| without_clock(cell.as_ref())) {
        interrupt::check()?;
        if std::mem::replace(&mut last_day, day) != day
            && let Some(date) = DateText::new(day).filter(DateText::needs_order)
        {
            example.get_or_insert(day);
            dates.push(date);
        }
    }
    let Some(example) = example else {
        // Nothing has chosen an order, so a later row that needs one must not be read by this style.
        return Ok(DayOrder { order: FieldOrder::Unknown, is_firm: true, rival: None });
    };
    let is_day_first = example.contains('.') || era == Era::Buddhist;
    let orders = if is_day_first { [DayMonthYear, MonthDayYear] } else { [MonthDayYear, DayMonthYear] };
    let reading = |order| {
        let days = dates.iter().filter_map(|date| date.resolve_in(era, order, years)).map(Timestamp::day);
        interrupt::check().map(|()| Reading { order, days: days.collect() })
    };
    let mut readings = vec![reading(orders[0])?, reading(orders[1])?, reading(YearMonthDay)?];
    let most = readings.iter().map(|reading| reading.days.len()).max().unwrap_or(0);
    readings.retain(|reading| reading.days.len() == most);

    let usual = &readings[0];
    let smoother = |other: &&Reading| usual.is_ragged() && other.widest_gap() * 2 < usual.widest_gap();
    let chosen = readings.iter().filter(smoother).min_by_key(|other| other.widest_gap()).unwrap_or(usual);
    // Nearly every day/month/year of two digits is also some year/month/day, which is rarely meant.
    let is_rival = |other: &&Reading| {
        other.days != chosen.days && (other.order != YearMonthDay || chosen.usual_gap() >= 360)
    };
    let rival = readings.iter().find(is_rival).map(|rival| (example, rival.order));
    Ok(DayOrder { order: chosen.order, is_firm: readings.len() == 1, rival })
}

/// Drops a time of day, so that a day's rows count once.
fn without_clock(cell: &str) -> &str {
    let before_colon = cell.split_once(':').map(|(start, _)| start);
    before_colon.map_or(cell, |start| {
        start.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', 'T', ',', '_', '-'])
    })
}

/// The serial days of a column under one order of its fields.
struct Reading {
    order: FieldOrder,
    days: Vec<i64>,
}

impl Reading {
    fn gaps(&self) -> impl Iterator<Item = i64> {
        self.days.windows(2).map(|pair| (pair[1] - pair[0]).abs())
    }

    fn widest_gap(&self) -> i64 {
        self.gaps().max().unwrap_or(0)
    }

    fn usual_gap(&self) -> i64 {
        let mut gaps: Vec<i64> = self.gaps().collect();
        gaps.sort_unstable();
        gaps.get(gaps.len() / 2).copied().unwrap_or(0)
    }

    fn is_ragged(&self) -> bool {
        let runs_one_way = self.days.is_sorted() || self.days.iter().rev().is_sorted();
        self.days.len() >= TELLING_DATES && (!runs_one_way || self.widest_gap() > 2 * self.usual_gap())
    }
}
