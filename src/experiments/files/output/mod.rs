//! Writing files whole or not at all.

mod lock;

use std::collections::BTreeMap;
use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub(crate) use lock::{Lock, PRIVATE_FOLDER};

use crate::error::{Error, Result, error};

const DRAFT_PREFIX: &str = ".vecpack-draft-";

/// Contents by their paths within a folder, with forward slashes.
pub(crate) type Files = BTreeMap<String, Vec<u8>>;

/// Replaces a file by `content`, unless it already is that.
pub(crate) fn save(path: &Path, content: &[u8]) -> Result<()> {
    if path.is_file() && fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    save_with(path, |out| out.write_all(content))
}

/// Replaces a file by what `write` produces. Until that has succeeded, the old file stays.
pub(crate) fn save_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        // A device or a pipe must not be replaced by a file.
        let written = OpenOptions::new().write(true).open(path).and_then(|device| buffered(device, write));
        return written.map_err(|cause| cannot_write(path, &cause));
    }
    Staged::new(path, write)?.commit()
}

/// A file written in full under a temporary name. Dropped, it leaves nothing.
pub(crate) struct Staged {
    draft: tempfile::NamedTempFile,
    target: PathBuf,
}

impl Staged {
    pub(crate) fn new(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let target: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let draft = write_beside(&target, write).map_err(|cause| cannot_write(path, &cause))?;
        Ok(Self { draft, target })
    }

    pub(crate) fn commit(self) -> Result<()> {
        self.draft
            .persist(&self.target)
            .map(drop)
            .map_err(|failure| cannot_write(&self.target, &failure.error))
    }
}

/// Makes a folder and checks that it takes files, before any long work is done for it.
pub(crate) fn prepare_folder(folder: &Path) -> Result<()> {
    let probe = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    probe.map(drop).map_err(|cause| cannot_write(folder, &cause))
}

pub(crate) fn cannot_write(path: &Path, cause: &io::Error) -> Error {
    error!("cannot be written: {cause}").in_file(path.display())
}

/// The folder that a file is in, which is `.` for a bare name.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn write_beside(
    target: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<tempfile::NamedTempFile> {
    let folder = folder_of(target);
    fs::create_dir_all(folder)?;
    // Opened plainly, so that it gets the user's usual permissions and not those of a private file.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, create)?;
    if let Ok(existing) = fs::metadata(target) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    buffered(draft.as_file_mut(), write)?;
    draft.as_file().sync_data()?;
    Ok(draft)
}

/// Runs `write` on a buffer over `out`, and flushes it.
pub(crate) fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("outcomes.csv");
        save(&path, b"old").unwrap();
        let failure = save_with(&path, |out| {
            out.write_all(&[b'x'; 1 << 20])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failure.unwrap_err().to_string().contains("outcomes.csv: cannot be written"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
