//! A manifest's text together with that of the files that it imports or quotes.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::yaml;
use crate::error::{Result, bail};
use crate::experiments::files::project::{EXPERIMENTS, PUBLISHED, Project, STUDIES};
use crate::formats::syntax::text;
use crate::wording::{listed, quoted};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Bundle {
    pub(crate) root: PathBuf,
    files: BTreeMap<PathBuf, String>,
    /// Whether files that are not here yet may be read from disk.
    #[serde(skip)]
    pub(super) is_on_disk: bool,
}

impl Bundle {
    pub(super) fn on_disk(path: &Path) -> Result<Self> {
        let mut bundle = Self { root: path.to_owned(), files: BTreeMap::new(), is_on_disk: true };
        bundle
            .files
            .insert(path.to_owned(), yaml::decode(&text::read_bytes_up_to(path, yaml::MAX_BYTES)?, path)?);
        Ok(bundle)
    }

    /// One of the project's own manifests.
    pub(super) fn of_project(path: &Path, project: &Project) -> Result<Self> {
        if let Some(file) = project.on_disk(path) {
            return Self::on_disk(&file);
        }
        let files = BTreeMap::from([(path.to_owned(), project.read_text(path)?)]);
        Ok(Self { root: path.to_owned(), files, is_on_disk: false })
    }

    pub(crate) fn sha256(&self) -> String {
        format!("{:x}", Sha256::digest(self.text()))
    }

    /// The files that it was read from.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys().filter(|_| self.is_on_disk)
    }

    pub(super) fn text(&self) -> &str {
        self.files.get(&self.root).map_or("", String::as_str)
    }

    /// The path and text of a manifest that the one at `from` imports.
    pub(super) fn import(&mut self, from: &Path, name: &str, project: &Project) -> Result<(PathBuf, String)> {
        self.fetch(from, name, (project, &[EXPERIMENTS, STUDIES]), yaml::decode)
    }

    /// The same for the grid of its core.
    pub(super) fn grid(&mut self, from: &Path, name: &str, project: &Project) -> Result<(PathBuf, String)> {
        self.fetch(from, name, (project, &[PUBLISHED]), yaml::decode)
    }

    /// The text of a table of printed values.
    pub(super) fn published(&mut self, name: &str, project: &Project) -> Result<String> {
        let decode = |bytes: &[u8], path: &Path| {
            Ok(text::decode(bytes, None).map_err(|error| error.in_file(path.display()))?.content.into_owned())
        };
        self.fetch(&self.root.clone(), name, (project, &[PUBLISHED]), decode).map(|(_, text)| text)
    }

    /// Looks beside `from`, then in these folders of the project.
    fn fetch(
        &mut self,
        from: &Path,
        name: &str,
        (project, folders): (&Project, &[&str]),
        decode: fn(&[u8], &Path) -> Result<String>,
    ) -> Result<(PathBuf, String)> {
        let path = from.parent().unwrap_or(Path::new("")).join(name);
        if let Some(text) = self.files.get(&path) {
            return Ok((path, text.clone()));
        }

        // A file beside the manifest wins over one of the project's. The name cannot leave the project's folders.
        let plain: PathBuf =
            Path::new(name).components().filter(|part| matches!(part, Component::Normal(_))).collect();
        let own_file =
            folders.iter().find_map(|folder| project.read(Path::new(folder).join(&plain)).transpose());
        let text = match own_file {
            _ if self.is_on_disk && path.is_file() => {
                decode(&text::read_bytes_up_to(&path, yaml::MAX_BYTES)?, &path)?
            }
            Some(content) => decode(&content?, &path)?,
            None => {
                let mut alike = project.file_names(folders[0]);
                alike.retain(|file| Path::new(file).extension() == path.extension());
                bail!(
                    "{} is not beside the manifest; expected such a file or one of {}",
                    quoted(name),
                    listed(alike)
                );
            }
        };

        self.files.insert(path.clone(), text.clone());
        Ok((path, text))
    }
}
