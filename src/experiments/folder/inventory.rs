//! `.vecpack/files`: the files that vecpack wrote into a folder, each with a hash of what it wrote.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use crate::Result;
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::output::{self, PRIVATE_FOLDER};

const HEADER: &str = "vecpack files 1";

/// Paths with hashes. While a file is being replaced it has two, so that a crash cannot make it foreign.
#[derive(Clone, Default)]
pub(super) struct Inventory(BTreeSet<(String, String)>);

fn path_in(folder: &Path) -> PathBuf {
    folder.join(PRIVATE_FOLDER).join("files")
}

impl Inventory {
    /// Reads the folder's inventory, if it has one that this release understands.
    pub(super) fn read(folder: &Path) -> Option<Self> {
        let text = std::fs::read_to_string(path_in(folder)).ok()?;
        let mut lines = text.lines();
        lines.next().filter(|&header| header == HEADER)?;
        let stays_inside =
            |name: &str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        let entries = lines.filter_map(|line| line.split_once(' ')).filter(|(_, name)| stays_inside(name));
        Some(Self(entries.map(|(hash, name)| (name.to_owned(), hash.to_owned())).collect()))
    }

    pub(super) fn save(&self, folder: &Path) -> Result<()> {
        let lines: String = self.0.iter().map(|(name, hash)| format!("{hash} {name}\n")).collect();
        output::save(&path_in(folder), format!("{HEADER}\n{lines}").as_bytes())
    }

    pub(super) fn insert(&mut self, name: &str, content: &[u8]) {
        self.0.insert((name.to_owned(), fingerprint([content])));
    }

    pub(super) fn has(&self, name: &str, content: &[u8]) -> bool {
        self.0.contains(&(name.to_owned(), fingerprint([content])))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.0.retain(|(name, _)| is_kept(name));
    }
}
