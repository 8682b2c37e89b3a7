//! Printed numbers beside ours. A published table is a CSV file with our table's headings.

use std::collections::HashMap;

use super::table::Table;
use crate::error::{Result, bail};
use crate::experiment::manifest::Manifest;
use crate::formats::table::{DELIMITERS, Sheet};
use crate::wording::{listed, quoted};

/// Printed cells by row name and column title, both in lower case.
pub(super) struct Published(HashMap<(String, String), String>);

impl Published {
    pub(super) fn of(name: &str, manifest: &Manifest) -> Result<Self> {
        Self::parse(&manifest.published[name]).map_err(|error| error.in_file(name))
    }

    fn parse(text: &str) -> Result<Self> {
        let sheet =
            Sheet::find(text, DELIMITERS, |cells| cells.iter().filter(|cell| !cell.is_empty()).count())?;
        let mut cells: HashMap<(String, String), String> = HashMap::new();
        let mut rows = sheet.rows();
        while let Some(row) = rows.next_row()? {
            for (column, title) in
                sheet.headings.iter().enumerate().skip(1).filter(|&(column, _)| !row.text(column).is_empty())
            {
                if cells
                    .insert((row.text(0).to_lowercase(), title.to_lowercase()), row.text(column).to_owned())
                    .is_some()
                {
                    bail!(at row.line, "the cell of {} and {} is given twice", quoted(row.text(0)), quoted(title));
                }
            }
        }
        Ok(Self(cells))
    }

    pub(super) fn number(&self, row: &str, column: &str) -> Option<f64> {
        self.0
            .get(&(row.to_lowercase(), column.to_lowercase()))?
            .parse()
            .ok()
            .filter(|number: &f64| number.abs() < 1e9)
    }

    /// Adds each printed value, in brackets, to the cell with the same row name and column title.
    pub(super) fn add_to(&self, table: &mut Table) -> Result<()> {
        let mut added = false;
        for row in &mut table.rows {
            let name = row.cells[0].text.to_lowercase();
            for (cell, column) in row.cells.iter_mut().zip(&table.columns).skip(1) {
                if let Some(printed) = self.0.get(&(name.clone(), column.title.to_lowercase())) {
                    cell.text = format!("{} ({printed})", cell.text);
                    added = true;
                }
            }
        }
        if !added {
            let titles = listed(table.columns.iter().skip(1).map(|column| quoted(&column.title)));
            bail!("no row and column of the published table is in this one; expected columns among {titles}");
        }
        table.notes.push("In brackets: the published value.".to_owned());
        Ok(())
    }
}
