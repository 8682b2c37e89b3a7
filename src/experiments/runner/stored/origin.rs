//! `origin.json`: what a folder's outcomes were computed from. It is the same on every machine,
//! so any later report can check the outcomes against its manifest.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::behaviour;
use crate::experiments::files::fingerprint::unordered_fingerprint;
use crate::experiments::manifest::{Manifest, Method};
use crate::experiments::outcomes::{BOUND, InstanceFacts, ORIGIN_FILE, SpecParts, SpecsByLabel, json_file};
use crate::experiments::runner::build_stamp;
use crate::experiments::runner::external::dependencies::Dependencies;
use crate::{Algorithm, Result};

const FORMAT: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Origin {
    format: u32,
    /// The first and the last.
    pub(super) seeds: [u64; 2],
    /// This is there only if the seed came from `run --seed`, and so need not be the manifest's.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    seed_was_given: bool,
    pub(super) bound_effort: u32,
    /// The runs of each configuration on an instance.
    pub(super) runs: BTreeMap<String, u64>,
    /// The specs of each label. Earlier releases did not keep them.
    #[serde(default)]
    labels: SpecsByLabel,
    /// A hash of the sets of specs of which only the best result is kept; empty if all runs are.
    pub(super) record: String,
    /// Those sets themselves. Earlier releases kept only their hash.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) recorded_sets: BTreeSet<BTreeSet<String>>,
    /// A hash of what the manifest says about its instances, for when their files are not at hand.
    pub(super) instances: String,
    /// For each external program, hashes of its command and of the files that this or its `files` name.
    pub(super) programs: BTreeMap<String, Vec<String>>,
    /// The hashes of the source files near those programs, which they may or may not use.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    nearby_sources: BTreeMap<String, String>,
    /// For each of our own configurations and for the bound, a hash of its results on some small
    /// instances. It changes when the algorithm does, and not with every edit of the source.
    pub(super) behaviour: BTreeMap<String, String>,
    /// For the same, a hash of the code that they rest on. It is missing for rows that may not be reused: those that
    /// went by the clock, those of a shard, and those of earlier releases.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) code: BTreeMap<String, String>,
    /// This is there only if some runs went by the clock.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    not_reproducible: bool,
    /// A hash of the outcome files beside this one.
    pub(super) outcomes: String,
}

impl Origin {
    /// The origin of outcomes that would be computed now. It lacks the hash of the outcomes.
    pub(crate) fn of(manifest: &Manifest) -> Result<Self> {
        let configurations = &manifest.configurations;
        let mut dependencies = Dependencies::default();
        let programs =
            manifest.programs().map(|program| Ok((program.spec.clone(), dependencies.declared(program)?)));
        Ok(Self {
            format: FORMAT,
            seeds: manifest.seeds().into_inner().into(),
            seed_was_given: manifest.is_seed_given,
            bound_effort: manifest.written.bound_effort,
            runs: configurations.iter().map(|it| (it.spec().to_owned(), it.runs)).collect(),
            labels: manifest.protocol.specs_by_label(),
            record: manifest.protocol.recorded_sets().map_or_else(String::new, |sets| {
                unordered_fingerprint(sets.into_iter().map(unordered_fingerprint))
            }),
            recorded_sets: (manifest.protocol.recorded_sets().into_iter().flatten())
                .map(|set| set.into_iter().map(str::to_owned).collect())
                .collect(),
            instances: unordered_fingerprint(manifest.instance_definitions()),
            programs: programs.collect::<Result<_>>()?,
            nearby_sources: dependencies.all_nearby_sources(manifest),
            behaviour: behaviour::of(manifest)?,
            code: code_hashes(manifest),
            not_reproducible: !manifest.is_reproducible(),
            outcomes: String::new(),
        })
    }

    /// The origin of a part of the outcomes. Its rows and its bounds are not whole, so they must not be reused.
    pub(crate) fn of_shard(manifest: &Manifest) -> Result<Self> {
        Ok(Self { code: BTreeMap::new(), ..Self::of(manifest)? })
    }

