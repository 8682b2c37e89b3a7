//! An instance of a plan. One from a file is in memory, and a generated one is drawn when its turn comes.

use std::borrow::Cow;
use std::sync::Arc;

use crate::experiments::outcomes::InstanceFacts;
use crate::packing::generate::Generator;
use crate::{Instance, Result};

#[derive(Clone)]
pub(crate) struct PlannedInstance {
    pub(crate) name: String,
    pub(crate) class: String,
    pub(crate) seed: u64,
    pub(crate) optimum: Option<u64>,
    pub(crate) best_known: Option<u64>,
    pub(super) supply: Supply,
}

#[derive(Clone)]
pub(super) enum Supply {
    Generated(Arc<Generator>),
    /// Files are read up front, so that a bad one stops the experiment before it starts.
    Read(Arc<Instance>),
}

impl PlannedInstance {
    /// All that is known of it before any run.
    pub(crate) fn facts(&self) -> Result<InstanceFacts> {
        let instance = self.load()?;
        Ok(self.facts_of_loaded(&instance, &instance.digest()))
    }

    pub(crate) fn facts_of_loaded(&self, instance: &Instance, digest: &[u8; 32]) -> InstanceFacts {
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

    pub(super) fn largest_capacity(&self) -> u64 {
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
