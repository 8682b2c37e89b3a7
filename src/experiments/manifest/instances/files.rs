//! Instances that a manifest reads from files.

use std::fmt;
use std::num::NonZeroU32;
use std::path::PathBuf;

use globset::GlobMatcher;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use crate::Result;
use crate::experiments::files::glob::path_pattern;
use crate::experiments::manifest::yaml::ranges::{Numbers, one};
use crate::experiments::manifest::yaml::two_structs;
use crate::formats::syntax::yaml::{Place, Scalar};
use crate::formats::{Capacities, FileOptions, List, ReadOptions, Wording};
use crate::wording::thousands;

const MAX_COMBINATIONS: usize = 1_000;

/// Instance files. The keys after `sample` are the options of `vecpack pack` with the same names.
#[derive(Debug, Default, JsonSchema)]
#[serde(deny_unknown_fields)]
// Users' own schemas may refer to this definition by its released name.
#[schemars(rename = "Files")]
pub(crate) struct InstanceFiles {
    /// Where the paths start: beside the manifest, or else under the data folder.
    #[serde(default)]
    pub(crate) folder: PathBuf,
    /// Files or glob patterns. An instance is named by its path without the extension.
    pub(crate) paths: List<String>,
    /// Patterns of files to leave out.
    #[serde(default)]
    pub(crate) except: List<String>,
    /// How many of the files are known to be invalid. Exactly so many are left out.
    #[serde(default)]
    pub(crate) invalid: usize,
    /// The class of all these instances. By default, each one's name up to its first `_`.
    pub(crate) class: Option<String>,
    /// Makes random samples of the items of each file, in place of the file itself.
    pub(crate) sample: Option<Sampling>,
    /// An amount for each resource. With lists of amounts, each file is read under every combination.
    capacity: Option<IndexMap<String, List<Scalar>>>,
    #[serde(flatten)]
    options: FileOptions,
}

/// Samples of each size, `examples` times.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sampling {
    pub(crate) items: Numbers,
    #[serde(default = "one")]
    pub(crate) examples: NonZeroU32,
    /// Whether an item can be drawn again. By default, it can.
    pub(crate) replacement: Option<bool>,
}

impl InstanceFiles {
    pub(crate) fn exceptions(&self) -> Result<Vec<GlobMatcher>> {
        self.except.iter().map(|pattern| path_pattern(pattern)).collect()
    }

    /// The options for each combination of its capacities, together with the amounts of that, such as `64x256Gi`.
    pub(crate) fn read_options(&self, place: &Place) -> Result<Vec<(ReadOptions, Option<String>)>> {
        let plain =
            ReadOptions { file: self.options.clone(), wording: Wording::MANIFEST, ..ReadOptions::default() }
                .ignore_pod_rules(true);
        let (Some(capacities), place) = (&self.capacity, place.at("capacity")) else {
            return Ok(vec![(plain, None)]);
        };

        let mut combinations: Vec<Vec<&str>> = vec![Vec::new()];
        for amounts in capacities.values() {
            if combinations.len().saturating_mul(amounts.len()) > MAX_COMBINATIONS {
                return Err(place.error(format!(
                    "there are more than the limit of {} combinations",
                    thousands(MAX_COMBINATIONS)
                )));
            }
            let extended = combinations.iter().flat_map(|start| {
                amounts.iter().map(move |amount| [start, &[amount.0.as_str()][..]].concat())
            });
            combinations = extended.collect();
        }
        let options = combinations.into_iter().map(|amounts| {
            let pairs = capacities.keys().map(String::as_str).zip(amounts.iter().copied());
            let capacities = Some(place.check(Capacities::from_pairs(pairs))?);
            Ok((ReadOptions { capacities, ..plain.clone() }, Some(amounts.join("x"))))
        });
        options.collect()
    }
}

impl<'de> Deserialize<'de> for InstanceFiles {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for InstanceFiles {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<Map: MapAccess<'de>>(mut self, map: Map) -> Result<Self, Map::Error> {
        const KEYS: [&str; 7] = ["folder", "paths", "except", "invalid", "class", "sample", "capacity"];
        self.options = two_structs::split(map, &KEYS, |key, map| match key {
            "folder" => map.next_value().map(|value| self.folder = value),
            "paths" => map.next_value().map(|value| self.paths = value),
            "except" => map.next_value().map(|value| self.except = value),
            "invalid" => map.next_value().map(|value| self.invalid = value),
            "class" => map.next_value().map(|value| self.class = value),
            "sample" => map.next_value().map(|value| self.sample = value),
            "capacity" => map.next_value().map(|value| self.capacity = value),
            _ => Err(de::Error::unknown_field(key, &KEYS)),
        })?;
        if self.paths.is_empty() { Err(de::Error::missing_field("paths")) } else { Ok(self) }
    }
}
