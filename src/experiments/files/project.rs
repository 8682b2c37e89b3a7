//! The project's own files: those of the checkout that vecpack runs in, or else the copies built into it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use include_dir::Dir;

use crate::error::{Result, error};
use crate::formats::syntax::text;

pub(crate) const EXPERIMENTS: &str = "experiments";
/// The manifests that take long or need other people's data, and their committed outcomes.
pub(crate) const STUDIES: &str = "experiments/studies";
pub(crate) const STUDY_OUTCOMES: &str = "data/outcomes/studies";
pub(crate) const TEMPLATES: &str = "templates";
pub(crate) const PUBLISHED: &str = "data/published";
pub(crate) const CLAIMS: &str = "data/published/claims.yaml";
pub(crate) const PRINTED_TABLES: &str = "data/published/tables.yaml";

/// Folders of the project by their paths in it. The binary embeds them and not the library, so that
/// an edit to one does not recompile the library.
pub type BuiltIn = [(&'static str, Dir<'static>)];

#[derive(Clone)]
pub(crate) struct Project {
    /// The path is empty for the current folder, so that messages name files as the user would.
    checkout: Option<PathBuf>,
    built_in: &'static BuiltIn,
}

impl Project {
    /// The checkout that the current folder is in, if any.
    pub(crate) fn find(built_in: &'static BuiltIn) -> Self {
        let here = std::env::current_dir().unwrap_or_default();
        let checkout = here.ancestors().find(|folder| is_checkout(folder));
        Self {
            checkout: checkout.map(|root| if root == here { PathBuf::new() } else { root.to_owned() }),
            built_in,
        }
    }

    /// A report that is written into a checkout must show that checkout's experiments.
    pub(crate) fn preferring(&self, folder: &Path) -> Self {
        match is_checkout(folder) && !self.is_checkout_at(folder) {
            true => Self { checkout: Some(folder.to_owned()), built_in: self.built_in },
            false => self.clone(),
        }
    }

    pub(crate) fn is_checkout_at(&self, folder: &Path) -> bool {
        let real = |folder: &Path| folder.join(".").canonicalize().ok();
        self.checkout.as_deref().and_then(real).is_some_and(|own| Some(own) == real(folder))
    }

    /// Says where the files come from, as in `the checkout in projects/vecpack`.
    pub(crate) fn description(&self) -> String {
        match &self.checkout {
            Some(root) => {
                format!("the checkout in {}", root.join(".").canonicalize().unwrap_or(root.clone()).display())
            }
            None => {
                format!("the copies built into vecpack {}, as this is no checkout", env!("CARGO_PKG_VERSION"))
            }
        }
    }

    /// Where a file of the project is on disk. None for a built-in one.
    pub(crate) fn on_disk(&self, path: impl AsRef<Path>) -> Option<PathBuf> {
        self.checkout.as_ref().map(|root| root.join(path))
    }

    /// A file's path as messages name it.
    pub(crate) fn shown(&self, path: impl AsRef<Path>) -> PathBuf {
        self.on_disk(&path).unwrap_or_else(|| path.as_ref().to_owned())
    }

    /// The content of a file, or `None` if the project has no such file.
    pub(crate) fn read(&self, path: impl AsRef<Path>) -> Result<Option<Cow<'static, [u8]>>> {
        match self.on_disk(&path) {
            Some(file) => file.is_file().then(|| text::read_bytes(&file).map(Cow::Owned)).transpose(),
            None => Ok(self
                .built_in_folder(path.as_ref())
                .and_then(|(dir, inner)| dir.get_file(inner))
                .map(|file| file.contents().into())),
        }
    }

    pub(crate) fn read_text(&self, path: impl AsRef<Path>) -> Result<String> {
        let text = |bytes: Option<Cow<'_, [u8]>>| {
            let bytes = bytes.ok_or_else(|| error!("cannot be read: there is no such file"))?;
            Ok(text::decode(&bytes, None)?.content.into_owned())
        };
        self.read(&path).and_then(text).map_err(|error| error.in_file(self.shown(&path).display()))
    }

    /// The names of the files that lie directly in a folder, sorted, without hidden ones.
    pub(crate) fn file_names(&self, folder: impl AsRef<Path>) -> Vec<String> {
        let paths: Vec<PathBuf> =
            match self.on_disk(&folder) {
                Some(folder) => {
                    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
                    entries.map(|entry| entry.path()).filter(|path| path.is_file()).collect()
                }
                None => {
                    let found = self.built_in_folder(folder.as_ref());
                    let dir = found.and_then(|(dir, inner)| {
                        if inner.as_os_str().is_empty() { Some(dir) } else { dir.get_dir(inner) }
                    });
                    dir.into_iter().flat_map(Dir::files).map(|file| file.path().to_owned()).collect()
                }
            };
        let names = paths.iter().filter_map(|path| path.file_name()?.to_str());
        let mut names: Vec<String> = names.filter(|name| !name.starts_with('.')).map(str::to_owned).collect();
        names.sort();
        names
    }

    /// The project as it was when vecpack was built.
    pub(crate) fn built_in(&self) -> Self {
        Self { checkout: None, built_in: self.built_in }
    }

    /// The embedded folder that holds a path, and the rest of the path.
    fn built_in_folder<'p>(&self, path: &'p Path) -> Option<(&'static Dir<'static>, &'p Path)> {
        self.built_in.iter().find_map(|(root, dir)| Some((dir, path.strip_prefix(root).ok()?)))
    }
}

/// Someone else's project may well have a folder `experiments` too.
fn is_checkout(folder: &Path) -> bool {
    let names_vecpack =
        |manifest: String| manifest.lines().take(5).any(|line| line.trim() == "name = \"vecpack\"");
    folder.join(EXPERIMENTS).is_dir()
        && (folder.join(CLAIMS).is_file()
            || std::fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(names_vecpack))
}
