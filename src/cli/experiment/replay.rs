use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::Args;

use super::options::{Data, External};
use crate::cli::terminal;
use crate::cli::workload::answer::{Answer, AnswerOutput};
use crate::cli::workload::options::keep_safe;
use crate::error::{Error, Result, bail, error};
use crate::experiments::files::project::Project;
use crate::experiments::manifest::{Configuration, Manifest, Method};
use crate::experiments::runner::external::{FailedRun, Session};
use crate::experiments::runner::plan::planned_instance::PlannedInstance;
use crate::experiments::runner::plan::{Plan, all_inputs};
use crate::formats::Workload;
use crate::formats::syntax::formula::unguard;
use crate::packing::solver::Solver;
use crate::wording::{counted, listed, quoted, some_names};
use crate::{Algorithm, Bounds, Packing, Problem, SolveOptions};

/// Print the packing behind a row of an experiment's outcomes
#[derive(Args)]
#[command(after_help = "\
Examples:
  vecpack replay experiments/classes.yaml class6_3d_1000_1 FFDBox
  vecpack replay experiments/classes.yaml class6_3d_1000_1 ffd-box:box=4 --bins 272 --format json")]
pub(in crate::cli) struct Arguments {
    /// The experiment's YAML file
    manifest: PathBuf,
    /// The row's instance
    instance: String,
    /// The row's algorithm, or a label, which stands for all of its configurations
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

        // Find the jobs that the row may belong to.
        let (planned, configurations) = (self.instance(&plan)?, self.configurations(&manifest)?);
        self.external.permit(&configurations)?;
        configurations.iter().try_for_each(|configuration| self.check(configuration))?;

        // Make their runs again, one at a time, and show the one that is asked for.
        let workload = Workload::from(planned.load()?.into_owned());
        let (instance, mut session) = (workload.instance(), Session::default());
        let (mut solver, digest) = (Solver::new(Problem::from(&workload)), instance.digest());
        let mut lower_bound = Bounds::new(instance, 0).best();
        let (configuration, run, packing) = self.find_run(&configurations, |method, run| match method {
            Method::Own(algorithm) => {
                let options = SolveOptions::default().algorithm(algorithm.clone()).seed(planned.seed);
                let solution = solver.solve(options.run_numbers(run..run + 1).threads(1).without_bound())?;
                lower_bound = lower_bound.max(solution.lower_bound());
                Ok(Ok(solution.into_packing()))
            }
            Method::External(program) => session.pack(program, instance, &digest, planned.seed, run),
        })?;

        let labels = manifest.protocol.specs_by_label();
        let labels = labels.iter().filter(|(_, specs)| specs.contains(configuration.spec()));
        let labels = some_names(labels.map(|(label, _)| label.as_str()));
        let among = match configurations.len() {
            1 => String::new(),
            all => format!(", and was chosen on this instance from {all} configurations"),
        };
        terminal::tell(format!("`{}` has the label {labels}{among}", configuration.spec()));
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

    fn check(&self, configuration: &Configuration) -> Result<()> {
        if configuration.time_limit.is_some() {
            bail!("`{}` goes by the clock, so its runs cannot be made again", configuration.spec());
        }
        if let Some(run) = self.run.filter(|&run| run >= configuration.runs) {
            bail!(
                "there is no run {run}: the manifest has {}, counted from 0",
                counted(configuration.runs, "run")
            );
        }
        Ok(())
    }

    /// The first run with the bins that are asked for, or else the first with the fewest. `pack` gives the
    /// packing of a run, unless an external program failed in it.
    fn find_run<'a>(
        &self,
        configurations: &'a [Configuration],
        mut pack: impl FnMut(&Method, u64) -> Result<Result<Packing, FailedRun>>,
    ) -> Result<(&'a Configuration, u64, Packing)> {
        let mut best: Option<(&Configuration, u64, Packing)> = None;
        let (mut seen, mut first_failure): (BTreeSet<usize>, Option<FailedRun>) = Default::default();
        for configuration in configurations {
            for run in self.run.map_or(0..configuration.runs, |run| run..run + 1) {
                let Ok(packing) = pack(&configuration.method, run)?
                    .map_err(|failed| _ = first_failure.get_or_insert(failed))
                else {
                    continue;
                };
                let bins = packing.bin_count();
                if self.bins == Some(bins) {
                    return Ok((configuration, run, packing));
                }
                seen.insert(bins);
                if self.bins.is_none() && best.as_ref().is_none_or(|(.., best)| bins < best.bin_count()) {
                    best = Some((configuration, run, packing));
                }
            }
        }

        let found = match first_failure.filter(|_| seen.is_empty()) {
            Some(failed) => format!("no valid packing: {failed}"),
            None => listed(seen),
        };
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

    /// Those of a label, or the one with a spec.
    fn configurations(&self, manifest: &Manifest) -> Result<Vec<Configuration>> {
        let protocol = &manifest.protocol;
        let with_spec = |spec: &str| Some(vec![protocol.position_of(spec)?]);
        let of_label = |name: &str| Some(protocol.labels[protocol.label(name).ok()?].configurations.clone());
        let as_in_tables = || {
            let mut members = protocol
                .labels
                .iter()
                .enumerate()
                .flat_map(|(label, own)| own.configurations.iter().map(move |&at| (label, at)));
            Some(vec![members.find(|&(label, at)| protocol.short_name(label, at) == self.algorithm)?.1])
        };
        // The label `FFD` can be read as a spec too, but need not stand for that.
        let canonical = self
            .algorithm
            .parse::<Algorithm>()
            .map_or_else(|_| self.algorithm.clone(), |algorithm| algorithm.to_string());
        let positions = with_spec(&self.algorithm)
            .or_else(|| of_label(&self.algorithm).or_else(|| of_label(unguard(&self.algorithm))))
            .or_else(as_in_tables)
            .or_else(|| with_spec(&canonical));
        let Some(positions) = positions else {
            bail!(
                "the manifest has no algorithm {}; expected one of {}, or one of the labels {}",
                quoted(&canonical),
                listed(manifest.configurations.iter().take(40).map(Configuration::spec)),
                listed(protocol.labels.iter().take(40).map(|label| quoted(&label.name)))
            );
        };
        Ok(positions.into_iter().map(|position| manifest.configurations[position].clone()).collect())
    }
}
