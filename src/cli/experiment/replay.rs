use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::Args;

use super::options::{Data, External};
use crate::cli::workload::answer::{Answer, AnswerOutput};
use crate::cli::workload::options::keep_safe;
use crate::error::{Error, Result, bail, error};
use crate::experiments::files::project::Project;
use crate::experiments::manifest::{Configuration, Manifest, Method};
use crate::experiments::runner::external::Session;
use crate::experiments::runner::plan::planned_instance::PlannedInstance;
use crate::experiments::runner::plan::{Plan, all_inputs};
use crate::formats::Workload;
use crate::formats::table::unguard;
use crate::packing::solver::Solver;
use crate::wording::{counted, listed, quoted};
use crate::{Algorithm, Bounds, Packing, Problem, SolveOptions};

/// Print the packing behind a row of an experiment's outcomes
#[derive(Args)]
#[command(after_help = "\
Example:
  vecpack replay experiments/classes.yaml class6_3d_1000_1 ffd-box:box=4 --bins 272 --format json")]
pub(in crate::cli) struct Arguments {
    /// The experiment's YAML file
    manifest: PathBuf,
    /// The row's instance
    instance: String,
    /// The row's algorithm
    algorithm: String,
    /// The row's number of bins. The first run that gave this number is shown [default: the fewest of any run]
    #[arg(long, value_name = "N")]
    bins: Option<usize>,
    /// Show this run instead, counted from 0
    #[arg(long, value_name = "N", conflicts_with = "bins")]
    run: Option<u64>,
    /// The seed, if `run --seed` gave one [default: the manifest's]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    output: AnswerOutput,
    #[command(flatten)]
    external: External,
    #[command(flatten)]
    data: Data,
}

impl Arguments {
    pub(in crate::cli) fn run(self, project: &Project) -> Result<()> {
        let manifest = Manifest::read(&self.manifest, project)?.with_seed(self.seed)?;
        let roots = self.data.roots(&manifest)?;
        let plan = Plan::new(&manifest, &roots)?;
        keep_safe(all_inputs(&manifest, &roots), self.output.paths())?;

        // Find the job that the row belongs to.
        let (planned, configuration) = (self.instance(&plan)?, self.configuration(&manifest)?);
        if configuration.time_limit.is_some() {
            bail!("`{}` goes by the clock, so its runs cannot be made again", configuration.spec());
        }
        self.external.permit(std::slice::from_ref(configuration))?;
        let runs = configuration.runs;
        if let Some(run) = self.run.filter(|&run| run >= runs) {
            bail!("there is no run {run}: the manifest has {}, counted from 0", counted(runs, "run"));
        }

        // Make its runs again, one at a time, and show the one that is asked for.
        let workload = Workload::from(planned.load()?.into_owned());
        let mut solver = Solver::new(Problem::from(&workload));
        let mut session = Session::default();
        let mut lower_bound = Bounds::new(workload.instance(), 0).best();
        let (run, packing) = self.find_run(runs, |run| match &configuration.method {
            Method::Own(algorithm) => {
                let options = SolveOptions::default().algorithm(algorithm.clone()).seed(planned.seed);
                let solution = solver.solve(options.run_numbers(run..run + 1).threads(1).without_bound())?;
                lower_bound = lower_bound.max(solution.lower_bound());
                Ok(Some(solution.into_packing()))
            }
            Method::External(program) => Ok(session
                .pack(program, workload.instance(), &workload.instance().digest(), planned.seed, run)?
                .ok()),
        })?;
        self.output.write(&Answer {
            workload: &workload,
            algorithm: configuration.spec(),
            is_randomised: configuration.is_randomised(),
            seed: planned.seed,
            run,
            time_limit: None,
            histogram: BTreeMap::from([(packing.bin_count(), 1)]),
            packing,
            lower_bound,
            max_items_per_bin: None,
            fleet: None,
        })
    }

    /// The first run with the bins that are asked for, or else the first with the fewest. `pack` gives the
    /// packing of a run, unless an external program failed in it.
    fn find_run(
        &self,
        runs: u64,
        mut pack: impl FnMut(u64) -> Result<Option<Packing>>,
    ) -> Result<(u64, Packing)> {
        let (mut best, mut seen): (Option<(u64, Packing)>, BTreeSet<usize>) = Default::default();
        for run in self.run.map_or(0..runs, |run| run..run + 1) {
            let Some(packing) = pack(run)? else { continue };
            let bins = packing.bin_count();
            if self.bins == Some(bins) {
                return Ok((run, packing));
            }
            seen.insert(bins);
            if self.bins.is_none() && best.as_ref().is_none_or(|(_, best)| bins < best.bin_count()) {
                best = Some((run, packing));
            }
        }

        let found = if seen.is_empty() { "no valid packing".to_owned() } else { listed(seen) };
        best.ok_or_else(|| Error::failed_check(format!("no run gives this row; the runs give {found}")))
    }

    fn instance<'a>(&self, plan: &'a Plan<'_>) -> Result<&'a PlannedInstance> {
        let found =
            plan.instances.iter().find(|it| it.name == self.instance || it.name == unguard(&self.instance));
        found.ok_or_else(|| {
            let example = quoted(plan.instances.first().map_or("", |first| &first.name));
            error!(
                "the manifest has no instance {}; expected a name such as {example}",
                quoted(&self.instance)
            )
        })
    }

    fn configuration<'a>(&self, manifest: &'a Manifest) -> Result<&'a Configuration> {
        let spec = self
            .algorithm
            .parse::<Algorithm>()
            .map_or_else(|_| self.algorithm.clone(), |algorithm| algorithm.to_string());
        let known = &manifest.configurations;
        known.iter().find(|it| it.spec() == spec).ok_or_else(|| {
            error!(
                "the manifest has no algorithm {}; expected one of {}",
                quoted(&spec),
                listed(known.iter().take(40).map(Configuration::spec))
            )
        })
    }
}
