//! The plan: every instance and configuration that a manifest asks for.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use super::configuration::Configuration;
use super::data::{Roots, matcher};
use super::manifest::{Files, InstanceSet, Manifest, Place};
use super::{BUILD, fingerprint};
use crate::error::Result;
use crate::generate::Generator;
use crate::wording::{counted, quoted, thousands};
use crate::{Error, Instance, formats};

/// Instances times configurations.
const MAX_JOBS: usize = 20_000_000;

pub(crate) struct Plan<'a> {
    pub(crate) manifest: &'a Manifest,
    /// By name.
    pub(crate) instances: Vec<PlannedInstance>,
    /// By spec, each with what identifies it in the journal.
    pub(crate) configurations: Vec<(&'a Configuration, String)>,
    /// What the readers of the files recognised or assumed.
    pub(crate) notes: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct PlannedInstance {
    pub(crate) name: String,
    pub(crate) class: String,
    pub(crate) seed: u64,
    pub(crate) optimum: Option<u64>,
    pub(crate) best_known: Option<u64>,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    Generated(Arc<Generator>),
    /// Files are read up front, so that a bad one stops the experiment before it starts.
    Read(Arc<Instance>),
}

/// The instances found so far.
struct Collection<'a> {
    manifest: &'a Manifest,
    instances: Vec<PlannedInstance>,
    names: HashSet<String>,
    notes: Vec<String>,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(manifest: &'a Manifest, roots: &Roots) -> Result<Self> {
        let mut collection =
            Collection { manifest, instances: Vec::new(), names: HashSet::new(), notes: Vec::new() };
        for class in &manifest.classes {
            for (dimensions, items) in class.sizes() {
                let generator = Arc::new(class.generator(dimensions, items)?);
                for example in 1..=class.examples {
                    let name = class.instance_name(dimensions, items, example);
                    collection.add(
                        name,
                        &class.name,
                        generator.optimum(),
                        Origin::Generated(generator.clone()),
                        &class.place,
                    )?;
                }
            }
        }
        for (set, place) in &manifest.sets {
            if let InstanceSet::Files(files) = set {
                collection.read(files, roots, &place.at("files"))?;
            }
        }
        let Collection { mut instances, notes, .. } = collection;
        for (position, reference) in manifest.definition.references.iter().enumerate() {
            manifest.place.at("references").at(position).check(reference.apply(&mut instances, roots))?;
        }
        if manifest.seeds().count() > 1 {
            let under = |seed: u64| {
                instances.iter().map(move |it| PlannedInstance {
                    name: format!("seed{seed}/{}", it.name),
                    seed,
                    ..it.clone()
                })
            };
            instances = manifest.seeds().flat_map(under).collect();
        }
        instances.sort_by(|a, b| a.name.cmp(&b.name));

        let mut configurations: Vec<(&Configuration, String)> = Vec::new();
        for configuration in &manifest.grid.configurations {
            configurations.push(match configuration {
                Configuration::Own(algorithm) => (configuration, algorithm.to_string()),
                Configuration::External(program) => {
                    let fingerprint = manifest.place.at("programs").check(program.fingerprint())?;
                    (configuration, format!("{} {fingerprint}", program.spec))
                }
            });
        }
        configurations.sort_by(|a, b| a.1.cmp(&b.1));
        Ok(Self { manifest, instances, configurations, notes })
    }

    /// A job is all runs of one configuration on one instance.
    pub(crate) fn jobs(&self) -> usize {
        self.instances.len() * self.configurations.len()
    }

    pub(crate) fn total_runs(&self) -> u64 {
        self.configurations.iter().map(|(configuration, _)| self.manifest.runs_of(configuration)).sum::<u64>()
            * self.instances.len() as u64
    }

    /// A hash of everything that the outcomes depend on. Comments, order and exhibits are not.
    pub(crate) fn fingerprint(&self) -> String {
        let definition = &self.manifest.definition;
        let settings = format!("{BUILD} {} {:?}", definition.bound_effort, definition.record);
        let instances = self.instances.iter().map(|instance| {
            let content = match &instance.origin {
                Origin::Generated(generator) => format!("{generator:?}"),
                Origin::Read(instance) => format!("{:?}", instance.digest()),
            };
            format!(
                "{:?}",
                (
                    &instance.name,
                    &instance.class,
                    instance.seed,
                    instance.optimum,
                    instance.best_known,
                    content
                )
            )
        });
        fingerprint(
            [settings]
                .into_iter()
                .chain(
                    self.configurations
                        .iter()
                        .map(|(it, identity)| format!("{identity} {}", self.manifest.runs_of(it))),
                )
                .chain(instances),
        )
    }
}

