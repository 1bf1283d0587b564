//! Which column holds a table's dates.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::collections::HashSet;

use super::columns::Columns;
use super::date_parts::DateParts;
use super::{Reading, body};
use crate::base::Result;
use crate::calendar::Timestamp;
use crate::formats::cell::aliases::{self, DateHint, Meaning};
use crate::formats::cell::date_inference::infer;
use crate::formats::cell::date_number::DateNumber;
use crate::formats::cell::date_shape::Length;
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::roles::words_of;
use crate::formats::cell::spread;
use crate::formats::cell::weighing::{Clues, Support};

/// The last word of a name for what identifies or counts.
const COUNTERS: [&str; 12] =
    ["id", "ids", "no", "nr", "num", "number", "seq", "seqno", "seqnum", "sequence", "count", "tid"];

/// What speaks for a column as the dates, weightiest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// 0 for numbers that no name calls dates.
    standing: u8,
    hint: DateHint,
    distinct: usize,
    is_text: bool,
    support: Support,
}

struct Candidate {
    column: usize,
    merit: Merit,
    first: Option<Timestamp>,
    /// How many distinct dates the sample has, with any columns that divide its years.
    dates: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Days,
    Periods,
    /// Years, which other columns divide.
    Parts,
    /// Weeks, fiscal or decimal years and the like, which often stand beside plainer dates.
    Label,
}

/// The column that `'DateColumn'` names, or else the likeliest of `among`.
pub(super) fn choose(
    columns: &Columns,
    among: impl Iterator<Item = usize>,
    reading: &mut Reading,
) -> Result<usize> {
    if let Some(choice) = &reading.options.date_column {
        return choice.find(columns.names, "column").map_err(|error| error.within(reading.name));
    }
    let given = reading.options.date_style.as_ref();
    let candidates: Vec<Candidate> =
        among.filter_map(|column| Candidate::new(columns, column, given)).collect();
    let Some(best) = candidates.iter().max_by_key(|own| (&own.merit, Reverse(own.column))) else {
        let named = columns.names.iter().position(|name| aliases::date_hint(name) == DateHint::Is);
        return named.ok_or_else(|| body::no_dates("found no column of dates").within(reading.name));
    };
    if best.merit.standing > 0 {
        let is_finer = |other: &&Candidate| match (best.kind, other.kind) {
            (Kind::Label, Kind::Days | Kind::Parts) => other.dates >= best.dates && other.merit.standing > 0,
            (Kind::Periods, Kind::Parts) => other.dates > best.dates,
            _ => false,
        };
        return Ok(candidates.iter().find(is_finer).unwrap_or(best).column);
    }

    // Among unnamed numbers, those that tell the same time bear each other out.
    let agrees = |other: &&Candidate| {
        other.first.zip(best.first).is_some_and(|(own, best)| (own.day() - best.day()).abs() <= 1)
    };
    let chosen = candidates.iter().find(agrees).unwrap_or(best).column;
    let is_rival = |other: &&Candidate| {
        let (own, best) = (other.merit.support, best.merit.support);
        !agrees(other) && own > Support::Counter && (own == best || best < Support::Spacing)
    };
    if let Some(rival) = candidates.iter().filter(|other| other.column != best.column).find(is_rival) {
        let message = format!(
            "{} is read as the dates, but {} could be too; 'DateColumn', {} reads that one",
            columns.describe(chosen),
            columns.describe(rival.column),
            rival.column + 1
        );
        reading.warn("fts:file:ambiguousDates", message);
    }
    Ok(chosen)
}

fn names_a_counter(name: &str) -> bool {
    let last_word = name.split(|c: char| !c.is_alphanumeric()).flat_map(words_of).last().map(aliases::key);
    let key = aliases::key(name);
    last_word.is_some_and(|word| COUNTERS.contains(&word.as_str()))
        || matches!(&*key, "tradeid" | "orderid" | "updateid")
        || aliases::meaning(name) == Some(Meaning::Symbol)
}

