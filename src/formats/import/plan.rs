//! Decides what each column of a table holds, and converts its cells.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use super::frame::{Data, Frame};
use super::grid::Grid;
use super::labels::Labels;
use super::layout::Layout;
use super::timeline::{Columns, Timeline};
use super::zones::{self, Stated};
use super::{Delimiter, Reading};
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt, limits};
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::is_digits;
use crate::formats::cell::number::{self, Decimal, Evidence};
use crate::formats::progress::Progress;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Part of the timeline, or of a table beside this one.
    Elsewhere,
    Numbers(Decimal),
    Labels,
    /// Dates that are not the table's own.
    OtherDates,
}

pub struct Plan {
    pub layout: Layout,
    pub timeline: Timeline,
    pub roles: Vec<Role>,
    /// Whether more rows could only fit this plan or fail to, and could not lead to a different one.
    pub is_firm: bool,
}

impl Plan {
    pub(super) fn new(grid: &Grid, reading: &mut Reading) -> Result<Self> {
        let mut layout = Layout::find(grid, reading)?;
        limits::room_for::<f64>(layout.rows.len(), layout.names.len())?;
        let (own, has_neighbours) = with_columns(grid, &layout, |columns| own_columns(columns, reading));
        layout.rows.retain(|&row| own.clone().any(|column| !grid.cell(row, column).is_empty()));

        let (timeline, (roles, is_settled)) = with_columns(grid, &layout, |columns| {
            let timeline = Timeline::new(columns, Timeline::choose(columns, own.clone(), reading)?, reading)?;
            let is_data = |column| own.contains(&column) && !timeline.uses(column);
            let roles = assign_roles(columns, &is_data, grid.delimiter, reading)?;
            Ok::<_, Error>((timeline, roles))
        })?;
        let is_firm = is_settled && !has_neighbours && timeline.style.is_firm && timeline.parts.is_empty();
        Ok(Self { layout, timeline, roles, is_firm })
    }

    pub(super) fn convert(&self, grid: &Grid, reading: &mut Reading) -> Result<Frame> {
        let rows = &self.layout.rows;
        let progress = Progress::new(reading.name, grid.text_size(), rows.len());
        let mut stamps = Vec::with_capacity(rows.len());
        let mut data: Vec<Option<Data>> = self.roles.iter().map(|role| role.empty_data(rows.len())).collect();
        with_columns(grid, &self.layout, |columns| {
            for (at, &row) in rows.iter().enumerate() {
                if at % 1024 == 0 {
                    progress.reach(at)?;
                }
                let placed = |error| reading.at(grid.line(row), error);
                stamps.push(self.timeline.read(columns, at).map_err(placed)?);
                for (column, (role, data)) in self.roles.iter().zip(&mut data).enumerate() {
                    role.convert(columns, at, column, data, reading).map_err(placed)?;
                }
            }
            Ok::<_, Error>(())
        })?;
        let clock = zones::settle(&mut stamps, Stated::Nothing, reading)?;
        let mut frame = Frame::new(stamps, &self.layout.names, data);
        frame.clock = clock;
        Ok(frame)
    }
}

impl Role {
    pub fn empty_data(self, capacity: usize) -> Option<Data> {
        match self {
            Self::Elsewhere => None,
            Self::Numbers(_) => Some(Data::Numbers(Vec::with_capacity(capacity))),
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
            (Self::Numbers(decimal), Some(Data::Numbers(values))) => {
                let cell = (columns.cell)(row, column);
                let value = reading.options.number(&cell, decimal);
                values.push(value.ok_or_else(|| not_a_number(&cell, &columns.describe(column), decimal))?);
            }
            (_, Some(Data::Labels(labels))) => labels.push(&(columns.cell)(row, column)),
            _ => {}
        }
        Ok(())
    }
}

fn with_columns<T>(grid: &Grid, layout: &Layout, work: impl FnOnce(&Columns) -> T) -> T {
    let cell = |row: usize, column| Cow::Borrowed(grid.cell(layout.rows[row], column));
    work(&Columns { names: &layout.names, rows: layout.rows.len(), cell: &cell })
}

fn not_a_number(cell: &str, column: &str, decimal: Decimal) -> Error {
    let error = Error::new("fts:file:badNumber", format!("{} in {column} is not a number", quoted(cell)));
    if number::is_number(cell) {
        error.hint(format!("the decimal mark is taken to be '{}'; 'Decimal' sets it", decimal.mark()))
    } else {
        error.hint(format!("if it stands for a missing value, give 'Missing', {}", quoted(cell)))
    }
}

