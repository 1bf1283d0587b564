//! Merged cells, of which a workbook stores only the top left one.

use std::collections::HashSet;

use crate::base::{Result, interrupt, limits};
use crate::formats::workbook::{Block, Cell, Placed};

/// Whether any cell is empty that a merged one could cover. Only then is it worth asking for them.
pub fn has_gaps(cells: &[Placed]) -> bool {
    Block::around(cells.iter())
        .is_some_and(|block| block.rows.count().saturating_mul(block.columns.count()) > cells.len())
}

/// Repeats each merged name over its columns, and each merged date or key down its rows.
/// A merged value is not repeated, and nor is a title.
pub fn fill(cells: &mut Vec<Placed>, blocks: &[Block]) -> Result<()> {
    let Some(used) = Block::around(cells.iter()) else { return Ok(()) };
    let place = |placed: &Placed| (placed.row, placed.column);
    let row_of = |row: usize| {
        &cells[cells.partition_point(|own| own.row < row)..cells.partition_point(|own| own.row <= row)]
    };
    let (mut added, mut taken) = (Vec::new(), HashSet::new());
    // Blocks that overlap, as in no sound file, must not take for ever.
    let mut allowance = cells.len().saturating_mul(16);

    for block in blocks {
        interrupt::check()?;
        let (top, left) = (*block.rows.start(), *block.columns.start());
        let Ok(at) = cells.binary_search_by_key(&(top, left), place) else { continue };
        let (cell, neighbours) = (&cells[at].cell, row_of(top));
        let is_year = matches!(cell, Cell::Number(x) if x.fract() == 0.0 && (1600.0..2200.0).contains(x));
        let is_label = matches!(cell, Cell::Text(_) | Cell::Date(_) | Cell::Time(_));
        let is_title = neighbours.len() == 1 && left == *used.columns.start();
        let is_heading_row = || {
            neighbours.iter().all(|own| {
                std::mem::discriminant(&own.cell) == std::mem::discriminant(cell)
                    || matches!(own.cell, Cell::Text(_))
            })
        };
        let is_wide = block.columns.end() > block.columns.start();
        let is_repeated = match is_wide {
            true => !is_title && (is_label || is_year) && is_heading_row(),
            false => is_label || left == *used.columns.start(),
        };
        if !is_repeated {
            continue;
        }

        let rows = (top..=*block.rows.end().min(used.rows.end())).filter(|&row| !row_of(row).is_empty());
        let right = if is_wide { *block.columns.end().min(used.columns.end()) } else { left };
        let size =
            (block.rows.end().min(used.rows.end()).saturating_sub(top) + 1).saturating_mul(right + 1 - left);
        let Some(rest) = allowance.checked_sub(size) else { continue };
        allowance = rest;
        limits::room_for::<Placed>(size, 1)?;
        for (row, column) in rows.flat_map(|row| (left..=right).map(move |column| (row, column))) {
            if cells.binary_search_by_key(&(row, column), place).is_err() && taken.insert((row, column)) {
                added.push(Placed { row, column, cell: cell.clone() });
            }
        }
    }
    cells.append(&mut added);
    cells.sort_by_key(place);
    Ok(())
}