impl Candidate {
    /// `None` where the column cannot be the dates.
    fn new(columns: &Columns, column: usize, given: Option<&DateStyle>) -> Option<Self> {
        let name = &columns.names[column];
        let hint = aliases::date_hint(name);
        let infer =
            |cells: &[Cow<str>]| infer(cells, Clues { header: name, ..Clues::default() }).ok().flatten();
        // The first rows show the spacing, where cells from all over would not.
        let head =
            |rows: usize| Vec::from_iter((0..columns.rows.min(rows)).map(|row| (columns.cell)(row, column)));
        let is_hopeless = || infer(&columns.sample(column, 7)).or_else(|| infer(&head(7))).is_none();
        if aliases::is_price(name) || (hint == DateHint::None && given.is_none() && is_hopeless()) {
            return None;
        }

        let sample = columns.sample(column, 200);
        let is_given = |style: &&DateStyle| {
            sample.iter().filter(|cell| style.read(cell).is_some()).count() * 2 > sample.len()
        };
        let style = given.filter(is_given).cloned().or_else(|| infer(&sample));
        let style = style.or_else(|| infer(&head(100)).filter(|style| is_given(&style)))?;
        let distinct = sample.iter().collect::<HashSet<_>>().len();

        let is_time = aliases::meaning(name) == Some(Meaning::Time);
        let standing = match (style.number_kind(), hint) {
            (None, _) => 2,
            (Some(_), DateHint::Is) if !is_time => 2,
            (Some(kind), DateHint::Is | DateHint::Mentions) => 1 + u8::from(kind.is_distinctive()),
            (Some(kind), DateHint::None) => {
                let stamps: Vec<Timestamp> = sample.iter().filter_map(|cell| style.read(cell)).collect();
                let is_packed = kind == DateNumber::Packed && stamps.len() == sample.len();
                let is_likely = could_go_unnamed(kind, column, name) && runs_one_way(&stamps);
                let is_counter = names_a_counter(name) && kind.is_count();
                ((is_likely || (is_packed && column == 0)) && !is_counter).then_some(0)?
            }
        };
        // Beside a year and a month, a decimal year is one more column of numbers.
        let restates = matches!(style.number_kind(), Some(DateNumber::DecimalYear(_)))
            && columns.names.iter().any(|name| aliases::meaning(name) == Some(Meaning::Month));
        let merit = Merit {
            standing,
            hint,
            distinct: if standing > 0 && !restates { distinct } else { 0 },
            is_text: style.number_kind().is_none(),
            support: (standing == 0)
                .then(|| infer(&head(100)))
                .flatten()
                .map_or(Support::Size, |style| style.support),
        };
        let (kind, dates) = match style.length(sample.first()?) {
            Length::Year if let Some(parts) = DateParts::find(columns, column) => {
                let texts = spread(columns.rows, 200).map(|row| parts.text(columns, row, column));
                (Kind::Parts, texts.collect::<HashSet<_>>().len())
            }
            length if is_label(&style, length) => (Kind::Label, distinct),
            Length::Day => (Kind::Days, distinct),
            _ => (Kind::Periods, distinct),
        };
        Some(Self { column, merit, first: sample.iter().find_map(|cell| style.read(cell)), dates, kind })
    }
}

fn is_label(style: &DateStyle, length: Length) -> bool {
    length == Length::Week
        || style.pattern.starts_with("fiscal")
        || matches!(style.number_kind(), Some(DateNumber::DecimalYear(_) | DateNumber::YearQuarter))
}

/// Whether such numbers pass for dates under a name that does not call them so.
fn could_go_unnamed(kind: DateNumber, column: usize, name: &str) -> bool {
    use DateNumber::{BuddhistMonth, MonthOrYear, RocDay, YearDay, YearMonth, YearQuarter};
    let is_patterned =
        matches!(kind, YearMonth | MonthOrYear | YearQuarter | YearDay | RocDay | BuddhistMonth);
    kind.is_distinctive() || (column == 0 && (name.is_empty() || is_patterned))
}

/// As dates do, and prices do not.
fn runs_one_way(stamps: &[Timestamp]) -> bool {
    let steps = |order| stamps.windows(2).filter(|pair| pair[0].cmp(&pair[1]) == order).count();
    let (up, down) = (steps(Ordering::Less), steps(Ordering::Greater));
    up.min(down) * 8 <= up.max(down)
}
