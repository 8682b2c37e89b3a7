//! Solving the restricted master roughly, by the method of multipliers (Hestenes, "Multiplier and gradient
//! methods", 1969) with coordinate descent.
//!
//! The covering constraints are replaced by a quadratic penalty, which gives the augmented Lagrangian. The
//! marginal value of an item type is then its dual value, plus a penalty for the copies that are left
//! uncovered. Each column in turn changes its amount until the marginal values of its items add up to the cost
//! of its bin. Now and then, the marginal values become the new dual values.
//!
//! The result is neither feasible nor optimal, and no bound depends on it being so.

use super::pattern::Column;
use super::supply::Supply;
use crate::packing::work::WorkBudget;

/// The passes over all columns in one solve. The next round of pricing changes the LP anyway, so it pays
/// to stop long before convergence.
const SWEEPS: usize = 40;
const SWEEPS_PER_DUAL_UPDATE: usize = 2;

/// Moves the amounts and the dual values towards the optimum. `penalty` is what the marginal value of a
/// type gains if none of its copies is covered.
pub(super) fn descend(
    columns: &mut [Column],
    to_cover: &[u32],
    supply: &Supply,
    duals: &mut [f64],
    penalty: f64,
    budget: &mut WorkBudget,
) {
    let mut penalty_per_copy: Vec<f64> =
        to_cover.iter().map(|&copies| penalty / f64::from(copies.max(1))).collect();
    let mut marginals: Vec<f64> = duals[..to_cover.len()].iter().map(|dual| dual + penalty).collect();

    // A limit of the supply is treated like an item type, of which every bin that it counts holds one copy.
    for (&amount, dual) in supply.limits.iter().zip(&duals[to_cover.len()..]) {
        let per_bin = penalty / amount.abs().max(1.0);
        penalty_per_copy.push(per_bin);
        marginals.push(dual + per_bin * amount);
    }

    // Put the entries of all columns into one list, and take what they cover now off the marginal values.
    // The step size of a column is 1 ÷ the curvature of the objective along it, as in Newton's method.
    let mut entries: Vec<(usize, f64)> = Vec::new();
    let mut lengths_and_steps: Vec<(usize, f64)> = Vec::new();
    for column in columns.iter() {
        let (start, mut curvature) = (entries.len(), 0.0);
        for (item_type, copies) in supply.entries(column, to_cover.len()) {
            marginals[item_type] -= penalty_per_copy[item_type] * copies * column.amount;
            curvature += penalty_per_copy[item_type] * copies * copies;
            entries.push((item_type, copies));
        }
        lengths_and_steps.push((entries.len() - start, 1.0 / curvature));
    }

    for sweep in 1..=SWEEPS {
        // Take more of a column that is worth more than its bin costs, and less of any other, but not below zero.
        let mut later_entries: &[(usize, f64)] = &entries;
        for (column, &(length, step)) in columns.iter_mut().zip(&lengths_and_steps) {
            let own_entries: &[(usize, f64)];
            (own_entries, later_entries) = later_entries.split_at(length);
            let violation = own_entries.iter().fold(-supply.cost(column), |sum, &(item_type, copies)| {
                sum + marginals[item_type].max(0.0) * copies
            });
            let change = (violation * step).max(-column.amount);
            if change != 0.0 {
                column.amount += change;
                for &(item_type, copies) in own_entries {
                    marginals[item_type] -= penalty_per_copy[item_type] * copies * change;
                }
            }
        }

        if sweep % SWEEPS_PER_DUAL_UPDATE == 0 {
            update_duals(duals, &mut marginals, to_cover);
        }
    }

    let work_per_sweep = 2 * entries.len() + 4 * columns.len() + marginals.len() / 2;
    budget.spend(SWEEPS * work_per_sweep + 150 * columns.len());
}

/// A marginal value includes the dual value, so it moves by as much as that does.
fn update_duals(duals: &mut [f64], marginals: &mut [f64], to_cover: &[u32]) {
    for (row, (dual, marginal)) in duals.iter_mut().zip(marginals).enumerate() {
        let new_dual = if to_cover.get(row) == Some(&0) { 0.0 } else { marginal.max(0.0) };
        *marginal += new_dual - *dual;
        *dual = new_dual;
    }
}
