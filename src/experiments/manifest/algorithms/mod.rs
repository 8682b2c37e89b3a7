//! The `algorithms` and `categories` of a manifest.

pub(super) mod budget;
pub(super) mod configuration;
pub(super) mod grids;
pub(crate) mod program;

use std::fmt;
use std::num::NonZeroU32;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use crate::error::Result;
use crate::experiments::outcomes::{Group, GroupLabels, Protocol};
use crate::formats::List;
use crate::formats::syntax::yaml::{self, Place, Scalar};
use crate::wording::quoted;

/// A spec such as `dotp:k=2`, or one algorithm with a value or a list of values for each parameter.
#[derive(Debug)]
pub(super) enum AlgorithmEntry {
    Spec(String),
    Grid { name: String, parameters: IndexMap<String, List<Scalar>> },
    WithRuns(WithRuns),
}

/// Algorithms with their own number of runs.
#[derive(Debug, JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(super) struct WithRuns {
    /// A spec or a grid, or a list of those.
    pub(super) algorithm: List<AlgorithmEntry>,
    /// The runs of each of their randomised configurations on each instance.
    pub(super) runs: NonZeroU32,
}

/// The three groups of labels that the five categories compare.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct CategoryLabels {
    /// The FFD variants.
    ffd: List<Scalar>,
    /// The geometric heuristics.
    geometric: List<Scalar>,
    /// The algorithms that are judged against both.
    new: List<Scalar>,
}

/// The positions of the labels in a list of their names.
pub(super) fn find_labels(protocol: &Protocol, names: &[Scalar], place: &Place) -> Result<Vec<usize>> {
    names
        .iter()
        .enumerate()
        .map(|(position, name)| place.at(position).check(protocol.label(&name.0)))
        .collect()
}

impl CategoryLabels {
    pub(super) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        for labels in [&mut self.ffd, &mut self.geometric, &mut self.new] {
            labels.0.retain(|label| is_kept(&label.0));
        }
    }

    pub(super) fn resolve(&self, protocol: &Protocol, place: &Place) -> Result<GroupLabels> {
        let groups = GroupLabels {
            ffd: find_labels(protocol, &self.ffd, &place.at("ffd"))?,
            geometric: find_labels(protocol, &self.geometric, &place.at("geometric"))?,
            new: find_labels(protocol, &self.new, &place.at("new"))?,
        };

        // If an algorithm were compared with itself, the counts would not mean what their names say.
        let mut group_of: IndexMap<&str, Group> = IndexMap::new();
        for group in Group::ALL {
            for spec in protocol.specs_of(groups.of(group)) {
                if let Some(other) = group_of.insert(spec, group).filter(|&other| other != group) {
                    let (other, group) = (other.name(), group.name());
                    let cause = format!(
                        "`{spec}` is in both `{other}` and `{group}`; put each algorithm into one group"
                    );
                    return Err(place.at(group).error(cause));
                }
            }
        }
        Ok(groups)
    }
}

struct EntryVisitor;

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = AlgorithmEntry;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an algorithm such as `ffd-val`, or a grid such as `dotp: { k: [1, 2] }`")
    }

    fn visit_str<E: de::Error>(self, spec: &str) -> Result<AlgorithmEntry, E> {
        Ok(AlgorithmEntry::Spec(spec.to_owned()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<AlgorithmEntry, A::Error> {
        let name: String = map.next_key()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        if name == "algorithm" || name == "runs" {
            return with_runs(name, map).map(AlgorithmEntry::WithRuns);
        }
        let given = map.next_value::<Option<IndexMap<String, Option<List<Scalar>>>>>()?.unwrap_or_default();
        let parameters = given.into_iter().map(|(key, values)| {
            let no_value = || format!("expected a value for {}", quoted(&key));
            let values = values.ok_or_else(|| {
                de::Error::custom(
                    yaml::missing_space(&key).map_or_else(no_value, |it| format!("the parameter {it}")),
                )
            })?;
            Ok((key, values))
        });
        let parameters = parameters.collect::<Result<_, A::Error>>()?;
        match map.next_key::<String>()? {
            Some(extra) if extra == "runs" => Err(de::Error::custom(HOW_TO_GIVE_RUNS)),
            Some(extra) => Err(de::Error::custom(format!(
                "expected one algorithm in each entry, but found {} too; start it with `- ` on a line of its own",
                quoted(&extra)
            ))),
            None => Ok(AlgorithmEntry::Grid { name, parameters }),
        }
    }
}

const HOW_TO_GIVE_RUNS: &str = "an entry with its own runs has the two keys `algorithm` and `runs`, as in { algorithm: ffd-box, runs: 50 }";

/// Reads the rest of a map whose first key has been taken.
fn with_runs<'de, A: MapAccess<'de>>(first_key: String, mut map: A) -> Result<WithRuns, A::Error> {
    let (mut algorithm, mut runs, mut key) = (None, None, Some(first_key));
    while let Some(name) = key {
        match name.as_str() {
            "algorithm" => algorithm = Some(map.next_value()?),
            "runs" => runs = Some(map.next_value()?),
            _ => return Err(de::Error::custom(HOW_TO_GIVE_RUNS)),
        }
        key = map.next_key()?;
    }
    let both = algorithm.zip(runs).map(|(algorithm, runs)| WithRuns { algorithm, runs });
    both.ok_or_else(|| de::Error::custom(HOW_TO_GIVE_RUNS))
}

impl<'de> Deserialize<'de> for AlgorithmEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EntryVisitor)
    }
}
