//! The plan: every instance and configuration that a manifest asks for.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::Path;

use super::data::{Roots, matcher};
use super::manifest::{InstanceSet, Manifest, Place};
use crate::error::Result;
use crate::generate::Generator;
use crate::wording::{quoted, thousands};
use crate::{Algorithm, Instance, formats};

/// Instances times configurations.
const MAX_JOBS: usize = 20_000_000;

pub(crate) struct Plan<'a> {
    pub(crate) seed: u64,
    manifest: &'a Manifest,
    /// By name.
    pub(crate) instances: Vec<PlannedInstance>,
    pub(crate) configurations: &'a [Algorithm],
    /// What the readers of the files recognised or assumed.
    pub(crate) notes: Vec<String>,
}

pub(crate) struct PlannedInstance {
    pub(crate) name: String,
    pub(crate) class: String,
    pub(crate) optimum: Option<usize>,
    origin: Origin,
}

enum Origin {
    Generated(Generator),
    /// Files are read up front, so that a bad one stops the experiment before it starts.
    Read(Instance),
}

impl<'a> Plan<'a> {
    pub(crate) fn new(manifest: &'a Manifest, roots: &Roots) -> Result<Self> {
        let definition = &manifest.definition;
        let mut plan = Self {
            seed: definition.seed,
            manifest,
            instances: Vec::new(),
            configurations: &manifest.grid.configurations,
            notes: Vec::new(),
        };
        let mut names: HashSet<String> = HashSet::new();
        for class in &manifest.classes {
            for (dimensions, items) in class.sizes() {
                let generator = class.generator(dimensions, items)?;
                for example in 1..=class.examples {
                    let (name, optimum) =
                        (class.instance_name(dimensions, items, example), generator.optimum());
                    let origin = Origin::Generated(generator.clone());
                    plan.add(
                        PlannedInstance { name, class: class.name.clone(), optimum, origin },
                        &mut names,
                        &class.place,
                    )?;
                }
            }
        }
        for (position, set) in definition.instances.iter().enumerate() {
            let InstanceSet::Files(files) = set else { continue };
            let place = manifest.place.at("instances").at(position).at("files");
            let options = files.read_options(&place)?;
            let except = place
                .at("except")
                .check(files.except.iter().map(|it| matcher(it, true)).collect::<Result<Vec<_>>>())?;
            for (position, pattern) in files.paths.iter().enumerate() {
                let place = place.at("paths").at(position);
                let mut found = place.check(roots.glob(&files.folder, pattern))?;
                found.retain(|(_, relative)| !except.iter().any(|pattern| pattern.is_match(relative)));
                if found.is_empty() {
                    return Err(place.error(format!("`except` leaves no file of {}", quoted(pattern))));
                }
                for (path, relative) in found {
                    for workload in formats::read_all(&path, &options)? {
                        plan.notes.extend(
                            workload.notes().iter().map(|note| format!("{}: {note}", path.display())),
                        );
                        plan.add(
                            PlannedInstance::of_file(&relative, workload, files.class.as_deref()),
                            &mut names,
                            &place,
                        )?;
                    }
                }
            }
        }
        plan.instances.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(plan)
    }

    fn add(&mut self, instance: PlannedInstance, names: &mut HashSet<String>, place: &Place) -> Result<()> {
        if !names.insert(instance.name.clone()) {
            return Err(place.error(format!("the instance {} is listed twice", quoted(&instance.name))));
        }
        self.instances.push(instance);
        if self.jobs() > MAX_JOBS {
            return Err(place
                .error(format!("instances × configurations is above the limit of {}", thousands(MAX_JOBS))));
        }
        Ok(())
    }

    /// A job is all runs of one configuration on one instance.
    pub(crate) fn jobs(&self) -> usize {
        self.instances.len() * self.configurations.len()
    }

    pub(crate) fn runs_of(&self, algorithm: &Algorithm) -> u64 {
        self.manifest.runs_of(algorithm)
    }

    pub(crate) fn total_runs(&self) -> u64 {
        self.configurations.iter().map(|algorithm| self.runs_of(algorithm)).sum::<u64>()
            * self.instances.len() as u64
    }
}

impl PlannedInstance {
    fn of_file(relative_path: &str, workload: formats::Workload, class: Option<&str>) -> Self {
        let stem = Path::new(relative_path).with_extension("").to_string_lossy().into_owned();
        let name = workload.name().map_or_else(|| stem.clone(), |inner| format!("{stem}/{inner}"));
        let class = class.or_else(|| short_name(&name).split('_').next()).unwrap_or_default().to_owned();
        Self {
            name,
            class,
            optimum: workload.planted_optimum(),
            origin: Origin::Read(workload.into_instance()),
        }
    }

    pub(crate) fn load(&self, seed: u64) -> Result<Cow<'_, Instance>> {
        match &self.origin {
            Origin::Generated(generator) => generator.generate(seed, &self.name).map(Cow::Owned),
            Origin::Read(instance) => Ok(Cow::Borrowed(instance)),
        }
    }
}

/// An instance's name without its folders.
pub(crate) fn short_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
