//! The `sources` of a manifest, which say where other people's data can be fetched.

use std::path::{Component, Path, PathBuf};

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::error::{Result, bail};
use crate::wording::{printable, quoted};

/// A git repository at a pinned commit.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Source {
    /// The repository's URL, or its path from the manifest's folder.
    pub(crate) git: String,
    /// The full hash of the commit.
    pub(crate) commit: String,
    /// What to keep instead of the whole repository: for a file, folder or `.tar.gz` in it, the
    /// folder that its files go into.
    #[serde(default)]
    pub(crate) take: IndexMap<PathBuf, PathBuf>,
    /// That of the manifest that names it.
    #[serde(skip)]
    pub(in crate::experiments::manifest) manifests_folder: PathBuf,
}

impl Source {
    /// What git is to clone.
    pub(crate) fn repository(&self) -> PathBuf {
        // This is git's own rule, which also covers `host:path`.
        let is_remote = self.git.split('/').next().is_some_and(|start| start.contains(':'));
        if is_remote { PathBuf::from(&self.git) } else { self.manifests_folder.join(&self.git) }
    }

    /// Refuses anything that would write outside of the source's own `folder`, or is not pinned.
    pub(crate) fn check(&self, folder: &str) -> Result<()> {
        let stays_inside = |path: &Path| {
            path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
        };
        if !matches!(
            Path::new(folder).components().collect::<Vec<Component<'_>>>()[..],
            [Component::Normal(_)]
        ) {
            bail!("{} is not a plain folder name", quoted(folder));
        }
        if let Some(path) =
            self.take.iter().flat_map(|(from, to)| [from, to]).find(|path| !stays_inside(path))
        {
            bail!("{} leads out of its folder", quoted(&path.to_string_lossy()));
        }
        if ![40, 64].contains(&self.commit.len()) || !self.commit.bytes().all(|byte| byte.is_ascii_hexdigit())
        {
            bail!("`commit` must be a full hash of 40 hexadecimal digits, found {}", quoted(&self.commit));
        }
        Ok(())
    }

    pub(crate) fn how_to_supply(&self, folder: &str) -> String {
        let layout = if self.take.is_empty() { "" } else { ", laid out as `take` says" };
        format!(
            "put {} at commit {} into a folder `{folder}`{layout}, and name the folder around it with --data or VECPACK_DATA",
            printable(&self.git),
            self.commit
        )
    }
}
