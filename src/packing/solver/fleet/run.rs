//! One run of `search` on a fleet: a first allocation, the first bounds, and then the improvement.

use super::greedy;
use super::grouping::Grouping;
use super::incumbent::{FleetBounds, Incumbent};
use super::prover::raise_simple_bounds;
use super::resource_lp::practical_mix;
use super::single_class::{BestClass, SingleClassSearch};
use super::team::{self, Task};
use crate::packing::heuristics::{Control, SimdPath};
use crate::packing::problem::{Fleet, Instance, SingleType};
use crate::packing::random::Stream;
use crate::packing::solver::algorithm::Algorithm;
use crate::packing::work::{MILLISECOND, StopSignal, WorkBudget};

pub(crate) struct FleetRun<'a> {
    pub(crate) instance: &'a Instance,
    /// Its pins must not contradict each other.
    pub(crate) fleet: &'a Fleet,
    pub(crate) algorithm: &'a Algorithm,
    pub(crate) seed: u64,
    pub(crate) run: u64,
    pub(crate) simd: SimdPath,
    pub(crate) control: Control<'a>,
}

/// What a run has found, in the terms of the problem. It has not been verified yet.
pub(crate) struct FleetFindings {
    /// The items and the type of each bin.
    pub(crate) bins: Vec<Vec<usize>>,
    pub(crate) bin_types: Vec<usize>,
    pub(crate) bounds: FleetBounds,
    pub(crate) single_type: Option<SingleType>,
}

impl FleetRun<'_> {
    /// There is a result even if `stop` is raised from the start. `watcher` is told of improvements on the way.
    pub(crate) fn make(
        &self,
        stop: &StopSignal,
        watcher: Option<&(dyn Fn(FleetFindings) + Sync)>,
    ) -> FleetFindings {
        let Self { instance, fleet, algorithm, seed, run, simd, control } = *self;
        let grouping = &Grouping::new(instance, fleet);
        let stream = &mut Stream::of_run(seed, &fleet.digest(instance), algorithm.spec(), run);
        let work_limit = if control.goes_by_clock { u64::MAX } else { algorithm.effort() * MILLISECOND };
        let budget = &mut WorkBudget::new(work_limit, stop);
        let announce =
            |incumbent: &Incumbent| _ = watcher.inspect(|tell| tell(findings(grouping, incumbent, None)));
        let task = Task { model: &grouping.model, control, simd, announce: &announce };

        // The first allocation is made whatever it takes, so it does not count against the effort.
        let mut incumbent =
            Incumbent::new(task.model, greedy::allocate(task.model, &mut budget.for_step(u64::MAX)));
        control.warm_start.inspect(|packing| incumbent.offer(task.model, grouping.allocation(packing)));
        raise_simple_bounds(task.model, &mut incumbent);
        announce(&incumbent);

        let single_class = SingleClassSearch { grouping, algorithm, seed, run, simd };
        if task.model.classes_in_stock().count() == 1 {
            single_class.improve(&task, &mut incumbent, stream, budget);
            return findings(grouping, &incumbent, None);
        }

        if let Some(mix) =
            (!incumbent.is_optimal()).then(|| practical_mix(task.model, simd, budget)).flatten()
        {
            incumbent
                .offer(task.model, greedy::allocate_by_mix(task.model, &mix, &mut budget.for_step(u64::MAX)));
            announce(&incumbent);
        }
        let best_class = (!stop.is_raised())
            .then(|| single_class.best_class(control, stream, &mut budget.for_step(work_limit)))
            .flatten();
        if let Some(best) = &best_class {
            let mut allocation = (*best.allocation).clone();
            greedy::complete(task.model, &mut allocation, budget);
            incumbent.offer(task.model, allocation);
            announce(&incumbent);
        }
        team::improve(&task, &mut incumbent, stream, budget);
        findings(grouping, &incumbent, best_class.as_ref())
    }
}

fn findings(grouping: &Grouping<'_>, incumbent: &Incumbent, best_class: Option<&BestClass>) -> FleetFindings {
    let (bins, bin_types) = grouping.placement(&incumbent.allocation);
    let mut bounds = incumbent.bounds.clone();
    bounds.objective.cost += grouping.pinned_cost;
    let single_type = best_class.map(|best| best.compared_with(&incumbent.allocation, grouping));
    FleetFindings { bins, bin_types, bounds, single_type }
}
