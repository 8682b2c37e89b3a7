//! The phases of a solve, which can pause after any pivot.
//!
//! A start is a list of columns and some dual values, which need be neither feasible nor optimal. The columns are
//! pivoted into the basis, and the costs are shifted so that the dual values are feasible. The dual method then
//! makes the basis feasible, and the primal method makes it optimal for the true costs.

use super::basis::{Basic, Basis};
use super::columns::{Columns, jitter};
use super::pivoting::{self, COST_TOLERANCE};
use crate::packing::heuristics::SimdPath;
use crate::packing::work::WorkBudget;

/// A value may be this far below zero, relative to the largest amount that is to be covered.
const RELATIVE_TOLERANCE: f64 = 1e-11;
const LEAST_TOLERANCE: f64 = 1e-9;
/// Pattern LPs are highly degenerate, which makes the simplex method stall. So costs are lowered, and amounts are
/// raised, by random multiples of their tolerances. This changes the optimum by about a millionth of itself.
const PERTURBATION: f64 = 100.0;
/// A start takes only pivots of at least this size, so that its basis is far from singular.
const SMALLEST_STARTING_PIVOT: f64 = 1e-2;
/// The accuracy is checked this often. A check takes as long as about twenty pivots.
const PIVOTS_PER_CHECK: usize = 400;

enum Phase {
    /// These variables are still to be pivoted in, the last one first.
    Start(Vec<usize>),
    Dual,
    Primal,
}

pub(in crate::packing::solver) struct Simplex {
    /// The first variables are the surpluses of the rows, and the caller's columns follow them.
    columns: Columns,
    to_cover: Vec<f64>,
    tolerance: f64,
    basis: Basis,
    duals: Vec<f64>,
    devex_weights: Vec<f64>,
    phase: Phase,
    pivots_since_check: usize,
    simd: SimdPath,
}

impl Simplex {
    /// An LP without columns. `duals` is a guess at its optimal dual values.
    pub(in crate::packing::solver) fn new(to_cover: &[f64], duals: &[f64], simd: SimdPath) -> Self {
        let tolerance =
            to_cover.iter().map(|amount| amount * RELATIVE_TOLERANCE).fold(LEAST_TOLERANCE, f64::max);
        let perturbed = |(row, amount): (usize, &f64)| amount + PERTURBATION * tolerance * jitter(row);
        let mut columns = Columns::default();
        (0..to_cover.len()).for_each(|row| columns.push(0.0, [(row, -1.0)]));
        let duals: Vec<f64> = duals.iter().map(|dual| dual.max(0.0)).collect();
        Self {
            to_cover: to_cover.iter().enumerate().map(perturbed).collect(),
            tolerance,
            basis: Basis::artificial(&duals, columns.len(), simd),
            duals,
            devex_weights: vec![1.0; columns.len()],
            columns,
            phase: Phase::Start(Vec::new()),
            pivots_since_check: 0,
            simd,
        }
    }

    pub(in crate::packing::solver) fn column_count(&self) -> usize {
        self.columns.len() - self.to_cover.len()
    }

    /// Adds a column, before the first solve or after one that has ended. `entries` are its rows and their values.
    pub(in crate::packing::solver) fn add_column(
        &mut self,
        cost: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        let variable = self.columns.len();
        self.columns.push(cost * (1.0 - PERTURBATION * COST_TOLERANCE * jitter(variable)), entries);
        self.basis.positions.push(None);
        self.basis.reduced_costs.push(self.columns.costs[variable] - self.columns.dot(variable, &self.duals));
        self.devex_weights.push(1.0);
    }

    /// Lets the first solve start from as many of these columns as form a basis. Earlier ones are preferred.
    pub(in crate::packing::solver) fn start_from(&mut self, columns: &[usize]) {
        self.phase = Phase::Start(columns.iter().rev().map(|column| self.to_cover.len() + column).collect());
    }

    /// Pivots until the solution is optimal, and returns `true`, or until the budget is spent. The next call goes
    /// on from there. The LP must be feasible, or it never ends by itself.
    pub(in crate::packing::solver) fn solve(&mut self, budget: &mut WorkBudget) -> bool {
        while !budget.is_spent() {
            match &mut self.phase {
                Phase::Start(variables) => match variables.pop() {
                    Some(variable) => self.pivot_in(variable, budget),
                    None => self.enter_dual_phase(budget),
                },
                _ if self.pivots_since_check >= PIVOTS_PER_CHECK => self.check(budget),
                Phase::Dual => self.dual_step(budget),
                Phase::Primal => match pivoting::most_attractive(&self.basis, &self.devex_weights) {
                    Some(variable) => self.primal_step(variable, budget),
                    None if self.pivots_since_check == 0 => return true,
                    None => self.check(budget),
                },
            }
        }
        false
    }

