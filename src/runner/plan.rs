//! The plan: every instance and configuration that a manifest asks for.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::data::Roots;
use super::{external, references};
use crate::error::Result;
use crate::fingerprint::fingerprint;
use crate::formats::Workload;
use crate::formats::interchange::fits_other_programs;
use crate::formats::yaml::Place;
use crate::generate::Generator;
use crate::manifest::{Configuration, InstanceFiles, InstanceSet, MAX_INSTANCES, Manifest, Method, Sampling};
use crate::outcomes::{InstanceFacts, class_of};
use crate::wording::{counted, quoted, thousands};
use crate::{Error, Instance, formats};

/// Instances times configurations.
const MAX_JOBS: usize = 20_000_000;

pub(crate) struct Plan<'a> {
    pub(crate) manifest: &'a Manifest,
    /// The instances, sorted by name.
    pub(crate) instances: Vec<PlannedInstance>,
    /// The configurations, sorted by spec, each with what identifies it in the journal.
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
    supply: Supply,
}

#[derive(Clone)]
enum Supply {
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
        let mut plan = Self::of_instances(manifest, roots)?;
        for configuration in &manifest.configurations {
            plan.configurations.push(match &configuration.method {
                Method::Own(_) => (configuration, configuration.spec().to_owned()),
                Method::External(program) => {
                    let fingerprint = manifest.place.at("programs").check(external::identity(program))?;
                    (configuration, format!("{} {fingerprint}", configuration.spec()))
                }
            });
        }
        plan.configurations.sort_by(|a, b| a.1.cmp(&b.1));
        plan.notes.extend(plan.warning_for_programs()?);
        Ok(plan)
    }

    /// A plan without configurations, which therefore needs no external program to be installed.
    pub(crate) fn of_instances(manifest: &'a Manifest, roots: &Roots) -> Result<Self> {
        let mut collection =
            Collection { manifest, instances: Vec::new(), names: HashSet::new(), notes: Vec::new() };

        // Generated instances are only named here; each is drawn when its turn comes.
        for class in &manifest.classes {
            for (dimensions, items) in class.sizes() {
                let generator = Arc::new(class.generator(dimensions, items)?);
                for example in 1..=class.examples {
                    let name = class.instance_name(dimensions, items, example);
                    collection.add(
                        name,
                        &class.name,
                        generator.optimum(),
                        Supply::Generated(generator.clone()),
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

        // A published optimum takes the place of a planted one.
        let Collection { mut instances, notes, .. } = collection;
        let published = references::published(manifest, instances.iter().map(|it| it.name.as_str()), roots)?;
        for (instance, [optimum, best_known]) in instances.iter_mut().zip(published) {
            (instance.optimum, instance.best_known) = (optimum.or(instance.optimum), best_known);
        }

        // With several seeds, each has its own copy of every instance.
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
        Ok(Self { manifest, instances, configurations: Vec::new(), notes })
    }

    /// Says if external programs will get numbers that they may misread.
    fn warning_for_programs(&self) -> Result<Option<String>> {
        if self.manifest.programs().next().is_none() {
            return Ok(None);
        }
        for planned in self.instances.iter().filter(|it| !fits_other_programs(it.largest_capacity())) {
            let reduced = Workload::from(planned.load()?.into_owned()).for_other_programs(false)?;
            if let Some(note) = reduced.warning {
                return Ok(Some(format!("{}: {note}", quoted(&planned.name))));
            }
        }
        Ok(None)
    }

    /// A job is all runs of one configuration on one instance.
    pub(crate) fn jobs(&self) -> usize {
        self.instances.len() * self.configurations.len()
    }

    pub(crate) fn total_runs(&self) -> u64 {
        self.configurations.iter().map(|(configuration, _)| configuration.runs).sum::<u64>()
            * self.instances.len() as u64
    }

    /// A hash of everything that the outcomes depend on. Comments, order and exhibits are not.
    /// Folders of the first release are checked by it, so what goes into it must not change.
    pub(crate) fn fingerprint(&self, build: &str) -> String {
        let written = &self.manifest.written;
        let settings = format!("{build} {} {:?}", written.bound_effort, written.record);

        // A generated instance is known by its rule and seed, and one from a file by its content.
        let instances = self.instances.iter().map(|instance| {
            let content = match &instance.supply {
                Supply::Generated(generator) => format!("{generator:?}"),
                Supply::Read(instance) => format!("{:?}", instance.digest()),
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
                .chain(self.configurations.iter().map(|(it, identity)| format!("{identity} {}", it.runs)))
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
        supply: Supply,
        place: &Place,
    ) -> Result<()> {
        if !self.names.insert(name.clone()) {
            return Err(place.error(format!("the instance {} is listed twice", quoted(&name))));
        }
        let (class, seed, optimum) =
            (class.to_owned(), *self.manifest.seeds().start(), optimum.map(|optimum| optimum as u64));
        self.instances.push(PlannedInstance { name, class, seed, optimum, best_known: None, supply });
        let jobs_per_instance =
            self.manifest.configurations.len() * self.manifest.written.seeds.get() as usize;
        if self.instances.len() * jobs_per_instance > MAX_JOBS {
            return Err(place
                .error(format!("instances × configurations is above the limit of {}", thousands(MAX_JOBS))));
        }
        Ok(())
    }

    /// The samples are named like `vms_500_3`, which keys their random streams.
    fn add_samples(
        &mut self,
        name: &str,
        class: &str,
        population: &Arc<Instance>,
        sampling: &Sampling,
        place: &Place,
    ) -> Result<()> {
        let count = sampling.items.len().saturating_mul(sampling.examples.get() as usize);
        if self.instances.len().saturating_add(count) > MAX_INSTANCES / self.manifest.seeds().count() {
            return Err(place.error(format!(
                "the manifest has more than the limit of {} instances",
                thousands(MAX_INSTANCES)
            )));
        }
        for &items in sampling.items.iter() {
            let generator =
                Generator::sample(population.clone(), items, sampling.replacement.unwrap_or(true));
            let supply = Supply::Generated(Arc::new(
                place.check(generator.map_err(|error| error.about(quoted(name))))?,
            ));
            for example in 1..=sampling.examples.get() {
                self.add(format!("{name}_{items}_{example}"), class, None, supply.clone(), place)?;
            }
        }
        Ok(())
    }

    fn read(&mut self, files: &InstanceFiles, roots: &Roots, place: &Place) -> Result<()> {
        let options = files.read_options(place)?;
        place.at("except").check(files.exceptions())?;

        let sample_place = place.at("sample");
        let mut unreadable: Vec<Error> = Vec::new();
        for (position, pattern) in files.paths.iter().enumerate() {
            let place = place.at("paths").at(position);
            let found = place.check(roots.instance_files(files, pattern))?;
            if found.is_empty() {
                return Err(place.error(format!("`except` leaves no file of {}", quoted(pattern))));
            }
            for (path, relative) in found {
                let stem = Path::new(&relative).with_extension("").to_string_lossy().into_owned();

                // The manifest may say that a number of files are invalid. One more than that is an error.
                let workloads = match formats::read_all(&path, &options) {
                    Err(cause) if unreadable.len() < files.invalid => {
                        unreadable.push(cause);
                        continue;
                    }
                    result => result?,
                };

                // A file may hold several instances, which are then named after the file and themselves.
                for workload in workloads {
                    self.notes
                        .extend(workload.notes().iter().map(|note| format!("{}: {note}", path.display())));
                    let name =
                        workload.name().map_or_else(|| stem.clone(), |inner| format!("{stem}/{inner}"));
                    let class = files.class.as_deref().unwrap_or_else(|| class_of(&name)).to_owned();
                    let (optimum, instance) =
                        (workload.planted_optimum(), Arc::new(workload.into_instance()));
                    match &files.sample {
                        Some(sampling) => {
                            self.add_samples(&name, &class, &instance, sampling, &sample_place)?
                        }
                        None => self.add(name, &class, optimum, Supply::Read(instance), &place)?,
                    }
                }
            }
        }

        // Fewer invalid files than declared mean that the data is not what the manifest describes.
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

/// The files that a manifest reads, as far as they are at hand.
pub(crate) fn all_inputs(manifest: &Manifest, roots: &Roots) -> Vec<PathBuf> {
    let written = &manifest.written;
    let tables = written.references.iter().map(|it| &it.path).chain(written.logs.iter().map(|it| &it.path));
    let programs = manifest.programs().flat_map(|program| program.files());
    let file_sets = manifest
        .sets
        .iter()
        .filter_map(|(set, _)| if let InstanceSet::Files(files) = set { Some(&**files) } else { None });
    let instances = file_sets.flat_map(|files| {
        files.paths.iter().flat_map(|pattern| roots.instance_files(files, pattern).unwrap_or_default())
    });
    manifest
        .bundle
        .paths()
        .cloned()
        .chain(instances.map(|(path, _)| path))
        .chain(tables.filter_map(|path| roots.file(path).ok()))
        .chain(programs)
        .collect()
}

impl PlannedInstance {
    /// All that is known of it before any run.
    pub(crate) fn facts(&self) -> Result<InstanceFacts> {
        let instance = self.load()?;
        Ok(self.facts_of_loaded(&instance, &instance.digest()))
    }

    pub(super) fn facts_of_loaded(&self, instance: &Instance, digest: &[u8; 32]) -> InstanceFacts {
        InstanceFacts {
            class: self.class.clone(),
            optimum: self.optimum,
            best_known: self.best_known,
            ..InstanceFacts::of_numbers(&self.name, instance, digest)
        }
    }

    /// Instances of one class with the same key have the same dimensions and about the same items. It is
    /// known without generating them.
    pub(crate) fn size_key(&self) -> (usize, usize) {
        match &self.supply {
            Supply::Generated(generator) => (generator.dimensions(), Arc::as_ptr(generator).addr()),
            Supply::Read(instance) => (instance.dimensions(), instance.len()),
        }
    }

    fn largest_capacity(&self) -> u64 {
        match &self.supply {
            Supply::Generated(generator) => generator.capacity(),
            Supply::Read(instance) => instance.capacities().iter().copied().max().unwrap_or(0),
        }
    }

    pub(crate) fn load(&self) -> Result<Cow<'_, Instance>> {
        match &self.supply {
            Supply::Generated(generator) => {
                let own_name = self.name.strip_prefix(&format!("seed{}/", self.seed)).unwrap_or(&self.name);
                generator
                    .generate(self.seed, own_name)
                    .map(Cow::Owned)
                    .map_err(|error| error.in_file(&self.name))
            }
            Supply::Read(instance) => Ok(Cow::Borrowed(instance)),
        }
    }
}
