//! Running a plan on all threads.
//!
//! A job is all runs of one configuration on one instance, and it is divided into tasks. The threads take
//! tasks from one queue, in the order of the plan. So they finish at about the same time, and each can keep its
//! sorted orders and its index for as long as it stays with one instance.

pub(crate) mod external;
pub(crate) mod journal;
mod open_instance;
pub(crate) mod shard;
pub(crate) mod supervision;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use indicatif::ProgressBar;

use super::plan::Plan;
use crate::experiments::files::fingerprint::fingerprint;
use crate::experiments::manifest::{Configuration, Method};
use crate::experiments::outcomes::{BOUND, Histogram, Outcomes};
use crate::{Bounds, Instance, Result, SimdPath, verify_certificate};
use journal::{Journal, JournalEntry};
use open_instance::OpenInstance;
use shard::Shard;

/// A job's runs are divided into a few tasks, so that a lone job uses several threads and an
/// interrupted one is not all lost. The division depends only on the job.
const MOST_TASKS_PER_JOB: u64 = 16;
const FEWEST_QUICK_RUNS_PER_TASK: u64 = 100;
/// Where times are kept, a short task is repeated, and counts with its median. Otherwise the one run of a deterministic
/// algorithm, on cold caches, would be compared with the hundred warm runs of a randomised one.
const SHORTEST_TIMING: f64 = 0.003;
/// Another process can hold up a task for some milliseconds, so one that is no longer than this is timed three times.
const LONGEST_REPEATED_TASK: f64 = 0.02;

pub(crate) struct Runner<'a> {
    plan: &'a Plan<'a>,
    shard: Shard,
    /// The tasks of every instance.
    tasks: Vec<Task>,
    next: AtomicUsize,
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
}

impl Task {
    fn run_count(&self) -> u64 {
        self.runs.end - self.runs.start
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
        Self { plan, shard, tasks, next: AtomicUsize::new(0) }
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
        let close_queue = |_: &crate::Error| self.next.store(usize::MAX / 2, Ordering::Relaxed);
        for share in rayon::broadcast(|_| self.work(journal, simd, progress).inspect_err(close_queue)) {
            let share = share?;
            results.outcomes.absorb(share.outcomes);
            share
                .seconds
                .into_iter()
                .for_each(|(spec, seconds)| *results.seconds.entry(spec).or_default() += seconds);
            results.computed_runs += share.computed_runs;
            results.reused_runs += share.reused_runs;
        }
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

    /// Performs tasks on one thread until the queue is empty, and returns that thread's share of the results.
    fn work(&self, journal: &Journal, simd: SimdPath, progress: &ProgressBar) -> Result<RunResults> {
        let mut share = RunResults::default();
        let mut next = self.take();
        while let Some((current, _)) = next {
            let planned = &self.plan.instances[current];
            let instance: &Instance = &*planned.load()?;
            let mut open = OpenInstance::new(planned, instance, simd, self.plan.manifest.is_timed());

            // Stay with this instance for as long as the queue has tasks on it.
            while let Some((_, task)) = next.take_if(|(instance, _)| *instance == current) {
                self.perform(task, &mut open, journal, &mut share)?;
                progress.inc(task.run_count());
                next = self.take();
            }
            share.outcomes.instances.push(open.facts);
        }
        Ok(share)
    }

    /// Takes the result of a task from the journal, or computes it and writes it there.
    fn perform(
        &self,
        task: &Task,
        open: &mut OpenInstance<'_>,
        journal: &Journal,
        share: &mut RunResults,
    ) -> Result<()> {
        let key = self.journal_key(task, open);
        let entry: JournalEntry = if let Some(entry) = journal.get(&key) {
            share.reused_runs += task.run_count();
            entry.clone()
        } else {
            let entry = self.compute(task, open, &mut share.outcomes)?;
            share.computed_runs += task.run_count();
            // A failure may be the fault of the machine, so it is not kept, and is tried again next time.
            if entry.histogram.values().sum::<u64>() == task.run_count() {
                journal.append(&key, &entry)?;
            }
            entry
        };

        let spec = self.configuration_of(task).map(Configuration::spec);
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

    /// The failures of an external program go into `outcomes`. A bound counts only once the checker accepts it.
    fn compute(
        &self,
        task: &Task,
        open: &mut OpenInstance<'_>,
        outcomes: &mut Outcomes,
    ) -> Result<JournalEntry> {
        let (start, mut repeated): (Instant, Option<f64>) = (Instant::now(), None);
        let (histogram, certificate) = match self.configuration_of(task) {
            Some(Configuration { method: Method::Own(algorithm), time_limit, .. }) => {
                let is_repeated = open.is_timed && time_limit.is_none();
                let mut run =
                    || open.run_own(algorithm, task.runs.clone(), *time_limit, self.is_proving(task));
                let results = run()?;
                repeated =
                    is_repeated.then(|| median_seconds(start.elapsed().as_secs_f64(), run)).transpose()?;
                results
            }
            Some(configuration @ Configuration { method: Method::External(program), .. }) => {
                (open.run_external(program, configuration.spec(), task.runs.clone(), outcomes)?, None)
            }
            None => (
                Histogram::new(),
                Some(Bounds::certified(open.instance, self.plan.manifest.written.bound_effort).1),
            ),
        };
        let seconds = repeated.unwrap_or_else(|| start.elapsed().as_secs_f64());

        if let Some(certificate) = &certificate {
            verify_certificate(open.instance, certificate)
                .map_err(|error| error.in_file(&open.planned.name))?;
        }
        Ok(JournalEntry {
            seconds,
            histogram,
            lower_bound: certificate.map_or(0, |it| it.lower_bound() as u64),
        })
    }
}

/// The time of a task that took `first` seconds once, and that is repeated if that was short.
fn median_seconds<Output>(first: f64, mut task: impl FnMut() -> Result<Output>) -> Result<f64> {
    let (mut times, mut total): (Vec<f64>, f64) = (vec![first], first);
    while total < SHORTEST_TIMING || (first <= LONGEST_REPEATED_TASK && times.len() < 3) {
        let start = Instant::now();
        task()?;
        total += *times.push_mut(start.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}
