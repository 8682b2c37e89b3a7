//! Checking the three claims of a fleet's certificate: the items that are left out, the cost, and the bins.

use super::cover::{self, Limit};
use super::residual::Residual;
use super::valuation::requirement;
use crate::packing::certificate::knapsack::{Verdict, spend};
use crate::packing::problem::{Fleet, FleetProof, Instance, MixNode, volume_bound_of_fleet};

/// Checks the bounds on the unplaced items and on the cost, and returns the bins that follow from the proof.
pub(in crate::packing::certificate) fn check(
    instance: &Instance,
    fleet: &Fleet,
    proof: &FleetProof,
    steps_left: &mut u64,
) -> Verdict<u128> {
    let residual = Residual::new(instance, fleet);
    if let Some(fewer) = proof.unplaced_bound.checked_sub(1) {
        let valuation = proof.shortage.as_ref().ok_or("`shortage` is missing")?;
        let requirement = requirement(&residual, valuation, fewer, steps_left)?;
        if cover::cheapest(&residual, &requirement, std::iter::empty()).is_some() {
            return Err(format!(
                "the certificate does not prove that {} items are left out",
                proof.unplaced_bound
            ));
        }
    }

    let proved = residual.pinned_cost.saturating_add(lowest_leaf(&residual, proof, steps_left)?);
    if proved < proof.cost_bound {
        return Err("the certificate claims a higher cost than it proves".to_owned());
    }

    let dearest = fleet.bin_types.iter().map(|it| it.cost).max().unwrap_or(0).max(1);
    let by_volume = volume_bound_of_fleet(instance, fleet, proof.unplaced) as u128;
    Ok(by_volume.max(proof.cost_bound.div_ceil(dearest.into())))
}

/// Every packing belongs to some leaf, so the lowest cost of any leaf is a bound.
fn lowest_leaf(residual: &Residual<'_>, proof: &FleetProof, steps_left: &mut u64) -> Verdict<u128> {
    // The limits of the present node. The second branch of each upper limit is still to come.
    let mut path: Vec<Limit<'_>> = Vec::new();
    let (mut lowest, mut has_ended) = if proof.tree.is_empty() { (0, true) } else { (u128::MAX, false) };
    for (number, node) in proof.tree.iter().enumerate() {
        if has_ended {
            return Err(format!("node {number} comes after the end of the tree"));
        }
        match node {
            MixNode::Branch { classes, at_most } => {
                let is_set = classes.is_sorted_by(|a, b| a < b);
                if !is_set || classes.last().is_some_and(|&last| last as usize >= residual.classes.len()) {
                    return Err(format!("node {number}: `classes` must be bin classes in ascending order"));
                }
                path.push(Limit { classes, is_upper: true, bins: (*at_most).into() });
            }
            MixNode::Leaf { valuation, multipliers } => {
                spend(steps_left, path.iter().map(|limit| 10 + 10 * limit.classes.len()).sum())?;
                let requirement = requirement(residual, valuation, proof.unplaced, steps_left)
                    .map_err(|flaw| format!("node {number}: {flaw}"))?;
                let limits = path.iter().copied().zip(multipliers.iter().copied());
                lowest = lowest.min(cover::cheapest(residual, &requirement, limits).unwrap_or(u128::MAX));

                // Go on to the second branch of the deepest node that still has one.
                while path.pop_if(|limit| !limit.is_upper).is_some() {}
                match path.last_mut() {
                    Some(limit) => (limit.is_upper, limit.bins) = (false, limit.bins + 1),
                    None => has_ended = true,
                }
            }
        }
    }
    if has_ended { Ok(lowest) } else { Err("the tree ends before all its branches have a leaf".to_owned()) }
}
