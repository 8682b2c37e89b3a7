//! The first allocation of a model, and the completion of any other: filling gaps, opening bins and downsizing them.

use super::allocation::{Allocation, Bin, count_copies};
use super::model::{ItemType, Model, fits, worth};
use super::new_bins::open_bins;
use crate::packing::work::WorkBudget;

/// Places the items that have no place, as far as they fit, and gives each bin the cheapest class that holds it.
/// Afterwards no unplaced item fits anywhere, unless the search has been stopped.
pub(super) fn complete(model: &Model, allocation: &mut Allocation, budget: &mut WorkBudget) {
    allocation.bins.retain(|bin| !bin.items.is_empty());
    fill_gaps(model, allocation, budget);
    loop {
        let bins_before = allocation.bins.len();
        open_bins(model, allocation, budget);
        fill_gaps(model, allocation, budget);
        // A cheaper class frees a bin, and changes the room that is left.
        let has_changed = downsize(model, allocation, budget) || allocation.bins.len() > bins_before;
        if allocation.unplaced.is_empty() || !has_changed || budget.is_stopped() {
            return;
        }
    }
}

/// An allocation from nothing. If not all items fit, it is also tried without the largest ones, to leave out fewer.
pub(super) fn allocate(model: &Model, budget: &mut WorkBudget) -> Allocation {
    let mut best = Allocation::empty(model);
    complete(model, &mut best, budget);
    if best.unplaced.is_empty() || budget.is_stopped() {
        return best;
    }

    // Set aside the largest items, until they are worth as much as those that found no place.
    let prices = model.rough_prices();
    let worths: Vec<f64> = model.item_types.iter().map(|it| worth(&it.demands, &prices)).collect();
    let mut excess: f64 = best.unplaced.iter().map(|&item| worths[item as usize]).sum();
    let mut other = Allocation::empty(model);
    let size = |item: u32| model.item(item).worth_per_member(&prices);
    other.unplaced.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
    let mut set_aside: Vec<u32> = Vec::new();
    while let Some(item) = other.unplaced.pop_if(|_| excess > 0.0) {
        excess -= worths[item as usize];
        set_aside.push(item);
    }

    open_bins(model, &mut other, budget);
    other.unplaced.extend(set_aside);
    complete(model, &mut other, budget);
    if other.rank(model) < best.rank(model) { other } else { best }
}

/// An allocation that fills the whole bins of a fractional mix first.
pub(super) fn allocate_by_mix(model: &Model, mix: &[f64], budget: &mut WorkBudget) -> Allocation {
    let stock = mix.iter().zip(&model.stock).map(|(&bins, &stock)| stock.min((bins + 0.01) as u32));
    let mut allocation = Allocation::empty(model);
    open_bins(&Model { stock: stock.collect(), ..model.clone() }, &mut allocation, budget);
    complete(model, &mut allocation, budget);
    allocation
}

/// Puts unplaced items into the room that the bins have left, by first fit and the smallest items first.
fn fill_gaps(model: &Model, allocation: &mut Allocation, budget: &mut WorkBudget) {
    if allocation.unplaced.is_empty() || allocation.bins.is_empty() {
        return;
    }
    let room_of = |bin: &Bin| {
        model.class(bin.class).room.iter().zip(bin.load(model)).map(|(room, load)| room - load).collect()
    };
    let mut rooms: Vec<Vec<u64>> = allocation.bins.iter().map(room_of).collect();
    let (prices, mut waiting) =
        (model.rough_prices(), count_copies(std::mem::take(&mut allocation.unplaced)));
    let size = |item: u32| model.item(item).worth_per_member(&prices);
    waiting.sort_by(|a, b| size(a.0).total_cmp(&size(b.0)));

    // The last demands that were too large for every bin rule out all larger ones, which spares most of the passes.
    let mut too_large: Option<&[u64]> = None;
    for (number, mut copies) in waiting {
        let item = model.item(number);
        if !budget.is_stopped() && too_large.is_none_or(|smaller| !fits(smaller, &item.demands)) {
            budget.spend(3 * rooms.len());
            for (bin, room) in allocation.bins.iter_mut().zip(&mut rooms) {
                while copies > 0 && fits(&item.demands, room) && may_join(model, bin, item) {
                    room.iter_mut().zip(&item.demands).for_each(|(room, demand)| *room -= demand);
                    bin.items.push(number);
                    copies -= 1;
                }
            }
            if copies > 0 && item.groups.is_empty() && item.allowed_sets.is_empty() {
                too_large = Some(&item.demands);
            }
        }
        allocation.unplaced.extend(std::iter::repeat_n(number, copies as usize));
    }
}

fn may_join(model: &Model, bin: &Bin, item: &ItemType) -> bool {
    model.class(bin.class).admits(item)
        && (item.groups.is_empty()
            || bin.items.iter().all(|&other| !item.must_be_apart_from(model.item(other))))
}

/// Gives each bin the cheapest class that is in stock and holds its items. Says whether any bin has changed.
fn downsize(model: &Model, allocation: &mut Allocation, budget: &mut WorkBudget) -> bool {
    let mut spare = allocation.spare_stock(model);
    let mut by_cost: Vec<u32> = model.classes_in_stock().collect();
    by_cost.sort_by_key(|&class| model.class(class).cost);

    let mut has_changed = false;
    for bin in allocation.bins.iter_mut().take_while(|_| !budget.is_stopped()) {
        let (load, cost) = (bin.load(model), model.class(bin.class).cost);
        let mut cheaper = by_cost.iter().copied().take_while(|&class| model.class(class).cost < cost);
        let found = cheaper.find(|&number| {
            let class = model.class(number);
            spare[number as usize] > 0
                && fits(&load, &class.room)
                && bin.items.iter().all(|&item| class.admits(model.item(item)))
        });
        if let Some(class) = found {
            spare[bin.class as usize] += 1;
            spare[class as usize] -= 1;
            (bin.class, has_changed) = (class, true);
        }
    }
    budget.spend(allocation.bins.len() * (80 + 2 * by_cost.len()));
    has_changed
}
