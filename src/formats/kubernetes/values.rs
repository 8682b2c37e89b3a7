//! The fields of an object, which may be missing or of any type.

use serde_json::Value;

use crate::error::Result;
use crate::formats::amounts::quantity::Quantity;
use crate::wording::quoted;

pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().to_owned(),
        other => other.to_string(),
    }
}

pub(super) fn count(parent: &Value, key: &str) -> Result<Option<u64>> {
    let given = Some(&parent[key]).filter(|value| !value.is_null());
    given
        .map(|value| Quantity::parse_count(&text(value)).map_err(|error| error.about(quoted(key))))
        .transpose()
}

/// What is no list has none.
pub(super) fn elements(value: &Value) -> impl Iterator<Item = &Value> + Clone {
    value.as_array().into_iter().flatten()
}

/// The keys and the values of an object's labels.
pub(super) fn labels(object: &Value) -> impl Iterator<Item = (String, String)> {
    object["metadata"]["labels"]
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, value)| (key.clone(), text(value)))
}

pub(super) fn is_set(value: &Value) -> bool {
    match value {
        Value::Object(members) => !members.is_empty(),
        Value::Array(elements) => !elements.is_empty(),
        other => !other.is_null() && other != "" && other != 0,
    }
}

pub(super) fn is_true(value: &Value) -> bool {
    text(value).eq_ignore_ascii_case("true")
}
