//! Running a plan on all threads.
//!
//! A job is all runs of one configuration on one instance, and it is divided into tasks. The threads take
//! tasks from one queue, in the order of the plan. So they finish at about the same time, and each can keep its
//! sorted orders and its index for as long as it stays with one instance.

pub(crate) mod journal;
mod open_instance;
pub(crate) mod program_runs;
pub(crate) mod shard;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;

use super::external::Session;
use super::plan::Plan;
use super::stored::reuse::{Reusable, StoredRuns};
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::manifest::{Configuration, Method};
use crate::experiments::outcomes::{BOUND, Outcomes};
use crate::{Instance, Result, SimdPath};
use journal::{Journal, JournalEntry};
use open_instance::OpenInstance;
use program_runs::{FailureReport, LoadedInstance, ProgramRuns};
use shard::Shard;

/// A job's runs are divided into a few tasks, so that a lone job uses several threads and an
/// interrupted one is not all lost. The division depends only on the job.
const MOST_TASKS_PER_JOB: u64 = 16;
const FEWEST_QUICK_RUNS_PER_TASK: u64 = 100;

pub(crate) struct Runner<'a> {
    plan: &'a Plan<'a>,
    shard: Shard,
    /// The rows that the output folder has already.
    stored: Option<&'a Reusable<'a>>,
    /// The tasks of every instance.
    tasks: Vec<Task>,
    next: AtomicUsize,
    programs: ProgramRuns<'a>,
}

/// What a thread keeps from one instance to the next.
#[derive(Default)]
struct Worker {
    share: RunResults,
    session: Session,
}

struct Task {
    /// A position in the plan's configurations. The one after the last is the lower bound.
    job: usize,
    runs: Range<u64>,
}

#[derive(Default)]
pub(crate) struct RunResults {
    pub(crate) outcomes: Outcomes,
    pub(crate) seconds: BTreeMap<String, f64>,
    pub(crate) computed_runs: u64,
    pub(crate) reused_runs: u64,
    pub(crate) failure_reports: Vec<FailureReport>,
}

impl Task {
    fn run_count(&self) -> u64 {
        self.runs.end - self.runs.start
    }

    /// Stored rows are those of a whole job and keep no order of runs, so the job's first task brings them all.
    fn share_of(&self, stored: &StoredRuns<'_>) -> JournalEntry {
        JournalEntry {
            seconds: stored.seconds_a_run * self.run_count().max(1) as f64,
            histogram: stored.histogram.filter(|_| self.runs.start == 0).cloned().unwrap_or_default(),
            lower_bound: stored.best_bound,
        }
    }
}

impl<'a> Runner<'a> {
    pub(crate) fn new(plan: &'a Plan<'a>, shard: Shard) -> Self {
        let mut tasks: Vec<Task> = Vec::new();
        for (job, (configuration, _)) in plan.configurations.iter().enumerate() {
            let runs = configuration.runs;
            let fewest_runs = if configuration.is_slow() { 1 } else { FEWEST_QUICK_RUNS_PER_TASK };
            let size = runs.div_ceil(MOST_TASKS_PER_JOB).max(fewest_runs);
            tasks.extend(
                (0..runs)
                    .step_by(size as usize)
                    .map(|first| Task { job, runs: first..runs.min(first + size) }),
            );
        }
        if plan.manifest.written.bound_effort > 0 {
            tasks.push(Task { job: plan.configurations.len(), runs: 0..0 });
        }
        Self { plan, shard, stored: None, tasks, next: AtomicUsize::new(0), programs: ProgramRuns::new(plan) }
    }

    pub(crate) fn reusing(self, stored: Option<&'a Reusable<'a>>) -> Self {
        Self { stored, ..self }
    }

    /// The number of runs in this shard.
    pub(crate) fn total_runs(&self) -> u64 {
        let instances = self.plan.instances.len();
        self.tasks
            .iter()
            .map(|task| task.run_count() * self.shard.instances_owned(instances, task.job) as u64)
            .sum()
    }

    /// Runs on the threads of the current rayon pool. `progress` advances by one for each run.
    pub(crate) fn run(
        &self,
        journal: &Journal,
        simd: SimdPath,
        progress: &ProgressBar,
    ) -> Result<RunResults> {
        let mut results = RunResults::default();
        let close_queue = |_: &(usize, crate::Error)| self.next.store(usize::MAX / 2, Ordering::Relaxed);
        let mut shares = rayon::broadcast(|_| self.work(journal, simd, progress).inspect_err(close_queue));
        // Several threads may fail, and the error is that of the first instance, whichever thread had it.
        shares.sort_by_key(|share| share.as_ref().err().map(|&(instance, _)| instance));
        for share in shares {
            let share = share.map_err(|(_, error)| error)?;
            results.outcomes.absorb(share.outcomes);
            share
                .seconds
                .into_iter()
                .for_each(|(spec, seconds)| *results.seconds.entry(spec).or_default() += seconds);
            results.computed_runs += share.computed_runs;
            results.reused_runs += share.reused_runs;
        }
        // A total is unknown if the time of some reused run is.
        results.seconds.retain(|_, seconds| seconds.is_finite());
        results.failure_reports = self.programs.reports();
        Ok(results)
    }

