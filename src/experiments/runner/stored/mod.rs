//! A folder of outcomes with the files that say where they came from, and whether they are still current.

mod behaviour;
mod current_part;
pub(crate) mod merge;
mod mismatch;
pub(crate) mod origin;
pub(crate) mod provenance;
pub(crate) mod refutation;
pub(crate) mod reuse;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::build_stamp;
use super::plan::Plan;
use super::plan::data::Roots;
use crate::error::{Result, bail};
use crate::experiments::files::output::Files;
use crate::experiments::legacy;
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::{self, Outcomes, Times};
use crate::wording::{listed, quoted, some_names};
use merge::Merged;
use mismatch::{check_instances, check_references, check_rows, check_settings};
use origin::Origin;
use provenance::Provenance;

pub(crate) struct Stored {
    folder: PathBuf,
    pub(crate) outcomes: Outcomes,
    /// The first release wrote only the provenance, and the project does not commit that.
    pub(crate) origin: Option<Origin>,
    pub(crate) provenance: Option<Provenance>,
}

/// What a check could not rule out, although the outcomes fit the manifest.
#[derive(Default)]
pub(crate) struct Doubts {
    pub(crate) unchecked: Option<&'static str>,
    /// Says which algorithms give other results now than when they ran, or which programs may.
    pub(crate) changed_algorithms: Option<String>,
}

/// Those of the outcome files that a run of this manifest can write.
pub(crate) fn outcome_files_of(manifest: &Manifest) -> impl Iterator<Item = &'static str> {
    outcomes::RUN_FILES.into_iter().filter(|&name| match name {
        outcomes::GROUPS_FILE => manifest.protocol.groups.is_some(),
        outcomes::FAILURES_FILE | outcomes::FAILURE_LOG_FILE => manifest.programs().next().is_some(),
        outcomes::TIMES_FILE => manifest.is_timed(),
        _ => true,
    })
}

pub(crate) fn files(outcomes: &Outcomes, origin: Origin, provenance: Provenance) -> Result<Files> {
    let mut files = outcomes.files()?;
    let fingerprint = Outcomes::fingerprint(|name| files.get(name).map(Vec::as_slice));
    files.extend([origin.file(&fingerprint)?, provenance.file(outcomes, &fingerprint)?]);
    Ok(files)
}

impl Stored {
    /// Refuses outcomes that have changed since they were written.
    pub(crate) fn read(folder: &Path) -> Result<Self> {
        let (outcomes, origin) = (Outcomes::read(folder)?, Origin::read(folder)?);
        let mut stored =
            Self { folder: folder.to_owned(), outcomes, origin, provenance: Provenance::read(folder)? };
        if let Some(hash) = stored.fingerprint().map(str::to_owned) {
            if !stored.outcomes.have_fingerprint(&hash, folder)? {
                bail!(
                    "the outcome files in {} have been changed or damaged since vecpack wrote them",
                    folder.display()
                );
            }
            // Git may have brought newer outcomes beside an uncommitted provenance.
            stored.provenance.take_if(|provenance| provenance.outcomes != hash);
        }
        // Times count only if they are those of this very run. An exhibit that needs them says what to do.
        if stored.provenance.as_ref().and_then(|it| it.times.clone())
            != stored.outcomes.fingerprint_of_times()?
        {
            stored.outcomes.times = Times::default();
        }
        Ok(stored)
    }

    /// Joined shards, recorded as the manifest says, to be checked against it before they are saved.
    pub(crate) fn of_shards(merged: Merged, manifest: &Manifest, first_folder: &Path) -> Result<Self> {
        let Merged { mut outcomes, provenance, origin, .. } = merged;
        outcomes.complete(&manifest.protocol)?;
        // Shards keep every run, so the whole may be recorded in another way than they foresaw.
        let Origin { record, recorded_sets, code, .. } = Origin::of(manifest)?;
        let origin = origin.map(|mut origin| {
            (origin.record, origin.recorded_sets) = (record, recorded_sets);
            // The whole may be reused, but only the build that ran the shards can tell by which code.
            if provenance.build == build_stamp::source_hash() {
                origin.code = code;
            }
            origin
        });
        Ok(Self { folder: first_folder.to_owned(), outcomes, origin, provenance: Some(provenance) })
    }

    /// Makes this stand for the files that it is about to be saved as.
    pub(crate) fn take_fingerprint_of(&mut self, files: &Files) {
        let fingerprint = Outcomes::fingerprint(|name| files.get(name).map(Vec::as_slice));
        let hashes = self
            .origin
            .iter_mut()
            .map(|it| &mut it.outcomes)
            .chain(self.provenance.iter_mut().map(|it| &mut it.outcomes));
        hashes.for_each(|hash| hash.clone_from(&fingerprint));
    }

