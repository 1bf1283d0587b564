//! Tables that do not have one column of dates: dates across the columns, and securities side by
//! side with dates of their own. Each is cut or turned into grids that are read as any other.

mod across;
mod blocks;
mod head;
mod heading_row;
mod series_rows;
mod side_by_side;

use self::blocks::Blocks;
use self::heading_row::DateRow;
use super::columns::Columns;
use super::frame::Frame;
use super::grid::Grid;
use super::{Options, Reading};
use crate::base::{Error, Result, interrupt};
use crate::formats::cell::spread;

pub enum Shape {
    Across(DateRow),
    Blocks(Blocks),
}

impl Shape {
    /// `None` for an ordinary table. A sample of the lines that holds the first is enough to tell.
    pub fn find(grid: &Grid, options: &Options) -> Option<Self> {
        if options.keeps_shape {
            return None;
        }
        let across = DateRow::find(grid, options).map(Self::Across);
        across.or_else(|| Blocks::find(grid, options).map(Self::Blocks))
    }

    /// `None` where the whole grid shows an ordinary table after all.
    pub(super) fn read(&self, grid: &Grid, reading: &mut Reading) -> Result<Option<Frame>> {
        match self {
            Self::Across(dates) => across::read(dates, grid, reading).map(Some),
            Self::Blocks(blocks) => blocks.read(grid, reading),
        }
    }
}

/// A table with its dates across has no rows of dates as it lies.
pub(super) fn explained(error: Error, grid: &Grid, options: &Options) -> Error {
    if options.keeps_shape && DateRow::find(grid, options).is_some() {
        return error
            .hint("the dates run across the columns, and 'Reshape', false keeps them from becoming rows");
    }
    error
}

/// Reads columns that are no text, if they are of such a shape. `None` for an ordinary table.
pub(super) fn read_columns(columns: &Columns, reading: &mut Reading) -> Result<Option<Frame>> {
    let grid = |rows: &mut dyn Iterator<Item = usize>| -> Result<Grid> {
        let mut grid = Grid::new(None);
        grid.push_row(1, columns.names)?;
        for row in rows {
            interrupt::check()?;
            grid.push_row(row + 2, (0..columns.names.len()).map(|column| (columns.cell)(row, column)))?;
        }
        Ok(grid)
    };
    let head = columns.rows.min(8);
    let mut sample = (0..head).chain(spread(columns.rows, 32).filter(|&row| row >= head));
    if Shape::find(&grid(&mut sample)?, reading.options).is_none() {
        return Ok(None);
    }
    let whole = grid(&mut (0..columns.rows))?;
    Shape::find(&whole, reading.options).map_or(Ok(None), |shape| shape.read(&whole, reading))
}
