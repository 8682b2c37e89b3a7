//! The one call through which the library, the command line and the experiments all solve problems.

use std::sync::Arc;

use super::algorithm::Algorithm;
use super::best_so_far::{BestSoFar, Results};
use super::bounds::Bounds;
use super::options::SolveOptions;
use super::packer::{Packer, rejected};
use super::runs::Runs;
use super::supervisor::Supervisor;
use crate::error::{Result, bail, error};
use crate::packing::heuristics::{SimdPath, next_fit};
use crate::packing::problem::{
    Certificate, Instance, LowerBound, Packing, PackingSource, Problem, Proof, Solution, StopReason,
    UNPACKED, Verifier, proved_volume_bound, verify_placement,
};
use crate::packing::work::StopSignal;

/// Packs the items of a problem into as few or as cheap bins as it can, and proves what is needed at least.
///
/// There is always a verified packing, even if the time limit is zero. When this returns, every thread that it
/// started has ended. A time limit or a cancellation usually takes effect within milliseconds. With millions of
/// items it can take as long as sorting them once.
///
/// ```
/// use vecpack::{Instance, SolveOptions, StopReason, solve};
///
/// let instance = Instance::new([8, 32], [[4, 8], [2, 24], [6, 8], [2, 4], [2, 20]])?;
/// let solution = solve(&instance, SolveOptions::default())?;
///
/// assert_eq!((solution.bin_count(), solution.lower_bound()), (2, 2));
/// assert_eq!(solution.stop_reason(), StopReason::Optimal);
/// # Ok::<(), vecpack::Error>(())
/// ```
///
/// # Errors
/// It fails if the effort or the number of runs is zero, or if the warm start is not a packing of this problem.
/// With bin types or rules, it fails if the algorithm is not `search`, or if the rules contradict each other.
/// It also fails if a formula gives no number, or if the verifier rejects a packing, which would be a bug in vecpack.
pub fn solve<'a>(problem: impl Into<Problem<'a>>, options: SolveOptions<'_>) -> Result<Solution> {
    let problem: Problem<'_> = problem.into();
    Solver::new(if options.algorithm.is_anytime() { problem } else { problem.without_optional_rules() })
        .solve(options)
}

/// Solves one problem any number of times, and keeps its sorted orders and indexes from one time to the next.
pub(crate) struct Solver<'a> {
    problem: Problem<'a>,
    volume_bound: LowerBound,
    packers: Vec<Packer<'a>>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(problem: Problem<'a>) -> Self {
        // The bins of a fleet may be larger than the instance's own.
        let volume_bound = problem
            .fleet()
            .map_or_else(|| proved_volume_bound(problem.instance()), |_| LowerBound::trivial());
        Self { problem, volume_bound, packers: Vec::new() }
    }

    pub(crate) fn solve(&mut self, mut options: SolveOptions<'_>) -> Result<Solution> {
        let mut supervisor =
            Supervisor::new(options.time_limit, options.cancellation.take(), options.on_progress.take());
        let (problem, instance) = (&self.problem, self.problem.instance());
        let algorithm = checked_algorithm(problem, &options)?;
        problem.check_rules()?;

        // Start from what is known without any run.
        let results = BestSoFar::new(self.volume_bound.clone());
        if let Some(packing) = options.warm_start {
            results.lock().offer(PackingSource::WarmStart, checked_warm_start(problem, packing)?);
        }

        let runs = Runs {
            problem,
            simd: options.simd.unwrap_or_else(SimdPath::best),
            algorithm: &algorithm,
            seed: options.seed,
            numbers: options.run_numbers.clone(),
            threads: if options.threads == 0 { available_cores() } else { options.threads },
            goes_by_clock: options.time_limit.is_some() && options.effort.is_none(),
            keeps_proofs: options.wants_certificate,
            warm_start: options.warm_start,
            is_watched: supervisor.has_duties(),
        };
        while self.packers.len() < runs.side_by_side() {
            self.packers.push(Packer::with_simd(instance, runs.simd));
        }
        let packers = &mut self.packers[..runs.side_by_side()];

        // `search` computes the simple bounds itself, at the point where it needs them.
        let needs_bounds = options.wants_bound && !algorithm.is_anytime();
        let (made, interruption) = supervisor.supervise(&results, |stop| {
            if needs_bounds {
                let bound = Bounds::best_simple(instance, stop);
                results.lock().raise_bound(None, &bound);
            }
            runs.make(packers, stop, &results)
        });
        made?;

        // If no run has had the time to start, the quickest way to a packing must do.
        if let Some(fleet) = problem.fleet().filter(|_| results.lock().fleet_bounds.is_none()) {
            let stop = StopSignal::new();
            stop.raise();
            runs.make_one_on_fleet(runs.numbers.start, fleet, &stop, &results)?;
        } else if results.lock().best.is_none() {
            results.lock().offer(PackingSource::NextFit, packed_by_next_fit(instance)?);
        }
        supervisor.report(&results);
        Ok(solution(results.into_results(), &runs, interruption))
    }
}

