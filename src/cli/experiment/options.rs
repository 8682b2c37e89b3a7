//! Groups of options that several of these subcommands share.

use std::path::PathBuf;

use clap::Args;
use indexmap::IndexSet;

use crate::error::{Result, bail};
use crate::experiments::files::output::Files;
use crate::experiments::files::project::Project;
use crate::experiments::folder::Permission;
use crate::experiments::manifest::{Configuration, Manifest};
use crate::experiments::report::{Report, Templates};
use crate::experiments::runner::plan::data::Roots;
use crate::experiments::runner::plan::sources::Need;
use crate::wording::printable;

const DEFAULT_DATA: &str = "data/external";

/// Where other people's data is.
#[derive(Args)]
pub(in crate::cli) struct Data {
    /// The folder in which to look for the files that are not beside the manifest
    #[arg(long, value_name = "DIR", env = "VECPACK_DATA", default_value = DEFAULT_DATA)]
    pub(super) data: PathBuf,
    /// Get the manifest's `sources` into the data folder with git, if they are missing or not the pinned data
    #[arg(long)]
    fetch: bool,
}

impl Data {
    /// The data folder, unless it is the default one.
    pub(super) fn chosen(&self) -> Option<&PathBuf> {
        Some(&self.data).filter(|data| data.as_os_str() != DEFAULT_DATA)
    }

    pub(in crate::cli) fn roots(&self, manifest: &Manifest) -> Result<Roots> {
        Roots::new(manifest, &self.data)
            .with_sources(manifest, if self.fetch { Need::Fetch } else { Need::Require })
    }

    /// Whether other people's files that a manifest needs are at hand, or may be fetched.
    pub(super) fn has_sources_of(&self, manifest: &Manifest) -> bool {
        self.fetch || Roots::new(manifest, &self.data).has_sources_of(manifest)
    }

    /// A report needs other people's files only if it compares with their logs.
    pub(super) fn roots_for_report(&self, manifest: &Manifest) -> Result<Roots> {
        if manifest.written.logs.is_empty() {
            Roots::new(manifest, &self.data).with_sources(manifest, Need::IfAtHand)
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
        // A parameter can be any part of a command, so each is shown as it would run.
        let programs = configurations.iter().filter_map(|configuration| configuration.method.program());
        let commands = programs
            .map(|program| format!("\n  {}", printable(&format!("{:?}", program.filled_command(&[])))));
        let commands: String = commands.collect::<IndexSet<String>>().into_iter().collect();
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
