use std::path::PathBuf;

use clap::Args;

use super::options::{Data, Overwriting, Rendering};
use super::paper::{Computing, Paper};
use crate::Result;
use crate::cli::machine::Machine;
use crate::experiments::files::project::Project;

/// Recompute the paper's experiments, and write data/outcomes/ and report/
#[derive(Args)]
#[command(
    after_help = "If the authors' files are in the data folder, or with --fetch, the runs on those are recomputed too."
)]
pub(in crate::cli) struct Arguments {
    /// The folder in which to write data/outcomes/ and report/
    #[arg(short, long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// Write only data/outcomes/, which is all that `vecpack diff` needs
    #[arg(long, conflicts_with_all = ["templates", "pdf"])]
    outcomes_only: bool,
    /// Compute only the rows that an edit has changed or added, and take the others from the stored outcomes
    #[arg(long, overrides_with = "fresh")]
    reuse: bool,
    /// Recompute every row, which is the default
    #[arg(long, overrides_with = "reuse")]
    fresh: bool,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    rendering: Rendering,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        self.machine.start_threads()?;
        let project = project.preferring(&self.out);
        let paper = Paper::new(&project, &self.out, &self.data, &self.rendering)?;
        let computing = Computing { simd: self.machine.simd(), reuses: self.reuse };
        if self.outcomes_only {
            paper.reproduce_outcomes(computing, &self.overwriting)
        } else {
            paper.reproduce(computing, &self.overwriting)
        }
    }
}
