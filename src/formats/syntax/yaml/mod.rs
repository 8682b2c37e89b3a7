//! What manifests and Kubernetes files share: YAML's syntax, its merge keys, and limits on its aliases.

mod census;
mod merge_keys;
#[cfg(feature = "cli")]
mod place;
#[cfg(feature = "cli")]
mod scalar;
mod syntax;

#[cfg(feature = "cli")]
pub(crate) use place::Place;
#[cfg(feature = "cli")]
pub(crate) use scalar::Scalar;

pub(crate) use merge_keys::expanded;
#[cfg(feature = "cli")]
pub(crate) use syntax::{missing_space, without_position};

use super::text::line_at;
use crate::error::{Result, bail};

/// Checks the syntax of one document, and says whether it has a merge key. The parser's time is
/// quadratic in the depth of brackets, before its own limit applies, so the caller sets one.
pub(crate) fn check(text: &str, max_bracket_depth: usize) -> Result<bool> {
    let mut depth: usize = 0;
    for (offset, bracket) in text.match_indices(['[', '{', ']', '}']) {
        depth = if "[{".contains(bracket) { depth + 1 } else { depth.saturating_sub(1) };
        if depth > max_bracket_depth {
            bail!(at line_at(text, offset), "brackets are nested more than {max_bracket_depth} deep");
        }
    }
    census::take(text).map_err(|error| syntax::of_syntax(&error, text))
}