    /// Reads the origin, if the folder has one. The first release wrote none.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>> {
        json_file::read(&folder.join(ORIGIN_FILE), FORMAT)
    }

    /// The seed that `run --seed` gave to the outcomes in a folder. Whatever reads them later uses it too.
    pub(crate) fn given_seed(folder: &Path) -> Option<u64> {
        // A damaged file is reported when the outcomes are read.
        Self::read(folder).ok().flatten().filter(|origin| origin.seed_was_given).map(|origin| origin.seeds[0])
    }

    /// The specs of each label of the outcomes in a folder, as far as it tells them.
    pub(crate) fn labels_in(folder: &Path) -> SpecsByLabel {
        Self::read(folder).ok().flatten().map(|origin| origin.labels).unwrap_or_default()
    }

    /// Says so if the outcomes in a folder are about to be replaced by those of another seed.
    pub(crate) fn note_on_replacement(folder: &Path, manifest: &Manifest) -> Option<String> {
        let (then, now) = (Self::read(folder).ok()??.seeds[0], *manifest.seeds().start());
        (then != now).then(|| format!("the outcomes of seed {then} are replaced by those of seed {now}; `--seed {then}` brings them back"))
    }

    pub(super) fn file(self, outcomes: &str) -> Result<(String, Vec<u8>)> {
        json_file::written(ORIGIN_FILE, &Self { outcomes: outcomes.to_owned(), ..self })
    }

    /// What tells one of its instances apart, whatever its name: its seed and its digest.
    pub(super) fn key_of<'a>(&self, facts: &'a InstanceFacts) -> (u64, &'a str) {
        let [first, last] = self.seeds;
        (facts.seed_among(&(first..=last)), &facts.digest)
    }

    /// The programs whose command or files are others in `now`. A file that is not at hand has no hash, and is no change.
    pub(super) fn changed_programs<'a>(&self, now: &'a Self) -> impl Iterator<Item = &'a str> {
        let changed = now.programs.iter().filter(|(spec, parts)| {
            !parts.iter().all(|part| self.programs.get(*spec).is_some_and(|known| known.contains(part)))
        });
        changed.map(|(spec, _)| spec.as_str())
    }

    /// The source files near the programs that have been edited in `now`.
    pub(super) fn edited_sources<'a>(&'a self, now: &Self) -> Vec<&'a str> {
        differing(&self.nearby_sources, &now.nearby_sources)
    }

    pub(super) fn has_other_code(&self, manifest: &Manifest) -> bool {
        let has_run = |spec: &String| spec == BOUND || self.runs.contains_key(spec);
        code_hashes(manifest).iter().any(|(spec, code)| has_run(spec) && self.code.get(spec) != Some(code))
    }

    /// The algorithms that give other results in `now`.
    pub(super) fn changed_algorithms<'a>(&'a self, now: &Self) -> Vec<&'a str> {
        differing(&self.behaviour, &now.behaviour)
    }
}

/// The names that have a hash on both sides, but not the same.
fn differing<'a>(then: &'a BTreeMap<String, String>, now: &BTreeMap<String, String>) -> Vec<&'a str> {
    let changed = then.iter().filter(|&(name, then)| now.get(name).is_some_and(|now| now != then));
    changed.map(|(name, _)| name.as_str()).collect()
}

fn code_hashes(manifest: &Manifest) -> BTreeMap<String, String> {
    let of_runs = manifest.configurations.iter().filter_map(|configuration| match &configuration.method {
        Method::Own(algorithm) if configuration.time_limit.is_none() => {
            Some((configuration.spec(), build_stamp::code_of(algorithm)))
        }
        _ => None,
    });
    let of_bound = (manifest.written.bound_effort > 0).then(|| (BOUND, build_stamp::code_of_bound()));
    of_runs.chain(of_bound).map(|(spec, hash)| (spec.to_owned(), hash.to_owned())).collect()
}

pub(super) fn proves_bounds(spec: &str) -> bool {
    SpecParts::of(spec).name.parse::<Algorithm>().is_ok_and(|algorithm| algorithm.is_anytime())
}
