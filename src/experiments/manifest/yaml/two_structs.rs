//! One map in a manifest whose keys belong to two structs.
//!
//! Serde's `flatten` would do this, but it copies the values first. An error would lose its line, `sheet: 2024` would
//! no longer be text, and a misspelt key would get no list of the right ones. So here the derived reader of the inner
//! struct goes through the map itself, and the keys of the outer struct are taken aside on the way.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor};

use crate::wording::listed;

/// Reads an `Inner` from the map. For each of `outer_keys`, `read_outer` is called to read its value.
pub(crate) fn split<'de, Map: MapAccess<'de>, Inner: Deserialize<'de>>(
    map: Map,
    outer_keys: &'static [&'static str],
    read_outer: impl FnMut(&str, &mut Map) -> Result<(), Map::Error>,
) -> Result<Inner, Map::Error> {
    Inner::deserialize(InnerMap { map, keys: Keys { outer: outer_keys, inner: &[] }, read_outer })
}

/// The map as the inner struct sees it.
struct InnerMap<Map, ReadOuter> {
    map: Map,
    keys: Keys,
    read_outer: ReadOuter,
}

#[derive(Clone, Copy)]
struct Keys {
    outer: &'static [&'static str],
    inner: &'static [&'static str],
}

impl<'de, Map, ReadOuter> Deserializer<'de> for InnerMap<Map, ReadOuter>
where
    Map: MapAccess<'de>,
    ReadOuter: FnMut(&str, &mut Map) -> Result<(), Map::Error>,
{
    type Error = Map::Error;

    /// This is where a derived reader tells its keys.
    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _name: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Map::Error> {
        self.keys.inner = keys;
        self.deserialize_any(visitor)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Map::Error> {
        visitor.visit_map(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, Map, ReadOuter> MapAccess<'de> for InnerMap<Map, ReadOuter>
where
    Map: MapAccess<'de>,
    ReadOuter: FnMut(&str, &mut Map) -> Result<(), Map::Error>,
{
    type Error = Map::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Map::Error> {
        while let Some(key) = self.map.next_key_seed(self.keys)? {
            if self.keys.inner.contains(&key) {
                return seed.deserialize(key.into_deserializer()).map(Some);
            }
            (self.read_outer)(key, &mut self.map)?;
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Map::Error> {
        self.map.next_value_seed(seed)
    }
}

/// An unknown key is refused while it is being read, so that the error gets its line.
impl<'de> DeserializeSeed<'de> for Keys {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<&'static str, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Keys {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("field identifier")
    }

    fn visit_str<E: de::Error>(self, given: &str) -> Result<&'static str, E> {
        let all = || self.outer.iter().chain(self.inner).copied();
        // These are serde's own words, which `plain_words` knows.
        all().find(|&key| key == given).ok_or_else(|| {
            let keys = listed(all().map(|key| format!("`{key}`")));
            E::custom(format!("unknown field `{given}`, expected one of {keys}"))
        })
    }
}
