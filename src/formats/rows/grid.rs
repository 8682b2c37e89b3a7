//! Rows kept in memory, for the sources that are not lines of text.

use super::header::{HEADER_SEARCH_ROWS, HeaderRating, HeaderSearch, empty_table};
use super::row::{CellKind, Row};
use super::sheet::{Body, Cursor, Layout, Rows, Sheet};
use crate::error::Result;

/// Cells are added row by row, from left to right. Only those with content take memory.
#[derive(Default)]
pub(in crate::formats) struct Grid {
    text: String,
    cells: Vec<StoredCell>,
    /// Each row's line, and the position of its first cell.
    rows: Vec<(usize, usize)>,
    /// The first row under the header.
    first_row: usize,
}

struct StoredCell {
    /// Where it ends in the text, and the next one starts.
    end: usize,
    column: u32,
    kind: CellKind,
}

struct GridCursor<'a> {
    grid: &'a Grid,
    next_row: usize,
}

impl Grid {
    pub(in crate::formats) fn start_row(&mut self, line: usize) {
        self.rows.push((line, self.cells.len()));
    }

    pub(in crate::formats) fn push(&mut self, column: usize, text: &str, kind: CellKind) {
        if !text.is_empty() {
            self.text.push_str(text);
            self.cells.push(StoredCell { end: self.text.len(), column: column as u32, kind });
        }
    }

    pub(in crate::formats) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(in crate::formats) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.cells[..]) + size_of_val(&self.rows[..])
    }

    /// The table under the row that scores highest as its header.
    pub(in crate::formats) fn under_best_header(mut self, score: HeaderRating<'_>) -> Result<Sheet<'static>> {
        let mut search = HeaderSearch::new(score);
        {
            let mut rows = Rows::new(self.cursor());
            for _ in 0..HEADER_SEARCH_ROWS {
                let Some(row) = rows.next_row()? else { break };
                search.offer(row, ());
            }
        }
        let header = search.best.ok_or_else(empty_table)?;
        self.first_row = self.rows.partition_point(|&(line, _)| line <= header.line);
        Ok(Sheet {
            headings: header.headings,
            header_line: header.line,
            layout: Layout::Cells,
            body: Box::new(self),
        })
    }

    /// Makes a sheet with the given headings, for records, which have keys and no header.
    pub(in crate::formats) fn under(self, headings: Vec<String>) -> Sheet<'static> {
        Sheet { headings, header_line: 1, layout: Layout::Records, body: Box::new(self) }
    }
}

impl Body for Grid {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        Box::new(GridCursor { grid: self, next_row: self.first_row })
    }
}

impl Cursor for GridCursor<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        let Grid { text, cells, rows, .. } = self.grid;
        let Some(&(line, first)) = rows.get(self.next_row) else { return Ok(false) };
        row.line = line;
        row.follows_gap = rows[..self.next_row].last().is_some_and(|&(above, _)| above + 1 < line);
        self.next_row += 1;

        let mut start = cells[..first].last().map_or(0, |cell| cell.end);
        for cell in &cells[first..rows.get(self.next_row).map_or(cells.len(), |&(_, next)| next)] {
            (row.width()..cell.column as usize).for_each(|_| row.push(""));
            row.kinds.resize(row.width(), CellKind::TEXT);
            row.push(&text[start..cell.end]);
            row.kinds.push(cell.kind);
            start = cell.end;
        }
        Ok(true)
    }
}
