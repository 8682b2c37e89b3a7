//! A table as the templates see it, whatever its kind.

use serde::Serialize;

use crate::analysis::Selection;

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

#[derive(Debug, Serialize)]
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
