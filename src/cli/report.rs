use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use super::options::Data;
use super::terminal;
use crate::analysis::agreement::Logs;
use crate::experiment::data::Roots;
use crate::experiment::manifest::Manifest;
use crate::experiment::outcomes::Outcomes;
use crate::report::{Report, Section};
use crate::{Error, Result};

/// Rebuild tables and figures from stored outcomes, without running anything
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack report                                     Rebuild report/ from data/outcomes/
  vecpack report my-experiment.yaml --out results    After editing its tables or figures")]
pub(super) struct Arguments {
    /// The experiment's YAML file [default: the paper's experiments]
    manifest: Option<PathBuf>,
    /// The folder that `run` or `reproduce` wrote to
    #[arg(short, long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// The folder of the manifest's outcome files, if that is another
    #[arg(long, value_name = "DIR", requires = "manifest")]
    outcomes: Option<PathBuf>,
    #[command(flatten)]
    data: Data,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let Some(path) = &self.manifest else {
            return of_paper(&Manifest::builtin()?, &self.data, &self.out);
        };
        let manifest = Manifest::read(path)?;
        of_experiment(
            &manifest,
            &self.data.roots(&manifest)?,
            self.outcomes.as_deref().unwrap_or(&self.out),
            &self.out,
        )
    }
}

pub(super) fn outcomes_folder(root: &Path, manifest: &Manifest) -> PathBuf {
    root.join("data").join("outcomes").join(&manifest.name)
}

pub(super) fn of_paper(manifests: &[Manifest], data: &Data, root: &Path) -> Result<()> {
    let sections = manifests
        .par_iter()
        .map(|manifest| section(manifest, &data.roots(manifest)?, &outcomes_folder(root, manifest)));
    let sections: Vec<Result<(Section, Option<Logs>)>> = sections.collect();
    let (sections, logs): (Vec<Section>, Vec<Option<Logs>>) = sections.into_iter().collect::<Result<_>>()?;
    save(&Report::of_paper(&sections)?, &root.join("report"), &logs)
}

pub(super) fn of_experiment(manifest: &Manifest, roots: &Roots, outcomes: &Path, out: &Path) -> Result<()> {
    let (section, logs) = section(manifest, roots, outcomes)?;
    save(&Report::of_experiment(section)?, out, &[logs])
}

fn section(manifest: &Manifest, roots: &Roots, folder: &Path) -> Result<(Section, Option<Logs>)> {
    let outcomes = Outcomes::read_for(manifest, folder)?;
    let logs = Logs::read(manifest, roots, &outcomes)?;
    Ok((Section::new(manifest, &outcomes, logs.as_ref())?, logs))
}

/// A report is saved even if the logs disagree, since it shows where.
fn save(report: &Report, folder: &Path, logs: &[Option<Logs>]) -> Result<()> {
    report.save(folder)?;
    terminal::print(format!("Wrote {}", folder.join("README.md").display()))?;
    logs.iter().flatten().try_for_each(|logs| match logs.replicate() {
        true => terminal::print(logs.verdict()),
        false => Err(Error::failed_check(format!("the logs are not replicated: {}", logs.verdict()))),
    })
}
