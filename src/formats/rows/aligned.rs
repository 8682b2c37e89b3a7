//! Tables aligned with spaces, as `kubectl`, `sacct` and `column -t` print them.
//!
//! A cell may be empty or hold a space, so counting words is not enough. A word belongs to the heading
//! above it, and only a row that does not line up is read word by word.

use std::ops::Range;
use std::str::Lines;

use super::header::{HEADER_SEARCH_ROWS, Header, HeaderRating, HeaderSearch};
use super::row::Row;
use super::sheet::{Body, Cursor, Layout, Sheet};
use crate::error::Result;
use crate::packing::problem::limits::MAX_COLUMNS;
use crate::wording::counted;

/// Text between spaces: where it is in its line, and where it shows, counted in characters.
#[derive(Clone)]
struct Span {
    bytes: Range<usize>,
    shown: Range<usize>,
    /// Whether more than one space stands before it, or nothing.
    is_set_off: bool,
}

struct Aligned<'a> {
    lines: Lines<'a>,
    header_line: usize,
    columns: Vec<Range<usize>>,
    /// False for a header with single spaces only, under which nothing need line up.
    is_padded: bool,
}

struct AlignedCursor<'t, 'a> {
    table: &'t Aligned<'a>,
    lines: Lines<'a>,
    line: usize,
}

pub(super) fn find<'a>(text: &'a str, score: HeaderRating<'_>) -> Option<Sheet<'a>> {
    // Headings may hold single spaces, so those separate them only if that finds more of the wanted ones.
    let [by_phrases, by_words] = [true, false].map(|keeps_phrases| best_header(text, score, keeps_phrases));
    let Header { headings, line, place, .. } = match (by_phrases?, by_words?) {
        (phrases, words) if words.merit.0.found > phrases.merit.0.found => words,
        (phrases, _) => phrases,
    };
    Some(Sheet { headings, header_line: line, layout: Layout::Aligned, body: Box::new(place) })
}

fn best_header<'a>(
    text: &'a str,
    score: HeaderRating<'_>,
    keeps_phrases: bool,
) -> Option<Header<Aligned<'a>>> {
    let (mut search, mut lines) = (HeaderSearch::new(score), text.lines());
    for header_line in 1..=HEADER_SEARCH_ROWS {
        let Some(line) = lines.next() else { break };
        let words = words(line);
        // A rule of dashes under the header shows each column's whole width.
        let rule = lines.clone().next().filter(|next| next.bytes().all(|byte| b"-= ".contains(&byte)));
        let rule: Vec<Range<usize>> =
            self::words(rule.unwrap_or("")).into_iter().map(|it| it.shown).collect();
        let is_padded = rule.len() > 1 || words.iter().skip(1).any(|word| word.is_set_off);
        let (headings, columns) = match by_position(&words, &rule).filter(|_| rule.len() > 1) {
            Some(headings) => (headings, rule),
            None => {
                let spans = if keeps_phrases { phrases(&words) } else { words };
                spans.into_iter().map(|span| (span.bytes, span.shown)).unzip()
            }
        };
        let mut row = Row { line: header_line, ..Row::default() };
        headings.into_iter().for_each(|bytes| row.push(&line[bytes]));
        if row.width() > 0 {
            search.offer(&row, Aligned { lines: lines.clone(), header_line, columns, is_padded });
        }
    }
    search.best
}

fn words(line: &str) -> Vec<Span> {
    let (mut words, mut spaces): (Vec<Span>, usize) = (Vec::new(), 2);
    for (place, (offset, mark)) in line.char_indices().enumerate() {
        if mark == ' ' || mark == '\t' {
            spaces += if mark == ' ' { 1 } else { 2 };
            continue;
        }
        let (end, is_full) = (offset + mark.len_utf8(), words.len() == MAX_COLUMNS);
        match words.last_mut() {
            Some(word) if spaces == 0 || is_full => (word.bytes.end, word.shown.end) = (end, place + 1),
            _ => words.push(Span { bytes: offset..end, shown: place..place + 1, is_set_off: spaces > 1 }),
        }
        spaces = 0;
    }
    words
}

/// Joins the words that only a single space separates.
fn phrases(words: &[Span]) -> Vec<Span> {
    let joined = words.chunk_by(|_, next| !next.is_set_off).map(|phrase| {
        let (first, last) = (&phrase[0], &phrase[phrase.len() - 1]);
        Span {
            bytes: first.bytes.start..last.bytes.end,
            shown: first.shown.start..last.shown.end,
            is_set_off: true,
        }
    });
    joined.collect()
}

/// The bytes of each column's cell. None unless every phrase stands under columns of its own.
fn by_position(words: &[Span], columns: &[Range<usize>]) -> Option<Vec<Range<usize>>> {
    let mut cells: Vec<Range<usize>> = vec![0..0; columns.len()];
    for phrase in words.chunk_by(|_, next| !next.is_set_off) {
        // A word under no heading goes with the word before it, or with the first that has a heading.
        let (start, mut current): (usize, Option<usize>) = (phrase[0].bytes.start, None);
        for word in phrase {
            let first = columns.partition_point(|column| column.end <= word.shown.start);
            let above = columns[first..].iter().take_while(|column| column.start < word.shown.end).count();
            if above > 1 || (above == 1 && current != Some(first) && !cells[first].is_empty()) {
                return None;
            }
            if above == 1 && current != Some(first) {
                cells[first].start = if current.is_none() { start } else { word.bytes.start };
                current = Some(first);
            }
            if let Some(column) = current {
                cells[column].end = word.bytes.end;
            }
        }
        current?;
    }
    Some(cells)
}

impl Aligned<'_> {
    fn cells(&self, words: &[Span]) -> Option<Vec<Range<usize>>> {
        let in_order = |spans: &[Span]| -> Option<Vec<Range<usize>>> {
            (spans.len() == self.columns.len()).then(|| spans.iter().map(|it| it.bytes.clone()).collect())
        };
        let is_padded = words.iter().skip(1).any(|word| word.is_set_off);
        let lined_up = if self.is_padded && is_padded { by_position(words, &self.columns) } else { None };
        lined_up.or_else(|| in_order(&phrases(words))).or_else(|| in_order(words)).or_else(|| {
            // A row may end early, but one of several words might then be a name or might be numbers.
            by_position(words, &self.columns).filter(|_| self.is_padded && words.len() == 1)
        })
    }
}

impl Body for Aligned<'_> {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        Box::new(AlignedCursor { table: self, lines: self.lines.clone(), line: self.header_line })
    }
}

impl Cursor for AlignedCursor<'_, '_> {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        let Some(line) = self.lines.next() else { return Ok(false) };
        self.line += 1;
        row.line = self.line;
        let words = words(line);
        match self.table.cells(&words) {
            Some(cells) => cells.into_iter().for_each(|bytes| row.push(&line[bytes])),
            None => {
                row.push(line);
                let (found, expected) =
                    (counted(words.len(), "word"), counted(self.table.columns.len(), "column"));
                row.flaw = Some(format!(
                    "this row of {found} does not line up with the header of {expected}; put each value under its heading"
                ));
            }
        }
        Ok(true)
    }
}
