//! Collecting the instances that a manifest asks for: generated ones, files, and samples of files.

use std::collections::HashSet;
use std::sync::Arc;

use super::data::Roots;
use super::instance_files::{self, ReadInstance};
use super::planned_instance::{PlannedInstance, Supply};
use crate::experiments::manifest::{MAX_INSTANCES, Manifest, NameFilter, Sampling};
use crate::formats::syntax::yaml::Place;
use crate::packing::generate::Generator;
use crate::wording::{quoted, thousands};
use crate::{Instance, Result};

/// Instances times configurations.
const MAX_JOBS: usize = 20_000_000;

/// The instances found so far.
pub(super) struct Collection<'a> {
    manifest: &'a Manifest,
    pub(super) instances: Vec<PlannedInstance>,
    names: HashSet<String>,
    pub(super) notes: Vec<String>,
}

impl<'a> Collection<'a> {
    pub(super) fn of(manifest: &'a Manifest, roots: &Roots) -> Result<Self> {
        let mut collection =
            Self { manifest, instances: Vec::new(), names: HashSet::new(), notes: Vec::new() };

        // Generated instances are only named here; each is drawn when its turn comes.
        for class in &manifest.classes {
            for (dimensions, items) in class.sizes() {
                let generator = Arc::new(class.generator(dimensions, items)?);
                for example in 1..=class.examples {
                    let name = class.instance_name(dimensions, items, example);
                    if !class.filter.passes(&name) {
                        continue;
                    }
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
        for read in instance_files::read_all(manifest, roots, &mut collection.notes)? {
            let ReadInstance { name, class, optimum, instance, filter, place, .. } = read;
            let before = collection.instances.len();
            match read.sampling {
                Some(sampling) => collection.add_samples(&name, &class, &instance, sampling, &place)?,
                None => collection.add(name, &class, optimum, Supply::Read(instance), &place)?,
            }
            collection.forget(before, filter);
        }
        if collection.instances.is_empty() {
            return Err(manifest.place.at("import").error("this leaves no instance; check `named`"));
        }
        Ok(collection)
    }

    /// Takes out those of the instances from `first` on that do not pass the filter.
    fn forget(&mut self, first: usize, filter: &NameFilter) {
        for instance in self.instances.extract_if(first.., |instance| !filter.passes(&instance.name)) {
            self.names.remove(&instance.name);
        }
    }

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
}
