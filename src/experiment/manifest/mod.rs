//! Manifests: the YAML files that define experiments. `docs/manifests.md` is their reference.

mod algorithms;
mod exhibits;
mod files;
mod instances;
mod values;
mod yaml;

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Deserialize;

pub(crate) use algorithms::{Categories, Grid};
pub(crate) use exhibits::{Exhibit, Facet, FigureKind, Results, TableKind};
pub(crate) use instances::{Class, InstanceSet};
use values::List;
pub(crate) use yaml::Place;

use super::data::Source;
use crate::error::Result;
use crate::formats::text;
use crate::wording::thousands;
use crate::{Algorithm, builtin};

const VERSION: u32 = 1;
const MAX_RUNS: u32 = 10_000_000;

/// A manifest as written.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a manifest: a map with `seed`, `instances` and `algorithms`")]
pub(crate) struct Definition {
    /// The format's version. A manifest without one is of version 1.
    version: Option<u32>,
    /// The heading of the experiment's page. By default, the file's name.
    title: Option<String>,
    /// Plain text under the heading.
    #[serde(default)]
    pub(crate) description: String,
    /// Keys every generated instance and every randomised run.
    pub(crate) seed: u64,
    /// Runs of each randomised configuration on each instance.
    #[serde(default = "one")]
    pub(crate) runs: NonZeroU32,
    /// Git repositories that hold the files, by their folder under the data folder.
    #[serde(default)]
    pub(crate) sources: IndexMap<String, Source>,
    /// The sets of instances.
    #[serde(with = "yaml::one_key_maps")]
    pub(crate) instances: Vec<InstanceSet>,
    /// The algorithms and their parameter grids, under the labels that tables and figures show.
    algorithms: IndexMap<String, List<algorithms::Entry>>,
    /// The labels that the paper's five categories compare.
    categories: Option<algorithms::CategoryLabels>,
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

/// One log file. Its rows name instances by their file's stem, so it also needs their dimensions.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Log {
    pub(crate) path: PathBuf,
    pub(crate) dimensions: usize,
}

fn one() -> NonZeroU32 {
    NonZeroU32::MIN
}

/// A manifest whose values are known to be possible.
#[derive(Debug)]
pub(crate) struct Manifest {
    /// The file's name without its extension.
    pub(crate) name: String,
    /// Where relative paths start; none for a built-in manifest.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) place: Place,
    pub(crate) definition: Definition,
    pub(crate) classes: Vec<Class>,
    pub(crate) grid: Grid,
    pub(crate) categories: Option<Categories>,
}

impl Manifest {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Self::parse(&text::read_bytes_up_to(path, yaml::MAX_BYTES)?, path, Some(folder.to_owned()))
    }

    /// The manifests that were in `experiments/` when the program was built, by file name.
    pub(crate) fn builtin() -> Result<Vec<Self>> {
        let is_yaml =
            |path: &Path| path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml");
        let mut files: Vec<&include_dir::File<'_>> =
            builtin::EXPERIMENTS.files().filter(|file| is_yaml(file.path())).collect();
        files.sort_by_key(|file| file.path());
        files
            .iter()
            .map(|file| Self::parse(file.contents(), &Path::new("experiments").join(file.path()), None))
            .collect()
    }

    fn parse(bytes: &[u8], path: &Path, folder: Option<PathBuf>) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<u32>,
        }
        // A later version may have keys that this one would call unknown.
        if let Ok((Versioned { version: Some(version) }, place)) = yaml::parse(bytes, path)
            && version != VERSION
        {
            return Err(place
                .at("version")
                .error(format!("version {version} is unknown; expected {VERSION}")));
        }
        let (definition, place): (Definition, Place) = yaml::parse(bytes, path)?;
        debug_assert!(definition.version.is_none_or(|version| version == VERSION));
        if definition.runs.get() > MAX_RUNS {
            return Err(place
                .at("runs")
                .error(format!("`runs` is above the limit of {}", thousands(MAX_RUNS))));
        }
        for (folder, source) in &definition.sources {
            place.at("sources").at(folder).check(source.check(folder))?;
        }
        let classes = instances::classes(&definition.instances, &place.at("instances"))?;
        let grid = Grid::new(&definition.algorithms, &place.at("algorithms"))?;
        let categories =
            definition.categories.as_ref().map(|labels| labels.resolve(&grid, &place.at("categories")));
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let manifest =
            Self { name, folder, categories: categories.transpose()?, place, definition, classes, grid };
        exhibits::check(&manifest)?;
        Ok(manifest)
    }

    pub(crate) fn runs_of(&self, algorithm: &Algorithm) -> u64 {
        if algorithm.is_randomised() { self.definition.runs.get().into() } else { 1 }
    }

    pub(crate) fn title(&self) -> &str {
        self.definition.title.as_deref().unwrap_or(&self.name)
    }
}
