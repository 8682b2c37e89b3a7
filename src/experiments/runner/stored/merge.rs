//! Joining the shards of an experiment again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::origin::Origin;
use super::provenance::Provenance;
use crate::error::{Result, bail, error};
use crate::experiments::manifest::Bundle;
use crate::experiments::outcomes::Outcomes;
use crate::experiments::runner::execution::shard::{MAX_SHARDS, Shard};
use crate::wording::listed;

/// All shards of one experiment, as one run.
pub(crate) struct Merged {
    pub(super) outcomes: Outcomes,
    pub(crate) provenance: Provenance,
    /// Shards of the first release have none.
    pub(crate) origin: Option<Origin>,
    /// The manifest that the first shard ran.
    pub(crate) manifest: Bundle,
}

/// The folder and the provenance of each shard, by its index.
type Shards<'a> = BTreeMap<usize, (&'a Path, Provenance)>;

pub(crate) fn merge(folders: &[PathBuf]) -> Result<Merged> {
    let shards = read_matching(folders)?;
    check_complete(&shards)?;

    // The first shard's provenance stands for the whole. The others add their times and their machines.
    let mut shards = shards.into_values();
    let (first_folder, mut provenance) = shards.next().ok_or_else(|| error!("there is no shard to merge"))?;
    let mut outcomes = Outcomes::default();
    outcomes.absorb(Outcomes::read(first_folder)?);
    for (folder, other) in shards {
        outcomes.absorb(Outcomes::read(folder)?);
        provenance.add_machines_of(&other);
        for (algorithm, seconds) in other.seconds {
            *provenance.seconds.entry(algorithm).or_default() += seconds;
        }
    }

    provenance.shard = None;
    let manifest =
        provenance.manifest.take().ok_or_else(|| error!("the shards do not carry their manifest"))?;
    Ok(Merged { outcomes, provenance, origin: Origin::read(&folders[0])?, manifest })
}

/// Refuses folders that are not distinct, finished shards of one experiment.
fn read_matching(folders: &[PathBuf]) -> Result<Shards<'_>> {
    let mut shards = Shards::new();
    for folder in folders {
        let provenance = Provenance::of_finished(folder)?;
        let shard =
            provenance.shard.ok_or_else(|| error!("{} is a whole run, not a shard", folder.display()))?;
        if let Some((other_folder, other)) = shards.values().next()
            && let Some(cause) = difference(other, &provenance)
        {
            bail!(
                "{} and {} are not shards of one experiment: {cause}",
                other_folder.display(),
                folder.display()
            );
        }
        if let Some((other, _)) = shards.insert(shard.index, (folder, provenance)) {
            bail!("shard {shard} is given twice, as {} and as {}", other.display(), folder.display());
        }
    }
    Ok(shards)
}

fn difference(first: &Provenance, second: &Provenance) -> Option<&'static str> {
    if first.build != second.build {
        Some("they were run by different builds of vecpack")
    } else if first.shard.map(|it| it.count) != second.shard.map(|it| it.count) {
        Some("they divide it into different numbers of shards")
    } else {
        (first.experiment != second.experiment).then_some("their seeds, runs, instances or algorithms differ")
    }
}

fn check_complete(shards: &Shards<'_>) -> Result<()> {
    const MOST_LISTED: usize = 20;
    let any_shard = shards.values().find_map(|(_, provenance)| provenance.shard);
    let count = any_shard.map_or(0, |shard| shard.count.min(MAX_SHARDS));
    let missing: Vec<Shard> =
        (0..count).filter(|index| !shards.contains_key(index)).map(|index| Shard { index, count }).collect();
    if !missing.is_empty() {
        bail!("{} of {count} shards missing: {}", missing.len(), listed(missing.iter().take(MOST_LISTED)));
    }
    Ok(())
}
