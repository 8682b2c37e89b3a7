//! Sharing the runs of one algorithm among threads.
//!
//! Each run has its own random stream, which depends on its number and not on its thread. So the threads can
//! take the runs from one queue in any order.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::algorithm::Algorithm;
use super::best_so_far::BestSoFar;
use super::fleet::{FleetFindings, FleetRun};
use super::packer::{Packer, rejected};
use crate::error::Result;
use crate::packing::heuristics::{Control, Observer, SimdPath};
use crate::packing::problem::{
    Fleet, Instance, LowerBound, Objective, Packing, PackingSource, Problem, Verifier, verify_placement,
    volume_bound_of_fleet,
};
use crate::packing::work::{StopSignal, Unfinished, in_parallel};

pub(super) struct Runs<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) simd: SimdPath,
    pub(super) algorithm: &'a Algorithm,
    pub(super) seed: u64,
    pub(super) numbers: Range<u64>,
    pub(super) threads: usize,
    pub(super) goes_by_clock: bool,
    pub(super) keeps_proofs: bool,
    pub(super) warm_start: Option<&'a Packing>,
    /// Whether anyone can use a packing before its run has ended.
    pub(super) is_watched: bool,
}

impl Runs<'_> {
    pub(super) fn count(&self) -> u64 {
        self.numbers.end - self.numbers.start
    }

    /// All runs of a deterministic algorithm give the same packing, so only the first is made.
    fn distinct(&self) -> u64 {
        if self.algorithm.is_randomised() { self.count() } else { 1 }
    }

    /// How many runs are made at the same time. Each of them needs a packer.
    pub(super) fn side_by_side(&self) -> usize {
        self.threads.min(self.distinct().try_into().unwrap_or(usize::MAX))
    }

    /// Makes the runs until all have ended or `stop` is raised.
    pub(super) fn make(
        &self,
        packers: &mut [Packer<'_>],
        stop: &StopSignal,
        results: &BestSoFar,
    ) -> Result<()> {
        let taken = AtomicU64::new(0);
        let take_next =
            || Some(taken.fetch_add(1, Ordering::Relaxed)).filter(|&taken| taken < self.distinct());
        let outcomes = in_parallel(packers.len(), packers, |packer| {
            packer.listen_to(stop);
            while let Some(position) = take_next().filter(|_| !stop.is_raised()) {
                let run = self.numbers.start + position;
                match self.problem.fleet() {
                    Some(fleet) => self.make_one_on_fleet(run, fleet, stop, results)?,
                    None => self.make_one(run, packer, results)?,
                }
            }
            Ok(())
        });
        outcomes.into_iter().collect()
    }

    fn control(&self) -> Control<'_> {
        Control {
            threads: self.threads / self.side_by_side(),
            goes_by_clock: self.goes_by_clock,
            keeps_proofs: self.keeps_proofs,
            warm_start: self.warm_start,
            observer: None,
        }
    }

    /// Unlike a run on identical bins, this has a packing even if `stop` has been raised already.
    pub(super) fn make_one_on_fleet(
        &self,
        run: u64,
        fleet: &Fleet,
        stop: &StopSignal,
        results: &BestSoFar,
    ) -> Result<()> {
        let Self { algorithm, seed, simd, .. } = *self;
        let fleet_run = FleetRun {
            instance: self.problem.instance(),
            fleet,
            algorithm,
            seed,
            run,
            simd,
            control: self.control(),
        };

        // An invalid packing on the way is passed over. If the run ends with it, that is reported as an error.
        let watcher = |findings: FleetFindings| _ = self.take_findings(run, fleet, findings, results);
        let bins = self.take_findings(
            run,
            fleet,
            fleet_run.make(stop, self.is_watched.then_some(&watcher)),
            results,
        )?;
        if !stop.is_raised() {
            *results.lock().histogram.entry(bins).or_default() += 1;
        }
        Ok(())
    }

    /// Verifies the packing, and returns its number of bins.
    fn take_findings(
        &self,
        run: u64,
        fleet: &Fleet,
        findings: FleetFindings,
        results: &BestSoFar,
    ) -> Result<usize> {
        let FleetFindings { bins, bin_types, bounds, single_type } = findings;
        let packing = verify_placement(self.problem, &bins, &bin_types)
            .map_err(|flaw| rejected(self.algorithm, flaw))?;

        // No bin costs more than the dearest type, so a bound on the cost is also one on the bins.
        let dearest = fleet.bin_types.iter().map(|it| it.cost).fold(1, u64::max);
        let by_volume = volume_bound_of_fleet(self.problem.instance(), fleet, bounds.excused_items);
        let fewest_bins = by_volume.max(bounds.objective.cost.div_ceil(dearest.into()) as usize);

        let mut results = results.lock();
        results.offer(PackingSource::Run(run), packing);
        results.raise_fleet_bounds(run, bounds, fewest_bins);
        let single_types = results.single_type.into_iter().chain(single_type);
        results.single_type = single_types.min_by_key(|it| (it.cost, it.bin_type, it.bins, it.cost_bound));
        Ok(bins.len())
    }

    fn make_one(&self, run: u64, packer: &mut Packer<'_>, results: &BestSoFar) -> Result<()> {
        let source = PackingSource::Run(run);
        let observer = RunObserver { instance: self.problem.instance(), run, results };
        let control = Control { observer: self.is_watched.then_some(&observer), ..self.control() };
        match packer.run(self.algorithm, self.seed, run, control) {
            Ok(()) => {}
            // The observer already has the best that it found.
            Err(Unfinished::Stopped) => return Ok(()),
            Err(Unfinished::Failed(error)) => return Err(error),
        }

        // Every packing is verified before it is counted, but only a new best one is copied.
        let bins = packer.last_bin_count(self.algorithm)?;
        let mut results = results.lock();
        *results.histogram.entry(bins).or_default() += self.count() / self.distinct();
        packer.last_bound().inspect(|bound| results.raise_bound(Some(run), bound));
        if results.would_keep(source, Objective::of_bins(bins)) {
            results.offer(source, packer.last_packing(self.algorithm)?);
        }
        Ok(())
    }
}

/// Passes on what a run finds before it ends.
struct RunObserver<'a> {
    instance: &'a Instance,
    run: u64,
    results: &'a BestSoFar,
}

impl Observer for RunObserver<'_> {
    fn found_packing(&self, bin_of: &[u32]) {
        let bins = bin_of.iter().max().map_or(0, |&last| last as usize + 1);
        if !self.results.lock().would_keep(PackingSource::Run(self.run), Objective::of_bins(bins)) {
            return;
        }
        // An invalid packing is passed over here. If the run ends with it, that is reported as an error.
        if let Ok(packing) = Verifier::default().packing(self.instance, bin_of) {
            self.results.lock().offer(PackingSource::Run(self.run), packing);
        }
    }

    fn proved_bound(&self, bound: &LowerBound) {
        self.results.lock().raise_bound(Some(self.run), bound);
    }
}
