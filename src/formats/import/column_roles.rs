//! Decides what each column beside the dates holds, and converts its cells.

use std::borrow::Cow;
use std::collections::HashSet;

use super::columns::Columns;
use super::frame::Data;
use super::labels::Labels;
use super::{Delimiter, Reading, headings};
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt, words};
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::date_text::DateText;
use crate::formats::cell::fraction::{Custom, Fractions, Tally};
use crate::formats::cell::is_digits;
use crate::formats::cell::number::{self, Decimal, Evidence};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Part of the timeline, or of a table beside this one.
    Elsewhere,
    Numbers(Decimal),
    /// Prices such as `110'160`.
    Fractions(Fractions, Decimal),
    Labels,
    /// Dates that are not the table's own.
    OtherDates,
}

impl Role {
    pub fn empty_data(self, capacity: usize) -> Option<Data> {
        match self {
            Self::Elsewhere => None,
            Self::Numbers(_) | Self::Fractions(..) => Some(Data::Numbers(Vec::with_capacity(capacity))),
            Self::Labels => Some(Data::Labels(Labels::default())),
            Self::OtherDates => Some(Data::Unread),
        }
    }

    /// Adds one cell to what `empty_data` began.
    #[inline]
    pub(super) fn convert(
        self,
        columns: &Columns,
        row: usize,
        column: usize,
        data: &mut Option<Data>,
        reading: &Reading,
    ) -> Result<()> {
        match (self, data) {
            (Self::Numbers(decimal) | Self::Fractions(_, decimal), Some(Data::Numbers(values))) => {
                let cell = (columns.cell)(row, column);
                let number = || reading.options.number(&cell, decimal);
                let value = match self {
                    Self::Fractions(fractions, _) => {
                        fractions.parse(&cell).or_else(|| number().filter(|_| !cell.contains(['\'', '’'])))
                    }
                    _ => number(),
                };
                let value = value.or_else(|| number::is_error(&cell).then_some(f64::NAN));
                values.push(value.ok_or_else(|| not_a_number(&cell, &columns.describe(column), decimal))?);
            }
            (_, Some(Data::Labels(labels))) => labels.push(&(columns.cell)(row, column)),
            _ => {}
        }
        Ok(())
    }
}

pub fn not_a_number(cell: &str, column: &str, decimal: Decimal) -> Error {
    let error = Error::new("fts:file:badNumber", format!("{} in {column} is not a number", quoted(cell)));
    if cell.contains(['\'', '’'])
        || number::is_number(cell)
            && number::parse(cell, Decimal::Comma).or(number::parse(cell, Decimal::Point)).is_none()
    {
        error.hint("'Fractions' says whether prices such as 110'160 and 110-16 are in 32nds")
    } else if number::is_number(cell) {
        error.hint(format!("the decimal mark is taken to be '{}'; 'Decimal' sets it", decimal.mark()))
    } else {
        error.hint(format!("if it stands for a missing value, give 'Missing', {}", quoted(cell)))
    }
}

enum Survey {
    /// With what the cells tell of the decimal mark.
    Numbers(Evidence),
    /// The same, where some cells could be fractions of a point; and whether it would else be numbers.
    Quotes(Evidence, Box<Tally>, bool),
    Other(Role),
}

fn survey(columns: &Columns, column: usize, reading: &mut Reading) -> Result<Survey> {
    let name = &columns.names[column];
    if columns.has_text_dates(column) && !aliases::is_price(name) {
        let sample = columns.sample(column, 200);
        // Days such as an expiry may tell rows apart. Other moments are too many to be worth keeping.
        let times: HashSet<&str> =
            sample.iter().filter_map(|cell| Some(DateText::new(cell)?.time())).collect();
        return Ok(Survey::Other(if times.len() < 2 { Role::Labels } else { Role::OtherDates }));
    }
    let is_code = |cell: &Cow<str>| {
        cell.len() >= 4 && is_digits(cell) || !number::is_number(cell) && !number::is_missing(cell)
    };
    if aliases::meaning(name) == Some(Meaning::Symbol) && columns.sample(column, 200).iter().any(is_code) {
        return Ok(Survey::Other(Role::Labels));
    }
    let sample = columns.sample(column, 200);
    if sample.iter().all(|cell| headings::is_tenor(cell))
        && (headings::has_word(name, "tenor term maturit* horizon")
            || !sample.iter().all(|cell| number::is_number(cell)))
    {
        return Ok(Survey::Other(Role::Labels));
    }
    let (mut evidence, mut texts, mut errors) = (Evidence::default(), HashSet::new(), Vec::new());
    let mut has_marks = false;
    let cells = || {
        (0..columns.rows)
            .map(|row| (columns.cell)(row, column))
            .filter(|cell| !reading.options.is_missing(cell))
    };
    for cell in cells() {
        interrupt::check()?;
        has_marks |= cell.bytes().skip(1).any(|byte| matches!(byte, b'\'' | b'-' | b'/' | 0x80..));
        match evidence.add_cell(&cell) {
            true => {}
            false if number::is_error(&cell) => errors.push(cell),
            false => _ = texts.insert(cell),
        }
    }
    // A word that stands in many rows of numbers is more likely an unknown mark for "missing".
    let holds_numbers = evidence.numbers >= texts.len() || aliases::is_price(name);
    let mut tally = Box::<Tally>::default();
    for cell in cells().take(if has_marks { columns.rows } else { 0 }).filter(|cell| !number::is_error(cell))
    {
        interrupt::check()?;
        tally.add(
            &cell,
            number::parse(&cell, Decimal::Point).or_else(|| number::parse(&cell, Decimal::Comma)),
        );
    }

    if let Some(first) = errors.first().filter(|_| holds_numbers || tally.has_quotes()) {
        let message = format!(
            "{} has a spreadsheet's error, such as {first}, in {}; it is read as missing",
            columns.describe(column),
            words::count(errors.len(), "row")
        );
        reading.warn("fts:file:errorCell", message);
    }
    Ok(match holds_numbers {
        _ if tally.has_quotes() || tally.custom() == Custom::Grouping => {
            Survey::Quotes(evidence, tally, holds_numbers)
        }
        true => Survey::Numbers(evidence),
        false => Survey::Other(Role::Labels),
    })
}

