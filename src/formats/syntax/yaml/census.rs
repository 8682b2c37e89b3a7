//! A first pass over a YAML file, for the faults that its typed reading would miss or misname.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::wording::{quoted, thousands};

/// Values plus characters, with aliases expanded. A longer text may grow to twice its length.
const MAX_EXPANDED_SIZE: usize = 2 << 20;

/// Checks the syntax, and says whether the text has a merge key.
pub(super) fn take(text: &str) -> Result<bool, serde_yaml::Error> {
    let has_merge_key = Cell::new(false);
    let census = Census {
        size: &Cell::new(0),
        limit: MAX_EXPANDED_SIZE.max(2 * text.len()),
        has_merge_key: &has_merge_key,
        siblings: None,
    };
    census.deserialize(serde_yaml::Deserializer::from_str(text)).map(|()| has_merge_key.get())
}

/// Visits every value to limit the expanded size and to refuse repeated keys.
#[derive(Clone, Copy)]
struct Census<'a> {
    size: &'a Cell<usize>,
    limit: usize,
    has_merge_key: &'a Cell<bool>,
    /// If this is a key, the keys that stand before it in its mapping.
    siblings: Option<&'a std::cell::RefCell<HashSet<String>>>,
}

impl<'de> DeserializeSeed<'de> for Census<'_> {
    type Value = <Self as Visitor<'de>>::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Census<'_> {
    fn add<E: de::Error>(self, size: usize) -> Result<(), E> {
        self.size.set(self.size.get() + size);
        if self.size.get() > self.limit {
            let limit = thousands(self.limit);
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

#[cfg(feature = "cli")]
pub(crate) use visit_as_text;

impl<'de> Visitor<'de> for Census<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a plain value; put one that starts with ! in quotes")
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
            return Err(E::custom(format!("the key {} is given twice; remove one", quoted(text))));
        }
        self.has_merge_key.update(|seen| seen || (self.siblings.is_some() && text == "<<"));
        self.add(1 + text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element_seed(Census { siblings: None, ..self })?.is_some() {}
        self.add(1)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let keys = std::cell::RefCell::default();
        while map.next_key_seed(Census { siblings: Some(&keys), ..self })?.is_some() {
            map.next_value_seed(Census { siblings: None, ..self })?;
        }
        self.add(1)
    }
}
