//! Tables that do not have one column of dates: dates across the columns, and securities side by
//! side with dates of their own. Each is cut or turned into grids that are read as any other.

mod across;
mod blocks;
mod heading_row;
mod series_rows;
mod side_by_side;

use self::blocks::Blocks;
use self::heading_row::DateRow;
use super::frame::Frame;
use super::grid::Grid;
use super::{Options, Reading};
use crate::base::Result;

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