    /// The hash of the outcome files as it was recorded, if it was.
    pub(crate) fn fingerprint(&self) -> Option<&str> {
        self.origin
            .as_ref()
            .map(|it| it.outcomes.as_str())
            .or(self.provenance.as_ref().map(|it| it.outcomes.as_str()))
    }

    /// Whether the code behind some rows has been edited since. It may still give the same results.
    pub(crate) fn has_other_code(&self, manifest: &Manifest) -> bool {
        self.origin.as_ref().is_none_or(|origin| origin.has_other_code(manifest))
    }

    pub(crate) fn seconds(&self) -> Option<&BTreeMap<String, f64>> {
        self.provenance.as_ref().map(|provenance| &provenance.seconds)
    }

    /// Cuts outcomes that fail the [check](Self::check) down to what is still current, if anything is.
    pub(crate) fn current_part(mut self, manifest: &Manifest, roots: &Roots) -> Option<Self> {
        let is_whole = self.provenance.as_ref().is_none_or(Provenance::is_of_whole);
        let then = self.origin.as_ref().filter(|_| is_whole)?;
        current_part::keep(&mut self.outcomes, then, manifest, roots).ok().map(|()| self)
    }

    /// Checks that these are the outcomes that the manifest would give now.
    pub(crate) fn check(&self, manifest: &Manifest, roots: &Roots) -> Result<Doubts> {
        let now = Origin::of(manifest)?;
        // An instance file that cannot be read is an error of its own, and no mismatch.
        let is_at_hand = roots.has_instances_of(manifest) && roots.has_references_of(manifest);
        let plan = is_at_hand.then(|| Plan::of_instances(manifest, roots)).transpose()?;

        let checked = || -> Result<Doubts> {
            if let Some(shard) = self.provenance.as_ref().and_then(|provenance| provenance.shard) {
                bail!("they are only shard {shard}, which `vecpack merge` joins with the others");
            }
            if let Some(then) = &self.origin {
                check_settings(then, &now)?;
                if then.record != now.record {
                    bail!("they were recorded for another `record`, or other labels or `categories`");
                }
            }

            // Compare the instances as far as the data is at hand, and otherwise their definitions.
            match &plan {
                Some(plan) => check_instances(&self.outcomes.instances, plan)?,
                None if self.origin.as_ref().is_some_and(|then| then.instances != now.instances) => {
                    bail!("the manifest's `instances`, `sources` or `references` have been edited since")
                }
                None if roots.has_references_of(manifest) => {
                    check_references(&self.outcomes.instances, manifest, roots)?
                }
                None => {}
            }

            check_rows(&self.outcomes, manifest)?;
            self.doubts(manifest, roots, &now, is_at_hand)
        };

        checked().map_err(|cause| {
            crate::Error::new(format!(
                "the outcomes in {} do not fit the manifest: {cause}",
                self.folder.display()
            ))
        })
    }

    fn doubts(&self, manifest: &Manifest, roots: &Roots, now: &Origin, is_at_hand: bool) -> Result<Doubts> {
        let files_unchecked = (!is_at_hand)
            .then_some("the instances' files are not at hand, so an edit to them would go unnoticed");
        let Some(then) = &self.origin else {
            return Ok(Doubts {
                unchecked: self.check_without_origin(manifest, roots)?.or(files_unchecked),
                ..Doubts::default()
            });
        };
        let changed = then.changed_algorithms(now);
        let changed_algorithms = (!changed.is_empty()).then(|| {
            format!(
                "this build of vecpack gives other results for {}",
                listed(changed.into_iter().take(5).map(quoted))
            )
        });
        let edited = then.edited_sources(now);
        let edited = (!edited.is_empty()).then(|| {
            format!("a program may give other results after the edit to {}", some_names(edited.into_iter()))
        });
        Ok(Doubts { unchecked: files_unchecked, changed_algorithms: changed_algorithms.or(edited) })
    }

    /// Returns what could not be checked, if anything.
    fn check_without_origin(&self, manifest: &Manifest, roots: &Roots) -> Result<Option<&'static str>> {
        let Some(provenance) = &self.provenance else {
            return Ok(Some(
                "nothing records where these outcomes came from, so their seed and an edit to their rows would go unnoticed",
            ));
        };
        let is_same_plan =
            || Some(Plan::new(manifest, roots).ok()?.fingerprint(&provenance.build) == provenance.experiment);
        legacy::outcomes::check_without_origin(manifest, &provenance.manifest_sha256, is_same_plan)
    }
}
