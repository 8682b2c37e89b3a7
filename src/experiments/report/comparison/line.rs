//! Our side of a comparison: the cells that one of our tables has for the printed ones.

use super::definition::{PrintedCell, PrintedTable, Source};
use super::likeness::Likeness;
use crate::experiments::report::exhibit::published::PUBLISHED;
use crate::experiments::report::exhibit::table::{Cell, Datum, Table};
use crate::experiments::report::exhibit::table_csv;
use crate::wording::quoted;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Logs,
    Theirs,
    Fresh,
}

/// A source with the tables that it names, as far as the report has them.
pub(super) struct Line<'a> {
    pub(super) origin: Origin,
    pub(super) source: &'a Source,
    pub(super) table: Option<&'a Table>,
    pub(super) chance: Option<&'a Table>,
}

/// One of our cells.
pub(super) struct Entry {
    pub(super) text: String,
    pub(super) data: Vec<Datum>,
    pub(super) likeness: Option<Likeness>,
}

impl Line<'_> {
    /// Whether it lacks some cell, or the interval of one.
    pub(super) fn is_partial(&self, printed: &PrintedTable) -> bool {
        let lacks =
            |table: Option<&Table>| table.is_none_or(|table| self.missing_cell(table, printed).is_some());
        lacks(self.table) || (self.source.chance.is_some() && lacks(self.chance))
    }

    /// Says which printed cell its table has no place for, if there is one.
    pub(super) fn fault(&self, printed: &PrintedTable) -> Option<String> {
        let (row, title) = self.missing_cell(self.table?, printed)?;
        Some(format!(
            "the table `{}` has no cell for {} under {}",
            self.source.table,
            quoted(row),
            quoted(title)
        ))
    }

    fn missing_cell<'p>(
        &'p self,
        table: &Table,
        printed: &'p PrintedTable,
    ) -> Option<(&'p String, &'p String)> {
        let titles = self.source.columns.as_ref().unwrap_or(&printed.columns);
        let mut places =
            printed.rows.iter().flat_map(|(row, _)| titles.iter().map(move |title| (row, title)));
        places.find(|(row, title)| table.cell(row, title).is_none())
    }

    pub(super) fn entry(
        &self,
        row: &str,
        column: usize,
        titles: &[String],
        printed: &PrintedCell,
    ) -> Option<Entry> {
        let title = self.source.columns.as_deref().unwrap_or(titles).get(column)?;
        let cell @ Cell { text, .. } = self.table?.cell(row, title)?;
        // A table may itself show the printed value in brackets.
        let text = text.strip_suffix(&format!(" ({})", printed.text)).unwrap_or(text);
        let chance = self.chance.and_then(|table| table.cell(row, title));
        // Without the interval that it should have, it cannot be told what is within chance.
        let is_judged = chance.is_some() == self.source.chance.is_some() && !self.source.is_incomparable;
        let likeness = Likeness::of(&printed.meant(), text, chance).filter(|_| is_judged);

        let mut data = table_csv::data(cell);
        data.retain(|datum| datum.quantity != PUBLISHED);
        // A number without a name of its own is what its column's heading says.
        data.iter_mut()
            .filter(|datum| datum.quantity.is_empty())
            .for_each(|datum| datum.quantity = title.to_lowercase());
        Some(Entry { text: text.to_owned(), data, likeness })
    }
}

impl Entry {
    pub(super) fn cell(&self, origin: Origin) -> Cell {
        // The logs are no rerun, so there is no chance to be within. They are marked only where they are equal.
        match self
            .likeness
            .as_ref()
            .filter(|&likeness| origin != Origin::Logs || *likeness == Likeness::Equal)
        {
            Some(likeness) => Cell {
                is_bold: matches!(likeness, Likeness::Different(_)),
                tone: likeness.tone().to_owned(),
                text: format!("{} {}", likeness.sign(), self.text),
                data: self.data.clone(),
            },
            None => Cell { data: self.data.clone(), ..self.text.as_str().into() },
        }
    }
}
