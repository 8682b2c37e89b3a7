//! `data/published/tables.yaml`: the paper's tables, and which of our tables stand beside each.

use std::path::Path;

use serde::Deserialize;

use crate::error::{Result, bail};
use crate::experiments::files::project::{PRINTED_TABLES, PUBLISHED, Project};
use crate::experiments::manifest::parse_yaml;
use crate::experiments::report::exhibit::published;
use crate::experiments::report::exhibit::table::Heading;
use crate::formats::syntax::yaml::Place;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Definition {
    pub(super) number: u32,
    pub(super) caption: String,
    /// The CSV file of the printed cells.
    printed: String,
    /// The row that says how large each column is. It stands first, and is no result.
    pub(super) size_row: Option<String>,
    /// What the blank cells must be, in the order of the file.
    #[serde(default)]
    blanks: Vec<u64>,
    pub(super) theirs: Source,
    pub(super) fresh: Source,
    pub(super) logs: Option<Source>,
    /// Whether the logs get lines of their own. Otherwise they are only quoted where a cell differs.
    #[serde(default)]
    pub(super) shows_logs: bool,
    /// Whether `reproduce` prints it.
    #[serde(default)]
    pub(super) is_headline: bool,
    pub(super) note: Option<String>,
    #[serde(default)]
    pub(super) remarks: Vec<Remark>,
}

/// One of the report's tables, which has the rows of the printed one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Source {
    pub(super) table: String,
    /// The table of the intervals of its cells. Without one, a cell is equal or it is not.
    pub(super) chance: Option<String>,
    /// What it calls the printed columns, if not the same.
    pub(super) columns: Option<Vec<String>>,
    /// Whether it is of another experiment than the printed table, so that its cells get no mark.
    #[serde(default)]
    pub(super) is_incomparable: bool,
}

/// What we know about some cells, which is shown if they are outside chance.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Remark {
    /// Each as its row and its column.
    pub(super) cells: Vec<[String; 2]>,
    pub(super) text: String,
}

pub(super) struct PrintedTable {
    pub(super) corner: String,
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<(String, Vec<PrintedCell>)>,
}

pub(super) struct PrintedCell {
    pub(super) text: String,
    /// For a blank cell, the number that the rest of the table implies.
    pub(super) implied: Option<u64>,
}

impl Definition {
    pub(super) fn read_all(project: &Project) -> Result<(Vec<Self>, Place)> {
        parse_yaml(&project.read_text(PRINTED_TABLES)?, &project.shown(PRINTED_TABLES))
    }

    pub(super) fn printed(&self, project: &Project) -> Result<PrintedTable> {
        let path = Path::new(PUBLISHED).join(&self.printed);
        self.parse(&project.read_text(&path)?).map_err(|error| error.in_file(project.shown(&path).display()))
    }

    fn parse(&self, text: &str) -> Result<PrintedTable> {
        let sheet = published::sheet(text)?;
        let Some((corner, columns)) = sheet.headings.split_first() else { bail!("the table is empty") };
        // A spreadsheet may end each row with a separator.
        let columns =
            &columns[..columns.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1)];
        let mut table = PrintedTable { corner: corner.clone(), columns: columns.to_vec(), rows: Vec::new() };
        let (mut rows, mut blanks) = (sheet.rows(), self.blanks.iter().copied());
        while let Some(row) = rows.next_row()? {
            let cells = (1..=columns.len()).map(|column| row.text(column)).map(|text| PrintedCell {
                text: text.to_owned(),
                implied: if text == "blank" { blanks.next() } else { None },
            });
            table.rows.push((row.text(0).to_owned(), cells.collect()));
        }
        table.rows.sort_by_key(|(name, _)| Some(name) != self.size_row.as_ref());
        Ok(table)
    }
}

impl PrintedTable {
    /// A first word that several titles share, as `class9` in `class9 2-D`, stands once above them.
    pub(super) fn headings(&self) -> impl Iterator<Item = Heading> {
        let parts = || self.columns.iter().map(|title| title.split_once(' ').unwrap_or(("", title)));
        self.columns.iter().zip(parts()).map(move |(title, (first, rest))| {
            let is_shared = parts().filter(|(other, _)| *other == first).count() > 1;
            if is_shared { Heading::of_facet(first, rest) } else { Heading::of_facet("", title) }
        })
    }
}

impl PrintedCell {
    pub(super) fn shown(&self) -> String {
        self.implied.map_or_else(|| self.text.clone(), |number| format!("{} ({number})", self.text))
    }

    /// The text that our cell is compared with.
    pub(super) fn meant(&self) -> String {
        self.implied.map_or_else(|| self.text.clone(), |number| number.to_string())
    }
}
