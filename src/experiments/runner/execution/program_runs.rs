//! The runs of external programs within an experiment: giving up one that keeps failing, and keeping what it said.
//!
//! Before a configuration gets its runs, it has a trial: a few of them, spread over all instances, until one succeeds.
//! The trial depends only on the plan, so the same runs are given up with any threads and in any shard.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Instant;

use super::journal::JournalEntry;
use crate::experiments::manifest::algorithms::program::Program;
use crate::experiments::outcomes::{Failure, FailureKind, Outcomes};
use crate::experiments::runner::external::{FailedRun, Session};
use crate::experiments::runner::plan::Plan;
use crate::wording::quoted;
use crate::{Instance, Result};

/// A program that fails every other run passes its trial in 98% of cases, and one that hangs costs this many timeouts.
const TRIAL_RUNS: usize = 6;

pub(super) struct ProgramRuns<'a> {
    plan: &'a Plan<'a>,
    /// One for each configuration of the plan. It is made when the first run of that has to be computed.
    trials: Vec<OnceLock<Result<Trial>>>,
    /// For each configuration that has failed, the first such run in the order of the plan.
    first_failures: Mutex<BTreeMap<usize, (RunId, FailedRun)>>,
}

/// The position of an instance in the plan, and the number of a run on it.
type RunId = (usize, u64);

struct Trial {
    /// They count as runs of the experiment, and so are not made again.
    runs: BTreeMap<RunId, MadeRun>,
    is_passed: bool,
}

#[derive(Clone)]
struct MadeRun {
    bins: Result<u64, FailedRun>,
    seconds: f64,
}

/// An instance of the plan that has been loaded.
#[derive(Clone, Copy)]
pub(super) struct LoadedInstance<'a> {
    pub(super) position: usize,
    pub(super) instance: &'a Instance,
    pub(super) digest: &'a [u8; 32],
}

/// The first failure of a configuration, for the user to read.
pub(crate) struct FailureReport {
    pub(crate) program: String,
    spec: String,
    instance: String,
    run: FailedRun,
    /// If it has been given up, the runs after which.
    given_up_after: Option<usize>,
}

impl<'a> ProgramRuns<'a> {
    pub(super) fn new(plan: &'a Plan<'a>) -> Self {
        let trials = plan.configurations.iter().map(|_| OnceLock::new()).collect();
        Self { plan, trials, first_failures: Mutex::default() }
    }

    /// Makes some runs of the configuration at a position of the plan. Those without a packing go into `outcomes`.
    pub(super) fn make(
        &self,
        (job, program): (usize, &Program),
        on: LoadedInstance<'_>,
        runs: Range<u64>,
        session: &mut Session,
        outcomes: &mut Outcomes,
    ) -> Result<JournalEntry> {
        let trial = self.trials[job]
            .get_or_init(|| self.make_trial(job, program, session))
            .as_ref()
            .map_err(Clone::clone)?;
        let (instance, spec) =
            (&self.plan.instances[on.position].name, self.plan.configurations[job].0.spec());
        let mut record = |failure: Failure| {
            *outcomes.failures.entry((instance.clone(), spec.to_owned(), failure)).or_default() += 1
        };

        let mut entry = JournalEntry::default();
        for run in runs {
            let made = match trial.runs.get(&(on.position, run)) {
                Some(made) => made.clone(),
                None if trial.is_passed => self.make_run(job, program, on, run, session)?,
                None => {
                    let detail = format!(
                        "the program was given up after it had failed {} runs in a row",
                        trial.runs.len()
                    );
                    record(Failure { kind: FailureKind::Skipped, detail });
                    continue;
                }
            };
            entry.seconds += made.seconds;
            match made.bins {
                Ok(bins) => *entry.histogram.entry(bins).or_default() += 1,
                Err(failed) => record(failed.failure),
            }
        }
        Ok(entry)
    }

    /// A report for each configuration that has failed.
    pub(super) fn reports(&self) -> Vec<FailureReport> {
        let first_failures = self.first_failures.lock().unwrap_or_else(PoisonError::into_inner);
        let reports = first_failures.iter().filter_map(|(&job, ((position, _), run))| {
            let (configuration, trial) =
                (self.plan.configurations[job].0, self.trials[job].get()?.as_ref().ok()?);
            let has_more_runs =
                configuration.runs * self.plan.instances.len() as u64 > trial.runs.len() as u64;
            Some(FailureReport {
                program: configuration.method.program()?.name.clone(),
                spec: configuration.spec().to_owned(),
                instance: self.plan.instances[*position].name.clone(),
                run: run.clone(),
                given_up_after: (!trial.is_passed && has_more_runs).then_some(trial.runs.len()),
            })
        });
        reports.collect()
    }

    fn make_trial(&self, job: usize, program: &Program, session: &mut Session) -> Result<Trial> {
        // The instances are evenly spaced, so that no class or size decides alone. If they are few, each has several runs.
        let (all, runs_each) = (self.plan.instances.len(), self.plan.configurations[job].0.runs);
        let chosen = all.min(TRIAL_RUNS);
        let positions = (0..chosen).map(|number| number * (all - 1) / (chosen - 1).max(1));
        let planned_runs =
            (0..runs_each).flat_map(|run| positions.clone().map(move |position| (position, run)));

        let mut trial = Trial { runs: BTreeMap::new(), is_passed: false };
        for (position, run) in planned_runs.take(TRIAL_RUNS) {
            let instance: &Instance = &*self.plan.instances[position].load()?;
            let made = self.make_run(
                job,
                program,
                LoadedInstance { position, instance, digest: &instance.digest() },
                run,
                session,
            )?;
            trial.is_passed = made.bins.is_ok();
            trial.runs.insert((position, run), made);
            if trial.is_passed {
                break;
            }
        }
        Ok(trial)
    }

    fn make_run(
        &self,
        job: usize,
        program: &Program,
        on: LoadedInstance<'_>,
        run: u64,
        session: &mut Session,
    ) -> Result<MadeRun> {
        let start = Instant::now();
        let verdict =
            session.pack(program, on.instance, on.digest, self.plan.instances[on.position].seed, run)?;
        if let Err(failed) = &verdict {
            let mut first_failures = self.first_failures.lock().unwrap_or_else(PoisonError::into_inner);
            if first_failures.get(&job).is_none_or(|(first, _)| (on.position, run) < *first) {
                first_failures.insert(job, ((on.position, run), failed.clone()));
            }
        }
        Ok(MadeRun {
            bins: verdict.map(|packing| packing.bin_count() as u64),
            seconds: start.elapsed().as_secs_f64(),
        })
    }
}

impl Display for FailureReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { spec, instance, run, .. } = self;
        match self.given_up_after {
            Some(runs) => write!(
                f,
                "`{spec}` is given up after {runs} failures in a row. On {}: {run}",
                quoted(instance)
            ),
            None => write!(f, "`{spec}` failed on {}: {run}", quoted(instance)),
        }
    }
}
