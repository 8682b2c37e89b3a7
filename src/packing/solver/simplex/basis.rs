//! A basic solution of the LP, and the exchange of one basic variable for another.

use super::columns::{Columns, Entry};
use super::inverse::Inverse;
use crate::packing::heuristics::SimdPath;
use crate::packing::work::WorkBudget;

/// The variable at one position of the basis.
#[derive(Clone, Copy)]
pub(super) enum Basic {
    Variable(usize),
    /// A stand-in that covers the row of its position, and must end up at zero. Its cost is the dual value that
    /// the row is expected to have.
    Artificial {
        cost: f64,
    },
}

pub(super) struct Basis {
    pub(super) inverse: Inverse,
    /// The variable at each position, and its value.
    pub(super) members: Vec<Basic>,
    pub(super) values: Vec<f64>,
    /// For each variable, its position if it is basic, and its reduced cost.
    pub(super) positions: Vec<Option<u32>>,
    pub(super) reduced_costs: Vec<f64>,
}

/// An exchange, with the row and the column of the simplex tableau that meet in it.
pub(super) struct Pivot {
    pub(super) position: usize,
    pub(super) entering: usize,
    pub(super) tableau_row: Vec<f64>,
    pub(super) direction: Vec<f64>,
}

impl Basis {
    /// A basis of artificial variables only, whose dual values are the given ones.
    pub(super) fn artificial(duals: &[f64], variables: usize, simd: SimdPath) -> Self {
        Self {
            inverse: Inverse::identity(duals.len(), simd),
            members: duals.iter().map(|&cost| Basic::Artificial { cost }).collect(),
            values: vec![0.0; duals.len()],
            positions: vec![None; variables],
            reduced_costs: vec![0.0; variables],
        }
    }

    pub(super) fn is_artificial(&self, position: usize) -> bool {
        matches!(self.members[position], Basic::Artificial { .. })
    }

    /// How much each basic variable falls when one unit of a variable enters.
    pub(super) fn direction(&self, column: &[Entry], budget: &mut WorkBudget) -> Vec<f64> {
        budget.spend(self.members.len() * (2 + column.len()));
        self.inverse.times(column)
    }

    /// How much the basic variable at a position falls for one unit of each variable. It is zero for basic ones.
    pub(super) fn tableau_row(
        &self,
        position: usize,
        columns: &Columns,
        budget: &mut WorkBudget,
    ) -> Vec<f64> {
        budget.spend(columns.work_of_pass());
        let row = self.inverse.row(position);
        let entry = |(variable, position): (usize, &Option<u32>)| match position {
            None => columns.dot(variable, row),
            Some(_) => 0.0,
        };
        self.positions.iter().enumerate().map(entry).collect()
    }

    /// Makes an exchange, and updates the values and the reduced costs.
    pub(super) fn apply(&mut self, pivot: &Pivot, budget: &mut WorkBudget) {
        let Pivot { position, entering, ref tableau_row, ref direction } = *pivot;

        let amount = self.values[position] / direction[position];
        self.values.iter_mut().zip(direction).for_each(|(value, change)| *value -= amount * change);
        self.values[position] = amount;

        let dual_step = self.reduced_costs[entering] / direction[position];
        self.reduced_costs.iter_mut().zip(tableau_row).for_each(|(cost, change)| *cost -= dual_step * change);
        self.reduced_costs[entering] = 0.0;
        if let Basic::Variable(leaving) = self.members[position] {
            self.reduced_costs[leaving] = -dual_step;
        }

        self.exchange(position, entering, direction, budget);
    }

    /// Makes an exchange, but leaves the values and the reduced costs out of date.
    pub(super) fn exchange(
        &mut self,
        position: usize,
        entering: usize,
        direction: &[f64],
        budget: &mut WorkBudget,
    ) {
        if let Basic::Variable(leaving) = self.members[position] {
            self.positions[leaving] = None;
        }
        self.members[position] = Basic::Variable(entering);
        self.positions[entering] = Some(position as u32);
        budget.spend(self.inverse.pivot(position, direction));
    }

    /// Computes the values anew from the inverse, and returns the largest error that they leave in any row.
    pub(super) fn compute_values(&mut self, to_cover: &[f64], columns: &Columns) -> f64 {
        let mut errors: Vec<f64> = to_cover.to_vec();
        for (position, (value, member)) in self.values.iter_mut().zip(&self.members).enumerate() {
            *value =
                self.inverse.row(position).iter().zip(to_cover).map(|(cell, amount)| cell * amount).sum();
            match *member {
                Basic::Variable(variable) => {
                    columns.get(variable).iter().for_each(|entry| errors[entry.row] -= entry.value * *value)
                }
                Basic::Artificial { .. } => errors[position] -= *value,
            }
        }
        errors.iter().map(|error| error.abs()).max_by(f64::total_cmp).unwrap_or(0.0)
    }

    /// The dual values for which every basic variable has a reduced cost of zero.
    pub(super) fn duals(&self, columns: &Columns) -> Vec<f64> {
        let mut duals: Vec<f64> = vec![0.0; self.members.len()];
        for (position, member) in self.members.iter().enumerate() {
            let cost = match *member {
                Basic::Variable(variable) => columns.costs[variable],
                Basic::Artificial { cost } => cost,
            };
            duals.iter_mut().zip(self.inverse.row(position)).for_each(|(dual, cell)| *dual += cost * cell);
        }
        duals
    }

    pub(super) fn compute_reduced_costs(&mut self, duals: &[f64], columns: &Columns) {
        for (variable, (cost, position)) in self.reduced_costs.iter_mut().zip(&self.positions).enumerate() {
            *cost =
                if position.is_some() { 0.0 } else { columns.costs[variable] - columns.dot(variable, duals) };
        }
    }
}
