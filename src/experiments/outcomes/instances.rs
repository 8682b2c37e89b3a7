//! What the outcomes know about an instance, and what its name tells.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::packing::problem::{Instance, volume_bound};
use crate::wording::quoted;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct InstanceFacts {
    #[serde(rename = "instance")]
    pub(crate) name: String,
    pub(crate) class: String,
    pub(crate) dimensions: usize,
    pub(crate) items: usize,
    /// The volume bound, which is the one that the paper uses.
    pub(crate) lower_bound: u64,
    /// Our best bound, if the manifest asks for it.
    pub(crate) best_bound: Option<u64>,
    /// The optimum, if the instance was built to have it, or if it is published.
    pub(crate) optimum: Option<u64>,
    /// The fewest bins of any published packing.
    pub(crate) best_known: Option<u64>,
    /// The first 8 bytes of the instance's digest, in hexadecimal.
    pub(crate) digest: String,
}

impl InstanceFacts {
    /// The facts that the numbers of an instance tell. The class and the published values are left empty.
    pub(crate) fn of_numbers(name: &str, instance: &Instance, digest: &[u8; 32]) -> Self {
        Self {
            name: name.to_owned(),
            dimensions: instance.dimensions(),
            items: instance.len(),
            lower_bound: volume_bound(instance) as u64,
            digest: digest[..8].iter().map(|byte| format!("{byte:02x}")).collect(),
            ..Self::default()
        }
    }

    /// Its seed, in an experiment with these.
    pub(crate) fn seed_among(&self, seeds: &RangeInclusive<u64>) -> u64 {
        let own_seed = seed_of(&self.name).trim_start_matches("seed").parse().ok();
        own_seed.filter(|_| seeds.start() < seeds.end()).unwrap_or(*seeds.start())
    }

    /// Whether these facts come from `instances.csv`. Otherwise only the name is known, and the class is a guess.
    pub(crate) fn is_described(&self) -> bool {
        !self.digest.is_empty()
    }

    /// Checks that no bound and no published value contradicts another, or a packing of ours.
    pub(crate) fn check_against(&self, our_bins: Option<u64>) -> Result<()> {
        let packings = [our_bins, self.optimum, self.best_known].into_iter().flatten();
        let packed = packings.fold(self.items as u64, u64::min);
        let needed = self.reference().max(self.proved_bound());
        if packed < needed {
            let cause =
                format!("{} is said both to need {needed} bins and to fit into {packed}", quoted(&self.name));
            return Err(Error::failed_check(format!("{cause}; check the manifest's `references`")));
        }
        Ok(())
    }

    /// The most bins that we have proved to be needed. A published optimum is not our proof.
    pub(crate) fn proved_bound(&self) -> u64 {
        self.best_bound.unwrap_or(self.lower_bound)
    }

    /// The most bins that are known to be needed.
    pub(crate) fn reference(&self) -> u64 {
        self.optimum.unwrap_or(self.proved_bound())
    }
}

/// An instance's name without its folders.
pub(crate) fn short_name(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// The class that an instance's name suggests.
pub(crate) fn class_of(name: &str) -> &str {
    short_name(name).split('_').next().unwrap_or_default()
}

/// In an experiment with several seeds, names start with a folder such as `seed7`. This returns that folder, or
/// an empty text.
pub(crate) fn seed_of(name: &str) -> &str {
    let folder = name.split_once('/').map_or("", |(folder, _)| folder);
    if folder.strip_prefix("seed").is_some_and(|seed| seed.parse::<u64>().is_ok()) { folder } else { "" }
}
