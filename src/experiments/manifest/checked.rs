//! Reading a manifest, and checking everything about it that needs no instance.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::algorithms::budget::{self, Budget};
use super::algorithms::configuration::Configuration;
use super::algorithms::program::Program;
use super::algorithms::{find_labels, grids};
use super::bundle::Bundle;
use super::core::{Core, CoreList, remove_additions};
use super::exhibits::kinds::{FigureKind, TableKind};
use super::exhibits::{Exhibit, Provisions};
use super::imports::{self, GatheredParts, ImportedPart};
use super::instances::ListedSet;
use super::instances::classes::{self, Class};
use super::instances::source::Source;
use super::written::{WrittenManifest, checked_runs};
use crate::error::Result;
use crate::experiments::files::project::{EXPERIMENTS, Project, STUDIES};
use crate::experiments::outcomes::{ConfigurationFacts, Protocol, Record, seed_of};
use crate::formats::syntax::yaml::Place;
use crate::wording::thousands;

const MAX_SEEDS: u32 = 10_000;

/// A manifest whose imports are resolved and whose values are known to be possible.
#[derive(Debug)]
pub(crate) struct Manifest {
    /// The file's name without its extension.
    pub(crate) name: String,
    pub(crate) bundle: Bundle,
    pub(crate) place: Place,
    /// The keys as they are written, without those that have been moved into the fields below.
    pub(crate) written: WrittenManifest,
    seed: u64,
    /// Whether the seed came from the command line, in place of the one that is written.
    pub(crate) is_seed_given: bool,
    /// The folders where relative paths start. A built-in manifest has none.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) sources: IndexMap<String, (Source, Place)>,
    pub(crate) sets: Vec<ListedSet>,
    pub(crate) classes: Vec<Class>,
    /// What is to be run. The protocol describes the same configurations, in the same order.
    pub(crate) configurations: Vec<Configuration>,
    pub(crate) protocol: Protocol,
    pub(crate) core: Option<Core>,
    pub(crate) budget: Option<Budget>,
    /// The text of each file that a table's `published` names.
    pub(crate) published: HashMap<String, String>,
}

impl Manifest {
    /// Reads a manifest from a file. What it imports may also come from the project.
    pub(crate) fn read(path: &Path, project: &Project) -> Result<Self> {
        Self::of_bundle(Bundle::on_disk(path)?, project)
    }

    /// The manifests that lie directly in the project's `experiments/`, by file name.
    pub(crate) fn of_paper(project: &Project) -> Result<Vec<Self>> {
        Self::all_in(EXPERIMENTS, project)
    }

    pub(crate) fn studies(project: &Project) -> Result<Vec<Self>> {
        Self::all_in(STUDIES, project)
    }

    pub(crate) fn is_study(&self) -> bool {
        self.bundle.root.parent().is_some_and(|folder| folder.ends_with(STUDIES))
    }

    fn all_in(folder: &str, project: &Project) -> Result<Vec<Self>> {
        let names = project
            .file_names(folder)
            .into_iter()
            .filter(|name| name.ends_with(".yaml") || name.ends_with(".yml"));
        let bundles = names.map(|name| Bundle::of_project(&Path::new(folder).join(name), project));
        bundles.map(|bundle| Self::of_bundle(bundle?, project)).collect()
    }

