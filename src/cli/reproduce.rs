use std::path::PathBuf;

use clap::Args;

use super::options::{Data, Machine};
use super::{report, run};
use crate::Result;
use crate::experiment::data::Roots;
use crate::experiment::manifest::Manifest;
use crate::experiment::plan::Plan;

/// Recompute the paper's experiments, and write data/outcomes/ and report/
#[derive(Args)]
pub(super) struct Arguments {
    /// The folder to write both into
    #[arg(short, long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    data: Data,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let manifests = Manifest::builtin()?;
        let roots: Vec<Roots> =
            manifests.iter().map(|manifest| self.data.roots(manifest)).collect::<Result<_>>()?;
        let plans = manifests.iter().zip(&roots).map(|(manifest, roots)| run::checked_plan(manifest, roots));
        let plans: Vec<Plan<'_>> = plans.collect::<Result<_>>()?;
        self.machine.start_threads()?;
        for (manifest, plan) in manifests.iter().zip(&plans) {
            run::compute(manifest, plan, self.machine.simd(), &report::outcomes_folder(&self.out, manifest))?;
        }
        report::of_paper(&manifests, &self.data, &self.out)
    }
}
