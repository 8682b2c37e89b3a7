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
    /// Only `pack` takes these, because the second file of `verify` is its placement.
    #[arg(skip)]
    pub(super) more_files: Vec<PathBuf>,
    /// A price list or a list of hosts, instead of --capacity: a table, a workbook or Kubernetes nodes
    #[arg(long, value_name = "TABLE", conflicts_with = "capacity", help_heading = "Bins and rules")]
    bins: Option<PathBuf>,
    #[command(flatten)]
    bin_options: BinOptions,
    #[command(flatten)]
    pub(super) rules: RuleOptions,
    #[command(flatten)]
    _end: EndOfHeading,
}

impl ProblemInput {
    /// Reads the files, and tells the user what was recognised in them. No path among `outputs` may replace one of them.
    pub(super) fn read<'a>(
        &self,
        outputs: impl IntoIterator<Item = &'a PathBuf> + Clone,
    ) -> Result<(Workload, ReadOptions)> {
        self.check_standard_input(None)?;
        keep_safe(self.files().cloned(), outputs.clone())?;
        let mut options =
            ReadOptions { rules: self.rules.clone(), ..self.items.options()? }.accept_bin_types();
        if let Some(path) = &self.bins {
            options = options.bins(BinTable::open(path)?.with_options(self.bin_options.clone()));
        }
        let workload = self.read_with(&options)?;
        // It is only now known which files of a folder are inputs.
        keep_safe(workload.files.paths().cloned(), outputs)?;
        workload.notes().iter().for_each(terminal::note);
        Ok((workload, options))
    }

    pub(super) fn read_with(&self, options: &ReadOptions) -> Result<Workload> {
        match &self.item_files()[..] {
            [only] => formats::read(only, options),
            several => formats::read_objects(several, options),
        }
    }

    /// `other` is a further file that the command reads.
    pub(super) fn check_standard_input(&self, other: Option<&PathBuf>) -> Result<()> {
        if self.files().chain(other).filter(|&file| file == Path::new("-")).count() > 1 {
            let count = match self.files().chain(other).count() {
                2 => "two ",
                3 => "three ",
                _ => "",
            };
            bail!("only one of the {count}files can be standard input");
        }
        Ok(())
    }

    fn item_files(&self) -> Vec<&PathBuf> {
        [&self.items.file].into_iter().chain(&self.more_files).collect()
    }

    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.item_files().into_iter().chain(&self.bins)
    }
}
