//! Bounds from one dimension at a time, by dual feasible functions.
//!
//! Such a function rounds demands up or down in such a way that any items which fit into a bin still fit
//! after the rounding. This invariant makes the volume bound of the rounded demands valid for the real ones.
//! The functions here are from:
//!
//! - Martello and Toth, "Lower bounds and reduction procedures for the bin packing problem", 1990.
//! - Fekete and Schepers, "New classes of fast lower bounds for bin packing problems", 2001.
//! - Carlier, Clautiaux and Moukrim, "New reduction procedures and lower bounds for the two-dimensional bin
//!   packing problem with fixed orientation", 2007.

use crate::packing::problem::{Instance, LowerBound, Proof};
use crate::packing::work::StopSignal;

/// Each family of functions may round about this many demands in all, which takes a few milliseconds.
const MOST_EVALUATIONS: usize = 200_000;
/// With larger parameters the rounding is so fine that it gives little more than the plain volume.
const MOST_PARAMETERS: usize = 100;
/// Up to this capacity, a table of counts fits into the cache, and is faster than sorting the demands.
const LARGEST_TALLY: u64 = 1 << 16;

/// The distinct positive demands of one dimension in ascending order, each with its number of items.
type Sizes = Vec<(u64, u64)>;

/// Returns Martello and Toth's bound and the best bound of the other functions, each in its best dimension.
pub(super) fn bounds(instance: &Instance, stop: &StopSignal) -> (LowerBound, LowerBound) {
    let (mut best_of_martello_toth, mut best_of_others) = (LowerBound::trivial(), LowerBound::trivial());
    for (dimension, &capacity) in instance.capacities().iter().enumerate().take_while(|_| !stop.is_raised()) {
        let sizes = sizes(instance.items().map(|item| item[dimension]), capacity);
        let (bins, threshold) = martello_toth(&sizes, capacity);
        best_of_martello_toth.raise_to(&LowerBound::new(bins, Proof::MartelloToth { dimension, threshold }));

        // Try as many parameters as the work allows. The thresholds are spread evenly over the small sizes.
        let parameters =
            (MOST_EVALUATIONS / instance.dimensions() / sizes.len().max(1)).clamp(2, MOST_PARAMETERS);
        let small: Vec<u64> =
            sizes.iter().map(|&(size, _)| size).take_while(|&size| size <= capacity / 2).collect();
        let thresholds = small.iter().rev().step_by(small.len().div_ceil(parameters).max(1));
        let by_steps = (1..=parameters as u32)
            .map(|k| (fekete_schepers(&sizes, capacity, k), Proof::FeketeSchepers { dimension, k }));
        let by_pieces = thresholds.map(|&threshold| {
            (
                carlier_clautiaux_moukrim(&sizes, capacity, threshold),
                Proof::CarlierClautiauxMoukrim { dimension, threshold },
            )
        });
        if let Some((bins, proof)) = by_steps.chain(by_pieces).max_by_key(|&(bins, _)| bins) {
            best_of_others.raise_to(&LowerBound::new(bins, proof));
        }
    }
    (best_of_martello_toth, best_of_others)
}

fn sizes(demands: impl ExactSizeIterator<Item = u64>, capacity: u64) -> Sizes {
    if capacity <= LARGEST_TALLY.min(8 * demands.len() as u64) {
        let mut tally: Vec<u64> = vec![0; capacity as usize + 1];
        demands.for_each(|demand| tally[demand as usize] += 1);
        return (0..).zip(tally).filter(|&(size, items)| size > 0 && items > 0).collect();
    }

    let mut sorted: Vec<u64> = demands.filter(|&demand| demand > 0).collect();
    sorted.sort_unstable();
    sorted.chunk_by(u64::eq).map(|same| (same[0], same.len() as u64)).collect()
}

/// For a threshold t of up to half the capacity, an item above capacity − t counts as a whole bin, and an
/// item below t counts as nothing. Returns the best bound over all thresholds, with its threshold.
fn martello_toth(sizes: &Sizes, capacity: u64) -> (usize, u64) {
    let volume = |&(size, items): &(u64, u64)| u128::from(size) * u128::from(items);
    let mut total: u128 = sizes.iter().map(volume).sum();
    let mut large = sizes.iter().rev().peekable();

    // The largest threshold counts at least the items above half the capacity.
    let above_half = sizes.iter().filter(|&&(size, _)| size > capacity / 2).map(|&(_, items)| items as usize);
    let mut best: (usize, u64) = (above_half.sum(), capacity.div_ceil(2));

    // As the threshold rises, more large items are rounded up, and more small ones are dropped.
    for threshold in sizes.iter().take_while(|&&(size, _)| size <= capacity / 2) {
        while let Some(&(size, items)) = large.next_if(|&&(size, _)| size > capacity - threshold.0) {
            total += volume(&(capacity - size, items));
        }
        best = best.max((total.div_ceil(capacity.into()) as usize, threshold.0));
        total -= volume(threshold);
    }
    best
}

/// u⁽ᵏ⁾ of Fekete and Schepers: a share x stays if (k + 1)·x is whole, and else becomes ⌊(k + 1)·x⌋ ÷ k.
fn fekete_schepers(sizes: &Sizes, capacity: u64, k: u32) -> usize {
    let (capacity, k) = (u128::from(capacity), u128::from(k));
    rounded_volume(sizes, k * (k + 1), |size| {
        let steps = (k + 1) * u128::from(size) / capacity;
        if steps * capacity == (k + 1) * u128::from(size) { steps * k } else { steps * (k + 1) }
    })
}

/// The function of Carlier, Clautiaux and Moukrim: a small item counts the pieces of size
/// `threshold` that fit into it, and a large one those that it keeps out of its bin.
fn carlier_clautiaux_moukrim(sizes: &Sizes, capacity: u64, threshold: u64) -> usize {
    let pieces = |size: u64| u128::from(size / threshold);
    rounded_volume(sizes, 2 * pieces(capacity), |size| match (2 * size).cmp(&capacity) {
        std::cmp::Ordering::Less => 2 * pieces(size),
        std::cmp::Ordering::Equal => pieces(capacity),
        std::cmp::Ordering::Greater => 2 * (pieces(capacity) - pieces(capacity - size)),
    })
}

/// The volume bound, if each size is `rounded` and the capacity becomes `bin`.
fn rounded_volume(sizes: &Sizes, bin: u128, rounded: impl Fn(u64) -> u128) -> usize {
    sizes.iter().map(|&(size, items)| rounded(size) * u128::from(items)).sum::<u128>().div_ceil(bin) as usize
}
