//! Finding the files that a manifest names.

use std::path::{Path, PathBuf};

use super::fetch;
use crate::error::{Result, error};
use crate::experiments::files::glob::files_matching;
use crate::experiments::manifest::{InstanceFiles, InstanceSet, Manifest};
use crate::wording::printable;

/// The folders that a manifest's paths may start from: its own, then the data folder.
pub(crate) struct Roots(Vec<PathBuf>);

impl Roots {
    pub(crate) fn new(manifest: &Manifest, data: &Path) -> Self {
        Self(manifest.folders.iter().cloned().chain([data.to_owned()]).collect())
    }

    /// Checks that the manifest's sources are there, and gets missing ones if that is allowed.
    pub(crate) fn ensure_sources(&self, manifest: &Manifest, may_fetch: bool) -> Result<()> {
        let data = &self.0[self.0.len() - 1];
        for (folder, (source, place)) in &manifest.sources {
            if self.0.iter().any(|root| root.join(folder).is_dir()) {
                continue;
            }
            let (target, advice) = (data.join(folder), source.how_to_supply(folder));
            if !may_fetch {
                return Err(
                    place.error(format!("{} is missing\nEither add --fetch, or {advice}.", target.display()))
                );
            }
            let fetched = fetch::fetch(source, &target, data);
            fetched.map_err(|cause| {
                place.error(format!("`{folder}` could not be fetched: {cause}\nTo work offline, {advice}."))
            })?;
        }
        Ok(())
    }

    /// Looks only in the manifest's own folders.
    pub(crate) fn beside(manifest: &Manifest) -> Self {
        Self(manifest.folders.clone())
    }

    /// Whether there is some file for every pattern of a manifest's instances.
    pub(crate) fn has_instances_of(&self, manifest: &Manifest) -> bool {
        manifest.sets.iter().all(|listed| match &listed.set {
            InstanceSet::Files(files) => {
                files.paths.iter().all(|pattern| self.glob(&files.folder, pattern).is_ok())
            }
            _ => true,
        })
    }

    pub(crate) fn has_references_of(&self, manifest: &Manifest) -> bool {
        manifest.written.references.iter().all(|reference| self.file(&reference.path).is_ok())
    }

    pub(crate) fn file(&self, path: &Path) -> Result<PathBuf> {
        self.0
            .iter()
            .map(|root| root.join(path))
            .find(|found| found.exists())
            .ok_or_else(|| self.nothing_at(path))
    }

    /// The files that match one pattern of a set and none of its exceptions, each with its path from the set's folder.
    pub(super) fn instance_files(
        &self,
        files: &InstanceFiles,
        pattern: &str,
    ) -> Result<Vec<(PathBuf, String)>> {
        let (mut found, exceptions) = (self.glob(&files.folder, pattern)?, files.exceptions()?);
        found.retain(|(_, relative)| !exceptions.iter().any(|exception| exception.is_match(relative)));
        Ok(found)
    }

    /// The files under `folder` that match, from the first root that has any. Each comes with its
    /// path from `folder`, with forward slashes.
    pub(crate) fn glob(&self, folder: &Path, pattern: &str) -> Result<Vec<(PathBuf, String)>> {
        for root in &self.0 {
            let found = files_matching(&root.join(folder), pattern)?;
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Err(self.nothing_at(&folder.join(pattern)))
    }

    fn nothing_at(&self, path: &Path) -> crate::Error {
        let roots: Vec<String> = self.0.iter().map(|root| root.display().to_string()).collect();
        error!(
            "no file matches `{}` in {}; --data sets the data folder",
            printable(&path.to_string_lossy()),
            roots.join(" or ")
        )
    }
}
