//! Getting a source with git.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

use super::git;
use super::receipt::Receipt;
use crate::error::{Result, bail, error};
use crate::experiments::files::output;
use crate::experiments::manifest::Source;
use crate::wording::quoted;

/// Checks the commit out as `target`, which appears only when it is complete. A folder that was there is kept as
/// `target.old1`, or under the next free number, because it may hold a user's edits.
pub(super) fn fetch(source: &Source, target: &Path, data: &Path) -> Result<()> {
    output::prepare_folder(data)?;
    let staging = tempfile::tempdir_in(data).map_err(|cause| output::cannot_write(data, &cause))?;
    let [clone, taken] = ["clone", "taken"].map(|name| staging.path().join(name));
    git::check_out(&source.repository(), &source.commit, &clone)?;

    for (number, (from, to)) in source.take.iter().enumerate() {
        let mut taken_from = clone.join(from);
        if !taken_from.exists() {
            bail!("the commit has no {}", from.display());
        }
        if from.to_string_lossy().ends_with(".tar.gz") {
            let unpacked = staging.path().join(number.to_string());
            output::prepare_folder(&unpacked)?;
            let archive = std::path::absolute(&taken_from).unwrap_or(taken_from);
            git::run(Command::new("tar").arg("-xzf").arg(archive).current_dir(&unpacked))?;
            taken_from = unpacked;
        }
        copy_flat(&taken_from, &taken.join(to))
            .map_err(|error| error.about(format!("taking {}", from.display())))?;
    }

    let complete = if source.take.is_empty() { clone } else { taken };
    Receipt::write(&complete, source)?;
    let mut free_names = (1..).map(|number| target.with_added_extension(format!("old{number}")));
    let kept: Option<PathBuf> = free_names.find(|name| !name.exists()).filter(|_| has_files(target));
    kept.map_or(Ok(()), |kept| fs::rename(target, kept))
        .and_then(|()| fs::rename(complete, target))
        .map_err(|cause| output::cannot_write(target, &cause))
}

pub(super) fn has_files(folder: &Path) -> bool {
    fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some())
}

/// Copies a file, or all files under a folder, directly into another folder.
fn copy_flat(from: &Path, folder: &Path) -> Result<()> {
    output::prepare_folder(folder)?;
    // Hidden files, such as those of git or of a Mac's archive, are no data.
    let entries = WalkDir::new(from).sort_by_file_name().into_iter();
    for entry in entries
        .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
    {
        let entry = entry.map_err(|cause| error!("{cause}"))?;
        let copy = folder.join(entry.file_name());
        if !entry.file_type().is_file() {
            continue;
        }
        if copy.exists() && fs::read(&copy).ok() != fs::read(entry.path()).ok() {
            let name = quoted(&entry.file_name().to_string_lossy());
            bail!("two different files are called {name}; give each of their folders its own under `take`");
        }
        fs::copy(entry.path(), &copy).map_err(|cause| output::cannot_write(&copy, &cause))?;
    }
    Ok(())
}
