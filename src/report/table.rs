//! A table as the templates see it, whatever its kind.

use serde::Serialize;

use crate::analysis::Selection;
use crate::formats::table::guard;
use crate::{Error, Result};

#[derive(Debug, Default, Serialize)]
pub(crate) struct Table {
    pub(super) name: String,
    pub(super) caption: String,
    /// For LaTeX, which numbers tables itself.
    caption_without_number: String,
    pub(super) notes: Vec<String>,
    pub(super) columns: Vec<Heading>,
    pub(super) rows: Vec<Row>,
    /// Headings over several columns; empty if no column has one.
    spans: Vec<Span>,
    /// About how many characters wide the table is, for choosing a font size.
    width: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Heading {
    /// The heading over this column and its neighbours, if any.
    group: String,
    text: String,
    /// Both, for formats with one row of headings.
    pub(super) title: String,
    is_text: bool,
}

#[derive(Debug, Serialize)]
struct Span {
    text: String,
    /// Columns, counted from 1.
    first: usize,
    last: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Row {
    pub(super) cells: Vec<Cell>,
    /// Whether a rule stands above it.
    pub(super) is_apart: bool,
}

#[derive(Debug, Clone, Serialize)]
pub(super) struct Cell {
    pub(super) text: String,
    pub(super) is_bold: bool,
}

impl<T: ToString> From<T> for Cell {
    fn from(value: T) -> Self {
        Self { text: value.to_string(), is_bold: false }
    }
}

impl Heading {
    fn new(group: &str, text: &str, is_text: bool) -> Self {
        Self {
            group: group.to_owned(),
            text: text.to_owned(),
            title: format!("{group} {text}").trim().to_owned(),
            is_text,
        }
    }
}

impl Table {
    /// Columns of text, then columns of numbers.
    pub(super) fn new(text: &[&str], numbers: &[&str]) -> Self {
        let text = text.iter().map(|heading| Heading::new("", heading, true));
        Self {
            columns: text.chain(numbers.iter().map(|heading| Heading::new("", heading, false))).collect(),
            ..Self::default()
        }
    }

    /// A column of row names, then the columns of a selection.
    pub(super) fn over(corner: &str, selection: &Selection) -> Self {
        let mut table = Self::new(&[corner], &[]);
        table.columns.extend(selection.columns.iter().filter_map(|column| {
            let (text, group) = column.headings.split_last()?;
            Some(Heading::new(&group.join(" "), text, false))
        }));
        table
    }

    /// A further column of numbers, before any row is added.
    pub(super) fn add_column(&mut self, group: &str, heading: &str) {
        self.columns.push(Heading::new(group, heading, false));
    }

    pub(super) fn add_row(
        &mut self,
        name: impl ToString,
        cells: impl IntoIterator<Item = impl Into<Cell>>,
    ) -> &mut Row {
        let cells: Vec<Cell> = [name.into()].into_iter().chain(cells.into_iter().map(Into::into)).collect();
        assert_eq!(cells.len(), self.columns.len());
        self.rows.push_mut(Row { cells, is_apart: false })
    }

    pub(super) fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Numbers lose their grouping, and text cannot become a formula.
    pub(super) fn csv(&self) -> Result<Vec<u8>> {
        let field = |text: &str| match text.replace(',', "") {
            plain if plain.parse::<f64>().is_ok_and(f64::is_finite) && !text.contains(", ") => plain,
            _ => guard(text).into_owned(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(self.columns.iter().map(|column| field(&column.title))).map_err(Error::new)?;
        for row in &self.rows {
            writer.write_record(row.cells.iter().map(|cell| field(&cell.text))).map_err(Error::new)?;
        }
        writer.into_inner().map_err(Error::new)
    }

    /// With rows and columns exchanged.
    pub(super) fn transposed(self) -> Self {
        let names: Vec<&str> = self.rows.iter().map(|row| row.cells[0].text.as_str()).collect();
        let mut table = Self { notes: self.notes, ..Self::new(&[""], &names) };
        for (at, column) in self.columns.iter().enumerate().skip(1) {
            let is_apart = at > 1 && column.group != self.columns[at - 1].group;
            table.add_row(&column.title, self.rows.iter().map(|row| row.cells[at].clone())).is_apart =
                is_apart;
        }
        table
    }

    /// Works out the layout, once all cells are final.
    pub(super) fn laid_out(mut self) -> Self {
        let numbered = self.caption.strip_prefix("Table ").and_then(|rest| rest.split_once(". "));
        let title = numbered.filter(|(number, _)| number.parse::<u32>().is_ok()).map(|(_, title)| title);
        self.caption_without_number = title.unwrap_or(&self.caption).to_owned();
        if self.columns.iter().any(|column| !column.group.is_empty()) {
            for group in self.columns.chunk_by(|a, b| a.group == b.group) {
                let before = self.spans.last().map_or(0, |span| span.last);
                self.spans.push(Span {
                    text: group[0].group.clone(),
                    first: before + 1,
                    last: before + group.len(),
                });
            }
        }
        let widest = |at: usize| {
            let texts = self.rows.iter().map(|row| &row.cells[at].text).chain([&self.columns[at].text]);
            texts.map(|text| text.chars().count()).max().unwrap_or(0)
        };
        self.width = (0..self.columns.len()).map(|at| widest(at) + 2).sum();
        self
    }
}