/// The algorithm with the effort of the options, unless the options ask for no work at all.
fn checked_algorithm(problem: &Problem<'_>, options: &SolveOptions<'_>) -> Result<Algorithm> {
    if problem.fleet().is_some() && !options.algorithm.is_anytime() {
        bail!(
            "`{}` knows only identical bins without rules; use `search`, or `search:effort=1` for a quick answer",
            options.algorithm
        );
    }
    if options.run_numbers.is_empty() {
        bail!("the number of runs must be at least 1");
    }
    match options.effort {
        Some(0) => bail!("the effort must be at least 1"),
        Some(effort) => Ok(options.algorithm.with_effort(effort)),
        None => Ok(options.algorithm.clone()),
    }
}

/// A `Packing` has been verified, but perhaps against another problem.
fn checked_warm_start(problem: &Problem<'_>, packing: &Packing) -> Result<Packing> {
    verify_placement(problem, &packing.bins(), &packing.bin_types())
        .map_err(|violation| error!("the warm start does not fit this problem: {violation}"))
}

fn available_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

fn packed_by_next_fit(instance: &Instance) -> Result<Packing> {
    let mut bin_of: Vec<u32> = vec![UNPACKED; instance.len()];
    next_fit::pack_in_order(instance, 0..instance.len() as u32, &mut bin_of);
    Verifier::default()
        .packing(instance, &bin_of)
        .map_err(|violation| rejected(next_fit::NEXT_FIT.name, violation))
}

fn solution(results: Results, runs: &Runs<'_>, interruption: Option<StopReason>) -> Solution {
    let objective_bound = results.objective_bound();
    let (source, packing) = results.best.expect("Next Fit has supplied a packing if no run did");

    // The signal may have been raised just as the last run ended, and then it has stopped nothing.
    let all_runs_ended = results.histogram.values().sum::<u64>() == runs.count();
    let stop_reason = match interruption {
        Some(reason) if !all_runs_ended => reason,
        _ if packing.objective() == objective_bound => StopReason::Optimal,
        _ if runs.algorithm.is_anytime() => StopReason::EffortSpent,
        _ => StopReason::Finished,
    };
    let proved = |bound: LowerBound| match &results.fleet_bounds {
        Some(bounds) => LowerBound::new(bound.bins, Proof::Fleet(bounds.proof())),
        None => bound,
    };
    Solution {
        packing: Arc::unwrap_or_clone(packing),
        source,
        lower_bound: results.lower_bound.bins,
        objective_bound,
        single_type: results.single_type,
        certificate: runs
            .keeps_proofs
            .then(|| Certificate::new(runs.problem.digest(), proved(results.lower_bound))),
        stop_reason,
        histogram: results.histogram,
    }
}
