//! Finding the files that a manifest names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::sources::{self, Need, Standing};
use crate::error::{Result, bail, error};
use crate::experiments::files::glob::files_matching;
use crate::experiments::manifest::{InstanceFiles, InstanceSet, Manifest};
use crate::wording::{printable, some_names};

/// The folders that a manifest's paths may start from: its own, then the data folder.
pub(crate) struct Roots {
    folders: Vec<PathBuf>,
    /// The sources of which nothing tells the commit.
    pub(super) unchecked_sources: Vec<String>,
    /// Files in the folders of the other sources that their commits do not have.
    unpinned_files: HashSet<PathBuf>,
}

impl Roots {
    pub(crate) fn new(manifest: &Manifest, data: &Path) -> Self {
        let mut roots = Self::beside(manifest);
        roots.folders.push(data.to_owned());
        roots
    }

    /// Looks only in the manifest's own folders.
    pub(crate) fn beside(manifest: &Manifest) -> Self {
        Self {
            folders: manifest.folders.clone(),
            unchecked_sources: Vec::new(),
            unpinned_files: HashSet::new(),
        }
    }

    /// Makes sure that the manifest's sources are the pinned data.
    pub(crate) fn with_sources(mut self, manifest: &Manifest, need: Need) -> Result<Self> {
        for (name, source) in &manifest.sources {
            match sources::ensure(name, source, &self.folders, need)? {
                Standing::Pinned { added } => self.unpinned_files.extend(added),
                Standing::Unchecked => self.unchecked_sources.push(name.clone()),
            }
        }
        Ok(self)
    }

    pub(super) fn note_on_sources(&self) -> Option<String> {
        (!self.unchecked_sources.is_empty()).then(|| {
            let names = some_names(self.unchecked_sources.iter().map(String::as_str));
            format!("nothing tells whether {names} holds the pinned commit; --fetch into another data folder would make sure")
        })
    }

    pub(crate) fn has_sources_of(&self, manifest: &Manifest) -> bool {
        manifest.sources.keys().all(|name| self.folders.iter().any(|root| root.join(name).is_dir()))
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
        self.folders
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
        if let Some((path, _)) = found.iter().find(|(path, _)| self.unpinned_files.contains(path)) {
            bail!("{} is not part of the pinned commit; move it out of the source's folder", path.display());
        }
        Ok(found)
    }

    /// The files under `folder` that match, from the first root that has any. Each comes with its
    /// path from `folder`, with forward slashes.
    pub(crate) fn glob(&self, folder: &Path, pattern: &str) -> Result<Vec<(PathBuf, String)>> {
        for root in &self.folders {
            let found = files_matching(&root.join(folder), pattern)?;
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Err(self.nothing_at(&folder.join(pattern)))
    }

    fn nothing_at(&self, path: &Path) -> crate::Error {
        let roots: Vec<String> = self.folders.iter().map(|root| root.display().to_string()).collect();
        error!(
            "no file matches `{}` in {}; --data sets the data folder",
            printable(&path.to_string_lossy()),
            roots.join(" or ")
        )
    }
}
