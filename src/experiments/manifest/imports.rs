//! Gathers the parts of a manifest from itself and from the manifests that it imports.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use serde::Deserialize;

use super::algorithms::program::Program;
use super::algorithms::{AlgorithmEntry, CategoryLabels};
use super::bundle::Bundle;
use super::core::CoreList;
use super::instances::ListedSet;
use super::instances::name_filter::NameFilter;
use super::instances::source::Source;
use super::written::WrittenManifest;
use super::yaml;
use crate::error::Result;
use crate::experiments::files::output::folder_of;
use crate::experiments::files::project::Project;
use crate::formats::List;
use crate::formats::syntax::yaml::Place;

const VERSION: u32 = 1;
/// This also ends a circle of imports.
const MAX_IMPORTS: usize = 32;

/// Each part with the place where it is written.
#[derive(Default)]
pub(super) struct GatheredParts {
    pub(super) sets: Vec<ListedSet>,
    pub(super) sources: IndexMap<String, (Source, Place)>,
    pub(super) labels: IndexMap<String, (List<AlgorithmEntry>, Place)>,
    /// For a label that was imported without its additions, the specs of its core.
    pub(super) core_specs: IndexMap<String, Vec<String>>,
    pub(super) programs: IndexMap<String, Program>,
    pub(super) categories: Option<(CategoryLabels, Place)>,
    /// The folders of the manifests whose instances were taken, the importing one first.
    pub(super) folders: Vec<PathBuf>,
    imports: usize,
}

#[derive(Clone, Copy)]
pub(super) enum ImportedPart {
    Instances,
    Algorithms,
}

pub(super) fn parse(text: &str, path: &Path) -> Result<(WrittenManifest, Place)> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }
    let parsed: Result<(WrittenManifest, Place)> = yaml::parse(text, path);
    // A later version may have keys that this one calls unknown.
    let version = match &parsed {
        Ok((written, place)) => written.version.map(|version| (version, place.clone())),
        Err(_) => {
            yaml::parse(text, path).ok().and_then(|(Versioned { version }, place)| Some((version?, place)))
        }
    };
    match version.filter(|&(version, _)| version != VERSION) {
        Some((version, place)) => {
            Err(place.at("version").error(format!("version {version} is unknown; expected {VERSION}")))
        }
        None => parsed,
    }
}

impl GatheredParts {
    /// Moves one part out of a manifest, after that of its imports.
    pub(super) fn gather(
        &mut self,
        part: ImportedPart,
        written: &mut WrittenManifest,
        path: &Path,
        place: &Place,
        bundle: &mut Bundle,
        project: &Project,
    ) -> Result<()> {
        let folder = folder_of(path);
        let (key, imports) = match part {
            ImportedPart::Instances => ("instances", &written.import.instances),
            ImportedPart::Algorithms => ("algorithms", &written.import.algorithms),
        };
        if matches!(part, ImportedPart::Instances) && !self.folders.iter().any(|known| known == folder) {
            self.folders.push(folder.to_owned());
        }

        let named = NameFilter::new(&written.import.named, &place.at("import").at("named"))?;

        // The imports come first, so that what this manifest says itself can replace them.
        for (position, name) in imports.iter().enumerate() {
            let place = place.at("import").at(key).at(position);
            self.imports += 1;
            if self.imports > MAX_IMPORTS {
                return Err(place
                    .error(format!("more than {MAX_IMPORTS} imports; do the manifests import each other?")));
            }
            let (path, text) = place.check(bundle.import(path, name, project))?;
            let (mut imported, place) = parse(&text, &path)?;
            let core = imported.core.as_ref().filter(|_| written.import.additions == Some(false));
            let core = core
                .map(|core| CoreList::read(core, &path, &place.at("core"), bundle, project))
                .transpose()?;

            let mut parts = Self { imports: self.imports, ..Self::default() };
            parts.gather(part, &mut imported, &path, &place, bundle, project)?;
            parts.sets.iter_mut().for_each(|set| set.filter.narrow(&named));
            if let Some(core) = core {
                parts.leave_out_additions(&core);
            }
            self.absorb(parts);
        }

        match part {
            ImportedPart::Instances => self.take_instances(written, place, folder),
            ImportedPart::Algorithms => self.take_algorithms(written, place, folder),
        }
    }

    fn leave_out_additions(&mut self, core: &CoreList) {
        self.sets.iter_mut().for_each(|set| set.filter.narrow(&core.instances));
        if let Some((categories, _)) = &mut self.categories {
            // A name that is no label at all stays, to be reported as the slip that it is.
            categories.retain(|label| core.labels.contains_key(label) || !self.labels.contains_key(label));
        }
        self.labels.retain(|label, _| core.labels.contains_key(label));
        self.core_specs.extend(core.labels.clone());
    }

    /// Adds the parts of an import after those that are here.
    fn absorb(&mut self, imported: Self) {
        self.sets.extend(imported.sets);
        self.sources.extend(imported.sources);
        self.core_specs.retain(|label, _| !imported.labels.contains_key(label));
        self.core_specs
            .extend(imported.core_specs.into_iter().filter(|(label, _)| imported.labels.contains_key(label)));
        self.labels.extend(imported.labels);
        self.programs.extend(imported.programs);
        self.categories = imported.categories.or(self.categories.take());
        for folder in imported.folders {
            if !self.folders.contains(&folder) {
                self.folders.push(folder);
            }
        }
        self.imports = imported.imports;
    }

    fn take_instances(&mut self, written: &mut WrittenManifest, place: &Place, folder: &Path) -> Result<()> {
        self.sets.extend(written.instances.drain(..).enumerate().map(|(at, set)| ListedSet {
            set,
            place: place.at("instances").at(at),
            filter: NameFilter::default(),
        }));
        for (name, source) in written.sources.drain(..) {
            let place = place.at("sources").at(&name);
            place.check(source.check(&name))?;
            self.sources.insert(name, (Source { manifests_folder: folder.to_owned(), ..source }, place));
        }
        Ok(())
    }

    fn take_algorithms(&mut self, written: &mut WrittenManifest, place: &Place, folder: &Path) -> Result<()> {
        for (name, definition) in written.programs.drain(..) {
            let program = Program::new(&name, definition, folder, place.at("programs").at(&name))?;
            self.programs.insert(name, program);
        }

        // A label that is given again replaces the imported one.
        for (label, entries) in written.algorithms.drain(..) {
            let place = place.at("algorithms").at(&label);
            self.core_specs.shift_remove(&label);
            self.labels.insert(label, (entries, place));
        }

        self.categories = written
            .categories
            .take()
            .map(|labels| (labels, place.at("categories")))
            .or(self.categories.take());
        Ok(())
    }
}
