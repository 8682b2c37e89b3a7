//! Groups of options that several subcommands share.

use std::path::{Path, PathBuf};

use clap::Args;

use super::terminal;
use crate::SimdPath;
use crate::error::{Result, bail, error};
use crate::experiments::files::output::Files;
use crate::experiments::files::project::Project;
use crate::experiments::folder::Permission;
use crate::experiments::manifest::{Configuration, Manifest, Method};
use crate::experiments::report::{Report, Templates};
use crate::experiments::runner::data::Roots;
use crate::formats::{self, Capacities, FileOptions, Format, ReadOptions, Wording, Workload};
use crate::wording::printable;

/// An instance file and how to read it.
#[derive(Args)]
pub(super) struct Input {
    /// The instance: a table, a workbook, Kubernetes objects, JSON or a benchmark file. Use - for standard input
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

    /// Reads the file and tells the user what was recognised in it.
    pub(super) fn read(&self) -> Result<Workload> {
        let workload = formats::read(&self.file, &self.options()?)?;
        workload.notes().iter().for_each(terminal::note);
        Ok(workload)
    }

    /// Refuses output paths that would replace the input.
    pub(super) fn keep_safe_from<'a>(&self, outputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        keep_safe([self.file.clone()], outputs)
    }
}

/// Refuses output paths that would replace one of the inputs, or each other.
pub(super) fn keep_safe<'a>(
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

/// How to use the machine. Neither option changes any result.
#[derive(Args)]
pub(super) struct Machine {
    /// The number of threads to use [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(super) jobs: Option<u16>,
    /// Force the vector instructions: avx512, avx2, sse2, neon or portable [default: the fastest]
    #[arg(long, value_name = "PATH", env = "VECPACK_SIMD")]
    simd: Option<SimdPath>,
}

impl Machine {
    pub(super) fn simd(&self) -> SimdPath {
        self.simd.unwrap_or_else(SimdPath::best)
    }

    pub(super) fn threads(&self) -> usize {
        self.jobs.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }

    /// Starts the threads that all parallel work then runs on.
    pub(super) fn start_threads(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads());
        pool.build_global().map_err(|cause| error!("threads cannot be started: {cause}"))
    }
}

const DEFAULT_DATA: &str = "data/external";

/// Where other people's data is.
#[derive(Args)]
pub(super) struct Data {
    /// The folder in which to look for the files that are not beside the manifest
    #[arg(long, value_name = "DIR", env = "VECPACK_DATA", default_value = DEFAULT_DATA)]
    pub(super) data: PathBuf,
    /// Get the manifest's missing `sources` into the data folder, with git
    #[arg(long)]
    fetch: bool,
}

impl Data {
    /// The data folder, unless it is the default one.
    pub(super) fn chosen(&self) -> Option<&PathBuf> {
        Some(&self.data).filter(|data| data.as_os_str() != DEFAULT_DATA)
    }

    pub(super) fn roots(&self, manifest: &Manifest) -> Result<Roots> {
        let roots = Roots::new(manifest, &self.data);
        roots.ensure_sources(manifest, self.fetch).map(|()| roots)
    }

    /// A report needs other people's files only if it compares with their logs.
    pub(super) fn roots_for_report(&self, manifest: &Manifest) -> Result<Roots> {
        if manifest.written.logs.is_empty() {
            Ok(Roots::new(manifest, &self.data))
        } else {
            self.roots(manifest)
        }
    }
}

#[derive(Args)]
pub(super) struct External {
    /// Let the manifest run its `programs`
    #[arg(long)]
    pub(super) allow_external: bool,
}

impl External {
    pub(super) fn permit(&self, configurations: &[Configuration]) -> Result<()> {
        let commands = configurations.iter().filter_map(|configuration| match &configuration.method {
            Method::External(program) => {
                Some(format!("\n  {}", printable(&format!("{:?}", program.command))))
            }
            Method::Own(_) => None,
        });
        let commands: String = commands.collect();
        if !self.allow_external && !commands.is_empty() {
            bail!("the manifest runs other programs; if you trust them, add --allow-external{commands}");
        }
        Ok(())
    }
}

#[derive(Args)]
pub(super) struct Rendering {
    /// A folder of templates that replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    pub(super) templates: Option<PathBuf>,
    /// Also write each figure as PDF, which report.tex needs
    #[arg(long)]
    pub(super) pdf: bool,
}

pub(super) struct Renderer {
    pub(super) templates: Templates,
    with_pdfs: bool,
}

impl Rendering {
    /// Loads the templates, so that a slip in one shows before anything is run.
    pub(super) fn renderer(&self, project: &Project) -> Result<Renderer> {
        Ok(Renderer { templates: Templates::new(project, self.templates.as_deref())?, with_pdfs: self.pdf })
    }
}

impl Renderer {
    pub(super) fn files(&self, report: &Report<'_>) -> Result<Files> {
        report.files(&self.templates, self.with_pdfs)
    }
}

#[derive(Args)]
pub(super) struct Overwriting {
    /// Replace files that vecpack did not write. An input file is never replaced
    #[arg(long)]
    pub(super) force: bool,
}

impl Overwriting {
    /// The renderer's templates are inputs too.
    pub(super) fn permission(
        &self,
        inputs: impl IntoIterator<Item = PathBuf>,
        renderer: &Renderer,
    ) -> Permission {
        Permission::new(self.force, inputs.into_iter().chain(renderer.templates.paths.values().cloned()))
    }
}
