//! Instances as JSON: vecpack's own document, or records as other tools export them.

mod collection;
mod raw;
mod reader;
mod records;
mod writer;

pub(crate) use raw::{Limited, from_json};
pub(super) use raw::{Members, RawItems, explain};
pub(super) use reader::{outline_of_bins, read};
pub(super) use writer::write;

pub(super) fn looks_like_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|mark| !mark.is_whitespace());
    matches!((marks.next(), marks.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}
