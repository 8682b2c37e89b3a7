//! A manifest's text together with that of the files that it imports or quotes.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use include_dir::Dir;
use serde::{Deserialize, Serialize};

use super::yaml;
use crate::builtin;
use crate::error::{Result, bail};
use crate::formats::text;
use crate::wording::{listed, quoted};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Bundle {
    pub(super) root: PathBuf,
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

    pub(super) fn builtin(file: &include_dir::File<'_>) -> Self {
        let root = Path::new("experiments").join(file.path());
        Self {
            files: BTreeMap::from([(root.clone(), String::from_utf8_lossy(file.contents()).into_owned())]),
            root,
            is_on_disk: false,
        }
    }

    pub(crate) fn text(&self) -> &str {
        self.files.get(&self.root).map_or("", String::as_str)
    }

    /// The path and text of a manifest that the one at `from` imports.
    pub(super) fn import(&mut self, from: &Path, name: &str) -> Result<(PathBuf, String)> {
        self.fetch(from, name, &builtin::EXPERIMENTS, yaml::decode)
    }

    /// The text of a table of printed values.
    pub(super) fn published(&mut self, name: &str) -> Result<String> {
        let decode = |bytes: &[u8], path: &Path| {
            Ok(text::decode(bytes, None).map_err(|error| error.in_file(path.display()))?.content.into_owned())
        };
        self.fetch(&self.root.clone(), name, &builtin::PUBLISHED, decode).map(|(_, text)| text)
    }

    /// Looks beside `from`, then among the project's own files.
    fn fetch(
        &mut self,
        from: &Path,
        name: &str,
        own: &Dir<'_>,
        decode: fn(&[u8], &Path) -> Result<String>,
    ) -> Result<(PathBuf, String)> {
        let path = from.parent().unwrap_or(Path::new("")).join(name);
        if let Some(text) = self.files.get(&path) {
            return Ok((path, text.clone()));
        }
        let plain: PathBuf =
            Path::new(name).components().filter(|part| matches!(part, Component::Normal(_))).collect();
        let own_file =
            own.get_file(&plain).or_else(|| own.get_file(Path::new(builtin::STUDIES).join(&plain)));
        let text = match own_file {
            _ if self.is_on_disk && path.is_file() => {
                decode(&text::read_bytes_up_to(&path, yaml::MAX_BYTES)?, &path)?
            }
            Some(file) => decode(file.contents(), &path)?,
            None => {
                let alike =
                    own.files().map(|file| file.path()).filter(|file| file.extension() == path.extension());
                bail!(
                    "{} is not beside the manifest; expected such a file or one of {}",
                    quoted(name),
                    listed(alike.map(Path::display))
                );
            }
        };
        self.files.insert(path.clone(), text.clone());
        Ok((path, text))
    }
}