impl Collection<'_> {
    fn add(
        &mut self,
        name: String,
        class: &str,
        optimum: Option<usize>,
        origin: Origin,
        place: &Place,
    ) -> Result<()> {
        if !self.names.insert(name.clone()) {
            return Err(place.error(format!("the instance {} is listed twice", quoted(&name))));
        }
        let (class, seed, optimum) =
            (class.to_owned(), *self.manifest.seeds().start(), optimum.map(|optimum| optimum as u64));
        self.instances.push(PlannedInstance { name, class, seed, optimum, best_known: None, origin });
        let jobs_per_instance =
            self.manifest.grid.configurations.len() * self.manifest.definition.seeds.get() as usize;
        if self.instances.len() * jobs_per_instance > MAX_JOBS {
            return Err(place
                .error(format!("instances × configurations is above the limit of {}", thousands(MAX_JOBS))));
        }
        Ok(())
    }

    fn read(&mut self, files: &Files, roots: &Roots, place: &Place) -> Result<()> {
        let options = files.read_options(place)?;
        let except = place
            .at("except")
            .check(files.except.iter().map(|pattern| matcher(pattern, true)).collect::<Result<Vec<_>>>())?;
        let mut unreadable: Vec<Error> = Vec::new();
        for (position, pattern) in files.paths.iter().enumerate() {
            let place = place.at("paths").at(position);
            let mut found = place.check(roots.glob(&files.folder, pattern))?;
            found.retain(|(_, relative)| !except.iter().any(|pattern| pattern.is_match(relative)));
            if found.is_empty() {
                return Err(place.error(format!("`except` leaves no file of {}", quoted(pattern))));
            }
            for (path, relative) in found {
                let stem = Path::new(&relative).with_extension("").to_string_lossy().into_owned();
                let workloads = match formats::read_all(&path, &options) {
                    Err(cause) if unreadable.len() < files.invalid => {
                        unreadable.push(cause);
                        continue;
                    }
                    result => result?,
                };
                for workload in workloads {
                    self.notes
                        .extend(workload.notes().iter().map(|note| format!("{}: {note}", path.display())));
                    let name =
                        workload.name().map_or_else(|| stem.clone(), |inner| format!("{stem}/{inner}"));
                    let class = files.class.as_deref().unwrap_or_else(|| class_of(&name)).to_owned();
                    self.add(
                        name,
                        &class,
                        workload.planted_optimum(),
                        Origin::Read(Arc::new(workload.into_instance())),
                        &place,
                    )?;
                }
            }
        }
        if unreadable.len() < files.invalid {
            return Err(place.at("invalid").error(format!(
                "expected {}, found {}",
                counted(files.invalid, "invalid file"),
                unreadable.len()
            )));
        }
        self.notes.extend(
            unreadable.first().map(|first| {
                format!("left out {}, such as {first}", counted(unreadable.len(), "invalid file"))
            }),
        );
        Ok(())
    }
}

impl PlannedInstance {
    pub(crate) fn load(&self) -> Result<Cow<'_, Instance>> {
        match &self.origin {
            Origin::Generated(generator) => {
                let own_name = self.name.strip_prefix(&format!("seed{}/", self.seed)).unwrap_or(&self.name);
                generator
                    .generate(self.seed, own_name)
                    .map(Cow::Owned)
                    .map_err(|error| error.in_file(&self.name))
            }
            Origin::Read(instance) => Ok(Cow::Borrowed(instance)),
        }
    }
}

/// An instance's name without its folders.
pub(crate) fn short_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// The class that an instance's name suggests.
pub(super) fn class_of(name: &str) -> &str {
    short_name(name).split('_').next().unwrap_or_default()
}

/// The `seed7` in the name of an instance of an experiment with several seeds; else nothing.
pub(crate) fn seed_of(name: &str) -> &str {
    let folder = name.split_once('/').map_or("", |(folder, _)| folder);
    if folder.strip_prefix("seed").is_some_and(|seed| seed.parse::<u64>().is_ok()) { folder } else { "" }
}
