use std::path::PathBuf;

use clap::Args;

use super::compute::{Computed, Earlier, compute, outcomes_in};
use super::destination::{Destination, Rendered, save_report, save_results};
use super::options::{Data, External, Overwriting, Rendering};
use super::slurm::{JobCommands, Slurm};
use crate::cli::machine::Machine;
use crate::cli::terminal;
use crate::cli::terminal::Align::{Left, Right};
use crate::experiments::files::output::Files;
use crate::experiments::files::project::Project;
use crate::experiments::folder::Part;
use crate::experiments::manifest::Manifest;
use crate::experiments::report::{Marks, Report, rehearse};
use crate::experiments::runner::execution::Runner;
use crate::experiments::runner::execution::journal::Journal;
use crate::experiments::runner::execution::shard::Shard;
use crate::experiments::runner::plan::{Plan, all_inputs};
use crate::experiments::runner::slurm::path_text;
use crate::experiments::runner::stored::Stored;
use crate::experiments::runner::stored::origin::Origin;
use crate::wording::{counted, printable, thousands};
use crate::{Error, Result};

/// Run one manifest, and write its outcomes, tables and figures. The same command resumes an interrupted run
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack run my-experiment.yaml --dry-run
  vecpack run my-experiment.yaml --out results
  vecpack run my-experiment.yaml --out results-7 --seed 7
  vecpack run my-experiment.yaml --out part0 --shard 0/3
  vecpack run my-experiment.yaml --out results --slurm --shards 64 --time 30")]
