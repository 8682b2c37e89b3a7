//! The choice of the next pivot.
//!
//! Both methods use the ratio test of Harris ("Pivot selection methods of the Devex LP code", 1973). It first finds
//! the longest step that breaks no limit by more than a tolerance. Among the pivots within that step it then takes
//! the largest, which is the most stable one.

use super::basis::{Basic, Basis, Pivot};
use super::columns::Columns;
use crate::packing::work::WorkBudget;

/// Costs are about 1, so this is far above their rounding errors, and far below anything that moves a bound.
pub(super) const COST_TOLERANCE: f64 = 1e-9;
/// A smaller entry of the tableau may be nothing but rounding errors.
const SMALLEST_PIVOT: f64 = 1e-7;
/// The weights of Devex drift upwards, and start again from 1 when they reach this.
const LARGEST_WEIGHT: f64 = 1e6;

/// A variable that limits a step: how far it is from its limit, and how fast it approaches that.
#[derive(Clone, Copy)]
struct Blocker {
    index: usize,
    slack: f64,
    rate: f64,
}

fn ratio_test(candidates: impl Iterator<Item = Blocker>, tolerance: f64) -> Option<usize> {
    let (mut longest_step, mut near): (f64, Vec<Blocker>) = (f64::INFINITY, Vec::new());
    for blocker in candidates {
        if blocker.rate > SMALLEST_PIVOT && blocker.slack.max(0.0) <= longest_step * blocker.rate {
            longest_step = longest_step.min((blocker.slack.max(0.0) + tolerance) / blocker.rate);
            near.push(blocker);
        }
    }
    let within = near.iter().filter(|blocker| blocker.slack <= longest_step * blocker.rate);
    within.max_by(|a, b| a.rate.total_cmp(&b.rate)).map(|blocker| blocker.index)
}

/// The position of the basic variable that is furthest from its limits, by dual steepest edge (Forrest and Goldfarb,
/// "Steepest-edge simplex algorithms for linear programming", 1992).
pub(super) fn most_infeasible(basis: &Basis, tolerance: f64) -> Option<usize> {
    let violations = basis.values.iter().enumerate().filter_map(|(position, &value)| {
        let is_violated = value < -tolerance || (value > tolerance && basis.is_artificial(position));
        is_violated.then(|| (value * value / basis.inverse.squared_row_norms[position], position))
    });
    violations.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, position)| position)
}

/// The pivot of the dual method that takes the variable at a position out of the basis. There is none if the LP
/// is infeasible.
pub(super) fn dual_pivot(
    basis: &mut Basis,
    position: usize,
    columns: &Columns,
    budget: &mut WorkBudget,
) -> Option<Pivot> {
    let tableau_row = basis.tableau_row(position, columns, budget);
    let sign = basis.values[position].signum();
    let candidates = basis.reduced_costs.iter().zip(&tableau_row).enumerate();
    let blockers = candidates.map(|(index, (&slack, entry))| Blocker { index, slack, rate: sign * entry });
    let entering = ratio_test(blockers, COST_TOLERANCE)?;

    // A reduced cost within the tolerance below zero would make a step backwards.
    basis.reduced_costs[entering] = basis.reduced_costs[entering].max(0.0);
    Some(Pivot { position, entering, tableau_row, direction: basis.direction(columns.get(entering), budget) })
}

/// The variable that lowers the objective fastest, by Devex. There is none if the basis is optimal.
pub(super) fn most_attractive(basis: &Basis, weights: &[f64]) -> Option<usize> {
    let (mut best, mut best_score): (Option<usize>, f64) = (None, 0.0);
    for (variable, (&cost, &weight)) in basis.reduced_costs.iter().zip(weights).enumerate() {
        if cost < -COST_TOLERANCE && cost * cost > best_score * weight {
            (best, best_score) = (Some(variable), cost * cost / weight);
        }
    }
    best
}

/// The pivot of the primal method that brings a variable into the basis. A covering LP is bounded, so only
/// rounding errors can leave it without one.
pub(super) fn primal_pivot(
    basis: &mut Basis,
    entering: usize,
    columns: &Columns,
    tolerance: f64,
    budget: &mut WorkBudget,
) -> Option<Pivot> {
    let direction = basis.direction(columns.get(entering), budget);
    let blockers = direction.iter().zip(&basis.values).enumerate().map(|(index, (&rate, &slack))| {
        // An artificial variable may not leave zero in either direction.
        if basis.is_artificial(index) {
            Blocker { index, slack: 0.0, rate: rate.abs() }
        } else {
            Blocker { index, slack, rate }
        }
    });
    let position = ratio_test(blockers, tolerance)?;

    basis.values[position] =
        if basis.is_artificial(position) { 0.0 } else { basis.values[position].max(0.0) };
    Some(Pivot { position, entering, tableau_row: basis.tableau_row(position, columns, budget), direction })
}

/// Updates the estimates that Devex has of the length of each edge, before the pivot is applied.
pub(super) fn update_weights(weights: &mut [f64], basis: &Basis, pivot: &Pivot) {
    let pivot_entry = pivot.direction[pivot.position];
    let scale = weights[pivot.entering] / (pivot_entry * pivot_entry);
    if scale > LARGEST_WEIGHT {
        return weights.fill(1.0);
    }

    for (weight, entry) in weights.iter_mut().zip(&pivot.tableau_row) {
        let through_pivot = entry * entry * scale;
        *weight = if through_pivot > *weight { through_pivot } else { *weight };
    }
    if let Basic::Variable(leaving) = basis.members[pivot.position] {
        weights[leaving] = scale.max(1.0);
    }
}
