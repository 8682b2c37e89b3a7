use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;

use super::diff;
use super::options::{Data, External};
use crate::cli::machine::Machine;
use crate::cli::terminal;
use crate::experiments::analysis::diff::Diff;
use crate::experiments::files::project::Project;
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::Outcomes;
use crate::experiments::runner::execution::Runner;
use crate::experiments::runner::execution::journal::Journal;
use crate::experiments::runner::execution::shard::Shard;
use crate::experiments::runner::plan::Plan;
use crate::experiments::runner::stored::origin::Origin;
use crate::packing::random::Stream;
use crate::wording::{counted, thousands};
use crate::{Error, Result};

/// Recompute a sample of stored outcomes, and exit with 1 if the results differ
#[derive(Args)]
#[command(
    after_help = "Example:\n  vecpack recheck experiments/studies/fair.yaml data/outcomes/studies/fair"
)]
pub(in crate::cli) struct Arguments {
    /// The experiment's YAML file
    manifest: PathBuf,
    /// The folder of its outcome files
    outcomes: PathBuf,
    /// How many instances to recompute
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    sample: u32,
    /// The seed with which the sample is drawn
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    external: External,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    machine: Machine,
}

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        let manifest =
            Manifest::read(&self.manifest, project)?.with_seed(Origin::given_seed(&self.outcomes))?;
        if !manifest.is_reproducible() {
            return Err(manifest
                .place
                .at("budget")
                .error("this experiment goes by the clock, so it is not reproducible"));
        }
        self.external.permit(&manifest.configurations)?;
        let (mut plan, mut stored) =
            (Plan::new(&manifest, &self.data.roots(&manifest)?)?, Outcomes::read(&self.outcomes)?);
        let stale = |cause: &str| {
            Error::failed_check(format!("the outcomes in {} are stale: {cause}", self.outcomes.display()))
        };
        if !plan.instances.iter().map(|it| &it.name).eq(stored.instances.iter().map(|it| &it.name)) {
            return Err(stale("the manifest has other instances"));
        }

        // Draw the sample, and cut the stored outcomes down to it.
        let all = plan.instances.len();
        Stream::new(self.seed, &[b"sample"]).shuffle_within(&mut plan.instances, usize::MAX);
        plan.instances.truncate(self.sample as usize);
        let sampled: HashSet<&String> = plan.instances.iter().map(|it| &it.name).collect();
        stored.instances.retain(|facts| sampled.contains(&facts.name));
        stored.results.retain(|(instance, _), _| sampled.contains(instance));
        stored.failures.retain(|(instance, ..), _| sampled.contains(instance));

        // Run the sample again.
        self.machine.start_threads()?;
        terminal::on_interrupt(|| false);
        let runner = Runner::new(&plan, Shard::WHOLE);
        let mut fresh = runner
            .run(
                &Journal::default(),
                self.machine.simd(),
                &terminal::progress_bar(runner.total_runs(), "runs"),
            )?
            .outcomes;
        fresh.complete(&manifest.protocol)?;

        let differences = Diff::new(&stored, &fresh, [(); 2].map(|()| manifest.protocol.specs_by_label()))?;
        if !differences.is_empty() {
            terminal::emit(None, |out| diff::write(&differences, false, out))?;
            return Err(stale("recomputing gives other results"));
        }
        terminal::print(format!(
            "{}: {} of {} recomputed, all as stored",
            self.outcomes.display(),
            thousands(sampled.len()),
            counted(all, "instance")
        ))
    }
}