    /// The next task of this shard, with its instance.
    fn take(&self) -> Option<(usize, &Task)> {
        let numbers = std::iter::repeat_with(|| self.next.fetch_add(1, Ordering::Relaxed));
        let tasks = numbers.map(|number| (number / self.tasks.len(), &self.tasks[number % self.tasks.len()]));
        tasks
            .take_while(|&(instance, _)| instance < self.plan.instances.len())
            .find(|&(instance, task)| self.shard.owns(instance, task.job))
    }

    /// Performs tasks on one thread until the queue is empty, and returns that thread's share of the results. An
    /// error comes with the position of its instance.
    fn work(
        &self,
        journal: &Journal,
        simd: SimdPath,
        progress: &ProgressBar,
    ) -> Result<RunResults, (usize, crate::Error)> {
        let mut worker = Worker::default();
        let mut next = self.take();
        while let Some((current, _)) = next {
            let planned = &self.plan.instances[current];
            let instance: &Instance = &*planned.load().map_err(|error| (current, error))?;
            let mut open = OpenInstance::new(planned, instance, simd, self.plan.manifest.is_timed());
            let stored = self.stored.map(|rows| rows.on(planned.seed, &open.facts)).unwrap_or_default();

            // Stay with this instance for as long as the queue has tasks on it.
            while let Some((_, task)) = next.take_if(|(instance, _)| *instance == current) {
                self.perform(task, current, &mut open, &stored, journal, &mut worker)
                    .map_err(|error| (current, error))?;
                progress.inc(task.run_count());
                next = self.take();
            }
            worker.share.outcomes.instances.push(open.facts);
        }
        Ok(worker.share)
    }

    /// Takes the result of a task from the stored rows or from the journal, or computes it and writes it into the journal.
    fn perform(
        &self,
        task: &Task,
        position: usize,
        open: &mut OpenInstance<'_>,
        stored: &HashMap<&str, StoredRuns<'_>>,
        journal: &Journal,
        Worker { share, session }: &mut Worker,
    ) -> Result<()> {
        let (configuration, key) = (self.configuration_of(task), self.journal_key(task, open));
        let spec = configuration.map(Configuration::spec);
        let from_rows = stored.get(spec.unwrap_or(BOUND)).map(|runs| task.share_of(runs));
        let entry: JournalEntry = if let Some(entry) = from_rows.or_else(|| journal.get(&key).cloned()) {
            share.reused_runs += task.run_count();
            entry
        } else {
            let entry = match configuration {
                Some(Configuration { method: Method::Own(algorithm), time_limit, .. }) => {
                    open.run(algorithm, task.runs.clone(), *time_limit, self.is_proving(task))?
                }
                Some(Configuration { method: Method::External(program), .. }) => {
                    let on = LoadedInstance { position, instance: open.instance, digest: &open.digest };
                    self.programs.make(
                        (task.job, program),
                        on,
                        task.runs.clone(),
                        session,
                        &mut share.outcomes,
                    )?
                }
                None => open.prove_bound(self.plan.manifest.written.bound_effort)?,
            };
            share.computed_runs += task.run_count();
            // A failure may be the fault of the machine, so it is not kept, and is tried again next time.
            if entry.histogram.values().sum::<u64>() == task.run_count() {
                journal.append(&key, &entry)?;
            }
            entry
        };

        *share.seconds.entry(spec.unwrap_or(BOUND).to_owned()).or_default() += entry.seconds;
        if let Some(spec) = spec {
            let key = (open.planned.name.clone(), spec.to_owned());
            if open.is_timed {
                share.outcomes.times.add(key.clone(), task.run_count(), entry.seconds);
            }
            share.outcomes.add(key, entry.histogram);
        }
        if self.is_proving(task) {
            open.facts.best_bound = open.facts.best_bound.max(Some(entry.lower_bound));
        }
        Ok(())
    }

    /// Returns `None` for the task that computes the lower bound.
    fn configuration_of(&self, task: &Task) -> Option<&Configuration> {
        self.plan.configurations.get(task.job).map(|&(configuration, _)| configuration)
    }

    /// Whether the manifest wants the best bound, and this task can prove one.
    fn is_proving(&self, task: &Task) -> bool {
        self.plan.manifest.written.bound_effort > 0
            && self.configuration_of(task).is_none_or(Configuration::is_anytime)
    }

    /// A hash of everything that the result of a task depends on.
    fn journal_key(&self, task: &Task, open: &OpenInstance<'_>) -> String {
        let identity = match self.plan.configurations.get(task.job) {
            Some((configuration, identity)) if configuration.is_randomised() => {
                format!("{identity} {} {:?}", open.planned.seed, task.runs)
            }
            Some((_, identity)) => identity.clone(),
            None => format!("{BOUND} {}", self.plan.manifest.written.bound_effort),
        };
        fingerprint([
            &open.digest[..],
            identity.as_bytes(),
            &[open.is_timed, self.is_proving(task)].map(u8::from),
        ])
    }
}
