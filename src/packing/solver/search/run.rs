//! One run of `search`: a first bound, a first packing, and then the improvement.

use super::prover::Prover;
use super::task::SearchTask;
use super::{parts, start, team};
use crate::packing::heuristics::{AlgorithmDefinition, Count, Run};
use crate::packing::solver::bounds::Bounds;
use crate::packing::solver::column_generation::GroupedItems;
use crate::packing::work::{MILLISECOND, Unfinished, WorkBudget};

pub(crate) const EFFORT: Count = Count::new(
    "effort",
    1000,
    "The work for the packing, and as much again for the bound. 1000 takes about a second for each",
);

pub(crate) const SEARCH: AlgorithmDefinition = AlgorithmDefinition {
    name: "search",
    summary: "Improve on quick by local search, diving and branch-and-price, until the packing is proved optimal",
    parameters: &[&EFFORT],
    is_randomised: true,
    pack,
};

fn pack(mut run: Run<'_, '_>) -> Result<(), Unfinished> {
    let (instance, control, stop) = (run.workspace.instance, run.control, run.workspace.stop.clone());
    let work_limit =
        if control.goes_by_clock { u64::MAX } else { run.settings.count(&EFFORT) as u64 * MILLISECOND };
    start::announce_stopgap(&mut run)?;

    let lower_bound = Bounds::best_simple(instance, &stop);
    control.observer.inspect(|observer| observer.proved_bound(&lower_bound));
    let items = GroupedItems::new(instance);
    let task = SearchTask { instance, items: items.as_ref(), simd: run.workspace.simd, control };
    let mut budget = WorkBudget::new(work_limit, &stop);
    let mut prover = task
        .items
        .map(|items| Prover::new(&task, items, lower_bound.bins, run.stream, budget.for_step(work_limit)));

    let mut incumbent = start::first_incumbent(&mut run, &task, prover.as_mut(), lower_bound, &mut budget)?;
    match instance.len() <= team::MAX_ITEMS {
        true => team::improve(&task, prover.as_mut(), &mut incumbent, run.stream, &mut budget),
        false => parts::improve(&task, prover.as_mut(), &mut incumbent, run.stream, &mut budget),
    }

    // The prover is always a little behind the workers. It catches up, so that it proves whatever `bound` would.
    if let Some(prover) = &mut prover {
        prover.solve_root(u64::MAX, &mut incumbent.lower_bound, incumbent.bins.len());
        control.observer.inspect(|observer| observer.proved_bound(&incumbent.lower_bound));
    }

    run.workspace.work += budget.spent() + prover.map_or(0, |prover| prover.spent());
    run.workspace.bin_of = incumbent.assignment(instance.len());
    run.workspace.proved_bound = Some(incumbent.lower_bound.clone());
    // The observer has been told of every improvement, so a run that was stopped loses nothing.
    if incumbent.is_optimal() { Ok(()) } else { Ok(stop.check()?) }
}
