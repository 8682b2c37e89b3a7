//! A manifest as it is written. The comments on its fields are the help that editors show.

use std::num::NonZeroU32;
use std::path::PathBuf;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::algorithms::{AlgorithmEntry, CategoryLabels};
use super::exhibits::Exhibit;
use super::exhibits::kinds::{FigureKind, TableKind};
use super::exhibits::style::Style;
use super::instances::InstanceSet;
use super::instances::reference::Reference;
use super::instances::source::Source;
use super::yaml;
use super::yaml::ranges::one;
use crate::error::{Result, bail};
use crate::experiments::outcomes::{Judge, Record};
use crate::formats::List;
use crate::formats::syntax::yaml::Scalar;
use crate::wording::thousands;

const MAX_RUNS: u32 = 10_000_000;

/// An experiment of vecpack: its instances, its algorithms, and the tables and figures to make.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a manifest with the keys `seed`, `instances` and `algorithms`")]
#[schemars(title = "vecpack manifest")]
pub(crate) struct WrittenManifest {
    /// The format's version: 1.
    pub(super) version: Option<u32>,
    /// The heading of the experiment's page. By default, the file's name.
    pub(super) title: Option<String>,
    /// Plain text under the heading.
    #[serde(default)]
    pub(crate) description: String,
    /// Text to stand below each table and figure, such as which instances they are from.
    pub(crate) note: Option<String>,
    /// The `decimals`, `width` and `math` of each table and figure that names none itself.
    #[serde(default)]
    pub(crate) style: Style,
    /// About how long it runs, such as `5 s`, for the page that lists the experiments.
    pub(crate) takes: Option<String>,
    /// Keys every generated instance and every randomised run. Required.
    pub(super) seed: Option<u64>,
    /// Repeats the whole experiment with this many consecutive seeds.
    #[serde(default = "one")]
    pub(crate) seeds: NonZeroU32,
    /// Runs of each randomised configuration on each instance.
    #[serde(default = "one")]
    pub(crate) runs: NonZeroU32,
    /// Labels that run only once even if they are randomised, such as one for `search`.
    #[serde(default)]
    pub(crate) run_once: List<Scalar>,
    /// Gives every label the same number of runs, or the same time, on each instance.
    #[serde(default, with = "yaml::one_key_maps")]
    #[schemars(with = "Option<WrittenBudget>", !default)]
    pub(super) budget: Option<WrittenBudget>,
    /// Writes the time of each configuration on each instance to `times.csv`. An exhibit of times implies it.
    #[serde(default)]
    pub(super) timed: bool,
    /// Which results the outcome files keep.
    #[serde(default)]
    pub(crate) record: Record,
    /// The effort for each instance's best lower bound, as in `vecpack bound`. 0 for none.
    #[serde(default)]
    pub(crate) bound_effort: u32,
    /// Other manifests whose parts come before this one's own.
    #[serde(default)]
    pub(super) import: Imports,
    /// The instances and configurations of a published protocol. All others are additions.
    pub(super) core: Option<WrittenCore>,
    /// Git repositories that hold the files, by their folder under the data folder.
    #[serde(default)]
    pub(super) sources: IndexMap<String, Source>,
    /// The sets of instances.
    #[serde(default, with = "yaml::one_key_maps")]
    #[schemars(with = "Option<Vec<InstanceSet>>", !default)]
    pub(super) instances: Vec<InstanceSet>,
    /// Tables of published optima and best results.
    #[serde(default)]
    pub(crate) references: Vec<Reference>,
    /// External programs, by the name under which `algorithms` lists them.
    #[serde(default)]
    pub(super) programs: IndexMap<String, ProgramDefinition>,
    /// The algorithms and their parameter grids, under the labels that tables and figures show.
    #[serde(default)]
    pub(super) algorithms: IndexMap<String, List<AlgorithmEntry>>,
    /// The labels that the paper's five categories compare.
    pub(super) categories: Option<CategoryLabels>,
    /// Chooses each label's configuration on training instances, and reports it on the others.
    pub(crate) tuning: Option<Tuning>,
    /// Result logs in the format of the paper's authors, to compare the outcomes with.
    #[serde(default)]
    pub(crate) logs: Vec<Log>,
    /// Tables, by file name.
    #[serde(default)]
    pub(crate) tables: IndexMap<String, Exhibit<TableKind>>,
    /// Figures, by file name.
    #[serde(default)]
    pub(crate) figures: IndexMap<String, Exhibit<FigureKind>>,
}

/// The part of a manifest that a published protocol has.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Core")]
pub(super) struct WrittenCore {
    /// Glob patterns for the names of its instances.
    pub(super) instances: List<Scalar>,
    /// A YAML file with its grid under `algorithms`, beside the manifest or in `data/published`.
    pub(super) algorithms: String,
}

/// What every label may spend on an instance. Its configurations share that equally.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "Budget")]
pub(super) enum WrittenBudget {
    /// A number of runs. A deterministic configuration takes one of them.
    Runs(NonZeroU32),
    /// A time such as `200ms`. The results then depend on the machine, and are marked as not reproducible.
    Time(Scalar),
}

/// Each label becomes its configuration with the fewest bins on the training instances together.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tuning {
    /// Glob patterns for the names of the training instances. All others are held out.
    pub(crate) train: List<Scalar>,
    /// What counts as a randomised configuration's result. By default, its mean.
    pub(crate) judge: Option<Judge>,
}

/// Files beside this one, or built in like `classes.yaml`, by the part to take from them.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Imports {
    /// Their `instances`, with their `sources`.
    #[serde(default)]
    pub(super) instances: List<String>,
    /// Their `algorithms`, with their `programs`, and their `categories` unless this one has its own.
    #[serde(default)]
    pub(super) algorithms: List<String>,
    /// `false` leaves out what they have beyond their `core`.
    pub(super) additions: Option<bool>,
    /// Glob patterns for the names of the instances to take. By default, all.
    #[serde(default)]
    pub(super) named: List<Scalar>,
}

/// A program that is given a `.vbp` file and prints a packing in Vectorpack's format, or that answers requests in JSON.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ProgramDefinition {
    /// The program and its arguments, run in the manifest's folder without a shell. `{instance}` is
    /// the file, by default last; `{output}` a file to answer in; and `{seed}` makes it randomised.
    /// Any other `{name}` is a parameter, whose values `algorithms` gives.
    pub(super) command: Vec<Scalar>,
    /// Whether it stays alive, and answers each line of JSON on its standard input with one on its standard output.
    #[serde(default)]
    pub(super) persistent: bool,
    /// Whether it makes several `runs`, each with a seed of its own.
    #[serde(default)]
    pub(super) randomised: bool,
    /// Glob patterns for further files that its results depend on, such as its data.
    #[serde(default)]
    pub(super) files: List<String>,
    /// How long a run may take, such as `500ms` or `2min`. By default, a minute.
    pub(super) timeout: Option<Scalar>,
}

/// One log file. Its rows name instances by their file's stem, so it also needs their dimensions.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Log {
    pub(crate) path: PathBuf,
    pub(crate) dimensions: usize,
}

pub(super) fn checked_runs(runs: NonZeroU32) -> Result<u64> {
    if runs.get() > MAX_RUNS {
        bail!("`runs` is above the limit of {}", thousands(MAX_RUNS));
    }
    Ok(runs.get().into())
}
