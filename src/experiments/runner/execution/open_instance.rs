//! The instance that one thread is working on, and the runs that it makes on it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use super::external;
use crate::experiments::manifest::algorithms::program::Program;
use crate::experiments::outcomes::{Histogram, InstanceFacts, Outcomes};
use crate::experiments::runner::plan::planned_instance::PlannedInstance;
use crate::packing::solver::Solver;
use crate::{
    Algorithm, Certificate, Instance, PackingSource, Problem, Result, SimdPath, Solution, SolveOptions,
};

/// Within a time limit, a randomised heuristic starts again and again. Each run has this many random streams for that.
const MOST_RESTARTS: u64 = 1 << 32;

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

    /// If a certificate is wanted, this also returns that of the best bound.
    pub(super) fn run_own(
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

    /// Returns the results of the runs that gave a valid packing. The others go into `outcomes` as failures of `spec`.
    pub(super) fn run_external(
        &self,
        program: &Program,
        spec: &str,
        runs: Range<u64>,
        outcomes: &mut Outcomes,
    ) -> Result<Histogram> {
        let PlannedInstance { name, seed, .. } = self.planned;
        let mut histogram = Histogram::new();
        for run in runs {
            match external::pack(program, self.instance, *seed, run)? {
                Ok(packing) => *histogram.entry(packing.bin_count() as u64).or_default() += 1,
                Err(failure) => {
                    *outcomes.failures.entry((name.clone(), spec.to_owned(), failure)).or_default() += 1
                }
            }
        }
        Ok(histogram)
    }
}
