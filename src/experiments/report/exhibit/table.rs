//! A table as the templates see it, whatever its kind.

use serde::{Deserialize, Serialize};

use super::caveat::Caveat;
use crate::Result;
use crate::experiments::analysis::Selection;
use crate::experiments::manifest::Width;

#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Table {
    pub(crate) name: String,
    pub(crate) caption: String,
    /// LaTeX needs this, because it numbers tables itself.
    pub(crate) caption_without_number: String,
    /// The 3 of a caption that starts with `Table 3.`
    pub(crate) number: Option<u32>,
    pub(crate) notes: Vec<String>,
    /// These are among the notes of a finished table.
    #[serde(skip)]
    pub(crate) caveats: Vec<Caveat>,
    /// A note that says how its experiment departs from the published protocol.
    #[serde(skip)]
    pub(crate) departure: Option<String>,
    pub(crate) columns: Vec<Heading>,
    pub(crate) rows: Vec<Row>,
    /// The file of its numbers, which keeps the orientation that the table was built in.
    #[serde(skip)]
    pub(crate) tidy_csv: Option<Vec<u8>>,
    has_tidy_csv: bool,
    /// Headings over several columns; empty if no column has one.
    pub(super) spans: Vec<Span>,
    /// About how many characters wide the table is, for choosing a font size.
    pub(super) width: usize,
    /// If some columns are broken into lines, the characters that the others need. Else 0.
    pub(super) unbroken_width: usize,
    /// The width that it must fit, if the manifest names one.
    #[serde(skip)]
    pub(crate) room: Option<Width>,
    /// The same as a length for LaTeX, or else empty.
    pub(super) latex_room: String,
    /// Tables with some of its columns each, which stand below each other if the whole does not fit its room.
    /// Their texts may have line breaks.
    pub(super) parts: Vec<Table>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Heading {
    /// The heading over this column and its neighbours, if any.
    pub(super) group: String,
    pub(super) text: String,
    /// Both, for formats with one row of headings.
    pub(crate) title: String,
    pub(crate) is_text: bool,
    /// Whether it stands for a part of the instances, and not for a quantity.
    #[serde(default)]
    pub(super) is_facet: bool,
    /// If it is broken into lines, its per cent of the width that the unbroken columns leave. Else 0.
    #[serde(default)]
    pub(super) share: usize,
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Span {
    pub(super) text: String,
    /// Columns, counted from 1.
    pub(super) first: usize,
    pub(super) last: usize,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) cells: Vec<Cell>,
    /// Whether a rule stands above it.
    pub(crate) is_apart: bool,
    /// The one configuration that it shows. A published table may name it by this.
    #[serde(skip)]
    pub(crate) spec: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub(crate) text: String,
    pub(crate) is_bold: bool,
    /// A class for the style sheet, if it has one.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) tone: String,
    /// The numbers behind the text, unrounded. Without any, a text that is one number counts as such.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) data: Vec<Datum>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Datum {
    /// In a row that several algorithms share, the one that this is about.
    pub(crate) row: Option<String>,
    /// What the number is. It is empty if the column's heading says that.
    pub(crate) quantity: String,
    pub(crate) value: f64,
}

/// The name of a row or a column, whatever its letter case and kind of spaces.
pub(super) fn plain_name(name: &str) -> String {
    name.split_whitespace().collect::<Vec<&str>>().join(" ").to_lowercase()
}

impl<T: ToString> From<T> for Cell {
    fn from(value: T) -> Self {
        Self { text: value.to_string(), is_bold: false, tone: String::new(), data: Vec::new() }
    }
}

impl Cell {
    /// Text that shows some named numbers.
    pub(crate) fn showing<'a>(text: impl ToString, data: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        let datum =
            |(quantity, value): (&str, f64)| Datum { row: None, quantity: quantity.to_owned(), value };
        Self { data: data.into_iter().map(datum).collect(), ..text.into() }
    }

    /// A number that its column's heading names.
    pub(crate) fn rounded(value: f64, decimals: usize) -> Self {
        Self::showing(format!("{value:.decimals$}"), [("", value)])
    }

    pub(crate) fn instances(count: i64) -> Self {
        Self::showing(count, [("instances", count as f64)])
    }
}

impl Heading {
    pub(crate) fn new(group: &str, text: &str, is_text: bool) -> Self {
        Self {
            group: group.to_owned(),
            text: text.to_owned(),
            title: format!("{group} {text}").trim().to_owned(),
            is_text,
            is_facet: false,
            share: 0,
        }
    }

    pub(crate) fn of_facet(group: &str, text: &str) -> Self {
        Self { is_facet: true, ..Self::new(group, text, false) }
    }
}

impl Table {
    /// Columns of text, then columns of numbers.
    pub(crate) fn new(text: &[&str], numbers: &[&str]) -> Self {
        let text = text.iter().map(|heading| Heading::new("", heading, true));
        Self {
            columns: text.chain(numbers.iter().map(|heading| Heading::new("", heading, false))).collect(),
            ..Self::default()
        }
    }

    /// A column of row names, then the columns of a selection.
    pub(crate) fn over(corner: &str, selection: &Selection) -> Self {
        let mut table = Self::new(&[corner], &[]);
        table.columns.extend(selection.columns.iter().filter_map(|column| {
            let (text, group) = column.headings.split_last()?;
            Some(Heading::of_facet(&group.join(" "), text))
        }));
        table
    }

    /// A further column of numbers, before any row is added.
    pub(crate) fn add_column(&mut self, group: &str, heading: &str) {
        self.columns.push(Heading::new(group, heading, false));
    }

    pub(crate) fn add_row(
        &mut self,
        name: impl ToString,
        cells: impl IntoIterator<Item = impl Into<Cell>>,
    ) -> &mut Row {
        let cells: Vec<Cell> = [name.into()].into_iter().chain(cells.into_iter().map(Into::into)).collect();
        assert_eq!(cells.len(), self.columns.len());
        self.rows.push_mut(Row { cells, is_apart: false, spec: None })
    }

    /// The cell in the row of this name and the column of this title.
    pub(crate) fn cell(&self, row: &str, column: &str) -> Option<&Cell> {
        let column =
            self.columns.iter().position(|heading| plain_name(&heading.title) == plain_name(column))?;
        self.rows.iter().find(|own| plain_name(&own.cells[0].text) == plain_name(row))?.cells.get(column)
    }

    pub(crate) fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Keeps the numbers for the tidy file, as the table stands now.
    pub(crate) fn with_tidy_csv(mut self) -> Result<Self> {
        self.tidy_csv = self.numbers_as_csv()?;
        self.has_tidy_csv = self.tidy_csv.is_some();
        Ok(self)
    }

    /// The same table with rows and columns exchanged.
    pub(crate) fn transposed(self) -> Self {
        let names: Vec<&str> = self.rows.iter().map(|row| row.cells[0].text.as_str()).collect();
        let mut table = Self {
            notes: self.notes,
            caveats: self.caveats,
            tidy_csv: self.tidy_csv,
            has_tidy_csv: self.has_tidy_csv,
            ..Self::new(&[""], &names)
        };
        for (at, column) in self.columns.iter().enumerate().skip(1) {
            let is_apart = at > 1 && column.group != self.columns[at - 1].group;
            table.add_row(&column.title, self.rows.iter().map(|row| row.cells[at].clone())).is_apart =
                is_apart;
        }
        table
    }
}
