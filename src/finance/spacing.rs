//! What the spacing of ascending dates says: how long a period is, and how many make a year.

use crate::calendar::{Period, Timestamp, Weekday};

pub const DAYS_IN_YEAR: f64 = 365.25;

/// In years of 365.25 calendar days.
pub fn years_between(first: Timestamp, last: Timestamp) -> f64 {
    (last.micros() - first.micros()) as f64 / Timestamp::DAY as f64 / DAYS_IN_YEAR
}

/// Whether two rows fall on one day.
pub fn shares_days(clocks: &[Timestamp]) -> bool {
    clocks.windows(2).any(|pair| pair[0].day() == pair[1].day())
}

/// The last row of each period that has any.
pub fn last_rows(clocks: &[Timestamp], period: Period) -> Vec<usize> {
    let (mut rows, mut next) = (Vec::new(), 0);
    while let Some(&first) = clocks.get(next) {
        let end = period.end(first);
        next += 1 + clocks[next + 1..].iter().take_while(|&&clock| clock <= end).count();
        rows.push(next - 1);
    }
    rows
}

/// In microseconds. Of gaps that are equally common, the shortest.
pub fn commonest_gap(clocks: &[Timestamp]) -> Option<i64> {
    let gaps = clocks.windows(2).map(|pair| pair[1].micros() - pair[0].micros());
    let mut gaps: Vec<i64> = gaps.filter(|&gap| gap > 0).collect();
    gaps.sort_unstable();
    gaps.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// For rows on distinct days. NaN where there are too few to have a spacing.
pub fn periods_per_year(clocks: &[Timestamp]) -> f64 {
    let mut gaps: Vec<i64> = clocks.windows(2).map(|pair| pair[1].day() - pair[0].day()).collect();
    let Some(middle) = gaps.len().checked_sub(1).map(|last| last / 2) else {
        return f64::NAN;
    };

    match *gaps.select_nth_unstable(middle).1 {
        ..=4 if weekends_trade(clocks) => 365.0,
        ..=4 => 252.0,
        5..=10 => 52.0,
        25..=45 => 12.0,
        75..=110 => 4.0,
        150..=220 => 2.0,
        300..=430 => 1.0,
        days @ ..300 => (DAYS_IN_YEAR / days as f64).round(),
        days => DAYS_IN_YEAR / days as f64,
    }
}

/// A stray Saturday does not count, nor does a five-day week that rests on Friday.
fn weekends_trade(clocks: &[Timestamp]) -> bool {
    let count = |test: fn(Weekday) -> bool| clocks.iter().filter(|clock| test(clock.weekday())).count();
    let rests_on_friday = clocks.len() >= 14 && 20 * count(|day| day == Weekday::Friday) < clocks.len();
    10 * count(Weekday::is_weekend) >= clocks.len() && !rests_on_friday
}
