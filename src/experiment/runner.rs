//! Runs a plan on all threads.
//!
//! Threads take tasks from one queue, in the plan's order, so they finish together and each keeps
//! its sorted orders and index for as long as the instance lasts.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;

use super::outcomes::{Histogram, InstanceFacts, Outcomes};
use super::plan::Plan;
use crate::{Packer, Result, SimdPath};

/// With fewer jobs than this to a thread, the runs of each job are divided as well.
const TASKS_PER_THREAD: usize = 8;

/// Some runs of one configuration on one instance.
struct Task {
    instance: usize,
    configuration: usize,
    runs: Range<u64>,
    /// Whether it is the first of its instance.
    opens_instance: bool,
}

struct Queue<'a> {
    plan: &'a Plan<'a>,
    parts_per_job: usize,
    next: AtomicUsize,
}

impl Queue<'_> {
    fn len(&self) -> usize {
        self.plan.jobs() * self.parts_per_job
    }

    fn take(&self) -> Option<Task> {
        let number = Some(self.next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < self.len())?;
        let (job, part) = (number / self.parts_per_job, (number % self.parts_per_job) as u64);
        let (instance, configuration) =
            (job / self.plan.configurations.len(), job % self.plan.configurations.len());
        let runs = self.plan.runs_of(&self.plan.configurations[configuration]);
        let boundary = |part: u64| runs * part / self.parts_per_job as u64;
        Some(Task {
            instance,
            configuration,
            runs: boundary(part)..boundary(part + 1),
            opens_instance: configuration == 0 && part == 0,
        })
    }

    fn close(&self) {
        self.next.store(self.len(), Ordering::Relaxed);
    }
}

/// Runs on the threads of the current rayon pool. `progress` advances by one for each run.
pub(crate) fn run(plan: &Plan<'_>, simd: SimdPath, progress: &ProgressBar) -> Result<Outcomes> {
    let parts_per_job = (TASKS_PER_THREAD * rayon::current_num_threads()).div_ceil(plan.jobs().max(1));
    let queue = Queue { plan, parts_per_job, next: AtomicUsize::new(0) };
    let mut outcomes = Outcomes::default();
    for share in rayon::broadcast(|_| work(&queue, simd, progress).inspect_err(|_| queue.close())) {
        let share = share?;
        outcomes.instances.extend(share.instances);
        for (key, histogram) in share.results {
            let merged = outcomes.results.entry(key).or_default();
            histogram.into_iter().for_each(|(bins, runs)| *merged.entry(bins).or_default() += runs);
        }
    }
    outcomes.instances.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(outcomes)
}

fn work(queue: &Queue<'_>, simd: SimdPath, progress: &ProgressBar) -> Result<Outcomes> {
    let plan = queue.plan;
    let mut share = Outcomes::default();
    let mut next = queue.take();
    while let Some(current) = next.as_ref().map(|task| task.instance) {
        let planned = &plan.instances[current];
        let instance = planned.load(plan.seed).map_err(|error| error.in_file(&planned.name))?;
        let mut packer = Packer::with_simd(&instance, simd);
        while let Some(task) = next.take_if(|task| task.instance == current) {
            if task.opens_instance {
                share.instances.push(InstanceFacts::new(planned, &instance));
            }
            let algorithm = &plan.configurations[task.configuration];
            let histogram: &mut Histogram =
                share.results.entry((planned.name.clone(), algorithm.to_string())).or_default();
            for run in task.runs.clone() {
                let bins = packer
                    .count_bins(algorithm, plan.seed, run)
                    .map_err(|error| error.in_file(&planned.name))?;
                *histogram.entry(bins as u64).or_default() += 1;
            }
            progress.inc(task.runs.end - task.runs.start);
            next = queue.take();
        }
    }
    Ok(share)
}
