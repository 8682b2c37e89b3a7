//! An experiment as a Slurm job array of shards, and a job that merges them.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::shards::Shard;
use crate::error::{Result, bail, error};
use crate::output::{self, Lock};
use crate::wording::printable;

pub(crate) struct Submission {
    /// An absolute path, which the nodes must share.
    pub(crate) out: PathBuf,
    pub(crate) shards: usize,
    /// Options of `sbatch` for all jobs, and further ones for the shards alone.
    pub(crate) options: Vec<String>,
    pub(crate) shard_options: Vec<String>,
    /// The arguments of `vecpack run` and `vecpack merge`, less the folders of the shards.
    pub(crate) run: Vec<String>,
    pub(crate) merge: Vec<String>,
}

pub(crate) struct Submitted {
    pub(crate) shards: usize,
    /// None if no shard was missing.
    pub(crate) array: Option<String>,
    pub(crate) merge: String,
}

impl Submission {
    /// Submits the shards of the experiment with this fingerprint that are not finished, and the merge.
    pub(crate) fn submit(&self, experiment: &str, lock: &Lock) -> Result<Submitted> {
        let record = lock.private_file("slurm-jobs");
        let earlier = fs::read_to_string(&record).unwrap_or_default();
        if !earlier.is_empty() {
            let queue = slurm(Command::new("squeue").args(["--noheader", "--me", "--format=%F"]), "")?;
            if let Some(job) = earlier.lines().find(|job| queue.lines().any(|queued| queued.trim() == *job)) {
                bail!(
                    "Slurm job {job} is still at work on {}; wait for it, or end it with scancel",
                    self.out.display()
                );
            }
        }
        let logs = log_pattern(&self.out.join("logs"))?;
        output::prepare_folder(&self.out.join("logs"))?;
        let is_finished = |&index: &usize| {
            Shard { index, count: self.shards }
                .is_finished_in(&self.out.join(format!("shards/{index}")), experiment)
        };
        let missing: Vec<usize> = (0..self.shards).filter(|index| !is_finished(index)).collect();
        let program =
            std::env::current_exe().map_err(|cause| error!("the path of vecpack is unknown: {cause}"))?;
        let command = |arguments: &[String]| -> Result<String> {
            Ok([path_text(&program)?]
                .iter()
                .chain(arguments)
                .map(|argument| quoted_for_shell(argument))
                .collect::<Vec<String>>()
                .join(" "))
        };

        let mut merge_options: Vec<String> =
            vec!["--job-name=vecpack-merge".to_owned(), format!("--output={logs}/merge-%j.log")];
        let mut array: Option<String> = None;
        if !missing.is_empty() {
            let own = [
                "--job-name=vecpack".to_owned(),
                format!("--output={logs}/shard-%A-%a.log"),
                format!("--array={}", ranges(&missing)),
            ];
            let script = format!(
                "{} --shard \"$SLURM_ARRAY_TASK_ID/{}\" --out \"shards/$SLURM_ARRAY_TASK_ID\"",
                command(&self.run)?,
                self.shards
            );
            let job = self.sbatch(&[&own[..], &self.shard_options].concat(), &script)?;
            output::save(&record, format!("{job}\n").as_bytes())?;
            // After any ending, so that the merge's log names the shards that failed.
            merge_options.push(format!("--dependency=afterany:{job}"));
            array = Some(job);
        }
        let folders: Vec<String> = (0..self.shards).map(|index| format!("shards/{index}")).collect();
        let merge =
            self.sbatch(&merge_options, &format!("{} --out . {}", command(&self.merge)?, folders.join(" ")))?;
        output::save(
            &record,
            array.iter().chain([&merge]).map(|job| format!("{job}\n")).collect::<String>().as_bytes(),
        )?;
        Ok(Submitted { shards: missing.len(), array, merge })
    }

    /// Submits a command to run in the output folder, and gives the job's number.
    fn sbatch(&self, options: &[String], command: &str) -> Result<String> {
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--parsable").args(options).args(&self.options).current_dir(&self.out);
        let answer = slurm(&mut sbatch, &format!("#!/bin/sh\nexec {command}\n"))?;
        let job = answer.trim().split(';').next().filter(|job| job.parse::<u64>().is_ok());
        job.map(str::to_owned).ok_or_else(|| error!("sbatch gave no job number: {}", printable(&answer)))
    }
}

fn slurm(command: &mut Command, input: &str) -> Result<String> {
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

/// A path as an absolute one, for a job that starts elsewhere.
pub(crate) fn path_text(path: &Path) -> Result<String> {
    let absolute = std::path::absolute(path).map_err(|cause| error!("{}: {cause}", path.display()))?;
    OsStr::to_str(absolute.as_os_str())
        .map(str::to_owned)
        .ok_or_else(|| error!("{} is not a UTF-8 path", path.display()))
}

/// Slurm expands `%` anywhere in the path of a log, and has no way to keep a backslash in it.
fn log_pattern(folder: &Path) -> Result<String> {
    let text = path_text(folder)?;
    if text.contains('\\') {
        bail!("Slurm cannot write logs to {text}; choose an output folder without a backslash");
    }
    Ok(text.replace('%', "%%"))
}

fn quoted_for_shell(argument: &str) -> String {
    format!("'{}'", argument.replace('\'', r"'\''"))
}

/// `0-2,5` for 0, 1, 2 and 5.
fn ranges(indices: &[usize]) -> String {
    let runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<String>>().join(",")
}
