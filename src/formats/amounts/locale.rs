//! Numbers as locales write them: `1,024.5`, `1.024,5`, `1 024,5`.

use std::borrow::Cow;

use crate::error::{Result, bail};
use crate::formats::DecimalMark;
use crate::wording::quoted;

/// Marks that can only group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a number's own spelling says about the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::formats) enum MarkEvidence {
    /// It has neither a point nor a comma.
    None,
    Shows(DecimalMark),
    /// One mark before exactly three digits, as in `1,024`.
    Ambiguous(char),
}

/// The cell's digits and marks, and its sign before and its unit after.
fn split(cell: &str) -> (&str, &str, &str) {
    let unsigned = cell.trim_start_matches(['-', '−', '+']);
    let is_numeric =
        |mark: char| mark.is_ascii_digit() || mark == '.' || mark == ',' || SPACERS.contains(&mark);
    let number =
        unsigned[..unsigned.len() - unsigned.trim_start_matches(is_numeric).len()].trim_end_matches(SPACERS);
    (&cell[..cell.len() - unsigned.len()], number, &unsigned[number.len()..])
}

pub(in crate::formats) fn evidence(cell: &str) -> MarkEvidence {
    let (_, number, suffix) = split(cell);
    let Some(last) = number.rfind(['.', ',']) else { return MarkEvidence::None };
    let (before, after) = (&number[..last], &number[last + 1..]);
    let (mark, as_decimal, as_grouping) = match &number[last..=last] {
        "." => ('.', DecimalMark::Point, DecimalMark::Comma),
        _ => (',', DecimalMark::Comma, DecimalMark::Point),
    };
    let is_first_group =
        (1..=3).contains(&before.len()) && !before.starts_with('0') && before.parse::<u16>().is_ok();
    let has_exponent =
        suffix.strip_prefix(['e', 'E']).is_some_and(|exponent| exponent.parse::<i16>().is_ok());
    if before.contains(mark) {
        MarkEvidence::Shows(as_grouping)
    } else if is_first_group && after.len() == 3 && !has_exponent {
        MarkEvidence::Ambiguous(mark)
    } else {
        MarkEvidence::Shows(as_decimal)
    }
}

/// Whether the cell has no sign, space or mark but one point.
fn is_plain(cell: &str) -> bool {
    cell.bytes().filter(|byte| !byte.is_ascii_alphanumeric()).eq([b'.'])
}

/// The cell with a decimal point and no grouping. If the cell is ambiguous, `settle` is given its point or comma,
/// and must say what the decimal mark is.
pub(in crate::formats) fn normalise(
    cell: &str,
    settle: impl FnOnce(char) -> Result<DecimalMark>,
) -> Result<Cow<'_, str>> {
    if cell.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Ok(cell.into());
    }
    let mark = match evidence(cell) {
        MarkEvidence::None => DecimalMark::Point,
        MarkEvidence::Shows(DecimalMark::Point) if is_plain(cell) => return Ok(cell.into()),
        MarkEvidence::Shows(mark) => mark,
        MarkEvidence::Ambiguous(found) => settle(found)?,
    };
    let (decimal, grouping) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };

    // Groups must have three digits each, or else the cell is something other than a number.
    let (sign, number, suffix) = split(cell);
    let (whole, fraction) = number.split_once(decimal).unwrap_or((number, ""));
    let groups: Vec<&str> = whole.split(|mark: char| mark == grouping || SPACERS.contains(&mark)).collect();
    let is_grouped = |first: &str, rest: &[&str]| {
        (1..=3).contains(&first.len()) && rest.iter().all(|group| group.len() == 3)
    };
    if number.is_empty()
        || (groups.len() > 1 && !is_grouped(groups[0], &groups[1..]))
        || fraction.contains(|mark: char| !mark.is_ascii_digit())
    {
        bail!("{} is not a number", quoted(cell));
    }
    let point = if fraction.is_empty() { "" } else { "." };
    Ok(format!("{sign}{}{point}{fraction}{suffix}", groups.concat()).into())
}
