//! `provenance.json`: where a folder's outcomes came from. Unlike them, it differs from run to run.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::SimdPath;
use crate::error::{Result, bail};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::manifest::Bundle;
use crate::experiments::outcomes::{Outcomes, PROVENANCE_FILE, json_file};
use crate::experiments::runner::build_stamp;
use crate::experiments::runner::execution::shard::Shard;
use crate::experiments::runner::plan::Plan;

const FORMAT: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Provenance {
    format: u32,
    version: String,
    /// This is empty if the build could not tell its commit.
    commit: String,
    pub(super) build: String,
    pub(super) manifest_sha256: String,
    /// A hash of everything that the outcomes depend on.
    pub(super) experiment: String,
    /// A hash of the instances' names and digests, which `instances.csv` lists.
    instances: String,
    /// A hash of the outcome files beside this one.
    pub(super) outcomes: String,
    /// A hash of `times.csv`, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) times: Option<String>,
    /// For each configuration of a program, a hash of its executable and of all else that its results rest on.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) programs: BTreeMap<String, String>,
    /// The commit that the manifest pins for each of its sources.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    sources: BTreeMap<String, String>,
    pub(crate) machines: Vec<Machine>,
    /// Time by algorithm, added over the threads, including that of reused runs.
    pub(super) seconds: BTreeMap<String, f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) shard: Option<Shard>,
    /// A shard carries its manifest, so that it can be merged anywhere.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) manifest: Option<Bundle>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub(crate) cpu: String,
    simd: String,
    threads: usize,
}

impl Provenance {
    pub(crate) fn new(
        plan: &Plan<'_>,
        shard: Option<Shard>,
        simd: SimdPath,
        seconds: BTreeMap<String, f64>,
    ) -> Self {
        let bundle = &plan.manifest.bundle;
        Self {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            commit: build_stamp::commit().to_owned(),
            build: build_stamp::source_hash().to_owned(),
            manifest_sha256: bundle.sha256(),
            experiment: plan.fingerprint(build_stamp::source_hash()),
            instances: String::new(),
            outcomes: String::new(),
            times: None,
            programs: plan.program_hashes(),
            sources: plan.source_commits.clone(),
            machines: vec![Machine {
                cpu: cpu_name(),
                simd: simd.to_string(),
                threads: rayon::current_num_threads(),
            }],
            seconds,
            shard,
            manifest: shard.map(|_| bundle.clone()),
        }
    }

    /// Adds the machines that computed other parts of the outcomes.
    pub(crate) fn add_machines_of(&mut self, other: &Self) {
        for machine in &other.machines {
            if !self.machines.contains(machine) {
                self.machines.push(machine.clone());
            }
        }
    }

    /// Whether it says the same as the other about what the outcomes were computed from.
    pub(crate) fn has_inputs_of(&self, other: &Self) -> bool {
        self.programs == other.programs && self.sources == other.sources
    }

    pub(crate) fn has_several_cpus(&self) -> bool {
        self.machines.iter().any(|machine| machine.cpu != self.machines[0].cpu)
    }

    pub(crate) fn is_of_whole(&self) -> bool {
        self.shard.is_none()
    }

    /// The file, for outcomes with this fingerprint.
    pub(super) fn file(mut self, outcomes: &Outcomes, own_fingerprint: &str) -> Result<(String, Vec<u8>)> {
        self.instances =
            fingerprint(outcomes.instances.iter().flat_map(|facts| [&facts.name, &facts.digest]));
        own_fingerprint.clone_into(&mut self.outcomes);
        self.times = outcomes.fingerprint_of_times()?;
        self.seconds.values_mut().for_each(|seconds| *seconds = (*seconds * 1e6).round() / 1e6);
        json_file::written(PROVENANCE_FILE, &self)
    }

    /// Reads the provenance, if the folder has one.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>> {
        json_file::read(&folder.join(PROVENANCE_FILE), FORMAT)
    }

    /// Whether a folder holds this shard of the experiment with this fingerprint, and the shard is finished.
    pub(crate) fn shows_finished(folder: &Path, shard: Shard, experiment: &str) -> bool {
        Self::of_finished(folder)
            .is_ok_and(|found| found.shard == Some(shard) && found.experiment == experiment)
    }

    /// The provenance of a folder whose outcomes are complete and unchanged.
    pub(super) fn of_finished(folder: &Path) -> Result<Self> {
        let Some(provenance) = Self::read(folder)? else {
            bail!("{} holds no finished run: it has no {PROVENANCE_FILE}", folder.display());
        };
        let is_unchanged = |it: Outcomes| {
            Ok(it.have_fingerprint(&provenance.outcomes, folder)?
                && it.fingerprint_of_times()? == provenance.times)
        };
        if !Outcomes::read(folder).and_then(is_unchanged).unwrap_or(false) {
            bail!("the outcomes in {} are damaged or unfinished; run it again", folder.display());
        }
        Ok(provenance)
    }
}

fn cpu_name() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = info
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(':').map(|(_, name)| name.trim()));
    name.unwrap_or(std::env::consts::ARCH).to_owned()
}
