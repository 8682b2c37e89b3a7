//! The options for bin types, headroom and placement rules.

use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{EndOfHeading, Input, keep_safe};
use crate::cli::terminal;
use crate::error::{Result, bail};
use crate::formats::{self, BinOptions, BinTable, ReadOptions, RuleOptions, Workload};

/// The items, and the bins and rules for them.
#[derive(Args)]
pub(super) struct ProblemInput {
    #[command(flatten)]
    pub(super) items: Input,
    /// A price list or a list of hosts, instead of --capacity: a table, a workbook or Kubernetes nodes
    #[arg(long, value_name = "TABLE", conflicts_with = "capacity", help_heading = "Bins and rules")]
    bins: Option<PathBuf>,
    #[command(flatten)]
    bin_options: BinOptions,
    #[command(flatten)]
    rules: RuleOptions,
    #[command(flatten)]
    _end: EndOfHeading,
}

impl ProblemInput {
    /// Reads the files, and tells the user what was recognised in them.
    pub(super) fn read(&self) -> Result<(Workload, ReadOptions)> {
        self.check_standard_input(None)?;
        let mut options =
            ReadOptions { rules: self.rules.clone(), ..self.items.options()? }.accept_bin_types();
        if let Some(path) = &self.bins {
            options = options.bins(BinTable::open(path)?.with_options(self.bin_options.clone()));
        }
        let workload = formats::read(&self.items.file, &options)?;
        workload.notes().iter().for_each(terminal::note);
        Ok((workload, options))
    }

    /// `other` is a further file that the command reads.
    pub(super) fn check_standard_input(&self, other: Option<&PathBuf>) -> Result<()> {
        if self.files().chain(other).filter(|&file| file == Path::new("-")).count() > 1 {
            bail!(
                "only one of the {} files can be standard input",
                if self.files().chain(other).count() > 2 { "three" } else { "two" }
            );
        }
        Ok(())
    }

    /// Refuses output paths that would replace an input.
    pub(super) fn keep_safe_from<'a>(&self, outputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        keep_safe(self.files().cloned(), outputs)
    }

    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.items.file].into_iter().chain(&self.bins)
    }
}
