//! Slurm's commands, shielded from the settings in a user's environment that would change their meaning.

use std::fmt::{self, Display};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::{Result, bail, error};
use crate::wording::printable;

/// A job, as `sbatch --parsable` prints it: `123`, or `123;cluster`.
pub(crate) struct Job {
    pub(super) id: u64,
    cluster: Option<String>,
}

impl Job {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (id, cluster) = text.split_once(';').map_or((text, None), |(id, cluster)| (id, Some(cluster)));
        Some(Self { id: id.parse().ok()?, cluster: cluster.map(str::to_owned) })
    }

    pub(super) fn line(&self) -> String {
        format!("{}{}\n", self.id, self.cluster.as_ref().map_or_else(String::new, |name| format!(";{name}")))
    }

    /// The option that directs another command to this job's cluster.
    pub(super) fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|name| format!("--clusters={name}"))
    }

    pub(super) fn is_queued(&self) -> Result<bool> {
        let mut squeue = Command::new("squeue");
        // Without --all, it leaves out the jobs of hidden partitions.
        squeue.args(["--noheader", "--all", "--me", "--format=%F"]).args(self.cluster_option());
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("SQUEUE_"))
        {
            squeue.env_remove(name);
        }
        Ok(output_of(&mut squeue, "")?.lines().any(|queued| queued.trim().parse() == Ok(self.id)))
    }
}

impl Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.id)?;
        self.cluster.as_ref().map_or(Ok(()), |name| write!(f, " on cluster {}", printable(name)))
    }
}

/// Submits a shell command to run in a folder. Of two options that disagree, the later counts.
pub(super) fn sbatch(options: &[String], folder: &Path, command: &str) -> Result<Job> {
    let mut sbatch = Command::new("sbatch");
    sbatch.arg("--parsable").args(options).current_dir(folder).env_remove("SBATCH_ARRAY_INX");
    let answer = output_of(&mut sbatch, &format!("#!/bin/sh\nexec {command}\n"))?;
    let job = answer.lines().rev().find_map(|line| Job::parse(line.trim()));
    job.ok_or_else(|| error!("sbatch gave no job number: {}", printable(&answer)))
}

/// The most tasks that the cluster allows in a job array, if it says.
pub(super) fn max_array_size() -> Option<usize> {
    let settings = output_of(Command::new("scontrol").args(["show", "config"]), "").ok()?;
    settings
        .lines()
        .find_map(|line| line.strip_prefix("MaxArraySize")?.split_once('=')?.1.trim().parse().ok())
}

fn output_of(command: &mut Command, input: &str) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let failed = |cause: std::io::Error| {
        error!("{name} cannot be run: {cause}; --slurm needs Slurm's commands on the PATH")
    };
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(failed)?;
    // If it refuses its options it reads nothing, and says why below.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().map_err(failed)?;
    if !output.status.success() {
        bail!("{name} failed: {}", printable(String::from_utf8_lossy(&output.stderr).trim()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
