//! Turns serde's complaints about a JSON or YAML value into a user's words, with a remedy.
//!
//! Serde gives its errors only as text, so this goes by their fixed wording.

use crate::wording::{nearest, quoted};

/// `key` is the one whose value is at fault, if that is known. Any other message is left as it is.
pub(crate) fn in_plain_words(message: &str, key: Option<&str>) -> String {
    let subject = key.map_or_else(|| "this".to_owned(), quoted);
    let after = |start: &str| message.strip_prefix(start);
    let wrong_value =
        after("invalid type: ").or(after("invalid value: ")).and_then(|it| it.rsplit_once(", expected "));

    if let Some((found, expected)) = wrong_value {
        // The limits of a whole number matter only to someone who has given one.
        let expected = match expectation(expected) {
            ranged if ranged.starts_with(WHOLE_NUMBER) && !found.starts_with("integer") => WHOLE_NUMBER,
            expected => expected,
        };
        format!("{subject} must be {expected}, but is {}{}", finding(found), remedy(found, expected))
    } else if let Some((length, expected)) =
        after("invalid length ").and_then(|it| it.split_once(", expected "))
    {
        format!("{subject} must be {}, but has {length}", expectation(expected))
    } else if let Some(rest) = after("unknown field ") {
        unknown("there is no key", rest)
    } else if let Some(rest) = after("unknown variant ") {
        unknown(&format!("{subject} cannot be"), rest)
    } else if let Some(name) = after("missing field ") {
        format!("the key {name} is missing; add it")
    } else if let Some(name) = after("duplicate field ") {
        format!("the key {name} is given twice; remove one")
    } else {
        message.to_owned()
    }
}

/// `rest` is like "`rnus`, expected one of `runs`, `seed`".
fn unknown(lead: &str, rest: &str) -> String {
    let Some((given, choices)) = rest.rsplit_once("`, expected ") else { return format!("{lead} {rest}") };
    let given = given.trim_start_matches('`');
    match nearest(given, choices.split('`').skip(1).step_by(2)) {
        Some(meant) => format!("{lead} {}; did you mean `{meant}`? Expected {choices}", quoted(given)),
        None => format!("{lead} {}; expected {choices}", quoted(given)),
    }
}

const WHOLE_NUMBER: &str = "a whole number";
const TEXT: &str = "text";

fn expectation(expected: &str) -> &str {
    match expected {
        "u32" => "a whole number from 0 to 4,294,967,295",
        "a nonzero u32" => "a whole number from 1 to 4,294,967,295",
        "u64" | "usize" => "a whole number, 0 or more, of at most 19 digits",
        "a nonzero u64" => "a whole number, 1 or more, of at most 19 digits",
        "i64" => WHOLE_NUMBER,
        "f64" => "a number",
        "a string" | "path string" | "a borrowed string" => TEXT,
        "a boolean" => "true or false",
        "a sequence" => "a list",
        "an array of length 2" | "a tuple of size 2" | "sequence of 2 elements" => {
            "a list of two values, such as [1, 9]"
        }
        "variant identifier" | "field identifier" => "a name",
        "map with a single key" => "one key with its value",
        _ if expected.contains("enum") || expected.contains("YAML tag") || expected.contains("variant") => {
            "one of the names that the manual lists"
        }
        _ if expected == "a map" || expected.starts_with("struct ") => "keys with values",
        _ => expected,
    }
}

fn finding(found: &str) -> String {
    match found {
        "unit value" | "null" | "Option value" => "empty".to_owned(),
        "sequence" => "a list".to_owned(),
        "map" => "keys with values".to_owned(),
        _ if found.contains("variant") => "a name alone".to_owned(),
        _ => match (found.strip_prefix("string "), found.split('`').nth(1)) {
            (Some(text), _) => format!("the text {}", quoted(text.trim_matches('"'))),
            (None, Some(value)) => quoted(value),
            (None, None) => "something else".to_owned(),
        },
    }
}

fn remedy(found: &str, expected: &str) -> &'static str {
    let is_whole = expected.starts_with(WHOLE_NUMBER);
    match found {
        "unit value" | "null" => "; give a value, or remove the key",
        "sequence" if is_whole || expected == TEXT => "; give one value",
        _ if is_whole && found.starts_with("floating point") => {
            "; write it in plain digits, without a point or an exponent"
        }
        _ if is_whole && found.starts_with("string") => {
            "; write it in plain digits, without quotes or separators"
        }
        _ if expected == TEXT => "; put it in quotes",
        _ => "",
    }
}