pub(in crate::cli) struct Arguments {
    /// The experiment's YAML file
    manifest: PathBuf,
    /// The folder for outcomes.csv, README.md, tables/ and figures/
    #[arg(short, long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// Keep the outcome files in this folder instead
    #[arg(long, value_name = "DIR", conflicts_with_all = ["shard", "slurm"])]
    outcomes: Option<PathBuf>,
    /// Use this seed instead of the manifest's. The folder records it for `report`, `merge` and `recheck`
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Check the manifest and print what would run
    #[arg(long)]
    dry_run: bool,
    /// Recompute everything, instead of reusing the folder's earlier results
    #[arg(long, conflicts_with = "slurm")]
    fresh: bool,
    /// Exit with 1 if any run of an external program failed. All files are written all the same
    #[arg(long)]
    strict: bool,
    /// Run only part I of N, counted from 0, for `vecpack merge` to join
    #[arg(long, value_name = "I/N", conflicts_with = "slurm")]
    shard: Option<Shard>,
    #[command(flatten)]
    external: External,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    rendering: Rendering,
    #[command(flatten)]
    machine: Machine,
    #[command(flatten)]
    overwriting: Overwriting,
    #[command(flatten)]
    slurm: Slurm,
}

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        self.machine.start_threads()?;
        let manifest = Manifest::read(&self.manifest, project)?.with_seed(self.seed)?;
        let renderer = self.rendering.renderer(project)?;
        let roots = self.data.roots(&manifest)?;
        let plan = Plan::new(&manifest, &roots)?;
        plan.notes.iter().for_each(terminal::note);

        // Whatever can be known before computing is found now, also in a dry run.
        let section = rehearse(&plan, &roots, &Marks::new([&manifest.protocol]))?;
        let mut report = renderer.files(&Report::of_experiment(&section))?;
        report.retain(|_, _| self.shard.is_none());
        let permission = self.overwriting.permission(all_inputs(&manifest, &roots), &renderer);
        let destination =
            self.out.as_deref().map(|out| Destination::new(out, self.outcomes.as_deref(), &permission));
        destination.iter().try_for_each(|destination| destination.check(&manifest, &report))?;
        let Some(destination) = destination.filter(|_| !self.dry_run) else {
            section.notes.iter().cloned().chain(section.warnings()).for_each(terminal::note);
            return print_plan(&plan, self.shard);
        };

        self.external.permit(&manifest.configurations)?;
        let (lock, _outcomes_lock) = destination.lock()?;
        if self.slurm.slurm {
            return self.slurm.submit(self.job_commands()?, &plan, &destination.report.path, &lock);
        }
        Origin::note_on_replacement(&destination.outcomes.path, &manifest).iter().for_each(terminal::note);
        let earlier = Earlier {
            journal: Journal::open(&lock, self.fresh)?,
            outcomes: (!self.fresh).then(|| outcomes_in(&destination.outcomes.path)).flatten(),
        };
        terminal::on_interrupt(|| {
            terminal::tell("\ninterrupted; the same command carries on from here");
            false
        });
        let Computed { outcomes, files } = compute(&plan, self.shard, earlier, self.machine.simd())?;
        destination.outcomes.save(Part::Outcomes, &files)?;
        let failed_runs: u64 = outcomes.failures.values().sum();
        drop((outcomes, files));

        if let Some(shard) = self.shard {
            // A shard has no report, and one from an earlier run would not be of these outcomes.
            save_results(&destination.report, &Files::new())?;
            save_report(&destination.report, &Files::new())?;
            terminal::print(format!("Wrote shard {shard} to {}", destination.report.path.display()))?;
        } else {
            let mut stored = Stored::read(&destination.outcomes.path)?;
            destination.save(&Rendered::new(&manifest, &roots, &mut stored, &renderer)?, &stored)?;
        }
        if self.strict && failed_runs > 0 {
            return Err(Error::failed_check(format!(
                "{} of external programs failed",
                counted(failed_runs, "run")
            )));
        }
        Ok(())
    }

    /// Passes this command's options on to the jobs of a cluster, with absolute paths.
    fn job_commands(&self) -> Result<JobCommands> {
        let (manifest, cores) = (path_text(&self.manifest)?, self.machine.jobs.unwrap_or(1));
        let data = format!("--data={}", path_text(&self.data.data)?);
        let mut run: Vec<String> =
            vec!["run".to_owned(), manifest.clone(), data.clone(), format!("--jobs={cores}")];
        run.extend(self.seed.map(|seed| format!("--seed={seed}")));
        run.extend(self.strict.then(|| "--strict".to_owned()));
        run.extend(self.external.allow_external.then(|| "--allow-external".to_owned()));

        let mut merge: Vec<String> = vec!["merge".to_owned(), format!("--manifest={manifest}"), data];
        if let Some(folder) = &self.rendering.templates {
            merge.push(format!("--templates={}", path_text(folder)?));
        }
        merge.extend(self.rendering.pdf.then(|| "--pdf".to_owned()));

        for command in [&mut run, &mut merge] {
            command.extend(self.overwriting.force.then(|| "--force".to_owned()));
        }
        Ok(JobCommands { run, merge, cores })
    }
}

fn print_plan(plan: &Plan<'_>, shard: Option<Shard>) -> Result<()> {
    let mut classes: indexmap::IndexMap<&str, usize> = indexmap::IndexMap::new();
    plan.instances.iter().for_each(|instance| *classes.entry(&instance.class).or_default() += 1);
    classes.sort_by(|a, _, b, _| natord::compare(a, b));
    let configurations = &plan.manifest.configurations;
    let mut rows: Vec<Vec<String>> = vec![vec![counted(plan.instances.len(), "instance")]];
    rows.extend(
        classes.iter().map(|(class, count)| vec![format!("  {}", printable(class)), thousands(count)]),
    );
    rows.push(vec![counted(configurations.len(), "configuration")]);
    rows.extend(configurations.iter().map(|it| vec![format!("  {}", it.spec()), counted(it.runs, "run")]));
    terminal::emit(None, |out| {
        terminal::write_columns(out, &[Left, Right], &rows)?;
        writeln!(out, "{}, {}", counted(plan.jobs(), "job"), counted(plan.total_runs(), "run"))?;
        shard.map_or(Ok(()), |shard| {
            writeln!(out, "Shard {shard}: {}", counted(Runner::new(plan, shard).total_runs(), "run"))
        })
    })
}
