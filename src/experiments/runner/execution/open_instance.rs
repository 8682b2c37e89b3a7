//! The instance that one thread is working on, and the runs that it makes on it.
//!
//! The code of this file counts as part of every algorithm, so after a change to it no stored row is reused.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::journal::JournalEntry;
use crate::experiments::outcomes::{Histogram, InstanceFacts};
use crate::experiments::runner::plan::planned_instance::PlannedInstance;
use crate::packing::solver::Solver;
use crate::{
    Algorithm, Bounds, Certificate, Instance, PackingSource, Problem, Result, SimdPath, Solution,
    SolveOptions, verify_certificate,
};

/// Within a time limit, a randomised heuristic starts again and again. Each run has this many random streams for that.
const MOST_RESTARTS: u64 = 1 << 32;
/// Where times are kept, a short task is repeated, and counts with its median. Otherwise the one run of a deterministic
/// algorithm, on cold caches, would be compared with the hundred warm runs of a randomised one.
const SHORTEST_TIMING: f64 = 0.003;
/// Another process can hold up a task for some milliseconds, so one that is no longer than this is timed three times.
const LONGEST_REPEATED_TASK: f64 = 0.02;

pub(super) struct OpenInstance<'a> {
    pub(super) planned: &'a PlannedInstance,
    pub(super) instance: &'a Instance,
    pub(super) digest: [u8; 32],
    /// If times are kept, each run starts from scratch, so that none profits from the sorting of another.
    pub(super) is_timed: bool,
    pub(super) facts: InstanceFacts,
    solver: Solver<'a>,
    simd: SimdPath,
}

impl<'a> OpenInstance<'a> {
    pub(super) fn new(
        planned: &'a PlannedInstance,
        instance: &'a Instance,
        simd: SimdPath,
        is_timed: bool,
    ) -> Self {
        let digest = instance.digest();
        let (facts, solver) =
            (planned.facts_of_loaded(instance, &digest), Solver::new(Problem::new(instance)));
        Self { planned, instance, digest, is_timed, facts, solver, simd }
    }

    /// Makes some runs of one of our algorithms.
    pub(super) fn run(
        &mut self,
        algorithm: &Algorithm,
        runs: Range<u64>,
        time_limit: Option<Duration>,
        is_proving: bool,
    ) -> Result<JournalEntry> {
        let (start, is_repeated) = (Instant::now(), self.is_timed && time_limit.is_none());
        let mut run = || self.run_own(algorithm, runs.clone(), time_limit, is_proving);
        let (histogram, certificate) = run()?;
        let once = start.elapsed().as_secs_f64();
        let seconds = if is_repeated { median_seconds(once, run)? } else { once };
        Ok(JournalEntry { seconds, histogram, lower_bound: self.checked_bound(certificate)? })
    }

    pub(super) fn prove_bound(&self, effort: u32) -> Result<JournalEntry> {
        let start = Instant::now();
        let (_, certificate) = Bounds::certified(self.instance, effort);
        let seconds = start.elapsed().as_secs_f64();
        let lower_bound = self.checked_bound(Some(certificate))?;
        Ok(JournalEntry { seconds, histogram: Histogram::new(), lower_bound })
    }

    /// A bound counts only once the checker accepts it. Without a certificate it is 0.
    fn checked_bound(&self, certificate: Option<Certificate>) -> Result<u64> {
        let Some(certificate) = certificate else { return Ok(0) };
        verify_certificate(self.instance, &certificate).map_err(|error| error.in_file(&self.planned.name))?;
        Ok(certificate.lower_bound() as u64)
    }

    /// If a certificate is wanted, this also returns that of the best bound.
    fn run_own(
        &mut self,
        algorithm: &Algorithm,
        runs: Range<u64>,
        time_limit: Option<Duration>,
        wants_certificate: bool,
    ) -> Result<(Histogram, Option<Certificate>)> {
        // The runner already keeps every core busy, and the bound is a task of its own.
        let (seed, simd) = (self.planned.seed, self.simd);
        let options = |numbers: Range<u64>| {
            let options = SolveOptions::default().algorithm(algorithm.clone()).seed(seed).simd(simd);
            options.run_numbers(numbers).threads(1).without_bound().certificate(wants_certificate)
        };

        let runs_per_solve = if self.is_timed || time_limit.is_some() { 1 } else { runs.end - runs.start };
        let (mut histogram, mut best): (Histogram, Option<Certificate>) = Default::default();
        for first in runs.step_by(runs_per_solve as usize) {
            let solution = match time_limit {
                None => self.solve(options(first..first + runs_per_solve))?,
                Some(limit) => self.solve_by_clock(algorithm, first, limit, options)?,
            };

            // All restarts within a time limit are one run, whose result is the best of them.
            let best_only = BTreeMap::from([(solution.bin_count(), 1)]);
            for (&bins, &runs) in if time_limit.is_some() { &best_only } else { solution.histogram() } {
                *histogram.entry(bins as u64).or_default() += runs;
            }
            best =
                best.into_iter().chain(solution.certificate().cloned()).max_by_key(Certificate::lower_bound);
        }
        Ok((histogram, best))
    }

    /// `options` gives those for some run numbers.
    fn solve_by_clock<'o>(
        &mut self,
        algorithm: &Algorithm,
        run: u64,
        limit: Duration,
        options: impl Fn(Range<u64>) -> SolveOptions<'o>,
    ) -> Result<Solution> {
        let (first, restarts) = (run * MOST_RESTARTS, if algorithm.is_anytime() { 1 } else { MOST_RESTARTS });
        let solution = self.solve(options(first..first + restarts).time_limit(limit))?;
        match solution.source() {
            // The solver's fallback is not this algorithm's result, so the algorithm gets the time for one packing.
            PackingSource::NextFit => self.solve(options(first..first + 1).effort(1)),
            _ => Ok(solution),
        }
    }

    fn solve(&mut self, options: SolveOptions<'_>) -> Result<Solution> {
        if self.is_timed {
            self.solver = Solver::new(Problem::new(self.instance));
        }
        self.solver.solve(options).map_err(|error| error.in_file(&self.planned.name))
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
