//! A first look at a table of bins, before it is known which of its columns are resources.

use crate::error::Result;
use crate::formats::instance::detect;
use crate::formats::meaning::{Outline, SHEET_OF_BINS, rate_header_of_bins};
use crate::formats::rows::{DELIMITERS, Sheet};
use crate::formats::syntax::text;
use crate::formats::{ReadOptions, json, kubernetes, workbook};
use crate::packing::problem::limits::MAX_BIN_TYPES;

/// The outline of the table, and the nodes if it is a list of those.
pub(super) fn skim(bytes: &[u8], options: &ReadOptions) -> Result<(Outline, Option<kubernetes::Nodes>)> {
    let (score, is_complete) =
        (&rate_header_of_bins, &|cells: &[String]| rate_header_of_bins(cells).found > 0);
    let of_sheet = |sheet: &Sheet<'_>| Outline::of_sheet(sheet, MAX_BIN_TYPES, options);
    if workbook::is_workbook(bytes) {
        return Ok((
            of_sheet(&workbook::open(bytes, options, score, is_complete, SHEET_OF_BINS)?.table)?,
            None,
        ));
    }
    let text::Text { content: text, guess } = text::decode(bytes, options.file.encoding.as_deref())?;
    if kubernetes::looks_like_kubernetes(&text) {
        let mut nodes = kubernetes::Nodes::read(&text, options)?;
        nodes.notes.extend(detect::note_on_encoding(guess, options));
        return Ok((nodes.outline(options)?, Some(nodes)));
    }
    if json::looks_like_json(&text) {
        // Any keys look like a header, such as those of a page's numbers, so one of them must be usual.
        return Ok((json::outline_of_bins(&text, options, score, &|keys| score(keys).found > 1)?, None));
    }

    // Any title looks like a header if it is cut at its spaces, so a delimited table with numbers comes first.
    let delimited = Sheet::find_delimited(&text, DELIMITERS, score)?;
    let outline = is_complete(&delimited.headings).then(|| of_sheet(&delimited)).transpose()?;
    let outline =
        outline.filter(Outline::has_numbers).map_or_else(|| of_sheet(&Sheet::find_any(&text, score)?), Ok)?;
    Ok((outline, None))
}