/// How a column counts fractions of a point, if it does. `custom` is what the whole file shows.
fn fractions(
    columns: &Columns,
    column: usize,
    tally: &Tally,
    custom: Custom,
    reading: &mut Reading,
) -> Option<Fractions> {
    let name = &columns.names[column];
    let is_volume = matches!(aliases::meaning(name), Some(Meaning::Price("Volume")));
    let (are_quotes, is_doubtful) = match reading.options.fractions {
        _ if is_volume || !tally.has_quotes() => (false, false),
        Some(given) => (given && tally.decide(Custom::Fractions, true).0, false),
        None => tally.decide(custom, matches!(aliases::meaning(name), Some(Meaning::Price(_)))),
    };
    let (fractions, has_rival) = tally.fractions();
    let place = format!("{} in {}", tally.example, columns.describe(column));
    let message = match are_quotes {
        true if is_doubtful => {
            format!("{place} is read in 32nds; if its mark groups thousands, give 'Fractions', false")
        }
        false if is_doubtful => {
            format!("{place} is read as thousands; if it is in 32nds, give 'Fractions', true")
        }
        true if has_rival => format!(
            "{place} is read in 32nds, with a third digit that counts eighths of one, so that 4 is a half"
        ),
        _ => return are_quotes.then_some(fractions),
    };
    reading.warn("fts:file:ambiguousDecimal", message);
    are_quotes.then_some(fractions)
}

/// The role of each column, and whether more rows could not change it.
pub(super) fn assign_roles(
    columns: &Columns,
    is_data: &dyn Fn(usize) -> bool,
    delimiter: Option<Delimiter>,
    reading: &mut Reading,
) -> Result<(Vec<Role>, bool)> {
    let (mut surveys, mut all, mut customs) = (Vec::new(), Evidence::default(), Vec::new());
    for column in 0..columns.names.len() {
        let own =
            if is_data(column) { survey(columns, column, reading)? } else { Survey::Other(Role::Elsewhere) };
        if let Survey::Numbers(evidence) | Survey::Quotes(evidence, _, true) = own {
            all = all + evidence;
        }
        if let Survey::Quotes(_, tally, _) = &own {
            customs.push(tally.custom());
        }
        surveys.push(own);
    }
    let custom = [Custom::Fractions, Custom::Grouping].into_iter().find(|own| customs.contains(own));
    let given = reading.options.decimal;
    let usual = reading.decimal(&all, delimiter, "'Decimal'");
    reading.report.decimal = usual.mark().into();

    let decimal = |own: Evidence| given.or(own.firm_verdict()).unwrap_or(usual);
    let role = |(column, survey)| match survey {
        Survey::Numbers(own) => Role::Numbers(decimal(own)),
        Survey::Quotes(own, tally, holds_numbers) => {
            match fractions(columns, column, &tally, custom.unwrap_or(Custom::Unknown), reading) {
                Some(fractions) => Role::Fractions(fractions, decimal(own)),
                None if holds_numbers => Role::Numbers(decimal(own)),
                None => Role::Labels,
            }
        }
        Survey::Other(role) => role,
    };
    let roles: Vec<Role> = surveys.into_iter().enumerate().map(role).collect();
    let has_mark = given.is_some() || (all.for_point == 0) != (all.for_comma == 0);
    let has_no_fractions = (customs.is_empty() || custom == Some(Custom::Grouping))
        && !roles.iter().any(|role| matches!(role, Role::Fractions(..)));
    Ok((roles, has_mark && has_no_fractions))
}
