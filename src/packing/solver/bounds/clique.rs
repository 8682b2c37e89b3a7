//! The clique bound (Spieksma, "A branch-and-bound algorithm for the two-dimensional vector packing
//! problem", 1994).
//!
//! Two items conflict if they do not fit into one bin together. If every two items of a set conflict, each
//! needs a bin of its own, so the size of the set is a lower bound. The set is built greedily here.

use crate::packing::problem::{Instance, LowerBound, Proof};

/// The greedy search is quadratic, so it ends after comparing this many demands, in a few milliseconds.
const MOST_COMPARISONS: usize = 3_000_000;

pub(super) fn bound(instance: &Instance) -> LowerBound {
    let capacities = instance.capacities();
    let conflict =
        |a: &[u64], b: &[u64]| a.iter().zip(b).zip(capacities).any(|((a, b), &capacity)| a + b > capacity);
    let size = |item: &[u64]| {
        item.iter().zip(capacities).map(|(&demand, &capacity)| demand as f32 / capacity as f32).sum::<f32>()
    };

    // The candidates are the items that take over half of some capacity, as at most one member can be smaller.
    let large = instance.items().zip(0..).filter(|(item, _)| conflict(item, item));
    let mut candidates: Vec<(f32, usize)> = large.map(|(item, position)| (size(item), position)).collect();
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));

    // From the largest on, add each candidate that conflicts with all members.
    let mut comparisons: usize = 0;
    let mut members: Vec<usize> = Vec::new();
    for (_, position) in candidates {
        let item = instance.item(position);

        // The latest members are the smallest, and so the most likely to fit with it.
        let fitting = members.iter().rev().position(|&member| !conflict(instance.item(member), item));
        comparisons += fitting.map_or(members.len(), |compared| compared + 1) * item.len();
        if fitting.is_none() {
            members.push(position);
        }
        if comparisons > MOST_COMPARISONS {
            break;
        }
    }

    // Any single item is a clique too.
    if members.is_empty() && !instance.is_empty() {
        members.push(0);
    }
    LowerBound::new(members.len(), Proof::Clique { items: members })
}
