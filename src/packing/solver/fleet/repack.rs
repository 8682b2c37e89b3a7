//! Changing a few bins of an allocation, for a cheaper mix or for one more item, and forcing the items into the result.

use super::allocation::{Allocation, Bin};
use super::forcing::force;
use super::greedy;
use super::model::Model;
use super::new_bins::open_bins;
use crate::packing::heuristics::SimdPath;
use crate::packing::random::Stream;
use crate::packing::work::{MILLISECOND, WorkBudget};

/// The random changes of the mix from which one is chosen.
const CHANGES_DRAWN: usize = 200;
const MOST_BINS_GIVEN_UP: u32 = 3;
/// The work for the first attempt. It grows by a quarter with each failure.
const FIRST_WORK: u64 = MILLISECOND / 2;

/// Improves an allocation until the budget is spent, or until no cheaper mix seems to have enough room.
pub(super) fn improve(
    model: &Model,
    allocation: &mut Allocation,
    places_more: bool,
    stream: &mut Stream,
    simd: SimdPath,
    budget: &mut WorkBudget,
) {
    let mut work = FIRST_WORK.max(budget.left() / 8);
    while !budget.is_spent() {
        // The items that are not to be placed in this attempt wait outside.
        let mut waiting = allocation.unplaced.clone();
        let attempt = match places_more && !waiting.is_empty() {
            true => Some(with_one_more(model, allocation, &mut waiting, stream)),
            false => cheaper_mix(model, allocation, stream, budget),
        };
        let Some(attempt) = attempt else { return };

        match budget.step(work, |budget| force(model, &attempt, stream, simd, budget)) {
            Some(mut packed) => {
                packed.unplaced = waiting;
                greedy::complete(model, &mut packed, budget);
                // What made way may have had more members than what came in.
                if packed.objective(model) <= allocation.objective(model) {
                    *allocation = packed;
                }
            }
            None => work = work.saturating_add(work / 4),
        }
    }
}

/// Takes a small item out of `waiting`, to be forced into the present bins and a few that are not in use. At times
/// it takes two or a block, and a larger item makes way for them.
fn with_one_more(
    model: &Model,
    allocation: &Allocation,
    waiting: &mut Vec<u32>,
    stream: &mut Stream,
) -> Allocation {
    let prices = model.rough_prices();
    let size = |item: u32| model.item(item).worth_per_member(&prices);
    waiting.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
    let mut take_small = |stream: &mut Stream| {
        let among = 1 + stream.below(waiting.len() as u32);
        waiting.remove(stream.below(among) as usize)
    };
    let mut attempt = Allocation { bins: allocation.bins.clone(), unplaced: vec![take_small(stream)] };

    let placed =
        allocation.bins.iter().enumerate().flat_map(|(bin, it)| (0..it.items.len()).map(move |at| (bin, at)));
    let largest = placed.filter(|_| stream.below(4) == 0).max_by(|a, b| {
        size(allocation.bins[a.0].items[a.1]).total_cmp(&size(allocation.bins[b.0].items[b.1]))
    });
    let (is_block, has_second) = (model.item(attempt.unplaced[0]).members > 1, allocation.unplaced.len() > 1);
    if let Some((bin, at)) = largest.filter(|_| (is_block || has_second) && stream.below(2) == 0) {
        attempt.unplaced.extend((!is_block).then(|| take_small(stream)));
        waiting.push(attempt.bins[bin].items.swap_remove(at));
    }

    let mut spare: Vec<u32> =
        (0..).zip(allocation.spare_stock(model)).filter(|it| it.1 > 0).map(|it| it.0).collect();
    stream.shuffle_within(&mut spare, usize::MAX);
    let empty =
        spare.into_iter().take(MOST_BINS_GIVEN_UP as usize).map(|class| Bin { class, items: Vec::new() });
    attempt.bins.extend(empty);
    attempt
}

