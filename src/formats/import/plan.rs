//! How a grid is to be read: where its table lies, which columns date it, and what the others hold.

use std::borrow::Cow;
use std::ops::Range;

use super::Reading;
use super::column_roles::{Role, assign_roles};
use super::columns::Columns;
use super::frame::{Data, Frame};
use super::grid::Grid;
use super::layout::Layout;
use super::timeline::Timeline;
use crate::base::{Error, Result, limits};
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::progress::Progress;

pub struct Plan {
    pub layout: Layout,
    pub timeline: Timeline,
    pub roles: Vec<Role>,
    /// Whether more rows could only fit this plan or fail to, and could not lead to a different one.
    pub is_firm: bool,
}

impl Plan {
    pub(super) fn new(grid: &Grid, reading: &mut Reading) -> Result<Self> {
        Self::of(grid, Layout::find(grid, reading)?, reading)
    }

    pub(super) fn of(grid: &Grid, mut layout: Layout, reading: &mut Reading) -> Result<Self> {
        limits::room_for::<f64>(layout.rows.len(), layout.names.len())?;
        let (own, has_neighbours) = with_columns(grid, &layout, |columns| own_columns(columns, reading));
        layout.rows.retain(|&row| own.clone().any(|column| !grid.cell(row, column).is_empty()));

        let (timeline, (roles, is_settled)) = with_columns(grid, &layout, |columns| {
            let timeline = Timeline::new(columns, Timeline::choose(columns, own.clone(), reading)?, reading)?;
            let is_data = |column| own.contains(&column) && !timeline.uses(column);
            let roles = assign_roles(columns, &is_data, grid.delimiter, reading)?;
            Ok::<_, Error>((timeline, roles))
        })?;
        let is_firm = is_settled && !has_neighbours && timeline.is_firm;
        Ok(Self { layout, timeline, roles, is_firm })
    }

    pub(super) fn convert(&self, grid: &Grid, reading: &mut Reading) -> Result<Frame> {
        let rows = &self.layout.rows;
        let progress = Progress::new(reading.name, grid.text_size(), rows.len());
        let mut data: Vec<Option<Data>> = self.roles.iter().map(|role| role.empty_data(rows.len())).collect();
        let times = with_columns(grid, &self.layout, |columns| {
            let times = self.timeline.read(columns, &|at, error| reading.at(grid.line(rows[at]), error))?;
            for (at, &row) in rows.iter().enumerate() {
                if at % 1024 == 0 {
                    progress.reach(at)?;
                }
                let placed = |error| reading.at(grid.line(row), error);
                for (column, (role, data)) in self.roles.iter().zip(&mut data).enumerate() {
                    role.convert(columns, at, column, data, reading).map_err(placed)?;
                }
            }
            Ok::<_, Error>(times)
        })?;
        times.into_frame(&self.layout.names, data, reading)
    }
}

fn with_columns<T>(grid: &Grid, layout: &Layout, work: impl FnOnce(&Columns) -> T) -> T {
    let cell = |row: usize, column| Cow::Borrowed(grid.cell(layout.rows[row], column));
    work(&Columns { names: &layout.names, rows: layout.rows.len(), cell: &cell })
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
