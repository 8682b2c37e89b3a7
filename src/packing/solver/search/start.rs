//! The first packing of a search. It comes from `quick`, and on a large instance also from two methods that need
//! many items to work well: rounding the LP by type, and bin completion.

use super::incumbent::Incumbent;
use super::prover::Prover;
use super::task::SearchTask;
use super::{by_type, team};
use crate::packing::heuristics::engine::{Score, Ties, Workspace};
use crate::packing::heuristics::{Run, quick};
use crate::packing::problem::{Instance, LowerBound};
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, Stopped, WorkBudget};

/// FFD packs slices of this many items in about the time that it took to read them.
const ITEMS_PER_SLICE: usize = 4_096;

/// For the first packing, each geometric heuristic may take half of the effort, plus this much work for each
/// demand. That is enough for millions of items in a few dimensions. In dozens of dimensions these
/// heuristics take nearly quadratic time, and then they give up.
pub(crate) const START_WORK_PER_DEMAND: u64 = 1_500;

/// With so few item types, the LP is faster than `quick`, and is tried first.
const FEW_TYPES: usize = 100;
/// The LP gets this much work before it is rounded, and is of no use unless it is then this close to the bound.
const WORK_BEFORE_ROUNDING: u64 = 1_000 * MILLISECOND;
const MOST_RATIO_TO_ROUND: f64 = 1.01;

/// With more dimensions or more items in a bin, a random try seldom fits.
const MOST_DIMENSIONS_TO_COMPLETE: usize = 8;
const MOST_ITEMS_PER_BIN_TO_COMPLETE: usize = 12;
/// Bin completion is first tried briefly. Unless that needs 0.5% more bins than the incumbent, it is run again, with
/// half of the budget. More work than this for each bin and dimension gains little.
const FIRST_WORK_PER_BIN: u64 = 1_000;
const MOST_WORK_PER_BIN: u64 = 16_000;
const BINS_PER_EXCUSED_BIN: usize = 200;

/// A clock may not wait for the first proper packing of a large instance, so a fair one comes before it.
pub(super) fn announce_stopgap(run: &mut Run<'_, '_>) -> Result<(), Stopped> {
    let is_needed = run.control.goes_by_clock && run.control.warm_start.is_none();
    if let Some(observer) =
        run.control.observer.filter(|_| is_needed && run.workspace.instance.len() > ITEMS_PER_SLICE)
    {
        observer.found_packing(&ffd_in_slices(run.workspace, run.settings.ties(), run.stream)?);
    }
    Ok(())
}

/// The best packing of the methods that apply. Each is left out if the ones before it have reached the bound.
pub(super) fn first_incumbent(
    run: &mut Run<'_, '_>,
    task: &SearchTask<'_>,
    prover: Option<&mut Prover<'_>>,
    mut lower_bound: LowerBound,
    budget: &mut WorkBudget,
) -> Result<Incumbent, Stopped> {
    let warm_start = run.control.warm_start.map(|it| Incumbent::new(it.assignment(), lower_bound.clone()));
    if let Some(optimal) = warm_start.as_ref().filter(|it| it.is_optimal()) {
        return Ok(optimal.clone());
    }
    let is_large = task.instance.len() > team::MAX_ITEMS;
    let mut prover = prover.filter(|it| {
        is_large && it.root().item_types.has_many_copies() && it.root().lp.can_solve_precisely()
    });

    let early_prover = prover.take_if(|it| it.root().item_types.len() <= FEW_TYPES);
    let rounded =
        early_prover.and_then(|prover| rounded_lp(task, prover, &mut lower_bound, run.stream, budget));
    let mut incumbent = match rounded {
        Some(rounded) if rounded.is_optimal() => rounded,
        rounded => packed_by_quick(run, lower_bound, budget.left())?.or_better(rounded),
    }
    .or_better(warm_start);
    incumbent.announce(&task.control, task.instance.len());

    if let Some(prover) = prover.filter(|_| !incumbent.is_optimal()) {
        let rounded = rounded_lp(task, prover, &mut incumbent.lower_bound, run.stream, budget);
        incumbent = incumbent.or_better(rounded);
        incumbent.announce(&task.control, task.instance.len());
    }
    if is_large
        && incumbent.gap() > 1
        && task.instance.len() <= MOST_ITEMS_PER_BIN_TO_COMPLETE * incumbent.bins.len()
        && task.instance.dimensions() <= MOST_DIMENSIONS_TO_COMPLETE
    {
        complete_bins(run, &mut incumbent, budget)?;
    }
    Ok(incumbent)
}

