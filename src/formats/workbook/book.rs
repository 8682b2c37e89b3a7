//! The cells of `.xlsx`, `.xls` and `.ods` files, through calamine.

use std::io::Cursor;

use calamine::{
    DataRef, Dimensions, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions, Xlsx,
};
use zip::ZipArchive;

use super::damage::damaged;
use super::filler::Filler;
use super::limits::{self, Allowance, OPEN_DOCUMENT_CELLS};
use super::merged;
use crate::error::Result;
use crate::formats::rows::Grid;

/// What stands in a cell that can be no demand, so that the error about it says why.
const NOT_CALCULATED: &str = "=(a formula without a stored result)";

pub(super) struct Book<'a> {
    sheets: Sheets<Cursor<&'a [u8]>>,
    bytes: &'a [u8],
    allowance: Allowance,
    /// Looking for merged cells parses a sheet a second time, which most workbooks can be spared.
    may_have_merged_cells: bool,
}

impl<'a> Book<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let (allowance, file) = (Allowance::for_file(bytes), Cursor::new(bytes));
        let archive =
            bytes.starts_with(b"PK").then(|| limits::check_archive(bytes, allowance)).transpose()?;
        let sheets = if archive.is_none() {
            let mut options = XlsOptions::default();
            options.max_cells = allowance.cells();
            Sheets::Xls(Xls::new_with_options(file, options).map_err(|cause| match cause {
                XlsError::CellLimitExceeded { .. } => allowance.exceeded(),
                cause => damaged(cause),
            })?)
        } else if archive.is_some_and(|archive| archive.is_open_document) {
            Sheets::Ods(Ods::new(file).map_err(damaged)?)
        } else {
            Sheets::Xlsx(Xlsx::new(file).map_err(damaged)?)
        };
        let may_have_merged_cells = archive.is_none_or(|archive| archive.mentions_merged_cells);
        Ok(Self { sheets, bytes, allowance, may_have_merged_cells })
    }

    /// The name of each sheet of cells, and whether it is visible.
    pub(super) fn sheets(&self) -> impl Iterator<Item = (&str, bool)> {
        let worksheets =
            self.sheets.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        worksheets.map(|sheet| (sheet.name.as_str(), sheet.visible == SheetVisible::Visible))
    }

    /// A sheet's first rows with content, and a note if its formulas look as if they were never calculated.
    pub(super) fn grid(&mut self, name: &str, most_rows: usize) -> Result<(Grid, Option<String>)> {
        let mut filler = Filler::new(self.merged_ranges(name)?, most_rows, self.allowance);
        let Sheets::Xlsx(book) = &mut self.sheets else {
            let range = self.sheets.worksheet_range(name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                if !filler.add((top + row as u32, left + column as u32), value)? {
                    break;
                }
            }
            return Ok((filler.finish()?, None));
        };

        // Cell by cell, so that rows which a sheet declares and does not fill cost nothing.
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut first_zero, mut has_results): (Option<u32>, bool) = (None, false);
        while let Some(mut cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            match (&cell.formula, &cell.value) {
                (None, _) => {}
                (_, DataRef::Empty) => cell.value = DataRef::SharedString(NOT_CALCULATED),
                (_, DataRef::Float(0.0)) => _ = first_zero.get_or_insert(cell.pos.0),
                _ => has_results = true,
            }
            if !filler.add(cell.pos, &cell.value.into())? {
                break;
            }
        }
        let doubt = first_zero.filter(|_| !has_results).map(|row| {
            format!(
                "every formula, the first in line {}, has the stored result 0; if a program wrote the workbook, open \
                 and save it to calculate them",
                u64::from(row) + 1
            )
        });
        Ok((filler.finish()?, doubt))
    }

    fn merged_ranges(&mut self, name: &str) -> Result<Vec<Dimensions>> {
        match &mut self.sheets {
            _ if !self.may_have_merged_cells => Ok(Vec::new()),
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(name).map_err(damaged),
            Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(name).map_err(damaged),
            book => {
                let position = book.sheets_metadata().iter().take_while(|sheet| sheet.name != name).count();
                let mut archive = ZipArchive::new(Cursor::new(self.bytes)).map_err(damaged)?;
                merged::ranges_of_open_document(
                    archive.by_name(OPEN_DOCUMENT_CELLS).map_err(damaged)?,
                    position,
                )
            }
        }
    }
}