    /// The dual value of each row, after a solve has ended.
    pub(in crate::packing::solver) fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub(in crate::packing::solver) fn amount(&self, column: usize) -> f64 {
        let position = self.basis.positions[self.to_cover.len() + column];
        position.map_or(0.0, |position| self.basis.values[position as usize].max(0.0))
    }

    /// Puts a variable in the place of an artificial one, unless the basis already spans its column.
    fn pivot_in(&mut self, variable: usize, budget: &mut WorkBudget) {
        let direction = self.basis.direction(self.columns.get(variable), budget);
        let open = (0..direction.len()).filter(|&position| self.basis.is_artificial(position));
        let best = open.max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()));
        if let Some(position) = best.filter(|&position| direction[position].abs() >= SMALLEST_STARTING_PIVOT)
        {
            self.basis.exchange(position, variable, &direction, budget);
        }
    }

    /// Shifts the costs so that the present dual values are feasible. A shift lives only in the reduced costs, and
    /// so ends when those are computed anew.
    fn enter_dual_phase(&mut self, budget: &mut WorkBudget) {
        self.basis.compute_values(&self.to_cover, &self.columns);
        self.basis.compute_reduced_costs(&self.duals, &self.columns);
        for (variable, cost) in self.basis.reduced_costs.iter_mut().enumerate() {
            if self.basis.positions[variable].is_none() {
                *cost = cost.max(-0.1 * *cost) + PERTURBATION * COST_TOLERANCE * jitter(variable);
            }
        }
        (self.phase, self.pivots_since_check) = (Phase::Dual, 0);
        budget.spend(self.work_of_check());
    }

    fn dual_step(&mut self, budget: &mut WorkBudget) {
        let Some(position) = pivoting::most_infeasible(&self.basis, self.tolerance) else {
            self.phase = Phase::Primal;
            return self.check(budget);
        };
        match pivoting::dual_pivot(&mut self.basis, position, &self.columns, budget) {
            Some(pivot) => self.basis.apply(&pivot, budget),
            None => self.start_again(budget),
        }
        self.pivots_since_check += 1;
    }

    fn primal_step(&mut self, entering: usize, budget: &mut WorkBudget) {
        match pivoting::primal_pivot(&mut self.basis, entering, &self.columns, self.tolerance, budget) {
            Some(pivot) => {
                pivoting::update_weights(&mut self.devex_weights, &self.basis, &pivot);
                self.basis.apply(&pivot, budget);
            }
            None => self.start_again(budget),
        }
        self.pivots_since_check += 1;
    }

    /// Computes the solution anew from the inverse, which removes the errors that the updates have gathered. If
    /// the inverse itself has become inaccurate, it is built again.
    fn check(&mut self, budget: &mut WorkBudget) {
        self.pivots_since_check = 0;
        budget.spend(self.work_of_check());
        let error = self.basis.compute_values(&self.to_cover, &self.columns);
        if error.is_nan() || error > PERTURBATION * self.tolerance {
            return self.start_again(budget);
        }

        if let Phase::Primal = self.phase {
            self.duals = self.basis.duals(&self.columns);
            self.basis.compute_reduced_costs(&self.duals, &self.columns);
            if pivoting::most_infeasible(&self.basis, 10.0 * PERTURBATION * self.tolerance).is_some() {
                self.enter_dual_phase(budget);
            }
        }
    }

    fn start_again(&mut self, budget: &mut WorkBudget) {
        let variables = self.basis.members.iter().filter_map(|member| match *member {
            Basic::Variable(variable) => Some(variable),
            Basic::Artificial { .. } => None,
        });
        self.phase = Phase::Start(variables.collect());
        self.basis = Basis::artificial(&self.duals, self.columns.len(), self.simd);
        budget.spend(self.work_of_check());
    }

    fn work_of_check(&self) -> usize {
        self.to_cover.len().pow(2) + self.columns.work_of_pass()
    }
}
