//! `.vecpack-source.json`: what was fetched into a folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Result, bail};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::files::glob::files_matching;
use crate::experiments::files::output;
use crate::experiments::manifest::Source;
use crate::experiments::outcomes::json_file;
use crate::formats::syntax::text;
use crate::wording::quoted;

const FILE: &str = ".vecpack-source.json";
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Receipt {
    format: u32,
    commit: String,
    take: BTreeMap<PathBuf, PathBuf>,
    /// The hash of each file, by its path.
    files: BTreeMap<String, String>,
}

impl Receipt {
    pub(super) fn write(folder: &Path, source: &Source) -> Result<()> {
        let files = files_matching(folder, "**")?.into_iter().map(|(path, name)| Ok((name, hash_of(&path)?)));
        let receipt = Self {
            format: FORMAT,
            commit: source.commit.to_lowercase(),
            take: take_of(source),
            files: files.collect::<Result<_>>()?,
        };
        output::save(&folder.join(FILE), &json_file::written(FILE, &receipt)?.1)
    }

    /// A damaged receipt tells no more than a missing one.
    pub(super) fn read(folder: &Path) -> Option<Self> {
        json_file::read(&folder.join(FILE), FORMAT).ok().flatten()
    }

    /// Fails with what sets the folder apart from a new fetch. Returns the files that have been added since.
    pub(super) fn check(&self, folder: &Path, source: &Source) -> Result<Vec<PathBuf>> {
        if !self.commit.eq_ignore_ascii_case(&source.commit) {
            bail!("holds commit {}, and not the pinned one", quoted(&self.commit));
        }
        if self.take != take_of(source) {
            bail!("was fetched with another `take`");
        }
        match self
            .files
            .par_iter()
            .find_first(|&(name, hash)| hash_of(&folder.join(name)).as_ref() != Ok(hash))
        {
            Some((name, _)) => bail!("has lost or changed {} since it was fetched", quoted(name)),
            None => {
                let added = files_matching(folder, "**")?
                    .into_iter()
                    .filter(|(_, name)| !self.files.contains_key(name));
                Ok(added.map(|(path, _)| path).collect())
            }
        }
    }
}

fn take_of(source: &Source) -> BTreeMap<PathBuf, PathBuf> {
    source.take.clone().into_iter().collect()
}

fn hash_of(file: &Path) -> Result<String> {
    Ok(fingerprint([text::read_bytes(file)?]))
}
