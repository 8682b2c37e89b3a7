//! Filling new bins greedily, one after another.
//!
//! A new bin starts from the hardest item that is left. A few promising classes are each filled by the dot product rule
//! (Panigrahy, Talwar, Uyeda and Wieder, "Heuristics for vector bin packing", 2011), and the one that holds the most
//! worth for its cost is taken, as often as the copies allow.

use std::collections::HashSet;

use super::allocation::{Allocation, Bin, count_copies};
use super::model::{ItemType, Model, fits, worth};
use super::pressure::Pressure;
use crate::packing::work::WorkBudget;

/// The classes that are tried for one bin, and the item types that are looked at to fill it.
const MOST_CLASSES_TRIED: usize = 8;
const MOST_TYPES_IN_WINDOW: usize = 256;
const FEWEST_TYPES_IN_WINDOW: usize = 16;
/// Both shrink on large models, so that about this many pairs of an item and a candidate are looked at.
const MOST_PAIRS: usize = 100_000_000;
/// Rules may bar most types of a window from a bin, which then gets further windows, with up to this many types in all.
const MOST_TYPES_SEEN: usize = 64 * MOST_TYPES_IN_WINDOW;
/// With more windows than this, it takes too long to look through all types for those that cannot wait.
const MOST_WINDOWS_SEARCHED: usize = 64;

/// An item type with copies that have no place yet.
struct Waiting {
    item_type: u32,
    copies: u32,
    worth: f64,
    /// The items of its largest group that are waiting, for each bin that is expected. At 1, every bin must take one of them.
    urgency: f64,
}

/// A waiting type that may still go into the bin that is being filled.
#[derive(Clone, Copy)]
struct Candidate {
    /// Its position among the waiting types.
    at: usize,
    copies: u32,
    urgency: f64,
}

/// Puts unplaced items into new bins, for as long as any bin in stock takes one of them.
pub(super) fn open_bins(model: &Model, allocation: &mut Allocation, budget: &mut WorkBudget) {
    if allocation.unplaced.is_empty() {
        return;
    }
    let (prices, mut spare) = (model.rough_prices(), allocation.spare_stock(model));
    let mut classes = most_promising_first(model, &prices);
    let pairs_per_item =
        MOST_PAIRS / allocation.unplaced.len().min(20 * model.item_types.len()) / model.dimensions();
    let bin_worth = classes.first().map_or(1.0, |&class| worth(&model.class(class).room, &prices));
    let copies = count_copies(std::mem::take(&mut allocation.unplaced));
    let mut pressure = Pressure::new(model, &copies, &spare);
    let mut waiting = hardest_last(model, copies, &pressure, &prices, bin_worth);

    let mut exhausted: usize = 0;
    while let Some(seed) = waiting.last() {
        // After a stop, there is only time to finish in the quickest way.
        let pairs = if budget.is_stopped() { 0 } else { pairs_per_item };
        let window_size = pairs.clamp(FEWEST_TYPES_IN_WINDOW, MOST_TYPES_IN_WINDOW);
        let stride = waiting.len().div_ceil(window_size);

        let item = model.item(seed.item_type);
        let candidates =
            classes.iter().filter(|&&class| spare[class as usize] > 0 && model.class(class).takes(item));
        let filled = candidates.take((pairs / window_size).clamp(1, MOST_CLASSES_TRIED)).map(|&class| {
            let content = fill(model, class, &waiting, stride, &pressure, budget);
            let held: f64 = content.iter().map(|&at| waiting[at].worth).sum();
            (held / (model.class(class).cost as f64).max(1e-9), class, content)
        });
        let best = filled.reduce(|best, other| if other.0 > best.0 { other } else { best });
        budget.spend(100 + classes.len());

        match best {
            Some((_, class, content)) => {
                let items: Vec<u32> = content.iter().map(|&at| waiting[at].item_type).collect();
                let used = count_copies(content.into_iter().map(|at| at as u32).collect());
                let repeats = used
                    .iter()
                    .map(|&(at, copies)| waiting[at as usize].copies / copies)
                    .fold(spare[class as usize], u32::min);
                for (at, copies) in used {
                    waiting[at as usize].copies -= repeats * copies;
                    exhausted += usize::from(waiting[at as usize].copies == 0);
                }
                pressure.take(class, &items, repeats);
                allocation.bins.extend(std::iter::repeat_n(Bin { class, items }, repeats as usize));
                spare[class as usize] -= repeats;
                if spare[class as usize] == 0 {
                    classes.retain(|&other| other != class);
                }
            }
            None => {
                allocation.unplaced.extend(std::iter::repeat_n(seed.item_type, seed.copies as usize));
                waiting.pop();
            }
        }

        // Types that have run out are removed now and then, since each removal takes a pass over the list.
        while waiting.pop_if(|last| last.copies == 0).is_some() {}
        if 8 * exhausted > waiting.len() {
            waiting.retain(|it| it.copies > 0);
            exhausted = 0;
        }
    }
}

/// The classes in order of what they hold for their cost. That is judged half by the worth of their room, and half
/// by the resource that would run out first.
fn most_promising_first(model: &Model, prices: &[f64]) -> Vec<u32> {
    let (totals, usable) = (model.totals(), model.classes_less_waste());
    let promise = |class: u32| {
        let (room, cost) = (&usable[class as usize].room, model.class(class).cost as f64);
        let shares = room
            .iter()
            .zip(&totals)
            .filter(|&(_, &total)| total > 0.0)
            .map(|(&room, total)| room as f64 / total);
        (worth(room, prices).min(1.0) + shares.fold(1.0, f64::min)) / cost.max(1e-9)
    };
    let mut classes: Vec<(f64, u32)> =
        model.classes_in_stock().map(|class| (promise(class), class)).collect();
    classes.sort_by(|a, b| b.0.total_cmp(&a.0));
    classes.into_iter().map(|(_, class)| class).collect()
}

