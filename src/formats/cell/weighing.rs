//! Weighs the readings of a column of numbers as dates: by their digits, their spacing and the header.

use std::collections::HashSet;

use super::aliases::{self, DateHint, Meaning};
use super::date_number::DateNumber;
use super::date_shape::Length;
use super::spacing::Spacing;
use super::spread;
use crate::calendar::{Timestamp, TwoDigitYears, now};

/// What is known of a column beside its cells.
#[derive(Debug, Clone, Copy, Default)]
pub struct Clues<'a> {
    pub header: &'a str,
    /// Whether the workbook counts its days from 1904.
    pub counts_from_1904: bool,
}

pub struct Verdict {
    pub kind: DateNumber,
    pub doubt: Option<Doubt>,
    pub support: Support,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// This reading stays plausible too.
    Rival(DateNumber),
    /// Only their size says that the numbers are dates.
    SizeAlone,
    /// They all lie after next year.
    Future,
    /// They all lie far ahead, or have neither order nor spacing.
    Absurd,
}

/// How much the numbers themselves say that they are dates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
    /// Ticks that go up by one, as the numbers of trades do.
    Counter,
    Size,
    /// A size that few other numbers have.
    RareSize,
    Spacing,
    Digits,
}

/// Words for a moment that are too common to make any number a date.
const EVENTS: [&str; 6] = ["stamp", "start", "created", "updated", "when", "utc"];

/// So many of the first distinct cells show the spacing.
const HEAD: usize = 400;

struct Scales<'a> {
    clues: Clues<'a>,
    years: TwoDigitYears,
    /// The first cells, without those that repeat the one before.
    head: Vec<&'a str>,
    /// These and others from all over the column.
    sample: Vec<&'a str>,
    has_repeats: bool,
    next_year: i32,
}

/// `None` unless some notation reads over half of the cells.
pub fn weigh<S: AsRef<str>>(cells: &[S], clues: Clues, years: TwoDigitYears) -> Option<Verdict> {
    let mut sample: Vec<&str> = spread(cells.len(), 200).map(|at| cells[at].as_ref()).collect();
    let is_likely = |kind: &DateNumber| {
        sample.iter().filter(|cell| kind.is_likely(cell, years)).count() * 2 > sample.len()
    };
    let likely: Vec<DateNumber> = DateNumber::ALL.into_iter().filter(is_likely).collect();
    if likely.is_empty() {
        return None;
    }

    let runs = cells[..cells.len().min(HEAD * 250)].chunk_by(|a, b| a.as_ref() == b.as_ref()).take(HEAD);
    let has_repeats = runs.clone().any(|run| run.len() > 1);
    let head: Vec<&str> = runs.map(|run| run[0].as_ref()).collect();
    sample.extend(&head);
    Scales { clues, years, head, sample, has_repeats, next_year: now().civil().year + 1 }.verdict(&likely)
}

