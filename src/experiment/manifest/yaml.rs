//! The one place that uses `serde_yaml`: parsing, and finding the line of a value afterwards.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt::{self, Display};
use std::path::Path;
use std::sync::Arc;

use serde::de::{
    self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};
pub(super) use serde_yaml::with::singleton_map_recursive as one_key_maps;

use crate::error::{Error, Result, bail, error};
use crate::formats::text;
use crate::wording::{printable, quoted, thousands};

pub(super) const MAX_BYTES: u64 = 1 << 20;
/// Values plus characters, with aliases expanded.
const MAX_EXPANDED_SIZE: usize = 2 << 20;
/// The parser's time is quadratic in the depth of brackets, before its own limit applies.
const MAX_BRACKET_DEPTH: usize = 64;

/// A value in a manifest, for errors that only show once the whole is known.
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
    let document = Document { file: file.display().to_string(), text: text.to_owned() };
    let value = parse_text(text).map_err(|error| error.in_file(&document.file))?;
    Ok((value, Place { document: Arc::new(document), path: Vec::new() }))
}

fn parse_text<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut depth: usize = 0;
    for (offset, bracket) in text.match_indices(['[', '{', ']', '}']) {
        depth = if "[{".contains(bracket) { depth + 1 } else { depth.saturating_sub(1) };
        if depth > MAX_BRACKET_DEPTH {
            bail!(at text::line_at(text, offset), "brackets are nested more than {MAX_BRACKET_DEPTH} deep");
        }
    }
    let census = Census { size: &Cell::new(0), siblings: None };
    census.deserialize(serde_yaml::Deserializer::from_str(text)).map_err(converted)?;
    serde_yaml::from_str(text).map_err(converted)
}

fn converted(error: serde_yaml::Error) -> Error {
    let message = printable(&error.to_string())
        .replace("cannot start any token", "YAML does not allow here, such as a tab");
    match error.location() {
        Some(at) => {
            Error::new(message.replacen(&format!(" at line {} column {}", at.line(), at.column()), "", 1))
                .at_line(at.line())
        }
        None => Error::new(message).at_line(1),
    }
}

impl Place {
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

/// Says whether a key is the next step, and fails on it if that is the last.
struct KeySeeker<'a>(&'a [String]);

/// Visits every value to limit the expanded size and to refuse repeated keys.
#[derive(Clone, Copy)]
struct Census<'a> {
    size: &'a Cell<usize>,
    /// For a key, the keys before it.
    siblings: Option<&'a std::cell::RefCell<HashSet<String>>>,
}

macro_rules! seed_of_visitor {
    ($($visitor:ident => $method:ident),*) => {$(
        impl<'de> DeserializeSeed<'de> for $visitor<'_> {
            type Value = <Self as Visitor<'de>>::Value;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
                deserializer.$method(self)
            }
        }
    )*};
}

seed_of_visitor!(Seeker => deserialize_any, KeySeeker => deserialize_str, Census => deserialize_any);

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
        let (_, rest) = self.0.split_first().ok_or_else(|| de::Error::custom("found"))?;
        while let Some(is_next_step) = map.next_key_seed(KeySeeker(self.0))? {
            if is_next_step {
                map.next_value_seed(Seeker(rest))?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }
}

impl Visitor<'_> for KeySeeker<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        if self.0 == [key] { Err(E::custom("found")) } else { Ok(self.0[0] == key) }
    }
}

impl Census<'_> {
    fn add<E: de::Error>(self, size: usize) -> Result<(), E> {
        self.size.set(self.size.get() + size);
        if self.size.get() > MAX_EXPANDED_SIZE {
            let limit = thousands(MAX_EXPANDED_SIZE);
            return Err(E::custom(format!(
                "aliases expand the manifest past the limit of {limit} characters"
            )));
        }
        Ok(())
    }
}

macro_rules! visit_as_text {
    ($($method:ident: $scalar:ty),*) => {$(
        fn $method<E: de::Error>(self, value: $scalar) -> Result<Self::Value, E> {
            self.visit_str(&value.to_string())
        }
    )*};
}

pub(super) use visit_as_text;

impl<'de> Visitor<'de> for Census<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value without a tag")
    }

    visit_as_text!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.add(1)
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        Err(E::custom("the manifest is empty"))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        if self.siblings.is_some_and(|keys| !keys.borrow_mut().insert(text.to_owned())) {
            return Err(E::custom(format!("the key {} is given twice", quoted(text))));
        }
        self.add(1 + text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(Census { siblings: None, ..self })?.is_some() {}
        self.add(1)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let keys = std::cell::RefCell::default();
        while map.next_key_seed(Census { size: self.size, siblings: Some(&keys) })?.is_some() {
            map.next_value_seed(Census { siblings: None, ..self })?;
        }
        self.add(1)
    }
}