fn packed_by_quick(
    run: &mut Run<'_, '_>,
    lower_bound: LowerBound,
    work_limit: u64,
) -> Result<Incumbent, Stopped> {
    let Run { settings, workspace, stream, control } = run;
    let start_work = START_WORK_PER_DEMAND * workspace.instance.demands().len() as u64;
    workspace.geometric_budget = (work_limit / 2).saturating_add(start_work);
    let packed = quick::pack_best(Run { settings, workspace, stream, control: *control }, lower_bound.bins);
    workspace.geometric_budget = u64::MAX;
    packed.map(|()| Incumbent::new(&workspace.bin_of, lower_bound))
}

/// Solves the LP, which may raise the bound, and packs by type if the LP has come close enough.
fn rounded_lp(
    task: &SearchTask<'_>,
    prover: &mut Prover<'_>,
    lower_bound: &mut LowerBound,
    stream: &mut Stream,
    budget: &mut WorkBudget,
) -> Option<Incumbent> {
    prover.solve_root(WORK_BEFORE_ROUNDING, lower_bound, usize::MAX);
    let is_close = prover.root().upper_estimate() <= MOST_RATIO_TO_ROUND * (lower_bound.bins + 1) as f64;
    let items = task.items.filter(|_| is_close)?;
    let bins = by_type::pack(task, items, &prover.root().lp.columns, lower_bound.bins, stream, budget);
    Some(Incumbent { bins, lower_bound: lower_bound.clone() })
}

fn complete_bins(
    run: &mut Run<'_, '_>,
    incumbent: &mut Incumbent,
    budget: &mut WorkBudget,
) -> Result<(), Stopped> {
    let instance = run.workspace.instance;
    let (bins_before, dimensions) = (incumbent.bins.len(), instance.dimensions() as u64);
    let mut complete = |work_per_bin: u64| -> Result<(usize, u64), Stopped> {
        run.workspace.unpack_all();
        let work = run.workspace.complete_bins(run.settings.ties(), work_per_bin * dimensions, run.stream)?;
        if incumbent.absorb(Incumbent::new(&run.workspace.bin_of, LowerBound::trivial())) {
            incumbent.announce(&run.control, instance.len());
        }
        Ok((run.workspace.bin_count(), work))
    };

    // The brief run is made even if the effort cannot pay for it, since it takes less time than `quick` did.
    let (bins, work) = complete(FIRST_WORK_PER_BIN)?;
    budget.spend(work.min(budget.left() / 4) as usize);
    let work_per_bin = (budget.left() / 2 / (bins as u64 * dimensions)).min(MOST_WORK_PER_BIN);
    if bins <= bins_before + bins_before / BINS_PER_EXCUSED_BIN && work_per_bin > 2 * FIRST_WORK_PER_BIN {
        budget.spend(complete(work_per_bin)?.1 as usize);
    }
    Ok(())
}

/// Packs each slice of the items by FFD, into bins of its own. This is nearly as good as FFD on all items.
fn ffd_in_slices(whole: &Workspace<'_>, ties: Ties, stream: &mut Stream) -> Result<Vec<u32>, Stopped> {
    let instance = whole.instance;
    let (mut bin_of, mut bins): (Vec<u32>, u32) = (Vec::with_capacity(instance.len()), 0);
    for demands in instance.demands().chunks(ITEMS_PER_SLICE * instance.dimensions()) {
        whole.stop.check()?;
        let slice = Instance::from_flat(instance.capacities().to_vec(), demands.to_vec())
            .expect("a part of a valid instance is valid");
        let mut workspace = Workspace::new(&slice, whole.simd);
        workspace.start_run(ties, stream);
        workspace.sort(Score::Sum, ties)?;
        workspace.first_fit()?;

        bin_of.extend(workspace.bin_of.iter().map(|bin| bins + bin));
        bins += workspace.bin_count() as u32;
    }
    Ok(bin_of)
}
