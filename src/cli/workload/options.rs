//! The options for reading and for writing an instance.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::cli::terminal;
use crate::error::{Result, bail, error};
use crate::experiments::folder::Permission;
use crate::formats::{self, Capacities, FileOptions, Format, ReadOptions, Wording, Workload};

/// An instance file and how to read it.
#[derive(Args)]
pub(super) struct Input {
    /// The instance: a table, a workbook, JSON, a benchmark file, or a file or folder of Kubernetes objects. Use - for standard input
    pub(super) file: PathBuf,
    /// The capacities of a bin, such as cpu=64,memory=256Gi. Their names choose the columns of a table
    #[arg(long, value_name = "NAME=QUANTITY,...", help_heading = "Input")]
    capacity: Vec<String>,
    #[command(flatten)]
    pub(super) options: FileOptions,
    #[command(flatten)]
    _end: EndOfHeading,
}

// Without this, the heading of the options before it would also hold for a command's own options after them.
#[derive(Args)]
#[command(next_help_heading = None)]
#[group(skip)]
pub(super) struct EndOfHeading {}

impl Input {
    pub(super) fn options(&self) -> Result<ReadOptions> {
        let capacities = (!self.capacity.is_empty()).then(|| self.capacity.join(",").parse::<Capacities>());
        Ok(ReadOptions {
            capacities: capacities.transpose().map_err(|cause| error!("--capacity: {cause}"))?,
            file: self.options.clone(),
            wording: Wording::COMMAND_LINE,
            ..ReadOptions::default()
        })
    }

    /// Reads the file without any rules, and tells the user what was recognised in it.
    pub(super) fn read(&self) -> Result<Workload> {
        let workload = formats::read(&self.file, &self.options()?.ignore_pod_rules(true))?;
        workload.notes().iter().for_each(terminal::note);
        Ok(workload)
    }

    /// Refuses output paths that would replace the input.
    pub(super) fn keep_safe_from<'a>(&self, outputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        keep_safe([self.file.clone()], outputs)
    }
}

/// Refuses output paths that would replace one of the inputs, or each other.
pub(in crate::cli) fn keep_safe<'a>(
    inputs: impl IntoIterator<Item = PathBuf>,
    outputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    let permission = Permission::new(true, inputs);
    let mut earlier: Vec<PathBuf> = Vec::new();
    for output in outputs {
        permission.protect_inputs(output)?;
        // The file need not exist yet, so only its folder can be resolved.
        let folder = Path::new(".").join(output).parent().and_then(|folder| folder.canonicalize().ok());
        let resolved =
            folder.zip(output.file_name()).map_or_else(|| output.clone(), |(folder, name)| folder.join(name));
        if earlier.contains(&resolved) {
            bail!("two options name the same file, {}; give each its own", output.display());
        }
        earlier.push(resolved);
    }
    Ok(())
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

/// Where and how to write an instance.
#[derive(Args)]
pub(super) struct InstanceOutput {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE", alias = "output")]
    pub(super) out: Option<PathBuf>,
    /// The format to write [default: by the output's extension, else vbp]
    #[arg(long, visible_alias = "to", value_parser = Format::parser(&["vbp", "csv", "tsv", "json"]), ignore_case = true)]
    format: Option<Format>,
}

impl InstanceOutput {
    pub(super) fn format(&self) -> Format {
        self.format.or_else(|| Format::of_extension(self.out.as_deref()?)).unwrap_or(Format::Vbp)
    }

    pub(super) fn write(&self, workload: &Workload) -> Result<()> {
        terminal::emit(self.out.as_deref(), |out| formats::write(workload, self.format(), out))
    }
}
