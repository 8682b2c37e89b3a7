//! CSV and its relatives: finding the delimiter and the header, and reading the rows below.

use csv::ReaderBuilder;

use super::header::{HEADER_SEARCH_ROWS, Header, HeaderRating, HeaderSearch, empty_table};
use super::row::Row;
use super::sheet::{Body, Cursor, Layout, Sheet};
use crate::error::{Error, Result, bail, error};
use crate::formats::syntax::text::{LineFinder, line_at};
use crate::packing::problem::limits::MAX_COLUMNS;
use crate::wording::{counted, thousands};

/// When several fit a header equally, it has one column. The first is then the least likely to
/// cut a value such as `0,5` in two.
pub(crate) const DELIMITERS: &[u8] = b"\t;,|";

#[derive(Clone, Copy)]
struct Delimited<'a> {
    text: &'a str,
    start: usize,
    delimiter: u8,
    width: usize,
}

struct DelimitedCursor<'a> {
    table: Delimited<'a>,
    reader: csv::Reader<&'a [u8]>,
    lines: LineFinder<'a>,
}

pub(super) fn find<'a>(text: &'a str, delimiters: &[u8], score: HeaderRating<'_>) -> Result<Sheet<'a>> {
    refuse_absurd_rows(text, delimiters)?;

    // Offer the first rows under each delimiter. The row that looks most like a header decides.
    let (mut search, mut row) = (HeaderSearch::new(score), Row::default());
    let mut first_error: Option<Error> = None;
    for &delimiter in delimiters {
        search.start_again();
        let mut records = DelimitedCursor::new(Delimited { text, start: 0, delimiter, width: usize::MAX });
        let mut offered: usize = 0;
        while offered < HEADER_SEARCH_ROWS {
            match records.read(&mut row) {
                Ok(true) if row.cells.iter().all(|cell| cell.trim().is_empty()) => {}
                Ok(true) => {
                    search.offer(
                        &row,
                        Delimited { text, start: records.offset(), delimiter, width: row.width() },
                    );
                    offered += 1;
                }
                end => {
                    first_error = first_error.or(end.err());
                    break;
                }
            }
        }
    }

    // A syntax error under one delimiter matters only if no other gives a header.
    let Header { headings, line, place, .. } =
        search.best.ok_or_else(|| first_error.unwrap_or_else(empty_table))?;
    Ok(Sheet {
        headings,
        header_line: line,
        layout: Layout::Delimited(place.delimiter),
        body: Box::new(place),
    })
}

/// A parsed cell takes many times the memory of a short one in the file, so cells are counted first.
fn refuse_absurd_rows(text: &str, delimiters: &[u8]) -> Result<()> {
    for &delimiter in delimiters.iter().filter(|&&delimiter| has_long_row(text, delimiter)) {
        let (mut cells, mut row_start): (usize, usize) = (1, 0);
        // As for the parser, a quote opens only at the start of a cell, or just after one that closed.
        let (mut is_quoted, mut may_open) = (false, true);
        for (offset, byte) in text.bytes().enumerate() {
            match byte {
                b'"' if is_quoted || may_open => (is_quoted, may_open) = (!is_quoted, true),
                _ if is_quoted => {}
                b'\n' | b'\r' => (cells, row_start, may_open) = (1, offset + 1, true),
                _ if byte != delimiter => may_open = false,
                _ if cells < MAX_COLUMNS => (cells, may_open) = (cells + 1, true),
                _ => bail!(
                    at line_at(text, row_start),
                    "this row has more than the limit of {} cells; expected one item in each row",
                    thousands(MAX_COLUMNS)
                ),
            }
        }
    }
    Ok(())
}

/// A quick look that clears most files: without quotes, a row is a line, and a short one has few cells.
fn has_long_row(text: &str, delimiter: u8) -> bool {
    text.contains(char::from(delimiter))
        && (text.contains('"')
            || text.as_bytes().chunks(MAX_COLUMNS / 2).rev().skip(1).any(|it| !it.contains(&b'\n')))
}

impl Body for Delimited<'_> {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        Box::new(DelimitedCursor::new(*self))
    }
}

impl<'a> DelimitedCursor<'a> {
    fn new(table: Delimited<'a>) -> Self {
        let mut builder = ReaderBuilder::new();
        let reader = builder
            .has_headers(false)
            .flexible(true)
            .delimiter(table.delimiter)
            .from_reader(&table.text.as_bytes()[table.start..]);
        Self { table, reader, lines: LineFinder::new(table.text) }
    }

    fn offset(&self) -> usize {
        self.table.start + self.reader.position().byte() as usize
    }
}

impl Cursor for DelimitedCursor<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        let (Delimited { text, width, .. }, before) = (self.table, self.offset());
        if !self.reader.read_record(&mut row.cells).map_err(|cause| error!("{cause}"))? {
            return Ok(false);
        }
        let raw = text[before..self.offset()].trim_start_matches(['\r', '\n']);
        let start = self.offset() - raw.len();
        row.line = self.lines.line_at(start);
        // The parser passes over empty lines by itself.
        row.follows_gap = matches!(text.as_bytes()[..start], [.., b'\n', b'\n'] | [.., b'\n', b'\r', b'\n']);

        // An open quote swallows the rows after it, and the parser does not mind.
        let is_closed = |cell: &str| raw.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        if row.cells.as_slice().contains('\n')
            && row.cells.iter().filter(|cell| cell.contains('\n')).take(100).any(|cell| !is_closed(cell))
        {
            bail!(at row.line, "a quote is opened and not closed");
        }
        if row.width() > width && row.cells.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
            let (found, expected) = (counted(row.width(), "cell"), counted(width, "column"));
            row.flaw = Some(format!(
                "{found} under a header of {expected}; a value that holds the delimiter needs quotes"
            ));
        }
        Ok(true)
    }
}
