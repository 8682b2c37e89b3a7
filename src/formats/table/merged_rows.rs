//! Items that take several rows of a sheet, such as a machine with a row for each of its disks.

use super::columns::Columns;
use super::tally::Tally;
use crate::error::{Result, bail};
use crate::formats::rows::Row;

#[derive(Default)]
pub(super) struct MergedRows {
    /// The row that has become the item of the current name, if the conditions chose one.
    item_line: Option<usize>,
    continuations: Tally,
}

impl MergedRows {
    /// Whether a row only goes on with the item above it, because its name and its demands are merged with those. Under
    /// a merged name alone, each row is an item of that name.
    #[inline]
    pub(super) fn continues(&mut self, row: &Row, columns: &Columns, is_chosen: bool) -> Result<bool> {
        if !columns.name.is_some_and(|column| row.is_from_above(column)) {
            self.item_line = None;
        }
        match self.item_line {
            Some(first) if is_chosen => self.has_same_demands(row, columns, first),
            None if is_chosen => {
                self.item_line = Some(row.line);
                Ok(false)
            }
            _ => Ok(false),
        }
    }

    fn has_same_demands(&mut self, row: &Row, columns: &Columns, first: usize) -> Result<bool> {
        let mut demands = columns.resources.iter().map(|resource| resource.position);
        let Some(merged) = demands.clone().find(|&column| row.is_from_above(column)) else {
            return Ok(false);
        };
        let is_own = |&column: &usize| !row.is_from_above(column) && !row.text(column).is_empty();
        let mut others =
            columns.count.into_iter().chain(columns.annotations.iter().map(|&(column, _)| column));
        if let Some(own) = demands.find(is_own).or_else(|| others.find(is_own)) {
            bail!(
                at row.line,
                "the name and {} are merged with line {first}, but {} is not, so this may or may not be another item; \
                 unmerge the cells, and give each item one row",
                columns.heading(merged),
                columns.heading(own)
            );
        }
        self.continuations.add(row.line);
        Ok(true)
    }

    pub(super) fn note(&self) -> Option<String> {
        self.continuations
            .note(|rows| format!("left out {rows} whose name and demands are merged with the row above"))
    }
}