    pub(crate) fn of_bundle(mut bundle: Bundle, project: &Project) -> Result<Self> {
        let path = bundle.root.clone();
        let (mut written, place) = imports::parse(bundle.text(), &path)?;
        let seed = checked_seed(written.seed, &written, &place)?;

        // Collect the instances and the algorithms from the imports and from the manifest itself.
        let mut parts = GatheredParts::default();
        for part in [ImportedPart::Instances, ImportedPart::Algorithms] {
            parts.gather(part, &mut written, &path, &place, &mut bundle, project)?;
        }
        let classes = classes::of(&parts.sets, written.seeds.get() as usize, &place.at("instances"))?;
        let budget = Budget::of(&written, &place)?;
        let (configurations, protocol) = protocol(&parts, &written, budget, &place)?;
        let core = written
            .core
            .as_ref()
            .map(|core| CoreList::read(core, &path, &place.at("core"), &mut bundle, project));
        let core = core.transpose()?.map(|list| list.within(&protocol));

        let published = published_tables(&written, &place, &mut bundle, project)?;
        check_exhibits(&written, &protocol, &place)?;
        Ok(Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            folders: if bundle.is_on_disk { parts.folders } else { Vec::new() },
            bundle,
            place,
            written,
            seed,
            is_seed_given: false,
            sources: parts.sources,
            sets: parts.sets,
            classes,
            configurations,
            protocol,
            core,
            budget,
            published,
        })
    }

    /// The same experiment with another first seed, if one is given.
    pub(crate) fn with_seed(self, given: Option<u64>) -> Result<Self> {
        let seed = checked_seed(given.or(Some(self.seed)), &self.written, &self.place)?;
        Ok(Self { seed, is_seed_given: given.is_some(), ..self })
    }

    pub(crate) fn title(&self) -> &str {
        self.written.title.as_deref().unwrap_or(&self.name)
    }

    pub(crate) fn seeds(&self) -> RangeInclusive<u64> {
        self.seed..=self.seed + (u64::from(self.written.seeds.get()) - 1)
    }

    pub(crate) fn programs(&self) -> impl Iterator<Item = &Program> {
        self.configurations.iter().filter_map(|configuration| configuration.method.program())
    }

    /// Whether running it again gives the same outcomes, as it does unless some run goes by the clock.
    pub(crate) fn is_reproducible(&self) -> bool {
        self.configurations.iter().all(|configuration| configuration.time_limit.is_none())
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.written.timed
            || matches!(self.budget, Some(Budget::Time(_)))
            || self.written.tables.values().any(|table| table.kind == TableKind::Times)
            || self
                .written
                .figures
                .values()
                .any(|it| matches!(it.kind, FigureKind::Time | FigureKind::Scaling))
    }

    /// All that it says about its instances: their sets, sources and references, each in a canonical form.
    pub(crate) fn instance_definitions(&self) -> impl Iterator<Item = String> {
        let sets = self.sets.iter().map(|set| set.place.canonical_text() + &set.filter.canonical_text());
        let sources = self.sources.values().map(|(_, place)| place.canonical_text());
        sets.chain(sources).chain([self.place.at("references").canonical_text()])
    }

    /// The protocol without its additions. That is all of it if the manifest names no `core`.
    pub(crate) fn core_protocol(&self) -> &Protocol {
        self.core.as_ref().map_or(&self.protocol, |core| &core.protocol)
    }

    /// Whether an instance, named as in the outcomes, is no addition.
    pub(crate) fn is_in_core(&self, instance: &str) -> bool {
        self.core.as_ref().is_none_or(|core| core.instances.passes(self.without_seed(instance)))
    }

    /// An instance's name without the folder that it has under one of several seeds.
    pub(crate) fn without_seed<'a>(&self, instance: &'a str) -> &'a str {
        match self.written.seeds.get() {
            1 => instance,
            _ => instance[seed_of(instance).len()..].trim_start_matches('/'),
        }
    }

    /// Whether a table is made from other people's files, and so is kept beside the outcomes for reports that lack them.
    pub(crate) fn stores(&self, table: &Exhibit<TableKind>) -> bool {
        table.needs_logs() || (table.kind == TableKind::Demands && !self.written.logs.is_empty())
    }
}

