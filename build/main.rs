//! Records what is being built: the commit, and hashes of the source, which key stored results.

#[cfg(feature = "cli")]
mod code_hashes;
#[cfg(feature = "cli")]
mod imports;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use sha2::{Digest, Sha256};

fn main() -> io::Result<()> {
    // Manifests and templates are not watched, because that would recompile the library after an edit.
    let watched = ["src", "Cargo.lock", ".git/logs/HEAD"];
    for path in watched.into_iter().filter(|path| Path::new(path).exists()) {
        println!("cargo::rerun-if-changed={path}");
    }
    let mut hash = Sha256::new();
    add(Path::new("src"), &mut hash)?;
    let cargo_lock = fs::read_to_string("Cargo.lock").unwrap_or_default();
    hash.update(&cargo_lock);
    println!("cargo::rustc-env=VECPACK_SOURCE_HASH={:.16x}", hash.finalize());
    println!("cargo::rustc-env=VECPACK_COMMIT={}", commit().unwrap_or_default());

    #[cfg(feature = "cli")]
    {
        let hashes = code_hashes::code_hashes(&code_hashes::read_hashed(Path::new("src"))?, &cargo_lock);
        println!("cargo::rustc-env=VECPACK_CODE_HASHES={}", hashes.join(" "));
    }
    Ok(())
}

fn add(path: &Path, hash: &mut Sha256) -> io::Result<()> {
    if path.is_dir() {
        let mut entries: Vec<PathBuf> =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
        entries.sort();
        return entries.iter().try_for_each(|entry| add(entry, hash));
    }
    if path.extension().is_some_and(|extension| extension == "rs") {
        hash.update(Sha256::digest(fs::read(path)?));
    }
    Ok(())
}

fn commit() -> Option<String> {
    // A package has no repository of its own, but may lie inside someone else's.
    if !Path::new(".git").exists() {
        let packaged = fs::read_to_string(".cargo_vcs_info.json").ok()?;
        return packaged.split('"').skip_while(|&part| part != "sha1").nth(2).map(str::to_owned);
    }
    let git = |arguments: &[&str]| {
        let output =
            Command::new("git").args(arguments).output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    let changes = git(&["--no-optional-locks", "status", "--porcelain", "src", "Cargo.lock"])?;
    Some(git(&["rev-parse", "HEAD"])? + if changes.is_empty() { "" } else { "-modified" })
}
