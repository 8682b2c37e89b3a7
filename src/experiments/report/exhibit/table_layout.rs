//! Fitting a table to a page or a column: its spanning headings, and its broken lines.

use super::table::{Span, Table};
use crate::experiments::manifest::Width;

/// A column of words with longer cells than this is broken into lines, if the table is too wide for
/// a page otherwise. Both are in characters.
const LONGEST_UNBROKEN_CELL: usize = 20;
const WIDEST_UNBROKEN_TABLE: usize = 100;
/// In points. The layouts with narrower columns have narrower fonts too.
const COLUMN_OF_LATEX: f64 = 229.0;

impl Table {
    /// Works out the layout, once all cells are final.
    pub(crate) fn laid_out(mut self) -> Self {
        let numbered = self.caption.strip_prefix("Table ").and_then(|rest| rest.split_once(". "));
        let numbered = numbered.and_then(|(number, title)| Some((number.parse::<u32>().ok()?, title)));
        self.number = numbered.map(|(number, _)| number);
        self.caption_without_number = numbered.map_or(&*self.caption, |(_, title)| title).to_owned();

        self.add_spans();
        let widest = |at: usize| {
            let texts = self.rows.iter().map(|row| &row.cells[at].text).chain([&self.columns[at].text]);
            texts.map(|text| text.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..self.columns.len()).map(widest).collect();
        self.width = widths.iter().map(|width| width + 2).sum();
        let Some(room) = self.room else {
            self.break_long_text(&widths);
            return self;
        };
        let points: f64;
        (self.latex_room, points) = match room {
            Width::Column => (r"\columnwidth".to_owned(), COLUMN_OF_LATEX),
            Width::Page => (r"\textwidth".to_owned(), room.points()),
            Width::Points(points) => (format!("{points:.1}bp"), points),
        };
        self.parts = self.parts_within(points as usize);
        self.parts.iter_mut().for_each(Self::add_spans);
        self
    }

    fn add_spans(&mut self) {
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
    }

    fn break_long_text(&mut self, widths: &[usize]) {
        let has_words = |at: usize| self.rows.iter().any(|row| row.cells[at].text.contains(' '));
        let is_long =
            |at: &usize| self.columns[*at].is_text && has_words(*at) && widths[*at] > LONGEST_UNBROKEN_CELL;
        let (long, short): (Vec<usize>, Vec<usize>) = (0..widths.len()).partition(is_long);
        let unbroken_width = short.iter().map(|&at| widths[at]).sum::<usize>() + 2 * widths.len();
        // Smaller type is the better cure when the other columns would leave the text no room.
        if self.width <= WIDEST_UNBROKEN_TABLE
            || long.is_empty()
            || unbroken_width > WIDEST_UNBROKEN_TABLE * 3 / 4
        {
            return;
        }
        // The square root keeps the longest column from squeezing the others.
        let weight = |at: usize| (100 * widths[at]).isqrt();
        let total: usize = long.iter().map(|&at| weight(at)).sum();
        long.into_iter().for_each(|at| self.columns[at].share = 100 * weight(at) / total);
        self.unbroken_width = unbroken_width;
    }
}
