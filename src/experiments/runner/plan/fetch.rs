//! Getting other people's data with git.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use walkdir::WalkDir;

use crate::error::{Result, bail, error};
use crate::experiments::files::output;
use crate::experiments::manifest::Source;
use crate::wording::printable;

/// Checks the commit out as `target`, which appears only when it is complete.
pub(super) fn fetch(source: &Source, target: &Path, data: &Path) -> Result<()> {
    output::prepare_folder(data)?;
    let staging = tempfile::tempdir_in(data).map_err(|cause| output::cannot_write(data, &cause))?;
    let [clone, taken] = ["clone", "taken"].map(|name| staging.path().join(name));
    run(git().args(["clone", "--quiet", "--no-checkout", "--"]).arg(&source.git).arg(&clone))?;
    run(git().arg("-C").arg(&clone).args(["checkout", "--quiet", "--detach", &source.commit]))?;

    // Copy the parts that the manifest wants to keep, and unpack those that are archives.
    for (number, (from, to)) in source.take.iter().enumerate() {
        let mut taken_from = clone.join(from);
        if from.to_string_lossy().ends_with(".tar.gz") {
            let unpacked = staging.path().join(number.to_string());
            output::prepare_folder(&unpacked)?;
            run(Command::new("tar")
                .arg("-xzf")
                .arg(std::path::absolute(&taken_from).unwrap_or(taken_from))
                .current_dir(&unpacked))?;
            taken_from = unpacked;
        }
        output::prepare_folder(&taken.join(to))?;
        for entry in WalkDir::new(&taken_from).sort_by_file_name() {
            let entry = entry.map_err(|_| error!("the commit has no {}", from.display()))?;
            if entry.file_type().is_file() {
                let copy = taken.join(to).join(entry.file_name());
                fs::copy(entry.path(), &copy).map_err(|cause| output::cannot_write(&copy, &cause))?;
            }
        }
    }

    fs::rename(if source.take.is_empty() { clone } else { taken }, target)
        .map_err(|cause| output::cannot_write(target, &cause))
}

fn git() -> Command {
    let mut command = Command::new("git");
    // No prompts, no transports that run commands, no endless stall, the files' own line ends, and
    // no links out of the clone.
    command.env("GIT_TERMINAL_PROMPT", "0");
    for setting in [
        "protocol.ext.allow=never",
        "http.lowSpeedLimit=1",
        "http.lowSpeedTime=60",
        "core.autocrlf=false",
        "core.symlinks=false",
    ] {
        command.args(["-c", setting]);
    }
    command
}

fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output =
        command.stdin(Stdio::null()).output().map_err(|cause| error!("{name} cannot be run: {cause}"))?;
    if !output.status.success() {
        bail!(
            "{name} says: {}",
            printable(String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or("nothing"))
        );
    }
    Ok(())
}
