//! Rows that hold no item and no total: rules, empty records, comments, repeated headers, remarks, and Slurm's job steps.

use super::columns::Columns;
use super::slurm::JobRow;
use super::tally::Tally;
use crate::formats::ReadOptions;
use crate::formats::meaning::same_heading;
use crate::formats::rows::{Layout, Row};

/// What to do with a row that is empty or has nothing but dashes.
#[derive(Default, Clone, Copy)]
enum BlankRows {
    /// In a table of text, it is a ruled line.
    #[default]
    Ignore,
    /// JSON records have no ruled lines. It may be an empty row of a spreadsheet, or an item whose values are all missing.
    Note,
    /// It is an item, as every row of a data frame is, so its values are missing like any others.
    Keep,
}

#[derive(Default)]
pub(super) struct Clutter {
    blank_rows: BlankRows,
    blanks: Tally,
    comments: Tally,
    headers: Tally,
    steps: Tally,
    /// Those that were packed, although they may not be items.
    possible_comments: Tally,
    possible_steps: Tally,
    /// Whether a job's number has had no point. Otherwise `71.0` may be 71 as a data frame saves it.
    has_whole_jobs: bool,
}

impl Clutter {
    pub(super) fn new(layout: Layout, options: &ReadOptions) -> Self {
        let blank_rows = match layout {
            Layout::Records if options.file.keep_empty_records => BlankRows::Keep,
            Layout::Records => BlankRows::Note,
            _ => BlankRows::Ignore,
        };
        Self { blank_rows, ..Self::default() }
    }

    /// Whether the row is certainly no item. `has_numbers` says that one of its demands is a number.
    #[inline]
    pub(super) fn takes(&mut self, row: &Row, columns: &Columns, has_numbers: bool) -> bool {
        let first = row.text(0);
        let tally: &mut Tally = if (first.starts_with('#') && !row.has_error(0)) || first.starts_with("//") {
            // `#12` is a name as well.
            let mark_alone =
                first.trim_start_matches(['#', '/']).chars().next().is_some_and(char::is_whitespace);
            if has_numbers && !mark_alone {
                self.possible_comments.add(row.line);
                return false;
            }
            &mut self.comments
        } else if !has_numbers && is_blank(row) {
            match self.blank_rows {
                BlankRows::Ignore => return true,
                BlankRows::Note => &mut self.blanks,
                BlankRows::Keep => return false,
            }
        } else if !has_numbers && is_header(row, columns) {
            &mut self.headers
        } else if self.is_step(columns.slurm.kind_of(row), row.line) {
            &mut self.steps
        } else {
            return false;
        };
        tally.add(row.line);
        true
    }

    #[inline]
    fn is_step(&mut self, kind: JobRow, line: usize) -> bool {
        match kind {
            JobRow::Step => return true,
            JobRow::NumberedStep if self.has_whole_jobs => return true,
            JobRow::NumberedStep | JobRow::PossibleStep => self.possible_steps.add(line),
            JobRow::Job => self.has_whole_jobs = true,
            JobRow::Other => {}
        }
        false
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let notes = [
            self.blanks.note(|rows| format!("left out {rows} without any value")),
            self.comments.note(|rows| format!("left out {rows} of comments")),
            self.headers.note(|rows| format!("left out {rows} in which the header is repeated")),
            self.steps.note(|rows| format!("left out {rows} of job steps, which run within their jobs")),
            self.possible_comments.note(|rows| format!("kept {rows} that may be commented out with `#`")),
            self.possible_steps
                .note(|rows| format!("kept {rows} that may be job steps; sacct -X lists none")),
        ];
        notes.into_iter().flatten()
    }
}

fn is_blank(row: &Row) -> bool {
    row.filled().all(|(_, cell)| cell.chars().all(|mark| "-=_+:|` ─┼".contains(mark)))
}

fn is_header(row: &Row, columns: &Columns) -> bool {
    let is_heading =
        |column: usize| columns.headings.get(column).is_some_and(|it| same_heading(it, row.value(column)));
    columns.resources.iter().all(|resource| is_heading(resource.position))
}

/// Whether a row that is no complete item reads like a remark, and not like an item with gaps. The more it
/// has of an item, the more it needs of a sentence. `is_apart` says that the table's body has ended above it.
pub(super) fn is_remark(row: &Row, layout: Layout, has_numbers: bool, is_apart: bool) -> bool {
    let cells: Vec<&str> = row.filled().map(|(_, cell)| cell).take(6).collect();
    let (&first, words) = (cells.first().unwrap_or(&""), |text: &&str| text.split_whitespace().count());
    // Aligned text is cut into cells at any space.
    let words: usize = if layout == Layout::Aligned { cells.iter().map(words).sum() } else { words(&first) };
    let is_marked =
        first.starts_with(['*', '(', '※', '©']) || first.ends_with([':', '.', '。']) || first.contains(": ");
    let is_unspaced_script = first.chars().filter(|mark| mark.len_utf8() > 2).count() >= 6;
    let is_unparted = row.width() == 1 && matches!(layout, Layout::Delimited(_));
    match (layout, is_apart, has_numbers) {
        (Layout::Records, ..) | (_, false, true) => false,
        (_, true, true) => cells.len() <= 5 && (is_marked || words >= 4),
        (_, true, false) => {
            (cells.len() <= 5 || layout == Layout::Aligned)
                && (is_marked || words >= 2 || is_unspaced_script || is_unparted)
        }
        (_, false, false) => cells.len() == 1 && (is_marked || words >= if is_unparted { 3 } else { 5 }),
    }
}
