//! Arithmetic on the numbers that the paper prints, for the errata.

use serde::Deserialize;

use super::estimate::{Estimate, Unit};
use super::evidence::PrintedTables;
use crate::error::{Result, error};
use crate::wording::quoted;

/// The sum of some cells in one column of a published table. Rows are counted from 1.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PrintedCells {
    table: String,
    column: String,
    rows: Vec<usize>,
    /// Gives the sum in per cent of this row's cell.
    percent_of_row: Option<usize>,
}

impl PrintedCells {
    pub(super) fn sum(&self, printed_tables: PrintedTables<'_>) -> Result<Estimate> {
        let text = printed_tables(&self.table)?;
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let rows: Vec<csv::StringRecord> = reader.records().flatten().collect();
        let column =
            rows.first().and_then(|headings| headings.iter().position(|heading| heading == self.column));
        let cell = |row: usize| {
            let number = || rows.get(row)?.get(column?)?.parse::<usize>().ok();
            number().ok_or_else(|| {
                error!("{} has no number in row {row} of {}", self.table, quoted(&self.column))
            })
        };

        let sum: usize = self.rows.iter().map(|&row| cell(row)).sum::<Result<usize>>()?;
        let whole = self.percent_of_row.map(cell).transpose()?;
        Estimate::new(vec![sum as f64], whole.map_or(Unit::Plain, |of| Unit::Share { of }))
    }
}
