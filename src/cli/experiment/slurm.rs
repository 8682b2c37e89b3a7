//! The options of `run --slurm`.

use std::path::Path;

use clap::Args;

use crate::Result;
use crate::cli::terminal;
use crate::experiments::files::output::Lock;
use crate::experiments::runner::build_stamp;
use crate::experiments::runner::execution::shard::MAX_SHARDS;
use crate::experiments::runner::plan::Plan;
use crate::experiments::runner::slurm::{Submission, UserOptions, path_text};
use crate::wording::counted;

#[derive(Args)]
#[group(id = "cluster")]
#[command(next_help_heading = "Cluster")]
pub(super) struct Slurm {
    /// Submit the missing shards as a Slurm job array, and a job that merges them. --jobs sets the cores of each shard
    #[arg(long)]
    pub(super) slurm: bool,
    /// The number of shards
    #[arg(long, value_name = "N", default_value_t = 16, requires = "slurm", value_parser = clap::value_parser!(u64).range(1..=MAX_SHARDS as u64))]
    shards: u64,
    /// Let at most this many shards run at once
    #[arg(long, value_name = "N", requires = "slurm", value_parser = clap::value_parser!(u64).range(1..))]
    max_running: Option<u64>,
    /// Slurm's partition
    #[arg(long, value_name = "NAME", requires = "slurm")]
    partition: Option<String>,
    /// The time limit of each job, as Slurm writes it: 30 or 2:00:00
    #[arg(long, value_name = "TIME", requires = "slurm")]
    time: Option<String>,
    /// The memory of each job, as Slurm writes it: 2G
    #[arg(long, visible_alias = "memory", value_name = "SIZE", requires = "slurm")]
    mem: Option<String>,
    /// Any further option for sbatch: --sbatch=--account=lab
    #[arg(long, value_name = "OPTION", requires = "slurm", allow_hyphen_values = true)]
    sbatch: Vec<String>,
}

/// The arguments of vecpack for each shard and for the merge, without their folders.
pub(super) struct JobCommands {
    pub(super) run: Vec<String>,
    pub(super) merge: Vec<String>,
    pub(super) cores: u16,
}

impl Slurm {
    pub(super) fn submit(
        &self,
        commands: JobCommands,
        plan: &Plan<'_>,
        out: &Path,
        lock: &Lock,
    ) -> Result<()> {
        let named = [("partition", &self.partition), ("time", &self.time), ("mem", &self.mem)];
        let options =
            named.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?)));

        let submission = Submission {
            out: path_text(out)?.into(),
            shards: self.shards as usize,
            cores_per_shard: commands.cores,
            options: UserOptions::new(options.chain(self.sbatch.iter().cloned()), self.max_running)?,
            run: commands.run,
            merge: commands.merge,
        };

        // Shards that an earlier submission of the same plan has finished are not submitted again.
        let submitted = submission.submit(&plan.fingerprint(build_stamp::source_hash()), lock)?;
        let array = match submitted.array {
            Some(job) => format!("{} of {} as job {job}", submitted.shards, counted(self.shards, "shard")),
            None => "no shard, as all are finished".to_owned(),
        };
        terminal::print(format!(
            "Submitted {array}, and the merge as job {}. Logs: {}",
            submitted.merge,
            out.join("logs").display()
        ))
    }
}
