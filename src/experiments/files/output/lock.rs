//! Keeps two commands from writing into one folder at once.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{DRAFT_PREFIX, cannot_write, prepare_folder};
use crate::error::{Result, error};

/// The folder, within an output folder, of vecpack's own bookkeeping.
pub(crate) const PRIVATE_FOLDER: &str = ".vecpack";
/// A holder gets a second to finish, as the command that submits a merge to Slurm needs.
const RETRIES: usize = 20;
const PAUSE: Duration = Duration::from_millis(50);

/// The sole right to write into a folder. It ends with the process, however that ends.
pub(crate) struct Lock {
    private_folder: PathBuf,
    /// Some network file systems have no locks. That is no reason to refuse them, but the user must know.
    pub(crate) warning: Option<String>,
    _file: File,
}

impl Lock {
    /// Locks a folder, and clears away the drafts of a writer that was killed.
    pub(crate) fn on(folder: &Path) -> Result<Self> {
        let private_folder = folder.join(PRIVATE_FOLDER);
        prepare_folder(&private_folder)?;
        let file = File::create(private_folder.join("lock")).map_err(|cause| cannot_write(folder, &cause))?;
        let mut attempt = file.try_lock();
        for _ in 0..RETRIES {
            if matches!(attempt, Err(TryLockError::WouldBlock)) {
                std::thread::sleep(PAUSE);
                attempt = file.try_lock();
            }
        }

        let warning = match attempt {
            Ok(()) => remove_drafts(folder).map(|()| None)?,
            Err(TryLockError::Error(cause)) => Some(format!(
                "{} cannot be locked: {cause}; take care that no other vecpack writes to it now",
                folder.display()
            )),
            Err(TryLockError::WouldBlock) => {
                let cause =
                    error!("another vecpack is writing to this folder; wait for it, or choose another");
                return Err(cause.in_file(folder.display()));
            }
        };
        Ok(Self { private_folder, warning, _file: file })
    }

    /// A file for vecpack's own use, apart from the results.
    pub(crate) fn private_file(&self, name: &str) -> PathBuf {
        self.private_folder.join(name)
    }
}

fn remove_drafts(folder: &Path) -> Result<()> {
    let folders = ["", "tables", "figures", PRIVATE_FOLDER].into_iter();
    let entries = folders.flat_map(|inner| fs::read_dir(folder.join(inner))).flatten().flatten();
    let mut drafts = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX));
    drafts.try_for_each(|draft| {
        fs::remove_file(draft.path()).map_err(|cause| cannot_write(&draft.path(), &cause))
    })
}
