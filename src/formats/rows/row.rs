//! One row of cells.

use csv::StringRecord;

use crate::error::{Error, Result};

/// What spreadsheets show for a formula that failed. Their exports as CSV have the same texts.
const ERRORS: [&str; 16] = [
    "#N/A",
    "#REF!",
    "#VALUE!",
    "#NAME?",
    "#DIV/0!",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#CALC!",
    "#DATA!",
    "#FIELD!",
    "#BLOCKED!",
    "#CONNECT!",
    "#BUSY!",
    "#UNKNOWN!",
    "#PYTHON!",
];

const NO_VALUE: [&str; 11] =
    ["<none>", "<unknown>", "<unset>", "none", "null", "n/a", "#n/a", "na", "-", "–", "—"];

#[derive(Default)]
pub(crate) struct Row {
    pub(crate) line: usize,
    pub(super) cells: StringRecord,
    /// This is empty if the source has only texts.
    pub(super) kinds: Vec<CellKind>,
    /// Whether a blank line stands above it.
    pub(in crate::formats) follows_gap: bool,
    /// Why its cells cannot be matched with the headings.
    pub(in crate::formats) flaw: Option<String>,
}

/// What a workbook knows about a cell beside its text.
#[derive(Clone, Copy)]
pub(in crate::formats) struct CellKind {
    pub(in crate::formats) is_number: bool,
    /// Whether it is merged with a cell in an earlier row, whose value it has.
    pub(in crate::formats) is_from_above: bool,
}

impl CellKind {
    pub(in crate::formats) const TEXT: Self = Self { is_number: false, is_from_above: false };
    pub(in crate::formats) const NUMBER: Self = Self { is_number: true, ..Self::TEXT };
}

impl Row {
    pub(in crate::formats) fn clear(&mut self) {
        self.cells.clear();
        self.kinds.clear();
        (self.follows_gap, self.flaw) = (false, None);
    }

    pub(in crate::formats) fn push(&mut self, cell: &str) {
        self.cells.push_field(cell);
    }

    pub(in crate::formats) fn check(&self) -> Result<()> {
        self.flaw.as_ref().map_or(Ok(()), |flaw| Err(Error::new(flaw).at_line(self.line)))
    }

    pub(in crate::formats) fn width(&self) -> usize {
        self.cells.len()
    }

    /// A cell as it stands; empty if the row is short.
    pub(in crate::formats) fn raw(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    /// A cell without the spaces around it.
    #[inline]
    pub(crate) fn text(&self, column: usize) -> &str {
        let cell = self.raw(column);
        let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
        if is_plain(cell.as_bytes().first()) && is_plain(cell.as_bytes().last()) {
            return cell;
        }
        let is_padding = |mark: char| mark.is_whitespace() || mark == '\u{200b}' || mark == '\u{feff}';
        let trimmed = cell.trim_matches(is_padding);
        // After a space, the parser takes quotes for content.
        if cell.starts_with(' ') { unquoted(trimmed) } else { trimmed }
    }

    /// Like [`text`](Self::text), for a heading or a number, which Excel may write as `="12"`.
    #[inline]
    pub(crate) fn value(&self, column: usize) -> &str {
        let text = self.text(column);
        text.strip_prefix('=').filter(|rest| rest.starts_with('"')).map_or(text, |it| unquoted(it).trim())
    }

    pub(in crate::formats) fn is_number(&self, column: usize) -> bool {
        self.kinds.get(column).is_some_and(|kind| kind.is_number)
    }

    #[inline]
    pub(in crate::formats) fn is_from_above(&self, column: usize) -> bool {
        self.kinds.get(column).is_some_and(|kind| kind.is_from_above)
    }

    /// Whether a cell shows a spreadsheet's error, so that its value is unknown.
    pub(in crate::formats) fn has_error(&self, column: usize) -> bool {
        ERRORS.contains(&self.text(column))
    }

    /// The cells that are not empty, with their columns.
    pub(in crate::formats) fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.width()).map(|column| (column, self.text(column))).filter(|(_, cell)| !cell.is_empty())
    }
}

#[inline]
pub(in crate::formats) fn has_no_value(cell: &str) -> bool {
    cell.is_empty()
        || (!cell.as_bytes()[0].is_ascii_digit()
            && NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(cell)))
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(text)
}
