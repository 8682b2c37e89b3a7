//! JSON values as they are written, so that decimals stay exact and errors keep their lines.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;
use serde_json::value::RawValue;

use crate::error::{Error, Result, error};
use crate::formats::syntax::plain_words::in_plain_words;
use crate::packing::problem::limits::{MAX_COLUMNS, MAX_ITEMS};
use crate::wording::{printable, quoted, thousands};

/// An object's members in file order, repeated keys kept.
pub(in crate::formats) struct Members<'a>(pub(in crate::formats) Vec<(Cow<'a, str>, &'a RawValue)>);

/// The same for an object that may have a key for each item. The keys stay as they are written.
pub(super) struct Entries<'a>(pub(super) Vec<(&'a RawValue, &'a RawValue)>);

/// A list that is refused as soon as it is longer than `MOST`, before it can fill the memory.
pub(crate) struct Limited<T, const MOST: usize = MAX_COLUMNS>(pub(crate) Vec<T>);

/// A list with a value for each item.
pub(in crate::formats) type RawItems<'a> = Limited<&'a RawValue, { MAX_ITEMS as usize }>;

/// A string's content, or any other value as written. `null` is a missing value.
pub(super) fn scalar(value: &RawValue) -> Cow<'_, str> {
    let text: &str = value.get();
    match text.as_bytes() {
        b"null" => "".into(),
        [b'"', content @ .., _] if content.iter().all(|&byte| byte != b'\\') => {
            text[1..text.len() - 1].into()
        }
        [b'"', ..] => serde_json::from_str::<String>(text).map_or(text.into(), Cow::Owned),
        _ => text.into(),
    }
}

pub(crate) fn from_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| explain(&error, text))
}

/// The parser's error about `text`, in a user's words.
pub(in crate::formats) fn explain(error: &serde_json::Error, text: &str) -> Error {
    let cause = match error.classify() {
        Category::Eof => error!("the JSON ends too early; is the file cut off, or a bracket not closed?"),
        Category::Syntax => error!(
            "this is not valid JSON at column {}; check the commas, quotes and brackets there",
            error.column()
        ),
        _ => Error::new(in_plain_words(&without_position(error).to_string(), key_before(text, error))),
    };
    cause.at_line(error.line().max(1))
}

/// The key of the plain value at which the parser stopped, if it stands on the same line.
fn key_before<'a>(text: &'a str, error: &serde_json::Error) -> Option<&'a str> {
    let line = text.lines().nth(error.line().checked_sub(1)?)?;
    let (before, value) = line.get(..error.column())?.rsplit_once("\":")?;
    Some(before.rsplit_once('"')?.1).filter(|_| !value.contains([',', '[', '{']))
}

/// Parses a part of the file, whose own line numbers would mislead.
pub(super) fn nested<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T> {
    serde_json::from_str(value.get()).map_err(|cause| match without_position(&cause) {
        cause if cause.to_string().contains(TOO_LONG) => cause,
        _ => error!("expected a list or an object, found {}", quoted(value.get())),
    })
}

const TOO_LONG: &str = "has more than the limit of";

fn too_long<E: de::Error>(what: &str, most: usize) -> E {
    E::custom(format!("{what} {TOO_LONG} {} values", thousands(most)))
}

fn without_position(error: &serde_json::Error) -> Error {
    let message = error.to_string();
    Error::new(printable(message.rsplit_once(" at line ").map_or(&message, |(cause, _)| cause)))
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor { read_key: scalar, most: MAX_COLUMNS }).map(Self)
    }
}

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer
            .deserialize_map(ObjectVisitor { read_key: |key| key, most: MAX_ITEMS as usize })
            .map(Self)
    }
}

struct ObjectVisitor<F> {
    read_key: F,
    most: usize,
}

impl<'de, Key, F: Fn(&'de RawValue) -> Key> Visitor<'de> for ObjectVisitor<F> {
    type Value = Vec<(Key, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut members: Self::Value = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            if members.len() == self.most {
                return Err(too_long("an object", self.most));
            }
            members.push(((self.read_key)(key), value));
        }
        Ok(members)
    }
}

struct LimitedVisitor<T, const MOST: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const MOST: usize> Deserialize<'de> for Limited<T, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(LimitedVisitor(PhantomData))
    }
}

impl<'de, T: Deserialize<'de>, const MOST: usize> Visitor<'de> for LimitedVisitor<T, MOST> {
    type Value = Limited<T, MOST>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut values: Vec<T> = Vec::new();
        while let Some(value) = list.next_element()? {
            if values.len() == MOST {
                return Err(too_long("a list", MOST));
            }
            values.push(value);
        }
        Ok(Limited(values))
    }
}