/// Tables may stand side by side, each with dates of its own. Gives the columns of the one to read,
/// and whether there are others.
fn own_columns(columns: &Columns, reading: &mut Reading) -> (Range<usize>, bool) {
    let (names, cell) = (columns.names, columns.cell);
    let stem = |column: usize| {
        aliases::key(&names[column]).trim_end_matches(|c: char| c.is_ascii_digit()).to_owned()
    };
    let is_blank =
        |column: usize| names[column].is_empty() && (0..columns.rows).all(|row| cell(row, column).is_empty());
    let is_dates = |&column: &usize| {
        aliases::meaning(&names[column]) == Some(Meaning::Date) || columns.has_text_dates(column)
    };
    let mut dated = (0..names.len()).filter(is_dates);
    let Some(first) = dated.next() else {
        return (0..names.len(), false);
    };
    let twins: Vec<usize> = dated
        .filter(|&column| column > first + 1 && (stem(column) == stem(first) || is_blank(column - 1)))
        .collect();
    let differs = |&twin: &usize| (0..columns.rows).any(|row| cell(row, twin) != cell(row, first));
    if !twins.iter().any(differs) {
        return (0..names.len(), !twins.is_empty());
    }
    let wanted = reading.options.date_column.as_ref().and_then(|choice| choice.find(names, "column").ok());
    if wanted.is_none() {
        let message = format!(
            "another table with dates of its own starts at column {0}, and only the first is read; 'DateColumn', {0} reads that one",
            twins[0] + 1
        );
        reading.warn("fts:file:severalTables", message);
    }
    let wanted = wanted.unwrap_or(first);
    let start = twins.iter().copied().rfind(|&twin| twin <= wanted).unwrap_or(0);
    (start..twins.iter().copied().find(|&twin| twin > wanted).unwrap_or(names.len()), true)
}

enum Survey {
    /// With what the cells tell of the decimal mark.
    Numbers(Evidence),
    Other(Role),
}

fn survey(columns: &Columns, column: usize, reading: &Reading) -> Result<Survey> {
    let name = &columns.names[column];
    if columns.has_text_dates(column) && !aliases::is_price(name) {
        let sample = columns.sample(column, 200);
        let is_constant = sample.iter().all(|cell| *cell == sample[0]);
        return Ok(Survey::Other(if is_constant { Role::Labels } else { Role::OtherDates }));
    }
    let is_code = |cell: &Cow<str>| {
        cell.len() >= 4 && is_digits(cell) || !number::is_number(cell) && !number::is_missing(cell)
    };
    if aliases::meaning(name) == Some(Meaning::Symbol) && columns.sample(column, 200).iter().any(is_code) {
        return Ok(Survey::Other(Role::Labels));
    }
    let mut evidence = Evidence::default();
    let mut texts = HashSet::new();
    for cell in (0..columns.rows).map(|row| (columns.cell)(row, column)) {
        interrupt::check()?;
        if !reading.options.is_missing(&cell) && !evidence.add_cell(&cell) {
            texts.insert(cell);
        }
    }
    // A word that stands in many rows of numbers is more likely an unknown mark for "missing".
    let holds_numbers = evidence.numbers >= texts.len() || aliases::is_price(name);
    Ok(if holds_numbers { Survey::Numbers(evidence) } else { Survey::Other(Role::Labels) })
}

/// The role of each column, and whether the decimal mark is beyond doubt.
pub(super) fn assign_roles(
    columns: &Columns,
    is_data: &dyn Fn(usize) -> bool,
    delimiter: Option<Delimiter>,
    reading: &mut Reading,
) -> Result<(Vec<Role>, bool)> {
    let (mut surveys, mut all) = (Vec::new(), Evidence::default());
    for column in 0..columns.names.len() {
        let own =
            if is_data(column) { survey(columns, column, reading)? } else { Survey::Other(Role::Elsewhere) };
        if let Survey::Numbers(evidence) = own {
            all = all + evidence;
        }
        surveys.push(own);
    }
    let given = reading.options.decimal;
    let usual = reading.decimal(&all, delimiter, "'Decimal'");
    reading.report.decimal = usual.mark().into();
    let role = |survey: Survey| match survey {
        Survey::Numbers(own) => Role::Numbers(given.or(own.firm_verdict()).unwrap_or(usual)),
        Survey::Other(role) => role,
    };
    let is_settled = given.is_some() || (all.for_point == 0) != (all.for_comma == 0);
    Ok((surveys.into_iter().map(role).collect(), is_settled))
}
