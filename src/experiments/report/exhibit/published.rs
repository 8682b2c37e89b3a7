//! Printed numbers beside ours. A published table is a CSV file with our table's headings.

use std::collections::BTreeMap;

use super::table::{Datum, Table, plain_name};
use super::table_csv;
use crate::error::{Result, bail};
use crate::experiments::manifest::Manifest;
use crate::formats::rows::{DELIMITERS, Sheet};
use crate::wording::{counted, listed, quoted};

/// How the names of the paper's tables start, in which ours stand beside the printed cells.
pub(crate) const PRINTED_TABLE: &str = "paper-table";
/// What a printed number is called among those of a cell.
pub(crate) const PUBLISHED: &str = "published";

/// Printed cells by their [`place`].
pub(crate) struct Published(BTreeMap<[String; 2], String>);

/// A row's name and a column's title, whatever their letter case and kind of spaces.
fn place(row: &str, column: &str) -> [String; 2] {
    [row, column].map(plain_name)
}

/// A file of printed cells. Its header is the row with the most words, because cells such as `102, 103` have commas too.
pub(crate) fn sheet(text: &str) -> Result<Sheet<'_>> {
    Sheet::find(text, DELIMITERS, |cells| {
        cells.iter().filter(|cell| cell.contains(char::is_alphabetic)).count()
    })
}

impl Published {
    pub(crate) fn of(name: &str, manifest: &Manifest) -> Result<Self> {
        Self::parse(&manifest.published[name]).map_err(|error| error.in_file(name))
    }

    fn parse(text: &str) -> Result<Self> {
        let sheet = sheet(text)?;
        let mut cells: BTreeMap<[String; 2], String> = BTreeMap::new();
        let mut rows = sheet.rows();
        while let Some(row) = rows.next_row()? {
            for (column, title) in
                sheet.headings.iter().enumerate().skip(1).filter(|&(column, _)| !row.text(column).is_empty())
            {
                if cells.insert(place(row.text(0), title), row.text(column).to_owned()).is_some() {
                    bail!(at row.line, "the cell of {} and {} is given twice", quoted(row.text(0)), quoted(title));
                }
            }
        }
        Ok(Self(cells))
    }

    pub(crate) fn number(&self, row: &str, column: &str) -> Option<f64> {
        self.0.get(&place(row, column))?.parse().ok().filter(|number: &f64| number.abs() < 1e9)
    }

    /// Adds each printed value, in brackets, to the cell with the same row name and column title.
    pub(crate) fn add_to(&self, table: &mut Table) -> Result<()> {
        // Put each published value in brackets behind ours, and take it off the list.
        let mut unused = self.0.clone();
        for row in &mut table.rows {
            let names: Vec<String> =
                [row.cells[0].text.clone()].into_iter().chain(row.spec.clone()).collect();
            for (cell, column) in row.cells.iter_mut().zip(&table.columns).skip(1) {
                if let Some(printed) =
                    names.iter().find_map(|name| unused.remove(&place(name, &column.title)))
                {
                    cell.data = table_csv::data(cell);
                    let number = printed.parse().ok().filter(|number: &f64| number.is_finite());
                    cell.data.extend(number.map(|value| Datum {
                        row: None,
                        quantity: PUBLISHED.to_owned(),
                        value,
                    }));
                    cell.text = format!("{} ({printed})", cell.text);
                }
            }
        }

        // What is still on the list has no cell here, and the reader is told so.
        if unused.len() == self.0.len() {
            let titles = listed(table.columns.iter().skip(1).map(|column| quoted(&column.title)));
            bail!("no row and column of the published table is in this one; expected columns among {titles}");
        }
        table.notes.push("In brackets: the published value.".to_owned());
        if let Some([row, column]) = unused.keys().next() {
            let count = counted(unused.len(), "published value");
            table.notes.push(format!(
                "This table has no place for {count}, such as that of “{row}” under “{column}”."
            ));
        }
        Ok(())
    }
}
