//! Where a value stands in a YAML file, so that an error found later can name its line.

use std::fmt::{self, Display};
use std::sync::Arc;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::merge_keys::expanded;
use crate::error::{Error, Result};

/// The place of a value in a YAML file. It serves errors that can be found only after the whole file is read.
#[derive(Debug, Clone)]
pub(crate) struct Place {
    document: Arc<Document>,
    /// Keys and list positions from the top.
    path: Vec<String>,
}

#[derive(Debug)]
struct Document {
    file: String,
    text: String,
}

impl Place {
    /// The whole of a document.
    pub(crate) fn top(file: String, text: &str) -> Self {
        Self { document: Arc::new(Document { file, text: text.to_owned() }), path: Vec::new() }
    }

    /// The value in a form that comments, layout, anchors and the order of keys do not change.
    pub(crate) fn canonical_text(&self) -> String {
        let whole = expanded(&self.document.text).unwrap_or_default();
        let value = self.path.iter().fold(&whole, |value, step| match step.parse::<usize>() {
            Ok(position) if value.is_sequence() => &value[position],
            _ => &value[step.as_str()],
        });
        let mut json = serde_json::to_value(value).unwrap_or_default();
        json.sort_all_objects();
        json.to_string()
    }

    /// The value under a key, or at a position of a list.
    pub(crate) fn at(&self, step: impl Display) -> Self {
        let mut place = self.clone();
        place.path.push(step.to_string());
        place
    }

    /// An error on this value's line, or on the line of the nearest value around it that exists.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        let line = (0..=self.path.len()).rev().find_map(|depth| {
            let failure = Seeker(&self.path[..depth])
                .deserialize(serde_yaml::Deserializer::from_str(&self.document.text));
            Some(failure.err()?.location()?.line())
        });
        Error::new(cause).at_line(line.unwrap_or(1)).in_file(&self.document.file)
    }

    /// Puts a result's error here.
    pub(crate) fn check<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|cause| self.error(cause))
    }
}

/// Walks a path and fails on purpose at its end, because only errors tell positions.
struct Seeker<'a>(&'a [String]);

/// Gives the rest of the path if a key is its next step, and fails on the key if that is the last.
struct KeySeeker<'a>(&'a [String]);

impl<'de> DeserializeSeed<'de> for Seeker<'_> {
    type Value = <Self as Visitor<'de>>::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, 'a> DeserializeSeed<'de> for KeySeeker<'a> {
    type Value = Option<&'a [String]>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for Seeker<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a map")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let (step, rest) = self.0.split_first().ok_or_else(|| de::Error::custom("found"))?;
        for _ in 0..step.parse::<usize>().map_err(de::Error::custom)? {
            list.next_element::<IgnoredAny>()?;
        }
        list.next_element_seed(Seeker(rest))?;
        while list.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        if self.0.is_empty() {
            return Err(de::Error::custom("found"));
        }
        while let Some(rest) = map.next_key_seed(KeySeeker(self.0))? {
            if let Some(rest) = rest {
                map.next_value_seed(Seeker(rest))?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

impl<'a> Visitor<'_> for KeySeeker<'a> {
    type Value = Option<&'a [String]>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Self::Value, E> {
        let rest = match self.0 {
            [step, rest @ ..] if step == key => rest,
            // A map may stand for a list of one, and is then its own first entry.
            [first, step, rest @ ..] if first == "0" && step == key => rest,
            _ => return Ok(None),
        };
        if rest.is_empty() { Err(E::custom("found")) } else { Ok(Some(rest)) }
    }
}
