use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::{Destination, Rendered, note_doubts};
use super::options::{Data, Overwriting, Rendering};
use super::paper::{OUTCOMES as PAPER_OUTCOMES, Paper};
use crate::error::{Result, bail, error};
use crate::experiments::files::project::Project;
use crate::experiments::manifest::Manifest;
use crate::experiments::outcomes::OUTCOMES_FILE;
use crate::experiments::report::TABLES_PAGE;
use crate::experiments::runner::plan;
use crate::experiments::runner::stored::Stored;
use crate::experiments::runner::stored::origin::Origin;
use crate::wording::quoted_for_shell;

/// Rebuild tables and figures from stored outcomes, without running anything
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack report                                     Rebuild report/ from data/outcomes/
  vecpack report my-experiment.yaml --out results    After editing its tables or figures")]
pub(in crate::cli) struct Arguments {
    /// The experiment's YAML file [default: the paper's experiments]
    manifest: Option<PathBuf>,
    /// The folder that `run` or `reproduce` wrote to
    #[arg(short, long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// The folder of the manifest's outcome files, if they are not in the folder of --out
    #[arg(long, value_name = "DIR", requires = "manifest")]
    outcomes: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    rendering: Rendering,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        let Some(path) = &self.manifest else {
            self.refuse_folder_of_manifest()?;
            return Paper::new(&project.preferring(&self.out), &self.out, &self.data, &self.rendering)?
                .report(&self.overwriting);
        };
        let seed = Origin::given_seed(self.outcomes.as_ref().unwrap_or(&self.out));
        let (manifest, renderer) =
            (Manifest::read(path, project)?.with_seed(seed)?, self.rendering.renderer(project)?);
        let roots = self.data.roots_for_report(&manifest)?;
        let permission = self.overwriting.permission(plan::all_inputs(&manifest, &roots), &renderer);
        let destination = Destination::new(&self.out, self.outcomes.as_deref(), &permission);
        // A folder that does not exist holds no outcomes, and is not made just to say so.
        let _locks = destination.outcomes.path.is_dir().then(|| destination.lock()).transpose()?;

        let current = Stored::read(&destination.outcomes.path)
            .and_then(|stored| Ok((stored.check(&manifest, &roots)?, stored)));
        let (doubts, mut stored) = current
            .map_err(|cause| error!("{cause}\nTo mend this, run `{}`.", self.run_command(path, &manifest)))?;
        note_doubts(&doubts);
        destination.save(&Rendered::new(&manifest, &roots, &mut stored, &renderer)?, &stored)
    }

    /// Without a manifest, the folder must be one of `reproduce`, which has no outcomes or page at its top.
    fn refuse_folder_of_manifest(&self) -> Result<()> {
        let has = |name: &str| self.out.join(name).exists();
        let has_page = has("index.html") && has("report.tex") && !has(TABLES_PAGE);
        if (has(OUTCOMES_FILE) || has_page) && !has(PAPER_OUTCOMES) {
            let out = quoted_for_shell(&self.out.to_string_lossy());
            bail!(
                "{out} was written by `vecpack run`, so name its manifest: `vecpack report MANIFEST.yaml --out {out}`"
            );
        }
        Ok(())
    }

    /// The command that computes what this one reads.
    fn run_command(&self, path: &Path, manifest: &Manifest) -> String {
        let word = |path: &Path| quoted_for_shell(&path.to_string_lossy());
        let mut command = format!("vecpack run {} --out {}", word(path), word(&self.out));
        let folders = [
            ("outcomes", self.outcomes.as_ref()),
            ("templates", self.rendering.templates.as_ref()),
            ("data", self.data.chosen()),
        ];
        for (option, folder) in folders {
            command.extend(folder.map(|folder| format!(" --{option} {}", word(folder))));
        }
        command.extend(manifest.is_seed_given.then(|| format!(" --seed {}", manifest.seeds().start())));
        command.extend(self.rendering.pdf.then_some(" --pdf"));
        command.extend(manifest.programs().next().map(|_| " --allow-external"));
        command
    }
}
