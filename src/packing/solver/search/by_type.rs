//! Many copies of few types are packed by rounding the pattern LP (Wäscher and Gau, "Heuristics for the integer
//! one-dimensional cutting stock problem", 1996).
//!
//! A basic solution of the LP uses at most one pattern for each type. Its amounts are rounded down, which packs nearly
//! all items. What is left fills at most one bin for each type, however many copies there are, and is searched.

use super::incumbent::Bins;
use super::subproblem::Subproblem;
use super::task::SearchTask;
use super::team;
use crate::packing::random::Stream;
use crate::packing::solver::column_generation::{Column, GroupedItems, take_bin};
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The amounts of the simplex method are this close to their true values.
const PRECISION: f64 = 1e-6;
/// If the rest needs more bins than the bound leaves for it, this many bins of each pattern are added to it.
const RELEASED_BINS: [usize; 4] = [0, 1, 2, 4];
/// The work for the first rest. Each later one gets twice as much.
const FIRST_WORK: u64 = 50 * MILLISECOND;

/// Returns the best packing that it finds from a solution of the LP. It ends early at `lower_bound` bins.
pub(super) fn pack(
    task: &SearchTask<'_>,
    items: &GroupedItems,
    columns: &[Column],
    lower_bound: usize,
    stream: &mut Stream,
    budget: &mut WorkBudget,
) -> Bins {
    let used: Vec<&Column> = columns.iter().filter(|column| column.amount > PRECISION).collect();
    let mut unpacked = items.members.clone();
    let mut take = |column: &Column, count: usize| -> Bins {
        (0..count).map(|_| take_bin(&column.pattern, &mut unpacked)).filter(|bin| !bin.is_empty()).collect()
    };

    // One more bin of each pattern holds the rest. Only a rough solution leaves further items, which start alone.
    let mut whole: Vec<Bins> = used.iter().map(|it| take(it, (it.amount + PRECISION) as usize)).collect();
    let mut rest =
        Subproblem { bins: used.iter().flat_map(|it| take(it, 1)).collect(), stream: stream.fork() };
    rest.bins.extend(unpacked.into_iter().flatten().map(|item| vec![item]));
    budget.spend(20 * task.instance.len());

    let mut work = FIRST_WORK;
    for released in RELEASED_BINS {
        for bins in &mut whole {
            rest.bins.extend(bins.drain(bins.len().saturating_sub(released)..));
        }
        let enough = lower_bound.saturating_sub(whole.iter().map(Vec::len).sum());
        let is_too_large = released > 0 && rest.bins.iter().map(Vec::len).sum::<usize>() > team::MAX_ITEMS;
        if rest.bins.len() <= enough || is_too_large || budget.is_spent() {
            break;
        }
        budget.step(work, |budget| rest.repack(task, enough, budget));
        work *= 2;
    }
    whole.into_iter().flatten().chain(rest.bins).collect()
}