/// An item is hard to place if it is limited to some bin types, if it is large, or if its group is.
fn hardest_last(
    model: &Model,
    copies: Vec<(u32, u32)>,
    pressure: &Pressure<'_>,
    prices: &[f64],
    bin_worth: f64,
) -> Vec<Waiting> {
    let mut waiting: Vec<Waiting> = copies
        .into_iter()
        .map(|(item_type, copies)| {
            let item = model.item(item_type);
            let largest_group = pressure.largest_group(item).unwrap_or(0) as f64;
            let urgency = (largest_group * bin_worth).min(1.0);
            Waiting { item_type, copies, worth: worth(&item.demands, prices), urgency }
        })
        .collect();

    let hardness = |it: &Waiting| it.worth + it.urgency * bin_worth;
    let is_limited = |it: &Waiting| !model.item(it.item_type).allowed_sets.is_empty();
    waiting.sort_by(|a, b| is_limited(a).cmp(&is_limited(b)).then(hardness(a).total_cmp(&hardness(b))));
    waiting
}

/// Fills one bin, starting with the last of the waiting types. Returns the position of each of its items.
///
/// A window has one type in every `stride`, so that it has types of all sizes.
fn fill(
    model: &Model,
    class: u32,
    waiting: &[Waiting],
    stride: usize,
    pressure: &Pressure<'_>,
    budget: &mut WorkBudget,
) -> Vec<usize> {
    let class = model.class(class);
    let item_at = |at: usize| model.item(waiting[at].item_type);
    let scales: Vec<f64> =
        class.room.iter().map(|&room| 1.0 / (room.max(1) as f64 * room.max(1) as f64)).collect();
    let (mut room, mut content, mut groups): (Vec<u64>, Vec<usize>, HashSet<u32>) =
        (class.room.clone(), Vec::new(), HashSet::new());
    let is_welcome = |at: usize, groups: &HashSet<u32>| {
        class.admits(item_at(at)) && item_at(at).groups.iter().all(|group| !groups.contains(group))
    };

    for offset in 0..stride.min(MOST_TYPES_SEEN * stride / waiting.len()) {
        // The candidates are the types of this window that the bin can take. The first window also gets those that cannot wait.
        let mut window = (0..waiting.len() - offset).rev().step_by(stride);
        let pressed = if offset == 0 {
            pressed_outside_first_window(model, waiting, stride, pressure, budget)
        } else {
            budget.spend(window.len() * (4 + room.len()));
            Vec::new()
        };
        let is_candidate = |&at: &usize| {
            waiting[at].copies > 0 && fits(&item_at(at).demands, &room) && is_welcome(at, &groups)
        };
        let candidate = |at: usize| Candidate {
            at,
            copies: waiting[at].copies,
            urgency: waiting[at].urgency.max(pressure.on(item_at(at))),
        };
        let mut candidates: Vec<Candidate> =
            window.clone().chain(pressed).filter(is_candidate).map(candidate).collect();

        // After the first item, the candidate with the best score goes in, until none is left.
        loop {
            let scores = candidates.iter().map(|it| score(item_at(it.at), it.urgency, &room, &scales));
            let best = || scores.zip(0..).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, best)| best);
            let Some(next) = content.is_empty().then_some(0).or_else(best) else { break };
            let item = item_at(candidates[next].at);
            content.push(candidates[next].at);
            candidates[next].copies -= 1;
            room.iter_mut().zip(&item.demands).for_each(|(room, demand)| *room -= demand);
            groups.extend(&item.groups);

            budget.spend(candidates.len() * (4 + 2 * room.len()));
            candidates.retain(|&Candidate { at, copies, .. }| {
                copies > 0 && fits(&item_at(at).demands, &room) && !item.must_be_apart_from(item_at(at))
            });
        }

        // The bin is full, unless only a rule has kept something out.
        if !window.any(|at| fits(&item_at(at).demands, &room) && !is_welcome(at, &groups)) {
            break;
        }
    }
    content
}

/// The positions of the types whose group needs most of the bins that are left, and so cannot wait until a window has it.
fn pressed_outside_first_window(
    model: &Model,
    waiting: &[Waiting],
    stride: usize,
    pressure: &Pressure<'_>,
    budget: &mut WorkBudget,
) -> Vec<usize> {
    if stride > MOST_WINDOWS_SEARCHED || !pressure.has_groups() {
        return Vec::new();
    }
    budget.spend(waiting.len() * (4 + model.dimensions()));
    let outside = (0..waiting.len()).filter(|at| !(waiting.len() - 1 - at).is_multiple_of(stride));
    outside.filter(|&at| pressure.on(model.item(waiting[at].item_type)) >= 1.0).collect()
}

/// The dot product with the room, divided by the item's length to the power ¾. So its direction counts more than its size.
fn score(item: &ItemType, urgency: f64, room: &[u64], scales: &[f64]) -> f64 {
    let (mut along, mut length): (f64, f64) = (0.0, f64::MIN_POSITIVE);
    for ((&demand, &room), scale) in item.demands.iter().zip(room).zip(scales) {
        along += demand as f64 * room as f64 * scale;
        length += demand as f64 * demand as f64 * scale;
    }
    along * length.sqrt().sqrt().sqrt() / length.sqrt() * (1.0 + 4.0 * urgency)
}
