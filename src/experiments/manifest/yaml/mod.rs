//! Parsing the YAML of a manifest, with errors that name the line.

mod messages;
pub(super) mod ranges;
pub(super) mod two_structs;

use std::path::Path;

use serde::de::DeserializeOwned;
use serde_path_to_error::Segment;
pub(super) use serde_yaml::with::singleton_map_recursive as one_key_maps;

use crate::error::{Error, Result, error};
use crate::formats::syntax::text;
use crate::formats::syntax::yaml::{self, Place};

pub(super) const MAX_BYTES: u64 = 1 << 20;
const MAX_BRACKET_DEPTH: usize = 64;

pub(super) fn decode(bytes: &[u8], file: &Path) -> Result<String> {
    let decoded = text::decode(bytes, None).map_err(|error| error.in_file(file.display()))?;
    match decoded.guess {
        Some(guess) => {
            Err(error!(at guess.line, "this is not UTF-8; save the manifest as UTF-8")
                .in_file(file.display()))
        }
        None => Ok(decoded.content.into_owned()),
    }
}

/// Parses a file's text, and gives the place of the whole document.
pub(crate) fn parse<T: DeserializeOwned>(text: &str, file: &Path) -> Result<(T, Place)> {
    let top = Place::top(file.display().to_string(), text);
    let expanded = check_and_expand(text).map_err(|error| error.in_file(file.display()))?;
    let deserializer = serde_yaml::Deserializer::from_str(expanded.as_deref().unwrap_or(text));
    let failure = match serde_path_to_error::deserialize(deserializer) {
        Ok(value) => return Ok((value, top)),
        Err(failure) => failure,
    };

    // A key that makes an unknown choice is itself the value at fault, of the key above it.
    let message = failure.inner().to_string();
    let key = failure.path().iter().rev().find_map(|step| match step {
        Segment::Map { key } if !message.contains(&format!("unknown variant `{key}`")) => Some(key.as_str()),
        _ => None,
    });
    let cause = messages::of_value(failure.inner(), key);
    Err(match failure.inner().location().filter(|_| expanded.is_none()) {
        Some(at) => Error::new(cause).at_line(at.line()).in_file(file.display()),
        // The lines of an expanded text are not the user's, but the path to the value is.
        None => failure
            .path()
            .iter()
            .fold(top, |place, step| match step {
                Segment::Seq { index } => place.at(index),
                Segment::Map { key: name } | Segment::Enum { variant: name } => place.at(name),
                Segment::Unknown => place,
            })
            .error(cause),
    })
}

/// Checks the syntax. A text with merge keys is written out anew without them.
fn check_and_expand(text: &str) -> Result<Option<String>> {
    if !yaml::check(text, MAX_BRACKET_DEPTH)? {
        return Ok(None);
    }
    let first_merge = text::line_at(text, text.find("<<").unwrap_or(0));
    let expanded = yaml::expanded(text).map_err(|error| error.at_line(first_merge))?;
    serde_yaml::to_string(&expanded).map(Some).map_err(Error::new)
}