/// The first seed, after checking the keys `seed` and `seeds`.
fn checked_seed(seed: Option<u64>, written: &WrittenManifest, place: &Place) -> Result<u64> {
    let seed = seed.ok_or_else(|| place.error("the key `seed` is missing; add one such as `seed: 1`"))?;
    if written.seeds.get() > MAX_SEEDS {
        return Err(place
            .at("seeds")
            .error(format!("`seeds` is above the limit of {}", thousands(MAX_SEEDS))));
    }
    if seed.checked_add(u64::from(written.seeds.get()) - 1).is_none() {
        let cause = format!("the last of the `seeds` would be above {}; choose a lower `seed`", u64::MAX);
        return Err(place.at("seed").error(cause));
    }
    Ok(seed)
}

/// The configurations to run, and their description for the outcomes.
fn protocol(
    parts: &GatheredParts,
    written: &WrittenManifest,
    budget: Option<Budget>,
    place: &Place,
) -> Result<(Vec<Configuration>, Protocol)> {
    let runs = place.at("runs").check(checked_runs(written.runs))?;
    let mut labels = grids::expand(&parts.labels, &parts.programs, &place.at("algorithms"))?;
    for label in &mut labels {
        if let Some(specs) = parts.core_specs.get(&label.name) {
            remove_additions(&mut label.members, specs, |member| member.method.spec().to_owned());
        }
    }
    let (mut configurations, labels) = budget::allot(&labels, runs, budget, written.tuning.is_some())?;
    let facts = configurations.iter().map(|configuration| ConfigurationFacts {
        spec: configuration.spec().to_owned(),
        is_randomised: configuration.is_randomised(),
        runs: configuration.runs,
    });
    let mut protocol = Protocol::new(facts.collect(), labels, written.record);

    // The keys `categories` and `run_once` name labels, which can be looked up only now.
    protocol.groups =
        parts.categories.as_ref().map(|(labels, place)| labels.resolve(&protocol, place)).transpose()?;
    if protocol.record != Record::All && protocol.groups.is_none() {
        return Err(place.at("record").error("this `record` needs the manifest's `categories`"));
    }
    for label in find_labels(&protocol, &written.run_once, &place.at("run_once"))? {
        for &position in &protocol.labels[label].configurations {
            (protocol.configurations[position].runs, configurations[position].runs) = (1, 1);
        }
    }
    Ok((configurations, protocol))
}

/// The text of each file that the key `published` of a table or a figure names.
fn published_tables(
    written: &WrittenManifest,
    place: &Place,
    bundle: &mut Bundle,
    project: &Project,
) -> Result<HashMap<String, String>> {
    let of_tables = written.tables.iter().map(|(name, table)| ("tables", name, &table.published));
    let of_figures = written.figures.iter().map(|(name, figure)| ("figures", name, &figure.published));
    let mut texts: HashMap<String, String> = HashMap::new();
    for (list, name, file) in of_tables.chain(of_figures) {
        if let Some(file) = file {
            texts.insert(
                file.clone(),
                place.at(list).at(name).at("published").check(bundle.published(file, project))?,
            );
        }
    }
    Ok(texts)
}

fn check_exhibits(written: &WrittenManifest, protocol: &Protocol, place: &Place) -> Result<()> {
    let (has_logs, has_tuning) = (!written.logs.is_empty(), written.tuning.is_some());
    if has_tuning && (has_logs || written.record != Record::All) {
        return Err(place
            .at("tuning")
            .error("`tuning` needs `record: all`, and cannot be combined with `logs`"));
    }

    let has_core = written.core.is_some();
    if has_core && (has_tuning || written.record != Record::All) {
        return Err(place
            .at("core")
            .error("`core` needs `record: all`, and cannot be combined with `tuning`"));
    }

    let style = &written.style;
    style.check_text(written.note.as_deref(), &place.at("note"))?;
    let provisions =
        Provisions { protocol, has_logs, has_tuning, has_core, seeds: written.seeds.get(), style };
    for (name, table) in &written.tables {
        table.check(name, &table.kind.requirements(), &provisions, &place.at("tables").at(name))?;
    }
    for (name, figure) in &written.figures {
        figure.check(name, &figure.kind.requirements(), &provisions, &place.at("figures").at(name))?;
    }
    Ok(())
}
