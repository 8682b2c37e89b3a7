//! Running git so that neither the user's settings nor a surrounding repository can change what it does.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::error::{Result, bail, error};
use crate::wording::printable;

/// Git sets these for its hooks, and they would turn our commands on the user's repository.
const OF_REPOSITORY: [&str; 9] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_COMMON_DIR",
    "GIT_INDEX_FILE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_QUARANTINE_PATH",
    "GIT_NAMESPACE",
];

/// Checks out a commit in a new folder.
pub(super) fn check_out(repository: &Path, commit: &str, folder: &Path) -> Result<()> {
    // No transports that run commands, no endless stall, the files' own line ends, and no links out of the clone.
    let settings = [
        "protocol.ext.allow=never",
        "http.lowSpeedLimit=1",
        "http.lowSpeedTime=60",
        "core.autocrlf=false",
        "core.symlinks=false",
    ];
    let settings = || settings.into_iter().flat_map(|setting| ["-c", setting]);
    run(git()
        .args(settings())
        .args(["clone", "--quiet", "--no-checkout", "--"])
        .arg(repository)
        .arg(folder))?;
    run(git().args(settings()).arg("-C").arg(folder).args(["checkout", "--quiet", "--detach", commit]))
        .map(drop)
}

/// Returns `None` unless the folder itself is a clone that git can read.
pub(super) fn commit_of_clone(folder: &Path) -> Option<String> {
    let commit = || run(git().arg("-C").arg(folder).args(["--git-dir=.git", "rev-parse", "HEAD"])).ok();
    folder.join(".git").exists().then(commit).flatten()
}

pub(super) fn has_edits(clone: &Path) -> bool {
    let changes =
        ["--no-optional-locks", "-c", "core.fileMode=false", "status", "--porcelain", "--untracked-files=no"];
    run(git().arg("-C").arg(clone).args(changes)).is_ok_and(|listed| !listed.is_empty())
}

pub(super) fn added_files(clone: &Path) -> Vec<PathBuf> {
    let listed = run(git().arg("-C").arg(clone).args(["ls-files", "--others", "-z"])).unwrap_or_default();
    listed.split_terminator('\0').map(|name| clone.join(name)).collect()
}

fn git() -> Command {
    let mut command = Command::new("git");
    command.env("GIT_TERMINAL_PROMPT", "0").args([
        "-c",
        "core.hooksPath=/dev/null",
        "-c",
        "core.fsmonitor=false",
    ]);
    OF_REPOSITORY.iter().for_each(|variable| _ = command.env_remove(variable));
    command
}

/// Returns what the command has printed.
pub(super) fn run(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output =
        command.stdin(Stdio::null()).output().map_err(|cause| error!("{name} cannot be run: {cause}"))?;
    if !output.status.success() {
        bail!(
            "{name} says: {}",
            printable(String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or("nothing"))
        );
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
