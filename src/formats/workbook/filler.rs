//! From the cells of a sheet, in reading order, to rows.

use calamine::{Data, Dimensions};

use super::limits::{Allowance, MAX_COLUMNS};
use super::merged::MergedCells;
use super::shown::shown;
use crate::error::{Result, bail};
use crate::formats::rows::Grid;

pub(super) struct Filler {
    grid: Grid,
    merged: MergedCells,
    /// The row and the column of the last cell.
    last: Option<(u32, u32)>,
    most_rows: usize,
    allowance: Allowance,
}

impl Filler {
    pub(super) fn new(merged: Vec<Dimensions>, most_rows: usize, allowance: Allowance) -> Self {
        Self { grid: Grid::default(), merged: MergedCells::new(merged), last: None, most_rows, allowance }
    }

    /// False once there are enough rows. A row without a cell of its own is none, so an item whose cells are all merged
    /// over two rows stays one.
    pub(super) fn add(&mut self, place @ (row, column): (u32, u32), value: &Data) -> Result<bool> {
        let Some((text, kind)) = shown(value) else { return Ok(true) };
        if self.last >= Some(place) || column >= MAX_COLUMNS {
            bail!(at row as usize + 1, "the sheet's cells are out of order; open the workbook and save it again");
        }
        // A cell may keep what it held before it was merged, which the sheet does not show.
        let range = self.merged.range_at(place);
        if range.is_some_and(|range| range.start != place) {
            return Ok(true);
        }

        let next_column = match self.last {
            Some((same, left)) if same == row => left + 1,
            _ if self.grid.row_count() == self.most_rows => return Ok(false),
            _ => {
                self.end_row()?;
                self.grid.start_row(row as usize + 1);
                self.merged.start_row(row);
                0
            }
        };
        self.fill_from_above(next_column, column)?;
        self.last = Some(place);
        self.grid.push(column as usize, &text, kind);
        if let Some(range) = range {
            self.merged.keep(range, text, kind);
        }
        self.allowance.check(self.grid.bytes() as u64).map(|()| true)
    }

    pub(super) fn finish(mut self) -> Result<Grid> {
        self.end_row().map(|()| self.grid)
    }

    fn end_row(&mut self) -> Result<()> {
        self.last.map_or(Ok(()), |(_, column)| self.fill_from_above(column + 1, MAX_COLUMNS))
    }

    fn fill_from_above(&mut self, start: u32, end: u32) -> Result<()> {
        self.merged.values_in(start..end).try_for_each(|(column, text, kind)| {
            self.grid.push(column as usize, text, kind);
            self.allowance.check(self.grid.bytes() as u64)
        })
    }
}