impl Scales<'_> {
    fn stamps<'s>(&'s self, kind: DateNumber, cells: &'s [&str]) -> impl Iterator<Item = Timestamp> + 's {
        cells.iter().filter_map(move |cell| kind.read(cell, self.years))
    }

    fn spacing(&self, kind: DateNumber) -> Spacing {
        Spacing::of(self.stamps(kind, &self.head))
    }

    fn is_named(&self, kind: DateNumber) -> bool {
        let key = aliases::key(self.clues.header);
        key == aliases::key(kind.name()) || aliases::named_length(self.clues.header) == Some(kind.length(""))
    }

    fn verdict(&self, likely: &[DateNumber]) -> Option<Verdict> {
        let mut finalists: Vec<DateNumber> =
            likely.iter().copied().filter(|&kind| self.holds_up(kind)).collect();
        let read = |kind: &DateNumber| self.stamps(*kind, &self.sample).count();
        let most = finalists.iter().map(read).max()?;
        finalists.retain(|kind| read(kind) == most);

        let (kind, rival) = match finalists.iter().find(|&&kind| self.is_named(kind)) {
            Some(&kind) => (kind, None),
            None => self.by_spacing(&finalists, likely),
        };
        let (kind, rival) = match kind {
            DateNumber::Excel => self.origin_of_days(),
            DateNumber::DecimalYear(_) => (self.periods_of_decimal_years(), None),
            _ => (kind, rival),
        };
        let support = self.support(kind);
        Some(Verdict { kind, doubt: self.misgiving(kind, support).or(rival.map(Doubt::Rival)), support })
    }

    /// A notation that would read any month with a slip in it, or any price, needs more than that.
    fn holds_up(&self, kind: DateNumber) -> bool {
        match kind {
            DateNumber::YearWeek => self.is_named(kind) || self.spacing(kind).is_dense(),
            DateNumber::DecimalYear(_) => {
                let is_named = aliases::date_hint(self.clues.header) == DateHint::Is;
                self.runs_one_way(kind) && (is_named || self.spacing(kind).is_regular())
            }
            DateNumber::MonthOrYear => {
                let years = |ending: &str| -> HashSet<&str> {
                    self.head
                        .iter()
                        .filter_map(|cell| cell.trim_end_matches(".0").strip_suffix(ending))
                        .collect()
                };
                let (with_december, with_total) = (years("12"), years("13"));
                !with_december.is_disjoint(&with_total) && with_december.difference(&with_total).count() <= 1
            }
            DateNumber::RocDay | DateNumber::RocMonth => {
                self.stamps(kind, &self.sample).all(|stamp| stamp.civil().year <= self.next_year)
            }
            _ => true,
        }
    }

    /// The customary reading, unless it is ragged and another is even; and what is left as its rival.
    fn by_spacing(
        &self,
        finalists: &[DateNumber],
        likely: &[DateNumber],
    ) -> (DateNumber, Option<DateNumber>) {
        use DateNumber::{Excel, MonthOrYear, RocMonth, YearMonth, YearQuarter, YearWeek};
        let ragged = |kind| self.spacing(kind).raggedness();
        let usual = finalists[0];
        let is_smoother = |&kind: &DateNumber| {
            !kind.is_distinctive() && ragged(kind) <= 1.5 && ragged(kind) * 2.0 < ragged(usual)
        };
        let kind = finalists.iter().copied().find(is_smoother).unwrap_or(usual);

        let if_as_even =
            |rival| (finalists.contains(&rival) && ragged(rival) < ragged(kind) * 1.5).then_some(rival);
        let rival = match kind {
            _ if kind != usual => Some(usual),
            YearQuarter | RocMonth => if_as_even(Excel),
            MonthOrYear => if_as_even(YearWeek),
            YearWeek => likely.contains(&YearMonth).then_some(YearMonth),
            _ => None,
        };
        (kind, rival)
    }

    /// Programs count days from different origins. Only from the right one do weekends and months fall in place.
    fn origin_of_days(&self) -> (DateNumber, Option<DateNumber>) {
        use DateNumber::{EpochDays, Excel, Excel1904, Sas};
        if self.clues.counts_from_1904 {
            return (Excel1904, None);
        }
        let usual = self.spacing(Excel);
        let fits = |spacing: &Spacing| spacing.skips_weekends() || spacing.follows_months();
        if fits(&usual) || aliases::key(self.clues.header).contains("excel") {
            return (Excel, None);
        }
        let is_past = |&kind: &DateNumber| {
            self.stamps(kind, &self.sample).all(|stamp| stamp.civil().year <= self.next_year)
        };
        let mut rivals = [EpochDays, Sas].into_iter().filter(is_past);
        let is_better = |&kind: &DateNumber| {
            let own = self.spacing(kind);
            own.follows_months() || (own.weekend_days() == 0 && usual.weekend_days() >= 2 && own.is_regular())
        };
        match rivals.clone().find(is_better) {
            Some(better) => (better, Some(Excel)),
            None => {
                (Excel, rivals.next().or(Some(Excel1904).filter(|kind| is_past(kind) && is_better(kind))))
            }
        }
    }

    fn periods_of_decimal_years(&self) -> DateNumber {
        let spacing = self.spacing(DateNumber::DecimalYear(0));
        let usual = spacing.usual_gap() as f64 / Timestamp::DAY as f64 / (365.25 / 12.0);
        let fits = |&months: &u32| {
            (usual / f64::from(months) - 1.0).abs() < 0.15
                && self.spacing(DateNumber::DecimalYear(months)).stamps.len() == spacing.stamps.len()
        };
        DateNumber::DecimalYear([1, 3, 6].into_iter().find(fits).unwrap_or(0))
    }

    fn runs_one_way(&self, kind: DateNumber) -> bool {
        let stamps: Vec<Timestamp> = self.stamps(kind, &self.head).collect();
        let up = stamps.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let down = stamps.windows(2).filter(|pair| pair[0] > pair[1]).count();
        up.min(down) * 3 <= up.max(down)
    }

    /// Whether most rows are one more, or one less, than the row before, and none is the same.
    fn counts_rows(&self) -> bool {
        let numbers: Vec<i64> = self.head.iter().filter_map(|cell| cell.parse().ok()).collect();
        let steps = numbers.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count();
        !self.has_repeats && steps * 2 >= self.head.len()
    }

    fn support(&self, kind: DateNumber) -> Support {
        let spacing = self.spacing(kind);
        let (gap, is_ticks) = (spacing.usual_gap(), kind.is_distinctive());
        let are_multiples_of = |step: i64| spacing.stamps.iter().all(|stamp| stamp.micros() % step == 0);
        let follows_clock = || match kind {
            // Numbers that step by a few could be anything.
            DateNumber::Epoch(1) => gap >= 5 * Timestamp::SECOND && are_multiples_of(gap),
            _ if is_ticks => true,
            _ => {
                gap < Timestamp::DAY
                    || gap == 7 * Timestamp::DAY
                    || spacing.skips_weekends()
                    || self.has_repeats
            }
        };
        match kind {
            _ if kind.length("") == Length::Year => Support::RareSize,
            _ if !kind.is_count() => Support::Digits,
            _ if is_ticks && self.counts_rows() => Support::Counter,
            _ if is_ticks && are_multiples_of(Timestamp::MINUTE) => Support::Spacing,
            _ if spacing.follows_months() || (spacing.is_regular() && follows_clock()) => Support::Spacing,
            DateNumber::Epoch(1000..) | DateNumber::DotNet => Support::RareSize,
            _ => Support::Size,
        }
    }

    /// What speaks against a count of days or ticks.
    fn misgiving(&self, kind: DateNumber, support: Support) -> Option<Doubt> {
        let years = || self.stamps(kind, &self.sample).map(|stamp| stamp.civil().year);
        let (first, last) = (years().min().filter(|_| kind.is_count())?, years().max()?);
        let header = self.clues.header;
        let (hint, is_ticks) = (aliases::date_hint(header), kind.is_distinctive());
        // Under `Time`, five digits may well be seconds since midnight.
        let is_named = hint == DateHint::Is && (is_ticks || aliases::meaning(header) != Some(Meaning::Time));
        let is_bare = support < Support::Spacing;
        match () {
            _ if is_ticks && first > self.next_year + 15 => Some(Doubt::Absurd),
            _ if first > self.next_year + if is_named && !is_ticks { 15 } else { 0 } => Some(Doubt::Future),
            _ if is_named => None,
            _ if is_bare && !self.runs_one_way(kind) && !is_ticks => Some(Doubt::Absurd),
            _ if !is_ticks && last > self.next_year && is_bare => Some(Doubt::Absurd),
            _ if !is_bare => None,
            _ if !is_ticks || first < 1995 => Some(Doubt::SizeAlone),
            _ if hint != DateHint::None || EVENTS.iter().any(|word| aliases::key(header).contains(word)) => {
                None
            }
            _ => (support == Support::Counter || !header.is_empty() && support == Support::Size)
                .then_some(Doubt::SizeAlone),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weighed(header: &str, cells: &str) -> Option<(String, Option<Doubt>)> {
        let (cells, years) = (cells.split(' ').collect::<Vec<_>>(), TwoDigitYears::Pivot(1950));
        let Verdict { kind, doubt, .. } = weigh(&cells, Clues { header, ..Clues::default() }, years)?;
        Some((kind.read(cells[cells.len() - 1], years)?.to_string(), doubt))
    }

    #[test]
    fn a_column_of_numbers_finds_its_notation() {
        for (cells, last) in [
            ("20210104 20210105.0", "05-Jan-2021"),
            ("202101040930 202101040931", "04-Jan-2021 09:31:00"),
            ("192607 192608", "31-Aug-1926"),
            ("1927 1928", "31-Dec-1928"),
            ("1871.09 1871.1", "31-Oct-1871"),
            ("200110 200112 200113", "13-Jan-2020"),
            ("210104 210105", "05-Jan-2021"),
            ("20210104093000000 20210104093001000", "04-Jan-2021 09:30:01"),
            ("44197 44198.5", "02-Jan-2021 12:00:00"),
            ("738157 738158", "02-Jan-2021"),
            ("-252374400 86400 1609459200", "01-Jan-2021"),
            ("1609459200000 1609459260000", "01-Jan-2021 00:01:00"),
            ("1609459200000000 1609459260000000", "01-Jan-2021 00:01:00"),
            ("1609459200000000000 1609459260000000000", "01-Jan-2021 00:01:00"),
        ] {
            assert_eq!(weighed("Date", cells).unwrap().0, last, "{cells}");
        }
        assert_eq!(weighed("Date", "101.5 7 3.25"), None);
    }

    #[test]
    fn the_header_settles_what_the_spacing_cannot() {
        let cells = "19981 19982 19983";
        assert_eq!(weighed("Quarter", cells), Some(("30-Sep-1998".into(), None)));
        assert_eq!(
            weighed("Date", cells),
            Some(("30-Sep-1998".into(), Some(Doubt::Rival(DateNumber::Excel))))
        );
    }
}
