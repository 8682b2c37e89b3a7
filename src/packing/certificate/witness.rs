//! The bounds that need no search. Each function returns the bins that are proved, or the flaw of the witness.
//!
//! The rounding functions are dual feasible: sizes that fit into a bin still fit after the rounding. The checker takes
//! this from the papers that `docs/certificates.md` cites, and checks the conditions on their parameters.

use super::knapsack::{Verdict, spend};
use crate::packing::problem::Instance;

pub(super) fn volume(instance: &Instance, dimension: usize) -> Verdict<u128> {
    let capacity = capacity(instance, dimension)?;
    Ok(rounded_volume(instance, dimension, capacity, |size| size))
}

pub(super) fn martello_toth(instance: &Instance, dimension: usize, threshold: u64) -> Verdict<u128> {
    let (capacity, threshold) = (capacity(instance, dimension)?, u128::from(threshold));
    if threshold > capacity.div_ceil(2) {
        return Err("the threshold is above half of the capacity".to_owned());
    }
    Ok(rounded_volume(instance, dimension, capacity, |size| match size {
        _ if size > capacity - threshold => capacity,
        _ if size < threshold => 0,
        _ => size,
    }))
}

pub(super) fn fekete_schepers(instance: &Instance, dimension: usize, k: u32) -> Verdict<u128> {
    let (capacity, k) = (capacity(instance, dimension)?, u128::from(k));
    if k == 0 {
        return Err("k must be at least 1".to_owned());
    }
    // A bin is worth k·(k + 1), so that both of the function's cases are whole numbers.
    Ok(rounded_volume(instance, dimension, k * (k + 1), |size| {
        let (steps, remainder) = ((k + 1) * size / capacity, (k + 1) * size % capacity);
        steps * if remainder == 0 { k } else { k + 1 }
    }))
}

pub(super) fn carlier_clautiaux_moukrim(
    instance: &Instance,
    dimension: usize,
    threshold: u64,
) -> Verdict<u128> {
    let (capacity, threshold) = (capacity(instance, dimension)?, u128::from(threshold));
    if threshold == 0 || 2 * threshold > capacity {
        return Err("the threshold must be from 1 to half of the capacity".to_owned());
    }
    let bin = 2 * (capacity / threshold);
    Ok(rounded_volume(instance, dimension, bin, |size| match size {
        _ if 2 * size > capacity => bin - 2 * ((capacity - size) / threshold),
        _ if 2 * size == capacity => bin / 2,
        _ => 2 * (size / threshold),
    }))
}

pub(super) fn clique_bound(instance: &Instance, items: &[usize], steps_left: &mut u64) -> Verdict<u128> {
    for (position, &item) in items.iter().enumerate() {
        if item >= instance.len() {
            return Err(format!("there is no item {item}"));
        }
        spend(steps_left, position * instance.dimensions())?;

        for &other in &items[..position] {
            let mut demands = instance.item(item).iter().zip(instance.item(other)).zip(instance.capacities());
            if other == item {
                return Err(format!("item {item} is listed twice"));
            } else if demands.all(|((a, b), &capacity)| a + b <= capacity) {
                return Err(format!("items {other} and {item} fit into one bin"));
            }
        }
    }
    Ok(items.len() as u128)
}

fn capacity(instance: &Instance, dimension: usize) -> Verdict<u128> {
    let capacity =
        instance.capacities().get(dimension).ok_or_else(|| format!("there is no dimension {dimension}"))?;
    Ok(u128::from(*capacity))
}

fn rounded_volume(instance: &Instance, dimension: usize, bin: u128, rounded: impl Fn(u128) -> u128) -> u128 {
    instance.items().map(|item| rounded(item[dimension].into())).sum::<u128>().div_ceil(bin)
}
