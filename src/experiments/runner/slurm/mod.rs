//! An experiment as a Slurm job array of shards, and a job that merges them.

mod commands;
mod user_options;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use commands::Job;
pub(crate) use user_options::UserOptions;

use super::execution::shard::Shard;
use super::stored::provenance::Provenance;
use crate::error::{Result, bail, error};
use crate::experiments::files::output::{self, Lock};
use crate::wording::{quoted_for_shell, thousands};

pub(crate) struct Submission {
    /// An absolute path, which the nodes must share.
    pub(crate) out: PathBuf,
    pub(crate) shards: usize,
    pub(crate) cores_per_shard: u16,
    pub(crate) options: UserOptions,
    /// The arguments of `vecpack run` and `vecpack merge`, less the folders of the shards.
    pub(crate) run: Vec<String>,
    pub(crate) merge: Vec<String>,
}

pub(crate) struct Submitted {
    pub(crate) shards: usize,
    /// The job of the shards, or `None` if no shard was missing.
    pub(crate) array: Option<Job>,
    pub(crate) merge: Job,
}

impl Submission {
    /// Submits the shards of the experiment with this fingerprint that are not finished, and the merge.
    pub(crate) fn submit(&self, experiment: &str, lock: &Lock) -> Result<Submitted> {
        let record = lock.private_file("slurm-jobs");
        for job in fs::read_to_string(&record).unwrap_or_default().lines().filter_map(Job::parse) {
            if job.is_queued()? {
                bail!(
                    "Slurm job {job} is still at work on {}; wait for it, or end it with scancel",
                    self.out.display()
                );
            }
        }

        let logs = log_pattern(&self.out.join("logs"))?;
        output::prepare_folder(&self.out.join("logs"))?;
        let is_finished = |&index: &usize| {
            let folder = self.out.join(format!("shards/{index}"));
            Provenance::shows_finished(&folder, Shard { index, count: self.shards }, experiment)
        };
        let missing: Vec<usize> = (0..self.shards).filter(|index| !is_finished(index)).collect();

        // Each job is recorded at once, so that a failure of the next does not lose it.
        let array = (!missing.is_empty()).then(|| self.submit_shards(&missing, &logs)).transpose()?;
        let array_line = array.as_ref().map_or_else(String::new, Job::line);
        output::save(&record, array_line.as_bytes())?;
        let merge = self.submit_merge(array.as_ref(), &logs)?;
        output::save(&record, (array_line + &merge.line()).as_bytes())?;
        Ok(Submitted { shards: missing.len(), array, merge })
    }

    fn submit_shards(&self, missing: &[usize], logs: &str) -> Result<Job> {
        let throttle = self.options.throttle.map_or_else(String::new, |most| format!("%{most}"));
        let mut options: Vec<String> = vec![
            "--job-name=vecpack".to_owned(),
            format!("--output={logs}/shard-%A-%a.log"),
            format!("--array={}{throttle}", ranges(missing)),
            format!("--cpus-per-task={}", self.cores_per_shard),
        ];
        options.extend(self.options.for_both.iter().chain(&self.options.dependency).cloned());
        let script = format!(
            "{} --shard \"$SLURM_ARRAY_TASK_ID/{}\" --out \"shards/$SLURM_ARRAY_TASK_ID\"",
            vecpack_command(&self.run)?,
            self.shards
        );
        commands::sbatch(&options, &self.out, &script).map_err(|cause| {
            if !cause.to_string().contains("Invalid job array specification") {
                return cause;
            }
            let most = commands::max_array_size().map_or_else(|| "1,001 by default".to_owned(), thousands);
            error!("{cause}\nAn array may have at most Slurm's MaxArraySize tasks, which is {most}; lower --shards.")
        })
    }

    fn submit_merge(&self, array: Option<&Job>, logs: &str) -> Result<Job> {
        let mut options: Vec<String> =
            vec!["--job-name=vecpack-merge".to_owned(), format!("--output={logs}/merge-%j.log")];
        options.extend(self.options.for_both.iter().cloned());
        match array {
            // After any ending, so that the merge's log names the shards that failed.
            Some(job) => options.extend(
                [format!("--dependency=afterany:{}", job.id)].into_iter().chain(job.cluster_option()),
            ),
            None => options.extend(self.options.dependency.clone()),
        }
        let folders: Vec<String> = (0..self.shards).map(|index| format!("shards/{index}")).collect();
        let script = format!("{} --out . {}", vecpack_command(&self.merge)?, folders.join(" "));
        commands::sbatch(&options, &self.out, &script)
    }
}

/// This very program with some arguments, for a shell.
fn vecpack_command(arguments: &[String]) -> Result<String> {
    let program =
        std::env::current_exe().map_err(|cause| error!("the path of vecpack is unknown: {cause}"))?;
    let words: Vec<String> =
        [path_text(&program)?].iter().chain(arguments).map(|it| quoted_for_shell(it)).collect();
    Ok(words.join(" "))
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

/// `0-2,5` for 0, 1, 2 and 5.
fn ranges(indices: &[usize]) -> String {
    let runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<String>>().join(",")
}
