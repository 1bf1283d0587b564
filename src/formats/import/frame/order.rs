//! The rows of a file in order of time, and what becomes of those that share a time.

use crate::base::{Error, Result, interrupt};
use crate::calendar::{Timestamp, Weekday};
use crate::formats::import::labels::Labels;
use crate::formats::import::{Duplicates, Reading};
use crate::numeric::order;
use crate::series::Clock;

/// Rows that share a time stay in the file's order.
pub struct TimeOrder {
    ranks: Ranks,
    len: usize,
    /// How many rows have the time of an earlier one.
    pub repeats: usize,
}

enum Ranks {
    Ascending,
    /// With no repeats.
    Descending,
    Sorted(Vec<usize>),
}

/// The row of the result that each of the file's rows goes to.
pub struct Placement {
    pub stamps: Vec<Timestamp>,
    pub places: Vec<Option<usize>>,
    /// The time of each row that has no place.
    pub dropped: Vec<Timestamp>,
}

impl TimeOrder {
    pub fn of(stamps: &[Timestamp]) -> Result<Self> {
        let len = stamps.len();
        if stamps.is_sorted_by(|a, b| a < b) {
            return Ok(Self { ranks: Ranks::Ascending, len, repeats: 0 });
        }
        if stamps.is_sorted_by(|a, b| a > b) {
            return Ok(Self { ranks: Ranks::Descending, len, repeats: 0 });
        }
        let ranks = if stamps.is_sorted() {
            Ranks::Ascending
        } else {
            let mut rows: Vec<(Timestamp, usize)> = stamps.iter().copied().zip(0..).collect();
            order::sort_by(&mut rows, Ord::cmp)?;
            Ranks::Sorted(rows.into_iter().map(|(_, row)| row).collect())
        };
        let mut order = Self { ranks, len, repeats: 0 };
        order.repeats = order.steps().filter(|&(a, b)| stamps[a] == stamps[b]).count();
        Ok(order)
    }

    fn row(&self, rank: usize) -> usize {
        match &self.ranks {
            Ranks::Ascending => rank,
            Ranks::Descending => self.len - 1 - rank,
            Ranks::Sorted(rows) => rows[rank],
        }
    }

    /// Each row with the next in time.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        (1..self.len).map(|rank| (self.row(rank - 1), self.row(rank)))
    }

    pub fn is_ascending(&self) -> bool {
        matches!(self.ranks, Ranks::Ascending)
    }

    pub fn is_strictly_descending(&self) -> bool {
        matches!(self.ranks, Ranks::Descending)
    }

    /// The number of different times.
    pub fn times(&self) -> usize {
        self.len - self.repeats
    }

    /// How many rows have both the time and the label of an earlier one.
    pub fn repeats_within(&self, stamps: &[Timestamp], labels: &Labels) -> Result<usize> {
        if self.repeats == 0 {
            return Ok(0);
        }
        interrupt::check()?;
        let mut latest = vec![None; labels.texts.len()];
        let rows = (0..self.len).map(|rank| self.row(rank));
        Ok(rows
            .filter(|&row| latest[labels.codes[row] as usize].replace(stamps[row]) == Some(stamps[row]))
            .count())
    }

    /// The times, ascending, at which a series has a second row in an hour that autumn may repeat.
    pub fn in_repeated_hour(&self, stamps: &[Timestamp], series: Option<&Labels>) -> Vec<Timestamp> {
        let mut latest = vec![None; series.map_or(1, |series| series.texts.len())];
        let rows = (0..self.len).map(|rank| self.row(rank)).filter(|&row| may_come_twice(stamps[row]));
        let again = rows.filter(|&row| {
            let code = series.map_or(0, |series| series.codes[row] as usize);
            latest[code].replace(stamps[row]) == Some(stamps[row])
        });
        again.map(|row| stamps[row]).collect()
    }

    /// Rows of different series share a row of the result where they share a time. Where repeats are
    /// kept, so do the second rows of each series at that time, and so on. `runs_back` counts them
    /// from the end of the file. At the ascending times `twice`, repeats are kept whatever the rule.
    pub fn place(
        &self,
        stamps: &[Timestamp],
        series: Option<&Labels>,
        rule: Duplicates,
        runs_back: bool,
        twice: &[Timestamp],
    ) -> Result<Placement> {
        let code = |row: usize| series.map_or(0, |series| series.codes[row] as usize);
        let mut counts = vec![0; series.map_or(1, |series| series.texts.len())];
        let mut result = Placement { stamps: Vec::new(), places: vec![None; self.len], dropped: Vec::new() };

        let mut start = 0;
        while start < self.len {
            interrupt::check()?;
            let (stamp, first_place) = (stamps[self.row(start)], result.stamps.len());
            let end = (start..self.len).find(|&rank| stamps[self.row(rank)] != stamp).unwrap_or(self.len);
            let keeps_all = rule == Duplicates::Keep || twice.binary_search(&stamp).is_ok();
            let starts_at_last = if keeps_all { runs_back } else { rule == Duplicates::Last };
            for rank in start..end {
                let row = self.row(if starts_at_last { start + end - 1 - rank } else { rank });
                let earlier = counts[code(row)];
                counts[code(row)] += 1;
                if earlier > 0 && !keeps_all {
                    result.dropped.push(stamp);
                    continue;
                }
                result.places[row] = Some(first_place + earlier);
                if first_place + earlier == result.stamps.len() {
                    result.stamps.push(stamp);
                }
            }
            (start..end).for_each(|rank| counts[code(self.row(rank))] = 0);
            start = end;
        }
        Ok(result)
    }
}

/// Whether a clock time lies in the small hours of a Sunday on which clocks go back, in either hemisphere.
fn may_come_twice(stamp: Timestamp) -> bool {
    (Timestamp::HOUR..=4 * Timestamp::HOUR).contains(&stamp.time_of_day())
        && stamp.weekday() == Weekday::Sunday
        && matches!((stamp.civil().month, stamp.civil().day), (9, 24..) | (3 | 10, 25..) | (4 | 11, ..=7))
}

impl Placement {
    /// Counts the dropped rows in a warning, unless `'Duplicates'` has said what to do with them.
    pub(super) fn account(&self, clock: &Clock, reading: &mut Reading) -> Result<()> {
        let Some(&first) = self.dropped.first() else {
            return Ok(());
        };
        let first = clock.zone().map_or(first, |zone| zone.wall_clock(first));
        let (fact, link) = match self.dropped.len() {
            1 => (format!("{first} is repeated"), ", and"),
            count => {
                (format!("{count} rows repeat an earlier row's time, the first at {first}"), "; of each,")
            }
        };
        let name = reading.name;
        let said = |message: String| Error::new("fts:file:repeatedDate", message).within(name);
        match reading.options.duplicates {
            Some(Duplicates::Error) => return Err(said(format!("{fact}, and 'Duplicates' is 'error'"))),
            Some(_) => {}
            None => reading.warnings.push(said(format!(
                "{fact}{link} the later line is kept; 'Duplicates', 'keep' keeps every row"
            ))),
        }
        Ok(())
    }
}
