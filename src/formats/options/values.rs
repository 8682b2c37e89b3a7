//! The values that options take, and how a manifest or Python gives those that a flag gives as text.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use crate::error::Error;
use crate::formats::syntax::list::List;

/// What a cell without a value means: an empty one, or one such as `<none>` or `n/a`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum, schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Missing {
    /// The item needs none of that resource
    Zero,
    /// The row is left out
    Skip,
}

/// What separates whole numbers from fractions in a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum, schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,024.5
    Point,
    /// 1.024,5
    Comma,
}

pub(super) fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err = Error>>(
    text: D,
) -> Result<Option<T>, D::Error> {
    Ok(Option::<Parsed<T>>::deserialize(text)?.map(|Parsed(value)| value))
}

/// A single text may stand for the list.
pub(super) fn parsed_list<'de, D: Deserializer<'de>, T: FromStr<Err = Error>>(
    texts: D,
) -> Result<Vec<T>, D::Error> {
    Ok(List::<Parsed<T>>::deserialize(texts)?.0.into_iter().map(|Parsed(value)| value).collect())
}

/// A single text may stand for the list.
pub(super) fn texts<'de, D: Deserializer<'de>>(texts: D) -> Result<Vec<String>, D::Error> {
    Ok(List::deserialize(texts)?.0)
}

/// A value that is parsed inside a visitor, because only then does an error get the value's own line.
struct Parsed<T>(T);

struct Parser<T>(PhantomData<T>);

impl<'de, T: FromStr<Err = Error>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Parser(PhantomData))
    }
}

impl<T: FromStr<Err = Error>> Visitor<'_> for Parser<T> {
    type Value = Parsed<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Parsed<T>, E> {
        text.parse().map(Parsed).map_err(E::custom)
    }
}
