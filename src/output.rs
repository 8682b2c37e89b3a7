//! Writing files whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, error};

/// Replaces a file by `content`, unless it already is that.
pub(crate) fn save(path: &Path, content: &[u8]) -> Result<()> {
    if path.is_file() && fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    save_with(path, |out| out.write_all(content))
}

/// Replaces a file by what `write` produces. Until that has succeeded, the old file stays.
pub(crate) fn save_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, write).map_err(|cause| cannot_write(path, &cause))
}

/// Makes a folder and checks that it takes files, before any long work is done for it.
pub(crate) fn prepare_folder(folder: &Path) -> Result<()> {
    let probe = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
    probe.map(drop).map_err(|cause| cannot_write(folder, &cause))
}

pub(crate) fn cannot_write(path: &Path, cause: &io::Error) -> Error {
    error!("cannot be written: {cause}").in_file(path.display())
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe must not be replaced by a file.
        return buffered(OpenOptions::new().write(true).open(path)?, write);
    }
    let target: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened plainly, so that it gets the user's usual permissions and not those of a private file.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut draft = tempfile::Builder::new().prefix(".vecpack-").make_in(folder, create)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    buffered(draft.as_file_mut(), write)?;
    draft.as_file().sync_data()?;
    draft.persist(&target)?;
    Ok(())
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
