//! Errors about a manifest's values in a user's words, each with a remedy.

use crate::formats::syntax::plain_words::in_plain_words;
use crate::formats::syntax::yaml::{missing_space, without_position};

/// Explains a value that is not what its key takes. `key` is the nearest one above it.
pub(super) fn of_value(error: &serde_yaml::Error, key: Option<&str>) -> String {
    let message = without_position(error);
    let unknown_key = message.strip_prefix("unknown field `").and_then(|rest| rest.split('`').next());
    if let Some(cause) = unknown_key.and_then(missing_space) {
        return cause;
    }
    let hint = match (key, message.starts_with("invalid type: sequence")) {
        (Some("seeds"), true) => {
            ". It counts consecutive seeds, so the seeds 1, 2 and 3 are `seed: 1` with `seeds: 3`"
        }
        (Some("seeds"), false) if message.contains("..") => {
            ". It counts consecutive seeds, starting from `seed`"
        }
        (Some("seed"), true) => ". For several consecutive seeds, add their number as `seeds`",
        (Some("capacity"), true) => ". For a capacity in each dimension, use a `random` set",
        _ => "",
    };
    in_plain_words(&message, key) + hint
}
