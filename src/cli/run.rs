use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{Data, Machine};
use super::{report, terminal};
use crate::experiment::data::Roots;
use crate::experiment::manifest::Manifest;
use crate::experiment::plan::Plan;
use crate::experiment::runner;
use crate::report::check_exhibits;
use crate::wording::{counted, printable, thousands};
use crate::{Result, SimdPath, output};

/// Run one manifest, and write its outcomes, tables and figures
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack run my-experiment.yaml --out results
  vecpack run my-experiment.yaml --dry-run")]
pub(super) struct Arguments {
    /// The experiment's YAML file
    manifest: PathBuf,
    /// The folder for outcomes.csv, README.md, tables/ and figures/
    #[arg(short, long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// Keep the outcome files in this folder instead
    #[arg(long, value_name = "DIR")]
    outcomes: Option<PathBuf>,
    /// Check the manifest and print what would run
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    machine: Machine,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let manifest = Manifest::read(&self.manifest)?;
        let roots = self.data.roots(&manifest)?;
        let plan = checked_plan(&manifest, &roots)?;
        let Some(out) = self.out.as_deref().filter(|_| !self.dry_run) else { return print_plan(&plan) };
        let outcomes = self.outcomes.as_deref().unwrap_or(out);
        self.machine.start_threads()?;
        output::prepare_folder(out)?;
        compute(&manifest, &plan, self.machine.simd(), outcomes)?;
        report::of_experiment(&manifest, &roots, outcomes, out)
    }
}

pub(super) fn checked_plan<'a>(manifest: &'a Manifest, roots: &Roots) -> Result<Plan<'a>> {
    let plan = Plan::new(manifest, roots)?;
    check_exhibits(
        manifest,
        &plan.instances.iter().map(|instance| instance.name.as_str()).collect::<Vec<&str>>(),
    )?;
    plan.notes.iter().for_each(terminal::note);
    Ok(plan)
}

/// Runs a plan and saves its outcomes in `folder`.
pub(super) fn compute(manifest: &Manifest, plan: &Plan<'_>, simd: SimdPath, folder: &Path) -> Result<()> {
    output::prepare_folder(folder)?;
    let name = printable(&manifest.name);
    let outcomes = runner::run(
        plan,
        simd,
        &terminal::progress_bar(plan.total_runs(), "runs").with_message(name.clone()),
    )?;
    outcomes.save(folder)?;
    let (runs, instances) =
        (counted(plan.total_runs(), "verified run"), counted(plan.instances.len(), "instance"));
    terminal::tell(format!("{name}: {runs} on {instances}"));
    Ok(())
}

fn print_plan(plan: &Plan<'_>) -> Result<()> {
    let mut classes: indexmap::IndexMap<&str, usize> = indexmap::IndexMap::new();
    plan.instances.iter().for_each(|instance| *classes.entry(&instance.class).or_default() += 1);
    classes.sort_by(|a, _, b, _| natord::compare(a, b));
    let mut rows: Vec<Vec<String>> = vec![vec![counted(plan.instances.len(), "instance")]];
    rows.extend(
        classes.iter().map(|(class, count)| vec![format!("  {}", printable(class)), thousands(count)]),
    );
    rows.push(vec![counted(plan.configurations.len(), "configuration")]);
    rows.extend(
        plan.configurations
            .iter()
            .map(|algorithm| vec![format!("  {algorithm}"), counted(plan.runs_of(algorithm), "run")]),
    );
    terminal::emit(None, |out| {
        terminal::write_columns(out, "lr", &rows)?;
        writeln!(out, "{}, {}", counted(plan.jobs(), "job"), counted(plan.total_runs(), "run"))
    })
}
