//! Making items fit into bins that have been chosen, by the overload search.

use super::allocation::{Allocation, Bin};
use super::model::Model;
use crate::packing::heuristics::SimdPath;
use crate::packing::problem::Instance;
use crate::packing::random::Stream;
use crate::packing::solver::search::{MayJoin, OverloadSearch};
use crate::packing::work::WorkBudget;

/// A step of the overload search looks at every item, so it is of no use with more items than this.
const MOST_ITEMS: usize = 4_000;

/// Forces the unplaced items into the bins, and removes the overloads. Some bins of the result may be empty.
pub(super) fn force(
    model: &Model,
    attempt: &Allocation,
    stream: &mut Stream,
    simd: SimdPath,
    budget: &mut WorkBudget,
) -> Option<Allocation> {
    // The search numbers the items one by one, first those in the bins.
    let types: Vec<u32> =
        attempt.bins.iter().flat_map(|bin| &bin.items).chain(&attempt.unplaced).copied().collect();
    budget.spend(5_000 + 10 * types.len());
    if types.len() > MOST_ITEMS || attempt.bins.is_empty() {
        return None;
    }
    let item = |number: u32| model.item(types[number as usize]);
    let mut numbers = 0..types.len() as u32;
    let bins: Vec<Vec<u32>> =
        attempt.bins.iter().map(|bin| numbers.by_ref().take(bin.items.len()).collect()).collect();

    let rooms = || attempt.bins.iter().map(|bin| &model.class(bin.class).room);
    let typical = |at: usize| {
        let mean = rooms().map(|room| room[at] / attempt.bins.len() as u64).sum::<u64>();
        types.iter().map(|&it| model.item(it).demands[at]).fold(mean.max(1), u64::max)
    };
    let typical: Vec<u64> = (0..model.dimensions()).map(typical).collect();
    let instance = Instance::new(typical, types.iter().map(|&it| &model.item(it).demands)).ok()?;

    // An item never goes into a bin that could not hold it even alone.
    let may_join: MayJoin<'_> = &|number, bin, others| {
        let new = item(number);
        model.class(attempt.bins[bin].class).takes(new)
            && (new.groups.is_empty()
                || !Iterator::any(&mut &mut *others, |other| new.must_be_apart_from(item(other))))
    };
    let (capacities, strategy) = (rooms().flatten().copied().collect(), stream.below(4) as usize);
    let mut search = OverloadSearch::in_bins(&instance, bins, capacities, Some(may_join), strategy, budget);
    numbers.all(|number| search.force_in(&[number], budget)).then_some(())?;

    let packed = search.advance(simd, stream, budget)?.into_iter().zip(&attempt.bins);
    let bins = packed.map(|(items, bin)| Bin {
        class: bin.class,
        items: items.iter().map(|&it| types[it as usize]).collect(),
    });
    Some(Allocation { bins: bins.collect(), unplaced: Vec::new() })
}