/// Gives up a few bins for fewer or cheaper ones that are empty. The items of the former are to be forced in.
fn cheaper_mix(
    model: &Model,
    allocation: &Allocation,
    stream: &mut Stream,
    budget: &mut WorkBudget,
) -> Option<Allocation> {
    let (bins, spare) = (&allocation.bins, allocation.spare_stock(model));
    let mut by_cost: Vec<u32> = model.classes_in_stock().filter(|&class| spare[class as usize] > 0).collect();
    by_cost.sort_by_key(|&class| model.class(class).cost);
    let loads: Vec<Vec<u64>> = bins.iter().map(|bin| bin.load(model)).collect();
    let room = |classes: &mut dyn Iterator<Item = u32>, at: usize| {
        classes.map(|it| model.class(it).room[at] as f64).sum::<f64>()
    };
    let rooms: Vec<f64> =
        (0..model.dimensions()).map(|at| room(&mut bins.iter().map(|bin| bin.class), at)).collect();
    let needs: Vec<f64> =
        (0..model.dimensions()).map(|at| loads.iter().map(|load| load[at] as f64).sum()).collect();
    budget.spend(CHANGES_DRAWN * (100 + 20 * model.dimensions()) + 100 * bins.len() + 20 * by_cost.len());

    // A change is judged by its saving, and by the share of the room that it leaves free. Which counts for more is
    // random.
    let weighs_saving = stream.below(2) == 0;
    let mut best: Option<(f64, Vec<usize>, Vec<u32>)> = None;
    for _ in (0..CHANGES_DRAWN).filter(|_| !bins.is_empty()) {
        let mut given_up: Vec<usize> = (0..=stream.below(MOST_BINS_GIVEN_UP))
            .map(|_| stream.below(bins.len() as u32) as usize)
            .collect();
        given_up.sort_unstable();
        given_up.dedup();
        let mut saving: u128 =
            given_up.iter().map(|&bin| u128::from(model.class(bins[bin].class).cost)).sum();

        let mut added: Vec<u32> = Vec::new();
        for _ in 0..stream.below(MOST_BINS_GIVEN_UP + 1) {
            let affordable =
                by_cost.partition_point(|&class| u128::from(model.class(class).cost) < saving) as u32;
            let Some(class) = (affordable > 0)
                .then(|| by_cost[stream.below(affordable).max(stream.below(affordable)) as usize])
            else {
                break;
            };
            if added.iter().filter(|&&other| other == class).count() < spare[class as usize] as usize {
                saving -= u128::from(model.class(class).cost);
                added.push(class);
            }
        }

        let free_share = |at: usize| {
            let lost = room(&mut given_up.iter().map(|&bin| bins[bin].class), at);
            let total = rooms[at] - lost + room(&mut added.iter().copied(), at);
            if needs[at] == 0.0 { 1.0 } else { (total - needs[at]) / needs[at] }
        };
        let slack = (0..model.dimensions()).map(free_share).fold(1.0, f64::min);
        let merit = (slack + 1e-6) * if weighs_saving { saving as f64 } else { 1.0 };
        if saving > 0 && slack >= 0.0 && best.as_ref().is_none_or(|best| merit > best.0) {
            best = Some((merit, given_up, added));
        }
    }

    let (_, given_up, added) = best?;
    let mut attempt = Allocation { bins: bins.clone(), unplaced: Vec::new() };
    given_up.into_iter().rev().for_each(|bin| attempt.unplaced.extend(attempt.bins.swap_remove(bin).items));
    attempt.bins.extend(added.into_iter().map(|class| Bin { class, items: Vec::new() }));
    Some(attempt)
}

/// Tries to pack all items into a given number of bins of each class.
pub(super) fn pack_into(
    model: &Model,
    mix: &[u32],
    stream: &mut Stream,
    simd: SimdPath,
    budget: &mut WorkBudget,
) -> Option<Allocation> {
    let only_mix = Model {
        stock: mix.iter().zip(&model.stock).map(|(&bins, &stock)| bins.min(stock)).collect(),
        ..model.clone()
    };
    let mut attempt = Allocation::empty(model);
    open_bins(&only_mix, &mut attempt, budget);
    let unused = (0..)
        .zip(attempt.spare_stock(&only_mix))
        .flat_map(|(class, bins)| std::iter::repeat_n(class, bins as usize));
    attempt.bins.extend(unused.map(|class| Bin { class, items: Vec::new() }));
    if attempt.unplaced.is_empty() { Some(attempt) } else { force(model, &attempt, stream, simd, budget) }
}
