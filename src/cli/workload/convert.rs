use std::path::PathBuf;

use clap::Args;

use super::options::{Input, InstanceOutput};
use crate::Result;
use crate::cli::terminal;
use crate::formats::Format;

/// Write an instance in another format
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack convert vms.csv vms.json --capacity cpu=64,memory=256Gi
  vecpack convert binpack5.txt --instance t60_00 --format vbp")]
pub(in crate::cli) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The same as --out
    #[arg(conflicts_with = "out")]
    target: Option<PathBuf>,
    /// In vbp, keep the copies of an item in one row, which VPSolver reads and Vectorpack does not
    #[arg(long)]
    keep_copies: bool,
    #[command(flatten)]
    output: InstanceOutput,
}

impl Arguments {
    pub(in crate::cli) fn run(mut self) -> Result<()> {
        self.output.out = self.output.out.or(self.target);
        self.input.keep_safe_from(&self.output.out)?;
        let workload = self.input.read()?;
        if self.output.format() != Format::Vbp {
            return self.output.write(&workload);
        }
        if workload.has_item_names() {
            terminal::note("`.vbp` has no place for names; the items keep their order");
        }
        let workload = workload.for_other_programs(self.keep_copies)?.workload;
        workload.notes().iter().for_each(terminal::note);
        self.output.write(&workload)
    }
}
