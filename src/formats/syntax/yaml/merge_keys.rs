//! Merge keys: `<<: *anchor` gives a map the keys of another, apart from those that it has itself.

use serde_yaml::{Mapping, Value};

use crate::error::{Error, Result, bail};

/// A document with its merge keys replaced by what they stand for.
pub(crate) fn expanded(text: &str) -> Result<Value> {
    expand(serde_yaml::from_str(text).map_err(Error::new)?)
}

/// `Value::apply_merge` would miss a merge within a merged map, and put the merged keys last.
fn expand(value: Value) -> Result<Value> {
    let entries = match value {
        Value::Mapping(entries) => entries,
        Value::Sequence(values) => {
            return values.into_iter().map(expand).collect::<Result<_>>().map(Value::Sequence);
        }
        plain => return Ok(plain),
    };
    let mut merged = Mapping::new();
    for (key, value) in entries {
        let sources: Vec<Value> = match expand(value)? {
            value if key != "<<" => {
                merged.insert(key, value);
                continue;
            }
            Value::Sequence(sources) => sources,
            source => vec![source],
        };
        for source in sources {
            let Value::Mapping(source) = source else {
                bail!("`<<` takes keys from elsewhere; expected a name for them after it, as in `<<: *base`")
            };
            source.into_iter().for_each(|(key, value)| _ = merged.entry(key).or_insert(value));
        }
    }
    Ok(Value::Mapping(merged))
}
